//! Hilbert series, and how a monomial ideal gives one.
//!
//! For any monomial `m`, the series of `I` is that of `I + (m)` plus `t^deg(m)` times that of
//! `I : m`. With a middling power of the commonest variable as `m`, both are simpler (Bigatti, 1997).
//! The recursion ends at monomials with no variable in common, which are a regular sequence.

use std::collections::BTreeMap;
use std::fmt;

use krull_algebra_traits::{AbelianGroup, Extension, Result};
use krull_ground::Rationals;
use krull_polynomials::internal::{SumWriter, monomial_text};
use krull_polynomials::{Polynomial, PolynomialRing};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The generating series of a Hilbert function, whose value at `d` is the dimension of the forms
/// of degree `d` modulo the initial forms of the ideal.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
/// let [x, y] = ring.variables();
/// let cusp = Ideal::new(&ring, [x.pow(2) - y.pow(3)])?.hilbert_series()?;
/// assert_eq!(cusp.to_string(), "(1 - t^2)/(1 - t)^2");
/// assert_eq!((cusp.dimension(), cusp.multiplicity()), (Some(1), 2.into()));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HilbertSeries {
    /// The series is this polynomial in `t` over `(1 - t)^poles`. No coefficient is zero.
    numerator: BTreeMap<usize, BigInt>,
    poles: usize,
}

fn binomial(n: usize, k: usize) -> BigInt {
    (0..k).fold(BigInt::from(1), |product, i| product * n.saturating_sub(i) / (i + 1))
}

