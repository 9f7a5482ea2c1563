//! Finding roots, and growing a closure when it has none.

use std::sync::{Arc, PoisonError};

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_runtime::reserve_for;

use super::finite_roots::Binomial;
use super::{Algebraic, AlgebraicField, Form, Tower};
use crate::dense::Dense;
use crate::embedding::Root;
use crate::factor::{as_univariate, factor_dense};
use crate::format::needs_brackets;
use crate::{Factoring, Polynomial, PolynomialRing};

/// The most levels in a closure.
const MAX_HEIGHT: usize = 60;

/// An irreducible monic polynomial, with its principal root if the field lies in the complex numbers.
struct Chosen<E> {
    factor: Vec<Algebraic<E>>,
    value: Option<Arc<Root>>,
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// Adds a level for a root of a polynomial that is irreducible over `field`. `None` if another
    /// thread has grown the tower past that field meanwhile.
    fn grow(
        &self,
        field: &AlgebraicField<K>,
        Chosen { factor: monic, value }: Chosen<K::Element>,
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
        let letter = if self.base.embedded(&self.base.one()).is_some()
            || self.base.prime_basis().is_some()
        {
            'a'
        } else {
            'b'
        };
        let (grown, root) = field.adjoin_at(
            monic,
            &if is_plain_root { format!("sqrt({radicand})") } else { format!("_{letter}{height}") },
            value,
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
        let whole = f.clone();
        let choose = |factor: Vec<_>| Chosen {
            value: self.embed_all(&factor).map(|own| Root::principal(own, self.embed_all(&whole))),
            factor,
        };
        let (mut roots, mut pending) = (Vec::new(), vec![f]);
        while let Some(f) = pending.pop() {
            let field = self.field();
            let (linear, mut rest): (Vec<_>, Vec<_>) =
                field.factor_monic(f)?.into_iter().partition(|g| g.len() == 2);
            roots.extend(linear.iter().map(|g| self.neg(&g[0])));
            if let Some(g) = rest.last_mut()
                && let Some(root) = self.grow(&field, choose(g.clone()))?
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
    /// Over Q it is the principal root: the one with the largest real part, and then the largest
    /// imaginary part, decided exactly. Otherwise it is one that the tower had earliest. Either way,
    /// asking again gives the same root.
    pub fn root_of(&self, f: &Polynomial<Self>) -> Result<Algebraic<K::Element>> {
        check_same(self, f.base())?;
        let (_, mut dense) = as_univariate(self, f.raw())?.ok_or_else(|| {
            Error::undefined(format!("{f} is not a polynomial of positive degree in one variable"))
        })?;
        self.field().check_base()?;

        // With no complex numbers to go by, the factor is picked before the tower can have a say.
        let is_embedded = self.base.embedded(&self.base.one()).is_some();
        if CLOSED && !is_embedded && dense.iter().all(|c| c.as_base().is_some()) {
            dense = self.up_to(None).choose_factor(&dense)?.factor;
        }
        loop {
            let field = self.field();
            let chosen = field.choose_factor(&dense)?;
            if chosen.factor.len() == 2 {
                return Ok(self.neg(&chosen.factor[0]));
            }
            if !CLOSED {
                return Err(Error::undefined(if is_embedded {
                    format!("the principal root of {f} is not in {self:?}")
                } else {
                    format!("{f} has no root in {self:?}")
                }));
            }
            if let Some(root) = self.grow(&field, chosen)? {
                return Ok(root);
            }
        }
    }

    /// An element of another closure, given the images of its base field. Nothing tells which root
    /// here a generator there is, unless both are the square root of the same thing by name.
    #[doc(hidden)]
    pub fn copy_of(
        &self,
        a: &Algebraic<K::Element>,
        leaf: &dyn Fn(&K::Element) -> Result<K::Element>,
    ) -> Result<Algebraic<K::Element>> {
        let (level, coefficients) = match &a.0 {
            Form::Base(c) => return Ok(self.lift(leaf(c)?)),
            Form::Above(level, coefficients) => (level, coefficients),
        };
        let copies = |all: &[Algebraic<K::Element>]| {
            all.iter().map(|c| self.copy_of(c, leaf)).collect::<Result<Vec<_>>>()
        };
        let unknown =
            || Error::undecided(format!("no copy of {} is known in {self:?}", level.name));
        if !level.name.starts_with("sqrt(") {
            return Err(unknown());
        }
        let root = self.root_of_binomial(&self.neg(&copies(&level.modulus)?[0]), 2)?;
        let is_named = |root: &Algebraic<K::Element>| self.display(root).to_string() == level.name;
        let root = [self.neg(&root), root].into_iter().find(is_named).ok_or_else(unknown)?;
        Ok(Dense(self).evaluate(&copies(coefficients)?, &root))
    }

    /// An `n`-th root: the base field's own if it has one, the real one of a negative number for an
    /// odd `n`, and otherwise the principal one.
    pub(super) fn radical(
        &self,
        a: &Algebraic<K::Element>,
        n: u64,
    ) -> Result<Algebraic<K::Element>> {
        if n == 0 {
            return Err(Error::undefined("there is no root of index 0"));
        }
        if let Some(a) = a.as_base() {
            match self.base.root(a, n) {
                Err(Error::Undefined(_)) if self.has_residue_rule(n)? => {
                    return self.root_of_residue(a, n);
                }
                Err(Error::Undefined(_) | Error::Undecided(_)) => {}
                root => return Ok(self.lift(root?)),
            }
        }
        if n % 2 == 1
            && let Some(number) = self.embedded(a)
            && number.is_negative_real()?
        {
            return Ok(self.neg(&self.radical(&self.neg(a), n)?));
        }

        // Taking out square factors first lets sqrt(8) and sqrt(1/2) share the level of sqrt(2).
        let Some(a) = a.as_base() else { return self.root_of_binomial(a, n) };
        let (outside, inside) = self.base.split_power(a, n)?;
        Ok(self.mul(&self.lift(outside), &self.root_of_binomial(&self.lift(inside), n)?))
    }

    /// [`root_of`](Self::root_of) the polynomial `z^n - a`.
    pub(super) fn root_of_binomial(
        &self,
        a: &Algebraic<K::Element>,
        n: u64,
    ) -> Result<Algebraic<K::Element>> {
        let Binomial { index: n, radicand: a } =
            self.lowered(Binomial { index: n, radicand: a.clone() })?;
        if n == 1 {
            return Ok(a);
        }
        reserve_for::<[Self; 16]>(usize::try_from(n).unwrap_or(usize::MAX))?;
        let f = PolynomialRing::new(self.clone(), ["z"])
            .from_terms([([0], self.neg(&a)), ([n as usize], self.one())])?;
        self.root_of(&f)
    }
}

impl<K: Factoring> AlgebraicField<K> {
    /// The irreducible factor of `f` that has its principal root, or else the simplest one.
    fn choose_factor(&self, f: &[Algebraic<K::Element>]) -> Result<Chosen<K::Element>> {
        let mut factors: Vec<_> = factor_dense(self, f)?.into_iter().map(|(g, _)| g).collect();
        let Some(embedded) = factors.iter().map(|g| self.embed_all(g)).collect::<Option<Vec<_>>>()
        else {
            factors.sort_by_cached_key(|g| {
                let text = self.display(&self.neg(&g[0])).to_string();
                (g.len(), g[0].height(), text.len(), text)
            });
            return Ok(Chosen { factor: factors.swap_remove(0), value: None });
        };

        let squarefree = self.dense().product(&factors)?;
        let value = self.embed_all(&squarefree).map(|f| Root::principal(f, None));
        let position = match &value {
            Some(root) if factors.len() > 1 => root.vanishing_factor(&embedded)?,
            _ => 0,
        };
        Ok(Chosen { factor: factors.swap_remove(position), value })
    }
}
