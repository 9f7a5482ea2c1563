//! Greatest common divisors of polynomials, from their images at points and modulo primes. Every
//! result is confirmed by division, so an unlucky choice costs time and nothing else.
//!
//! Over [Z](integers) a gcd comes from gcds modulo primes. Over a [field] it is
//! [interpolated](interpolation) from gcds in one variable, and a finite field with too few points
//! for that is extended. In one variable it is Euclid's, on the terms while those are [few](lacunary).
//! Where the zero test can fail, the cofactors are proved [coprime] afterwards.
//! Any other Euclidean domain has no images, and takes a [remainder sequence](primitive).

mod coprime;
mod field;
mod images;
mod integers;
mod interpolation;
mod lacunary;
mod lex;
mod primitive;
mod shape;

use krull_algebra_traits::internal::{Random, attempt, check_same};
use krull_algebra_traits::{Error, Extension, Result, Ring};

use crate::coefficients::unsupported;
use crate::factor::FiniteField;
use crate::sparse::Terms;
use crate::{AlgebraicField, Factoring, Polynomial};
pub(crate) use field::Gcd;
pub(crate) use images::{Progression, Sampler, solve_vandermonde};
pub(crate) use integers::{WORD_PRIME, over_integers, primitive_part};
pub(crate) use lex::{Lex, Row};
pub(crate) use primitive::over_euclidean_domain;

/// A field whose order has fewer bits offers too few points to be worth a try.
const FEW_POINTS: u64 = 7;

impl<R: Factoring> Polynomial<R> {
    /// The greatest common divisor. Over Z and Q its first printed term is positive, and over Q
    /// its coefficients are coprime integers. Over other fields that term is 1.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PolynomialRing::new(Integers, ["x", "y"]).variables();
    /// assert_eq!((4 * (&x * &x - &y * &y)).gcd(&(6 * (y - x)))?.to_string(), "2*x - 2*y");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let base = self.base();
        if !base.has_formal_gcds() {
            return Err(unsupported(base, "gcds"));
        }
        let gcd = self.formal_gcd(other)?;
        if base.has_gcds() || gcd.is_zero() {
            return Ok(gcd);
        }
        let (a, b) = (self.checked_div(&gcd)?, other.checked_div(&gcd)?);
        let Err(doubt) = a.confirm_coprime(&b) else { return gcd.normalized() };
        if !matches!(doubt, Error::Undecided(_)) || a.is_zero() || b.is_zero() {
            return Err(doubt);
        }

        // The ring's own arithmetic may know a relation that the formal gcd does not use.
        let further = self.ring.wrap(attempt(over_field(base, &a.terms, &b.terms))?.ok_or(doubt)?);
        a.checked_div(&further)?.confirm_coprime(&b.checked_div(&further)?)?;
        gcd.checked_mul(&further)?.normalized()
    }

    /// The preferred constant multiple of a gcd or a factor that is not zero.
    pub(crate) fn normalized(&self) -> Result<Self> {
        if self.base().has_gcds() {
            return Ok(self.split_content()?.1);
        }
        self.checked_mul(&self.ring.lift(self.base().inverse(&self.terms.coefficients[0])?))
    }

    /// A common divisor. It is the greatest unless the coefficients have relations that their ring
    /// does not know, as symbolic constants may.
    #[doc(hidden)]
    pub fn formal_gcd(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let base = self.base();
        let gcd = if self.is_zero() || other.is_zero() {
            self + other
        } else {
            self.ring.wrap(base.polynomial_gcd(&self.terms, &other.terms)?)
        };
        Ok(gcd.split_unit()?.1)
    }

    /// The content, and the primitive part. Zero has content 1.
    pub fn split_content(&self) -> Result<(R::Element, Self)> {
        let base = self.base();
        let content =
            if self.is_zero() { base.one() } else { base.content(&self.terms.coefficients) };
        if base.is_one(&content) {
            return Ok((content, self.clone()));
        }
        let inverse = base.inverse(&content).ok();
        let primitive = self.terms.try_map(base, |c| match &inverse {
            Some(inverse) => Ok(base.mul(c, inverse)),
            None => base.div(c, &content),
        })?;
        Ok((content, self.ring.wrap(primitive)))
    }

    /// A unit, and the preferred associate.
    pub(crate) fn split_unit(&self) -> Result<(R::Element, Self)> {
        let (base, (content, primitive)) = (self.base(), self.split_content()?);
        if base.inverse(&content).is_ok() {
            return Ok((content, primitive));
        }
        // Beside 1, all the content of the first coefficient is its unit: over Z, its sign.
        let unit = base.content(&[self.terms.coefficients[0].clone(), base.one()]);
        let associate = self.checked_mul(&self.ring.lift(base.inverse(&unit)?))?;
        Ok((unit, associate))
    }
}

fn too_unlucky() -> Error {
    Error::undecided("no good evaluation points were found for a gcd")
}

/// A gcd over a field with many integers in it.
pub(crate) fn over_field<R: Factoring>(
    field: &R,
    a: &Terms<R::Element>,
    b: &Terms<R::Element>,
) -> Result<Terms<R::Element>> {
    // Small points keep the coefficients small; the range widens if they fail.
    for bits in [6, 12, 24, 48] {
        let sample = |random: &mut Random| field.big_integer(&random.integer(bits));
        if let Some(gcd) = Gcd::new(field, &sample).of(a, b)? {
            return Ok(gcd);
        }
    }
    Err(too_unlucky())
}

/// A gcd over a finite field, computed in an extension if the field has too few points.
pub(crate) fn over_finite_field<R: Factoring>(
    field: &R,
    a: &Terms<R::Element>,
    b: &Terms<R::Element>,
) -> Result<Terms<R::Element>> {
    let finite = FiniteField::new(field)?;
    let sample = |random: &mut Random| finite.random(random);
    if shape::Shape::of(&a.monomials, &b.monomials).occurring.len() <= 1 {
        let [a, b] = lacunary::reduced(field, a, b)?;
        if b.is_empty() {
            return Ok(a);
        }
        return Gcd::new(field, &sample).of(&a, &b)?.ok_or_else(too_unlucky);
    }
    if finite.bits() >= FEW_POINTS
        && let Some(gcd) = Gcd::new(field, &sample).of(a, b)?
    {
        return Ok(gcd);
    }

    // A gcd stays one in an extension, and with a coefficient 1 it lies in the field itself.
    for bits in [16, 32, 64] {
        let extension = AlgebraicField::new(field.clone())
            .with_level(finite.irreducible(2.max(bits / finite.bits() as usize))?);
        let [a, b] = [a, b].map(|f| f.map(&extension, |c| extension.lift(c.clone())));
        let larger = FiniteField::new(&extension)?;
        if let Some(gcd) = Gcd::new(&extension, &|random| larger.random(random)).of(&a, &b)? {
            let unit = extension.inverse(&gcd.coefficients[0])?;
            return gcd.try_map(field, |c| {
                extension.mul(c, &unit).as_base().cloned().ok_or_else(too_unlucky)
            });
        }
    }
    Err(too_unlucky())
}
