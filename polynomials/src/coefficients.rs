//! What a coefficient ring must offer for gcds and factors, and what the ground rings offer.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_ground::internal::{fraction, gcd, primes_below};
use krull_ground::{
    BigIntegersMod, BigResidues, Float, Floats, HenselCodes, Integers, IntegersMod, NumRing,
    Numeric, Rationals, Residues,
};
use krull_runtime::finish_or_stop;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::embedding::Embedded;
use crate::factor::{CoprimeFactor, DenseFactors};
use crate::sparse::Terms;
use crate::{Algebraic, AlgebraicField, factor, gcd};

/// A coefficient ring whose polynomials have gcds, and perhaps factors.
///
/// For an exact field of your own, `impl Factoring for MyField {}` gives gcds, rational
/// functions, zero tests and ideals. A finite field also gets factors, from
/// [`prime_basis`](Self::prime_basis). What a ring cannot do fails at run time with [`Error::Undefined`].
///
/// | Ring | Gcd | Factors |
/// | --- | --- | --- |
/// | Z, Q | yes | yes |
/// | Z/p, GF(q) | yes | yes |
/// | algebraic numbers | yes | yes; over a closure, the absolutely irreducible ones |
/// | symbolic [constants](crate::Constants) | where no unknown relation among them has a say | the same |
/// | [`Euclidean`](crate::Euclidean) domains | yes | square-free ones |
/// | rational functions | yes | as the ring beneath does in several variables |
/// | Z/n, floats, Hensel codes | no | no |
///
/// ```
/// use krull::prelude::*;
///
/// fn is_squarefree<R: Factoring>(f: &Polynomial<R>) -> krull::Result<bool> {
///     Ok(f.gcd(&f.derivative(0)?)?.degree() == Some(0))
/// }
///
/// assert!(is_squarefree(&PolynomialRing::new(Rationals, ["x"]).parse("x^2 - 1")?)?);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Factoring: Ring {
    /// Whether zero can be told exactly, and every pair of polynomials has a gcd.
    fn has_gcds(&self) -> bool {
        self.kind() == RingKind::Field
    }

    /// Whether gcds can be sought. Without [`has_gcds`](Self::has_gcds) the ring is a field whose
    /// zero test can fail, and each gcd is then confirmed, or is [`Error::Undecided`].
    #[doc(hidden)]
    fn has_formal_gcds(&self) -> bool {
        self.has_gcds()
    }

    /// Whether this is Z/n for an `n` that may be prime, though its kind does not say so.
    #[doc(hidden)]
    fn has_untested_modulus(&self) -> bool {
        false
    }

    /// What to divide a non-zero polynomial by, for the preferred one among its constant multiples.
    #[doc(hidden)]
    fn content(&self, coefficients: &[Self::Element]) -> Self::Element {
        if self.has_gcds() { coefficients[0].clone() } else { self.one() }
    }

    /// Some gcd of two non-zero polynomials.
    #[doc(hidden)]
    fn polynomial_gcd(
        &self,
        a: &Terms<Self::Element>,
        b: &Terms<Self::Element>,
    ) -> Result<Terms<Self::Element>> {
        gcd::over_field(self, a, b)
    }

    /// The irreducible factors, up to constants, of a square-free polynomial that is not constant,
    /// has no content, and that no variable divides.
    #[doc(hidden)]
    fn irreducible_factors(&self, f: &Terms<Self::Element>) -> Result<Vec<Terms<Self::Element>>> {
        self.prime_basis().ok_or_else(|| unsupported(self, "factors"))?;
        factor::over_prime_field(self, f)
    }

    /// The same where the ring could grow, over the least of its fields that has `elements`. Those
    /// generate the coefficients of `f`.
    #[doc(hidden)]
    fn factors_without_growth(
        &self,
        f: &Terms<Self::Element>,
        _elements: &[Self::Element],
    ) -> Result<Vec<Terms<Self::Element>>> {
        self.irreducible_factors(f)
    }

    /// Where a ring without gcds has them, the finest coprime factors of a polynomial in one
    /// variable whose leading coefficient is a unit.
    #[doc(hidden)]
    fn coprime_factors(
        &self,
        _f: &[Self::Element],
    ) -> Result<Option<Vec<CoprimeFactor<Self::Element>>>> {
        Ok(None)
    }

    /// Where a ring has a method of its own, the monic factors of a polynomial in one variable whose
    /// leading coefficient is a unit, with their multiplicities.
    #[doc(hidden)]
    fn dense_factors(&self, _f: &[Self::Element]) -> Result<Option<DenseFactors<Self::Element>>> {
        Ok(None)
    }

    /// `(outside, inside)` with `a = outside^n * inside`, and `inside` as simple as is cheap.
    #[doc(hidden)]
    fn split_power(&self, a: &Self::Element, _n: u64) -> Result<(Self::Element, Self::Element)> {
        Ok((self.one(), a.clone()))
    }

    /// For a finite field, a basis over its prime field. With the [`characteristic`](Ring::characteristic),
    /// it is all that factoring needs.
    fn prime_basis(&self) -> Option<Vec<Self::Element>> {
        None
    }

    /// The image under a place into `field`, chosen by `seed`, if the ring has one and `a` is finite there.
    #[doc(hidden)]
    fn specialize(&self, _a: &Self::Element, _field: &IntegersMod, _seed: u64) -> Option<u64> {
        None
    }

    /// The rational number that `a` is, in characteristic 0.
    fn as_rational(&self, _a: &Self::Element) -> Option<BigRational> {
        None
    }

    /// The image under one fixed map to the rationals that is linear over them and keeps 1. The
    /// map may be partial.
    #[doc(hidden)]
    fn rational_part(&self, a: &Self::Element) -> Option<BigRational> {
        self.as_rational(a)
    }

    /// The image under a fixed embedding in the complex numbers, if this is a field of algebraic numbers.
    #[doc(hidden)]
    fn embedded(&self, _a: &Self::Element) -> Option<Embedded> {
        None
    }
}

