//! Roots of symbolic constants, and inverse functions on their branch cuts.

use std::cmp::Ordering;

use krull_algebra_traits::internal::{Derived, signed_power};
use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result, Ring};
use num_rational::BigRational;

use super::{Constant, Constants};
use crate::enclosure::Rectangle;
use crate::{Factoring, Polynomial};

fn is_positive(z: &Rectangle) -> bool {
    z.is_real() && z.re.sign() == Some(Ordering::Greater)
}

/// Whether `z` misses the real numbers up to 0.
fn is_off_the_cut(z: &Rectangle) -> bool {
    z.re.sign() == Some(Ordering::Greater) || z.im.lower_scale().is_some()
}

impl<K: Factoring> Constants<K> {
    /// The principal value where the usual formula in `log` and `atan` may miss it, and else `None`.
    pub(super) fn on_cut(&self, function: Derived, a: &Constant<K>) -> Result<Option<Constant<K>>> {
        let (one, two) = (self.one(), self.integer(2));
        let (below, above) = (self.sub(&one, a), self.add(&one, a));
        match function {
            Derived::Asin => {
                let square = self.mul(&below, &above);
                if self.is_shown(&square, is_off_the_cut)? {
                    return Ok(None);
                }
                // The tangent of half the angle is never on a cut of `atan`.
                let tangent = self.div(a, &self.add(&one, &self.root(&square, 2)?))?;
                Ok(Some(self.mul(&two, &self.value(Elementary::Atan, &tangent)?)))
            }
            Derived::Atanh if !self.is_shown(&below, is_off_the_cut)? => {
                let [above, below] = [above, below].map(|c| self.value(Elementary::Log, &c));
                self.div(&self.sub(&above?, &below?), &two).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The root of an element of `K` times powers of real symbols. Positive factors leave a root as
    /// they are, so all the choice is in the root of that element.
    pub(super) fn radical(&self, a: &Constant<K>, n: u64) -> Result<Constant<K>> {
        if let Some(a) = a.as_base() {
            return Ok(self.lift(self.base().root(&a, n)?));
        }
        let unknown =
            || Error::undecided(format!("no root of index {n} of the constant {a} is known"));
        let single_term = |p: &Polynomial<K>| {
            let term = p.terms().next().filter(|_| p.terms().len() == 1 && n > 0);
            term.map(|(exponents, c)| (exponents, c.clone())).ok_or_else(unknown)
        };
        let (above, numerator) = single_term(a.0.numerator())?;
        let (below, denominator) = single_term(a.0.denominator())?;

        let (mut number, mut root) = (self.base().div(&numerator, &denominator)?, self.one());
        for (position, (&up, &down)) in above.iter().zip(&below).enumerate() {
            if up == down {
                continue;
            }
            let exponent = BigRational::new((up as i128 - down as i128).into(), n.into());
            let symbol = Constant(a.0.ring().lift(a.0.ring().base().variable(position)?));
            let factor = match self.call(position) {
                Some((Elementary::Exp, inner)) if self.is_shown(&inner, Rectangle::is_real)? => {
                    self.value(Elementary::Exp, &self.mul(&inner, &self.rational(&exponent)?))?
                }
                _ if !exponent.is_integer() => return Err(unknown()),
                _ if self.is_shown(&symbol, is_positive)? => {
                    signed_power(self, &symbol, exponent.numer())?
                }
                _ if self.is_shown(&self.neg(&symbol), is_positive)? => {
                    if up.abs_diff(down) % 2 == 1 {
                        number = self.base().neg(&number);
                    }
                    signed_power(self, &self.neg(&symbol), exponent.numer())?
                }
                _ => return Err(unknown()),
            };
            root = self.mul(&root, &factor);
        }
        Ok(self.mul(&self.lift(self.base().root(&number, n)?), &root))
    }
}
