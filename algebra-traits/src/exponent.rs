//! The ways to write a rational exponent.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{Error, Result};

/// A rational exponent or degree: an integer, a pair of numerator and denominator, or a
/// [`BigRational`]. The trait is sealed.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PuiseuxSeriesRing::new(Rationals, ["x"]).variables();
/// let f = (&x + x.pow(2)).pow_rational((-1, 2))?;
/// assert_eq!(f.coefficient(&[(3, 2)])?.to_string(), "3/8");
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Exponent: sealed::Sealed {
    /// The value. Fails on a denominator of 0.
    fn to_rational(&self) -> Result<BigRational>;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! exponents {
    ($($exact:ty),*) => {$(
        impl sealed::Sealed for $exact {}
        impl Exponent for $exact {
            fn to_rational(&self) -> Result<BigRational> {
                Ok(BigInt::from(self.clone()).into())
            }
        }
    )*};
}
exponents!(i32, i64, u32, u64, usize, BigInt);

impl sealed::Sealed for BigRational {}
impl Exponent for BigRational {
    fn to_rational(&self) -> Result<BigRational> {
        Ok(self.clone())
    }
}

impl sealed::Sealed for (i64, i64) {}
impl Exponent for (i64, i64) {
    fn to_rational(&self) -> Result<BigRational> {
        match *self {
            (_, 0) => Err(Error::undefined("an exponent has the denominator 0")),
            (numerator, denominator) => Ok(BigRational::new(numerator.into(), denominator.into())),
        }
    }
}

impl<E: Exponent> sealed::Sealed for &E {}
impl<E: Exponent> Exponent for &E {
    fn to_rational(&self) -> Result<BigRational> {
        (**self).to_rational()
    }
}