/// The error for asking for `what` over a ring that may be a field.
pub(crate) fn untested_modulus(what: &str) -> Error {
    Error::undecided(format!(
        "{what} need a field, and the modulus is so long that it has not been tested for primality; \
         BigPrimeField, or GF(p) in the calculator, tests it"
    ))
}

pub(crate) fn unsupported(ring: &impl Factoring, what: &str) -> Error {
    if ring.has_untested_modulus() {
        return untested_modulus(what);
    }
    let cause = format!("{what} of polynomials cannot be computed over {ring:?}");
    // Over a field they exist, and only a method is lacking.
    if ring.kind() == RingKind::Field && !ring.rounds() {
        Error::undecided(cause)
    } else {
        Error::undefined(cause)
    }
}

fn signed_content<'a>(integers: impl Iterator<Item = &'a BigInt> + Clone) -> BigInt {
    let step = |content, n| Some(gcd(&content, n)).filter(|content| !content.is_one());
    let content = integers.clone().try_fold(BigInt::ZERO, step).unwrap_or_else(BigInt::one);
    if integers.take(1).any(Signed::is_negative) { -content } else { content }
}

impl Factoring for Integers {
    fn has_gcds(&self) -> bool {
        true
    }

    fn content(&self, coefficients: &[BigInt]) -> BigInt {
        signed_content(coefficients.iter())
    }

    fn as_rational(&self, a: &BigInt) -> Option<BigRational> {
        Some(a.clone().into())
    }

    fn polynomial_gcd(&self, a: &Terms<BigInt>, b: &Terms<BigInt>) -> Result<Terms<BigInt>> {
        gcd::over_integers(a, b)
    }

    fn irreducible_factors(&self, f: &Terms<BigInt>) -> Result<Vec<Terms<BigInt>>> {
        factor::over_integers(f)
    }
}

fn numerators(f: &Terms<BigRational>) -> Terms<BigInt> {
    f.without_denominators(&Rationals).0.map(&Integers, BigRational::to_integer)
}

fn rationals(f: &Terms<BigInt>) -> Terms<BigRational> {
    f.map(&Rationals, |n| Rationals.big_integer(n))
}

impl Factoring for Rationals {
    fn content(&self, coefficients: &[BigRational]) -> BigRational {
        fraction(
            &signed_content(coefficients.iter().map(BigRational::numer)),
            &self.common_denominator(coefficients.iter()),
        )
    }

    fn polynomial_gcd(
        &self,
        a: &Terms<BigRational>,
        b: &Terms<BigRational>,
    ) -> Result<Terms<BigRational>> {
        Ok(rationals(&gcd::over_integers(&numerators(a), &numerators(b))?))
    }

    fn irreducible_factors(&self, f: &Terms<BigRational>) -> Result<Vec<Terms<BigRational>>> {
        Ok(factor::over_integers(&numerators(f))?.iter().map(rationals).collect())
    }

    fn split_power(&self, a: &BigRational, n: u64) -> Result<(BigRational, BigRational)> {
        let (mut outside, mut inside) =
            (BigInt::from(1), a.numer() * Integers.pow(a.denom(), n - 1)?);
        for p in primes_below(1000) {
            while inside.bits() > n
                && let divisor = Integers.pow(&p.into(), n)?
                && let Ok(quotient) = finish_or_stop(|| Integers.div(&inside, &divisor))
            {
                (outside, inside) = (outside * p, quotient);
            }
        }
        Ok((fraction(&outside, a.denom()), inside.into()))
    }

