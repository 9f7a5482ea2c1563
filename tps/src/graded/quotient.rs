//! Division by a unit, on either side.
//!
//! In degree `n`, `q*g = f` gives `q[n]*g[0]` as `f[n]` less the products of earlier parts of `q`
//! with `g`. A long range goes by Newton's iteration (Sieveking, 1972; Kung, 1974), with an inverse
//! of `g` that is only as long as the step.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Result, Ring};

use super::choice::{Newton, Step, StepMethod};
use super::packed::Reused;
use super::{Graded, Order, Parts, Relaxed, Sign, Slice, Sum};

/// The state of a division by a series `g` with invertible constant term.
#[derive(Debug)]
pub struct Quotient<E> {
    /// Where the divisor stands: `q*g = f` on the right, and `g*q = f` on the left.
    side: Side,
    /// `1/g(0)`.
    unit: Parts<E>,
    relaxed: Relaxed<E>,
    reciprocal: Option<Box<Reciprocal<E>>>,
}

/// The inverse of a series, as far as Newton's iteration has needed it.
#[derive(Debug)]
pub(super) struct Reciprocal<E> {
    parts: Parts<E>,
    known: usize,
    state: Quotient<E>,
}

impl<E: Clone + Send + Sync> Reciprocal<E> {
    /// Extends the inverse of `g` that `slot` holds up to `end`.
    pub(super) fn extend<'a, R: Ring<Element = E>>(
        slot: &'a mut Option<Box<Self>>,
        graded: Graded<'_, R>,
        g: Slice<'_, E>,
        end: usize,
    ) -> Result<Slice<'a, E>> {
        let this = match slot {
            Some(this) => this,
            None => slot.insert(Box::new(Self {
                parts: Parts::default(),
                known: 0,
                state: Quotient::new(graded, g, Side::Right)?,
            })),
        };
        while this.known < end {
            let (parts, known) = this.state.next(graded, None, g, &this.parts, this.known..end)?;
            graded.append(&mut this.parts, parts);
            this.known = known;
        }
        Ok(this.parts.slice(0..end))
    }
}

impl<E: Clone + Send + Sync> Quotient<E> {
    /// Begins a division by `g`, of which only the constant term is read.
    pub fn new<R: Ring<Element = E>>(
        graded: Graded<'_, R>,
        g: Slice<'_, E>,
        side: Side,
    ) -> Result<Self> {
        let inverse = graded.ring.inverse(&graded.value_at_origin(g)?);
        let inverse = inverse.map_err(|error| match g.slice(0..1).is_empty() {
            true => Error::undefined("the series is not a unit: its constant term is 0"),
            false if matches!(error, Error::Undefined(_)) => {
                error.context("the series is not a unit")
            }
            false => error.context("the constant term of the series could not be inverted"),
        })?;
        Ok(Self {
            side,
            unit: graded.constant(inverse),
            relaxed: Relaxed::default(),
            reciprocal: None,
        })
    }