pub(super) fn divides(a: &[usize], b: &[usize]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The monomials that no other divides, by ascending degree.
pub(super) fn minimal(mut monomials: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    monomials.sort_by_key(|m| m.iter().sum::<usize>());
    let mut kept: Vec<Vec<usize>> = Vec::new();
    for m in monomials {
        if !kept.iter().any(|own| divides(own, &m)) {
            kept.push(m);
        }
    }
    kept
}

impl HilbertSeries {
    /// That of the zero ideal.
    pub(super) fn free(variables: usize) -> Self {
        Self { numerator: [(0, 1.into())].into(), poles: variables }
    }

    /// Adds `±t^shift` times `other`, which has as many poles.
    fn add(&mut self, sign: i8, shift: usize, other: &Self) {
        for (degree, c) in &other.numerator {
            *self.numerator.entry(degree + shift).or_default() += c * sign;
        }
        self.numerator.retain(|_, c| !c.is_zero());
    }

    /// The series once forms of these degrees, each no zero divisor, are divided out.
    pub(super) fn cut(self, degrees: impl IntoIterator<Item = usize>) -> Self {
        degrees.into_iter().fold(self, |mut series, degree| {
            series.add(-1, degree, &series.clone());
            series
        })
    }

    /// That of the ideal's product with one series of this `order`, in so many `variables`.
    pub(super) fn times_series(self, variables: usize, order: usize) -> Self {
        let poles = variables.max(self.poles);
        let mut series = Self::free(poles).cut(vec![1; poles - variables]).cut([order]);
        series.add(1, order, &self.clone().cut(vec![1; poles - self.poles]));
        series
    }

    /// The series once the cone on a monomial of `degree` in so many `variables` is taken out.
    pub(super) fn without_cone(mut self, degree: usize, variables: usize) -> Self {
        self.add(-1, degree, &Self::free(self.poles).cut(vec![1; self.poles - variables]));
        self
    }

    /// Splits at a power `m` of one variable: what `m` divides, and what it does not.
    pub(super) fn of_monomials(variables: usize, monomials: Vec<Vec<usize>>) -> Result<Self> {
        let monomials = minimal(monomials);
        poll(monomials.len() * monomials.len())?;
        let uses = |i: &usize| monomials.iter().filter(|m| m[*i] > 0).count();
        let Some(pivot) = (0..variables).max_by_key(uses).filter(|i| uses(i) > 1) else {
            return Ok(Self::free(variables).cut(monomials.iter().map(|m| m.iter().sum())));
        };

        // The median exponent, among the monomials that have another variable too.
        let mixed = monomials.iter().filter(|m| m[pivot] > 0 && m[pivot] < m.iter().sum());
        let mut exponents: Vec<_> = mixed.map(|m| m[pivot]).collect();
        exponents.sort_unstable();
        let exponent = exponents[exponents.len() / 2];
        let mut power = vec![0; variables];
        power[pivot] = exponent;

        let mut quotient = monomials.clone();
        for m in &mut quotient {
            m[pivot] = m[pivot].saturating_sub(exponent);
        }
        let mut series = Self::of_monomials(variables, [monomials, vec![power]].concat())?;
        series.add(1, exponent, &Self::of_monomials(variables, quotient)?);
        Ok(series)
    }

    /// The value of the Hilbert function.
    pub fn value(&self, degree: usize) -> BigInt {
        let count = |room: usize| match self.poles {
            0 => BigInt::from(u8::from(room == 0)),
            n => binomial(room + n - 1, n - 1),
        };
        self.numerator.range(..=degree).map(|(own, c)| c * count(degree - own)).sum()
    }

    /// The order of the numerator at `t = 1`, and its first Taylor coefficient there.
    fn at_one(&self) -> Option<(usize, BigInt)> {
        let taylor = |k| self.numerator.iter().map(|(&e, c)| c * binomial(e, k)).sum::<BigInt>();
        (0..=self.poles).map(taylor).enumerate().find(|(_, c)| !c.is_zero())
    }

    /// The Krull dimension of the quotient ring, or `None` for the unit ideal.
    pub fn dimension(&self) -> Option<usize> {
        self.at_one().map(|(codimension, _)| self.poles - codimension)
    }

    /// The multiplicity. In dimension 0 it is the dimension of the quotient as a vector space.
    pub fn multiplicity(&self) -> BigInt {
        self.at_one().map_or(BigInt::ZERO, |(_, c)| c.abs())
    }

    /// The least degree from which the function equals its [`polynomial`](Self::polynomial).
    pub fn regularity(&self) -> usize {
        self.numerator.last_key_value().map_or(0, |(top, _)| (top + 1).saturating_sub(self.poles))
    }

    /// The Hilbert polynomial, in the variable `d`.
    pub fn polynomial(&self) -> Polynomial<Rationals> {
        let ring = PolynomialRing::new(Rationals, ["d"]);
        let ([d], constant) = (ring.variables(), |n: BigInt| ring.lift(n.into()));
        let term = |(&shift, c): (&usize, &BigInt)| {
            (1..self.poles).fold(constant(c.clone()), |p, i| {
                p * (&d + constant(BigInt::from(i) - shift)) * BigRational::new(1.into(), i.into())
            })
        };
        let terms = self.numerator.iter().filter(|_| self.poles > 0).map(term);
        terms.fold(ring.zero(), |sum, term| sum + term)
    }

    /// The least power of the maximal ideal that lies in the ideal, if one does.
    pub(super) fn corner(&self) -> Option<usize> {
        (self.dimension() <= Some(0)).then(|| self.regularity())
    }
}

impl krull_algebra_traits::internal::Printed for HilbertSeries {}

/// Prints a fraction in `t`, not in lowest terms: `(1 - t^2)/(1 - t)^3`.
impl fmt::Display for HilbertSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        let mut sum = SumWriter::new(f);
        self.numerator
            .iter()
            .try_for_each(|(e, c)| sum.term(c, &monomial_text(&["t".into()], [e])))?;
        sum.finish()?;
        write!(f, ")/(1 - t)^{}", self.poles)
    }
}

impl PartialEq for HilbertSeries {
    fn eq(&self, other: &Self) -> bool {
        let cleared = |a: &Self, b: &Self| a.clone().cut(vec![1; b.poles]).numerator;
        cleared(self, other) == cleared(other, self)
    }
}

impl Eq for HilbertSeries {}
