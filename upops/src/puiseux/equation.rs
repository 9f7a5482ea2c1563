//! The steps that both ways of finding roots take.

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_laurent_puiseux::internal::{difference, scaled};
use krull_laurent_puiseux::{PuiseuxSeries, PuiseuxSeriesRing};
use krull_polynomials::internal::{Dense, Packing};
use krull_polynomials::{Factoring, PolynomialRing};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Edge;
use super::repeated::Part;
use crate::UpopsRing;

/// How many terms a cluster of roots is followed for, where nothing says that it will split.
const MAX_SHARED_TERMS: usize = 200;

/// A polynomial over Puiseux series, from its constant term up.
#[derive(Clone)]
pub(super) struct Equation<R: Ring> {
    pub(super) ring: PuiseuxSeriesRing<R>,
    pub(super) coefficients: Vec<PuiseuxSeries<R>>,
}

impl<R: Factoring> Equation<R> {
    pub(super) fn with(&self, coefficients: Vec<PuiseuxSeries<R>>) -> Self {
        Self { ring: self.ring.clone(), coefficients }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.coefficients.iter().all(|c| c.encoding().2.as_polynomial().is_some())
    }

    /// Coprime square-free factors with their multiplicities, if the coefficients are finite sums.
    pub(super) fn squarefree_parts(self) -> Result<Vec<(Self, usize)>> {
        if !self.is_finite() || self.coefficients.len() <= 2 || !self.ring.base().has_formal_gcds()
        {
            return Ok(vec![(self, 1)]);
        }
        let (n, mut terms) = (self.ring.names().len(), Vec::new());
        let index = BigRational::from_integer(
            self.coefficients
                .iter()
                .fold(BigInt::from(1), |common, c| common.lcm(c.ramification())),
        );
        for (power, c) in self.coefficients.iter().enumerate() {
            terms.extend(
                c.finite_terms()?
                    .into_iter()
                    .flatten()
                    .map(|(exponents, c)| (scaled(&exponents, &index), power, c)),
            );
        }
        let least: Vec<_> = (0..n)
            .filter_map(|j| {
                terms.iter().map(|term| &term.0[j]).min_by_key(|&e| ByValue::of(e)).cloned()
            })
            .collect();
        let whole = |(exponents, power, c): (Vec<_>, usize, _)| {
            let lowered = difference(&exponents, &least)
                .into_iter()
                .map(|e| e.to_integer().to_usize().ok_or_else(Packing::overflow));
            Ok((lowered.chain([Ok(power)]).collect::<Result<Vec<_>>>()?, c))
        };
        let polynomial = PolynomialRing::new(self.ring.base().clone(), vec![""; n + 1])
            .from_terms(terms.into_iter().map(whole).collect::<Result<Vec<_>>>()?)?;
        let factored = polynomial.squarefree_decomposition()?;
        let mut parts = vec![(
            self.with(vec![self.ring.zero(), self.ring.one()]),
            factored.monomial()[n] as usize,
        )];
        for (part, multiplicity) in factored.factors() {
            let restore = |exponents: Vec<usize>| {
                exponents[..n]
                    .iter()
                    .map(|&e| BigRational::from_integer(e.into()) / &index)
                    .collect()
            };
            let rows = part.dense_in(n)?.into_iter().map(|row| {
                self.ring
                    .from_terms(row.terms().map(|(exponents, c)| (restore(exponents), c.clone())))
            });
            parts.push((self.with(rows.collect::<Result<_>>()?), *multiplicity as usize));
        }
        Ok(parts.into_iter().filter(|(_, multiplicity)| *multiplicity > 0).collect())
    }

    /// `f(x^exponents * z) / x^height`, whose coefficients are bounded.
    pub(super) fn along(&self, edge: &Edge<R>) -> Result<Self> {
        let moved = |(power, c): (usize, &PuiseuxSeries<R>)| {
            c.mul_monomial(&difference(
                &scaled(&edge.exponents, &BigRational::from_integer(power.into())),
                &edge.height,
            ))
        };
        Ok(self.with(self.coefficients.iter().enumerate().map(moved).collect::<Result<_>>()?))
    }

