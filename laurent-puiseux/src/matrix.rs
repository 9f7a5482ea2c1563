//! Series and matrices. The entries of a matrix are brought into one cone, and the power series
//! beneath them do the rest.

use krull_algebra_traits::internal::{
    ByValue, PIVOT_DEGREES, check_same, pivot_size, series_magnitude,
};
use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_ground::internal::lcm;
use krull_lazy_series::PowerSeries;
use krull_matrices::{Matrix, MatrixRing};
use num_traits::{ToPrimitive, Zero};

use crate::exponents::{degree, difference, scaled, unit};
use crate::{GridRing, GridSeries};

impl<R: Ring, const RAMIFIED: bool> GridSeries<MatrixRing<R>, RAMIFIED> {
    /// The matrix of series that this series of matrices is, lazily. See [`PowerSeries::to_matrix`].
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Rationals, 2);
    /// let [x] = LaurentSeriesRing::new(matrices.clone(), ["x"]).variables();
    /// let f = (&x - matrices.from_integers([[1, 1], [1, 0]])? * x.pow(2)).inverse()?;
    /// assert_eq!(f.to_matrix()?[(0, 0)].truncate(1)?.to_string(), "x^(-1) + 1 + 2*x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn to_matrix(&self) -> Result<Matrix<GridRing<R, RAMIFIED>>> {
        let ring = self.ring.over(self.ring.base().base().clone());
        self.series.to_matrix()?.map_coefficients(&ring, |g| self.over(g.clone()).tidied())
    }
}

impl<R: Ring, const RAMIFIED: bool> GridRing<MatrixRing<R>, RAMIFIED> {
    /// The series of matrices that a matrix of series is, lazily, with variables matched by name.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let entries = MatrixRing::new(LaurentSeriesRing::new(Rationals, ["x"]), 2);
    /// let ring = LaurentSeriesRing::new(MatrixRing::new(Rationals, 2), ["x"]);
    /// let f = ring.from_matrix(&entries.parse("matrix([[1/sin(x), 1], [x, 2/x]])")?)?;
    /// assert_eq!(f.coefficient(&[-1])?.to_string(), "matrix([[1, 0], [0, 2]])");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_matrix(
        &self,
        matrix: &Matrix<GridRing<R, RAMIFIED>>,
    ) -> Result<GridSeries<MatrixRing<R>, RAMIFIED>> {
        let ring = self.over(self.base().base().clone());
        check_same(ring.base(), matrix.ring().base().base())?;
        let matrix = matrix.map_coefficients(&ring, |f| ring.convert(f))?;
        let frame = ring.frame_of(matrix.rows().flatten())?;

        let rays = frame.series.ring();
        let encoded = matrix.map_coefficients(rays, |f| match f.series.as_polynomial() {
            Some(polynomial) if polynomial.is_zero() => Ok(rays.zero()),
            _ => f.encoded(&frame.corner, &frame.cone),
        })?;
        frame.over(self.ray_ring(&frame.cone).from_matrix(&encoded)?).tidied()
    }
}

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// A series whose corner and cone hold each of `series`.
    fn frame_of<'a>(
        &self,
        series: impl Iterator<Item = &'a GridSeries<R, RAMIFIED>>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        let is_zero =
            |f: &GridSeries<R, RAMIFIED>| f.series.as_polynomial().is_some_and(|p| p.is_zero());
        let series: Vec<_> = series.filter(|f| !is_zero(f)).collect();
        let Some(first) = series.first() else { return Ok(self.one()) };

        // The corner is the common divisor of the others, which are reached along the axes.
        let mut corner = first.corner.clone();
        for f in &series {
            for (least, e) in corner.iter_mut().zip(&f.corner) {
                if ByValue::of(e) < ByValue::of(least) {
                    *least = e.clone();
                }
            }
        }
        let mut steps = Vec::new();
        for f in &series {
            for (axis, gap) in difference(&f.corner, &corner).iter().enumerate() {
                if !gap.is_zero() {
                    steps.push(scaled(&unit(axis, corner.len()), gap));
                }
            }
        }
        let cone = GridSeries::common_cone(&series, &steps, &[&corner])?;
        let denominator = series.iter().fold(1.into(), |common, f| lcm(&common, &f.denominator));
        let series = self.ray_ring(&cone).one();
        Ok(GridSeries { ring: self.clone(), corner, cone, series, denominator, formula: None })
    }

    /// A function of a square matrix of bounded series. See
    /// [`PowerSeriesRing::matrix_function`](krull_lazy_series::PowerSeriesRing::matrix_function).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PuiseuxSeriesRing::new(Rationals, ["x"]);
    /// let m = MatrixRing::new(ring.clone(), 2).parse("matrix([[1, x^(1/2)], [x^(1/2), 1]])")?;
    /// let log = ring.matrix_function(&m, |z| z.log())?;
    /// assert_eq!(log[(0, 1)].truncate(2)?.to_string(), "x^(1/2) + 1/3*x^(3/2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn matrix_function(
        &self,
        matrix: &Matrix<Self>,
        function: impl FnOnce(&PowerSeries<R>) -> Result<PowerSeries<R>>,
    ) -> Result<Matrix<Self>> {
        let entries: Vec<_> = matrix.rows().flatten().cloned().collect();
        let (encoded, frame) = self
            .in_one_cone(&entries)
            .map_err(|e| e.context("a function of a matrix needs bounded entries"))?;
        let (rays, mut encoded) = (frame.series.ring(), encoded.into_iter());
        let encoded =
            matrix.map_coefficients(rays, |_| Ok(encoded.next().expect("one for each entry")))?;
        rays.matrix_function(&encoded, function)?
            .map_coefficients(self, |g| frame.with_series(g.clone()))
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// How good a pivot this is: the lower its order, the better.
    pub(crate) fn pivot_magnitude(&self) -> f64 {
        if self.series.is_open() {
            return 0.0;
        }
        for searched in 0..PIVOT_DEGREES.min(self.series.search_bound()) {
            let Ok(terms) = self.terms_up_to(searched) else { break };
            let magnitudes = terms.iter().map(|(exponents, c)| {
                let order = degree(exponents).to_f64().unwrap_or(f64::INFINITY);
                series_magnitude(order, pivot_size(self.ring.base(), c))
            });
            if let Some(best) = magnitudes.max_by(f64::total_cmp) {
                return best;
            }
        }
        f64::NEG_INFINITY
    }
}
