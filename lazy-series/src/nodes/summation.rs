//! Infinite sums.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::poll;
use krull_tps::internal::{Sign, Sum};

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

type Term<R> = dyn Fn(usize) -> Result<PowerSeries<R>> + Send + Sync;

/// Term `k` has order at least `k * spacing`. A term is looked at only in the degrees where its
/// bounds allow a part, so that `Σ f(x^k)` costs `n log n` steps and not `n^2`.
#[derive(Clone)]
struct Summation<R: Ring> {
    term: Arc<Term<R>>,
    spacing: usize,
    /// A series whose part `k` term `k` reads.
    prerequisite: Option<PowerSeries<R>>,
    /// Each term that may still contribute.
    terms: Vec<Option<PowerSeries<R>>>,
    /// The next degree in which each term may contribute, with its index.
    agenda: BinaryHeap<Reverse<(usize, usize)>>,
    /// The terms that have been taken off the agenda for the current step, and whether each is new.
    due: Vec<(usize, bool)>,
}

impl<R: Ring> PowerSeriesRing<R> {
    pub(crate) fn summation(
        &self,
        open: Option<u64>,
        spacing: usize,
        prerequisite: Option<&PowerSeries<R>>,
        term: impl Fn(usize) -> Result<PowerSeries<R>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        let (terms, agenda, due) = Default::default();
        let summation = Summation {
            term: Arc::new(term),
            spacing,
            prerequisite: prerequisite.cloned(),
            terms,
            agenda,
            due,
        };
        PowerSeries::from_operation(self, Bounds::ANY, open, summation)
    }
}

impl<R: Ring> Operation<R> for Summation<R> {
    fn has_closure(&self) -> bool {
        true
    }

    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        let count = wanted
            .end
            .div_ceil(self.spacing)
            .min(self.prerequisite.as_ref().map_or(usize::MAX, |f| f.node.bounds.end));
        if self.prerequisite.as_ref().is_some_and(|f| !step.need(f, count)) {
            return Ok(None);
        }
        while self.terms.len() < count {
            poll(64)?;
            let term = (self.term)(self.terms.len())?;
            check_member(step.ring(), &term)?;
            self.due.push((self.terms.len(), true));
            self.terms.push(Some(term));
        }
        while let Some(&Reverse((_, index))) =
            self.agenda.peek().filter(|next| next.0.0 < wanted.end)
        {
            self.agenda.pop();
            self.due.push((index, false));
        }
        // After an error, a shorter request may find terms here that it does not reach.
        let reached = |&&(index, _): &&(usize, bool)| index < count;
        let due: Vec<_> = self
            .due
            .iter()
            .filter(reached)
            .filter_map(|&(index, is_new)| Some((index, is_new, self.terms[index].as_ref()?)))
            .collect();
        if !due.iter().fold(true, |ready, (.., term)| ready & step.need(term, wanted.end)) {
            return Ok(None);
        }
        for &(index, _, term) in due.iter().filter(|(_, is_new, _)| *is_new) {
            if let Some(degree) = term.first_refuted(0..index * self.spacing)? {
                return Err(Error::undefined(format!(
                    "the sum does not converge at the promised rate: after {index} terms, the next still has a term of degree {degree}"
                )));
            }
        }
        let parts: Vec<_> = due.iter().map(|(.., term)| term.node.parts()).collect();
        let mut sum = Sum::default();
        parts.iter().for_each(|parts| _ = sum.add(Sign::Plus, parts.slice(wanted.clone())));
        let total = step.graded().evaluate(&sum, wanted.clone())?;
        for (index, _) in self.due.extract_if(.., |&mut (index, _)| index < count) {
            match self.terms[index].as_ref().and_then(|term| term.node.next_degree(wanted.end)) {
                Some(degree) => self.agenda.push(Reverse((degree, index))),
                None => self.terms[index] = None,
            }
        }
        Ok(Some((total, wanted.end)))
    }
}
