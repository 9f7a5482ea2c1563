//! Simplicial cones of positive rays, and one that contains several others.

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_ground::Rationals;
use krull_ground::internal::{gcd, lcm};
use krull_matrices::MatrixRing;
use krull_runtime::poll;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::TermOrder;
use crate::exponents::{
    Exponents, Lexicographic, are_equal, degree, difference, dot, greatest, is_zero, negated,
    scaled, sum, unit, whole,
};

/// Each widening multiplies the denominators of the rays. Past this [steepness](Cone::steepness),
/// a few more would overflow the degrees of a power series.
const MAX_STEEPNESS: usize = 1 << 31;

/// Linearly independent rays, each positive in a [`TermOrder`]. So there are at most as many as
/// variables, and a monomial in the cone is a product of rays in exactly one way.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, y] = LaurentSeriesRing::new(Rationals, ["x", "y"]).variables();
/// let f = 1 / (1 - x / y);
/// assert_eq!(f.encoding().1.rays(), [[1, -1].map(|e| Rationals.integer(e))]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cone {
    rays: Vec<Exponents>,
    /// Forms that give the coordinates of a vector in the span of the rays.
    dual: Vec<Exponents>,
}

/// The dual forms follow from the rays.
impl PartialEq for Cone {
    fn eq(&self, other: &Self) -> bool {
        self.rays.len() == other.rays.len()
            && self.rays.iter().zip(&other.rays).all(|(a, b)| are_equal(a, b))
    }
}

impl Eq for Cone {}

/// `origin` plus the given multiples of `rays`.
pub(crate) fn point(origin: &[BigRational], rays: &[Exponents], multiples: &[usize]) -> Exponents {
    rays.iter()
        .zip(multiples)
        .filter(|&(_, &k)| k > 0)
        .fold(origin.to_vec(), |point, (ray, &k)| sum(&point, &scaled(ray, &whole(k))))
}

impl Cone {
    pub(crate) fn of_independent(rays: Vec<Exponents>) -> Result<Self> {
        let gram = rays.iter().map(|a| rays.iter().map(|b| dot(a, b)));
        let inverse = MatrixRing::new(Rationals, rays.len()).from_rows(gram)?.inverse()?;
        let form = |weights: &[BigRational]| {
            (0..rays[0].len())
                .map(|j| Rationals.dot(weights.iter().zip(rays.iter().map(|ray| &ray[j]))))
                .collect()
        };
        Ok(Self { dual: inverse.rows().map(form).collect(), rays })
    }

    /// A cone in which each of `vectors` is a sum of rays. Fails unless each is zero or positive.
    ///
    /// Where some of the vectors span all the others, the rays lie along those. If all have
    /// positive degree, so do the rays.
    pub fn containing(order: &TermOrder, vectors: &[Vec<BigRational>]) -> Result<Self> {
        Self::enclosing(order, vectors, None)
    }

    /// With a `lattice`, the rays need divide only the points of the group that it generates.
    pub(crate) fn enclosing(
        order: &TermOrder,
        vectors: &[Exponents],
        lattice: Option<&[Exponents]>,
    ) -> Result<Self> {
        let mut cone = Self::default();
        for vector in vectors.iter().filter(|vector| !is_zero(vector)) {
            poll(256)?;
            if !order.is_positive(vector) || vector.len() != vectors[0].len() {
                let exponents: Vec<_> = vector.iter().map(ToString::to_string).collect();
                return Err(Error::undefined(format!(
                    "the ray with exponents ({}) is not positive in the order {order:?}",
                    exponents.join(", ")
                )));
            }
            cone = cone.widened(order, vector)?;
        }
        let lattice = lattice.unwrap_or(vectors);
        let cone = cone.fitted(vectors, lattice);
        if cone.steepness() > whole(MAX_STEEPNESS)
            && *order == TermOrder::Grevlex
            && let Some(regular) = Self::regular(vectors)?
        {
            let regular = regular.fitted(vectors, lattice);
            if ByValue::of(&regular.steepness()) < ByValue::of(&cone.steepness()) {
                return Ok(regular);
            }
        }
        Ok(cone)
    }

    /// The least cone `v[j] + m*degree(v) >= 0` with a whole `m` that has `vectors`, if their
    /// degrees are positive. It is wider than need be, but its numbers stay small.
    fn regular(vectors: &[Exponents]) -> Result<Option<Self>> {
        let mut margin = Rationals.zero();
        for vector in vectors.iter().filter(|vector| !is_zero(vector)) {
            let degree = degree(vector);
            if !degree.is_positive() {
                return Ok(None);
            }
            margin = vector.iter().map(|e| (-e / &degree).ceil()).fold(margin, Ord::max);
        }
        let n = vectors[0].len();
        let centre = vec![&margin / (whole(1) + &margin * whole(n)); n];
        Self::of_independent((0..n).map(|j| difference(&unit(j, n), &centre)).collect()).map(Some)
    }

