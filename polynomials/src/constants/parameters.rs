//! Parameters: symbols that stand for a generic number, and the values of functions at them.
//!
//! An expression in parameters is zero only if it is so identically. One point at which a rigorous
//! enclosure separates it from 0 therefore proves that it is not.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use krull_algebra_traits::{AbelianGroup, Elementary, Extension, Result, Ring};
use num_rational::BigRational;

use super::{Constant, Constants};
use crate::enclosure::refine;
use crate::{Factoring, Polynomial, RationalFunction};

/// The most bits that are spent on a sign, which is often asked where there is none to be found.
const SIGN_BITS: u64 = 1 << 8;

/// A symbol that is neither a call nor a named number.
#[derive(Clone)]
pub(super) enum Adjoined<K: Ring> {
    Parameter(String),
    Root { radicand: Constant<K>, index: u64 },
}

/// How a symbol depends on parameters.
#[expect(missing_docs, reason = "hidden")]
pub enum Dependence<K: Ring> {
    None,
    Parameter(String),
    Root { radicand: Constant<K>, index: u64 },
    Call(Elementary, Constant<K>),
}

/// What is proved of the place of a number in the complex plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs {
    /// The sign of the real part.
    pub re: Option<Ordering>,
    /// The sign of the imaginary part.
    pub im: Option<Ordering>,
    /// Whether the number depends on a parameter, and so is taken to lie on no branch cut.
    pub is_generic: bool,
}

/// The value between 1 and 2 at which a parameter is sampled.
pub(super) fn sample(name: &str) -> BigRational {
    const MODULUS: u64 = 1_000_003;
    let hash = name.bytes().fold(7, |hash, byte| (hash + u64::from(byte)).pow(3) % MODULUS);
    BigRational::new((MODULUS + hash).into(), MODULUS.into())
}

impl<K: Factoring> Constant<K> {
    /// The fraction in the symbols.
    #[doc(hidden)]
    pub fn fraction(&self) -> &RationalFunction<K> {
        &self.0
    }

    /// The positions of the symbols that occur.
    #[doc(hidden)]
    pub fn occurring(&self) -> BTreeSet<usize> {
        let sides = [self.0.numerator(), self.0.denominator()];
        sides.iter().flat_map(|p| p.raw().occurring()).collect()
    }

    /// `p`, which is in the symbols of this constant.
    pub(super) fn beside(&self, p: Polynomial<K>) -> Self {
        Self(self.0.ring().lift(p))
    }

    /// The symbol at `position`, which is one of those of this constant.
    #[doc(hidden)]
    pub fn symbol_at(&self, position: usize) -> Result<Self> {
        Ok(self.beside(self.0.ring().base().variable(position)?))
    }

    /// The coefficients of the powers of one symbol in the numerator and in the denominator.
    pub(super) fn by_powers(&self, position: usize) -> Result<[Vec<Self>; 2]> {
        let split = |p: &Polynomial<K>| {
            let mut rows = Vec::new();
            for (mut exponents, c) in p.terms() {
                let power = std::mem::take(&mut exponents[position]);
                krull_runtime::reserve_for::<[Self; 2]>(power.saturating_sub(rows.len()))?;
                rows.resize(rows.len().max(power + 1), Vec::new());
                rows[power].push((exponents, c.clone()));
            }
            let row = |terms| Ok(self.beside(p.ring().from_terms(terms)?));
            rows.into_iter().map(row).collect::<Result<Vec<_>>>()
        };
        Ok([split(self.0.numerator())?, split(self.0.denominator())?])
    }
}

