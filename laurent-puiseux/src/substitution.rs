//! Substitution into Laurent and Puiseux series, and of any series into a closed form.
//!
//! The image of `x^e * g(x^r1, ...)` is that of `x^e` times `g` at the images of the rays. That is
//! a sum term by term if those are infinitesimal, and otherwise needs the expression of `g`. One cone
//! for several operands can be wider than their terms, so the formula is followed where there is one.

use krull_algebra_traits::internal::{Side, check_commutative, check_member, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_ground::internal::{gcd, lcm};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, PowerSeries};
use krull_polynomials::Variable;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::cone::point;
use crate::exponents::{Exponents, negated, scaled, sum};
use crate::formula::{Formula, Step};
use crate::{Cone, GridRing, GridSeries};

/// The first answer. If neither has one, a doubt stands before a refusal, and else the first error.
fn either<T>(first: Result<T>, second: impl FnOnce() -> Result<T>) -> Result<T> {
    match first {
        Err(error @ (Error::Undefined(_) | Error::Undecided(_))) => match second() {
            Err(Error::Undefined(_)) => Err(error),
            outcome => outcome,
        },
        outcome => outcome,
    }
}

fn not_infinitesimal() -> Error {
    Error::undefined(
        "a ray does not become infinitesimal, and the series has no closed form to substitute into",
    )
}

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// The power series `f` with one series for each of its variables. They must be infinitesimal
    /// unless `f` has an expression, as in [`PowerSeries::compose`]. With one, they may have poles.
    pub fn compose(
        &self,
        f: &PowerSeries<R>,
        values: &[GridSeries<R, RAMIFIED>],
    ) -> Result<GridSeries<R, RAMIFIED>> {
        check_same(self.base(), f.ring().base())?;
        f.ring().polynomials().check_exponents(values)?;
        either(self.compose_bounded(f, values), || {
            check_commutative(self.base(), "substitution into an expression")?;
            self.evaluate(f.expression().ok_or_else(not_infinitesimal)?, values)
        })
    }

    fn compose_bounded(
        &self,
        f: &PowerSeries<R>,
        values: &[GridSeries<R, RAMIFIED>],
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let (encoded, frame) = self.in_one_cone(values)?;
        frame.with_series(f.compose(frame.series.ring(), &encoded)?)
    }

    /// A closed form at any `values`.
    fn evaluate(
        &self,
        e: &Expression<R>,
        values: &[GridSeries<R, RAMIFIED>],
    ) -> Result<GridSeries<R, RAMIFIED>> {
        poll(64)?;
        let operands = e.operands().iter().map(|e| self.evaluate(e, values));
        let f = operands.collect::<Result<Vec<_>>>()?;
        match e.head() {
            Head::Polynomial(p) => {
                values.iter().try_for_each(|value| check_member(self, value))?;
                p.evaluate_in(self, values, &|c| Ok(self.lift(c.clone())))
            }
            Head::Call(callee) => self.compose_bounded(&callee.differentiated()?, &f),
            Head::Operator(operator) => match operator {
                Operator::Sum => f.iter().try_fold(self.zero(), |sum, f| sum.checked_add(f)),
                Operator::Negative => Ok(self.neg(&f[0])),
                Operator::Product => f.iter().try_fold(self.one(), |all, f| all.checked_mul(f)),
                Operator::Quotient | Operator::LeftQuotient => f[0].checked_div(&f[1]),
                Operator::Power(exponent) => f[0].pow_rational(exponent),
                Operator::Function(function) => f[0].apply(*function),
            },
        }
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// Substitutes one series of `ring` for each variable, simultaneously.
    ///
    /// It goes term by term where each ray becomes infinitesimal or zero. Other values need a closed
    /// form, which is then expanded anew. If a variable has exponents with the denominator `d`, one
    /// `d`-th root of its value is taken, by [`pow_rational`](Self::pow_rational), and serves for all.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [u, v] = LaurentSeriesRing::new(Rationals, ["u", "v"]).variables();
    /// let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]);
    /// let [x, y] = ring.variables();
    /// let f = (&u / (&u + v)).compose(&ring, &[x.clone(), x / y])?;
    /// assert_eq!(f.window(3)?.to_string(), "y - y^2 + y^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn compose(&self, ring: &GridRing<R, RAMIFIED>, values: &[Self]) -> Result<Self> {
        check_same(self.ring.base(), ring.base())?;
        check_commutative(ring.base(), "substitution into a Laurent or Puiseux series")?;
        self.ring.polynomials().check_exponents(values)?;
        values.iter().try_for_each(|value| check_member(ring, value))?;

        let point = Point::new(self, ring, values)?;
        let by_encoding = |f: &Self| {
            let by_rays = point.of_encoding(&f.corner, f.cone.rays(), &f.series);
            either(by_rays, || point.term_by_term(f))
        };
        let image = match &self.formula {
            Some(formula) => either(point.of_formula(formula), || by_encoding(self)),
            None => by_encoding(self),
        };
        // The corner may have a pole that no term has.
        match image {
            Err(Error::Undefined(_)) if self.series.is_zero_up_to(0) == Ok(true) => {
                either(image, || by_encoding(&self.normalized()?))
            }
            image => image,
        }
    }

    /// Substitutes `value` for one variable, and leaves the others.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PuiseuxSeriesRing::new(Rationals, ["x"]).variables();
    /// let f = (1 / x.sqrt()?.sin()?).substitute("x", &(4 * x.pow(2)))?;
    /// assert_eq!(f.truncate(1)?.to_string(), "1/2*x^(-1) + 1/3*x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn substitute(&self, variable: impl Variable, value: &Self) -> Result<Self> {
        let all = (0..self.corner.len()).map(|j| self.ring.variable(j));
        let mut values = all.collect::<Result<Vec<_>>>()?;
        values[variable.position(self.ring.names())?] = value.clone();
        self.compose(&self.ring, &values)
    }
}

