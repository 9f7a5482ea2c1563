//! Exponent vectors packed into words.
//!
//! Field `i` holds the sum of the exponents from variable `i` on, so the first is the total
//! degree. Adding words multiplies monomials, and comparing words gives the printed order: by
//! ascending degree, then by descending exponents. A packing is chosen from a bound on the degree
//! before any product is formed, so no field can overflow.

use std::borrow::Cow;

use krull_algebra_traits::{Error, Result};
use krull_runtime::checkpoint;

/// From this many variables on, one monomial is so much work and memory that it is charged alone.
const MANY_VARIABLES: usize = 256;

/// How monomials are laid out in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    variables: usize,
    words: usize,
    bits: u32,
    fields_per_word: u32,
}

impl Packing {
    /// The largest total degree.
    pub const MAX_DEGREE: usize = isize::MAX as usize;

    /// The fewest words that hold any monomial up to `degree`, with fields as wide as they allow.
    #[inline]
    pub fn new(variables: usize, degree: usize) -> Result<Self> {
        if degree > Self::MAX_DEGREE {
            return Err(Self::overflow());
        }
        let needed = (degree | 15).ilog2() as usize + 1;
        let words = variables.div_ceil(64 / needed).max(1);
        let bits = 64 / variables.div_ceil(words).max(1) as u32;
        Ok(Self { variables, words, bits, fields_per_word: 64 / bits })
    }

    /// The packing for low degrees.
    pub fn narrowest(variables: usize) -> Self {
        Self::new(variables, 0).expect("degree 0 is within the limit")
    }

    /// The error for a degree past the limit.
    pub fn overflow() -> Error {
        Error::limit(format!("an exponent or degree passes the limit of {}", Self::MAX_DEGREE))
    }

    /// The number of variables.
    #[inline]
    pub fn variables(self) -> usize {
        self.variables
    }

    /// The words in one monomial.
    pub fn words(self) -> usize {
        self.words
    }

    /// Whichever of the two holds higher degrees.
    #[must_use]
    pub fn widest(self, other: Self) -> Self {
        if self.bits >= other.bits { self } else { other }
    }

    /// The highest degree that this packing holds.
    pub fn max_degree(self) -> usize {
        usize::try_from(u64::MAX >> (64 - self.bits)).unwrap_or(usize::MAX).min(Self::MAX_DEGREE)
    }

    /// Charges the budget for one pass over a monomial, and for a copy of its exponents.
    #[inline]
    pub(crate) fn charge(variables: usize) {
        if variables >= MANY_VARIABLES {
            checkpoint(variables / 4, variables * size_of::<usize>());
        }
    }

    /// Writes raw fields.
    pub fn pack_fields(self, mut fields: impl Iterator<Item = usize>, words: &mut [u64]) {
        Self::charge(self.variables);
        for word in words {
            let own = (1..=self.fields_per_word).zip(&mut fields);
            *word = own.fold(0, |word, (i, field)| word | (field as u64) << (64 - i * self.bits));
        }
    }

    /// Reads the raw fields.
    pub fn unpack_fields(self, words: &[u64], fields: &mut [usize]) {
        Self::charge(self.variables);
        let mask = u64::MAX >> (64 - self.bits);
        for (word, fields) in words.iter().zip(fields.chunks_mut(self.fields_per_word as usize)) {
            for (i, field) in (1..).zip(fields) {
                *field = (word >> (64 - i * self.bits) & mask) as usize;
            }
        }
    }

    /// Writes `exponents`, whose sum this packing must hold, to `words`.
    pub fn pack(self, exponents: &[usize], words: &mut [u64]) {
        let sums = exponents.iter().scan(exponents.iter().sum(), |rest: &mut usize, e| {
            Some(std::mem::replace(rest, *rest - e))
        });
        self.pack_fields(sums, words);
    }

    /// Reads `exponents` from `words`.
    pub fn unpack(self, words: &[u64], exponents: &mut [usize]) {
        self.unpack_fields(words, exponents);
        (1..exponents.len()).for_each(|i| exponents[i - 1] -= exponents[i]);
    }

    /// The total degree.
    #[inline]
    pub fn degree(self, words: &[u64]) -> usize {
        (words[0] >> (64 - self.bits)) as usize
    }
}

/// A list of monomials in one packing.
#[derive(Clone, Debug)]
pub struct Monomials {
    packing: Packing,
    words: Vec<u64>,
}

impl Monomials {
    /// An empty list.
    pub fn new(packing: Packing) -> Self {
        Self { packing, words: Vec::new() }
    }

    /// Monomials that are packed already. In one variable, a word is the exponent.
    pub(super) fn from_words(packing: Packing, words: Vec<u64>) -> Self {
        Self { packing, words }
    }

    /// The packing.
    pub fn packing(&self) -> Packing {
        self.packing
    }

