//! Algebraic numbers: towers of simple extensions over any field.

mod arithmetic;
mod factor;
mod finite;
mod finite_factors;
mod finite_roots;
mod residue_roots;
mod roots;
mod several_variables;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::internal::{ByValue, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_runtime::unmetered;

use crate::coefficients::untested_modulus;
use crate::dense::Dense;
use crate::embedding::{Embedded, Root};
use crate::factor::{self as factoring, as_univariate, factor_dense};
use crate::format::{SumWriter, monomial_text};
use crate::{Factoring, Polynomial, PolynomialRing};
pub use finite::FiniteField;

/// The highest level, unless the tower is just its base.
type Top<E> = Option<Arc<Level<E>>>;

/// A tower of algebraic extensions of the field `K`. Use it as [`AlgebraicField`] or
/// [`AlgebraicClosure`].
#[derive(Clone)]
pub struct Tower<K: Ring, const CLOSED: bool> {
    base: K,
    top: Arc<Mutex<Top<K::Element>>>,
}

/// A fixed tower: a number field, a finite field GF(p^k), or an algebraic function field.
///
/// ```
/// use krull::prelude::*;
/// use krull::AlgebraicField;
///
/// let (field, a) = AlgebraicField::finite(PrimeField::new(2)?, 8)?;
/// assert_eq!(field.pow(&a, 256)?, a);
/// # Ok::<(), krull::Error>(())
/// ```
pub type AlgebraicField<K> = Tower<K, false>;

/// The algebraic closure of `K`: a tower that grows by a level whenever factoring or
/// [`root`](Ring::root) needs one. Clones share it, and elements stay valid as it grows.
///
/// ```
/// use krull::prelude::*;
/// use krull::AlgebraicClosure;
///
/// let numbers = AlgebraicClosure::new(Rationals);
/// let [two, three, six] = [2, 3, 6].map(|n| numbers.root(&numbers.integer(n), 2).unwrap());
/// assert_eq!(numbers.mul(&two, &three), six);
/// assert_eq!(numbers.display(&numbers.add(&two, &numbers.one())).to_string(), "1 + sqrt(2)");
/// ```
pub type AlgebraicClosure<K> = Tower<K, true>;

/// One extension: a root of an irreducible polynomial over the levels beneath.
#[derive(Debug)]
struct Level<E> {
    below: Option<Arc<Self>>,
    /// Counted from 1.
    height: usize,
    name: String,
    /// Monic, of degree at least 2.
    modulus: Vec<Algebraic<E>>,
    /// The principal root of the modulus, if the base field lies in the complex numbers.
    value: Option<Arc<Root>>,
}

/// An element of a [`Tower`], held at the lowest level that has it. That makes the form canonical,
/// and an element of the base field prints as such.
///
/// ```
/// use krull::prelude::*;
/// use krull::AlgebraicClosure;
///
/// let numbers = AlgebraicClosure::new(Rationals);
/// let root = numbers.parse("sqrt(2)")?;
/// assert_eq!(root.as_base(), None);
/// assert_eq!(numbers.mul(&root, &root).as_base(), Some(&Rationals.integer(2)));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Algebraic<E>(Form<E>);

/// A polynomial in the generators, which is how an error names an element of another field.
impl<E: fmt::Debug> fmt::Debug for Algebraic<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (level, coefficients) = match &self.0 {
            Form::Base(c) => return c.fmt(f),
            Form::Above(level, coefficients) => (level, coefficients),
        };
        let mut sum = SumWriter::formatted(f);
        for (power, c) in coefficients.iter().enumerate() {
            let c = format!("{c:?}");
            if c != "0" {
                sum.term(c, &monomial_text(std::slice::from_ref(&level.name), [power]))?;
            }
        }
        sum.finish()
    }
}

#[derive(Clone)]
enum Form<E> {
    Base(Leaf<E>),
    /// At least two coefficients from lower levels, and fewer than the modulus has.
    Above(Arc<Level<E>>, Arc<[Algebraic<E>]>),
}

/// An element of the base field.
#[derive(Clone)]
struct Leaf<E> {
    value: E,
    /// [`ByValue::of`], which needs a `'static` bound that `==` and `Hash` do not have.
    view: fn(&E) -> ByValue<'_, E>,
}

impl<E> Leaf<E> {
    fn new(value: E) -> Self
    where
        E: 'static,
    {
        Self { value, view: |value| ByValue::of(value) }
    }

    fn by_value(&self) -> ByValue<'_, E> {
        (self.view)(&self.value)
    }
}

impl<E> std::ops::Deref for Leaf<E> {
    type Target = E;

