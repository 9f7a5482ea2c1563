//! Vectors as a module over the rings beneath their entries.

use krull_algebra_traits::{BuiltOn, RModule, Restricted, Result, Ring};

use crate::FreeModule;

impl<R: Ring> FreeModule<R> {
    /// [`RModule::restrict_scalars`] from the ring of the entries. Vectors are a module over their
    /// matrices too, so the trait's method would have to be told which ring is meant.
    ///
    /// ```
    /// use krull::FreeModule;
    /// use krull::prelude::*;
    ///
    /// let ring = PolynomialRing::new(Integers, ["x"]);
    /// let module = FreeModule::new(ring.clone(), 2).restrict_scalars(&Integers)?;
    /// assert_eq!(module.scale(&3.into(), &ring.parse_vector("[1, x]")?).to_string(), "[3, 3*x]");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn restrict_scalars<S: Ring, Path>(&self, scalars: &S) -> Result<Restricted<Self, S>>
    where
        R: BuiltOn<S, Path>,
    {
        RModule::<R>::restrict_scalars(self, scalars)
    }
}
