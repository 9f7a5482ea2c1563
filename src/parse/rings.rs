//! The atoms of each ring. A construction passes on what it does not know to the ring within.

use std::str::FromStr;

use super::notation::{call, list};
use super::{Parse, unreadable};
use crate::*;

impl Parse for Integers {}
impl Parse for Rationals {}
impl<const PRIME: bool> Parse for Residues<PRIME> {}
impl<const PRIME: bool> Parse for BigResidues<PRIME> {}

impl<T: Float + FromStr> Parse for Floats<T> {
    fn atom(&self, text: &str) -> Result<T> {
        text.parse().map_err(|_| unreadable(text))
    }
}

impl<T: Numeric + FromStr, const FIELD: bool> Parse for NumRing<T, FIELD> {
    fn atom(&self, text: &str) -> Result<T> {
        text.parse().map_err(|_| unreadable(text))
    }
}

/// A code such as `(4 1 3 ?, 0)`.
impl Parse for HenselCodes {
    fn atom(&self, text: &str) -> Result<HenselCode> {
        let Some((digits, exponent)) = call(text).and_then(|(_, code)| code.split_once(',')) else {
            return self.rational(&Rationals.atom(text)?);
        };
        let known: Vec<_> = digits.split_whitespace().take_while(|&digit| digit != "?").collect();
        let append = |high: BigInt, digit: &&str| Ok(high * self.prime() + Integers.atom(digit)?);
        let mut code = self.big_integer(&known.iter().rev().try_fold(BigInt::ZERO, append)?);
        let prime = self.big_integer(self.prime());
        if digits.contains('?') {
            // The difference of two ones is unknown from the length on.
            code += (self.one() - 1) * prime.pow(BigInt::from(known.len()) - self.length())?;
        }
        Ok(code * self.raise(&prime, &Rationals.parse(exponent)?)?)
    }
}

pub(super) fn inner<S: Extension<Base: Parse>>(ring: &S, text: &str) -> Result<S::Element> {
    ring.base().atom(text).map(|value| ring.lift(value))
}

impl<R: Parse> Parse for PolynomialRing<R> {
    fn atom(&self, text: &str) -> Result<Polynomial<R>> {
        self.variable(text).or_else(|_| inner(self, text))
    }
}

impl<R: Parse + Factoring> Parse for RationalFunctionField<R> {
    fn atom(&self, text: &str) -> Result<RationalFunction<R>> {
        inner(self, text)
    }
}

impl<D: Parse + EuclideanDomain> Parse for Euclidean<D> {
    fn atom(&self, text: &str) -> Result<D::Element> {
        self.domain().atom(text)
    }
}

impl<D: Parse + EuclideanDomain> Parse for QuotientRing<D> {
    fn atom(&self, text: &str) -> Result<Coset<D>> {
        inner(self, text)
    }
}

impl<R: Parse> Parse for MatrixRing<R> {
    fn atom(&self, text: &str) -> Result<Matrix<R>> {
        match call(text) {
            Some(("matrix", rows)) => {
                self.from_rows(list(rows, |row| list(row, |entry| self.base().parse(entry)))?)
            }
            _ => inner(self, text),
        }
    }
}

impl<R: Parse> Parse for UpopsRing<R> {
    fn atom(&self, text: &str) -> Result<Upops<R>> {
        if text == self.main_variable() { Ok(self.generator()) } else { inner(self, text) }
    }
}

/// The generators that the tower has, by their printed names.
impl<K: Parse + Factoring, const CLOSED: bool> Parse for Tower<K, CLOSED> {
    fn atom(&self, text: &str) -> Result<Self::Element> {
        let mut generators = self.generators().into_iter().map(|(generator, _)| generator);
        match (generators.find(|generator| self.display(generator).to_string() == text), call(text))
        {
            (Some(generator), _) => Ok(generator),
            (None, Some(("sqrt", radicand))) => self.root(&self.parse(radicand)?, 2),
            (None, _) => inner(self, text),
        }
    }
}

impl<K: Parse + Factoring> Parse for Constants<K> {
    fn atom(&self, text: &str) -> Result<Constant<K>> {
        use Elementary::{Atan, Cos, Erf, Exp, Log, Sin};
        let named =
            |name| [Exp, Log, Sin, Cos, Atan, Erf].into_iter().find(|f| f.to_string() == name);
        match call(text).map(|(name, argument)| (named(name), name, argument)) {
            Some((Some(function), _, argument)) => {
                self.elementary(function, &self.parse(argument)?)
            }
            Some((_, "sqrt", radicand)) => self.root(&self.parse(radicand)?, 2),
            None if text == "pi" => {
                Ok(self.mul(&self.integer(4), &self.elementary(Atan, &self.one())?))
            }
            _ => inner(self, text),
        }
    }
}
