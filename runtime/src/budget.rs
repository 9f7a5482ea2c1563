//! Limits on time and memory, cancellation and progress.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, Result, memory};

/// Work, in coefficient operations, between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 1 << 11;
/// Time between two readings of the memory in use, and between two progress reports.
const READING_INTERVAL: Duration = Duration::from_millis(20);
/// Bytes that may be reserved between two readings of the memory in use.
const BYTES_BETWEEN_READINGS: usize = 1 << 22;

/// The resources that a computation may use.
///
/// A budget holds for all that [`run`](Self::run) does on the calling thread. Outside any budget,
/// only the default memory limit holds. Running out leaves every value usable, and a later call
/// resumes from what was computed.
///
/// ```
/// use krull::prelude::*;
/// use krull::{Budget, Cancellation};
/// use std::time::Duration;
///
/// let stop = Cancellation::new(); // a clone can cancel from another thread
/// let budget = Budget::new().time(Duration::from_secs(5)).memory(1 << 30).cancellation(&stop);
/// assert_eq!(budget.run(|| 6 * 7), 42);
/// ```
#[derive(Clone, Default)]
pub struct Budget {
    time: Option<Duration>,
    memory: Option<usize>,
    search_bound: Option<usize>,
    cancellation: Option<Cancellation>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// A flag that stops the computations of the budgets that hold it. Clones share the flag.
///
/// ```
/// use krull::prelude::*;
/// use krull::{Budget, Cancellation, Error};
///
/// let (stop, [x]) = (Cancellation::new(), PowerSeriesRing::new(Rationals, ["x"]).variables());
/// let f = x.exp()?;
/// stop.cancel();
/// assert_eq!(Budget::new().cancellation(&stop).run(|| f.update(100)), Err(Error::Cancelled));
/// assert_eq!(f.coefficient(&[3])?.to_string(), "1/6");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

/// How far a computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since [`Budget::run`] began.
    pub elapsed: Duration,
    /// The resident memory of the process in bytes, or 0 if the system does not tell.
    pub memory: usize,
    /// The degree of the series part that was completed last.
    pub degree: usize,
}

impl Cancellation {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes computations stop with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets computations run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

impl Budget {
    /// No time limit, and half of the memory that the process may have.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the wall-clock time of each [`run`](Self::run).
    #[must_use]
    pub fn time(self, limit: Duration) -> Self {
        Self { time: Some(limit), ..self }
    }

    /// Limits the resident memory of the whole process.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Sets how many degrees a search for a first non-zero term examines before it is
    /// [`Error::Undecided`]. The default shrinks with the number of variables.
    #[must_use]
    pub fn search_bound(self, degrees: usize) -> Self {
        Self { search_bound: Some(degrees), ..self }
    }

    /// Stops the computation when `flag` is raised.
    #[must_use]
    pub fn cancellation(self, flag: &Cancellation) -> Self {
        Self { cancellation: Some(flag.clone()), ..self }
    }

    /// Calls `observer` on the computing thread, at most 50 times a second.
    #[must_use]
    pub fn progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Runs `work` under this budget, in place of any budget that is already in force.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Meter>);
        impl Drop for Restore {
            fn drop(&mut self) {
                METER.set(self.0.take());
            }
        }
        let _outer = Restore(METER.replace(Some(Meter::start(self.clone()))));
        WORK.set(WORK_BETWEEN_CHECKS);
        work()
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("time", &self.time)
            .field("memory", &self.memory)
            .field("search_bound", &self.search_bound)
            .finish_non_exhaustive()
    }
}

/// A budget in force.
#[derive(Clone)]
struct Meter {
    budget: Budget,
    start: Instant,
    last_reading: Instant,
}

thread_local! {
    static METER: RefCell<Option<Meter>> = const { RefCell::new(None) };
    static WORK: Cell<usize> = const { Cell::new(0) };
    static BYTES: Cell<usize> = const { Cell::new(0) };
    static SUSPENDED: Cell<bool> = const { Cell::new(false) };
    static DEGREE: Cell<usize> = const { Cell::new(0) };
}

impl Meter {
    fn start(budget: Budget) -> Self {
        let start = Instant::now();
        Self { budget, start, last_reading: start }
    }