    /// The most degrees in the rays that one variable is worth.
    pub(crate) fn steepness(&self) -> BigRational {
        let variables = self.rays.first().map_or(0, Vec::len);
        greatest(self.height(variables).iter().map(Signed::abs))
    }

    /// The same cone, with rays of the right length and in a fixed order.
    fn fitted(mut self, vectors: &[Exponents], lattice: &[Exponents]) -> Self {
        // Each ray becomes the longest that still divides everything in its direction.
        let divisor = |form: &Exponents, points: &[Exponents]| {
            let common = |a: BigRational, b: BigRational| {
                BigRational::new(gcd(a.numer(), b.numer()), lcm(a.denom(), b.denom()))
            };
            points.iter().map(|point| dot(form, point)).fold(Rationals.zero(), common)
        };
        for (ray, form) in self.rays.iter_mut().zip(&mut self.dual) {
            let (a, b) = (divisor(form, vectors), divisor(form, lattice));
            let length = BigRational::new(lcm(a.numer(), b.numer()), gcd(a.denom(), b.denom()));
            if !length.is_zero() {
                (*ray, *form) = (scaled(ray, &length), scaled(form, &length.recip()));
            }
        }
        // A fixed order of the rays lets equal cones be recognized.
        let mut pairs: Vec<_> = self.rays.into_iter().zip(self.dual).collect();
        pairs.sort_by_cached_key(|(ray, _)| Lexicographic(negated(ray)));
        let (rays, dual) = pairs.into_iter().unzip();
        Self { rays, dual }
    }

    /// The same cone, with rays of which every point of `lattice` in it is a sum.
    pub(crate) fn dividing(self, lattice: &[Exponents]) -> Self {
        self.fitted(lattice, lattice)
    }

    /// A cone that contains this one and the positive `vector`.
    fn widened(mut self, order: &TermOrder, vector: &Exponents) -> Result<Self> {
        loop {
            let Some(weights) = self.coordinates(vector) else {
                return Self::of_independent([self.rays, vec![vector.clone()]].concat());
            };
            let [above, below] = [Signed::is_positive, Signed::is_negative]
                .map(|test| (0..weights.len()).filter(|&i| test(&weights[i])).collect::<Vec<_>>());
            let Some(&j) = below.first() else { return Ok(self) };
            let (mut rays, i) = (self.rays.clone(), above[0]);
            let total = above.iter().fold(scaled(vector, &Rationals.zero()), |total, &i| {
                sum(&total, &scaled(&rays[i], &weights[i]))
            });
            match (order.level(&total), order.level(vector)) {
                // That ray is a positive combination of the vector and the other rays.
                _ if above.len() == 1 => rays[i].clone_from(vector),
                // The rays share the deficit in proportion to their sizes, so none loses its level.
                (Some((level, size)), Some((own, _))) if level == own => {
                    let deficit = difference(&total, vector);
                    for &i in &above {
                        rays[i] = difference(
                            &rays[i],
                            &scaled(&deficit, &(&order.key(&rays[i])[level] / &size)),
                        );
                    }
                }
                // Taking the lesser of two opposed terms from the greater removes one of them.
                _ => {
                    let excess =
                        sum(&scaled(&rays[i], &weights[i]), &scaled(&rays[j], &weights[j]));
                    if order.is_positive(&excess) {
                        rays[i] = excess;
                    } else {
                        rays[j] = scaled(&excess, &Rationals.integer(-1));
                    }
                }
            }
            self = Self::of_independent(rays)?;
        }
    }

    /// The rays.
    pub fn rays(&self) -> &[Vec<BigRational>] {
        &self.rays
    }

    /// The weights that make `vector` of the rays, if it lies in their span.
    pub fn coordinates(&self, vector: &[BigRational]) -> Option<Vec<BigRational>> {
        let weights: Vec<_> = self.dual.iter().map(|form| dot(form, vector)).collect();
        is_zero(
            &self.rays.iter().zip(&weights).fold(vector.to_vec(), |rest, (ray, weight)| {
                difference(&rest, &scaled(ray, weight))
            }),
        )
        .then_some(weights)
    }

    /// Whether `vector` is a combination of the rays with no negative weight.
    pub(crate) fn has(&self, vector: &[BigRational]) -> bool {
        self.coordinates(vector).is_some_and(|weights| !weights.iter().any(Signed::is_negative))
    }

    /// `origin` plus the given multiples of the rays.
    pub(crate) fn point(&self, origin: &[BigRational], multiples: &[usize]) -> Exponents {
        point(origin, &self.rays, multiples)
    }

    /// Forms that give the coordinates of a vector in the span of the rays.
    #[doc(hidden)]
    pub fn dual(&self) -> &[Exponents] {
        &self.dual
    }

    /// The form that gives the sum of the coordinates.
    pub(crate) fn height(&self, variables: usize) -> Exponents {
        self.dual.iter().fold(vec![Rationals.zero(); variables], |total, form| sum(&total, form))
    }
}
