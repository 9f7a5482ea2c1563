//! The values of a series upstairs at the roots of a piece, as a polynomial modulo that piece.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::Head;
use krull_polynomials::{Factoring, Polynomial, RationalFunction};

use super::euclid::{Attempt, Inverse};
use super::{Divisor, MAX_ORDER};
use crate::weierstrass::Regular;
use crate::zero_test::algebra::{Name, are_same};
use crate::zero_test::chain::coefficients;
use crate::zero_test::{Algebra, outside};

/// The residue of one generator upstairs.
#[derive(Clone)]
pub(super) struct Known<R: Ring> {
    generator: usize,
    piece: RationalFunction<R>,
    residue: RationalFunction<R>,
}

impl<R: Factoring> Algebra<R> {
    /// The residue of `f`, which stands for a power series, modulo a `piece` with distinct roots.
    /// Where its denominator vanishes at them, l'Hôpital's rule applies.
    pub(super) fn residue(
        &mut self,
        f: &RationalFunction<R>,
        piece: &RationalFunction<R>,
    ) -> Attempt<RationalFunction<R>, R> {
        let mut f = f.clone();
        for _ in 0..MAX_ORDER {
            if !self.is_known_to_vanish(f.denominator(), piece)? {
                let below = self.image(f.denominator(), piece)?;
                if let Inverse::Found(inverse) = self.inverse(&below, piece)? {
                    let above = self.image(f.numerator(), piece)?;
                    return Ok(self.reduced(&above.checked_mul(&inverse)?, piece)?);
                }
            }
            let field = self.upstairs().field.clone();
            let above = self.derivative_upstairs(&field.lift(f.numerator().clone()))?;
            f = above
                .checked_div(&self.derivative_upstairs(&field.lift(f.denominator().clone()))?)?;
        }
        Err(Error::undecided("a divisor vanishes to too high an order").into())
    }

