//! Evaluation with an explicit stack of requests.
//!
//! The request on top is given a step. Either that adds parts to its node, or the operands that it
//! lacks go on the stack above it. So the depth of a graph costs no call stack, and an equation that
//! does not define its unknown is seen when that unknown waits on the stack twice.

use std::sync::Arc;

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_runtime::{poll, report_degree, reserve_for};
use smallvec::SmallVec;

use super::attempts::ClosureCall;
use super::node::Turn;
use super::stack::{self, Frame};
use super::stopping::advance_or_stop;
use super::{Node, Step};

/// So many operations may be under way on the call stack. Deeper operands go on the explicit one.
const MAX_NESTING: usize = 8;

/// A node, over any ring, that is wanted up to `end`.
struct Request {
    node: Arc<dyn Evaluate>,
    end: usize,
}

/// Why parts are being computed.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Purpose {
    /// A caller needs them.
    #[default]
    Answer,
    /// They may be needed later, which is no reason to call a closure or to wait for a thread.
    LookAhead,
}

/// What an evaluation has been asked by the node that it called last.
#[derive(Default)]
pub(super) struct Requests {
    open: SmallVec<[Request; 4]>,
    purpose: Purpose,
    /// How many parts were lacking of the closure at which looking ahead stopped.
    pub(super) shortfall: usize,
    /// How many operations are waiting for an operand to take a step in place.
    nesting: usize,
    /// The error of such a step, on its way out through those operations.
    failure: Option<Error>,
}

impl Requests {
    pub(super) fn new(purpose: Purpose) -> Self {
        Self { purpose, ..Self::default() }
    }

    /// Asks for the parts of `node` below `end`.
    pub(super) fn add<R: Ring>(&mut self, node: &Arc<Node<R>>, end: usize) {
        self.open.push(Request { node: node.clone(), end });
    }

    /// Lets a node that is only one degree behind take its step at once, which saves calling the
    /// operation that needs it a second time. Returns whether it has reached `end`.
    pub(super) fn step_in_place<R: Ring>(&mut self, node: &Node<R>, end: usize) -> bool {
        let is_near = !node.is_unknown && node.known() + 1 == end;
        let has_room = self.nesting < MAX_NESTING && self.open.is_empty() && self.failure.is_none();
        if !(is_near && has_room) {
            return false;
        }
        let Some(turn) = node.try_turn(end) else { return false };

        self.nesting += 1;
        let outcome = node.step(turn, end, self);
        self.nesting -= 1;
        outcome.unwrap_or_else(|error| {
            self.failure = Some(error);
            false
        })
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

    /// The error for an unknown whose part of this degree depends on itself.
    fn no_recursion(&self, degree: usize) -> Error;
}

impl<R: Ring> Evaluate for Node<R> {
    fn advance(&self, end: usize, requests: &mut Requests) -> Result<bool> {
        let turn = match self.try_turn(end) {
            Some(turn) => Some(turn),
            None if self.has(end) => None,
            None if requests.purpose == Purpose::LookAhead => return Err(Error::Cancelled),
            None => self.wait_for_turn(end)?,
        };
        match turn {
            Some(turn) => self.step(turn, end, requests),
            None => Ok(true),
        }
    }

    fn unknown_degree(&self) -> Option<usize> {
        self.is_unknown.then(|| self.order_of_next_part())
    }

    fn assume_no_constant_term(&self) {
        self.reach(1);
    }

    fn no_recursion(&self, degree: usize) -> Error {
        no_recursion(self.ring.base(), degree, "")
    }
}

/// Whether a cancellation in `base` leaves a value that is zero only to some precision.
pub(crate) fn loses_digits<R: Ring>(base: &R) -> bool {
    matches!(base.decide_zero(&base.sub(&base.one(), &base.one())), Err(Error::Precision(_)))
}

/// The error for an equation whose part of this degree depends on itself.
pub(crate) fn no_recursion<R: Ring>(base: &R, degree: usize, further: &str) -> Error {
    let cause = format!("its part of degree {degree} depends on itself{further}");
    if loses_digits(base) {
        Error::precision(format!(
            "to the digits that are known, the equation is no recursion: {cause}"
        ))
    } else {
        Error::undefined(format!("the equation is no recursion: {cause}"))
    }
}

impl<R: Ring> Node<R> {
    /// Calls the operation once. Returns whether `end` has been reached.
    fn step(&self, mut turn: Turn<'_, R>, end: usize, requests: &mut Requests) -> Result<bool> {
        let wanted = turn.first_degree..end.min(self.bounds.end);
        let operation = turn.operation();
        let has_closure = operation.has_closure();
        if has_closure && requests.purpose == Purpose::LookAhead {
            requests.shortfall = wanted.len();
            return Err(Error::Cancelled);
        }

        let mut step = Step { node: self, requests, wanted, given: None };
        let call = has_closure.then(ClosureCall::begin);
        let computed = advance_or_stop(operation, &mut step);
        drop(call);

        match (computed, step.given) {
            (Err(error), _) => return Err(turn.fail(error)),
            (Ok(Some((parts, reached))), _) => turn.append(parts, reached),
            (Ok(None), Some(coefficient)) => turn.append_coefficient(coefficient),
            (Ok(None), None) => match requests.failure.take() {
                Some(error) => return Err(turn.fail(error)),
                None => return Ok(false),
            },
        }
        report_degree(self.known().saturating_sub(1));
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
        let Some(_frame) = Frame::enter() else {
            return stack::extend(&mut || self.compute(end, requests));
        };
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
    let mut stack = Stack::default();
    stack.requests.push(root);
    loop {
        if !requests.open.is_empty() {
            stack.suspend_top(requests)?;
        }
        let Some(top) = stack.requests.last() else { return Ok(()) };
        poll(8)?;
        if top.node.advance(top.end, requests)? {
            stack.pop();
        }
    }
}

#[derive(Default)]
struct Stack {
    requests: SmallVec<[Request; 8]>,
    /// The positions at which an unknown waits for its definition.
    unknowns: SmallVec<[usize; 4]>,
}

impl Stack {
    /// Puts what the top request has asked for above it, unless that closes a cycle.
    fn suspend_top(&mut self, asked: &mut Requests) -> Result<()> {
        let top = self.requests.len() - 1;
        let node = &self.requests[top].node;
        if self.unknowns.last() != Some(&top)
            && let Some(degree) = node.unknown_degree()
        {
            let is_same = |&below: &usize| Arc::ptr_eq(&self.requests[below].node, node);
            if !self.unknowns.iter().any(is_same) {
                self.unknowns.push(top);
            } else if degree == 0 {
                node.assume_no_constant_term();
                asked.open.clear();
            } else {
                return Err(node.no_recursion(degree));
            }
        }
        // The operand that was asked for first ends on top.
        while let Some(request) = asked.open.pop() {
            self.requests.push(request);
        }
        Ok(())
    }

    fn pop(&mut self) {
        self.requests.pop();
        if self.unknowns.last() == Some(&self.requests.len()) {
            self.unknowns.pop();
        }
    }
}
