//! Finding roots, and growing a closure when it has none.

use std::sync::PoisonError;

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_runtime::reserve_for;
use num_complex::Complex64;

use super::{Algebraic, AlgebraicField, Tower};
use crate::dense::Dense;
use crate::factor::{as_univariate, factor_dense};
use crate::format::needs_brackets;
use crate::{Factoring, Polynomial, PolynomialRing};

/// The most levels in a closure.
const MAX_HEIGHT: usize = 60;

/// Orders complex numbers by real part and then by imaginary part, with room for rounding.
fn rank(z: Complex64) -> f64 {
    z.re + 1e-6 * z.im
}

impl<K: Factoring> AlgebraicField<K> {
    /// The complex root with the largest real part, by Durand and Kerner's iteration.
    pub(super) fn principal_root(&self, monic: &[Algebraic<K::Element>]) -> Option<Complex64> {
        let f = monic
            .iter()
            .map(|c| self.approximate(c).filter(|c| c.is_finite()))
            .collect::<Option<Vec<_>>>()?;
        let n = f.len() - 1;
        let radius = (0..n).map(|k| f[k].norm().powf(1.0 / (n - k) as f64)).fold(0.0, f64::max);
        let mut roots: Vec<_> = (0..n)
            .map(|k| {
                Complex64::from_polar(radius, 0.4 + std::f64::consts::TAU * k as f64 / n as f64)
            })
            .collect();
        for i in (0..n).cycle().take(n * (100 + 4 * n).min(500_000 / (n * n) + 30)) {
            let value = f.iter().rev().fold(Complex64::ZERO, |high, c| high * roots[i] + c);
            let step =
                value.fdiv((0..n).filter(|&j| j != i).map(|j| roots[i] - roots[j]).product());
            roots[i] -= step;
        }
        roots
            .into_iter()
            .filter(|root| root.is_finite())
            .max_by(|a, b| rank(*a).total_cmp(&rank(*b)))
    }
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// Adds a level for a root of `monic`, which is irreducible over `field`. `None` if another
    /// thread has grown the tower past that field meanwhile.
    fn grow(
        &self,
        field: &AlgebraicField<K>,
        monic: Vec<Algebraic<K::Element>>,
    ) -> Result<Option<Algebraic<K::Element>>> {
        field.check_base()?;
        let height = field.top().map_or(0, |level| level.height) + 1;
        if height > MAX_HEIGHT {
            return Err(Error::limit(format!(
                "a tower of algebraic numbers has at most {MAX_HEIGHT} levels"
            )));
        }
        let radicand = self.display(&self.neg(&monic[0])).to_string();
        let is_plain_root = monic.len() == 3
            && self.is_zero(&monic[1])
            && monic[0].as_base().is_some()
            && (radicand.len() < 24 || !needs_brackets(&radicand));
        // Functions may lie over numbers, so their generators get other names.
        let letter = if self.base.approximate(&self.base.one()).is_some()
            || self.base.prime_basis().is_some()
        {
            'a'
        } else {
            'b'
        };
        let (grown, root) = field.adjoin_irreducible(
            monic,
            &if is_plain_root { format!("sqrt({radicand})") } else { format!("_{letter}{height}") },
        );
        let mut top = self.top.lock().unwrap_or_else(PoisonError::into_inner);
        if top.as_ref().map_or(0, |level| level.height) + 1 != height {
            return Ok(None);
        }
        *top = grown.top();
        Ok(Some(root))
    }

    /// All the roots of a monic square-free polynomial, growing the tower as needed.
    pub(super) fn split(
        &self,
        f: Vec<Algebraic<K::Element>>,
    ) -> Result<Vec<Algebraic<K::Element>>> {
        let (mut roots, mut pending) = (Vec::new(), vec![f]);
        while let Some(f) = pending.pop() {
            let field = self.field();
            let (linear, mut rest): (Vec<_>, Vec<_>) =
                field.factor_monic(f)?.into_iter().partition(|g| g.len() == 2);
            roots.extend(linear.iter().map(|g| self.neg(&g[0])));
            if let Some(g) = rest.last_mut()
                && let Some(root) = self.grow(&field, g.clone())?
            {
                *g = Dense(self).div(g, &[self.neg(&root), self.one()])?;
                roots.push(root);
            }
            pending.extend(rest);
        }
        Ok(roots)
    }

    /// A root of a polynomial in one variable; a closure grows by at most one level for it.
    ///
    /// Over Q it is the root with the largest real part, and then the largest imaginary part, as
    /// far as floating point can tell. Otherwise it is one that the tower had earliest. Either way,
    /// asking again gives the same root.
    pub fn root_of(&self, f: &Polynomial<Self>) -> Result<Algebraic<K::Element>> {
        check_same(self, f.base())?;
        let (_, dense) = as_univariate(self, f.raw())?.ok_or_else(|| {
            Error::undefined(format!("{f} is not a polynomial of positive degree in one variable"))
        })?;
        loop {
            let field = self.field();
            field.check_base()?;
            let factors = factor_dense(&field, &dense)?.into_iter().map(|(g, _)| g);
            let key = |g: &Vec<Algebraic<K::Element>>| {
                let (root, place) = (self.neg(&g[0]), field.principal_root(g).map_or(0.0, rank));
                let text = self.display(&root).to_string();
                (-place, (g.len(), root.height(), text.len(), text))
            };
            let best = factors
                .map(|g| (key(&g), g))
                .min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
            match best.map(|(_, g)| g) {
                Some(g) if g.len() == 2 => return Ok(self.neg(&g[0])),
                Some(g) if CLOSED => {
                    if let Some(root) = self.grow(&field, g)? {
                        return Ok(root);
                    }
                }
                _ => return Err(Error::undefined(format!("{f} has no root in {self:?}"))),
            }
        }
    }

    /// An `n`-th root: the base field's own if it has one, and otherwise the principal one.
    pub(super) fn radical(
        &self,
        a: &Algebraic<K::Element>,
        n: u64,
    ) -> Result<Algebraic<K::Element>> {
        match a.as_base().map(|a| self.base.root(a, n)) {
            None | Some(Err(Error::Undefined(_) | Error::Undecided(_))) if n > 0 => {}
            root => {
                return root
                    .unwrap_or_else(|| self.base.root(&self.base.one(), n))
                    .map(|root| self.lift(root));
            }
        }
        // Taking out square factors first lets sqrt(8) and sqrt(1/2) share the level of sqrt(2).
        let (outside, inside) = match a.as_base() {
            Some(a) => self
                .base
                .split_power(a, n)
                .map(|(outside, inside)| (self.lift(outside), self.lift(inside)))?,
            None => (self.one(), a.clone()),
        };
        reserve_for::<[Self; 16]>(usize::try_from(n).unwrap_or(usize::MAX))?;
        let f = PolynomialRing::new(self.clone(), ["z"])
            .from_terms([([0], self.neg(&inside)), ([n as usize], self.one())])?;
        Ok(self.mul(&outside, &self.root_of(&f)?))
    }
}
