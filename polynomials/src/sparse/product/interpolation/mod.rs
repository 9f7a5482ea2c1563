//! Products that fill a simplex, by evaluation and interpolation (van der Hoeven and Schost,
//! "Multi-point evaluation in higher dimensions", 2013).
//!
//! In `n` variables a simplex takes up `1/n!` of the box that Kronecker substitution needs. But a
//! polynomial of total degree `d` is determined by its values on the integer points of that
//! simplex, and the way there and back is two triangular maps along each axis: from powers to
//! falling factorials, and from those to values. Integer coefficients come from word-sized primes.

mod remainders;
mod simplex;
mod triangle;

use krull_algebra_traits::{Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::primes_below;
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

use super::images::{Outcome, Sink, Source};
use crate::sparse::{Monomials, binomial};
use remainders::Remainders;
use simplex::{Simplex, for_each_point};
use triangle::Maps;

const PRIME_BITS: u64 = 62;
/// Recombination is quadratic in the number of primes.
const MAX_PRIMES: u64 = 100;

/// A factor over Z.
struct Factor<'a> {
    monomials: &'a Monomials,
    integers: Vec<BigInt>,
}

impl<'a> Factor<'a> {
    fn new(source: &'a dyn Source) -> Option<Self> {
        let monomials = source.monomials();
        let integers = (0..monomials.len()).map(|i| source.preimage(i)).collect::<Option<_>>()?;
        Some(Self { monomials, integers })
    }

    fn bits(&self) -> u64 {
        self.integers.iter().map(BigInt::bits).max().unwrap_or(0)
    }
}

/// The monomials that a product may have, as the points of a simplex.
struct Grid {
    variables: usize,
    /// The variables that occur, one for each axis.
    axes: Vec<usize>,
    simplex: Simplex,
}

/// The product of factors that are not both constant, if their coefficients are images of integers.
pub(super) fn multiply(a: &dyn Source, b: &dyn Source, product: &mut dyn Sink) -> Result<Outcome> {
    let Some(a) = Factor::new(a) else { return Ok(Outcome::Refused) };
    let Some(b) = Factor::new(b) else { return Ok(Outcome::Refused) };
    let Some(primes) = primes_for(&a, &b) else { return Ok(Outcome::Refused) };

    let mut axes = [a.monomials.occurring(), b.monomials.occurring()].concat();
    axes.sort_unstable();
    axes.dedup();
    let order = a.monomials.degree(0) + b.monomials.degree(0);
    let degree = a.monomials.top_degree() + b.monomials.top_degree();
    let points = binomial(degree + axes.len(), axes.len());
    reserve_for::<u64>(points.saturating_mul(primes.len() + 8 + product.coefficient_bytes() / 8))?;
    let variables = a.monomials.packing().variables();
    let mut grid = Grid { variables, simplex: Simplex::new(axes.len(), degree), axes };

    let mut images = Vec::with_capacity(primes.len());
    for &prime in &primes {
        images.push(grid.product_modulo(prime, &a, &b)?);
    }

    // The product can use this memory.
    drop((a, b));
    grid.simplex.end_transforms();
    let remainders = Remainders::new(&primes)?;
    product.reserve(images[0].iter().filter(|&&c| c != 0).count());
    for degree in order..=degree {
        poll(points / (degree + 1))?;
        grid.for_each_monomial(degree, |exponents, place| {
            product.push(exponents, &remainders.combine(images.iter().map(|image| image[place])));
        });
    }
    Ok(Outcome::Done)
}

/// Primes that determine the coefficients of the product, unless they would be too many.
fn primes_for(a: &Factor<'_>, b: &Factor<'_>) -> Option<Vec<u64>> {
    let most_summands = a.integers.len().min(b.integers.len());
    let bits = a.bits() + b.bits() + u64::from(most_summands.ilog2()) + 2;
    let count = bits.div_ceil(PRIME_BITS);
    // Sums of products are reduced fastest by the shortest primes that suffice.
    let bound = 2 << bits.div_ceil(count).max(32);
    (count <= MAX_PRIMES).then(|| primes_below(bound).take(count as usize).collect())
}

impl Grid {
    fn place(&self, exponents: &[usize]) -> usize {
        self.simplex.index(self.axes.iter().map(|&axis| exponents[axis]))
    }

    /// The coefficient of `a * b` modulo `prime` at each point.
    fn product_modulo(&self, prime: u64, a: &Factor<'_>, b: &Factor<'_>) -> Result<Vec<u64>> {
        let field = IntegersMod::known_prime(prime);
        let maps = Maps::new(&field, self.simplex.degree + 1)?;
        let evaluate = |factor: &Factor<'_>| -> Result<Vec<u64>> {
            let mut values = vec![0; self.simplex.len()];
            factor.monomials.for_each(|i, exponents| {
                values[self.place(exponents)] = field.big_integer(&factor.integers[i]);
            });
            for triangle in &maps.evaluation {
                self.simplex.transform(&field, triangle, &mut values)?;
            }
            Ok(values)
        };

        let mut product = evaluate(a)?;
        for (x, y) in product.iter_mut().zip(evaluate(b)?) {
            *x = field.mul(x, &y);
        }
        for triangle in &maps.interpolation {
            self.simplex.transform(&field, triangle, &mut product)?;
        }
        Ok(product)
    }

    /// Visits the exponents and the place of each monomial of `degree`, in the printed order.
    fn for_each_monomial(&self, degree: usize, mut visit: impl FnMut(&[usize], usize)) {
        let mut points = Vec::new();
        for_each_point(&mut vec![0; self.axes.len() - 1], 0, degree, &mut |point, last| {
            points.extend(point.iter().copied().chain([last]));
        });
        // That order has descending exponents, so the points are walked from the far end.
        let mut exponents = vec![0; self.variables];
        for point in points.chunks(self.axes.len()).rev() {
            for (&axis, &exponent) in self.axes.iter().zip(point) {
                exponents[axis] = exponent;
            }
            visit(&exponents, self.place(&exponents));
        }
    }
}
