//! The clock, and a stand-in for targets that have none.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// On bare WebAssembly, `Instant::now` panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));
/// About how long the work between two looks at the clock takes.
const MICROSECONDS_BETWEEN_LOOKS: u64 = 100;

/// The time since the first call. With no clock it is estimated from the number of calls, so that a
/// time limit still ends a computation.
pub(crate) fn now() -> Duration {
    static ORIGIN: OnceLock<Instant> = OnceLock::new();
    static ESTIMATE: AtomicU64 = AtomicU64::new(0);
    if HAS_CLOCK {
        ORIGIN.get_or_init(Instant::now).elapsed()
    } else {
        Duration::from_micros(ESTIMATE.fetch_add(MICROSECONDS_BETWEEN_LOOKS, Ordering::Relaxed))
    }
}
