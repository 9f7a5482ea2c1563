//! Padé approximants: rational reconstruction modulo a power of the variable, by Euclid's algorithm
//! (von zur Gathen and Gerhard, "Modern Computer Algebra", section 5.9).

use krull_algebra_traits::internal::{Euclid, Remainder};
use krull_algebra_traits::{Error, Extension, Result, RingKind};
use krull_polynomials::internal::Dense;
use krull_polynomials::{
    Factoring, Polynomial, PolynomialRing, RationalFunction, RationalFunctionField,
};
use krull_runtime::reserve_for;

/// The approximant with degrees at most `m` over `n`, of the series whose terms up to a degree
/// `truncate` gives.
pub fn pade<R: Factoring>(
    polynomials: &PolynomialRing<R>,
    m: usize,
    n: usize,
    truncate: &dyn Fn(usize) -> Result<Polynomial<R>>,
) -> Result<RationalFunction<R>> {
    let base = polynomials.base();
    if polynomials.names().len() != 1 {
        return Err(Error::undefined("a Padé approximant needs a series in one variable"));
    }
    if base.kind() < RingKind::Field {
        return Err(Error::undecided(format!(
            "Padé approximants are computed only over a field, and {base:?} is not known to be one"
        )));
    }
    let field = RationalFunctionField::new(base.clone(), polynomials.names())?;
    let terms = truncate(m.saturating_add(n))?.dense_in(0)?;
    let known = terms.iter().map(|c| c.value_at_origin()).collect();
    reserve_for::<R::Element>(m.saturating_add(n))?;
    let mut modulus = vec![base.zero(); m + n + 2];
    modulus[m + n + 1] = base.one();

    // Each remainder is its cofactor times the series, modulo x^(m + n + 1).
    let first = Remainder { value: modulus, cofactors: [Vec::new()] };
    let second = Remainder { value: known, cofactors: [vec![base.one()]] };
    let [_, last] = Dense(base).remainders_until(first, second, &|r| Ok(r.len() <= m + 1))?;

    let Remainder { value: numerator, cofactors: [denominator] } = last;
    if base.decide_zero(&denominator[0])? {
        return Err(Error::undefined(format!(
            "no rational function of degrees {m} over {n} agrees with the series up to degree {}",
            m + n
        )));
    }
    field.fraction(
        &polynomials.from_coefficients(numerator)?,
        &polynomials.from_coefficients(denominator)?,
    )
}
