//! Numbers before they meet a coefficient ring.

use krull::{AbelianGroup, BigRational, Error, Rationals, Result, Ring};

/// A rational number. It stays one until it meets a variable or is printed, so that exponents,
/// degrees and indices are ordinary whatever the ring.
#[derive(Clone)]
pub struct Number {
    pub value: BigRational,
    /// Whether it counts something, and so prints as it is.
    pub is_ordinary: bool,
    /// Why it is no coefficient: modulo 7, `7/7` is a good exponent but not the residue 1.
    fault: Option<Error>,
}

impl Number {
    pub fn literal(value: BigRational) -> Self {
        Self { value, is_ordinary: false, fault: None }
    }

    pub fn ordinary(value: BigRational) -> Self {
        Self { is_ordinary: true, ..Self::literal(value) }
    }

    pub fn in_ring<R: Ring>(&self, ring: &R) -> Result<R::Element> {
        self.fault.clone().map_or_else(|| ring.rational(&self.value), Err)
    }

    fn with(self, other: &Self, value: BigRational) -> Self {
        Self {
            value,
            is_ordinary: self.is_ordinary || other.is_ordinary,
            fault: self.fault.or_else(|| other.fault.clone()),
        }
    }

    pub fn plus(self, other: &Self) -> Self {
        let value = Rationals.add(&self.value, &other.value);
        self.with(other, value)
    }

    pub fn times(self, other: &Self) -> Self {
        let value = Rationals.mul(&self.value, &other.value);
        self.with(other, value)
    }

    pub fn over(self, other: &Self, ring: &impl Ring) -> Result<Self> {
        let value = Rationals.div(&self.value, &other.value)?;
        let fault =
            other.in_ring(ring).and_then(|divisor| ring.div(&self.in_ring(ring)?, &divisor)).err();
        Ok(Self { fault, ..self.with(other, value) })
    }

    pub fn pow(self, exponent: u64) -> Result<Self> {
        Ok(Self { value: Rationals.pow(&self.value, exponent)?, ..self })
    }
}