    /// Whether `p` is a multiple, up to a unit, of a divisor that has this `piece`.
    fn is_known_to_vanish(
        &mut self,
        p: &Polynomial<R>,
        piece: &RationalFunction<R>,
    ) -> Result<bool> {
        let divisions = &*self.divisions();
        for divisor in &divisions.divisors {
            if divisor.has(piece) {
                let whole = divisor.element.numerator();
                if !divisions
                    .upstairs
                    .vanishes_at_origin(&whole.checked_div(&whole.formal_gcd(p)?)?)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Records that `p`, upstairs, vanishes at the roots of `piece`.
    pub(super) fn add_vanishing(
        &mut self,
        p: &Polynomial<R>,
        piece: &RationalFunction<R>,
    ) -> Result<()> {
        let image = self.image(p, piece)?;
        for c in self.coefficients(&image)? {
            self.add_identity(c.numerator());
        }
        Ok(())
    }

    /// The residue of a polynomial upstairs.
    fn image(
        &mut self,
        p: &Polynomial<R>,
        piece: &RationalFunction<R>,
    ) -> Result<RationalFunction<R>> {
        let value = self.substituted(p, &mut |algebra, g| algebra.generator_residue(g, piece))?;
        self.reduced(&value, piece)
    }

    /// The numerator of `f`, upstairs, as a polynomial in `z`. That is `None` unless no generator in
    /// it depends on `z`, and the denominator cannot cancel a root.
    pub(super) fn as_polynomial_in_z(
        &mut self,
        f: &RationalFunction<R>,
    ) -> Result<Option<RationalFunction<R>>> {
        let (z, upstairs) = (self.variables(), &*self.upstairs());
        let is_polynomial = |p| upstairs.occurring(p).into_iter().all(|g| !upstairs.involves(g, z));
        let is_harmless = |p: &Polynomial<R>| is_polynomial(f.denominator()) && p.degrees()[z] == 0;
        if !is_polynomial(f.numerator())
            || (upstairs.vanishes_at_origin(f.denominator())? && !is_harmless(f.denominator()))
        {
            return Ok(None);
        }
        let zero = self.ring.zero();
        self.substituted(f.numerator(), &mut |algebra, g| algebra.generator_at(g, &zero)).map(Some)
    }

    /// A polynomial upstairs, with a `value` for each of its generators.
    fn substituted(
        &mut self,
        p: &Polynomial<R>,
        value: &mut dyn FnMut(&mut Self, usize) -> Result<RationalFunction<R>>,
    ) -> Result<RationalFunction<R>> {
        let variables = self.variables();
        let mut point =
            (0..variables).map(|i| self.field.variable(i)).collect::<Result<Vec<_>>>()?;
        point.push(self.z()?);
        point.resize(p.ring().names().len(), self.field.zero());
        for generator in self.upstairs().occurring(p) {
            point[variables + 1 + generator] = value(self, generator)?;
        }
        p.evaluate_in(&self.field, &point, &|c| Ok(self.constant(c.clone())))
    }

    fn generator_residue(
        &mut self,
        generator: usize,
        piece: &RationalFunction<R>,
    ) -> Result<RationalFunction<R>> {
        let is_same =
            |known: &&Known<R>| known.generator == generator && are_same(&known.piece, piece);
        if let Some(known) = self.divisions().residues.iter().find(is_same) {
            return Ok(known.residue.clone());
        }

        let (z, upstairs) = (self.variables(), &*self.upstairs());
        let is_constant = !upstairs.involves(generator, z);
        let own = upstairs.generators[generator].clone();
        let mut relation = None;
        let residue = if is_constant {
            self.generator_at(generator, &self.ring.zero())?
        } else if self.degree_in_z(piece) == 1 {
            self.generator_at(generator, &self.series_of(&(self.z()? - piece))?)?
        } else if let Some(value) = self.solved_for(generator, piece)? {
            relation = own.relation;
            value
        } else {
            relation = own.relation;
            let divisor = self.divisor_with(piece)?;
            self.new_remainder(&own.series, &divisor)?
        };
        self.divisions().residues.push(Known {
            generator,
            piece: piece.clone(),
            residue: residue.clone(),
        });
        relation.map_or(Ok(()), |relation| self.add_vanishing(&relation, piece))?;
        Ok(residue)
    }

    /// The residue of a generator, if a divisor with this `piece` is linear in it and so gives it in
    /// terms of the earlier ones.
    fn solved_for(
        &mut self,
        generator: usize,
        piece: &RationalFunction<R>,
    ) -> Result<Option<RationalFunction<R>>> {
        let z = self.variables();
        let divisions = &*self.divisions();
        let upstairs = &divisions.upstairs;
        let solution = |divisor: &Divisor<R>| {
            let p = divisor.element.numerator();
            let is_last = upstairs.occurring(p).into_iter().max() == Some(generator);
            let [(0, rest), (1, initial)] = &coefficients(p, z + 1 + generator)[..] else {
                return None;
            };
            let is_plain = upstairs.occurring(initial).is_empty()
                && initial.degrees()[z] == 0
                && initial.ring().decide_zero(initial) == Ok(false);
            (is_last && is_plain && divisor.has(piece)).then(|| [-rest, initial.clone()])
        };
        let Some([rest, initial]) = divisions.divisors.iter().find_map(solution) else {
            return Ok(None);
        };
        self.image(&rest, piece)?.checked_div(&self.image(&initial, piece)?).map(Some)
    }

    /// A generator upstairs, with a series in the other variables for `z`.
    fn generator_at(
        &mut self,
        generator: usize,
        z: &PowerSeries<R>,
    ) -> Result<RationalFunction<R>> {
        let series = self.upstairs().generators[generator].series.clone();
        let point: Vec<_> = self.ring.all_variables().chain([z.clone()]).collect();
        self.element(&series.compose(&self.ring, &point)?)
    }

    /// A series whose Weierstrass polynomial is `piece`. One that was prepared has the simpler derivatives.
    fn divisor_with(&mut self, piece: &RationalFunction<R>) -> Result<PowerSeries<R>> {
        let divisors = &self.divisions().divisors;
        match divisors.iter().find(|own| matches!(&own.pieces[..], [only] if are_same(only, piece)))
        {
            Some(divisor) => Ok(divisor.series.clone()),
            None => self.series_upstairs(piece),
        }
    }

    /// The series that a polynomial in `z` stands for.
    pub(super) fn series_upstairs(&mut self, p: &RationalFunction<R>) -> Result<PowerSeries<R>> {
        let ring = self.upstairs().ring.clone();
        let (z, mut sum) = (ring.variable(self.variables())?, ring.zero());
        for (power, c) in (0u64..).zip(self.coefficients(p)?) {
            sum += ring.convert(&self.series_of(&c)?)? * z.pow(power);
        }
        Ok(sum)
    }

    /// The remainder of `g` by `f`, with a new generator for each coefficient.
    pub(super) fn new_remainder(
        &mut self,
        g: &PowerSeries<R>,
        f: &PowerSeries<R>,
    ) -> Result<RationalFunction<R>> {
        let mut remainder = self.field.zero();
        for c in Regular::new(f, self.variables())?.called_remainder(g)?.into_iter().rev() {
            let e = c.expression().ok_or_else(outside)?;
            let Head::Call(callee) = e.head() else { return Err(outside()) };
            let arguments =
                e.operands().iter().map(|e| self.translate(e)).collect::<Result<_>>()?;
            let index = self.generator(Name::Call(callee.clone()), arguments, &|| Ok(c.clone()))?;
            remainder = remainder * self.z()? + self.symbol(index)?;
        }
        Ok(remainder)
    }
}
