//! The fields of Laurent and of Puiseux series.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{ByValue, check_member, check_same, operate};
use krull_algebra_traits::{
    AbelianGroup, Contains, Error, Extension, Field, Multiplication, RModule, Result, Ring,
    RingKind,
};
use krull_ground::Rationals;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Polynomial, PolynomialRing, Variable};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::exponents::{Exponents, Lexicographic, degree, difference, unit, whole};
use crate::formula::{Formula, Step};
use crate::series::natural;
use crate::{Cone, GridSeries, TermOrder};

/// A ring of series on cones. Use it as [`LaurentSeriesRing`] or [`PuiseuxSeriesRing`].
#[derive(Clone, PartialEq)]
pub struct GridRing<R, const RAMIFIED: bool> {
    polynomials: PolynomialRing<R>,
    order: Arc<TermOrder>,
}

/// The Laurent series over `R`. They are a field if `R` is.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let field = LaurentSeriesRing::new(Rationals, ["x"]);
/// assert_eq!(field.from_series(&x.tan()?)?.inverse()?.truncate(1)?.to_string(), "x^(-1) - 1/3*x");
/// # Ok::<(), krull::Error>(())
/// ```
pub type LaurentSeriesRing<R> = GridRing<R, false>;

/// The Puiseux series over `R`. They are a field if `R` is.
///
/// ```
/// use krull::prelude::*;
///
/// let f = PuiseuxSeriesRing::new(Rationals, ["x"]).parse("x^(1/2) + x^(1/3)")?;
/// assert_eq!(*f.ramification(), 6.into());
/// # Ok::<(), krull::Error>(())
/// ```
pub type PuiseuxSeriesRing<R> = GridRing<R, true>;

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// The series over `base` in the given variables, ordered by [`TermOrder::Grevlex`].
    pub fn new(base: R, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { polynomials: PolynomialRing::new(base, names), order: Arc::default() }
    }

    /// The series in the same variables under another order.
    pub fn with_term_order(self, order: TermOrder) -> Result<Self> {
        order.check(self.names().len()).map(|()| Self { order: Arc::new(order), ..self })
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        self.polynomials.names()
    }

    /// The order of the terms.
    pub fn term_order(&self) -> &TermOrder {
        &self.order
    }

    /// The same variables and order over another ring.
    pub fn over<S: Ring>(&self, base: S) -> GridRing<S, RAMIFIED> {
        GridRing { polynomials: PolynomialRing::new(base, self.names()), order: self.order.clone() }
    }

    pub(crate) fn ray_ring(&self, cone: &Cone) -> PowerSeriesRing<R> {
        PowerSeriesRing::new(self.base().clone(), (1..=cone.rays().len()).map(|i| format!("u{i}")))
    }

    pub(crate) fn polynomials(&self) -> &PolynomialRing<R> {
        &self.polynomials
    }

    pub(crate) fn origin(&self) -> Exponents {
        vec![Rationals.zero(); self.names().len()]
    }

    /// The common denominator of exponents that this ring allows.
    pub(crate) fn denominator_of(&self, exponents: &[BigRational]) -> Result<BigInt> {
        self.polynomials.check_exponents(exponents)?;
        let common = Rationals.common_denominator(exponents.iter());
        if RAMIFIED || common.is_one() {
            Ok(common)
        } else {
            Err(Error::undefined(
                "a fractional exponent needs a Puiseux series, not a Laurent series",
            ))
        }
    }

    /// The same for several lists of exponents.
    pub(crate) fn common_denominator_of(&self, vectors: &[Exponents]) -> Result<BigInt> {
        vectors.iter().try_for_each(|vector| self.denominator_of(vector).map(drop))?;
        Ok(Rationals.common_denominator(vectors.iter().flatten()))
    }

    /// One variable, by name or by position.
    pub fn variable(&self, variable: impl Variable) -> Result<GridSeries<R, RAMIFIED>> {
        self.one().mul_monomial(&unit(variable.position(self.names())?, self.names().len()))
    }

    /// The first `N` variables. Any that the ring lacks fail when they are evaluated.
    pub fn variables<const N: usize>(&self) -> [GridSeries<R, RAMIFIED>; N] {
        std::array::from_fn(|i| operate(&self.zero(), || self.variable(i)))
    }

    /// A constant, from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<GridSeries<R, RAMIFIED>>
    where
        R: Contains<S, Path>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }

    /// The sum of finitely many terms, each a list of exponents and a coefficient.
    pub fn from_terms(
        &self,
        terms: impl IntoIterator<Item = (Vec<BigRational>, R::Element)>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        self.sum_of_terms(&mut terms.into_iter())
    }

    /// Compiled once for each ring, and not for each caller's iterator.
    fn sum_of_terms(
        &self,
        terms: &mut dyn Iterator<Item = (Exponents, R::Element)>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let mut collected = std::collections::BTreeMap::new();
        for (exponents, c) in terms {
            self.denominator_of(&exponents).and(check_member(self.base(), &c))?;
            let total = collected.entry(Lexicographic(exponents));
            self.base().add_assign(total.or_insert_with(|| self.base().zero()), &c);
        }
        collected.retain(|_, c| !self.base().is_zero(c));
        let mut terms: Vec<_> = collected.into_iter().map(|(key, c)| (key.0, c)).collect();
        terms.sort_by_cached_key(|(exponents, _)| Lexicographic(self.order.key(exponents)));
        // A first term that ties with the next in degree would give a ray of degree 0, and with it
        // truncations that cannot be seen to be finite.
        let corner = match &terms[..] {
            [] => return Ok(self.zero()),
            [(first, _), rest @ ..]
                if rest.iter().all(|(other, _)| {
                    ByValue::of(&degree(other)) > ByValue::of(&degree(first))
                }) =>
            {
                first.clone()
            }
            _ => (0..self.names().len())
                .filter_map(|j| {
                    terms
                        .iter()
                        .map(|(exponents, _)| &exponents[j])
                        .min_by_key(|&e| ByValue::of(e))
                        .cloned()
                })
                .collect(),
        };
        self.with_corner(corner, terms)
    }

    /// Terms with distinct exponents, none of which is before `corner`.
    pub(crate) fn with_corner(
        &self,
        corner: Exponents,
        terms: Vec<(Exponents, R::Element)>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let offsets: Vec<_> =
            terms.iter().map(|(exponents, _)| difference(exponents, &corner)).collect();
        let denominator =
            Rationals.common_denominator(terms.iter().flat_map(|(exponents, _)| exponents));
        let cone = Cone::containing(&self.order, &offsets)?;
        let in_rays = |(offset, (_, c)): (&Exponents, (_, _))| {
            Ok((
                cone.coordinates(offset)
                    .unwrap_or_default()
                    .iter()
                    .map(natural)
                    .collect::<Result<Vec<_>>>()?,
                c,
            ))
        };
        let polynomial = self
            .ray_ring(&cone)
            .polynomials()
            .from_terms(offsets.iter().zip(terms).map(in_rays).collect::<Result<Vec<_>>>()?)?;
        let series = polynomial.into();
        Ok(GridSeries { ring: self.clone(), corner, cone, series, denominator, formula: None })
    }

    /// The series `x^corner * g(x^rays[0], ...)`, with one ray for each variable of `g`. The rays
    /// must be positive, and need not be independent.
    pub fn from_cone(
        &self,
        g: &PowerSeries<R>,
        rays: &[Vec<BigRational>],
        corner: &[BigRational],
    ) -> Result<GridSeries<R, RAMIFIED>> {
        check_same(self.base(), g.ring().base())?;
        g.ring().polynomials().check_exponents(rays)?;
        let denominator = self.common_denominator_of(&[rays, &[corner.to_vec()]].concat())?;
        if rays.iter().any(|ray| ray.iter().all(Zero::is_zero)) {
            return Err(Error::undefined("the ray 1 is not positive"));
        }
        let cone = Cone::containing(&self.order, rays)?;
        let series = g.transform_monomials(
            &self.ray_ring(&cone),
            &rays.iter().filter_map(|ray| cone.coordinates(ray)).collect::<Vec<_>>(),
        )?;
        // Dependent rays are replaced by others, which may be much finer.
        let own = || Formula::on_rays(g, rays, &self.origin())?.shifted(corner.to_vec());
        let formula = (rays.len() > cone.rays().len()).then(own).flatten();
        GridSeries {
            ring: self.clone(),
            corner: corner.to_vec(),
            cone,
            series,
            denominator,
            formula,
        }
        .tidied()
    }

    /// The exponents here of each of `names`.
    pub(crate) fn units(&self, names: &[String]) -> Result<Vec<Exponents>> {
        names
            .iter()
            .map(|name| Ok(unit(name.position(self.names())?, self.names().len())))
            .collect()
    }

    /// A power series, with variables matched by name.
    pub fn from_series(&self, f: &PowerSeries<R>) -> Result<GridSeries<R, RAMIFIED>> {
        let occurring = f.ring().names().iter().filter(|name| f.degree_bound(name) != Ok(Some(0)));
        let ring = PowerSeriesRing::new(f.ring().base().clone(), occurring);
        self.from_cone(&ring.convert(f)?, &self.units(ring.names())?, &self.origin())
    }

    /// A polynomial, with variables matched by name.
    pub fn from_polynomial(&self, polynomial: &Polynomial<R>) -> Result<GridSeries<R, RAMIFIED>> {
        self.from_terms(
            self.polynomials
                .convert(polynomial)?
                .terms()
                .map(|(exponents, c)| (exponents.into_iter().map(whole).collect(), c.clone())),
        )
    }

    /// A Laurent or Puiseux series in this ring, with variables matched by name. Fails if its rays
    /// are not positive here.
    pub fn convert<const OTHER: bool>(
        &self,
        f: &GridSeries<R, OTHER>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let units = self.units(f.ring.names())?;
        let moved = |v: &[BigRational]| {
            (0..self.names().len())
                .map(|j| Rationals.dot(v.iter().zip(units.iter().map(|unit| &unit[j]))))
                .collect::<Vec<_>>()
        };
        if !RAMIFIED {
            self.denominator_of(&vec![
                BigRational::new(1.into(), f.denominator.clone());
                self.names().len()
            ])?;
        }
        if self.names() == f.ring.names()
            && self.order == f.ring.order
            && self.base() == f.ring.base()
        {
            let GridSeries { corner, cone, series, denominator, formula, .. } = f.clone();
            return Ok(GridSeries {
                ring: self.clone(),
                corner,
                cone,
                series,
                denominator,
                formula,
            });
        }
        let ramified = GridRing::<R, true> {
            polynomials: self.polynomials.clone(),
            order: self.order.clone(),
        };
        let image = match f.finite_terms()? {
            Some(terms) => ramified
                .from_terms(terms.into_iter().map(|(exponents, c)| (moved(&exponents), c)))?,
            None => ramified.from_cone(
                &f.series,
                &f.cone.rays().iter().map(|ray| moved(ray)).collect::<Vec<_>>(),
                &moved(&f.corner),
            )?,
        };
        Ok(GridSeries {
            ring: self.clone(),
            corner: image.corner,
            cone: image.cone,
            series: image.series,
            denominator: f.denominator.clone(),
            formula: f.formula.as_ref().map(|formula| formula.map(&moved, &PowerSeries::clone)),
        })
    }
}

