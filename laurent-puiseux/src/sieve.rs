//! The terms of a [`Formula`] within a [`Region`], by sparse arithmetic on the exponents themselves.
//!
//! Each operand is asked only for the region less what the others must add. The cost then follows
//! the terms that matter, however fine the rays of the result are. Dense series are better served
//! by their encoding, so the sieve gives up once it has done as much work as that would take.

use std::collections::{BTreeMap, HashMap};

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_runtime::poll;
use num_rational::BigRational;

use crate::cone::point;
use crate::exponents::{Exponents, dot};
use crate::formula::{Formula, Step};
use crate::read::Terms;
use crate::region::{Place, Region};

/// Placing a term of an encoding takes about as long as this many products.
const PLACING_COST: usize = 16;

type Placed<E> = BTreeMap<Place, E>;

/// Why a sieve stopped.
enum Stop {
    /// The encoding is the better way, or the only one.
    GaveUp,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The terms of `formula` in `region`, unless they take more than `allowance` products.
pub(crate) fn sift<R: Ring>(
    base: &R,
    formula: &Formula<R>,
    region: &Region,
    allowance: usize,
) -> Result<Option<Terms<R>>> {
    match (Sieve { base, region, allowance, floors: HashMap::new() }).terms(formula, &region.bounds)
    {
        Ok(terms) => {
            Ok(Some(terms.into_iter().map(|(at, c)| (region.exponents(&at), c)).collect()))
        }
        Err(Stop::GaveUp) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

struct Sieve<'a, R> {
    base: &'a R,
    region: &'a Region,
    allowance: usize,
    /// The known results of [`floor`](Self::floor), by the address of the formula.
    floors: HashMap<usize, Vec<i128>>,
}

fn plus(a: &[i128], b: &[i128]) -> Vec<i128> {
    a.iter().zip(b).map(|(a, b)| a.saturating_add(*b)).collect()
}

fn minus(a: &[i128], b: &[i128]) -> Vec<i128> {
    a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect()
}

fn least(a: &[i128], b: &[i128]) -> Vec<i128> {
    a.iter().zip(b).map(|(a, b)| *a.min(b)).collect()
}

impl<E: Clone, R: Ring<Element = E>> Sieve<'_, R> {
    fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.allowance = self.allowance.checked_sub(work).ok_or(Stop::GaveUp)?;
        Ok(poll(work.saturating_mul(8))?)
    }

    /// A lower bound for each form on all the terms of `f`.
    fn floor(&mut self, f: &Formula<R>) -> Result<Vec<i128>, Stop> {
        if let Some(known) = self.floors.get(&f.address()) {
            return Ok(known.clone());
        }
        let (region, operands) = (self.region, f.operands());
        let at = |exponents: &[BigRational]| region.floor(exponents).ok_or(Stop::GaveUp);
        let floor = match f.step() {
            Step::Encoded { corner, rays, series } => match series.as_polynomial() {
                Some(p) if !p.is_zero() => {
                    self.spend(PLACING_COST * p.terms().len())?;
                    let mut floor = vec![i128::MAX; region.bounds.len()];
                    for (multiples, _) in p.terms() {
                        floor = least(&floor, &at(&point(corner, rays, &multiples))?);
                    }
                    floor
                }
                _ => at(corner)?,
            },
            Step::Sum => least(&self.floor(&operands[0])?, &self.floor(&operands[1])?),
            Step::Product => plus(&self.floor(&operands[0])?, &self.floor(&operands[1])?),
            Step::Shift(exponents) => plus(&self.floor(&operands[0])?, &at(exponents)?),
            Step::Negative | Step::Quotient(_) | Step::Weighted(..) => self.floor(&operands[0])?,
            Step::Function(_) | Step::Power(_) => vec![0; region.bounds.len()],
        };
        self.floors.insert(f.address(), floor.clone());
        Ok(floor)
    }

    /// The terms of `f` at which no form passes its bound.
    fn terms(&mut self, f: &Formula<R>, bounds: &[i128]) -> Result<Placed<E>, Stop> {
        let (base, operands) = (self.base, f.operands());
        let mut terms = match f.step() {
            Step::Encoded { corner, rays, series } => self.encoded(corner, rays, series, bounds)?,
            Step::Sum => {
                let mut sum = self.terms(&operands[0], bounds)?;
                for (place, c) in self.terms(&operands[1], bounds)? {
                    base.add_assign(sum.entry(place).or_insert_with(|| base.zero()), &c);
                }
                sum
            }
            Step::Negative => {
                let mut terms = self.terms(&operands[0], bounds)?;
                terms.values_mut().for_each(|c| base.neg_assign(c));
                terms
            }
            Step::Product => {
                let floors = [self.floor(&operands[0])?, self.floor(&operands[1])?];
                let left = self.terms(&operands[0], &minus(bounds, &floors[1]))?;
                let right = self.terms(&operands[1], &minus(bounds, &floors[0]))?;
                self.product(&left, &right, bounds)?
            }
            Step::Quotient(side) => self.quotient(&operands[0], &operands[1], *side, bounds)?,
            Step::Shift(exponents) => {
                let shift = self.region.place(exponents).ok_or(Stop::GaveUp)?;
                let terms = self.terms(&operands[0], &minus(bounds, &shift))?;
                terms.into_iter().map(|(place, c)| (plus(&place, &shift), c)).collect()
            }
            Step::Weighted(weight, axis) => {
                let mut terms = self.terms(&operands[0], bounds)?;
                for (place, c) in &mut terms {
                    *c = weight.apply(base, c, &dot(axis, &self.region.exponents(place)))?;
                }
                terms
            }
            Step::Function(function) => {
                self.taylor(&|t| t.apply(*function), &operands[0], bounds)?
            }
            Step::Power(exponent) => {
                self.taylor(&|t| t.pow_rational(exponent), &operands[0], bounds)?
            }
        };
        self.spend(terms.len())?;
        terms.retain(|place, c| !base.is_zero(c) && is_within(place, bounds));
        Ok(terms)
    }

