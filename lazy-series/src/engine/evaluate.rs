//! Evaluation with an explicit stack of requests.

use std::any::Any;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_runtime::{poll, report_degree, reserve_for, unstoppable};
use krull_tps::internal::{Graded, Parts};
use smallvec::SmallVec;

use super::Node;
use super::claim::Held;
use super::stopping::advance_or_stop;
use crate::{PowerSeries, PowerSeriesRing};

/// The first few of the wanted parts and the degree that they reach, or `None` if operands were
/// requested or a coefficient was [given](Step::give) instead.
pub(crate) type Advance<R> = Result<Option<(Parts<<R as AbelianGroup>::Element>, usize)>>;

/// How a node computes its parts.
///
/// An operation never evaluates its operands: it [needs](Step::need) them, and if they are not there
/// it returns and is called again. A failure must leave it able to start over.
pub(crate) trait Operation<R: Ring>: Duplicate<R> + Any + Send {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R>;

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

/// So many operations may be under way on the call stack. Deeper operands go on the explicit one.
const MAX_NESTING: usize = 8;

/// A node, over any ring, that is wanted up to `end`.
struct Request {
    node: Arc<dyn Evaluate>,
    end: usize,
}

/// What an evaluation has been asked by the node that it called last.
#[derive(Default)]
pub(super) struct Requests {
    open: SmallVec<[Request; 4]>,
    /// Present when looking ahead, where no closure may be called: how many parts of one were lacking.
    pub(super) shortfall: Option<usize>,
    /// How many operations are waiting for an operand to take a step in place, and its error.
    nesting: usize,
    failure: Option<Error>,
}

impl Requests {
    /// Asks for the parts of `node` below `end`. In a step of one degree, a node that is only one
    /// degree behind takes its own step at once, and this tells whether that sufficed.
    fn add<R: Ring>(&mut self, node: &Arc<Node<R>>, end: usize, is_step: bool) -> bool {
        let is_near = is_step && !node.is_unknown && node.known() + 1 == end;
        if is_near
            && self.nesting < MAX_NESTING
            && self.open.is_empty()
            && self.failure.is_none()
            && let Some(held) = node.operation.try_acquire()
        {
            self.nesting += 1;
            let outcome = node.advance_holding(held, end, self);
            self.nesting -= 1;
            match outcome {
                Ok(true) => return true,
                Ok(false) => {}
                Err(error) => self.failure = Some(error),
            }
        }
        self.open.push(Request { node: node.clone(), end });
        false
    }
}

/// What an operation sees of its node.
pub(crate) struct Step<'a, R: Ring> {
    node: &'a Node<R>,
    requests: &'a mut Requests,
    /// The degrees to compute. Those before are known.
    pub(crate) wanted: Range<usize>,
    given: Option<R::Element>,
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
        self.node.parts()
    }

    /// Whether the parts of `operand` below `end` can be read. If not, they are requested.
    #[inline]
    pub(crate) fn need<S: Ring>(&mut self, operand: &PowerSeries<S>, end: usize) -> bool {
        let end =
            if operand.node.bounds.unchecked { end.max(self.checking_end(operand)) } else { end };
        operand.node.has(end) || self.requests.add(&operand.node, end, self.wanted.len() == 1)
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

/// A node with its ring forgotten, since a map of coefficients leads from one ring to another.
trait Evaluate: Send + Sync {
    /// Computes some parts, or adds to `requests`. Returns whether `end` has been reached.
    fn advance(&self, end: usize, requests: &mut Requests) -> Result<bool>;

    /// The degree being computed, if this is the unknown of a recursive definition.
    fn unknown_degree(&self) -> Option<usize>;

    /// Takes the constant term of an unknown to be 0. Its operation checks that later.
    fn assume_no_constant_term(&self);
}

impl<R: Ring> Evaluate for Node<R> {
    fn advance(&self, end: usize, requests: &mut Requests) -> Result<bool> {
        let held = self.operation.acquire(|| !self.has(end))?;
        held.map_or(Ok(true), |held| self.advance_holding(held, end, requests))
    }

    fn unknown_degree(&self) -> Option<usize> {
        self.is_unknown.then(|| self.order_of_next_part())
    }

    fn assume_no_constant_term(&self) {
        self.reach(1);
    }
}

impl<R: Ring> Node<R> {
    fn advance_holding(
        &self,
        mut held: Held<'_, Option<Box<dyn Operation<R>>>>,
        end: usize,
        requests: &mut Requests,
    ) -> Result<bool> {
        let (false, Some(operation)) = (self.has(end), held.as_mut()) else { return Ok(true) };
        let wanted = self.bounds.next_degree(self.known())..end.min(self.bounds.end);
        if let Some(shortfall) = requests.shortfall.as_mut().filter(|_| operation.has_closure()) {
            *shortfall = wanted.len();
            return Err(Error::Cancelled);
        }
        let mut step = Step { node: self, requests, wanted, given: None };
        match (advance_or_stop(operation, &mut step)?, step.given) {
            (Some((parts, reached)), _) => unstoppable(|| self.append(parts, reached)),
            (None, Some(coefficient)) => {
                unstoppable(|| self.append_coefficient(step.wanted.start, coefficient));
            }
            (None, None) => return requests.failure.take().map_or(Ok(false), Err),
        }
        report_degree(self.known().saturating_sub(1));
        if self.is_complete() {
            *held = None;
        }
        Ok(self.has(end))
    }

    fn order_of_next_part(&self) -> usize {
        self.known().max(self.bounds.order)
    }

    /// Computes the parts below `end`.
    #[inline]
    pub(crate) fn force(self: &Arc<Self>, end: usize) -> Result<()> {
        if !self.has(end) {
            if self.bounds.end == usize::MAX {
                reserve_for::<R::Element>(end.saturating_sub(self.order_of_next_part()))?;
            }
            self.look_ahead(end);
            self.compute(end, &mut Requests::default())?;
        }
        self.reach(end);
        Ok(())
    }

    #[inline]
    pub(super) fn compute(self: &Arc<Self>, end: usize, requests: &mut Requests) -> Result<()> {
        poll(1)?;
        if self.advance(end, requests)? {
            Ok(())
        } else {
            evaluate(Request { node: self.clone(), end }, requests)
        }
    }
}

/// Serves `root`, which has already made the given requests.
fn evaluate(root: Request, requests: &mut Requests) -> Result<()> {
    let mut stack: SmallVec<[Request; 8]> = SmallVec::new();
    // Where on the stack an unknown waits for its definition. Meeting it again is a true cycle.
    let mut waiting: SmallVec<[usize; 4]> = SmallVec::new();
    stack.push(root);
    loop {
        let top = stack.len() - 1;
        if !requests.open.is_empty()
            && waiting.last() != Some(&top)
            && let Some(degree) = stack[top].node.unknown_degree()
        {
            if !waiting.iter().any(|&below| Arc::ptr_eq(&stack[below].node, &stack[top].node)) {
                waiting.push(top);
            } else if degree == 0 {
                stack[top].node.assume_no_constant_term();
                requests.open.clear();
            } else {
                return Err(Error::undefined(format!(
                    "the equation does not define the series: its part of degree {degree} depends on itself"
                )));
            }
        }
        while let Some(request) = requests.open.pop() {
            stack.push(request);
        }
        poll(8)?;
        let top = stack.len() - 1;
        if stack[top].node.advance(stack[top].end, requests)? {
            stack.pop();
            if waiting.last() == Some(&top) {
                waiting.pop();
            }
            if stack.is_empty() {
                return Ok(());
            }
        }
    }
}