/// What the variables become.
struct Point<'a, R: Ring, const RAMIFIED: bool> {
    ring: &'a GridRing<R, RAMIFIED>,
    /// For each variable, the common denominator of its exponents.
    indices: Vec<BigInt>,
    /// The root of each value with that index.
    roots: Vec<GridSeries<R, RAMIFIED>>,
}

/// The powers of the roots that make a monomial, given their indices.
fn powers(indices: &[BigInt], exponents: &[BigRational]) -> Exponents {
    exponents.iter().zip(indices).map(|(e, index)| e * index).collect()
}

impl<'a, R: Ring, const RAMIFIED: bool> Point<'a, R, RAMIFIED> {
    fn new(
        f: &GridSeries<R, RAMIFIED>,
        ring: &'a GridRing<R, RAMIFIED>,
        values: &[GridSeries<R, RAMIFIED>],
    ) -> Result<Self> {
        let (mut indices, mut roots) = (Vec::new(), Vec::new());
        for (j, value) in values.iter().enumerate() {
            let exponents = f.cone.rays().iter().chain([&f.corner]).map(|vector| &vector[j]);
            let index = gcd(&Rationals.common_denominator(exponents), &f.denominator);
            roots.push(value.pow_rational(BigRational::new(1.into(), index.clone()))?);
            indices.push(index);
        }
        Ok(Self { ring, indices, roots })
    }

    fn of_monomial(&self, exponents: &[BigRational]) -> Result<GridSeries<R, RAMIFIED>> {
        let mut product = self.ring.one();
        for (root, power) in self.roots.iter().zip(powers(&self.indices, exponents)) {
            if !power.is_integer() {
                return Err(Error::undefined(
                    "a ray is finer than the exponents, and has no image",
                ));
            }
            if !power.is_zero() {
                product = product.checked_mul(&root.pow_rational(power)?)?;
            }
        }
        Ok(product)
    }

    fn of_encoding(
        &self,
        corner: &[BigRational],
        rays: &[Exponents],
        g: &PowerSeries<R>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        if let Some(p) = g.as_polynomial() {
            let (mut finite, mut infinite) = (Vec::new(), self.ring.zero());
            for (multiples, c) in p.terms() {
                poll(64)?;
                let term = self.of_monomial(&point(corner, rays, &multiples))?;
                let term = self.ring.lift(c.clone()).checked_mul(&term)?;
                match term.finite_terms()? {
                    Some(terms) => finite.extend(terms),
                    None => infinite = infinite.checked_add(&term)?,
                }
            }
            return self.ring.from_terms(finite)?.checked_add(&infinite);
        }
        let image = |(i, ray): (usize, &Exponents)| match g.degree_bound(i)? {
            Some(0) => Ok(self.ring.zero()),
            _ => self.of_monomial(ray),
        };
        let images = rays.iter().enumerate().map(image).collect::<Result<Vec<_>>>()?;
        self.of_monomial(corner)?.checked_mul(&self.ring.compose(g, &images)?)
    }