    fn encoded(
        &mut self,
        corner: &[BigRational],
        rays: &[Exponents],
        series: &PowerSeries<R>,
        bounds: &[i128],
    ) -> Result<Placed<E>, Stop> {
        let known =
            series.truncate(self.region.reach(corner, rays, bounds).ok_or(Stop::GaveUp)?)?;
        self.spend(PLACING_COST * known.terms().len())?;
        let mut terms = Placed::new();
        for (multiples, c) in known.terms() {
            poll(64)?;
            let place = self.region.place(&point(corner, rays, &multiples)).ok_or(Stop::GaveUp)?;
            // Dependent rays lead to one place in several ways.
            self.base.add_assign(terms.entry(place).or_insert_with(|| self.base.zero()), c);
        }
        Ok(terms)
    }

    /// Calls `visit` with each term of `terms`, moved by `start`, that stays within `bounds`.
    fn for_each_moved(
        &mut self,
        terms: &Placed<E>,
        start: &Place,
        bounds: &[i128],
        mut visit: impl FnMut(Place, &E),
    ) -> Result<(), Stop> {
        let room = minus(bounds, start);
        for (place, c) in terms.iter().take_while(|(place, _)| place[0] <= room[0]) {
            self.spend(1)?;
            if is_within(place, &room) {
                visit(plus(start, place), c);
            }
        }
        Ok(())
    }

    fn product(
        &mut self,
        left: &Placed<E>,
        right: &Placed<E>,
        bounds: &[i128],
    ) -> Result<Placed<E>, Stop> {
        let (base, mut product) = (self.base, Placed::new());
        for (start, a) in left {
            self.for_each_moved(right, start, bounds, |place, b| {
                base.add_mul(product.entry(place).or_insert_with(|| base.zero()), a, b);
            })?;
        }
        Ok(product)
    }

    /// The constant term of a bounded series, and its later terms.
    fn split(&mut self, f: &Formula<R>, bounds: &[i128]) -> Result<(E, Placed<E>), Stop> {
        let with_origin: Vec<_> = bounds.iter().map(|&bound| bound.max(0)).collect();
        let mut terms = self.terms(f, &with_origin)?;
        let constant = terms.iter().find(|(place, _)| place.iter().all(|&e| e == 0));
        let constant = constant.map_or_else(|| self.base.zero(), |(_, c)| c.clone());
        // Outside the cone there is only what an inexact ring leaves of a cancellation.
        terms.retain(|place, _| place[0] > 0 && place[..bounds.len()].iter().all(|&e| e >= 0));
        Ok((constant, terms))
    }

    /// Long division, from the least term up.
    fn quotient(
        &mut self,
        dividend: &Formula<R>,
        divisor: &Formula<R>,
        side: Side,
        bounds: &[i128],
    ) -> Result<Placed<E>, Stop> {
        let (base, room) = (self.base, minus(bounds, &self.floor(dividend)?));
        let (lead, tail) = self.split(divisor, &room)?;
        let times = |value: &E, factor: &E| {
            let (a, b) = side.arrange(value, factor);
            base.mul(a, b)
        };
        let inverse = base.inverse(&lead).ok();
        let (mut rest, mut quotient) = (self.terms(dividend, bounds)?, Placed::new());
        while let Some((start, c)) = rest.pop_first() {
            if base.is_zero(&c) {
                continue;
            }
            let c = match &inverse {
                Some(inverse) => times(&c, inverse),
                None => base.div(&c, &lead).map_err(|e| e.context("the quotient is not exact"))?,
            };
            self.for_each_moved(&tail, &start, bounds, |place, b| {
                base.sub_assign(rest.entry(place).or_insert_with(|| base.zero()), &times(&c, b));
            })?;
            quotient.insert(start, c);
        }
        Ok(quotient)
    }

    /// `function(c + h)`, as the sum of its Taylor coefficients at `c` times the powers of `h`.
    fn taylor(
        &mut self,
        function: &dyn Fn(PowerSeries<R>) -> Result<PowerSeries<R>>,
        argument: &Formula<R>,
        bounds: &[i128],
    ) -> Result<Placed<E>, Stop> {
        // Only the encoding checks that the constant term commutes with the others.
        if self.base.kind() == RingKind::General {
            return Err(Stop::GaveUp);
        }
        // Over Z, `sqrt(1 + 4*x)` is a series although `sqrt(1 + t)` is not.
        let give_up = |error| match error {
            Error::Limit(_) | Error::Cancelled => Stop::Failed(error),
            _ => Stop::GaveUp,
        };
        let (base, (centre, tail)) = (self.base, self.split(argument, bounds)?);
        let line = PowerSeriesRing::new(base.clone(), ["t"]);
        let taylor = function(line.lift(centre) + line.variable(0)?).map_err(give_up)?;

        let mut power = Placed::from([(self.region.origin(), base.one())]);
        let (mut sum, mut exponent) = (Placed::new(), 0);
        while !power.is_empty() {
            let weight = taylor.coefficient(&[exponent]).map_err(give_up)?;
            for (place, c) in &power {
                base.add_mul(sum.entry(place.clone()).or_insert_with(|| base.zero()), &weight, c);
            }
            (power, exponent) = (self.product(&power, &tail, bounds)?, exponent + 1);
        }
        Ok(sum)
    }
}

fn is_within(place: &[i128], bounds: &[i128]) -> bool {
    place.iter().zip(bounds).all(|(value, bound)| value <= bound)
}
