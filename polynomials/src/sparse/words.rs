//! Substitution where every monomial and every coefficient of the result fits in 128 bits.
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

/// A packed monomial and a coefficient.
type Term = (u128, i128);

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
        let words = |f: &Self| {
            let coefficients = f
                .coefficients
                .iter()
                .map(|c| ring.preimage(c)?.to_i128())
                .collect::<Option<_>>()?;
            Some(Terms { monomials: f.monomials.clone(), coefficients })
        };
        let Some((f, values)) =
            words(self).zip(values.iter().map(words).collect::<Option<Vec<_>>>())
        else {
            return Ok(None);
        };
        substitute(&f, &values)?
            .map(|image| image.try_map(ring, |&c| Ok(ring.big_integer(&c.into()))))
            .transpose()
    }
}

fn substitute(f: &Terms<i128>, values: &[Terms<i128>]) -> Result<Option<Terms<i128>>> {
    // The sum of the absolute values of the coefficients is submultiplicative.
    let norm =
        |v: &Terms<i128>| v.coefficients.iter().map(|&c| (c as f64).abs()).sum::<f64>().max(1.0);
    let (norms, count): (Vec<_>, _) = (values.iter().map(norm).collect(), values.len());
    let (mut bound, mut degree) = (0.0, 0);
    for (exponents, &c) in f.iter() {
        bound += norms
            .iter()
            .zip(&exponents)
            .fold((c as f64).abs(), |c, (norm, &e)| c * norm.powf(e as f64));
        let own =
            |(i, e): (usize, &usize)| e.saturating_mul(values.get(i).map_or(1, Terms::degree));
        degree = exponents.iter().enumerate().map(own).fold(0, usize::saturating_add).max(degree);
    }
    let packing = Packing::new(
        f.variables() - count,
        values.iter().map(Terms::degree).fold(degree, usize::max),
    )?;
    if bound >= BOUND || packing.words() > 2 || count > MAX_VARIABLES {
        return Ok(None);
    }
    let term = |(exponents, &c): (Vec<usize>, &i128)| {
        let mut words = [0; 2];
        packing.pack(&exponents[count..], &mut words[..packing.words()]);
        (exponents, (u128::from(words[0]) << 64 | u128::from(words[1]), c))
    };
    let values: Vec<Vec<_>> =
        values.iter().map(|v| v.iter().map(|own| term(own).1).collect()).collect();
    let mut terms: Vec<_> = f.iter().map(term).collect();
    terms.sort_unstable_by(|a, b| b.0[..count].cmp(&a.0[..count]));
    let mut image = horner(&terms, &values, 0)?;
    image.sort_unstable_by_key(|&(monomial, _)| monomial);
    let words = image
        .iter()
        .flat_map(|&(m, _)| [(m >> 64) as u64, m as u64].into_iter().take(packing.words()));
    let monomials = Monomials::from_words(packing, words.collect());
    Ok(Some(Terms { monomials, coefficients: image.into_iter().map(|(_, c)| c).collect() }))
}

/// The value of `terms`, whose exponents agree before `variable` and descend from there.
fn horner(
    terms: &[(Vec<usize>, Term)],
    values: &[Vec<Term>],
    variable: usize,
) -> Result<Vec<Term>> {
    let (Some(value), Some((top, _))) = (values.get(variable), terms.first()) else {
        return Ok(terms.iter().map(|&(_, term)| term).collect());
    };
    let (mut groups, mut sum) =
        (terms.chunk_by(|a, b| a.0[variable] == b.0[variable]).peekable(), Vec::new());
    for power in (0..=top[variable]).rev() {
        let group = groups.next_if(|group| group[0].0[variable] == power).unwrap_or_default();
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
    let mut sum: HashMap<_, _, BuildHasherDefault<Mixer>> = c.into_iter().collect();
    for &(m, x) in a {
        poll(b.len())?;
        if sum.len() + b.len() > sum.capacity() {
            reserve_for::<[Term; 4]>(sum.len() + b.len())?;
            sum.reserve(a.len().max(b.len()));
        }
        for &(n, y) in b {
            let total = sum.entry(m + n).or_insert(0);
            *total = total.wrapping_add(x.wrapping_mul(y));
        }
    }
    Ok(sum.into_iter().filter(|&(_, c)| c != 0).collect())
}