impl<R: Ring, const RAMIFIED: bool> fmt::Debug for GridRing<R, RAMIFIED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if RAMIFIED { "Puiseux" } else { "Laurent" };
        write!(
            f,
            "{kind} series in {} over {:?} ({:?})",
            self.names().join(", "),
            self.base(),
            self.order
        )
    }
}

impl<R: Ring, const RAMIFIED: bool> AbelianGroup for GridRing<R, RAMIFIED> {
    type Element = GridSeries<R, RAMIFIED>;

    fn zero(&self) -> Self::Element {
        self.lift(self.base().zero())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        operate(a, || a.checked_add(b))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        match a.series.as_polynomial() {
            Some(polynomial) => a.with((-polynomial).into()),
            None => a
                .with(-&a.series)
                .made_by(|| Formula::new(Step::Negative, vec![a.formula.clone()?])),
        }
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.is_certainly_zero()
    }

    fn decide_zero(&self, a: &Self::Element) -> Result<bool> {
        Ok(a.series.order()?.is_none())
    }

    fn contains(&self, a: &Self::Element) -> bool {
        *self == a.ring
    }
}

impl<R: Ring, const RAMIFIED: bool> Ring for GridRing<R, RAMIFIED> {
    fn one(&self) -> Self::Element {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        operate(a, || a.checked_mul(b))
    }

    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        a.inverse()
    }

    fn div(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        match self.kind() {
            RingKind::Domain => a.checked_div(b),
            _ => Ok(self.mul(a, &b.inverse()?)),
        }
    }

    fn kind(&self) -> RingKind {
        self.base().kind()
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn magnitude(&self, a: &Self::Element) -> f64 {
        a.pivot_magnitude()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        a.corner.iter().all(Zero::is_zero) && a.series.ring().is_one(&a.series)
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        self.lift(self.base().big_integer(n))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Result<Self::Element> {
        a.pow_rational(exponent)
    }

    fn root(&self, a: &Self::Element, n: u64) -> Result<Self::Element> {
        a.pow_rational(&Rationals.inverse(&BigRational::from_integer(n.into()))?)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<R: Field, const RAMIFIED: bool> Field for GridRing<R, RAMIFIED> {}

impl<R: Ring, const RAMIFIED: bool> Extension for GridRing<R, RAMIFIED> {
    type Base = R;

    fn base(&self) -> &R {
        self.polynomials.base()
    }

    fn lift(&self, a: R::Element) -> Self::Element {
        let cone = Cone::default();
        GridSeries {
            ring: self.clone(),
            corner: self.origin(),
            series: self.ray_ring(&cone).lift(a),
            cone,
            denominator: BigInt::one(),
            formula: None,
        }
    }
}

impl<R: Ring, const RAMIFIED: bool> RModule<R> for GridRing<R, RAMIFIED> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Self::Element) -> Self::Element {
        self.mul(&self.lift(scalar.clone()), v)
    }
}
