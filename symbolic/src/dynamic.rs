//! One ring that stands for any of the less common ones, so that the library is compiled for it
//! only once.

use std::borrow::{Borrow, BorrowMut};
use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{Derived, Jet};
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Factor, Multiplication, Result, Ring, RingKind,
};
use krull_ground::internal::convolve_integers;
use krull_ground::{
    BigIntegersMod, Floats, HenselCode, HenselCodes, Integers, IntegersMod, Rationals,
};
use krull_polynomials::internal::{CoprimeFactor, Embedded, Terms};
use krull_polynomials::{
    Algebraic, AlgebraicClosure, AlgebraicField, Constant, Constants, Factoring, RationalFunction,
    RationalFunctionField,
};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

/// A ring that is a case of [`Dynamic`].
pub trait Case: Ring {
    fn dynamic(&self) -> Dynamic;
    fn scalar(a: Self::Element) -> Scalar;
    fn view(a: &Scalar) -> Option<&Self::Element>;
    fn view_mut(a: &mut Scalar) -> Option<&mut Self::Element>;
}

macro_rules! cases {
    ($($case:ident($ring:ty): $stored:ty),* $(,)?) => {
        #[derive(Clone, PartialEq)]
        pub enum Dynamic {
            $($case(Arc<$ring>)),*
        }

        #[derive(Clone, Debug)]
        pub enum Scalar {
            $($case($stored)),*
        }

        $(impl Case for $ring {
            fn dynamic(&self) -> Dynamic {
                Dynamic::$case(Arc::new(self.clone()))
            }
            #[inline]
            fn scalar(a: Self::Element) -> Scalar {
                Scalar::$case(<$stored>::from(a))
            }
            #[inline]
            fn view(a: &Scalar) -> Option<&Self::Element> {
                if let Scalar::$case(a) = a { Some(a.borrow()) } else { None }
            }
            #[inline]
            fn view_mut(a: &mut Scalar) -> Option<&mut Self::Element> {
                if let Scalar::$case(a) = a { Some(a.borrow_mut()) } else { None }
            }
        })*

        /// Runs `$body` with the ring inside.
        macro_rules! within {
            ($dynamic:expr, |$inner:ident| $body:expr) => {
                match $dynamic {
                    $(Dynamic::$case($inner) => {
                        let $inner = &**$inner;
                        $body
                    })*
                }
            };
        }
    };
}

cases! {
    Rationals(Rationals): BigRational,
    Residues(IntegersMod): u64,
    Integers(Integers): BigInt,
    BigResidues(BigIntegersMod): BigInt,
    Floats(Floats): f64,
    Codes(HenselCodes): Box<HenselCode>,
    // The closure does its arithmetic in this type, so it is compiled already.
    Finite(AlgebraicField<Dynamic>): Box<Algebraic<Scalar>>,
    Closure(AlgebraicClosure<Dynamic>): Box<Algebraic<Scalar>>,
    Constants(Constants<Dynamic>): Box<Constant<Dynamic>>,
    Functions(RationalFunctionField<Dynamic>): Box<RationalFunction<Dynamic>>,
}

const MEMBER: &str = "containers check that their entries belong to the ring";

#[inline]
pub fn view<'a, R: Case>(_: &R, a: &'a Scalar) -> &'a R::Element {
    R::view(a).expect(MEMBER)
}

fn view_mut<'a, R: Case>(_: &R, a: &'a mut Scalar) -> &'a mut R::Element {
    R::view_mut(a).expect(MEMBER)
}

pub fn wrap<R: Case>(_: &R, a: R::Element) -> Scalar {
    R::scalar(a)
}

fn unwrap_all<R: Case>(ring: &R, values: &[Scalar]) -> Vec<R::Element> {
    values.iter().map(|a| view(ring, a).clone()).collect()
}

fn wrap_all<R: Case>(_: &R, values: Vec<R::Element>) -> Vec<Scalar> {
    values.into_iter().map(R::scalar).collect()
}

/// Forwards methods. `[a, b]` are the arguments that are scalars, and the word after the arrow
/// says whether the result is one.
macro_rules! forward {
    ($($name:ident[$($a:ident),*]($($other:ident: $type:ty),*) -> $how:ident $result:ty;)*) => {$(
        fn $name(&self, $($a: &Scalar,)* $($other: $type),*) -> $result {
            within!(self, |ring| forward!(@$how ring, ring.$name($(view(ring, $a),)* $($other),*)))
        }
    )*};
    (@plain $ring:ident, $value:expr) => { $value };
    (@scalar $ring:ident, $value:expr) => { wrap($ring, $value) };
    (@fallible $ring:ident, $value:expr) => { $value.map(|a| wrap($ring, a)) };
}

impl fmt::Debug for Dynamic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        within!(self, |ring| ring.fmt(f))
    }
}

