//! The cone encoding, and changes of cone.

use krull_algebra_traits::{AbelianGroup, Error, Exponent, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_ground::internal::lcm;
use krull_lazy_series::PowerSeries;
use krull_polynomials::MonomialOrder;
use krull_polynomials::internal::Packing;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::exponents::{Exponents, difference, rationals, scaled, sum, unit};
use crate::formula::Formula;
use crate::{Cone, GridRing};

/// A lazy series `x^e * g(x^r1, ..., x^rm)`. Use it as [`LaurentSeries`] or [`PuiseuxSeries`].
///
/// As for power series, the operators defer their errors to evaluation, and there is no `==`.
#[derive(Clone)]
pub struct GridSeries<R: Ring, const RAMIFIED: bool> {
    pub(crate) ring: GridRing<R, RAMIFIED>,
    /// `e`. The series need not have a term there.
    pub(crate) corner: Exponents,
    pub(crate) cone: Cone,
    /// `g`, with one variable for each ray.
    pub(crate) series: PowerSeries<R>,
    /// A common denominator of the exponents that can occur. The rays may have others.
    pub(crate) denominator: BigInt,
    /// How the series was made, if that is known and it is no finite sum.
    pub(crate) formula: Option<Formula<R>>,
}

/// A series whose exponents are integers.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = LaurentSeriesRing::new(Rationals, ["x"]).variables();
/// let f = 1 / x.sin()?;
/// assert_eq!(f.truncate(3)?.to_string(), "x^(-1) + 1/6*x + 7/360*x^3");
/// assert_eq!(f.coefficient(&[-1])?.to_string(), "1");
/// # Ok::<(), krull::Error>(())
/// ```
pub type LaurentSeries<R> = GridSeries<R, false>;

/// A series whose exponents are rational, with a common denominator.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PuiseuxSeriesRing::new(Rationals, ["x"]).variables();
/// assert_eq!(x.sqrt()?.exp()?.truncate(1)?.to_string(), "1 + x^(1/2) + 1/2*x");
/// # Ok::<(), krull::Error>(())
/// ```
pub type PuiseuxSeries<R> = GridSeries<R, true>;

pub(crate) fn natural(q: &BigRational) -> Result<usize> {
    q.floor()
        .to_integer()
        .max(BigInt::ZERO)
        .to_isize()
        .map(isize::cast_unsigned)
        .ok_or_else(Packing::overflow)
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The ring.
    pub fn ring(&self) -> &GridRing<R, RAMIFIED> {
        &self.ring
    }

    /// The exponents `e`, the cone and the power series `g` of the encoding.
    pub fn encoding(&self) -> (&[BigRational], &Cone, &PowerSeries<R>) {
        (&self.corner, &self.cone, &self.series)
    }

    /// A common denominator of all the exponents. Cancellation may leave a smaller one.
    pub fn ramification(&self) -> &BigInt {
        &self.denominator
    }

    /// Another series on the same corner and cone.
    pub(crate) fn with(&self, series: PowerSeries<R>) -> Self {
        Self { series, formula: None, ..self.clone() }
    }

    pub(crate) fn is_certainly_zero(&self) -> bool {
        self.series.ring().is_zero(&self.series)
    }

    /// The product with the monomial that has these exponents.
    pub fn mul_monomial(&self, exponents: &[impl Exponent]) -> Result<Self> {
        let exponents = &rationals(exponents)?;
        let denominator = lcm(&self.denominator, &self.ring.denominator_of(exponents)?);
        let formula = self.formula.clone().and_then(|f| f.shifted(exponents.clone()));
        Ok(Self { corner: sum(&self.corner, exponents), denominator, formula, ..self.clone() })
    }

    /// A cone that has the rays of all `series`, and `extra` vectors between their exponents.
    ///
    /// The rays are scaled for the lattice of the exponents that really occur. Scaling them for
    /// the old rays too would pile up denominators with every change of direction.
    pub(crate) fn common_cone(
        series: &[&Self],
        extra: &[Exponents],
        corners: &[&Exponents],
    ) -> Result<Cone> {
        let (first, n) = (series[0], series[0].corner.len());
        let is_inside = |v: &Exponents| {
            first
                .cone
                .coordinates(v)
                .is_some_and(|weights| weights.iter().all(|w| w.is_integer() && !w.is_negative()))
        };
        if series.iter().all(|f| f.cone == first.cone) && extra.iter().all(is_inside) {
            return Ok(first.cone.clone());
        }
        let mut vectors: Vec<_> =
            series.iter().flat_map(|f| f.cone.rays()).chain(extra).cloned().collect();
        // A cone that has all the others is not widened, if its rays come first.
        if n > 2
            && let Some(widest) = series.iter().find(|f| vectors.iter().all(|v| f.cone.has(v)))
        {
            vectors.splice(..0, widest.cone.rays().iter().cloned());
        }
        let step = BigRational::from_integer(
            series.iter().fold(1.into(), |common, f| lcm(&common, &f.denominator)),
        )
        .recip();
        let corners = series.iter().map(|f| &f.corner).chain(corners.iter().copied()).cloned();
        Cone::enclosing(
            first.ring.term_order(),
            &vectors,
            Some(&(0..n).map(|i| scaled(&unit(i, n), &step)).chain(corners).collect::<Vec<_>>()),
        )
    }

    /// The power series that encodes this series with another corner and cone. Evaluation fails
    /// if a term lies outside them.
    pub(crate) fn encoded(&self, corner: &[BigRational], cone: &Cone) -> Result<PowerSeries<R>> {
        let (ring, outside) =
            (self.ring.ray_ring(cone), || Error::undefined("a term lies outside the cone"));
        let moved = if *cone == self.cone {
            self.series.clone()
        } else {
            self.series.transform_monomials(
                &ring,
                &self
                    .cone
                    .rays()
                    .iter()
                    .map(|ray| cone.coordinates(ray).ok_or_else(outside))
                    .collect::<Result<Vec<_>>>()?,
            )?
        };
        let offset = cone
            .coordinates(&difference(&self.corner, corner))
            .filter(|offset| offset.iter().all(BigRational::is_integer))
            .ok_or_else(outside)?;
        let [above, below] = [1, -1].map(|sign| {
            let exponents = scaled(&offset, &Rationals.integer(sign))
                .iter()
                .map(natural)
                .collect::<Result<Vec<_>>>()?;
            ring.from_polynomial(&ring.polynomials().from_terms([(exponents, ring.base().one())])?)
        });
        let (product, below) = (moved.checked_mul(&above?)?, below?);
        match (product.as_polynomial(), below.as_polynomial()) {
            _ if !offset.iter().any(Signed::is_negative) => Ok(product),
            (Some(p), Some(monomial)) => ring.from_polynomial(
                &p.divide(std::slice::from_ref(monomial), MonomialOrder::Lex)?.0[0],
            ),
            _ => product.checked_div(&below),
        }
    }

    pub(crate) fn recast(&self, corner: Exponents, cone: Cone) -> Result<Self> {
        Ok(Self { series: self.encoded(&corner, &cone)?, corner, cone, ..self.clone() })
    }

    /// The same series with its corner at `corner`, which is not after the present one.
    pub(crate) fn lowered_to(&self, corner: &Exponents) -> Result<Self> {
        self.recast(
            corner.clone(),
            Self::common_cone(&[self], &[difference(&self.corner, corner)], &[corner])?,
        )
    }
}
