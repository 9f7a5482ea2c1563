//! How a node computes its parts: an [`Operation`] takes one [`Step`] at a time.
//!
//! An operation never evaluates its operands. It asks for them, and if they are not there it
//! returns, and is called again when they are.

use std::any::Any;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_tps::internal::{Graded, Parts};

use super::Node;
use super::evaluate::Requests;
use crate::{PowerSeries, PowerSeriesRing};

/// The first few of the wanted parts and the degree that they reach, or `None` if operands were
/// requested or a coefficient was [given](Step::give) instead.
pub(crate) type Advance<R> = Result<Option<(Parts<<R as AbelianGroup>::Element>, usize)>>;

/// How a node computes its parts.
///
/// A failure must leave it able to start over. A clone of the operation as it was built must be able
/// to go on from any degree, since that is how one thread takes over from another.
pub(crate) trait Operation<R: Ring>: Duplicate<R> + Any + Send {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R>;

    /// Whether this is the unknown of a recursive definition.
    fn is_unknown(&self) -> bool {
        false
    }

    /// Whether the next part may call a closure of the user's.
    fn has_closure(&self) -> bool {
        false
    }
}

pub(crate) trait Duplicate<R> {
    fn duplicate(&self) -> Box<dyn Operation<R>>;
}

impl<R: Ring, T: Operation<R> + Clone> Duplicate<R> for T {
    fn duplicate(&self) -> Box<dyn Operation<R>> {
        Box::new(self.clone())
    }
}

/// Working state that can be rebuilt from the operands, so that a clone starts without it.
#[derive(Default)]
pub(crate) struct Fresh<T>(T);

impl<T: Default> Clone for Fresh<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T> Deref for Fresh<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Fresh<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// What an operation sees of its node.
pub(crate) struct Step<'a, R: Ring> {
    pub(super) node: &'a Node<R>,
    pub(super) requests: &'a mut Requests,
    /// The degrees to compute. Those before are known.
    pub(crate) wanted: Range<usize>,
    pub(super) given: Option<R::Element>,
}

impl<'a, R: Ring> Step<'a, R> {
    pub(crate) fn ring(&self) -> &'a PowerSeriesRing<R> {
        &self.node.ring
    }

    #[inline]
    pub(crate) fn graded(&self) -> Graded<'a, R> {
        self.node.ring.graded()
    }

    /// The node's own parts so far.
    #[inline]
    pub(crate) fn own(&self) -> Arc<Parts<R::Element>> {
        let parts = self.node.parts();
        if parts.all().span().end <= self.wanted.start {
            return parts;
        }
        // Another thread has overtaken this step.
        Arc::new(self.graded().copy(parts.slice(0..self.wanted.start)))
    }

    /// Whether the parts of `operand` below `end` can be read. If not, they are requested.
    #[inline]
    pub(crate) fn need<S: Ring>(&mut self, operand: &PowerSeries<S>, end: usize) -> bool {
        let end =
            if operand.node.bounds.unchecked { end.max(self.checking_end(operand)) } else { end };
        if operand.node.has(end) {
            return true;
        }
        if self.wanted.len() == 1 && self.requests.step_in_place(&operand.node, end) {
            return true;
        }
        self.requests.add(&operand.node, end);
        false
    }

    /// The wanted degree, if it is the only one and its part is a bare coefficient.
    #[inline]
    pub(crate) fn single(&self) -> Option<usize> {
        (self.wanted.len() == 1 && self.graded().is_flat()).then_some(self.wanted.start)
    }

    /// Answers with the coefficient in the [`single`](Self::single) degree.
    #[inline]
    pub(crate) fn give(&mut self, coefficient: R::Element) -> Advance<R> {
        self.given = Some(coefficient);
        Ok(None)
    }

    /// How far to evaluate `operand` only to check it. Within a recursive definition that waits
    /// until the constant terms are settled.
    #[inline]
    pub(crate) fn checking_end<S: Ring>(&self, operand: &PowerSeries<S>) -> usize {
        usize::from(!operand.is_open() || self.wanted.end > 1)
    }
}
