//! Symbolic constants such as `exp(1)` and `log(2)`.

mod angles;
mod branches;
mod display;
mod enclose;
mod factor;
mod parameters;
mod radicals;
mod relations;
mod special;
mod turns;
mod zero_test;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use krull_algebra_traits::internal::{Derived, Jet};
use krull_algebra_traits::{
    AbelianGroup, Elementary, Error, Extension, Field, Multiplication, RModule, Result, Ring,
    RingKind,
};
use krull_runtime::{finish_or_stop, unmetered};
use num_bigint::BigInt;

use crate::enclosure::Rectangle;
use crate::{Factoring, RationalFunction, RationalFunctionField};
use parameters::Adjoined;
pub use parameters::{Dependence, Signs};

/// The name of the one symbol that is no call.
const SQRT_OF_PI: &str = "sqrt(pi)";

/// A subfield `K` of the complex numbers, with the values of elementary functions adjoined as they
/// are asked for. An element is a rational function in those values. Clones share them.
///
/// These relations are applied, and no others. In particular `sin(1)^2 + cos(1)^2` and
/// `exp(1/2)^2` stay as they are.
///
/// - `exp` turns sums into products and integer multiples into powers, and undoes `log`.
/// - `log` turns a positive rational into a sum over its primes below 1000, and undoes `exp` of a
///   rational.
/// - `pi` is the square of `sqrt(pi)`. An arctangent is a multiple of `pi` if it is one with a
///   denominator up to 60, and `log` and `exp` know the roots of unity of an order that divides 24.
/// - The special functions follow their recurrences, and have their classical closed forms, such as
///   those of `gamma(1/2)`, `zeta(4)` and `polylog(2, -1)`.
/// - The sine or cosine of a multiple of `pi` is a number of `K` if it needs no nested root, as for
///   `pi/12`.
/// - The `n`-th power of an `n`-th root is its radicand.
///
/// [`decide_zero`](AbelianGroup::decide_zero) also knows the addition theorems of `exp`, `sin` and
/// `cos`, where `K` has `sqrt(-1)`. A value counts as non-zero only on one of these
/// grounds, and is otherwise [`Error::Undecided`], so it cannot be divided by.
///
/// - It is a product of constants that are known not to vanish.
/// - It is a polynomial in one value of `exp`, `log`, `sin`, `cos` or `atan` at an element of `K`,
///   which is transcendental by Lindemann's theorem.
/// - A rigorous enclosure, of up to 4096 bits or for a special function 1024, separates it from 0.
///
/// ```
/// use krull::prelude::*;
/// use krull::Elementary;
///
/// let constants = krull::Constants::new(Rationals)?;
/// let log = constants.elementary(Elementary::Log, &constants.integer(12))?;
/// assert_eq!(log.to_string(), "2*log(2) + log(3)");
/// assert_eq!(constants.elementary(Elementary::Exp, &log)?.to_string(), "12");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Constants<K: Ring> {
    /// The field with no symbol.
    ground: RationalFunctionField<K>,
    symbols: Arc<Mutex<Vec<Symbol<K>>>>,
    /// The parameters that a formula over this field must not take for variables.
    held: Arc<[String]>,
}

/// An element of [`Constants`]: a fraction in the symbols that existed when it was made.
#[derive(Clone)]
pub struct Constant<K: Ring>(RationalFunction<K>);

#[derive(Clone)]
struct Symbol<K: Ring> {
    /// `None` stands for `sqrt(pi)`, unless the symbol is `adjoined`.
    call: Option<(Elementary, Constant<K>)>,
    adjoined: Option<Adjoined<K>>,
    /// The field of this symbol and the earlier ones.
    field: RationalFunctionField<K>,
    /// The enclosures that have been computed, by their precision.
    enclosures: BTreeMap<u64, Rectangle>,
}

type Operation<K> = fn(
    &RationalFunctionField<K>,
    &RationalFunction<K>,
    &RationalFunction<K>,
) -> RationalFunction<K>;

impl<K: Factoring> Constant<K> {
    /// The element of `K`, if this is one.
    pub fn as_base(&self) -> Option<K::Element> {
        let (numerator, denominator) =
            self.0.numerator().as_constant().zip(self.0.denominator().as_constant())?;
        finish_or_stop(|| self.0.numerator().base().div(&numerator, &denominator)).ok()
    }

    fn symbol_count(&self) -> usize {
        self.0.ring().base().names().len()
    }
}

impl<K: Factoring> Constants<K> {
    /// The field with no constant yet. `base` must be an exact field of algebraic numbers.
    pub fn new(base: K) -> Result<Self> {
        if base.kind() < RingKind::Field || base.embedded(&base.one()).is_none() {
            return Err(Error::undefined(format!(
                "symbolic constants need a field of algebraic numbers, not {base:?}"
            )));
        }
        let ground = RationalFunctionField::new(base, [""; 0])?;
        Ok(Self { ground, symbols: Arc::default(), held: Arc::default() })
    }

    fn symbols(&self) -> MutexGuard<'_, Vec<Symbol<K>>> {
        self.symbols.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What the symbol at `position` stands for.
    fn call(&self, position: usize) -> Option<(Elementary, Constant<K>)> {
        self.symbols()[position].call.clone()
    }

    /// The symbol for `call`, which is added if it is new.
    fn symbol(&self, call: Option<(Elementary, Constant<K>)>) -> Result<Constant<K>> {
        let name = call
            .as_ref()
            .map_or_else(|| SQRT_OF_PI.into(), |(function, argument)| function.call_text(argument));
        self.named(name, call, None)
    }