    fn with<T>(read: impl FnOnce(&mut Self) -> T) -> T {
        METER.with_borrow_mut(|meter| read(meter.get_or_insert_with(|| Self::start(Budget::new()))))
    }

    /// Checks the flag and the clock. Returns the elapsed time if a memory reading is due.
    fn tick(&mut self) -> Result<Option<Duration>> {
        if self.budget.cancellation.as_ref().is_some_and(|flag| flag.0.load(Ordering::Relaxed)) {
            return Err(Error::Cancelled);
        }
        let now = Instant::now();
        if let Some(limit) = self.budget.time.filter(|&limit| now - self.start >= limit) {
            return Err(Error::limit(format!("the time limit of {limit:?} has passed")));
        }
        let due = now - self.last_reading >= READING_INTERVAL;
        if due {
            self.last_reading = now;
        }
        Ok(due.then(|| now - self.start))
    }
}

/// Adds `amount` to `counter`. On reaching `threshold`, starts it again and returns true.
#[inline]
fn passes(counter: &Cell<usize>, amount: usize, threshold: usize) -> bool {
    let total = counter.get().saturating_add(amount);
    counter.set(if total < threshold { total } else { 0 });
    total >= threshold
}

/// Counts `work` coefficient operations against the budget, and now and then checks it.
#[inline]
pub fn poll(work: usize) -> Result<()> {
    if WORK.with(|done| passes(done, work, WORK_BETWEEN_CHECKS)) { check() } else { Ok(()) }
}

#[cold]
fn check() -> Result<()> {
    if SUSPENDED.get() {
        // The next poll that counts makes up for this one.
        WORK.set(WORK_BETWEEN_CHECKS);
        return Ok(());
    }
    let Some(elapsed) = Meter::with(Meter::tick)? else { return Ok(()) };
    let memory = check_memory(0)?;
    if let Some(observer) = Meter::with(|meter| meter.budget.observer.clone()) {
        observer(Progress { elapsed, memory, degree: DEGREE.get() });
    }
    Ok(())
}

/// Fails if `bytes` more would pass the memory limit. Call it before a large allocation.
#[inline]
pub fn reserve(bytes: usize) -> Result<()> {
    if BYTES.with(|reserved| passes(reserved, bytes, BYTES_BETWEEN_READINGS)) && !SUSPENDED.get() {
        check_memory(bytes)?;
    }
    Ok(())
}

/// [`reserve`] for `count` values of type `T`.
#[inline]
pub fn reserve_for<T>(count: usize) -> Result<()> {
    reserve(count.saturating_mul(size_of::<T>().max(1)))
}

#[cold]
fn check_memory(bytes: usize) -> Result<usize> {
    let limit = Meter::with(|meter| meter.budget.memory).unwrap_or_else(memory::default_limit);
    let in_use = memory::in_use();
    let needed = in_use.saturating_add(bytes);
    if needed > limit {
        let (needed, limit) = (needed.div_ceil(1 << 20), limit >> 20);
        return Err(Error::limit(format!(
            "this needs at least {needed} MiB of memory, and the limit is {limit} MiB"
        )));
    }
    Ok(in_use)
}

/// Runs `work` with no budget, for an operation that has no way to report an error.
pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    struct Resume(bool);
    impl Drop for Resume {
        fn drop(&mut self) {
            SUSPENDED.set(self.0);
        }
    }
    let _outer = Resume(SUSPENDED.replace(true));
    work()
}

/// `work`, to be run on a new thread under the budget that is in force on this one.
pub(crate) fn inheriting<T>(work: impl FnOnce() -> T + Send) -> impl FnOnce() -> T + Send {
    let (meter, suspended) = (Meter::with(|meter| meter.clone()), SUSPENDED.get());
    move || {
        METER.set(Some(meter));
        SUSPENDED.set(suspended);
        work()
    }
}

/// Notes the degree that the next progress report shows.
#[inline]
pub fn report_degree(degree: usize) {
    DEGREE.set(degree);
}

/// The search bound of the budget in force, if it sets one.
pub fn search_bound() -> Option<usize> {
    Meter::with(|meter| meter.budget.search_bound)
}
