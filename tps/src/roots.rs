//! What the roots of lazy and truncated series share: that of a first part, and lifts from Z/m.
//!
//! Let `p^s` be the power of a prime in the index `n`. A series that is 1 at the origin and is an
//! `n`-th power modulo `p^(s+1)` is one over the p-adic integers too, by Hensel's lemma. So if `m`
//! has that many factors `p` for each prime that it shares with `n`, any lift of the series decides
//! the matter: its root over Q either reduces to a root modulo `m`, or shows that there is none.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_polynomials::Polynomial;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The error for a root that is not found because its index is no unit.
pub fn singular_index<R: Ring>(base: &R, index: u64) -> Error {
    Error::undecided(format!(
        "{index} is no unit in {base:?}, so it is not known whether there is a root of that index"
    ))
}

/// Whether `base` is Z/m, and a lift decides its roots of this index.
pub fn lift_decides<R: Ring>(base: &R, index: u64) -> bool {
    let Some(m) = base.characteristic().filter(Signed::is_positive) else { return false };
    // No prime occurs more than 64 times in a word.
    let (n, often) = (BigInt::from(index), BigInt::from(64));
    let shared = n.gcd(&m.modpow(&often, &n));
    let (spare, remainder) = m.div_rem(&shared);
    base.preimage(&base.one()).is_some()
        && remainder.is_zero()
        && spare.modpow(&often, &shared).is_zero()
}

/// A polynomial over Q whose image is `f`.
pub fn lift<R: Ring>(f: &Polynomial<R>) -> Result<Polynomial<Rationals>> {
    let base = f.ring().base();
    f.map_coefficients(&Rationals, |c| {
        let unknown = || Error::undecided(format!("{base:?} has no lift to the integers"));
        base.preimage(c).map(BigRational::from).ok_or_else(unknown)
    })
}

/// A root of a polynomial over a domain, one term at a time.
pub fn polynomial_root<R: Ring>(f: &Polynomial<R>, index: u64) -> Result<Polynomial<R>> {
    let (ring, no_root) = (f.ring(), || {
        Error::undefined(format!(
            "the root is no power series: the first part {f} has no root of index {index}"
        ))
    });
    let hidden = || Error::precision("rounding hides whether the first part has a root");
    let first_term = |p: &Polynomial<R>| {
        ring.from_terms(p.terms().take(1).map(|(exponents, c)| (exponents, c.clone())))
    };
    let (exponents, c) = f
        .terms()
        .next()
        .filter(|(exponents, _)| exponents.iter().all(|&e| (e as u64).is_multiple_of(index)))
        .ok_or_else(no_root)?;
    let mut root = ring.from_terms([(
        exponents.iter().map(|&e| (e as u64 / index) as usize).collect::<Vec<_>>(),
        ring.base().root(c, index)?,
    )])?;
    if f.terms().len() == 1 {
        return Ok(root);
    }
    let slope = ring.mul_integer(&root.pow(index - 1)?, &index.into());
    loop {
        poll(usize::MAX)?;
        let rest = f.checked_sub(&root.pow(index)?)?;
        if ring.decide_zero(&rest)? {
            return Ok(root);
        }
        let next = match first_term(&rest)?.checked_div(&slope) {
            Err(Error::Undefined(_)) if ring.base().rounds() => return Err(hidden()),
            Err(Error::Undefined(_)) => return Err(no_root()),
            next => next?,
        };
        if next.degree().map(|degree| (degree as u64).saturating_mul(index))
            > f.degree().map(|degree| degree as u64)
        {
            return Err(no_root());
        }
        if root.terms().any(|(exponents, _)| next.terms().any(|(own, _)| own == exponents)) {
            return Err(hidden());
        }
        root += next;
    }
}