    /// `f(z + shift)`.
    pub(super) fn shifted(&self, shift: &PuiseuxSeries<R>) -> Self {
        self.with(Dense(&self.ring).shift(&self.coefficients, shift))
    }

    /// The root of a polynomial with bounded coefficients that is simple at the origin, and is
    /// `start` there. Without a `start`, the polynomial is linear at the origin.
    pub(super) fn simple_root(&self, start: Option<&R::Element>) -> Result<PuiseuxSeries<R>> {
        let (base, ring) = (self.ring.base(), &self.ring);
        if let [constant, linear] = &self.coefficients[..] {
            return ring.neg(constant).checked_div(linear);
        }
        let exact = start.map(|c| ring.lift(c.clone())).filter(|c| {
            self.is_finite() && ring.is_zero(&Dense(ring).evaluate(&self.coefficients, c))
        });
        if let Some(root) = exact {
            return Ok(root);
        }
        let (coefficients, frame) = ring.in_one_cone(&self.coefficients)?;
        let f = UpopsRing::new(frame.encoding().2.ring().clone(), "z")
            .from_coefficients(coefficients)?;
        let origin = f.constant_terms()?;
        let constant =
            start.map_or_else(|| base.div(&origin[0], &origin[1]), |c| Ok(base.neg(c)))?;
        let factor = if base.rounds() {
            // Rounding leaves a remainder, so the cofactor's value comes from the derivative.
            let shifted = Dense(base).shift(&origin, &base.neg(&constant));
            let slope = shifted.get(1).cloned().unwrap_or_else(|| base.zero());
            f.lift_factor(&[constant, base.one()], &[base.inverse(&slope)?])?.0
        } else {
            f.factor_over(&[constant, base.one()], 1)?
        };
        frame.with_series(-factor.coefficient(0))
    }

    /// For `count` infinitesimal roots that have shared their last `shared` terms: what to take
    /// from them next besides single terms, and the polynomial that is left.
    ///
    /// Finite sums in one variable are square-free, and part after finitely many terms. Otherwise
    /// Tschirnhausen's shift, to the root of the last derivative but one, makes them part at once.
    pub(super) fn recentred(
        self,
        count: usize,
        shared: usize,
        part: Part,
    ) -> Result<(PuiseuxSeries<R>, Self)> {
        let (ring, dense) = (&self.ring, Dense(&self.ring));
        let p = ring.characteristic().filter(Signed::is_positive);
        let is_settled = self.coefficients[..count].iter().all(|c| ring.is_zero(c));
        if let Some(p) = p.as_ref().filter(|p| {
            !is_settled && self.coefficients.iter().any(|c| c.ramification().is_multiple_of(p))
        }) {
            return Err(wild(p));
        }
        if is_settled || shared < 2 || (self.is_finite() && ring.names().len() == 1) {
            return Ok((ring.zero(), self));
        }
        if part.is_suspect && !self.is_finite() {
            return Err(Error::undecided("roots that share their first terms may coincide"));
        }
        if p.is_some_and(|p| BigInt::from(count).is_multiple_of(&p)) {
            let endless = Error::undecided(format!(
                "{count} roots agree in {shared} terms, and the characteristic divides their number"
            ));
            return if shared < MAX_SHARED_TERMS { Ok((ring.zero(), self)) } else { Err(endless) };
        }
        // The Hasse derivative, which is the coefficient of z^(count - 1) after a shift.
        let weight = |power: usize| {
            ring.big_integer(&num_integer::binomial(BigInt::from(power), BigInt::from(count - 1)))
        };
        let derivative = (count - 1..self.coefficients.len())
            .map(|power| ring.mul(&self.coefficients[power], &weight(power)));
        let centre = self.with(dense.trim(derivative.collect())).simple_root(None)?;
        let mut shifted = self.shifted(&centre);
        shifted.coefficients[count - 1] = ring.zero();
        Ok((centre, shifted))
    }
}

pub(super) fn wild(p: &BigInt) -> Error {
    Error::undefined(format!(
        "the ramification is wild: the characteristic {p} divides its index, and the roots need not be Puiseux series"
    ))
}
