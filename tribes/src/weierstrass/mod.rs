//! Weierstrass preparation and division of series that need not be polynomials in any variable.
//!
//! If the other variables weigh enough, `z^d` is the leading term of a series that is regular in
//! `z`, and Weierstrass's division is [Hironaka's](crate::hironaka). Preparation is the division of
//! `z^d`. That gives the terms; the [`equations`] that keep the results in their tribe are found
//! apart from them.

mod equations;
mod roots;

use krull_algebra_traits::internal::{check_commutative, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Variable};
use krull_runtime::poll;
use krull_upops::{Upops, UpopsRing};

use crate::hironaka::{Divisor, divide, shrink, stretch};
use crate::{DAlgebraicSeries, Tribe};

/// The Weierstrass theorems, for a series that is *regular* in a variable `z`: with the other
/// variables at 0 it is a unit times `z^d`. Otherwise they fail with [`Error::Undefined`].
///
/// All results are lazy, and stay in the [`Tribe`]. In positive characteristic that needs `d` to be
/// 1, or the equations for them to stay small.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, z] = PowerSeriesRing::new(Rationals, ["x", "z"]).variables();
/// let (p, _unit) = (z.sin()?.pow(2) - x).weierstrass_preparation("z")?;
/// assert_eq!(p.truncate(2)?.to_string(), "-x - 1/3*x^2 + z^2");
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Weierstrass<R: Factoring>: sealed::Sealed {
    /// The monic polynomial that is `z^d` at the origin, and the unit, whose product is `self`.
    fn weierstrass_preparation(&self, z: impl Variable) -> Result<(Upops<R>, PowerSeries<R>)>;

    /// The quotient by `divisor`, and the remainder, whose degree is below `d`.
    fn weierstrass_division(
        &self,
        divisor: &Self,
        z: impl Variable,
    ) -> Result<(PowerSeries<R>, Upops<R>)>;

    /// The series in the other variables that tend to 0 and make `self` vanish in place of `z`, each
    /// as often as its multiplicity. `self` need not be regular. The coefficients must have the
    /// roots that are met, as for [`Upops::puiseux_roots`].
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, z] = PowerSeriesRing::new(Rationals, ["x", "z"]).variables();
    /// let roots = (z.sin()?.pow(2) - x).infinitesimal_roots("z")?;
    /// assert_eq!(roots[1].truncate(2)?.to_string(), "x^(1/2) + 1/6*x^(3/2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    fn infinitesimal_roots(&self, z: impl Variable) -> Result<Vec<PuiseuxSeries<R>>>;
}

mod sealed {
    pub trait Sealed {}
    impl<R: krull_algebra_traits::Ring> Sealed for krull_lazy_series::PowerSeries<R> {}
}

impl<R: Factoring> Weierstrass<R> for PowerSeries<R> {
    fn weierstrass_preparation(&self, z: impl Variable) -> Result<(Upops<R>, Self)> {
        let regular = Regular::new(self, z.position(self.ring().names())?)?;
        if self.degree_bound(regular.position)?.is_some() {
            let (p, unit) = regular.upops.from_series(self)?.weierstrass_preparation()?;
            return Ok((p, self.ring().convert(&unit.to_series()?)?));
        }
        // If z^d = q*f + r, then f = (z^d - r)/q.
        let degree = regular.degree as u64;
        let (quotient, remainder) =
            regular.divide(&self.ring().variable(regular.position)?.pow(degree))?;
        let lower = regular.describe_factor(remainder.iter().map(|c| -c).collect())?;
        let p = regular
            .upops
            .from_coefficients(lower.into_iter().chain([regular.upops.base().one()]))?;
        let unit =
            quotient.inverse()?.known_as_quotient(self, &self.ring().convert(&p.to_series()?)?);
        Ok((p, unit))
    }

