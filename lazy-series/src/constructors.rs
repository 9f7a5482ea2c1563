//! The ways to begin a series.

use std::sync::Arc;

use krull_algebra_traits::internal::{check_member, operate};
use krull_algebra_traits::{AbelianGroup, Contains, Error, Extension, Result, Ring};
use krull_polynomials::{Factored, Polynomial, Variable};
use krull_tps::internal::Parts;

use crate::degrees::Degrees;
use crate::engine::{Bounds, Node};
use crate::nodes::Generator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeriesRing<R> {
    pub(crate) fn of_parts(&self, parts: Parts<R::Element>) -> PowerSeries<R> {
        PowerSeries::from_node(self, Node::polynomial(self, parts))
    }

    pub(crate) fn of_polynomial(&self, polynomial: Polynomial<R>) -> PowerSeries<R> {
        self.of_parts(self.graded().from_terms(polynomial.raw()))
            .bounded(Degrees::of(&polynomial))
            .expressed(|| Some(Expression::polynomial(polynomial)))
    }

    pub(crate) fn zero_series(&self) -> PowerSeries<R> {
        self.of_polynomial(self.polynomials().zero())
    }

    /// One variable, by name or by position.
    pub fn variable(&self, variable: impl Variable) -> Result<PowerSeries<R>> {
        Ok(self.of_polynomial(self.polynomials().variable(variable)?))
    }

    /// The first `N` variables. Any that the ring lacks fail when they are evaluated.
    pub fn variables<const N: usize>(&self) -> [PowerSeries<R>; N] {
        std::array::from_fn(|i| operate(&self.zero(), || self.variable(i)))
    }

    /// A constant, from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<PowerSeries<R>>
    where
        R: Contains<S, Path>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }

    /// A polynomial as a series, with variables matched by name.
    pub fn from_polynomial(&self, polynomial: &Polynomial<R>) -> Result<PowerSeries<R>> {
        Ok(self.of_polynomial(self.polynomials().convert(polynomial)?))
    }

    /// The series in one variable with these coefficients, from the constant term up. Those that
    /// follow them are 0; for an endless sequence there is [`from_fn`](Self::from_fn).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(IntegersMod::new(7)?, ["x"]);
    /// assert_eq!(ring.from_coefficients([1, 0, 5])?.truncate(9)?.to_string(), "1 + 5*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_coefficients(
        &self,
        coefficients: impl IntoIterator<Item = R::Element>,
    ) -> Result<PowerSeries<R>> {
        self.polynomials().check_univariate()?;
        Ok(self.of_polynomial(self.polynomials().from_coefficients(coefficients)?))
    }

    /// A rational function as a series, with variables matched by name. Its powers are taken
    /// lazily. Fails unless each factor of its denominator is a unit.
    pub fn from_factored(&self, f: &Factored<R>) -> Result<PowerSeries<R>> {
        let f = f.convert(self.polynomials())?;
        if let Some((name, _)) = self.names().iter().zip(f.monomial()).find(|&(_, &e)| e < 0) {
            return Err(Error::undefined(format!(
                "a negative power of {name} is not a power series"
            )));
        }
        let exponents: Vec<_> = f.monomial().iter().map(|&e| e as usize).collect();
        let term = self.of_polynomial(
            self.polynomials().from_terms([(exponents, f.constant_factor().clone())])?,
        );
        let powers = |sign: i64| {
            f.factors()
                .iter()
                .filter(move |(_, e)| sign * e > 0)
                .map(|(p, e)| self.of_polynomial(p.clone()).pow(e.unsigned_abs()))
        };
        powers(-1).try_fold(term * self.product(powers(1)), |quotient, divisor| {
            quotient.unit_div(&divisor)
        })
    }

    /// The series whose homogeneous part of degree `d` is `part(d)`.
    ///
    /// The closure is called for ascending degrees, once for each that succeeds, and only as far
    /// as a request needs. A term of another degree is an error. A call that keeps another reader
    /// waiting for seconds, or within which a `rayon` job needs the same part, may be repeated.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Integers, ["x", "y"]);
    /// let [x, y] = ring.polynomials().variables();
    /// let f = ring.from_parts(move |d| (&x + &y).pow(d as u64));
    /// assert_eq!(f.coefficient(&[2, 2])?, 6.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_parts(
        &self,
        part: impl Fn(usize) -> Result<Polynomial<R>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        self.generated(move |ring, degree| {
            let part = ring.polynomials().convert(&part(degree)?)?;
            match [part.order(), part.degree()].into_iter().flatten().find(|&own| own != degree) {
                None => Ok(ring.graded().from_terms(part.raw())),
                Some(own) => Err(Error::undefined(format!(
                    "the generator gave a term of degree {own} for the part of degree {degree}"
                ))),
            }
        })
    }

    /// The series in which the monomial with the given exponents has `coefficient(exponents)`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Integers, ["x"]);
    /// let squares = ring.from_fn(|e| Ok((e[0] * e[0]).into()));
    /// assert_eq!(squares.truncate(3)?.to_string(), "x + 4*x^2 + 9*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_fn(
        &self,
        coefficient: impl Fn(&[usize]) -> Result<R::Element> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        self.generated(move |ring, degree| {
            ring.graded().tabulate(degree, |exponents| {
                coefficient(exponents).and_then(|c| check_member(ring.base(), &c).map(|()| c))
            })
        })
    }

    fn generated(
        &self,
        part: impl Fn(&Self, usize) -> Result<Parts<R::Element>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        PowerSeries::from_operation(self, Bounds::ANY, None, Generator(Arc::new(part)))
    }

    /// The geometric series `1/(1 - x - y - ...)` in all the variables.
    pub fn geometric_series(&self) -> PowerSeries<R> {
        1 / (1 - self.sum(self.all_variables()))
    }

    /// The sum of all monomials, `1/(1 - x)/(1 - y)/...`.
    pub fn sum_of_all_monomials(&self) -> PowerSeries<R> {
        self.all_variables().fold(self.one(), |sum, variable| sum / (1 - variable))
    }

    /// Every variable, in the order of the [`names`](Self::names).
    pub fn all_variables(&self) -> impl Iterator<Item = PowerSeries<R>> {
        (0..self.names().len()).filter_map(|position| self.variable(position).ok())
    }
}

impl<R: Ring> From<Polynomial<R>> for PowerSeries<R> {
    fn from(polynomial: Polynomial<R>) -> Self {
        PowerSeriesRing::from(polynomial.ring().clone()).of_polynomial(polynomial)
    }
}