    /// The number of monomials.
    #[inline]
    pub fn len(&self) -> usize {
        self.words.len() / self.packing.words
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The words of one monomial.
    #[inline]
    pub fn get(&self, index: usize) -> &[u64] {
        &self.words[index * self.packing.words..][..self.packing.words]
    }

    /// The words of each monomial.
    pub fn iter(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words.chunks_exact(self.packing.words)
    }

    pub(super) fn reserve(&mut self, count: usize) {
        self.words.reserve_exact(count * self.packing.words);
    }

    /// Appends a packed monomial.
    #[inline]
    pub fn push_packed(&mut self, words: &[u64]) {
        words.iter().for_each(|&word| self.words.push(word));
    }

    /// Appends a monomial whose degree the packing holds.
    pub fn push(&mut self, exponents: &[usize]) {
        let start = self.words.len();
        self.words.resize(start + self.packing.words, 0);
        self.packing.pack(exponents, &mut self.words[start..]);
    }

    /// Appends raw fields, for a monomial order other than the printed one.
    pub fn push_fields(&mut self, fields: &[usize]) {
        let start = self.words.len();
        self.words.resize(start + self.packing.words, 0);
        self.packing.pack_fields(fields.iter().copied(), &mut self.words[start..]);
    }

    /// The exponents of one monomial.
    pub fn exponents(&self, index: usize) -> Vec<usize> {
        let mut exponents = vec![0; self.packing.variables];
        self.packing.unpack(self.get(index), &mut exponents);
        exponents
    }

    /// The total degree of one monomial.
    #[inline]
    pub fn degree(&self, index: usize) -> usize {
        self.packing.degree(self.get(index))
    }

    /// The total degree of the last monomial, or 0 if there is none.
    #[inline]
    pub(super) fn top_degree(&self) -> usize {
        let last = self.words.len().checked_sub(self.packing.words);
        last.map_or(0, |last| self.packing.degree(&self.words[last..]))
    }

    /// The number of degrees from the first monomial to the last, in a sorted list that has some.
    #[inline]
    pub(super) fn span(&self) -> usize {
        self.top_degree() - self.degree(0) + 1
    }

    /// Calls `visit` with the index and the exponents of each monomial.
    pub fn for_each(&self, mut visit: impl FnMut(usize, &[usize])) {
        self.walk(&mut visit);
    }

    fn walk(&self, visit: &mut dyn FnMut(usize, &[usize])) {
        let mut exponents = vec![0; self.packing.variables];
        for (index, words) in self.iter().enumerate() {
            self.packing.unpack(words, &mut exponents);
            visit(index, &exponents);
        }
    }

    /// The largest exponent of each variable.
    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.packing.variables];
        self.for_each(|_, exponents| {
            degrees.iter_mut().zip(exponents).for_each(|(degree, &e)| *degree = e.max(*degree));
        });
        degrees
    }

    /// The variables that occur.
    pub(super) fn occurring(&self) -> Vec<usize> {
        let degrees = self.degrees();
        (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect()
    }

    /// The exponents of the greatest common divisor, which are zero for an empty list.
    pub(super) fn gcd(&self) -> Vec<usize> {
        let mut least =
            if self.is_empty() { vec![0; self.packing.variables] } else { self.exponents(0) };
        if least.iter().any(|&e| e > 0) {
            self.for_each(|_, exponents| {
                least.iter_mut().zip(exponents).for_each(|(least, &e)| *least = e.min(*least));
            });
        }
        least
    }

    /// Widens the packing, if need be, to hold a monomial with these exponents.
    pub(super) fn make_room_for(&mut self, exponents: &[usize]) -> Result<()> {
        let degree = exponents.iter().fold(0usize, |sum, &e| sum.saturating_add(e));
        let packing = Packing::new(self.packing.variables, degree)?.widest(self.packing);
        if packing != self.packing {
            *self = self.repacked(packing).into_owned();
        }
        Ok(())
    }

    /// Appends monomials that this packing holds.
    pub(super) fn append(&mut self, other: &Self) {
        checkpoint(other.len(), 2 * size_of_val(&other.words[..]));
        self.words.extend_from_slice(&other.repacked(self.packing).words);
    }

    /// Whether the monomials are in order, with no two equal.
    pub(super) fn is_ascending(&self) -> bool {
        self.iter().is_sorted_by(|a, b| a < b)
    }

    /// The same monomials in a packing that holds them.
    pub fn repacked(&self, packing: Packing) -> Cow<'_, Self> {
        if packing == self.packing {
            return Cow::Borrowed(self);
        }
        let mut repacked = Self::new(packing);
        self.for_each(|_, exponents| repacked.push(exponents));
        Cow::Owned(repacked)
    }

    /// The indices in ascending order of their monomials. The sort is stable, so it merges the
    /// runs that a sum of sorted lists leaves.
    pub fn sorting(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_key(|&i| self.get(i));
        order
    }

    /// The index of a monomial in a sorted list.
    pub fn find(&self, exponents: &[usize]) -> Option<usize> {
        let degree = exponents.iter().try_fold(0usize, |sum, &e| sum.checked_add(e))?;
        if degree > self.degree(self.len().checked_sub(1)?) {
            return None;
        }
        let mut key = vec![0; self.packing.words];
        self.packing.pack(exponents, &mut key);
        let (mut low, mut high) = (0, self.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            if self.get(middle) < &key[..] { low = middle + 1 } else { high = middle }
        }
        (self.get(low) == key).then_some(low)
    }
}

/// `n` choose `k`, or `usize::MAX` if that is too large.
pub fn binomial(n: usize, k: usize) -> usize {
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let step = |product: usize, i: usize| {
        usize::try_from(product as u128 * (n - i) as u128 / (i + 1) as u128).ok()
    };
    (0..k.min(rest)).try_fold(1, step).unwrap_or(usize::MAX)
}
