//! Closures that read series from other threads and pools, with and without cycles.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex, OnceLock, mpsc};
use std::thread;
use std::time::Duration;

use krull::prelude::*;
use krull::{Budget, Cancellation, Error, Result};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::support::*;

type Series = PowerSeries<IntegersMod>;

const MODULUS: u64 = 1_000_003;

fn ring() -> PowerSeriesRing<IntegersMod> {
    PowerSeriesRing::new(modulo(MODULUS), ["x"])
}

fn pool(threads: usize) -> Arc<ThreadPool> {
    Arc::new(ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
}

/// Starts `work` on a thread. The result waits for it, and fails the test in place of a hang.
fn start<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> impl FnOnce() -> T {
    let (sender, answer) = mpsc::channel();
    thread::spawn(move || sender.send(work()));
    move || answer.recv_timeout(Duration::from_secs(200)).expect("a deadlock or a panic")
}

/// Joins a thread. A worker goes on with its pool's jobs meanwhile, since the thread may need them.
fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    while !thread.is_finished() && rayon::yield_now().is_some() {
        thread::sleep(Duration::from_millis(5));
    }
    thread.join().unwrap()
}

/// The ways in which a closure can have a coefficient read.
#[derive(Clone, Copy, Debug)]
enum Route {
    Directly,
    OnNewThread,
    OnTwoNewThreads,
    InPool,
}

const ROUTES: [Route; 4] =
    [Route::Directly, Route::OnNewThread, Route::OnTwoNewThreads, Route::InPool];

impl Route {
    fn read(self, pool: &ThreadPool, f: &Series, degree: usize) -> Result<u64> {
        let read = || f.coefficient(&[degree]);
        match self {
            Self::Directly => read(),
            Self::OnNewThread => thread::scope(|scope| join(scope.spawn(read))),
            Self::OnTwoNewThreads => thread::scope(|scope| {
                let [a, b] = [scope.spawn(read), scope.spawn(read)];
                join(a).and(join(b))
            }),
            Self::InPool => {
                let (a, b) = pool.install(|| rayon::join(read, read));
                a.and(b)
            }
        }
    }
}

/// A cycle is `Undefined` where it is proved, and otherwise a limit that says so.
#[track_caller]
fn assert_cycle(outcome: Result<u64>) {
    match outcome {
        Err(Error::Limit(cause)) if cause.to_string().contains("no cycle is proved") => {}
        proved => assert_undefined(proved, "needs the part that it is computing"),
    }
}

/// Builds a seeded graph of closures and products, and has threads and workers read all of it.
fn read_random_graph(seed: u64) {
    const DEGREES: usize = 6;
    let (mut random, pool) = (Random::new(seed), pool(1 + seed as usize % 3));
    let mut series = vec![ring().geometric_series()];
    let mut truth = vec![vec![1; DEGREES]];
    for _ in 0..6 {
        let [i, j] = [(); 2].map(|()| random.below(series.len()));
        let (f, pool, route) = (series[i].clone(), pool.clone(), ROUTES[random.below(4)]);
        let pause = Duration::from_micros(random.below(2000) as u64);
        let shifted = ring().from_fn(move |e| {
            thread::sleep(pause);
            Ok((route.read(&pool, &f, e[0])? + e[0] as u64) % MODULUS)
        });
        let product = |n: usize| -> u64 {
            (0..=n).map(|k| (truth[i][k] + k as u64) * truth[j][n - k]).sum::<u64>() % MODULUS
        };
        truth.push((0..DEGREES).map(product).collect());
        series.push(shifted * &series[j]);
    }

    let readers: Vec<_> = (0..8)
        .map(|_| {
            let (index, degree) = (random.below(series.len()), random.below(DEGREES));
            let (f, pool, route) = (series[index].clone(), pool.clone(), ROUTES[random.below(4)]);
            (start(move || route.read(&pool, &f, degree)), truth[index][degree])
        })
        .collect();
    for (answer, wanted) in readers {
        assert_eq!(answer(), Ok(wanted), "seed {seed}");
    }
}

#[test]
fn seeded_graphs_with_no_cycle_give_their_values() {
    thread::scope(|scope| {
        for seed in 0..24 {
            scope.spawn(move || read_random_graph(seed));
        }
    });
}

