//! Gcds and factors of polynomials over symbolic constants.
//!
//! With the symbols as further variables, they are those of polynomials over `K`. A relation among
//! the symbols can only split a factor further. So each is kept only with a proof that it is
//! irreducible over the field of its own constants, or is split by radicals.

use std::collections::BTreeSet;

use krull_algebra_traits::internal::attempt;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use num_rational::BigRational;

use super::{Constant, Constants};
use crate::dense::Dense;
use crate::factor::{DenseFactors, Growth, as_univariate, in_one_variable};
use crate::sparse::Terms;
use crate::{Factoring, PolynomialRing, RationalFunction, RationalFunctionField};

type Poly<K> = Terms<Constant<K>>;

/// A zero test can fail, so gcds are found formally and then confirmed.
impl<K: Factoring> Factoring for Constants<K> {
    fn has_gcds(&self) -> bool {
        false
    }

    fn has_formal_gcds(&self) -> bool {
        true
    }

    fn polynomial_gcd(&self, a: &Poly<K>, b: &Poly<K>) -> Result<Poly<K>> {
        let field = self.field_of(a.coefficients.iter().chain(&b.coefficients));
        let gcd = field.polynomial_gcd(&Self::widened(&field, a)?, &Self::widened(&field, b)?)?;
        match gcd.degree() {
            0 => Ok(Terms::constant(self, a.variables(), self.one())),
            _ => self.narrowed(&gcd),
        }
    }

    fn irreducible_factors(&self, f: &Poly<K>) -> Result<Vec<Poly<K>>> {
        self.factors(f, Growth::Allowed)
    }

    fn factors_without_growth(&self, f: &Poly<K>, _: &[Constant<K>]) -> Result<Vec<Poly<K>>> {
        self.factors(f, Growth::Forbidden)
    }

    fn dense_factors(&self, f: &[Constant<K>]) -> Result<Option<DenseFactors<Constant<K>>>> {
        self.linear_factors(f).map(Some)
    }

    fn as_rational(&self, a: &Constant<K>) -> Option<BigRational> {
        self.base().as_rational(&a.as_base()?)
    }

    fn rational_part(&self, a: &Constant<K>) -> Option<BigRational> {
        self.base().rational_part(&a.as_base()?)
    }
}

impl<K: Factoring> Constants<K> {
    /// The formal field that has all of `elements`.
    fn field_of<'a>(
        &self,
        elements: impl Iterator<Item = &'a Constant<K>>,
    ) -> RationalFunctionField<K> {
        elements.max_by_key(|c| c.symbol_count()).map_or(&self.ground, |c| c.0.ring()).clone()
    }

    fn widened(
        field: &RationalFunctionField<K>,
        f: &Poly<K>,
    ) -> Result<Terms<RationalFunction<K>>> {
        f.try_map(field, |c| field.widen(&c.0))
    }

    /// `f` in the formal field, as a polynomial over these constants.
    fn narrowed(&self, f: &Terms<RationalFunction<K>>) -> Result<Poly<K>> {
        f.try_map(self, |c| self.reduced(Constant(c.clone())))
    }

    /// The irreducible factors that `f` would have if its symbols were independent.
    pub(super) fn formal_factors(
        &self,
        f: &Poly<K>,
        growth: Growth,
    ) -> Result<Vec<(Poly<K>, usize)>> {
        let field = self.field_of(f.coefficients.iter());
        let factored = field.flatten(&Self::widened(&field, f)?)?.factor_with(growth)?;
        let mut powers = factored.factors().to_vec();
        for (position, &exponent) in factored.monomial().iter().enumerate() {
            powers.push((factored.ring().variable(position)?, exponent));
        }

        let mut factors = Vec::new();
        for (p, exponent) in powers.iter().filter(|(_, exponent)| *exponent > 0) {
            let g = self.narrowed(&field.unflatten(p, f.variables())?)?;
            factors.extend((g.degree() > 0).then_some((g, *exponent as usize)));
        }
        Ok(factors)
    }

    fn factors(&self, f: &Poly<K>, growth: Growth) -> Result<Vec<Poly<K>>> {
        let mut factors = Vec::new();
        for (g, _) in self.formal_factors(f, growth)? {
            if growth == Growth::Allowed
                && let Some((_, dense)) = as_univariate(self, &g)?
                && let Some(pieces) = attempt(self.split(Dense(self).monic(&dense)?))?
            {
                factors.extend(in_one_variable(self, &g, |_| Ok(pieces))?);
                continue;
            }
            if !self.are_independent(&g.coefficients) {
                self.confirm_irreducible(&g)?;
            }
            factors.push(g);
        }
        Ok(factors)
    }

    /// Whether the symbols in `elements` are parameters and at most one transcendental number.
    fn are_independent(&self, elements: &[Constant<K>]) -> bool {
        let polynomials = elements.iter().flat_map(|c| [c.0.numerator(), c.0.denominator()]);
        let mut symbols: BTreeSet<_> = polynomials.flat_map(|p| p.raw().occurring()).collect();
        symbols.retain(|&position| !self.is_parameter(position));
        symbols.len() <= 1 && symbols.iter().all(|&position| self.is_transcendental(position))
    }

    /// Fails unless `f` is `a*x + b` for some variable `x` and coprime `a` and `b`.
    fn confirm_irreducible(&self, f: &Poly<K>) -> Result<()> {
        let ring = PolynomialRing::new(self.clone(), vec![""; f.variables()]);
        let Some(variable) = f.monomials.degrees().iter().position(|&degree| degree == 1) else {
            return Err(Error::undecided(
                "it is not known whether a factor is irreducible, since its constants may be related",
            ));
        };
        let rows: Vec<_> =
            f.split_by(self, variable).into_iter().map(|(_, row)| ring.wrap(row)).collect();
        match &rows[..] {
            [a, b] => a.confirm_coprime(b),
            _ => Ok(()),
        }
    }
}
