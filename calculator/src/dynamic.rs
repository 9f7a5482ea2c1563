//! One ring that stands for any of the less common ones, so that the library is compiled for it
//! only once.

use std::fmt;

use krull::{
    AbelianGroup, BigInt, BigIntegersMod, BigRational, Convolution, Factor, Factoring, Floats,
    Integers, IntegersMod, Multiplication, Rationals, Result, Ring, RingKind,
};

/// A ring that is a case of [`Dynamic`].
pub trait Case: Ring {
    fn dynamic(&self) -> Dynamic;
    fn scalar(a: Self::Element) -> Scalar;
    /// A scalar meets only the ring that it came from, or that [`contains`](Ring) it.
    fn view(a: &Scalar) -> Option<&Self::Element>;
    fn view_mut(a: &mut Scalar) -> Option<&mut Self::Element>;
}

macro_rules! cases {
    ($($case:ident($ring:ty)),* $(,)?) => {
        #[derive(Clone, PartialEq)]
        pub enum Dynamic {
            $($case($ring)),*
        }

        #[derive(Clone, Debug)]
        pub enum Scalar {
            $($case(<$ring as AbelianGroup>::Element)),*
        }

        $(impl Case for $ring {
            fn dynamic(&self) -> Dynamic {
                Dynamic::$case(self.clone())
            }
            fn scalar(a: Self::Element) -> Scalar {
                Scalar::$case(a)
            }
            fn view(a: &Scalar) -> Option<&Self::Element> {
                if let Scalar::$case(a) = a { Some(a) } else { None }
            }
            fn view_mut(a: &mut Scalar) -> Option<&mut Self::Element> {
                if let Scalar::$case(a) = a { Some(a) } else { None }
            }
        })*

        /// Runs `$body` with the ring inside.
        macro_rules! within {
            ($dynamic:expr, |$inner:ident| $body:expr) => {
                match $dynamic {
                    $(Dynamic::$case($inner) => $body),*
                }
            };
        }
    };
}

cases! {
    Rationals(Rationals),
    Residues(IntegersMod),
    Integers(Integers),
    BigResidues(BigIntegersMod),
    Floats(Floats),
}

const MEMBER: &str = "containers check that their entries belong to the ring";

fn view<'a, R: Case>(_: &R, a: &'a Scalar) -> &'a R::Element {
    R::view(a).expect(MEMBER)
}

fn view_mut<'a, R: Case>(_: &R, a: &'a mut Scalar) -> &'a mut R::Element {
    R::view_mut(a).expect(MEMBER)
}

fn wrap<R: Case>(_: &R, a: R::Element) -> Scalar {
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
        integer[](n: i64) -> scalar Scalar;
        big_integer[](n: &BigInt) -> scalar Scalar;
        rational[](q: &BigRational) -> fallible Result<Scalar>;
        div[a, b]() -> fallible Result<Scalar>;
        pow[a](exponent: u64) -> fallible Result<Scalar>;
        mul_integer[a](n: &BigInt) -> scalar Scalar;
        div_integer[a](n: &BigInt) -> fallible Result<Scalar>;
        multiplication[]() -> plain Multiplication;
        has_denominators[]() -> plain bool;
    }

    fn add_mul(&self, sum: &mut Scalar, a: &Scalar, b: &Scalar) {
        within!(self, |ring| ring.add_mul(view_mut(ring, sum), view(ring, a), view(ring, b)));
    }

    fn dot<'a>(&self, mut pairs: impl Iterator<Item = (&'a Scalar, &'a Scalar)>) -> Scalar {
        self.dot_of(&mut pairs)
    }

    fn convolve(&self, job: &Convolution<'_, Scalar>) -> Result<Vec<Vec<Scalar>>> {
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

    fn common_denominator_of<'a>(&self, values: &mut dyn Iterator<Item = &'a Scalar>) -> BigInt {
        within!(self, |ring| ring.common_denominator(values.map(|a| view(ring, a))))
    }
}

impl Factoring for Dynamic {
    fn factor_monic(&self, f: &[Scalar]) -> Result<Vec<(Vec<Scalar>, usize)>> {
        within!(self, |ring| {
            let factors = ring.factor_monic(&unwrap_all(ring, f))?;
            Ok(factors
                .into_iter()
                .map(|(g, multiplicity)| (wrap_all(ring, g), multiplicity))
                .collect())
        })
    }
}