impl AbelianGroup for Dynamic {
    type Element = Scalar;

    forward! {
        zero[]() -> scalar Scalar;
        add[a, b]() -> scalar Scalar;
        sub[a, b]() -> scalar Scalar;
        neg[a]() -> scalar Scalar;
        is_zero[a]() -> plain bool;
        decide_zero[a]() -> plain Result<bool>;
    }

    fn contains(&self, a: &Scalar) -> bool {
        fn contains<R: Case>(ring: &R, a: &Scalar) -> bool {
            R::view(a).is_some_and(|a| ring.contains(a))
        }
        within!(self, |ring| contains(ring, a))
    }

    fn add_assign(&self, a: &mut Scalar, b: &Scalar) {
        within!(self, |ring| ring.add_assign(view_mut(ring, a), view(ring, b)));
    }

    fn sub_assign(&self, a: &mut Scalar, b: &Scalar) {
        within!(self, |ring| ring.sub_assign(view_mut(ring, a), view(ring, b)));
    }

    fn neg_assign(&self, a: &mut Scalar) {
        within!(self, |ring| ring.neg_assign(view_mut(ring, a)));
    }
}

impl Ring for Dynamic {
    forward! {
        one[]() -> scalar Scalar;
        mul[a, b]() -> scalar Scalar;
        inverse[a]() -> fallible Result<Scalar>;
        kind[]() -> plain RingKind;
        write[a](f: &mut fmt::Formatter<'_>) -> plain fmt::Result;
        characteristic[]() -> plain Option<BigInt>;
        is_one[a]() -> plain bool;
        preimage[a]() -> plain Option<BigInt>;
        integer[](n: i64) -> scalar Scalar;
        big_integer[](n: &BigInt) -> scalar Scalar;
        rational[](q: &BigRational) -> fallible Result<Scalar>;
        div[a, b]() -> fallible Result<Scalar>;
        pow[a](exponent: u64) -> fallible Result<Scalar>;
        mul_integer[a](n: &BigInt) -> scalar Scalar;
        div_integer[a](n: &BigInt) -> fallible Result<Scalar>;
        multiplication[]() -> plain Multiplication;
        has_denominators[]() -> plain bool;
        root[a](n: u64) -> fallible Result<Scalar>;
        magnitude[a]() -> plain f64;
        rounds[]() -> plain bool;
    }

    fn elementary(&self, function: Elementary, a: &Scalar) -> Result<Scalar> {
        within!(self, |ring| ring
            .elementary(function, view(ring, a))
            .map(|value| wrap(ring, value)))
    }

    fn derived(&self, function: Derived, a: &Scalar) -> Result<Option<Jet<Scalar>>> {
        within!(self, |ring| {
            let jet = ring.derived(function, view(ring, a))?;
            Ok(jet.map(|jet| jet.map(|c| wrap(ring, c))))
        })
    }

    fn add_mul(&self, sum: &mut Scalar, a: &Scalar, b: &Scalar) {
        within!(self, |ring| ring.add_mul(view_mut(ring, sum), view(ring, a), view(ring, b)));
    }

    fn dot<'a>(&self, mut pairs: impl Iterator<Item = (&'a Scalar, &'a Scalar)>) -> Scalar {
        self.dot_of(&mut pairs)
    }

    fn convolve(&self, job: &Convolution<'_, Scalar>) -> Result<Vec<Vec<Scalar>>> {
        // Integers are the bulk of the work, and need not be copied.
        let is_integer = |a: &Scalar| view(&Rationals, a).denom().is_one();
        match self {
            Self::Integers(_) => {
                return convolve_integers(self, job, |a| view(&Integers, a), Scalar::Integers);
            }
            Self::Rationals(_)
                if job.factors.iter().all(|factor| factor.coefficients.iter().all(is_integer)) =>
            {
                return convolve_integers(
                    self,
                    job,
                    |a| view(&Rationals, a).numer(),
                    |n| Scalar::Rationals(n.into()),
                );
            }
            _ => {}
        }
        within!(self, |ring| {
            let copies: Vec<_> =
                job.factors.iter().map(|factor| unwrap_all(ring, factor.coefficients)).collect();
            let factors: Vec<_> = copies
                .iter()
                .zip(job.factors)
                .map(|(copy, factor)| Factor::new(copy, factor.memo))
                .collect();
            let sums = ring.convolve(&Convolution::new(&factors, job.sums, job.window.clone()))?;
            Ok(sums.into_iter().map(|sum| wrap_all(ring, sum)).collect())
        })
    }

