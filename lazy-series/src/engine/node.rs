//! A node: the parts computed so far, and the operation that computes more.
//!
//! A thread whose [`Turn`] it is takes the operation out of the node, calls it with no lock held,
//! and puts it back with the new parts. Parts are only ever added, so a reader takes a snapshot.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::{poll, unstoppable};
use krull_tps::internal::Parts;
use num_integer::Integer;

use super::attempts::{Attempts, Round};
use super::look_ahead::PATIENCE;
use super::{Bounds, Operation, lock, release};
use crate::PowerSeriesRing;

/// A thread that waits for its turn pauses for this fraction of its wait so far, within bounds. It
/// thus loses little time, and many long waits do not load the machine.
const PAUSE_DIVISOR: u32 = 8;
const SHORTEST_PAUSE: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(25);

pub(crate) struct Node<R: Ring> {
    pub(super) ring: PowerSeriesRing<R>,
    pub(crate) bounds: Bounds,
    /// Whether this is the unknown of a recursive definition. Every cycle passes through one.
    pub(super) is_unknown: bool,
    /// The number of parts computed. It is raised only after `state` holds them.
    known: AtomicUsize,
    /// Requests up to here are taken as they come.
    pub(super) patient_until: AtomicUsize,
    /// It is never locked while an operation runs, and no thread ever locks two.
    state: Mutex<State<R>>,
}

struct State<R: Ring> {
    parts: Arc<Parts<R::Element>>,
    /// An operation that is never called, only cloned for a thread that finds none `idle`. It is
    /// absent once a polynomial is complete, which frees the operands.
    pattern: Option<Box<dyn Operation<R>>>,
    /// The operation with its working state, between two turns.
    idle: Option<Box<dyn Operation<R>>>,
    attempts: Attempts,
}

impl<R: Ring> Node<R> {
    pub(crate) fn new(
        ring: &PowerSeriesRing<R>,
        mut bounds: Bounds,
        operation: Box<dyn Operation<R>>,
    ) -> Self {
        if bounds.unchecked {
            bounds.end = bounds.end.max(2);
        }
        Self::assemble(ring, bounds, 0, Arc::default(), Some(operation))
    }

    pub(crate) fn polynomial(ring: &PowerSeriesRing<R>, parts: Parts<R::Element>) -> Self {
        let mut step = 0;
        for (degree, coefficient) in ring.graded().numerators(parts.all()) {
            if !ring.graded().ring().is_zero(coefficient) {
                step = degree.gcd(&step);
            }
            if step == 1 {
                break;
            }
        }
        let span = parts.all().span();
        let bounds = if span.is_empty() {
            Bounds::ZERO
        } else {
            Bounds { order: span.start, end: span.end, step, unchecked: false }
        };
        Self::assemble(ring, bounds, span.end.max(1), Arc::new(parts), None)
    }

    fn assemble(
        ring: &PowerSeriesRing<R>,
        bounds: Bounds,
        known: usize,
        parts: Arc<Parts<R::Element>>,
        operation: Option<Box<dyn Operation<R>>>,
    ) -> Self {
        let is_unknown = operation.as_ref().is_some_and(|operation| operation.is_unknown());
        let state = State { parts, pattern: operation, idle: None, attempts: Attempts::default() };
        Self {
            ring: ring.clone(),
            bounds,
            is_unknown,
            known: known.into(),
            patient_until: PATIENCE.into(),
            state: Mutex::new(state),
        }
    }

    /// A node with the same parts and operands, whose precision is its own from here on.
    pub(crate) fn duplicate(&self) -> Self {
        let state = lock(&self.state);
        let [pattern, idle] =
            [&state.pattern, &state.idle].map(|own| own.as_ref().map(|own| own.duplicate()));
        let copy =
            Self::assemble(&self.ring, self.bounds, self.known(), state.parts.clone(), pattern);
        drop(state);
        lock(&copy.state).idle = idle;
        copy
    }

