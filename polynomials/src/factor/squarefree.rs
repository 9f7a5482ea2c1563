//! Square-free decomposition, by Musser's algorithm in each variable.

use std::collections::BTreeMap;

use krull_algebra_traits::{Result, Ring};
use num_traits::ToPrimitive;

use super::FiniteField;
use crate::coefficients::unsupported;
use crate::{Factored, Factoring, Polynomial};

impl<R: Factoring> Polynomial<R> {
    /// A constant, a monomial, and coprime square-free factors with distinct exponents.
    pub fn squarefree_decomposition(&self) -> Result<Factored<R>> {
        let base = self.base();
        if !base.has_gcds() {
            return Err(unsupported(base, "factors"));
        }
        let mut factored = Factored::new(self.clone())?;
        let Some((mut f, _)) = factored.factors.pop() else { return Ok(factored) };
        let (mut parts, mut weight) = (BTreeMap::new(), 1);
        while f.degree() > Some(0) {
            for variable in 0..f.ring.names().len() {
                let derivative = f.derivative(variable)?;
                if derivative.is_zero() {
                    continue;
                }
                // `radical` has each factor in this variable that occurs `multiplicity` times or
                // more, but for those that occur a multiple of the characteristic.
                let repeated = f.gcd(&derivative)?;
                let (mut radical, mut multiplicity) = (f.checked_div(&repeated)?, weight);
                f = repeated;
                while radical.degree() > Some(0) {
                    let higher = radical.gcd(&f)?;
                    let part = parts.entry(multiplicity).or_insert_with(|| self.ring.one());
                    *part = part.checked_mul(&radical.checked_div(&higher)?)?;
                    (f, radical, multiplicity) =
                        (f.checked_div(&higher)?, higher, multiplicity + weight);
                }
            }
            // With every derivative zero, what is left is a p-th power.
            if let Some(p) = base
                .characteristic()
                .and_then(|p| p.to_usize())
                .filter(|&p| p > 0 && f.degree() > Some(0))
            {
                let field = FiniteField::new(base)?;
                let root = |(exponents, c): (Vec<usize>, _)| {
                    Ok((exponents.iter().map(|e| e / p).collect::<Vec<_>>(), field.root(c)?))
                };
                (f, weight) = (
                    f.ring.from_terms(f.terms().map(root).collect::<Result<Vec<_>>>()?)?,
                    weight * p as i64,
                );
            }
        }
        for (multiplicity, part) in parts.into_iter().filter(|(_, part)| part.degree() > Some(0)) {
            factored.factors.push((part.split_content()?.1, multiplicity));
        }
        factored.matching(self)
    }
}