impl<K: Factoring> Constants<K> {
    /// The parameter with this name: a generic real number, which can be divided by and can stand
    /// under roots and functions. An element counts as zero only if it is so for all its values.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let constants = krull::Constants::new(Rationals)?;
    /// let a = constants.parameter("a")?;
    /// let root = constants.root(&a, 2)?;
    /// assert_eq!(constants.div(&a, &root)?.to_string(), "sqrt(a)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn parameter(&self, name: &str) -> Result<Constant<K>> {
        self.named(name.into(), None, Some(Adjoined::Parameter(name.into())))
    }

    /// The same field, marked as one in which these names are no variables.
    #[doc(hidden)]
    #[must_use]
    pub fn holding<'a>(&'a self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let all: BTreeSet<_> = self.held.iter().map(String::as_str).chain(names).collect();
        Self { held: all.into_iter().map(String::from).collect(), ..self.clone() }
    }

    /// The names that [`holding`](Self::holding) has marked.
    #[doc(hidden)]
    pub fn held(&self) -> &[String] {
        &self.held
    }

    pub(super) fn adjoined(&self, position: usize) -> Option<Adjoined<K>> {
        self.symbols()[position].adjoined.clone()
    }

    /// How the symbol at `position` depends on parameters.
    #[doc(hidden)]
    pub fn dependence(&self, position: usize) -> Dependence<K> {
        match (self.adjoined(position), self.call(position)) {
            (Some(Adjoined::Parameter(name)), _) => Dependence::Parameter(name),
            (Some(Adjoined::Root { radicand, index }), _) if self.is_generic(&radicand) => {
                Dependence::Root { radicand, index }
            }
            (_, Some((function, argument))) if self.is_generic(&argument) => {
                Dependence::Call(function, argument)
            }
            _ => Dependence::None,
        }
    }

    /// Whether `a` has a parameter in it.
    #[doc(hidden)]
    pub fn is_generic(&self, a: &Constant<K>) -> bool {
        a.occurring().into_iter().any(|i| !matches!(self.dependence(i), Dependence::None))
    }

    /// Whether `a` has a root or a logarithm of a parameter in it.
    fn has_generic_cut(&self, a: &Constant<K>) -> bool {
        a.occurring().into_iter().any(|position| match self.dependence(position) {
            Dependence::None | Dependence::Parameter(_) => false,
            Dependence::Root { .. }
            | Dependence::Call(
                Elementary::Log
                | Elementary::LogGamma
                | Elementary::Polylog(_)
                | Elementary::LambertW,
                _,
            ) => true,
            Dependence::Call(_, argument) => self.has_generic_cut(&argument),
        })
    }

    /// The signs of the two parts of `a`, for all real values of the parameters.
    #[doc(hidden)]
    pub fn signs(&self, a: &Constant<K>) -> Result<Signs> {
        let is_generic = self.is_generic(a);
        let mut signs = Signs { re: None, im: None, is_generic };
        if self.has_generic_cut(a) {
            return Ok(signs);
        }
        refine(SIGN_BITS, |precision| {
            let z = self.enclose(a, precision)?;
            if is_generic {
                // Interval arithmetic stays on the real axis only if each of its operands does.
                signs.im = z.is_real().then_some(Ordering::Equal);
                return Ok(Some(()));
            }
            (signs.re, signs.im) = (z.re.sign(), z.im.sign());
            Ok(signs.re.and(signs.im).map(drop))
        })?;
        Ok(signs)
    }

    /// The coefficients of the powers of a parameter in the numerator and the denominator of `a`, if
    /// it occurs there. What stands under a root or a function is not looked into.
    #[doc(hidden)]
    pub fn in_parameter(
        &self,
        a: &Constant<K>,
        name: &str,
    ) -> Result<Option<[Vec<Constant<K>>; 2]>> {
        let names = a.0.ring().base().names();
        let position = a.occurring().into_iter().find(|&position| names[position] == name);
        position.map(|position| a.by_powers(position)).transpose()
    }

    /// The derivative of `a` by a parameter.
    #[doc(hidden)]
    pub fn derivative(&self, a: &Constant<K>, name: &str) -> Result<Constant<K>> {
        let mut sum = self.zero();
        for position in a.occurring() {
            let slope = self.slope(&a.symbol_at(position)?, position, name)?;
            if !self.is_zero(&slope) {
                self.add_mul(&mut sum, &Constant(a.0.derivative(position)?), &slope);
            }
        }
        Ok(sum)
    }

    /// The chain rule for the `symbol` at `position`.
    fn slope(&self, symbol: &Constant<K>, position: usize, name: &str) -> Result<Constant<K>> {
        let (outer, inner) = match self.dependence(position) {
            Dependence::None => return Ok(self.zero()),
            Dependence::Parameter(own) => return Ok(self.integer((own == name).into())),
            Dependence::Root { radicand, index } => {
                (self.div(symbol, &self.mul_integer(&radicand, &index.into()))?, radicand)
            }
            Dependence::Call(function, z) => {
                let square = self.mul(&z, &z);
                let outer = match function {
                    Elementary::Exp => symbol.clone(),
                    Elementary::Log => self.inverse(&z)?,
                    Elementary::Sin => self.value(Elementary::Cos, &z)?,
                    Elementary::Cos => self.neg(&self.value(Elementary::Sin, &z)?),
                    Elementary::Atan => self.inverse(&self.add(&self.one(), &square))?,
                    Elementary::Erf => {
                        let bell = self.value(Elementary::Exp, &self.neg(&square))?;
                        self.div(&self.add(&bell, &bell), &self.symbol(None)?)?
                    }
                    Elementary::Gamma => {
                        self.mul(symbol, &self.value(Elementary::Polygamma(0), &z)?)
                    }
                    Elementary::LogGamma => self.value(Elementary::Polygamma(0), &z)?,
                    Elementary::Polygamma(m) if m < u32::MAX => {
                        self.value(Elementary::Polygamma(m + 1), &z)?
                    }
                    Elementary::BesselJ(n @ (0 | 1)) => {
                        let [before, after] =
                            [n - 1, n + 1].map(|n| self.value(Elementary::BesselJ(n), &z));
                        self.div_integer(&self.sub(&before?, &after?), &2.into())?
                    }
                    Elementary::Polylog(n) => {
                        self.div(&self.value(Elementary::Polylog(n - 1), &z)?, &z)?
                    }
                    Elementary::LambertW => {
                        self.div(symbol, &self.add(&z, &self.mul(&z, symbol)))?
                    }
                    _ => {
                        let cause = format!("no derivative of {function} by a parameter is known");
                        return Err(krull_algebra_traits::Error::undecided(cause));
                    }
                };
                (outer, z)
            }
        };
        Ok(self.mul(&outer, &self.derivative(&inner, name)?))
    }
}
