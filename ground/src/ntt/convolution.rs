//! Sums of products of word sequences: the shape of the transform, and the reuse of transforms.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::{Memo, Result};
use krull_runtime::parallel::{for_each, map};
use krull_runtime::poll;

use super::buffer::Buffer;
use super::crt::MixedRadix;
use super::lanes::Isa;
use super::passes::{self, LEAF, Reading};
use super::prime::{NttPrime, mul};
use super::transform::{PARALLEL, PIECE, Transform};

/// Up to this length, different transforms may run at the same time.
const APART: usize = 1 << 16;

/// One factor of a product.
pub(crate) struct Words<'a> {
    pub(crate) words: &'a [u64],
    pub(crate) memo: Option<&'a Memo>,
}

/// The values of a factor, for each prime. A transform of any length begins with the shorter
/// transforms of the same polynomial, so one with enough points serves them all.
struct Spectrum {
    first_prime: f64,
    points: usize,
    values: Vec<Buffer>,
}

/// How a convolution will be carried out.
pub(crate) struct Plan<'a> {
    sums: &'a [&'a [(usize, usize)]],
    /// The wanted words, less those past the end of every product.
    window: Range<usize>,
    /// The length of the cyclic transform, and how many of its points are needed.
    length: usize,
    points: usize,
    pub(super) isa: Isa,
}