    fn specialize(&self, a: &BigRational, field: &IntegersMod, _: u64) -> Option<u64> {
        field.rational(a).ok()
    }

    fn as_rational(&self, a: &BigRational) -> Option<BigRational> {
        Some(a.clone())
    }

    fn embedded(&self, a: &BigRational) -> Option<Embedded> {
        Some(Embedded::rational(a.clone()))
    }
}

/// Factors over Z/p, through an extension if it has too few points.
fn word_factors(field: &IntegersMod, f: &Terms<u64>) -> Result<Vec<Terms<u64>>> {
    match factor::over_prime_field(field, f) {
        Err(Error::Undecided(_)) => {}
        factors => return factors,
    }
    let tower = AlgebraicField::new(field.clone());
    let factors = tower.factor_through_extension(&f.map(&tower, |c| tower.lift(*c)))?;
    let lower =
        |c: &Algebraic<u64>| c.as_base().copied().ok_or_else(|| unsupported(field, "factors"));
    factors.iter().map(|g| g.try_map(field, lower)).collect()
}

/// The same for long residues. A prime that has too few points fits in a word.
fn big_factors(field: &BigIntegersMod, f: &Terms<BigInt>) -> Result<Vec<Terms<BigInt>>> {
    match (factor::over_prime_field(field, f), u64::try_from(field.modulus())) {
        (Err(Error::Undecided(_)), Ok(prime)) => {
            let words = IntegersMod::new(prime)?;
            let factors = word_factors(&words, &f.map(&words, |c| words.big_integer(c)))?;
            Ok(factors.iter().map(|g| g.map(field, |&c| c.into())).collect())
        }
        (factors, _) => factors,
    }
}

/// Both spellings of a prime field go through one, so that the algorithms are compiled once.
macro_rules! prime_fields {
    ($($residues:ident as $plain:ident: $gcd:ident $factors:ident { $($own:item)* }),*) => {$(
        fn $gcd(field: &$plain, a: &Terms<<$plain as AbelianGroup>::Element>, b: &Terms<<$plain as AbelianGroup>::Element>) -> Result<Terms<<$plain as AbelianGroup>::Element>> {
            gcd::over_finite_field(field, a, b)
        }

        impl<const PRIME: bool> Factoring for $residues<PRIME> {
            $($own)*

            fn polynomial_gcd(&self, a: &Terms<Self::Element>, b: &Terms<Self::Element>) -> Result<Terms<Self::Element>> {
                $gcd(&self.as_ring(), a, b)
            }

            fn irreducible_factors(&self, f: &Terms<Self::Element>) -> Result<Vec<Terms<Self::Element>>> {
                $factors(&self.as_ring(), f)
            }

            fn coprime_factors(&self, f: &[Self::Element]) -> Result<Option<Vec<CoprimeFactor<Self::Element>>>> {
                if self.has_gcds() {
                    return Ok(None);
                }
                let ring = BigIntegersMod::new(self.modulus().to_owned())?;
                let f: Vec<BigInt> = f.iter().cloned().map(Into::into).collect();
                let factors = factor::modulo_prime_power(&ring, &f)?.into_iter();
                Ok(Some(factors.map(|g| g.map(|c| self.big_integer(&c))).collect()))
            }

            fn prime_basis(&self) -> Option<Vec<Self::Element>> {
                self.has_gcds().then(|| vec![self.one()])
            }
        }
    )*};
}
prime_fields! {
    Residues as IntegersMod: word_gcd word_factors {},
    BigResidues as BigIntegersMod: big_gcd big_factors {
        fn has_untested_modulus(&self) -> bool {
            self.is_untested()
        }
    }
}

/// Rounding hides whether a remainder is zero.
impl<T: Float> Factoring for Floats<T> {
    fn has_gcds(&self) -> bool {
        false
    }

    fn polynomial_gcd(&self, _: &Terms<T>, _: &Terms<T>) -> Result<Terms<T>> {
        Err(unsupported(self, "gcds"))
    }

    fn coprime_factors(&self, f: &[T]) -> Result<Option<Vec<CoprimeFactor<T>>>> {
        factor::over_floats(f).map(Some)
    }
}

/// A code that has cancelled may or may not be zero.
impl Factoring for HenselCodes {
    fn has_gcds(&self) -> bool {
        false
    }

    fn polynomial_gcd(
        &self,
        _: &Terms<Self::Element>,
        _: &Terms<Self::Element>,
    ) -> Result<Terms<Self::Element>> {
        Err(unsupported(self, "gcds"))
    }
}

impl<T: Numeric, const FIELD: bool> Factoring for NumRing<T, FIELD> {
    fn has_gcds(&self) -> bool {
        FIELD && !self.rounds()
    }
}