    fn weierstrass_division(&self, divisor: &Self, z: impl Variable) -> Result<(Self, Upops<R>)> {
        check_same(self.ring(), divisor.ring())?;
        let regular = Regular::new(divisor, z.position(self.ring().names())?)?;
        let (quotient, mut remainder) = regular.divide(self)?;
        if self.expression().is_some() && divisor.expression().is_some() {
            let (p, _) = divisor.weierstrass_preparation(regular.position)?;
            remainder = regular.describe_remainder(self, &p, remainder)?;
        }
        let remainder = regular.upops.from_coefficients(remainder)?;
        let multiple = self - self.ring().convert(&remainder.to_series()?)?;
        Ok((quotient.known_as_quotient(&multiple, divisor), remainder))
    }

    fn infinitesimal_roots(&self, z: impl Variable) -> Result<Vec<PuiseuxSeries<R>>> {
        roots::infinitesimal_roots(self, z.position(self.ring().names())?)
    }
}

/// A series that is regular of some degree in the variable at `position`.
pub(crate) struct Regular<R: Ring> {
    series: PowerSeries<R>,
    position: usize,
    pub(crate) degree: usize,
    /// The polynomials in that variable.
    upops: UpopsRing<R>,
}

impl<R: Factoring> Regular<R> {
    pub(crate) fn new(f: &PowerSeries<R>, position: usize) -> Result<Self> {
        let (base, mut others) = (f.ring().base(), f.ring().names().to_vec());
        check_commutative(base, "Weierstrass division")?;
        let name = others.remove(position);

        // The degree is the order along the axis of that variable.
        let axis = PowerSeriesRing::new(base.clone(), [&name]);
        let mut point = vec![axis.zero(); others.len()];
        point.insert(position, axis.variable(0)?);
        let restricted = f.compose(&axis, &point)?;
        let order = match restricted.order() {
            Err(Error::Undecided(_)) if DAlgebraicSeries.decide_zero(&restricted) == Ok(true) => {
                None
            }
            order => order?,
        };
        let irregular = format!("the series is not regular in {name}");
        let degree = order
            .ok_or_else(|| Error::undefined(format!("{irregular}: it vanishes along that axis")))?;
        base.inverse(&restricted.coefficient(&[degree])?).map_err(|e| e.context(irregular))?;
        let upops = UpopsRing::new(PowerSeriesRing::new(base.clone(), others), &name);
        Ok(Self { series: f.clone(), position, degree, upops })
    }

    /// The quotient and the coefficients of the remainder. This is Hironaka's division, with `z`
    /// first and the other variables heavy enough for `z^d` to lead.
    pub(crate) fn divide(
        &self,
        dividend: &PowerSeries<R>,
    ) -> Result<(PowerSeries<R>, Vec<PowerSeries<R>>)> {
        let (others, z) = (self.upops.base(), self.upops.main_variable());
        let ring = PowerSeriesRing::new(
            others.base().clone(),
            [z].into_iter().chain(others.names().iter().map(String::as_str)),
        );
        let divisor = ring.convert(&self.series.bare())?;
        let weights = self.weights(&divisor)?;
        let dividend = stretch(&ring.convert(&dividend.bare())?, &weights)?;
        let divisor = Divisor { series: stretch(&divisor, &weights)?, order: self.degree };
        let (quotients, remainder) = divide(&dividend, vec![divisor]);

        let remainder = shrink(&remainder, &weights)?;
        let coefficients = (0..self.degree)
            .map(|power| poll(1).and_then(|()| remainder.coefficient_in(0, power)))
            .collect::<Result<_>>()?;
        Ok((self.series.ring().convert(&shrink(&quotients[0], &weights)?)?, coefficients))
    }

    /// The weight 1 for `z`, which comes first in `divisor`, and for the other variables the least
    /// that leaves no term lighter than `z^d`.
    fn weights(&self, divisor: &PowerSeries<R>) -> Result<Vec<usize>> {
        let mut weight = 1;
        for (exponents, _) in divisor.truncate(self.degree)?.terms() {
            let lacking = self.degree - exponents[0];
            let in_others: usize = exponents[1..].iter().sum();
            weight = weight.max(lacking.div_ceil(in_others.max(1)));
        }
        let mut weights = vec![weight; divisor.ring().names().len()];
        weights[0] = 1;
        Ok(weights)
    }
}
