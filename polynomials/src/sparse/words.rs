//! Substitution by Horner's rule, where every monomial and every coefficient of the result fits in
//! 128 bits.
//!
//! The coefficients are taken modulo 2^128, so the steps toward the result may overflow. Sums go
//! through a hash table, since nothing needs an order until the end.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};
use num_traits::ToPrimitive;

use super::{Monomials, Packing, Terms};

/// An absolute value that is safely told from its residue, even if it was estimated with floats.
const BOUND: f64 = (1u128 << 126) as f64;
/// Horner's rule recurses once for each variable.
const MAX_VARIABLES: usize = 64;

/// A term of the result, or of a value.
#[derive(Clone, Copy)]
struct Term {
    /// The two words of the packed monomial.
    monomial: u128,
    coefficient: i128,
}

/// A term of the polynomial that is substituted into.
struct Original {
    exponents: Vec<usize>,
    /// The term without the variables that are replaced.
    rest: Term,
}

/// Hashes a monomial with one wide product.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are monomials");
    }

    #[inline]
    fn write_u128(&mut self, key: u128) {
        let mixed = u128::from(key as u64 ^ 0x243f_6a88_85a3_08d3)
            * u128::from((key >> 64) as u64 ^ 0x9e37_79b9_7f4a_7c15);
        self.0 = (mixed >> 64) as u64 ^ mixed as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

impl<E: Clone> Terms<E> {
    /// Substitutes `values` for the first variables, which do not occur in them, and leaves those
    /// out. It is `None` unless all coefficients are images of integers, and the result plainly fits.
    pub(crate) fn substitute_in_words(
        &self,
        ring: &impl Ring<Element = E>,
        values: &[Self],
    ) -> Result<Option<Self>> {
        let in_words = |f: &Self| {
            let words = f.coefficients.iter().map(|c| ring.preimage(c)?.to_i128());
            let coefficients = words.collect::<Option<_>>()?;
            Some(Terms { monomials: f.monomials.clone(), coefficients })
        };
        let Some(f) = in_words(self) else { return Ok(None) };
        let Some(values) = values.iter().map(in_words).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let Some(image) = substitute(&f, &values)? else { return Ok(None) };
        image.try_map(ring, |&c| Ok(ring.big_integer(&c.into()))).map(Some)
    }
}

/// Upper bounds for the result of a substitution.
struct Bounds {
    coefficient: f64,
    /// The total degree, which bounds that of each value too.
    degree: usize,
}

impl Bounds {
    fn new(f: &Terms<i128>, values: &[Terms<i128>]) -> Self {
        // The sum of the absolute values of the coefficients is submultiplicative.
        let norm = |value: &Terms<i128>| {
            value.coefficients.iter().map(|&c| (c as f64).abs()).sum::<f64>().max(1.0)
        };
        let norms: Vec<_> = values.iter().map(norm).collect();
        let degree = values.iter().map(Terms::degree).max().unwrap_or(0);
        let mut bounds = Self { coefficient: 0.0, degree };
        f.monomials.for_each(|index, exponents| {
            let mut size = (f.coefficients[index] as f64).abs();
            for (norm, &e) in norms.iter().zip(exponents) {
                size *= norm.powf(e as f64);
            }
            let mut degree = 0usize;
            for (variable, e) in exponents.iter().enumerate() {
                let own = values.get(variable).map_or(1, Terms::degree);
                degree = degree.saturating_add(e.saturating_mul(own));
            }
            bounds.coefficient += size;
            bounds.degree = bounds.degree.max(degree);
        });
        bounds
    }
}

fn substitute(f: &Terms<i128>, values: &[Terms<i128>]) -> Result<Option<Terms<i128>>> {
    let (bounds, count) = (Bounds::new(f, values), values.len());
    let packing = Packing::new(f.variables() - count, bounds.degree)?;
    if bounds.coefficient >= BOUND || packing.words() > 2 || count > MAX_VARIABLES {
        return Ok(None);
    }

    let split = |(exponents, &coefficient): (Vec<usize>, &i128)| {
        let mut words = [0; 2];
        packing.pack(&exponents[count..], &mut words[..packing.words()]);
        let monomial = u128::from(words[0]) << 64 | u128::from(words[1]);
        Original { exponents, rest: Term { monomial, coefficient } }
    };
    let values: Vec<Vec<_>> =
        values.iter().map(|value| value.iter().map(|own| split(own).rest).collect()).collect();
    let mut terms: Vec<_> = f.iter().map(split).collect();
    terms.sort_unstable_by(|a, b| b.exponents[..count].cmp(&a.exponents[..count]));

    let mut image = horner(&terms, &values, 0)?;
    image.sort_unstable_by_key(|term| term.monomial);
    let mut monomials = Monomials::new(packing);
    monomials.reserve(image.len());
    for Term { monomial, .. } in &image {
        monomials.push_packed(&[(monomial >> 64) as u64, *monomial as u64][..packing.words()]);
    }
    let coefficients = image.into_iter().map(|term| term.coefficient).collect();
    Ok(Some(Terms { monomials, coefficients }))
}

/// The value of `terms`, whose exponents agree before `variable` and descend from there.
fn horner(terms: &[Original], values: &[Vec<Term>], variable: usize) -> Result<Vec<Term>> {
    let (Some(value), Some(top)) = (values.get(variable), terms.first()) else {
        return Ok(terms.iter().map(|term| term.rest).collect());
    };
    let power_of = |term: &Original| term.exponents[variable];
    let mut groups = terms.chunk_by(|a, b| power_of(a) == power_of(b)).peekable();
    let mut sum = Vec::new();
    for power in (0..=power_of(top)).rev() {
        let group = groups.next_if(|group| power_of(&group[0]) == power).unwrap_or_default();
        sum = multiply_and_add(&sum, value, horner(group, values, variable + 1)?)?;
    }
    Ok(sum)
}

/// `a*b + c`.
fn multiply_and_add(a: &[Term], b: &[Term], c: Vec<Term>) -> Result<Vec<Term>> {
    poll(1)?;
    if a.is_empty() {
        return Ok(c);
    }
    let mut sum: HashMap<_, _, BuildHasherDefault<Mixer>> =
        c.into_iter().map(|term| (term.monomial, term.coefficient)).collect();
    for &x in a {
        poll(b.len())?;
        if sum.len() + b.len() > sum.capacity() {
            reserve_for::<[Term; 4]>(sum.len() + b.len())?;
            sum.reserve(a.len().max(b.len()));
        }
        for &y in b {
            let total = sum.entry(x.monomial + y.monomial).or_insert(0);
            *total = total.wrapping_add(x.coefficient.wrapping_mul(y.coefficient));
        }
    }
    let terms = sum.into_iter().map(|(monomial, coefficient)| Term { monomial, coefficient });
    Ok(terms.filter(|term| term.coefficient != 0).collect())
}