    /// The symbol with this name, which is added if it is new.
    fn named(
        &self,
        name: String,
        call: Option<(Elementary, Constant<K>)>,
        adjoined: Option<Adjoined<K>>,
    ) -> Result<Constant<K>> {
        let mut symbols = self.symbols();
        let names = symbols.last().map_or(&[][..], |last| last.field.base().names());
        let position = names.iter().position(|own| *own == name).unwrap_or(names.len());
        if position == names.len() {
            let field =
                RationalFunctionField::new(self.base().clone(), names.iter().chain([&name]))?;
            symbols.push(Symbol { call, adjoined, field, enclosures: BTreeMap::new() });
        }
        let field = &symbols[position].field;
        Ok(Constant(field.lift(field.base().variable(position)?)))
    }

    /// Applies an operation of the field that holds both operands.
    fn combine(&self, a: &Constant<K>, b: &Constant<K>, operation: Operation<K>) -> Constant<K> {
        let field = if a.symbol_count() >= b.symbol_count() { a.0.ring() } else { b.0.ring() };
        let widen =
            |c: &Constant<K>| unmetered(|| field.widen(&c.0)).expect("symbols are only ever added");
        Constant(operation(field, &widen(a), &widen(b)))
    }

    /// [`combine`](Self::combine), and then the relations of roots.
    fn combine_reduced(&self, a: &Constant<K>, b: &Constant<K>, op: Operation<K>) -> Constant<K> {
        let formal = self.combine(a, b, op);
        // The formal result has the same value, so it serves if reducing it passes a limit.
        finish_or_stop(|| self.reduced(formal.clone())).unwrap_or(formal)
    }
}

impl<K: Ring> PartialEq for Constants<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.symbols, &other.symbols) && self.held == other.held
    }
}

impl<K: Factoring> fmt::Debug for Constants<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with symbolic constants", self.base())?;
        if self.held.is_empty() { Ok(()) } else { write!(f, " and {}", self.held.join(", ")) }
    }
}

impl<K: Factoring> AbelianGroup for Constants<K> {
    type Element = Constant<K>;

    fn zero(&self) -> Constant<K> {
        Constant(self.ground.zero())
    }

    fn add(&self, a: &Constant<K>, b: &Constant<K>) -> Constant<K> {
        self.combine_reduced(a, b, AbelianGroup::add)
    }

    fn neg(&self, a: &Constant<K>) -> Constant<K> {
        Constant(-&a.0)
    }

    fn is_zero(&self, a: &Constant<K>) -> bool {
        a.0.numerator().is_zero()
    }

    fn decide_zero(&self, a: &Constant<K>) -> Result<bool> {
        if self.is_zero(a) || self.is_non_zero_by_lindemann(a) || self.is_plainly_non_zero(a)? {
            return Ok(self.is_zero(a));
        }
        if self.vanishes_by_addition_theorems(a)? {
            return Ok(true);
        }
        if self.is_proved_non_zero(a)? {
            return Ok(false);
        }
        Err(Error::undecided(format!("it is not known whether the constant {a} is zero")))
    }

    fn contains(&self, a: &Constant<K>) -> bool {
        let count = a.symbol_count();
        count
            .checked_sub(1)
            .map_or(Some(self.ground.clone()), |last| Some(self.symbols().get(last)?.field.clone()))
            .is_some_and(|field| field.contains(&a.0))
    }
}

impl<K: Factoring> Ring for Constants<K> {
    fn one(&self) -> Constant<K> {
        Constant(self.ground.one())
    }

    fn mul(&self, a: &Constant<K>, b: &Constant<K>) -> Constant<K> {
        self.combine_reduced(a, b, Ring::mul)
    }

    fn inverse(&self, a: &Constant<K>) -> Result<Constant<K>> {
        if self.decide_zero(a)? {
            return Err(Error::undefined("division by zero"));
        }
        self.rationalized_inverse(a)
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    fn write(&self, a: &Constant<K>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(BigInt::ZERO)
    }

    fn is_one(&self, a: &Constant<K>) -> bool {
        a.0.ring().is_one(&a.0)
    }

    fn big_integer(&self, n: &BigInt) -> Constant<K> {
        Constant(self.ground.big_integer(n))
    }

    fn pow(&self, a: &Constant<K>, exponent: u64) -> Result<Constant<K>> {
        self.reduced(Constant(a.0.pow(exponent)?))
    }

    fn root(&self, a: &Constant<K>, n: u64) -> Result<Constant<K>> {
        match self.radical(a, n) {
            Err(Error::Undecided(_)) if n > 0 && a.as_base().is_none() => self.adjoin_root(a, n),
            root => root,
        }
    }

    fn elementary(&self, function: Elementary, a: &Constant<K>) -> Result<Constant<K>> {
        self.value(function, a)
    }

    fn derived(&self, function: Derived, a: &Constant<K>) -> Result<Option<Jet<Constant<K>>>> {
        Ok(self.on_cut(function, a)?.map(|value| Jet { value, slope: None }))
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<K: Factoring> Field for Constants<K> {}

impl<K: Factoring> Extension for Constants<K> {
    type Base = K;

    fn base(&self) -> &K {
        self.ground.base().base()
    }

    fn lift(&self, a: K::Element) -> Constant<K> {
        Constant(self.ground.lift(self.ground.base().lift(a)))
    }
}

impl<K: Factoring> RModule<K> for Constants<K> {
    fn scalars(&self) -> &K {
        self.base()
    }

    fn scale(&self, scalar: &K::Element, v: &Constant<K>) -> Constant<K> {
        self.mul(&self.lift(scalar.clone()), v)
    }
}