impl<'a> Plan<'a> {
    /// The plan for factors with the given `lengths`.
    pub(crate) fn new(
        lengths: impl Fn(usize) -> usize,
        sums: &'a [&'a [(usize, usize)]],
        window: Range<usize>,
    ) -> Self {
        let pairs =
            || sums.iter().flat_map(|sum| sum.iter().map(|&(i, j)| (lengths(i), lengths(j))));
        let longest = pairs().map(|(a, b)| a.max(b)).max().unwrap_or(0);
        let product = pairs().map(|(a, b)| (a + b).saturating_sub(1)).max().unwrap_or(0);
        let window = window.start.min(product)..window.end.min(product);
        // The top of the product may wrap around, as long as it lands below the window.
        let length =
            window.end.max(product - window.start).max(longest).max(32).next_power_of_two();
        let points = product.max(1).next_multiple_of((length / 16).max(16)).min(length);
        Self { sums, window, length, points, isa: Isa::best() }
    }

    /// Whether `prime` has a transform of this length.
    pub(crate) fn suits(&self, prime: &NttPrime) -> bool {
        prime.reaches(self.length)
    }

    /// The approximate number of cycles, when `fresh` factors have to be transformed.
    pub(crate) fn cycles(&self, fresh: usize, primes: usize) -> f64 {
        let products: usize = self.sums.iter().map(|sum| sum.len()).sum();
        let transform = self.points as f64 * (0.75 * f64::from(self.length.ilog2()) + 2.0) + 400.0;
        let pointwise = 2.0 * (self.points * products) as f64;
        primes as f64 * ((fresh + self.sums.len()) as f64 * transform + pointwise)
    }

    /// The exact sums on the window, given that `primes` suffice to tell them apart. Fewer words
    /// come back when the window passes the end of the products. Words are read as signed unless
    /// an upper `bound` is given.
    pub(crate) fn run(
        &self,
        factors: &[Words<'_>],
        bound: Option<u64>,
        primes: &[&NttPrime],
    ) -> Result<Vec<MixedRadix>> {
        let transform = |index: usize| Transform { prime: primes[index], isa: self.isa };
        // Whole transforms share best, but side by side the long ones would take too much memory.
        let apart =
            |transforms: usize| self.length <= APART && self.points * transforms >= PARALLEL / 4;
        let remembered = |factor: &Words<'_>| -> Result<_> {
            let Some(memo) = factor.memo.filter(|_| factor.words.len() <= self.length) else {
                return Ok(None);
            };
            let fits = |known: &Arc<Spectrum>| {
                known.first_prime == primes[0].p
                    && known.values.len() >= primes.len()
                    && known.points >= self.points
            };
            if let Some(known) = memo.get().filter(fits) {
                return Ok(Some(known));
            }
            let evaluate = |index| self.evaluate(transform(index), factor.words, bound, None);
            let values = map(primes.len() > 1 && apart(primes.len()), primes.len(), evaluate);
            let values = values.into_iter().collect::<Result<_>>()?;
            let spectrum =
                Arc::new(Spectrum { first_prime: primes[0].p, points: self.points, values });
            memo.set(spectrum.clone());
            Ok(Some(spectrum))
        };
        let spectra = factors.iter().map(remembered).collect::<Result<Vec<_>>>()?;
        let (spare, count) =
            (Mutex::new(Vec::new()), spectra.iter().filter(|own| own.is_none()).count());
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let residues = |index: usize| {
            let evaluate = |i: usize| {
                let buffer = spare().pop();
                self.evaluate(transform(index), factors[i].words, bound, buffer)
            };
            let fresh = map(count > 1 && apart(count), factors.len(), |i| {
                spectra[i].is_none().then(|| evaluate(i))
            });
            let mut fresh = fresh.into_iter().map(Option::transpose).collect::<Result<Vec<_>>>()?;
            let kept = |i: usize| spectra[i].as_ref().map(|own| &own.values[index][..self.points]);
            let sums =
                self.sums.iter().map(|sum| self.sum(transform(index), sum, &mut fresh, &kept));
            let sums = sums.collect::<Result<Vec<_>>>()?;
            spare().extend(fresh.into_iter().flatten().filter(|_| index + 1 < primes.len()));
            Ok(sums.into_iter())
        };
        let residues = map(primes.len() > 1 && apart(2 * primes.len()), primes.len(), residues);
        let mut residues = residues.into_iter().collect::<Result<Vec<_>>>()?;
        let digits = |_| {
            let own = residues.iter_mut().filter_map(Iterator::next).collect();
            MixedRadix::new(own, self.window.clone(), primes, self.length, self.isa)
        };
        Ok(self.sums.iter().map(digits).collect())
    }

    /// One sum modulo one prime, from the values of the factors, which are `fresh` or `kept`.
    fn sum<'v>(
        &self,
        transform: Transform<'_>,
        sum: &[(usize, usize)],
        fresh: &mut [Option<Buffer>],
        kept: &impl Fn(usize) -> Option<&'v [f64]>,
    ) -> Result<Buffer> {
        // A lone product overwrites a factor that nothing else needs.
        let overwritten = match (self.sums.len(), sum) {
            (1, &[(i, j)]) if i != j => {
                fresh[i].take().map(|x| (x, j)).or_else(|| fresh[j].take().map(|x| (x, i)))
            }
            _ => None,
        };
        let values = |i: usize| kept(i).or(fresh[i].as_deref()).unwrap_or_default();
        let mut x = match overwritten {
            Some((x, other)) => self.multiply(transform, x, values(other)),
            None => {
                let pairs: Vec<_> = sum.iter().map(|&(i, j)| [values(i), values(j)]).collect();
                self.sum_products(transform, &pairs)?
            }
        };
        poll(self.points)?;
        x[self.points..].fill(0.0);
        transform.inverse(&mut x, 0, self.points);
        Ok(x)
    }

    fn evaluate(
        &self,
        transform: Transform<'_>,
        words: &[u64],
        bound: Option<u64>,
        spare: Option<Buffer>,
    ) -> Result<Buffer> {
        poll(self.points)?;
        let mut x = spare.map_or_else(|| Buffer::new(self.length), Ok)?;
        let p = transform.prime.p;
        let reading = match bound {
            Some(bound) if bound as f64 <= 2.0 * p => Reading::Small,
            Some(_) => Reading::Unsigned,
            None => Reading::Signed,
        };
        // A factor that no sum uses may be longer than the transform.
        let words = &words[..words.len().min(self.length)];
        let (filled, shift) = (words.len().next_power_of_two().max(16), mul(65536.0, 65536.0, p));
        for_each(filled >= PARALLEL, x[..filled].chunks_mut(PIECE).enumerate(), |(piece, out)| {
            let words =
                &words[words.len().min(piece * PIECE)..words.len().min((piece + 1) * PIECE)];
            passes::load_words(self.isa, out, words, reading, shift, p);
        });
        transform.forward(&mut x, 0, filled, self.points);
        Ok(x)
    }

    fn multiply(&self, transform: Transform<'_>, mut x: Buffer, y: &[f64]) -> Buffer {
        let pieces = x[..self.points].chunks_mut(PIECE).zip(y.chunks(PIECE));
        for_each(self.points >= PARALLEL, pieces, |(x, y)| {
            passes::multiply_by(self.isa, x, y, transform.prime.p);
        });
        x
    }

    fn sum_products(&self, transform: Transform<'_>, pairs: &[[&[f64]; 2]]) -> Result<Buffer> {
        let mut sum = Buffer::new(self.length)?;
        let pieces = sum[..self.points].chunks_mut(LEAF).enumerate();
        for_each(self.points * pairs.len() >= 4 * PARALLEL, pieces, |(piece, out)| {
            passes::sum_products(self.isa, out, pairs, piece * LEAF, transform.prime.p);
        });
        Ok(sum)
    }
}
