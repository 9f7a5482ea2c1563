//! The budget in force on a thread, and the counting of work and memory against it.
//!
//! Counting is a few instructions. The flag, the clock and the system are consulted only when a
//! count passes its threshold.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::allowance::spend;
use super::stop::Mode;
use super::{Budget, Cancellation, Progress, clock};
use crate::{Error, Result, memory};

/// Work, in coefficient operations, between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 1 << 11;
/// Time between two readings of the memory in use, and between two progress reports.
const READING_INTERVAL: Duration = Duration::from_millis(20);
/// Bytes that may be reserved between two readings of the memory in use.
const BYTES_BETWEEN_READINGS: usize = 1 << 22;

thread_local! {
    /// A budget must reach through `Ring::mul`, the operators, `Display` and users' closures, none of
    /// which has an argument that could carry it.
    static METER: RefCell<Option<Meter>> = const { RefCell::new(None) };
    /// What inner loops touch. It is apart from `METER` because a thread-local with no destructor is
    /// reached without a test of whether it is alive.
    pub(super) static TALLY: Tally = const {
        Tally {
            mode: Cell::new(Mode::Polled),
            work: Cell::new(0),
            bytes: Cell::new(0),
            degree: Cell::new(0),
            allowance: Cell::new(None),
        }
    };
}

pub(super) struct Tally {
    pub(super) mode: Cell<Mode>,
    /// The work since the last check.
    work: Cell<usize>,
    /// The bytes reserved since the last reading.
    bytes: Cell<usize>,
    /// The degree that the next progress report shows.
    degree: Cell<usize>,
    /// The work that is left to a bounded search.
    pub(super) allowance: Cell<Option<usize>>,
}

/// A budget in force.
#[derive(Clone)]
pub(super) struct Meter {
    budget: Budget,
    start: Duration,
    /// When memory is next read and progress reported. A helper of the pool leaves both to its caller.
    next_reading: Option<Duration>,
}

impl Meter {
    pub(super) fn start(budget: Budget) -> Self {
        let start = clock::now();
        Self { budget, start, next_reading: Some(start + READING_INTERVAL) }
    }

    /// The meter of this thread. Outside any budget, it is that of the default one.
    fn with<T>(read: impl FnOnce(&mut Self) -> T) -> T {
        METER.with_borrow_mut(|meter| read(meter.get_or_insert_with(|| Self::start(Budget::new()))))
    }

    pub(super) fn current() -> Self {
        Self::with(|meter| meter.clone())
    }

    /// The meter of this thread for a helper, if it has a time limit or a flag to heed.
    pub(super) fn for_helper() -> Option<Self> {
        Self::with(|meter| {
            meter.budget.can_run_out().then(|| Self { next_reading: None, ..meter.clone() })
        })
    }

    /// Runs `work` with this meter in place of the thread's own.
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Meter>);
        impl Drop for Restore {
            fn drop(&mut self) {
                METER.set(self.0.take());
            }
        }
        let _outer = Restore(METER.replace(Some(self)));
        work()
    }

    /// The time from the start to `now`. Fails if that passes the limit, or if the flag is raised.
    pub(super) fn elapsed(&self, now: Duration) -> Result<Duration> {
        if self.budget.cancellation.as_ref().is_some_and(Cancellation::is_raised) {
            return Err(Error::Cancelled);
        }

        let elapsed = now.saturating_sub(self.start);
        if let Some(limit) = self.budget.time
            && elapsed >= limit
        {
            return Err(Error::limit(format!("the time limit of {limit:?} has passed")));
        }
        Ok(elapsed)
    }

    /// Checks the flag and the clock. Returns the elapsed time if a reading of memory is due.
    fn tick(&mut self) -> Result<Option<Duration>> {
        let now = clock::now();
        let elapsed = self.elapsed(now)?;
        if self.next_reading.is_none_or(|due| now < due) {
            return Ok(None);
        }
        self.next_reading = Some(now + READING_INTERVAL);
        Ok(Some(elapsed))
    }
}

/// Adds `amount` to `counter`, and tells whether it has reached `threshold`.
#[inline]
fn reaches(counter: &Cell<usize>, amount: usize, threshold: usize) -> bool {
    counter.set(counter.get().saturating_add(amount));
    counter.get() >= threshold
}

fn is_suspended() -> bool {
    Mode::current() == Mode::Suspended
}

/// Makes the next [`poll`] check the budget, however little work it counts.
pub(super) fn check_at_next_poll() {
    TALLY.with(|tally| tally.work.set(WORK_BETWEEN_CHECKS));
}

/// Counts `work` coefficient operations against the budget, and now and then checks it.
#[inline]
pub fn poll(work: usize) -> Result<()> {
    let is_due = TALLY.with(|tally| reaches(&tally.work, work, WORK_BETWEEN_CHECKS));
    if is_due { check() } else { Ok(()) }
}

/// The count starts again only after a check that passes. So the next poll makes up for a check that
/// was suspended, and repeats an error that someone dropped.
#[cold]
fn check() -> Result<()> {
    if is_suspended() {
        return Ok(());
    }
    let reading = Meter::with(Meter::tick)?;
    spend(TALLY.with(|tally| tally.work.get()))?;
    TALLY.with(|tally| tally.work.set(0));

    let Some(elapsed) = reading else { return Ok(()) };
    let memory = check_memory(0)?;
    if let Some(observer) = Meter::with(|meter| meter.budget.observer.clone()) {
        observer(Progress { elapsed, memory, degree: TALLY.with(|tally| tally.degree.get()) });
    }
    Ok(())
}

/// Fails if `bytes` more would pass the memory limit. Call it before a large allocation.
#[inline]
pub fn reserve(bytes: usize) -> Result<()> {
    if TALLY.with(|tally| reaches(&tally.bytes, bytes, BYTES_BETWEEN_READINGS)) {
        check_memory(bytes)?;
    }
    Ok(())
}

/// [`reserve`] for `count` values of type `T`.
#[inline]
pub fn reserve_for<T>(count: usize) -> Result<()> {
    reserve(count.saturating_mul(size_of::<T>().max(1)))
}

/// Returns the resident bytes, or 0 if they were not read.
#[cold]
fn check_memory(bytes: usize) -> Result<usize> {
    if is_suspended() {
        return Ok(0);
    }
    TALLY.with(|tally| tally.bytes.set(0));
    if Meter::with(|meter| meter.next_reading.is_none()) {
        return Ok(0);
    }
    memory::admit(bytes, Meter::with(|meter| meter.budget.memory))
}

/// Notes the degree that the next progress report shows.
#[inline]
pub fn report_degree(degree: usize) {
    TALLY.with(|tally| tally.degree.set(degree));
}

/// The search bound of the budget in force, if it sets one.
pub fn search_bound() -> Option<usize> {
    Meter::with(|meter| meter.budget.search_bound)
}