#[test]
fn a_cycle_is_an_error_by_every_route() {
    let mut outcomes = Vec::new();
    for (index, first) in ROUTES.into_iter().enumerate() {
        for second in ROUTES {
            // From degree 2 on, f reads the same part of g^2, and g that of f.
            let (square, pool) = (Arc::new(OnceLock::<Series>::new()), pool(1 + index));
            let (later, own_pool) = (Arc::downgrade(&square), pool.clone());
            let f = ring().from_fn(move |e| match e[0] {
                0 | 1 => Ok(1),
                n => {
                    let square = later.upgrade().ok_or(Error::Cancelled)?;
                    first.read(&own_pool, square.get().unwrap(), n)
                }
            });
            let source = f.clone();
            let g = ring().from_fn(move |e| second.read(&pool, &source, e[0]));
            square.get_or_init(|| &g * &g);
            for entry in [f, g] {
                let square = square.clone();
                outcomes.push(start(move || {
                    (entry.coefficient(&[2]), square.get().unwrap().coefficient(&[1]))
                }));
            }
        }
    }
    for outcome in outcomes {
        let (cyclic, earlier) = outcome();
        assert_cycle(cyclic);
        assert_eq!(earlier, Ok(2));
    }
}

#[test]
fn a_closure_may_need_the_pool_whose_workers_wait_for_it() {
    let (pool, (entered, has_entered)) = (pool(1), mpsc::channel());
    let (blocked, is_blocked) = mpsc::channel();
    let (own_pool, is_blocked) = (pool.clone(), Mutex::new(is_blocked));
    let is_first = AtomicBool::new(true);
    let f = ring().from_fn(move |e| {
        if e[0] == 3 && is_first.swap(false, Ordering::Relaxed) {
            entered.send(()).unwrap();
            is_blocked.lock().unwrap().recv().unwrap();
        }
        Ok(own_pool.install(|| (0..=e[0] as u64).into_par_iter().sum()))
    });
    // Read a degree at a time, the product is in mid-step while the closure waits.
    let square = &f * &f;
    let same = square.clone();
    let outsider = start(move || (0..5).map(|n| same.coefficient(&[n])).collect());
    has_entered.recv().unwrap();
    let worker = start(move || {
        pool.install(|| {
            blocked.send(()).unwrap();
            square.coefficient(&[4])
        })
    });
    assert_eq!(worker(), Ok(21));
    let coefficients: Result<Vec<_>> = outsider();
    assert_eq!(coefficients, Ok(vec![0, 0, 1, 6, 21]));
}

#[test]
fn a_job_that_is_stolen_within_a_closure_may_read_its_part() {
    let f = ring().from_fn(|e| {
        rayon::yield_now();
        Ok(e[0] as u64 + 5)
    });
    // The only worker runs each of these jobs inside the closure that the one before has called.
    pool(1).scope(|scope| {
        for _ in 0..12 {
            scope.spawn(|_| assert_eq!(f.coefficient(&[1]), Ok(6)));
        }
    });
}

#[test]
fn thousands_of_jobs_may_nest_while_a_closure_waits_for_another_pool() {
    const JOBS: usize = 2000;
    let (own, other, calls) = (pool(1), pool(1), Arc::new(AtomicUsize::new(0)));
    let (gate, count) = (Arc::new(OnceLock::new()), calls.clone());
    // The other pool answers only when every job lies on the stack of the one worker.
    let f = ring().from_fn(move |_| {
        if count.fetch_add(1, Ordering::Relaxed) + 1 == JOBS {
            gate.set(7).unwrap();
        }
        Ok(other.install(|| *gate.wait()))
    });
    start(move || {
        own.scope(|scope| {
            for _ in 0..JOBS {
                scope.spawn(|_| assert_eq!(f.coefficient(&[0]), Ok(7)));
            }
        });
    })();
    assert_eq!(calls.load(Ordering::Relaxed), JOBS);
}

/// A series whose closure has its own part read by `route`, and the number of calls so far.
fn reading_itself(route: Route) -> (Arc<OnceLock<Series>>, Arc<AtomicUsize>) {
    let (own, calls) = (Arc::new(OnceLock::new()), Arc::new(AtomicUsize::new(0)));
    let (later, count, pool) = (Arc::downgrade(&own), calls.clone(), pool(1));
    own.get_or_init(|| {
        ring().from_fn(move |e| {
            count.fetch_add(1, Ordering::Relaxed);
            route.read(&pool, later.upgrade().unwrap().get().unwrap(), e[0])
        })
    });
    (own, calls)
}

#[test]
fn a_cycle_that_is_not_proved_is_a_limit() {
    for route in [Route::OnNewThread, Route::InPool] {
        let (f, _) = reading_itself(route);
        let outcome = start(move || f.get().unwrap().coefficient(&[0]))();
        assert!(matches!(outcome, Err(Error::Limit(_))), "{route:?}: {outcome:?}");
        assert_cycle(outcome);
    }
}

#[test]
fn readers_with_no_budget_give_up_sooner_once_the_first_is_past_its_own() {
    let ((cycle, calls), stop) = (reading_itself(Route::OnNewThread), Cancellation::new());
    let budget = Budget::new().cancellation(&stop);
    let f = ring().from_fn(move |e| {
        stop.cancel();
        thread::scope(|scope| join(scope.spawn(|| cycle.get().unwrap().coefficient(e))))
    });
    assert_cycle(start(move || budget.run(|| f.coefficient(&[0])))());
    // With no hurry there are 13 calls.
    assert!(calls.load(Ordering::Relaxed) < 10);
}