    fn common_denominator<'a>(&self, mut values: impl Iterator<Item = &'a Scalar>) -> BigInt {
        self.common_denominator_of(&mut values)
    }

    fn cancel(&self, numerators: &mut [Scalar], denominator: &mut BigInt) {
        within!(self, |ring| {
            let mut inner: Vec<_> = numerators
                .iter_mut()
                .map(|a| std::mem::replace(view_mut(ring, a), ring.zero()))
                .collect();
            ring.cancel(&mut inner, denominator);
            numerators.iter_mut().zip(inner).for_each(|(a, cancelled)| *a = wrap(ring, cancelled));
        });
    }
}

/// Cases may be built on `Dynamic` itself. Erasing the iterator's type keeps that from
/// instantiating these methods without end.
impl Dynamic {
    fn dot_of<'a>(&self, pairs: &mut dyn Iterator<Item = (&'a Scalar, &'a Scalar)>) -> Scalar {
        within!(self, |ring| wrap(
            ring,
            ring.dot(pairs.map(|(a, b)| (view(ring, a), view(ring, b))))
        ))
    }

    fn common_denominator_of(&self, values: &mut dyn Iterator<Item = &Scalar>) -> BigInt {
        within!(self, |ring| ring.common_denominator(values.map(|a| view(ring, a))))
    }
}

fn unwrap_terms<R: Case>(ring: &R, terms: &Terms<Scalar>) -> Terms<R::Element> {
    Terms {
        monomials: terms.monomials.clone(),
        coefficients: unwrap_all(ring, &terms.coefficients),
    }
}

fn wrap_terms<R: Case>(ring: &R, terms: Terms<R::Element>) -> Terms<Scalar> {
    Terms { monomials: terms.monomials, coefficients: wrap_all(ring, terms.coefficients) }
}

impl Factoring for Dynamic {
    forward! {
        has_gcds[]() -> plain bool;
        has_formal_gcds[]() -> plain bool;
        has_untested_modulus[]() -> plain bool;
        specialize[a](field: &IntegersMod, seed: u64) -> plain Option<u64>;
        as_rational[a]() -> plain Option<BigRational>;
        rational_part[a]() -> plain Option<BigRational>;
        embedded[a]() -> plain Option<Embedded>;
    }

    fn content(&self, coefficients: &[Scalar]) -> Scalar {
        // The content of a list is that of its parts' contents, and parts need no large copy.
        within!(self, |ring| {
            let parts =
                coefficients.chunks(1 << 10).map(|part| ring.content(&unwrap_all(ring, part)));
            wrap(ring, ring.content(&parts.collect::<Vec<_>>()))
        })
    }

    fn polynomial_gcd(&self, a: &Terms<Scalar>, b: &Terms<Scalar>) -> Result<Terms<Scalar>> {
        within!(self, |ring| Ok(wrap_terms(
            ring,
            ring.polynomial_gcd(&unwrap_terms(ring, a), &unwrap_terms(ring, b))?
        )))
    }

    fn irreducible_factors(&self, f: &Terms<Scalar>) -> Result<Vec<Terms<Scalar>>> {
        within!(self, |ring| Ok(ring
            .irreducible_factors(&unwrap_terms(ring, f))?
            .into_iter()
            .map(|g| wrap_terms(ring, g))
            .collect()))
    }

    fn coprime_factors(&self, f: &[Scalar]) -> Result<Option<Vec<CoprimeFactor<Scalar>>>> {
        within!(self, |ring| {
            let Some(factors) = ring.coprime_factors(&unwrap_all(ring, f))? else {
                return Ok(None);
            };
            Ok(Some(factors.into_iter().map(|g| g.map(|c| wrap(ring, c))).collect()))
        })
    }

    fn factors_without_growth(
        &self,
        f: &Terms<Scalar>,
        elements: &[Scalar],
    ) -> Result<Vec<Terms<Scalar>>> {
        within!(self, |ring| {
            let factors =
                ring.factors_without_growth(&unwrap_terms(ring, f), &unwrap_all(ring, elements))?;
            Ok(factors.into_iter().map(|g| wrap_terms(ring, g)).collect())
        })
    }

    fn dense_factors(&self, f: &[Scalar]) -> Result<Option<Vec<(Vec<Scalar>, usize)>>> {
        let Self::Constants(ring) = self else { return Ok(None) };
        let factors = ring.dense_factors(&unwrap_all(&**ring, f))?;
        let wrapped = |(g, multiplicity)| (wrap_all(&**ring, g), multiplicity);
        Ok(factors.map(|factors| factors.into_iter().map(wrapped).collect()))
    }

    fn split_power(&self, a: &Scalar, n: u64) -> Result<(Scalar, Scalar)> {
        within!(self, |ring| ring
            .split_power(view(ring, a), n)
            .map(|(outside, inside)| (wrap(ring, outside), wrap(ring, inside))))
    }

    fn prime_basis(&self) -> Option<Vec<Scalar>> {
        within!(self, |ring| Some(wrap_all(ring, ring.prime_basis()?)))
    }
}
