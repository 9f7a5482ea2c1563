//! A node: the parts computed so far, and the operation that computes more.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use krull_algebra_traits::{Result, Ring};
use krull_tps::internal::Parts;
use num_integer::Integer;

use super::claim::{Claim, lock};
use super::evaluate::Operation;
use super::look_ahead::PATIENCE;
use super::release::release;
use crate::PowerSeriesRing;

/// What is known of a series without computing anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// No part below this degree is non-zero.
    pub(crate) order: usize,
    /// Nor is any from this degree on. It is `usize::MAX` unless the series is a polynomial.
    pub(crate) end: usize,
    /// Only multiples of this degree have parts. It is 0 for a constant.
    pub(crate) step: usize,
    /// Whether the series rests on a condition that has not been checked, such as that a divisor
    /// is a unit. It is then evaluated even where the other bounds say that it is zero, so that
    /// `x^5 * (1/x)` fails instead of starting with zeros.
    pub(crate) unchecked: bool,
}

impl Bounds {
    pub(crate) const ZERO: Self = Self { order: usize::MAX, end: 0, step: 0, unchecked: false };
    pub(crate) const ANY: Self = Self { order: 0, end: usize::MAX, step: 1, unchecked: false };

    pub(crate) fn is_zero(self) -> bool {
        self.end == 0
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let unchecked = self.unchecked || other.unchecked;
        Self {
            order: self.order.min(other.order),
            end: self.end.max(other.end),
            step: self.step.gcd(&other.step),
            unchecked,
        }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let unchecked = self.unchecked || other.unchecked;
        if self.is_zero() || other.is_zero() {
            return Self { unchecked, ..Self::ZERO };
        }
        let end = self.end.max(other.end).saturating_add(self.end.min(other.end) - 1);
        Self { order: self.order.saturating_add(other.order), end, ..self.plus(other) }
    }

    /// The bounds once every degree has fallen by `shift`.
    pub(crate) fn lowered(self, shift: usize) -> Self {
        let end = if self.end == usize::MAX { self.end } else { self.end.saturating_sub(shift) };
        Self { order: self.order.saturating_sub(shift), end, step: self.step.gcd(&shift), ..self }
    }

    /// The first degree from `degree` on that may have a part, if the series has no end.
    #[inline]
    pub(crate) fn next_degree(self, degree: usize) -> usize {
        match self.step {
            _ if self.unchecked && degree < 2 => degree,
            0 | 1 => degree.max(self.order),
            step => degree.max(self.order).checked_next_multiple_of(step).unwrap_or(usize::MAX),
        }
    }
}

pub(crate) struct Node<R: Ring> {
    pub(super) ring: PowerSeriesRing<R>,
    pub(crate) bounds: Bounds,
    /// Whether this is the unknown of a recursive definition. Every cycle passes through one.
    pub(super) is_unknown: bool,
    /// The number of parts computed. It is raised only after `parts` holds them.
    known: AtomicUsize,
    /// Requests up to here are taken as they come.
    pub(super) patient_until: AtomicUsize,
    /// Readers take a snapshot and hold no lock, so no thread ever holds two of these.
    parts: Mutex<Arc<Parts<R::Element>>>,
    /// Absent once a polynomial is complete, which frees its operands.
    pub(super) operation: Claim<Option<Box<dyn Operation<R>>>>,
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
        let (span, base) = (parts.all().span(), ring.graded().ring());
        let mut degrees = ring.graded().numerators(parts.all()).filter(|(_, c)| !base.is_zero(c));
        let step = degrees
            .try_fold(0, |step, (degree, _)| Some(degree.gcd(&step)).filter(|&step| step != 1))
            .unwrap_or(1);
        drop(degrees);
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
        let (known, parts, operation) = (known.into(), Mutex::new(parts), Claim::new(operation));
        Self {
            ring: ring.clone(),
            bounds,
            is_unknown,
            known,
            patient_until: PATIENCE.into(),
            parts,
            operation,
        }
    }

    /// A node with the same parts and operands, whose precision is its own from here on.
    pub(crate) fn duplicate(&self) -> Result<Self> {
        let operation = self.operation.acquire(|| true)?;
        let operation = operation
            .as_ref()
            .and_then(|held| held.as_ref())
            .map(|operation| operation.duplicate());
        Ok(Self::assemble(&self.ring, self.bounds, self.known(), self.parts(), operation))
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
        self.bounds.next_degree(self.known()) >= end.min(self.bounds.end)
    }

    /// The first degree from `degree` on that may have a part, unless there is none.
    pub(crate) fn next_degree(&self, degree: usize) -> Option<usize> {
        Some(self.bounds.next_degree(degree))
            .filter(|&next| next < self.bounds.end || !self.has(next.saturating_add(1)))
    }

    /// The parts computed so far.
    #[inline]
    pub(crate) fn parts(&self) -> Arc<Parts<R::Element>> {
        lock(&self.parts).clone()
    }

    /// The best lower bound on the order, and whether a part is stored there.
    #[inline]
    pub(crate) fn order(&self) -> (usize, bool) {
        let known = self.known();
        match lock(&self.parts).all() {
            parts if !parts.is_empty() => (parts.span().start, true),
            _ if self.bounds.next_degree(known) >= self.bounds.end => (usize::MAX, false),
            _ => (self.bounds.next_degree(known).max(self.bounds.order), false),
        }
    }

    /// Records the parts up to `end`.
    #[inline]
    pub(super) fn append(&self, higher: Parts<R::Element>, end: usize) {
        if !higher.all().is_empty() {
            self.ring.graded().append(Arc::make_mut(&mut lock(&self.parts)), higher);
        }
        self.known.store(end, Ordering::Release);
    }

    /// Records one part of a flat series.
    #[inline]
    pub(super) fn append_coefficient(&self, degree: usize, coefficient: R::Element) {
        self.ring.graded().append_coefficient(
            Arc::make_mut(&mut lock(&self.parts)),
            degree,
            coefficient,
        );
        self.known.store(degree + 1, Ordering::Release);
    }

    /// A computed coefficient of a flat series.
    #[inline]
    pub(crate) fn coefficient(&self, degree: usize) -> R::Element {
        let stored = lock(&self.parts).all().get(degree).cloned();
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
        if let Some(operation) = self.operation.get_mut().take() {
            release(operation);
        }
    }
}
