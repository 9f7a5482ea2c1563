//! Threads for the kernels.
//!
//! A kernel runs while its series is locked. A rayon worker that waits steals other jobs of its
//! pool, and if one of those wanted the same series it would wait on itself. So the kernels have a
//! pool of their own, whose jobs never evaluate a series, and run serially when they are called
//! from a worker of any other pool.

use std::num::NonZeroUsize;
use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Error, Result};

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

/// Runs both closures, side by side if that is `worthwhile`.
pub fn join<A: Send, B: Send>(
    worthwhile: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    match pool(worthwhile) {
        Some(pool) => pool.join(a, b),
        None => (a(), b()),
    }
}

/// Applies `work` to every item, side by side if that is `worthwhile`.
pub fn for_each<T: Send>(
    worthwhile: bool,
    items: impl Iterator<Item = T>,
    work: impl Fn(T) + Sync,
) {
    match pool(worthwhile) {
        Some(pool) => {
            let items: Vec<T> = items.collect();
            pool.install(|| items.into_par_iter().for_each(&work));
        }
        None => items.for_each(work),
    }
}

/// The values of `work` on `0..count`, computed side by side if that is `worthwhile`.
pub fn map<T: Send>(worthwhile: bool, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    match pool(worthwhile) {
        Some(pool) => pool.install(|| (0..count).into_par_iter().map(&work).collect()),
        None => (0..count).map(work).collect(),
    }
}
