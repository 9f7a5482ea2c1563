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
//! - A thread that meets its own attempt has proved a cycle, unless it is a worker of `rayon`, which
//!   runs unrelated jobs while a closure waits. A worker repeats at once, within [`NESTED_BYTES`].
//! - Across threads, a cycle shows in that a new reader follows each repeat, and none comes while
//!   repeats are held back. [`GENERATIONS`] such readers in a row are taken for a cycle.
//!
//! Only the first of these is a proof. To give up in any other way is to pass a limit.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use krull_algebra_traits::{Error, Result};
use krull_runtime::is_any_budget_overrun;
use smallvec::SmallVec;

use super::{lock, stack};

/// An attempt is overdue after this time. A closure that is faster is called once for each part.
const PATIENCE: Duration = Duration::from_secs(2);
/// The patience while no closure is being called. Only a user's ring could then be waiting, and a
/// long product is far more likely.
const PATIENCE_WITH_KERNELS: Duration = Duration::from_secs(60);
/// The patience at a node where a repeat has overtaken the first attempt before, and while a budget
/// is overrun: its thread may be in a closure that waits for the reader, who has no budget.
const SHORT_PATIENCE: Duration = Duration::from_millis(50);

/// A reader that comes some time after a repeat holds further repeats back for so many times as
/// long. Readers that come of their own accord break that silence, and so never look like a cycle.
const SILENCE_FACTOR: u32 = 3;
const LEAST_SILENCE: Duration = Duration::from_millis(20);
/// How long, for each generation so far, the other readers give way to one that followed the last
/// repeat. A cycle that branches is thus followed along one branch.
const RIGHT_OF_WAY: Duration = Duration::from_millis(250);

const GENERATIONS: u32 = 12;
/// So many suffice while a budget is overrun.
const HURRIED_GENERATIONS: u32 = 6;
/// The generations that measure how long a reader takes to follow a repeat at the same node.
const MEASURED_GENERATIONS: u32 = 6;
/// From here on the silence outlasts that time too. It is measured no longer, since in a cycle
/// through several nodes it includes their silences, and would feed on itself.
const FIRST_TESTED_GENERATION: u32 = 10;
/// It also outlasts the gaps that a loaded machine puts between unrelated readers.
const LEAST_TESTING_SILENCE: Duration = Duration::from_millis(400);

/// The stack that a worker may spend on attempts within attempts. Every job that its pool has queued
/// may be stolen in turn, and this holds some ten thousand of them.
const NESTED_BYTES: usize = 64 << 20;
/// The time that it may spend on them, since a closure may work for long before it closes a cycle.
const NESTED_TIME: Duration = Duration::from_secs(30);
/// So many are allowed whatever they cost.
const LEAST_NESTED: usize = 16;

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

/// The time from one addition of parts to the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Round(u64);

struct Attempt {
    thread: usize,
    stack_depth: usize,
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
    verdict: Option<Error>,
    /// Whether a thread has proved a cycle in this round. Its closure may yet recover from that.
    has_met_itself: bool,
    was_overtaken: bool,
}

/// The timing of the repeats at one node.
struct Repeats {
    first: Instant,
    last: Instant,
    /// No repeat follows before this time.
    silent_until: Instant,
    /// The longest time from a repeat to a reader's arrival, in the [`MEASURED_GENERATIONS`].
    longest_lap: Duration,
}

impl Repeats {
    /// Holds further repeats back, for a reader that has just arrived.
    fn fall_silent(&mut self, reader: &Reader) {
        if reader.generation <= MEASURED_GENERATIONS {
            self.longest_lap = self.longest_lap.max(self.last.elapsed());
        }
        // Repeats in an unrelated computation shorten this delay, so it cannot be the only test.
        let delay = lock(&LAST_REPEAT).unwrap_or(self.last).elapsed();
        let least = if reader.generation < FIRST_TESTED_GENERATION && !reader.is_last {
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
    /// Whether it gives up when its turn comes.
    is_last: bool,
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

fn suspected_cycle() -> Error {
    Error::limit(
        "a generator seems to need the part that it is computing: no cycle is proved, but each call \
         for that part has led to another, past the limit on such calls",
    )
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
        if let Some(verdict) = &self.verdict {
            return Err(verdict.clone());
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
        if reader.is_last { Err(self.give_up()) } else { Ok(Some(self.repeat(reader.generation))) }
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
        if self.open.len() > 1 && [cycle(), suspected_cycle(), stack::too_deep()].contains(error) {
            self.verdict.get_or_insert_with(|| error.clone());
        }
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
        self.verdict = None;
        self.has_met_itself = false;
    }

    /// Makes every reader fail until the open attempts have ended.
    fn give_up(&mut self) -> Error {
        let verdict = if self.has_met_itself { cycle() } else { suspected_cycle() };
        self.verdict.insert(verdict).clone()
    }

    #[inline]
    fn begin(&mut self, generation: u32) -> Round {
        self.open.push(Attempt {
            thread: this_thread(),
            stack_depth: stack::depth(),
            tick: TICKS.load(Ordering::Relaxed),
            generation,
        });
        self.round
    }

    fn repeat(&mut self, generation: u32) -> Round {
        let now = Instant::now();
        *lock(&LAST_REPEAT) = Some(now);
        let repeats = self.repeats.get_or_insert_with(|| {
            let longest_lap = Duration::ZERO;
            Box::new(Repeats { first: now, last: now, silent_until: now, longest_lap })
        });
        (repeats.last, repeats.silent_until) = (now, now);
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
            self.has_met_itself = true;
            return Err(cycle());
        }
        let outermost = self.own().next().map_or(0, |own| own.stack_depth);
        let is_deep = stack::depth().saturating_sub(outermost) > NESTED_BYTES;
        let is_late = self.repeats.as_ref().is_some_and(|own| own.first.elapsed() > NESTED_TIME);
        if (is_deep || is_late) && self.own().count() >= LEAST_NESTED {
            return Err(self.give_up());
        }
        Ok(self.repeat(0))
    }

    fn arrive(&mut self) -> Reader {
        let generation = self.last_generation() + 1;
        let is_last = generation > GENERATIONS
            || (generation > HURRIED_GENERATIONS && is_any_budget_overrun());
        let (round, arrival) = (self.round, Instant::now());
        let reader = Reader { round, arrival, generation, is_last, alarm: Alarm::set() };
        if let Some(repeats) = &mut self.repeats
            && self.open.len() > 1
        {
            repeats.fall_silent(&reader);
        }
        reader
    }

    fn is_turn_of(&self, reader: &Reader) -> bool {
        let waited = reader.arrival.elapsed();
        if CLOSURES.load(Ordering::Relaxed) == 0 && waited < PATIENCE_WITH_KERNELS {
            return false;
        }
        if let [only] = &self.open[..] {
            let is_overdue = only.tick < OVERDUE_BEFORE.load(Ordering::Relaxed);
            let is_hurried = || self.was_overtaken || is_any_budget_overrun();
            return is_overdue || (waited >= SHORT_PATIENCE && is_hurried());
        }
        let last = self.last_generation();
        let followed_last_repeat = reader.generation > last;
        let giving_way =
            if followed_last_repeat { Duration::ZERO } else { RIGHT_OF_WAY * last.max(1) };
        self.repeats.as_ref().is_none_or(|own| Instant::now() >= own.silent_until + giving_way)
    }
}
