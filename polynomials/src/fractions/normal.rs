//! Sums of rational functions and their normal form, as Maple's `normal` does it for the Fermat
//! tests: keep denominators factored, name the factors, combine, and substitute back by division.

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Extension, Result, Ring};
use krull_runtime::{poll, reserve_for};

use super::Factored;
use crate::{Factoring, Polynomial, PolynomialRing, Variable};

/// A sum whose numerator plainly has fewer terms than this goes the plain route.
const SMALL: f64 = 2000.0;

/// How rational functions are brought over a common denominator. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Normalization {
    /// [`Plain`](Self::Plain) for small and univariate problems, and otherwise what is fastest.
    #[default]
    Automatic,
    /// Only equal factors are recognized, and each numerator is expanded on its own.
    Plain,
    /// Denominators are first split into coprime factors, so that the common one is the least.
    Factoring,
    /// Factors get names, and one heap division puts the polynomials back into the sum.
    Division,
    /// Both of those.
    Both,
}

impl<R: Factoring> Factored<R> {
    /// The sum of any number of values in `ring`. What its numerator shares with the denominators
    /// is cancelled, if the ring has gcds.
    pub fn sum(ring: &PolynomialRing<R>, summands: &[Self], method: Normalization) -> Result<Self> {
        summands.iter().try_for_each(|summand| check_same(ring, &summand.ring))?;
        reserve_for::<i64>(summands.len().saturating_mul(ring.names().len()))?;
        let mut summands: Vec<_> =
            summands.iter().filter(|summand| !summand.is_zero()).cloned().collect();
        if summands.len() == 1 {
            return Ok(summands.swap_remove(0));
        }
        let mut common = Self::common_denominator(ring, &summands)?;
        let method = if method == Normalization::Automatic {
            Self::choose_method(&summands, &common)
        } else {
            method
        };
        if matches!(method, Normalization::Factoring | Normalization::Both)
            && ring.base().has_gcds()
        {
            let basis = coprime_basis(common.factors.iter().map(|(p, _)| p.clone()).collect())?;
            summands =
                summands.iter().map(|summand| summand.over(&basis)).collect::<Result<_>>()?;
            common = Self::common_denominator(ring, &summands)?;
        }
        let cleared = summands
            .iter()
            .map(|summand| summand.checked_mul(&common))
            .collect::<Result<Vec<_>>>()?;
        let numerator = match method {
            Normalization::Division | Normalization::Both => {
                Self::expand_by_division(ring, &cleared)?
            }
            _ => ring.sum(cleared.iter().map(Self::numerator).collect::<Result<Vec<_>>>()?)?,
        };
        Self::new(numerator)?.checked_mul(&common.pow(-1)?)?.normal()
    }

    /// The product of the highest power of each factor among the denominators.
    fn common_denominator(ring: &PolynomialRing<R>, summands: &[Self]) -> Result<Self> {
        let mut common = Self::new(ring.one())?;
        for summand in summands.iter().filter(|summand| !summand.is_polynomial()) {
            poll(64)?;
            let excess = summand.checked_mul(&common)?;
            common.monomial.iter_mut().zip(&excess.monomial).for_each(|(own, e)| *own -= e.min(&0));
            excess
                .factors
                .iter()
                .filter(|(_, e)| *e < 0)
                .try_for_each(|(p, e)| common.push(p, -e))?;
        }
        Ok(common)
    }

    fn choose_method(summands: &[Self], common: &Self) -> Normalization {
        let size = |f: &Self| {
            f.factors
                .iter()
                .map(|(p, e)| (p.terms.len() as f64).powf(e.abs() as f64))
                .product::<f64>()
        };
        let is_univariate = common.ring.names().len() <= 1;
        match common.factors.len() < 2
            || is_univariate
            || size(common) * summands.iter().map(size).fold(1.0, f64::max) < SMALL
        {
            true => Normalization::Plain,
            false => Normalization::Both,
        }
    }

    /// The same value with its denominators written in the coprime `basis`.
    fn over(&self, basis: &[Polynomial<R>]) -> Result<Self> {
        let mut result = Self { factors: Vec::new(), ..self.clone() };
        for (p, e) in &self.factors {
            let mut rest = p.clone();
            for b in basis.iter().filter(|_| *e < 0) {
                while let Some(quotient) = rest.terms.exact_div(p.base(), &b.terms)? {
                    rest.terms = quotient.into();
                    result.push(b, *e)?;
                }
            }
            result = result.checked_mul(&Self::new(rest)?.pow(*e)?)?;
        }
        Ok(result)
    }

    /// The sum of polynomials in factored form, as a polynomial in names for their factors.
    fn expand_by_division(ring: &PolynomialRing<R>, summands: &[Self]) -> Result<Polynomial<R>> {
        // A factor that occurs once gains nothing from a name.
        let mut uses = Self::new(ring.one())?;
        summands
            .iter()
            .flat_map(|summand| &summand.factors)
            .try_for_each(|(p, e)| uses.push(p, *e))?;
        let mut values: Vec<_> =
            uses.factors.into_iter().filter(|(_, e)| *e > 1).map(|(p, _)| p).collect();
        values.sort_by_key(|p| std::cmp::Reverse(p.terms.len()));
        let names =
            PolynomialRing::new(ring.base().clone(), vec![""; values.len() + ring.names().len()]);
        let positions: Vec<_> = (values.len()..names.names().len()).map(Some).collect();
        let named = |summand: &Self| {
            let (mut exponents, mut rest) =
                (vec![0; names.names().len()], Self { factors: Vec::new(), ..summand.clone() });
            for (p, e) in &summand.factors {
                match values.iter().position(|value| value.is_same(p)) {
                    Some(name) => exponents[name] = *e as usize,
                    None => rest.factors.push((p.clone(), *e)),
                }
            }
            let rest = names.wrap(rest.numerator()?.terms.renamed(
                ring.base(),
                exponents.len(),
                &positions,
            )?);
            rest.checked_mul(&names.from_terms([(exponents, ring.base().one())])?)
        };
        let numerator = names.sum(summands.iter().map(named).collect::<Result<Vec<_>>>()?)?;
        values
            .extend((0..ring.names().len()).map(|i| ring.variable(i)).collect::<Result<Vec<_>>>()?);
        numerator.compose(ring, &values)
    }