    fn deref(&self) -> &E {
        &self.value
    }
}

impl<E: fmt::Debug> fmt::Debug for Leaf<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<E> Algebraic<E> {
    /// The element of the base field, if this is one.
    pub fn as_base(&self) -> Option<&E> {
        if let Form::Base(a) = &self.0 { Some(a) } else { None }
    }

    fn level(&self) -> Option<&Arc<Level<E>>> {
        if let Form::Above(level, _) = &self.0 { Some(level) } else { None }
    }

    fn height(&self) -> usize {
        self.level().map_or(0, |level| level.height)
    }

    /// The coefficients as a polynomial in the generator of a level at least as high.
    fn coefficients(&self, level: &Level<E>) -> &[Self] {
        match &self.0 {
            Form::Above(own, coefficients) if own.height == level.height => coefficients,
            _ => std::slice::from_ref(self),
        }
    }
}

impl<E: PartialEq> PartialEq for Algebraic<E> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Base(a), Form::Base(b)) => a.by_value() == b.by_value(),
            (Form::Above(l, a), Form::Above(m, b)) => Arc::ptr_eq(l, m) && a == b,
            _ => false,
        }
    }
}

impl<E: Eq> Eq for Algebraic<E> {}

impl<E: Hash> Hash for Algebraic<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Form::Base(a) => a.by_value().hash(state),
            Form::Above(level, coefficients) => (level.height, coefficients).hash(state),
        }
    }
}

