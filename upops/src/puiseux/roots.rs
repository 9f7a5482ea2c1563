//! All the roots, by Newton's polygon: take a first term, and go on with the roots that share it.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_laurent_puiseux::internal::{Exponents, sum};
use krull_polynomials::internal::factor_dense;
use krull_polynomials::{Factoring, PolynomialRing};
use krull_runtime::poll;

use super::Equation;
use super::repeated::Part;

/// The `count` least roots `z` of `equation` give the roots `prefix + x^exponents * z`.
struct Cluster<R: Factoring> {
    equation: Equation<R>,
    count: usize,
    prefix: PuiseuxSeries<R>,
    exponents: Exponents,
    /// For how many terms the cluster has not split.
    shared: usize,
}

impl<R: Factoring> Equation<R> {
    /// The roots, each as often as `part` occurs.
    pub(super) fn repeated_roots(self, part: Part) -> Result<Vec<PuiseuxSeries<R>>> {
        let roots = self.roots(part)?.into_iter();
        Ok(roots.flat_map(|root| std::iter::repeat_n(root, part.multiplicity)).collect())
    }

    fn roots(self, part: Part) -> Result<Vec<PuiseuxSeries<R>>> {
        let (ring, count, mut roots) = (self.ring.clone(), self.coefficients.len() - 1, Vec::new());
        let (base, exponents) = (ring.base(), ring.one().encoding().0.to_vec());
        let mut pending =
            vec![Cluster { equation: self, count, prefix: ring.zero(), exponents, shared: 0 }];
        while let Some(Cluster { equation, count, prefix, exponents, shared }) = pending.pop() {
            poll(usize::MAX)?;
            let (centre, equation) = if shared > 0 {
                equation.recentred(count, shared, part)?
            } else {
                (ring.zero(), equation)
            };
            let (prefix, polygon) =
                (prefix.checked_add(&centre.mul_monomial(&exponents)?)?, equation.polygon(count)?);
            roots.extend(std::iter::repeat_n(prefix.clone(), polygon.zeros));
            if let Some((edge, _)) = &polygon.unresolved {
                roots.push(
                    prefix.checked_add(
                        &equation
                            .along(edge)?
                            .simple_root(None)?
                            .mul_monomial(&sum(&exponents, &edge.exponents))?,
                    )?,
                );
            }
            for edge in &polygon.edges {
                let (bounded, exponents) =
                    (equation.along(edge)?, sum(&exponents, &edge.exponents));
                for (factor, multiplicity) in edge_factors(base, &edge.coefficients)? {
                    let [constant, _] = &factor[..] else {
                        let factor =
                            PolynomialRing::new(base.clone(), ["c"]).from_coefficients(factor)?;
                        let larger =
                            if base.rounds() { "complex floats" } else { "an algebraic closure" };
                        return Err(Error::undefined(format!(
                            "a coefficient is a root of {factor}, which is not in {base:?}; use {larger}"
                        )));
                    };
                    let start = base.neg(constant);
                    let term = if multiplicity == 1 {
                        bounded.simple_root(Some(&start))?
                    } else {
                        ring.lift(start)
                    };
                    let prefix = prefix.checked_add(&term.mul_monomial(&exponents)?)?;
                    if multiplicity == 1 {
                        roots.push(prefix);
                    } else {
                        let shared = if multiplicity == count { shared + 1 } else { 1 };
                        pending.push(Cluster {
                            equation: bounded.shifted(&term).vanishing(multiplicity)?,
                            count: multiplicity,
                            prefix,
                            exponents: exponents.clone(),
                            shared,
                        });
                    }
                }
            }
        }
        Ok(roots)
    }

    /// The same equation, whose lowest `count` coefficients are known to have no constant term. A
    /// radical of symbolic constants leaves one there that is zero, though the ring cannot tell.
    fn vanishing(mut self, count: usize) -> Result<Self> {
        if !self.ring.base().has_gcds() && self.ring.base().has_formal_gcds() {
            let origin = vec![0; self.ring.names().len()];
            for c in &mut self.coefficients[..count] {
                *c = c.checked_sub(&self.ring.lift(c.coefficient(&origin)?))?;
            }
        }
        Ok(self)
    }
}

/// The monic irreducible factors of the polynomial of an edge, with their multiplicities. Floats
/// give only simple ones, since 0 is no root.
fn edge_factors<R: Factoring>(base: &R, f: &[R::Element]) -> Result<Vec<(Vec<R::Element>, usize)>> {
    if base.rounds()
        && f.len() > 2
        && let Some(factors) = base.coprime_factors(f)?
    {
        return Ok(factors.into_iter().map(|factor| (factor.polynomial, 1)).collect());
    }
    factor_dense(base, f)
}