#[test]
fn a_long_chain_of_closures_is_read_on_a_small_stack() {
    const LINKS: u64 = 30_000;
    let work = || {
        let link = |f: Series, _| ring().from_fn(move |e| Ok(f.coefficient(e)? + 1));
        let f = (0..LINKS).fold(ring().geometric_series(), link);
        assert_eq!(f.coefficient(&[1]), Ok(1 + LINKS));
        assert_eq!(pool(1).install(|| f.coefficient(&[2])), Ok(1 + LINKS));
    };
    thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_endless_chain_of_closures_is_a_limit() {
    fn endless() -> Series {
        ring().from_fn(|e| {
            let ballast = std::hint::black_box([0u8; 64 << 10]);
            Ok(endless().coefficient(e)? + u64::from(ballast[0]))
        })
    }
    assert!(matches!(endless().coefficient(&[0]), Err(Error::Limit(_))));
}

#[test]
fn a_panic_at_the_end_of_a_long_chain_leaves_it_usable() {
    let is_first = AtomicBool::new(true);
    let first = ring().from_fn(move |_| match is_first.swap(false, Ordering::Relaxed) {
        true => std::panic::resume_unwind(Box::new(())),
        false => Ok(3),
    });
    let f = (0..2000).fold(first, |f, _| ring().from_fn(move |e| f.coefficient(e)));
    assert!(thread::scope(|scope| scope.spawn(|| f.update(0)).join()).is_err());
    assert_eq!(f.coefficient(&[0]), Ok(3));
}

#[test]
fn many_readers_of_a_slow_closure_are_no_cycle() {
    let gate = Arc::new(OnceLock::new());
    let opened = gate.clone();
    let f = ring().from_fn(move |_| Ok(*opened.wait()));
    let reader = |_| {
        thread::sleep(Duration::from_millis(50));
        let f = f.clone();
        start(move || f.coefficient(&[0]))
    };
    let readers: Vec<_> = (0..80).map(reader).collect();
    gate.set(7).unwrap();
    readers.into_iter().for_each(|answer| assert_eq!(answer(), Ok(7)));
}

#[test]
fn a_cycle_through_update_all_is_an_error() -> Result<()> {
    let roots = Arc::new(OnceLock::<Vec<Series>>::new());
    let later = Arc::downgrade(&roots);
    let g = ring().from_fn(move |e| match e[0] {
        0 => Ok(0),
        _ => PowerSeries::update_all(later.upgrade().unwrap().get().unwrap(), 100).map(|()| 1),
    });
    let z = UpopsRing::new(ring(), "z").generator();
    let factors = ((&z - 1) * (&z - 2) * (&z - 3) + &g).hensel_factorization()?;
    roots.get_or_init(|| factors.iter().map(|factor| factor.coefficient(0)).collect());
    assert_undefined(start(move || g.coefficient(&[2]))(), "needs the part");
    Ok(())
}

#[test]
fn a_waiting_reader_heeds_its_budget_and_outlives_a_panic() {
    let (meeting, calls) = (Arc::new(Barrier::new(2)), AtomicUsize::new(0));
    let inside = meeting.clone();
    let f = ring().from_fn(move |_| {
        if calls.fetch_add(1, Ordering::Relaxed) == 0 {
            inside.wait();
            inside.wait();
            std::panic::resume_unwind(Box::new(()));
        }
        Ok(4)
    });
    thread::scope(|scope| {
        let first = scope.spawn(|| f.update(0));
        meeting.wait();
        let hurried = Budget::new().time(Duration::from_millis(5)).run(|| f.update(100_000));
        meeting.wait();
        assert!(first.join().is_err());
        assert!(matches!(hurried, Err(Error::Limit(_))));
    });
    assert_eq!(f.coefficient(&[0]), Ok(4));
}

#[test]
fn long_chains_of_any_kind_are_dropped_on_a_small_stack() {
    thread_local! {
        static KEPT: OnceLock<Series> = const { OnceLock::new() };
    }
    let work = || {
        let links: [fn(Series) -> Series; 4] = [
            |f| f + 1,
            |f| ring().from_fn(move |e| f.coefficient(e)),
            |f| ring().fix(|_| Ok(f.clone())).unwrap(),
            |f| ring().fix(|t| Ok(&f + ring().variable(0)? * t)).unwrap(),
        ];
        let chain = |link: fn(_) -> _| (0..3000).fold(ring().geometric_series(), |f, _| link(f));
        // This one is dropped as the thread ends.
        KEPT.with(|kept| _ = kept.set(chain(links[0])));
        links.into_iter().for_each(|link| drop(chain(link)));
    };
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
