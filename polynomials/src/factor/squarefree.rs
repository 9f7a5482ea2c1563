//! Square-free decomposition, by Musser's algorithm in each variable.
//!
//! A derivative lowers the multiplicity of each factor by one, so its gcd with `f` holds the
//! repeated factors. In characteristic `p` it misses the multiplicities that `p` divides. Those
//! factors are left over as a `p`-th power, whose root is decomposed in its turn.

use std::collections::BTreeMap;

use krull_algebra_traits::{Error, Result, Ring};
use num_traits::ToPrimitive;

use super::FiniteField;
use crate::coefficients::unsupported;
use crate::{Factored, Factoring, Polynomial};

impl<R: Factoring> Polynomial<R> {
    /// A constant, a monomial, and coprime square-free factors with distinct exponents.
    pub fn squarefree_decomposition(&self) -> Result<Factored<R>> {
        let base = self.base();
        if !base.has_formal_gcds() {
            return Err(unsupported(base, "factors"));
        }
        let mut factored = Factored::new(self.clone())?;
        let Some((mut f, _)) = factored.factors.pop() else { return Ok(factored) };

        if !base.has_gcds() {
            f.confirm_degrees()?;
        }

        // A factor of `f` stands for its power `weight` in `self`.
        let (mut parts, mut weight) = (BTreeMap::new(), 1);
        while f.degree() > Some(0) {
            let degree = f.degree();
            for variable in 0..f.ring.names().len() {
                f = f.take_separable_factors(variable, weight, &mut parts)?;
            }
            if f.degree() > Some(0)
                && let Some(p @ 1..) = base.characteristic().and_then(|p| p.to_usize())
            {
                f = f.frobenius_root(p)?;
                weight *= p as i64;
            }
            if f.degree() == degree {
                return Err(Error::undecided(format!(
                    "{f} has no derivative but 0, and the characteristic of {base:?} is not known"
                )));
            }
        }
        for (multiplicity, part) in parts {
            if part.degree() > Some(0) {
                factored.factors.push((part.normalized()?, multiplicity));
            }
        }
        factored.matching(self)
    }

    /// Moves the factors that the derivative by `variable` sees into `parts`, each under its
    /// multiplicity times `weight`. Returns what is left.
    fn take_separable_factors(
        self,
        variable: usize,
        weight: i64,
        parts: &mut BTreeMap<i64, Self>,
    ) -> Result<Self> {
        let derivative = self.derivative(variable)?;
        if derivative.is_zero() {
            return Ok(self);
        }
        // `radical` has, once each, those of them that occur `multiplicity` times or more.
        let mut rest = self.gcd(&derivative)?;
        let (mut radical, mut multiplicity) = (self.checked_div(&rest)?, weight);
        while radical.degree() > Some(0) {
            let higher = radical.gcd(&rest)?;
            let part = parts.entry(multiplicity).or_insert_with(|| self.ring.one());
            *part = part.checked_mul(&radical.checked_div(&higher)?)?;
            rest = rest.checked_div(&higher)?;
            radical = higher;
            multiplicity += weight;
        }
        Ok(rest)
    }

    /// The `p`-th root in characteristic `p`, of a polynomial whose derivatives are all zero.
    fn frobenius_root(&self, p: usize) -> Result<Self> {
        let field = FiniteField::new(self.base())?;
        let mut terms = Vec::new();
        for (mut exponents, c) in self.terms() {
            exponents.iter_mut().for_each(|e| *e /= p);
            terms.push((exponents, field.root(c)?));
        }
        self.ring.from_terms(terms)
    }
}
