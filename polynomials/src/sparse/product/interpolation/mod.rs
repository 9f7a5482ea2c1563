//! Products that fill a simplex, by van der Hoeven and Schost's evaluation and interpolation.
//!
//! In `n` variables a simplex takes up `1/n!` of the box that Kronecker substitution needs. But a
//! polynomial of total degree `d` is determined by its values on the integer points of that
//! simplex, and the way there and back is two triangular maps along each axis: from powers to
//! falling factorials, and from those to values. Integer coefficients come from word-sized primes.

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::primes_below;
use krull_runtime::parallel::for_each;
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

use super::triangle::Triangle;
use super::{Packing, Terms, binomial};

const PRIME_BITS: u64 = 62;
/// How many lines one thread takes at a time.
const LINES: usize = 256;

/// The points of `variables` natural coordinates with a sum of at most `degree`, in lex order.
struct Simplex {
    variables: usize,
    degree: usize,
    /// `counts[n][d]` points have `n` coordinates and a sum below `d`.
    counts: Vec<Vec<usize>>,
    /// The lengths of the lines along the last axis.
    lines: Vec<u32>,
    /// For each point, the one that becomes it when its last coordinate is moved to the front.
    rotation: Vec<u32>,
}

impl Simplex {
    fn new(variables: usize, degree: usize) -> Self {
        let below = |n: usize, d: usize| if d == 0 { 0 } else { binomial(d - 1 + n, n) };
        let counts = (0..=variables).map(|n| (0..=degree + 1).map(|d| below(n, d)).collect());
        let counts = counts.collect();
        let mut simplex = Self { variables, degree, counts, lines: vec![], rotation: vec![] };
        let (mut lines, mut rotation) = (Vec::new(), vec![0; simplex.len()]);
        let mut index = 0;
        for_each_point(&mut vec![0; variables], 0, degree, &mut |point, slack| {
            let (&last, others) = point.split_last().expect("there is a variable");
            lines.extend((slack == 0).then_some(last as u32 + 1));
            rotation[simplex.index([last].into_iter().chain(others.iter().copied()))] = index;
            index += 1;
        });
        (simplex.lines, simplex.rotation) = (lines, rotation);
        simplex
    }

    fn len(&self) -> usize {
        self.counts[self.variables][self.degree + 1]
    }

    fn index(&self, point: impl Iterator<Item = usize>) -> usize {
        let (mut index, mut room) = (0, self.degree + 1);
        for (counts, coordinate) in self.counts.iter().rev().zip(point) {
            index += counts[room] - counts[room - coordinate];
            room -= coordinate;
        }
        index
    }

    /// Applies `triangle` along every axis.
    fn transform(
        &self,
        field: &IntegersMod,
        triangle: &Triangle,
        values: &mut Vec<u64>,
    ) -> Result<()> {
        let mut image = vec![0; values.len()];
        for _ in 0..self.variables {
            poll(values.len())?;
            let (mut rest, mut sources) = (&mut image[..], &self.rotation[..]);
            let groups = self.lines.chunks(LINES).map_while(|lengths| {
                let size = lengths.iter().sum::<u32>() as usize;
                Some((lengths, rest.split_off_mut(..size)?, sources.split_off(..size)?))
            });
            for_each(self.lines.len() > LINES, groups, |(lengths, image, sources)| {
                let (mut line, mut start) = (Vec::new(), 0);
                for length in lengths.iter().map(|&length| length as usize) {
                    line.clear();
                    line.extend(
                        sources[start..][..length].iter().map(|&source| values[source as usize]),
                    );
                    // The lines of a factor end early, since it has a lower degree.
                    let line =
                        &line[..line.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)];
                    triangle.apply(field, line, &mut image[start..][..length]);
                    start += length;
                }
            });
            std::mem::swap(values, &mut image);
        }
        Ok(())
    }
}

/// Visits each point with what its coordinates leave of the `room`.
fn for_each_point(
    point: &mut [usize],
    axis: usize,
    room: usize,
    visit: &mut impl FnMut(&[usize], usize),
) {
    if axis == point.len() {
        return visit(point, room);
    }
    for coordinate in 0..=room {
        point[axis] = coordinate;
        for_each_point(point, axis + 1, room - coordinate, visit);
    }
}

impl<E: Clone> Terms<E> {
    /// The variables that occur in either.
    fn axes(&self, other: &Self) -> Vec<usize> {
        let mut axes = [self.occurring(), other.occurring()].concat();
        axes.sort_unstable();
        axes.dedup();
        axes
    }

    /// The cost of [`mul_by_interpolation`](Self::mul_by_interpolation), where it is of use.
    pub(super) fn interpolation_cost(&self, other: &Self) -> Option<f64> {
        let (n, degree) = (self.axes(other).len(), self.degree().checked_add(other.degree())?);
        let points = u32::try_from(binomial(degree.checked_add(n)?, n)).ok().filter(|_| n >= 3)?;
        Some(f64::from(points) * n as f64 * (degree as f64 / (n + 1) as f64 + 8.0) + 1e5)
    }

