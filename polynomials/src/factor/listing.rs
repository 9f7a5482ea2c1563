//! The order in which the factors of a polynomial in one variable are listed: by degree, then by
//! the real part of minus the constant term, and then by how that prints.

use std::cmp::Ordering;

use krull_algebra_traits::Result;

use super::DenseFactors;
use crate::Factoring;
use crate::embedding::Embedded;

struct Key {
    length: usize,
    number: Option<Embedded>,
    text: String,
}

impl Key {
    fn compare(&self, other: &Self) -> Result<Ordering> {
        let by_place = match (&self.number, &other.number) {
            (Some(a), Some(b)) if self.length == other.length && self.text != other.text => {
                a.compare_for_listing(b)?
            }
            _ => self.length.cmp(&other.length),
        };
        Ok(by_place.then((self.text.len(), &self.text).cmp(&(other.text.len(), &other.text))))
    }
}

/// The factors in that order. Equal ones keep theirs.
pub(super) fn sorted<R: Factoring>(
    ring: &R,
    factors: DenseFactors<R::Element>,
) -> Result<DenseFactors<R::Element>> {
    if factors.len() <= 1 {
        return Ok(factors);
    }
    let (mut keys, mut sorted) = (Vec::new(), Vec::new());
    for (factor, multiplicity) in factors {
        let root = ring.neg(&factor[0]);
        let text = ring.display(&root).to_string();
        let key = Key { length: factor.len(), number: ring.embedded(&root), text };
        sorted.insert(insert(&mut keys, key)?, (factor, multiplicity));
    }
    Ok(sorted)
}

/// Puts `key` among the sorted `keys`, and returns its place. The searches of the standard library
/// do not let a comparison fail.
fn insert(keys: &mut Vec<Key>, key: Key) -> Result<usize> {
    let (mut low, mut high) = (0, keys.len());
    while low < high {
        let middle = low.midpoint(high);
        if key.compare(&keys[middle])?.is_lt() {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    keys.insert(low, key);
    Ok(low)
}
