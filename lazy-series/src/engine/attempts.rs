//! Which thread may compute the next parts of a node.
//!
//! As a rule one thread makes an attempt, and other readers wait for its result. But an attempt may
//! be inside a user's closure, which may wait for any thread in ways that cannot be seen from here:
//! it may have spawned the reader, or need the pool that the reader blocks. So no reader depends on
//! another's attempt for good. Once that is overdue, the reader *repeats* it with an operation of
//! its own. The first attempt to give parts ends the *round*, and the others are discarded.
//!
//! Waiting therefore never deadlocks, and what remains is to recognise a true cycle, in which each
//! repeat asks for the same part again.
//!
//! - A thread that meets its own attempt has found a cycle, unless it is a worker of `rayon`, which
//!   runs unrelated jobs while a closure waits. A worker repeats at once, within [`NESTED_BYTES`].
//! - Across threads, a cycle shows in that a new reader follows each repeat, and none comes while
//!   repeats are held back. [`GENERATIONS`] such readers in a row are taken for a cycle.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use krull_algebra_traits::{Error, Result};
use smallvec::SmallVec;

use super::lock;

/// An attempt is overdue after this time. A closure that is faster is called once for each part.
const PATIENCE: Duration = Duration::from_secs(2);
/// The patience while no closure is being called. Only a user's ring could then be waiting, and a
/// long product is far more likely.
const PATIENCE_WITH_KERNELS: Duration = Duration::from_secs(60);
/// The patience at a node where a repeat has overtaken the first attempt before.
const SHORT_PATIENCE: Duration = Duration::from_millis(50);

/// A reader that comes some time after a repeat holds further repeats back for so many times as
/// long. Readers that come of their own accord break that silence, and so never look like a cycle.
const SILENCE_FACTOR: u32 = 3;
const LEAST_SILENCE: Duration = Duration::from_millis(20);
/// How long, for each generation so far, the other readers give way to one that followed the last
/// repeat. A cycle that branches is thus followed along one branch.
const RIGHT_OF_WAY: Duration = Duration::from_millis(250);

const GENERATIONS: u32 = 12;
/// The generations that measure how long a reader takes to follow a repeat at the same node.
const MEASURED_GENERATIONS: u32 = 6;
/// From here on the silence outlasts that time too. It is measured no longer, since in a cycle
/// through several nodes it includes their silences, and would feed on itself.
const FIRST_TESTED_GENERATION: u32 = 10;
/// It also outlasts the gaps that a loaded machine puts between unrelated readers.
const LEAST_TESTING_SILENCE: Duration = Duration::from_millis(400);

/// The stack that a worker may spend on attempts within attempts: a quarter of `rayon`'s default.
const NESTED_BYTES: usize = 512 << 10;
/// So many are allowed whatever their size.
const LEAST_NESTED: usize = 3;

/// A clock that only waiting readers advance, since the real one is too slow to read at each step.
static TICKS: AtomicU64 = AtomicU64::new(0);
/// An attempt that began before this tick is older than [`PATIENCE`].
static OVERDUE_BEFORE: AtomicU64 = AtomicU64::new(0);
/// When the last repeat began, at any node, since a cycle may lead through several.
static LAST_REPEAT: Mutex<Option<Instant>> = Mutex::new(None);
/// The number of closures that are being called.
static CLOSURES: AtomicUsize = AtomicUsize::new(0);

/// Counts a closure as being called, for as long as it lives.
pub(super) struct ClosureCall(());

impl ClosureCall {
    #[inline]
    pub(super) fn begin() -> Self {
        CLOSURES.fetch_add(1, Ordering::Relaxed);
        Self(())
    }
}

impl Drop for ClosureCall {
    #[inline]
    fn drop(&mut self) {
        CLOSURES.fetch_sub(1, Ordering::Relaxed);
    }
}

