//! Gcds and factors of polynomials over symbolic constants.
//!
//! With the symbols as further variables, they are those of polynomials over `K`. A relation among
//! the symbols can only split a factor further. So each is kept only with a proof that it is
//! irreducible over the field of its own constants, or is split by radicals.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_runtime::poll;
use num_rational::BigRational;

use super::{Constant, Constants};
use crate::dense::Dense;
use crate::factor::{Growth, as_univariate, factor_dense, in_one_variable};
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
        Ok(match gcd.degree() {
            0 => Terms::constant(self, a.variables(), self.one()),
            _ => gcd.map(self, |c| Constant(c.clone())),
        })
    }

    fn irreducible_factors(&self, f: &Poly<K>) -> Result<Vec<Poly<K>>> {
        self.factors(f, Growth::Allowed)
    }

    fn factors_without_growth(&self, f: &Poly<K>, _: &[Constant<K>]) -> Result<Vec<Poly<K>>> {
        self.factors(f, Growth::Forbidden)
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

    fn factors(&self, f: &Poly<K>, growth: Growth) -> Result<Vec<Poly<K>>> {
        let (field, variables) = (self.field_of(f.coefficients.iter()), f.variables());
        let mut factors = Vec::new();
        for (p, _) in field.flatten(&Self::widened(&field, f)?)?.factor_with(growth)?.factors() {
            let g = field.unflatten(p, variables)?.map(self, |c| Constant(c.clone()));
            if g.degree() == 0 {
                continue;
            }
            if growth == Growth::Allowed
                && let Some((_, dense)) = as_univariate(self, &g)?
                && let Some(roots) = self.roots_by_radicals(&Dense(self).monic(&dense)?)?
            {
                let linear = roots.iter().map(|root| vec![self.neg(root), self.one()]);
                factors.extend(in_one_variable(self, &g, |_| Ok(linear.collect()))?);
                continue;
            }

            let symbols: Vec<_> =
                p.raw().occurring().into_iter().filter_map(|i| i.checked_sub(variables)).collect();
            let is_independent =
                symbols.len() <= 1 && symbols.iter().all(|&i| self.is_transcendental(i));
            let g = g.scaled(self, &self.inverse(&g.coefficients[0])?, Side::Left);
            if !is_independent {
                self.confirm_irreducible(&g)?;
            }
            factors.push(g);
        }
        Ok(factors)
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

    /// The roots of a monic quadratic or binomial whose constant term is not zero, if the ring has them.
    fn roots_by_radicals(&self, f: &[Constant<K>]) -> Result<Option<Vec<Constant<K>>>> {
        let degree = f.len() - 1;
        let (centre, radicand) = match f {
            [_, _] => return Ok(None),
            [c, b, _] => {
                let centre = self.div_integer(b, &(-2).into())?;
                let radicand = self.sub(&self.mul(&centre, &centre), c);
                (centre, radicand)
            }
            _ if f[1..degree].iter().all(|c| self.is_zero(c)) => (self.zero(), self.neg(&f[0])),
            _ => return Ok(None),
        };
        let root = match self.root(&radicand, degree as u64) {
            Err(Error::Undefined(_) | Error::Undecided(_)) => return Ok(None),
            root => root?,
        };

        let base = self.base();
        let unity = [vec![base.neg(&base.one())], vec![base.zero(); degree - 1], vec![base.one()]];
        let mut roots = Vec::new();
        for (factor, _) in factor_dense(base, &unity.concat())? {
            poll(256)?;
            let [constant, _] = &factor[..] else { return Ok(None) };
            roots.push(self.sub(&centre, &self.mul(&root, &self.lift(constant.clone()))));
        }
        Ok(Some(roots))
    }
}