    /// The product, if the coefficients are images of integers.
    pub(super) fn mul_by_interpolation(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
    ) -> Result<Option<Self>> {
        let integers = |f: &Self| f.coefficients.iter().map(|c| ring.preimage(c)).collect();
        let (Some(a), Some(b)): (Option<Vec<_>>, Option<Vec<_>>) =
            (integers(self), integers(other))
        else {
            return Ok(None);
        };
        let size = |f: &[BigInt]| f.iter().map(BigInt::bits).max().unwrap_or(0);
        let bits = size(&a) + size(&b) + u64::from(a.len().min(b.len()).ilog2()) + 2;
        // Recombination is quadratic in the number of primes.
        if bits > 100 * PRIME_BITS {
            return Ok(None);
        }
        // Sums of products are reduced fastest by the shortest primes that suffice.
        let count = bits.div_ceil(PRIME_BITS);
        let primes: Vec<_> =
            primes_below(2 << bits.div_ceil(count).max(32)).take(count as usize).collect();
        let (axes, degree) = (self.axes(other), self.degree() + other.degree());
        let points = binomial(degree + axes.len(), axes.len());
        reserve_for::<u64>(points.saturating_mul(primes.len() + 8 + size_of::<E>() / 8))?;
        let mut simplex = Simplex::new(axes.len(), degree);
        let index = |simplex: &Simplex, exponents: &[usize]| {
            simplex.index(axes.iter().map(|&axis| exponents[axis]))
        };
        let factors = [(&self.monomials, &a), (&other.monomials, &b)];
        let image = |i: usize| -> Result<Vec<u64>> {
            let field = IntegersMod::known_prime(primes[i]);
            let [there, back] = Triangle::there_and_back(&field, degree + 1)?;
            let [mut product, mut other] = factors.map(|(monomials, integers)| {
                let mut values = vec![0; points];
                monomials
                    .for_each(|i, e| values[index(&simplex, e)] = field.big_integer(&integers[i]));
                values
            });
            for values in [&mut product, &mut other] {
                there.iter().try_for_each(|t| simplex.transform(&field, t, values))?;
            }
            product.iter_mut().zip(other).for_each(|(a, b)| *a = field.mul(a, &b));
            back.iter().try_for_each(|t| simplex.transform(&field, t, &mut product))?;
            Ok(product)
        };
        let images = (0..primes.len()).map(image).collect::<Result<Vec<_>>>()?;

        // The product can use this memory.
        drop((a, b, std::mem::take(&mut simplex.rotation)));
        let (remainders, mut exponents) = (Remainders::new(&primes)?, vec![0; self.variables()]);
        let mut product = Self::new(Packing::new(self.variables(), degree)?);
        product.reserve(images[0].iter().filter(|&&c| c != 0).count());
        for degree in self.monomials.degree(0) + other.monomials.degree(0)..=degree {
            poll(points / (degree + 1))?;
            // The printed order has descending exponents, so the points are walked from the far end.
            let mut part = Vec::new();
            for_each_point(&mut vec![0; axes.len() - 1], 0, degree, &mut |point, last| {
                part.extend(point.iter().copied().chain([last]));
            });
            for point in part.chunks(axes.len()).rev() {
                axes.iter().zip(point).for_each(|(&axis, &e)| exponents[axis] = e);
                let place = index(&simplex, &exponents);
                let integer = remainders.combine(images.iter().map(|image| image[place]));
                product.push(ring, &exponents, ring.big_integer(&integer));
            }
        }
        Ok(Some(product))
    }
}

/// Garner's recombination: each prime, with the product of those before it and its inverse.
struct Remainders(Vec<(IntegersMod, u64, BigInt, u64)>);

impl Remainders {
    fn new(primes: &[u64]) -> Result<Self> {
        let mut product = BigInt::from(1);
        let step = |&p: &u64| {
            let (field, before) = (IntegersMod::known_prime(p), product.clone());
            product *= p;
            let inverse = field.inverse(&field.big_integer(&before))?;
            Ok((field, p, before, inverse))
        };
        primes.iter().map(step).collect::<Result<_>>().map(Self)
    }

    /// The integer of least absolute value with these residues.
    fn combine(&self, residues: impl Iterator<Item = u64>) -> BigInt {
        let centred = |digit: u64, p: u64| digit as i64 - if digit > p / 2 { p as i64 } else { 0 };
        let mut steps = self.0.iter().zip(residues);
        let mut sum =
            steps.next().map_or(BigInt::ZERO, |((_, p, ..), residue)| centred(residue, *p).into());
        for ((field, p, before, inverse), residue) in steps {
            let digit = field.mul(&field.sub(&residue, &field.big_integer(&sum)), inverse);
            if digit != 0 {
                sum += before * centred(digit, *p);
            }
        }
        sum
    }
}
