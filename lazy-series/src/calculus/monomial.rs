//! Substituting monomials for variables.

use std::ops::Range;

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_matrices::MatrixRing;
use krull_polynomials::Polynomial;
use krull_polynomials::internal::{Packing, monomial_text};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::defined::Transformed;
use crate::degrees::Degrees;
use crate::engine::Bounds;
use crate::nodes::Termwise;
use crate::{PowerSeries, PowerSeriesRing};

/// Variable `i` becomes `scales[i]` times the monomial with exponents `rows[i] / denominator`.
struct Transformation<R: Ring> {
    names: Vec<String>,
    rows: Vec<Vec<i128>>,
    denominator: i128,
    scales: Vec<R::Element>,
    /// A term of degree `d` comes from one whose degree lies between these multiples of `d`.
    stretch: [BigRational; 2],
}

impl<R: Ring> PowerSeries<R> {
    /// The restricted monomial transformation in which variable `i` becomes the monomial of `ring`
    /// with the rational exponents `images[i]`.
    ///
    /// Either every image has positive total degree, or the images are independent. Evaluation
    /// fails on a term whose image has a negative or fractional exponent.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    /// let [x, y] = ring.variables();
    /// let images = [[1, -1], [0, 1]].map(|row| row.map(|e| Rationals.integer(e)).to_vec()); // x/y and y
    /// let f = (1 - x * y).inverse()?.transform_monomials(&ring, &images)?;
    /// assert_eq!(f.truncate(2)?.to_string(), "1 + x + x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn transform_monomials(
        &self,
        ring: &PowerSeriesRing<R>,
        images: &[Vec<BigRational>],
    ) -> Result<Self> {
        self.substitute_terms(ring, images, vec![ring.base().one(); images.len()])
    }

    /// [`transform_monomials`](Self::transform_monomials) with a coefficient for each image. Their
    /// powers multiply each term on the right, in the order of the variables.
    #[doc(hidden)]
    pub fn substitute_terms(
        &self,
        ring: &PowerSeriesRing<R>,
        images: &[Vec<BigRational>],
        scales: Vec<R::Element>,
    ) -> Result<Self> {
        check_same(self.ring.base(), ring.base())?;
        self.ring.polynomials().check_exponents(images)?;
        images.iter().try_for_each(|image| ring.polynomials().check_exponents(image))?;
        let occurs =
            |&i: &usize| self.degrees.get(i) != Some(0) && !ring.base().is_zero(&scales[i]);
        let live: Vec<_> = (0..images.len()).filter(occurs).map(|i| images[i].clone()).collect();
        let degrees: Vec<BigRational> = live.iter().map(|image| image.iter().sum()).collect();
        let least = degrees
            .iter()
            .max()
            .filter(|most| most.is_positive())
            .map_or_else(|| Rationals.zero(), BigRational::recip);
        let most = match degrees.iter().min() {
            None => Rationals.zero(),
            Some(degree) if degree.is_positive() => degree.recip(),
            // Looking at least as far into the source also finds the terms that have no image.
            Some(_) => preimage_stretch(&live)?.max(Rationals.one()),
        };
        let common = Rationals.common_denominator(images.iter().flatten());
        let integer = |q: &BigRational| {
            (q * &common).to_integer().to_i64().map(i128::from).ok_or_else(Packing::overflow)
        };
        let rows = images
            .iter()
            .map(|image| image.iter().map(integer).collect())
            .collect::<Result<Vec<Vec<_>>>>()?;

        let Bounds { order, end, unchecked, step } = self.node.bounds;
        let is_natural = common == 1.into() && rows.iter().flatten().all(|&e| e >= 0);
        let natural = |q: &BigRational| q.to_integer().to_usize().unwrap_or(usize::MAX);
        let bounds = match (degrees.iter().min(), degrees.iter().max()) {
            (Some(low), Some(high)) if is_natural => Bounds {
                order: order.saturating_mul(natural(low)),
                end: if end == usize::MAX || end == 0 {
                    end
                } else {
                    (end - 1).saturating_mul(natural(high)).saturating_add(1)
                },
                step: degrees
                    .iter()
                    .fold(0, |gcd, degree| gcd.gcd(&natural(degree)))
                    .checked_mul(if low == high { step } else { 1 })
                    .unwrap_or(1),
                unchecked,
            },
            (None, _) => Bounds { end: end.min(1), unchecked, ..Bounds::ANY },
            _ => Bounds { unchecked: true, ..Bounds::ANY },
        };
        let (names, denominator) = (ring.names().to_vec(), integer(&Rationals.one())?);
        let transformation =
            Transformation { names, rows, denominator, scales, stretch: [least, most] };
        let on_polynomial = |p: &Polynomial<R>| {
            let image = |(mut exponents, c)| {
                Ok(transformation.image(ring.base(), &mut exponents, c)?.map(|c| (exponents, c)))
            };
            ring.polynomials().from_terms(
                p.terms().map(image).filter_map(Result::transpose).collect::<Result<Vec<_>>>()?,
            )
        };
        if let Some(polynomial) = self.as_polynomial() {
            return Ok(ring.of_polynomial(on_polynomial(polynomial)?));
        }
        // Setting a variable to zero could make a divisor in the expression vanish.
        let is_injective = !transformation.scales.iter().any(|c| ring.base().is_zero(c));
        let expression = self
            .expression()
            .filter(|e| is_injective && e.commutes_with(ring.base(), &transformation.scales))
            .map(|e| e.map_leaves(&on_polynomial, &|callee| Ok(callee.clone())));
        let degree_in = |j: usize| {
            let reach = |i: usize| {
                if images[i][j].is_positive() {
                    natural(&images[i][j].ceil())
                        .saturating_mul(self.degrees.get(i).unwrap_or(usize::MAX))
                } else {
                    0
                }
            };
            (0..images.len()).map(reach).fold(0, usize::saturating_add)
        };
        let degrees = Degrees::new((0..ring.names().len()).map(degree_in));
        let scales = transformation.scales.clone();
        let image = self.termwise(ring, bounds, transformation).bounded(degrees);
        Ok(match expression {
            Some(Err(_)) => Transformed::describe(self, image, images, scales),
            expression => image.expressed(|| expression?.ok()),
        })
    }
}

