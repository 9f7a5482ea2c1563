//! Lifting one monic factor from the origin: the step beneath both Weierstrass preparation and
//! Hensel factorization.
//!
//! Let `f = g*h` with `g = g0 + u` monic and `h = h0 + v`, where `g0` and `h0` are coprime and `u`
//! and `v` vanish at the origin. Modulo `g0` this says `u = (f - u*v)/h0`. The part of `u*v` in one
//! degree needs only earlier parts of `u` and `v`, so that is a recursive definition, and relaxed
//! products solve it a degree at a time. Long ranges go by Newton's iteration instead.
//!
//! The liftings beneath `Polynomial::factor` compute to a precision that is fixed beforehand. This
//! one only states equations between lazy series, and leaves the precision to whoever reads them.

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_lazy_series::internal::{Recursion, Sign, Summands, System};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Dense;
use krull_runtime::{reserve_for, stoppable};

use crate::Upops;
use crate::paterson_stockmeyer::{Powers, is_short};

/// Newton's step solves a linear system whose size is the factor's degree. Past this size that
/// costs more than the relaxed products.
const NEWTON_DEGREE: usize = 8;

/// What stays fixed while a factor is lifted.
struct Lifting<R: Ring> {
    ring: PowerSeriesRing<R>,
    f: Vec<PowerSeries<R>>,
    /// The coefficients of `g0` but its leading 1.
    g0: Vec<PowerSeries<R>>,
    /// `columns[l]` is `z^l/h0` modulo `g0`.
    columns: Vec<Vec<PowerSeries<R>>>,
}

impl<R: Ring> Upops<R> {
    /// The monic factor that is `g0` at the origin, and its cofactor. `g0` must be a monic divisor
    /// of `self` at the origin, and `inverse` the inverse of its cofactor modulo it.
    pub(crate) fn lift_factor(
        &self,
        g0: &[R::Element],
        inverse: &[R::Element],
    ) -> Result<(Self, Self)> {
        // The equations have a term for each pair of a coefficient and an unknown, and their
        // builders return no `Result`.
        reserve_for::<PowerSeries<R>>(self.coefficients.len().saturating_mul(g0.len()))?;
        stoppable(|| self.define_factor(g0, inverse))
    }

    fn define_factor(&self, g0: &[R::Element], inverse: &[R::Element]) -> Result<(Self, Self)> {
        let (ring, degree) = (self.series(), g0.len() - 1);
        let (dense, mut column, mut columns) = (Dense(ring.base()), inverse.to_vec(), Vec::new());
        let zero = ring.zero();
        let constants = |p: &[R::Element]| {
            let constant = |i| match p.get(i) {
                Some(c) if !ring.base().is_zero(c) => ring.lift(c.clone()),
                _ => zero.clone(),
            };
            (0..degree).map(constant).collect()
        };
        for _ in &self.coefficients {
            columns.push(constants(&column));
            column = dense.rem(&[&[ring.base().zero()], &column[..]].concat(), g0)?;
        }
        let lifting = Lifting {
            ring: ring.clone(),
            f: self.coefficients.clone(),
            g0: constants(g0),
            columns,
        };

        let recursion = Recursion::new(ring, &vec![1; degree]);
        let g = lifting.factor(recursion.unknowns());
        let h = lifting.quotient(&lifting.f, &g);
        let sides = lifting.equations(recursion.unknowns(), &h);
        let newton = move |u: &[PowerSeries<R>], known: usize| lifting.newton_step(u, known);
        let solution =
            recursion.solve(sides, (degree <= NEWTON_DEGREE).then(|| Box::new(newton) as _), 0)?;
        let release = |p: Vec<PowerSeries<R>>| {
            let released = self.ring.wrap(p.iter().map(|c| solution.release(c)).collect());
            released.update(0).map(|()| released)
        };
        self.described(release([g, vec![ring.one()]].concat())?, release(h)?)
    }

    /// A monic factor `g` and its cofactor `h`, with `self rem g = 0` as their expression.
    fn described(&self, g: Self, h: Self) -> Result<(Self, Self)> {
        if self.coefficients.iter().any(|c| c.expression().is_none()) {
            return Ok((g, h));
        }
        let degree = g.coefficients.len() - 1;
        let monic =
            |lower: &[PowerSeries<R>]| self.ring.wrap([lower, &[self.series().one()]].concat());
        let g = monic(&System::describe(g.coefficients[..degree].to_vec(), |lower| {
            let (_, remainder) = self.div_rem(&monic(lower))?;
            Ok((0..degree).map(|i| remainder.coefficient(i)).collect())
        }));
        let (model, _) = self.div_rem(&g)?;
        let known = |(i, c): (usize, &PowerSeries<R>)| c.clone().known_as(&model.coefficient(i));
        Ok((g, self.ring.wrap(h.coefficients.iter().enumerate().map(known).collect())))
    }
}

impl<R: Ring> Lifting<R> {
    /// The coefficients of `g0 + u` but its leading 1.
    fn factor(&self, u: &[PowerSeries<R>]) -> Vec<PowerSeries<R>> {
        self.g0.iter().zip(u).map(|(constant, u)| constant + u).collect()
    }

