//! Referring to variables.

use krull_algebra_traits::{Error, Result};

use crate::sparse::Packing;

/// A reference to one of a ring's variables: its name, or its position counted from 0.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(Rationals, ["x", "y"]);
/// assert_eq!(ring.variable("y")?, ring.variable(1)?);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Variable: sealed::Sealed {
    /// The position among `names`. Fails if there is no such variable.
    fn position(&self, names: &[String]) -> Result<usize>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for usize {}
    impl Sealed for str {}
    impl Sealed for String {}
    impl<V: Sealed + ?Sized> Sealed for &V {}
}

impl Variable for usize {
    fn position(&self, names: &[String]) -> Result<usize> {
        match *self < names.len() {
            true => Ok(*self),
            false => Err(Error::undefined(format!("there is no variable {self} in {names:?}"))),
        }
    }
}

impl Variable for str {
    fn position(&self, names: &[String]) -> Result<usize> {
        Packing::charge(names.len());
        let position = names.iter().position(|name| name == self);
        position
            .ok_or_else(|| Error::undefined(format!("there is no variable {self} in {names:?}")))
    }
}

impl Variable for String {
    fn position(&self, names: &[String]) -> Result<usize> {
        self.as_str().position(names)
    }
}

impl<V: Variable + ?Sized> Variable for &V {
    fn position(&self, names: &[String]) -> Result<usize> {
        (**self).position(names)
    }
}