    /// The same value with numerator and denominator coprime, if the ring has gcds. Nothing is
    /// expanded.
    pub fn normal(&self) -> Result<Self> {
        let (base, mut result) = (self.ring.base(), self.clone());
        if !base.has_formal_gcds() || self.factors.iter().all(|(_, e)| *e > 0) {
            return Ok(result);
        }
        // Over Z, constants cancel like any other factor.
        let constant = (self.ring.lift(std::mem::replace(&mut result.constant, base.one())), 1);
        let (mut above, mut below): (Vec<_>, Vec<_>) = std::mem::take(&mut result.factors)
            .into_iter()
            .chain([constant])
            .partition(|(_, e)| *e > 0);
        let is_unit = |p: &Polynomial<R>| p.degree() == Some(0) && p.inverse().is_ok();
        let mut settled = Vec::new();
        'next: while let Some((q, f)) = below.pop() {
            for (p, e) in above.iter_mut().filter(|(p, _)| !is_unit(p) && !is_unit(&q)) {
                // A formal gcd cancels too, if its leading coefficient can be divided by.
                let common = p.formal_gcd(&q)?;
                let lead = common.terms().next_back().map(|(_, c)| c);
                if !is_unit(&common) && lead.is_some_and(|c| base.decide_zero(c).is_ok()) {
                    let net = *e + f;
                    *p = p.checked_div(&common)?;
                    below.push((q.checked_div(&common)?, f));
                    if net > 0 { &mut above } else { &mut below }
                        .extend((net != 0).then_some((common, net)));
                    continue 'next;
                }
            }
            settled.push((q, f));
        }
        above
            .into_iter()
            .chain(settled)
            .try_fold(result, |result, (p, e)| result.checked_mul(&Self::new(p)?.pow(e)?))
    }

    /// Substitutes one value in `ring` for each variable, simultaneously.
    pub fn compose(
        &self,
        ring: &PolynomialRing<R>,
        values: &[Self],
        method: Normalization,
    ) -> Result<Self> {
        self.ring.check_exponents(values)?;
        let monomial = |c: R::Element, exponents: &mut dyn Iterator<Item = i64>| {
            let mut powers = values.iter().zip(exponents).filter(|&(_, e)| e != 0);
            powers.try_fold(Self::new(ring.lift(c))?, |product, (value, e)| {
                product.checked_mul(&value.pow(e)?)
            })
        };
        // Terms that differ only in variables whose values are monomials stay together.
        let simple: Vec<_> = values.iter().map(|value| value.factors.is_empty()).collect();
        let mut result = monomial(self.constant.clone(), &mut self.monomial.iter().copied())?;
        for (p, e) in &self.factors {
            let mut groups = std::collections::BTreeMap::<Vec<i64>, Vec<Self>>::new();
            for (exponents, c) in p.terms() {
                let select = |wanted: bool| {
                    exponents
                        .iter()
                        .zip(&simple)
                        .map(move |(&e, &simple)| if simple == wanted { e as i64 } else { 0 })
                };
                groups
                    .entry(select(false).collect())
                    .or_default()
                    .push(monomial(c.clone(), &mut select(true))?);
            }
            let term = |(exponents, terms): (Vec<i64>, Vec<Self>)| {
                Self::sum(ring, &terms, method)?
                    .checked_mul(&monomial(ring.base().one(), &mut exponents.into_iter())?)
            };
            let terms = groups.into_iter().map(term).collect::<Result<Vec<_>>>()?;
            result = result.checked_mul(&Self::sum(ring, &terms, method)?.pow(*e)?)?;
        }
        Ok(result)
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let factors = self
            .factors
            .iter()
            .cloned()
            .chain([(self.ring.variable(position)?, self.monomial[position])]);
        let term = |(p, e): (Polynomial<R>, i64)| {
            // Lowering the exponent directly needs no division by `p`.
            let (mut lowered, slope) = (self.clone(), Self::new(p.derivative(position)? * e)?);
            if p.terms.len() == 1 && p.degree() == Some(1) {
                lowered.monomial[position] -= 1;
            } else {
                lowered.push(&p, -1)?;
            }
            lowered.checked_mul(&slope)
        };
        Self::sum(
            &self.ring,
            &factors.map(term).collect::<Result<Vec<_>>>()?,
            Normalization::Automatic,
        )
    }
}

/// Pairwise coprime polynomials of which each of `pending` is a product of powers, up to a constant.
fn coprime_basis<R: Factoring>(mut pending: Vec<Polynomial<R>>) -> Result<Vec<Polynomial<R>>> {
    let mut basis: Vec<Polynomial<R>> = Vec::new();
    'next: while let Some(p) = pending.pop() {
        if p.degree() == Some(0) {
            continue;
        }
        for i in 0..basis.len() {
            let common = p.gcd(&basis[i])?;
            if common.degree() > Some(0) {
                pending.extend([
                    p.checked_div(&common)?,
                    basis.swap_remove(i).checked_div(&common)?,
                    common,
                ]);
                continue 'next;
            }
        }
        basis.push(p.split_content()?.1);
    }
    Ok(basis)
}