    /// The coefficient of `z^l` in `f - g*quotient`.
    fn difference(
        f: &[PowerSeries<R>],
        g: &[PowerSeries<R>],
        quotient: &[PowerSeries<R>],
        l: usize,
    ) -> Summands<R> {
        let products =
            g.iter().enumerate().filter_map(|(i, g)| Some((g, quotient.get(l.checked_sub(i)?)?)));
        let sum = f.get(l).into_iter().fold(Summands::default(), |sum, f| sum.plus(Sign::Plus, f));
        products.fold(sum, |sum, (g, q)| sum.plus_product(Sign::Minus, g, q))
    }

    /// The quotient of `f` by the monic polynomial whose lower coefficients are `g`.
    fn quotient(&self, f: &[PowerSeries<R>], g: &[PowerSeries<R>]) -> Vec<PowerSeries<R>> {
        let mut quotient = vec![self.ring.zero(); f.len().saturating_sub(g.len())];
        for j in (0..quotient.len()).rev() {
            quotient[j] = Self::difference(f, g, &quotient, j + g.len()).total(&self.ring);
        }
        quotient
    }

    /// The remainder that goes with that `quotient`, from degree `start` on.
    fn remainder(
        &self,
        f: &[PowerSeries<R>],
        g: &[PowerSeries<R>],
        quotient: &[PowerSeries<R>],
        start: usize,
    ) -> Vec<PowerSeries<R>> {
        (0..g.len())
            .map(|l| Self::difference(f, g, quotient, l).within(&self.ring, start..usize::MAX))
            .collect()
    }

    /// `p/h0` modulo `g0`, from degree `start` on.
    fn precondition(&self, p: &[PowerSeries<R>], start: usize) -> Vec<PowerSeries<R>> {
        let entry = |i: usize| {
            let terms = self.columns.iter().zip(p);
            let sum = terms.fold(Summands::default(), |sum, (column, c)| {
                sum.plus_product(Sign::Plus, &column[i], c)
            });
            sum.within(&self.ring, start..usize::MAX)
        };
        (0..self.g0.len()).map(entry).collect()
    }

    /// The right-hand sides `(f - u*v)/h0` modulo `g0`.
    fn equations(&self, u: &[PowerSeries<R>], h: &[PowerSeries<R>]) -> Vec<PowerSeries<R>> {
        let v: Vec<_> = h
            .iter()
            .map(|c| Summands::default().plus(Sign::Plus, c).within(&self.ring, 1..usize::MAX))
            .collect();
        let excess: Vec<_> = (0..self.f.len())
            .map(|l| Self::difference(&self.f, u, &v, l).total(&self.ring))
            .collect();
        self.precondition(&excess, 1)
    }

    /// If `f = g*h + r` with `r` of order `known`, the factor is `g + r/h` modulo `g` up to twice that.
    fn newton_step(&self, u: &[PowerSeries<R>], known: usize) -> Result<Vec<PowerSeries<R>>> {
        let (g, degree) = (self.factor(u), u.len());
        if degree == 1 && self.f.iter().all(is_short) {
            let powers = Powers::new(-&g[0], self.f.len());
            let slope: Vec<_> = (1..).zip(&self.f[1..]).map(|(k, c)| k * c).collect();
            let value = powers.evaluate(&self.f).within(&self.ring, known..usize::MAX);
            return Ok(vec![value / powers.evaluate(&slope).total(&self.ring)]);
        }
        let h = self.quotient(&self.f, &g);
        let r = self.remainder(&self.f, &g, &h, known);
        let reduce = |p: &[PowerSeries<R>]| self.remainder(p, &g, &self.quotient(p, &g), 0);
        let mut multiple = reduce(&h);
        if degree == 1 {
            return Ok(vec![&r[0] / &multiple[0]]);
        }

        // The columns of multiplication by `h` modulo `g`, and then `r`. Dividing them by `h0` makes
        // the matrix the identity at the origin.
        let mut columns = vec![self.precondition(&multiple, 0)];
        while columns.len() < degree {
            multiple.insert(0, self.ring.zero());
            multiple = reduce(&multiple);
            columns.push(self.precondition(&multiple, 0));
        }
        columns.push(self.precondition(&r, known));
        Ok(self.solve(columns))
    }

    /// Solves the linear system whose last column is the right-hand side, by Gauss and Jordan's
    /// elimination. The matrix is the identity at the origin, so every pivot is a unit.
    fn solve(&self, mut columns: Vec<Vec<PowerSeries<R>>>) -> Vec<PowerSeries<R>> {
        let size = columns.len() - 1;
        for pivot in 0..size {
            let (done, later) = columns.split_at_mut(pivot + 1);
            for column in later {
                column[pivot] = &column[pivot] / &done[pivot][pivot];
                for row in (0..size).filter(|&row| row != pivot) {
                    let sum = Summands::default().plus(Sign::Plus, &column[row]);
                    column[row] = sum
                        .plus_product(Sign::Minus, &done[pivot][row], &column[pivot])
                        .total(&self.ring);
                }
            }
        }
        columns.swap_remove(size)
    }
}
