//! Limits on time and memory, cancellation and progress.

mod allowance;
pub(crate) mod clock;
mod meter;
mod overrun;
mod stop;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Result;
pub use allowance::with_allowance;
use meter::{Meter, check_at_next_poll};
pub use meter::{poll, report_degree, reserve, reserve_for, search_bound};
use overrun::Listing;
pub use overrun::is_any_budget_overrun;
pub use stop::{checkpoint, finish_or_stop, stoppable, unmetered, unstoppable};
pub(crate) use stop::{inheriting, stopping_together};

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

    /// Makes computations stop with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets computations run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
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

    /// Limits the resident memory of the whole process, less what has been freed.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Sets how many degrees a search for a first non-zero term examines before it is
    /// [`Error::Undecided`](crate::Error::Undecided). The default shrinks with the number of variables.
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
    ///
    /// What returns no `Result`, such as an operator, runs to its end when `work` calls it directly.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        check_at_next_poll();
        let meter = Meter::start(self.clone());
        let _listing = self.can_run_out().then(|| Listing::of(&meter));
        meter.run(|| unstoppable(work))
    }

    /// Whether it has a time limit or a flag to heed.
    fn can_run_out(&self) -> bool {
        self.time.is_some() || self.cancellation.is_some()
    }

    /// Like [`run`](Self::run), but also stops what returns no `Result`: operators, `Ring::mul` and
    /// printing.
    ///
    /// Those unwind to here, as in a panic but with no message, so a value that `work` was changing
    /// in place must be discarded after an error. Where panics abort, this is the same as `run`.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::{Budget, Cancellation, Error};
    ///
    /// let (stop, n) = (Cancellation::new(), Integers.pow(&3.into(), 100_000)?);
    /// stop.cancel();
    /// let square = Budget::new().cancellation(&stop).try_run(|| Ok(Integers.mul(&n, &n)));
    /// assert_eq!(square, Err(Error::Cancelled));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn try_run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.run(|| stoppable(work))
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
