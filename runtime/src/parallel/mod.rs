//! Work on several threads, in two sizes.
//!
//! A kernel shares tasks of microseconds with the helpers of the pool, through [`for_each`] and its
//! kin. Those tasks must not wait for anything. Jobs that evaluate series may wait, so
//! [`evaluate_each`] gives them threads of their own. In both cases the caller works too, and does
//! everything if no other thread can be had.

mod pool;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, Once, OnceLock};
use std::thread::{Builder, available_parallelism};

use crate::budget::{inheriting, unmetered};
use crate::{Error, Result};
use pool::lock;

/// As much as a main thread has, for the closures that a series may call.
const STACK_BYTES: usize = 8 << 20;

static THREADS: OnceLock<usize> = OnceLock::new();
/// The threads that [`evaluate_each`] has at work beside its callers.
static EVALUATING: AtomicUsize = AtomicUsize::new(0);

/// Sets how many threads the kernels use. Results do not depend on it.
///
/// The default is the number of processors. Fails once the number is fixed, by an earlier call or
/// by the first large computation.
///
/// ```
/// use krull::prelude::*;
/// use krull::set_threads;
///
/// set_threads(std::num::NonZeroUsize::MIN)?;
/// # Ok::<(), krull::Error>(())
/// ```
pub fn set_threads(count: NonZeroUsize) -> Result<()> {
    THREADS.set(count.get()).map_err(|_| Error::undefined("the thread count is already fixed"))
}

fn threads() -> usize {
    *THREADS.get_or_init(|| available_parallelism().map_or(1, NonZeroUsize::get))
}

/// Whether a processor is left for a helper. The first call starts the helpers.
fn has_helpers() -> bool {
    static START: Once = Once::new();
    // Only a caller heeds its budget. If no more threads can be had, it does all the work.
    START.call_once(|| {
        for _ in 1..threads() {
            if Builder::new().spawn(|| unmetered(pool::serve)).is_err() {
                break;
            }
        }
    });
    1 + EVALUATING.load(Ordering::Relaxed) < threads()
}

/// Applies `work` to every item, side by side if that is `worthwhile`.
#[inline]
pub fn for_each<T: Send>(
    worthwhile: bool,
    items: impl Iterator<Item = T>,
    work: impl Fn(T) + Sync,
) {
    if !(worthwhile && has_helpers()) {
        return items.for_each(work);
    }
    let slots: Vec<_> = items.map(|item| Mutex::new(Some(item))).collect();
    pool::run(slots.len(), &|task| {
        if let Some(item) = lock(&slots[task]).take() {
            work(item);
        }
    });
}

/// Runs both closures, side by side if that is `worthwhile`.
pub fn join(worthwhile: bool, mut a: impl FnMut() + Send, mut b: impl FnMut() + Send) {
    let both: [&mut (dyn FnMut() + Send); 2] = [&mut a, &mut b];
    for_each(worthwhile, both.into_iter(), |work| work());
}

/// Has `work` fill stretches of `values`, each given with its place, side by side if that is
/// `worthwhile`.
#[inline]
pub fn in_stretches<T: Send>(
    worthwhile: bool,
    values: &mut [T],
    work: impl Fn(usize, &mut [T]) + Sync,
) {
    if worthwhile { share(values, &work) } else { work(0, values) }
}

fn share<T: Send>(values: &mut [T], work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let length = values.len().div_ceil(4 * threads()).max(1);
    for_each(true, values.chunks_mut(length).enumerate(), |(i, values)| work(i * length, values));
}

/// The values of `work` on `0..count`, computed side by side if that is `worthwhile`.
pub fn map<T: Send>(worthwhile: bool, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if !worthwhile {
        return (0..count).map(work).collect();
    }
    let mut values: Vec<_> = (0..count).map(|_| None).collect();
    share(&mut values, &|start, values| {
        for (offset, value) in values.iter_mut().enumerate() {
            *value = Some(work(start + offset));
        }
    });
    values.into_iter().map(|value| value.expect("every task has finished")).collect()
}

/// A processor that [`evaluate_each`] has taken for a thread, until this is dropped.
struct Processor(());

impl Processor {
    /// Fails if all are taken, so that calls within calls start no more threads than one call does.
    fn take() -> Option<Self> {
        let taken_before = EVALUATING.fetch_add(1, Ordering::Relaxed);
        let processor = Self(());
        (taken_before + 1 < threads()).then_some(processor)
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        EVALUATING.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Runs the jobs `0..count`, which may evaluate series, on threads of their own under the caller's
/// budget. The error is that of the first job that has one.
pub fn evaluate_each(count: usize, job: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    if count <= 1 {
        return (0..count).try_for_each(job);
    }
    let processors: Vec<_> = (1..count).map_while(|_| Processor::take()).collect();
    let extra_threads = processors.len();
    let processors = Mutex::new(processors);

    let next_job = AtomicUsize::new(0);
    let errors = Mutex::new(BTreeMap::new());
    let work = || {
        loop {
            let index = next_job.fetch_add(1, Ordering::Relaxed);
            if index >= count {
                break;
            }
            if let Err(error) = job(index) {
                lock(&errors).insert(index, error);
                break;
            }
        }
        // A thread that runs out of jobs leaves its processor to the helpers of the others.
        lock(&processors).pop();
    };

    std::thread::scope(|scope| {
        for _ in 0..extra_threads {
            // If no thread can be had, this one does the work.
            let _ = Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, inheriting(work));
        }
        work();
    });
    match lock(&errors).pop_first() {
        Some((_, error)) => Err(error),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_jobs_from_several_threads_do_each_task_once() {
        let triangle =
            |n: usize| map(true, n, |i| map(true, i, |j| j).iter().sum::<usize>()).iter().sum();
        std::thread::scope(|scope| {
            for n in 60..64 {
                scope.spawn(move || assert_eq!(n * (n - 1) * (n - 2) / 6, triangle(n)));
            }
        });
    }

    #[test]
    fn a_panic_reaches_the_caller_and_leaves_the_helpers_at_work() {
        assert!(
            std::panic::catch_unwind(|| for_each(true, 0..100, |i| assert_ne!(i, 77))).is_err()
        );
        assert_eq!(map(true, 3, |i| i * i), [0, 1, 4]);
    }
}
