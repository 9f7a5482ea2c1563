//! Restriction of scalars: a module over a ring is one over each ring beneath that.
//!
//! It is a view, and no further `impl RModule`. With two of those on one type, the compiler could
//! not infer the ring of scalars in any call.

use std::fmt;

use crate::ring::check_same;
use crate::{AbelianGroup, Extension, Inner, Own, RModule, Result, Ring};

/// A ring that has the ring `S` at some level of its tower, its own included.
///
/// The compiler infers `Path`. Every [`Ring`] and [`Extension`] has this trait, which is sealed.
///
/// ```
/// use krull::BuiltOn;
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(MatrixRing::new(PrimeField::new(7)?, 2), ["x"]);
/// let field: &PrimeField = ring.inner_ring();
/// assert_eq!(field.modulus(), 7);
/// # Ok::<(), krull::Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "`{S}` is not a level of `{Self}`")]
pub trait BuiltOn<S: Ring, Path>: Ring + sealed::Sealed<S, Path> {
    /// The ring at that level.
    fn inner_ring(&self) -> &S;
}

mod sealed {
    use super::{BuiltOn, Extension, Inner, Own, Ring};

    pub trait Sealed<S: Ring, Path>: Ring {
        fn image_of_inner(&self, scalar: S::Element) -> Self::Element;
    }

    impl<R: Ring> Sealed<R, Own> for R {
        fn image_of_inner(&self, scalar: R::Element) -> R::Element {
            scalar
        }
    }

    impl<R: Extension<Base: BuiltOn<S, Path>>, S: Ring, Path> Sealed<S, Inner<Path>> for R {
        fn image_of_inner(&self, scalar: S::Element) -> R::Element {
            self.lift(Sealed::<S, Path>::image_of_inner(self.base(), scalar))
        }
    }
}

impl<R: Ring> BuiltOn<R, Own> for R {
    fn inner_ring(&self) -> &R {
        self
    }
}

impl<R: Extension<Base: BuiltOn<S, Path>>, S: Ring, Path> BuiltOn<S, Inner<Path>> for R {
    fn inner_ring(&self) -> &S {
        BuiltOn::<S, Path>::inner_ring(self.base())
    }
}

/// The module `M`, with the same elements, as an [`RModule`] over the inner ring `S`.
/// [`RModule::restrict_scalars`] makes it, and has an example.
#[derive(Clone)]
pub struct Restricted<M: AbelianGroup, S: Ring> {
    module: M,
    scalars: S,
    /// As a pointer, it keeps the levels between `M` and `S` out of the type.
    scale: fn(&M, &S::Element, &M::Element) -> M::Element,
}

impl<M: AbelianGroup, S: Ring> Restricted<M, S> {
    pub(crate) fn new<R: BuiltOn<S, Path>, Path>(module: &M, scalars: &S) -> Result<Self>
    where
        M: RModule<R>,
    {
        check_same(BuiltOn::<S, Path>::inner_ring(module.scalars()), scalars)?;
        let scale = |module: &M, scalar: &S::Element, v: &M::Element| {
            let image = sealed::Sealed::<S, Path>::image_of_inner(module.scalars(), scalar.clone());
            module.scale(&image, v)
        };
        Ok(Self { module: module.clone(), scalars: scalars.clone(), scale })
    }
}

impl<M: AbelianGroup, S: Ring> PartialEq for Restricted<M, S> {
    fn eq(&self, other: &Self) -> bool {
        self.module == other.module
    }
}

impl<M: AbelianGroup, S: Ring> fmt::Debug for Restricted<M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} as a module over {:?}", self.module, self.scalars)
    }
}

impl<M: AbelianGroup, S: Ring> AbelianGroup for Restricted<M, S> {
    type Element = M::Element;

    fn zero(&self) -> M::Element {
        self.module.zero()
    }

    fn add(&self, a: &M::Element, b: &M::Element) -> M::Element {
        self.module.add(a, b)
    }

    fn neg(&self, a: &M::Element) -> M::Element {
        self.module.neg(a)
    }

    fn is_zero(&self, a: &M::Element) -> bool {
        self.module.is_zero(a)
    }

    fn decide_zero(&self, a: &M::Element) -> Result<bool> {
        self.module.decide_zero(a)
    }

    fn contains(&self, a: &M::Element) -> bool {
        self.module.contains(a)
    }

    fn sub(&self, a: &M::Element, b: &M::Element) -> M::Element {
        self.module.sub(a, b)
    }
}

impl<M: AbelianGroup, S: Ring> RModule<S> for Restricted<M, S> {
    fn scalars(&self) -> &S {
        &self.scalars
    }

    fn scale(&self, scalar: &S::Element, v: &M::Element) -> M::Element {
        (self.scale)(&self.module, scalar, v)
    }
}
