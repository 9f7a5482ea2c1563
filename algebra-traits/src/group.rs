//! Abelian groups, written additively.

use std::fmt::Debug;

use crate::Result;

/// An abelian group, as a value that operates on its elements.
///
/// Laws: `add` is associative and commutative, `zero` is neutral, and `neg` inverts. Two groups
/// compare equal when their elements may be mixed. A clone must be cheap.
///
/// ```
/// use krull::prelude::*;
///
/// fn double<G: AbelianGroup>(group: &G, a: &G::Element) -> G::Element {
///     group.add(a, a)
/// }
///
/// assert_eq!(double(&IntegersMod::new(7)?, &5), 3);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait AbelianGroup: Clone + PartialEq + Debug + Send + Sync + 'static {
    /// The data of one element.
    type Element: Clone + Debug + Send + Sync + 'static;

    /// The neutral element.
    fn zero(&self) -> Self::Element;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// Whether `a` is *certainly* zero, which is enough to drop a term. It must be cheap, and
    /// true of [`zero`](Self::zero). A group that may answer `false` for a zero also overrides
    /// [`decide_zero`](Self::decide_zero).
    fn is_zero(&self, a: &Self::Element) -> bool;

    /// Decides whether `a` is zero, as a pivot or a leading term needs. Fails with
    /// [`Undecided`](crate::Error::Undecided) or [`Precision`](crate::Error::Precision) when `a`
    /// is zero only as far as it is known.
    fn decide_zero(&self, a: &Self::Element) -> Result<bool> {
        Ok(self.is_zero(a))
    }

    /// Whether `a` is an element of this very group: a reduced residue, a matrix of the right
    /// size. Values are checked where they enter a container, so arithmetic may assume it.
    fn contains(&self, _a: &Self::Element) -> bool {
        true
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// `a += b`.
    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.add(a, b);
    }

    /// `a -= b`.
    fn sub_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.sub(a, b);
    }

    /// `a = -a`.
    fn neg_assign(&self, a: &mut Self::Element) {
        *a = self.neg(a);
    }
}
