//! What the operating system says about this process's memory. Only Linux is asked; elsewhere
//! the readings are absent, and a budget sees only the size of each single request.

use std::fs::read_to_string;
use std::sync::OnceLock;

/// The allowance assumed where the system does not tell.
const ASSUMED: u64 = 32 << 30;

/// The bytes now resident.
pub(crate) fn in_use() -> usize {
    number_after("/proc/self/status", "VmRSS:").map_or(0, |kib| (kib << 10) as usize)
}

/// Half of the least of the machine's memory, the control group's and the process's limits.
pub(crate) fn default_limit() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let allowances = [
            number_after("/proc/meminfo", "MemTotal:").map(|kib| kib << 10),
            number_after("/proc/self/limits", "Max data size"),
            number_after("/proc/self/limits", "Max address space"),
            number_after("/sys/fs/cgroup/memory.max", ""),
            number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        ];
        let least = allowances.into_iter().flatten().min().unwrap_or(ASSUMED);
        usize::try_from(least / 2).unwrap_or(usize::MAX / 2)
    })
}

fn number_after(path: &str, label: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
