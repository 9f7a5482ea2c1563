//! Division by a unit.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Memo, Result, Ring};

use super::recurrence::Method;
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
            false => error.context("the series is not a unit"),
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
        f.and_then(|(f, _)| f.get(degree))
            .into_iter()
            .for_each(|c| graded.ring.add_assign(&mut rest, c));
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
        let (start, side) = (wanted.start, self.side);
        let order = match f {
            None if start == 0 => return Ok((self.unit.clone(), 1)),
            Some((_, order)) if start < order => {
                return Ok((Parts::default(), order.min(wanted.end)));
            }
            _ => f.map_or(0, |(_, order)| order),
        };
        let f = f.map(|(f, _)| f);
        match graded.method(g, order, wanted, true) {
            Method::Newton(end) => Ok((self.newton_step(graded, f, g, own, start..end)?, end)),
            Method::Scalar(end) => {
                let (ring, minus_unit) =
                    (graded.ring, graded.ring.neg(&graded.value_at_origin(self.unit.all())?));
                let (f, _) =
                    graded.pack(f.unwrap_or(g.slice(0..0)).slice(start..end), start, None)?;
                let finish = |degree: usize, mut excess: E| {
                    f.get(degree - start).into_iter().for_each(|c| ring.sub_assign(&mut excess, c));
                    let (a, b) = side.arrange(&excess, &minus_unit);
                    Ok(ring.mul(a, b))
                };
                Ok((graded.scalar_recurrence(own, (g, side), start..end, finish)?, end))
            }
            Method::Parts(end) => {
                let mut rest = Sum::default();
                let (a, b) = side.arrange((own.all(), order), (g.from(1), 1));
                if end == start + 1 {
                    self.relaxed.add_to(graded, &mut rest, Sign::Minus, [a, b], start)?;
                } else {
                    rest.add_product(Sign::Minus, a.0, b.0);
                }
                f.into_iter().for_each(|f| _ = rest.add(Sign::Plus, f));
                let mut parts = graded.evaluate(&rest, start..end)?;
                graded.scale(&mut parts, &self.unit, side);
                Ok((parts, end))
            }
        }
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
            let own = (own.all(), &Memo::default());
            let excess =
                graded.cancelled(graded.product_with_memo(g, own, Side::Left, degrees.clone())?);
            let mut parts = graded.product_with_memo(excess.all(), own, Side::Right, degrees)?;
            graded.negate(&mut parts);
            return Ok(parts);
        };
        let (a, b) = self.side.arrange(own.all(), g);
        let rest = graded.evaluate(
            Sum::default().add_product(Sign::Minus, a, b).add(Sign::Plus, f),
            degrees.clone(),
        )?;
        let (rest, inverse) = (
            graded.cancelled(rest),
            Reciprocal::extend(&mut self.reciprocal, graded, g, degrees.len())?,
        );
        let (a, b) = self.side.arrange(rest.all(), inverse);
        graded.product(a, b, degrees)
    }
}
