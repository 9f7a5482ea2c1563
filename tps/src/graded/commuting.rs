//! The check that the constants of a function or a root commute with its argument.
//!
//! A part of the result depends only on the parts up to its degree, so the check may go part by part.

use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_runtime::poll;

use super::{Graded, Slice};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// Whether `c` is seen to commute with everything.
    pub fn is_central(self, c: &E) -> bool {
        let ring = self.ring;
        ring.kind() >= RingKind::Commutative
            || ring.is_zero(c)
            || ring.is_one(c)
            || ring.is_one(&ring.neg(c))
    }

    /// Fails unless `c` commutes with each coefficient of `slice`.
    pub fn check_commutes(self, c: &E, slice: Slice<'_, E>) -> Result<()> {
        if self.is_central(c) {
            return Ok(());
        }
        let ring = self.ring;
        for (degree, a) in self.numerators(slice) {
            poll(2)?;
            if !ring.decide_zero(&ring.sub(&ring.mul(a, c), &ring.mul(c, a)))? {
                return Err(Error::undecided(format!(
                    "the constant {} does not commute with the part of degree {degree}, and a function or a root is expanded only around one that does",
                    ring.display(c)
                )));
            }
        }
        Ok(())
    }
}
