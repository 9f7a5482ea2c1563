//! Helper threads for tasks of a few microseconds.
//!
//! The thread that has the tasks works on them at once, and helpers join in if they are free. It
//! never sleeps, nor waits for a helper to wake, so sharing costs little even when it gains nothing.

#![allow(unsafe_code)]

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::yield_now;
use std::time::{Duration, Instant};

/// How long a helper stays awake after its last task. Waking it takes about a tenth of this.
const VIGIL: Duration = Duration::from_millis(1);

type Work<'a> = dyn Fn(usize) + Sync + 'a;

struct Job {
    /// Valid only until `count` tasks have `finished`.
    work: *const Work<'static>,
    count: usize,
    claimed: AtomicUsize,
    finished: AtomicUsize,
    /// The thread that this job, or the outermost one around it, came from.
    origin: usize,
    /// They are all kept until the end, since dropping one could unwind.
    panics: Mutex<Vec<Box<dyn Any + Send>>>,
}

// SAFETY: the pointer stands for a shared reference to a `Sync` closure.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Sync for Job {}

struct Board {
    jobs: Vec<Arc<Job>>,
    sleepers: usize,
}

static BOARD: Mutex<Board> = Mutex::new(Board { jobs: Vec::new(), sleepers: 0 });
/// The number of jobs on the board, to be read without the lock.
static POSTED: AtomicUsize = AtomicUsize::new(0);
static NEWS: Condvar = Condvar::new();

thread_local! {
    /// The origin of the job whose task this thread is doing. A task posts jobs of its own from
    /// within `Ring` methods, which have no argument that could carry it.
    static ORIGIN: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    fn claim(&self) -> Option<usize> {
        let task = self.claimed.fetch_add(1, Ordering::Relaxed);
        (task < self.count).then_some(task)
    }

    fn is_open(&self) -> bool {
        self.claimed.load(Ordering::Relaxed) < self.count
    }

    /// Does tasks until all are claimed.
    fn drain(&self) {
        let outer = ORIGIN.replace(Some(self.origin));
        while let Some(task) = self.claim() {
            // SAFETY: `run` keeps the closure alive until this task is counted as finished.
            let work = unsafe { &*self.work };
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(task))) {
                lock(&self.panics).push(panic);
            }
            self.finished.fetch_add(1, Ordering::Release);
        }
        ORIGIN.set(outer);
    }
}

/// The oldest open job that is `wanted`.
fn find_job(wanted: impl Fn(&Job) -> bool) -> Option<Arc<Job>> {
    if POSTED.load(Ordering::Relaxed) == 0 {
        return None;
    }
    lock(&BOARD).jobs.iter().find(|job| job.is_open() && wanted(job)).cloned()
}

/// Puts `job` on the board, and wakes as many helpers as it can use.
fn post(job: &Arc<Job>) {
    let mut board = lock(&BOARD);
    board.jobs.push(job.clone());
    POSTED.store(board.jobs.len(), Ordering::Relaxed);
    let useful_sleepers = board.sleepers.min(job.count.saturating_sub(1));
    drop(board);
    for _ in 0..useful_sleepers {
        NEWS.notify_one();
    }
}

fn take_down(job: &Arc<Job>) {
    let mut board = lock(&BOARD);
    board.jobs.retain(|posted| !Arc::ptr_eq(posted, job));
    POSTED.store(board.jobs.len(), Ordering::Relaxed);
}

fn sleep_until_posted() {
    let mut board = lock(&BOARD);
    if board.jobs.is_empty() {
        board.sleepers += 1;
        board = NEWS.wait(board).unwrap_or_else(PoisonError::into_inner);
        board.sleepers -= 1;
    }
}

/// The life of a helper.
pub(super) fn serve() {
    let mut last_task = Instant::now();
    loop {
        if let Some(job) = find_job(|_| true) {
            job.drain();
            last_task = Instant::now();
        } else if last_task.elapsed() > VIGIL {
            sleep_until_posted();
            last_task = Instant::now();
        } else {
            yield_now();
        }
    }
}

/// Runs `work` on each of `0..count`, and returns when all have finished.
pub(super) fn run(count: usize, work: &Work<'_>) {
    let origin = ORIGIN.with(|own| own.get().unwrap_or(std::ptr::from_ref(own).addr()));
    // SAFETY: only the lifetime changes. Nothing below unwinds or returns while a task is unfinished.
    let work = unsafe { std::mem::transmute::<*const Work<'_>, *const Work<'static>>(work) };
    let (claimed, finished, panics) = Default::default();
    let job = Arc::new(Job { work, count, claimed, finished, origin, panics });

    post(&job);
    job.drain();
    take_down(&job);

    // The tasks of another caller would run under this one's budget, so those are left alone.
    while job.finished.load(Ordering::Acquire) < count {
        match find_job(|other| other.origin == origin) {
            Some(nested) => nested.drain(),
            None => yield_now(),
        }
    }
    let panics = std::mem::take(&mut *lock(&job.panics));
    if let Some(panic) = panics.into_iter().next() {
        resume_unwind(panic);
    }
}
