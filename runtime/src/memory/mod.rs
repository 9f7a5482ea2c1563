//! Whether there is room for an allocation.
//!
//! Linux tells how much memory is resident, and how much the process may have. Elsewhere each request
//! is held against the limit alone, and the allocator is asked whether it would grant it.

mod cgroup;
mod freed;

use std::fs::read_to_string;
use std::hint::black_box;
use std::path::Path;
use std::sync::OnceLock;

use crate::{Error, Result};

/// The allowance assumed where the system does not tell.
const ASSUMED: u64 = 32 << 30;
/// What a trial allocation leaves for the small ones that follow before the next reading.
const TRIAL_MARGIN: usize = 64 << 20;

/// The memory of the process, in bytes.
struct Usage {
    resident: usize,
    /// All that is private and writable, even if it was never touched.
    mapped: usize,
}

impl Usage {
    fn read() -> Option<Self> {
        let status = read_to_string("/proc/self/status").ok()?;
        let bytes = |label| Some(addressable(number_after(&status, label)? << 10));
        Some(Self { resident: bytes("VmRSS:")?, mapped: bytes("VmData:").unwrap_or(0) })
    }
}

/// What the process may have, in bytes.
struct Allowance {
    /// The least of the machine's memory, the control groups' limits and `mapped`.
    resident: usize,
    /// The least of `ulimit -v`, `ulimit -d` and the address space.
    mapped: usize,
}

impl Allowance {
    fn get() -> &'static Self {
        static ALLOWANCE: OnceLock<Allowance> = OnceLock::new();
        ALLOWANCE.get_or_init(Self::read)
    }

    fn read() -> Self {
        let read = |path, label| number_after(&read_to_string(path).ok()?, label);
        let data = read("/proc/self/limits", "Max data size");
        let address_space = read("/proc/self/limits", "Max address space");
        let mapped = [data, address_space].into_iter().flatten().min();

        let machine = read("/proc/meminfo", "MemTotal:").map(|kib| kib << 10);
        let resident = [machine, cgroup::limit(Path::new("/")), mapped].into_iter().flatten().min();
        Self {
            resident: addressable(resident.unwrap_or(ASSUMED)),
            mapped: addressable(mapped.unwrap_or(u64::MAX)),
        }
    }
}

/// Fails unless `bytes` more fit within `limit`, which by default is half of what the process may
/// have. Returns the resident bytes, or 0 if the system does not tell.
pub(crate) fn admit(bytes: usize, limit: Option<usize>) -> Result<usize> {
    let allowance = Allowance::get();
    let limit = limit.unwrap_or(allowance.resident / 2);
    let Some(usage) = Usage::read() else {
        return admit_without_reading(bytes, limit).map(|()| 0);
    };

    let needed = usage.resident.saturating_add(bytes);
    if bytes > limit || (needed > limit && !freed::is_at_least(needed - limit)) {
        return Err(too_much(needed, limit));
    }

    // The system refuses by what is mapped, whatever limit was asked for. A small process is let
    // through, since its mappings are mostly stacks and heaps that it has yet to use.
    let margin = allowance.mapped / 8;
    let mapped = usage.mapped.saturating_add(bytes);
    if needed > allowance.mapped / 2 && mapped > allowance.mapped - margin {
        return Err(too_much(mapped, allowance.mapped - margin));
    }
    Ok(usage.resident)
}

fn admit_without_reading(bytes: usize, limit: usize) -> Result<()> {
    if bytes > limit {
        return Err(too_much(bytes, limit));
    }
    // Twice the request, as the default limit is half of the allowance. No page of it is touched.
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes.saturating_mul(2).saturating_add(TRIAL_MARGIN));
    black_box(&trial);
    granted.map_err(|_| Error::limit("this needs more memory than the system grants"))
}

fn too_much(needed: usize, limit: usize) -> Error {
    let (needed, limit) = (needed.div_ceil(1 << 20), limit >> 20);
    Error::limit(format!(
        "this needs at least {needed} MiB of memory, and the limit is {limit} MiB"
    ))
}

/// `bytes`, or the most that one allocation can have on this target.
fn addressable(bytes: u64) -> usize {
    isize::try_from(bytes).unwrap_or(isize::MAX).cast_unsigned()
}

/// The number that follows `label` at the start of a line.
fn number_after(text: &str, label: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requests_are_judged_without_a_reading() {
        assert_eq!(admit_without_reading(1 << 20, 1 << 21), Ok(()));
        assert!(admit_without_reading(1 << 22, 1 << 21).is_err());
        assert!(admit_without_reading(usize::MAX / 2, usize::MAX).is_err());
    }
}
