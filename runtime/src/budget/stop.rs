//! Stopping an operation that cannot return an error, such as `Ring::mul` on huge integers.
//!
//! Such an operation has only two honest ways out: to finish, or not to return at all. Within
//! [`stoppable`] it takes the second. It unwinds, without the panic hook, and `stoppable` returns
//! the error. Anywhere else it finishes, and the next poll reports the error.
//!
//! Unwinding abandons every value that is being changed. So code that changes something which
//! outlives it either does that within [`unstoppable`], or discards the thing after a stop.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use super::meter::{Meter, TALLY, poll, reserve};
use crate::{Error, Result};

/// How a thread answers to its budget. Each mode allows more than those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    /// Work is counted, but nothing fails.
    Suspended,
    /// Only what returns a `Result` fails.
    Polled,
    /// What returns no `Result` unwinds.
    Stoppable,
}

impl Mode {
    #[inline]
    pub(super) fn current() -> Self {
        TALLY.with(|tally| tally.mode.get())
    }

    /// Runs `work` in this mode.
    #[inline]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        let _outer = Restore(TALLY.with(|tally| tally.mode.replace(self)));
        work()
    }
}

struct Restore(Mode);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        TALLY.with(|tally| tally.mode.set(self.0));
    }
}

/// What a stop unwinds with.
struct Stop(Error);

/// Runs `work`, and lets the budget stop even those operations in it that return no `Result`.
///
/// Directly within another `stoppable`, a stop goes on to that one, past any caller that would take
/// the error for "no such value". Where panics abort, this only runs `work`.
#[inline]
pub fn stoppable<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let catches = cfg!(panic = "unwind") && Mode::current() == Mode::Polled;
    let mode = if catches { Mode::Stoppable } else { Mode::current() };
    match catch_unwind(AssertUnwindSafe(|| mode.run(work))) {
        Ok(outcome) => outcome,
        Err(payload) => Err(caught(payload, catches)),
    }
}

#[cold]
fn caught(payload: Box<dyn Any + Send>, catches: bool) -> Error {
    match payload.downcast_ref::<Stop>() {
        Some(Stop(error)) if catches => error.clone(),
        _ => resume_unwind(payload),
    }
}

/// Runs `work` so that no stop unwinds out of it. Polls fail as usual, and it may have a
/// [`stoppable`] of its own.
#[inline]
pub fn unstoppable<T>(work: impl FnOnce() -> T) -> T {
    Mode::current().min(Mode::Polled).run(work)
}

/// Runs `work` with no budget at all.
#[inline]
pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    Mode::Suspended.run(work)
}

/// Runs `work` for a caller that cannot pass on an error of the budget. Within [`stoppable`] such an
/// error unwinds, and anywhere else there is no budget. Other errors are returned.
#[inline]
pub fn finish_or_stop<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let is_stoppable = Mode::current() == Mode::Stoppable;
    let mode = if is_stoppable { Mode::Stoppable } else { Mode::Suspended };
    match mode.run(work) {
        Err(error @ (Error::Limit(_) | Error::Cancelled)) if is_stoppable => stop(error),
        outcome => outcome,
    }
}

#[cold]
fn stop(error: Error) -> ! {
    resume_unwind(Box::new(Stop(error)))
}

/// [`poll`] and [`reserve`], for an operation that returns no `Result`.
#[inline]
pub fn checkpoint(work: usize, bytes: usize) {
    // Both fail only by the budget, so no error comes back.
    let _ = finish_or_stop(|| poll(work).and_then(|()| reserve(bytes)));
}

/// `work`, to be run on a new thread under the budget that is in force on this one.
pub(crate) fn inheriting<T>(work: impl FnOnce() -> T + Send) -> impl FnOnce() -> T + Send {
    let (meter, mode) = (Meter::current(), Mode::current().min(Mode::Polled));
    move || meter.run(|| mode.run(work))
}

/// `task`, made fit for whichever thread of the pool takes it: it stops there when it would stop
/// here, and fails in no way that it could not fail here. After one task has unwound the rest are
/// skipped, since the pool passes that on in place of any result.
pub(crate) fn stopping_together(task: impl Fn(usize) + Sync) -> impl Fn(usize) + Sync {
    let posted = Mode::current();
    let meter = if posted == Mode::Stoppable { Meter::for_helper() } else { None };
    let has_unwound = AtomicBool::new(false);
    move |index| {
        if has_unwound.load(Ordering::Relaxed) {
            return;
        }
        let run = || match (&meter, Mode::current()) {
            (Some(meter), Mode::Suspended) => meter.clone().run(|| posted.run(|| task(index))),
            (_, own) => own.min(posted).run(|| task(index)),
        };
        if let Err(payload) = catch_unwind(AssertUnwindSafe(run)) {
            has_unwound.store(true, Ordering::Relaxed);
            resume_unwind(payload);
        }
    }
}
