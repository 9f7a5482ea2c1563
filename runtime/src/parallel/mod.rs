//! Threads for the kernels. A kernel runs while its series is locked, so its tasks must never
//! evaluate one.

mod pool;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, Once, OnceLock};
use std::thread::{Builder, available_parallelism};

use crate::budget::{inheriting, stopping_together, unmetered};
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
        _ = (1..threads())
            .try_for_each(|_| Builder::new().spawn(|| unmetered(pool::serve)).map(drop));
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
    pool::run(
        slots.len(),
        &stopping_together(|i| lock(&slots[i]).take().into_iter().for_each(&work)),
    );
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
        (start..).zip(values).for_each(|(i, value)| *value = Some(work(i)));
    });
    values.into_iter().map(|value| value.expect("every task has finished")).collect()
}

/// Runs the jobs `0..count`, which may evaluate series, on threads of their own under the caller's
/// budget. The error is that of the first job that has one.
pub fn evaluate_each(count: usize, job: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    struct Evaluating;
    impl Drop for Evaluating {
        fn drop(&mut self) {
            EVALUATING.fetch_sub(1, Ordering::Relaxed);
        }
    }
    if count <= 1 {
        return (0..count).try_for_each(job);
    }
    let (next, errors, workers) =
        (AtomicUsize::new(0), Mutex::new(BTreeMap::new()), threads().min(count));
    // A thread that runs out of jobs leaves its processor to the helpers of the others.
    EVALUATING.fetch_add(workers - 1, Ordering::Relaxed);
    let extra = Mutex::new(Vec::from_iter((1..workers).map(|_| Evaluating)));
    let work = || {
        let jobs = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let failed = jobs.take_while(|&i| i < count).find_map(|i| Some((i, job(i).err()?)));
        lock(&errors).extend(failed);
        lock(&extra).pop();
    };
    std::thread::scope(|scope| {
        for _ in 1..workers {
            // If no thread can be had, this one does the work.
            let _ = Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, inheriting(work));
        }
        work();
    });
    lock(&errors).pop_first().map_or(Ok(()), |(_, error)| Err(error))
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
