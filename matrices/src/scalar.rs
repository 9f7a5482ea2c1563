//! Roots and functions of the multiples of the identity, around which a series of matrices is expanded.

use krull_algebra_traits::internal::trivial_root;
use krull_algebra_traits::{Elementary, Error, Extension, Result, Ring};

use crate::Matrix;

impl<R: Ring> Matrix<R> {
    /// The `c` for which this square matrix is certainly `c` times the identity.
    pub(crate) fn as_scalar(&self) -> Option<&R::Element> {
        let (base, size) = (self.ring.base(), self.ring.size());
        let (c, others) = self.entries.split_first()?;
        let fits = |(place, entry): (usize, &R::Element)| {
            let is_diagonal = place % (size + 1) == 0;
            if is_diagonal { base.is_zero(&base.sub(entry, c)) } else { base.is_zero(entry) }
        };
        (1..).zip(others).all(fits).then_some(c)
    }

    /// The scalar root of a scalar matrix.
    pub(crate) fn scalar_root(&self, n: u64) -> Result<Self> {
        match self.as_scalar().map(|c| self.ring.base().root(c, n)) {
            // A rotation is a square root of -1.
            None | Some(Err(Error::Undefined(_))) => trivial_root(&self.ring, self, n),
            Some(root) => Ok(self.ring.lift(root?)),
        }
    }

    /// This matrix as a scalar, at which `function` is to be taken.
    pub(crate) fn scalar_argument(&self, function: Elementary) -> Result<&R::Element> {
        self.as_scalar().ok_or_else(|| {
            Error::undecided(format!(
                "{function} of a constant matrix is known only for a multiple of the identity, and {self} is none"
            ))
        })
    }
}
