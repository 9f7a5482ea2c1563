//! Rational functions kept as products of powers.

use std::borrow::Cow;
use std::fmt;

use krull_algebra_traits::internal::{check_commutative, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_runtime::{poll, reserve_for};

use crate::format::{SumWriter, monomial_text, needs_brackets, text_with};
use crate::regular::Regularity;
use crate::sparse::{Packing, Terms};
use crate::{Factoring, Polynomial, PolynomialRing, Variable};

/// A rational function as a constant times a monomial times powers of polynomials, with exponents
/// of either sign. The polynomials need not be irreducible.
///
/// Products, quotients and powers expand nothing. A sum expands its numerator only.
///
/// ```
/// use krull::prelude::*;
/// use krull::Factored;
///
/// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
/// let f = Factored::new(1 + &x)?.pow(-1000)?.checked_mul(&Factored::new(2 * y)?)?;
/// assert_eq!(f.to_string(), "2*y*(1 + x)^(-1000)");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factored<R: Ring> {
    pub(crate) ring: PolynomialRing<R>,
    pub(crate) constant: R::Element,
    pub(crate) monomial: Vec<i64>,
    /// Distinct primitive polynomials that no variable divides. One is constant only as a denominator that
    /// is not a unit.
    pub(crate) factors: Vec<(Polynomial<R>, i64)>,
}

fn exponent(value: Option<i64>) -> Result<i64> {
    value.filter(|e| e.unsigned_abs() <= Packing::MAX_DEGREE as u64).ok_or_else(Packing::overflow)
}

impl<R: Ring> Factored<R> {
    /// The ring of the polynomials.
    pub fn ring(&self) -> &PolynomialRing<R> {
        &self.ring
    }

    /// The constant factor.
    pub fn constant_factor(&self) -> &R::Element {
        &self.constant
    }

    /// The exponent of each variable.
    pub fn monomial(&self) -> &[i64] {
        &self.monomial
    }

    /// The other factors, with their exponents.
    pub fn factors(&self) -> &[(Polynomial<R>, i64)] {
        &self.factors
    }

    /// Whether the constant is zero.
    pub fn is_zero(&self) -> bool {
        self.ring.base().is_zero(&self.constant)
    }

    /// Whether no exponent is negative.
    pub fn is_polynomial(&self) -> bool {
        self.monomial.iter().chain(self.factors.iter().map(|(_, e)| e)).all(|&e| e >= 0)
    }

    /// The same value in `ring`, with variables matched by name.
    pub fn convert(&self, ring: &PolynomialRing<R>) -> Result<Self> {
        self.map(ring, |c| Ok(c.clone()), |p| ring.convert(p))
    }

    /// The image in `ring` under a homomorphism, given on constants and on polynomials.
    #[doc(hidden)]
    pub fn map<S: Ring>(
        &self,
        ring: &PolynomialRing<S>,
        constant: impl Fn(&R::Element) -> Result<S::Element>,
        polynomial: impl Fn(&Polynomial<R>) -> Result<Polynomial<S>>,
    ) -> Result<Factored<S>> {
        Packing::charge(ring.names().len());
        poll(1)?;
        let mut monomial = vec![0; ring.names().len()];
        for (name, &e) in self.ring.names().iter().zip(&self.monomial).filter(|&(_, &e)| e != 0) {
            monomial[name.position(ring.names())?] = e;
        }
        let factors =
            self.factors.iter().map(|(p, e)| Ok((polynomial(p)?, *e))).collect::<Result<_>>()?;
        Ok(Factored { ring: ring.clone(), constant: constant(&self.constant)?, monomial, factors })
    }

    /// Multiplies by `factor^power`.
    pub(crate) fn push(&mut self, factor: &Polynomial<R>, power: i64) -> Result<()> {
        match self.factors.iter_mut().find(|(p, _)| p.is_same(factor)) {
            Some((_, e)) => *e = exponent(e.checked_add(power))?,
            None => self.factors.push((factor.clone(), power)),
        }
        self.factors.retain(|&(_, e)| e != 0);
        Ok(())
    }
}

