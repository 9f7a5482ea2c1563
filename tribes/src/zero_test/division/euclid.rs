//! Polynomials in `z` over an algebra: its fractions with `z` in the numerator alone.
//!
//! A coefficient that is not formally zero may still be zero as a series. So Euclid's algorithm is
//! first run formally, and its result stands if a curve refutes its denominator. Only otherwise
//! is each leading coefficient put to the zero test.

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_polynomials::{Factoring, RationalFunction};
use krull_runtime::poll;

use crate::zero_test::Algebra;
use crate::zero_test::chain::coefficients;

/// A fraction with more terms is given up.
const MAX_TERMS: usize = 4000;

/// What ends a computation modulo a piece before its time.
pub(super) enum Interruption<R: Ring> {
    /// The roots of this monic factor of the piece differ from its others.
    Split(RationalFunction<R>),
    Failed(Error),
}

pub(super) type Attempt<T, R> = Result<T, Interruption<R>>;

impl<R: Ring> From<Error> for Interruption<R> {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The outcome of an inversion modulo a piece.
pub(super) enum Inverse<R: Ring> {
    Found(RationalFunction<R>),
    /// The polynomial vanishes at every root.
    OfZero,
}

/// Which leading coefficients count as zero.
#[derive(Clone, Copy, PartialEq)]
enum Zeros {
    Formal,
    Proved,
}

/// A monic gcd of a polynomial and a piece, and what the polynomial is multiplied by to give it.
struct Bezout<R: Ring> {
    gcd: RationalFunction<R>,
    cofactor: RationalFunction<R>,
}

impl<R: Factoring> Algebra<R> {
    pub(super) fn z(&self) -> Result<RationalFunction<R>> {
        self.field.variable(self.spare())
    }

    /// The degree in `z`, which is 0 for zero.
    pub(super) fn degree_in_z(&self, p: &RationalFunction<R>) -> usize {
        p.numerator().degrees()[self.spare()]
    }

    /// The coefficients of the powers of `z`, from the lowest up.
    pub(super) fn coefficients(&self, p: &RationalFunction<R>) -> Result<Vec<RationalFunction<R>>> {
        let mut all = Vec::new();
        for (power, c) in coefficients(p.numerator(), self.spare()) {
            all.resize(power, self.field.zero());
            all.push(self.field.fraction(&c, p.denominator())?);
        }
        Ok(all)
    }

    /// The highest term in `z`, as its degree and its coefficient.
    fn lead(&self, p: &RationalFunction<R>) -> Result<Option<(usize, RationalFunction<R>)>> {
        let highest = coefficients(p.numerator(), self.spare()).pop();
        highest
            .map(|(degree, c)| Ok((degree, self.field.fraction(&c, p.denominator())?)))
            .transpose()
    }

    pub(super) fn monic(&self, p: &RationalFunction<R>) -> Result<RationalFunction<R>> {
        self.lead(p)?.map_or_else(|| Ok(p.clone()), |(_, lead)| p.checked_div(&lead))
    }

    pub(super) fn derivative_by_z(&self, p: &RationalFunction<R>) -> Result<RationalFunction<R>> {
        self.field.fraction(&p.numerator().derivative(self.spare())?, p.denominator())
    }

    /// The quotient and the remainder by a monic `divisor`.
    pub(super) fn div_rem(
        &self,
        dividend: &RationalFunction<R>,
        divisor: &RationalFunction<R>,
    ) -> Result<(RationalFunction<R>, RationalFunction<R>)> {
        let (mut quotient, mut remainder) = (self.field.zero(), dividend.clone());
        let lowest = self.degree_in_z(divisor);
        while let Some((degree, lead)) = self.lead(&remainder)?
            && degree >= lowest
        {
            let size = remainder.numerator().terms().len() + remainder.denominator().terms().len();
            poll(size)?;
            if size > MAX_TERMS {
                return Err(Error::undecided(
                    "the equations of a Weierstrass division have grown too large",
                ));
            }
            let term = lead.checked_mul(&self.z()?.pow((degree - lowest) as u64)?)?;
            remainder = remainder.checked_sub(&term.checked_mul(divisor)?)?;
            quotient = quotient.checked_add(&term)?;
        }
        Ok((quotient, remainder))
    }

    pub(super) fn reduced(
        &self,
        p: &RationalFunction<R>,
        piece: &RationalFunction<R>,
    ) -> Result<RationalFunction<R>> {
        Ok(self.div_rem(p, piece)?.1)
    }

    /// The inverse of `p` modulo `piece`. If `p` vanishes at only some roots, the piece is split.
    pub(super) fn inverse(
        &self,
        p: &RationalFunction<R>,
        piece: &RationalFunction<R>,
    ) -> Attempt<Inverse<R>, R> {
        let mut bezout = self.bezout(p, piece, Zeros::Formal)?;
        if self.degree_in_z(&bezout.gcd) == 0
            && !self.shows_a_term(bezout.cofactor.denominator())?
        {
            bezout = self.bezout(p, piece, Zeros::Proved)?;
        }
        match self.degree_in_z(&bezout.gcd) {
            0 => Ok(Inverse::Found(bezout.cofactor)),
            degree if degree == self.degree_in_z(piece) => Ok(Inverse::OfZero),
            _ => Err(Interruption::Split(bezout.gcd)),
        }
    }

    /// Whether a term of its discriminant shows that `piece` has no repeated root.
    pub(super) fn shows_simple_roots(&self, piece: &RationalFunction<R>) -> Result<bool> {
        let Bezout { gcd, cofactor } =
            self.bezout(&self.derivative_by_z(piece)?, piece, Zeros::Formal)?;
        Ok(self.degree_in_z(&gcd) == 0 && self.shows_a_term(cofactor.denominator())?)
    }

    /// The extended Euclidean algorithm, with monic remainders.
    fn bezout(
        &self,
        p: &RationalFunction<R>,
        piece: &RationalFunction<R>,
        zeros: Zeros,
    ) -> Result<Bezout<R>> {
        let mut last = Bezout { gcd: piece.clone(), cofactor: self.field.zero() };
        let (mut remainder, mut cofactor) = (self.reduced(p, piece)?, self.field.one());
        while let Some((degree, lead)) = self.lead(&remainder)? {
            if zeros == Zeros::Proved && self.decide_zero(lead.numerator())? {
                remainder -= lead * self.z()?.pow(degree as u64)?;
                continue;
            }
            let next = Bezout {
                gcd: remainder.checked_div(&lead)?,
                cofactor: cofactor.checked_div(&lead)?,
            };
            if degree == 0 {
                return Ok(next);
            }
            let (quotient, rest) = self.div_rem(&last.gcd, &next.gcd)?;
            (remainder, cofactor) =
                (rest, last.cofactor.checked_sub(&quotient.checked_mul(&next.cofactor)?)?);
            last = next;
        }
        Ok(last)
    }
}