    /// The next coefficient of a flat `f/g`, if it is one that is quickly had. See [`next`](Self::next).
    #[inline]
    pub fn coefficient<R: Ring<Element = E>>(
        &self,
        graded: Graded<'_, R>,
        f: Option<(Slice<'_, E>, Order)>,
        g: Slice<'_, E>,
        own: &Parts<E>,
        degree: usize,
    ) -> Option<E> {
        let (a, b) = self.side.arrange((own.all(), f.map_or(0, |(_, order)| order)), (g, 1));
        let mut rest = graded.ring.neg(&self.relaxed.coefficient(graded, [a, b], degree)?);
        if let Some(c) = f.and_then(|(f, _)| f.get(degree)) {
            graded.ring.add_assign(&mut rest, c);
        }
        let (a, b) = self.side.arrange(&rest, self.unit.all().get(0)?);
        Some(graded.ring.mul(a, b))
    }

    /// The first few of the `wanted` parts of `f/g`, and the degree that they reach.
    ///
    /// `own` holds the earlier parts. `f` comes with an order, and is 1 if absent. It must be known
    /// for the wanted degrees, and `g` for those less that order.
    pub fn next<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        f: Option<(Slice<'_, E>, Order)>,
        g: Slice<'_, E>,
        own: &Parts<E>,
        wanted: Range<usize>,
    ) -> Result<(Parts<E>, usize)> {
        let start = wanted.start;
        let order = match f {
            None if start == 0 => return Ok((self.unit.clone(), 1)),
            Some((_, order)) if start < order => {
                return Ok((Parts::default(), order.min(wanted.end)));
            }
            _ => f.map_or(0, |(_, order)| order),
        };
        let step = graded.step(g, order, wanted, Newton::Allowed);
        Ok((self.take_step(graded, f, g, own, start, step)?, step.end))
    }

    /// The parts from `start` to the end of `step`.
    #[inline]
    pub(super) fn take_step<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        f: Option<(Slice<'_, E>, Order)>,
        g: Slice<'_, E>,
        own: &Parts<E>,
        start: usize,
        step: Step,
    ) -> Result<Parts<E>> {
        let ((f, order), degrees) = (f.unzip(), start..step.end);
        match step.method {
            StepMethod::Newton => self.newton_step(graded, f, g, own, degrees),
            StepMethod::Scalar => self.scalar_step(graded, f, g, own, degrees),
            StepMethod::Parts => {
                let mut rest = Sum::default();
                if degrees.len() == 1 {
                    let factors =
                        self.side.arrange((own.all(), order.unwrap_or(0)), (g.from(1), 1));
                    self.relaxed.add_to(graded, &mut rest, Sign::Minus, factors.into(), start)?;
                } else {
                    let (a, b) = self.side.arrange(own.all(), g.from(1));
                    rest.add_product(Sign::Minus, a, b);
                }
                if let Some(f) = f {
                    rest.add(Sign::Plus, f);
                }
                let mut parts = graded.evaluate(&rest, degrees)?;
                graded.scale(&mut parts, &self.unit, self.side);
                Ok(parts)
            }
        }
    }

    fn scalar_step<R: Ring<Element = E>>(
        &self,
        graded: Graded<'_, R>,
        f: Option<Slice<'_, E>>,
        g: Slice<'_, E>,
        own: &Parts<E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let (ring, side, start) = (graded.ring, self.side, degrees.start);
        let minus_unit = ring.neg(&graded.value_at_origin(self.unit.all())?);
        // An absent dividend is 1, which has no part here.
        let f = f.unwrap_or(g.slice(0..0)).slice(degrees.clone());
        let f = graded.pack(f, start, None)?.numerators;
        let finish = |degree: usize, mut excess: E| {
            if let Some(c) = f.get(degree - start) {
                ring.sub_assign(&mut excess, c);
            }
            let (a, b) = side.arrange(&excess, &minus_unit);
            Ok(ring.mul(a, b))
        };
        graded.scalar_recurrence(own, g, side, degrees, finish)
    }

    /// The next parts are those of `(f - own*g)/g`, which needs `1/g` only to their number.
    fn newton_step<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        f: Option<Slice<'_, E>>,
        g: Slice<'_, E>,
        own: &Parts<E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let Some(f) = f else {
            // An inverse is two-sided, and serves as both factors.
            let own = Reused::new(own.all());
            let excess = graded.product_reusing(g, &own, Side::Left, degrees.clone())?;
            let excess = graded.cancelled(excess);
            let mut parts = graded.product_reusing(excess.all(), &own, Side::Right, degrees)?;
            graded.negate(&mut parts);
            return Ok(parts);
        };
        let (a, b) = self.side.arrange(own.all(), g);
        let rest = graded.evaluate(
            Sum::default().add_product(Sign::Minus, a, b).add(Sign::Plus, f),
            degrees.clone(),
        )?;
        let rest = graded.cancelled(rest);
        let inverse = Reciprocal::extend(&mut self.reciprocal, graded, g, degrees.len())?;
        let (a, b) = self.side.arrange(rest.all(), inverse);
        graded.product(a, b, degrees)
    }
}
