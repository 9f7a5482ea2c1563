//! Substituting truncated series for variables.
//!
//! What a series leaves out from degree `k` on is, after a substitution of values of order `m`, left
//! out from degree `k*m` on. An exact truncation can therefore go only into a ring that ends by then.

use krull_algebra_traits::internal::{check_commutative, check_member, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::Variable;
use krull_polynomials::internal::Packing;
use krull_runtime::{poll, stoppable};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::arithmetic::least;
use super::assemble::signed;
use super::{Tps, TpsRing};

/// A series with at most this many terms is evaluated by Horner's rule, which skips its gaps.
const FEW_TERMS: usize = 8;

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// Substitutes one series of `ring` for each variable, simultaneously.
    ///
    /// A value with a constant term goes only into an approximation with no order term. Over a
    /// noncommutative ring only single terms are substituted, and their coefficients multiply on the
    /// right. `n` terms in one variable take O(M(n) log n), and otherwise each monomial costs a product.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Rationals, ["x"], 9);
    /// let [x] = ring.variables();
    /// assert_eq!((1 + &x).log()?.compose(&ring, &[x.exp()? - 1])?, x);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn compose(&self, ring: &TpsRing<R, ORDER_TERM>, values: &[Self]) -> Result<Self> {
        check_same(self.ring.base(), ring.base())?;
        self.ring.polynomials().check_exponents(values)?;
        values.iter().try_for_each(|value| check_member(ring, value))?;
        if !values.iter().all(Self::is_term) {
            check_commutative(ring.base(), "composition")?;
        }
        if values.iter().any(Self::is_pending) {
            return ring.unknown_from(0);
        }

        // The series is `x^shift * parts`, and each factor is substituted into by itself.
        let order = values.iter().filter(|value| !ring.is_zero(value)).map(Self::exponent).min();
        let tail = self.image_of_tail(ring, values, order)?;
        let head = match values {
            [value] if order > Some(0) && self.parts.all().stored() > FEW_TERMS => {
                self.parts_at_series(value)?
            }
            _ => self.parts_by_horner(ring, values)?,
        };
        let image = head.checked_add(&tail)?;
        if self.shift == 0 { Ok(image) } else { image.checked_mul(&values[0].pow(self.shift)?) }
    }

    /// Substitutes `value` for one variable, and leaves the others. See [`compose`](Self::compose).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = TruncatedRing::new(Rationals, ["x", "y"], 3).variables();
    /// assert_eq!(y.cos()?.substitute("y", &(2 * x))?.to_string(), "1 - 2*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn substitute(&self, variable: impl Variable, value: &Self) -> Result<Self> {
        let mut values: Vec<_> = self.ring.all_variables().collect();
        values[variable.position(self.ring.names())?] = value.clone();
        self.compose(&self.ring, &values)
    }

    /// Whether this is zero, or exactly one term that is not constant.
    fn is_term(&self) -> bool {
        let count = self.ring.graded().numerators(self.parts.all());
        let count = count.filter(|(_, c)| !self.ring.base().is_zero(c)).take(2).count();
        self.known.is_none() && (count == 0 || (count == 1 && self.exponent() != 0))
    }

    /// The degree within the parts from which terms are left out, if any are.
    fn cut(&self) -> Option<usize> {
        self.known.or((!ORDER_TERM).then(|| self.ring.width()))
    }

    /// What the terms that are left out become at `values`, whose least `order` is `None` if all are 0.
    fn image_of_tail(
        &self,
        ring: &TpsRing<R, ORDER_TERM>,
        values: &[Self],
        order: Option<i64>,
    ) -> Result<Self> {
        let Some(cut) = self.cut() else { return Ok(ring.zero()) };
        if let Some(value) = values.iter().find(|f| !ring.is_zero(f) && f.exponent() <= 0) {
            return Err(Error::precision(format!(
                "a series that is cut at a degree has no known value at {value}, which may have a constant term or a pole"
            )));
        }
        match order {
            None if cut > 0 => Ok(ring.zero()),
            _ => self.left_out_from(ring, signed(cut)?.saturating_mul(order.unwrap_or(1))),
        }
    }

    /// `O(end)` in `ring`, for the image of what this series leaves out.
    fn left_out_from(&self, ring: &TpsRing<R, ORDER_TERM>, end: i64) -> Result<Self> {
        if self.known.is_none() && end < ring.width() as i64 {
            return Err(Error::precision(format!(
                "a series in {:?} determines its image only below degree {end}, which is not enough for {ring:?}",
                self.ring
            )));
        }
        ring.unknown_from(end)
    }

    /// The stored polynomial at `values`. The arithmetic of the ring tracks their order terms.
    fn parts_by_horner(&self, ring: &TpsRing<R, ORDER_TERM>, values: &[Self]) -> Result<Self> {
        // The ring's operations cannot return an overflow of the exponents.
        let size = |f: &Self| (f.exponent().unsigned_abs() as usize).saturating_add(1);
        let largest = values.iter().map(size).max().unwrap_or(0);
        if ORDER_TERM
            && largest.saturating_mul(self.parts.all().span().end) > Packing::MAX_DEGREE / 8
        {
            return Err(Packing::overflow());
        }
        let head = self.ring.polynomials().wrap(self.ring.graded().to_terms(self.parts.all())?);
        stoppable(|| head.evaluate_in(ring, values, &|c| Ok(ring.lift(c.clone()))))
    }

    /// The stored polynomial in one variable at a `value` of positive order.
    fn parts_at_series(&self, value: &Self) -> Result<Self> {
        let (ring, order, span) = (&value.ring, value.exponent() as usize, self.parts.all().span());
        // An error in the value is multiplied by the slope, whose order follows from the first power.
        let slope = self.first_part_from(1).map_or(0, |power| power - 1).saturating_mul(order);
        let error = value.order_term().map(|end| slope.saturating_add(end as usize));
        let top = (span.end - 1)
            .saturating_mul(value.shift as usize + value.parts.all().span().end.max(1) - 1);
        let known = least(error, (top >= ring.width()).then(|| ring.width()));
        let end = known.map_or(top + 1, |known| known.min(ring.width()));

        let weights =
            self.ring.graded().to_run(self.parts.all(), span.end.min(end.div_ceil(order)))?;
        let sum = value.modulo(end)?.sum_of_powers(&weights)?;
        ring.normalize(0, sum.parts, known.map(|_| end))
    }

    /// The monomial transformation in which variable `i` becomes the monomial of `ring` with the
    /// rational exponents `images[i]`.
    ///
    /// Fails on a term whose image is not in `ring`. Unless the series is an approximation with no
    /// order term, every image must have positive total degree.
    ///
    /// ```
    /// use krull::ApproximationRing;
    /// use krull::prelude::*;
    ///
    /// let ring = ApproximationRing::new(Rationals, ["x"], 5);
    /// let half = BigRational::new(1.into(), 2.into());
    /// let f = ring.parse("1 + x^2 + O(x^5)")?.transform_monomials(&ring, &[vec![half]])?;
    /// assert_eq!(f.to_string(), "1 + x + O(x^3)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn transform_monomials(
        &self,
        ring: &TpsRing<R, ORDER_TERM>,
        images: &[Vec<BigRational>],
    ) -> Result<Self> {
        check_same(self.ring.base(), ring.base())?;
        self.ring.polynomials().check_exponents(images)?;
        images.iter().try_for_each(|image| ring.polynomials().check_exponents(image))?;
        let least_degree = images.iter().map(|image| image.iter().sum::<BigRational>()).min();
        let tail = match self.cut().zip(least_degree) {
            None => ring.zero(),
            Some((cut, degree)) if degree.is_positive() => {
                let end = degree * BigRational::from_integer((self.shift + signed(cut)?).into());
                self.left_out_from(ring, signed(end.ceil().to_integer())?)?
            }
            Some(_) => {
                return Err(Error::precision(
                    "a monomial whose degree is not positive brings in the terms that the series leaves out",
                ));
            }
        };

        let mut terms = self.terms()?;
        for (exponents, _) in &mut terms {
            poll(images.len())?;
            let mut image = vec![BigRational::zero(); ring.names().len()];
            for (&e, row) in exponents.iter().zip(images) {
                let e = BigRational::from_integer(e.into());
                image.iter_mut().zip(row).for_each(|(sum, entry)| *sum += &e * entry);
            }
            if let Some(fraction) = image.iter().find(|e| !e.is_integer()) {
                return Err(Error::undefined(format!(
                    "the result is no power series: a term gets the exponent {fraction}"
                )));
            }
            *exponents = image.iter().map(|e| signed(e.to_integer())).collect::<Result<_>>()?;
        }
        ring.assemble(terms, tail.order_term())
    }
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// `series` in this ring, with variables matched by name. Fails if one is missing here, or if an
    /// exact truncation has a lower order than this ring.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [y] = TruncatedRing::new(Rationals, ["y"], 9).variables();
    /// let ring = TruncatedRing::new(Rationals, ["x", "y"], 3);
    /// assert_eq!(ring.convert(&y.exp()?)?.to_string(), "1 + y + 1/2*y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn convert(&self, series: &Tps<R, ORDER_TERM>) -> Result<Tps<R, ORDER_TERM>> {
        let image = |name: &String| {
            let mut exponents = vec![BigRational::zero(); self.names().len()];
            exponents[name.position(self.names())?] = BigRational::from_integer(1.into());
            Ok(exponents)
        };
        let images = series.ring.names().iter().map(image).collect::<Result<Vec<_>>>()?;
        series.transform_monomials(self, &images)
    }
}