/// A number that no other living thread has.
#[inline]
fn this_thread() -> usize {
    thread_local! {
        // Only its address is used. A closure reads series through the public interface, so no
        // argument can tell that the thread is the same.
        static MARK: u8 = const { 0 };
    }
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

#[inline]
fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(&local).addr()
}

/// The time from one addition of parts to the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Round(u64);

struct Attempt {
    thread: usize,
    stack_position: usize,
    tick: u64,
    /// The length of the chain of repeats, each followed by a new reader, that led to this one.
    generation: u32,
}

/// The attempts at one node in the present round.
#[derive(Default)]
pub(super) struct Attempts {
    round: Round,
    /// The oldest is first.
    open: SmallVec<[Attempt; 1]>,
    /// Present once an attempt has been repeated.
    repeats: Option<Box<Repeats>>,
    /// Set until the open attempts have ended, so that all branches of the cycle fail at once.
    is_cyclic: bool,
    was_overtaken: bool,
}

/// The timing of the repeats at one node.
struct Repeats {
    last: Instant,
    /// No repeat follows before this time.
    silent_until: Instant,
    /// The longest time from a repeat to a reader's arrival, in the [`MEASURED_GENERATIONS`].
    longest_lap: Duration,
}

impl Repeats {
    /// Holds further repeats back, for a reader that has just arrived.
    fn fall_silent(&mut self, generation: u32) {
        if generation <= MEASURED_GENERATIONS {
            self.longest_lap = self.longest_lap.max(self.last.elapsed());
        }
        // Repeats in an unrelated computation shorten this delay, so it cannot be the only test.
        let delay = lock(&LAST_REPEAT).unwrap_or(self.last).elapsed();
        let least = if generation < FIRST_TESTED_GENERATION {
            LEAST_SILENCE
        } else {
            LEAST_TESTING_SILENCE.max(SILENCE_FACTOR * self.longest_lap)
        };
        let silence = least.max(SILENCE_FACTOR * delay);
        self.silent_until = self.silent_until.max(Instant::now() + silence);
    }
}

/// A thread that waits for a round to end.
pub(super) struct Reader {
    round: Round,
    arrival: Instant,
    /// The generation that its repeat would have.
    generation: u32,
    alarm: Alarm,
}

/// Tells all readers when [`PATIENCE`] has passed since a tick.
struct Alarm {
    tick: u64,
    set_at: Instant,
}

impl Alarm {
    fn set() -> Self {
        Self { tick: TICKS.fetch_add(1, Ordering::Relaxed), set_at: Instant::now() }
    }

    fn ring_if_due(&mut self) {
        if self.set_at.elapsed() >= PATIENCE {
            OVERDUE_BEFORE.fetch_max(self.tick + 1, Ordering::Relaxed);
            *self = Self::set();
        }
    }
}

fn cycle() -> Error {
    Error::undefined("a generator needs the part that it is computing")
}

impl Attempts {
    /// Begins an attempt, unless one is under way.
    #[inline]
    pub(super) fn begin_first(&mut self) -> Option<Round> {
        self.open.is_empty().then(|| self.begin(0))
    }

    /// Begins an attempt if it is this thread's turn, and fails on a cycle. Otherwise the thread
    /// asks again after a pause, with the same `reader`.
    pub(super) fn begin_in_turn(&mut self, reader: &mut Option<Reader>) -> Result<Option<Round>> {
        if let Some(round) = self.begin_first() {
            return Ok(Some(round));
        }
        if self.is_cyclic {
            return Err(cycle());
        }
        if self.own().next().is_some() {
            return self.reenter().map(Some);
        }

        let reader = match reader {
            Some(reader) if reader.round == self.round => reader,
            _ => reader.insert(self.arrive()),
        };
        reader.alarm.ring_if_due();
        if !self.is_turn_of(reader) {
            return Ok(None);
        }
        self.is_cyclic = reader.generation > GENERATIONS;
        if self.is_cyclic { Err(cycle()) } else { Ok(Some(self.repeat(reader.generation))) }
    }

