//! Memory that was freed but is still resident, and so must not count against a limit.
//!
//! Allocators keep such memory, and no portable call tells how much. But it shows in that it can be
//! allocated and written while the resident size stays the same. That is tried only when a request
//! would otherwise be refused.

use std::hint::black_box;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::Usage;
use crate::budget::clock;

const PAGE: usize = 4 << 10;
/// Small enough to fit between live values, and to come from the heap and not from a new mapping.
const BLOCK: usize = 4 * PAGE;
/// The bytes allocated between two readings.
const BATCH: usize = 1 << 20;
/// Once the process has grown by this much, the allocator has nothing resident left to give.
const TOLERATED_GROWTH: usize = 4 << 20;
/// A measurement is trusted for so many times as long as it took, which bounds their share of the time.
const LIFETIME_FACTOR: u32 = 8;

struct Measurement {
    bytes: usize,
    expires: Duration,
}

/// Whether the allocator holds `bytes` of resident memory that nothing uses.
pub(super) fn is_at_least(bytes: usize) -> bool {
    static LATEST: Mutex<Measurement> =
        Mutex::new(Measurement { bytes: 0, expires: Duration::ZERO });

    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    let start = clock::now();
    if latest.bytes < bytes || start >= latest.expires {
        let found = measure(bytes);
        let end = clock::now();
        *latest = Measurement { bytes: found, expires: end + LIFETIME_FACTOR * (end - start) };
    }
    latest.bytes >= bytes
}

/// The freed bytes that are resident, counted no further than `wanted`. Looking for more would make
/// the process grow with every measurement.
fn measure(wanted: usize) -> usize {
    let Some(before) = Usage::read() else { return 0 };
    let mut blocks = Vec::new();
    let (mut found, mut growth) = (0, 0);
    while found < wanted && growth < TOLERATED_GROWTH {
        for _ in 0..BATCH / BLOCK {
            let Some(block) = resident_block() else { return found };
            blocks.push(block);
        }
        let Some(after) = Usage::read() else { return found };
        growth = after.resident.saturating_sub(before.resident);
        found = (blocks.len() * BLOCK).saturating_sub(growth);
    }
    found
}

/// An allocation with each of its pages written to.
fn resident_block() -> Option<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(BLOCK).ok()?;
    for byte in block.spare_capacity_mut().iter_mut().step_by(PAGE) {
        byte.write(1);
    }
    Some(black_box(block))
}