/// The largest degree of the preimage of a variable, by the left inverse `(A*A^t)^(-1)*A`.
fn preimage_stretch(images: &[Vec<BigRational>]) -> Result<BigRational> {
    let gram = images.iter().map(|a| images.iter().map(|b| Rationals.dot(a.iter().zip(b))));
    let inverse = MatrixRing::new(Rationals, images.len()).from_rows(gram)?.inverse();
    let inverse = inverse.map_err(|e| e.context("the monomials are dependent and not all of positive degree, so a coefficient may be an infinite sum"))?;
    let weights: Vec<BigRational> = inverse.rows().map(|row| row.iter().sum()).collect();
    let degree = |j: usize| Rationals.dot(weights.iter().zip(images.iter().map(|image| &image[j])));
    Ok((0..images[0].len()).map(degree).fold(Rationals.zero(), Ord::max))
}

impl<R: Ring> Termwise<R> for Transformation<R> {
    fn sources(&self, degrees: Range<usize>) -> Range<usize> {
        let [(low, below), (high, above)] =
            [(&self.stretch[0], degrees.start), (&self.stretch[1], degrees.end - 1)]
                .map(|(q, d)| (q.numer() * d, q.denom()));
        let natural = |n: BigInt| n.to_usize().unwrap_or(usize::MAX);
        // A range that starts a little early also sees the terms that have no image.
        natural(if self.denominator == 1 {
            low.div_ceil(below)
        } else {
            (low - self.stretch[0].numer()).max(BigInt::ZERO) / below
        })..natural(high / above + 1)
    }

    fn image(
        &self,
        base: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>> {
        let (mut image, mut c) = (vec![0i128; self.names.len()], c.clone());
        for ((&e, row), scale) in
            exponents.iter().zip(&self.rows).zip(&self.scales).filter(|((e, _), _)| **e > 0)
        {
            image
                .iter_mut()
                .zip(row)
                .for_each(|(sum, entry)| *sum = sum.saturating_add(e as i128 * entry));
            if !base.is_one(scale) {
                c = base.mul(&c, &base.pow(scale, e as u64)?);
            }
        }
        if !base.is_zero(&c) && image.iter().any(|&e| e < 0 || e % self.denominator != 0) {
            let term = monomial_text(
                &self.names,
                image.iter().map(|&e| BigRational::new(e.into(), self.denominator.into())),
            );
            return Err(Error::undefined(format!(
                "the result is no power series: a term of degree {} becomes {term}",
                exponents.iter().sum::<usize>()
            )));
        }
        *exponents = image
            .iter()
            .map(|&e| usize::try_from(e / self.denominator).unwrap_or(usize::MAX))
            .collect();
        Ok(Some(c))
    }
}