    /// Whether no attempt has given parts since `round` began.
    #[inline]
    pub(super) fn is_in(&self, round: Round) -> bool {
        self.round == round
    }

    /// Ends the round, in which this thread's attempt has given parts.
    #[inline]
    pub(super) fn succeed(&mut self) {
        if self.open.len() > 1 {
            self.was_overtaken |= self.open[0].thread != this_thread();
        }
        self.round.0 += 1;
        self.clear();
    }

    /// Notes how an attempt has failed. If it ran into a cycle, so would every repeat.
    pub(super) fn note_failure(&mut self, error: &Error) {
        self.is_cyclic |= self.open.len() > 1 && *error == cycle();
    }

    /// Ends this thread's innermost attempt, which has given no parts.
    pub(super) fn withdraw(&mut self) {
        let thread = this_thread();
        if let Some(position) = self.open.iter().rposition(|attempt| attempt.thread == thread) {
            self.open.remove(position);
        }
        if self.open.is_empty() {
            self.clear();
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.open.clear();
        self.repeats = None;
        self.is_cyclic = false;
    }

    #[inline]
    fn begin(&mut self, generation: u32) -> Round {
        self.open.push(Attempt {
            thread: this_thread(),
            stack_position: stack_position(),
            tick: TICKS.load(Ordering::Relaxed),
            generation,
        });
        self.round
    }

    fn repeat(&mut self, generation: u32) -> Round {
        let now = Instant::now();
        *lock(&LAST_REPEAT) = Some(now);
        let longest_lap = self.repeats.as_ref().map_or(Duration::ZERO, |own| own.longest_lap);
        self.repeats = Some(Box::new(Repeats { last: now, silent_until: now, longest_lap }));
        self.begin(generation)
    }

    /// This thread's attempts, from the outermost on.
    fn own(&self) -> impl Iterator<Item = &Attempt> {
        let thread = this_thread();
        self.open.iter().filter(move |attempt| attempt.thread == thread)
    }

    fn last_generation(&self) -> u32 {
        self.open.iter().map(|attempt| attempt.generation).max().unwrap_or(0)
    }

    /// Repeats an attempt that lies beneath on this thread's own stack, where waiting is futile.
    fn reenter(&mut self) -> Result<Round> {
        if rayon_core::current_thread_index().is_none() {
            return Err(cycle());
        }
        let here = stack_position();
        let is_deep = self.own().any(|own| own.stack_position.abs_diff(here) > NESTED_BYTES);
        self.is_cyclic = is_deep && self.own().count() >= LEAST_NESTED;
        if self.is_cyclic { Err(cycle()) } else { Ok(self.repeat(0)) }
    }

    fn arrive(&mut self) -> Reader {
        let generation = self.last_generation() + 1;
        if let Some(repeats) = &mut self.repeats
            && self.open.len() > 1
        {
            repeats.fall_silent(generation);
        }
        Reader { round: self.round, arrival: Instant::now(), generation, alarm: Alarm::set() }
    }

    fn is_turn_of(&self, reader: &Reader) -> bool {
        let waited = reader.arrival.elapsed();
        if CLOSURES.load(Ordering::Relaxed) == 0 && waited < PATIENCE_WITH_KERNELS {
            return false;
        }
        if let [only] = &self.open[..] {
            let is_overdue = only.tick < OVERDUE_BEFORE.load(Ordering::Relaxed);
            return is_overdue || (self.was_overtaken && waited >= SHORT_PATIENCE);
        }
        let last = self.last_generation();
        let followed_last_repeat = reader.generation > last;
        let giving_way =
            if followed_last_repeat { Duration::ZERO } else { RIGHT_OF_WAY * last.max(1) };
        self.repeats.as_ref().is_none_or(|own| Instant::now() >= own.silent_until + giving_way)
    }
}