impl<R: Factoring> Factored<R> {
    /// A polynomial, over a commutative ring. Its content and its monomial factor are split off.
    pub fn new(polynomial: Polynomial<R>) -> Result<Self> {
        let (ring, base) = (polynomial.ring().clone(), polynomial.base());
        check_commutative(base, "a rational function")?;
        let (monomial, rest) = polynomial.terms.split_monomial(base);
        let monomial = monomial.into_iter().map(|e| e as i64).collect();
        if rest.len() <= 1 {
            let constant = rest.coefficients.first().cloned().unwrap_or_else(|| base.zero());
            return Ok(Self { ring, constant, monomial, factors: Vec::new() });
        }
        let rest = match rest {
            Cow::Owned(rest) => ring.wrap(rest),
            Cow::Borrowed(_) => polynomial,
        };
        let (constant, primitive) = match ring.base().content(&rest.terms.coefficients) {
            one if ring.base().is_one(&one) => (one, rest),
            _ => rest.split_content()?,
        };
        Ok(Self { ring, constant, monomial, factors: vec![(primitive, 1)] })
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Packing::charge(self.monomial.len());
        poll(1 + self.factors.len())?;
        let mut product = Self {
            constant: self.ring.base().mul(&self.constant, &other.constant),
            ..self.clone()
        };
        if product.is_zero() {
            return Self::new(self.ring.zero());
        }
        for (own, e) in product.monomial.iter_mut().zip(&other.monomial) {
            *own = exponent(own.checked_add(*e))?;
        }
        other.factors.iter().try_for_each(|(p, e)| product.push(p, *e))?;
        Ok(product)
    }

    /// `self^power`. Zero and zero divisors have no negative powers.
    pub fn pow(&self, power: i64) -> Result<Self> {
        let base = self.ring.base();
        let scale = |e: &i64| exponent(e.checked_mul(power));
        let monomial = self.monomial.iter().map(scale).collect::<Result<_>>()?;
        let mut result =
            Self { ring: self.ring.clone(), constant: base.one(), monomial, factors: Vec::new() };
        for (p, e) in &self.factors {
            let e = scale(e)?;
            match p.as_constant() {
                Some(c) if e > 0 => {
                    result.constant = base.mul(&result.constant, &base.pow(&c, e as u64)?);
                }
                _ if e < 0 => {
                    p.check_regular()?;
                    result.push(p, e)?;
                }
                _ => result.push(p, e)?,
            }
        }
        let constant = match if power < 0 {
            base.inverse(&self.constant)
        } else {
            Ok(self.constant.clone())
        } {
            Ok(constant) => constant,
            Err(Error::Undefined(_)) if base.kind() == RingKind::Domain && !self.is_zero() => {
                return result.push(&self.ring.lift(self.constant.clone()), power).map(|()| result);
            }
            Err(error) => return Err(error),
        };
        result.constant = base.mul(&result.constant, &base.pow(&constant, power.unsigned_abs())?);
        if result.is_zero() { Self::new(self.ring.zero()) } else { Ok(result) }
    }

    /// The product of the constant and of the factors with positive exponents, expanded.
    pub fn numerator(&self) -> Result<Polynomial<R>> {
        self.expand(1, self.constant.clone())
    }

    /// The product of the inverses of the factors with negative exponents, expanded.
    pub fn denominator(&self) -> Result<Polynomial<R>> {
        self.expand(-1, self.ring.base().one())
    }

    fn expand(&self, sign: i64, constant: R::Element) -> Result<Polynomial<R>> {
        let base = self.ring.base();
        let exponents: Vec<_> = self.monomial.iter().map(|e| (sign * e).max(0) as usize).collect();
        let mut factors =
            vec![Cow::Owned(Terms::collect(base, exponents.len(), [(exponents, constant)])?)];
        for (p, e) in self.factors.iter().filter(|(_, e)| sign * e > 0) {
            factors.push(match e.unsigned_abs() {
                1 => Cow::Borrowed(p.raw()),
                e => Cow::Owned(p.terms.pow(base, e)?),
            });
        }
        Ok(self.ring.wrap(Terms::product(base, self.ring.names().len(), factors)?))
    }

