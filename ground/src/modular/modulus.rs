//! Arithmetic modulo one word, by Möller and Granlund's division with a reciprocal.

/// A modulus of at least 2. Operands are reduced residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WordModulus {
    n: u64,
    /// `n << shift` has its top bit set, and `reciprocal` is `2^128 / that - 2^64`, rounded down.
    shift: u32,
    reciprocal: u64,
}

impl WordModulus {
    pub(crate) fn new(n: u64) -> Self {
        let shift = n.leading_zeros();
        Self { n, shift, reciprocal: (u128::MAX / u128::from(n << shift)) as u64 }
    }

    #[inline]
    pub(crate) fn get(self) -> u64 {
        self.n
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_shifted(u128::from(a) * u128::from(b << self.shift))
    }

    /// `value` modulo `n`, for `value < n * 2^64`.
    #[inline]
    pub(crate) fn reduce(self, value: u128) -> u64 {
        self.reduce_shifted(value << (self.shift & 63))
    }

    /// `high * 2^128 + low` modulo `n`.
    #[inline]
    pub(crate) fn reduce_wide(self, high: u64, low: u128) -> u64 {
        let mut top = u128::from(high) << 64 | low >> 64;
        if top >= u128::from(self.n) {
            if high >= self.n {
                top = u128::from(high % self.n) << 64 | low >> 64;
            }
            top = self.reduce(top).into();
        }
        self.reduce(top << 64 | u128::from(low as u64))
    }

    #[inline]
    fn reduce_shifted(self, value: u128) -> u64 {
        let divisor = self.n << self.shift;
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(
            rest > estimate as u64,
            rest.wrapping_add(divisor),
            rest,
        );
        (if rest >= divisor { rest - divisor } else { rest }) >> self.shift
    }

    pub(crate) fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    /// By the extended Euclidean algorithm. The cofactors alternate in sign, so only their
    /// absolute values are kept. That lets them fit a word, which the signed ones of the generic
    /// `Euclid` would not.
    pub(crate) fn inverse(self, a: u64) -> Option<u64> {
        let (mut r, mut next_r, mut t, mut next_t, mut negative) = (self.n, a, 0, 1, true);
        while next_r != 0 {
            (t, next_t) = (next_t, t + r / next_r * next_t);
            (r, next_r, negative) = (next_r, r % next_r, !negative);
        }
        (r == 1).then(|| if negative { self.n - t } else { t })
    }
}
