//! Budgets that have run out while their work goes on.
//!
//! A budget does not reach the threads that a user's closure starts. If the closure waits for one
//! of those, this list is all that can tell it that somebody is kept past a limit.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::clock;
use super::meter::Meter;

/// Work that polls has stopped within this time.
const GRACE: Duration = Duration::from_millis(150);

struct Entry {
    meter: Meter,
    /// When it was first seen to have run out.
    noticed: Option<Duration>,
}

/// The budgets in force that can run out, on all threads. A slot is reused once it is empty.
static IN_FORCE: Mutex<Vec<Option<Entry>>> = Mutex::new(Vec::new());

fn in_force() -> MutexGuard<'static, Vec<Option<Entry>>> {
    IN_FORCE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a budget on the list for as long as it lives.
pub(super) struct Listing(usize);

impl Listing {
    pub(super) fn of(meter: &Meter) -> Self {
        let mut slots = in_force();
        let slot = slots.iter().position(Option::is_none).unwrap_or(slots.len());
        if slot == slots.len() {
            slots.push(None);
        }
        slots[slot] = Some(Entry { meter: meter.clone(), noticed: None });
        Self(slot)
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        // The entry may own an observer of the user's, so it is dropped outside the lock.
        let entry = in_force()[self.0].take();
        drop(entry);
    }
}

/// Whether some thread is still at work although its time limit has passed or it was cancelled.
#[doc(hidden)]
pub fn is_any_budget_overrun() -> bool {
    let now = clock::now();
    let mut is_overrun = false;
    for entry in in_force().iter_mut().flatten() {
        entry.noticed = entry.meter.elapsed(now).is_err().then(|| entry.noticed.unwrap_or(now));
        is_overrun |= entry.noticed.is_some_and(|noticed| now >= noticed + GRACE);
    }
    is_overrun
}