    fn of_formula(&self, f: &Formula<R>) -> Result<GridSeries<R, RAMIFIED>> {
        let operand = |i: usize| self.of_formula(&f.operands()[i]);
        match f.step() {
            Step::Encoded { corner, rays, series } => self.of_encoding(corner, rays, series),
            Step::Sum => operand(0)?.checked_add(&operand(1)?),
            Step::Negative => Ok(self.ring.neg(&operand(0)?)),
            Step::Product => operand(0)?.checked_mul(&operand(1)?),
            Step::Quotient(Side::Right | Side::Left) => operand(0)?.checked_div(&operand(1)?),
            Step::Shift(exponents) => self.of_monomial(exponents)?.checked_mul(&operand(0)?),
            Step::Function(function) => operand(0)?.apply(*function),
            Step::Power(exponent) => operand(0)?.pow_rational(exponent),
            // A derivative or an integral does not commute with substitution.
            Step::Weighted(..) => Err(not_infinitesimal()),
        }
    }

    /// The sum of the images of the terms, which needs no root for a ray that is finer than they are.
    /// Each root is a monomial times a unit. The rays move with the monomials alone.
    fn term_by_term(&self, f: &GridSeries<R, RAMIFIED>) -> Result<GridSeries<R, RAMIFIED>> {
        let ring = self.ring;
        let (mut leads, mut units, mut zeros) = (Vec::new(), Vec::new(), Vec::new());
        for (j, root) in self.roots.iter().enumerate() {
            let root = root.normalized()?;
            if root.is_certainly_zero() {
                zeros.push(j);
            }
            units.push(root.mul_monomial(&negated(&root.corner))?);
            leads.push(root.corner);
        }
        let moved = |vector: &[BigRational]| {
            let shares = leads.iter().zip(powers(&self.indices, vector));
            shares.fold(ring.origin(), |total, (lead, power)| sum(&total, &scaled(lead, &power)))
        };
        let has_pole = |vector: &Exponents| zeros.iter().any(|&j| vector[j].is_negative());
        if f.cone.rays().iter().chain([&f.corner]).any(has_pole) {
            return Err(Error::undefined(
                "0 is substituted for a variable with negative exponents",
            ));
        }

        // A ray that has a variable with the value 0 has no image.
        let survives = |ray: &&Exponents| zeros.iter().all(|&j| ray[j].is_zero());
        let rays: Vec<_> = f
            .cone
            .rays()
            .iter()
            .map(|ray| Some(ray).filter(survives).map(|ray| moved(ray)))
            .collect();
        if !rays.iter().flatten().all(|ray| ring.term_order().is_positive(ray)) {
            return Err(not_infinitesimal());
        }
        let vectors = rays.iter().flatten().chain(units.iter().flat_map(|unit| unit.cone.rays()));
        let cone = Cone::containing(ring.term_order(), &vectors.cloned().collect::<Vec<_>>())?;
        let denominator = units.iter().fold(1.into(), |all, unit| lcm(&all, &unit.denominator));
        let frame = ring.frame_on(cone, denominator);

        let ray_image = |ray: &Option<Exponents>| match ray {
            Some(ray) => frame
                .series
                .ring()
                .polynomials()
                .from_terms([(frame.multiples(ray)?, ring.base().one())])
                .map(Into::into),
            None => Ok(frame.series.ring().zero()),
        };
        let images = TermImages {
            f: f.clone(),
            indices: self.indices.clone(),
            rays: rays.iter().map(ray_image).collect::<Result<_>>()?,
            units: units.iter().map(|unit| frame.encode(unit)).collect::<Result<_>>()?,
            one: frame.series.clone(),
        };
        let series = frame.series.ring().infinite_sum(move |degree| images.of_part(degree));
        Ok(GridSeries { corner: moved(&f.corner), ..frame.with(series) })
    }
}

/// The images of the terms of `f` over that of its corner's monomial, as power series in one frame.
struct TermImages<R: Ring, const RAMIFIED: bool> {
    f: GridSeries<R, RAMIFIED>,
    indices: Vec<BigInt>,
    rays: Vec<PowerSeries<R>>,
    units: Vec<PowerSeries<R>>,
    one: PowerSeries<R>,
}

impl<R: Ring, const RAMIFIED: bool> TermImages<R, RAMIFIED> {
    fn of_part(&self, degree: usize) -> Result<PowerSeries<R>> {
        let (f, ring, mut terms) = (&self.f, self.one.ring(), Vec::new());
        for (multiples, c) in f.series.homogeneous_part(degree)?.terms() {
            poll(256)?;
            let mut factors = vec![ring.lift(c.clone())];
            factors.extend(self.rays.iter().zip(&multiples).map(|(ray, &k)| ray.pow(k)));
            let exponents = f.cone.point(&f.corner, &multiples);
            for (unit, power) in self.units.iter().zip(powers(&self.indices, &exponents)) {
                if !power.is_zero() {
                    factors.push(unit.pow_rational(power)?);
                }
            }
            terms.push(ring.product(factors));
        }
        Ok(ring.sum(terms))
    }
}