    /// The coefficient of a monomial in the expanded numerator.
    pub fn coefficient(&self, exponents: &[usize]) -> Result<R::Element> {
        match &self.factors[..] {
            [(p, 1)] if self.monomial.iter().all(|&e| e == 0) => {
                Ok(self.ring.base().mul(&self.constant, &p.coefficient(exponents)?))
            }
            _ => self.numerator()?.coefficient(exponents),
        }
    }

    /// The coefficients of the powers of `variable`, or `None` if it occurs in the denominator.
    pub fn coefficients_in(&self, variable: impl Variable) -> Result<Option<Vec<Self>>> {
        let position = variable.position(self.ring.names())?;
        let (mut rest, mut varying) = (self.clone(), Self::new(self.ring.one())?);
        varying.monomial[position] = std::mem::take(&mut rest.monomial[position]);
        (varying.factors, rest.factors) =
            rest.factors.into_iter().partition(|(p, _)| p.degrees()[position] > 0);
        if !varying.is_polynomial() {
            return Ok(None);
        }
        let mut coefficients = Vec::new();
        for (power, c) in varying.numerator()?.terms_in(position)? {
            reserve_for::<Self>(power.saturating_mul(8))?;
            coefficients.resize(power, Self::new(self.ring.zero())?);
            coefficients.push(Self::new(c)?.checked_mul(&rest)?);
        }
        Ok(Some(coefficients))
    }
}

/// Prints the product as it stands, such as `2*x*(1 + x)^2*(1 - y)^(-1)`.
impl<R: Ring> fmt::Display for Factored<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bracketed =
            |text: String| if needs_brackets(&text) { format!("({text})") } else { text };
        let bases: Vec<_> = self
            .ring
            .names()
            .iter()
            .cloned()
            .chain(self.factors.iter().map(|(p, _)| bracketed(text_with(p, f.precision()))))
            .collect();
        let powers =
            monomial_text(&bases, self.monomial.iter().chain(self.factors.iter().map(|(_, e)| e)));
        let mut sum = SumWriter::formatted(f);
        sum.term(self.ring.base().display(&self.constant), &powers)
    }
}

impl<R: Ring> Polynomial<R> {
    /// Whether the two are certainly equal.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        let (a, b, base) = (&self.terms, &other.terms, self.base());
        let same = |c, d| match base.decide_zero(&base.sub(c, d)) {
            // An inexact value is the same as itself, though its difference has no digits.
            Err(Error::Precision(_)) => base.display(c).to_string() == base.display(d).to_string(),
            verdict => verdict == Ok(true),
        };
        let same_term = |i: usize| {
            a.monomials.exponents(i) == b.monomials.exponents(i)
                && same(&a.coefficients[i], &b.coefficients[i])
        };
        // Both ends come first, since related polynomials tend to differ at one of them.
        a.len() == b.len() && (0..a.len().min(1)).chain((1..a.len()).rev()).all(same_term)
    }

    /// Fails unless this is proved to be no zero divisor.
    fn check_regular(&self) -> Result<()> {
        let base = self.base();
        let refusal = |verb| format!("{self} {verb} a zero divisor, and cannot be divided by");
        if base.kind() >= RingKind::Domain {
            let is_zero = self.ring.decide_zero(self)?;
            return if is_zero { Err(Error::undefined(refusal("is"))) } else { Ok(()) };
        }
        if self.terms.coefficients.iter().any(|c| base.inverse(c).is_ok()) {
            return Ok(());
        }
        match Regularity::of(base, &self.terms)? {
            Regularity::Regular(_) => Ok(()),
            Regularity::ZeroDivisor => Err(Error::undefined(refusal("is"))),
            Regularity::Unknown => Err(Error::undecided(refusal("may be"))),
        }
    }
}
