//! Modules, and rings built on other rings.

use std::marker::PhantomData;

use crate::ring::check_member;
use crate::{AbelianGroup, Result, Ring};

/// A left module over the ring `R`.
///
/// Laws: `scale` is additive in each argument, 1 acts as the identity, and
/// `(a*b)·v = a·(b·v)`.
pub trait RModule<R: Ring>: AbelianGroup {
    /// The ring of scalars.
    fn scalars(&self) -> &R;

    /// The external product `scalar · v`.
    fn scale(&self, scalar: &R::Element, v: &Self::Element) -> Self::Element;
}

/// A ring built on another, which it contains as its constants: polynomials, matrices, series.
pub trait Extension: Ring {
    /// The ring one level down.
    type Base: Ring;

    /// The ring one level down.
    fn base(&self) -> &Self::Base;

    /// The image of `a`, which must be an element of the base ring.
    fn lift(&self, a: <Self::Base as AbelianGroup>::Element) -> Self::Element;
}

/// The [`Contains`] path to a ring's own elements.
#[derive(Debug)]
pub enum Own {}

/// The [`Contains`] path that goes down to the base ring and follows `Path` from there.
#[derive(Debug)]
pub struct Inner<Path>(PhantomData<Path>);

/// A ring with elements of type `S` at some level of its tower.
///
/// The compiler infers `Path`. That is how a rational, a polynomial and a matrix all act on a
/// series over matrices over polynomials with no conversion. Every [`Ring`] and [`Extension`]
/// has this trait; never implement it.
#[diagnostic::on_unimplemented(message = "`{S}` is not an element of any level of `{Self}`")]
pub trait Contains<S, Path>: Ring {
    /// The image of `scalar`. Fails if it comes from a different ring of the same type.
    fn embed(&self, scalar: &S) -> Result<Self::Element>;
}

impl<R: Ring> Contains<R::Element, Own> for R {
    fn embed(&self, scalar: &R::Element) -> Result<R::Element> {
        check_member(self, scalar)?;
        Ok(scalar.clone())
    }
}

impl<R: Extension, S, Path> Contains<S, Inner<Path>> for R
where
    R::Base: Contains<S, Path>,
{
    fn embed(&self, scalar: &S) -> Result<R::Element> {
        Ok(self.lift(self.base().embed(scalar)?))
    }
}
