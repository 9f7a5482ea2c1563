//! Threads for the kernels.
//!
//! A kernel runs while its series is locked. A rayon worker that waits steals other jobs of its
//! pool, and if one of those wanted the same series it would wait on itself. So the kernels have a
//! pool of their own, whose jobs never evaluate a series, and run serially when they are called
//! from a worker of any other pool.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::budget::inheriting;
use crate::{Error, Result};

/// As much as a main thread has, for the closures that a series may call.
const STACK_BYTES: usize = 8 << 20;

static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();

/// Sets how many threads the kernels use. Results do not depend on it.
///
/// The default is `RAYON_NUM_THREADS`, or else the number of processors. Fails once the number
/// is fixed, by an earlier call or by the first large computation.
pub fn set_threads(count: NonZeroUsize) -> Result<()> {
    POOL.set(build(count.get())).map_err(|_| Error::undefined("the thread count is already fixed"))
}

fn build(count: usize) -> Option<ThreadPool> {
    let pool = (count != 1).then(|| ThreadPoolBuilder::new().num_threads(count).build().ok())??;
    (pool.current_num_threads() > 1).then_some(pool)
}

fn pool(worthwhile: bool) -> Option<&'static ThreadPool> {
    let pool = worthwhile.then(|| POOL.get_or_init(|| build(0)).as_ref())??;
    (rayon::current_thread_index() == pool.current_thread_index()).then_some(pool)
}

/// Runs `work` on each of `0..count`, side by side. Only this function names rayon's iterators,
/// which keeps them from being compiled once for each caller.
fn run_tasks(pool: &ThreadPool, count: usize, work: &(dyn Fn(usize) + Sync)) {
    pool.install(|| (0..count).into_par_iter().for_each(work));
}

/// Applies `work` to every item, side by side if that is `worthwhile`.
pub fn for_each<T: Send>(
    worthwhile: bool,
    items: impl Iterator<Item = T>,
    work: impl Fn(T) + Sync,
) {
    let Some(pool) = pool(worthwhile) else { return items.for_each(work) };
    let slots: Vec<_> = items.map(|item| Mutex::new(Some(item))).collect();
    run_tasks(pool, slots.len(), &|i| {
        slots[i].lock().ok().and_then(|mut slot| slot.take()).into_iter().for_each(&work);
    });
}

/// Runs the jobs `0..count`, which may evaluate series, on threads of their own under the caller's
/// budget. The error is that of the first job that has one.
pub fn evaluate_each(count: usize, job: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    let (next, errors) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
    let work = || {
        let jobs = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let failed = jobs.take_while(|&i| i < count).find_map(|i| Some((i, job(i).err()?)));
        errors.lock().unwrap_or_else(PoisonError::into_inner).extend(failed);
    };
    std::thread::scope(|scope| {
        for _ in 1..pool(count > 1).map_or(1, ThreadPool::current_num_threads).min(count) {
            // If no thread can be had, this one does the work.
            let _ = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, inheriting(work));
        }
        work();
    });
    errors
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .into_values()
        .next()
        .map_or(Ok(()), Err)
}

/// Runs both closures, side by side if that is `worthwhile`.
pub fn join(worthwhile: bool, mut a: impl FnMut() + Send, mut b: impl FnMut() + Send) {
    let both: [&mut (dyn FnMut() + Send); 2] = [&mut a, &mut b];
    for_each(worthwhile, both.into_iter(), |work| work());
}

/// The values of `work` on `0..count`, computed side by side if that is `worthwhile`.
pub fn map<T: Send + Default>(
    worthwhile: bool,
    count: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut values: Vec<T> = std::iter::repeat_with(T::default).take(count).collect();
    let piece = count.div_ceil(64).max(1);
    for_each(worthwhile, values.chunks_mut(piece).enumerate(), |(index, values)| {
        (index * piece..).zip(values).for_each(|(i, value)| *value = work(i));
    });
    values
}