/// The levels from `top` down.
fn levels<E>(top: Option<&Arc<Level<E>>>) -> impl Iterator<Item = &Arc<Level<E>>> {
    std::iter::successors(top, |level| level.below.as_ref())
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// The tower with no level yet. `base` must be an exact field.
    pub fn new(base: K) -> Self {
        Self { base, top: Arc::default() }
    }

    fn top(&self) -> Option<Arc<Level<K::Element>>> {
        self.top.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The fixed tower up to `top`. All arithmetic is done in one of these.
    fn up_to(&self, top: Option<Arc<Level<K::Element>>>) -> AlgebraicField<K> {
        Tower { base: self.base.clone(), top: Arc::new(Mutex::new(top)) }
    }

    /// The field that the tower has reached.
    pub fn field(&self) -> AlgebraicField<K> {
        self.up_to(self.top())
    }

    /// The lowest level of the tower that has all of `elements`.
    pub fn field_of(&self, elements: &[Algebraic<K::Element>]) -> AlgebraicField<K> {
        self.up_to(arithmetic::highest(elements).cloned())
    }

    /// The degree over the base field.
    pub fn degree(&self) -> usize {
        levels(self.top().as_ref())
            .map(|level| level.modulus.len() - 1)
            .fold(1, usize::saturating_mul)
    }

    /// For each level from the lowest up, its generator and that generator's minimal polynomial
    /// over the levels beneath, in a variable with the generator's name.
    pub fn generators(&self) -> Vec<(Algebraic<K::Element>, Polynomial<Self>)> {
        let describe = |level: &Arc<Level<_>>| {
            Some((
                self.generator(level),
                PolynomialRing::new(self.clone(), [&level.name])
                    .from_coefficients(level.modulus.clone())
                    .ok()?,
            ))
        };
        let mut generators: Vec<_> =
            unmetered(|| levels(self.top().as_ref()).filter_map(describe).collect());
        generators.reverse();
        generators
    }

    fn generator(&self, level: &Arc<Level<K::Element>>) -> Algebraic<K::Element> {
        Algebraic(Form::Above(level.clone(), Arc::new([self.zero(), self.one()])))
    }

    fn embed_all(&self, elements: &[Algebraic<K::Element>]) -> Option<Vec<Embedded>> {
        elements.iter().map(|a| self.embedded(a)).collect()
    }

    fn write_element(&self, a: &Algebraic<K::Element>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn walk<K: Ring>(
            base: &K,
            a: &Algebraic<K::Element>,
            monomial: &str,
            sum: &mut SumWriter<'_>,
        ) -> fmt::Result {
            match &a.0 {
                Form::Base(c) if base.is_zero(c) => Ok(()),
                Form::Base(c) => sum.term(base.display(c), monomial),
                Form::Above(level, coefficients) => {
                    coefficients.iter().enumerate().try_for_each(|(power, c)| {
                        let own = monomial_text(std::slice::from_ref(&level.name), [power]);
                        walk(
                            base,
                            c,
                            &[&own[..], monomial]
                                .into_iter()
                                .filter(|m| !m.is_empty())
                                .collect::<Vec<_>>()
                                .join("*"),
                            sum,
                        )
                    })
                }
            }
        }
        let mut sum = SumWriter::formatted(f);
        walk(&self.base, a, "", &mut sum)?;
        sum.finish()
    }
}

impl<K: Factoring> AlgebraicField<K> {
    /// GF(q^k) over the finite field `base` with `q` elements, and a generator `a` of it as a field.
    pub fn finite(base: K, k: usize) -> Result<(Self, Algebraic<K::Element>)> {
        let modulus = factoring::FiniteField::new(&base)?.irreducible(k.max(1))?;
        let field = if k > 1 { Self::new(base).with_level(modulus) } else { Self::new(base) };
        let generator = field.top().map_or_else(|| field.one(), |level| field.generator(&level));
        if k == 0 {
            Err(Error::undefined("an extension has degree at least 1"))
        } else {
            Ok((field, generator))
        }
    }

    /// This tower with a root of `minimal` on top, and that root, which has the name of the
    /// polynomial's variable. Fails unless the polynomial is irreducible in one variable.
    pub fn adjoin(&self, minimal: &Polynomial<Self>) -> Result<(Self, Algebraic<K::Element>)> {
        check_same(self, minimal.base())?;
        let reducible = || {
            Error::undefined(format!(
                "{minimal} is not an irreducible polynomial in one variable over {self:?}"
            ))
        };
        let (variable, dense) = as_univariate(self, minimal.raw())?.ok_or_else(reducible)?;
        match &factor_dense(self, &dense)?[..] {
            [(linear, 1)] if linear.len() == 2 => Ok((self.clone(), self.neg(&linear[0]))),
            [(monic, 1)] => {
                Ok(self.adjoin_irreducible(monic.clone(), &minimal.ring().names()[variable]))
            }
            [] => Err(reducible()),
            [(factor, _), ..] => {
                let ring = PolynomialRing::new(self.clone(), [&minimal.ring().names()[variable]]);
                let factor = ring.from_coefficients(factor.clone())?;
                Err(Error::undefined(format!("{}: it has the factor {factor}", reducible())))
            }
        }
    }

    /// [`adjoin`](Self::adjoin) for a monic polynomial of degree 2 or more, known to be irreducible.
    #[doc(hidden)]
    pub fn adjoin_irreducible(
        &self,
        modulus: Vec<Algebraic<K::Element>>,
        name: &str,
    ) -> (Self, Algebraic<K::Element>) {
        let value = self.embed_all(&modulus).map(|modulus| Root::principal(modulus, None));
        self.adjoin_at(modulus, name, value)
    }

    /// The same, given the principal root of the modulus.
    fn adjoin_at(
        &self,
        modulus: Vec<Algebraic<K::Element>>,
        name: &str,
        value: Option<Arc<Root>>,
    ) -> (Self, Algebraic<K::Element>) {
        let below = self.top();
        let level = Arc::new(Level {
            height: levels(below.as_ref()).count() + 1,
            below,
            name: name.into(),
            modulus,
            value,
        });
        (self.up_to(Some(level.clone())), self.generator(&level))
    }

    pub(crate) fn with_level(&self, modulus: Vec<K::Element>) -> Self {
        self.adjoin_irreducible(modulus.into_iter().map(|c| self.lift(c)).collect(), "a").0
    }

    fn dense(&self) -> Dense<'_, Self> {
        Dense(self)
    }

    fn check_base(&self) -> Result<()> {
        match self.base.kind() == RingKind::Field && self.base.has_gcds() {
            true => Ok(()),
            false if self.base.has_untested_modulus() => Err(untested_modulus("algebraic numbers")),
            false => Err(Error::undefined(format!(
                "algebraic numbers need an exact field, and {:?} is not one",
                self.base
            ))),
        }
    }
}

impl<K: Ring, const CLOSED: bool> PartialEq for Tower<K, CLOSED> {
    fn eq(&self, other: &Self) -> bool {
        let top = |tower: &Self| {
            tower.top.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map(Arc::as_ptr)
        };
        Arc::ptr_eq(&self.top, &other.top)
            || (!CLOSED && self.base == other.base && top(self) == top(other))
    }
}

impl<K: Factoring, const CLOSED: bool> fmt::Debug for Tower<K, CLOSED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if CLOSED {
            return write!(f, "the algebraic closure of {:?}", self.base);
        }
        write!(f, "{:?}", self.base)?;
        self.generators()
            .iter()
            .try_for_each(|(_, minimal)| write!(f, "[{}]/({minimal})", minimal.ring().names()[0]))
    }
}
