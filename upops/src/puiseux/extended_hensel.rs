//! The extended Hensel construction of Sasaki and Kako.
//!
//! A new variable `t` counts total degree: each `x` becomes `t*x`, and is then a parameter. The
//! Newton polynomial in `t` splits over the algebraic functions of the parameters, and its factors
//! are lifted; those with a repeated root are split again.

use krull_algebra_traits::{Extension, Result};
use krull_laurent_puiseux::{PuiseuxSeries, PuiseuxSeriesRing};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{
    AlgebraicClosure, Factoring, Polynomial, PolynomialRing, RationalFunctionField,
};

use super::equation;
use super::repeated::{Grouping, solve_by_parts};
use crate::Upops;

/// The algebraic functions of some parameters over `K`.
pub type Parameters<K> = AlgebraicClosure<RationalFunctionField<K>>;

impl<K: Factoring> Upops<K> {
    /// All the roots, lazily and with multiplicity, as Puiseux series in `t` whose coefficients are
    /// algebraic functions of the other variables, each of which was multiplied by `t`. If `t` is
    /// one of the variables already, it stays as it is.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let series = PowerSeriesRing::new(Rationals, ["x", "y"]);
    /// let ([x, y], z) = (series.variables(), UpopsRing::new(series, "z").generator());
    /// let roots = ((&z - &x) * (z - y) + x.pow(3)).extended_hensel("t")?;
    /// assert_eq!(roots[0].truncate(2)?.to_string(), "x*t - x^3/(x - y)*t^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn extended_hensel(&self, t: &str) -> Result<Vec<PuiseuxSeries<Parameters<K>>>> {
        let parameters = self.series().names().iter().filter(|name| *name != t);
        let functions = RationalFunctionField::new(self.series().base().clone(), parameters)?;
        let (closure, polynomials) =
            (AlgebraicClosure::new(functions.clone()), functions.base().clone());
        let field = closure.clone();
        self.roots_by_degree(&closure, t, &polynomials, move |p| field.lift(functions.lift(p)))
    }

    /// [`extended_hensel`](Self::extended_hensel) in any `field` that holds the `parameters`.
    #[doc(hidden)]
    pub fn roots_by_degree<F: Factoring>(
        &self,
        field: &F,
        t: &str,
        parameters: &PolynomialRing<K>,
        embed: impl Fn(Polynomial<K>) -> F::Element + Clone + Send + Sync + 'static,
    ) -> Result<Vec<PuiseuxSeries<F>>> {
        let (series, ring) =
            (PowerSeriesRing::new(field.clone(), [t]), PuiseuxSeriesRing::new(field.clone(), [t]));
        let graded = |c: &PowerSeries<K>| {
            let (f, embed, parameters, t) =
                (c.clone(), embed.clone(), parameters.clone(), t.to_owned());
            // A homogeneous part has each monomial in the parameters once, so `t` can be set to 1.
            let part = move |degree: usize| {
                let part = f.homogeneous_part(degree)?;
                let rows = if f.ring().names().contains(&t) {
                    part.terms_in(&t)?
                } else {
                    vec![(0, part)]
                };
                Ok(embed(
                    parameters.sum(
                        rows.iter()
                            .map(|(_, row)| parameters.convert(row))
                            .collect::<Result<Vec<_>>>()?,
                    )?,
                ))
            };
            let Some(polynomial) = c.as_polynomial() else {
                return ring.from_series(&series.from_fn(move |exponents| part(exponents[0])));
            };
            let degrees: std::collections::BTreeSet<usize> =
                polynomial.terms().map(|(exponents, _)| exponents.iter().sum()).collect();
            ring.from_polynomial(
                &series.polynomials().from_terms(
                    degrees
                        .into_iter()
                        .map(|degree| Ok(([degree], part(degree)?)))
                        .collect::<Result<Vec<_>>>()?,
                )?,
            )
        };
        // The graded coefficients have no expressions, so repeated factors are parted first.
        let polynomials = PolynomialRing::new(ring.clone(), [self.ring.main_variable()]);
        solve_by_parts(&self.coefficients, Grouping::Free, &|coefficients, part| {
            let coefficients = coefficients.unwrap_or(&self.coefficients).iter().map(graded);
            let f = polynomials.from_coefficients(coefficients.collect::<Result<Vec<_>>>()?)?;
            equation(&f)?.solve_part(part, &equation::Equation::repeated_roots)
        })
    }
}
