//! Where a symbolic constant lies in the complex plane.

use std::cmp::Ordering;

use krull_algebra_traits::{Elementary, Error, Extension, Result};

use super::parameters::{Adjoined, sample};
use super::{Constant, Constants};
use crate::enclosure::{FIRST_PRECISION, Interval, Rectangle, refine};
use crate::{Factoring, Polynomial};

/// The most bits that are spent on a constant. No bound tells when to stop: it may be zero by a
/// relation that is not known here.
const MOST_BITS: u64 = 1 << 12;

impl<K: Factoring> Constants<K> {
    /// Whether some enclosure of `a` has the `property`. Nothing is shown of a parameter.
    pub(super) fn is_shown(
        &self,
        a: &Constant<K>,
        property: fn(&Rectangle) -> bool,
    ) -> Result<bool> {
        Ok(!self.is_generic(a) && self.is_shown_at_sample(a, property)?)
    }

    /// The same at one value of the parameters.
    pub(super) fn is_shown_at_sample(
        &self,
        a: &Constant<K>,
        property: fn(&Rectangle) -> bool,
    ) -> Result<bool> {
        let attempt = |precision| Ok(property(&self.enclose(a, precision)?).then_some(()));
        Ok(refine(MOST_BITS, attempt)?.is_some())
    }

    /// Whether the first enclosure of `a` shows that it is not zero.
    pub(super) fn is_plainly_non_zero(&self, a: &Constant<K>) -> Result<bool> {
        let attempt = |precision| Ok(self.enclose(a, precision)?.excludes_zero().then_some(()));
        Ok(refine(FIRST_PRECISION, attempt)?.is_some())
    }

    pub(super) fn enclose(&self, a: &Constant<K>, precision: u64) -> Result<Rectangle> {
        let numerator = self.enclose_polynomial(a.0.numerator(), precision)?;
        numerator.over(&self.enclose_polynomial(a.0.denominator(), precision)?)
    }

    /// An enclosure of `a` that is narrower than `2^-40`, if one comes cheaply.
    pub(super) fn roughly(&self, a: &Constant<K>) -> Result<Option<Rectangle>> {
        let is_narrow = |z: &Rectangle| z.re.error_scale().max(z.im.error_scale()) < -40;
        refine(MOST_BITS / 16, |precision| Ok(Some(self.enclose(a, precision)?).filter(is_narrow)))
    }

    fn enclose_call(
        &self,
        function: Elementary,
        a: &Constant<K>,
        precision: u64,
    ) -> Result<Rectangle> {
        use Elementary::{Atan, Cos, Erf, Exp, Log, Sin};
        let z = self.enclose(a, precision)?;
        match function {
            Exp | Log | Sin | Cos | Atan | Erf => z.apply(function),
            _ => z.special(function, precision),
        }
    }

    fn enclose_polynomial(&self, p: &Polynomial<K>, precision: u64) -> Result<Rectangle> {
        let mut sum = Rectangle::ZERO;
        for (exponents, c) in p.terms() {
            let mut term = self.enclose_number(c, precision)?;
            for (position, e) in exponents.into_iter().enumerate().filter(|&(_, e)| e > 0) {
                term = &term * &self.enclose_symbol(position, precision)?.pow(e)?;
            }
            term.poll(1)?;
            sum = &sum + &term;
        }
        Ok(sum)
    }

    pub(super) fn enclose_number(&self, c: &K::Element, precision: u64) -> Result<Rectangle> {
        let c = self.base().embedded(c).ok_or_else(|| Error::undecided("a number has no place"))?;
        c.enclose_beside_axes(precision)
    }

    fn enclose_symbol(&self, position: usize, precision: u64) -> Result<Rectangle> {
        if let Some(known) = self.symbols()[position].enclosures.get(&precision) {
            return Ok(known.clone());
        }
        let enclosure = match self.call(position) {
            None => match self.adjoined(position) {
                None => Rectangle::sqrt_of_pi(precision)?,
                Some(Adjoined::Parameter(name)) => {
                    Rectangle::real(Interval::rational(&sample(&name), precision)?)
                }
                Some(Adjoined::Root { radicand, index }) => {
                    let z = self.enclose(&radicand, precision)?;
                    let is_negative = z.is_real() && z.re.sign() == Some(Ordering::Less);
                    if is_negative && index % 2 == 1 {
                        -&(-&z).root(index as usize)?
                    } else {
                        z.root(index as usize)?
                    }
                }
            },
            Some((function, argument)) => self.enclose_call(function, &argument, precision)?,
        };
        self.symbols()[position].enclosures.insert(precision, enclosure.clone());
        Ok(enclosure)
    }
}
