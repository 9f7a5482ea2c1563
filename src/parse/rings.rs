//! The atoms of each ring. A construction passes on what it does not know to the ring within.

use super::reader::{call, split};
use super::{Parse, unreadable};
use crate::*;

impl Parse for Integers {}
impl Parse for Rationals {}
impl<const PRIME: bool> Parse for Residues<PRIME> {}
impl<const PRIME: bool> Parse for BigResidues<PRIME> {}

impl Parse for Floats {
    fn atom(&self, text: &str) -> Result<f64> {
        text.parse().map_err(|_| unreadable(text))
    }
}

/// A code such as `(4 1 3 1, 0)`, with all its digits.
impl Parse for HenselCodes {
    fn atom(&self, text: &str) -> Result<HenselCode> {
        let Some((digits, exponent)) = call(text).and_then(|(_, code)| code.split_once(',')) else {
            return self.rational(&Rationals.atom(text)?);
        };
        if digits.contains('?') {
            return Err(Error::precision(format!("`{text:.80}` lacks digits")));
        }
        let append = |high: BigInt, digit| Ok(high * self.prime() + Integers.atom(digit)?);
        let mantissa = digits.split_whitespace().rev().try_fold(BigInt::ZERO, append)?;
        let scale = self.raise(&self.big_integer(self.prime()), &Rationals.parse(exponent)?)?;
        Ok(self.mul(&self.big_integer(&mantissa), &scale))
    }
}

fn inner<S: Extension<Base: Parse>>(ring: &S, text: &str) -> Result<S::Element> {
    ring.base().atom(text).map(|value| ring.lift(value))
}

impl<R: Parse> Parse for PolynomialRing<R> {
    fn atom(&self, text: &str) -> Result<Polynomial<R>> {
        self.variable(text).or_else(|_| inner(self, text))
    }
}

impl<R: Parse> Parse for TruncatedRing<R> {
    fn atom(&self, text: &str) -> Result<Truncated<R>> {
        self.variable(text).or_else(|_| inner(self, text))
    }
}

impl<R: Parse + Factoring> Parse for RationalFunctionField<R> {
    fn atom(&self, text: &str) -> Result<RationalFunction<R>> {
        inner(self, text)
    }
}

impl<R: Parse> Parse for MatrixRing<R> {
    fn atom(&self, text: &str) -> Result<Matrix<R>> {
        fn list<T>(text: &str, item: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
            let items = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            split(items.ok_or_else(|| unreadable(text))?, ",")?
                .into_iter()
                .map(|(_, own)| item(own))
                .collect()
        }
        match call(text) {
            Some(("matrix", rows)) => {
                self.from_rows(list(rows, |row| list(row, |entry| self.base().parse(entry)))?)
            }
            _ => inner(self, text),
        }
    }
}

/// Also a closed form, such as `exp(x)/(1 - y)`.
impl<R: Parse> Parse for PowerSeriesRing<R> {
    fn atom(&self, text: &str) -> Result<PowerSeries<R>> {
        self.variable(text).or_else(|_| inner(self, text)).or_else(|error| {
            let (name, argument) = call(text).ok_or_else(|| error.clone())?;
            match Function::ALL.iter().find(|function| function.to_string() == name) {
                Some(&function) => self.parse(argument)?.apply(function),
                None if name == "sqrt" => self.parse(argument)?.sqrt(),
                None => Err(error),
            }
        })
    }

    fn raise(&self, a: &PowerSeries<R>, exponent: &BigRational) -> Result<PowerSeries<R>> {
        a.pow_rational(exponent)
    }
}

impl<R: Parse, const RAMIFIED: bool> Parse for GridRing<R, RAMIFIED> {
    fn atom(&self, text: &str) -> Result<GridSeries<R, RAMIFIED>> {
        self.variable(text).or_else(|_| inner(self, text))
    }

    fn raise(&self, a: &Self::Element, exponent: &BigRational) -> Result<Self::Element> {
        a.pow_rational(exponent)
    }
}

impl<R: Parse> Parse for UpopsRing<R> {
    fn atom(&self, text: &str) -> Result<Upops<R>> {
        if text == self.main_variable() { Ok(self.variable()) } else { inner(self, text) }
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
