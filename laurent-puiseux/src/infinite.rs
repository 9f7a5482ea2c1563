//! Infinite sums and products whose terms lie ever deeper in one cone.
//!
//! A *frame* is a series that stands for its corner and its cone. Written in the rays of one frame,
//! the terms are power series whose orders tend to infinity.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::PowerSeries;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::exponents::{Exponents, difference, dot, greatest, scaled, sum, whole};
use crate::read::Terms;
use crate::series::natural;
use crate::{Cone, GridRing, GridSeries};

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// The sum of `term(k)` over all `k` from 0, where each monomial of term `k` is a product of at
    /// least `k` of the `rays`. Those must be positive, and need not be independent.
    ///
    /// The promise is the caller's, as in
    /// [`PowerSeriesRing::infinite_sum`](krull_lazy_series::PowerSeriesRing::infinite_sum). Add the
    /// first terms to the result if they have poles.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]);
    /// let [x, y] = ring.variables();
    /// let rays = [[2, -1].map(|e| Rationals.integer(e)).to_vec()];
    /// let theta = ring.infinite_sum(&rays, move |k| Ok((x.pow(2) / &y).pow(k * k)))?;
    /// assert_eq!(theta.truncate(8)?.to_string(), "1 + x^2*y^(-1) + x^8*y^(-4)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_sum(
        &self,
        rays: &[Vec<BigRational>],
        term: impl Fn(usize) -> Result<GridSeries<R, RAMIFIED>> + Send + Sync + 'static,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let frame = self.frame_of_rays(rays)?;
        let own = frame.clone();
        Ok(frame.with(frame.series.ring().infinite_sum(move |k| own.encode(&term(k)?))))
    }

    /// The product of `factor(k)` over all `k` from 0, where factor `k` less 1 is as a term of an
    /// [`infinite_sum`](Self::infinite_sum).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PuiseuxSeriesRing::new(Rationals, ["x"]);
    /// let root = ring.parse("x^(1/2)")?;
    /// let rays = [vec![BigRational::new(1.into(), 2.into())]];
    /// let euler = ring.infinite_product(&rays, move |k| Ok(1 - root.pow(k + 1)))?;
    /// assert_eq!(euler.truncate(3)?.to_string(), "1 - x^(1/2) - x + x^(5/2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_product(
        &self,
        rays: &[Vec<BigRational>],
        factor: impl Fn(usize) -> Result<GridSeries<R, RAMIFIED>> + Send + Sync + 'static,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let frame = self.frame_of_rays(rays)?;
        let own = frame.clone();
        Ok(frame.with(frame.series.ring().infinite_product(move |k| own.encode(&factor(k)?))))
    }

    fn frame_of_rays(&self, rays: &[Exponents]) -> Result<GridSeries<R, RAMIFIED>> {
        let denominator = self.common_denominator_of(rays)?;
        Ok(self.frame_on(Cone::containing(self.term_order(), rays)?, denominator))
    }

    /// A frame at the origin for the points that `vectors` span, in the group that `lattice` generates.
    #[doc(hidden)]
    pub fn frame(
        &self,
        vectors: &[Exponents],
        lattice: &[Exponents],
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let cone = Cone::containing(self.term_order(), vectors)?.dividing(lattice);
        Ok(self.frame_on(cone, self.common_denominator_of(lattice)?))
    }

    pub(crate) fn frame_on(&self, cone: Cone, denominator: BigInt) -> GridSeries<R, RAMIFIED> {
        GridSeries { series: self.ray_ring(&cone).one(), cone, denominator, ..self.one() }
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The power series that encodes `f` in this frame, where all its terms are known to lie.
    #[doc(hidden)]
    pub fn encode(&self, f: &Self) -> Result<PowerSeries<R>> {
        check_member(&self.ring, f)?;
        let ring = self.series.ring();
        if let Some(terms) = f.finite_terms()? {
            return Ok(ring.polynomials().from_terms(self.in_rays(terms)?)?.into());
        }
        let offset = difference(&f.corner, &self.corner);
        if self.multiples(&offset).is_ok() && f.cone.rays().iter().all(|ray| self.cone.has(ray)) {
            return f.encoded(&self.corner, &self.cone);
        }

        // The cone of `f` is wider than its terms. A part here is a simplex, on which the degree in
        // the rays of `f` is greatest at a vertex.
        let (frame, f, height) = (self.clone(), f.clone(), f.cone.height(offset.len()));
        Ok(ring.from_parts(move |degree| {
            let vertex = |ray: &Exponents| sum(&frame.corner, &scaled(ray, &whole(degree)));
            let vertices = frame.cone.rays().iter().map(vertex).chain([frame.corner.clone()]);
            let reach = greatest(vertices.map(|v| dot(&height, &difference(&v, &f.corner))));
            let mut terms = frame.in_rays(f.terms_up_to(natural(&reach)?)?)?;
            terms.retain(|(multiples, _)| multiples.iter().sum::<usize>() == degree);
            frame.series.ring().polynomials().from_terms(terms)
        }))
    }

    fn in_rays(&self, terms: Terms<R>) -> Result<Vec<(Vec<usize>, R::Element)>> {
        let place = |exponents: &Exponents| self.multiples(&difference(exponents, &self.corner));
        terms.into_iter().map(|(exponents, c)| Ok((place(&exponents)?, c))).collect()
    }

    /// How many of each ray make up `vector`.
    pub(crate) fn multiples(&self, vector: &[BigRational]) -> Result<Vec<usize>> {
        let is_natural = |k: &BigRational| k.is_integer() && !k.is_negative();
        match self.cone.coordinates(vector) {
            Some(weights) if weights.iter().all(is_natural) => {
                weights.iter().map(natural).collect()
            }
            _ => Err(Error::undefined("a term lies outside the cone")),
        }
    }
}
