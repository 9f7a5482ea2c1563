//! Series that are defined in terms of themselves.
//!
//! The right-hand sides own the unknowns, and the unknowns only point weakly back. The series that
//! the caller receives own the whole [`Definition`], so nothing leaks.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Error, Extension, Result, Ring};

use crate::engine::{Advance, Bounds, Operation, Step, lock, no_recursion, release};
use crate::{PowerSeries, PowerSeriesRing};

/// Given the unknowns below some degree, as polynomials, and that degree: series that agree with
/// the unknowns from there to twice that degree.
pub(crate) type Newton<R> =
    dyn Fn(&[PowerSeries<R>], usize) -> Result<Vec<PowerSeries<R>>> + Send + Sync;

/// What a Newton step costs, in packed products for each product in the equations. It is measured
/// on Weierstrass preparation in two variables, where the step pays from about degree 50.
const NEWTON_PRODUCTS: f64 = 10.0;

pub(crate) struct Definition<R: Ring> {
    unknowns: Vec<PowerSeries<R>>,
    equations: OnceLock<Equations<R>>,
    stage: Mutex<Stage<R>>,
}

impl<R: Ring> Drop for Definition<R> {
    /// The equations may own an earlier definition directly, with no node in between.
    fn drop(&mut self) {
        if let Some(equations) = self.equations.take() {
            release(Box::new(equations));
        }
    }
}

struct Equations<R: Ring> {
    /// Empty if Newton's iteration is the whole definition.
    sides: Vec<PowerSeries<R>>,
    newton: Option<Box<Newton<R>>>,
    /// The degree from which a Newton step doubles the number of parts.
    offset: usize,
    /// Newton's iteration waits until this many parts are known.
    start: usize,
}

thread_local! {
    /// The user's closure builds the right-hand sides, and calls `infinite_sum` on a plain ring, so
    /// no argument leads from the definition to that call.
    static BUILDING: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The outermost definition whose right-hand sides this thread is building. A closure that is made
/// meanwhile may hold its unknowns.
pub(crate) fn current_definition() -> Option<u64> {
    BUILDING.get()
}

/// A Newton step that some unknowns have yet to take.
struct Stage<R: Ring> {
    degrees: std::ops::Range<usize>,
    corrections: Vec<Option<PowerSeries<R>>>,
}

#[derive(Clone)]
struct Unknown<R: Ring> {
    definition: Weak<Definition<R>>,
    index: usize,
}

/// A system of equations `unknown = right-hand side` that is being written.
pub struct Recursion<R: Ring> {
    definition: Arc<Definition<R>>,
    id: u64,
}

/// A system whose equations are complete.
pub struct Solution<R: Ring> {
    definition: Arc<Definition<R>>,
    /// The enclosing definition that the equations depend on.
    open: Option<u64>,
}

impl<R: Ring> Recursion<R> {
    /// Unknowns with the given lower bounds on their orders. Evaluation checks those.
    pub fn new(ring: &PowerSeriesRing<R>, orders: &[usize]) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let definition = Arc::new_cyclic(|definition| {
            let unknown = |(index, &order)| {
                let operation = Unknown { definition: definition.clone(), index };
                PowerSeries::from_operation(
                    ring,
                    Bounds { order, ..Bounds::ANY },
                    Some(id),
                    operation,
                )
            };
            let stage = Mutex::new(Stage { degrees: 0..0, corrections: Vec::new() });
            Definition {
                unknowns: orders.iter().enumerate().map(unknown).collect(),
                equations: OnceLock::new(),
                stage,
            }
        });
        Self { definition, id }
    }

    /// The unknowns, for use in the right-hand sides.
    pub fn unknowns(&self) -> &[PowerSeries<R>] {
        &self.definition.unknowns
    }

    /// Has `sides` build the right-hand sides.
    pub(crate) fn build<T>(&self, sides: impl FnOnce() -> T) -> T {
        struct Restore(Option<u64>);
        impl Drop for Restore {
            fn drop(&mut self) {
                BUILDING.set(self.0);
            }
        }
        let _outer = Restore(BUILDING.replace(BUILDING.get().or(Some(self.id))));
        sides()
    }

    /// Defines the unknowns by Newton's iteration alone. A step is itself a lazy series, so single
    /// parts are drawn from it until its precision is used up.
    pub(crate) fn iterate(
        self,
        open: Option<u64>,
        offset: usize,
        newton: Box<Newton<R>>,
    ) -> Solution<R> {
        self.definition.equations.get_or_init(|| Equations {
            sides: Vec::new(),
            newton: Some(newton),
            offset,
            start: 0,
        });
        Solution { definition: self.definition, open }
    }

    /// Gives each unknown its right-hand side. Long ranges are computed by `newton`, if given,
    /// from degree `start` on.
    pub fn solve(
        self,
        sides: Vec<PowerSeries<R>>,
        newton: Option<Box<Newton<R>>>,
        start: usize,
    ) -> Result<Solution<R>> {
        if sides.len() != self.unknowns().len() {
            let (unknowns, sides) = (self.unknowns().len(), sides.len());
            return Err(Error::undefined(format!(
                "there are {unknowns} unknowns and {sides} equations"
            )));
        }
        self.unknowns()
            .iter()
            .zip(&sides)
            .try_for_each(|(unknown, side)| check_same(&unknown.ring, &side.ring))?;
        let open = PowerSeries::outermost_open(&sides).filter(|&id| id < self.id);
        self.definition.equations.get_or_init(|| Equations { sides, newton, offset: 0, start });
        Ok(Solution { definition: self.definition, open })
    }
}

