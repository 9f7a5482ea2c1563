//! Weierstrass position: coordinates in which the monomials that lead no member fall into cones.
//!
//! The cone of *level* `k` on a monomial in the first `k` variables holds its multiples by all the
//! others. Start from 1 at level 0. If no leading monomial lies in the cone, it is *free*. Otherwise
//! one of them must be a multiple by a power of variable `k` alone, and the multiples by the lower
//! powers go on to the next level.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};
use krull_runtime::{poll, reserve_for};

use super::buchberger::{Buchberger, Method, Recipes};
use super::hilbert::divides;

/// How many shears are tried.
pub(super) const SHEARS: usize = 24;
/// How many orders of the variables are tried before them.
const PERMUTATIONS: usize = 24;

/// The cones of one level.
pub(super) struct Level {
    /// The apexes of the free cones.
    pub(super) free: Vec<Vec<usize>>,
    /// How many cones the others split into.
    pub(super) parts: usize,
}

/// The monomials that lead no member, in coordinates where finitely many cones hold them.
pub(super) struct Position<R: Ring> {
    /// The linear forms that are substituted for the variables.
    pub(super) coordinates: Vec<Polynomial<R>>,
    /// The minimal leading monomials.
    pub(super) leading: Vec<Vec<usize>>,
    /// Up to the last one that has a free cone.
    pub(super) levels: Vec<Level>,
    /// The highest degree of the finitely many monomials that are left after all levels.
    pub(super) top: usize,
}

impl<R: Factoring> Position<R> {
    /// A position for the ideal of these homogeneous `forms`, whose leading monomials are sought up
    /// to degree `reach`. The plainest coordinates come first, since they keep expressions short:
    /// the variables in their `preferred` order, then in others, then with one added to another, and
    /// then sheared.
    pub(super) fn of(
        ring: &PolynomialRing<R>,
        forms: &[Polynomial<R>],
        reach: usize,
        preferred: &[usize],
    ) -> Result<Option<Self>> {
        let (n, mut random) = (ring.names().len(), Random::new(0));
        let permutations = (0..PERMUTATIONS).map_while(|number| permutation(n, number));
        let permuted = permutations.map(|order| order.iter().map(|&i| ring.variable(i)).collect());
        let pairs = (0..n).rev().flat_map(|earlier| (earlier + 1..n).map(move |i| (i, earlier)));
        let slanted = pairs.map(|(i, earlier)| {
            let mut images = (0..n).map(|j| ring.variable(j)).collect::<Result<Vec<_>>>()?;
            images[i] += ring.variable(earlier)?;
            Ok(images)
        });
        let sheared = (1..SHEARS).map(|attempt| shear(ring, attempt, &mut random));

        for images in permuted.chain(slanted).chain(sheared) {
            let (images, mut coordinates): (Vec<_>, _) = (images?, vec![ring.zero(); n]);
            for (&variable, image) in preferred.iter().zip(images) {
                coordinates[variable] = image;
            }
            let moved = forms.iter().map(|form| form.compose(ring, &coordinates));
            let moved = moved.collect::<Result<Vec<_>>>()?;
            let run = Buchberger::run(ring, &moved, Method::Truncation(reach), Recipes::Discard)?;
            if let Some(position) = Self::split(coordinates, run.leading_monomials())? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// Splits the cones level by level, if the `leading` monomials allow it.
    fn split(coordinates: Vec<Polynomial<R>>, leading: Vec<Vec<usize>>) -> Result<Option<Self>> {
        let n = coordinates.len();
        let (mut apexes, mut levels) = (vec![vec![0; n]], Vec::new());
        for k in 0..n {
            let (mut free, mut parts) = (Vec::new(), Vec::new());
            for apex in apexes {
                poll(n * leading.len())?;
                let meeting = || leading.iter().filter(|m| divides(&m[..k], &apex[..k]));
                if meeting().next().is_none() {
                    free.push(apex);
                    continue;
                }
                let powers = meeting().filter(|m| m[k + 1..].iter().all(|&e| e == 0));
                let Some(degree) = powers.map(|m| m[k]).min() else { return Ok(None) };
                reserve_for::<usize>(degree.saturating_mul(n + 3))?;
                parts.extend((0..degree).map(|e| [&apex[..k], &[e], &apex[k + 1..]].concat()));
            }
            levels.push(Level { free, parts: parts.len() });
            apexes = parts;
        }
        levels.truncate(levels.iter().rposition(|own| !own.free.is_empty()).map_or(0, |k| k + 1));
        let top = apexes.iter().map(|m| m.iter().sum()).max().unwrap_or(0);
        Ok(Some(Self { coordinates, leading, levels, top }))
    }
}

/// The order of `n` things that has this `number`, if there are so many. The first changes nothing.
fn permutation(n: usize, mut number: usize) -> Option<Vec<usize>> {
    let mut order: Vec<_> = (0..n).collect();
    for place in 0..n {
        order.swap(place, place + number % (n - place));
        number /= n - place;
    }
    (number == 0).then_some(order)
}

/// Each variable plus random multiples of the earlier ones, which grow with the `attempt` from 0.
pub(super) fn shear<R: Ring>(
    ring: &PolynomialRing<R>,
    attempt: usize,
    random: &mut Random,
) -> Result<Vec<Polynomial<R>>> {
    let mut coordinates = Vec::new();
    for i in 0..ring.names().len() {
        let mut form = ring.variable(i)?;
        for earlier in 0..i {
            let multiple = ring.base().integer(random.below(1 + 2 * attempt * attempt) as i64);
            form += ring.variable(earlier)? * ring.lift(multiple);
        }
        coordinates.push(form);
    }
    Ok(coordinates)
}
