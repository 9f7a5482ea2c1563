//! Modules, and rings built on other rings.

use std::marker::PhantomData;

use num_bigint::BigInt;

use crate::ring::check_member;
use crate::{AbelianGroup, Error, Result, Ring};

/// A left module over the ring `R`.
///
/// Laws: `scale` is additive in each argument, 1 acts as the identity, and
/// `(a*b)·v = a·(b·v)`.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(Integers, ["x"]);
/// assert_eq!(ring.scale(&3.into(), &ring.parse("1 + x")?).to_string(), "3 + 3*x");
/// # Ok::<(), krull::Error>(())
/// ```
pub trait RModule<R: Ring>: AbelianGroup {
    /// The ring of scalars.
    fn scalars(&self) -> &R;

    /// The external product `scalar · v`.
    fn scale(&self, scalar: &R::Element, v: &Self::Element) -> Self::Element;

    /// The same elements as a module over `scalars`, a ring at any level of the tower of `R`. Fails
    /// if that level has a different ring of the same type.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// fn mean<M: RModule<Rationals>>(m: &M, v: &M::Element, w: &M::Element) -> M::Element {
    ///     m.scale(&BigRational::new(1.into(), 2.into()), &m.add(v, w))
    /// }
    ///
    /// let ring = PolynomialRing::new(MatrixRing::new(Rationals, 1), ["x"]);
    /// let module = ring.restrict_scalars(&Rationals)?;
    /// assert_eq!(mean(&module, &ring.parse("x")?, &ring.parse("3*x")?), ring.parse("2*x")?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    fn restrict_scalars<S: Ring, Path>(&self, scalars: &S) -> Result<crate::Restricted<Self, S>>
    where
        R: crate::BuiltOn<S, Path>,
    {
        crate::Restricted::new::<R, Path>(self, scalars)
    }
}

/// A ring built on another, which it contains as its constants: polynomials, matrices, series.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = MatrixRing::new(Rationals, 2);
/// assert_eq!(ring.lift(ring.base().integer(3)).to_string(), "matrix([[3, 0], [0, 3]])");
/// ```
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
/// has this trait, which is sealed.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(MatrixRing::new(Rationals, 1), ["x"]).variables();
/// assert_eq!(x.scale(&Rationals.parse("1/2")?)?.to_string(), "matrix([[1/2]])*x");
/// # Ok::<(), krull::Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "`{S}` is not an element of any level of `{Self}`")]
pub trait Contains<S, Path>: Ring + sealed::Sealed<S, Path> {
    /// The image of `scalar`. Fails if it comes from a different ring of the same type.
    #[doc(hidden)]
    fn embed(&self, scalar: &S) -> Result<Self::Element>;
}

mod sealed {
    use super::{Contains, Extension, Inner, Own, Ring};

    pub trait Sealed<S, Path> {}
    impl<R: Ring> Sealed<R::Element, Own> for R {}
    impl<R: Extension<Base: Contains<S, Path>>, S, Path> Sealed<S, Inner<Path>> for R {}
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

/// [`AbelianGroup::decide_zero`] for a container: one non-zero entry settles it, even if others
/// are undecided.
pub fn decide_all_zero<'a, G: AbelianGroup>(
    group: &G,
    entries: impl IntoIterator<Item = &'a G::Element>,
) -> Result<bool> {
    let mut verdict = Ok(true);
    for entry in entries {
        match group.decide_zero(entry) {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            doubt @ Err(Error::Undecided(_) | Error::Precision(_)) => verdict = doubt,
            failure => return failure,
        }
    }
    verdict
}

/// [`Ring::cancel`] for containers, given the entries of each.
pub fn cancel_within<R: Ring>(
    ring: &R,
    mut containers: Vec<&mut [R::Element]>,
    denominator: &mut BigInt,
) {
    let entries = containers.iter_mut().flat_map(|entries| entries.iter_mut());
    let mut all: Vec<_> = entries.map(|entry| std::mem::replace(entry, ring.zero())).collect();
    ring.cancel(&mut all, denominator);
    containers.into_iter().flatten().zip(all).for_each(|(entry, cancelled)| *entry = cancelled);
}