impl<R: Ring> Solution<R> {
    /// A series that was built from the unknowns, made fit to outlive the definition.
    pub fn release(&self, series: &PowerSeries<R>) -> PowerSeries<R> {
        let series = match (series.open, &series.owner) {
            (None, _) => return series.clone(),
            // It has an owner to keep alive already, so it needs a node that does that.
            (_, Some(_)) => -&-series,
            (_, None) => series.clone(),
        };
        PowerSeries { owner: Some(self.definition.clone()), open: self.open, ..series }
    }

    /// Computes the constant terms, unless an enclosing definition is still open, and checks those
    /// that were assumed.
    pub(crate) fn check_constant_terms(&self) -> Result<()> {
        let sides = self
            .definition
            .equations
            .get()
            .filter(|_| self.open.is_none())
            .map_or(&[][..], |equations| &equations.sides);
        for (unknown, side) in self.definition.unknowns.iter().zip(sides) {
            unknown
                .update(0)
                .and_then(|()| side.update(0))
                .and_then(|()| check_assumption(unknown, side, 1))?;
            let base = unknown.ring.base();
            if base.is_zero(&unknown.value_at_origin()?)
                && let Err(Error::Precision(_)) = base.decide_zero(&side.value_at_origin()?)
            {
                return Err(no_recursion(base, 0, ""));
            }
        }
        Ok(())
    }

    /// The unknowns.
    pub fn unknowns(&self) -> Vec<PowerSeries<R>> {
        self.definition.unknowns.iter().map(|unknown| self.release(unknown)).collect()
    }
}

/// Fails if `unknown` is zero below `known`, as it may have been assumed to be, and `side` is not.
fn check_assumption<R: Ring>(
    unknown: &PowerSeries<R>,
    side: &PowerSeries<R>,
    known: usize,
) -> Result<()> {
    if !unknown.node.parts().all().is_empty() {
        return Ok(());
    }
    match side.first_refuted(0..known)? {
        None => Ok(()),
        Some(degree) => Err(no_recursion(unknown.ring.base(), degree, ", and is not 0")),
    }
}

impl<R: Ring> Operation<R> for Unknown<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let definition = self.definition.upgrade();
        let Some((definition, equations)) =
            definition.as_ref().and_then(|d| Some((d, d.equations.get()?)))
        else {
            return Err(Error::undefined(
                "an unknown is evaluated outside the life of its definition",
            ));
        };
        let (graded, known) = (step.graded(), step.wanted.start);
        let side = equations.sides.get(self.index);
        if let Some(newton) = equations
            .newton
            .as_ref()
            .filter(|_| (step.wanted.len() > 1 && known >= equations.start) || side.is_none())
        {
            let staged = lock(&definition.stage).correction(self.index, known);
            if let Some((correction, end)) = staged {
                let end = end.min(step.wanted.end);
                if !step.need(&correction, end) {
                    return Ok(None);
                }
                lock(&definition.stage).taken(self.index, end);
                return Ok(Some((graded.copy(correction.node.parts().slice(known..end)), end)));
            }
            let (offset, wanted) = (equations.offset, step.wanted.end);
            let end = graded.newton_end(known - offset, wanted - offset).map(|end| end + offset);
            let end = match side {
                Some(_) => {
                    end.filter(|&end| graded.newton_pays(step.own().all(), end, NEWTON_PRODUCTS))
                }
                None => {
                    end.filter(|&end| end < wanted).or(Some(known.saturating_add(known - offset)))
                }
            };
            if let Some(end) = end {
                if definition
                    .unknowns
                    .iter()
                    .fold(true, |ready, unknown| ready & step.need(unknown, known))
                {
                    let head = |unknown: &PowerSeries<R>| {
                        step.ring().of_parts(graded.copy(unknown.node.parts().slice(0..known)))
                    };
                    let corrections =
                        newton(&definition.unknowns.iter().map(head).collect::<Vec<_>>(), known)?;
                    *lock(&definition.stage) = Stage {
                        degrees: known..end,
                        corrections: corrections.into_iter().map(Some).collect(),
                    };
                    return Ok(Some((Default::default(), known)));
                }
                return Ok(None);
            }
        }
        let Some(side) = side.filter(|side| step.need(side, known + 1)) else { return Ok(None) };
        if known == definition.unknowns[self.index].node.bounds.order.max(1) {
            check_assumption(&definition.unknowns[self.index], side, known)?;
        }
        if graded.is_flat() {
            return step.give(side.node.coefficient(known));
        }
        Ok(Some((graded.copy(side.node.parts().slice(known..known + 1)), known + 1)))
    }

    fn is_unknown(&self) -> bool {
        true
    }
}

impl<R: Ring> Stage<R> {
    /// The correction of an unknown that has `known` parts, and how far it holds.
    fn correction(&self, index: usize, known: usize) -> Option<(PowerSeries<R>, usize)> {
        let correction =
            self.corrections.get(index).filter(|_| self.degrees.contains(&known))?.clone()?;
        Some((correction, self.degrees.end))
    }

    /// Frees a correction once it has been read to its end.
    fn taken(&mut self, index: usize, end: usize) {
        if end == self.degrees.end {
            self.corrections[index] = None;
        }
    }
}