    /// A turn at the parts below `end`, unless they are known or an attempt is under way.
    #[inline]
    pub(super) fn try_turn(&self, end: usize) -> Option<Turn<'_, R>> {
        let mut state = lock(&self.state);
        let first_degree = self.first_missing(end)?;
        let round = state.attempts.begin_first()?;
        Some(Turn { node: self, round, first_degree, operation: state.take_operation() })
    }

    /// A turn at the parts below `end`, or `None` once another thread has computed them. Polling,
    /// rather than blocking, lets the thread heed its budget.
    #[cold]
    pub(super) fn wait_for_turn(&self, end: usize) -> Result<Option<Turn<'_, R>>> {
        // The clock is read only to wait for another thread, since a target with one thread may have none.
        let (mut reader, mut start) = (None, None);
        loop {
            poll(usize::MAX)?;
            let mut state = lock(&self.state);
            let Some(first_degree) = self.first_missing(end) else { return Ok(None) };
            if let Some(round) = state.attempts.begin_in_turn(&mut reader)? {
                let operation = state.take_operation();
                return Ok(Some(Turn { node: self, round, first_degree, operation }));
            }
            drop(state);

            let pause = start.get_or_insert_with(Instant::now).elapsed() / PAUSE_DIVISOR;
            std::thread::sleep(pause.clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        }
    }

    /// The first degree below `end` whose part has yet to be computed.
    #[inline]
    fn first_missing(&self, end: usize) -> Option<usize> {
        let degree = self.bounds.next_degree(self.known());
        (degree < end.min(self.bounds.end)).then_some(degree)
    }

    #[inline]
    pub(crate) fn known(&self) -> usize {
        self.known.load(Ordering::Acquire)
    }

    /// Whether every part has been computed.
    #[inline]
    pub(crate) fn is_complete(&self) -> bool {
        self.known() >= self.bounds.end
    }

    /// Whether the parts below `end` can be read.
    #[inline]
    pub(crate) fn has(&self, end: usize) -> bool {
        self.first_missing(end).is_none()
    }

    /// The first degree from `degree` on that may have a part, unless there is none.
    pub(crate) fn next_degree(&self, degree: usize) -> Option<usize> {
        Some(self.bounds.next_degree(degree))
            .filter(|&next| next < self.bounds.end || !self.has(next.saturating_add(1)))
    }

    /// The parts computed so far.
    #[inline]
    pub(crate) fn parts(&self) -> Arc<Parts<R::Element>> {
        lock(&self.state).parts.clone()
    }

    /// The best lower bound on the order, and whether a part is stored there.
    #[inline]
    pub(crate) fn order(&self) -> (usize, bool) {
        let known = self.known();
        match lock(&self.state).parts.all() {
            parts if !parts.is_empty() => (parts.span().start, true),
            _ if self.bounds.next_degree(known) >= self.bounds.end => (usize::MAX, false),
            _ => (self.bounds.next_degree(known).max(self.bounds.order), false),
        }
    }

    /// A computed coefficient of a flat series.
    #[inline]
    pub(crate) fn coefficient(&self, degree: usize) -> R::Element {
        let stored = lock(&self.state).parts.all().get(degree).cloned();
        stored.unwrap_or_else(|| self.ring.graded().ring().zero())
    }

    /// Records that a caller has reached `end`, if the bounds alone gave those parts.
    pub(super) fn reach(&self, end: usize) {
        if self.known() < end {
            self.known.fetch_max(end, Ordering::AcqRel);
        }
    }
}

impl<R: Ring> Drop for Node<R> {
    fn drop(&mut self) {
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        for operation in [state.idle.take(), state.pattern.take()].into_iter().flatten() {
            release(operation);
        }
    }
}

impl<R: Ring> State<R> {
    #[inline]
    fn take_operation(&mut self) -> Option<Box<dyn Operation<R>>> {
        self.idle.take().or_else(|| Some(self.pattern.as_ref()?.duplicate()))
    }
}

/// One thread's attempt at the next parts of a node. Dropping it leaves the node as it was.
pub(super) struct Turn<'a, R: Ring> {
    node: &'a Node<R>,
    round: Round,
    pub(super) first_degree: usize,
    /// Present until the turn ends.
    operation: Option<Box<dyn Operation<R>>>,
}

impl<R: Ring> Turn<'_, R> {
    #[inline]
    pub(super) fn operation(&mut self) -> &mut Box<dyn Operation<R>> {
        self.operation.as_mut().expect("a node that lacks parts has an operation")
    }

    /// Records the parts up to `end`.
    #[inline]
    pub(super) fn append(self, higher: Parts<R::Element>, end: usize) {
        let graded = self.node.ring.graded();
        self.finish(end, |parts| {
            if !higher.all().is_empty() {
                graded.append(Arc::make_mut(parts), higher);
            }
        });
    }

    /// Records one part of a flat series.
    #[inline]
    pub(super) fn append_coefficient(self, coefficient: R::Element) {
        let (graded, degree) = (self.node.ring.graded(), self.first_degree);
        self.finish(degree + 1, |parts| {
            graded.append_coefficient(Arc::make_mut(parts), degree, coefficient);
        });
    }

    /// Has `extend` add the parts up to `end`, unless another attempt came first.
    #[inline]
    fn finish(mut self, end: usize, extend: impl FnOnce(&mut Arc<Parts<R::Element>>)) {
        let mut state = lock(&self.node.state);
        if !state.attempts.is_in(self.round) {
            return;
        }
        unstoppable(|| extend(&mut state.parts));
        self.node.known.store(end, Ordering::Release);
        state.attempts.succeed();

        // Operations are dropped outside the lock, since they may own anything of the user's.
        let outdated = std::mem::replace(&mut state.idle, self.operation.take());
        let spent = self.node.is_complete().then(|| [state.idle.take(), state.pattern.take()]);
        drop(state);
        drop((outdated, spent));
    }

    /// Ends the turn with `error`, and returns that.
    #[cold]
    pub(super) fn fail(self, error: Error) -> Error {
        let mut state = lock(&self.node.state);
        if state.attempts.is_in(self.round) {
            state.attempts.note_failure(&error);
        }
        drop(state);
        error
    }

    fn withdraw(&mut self) {
        let mut state = lock(&self.node.state);
        if state.attempts.is_in(self.round) {
            state.attempts.withdraw();
            // A panic may have left the working state half changed.
            if state.idle.is_none() && !std::thread::panicking() {
                state.idle = self.operation.take();
            }
        }
    }
}

impl<R: Ring> Drop for Turn<'_, R> {
    #[inline]
    fn drop(&mut self) {
        if self.operation.is_some() {
            self.withdraw();
        }
    }
}
