//! Rings with a unit element.

use std::fmt;
use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::One;

use crate::convolution::{convolve_plainly, is_short, schoolbook};
use crate::elementary::{Derived, Jet};
use crate::perfect_power::rational_root;
use crate::power::power;
use crate::{AbelianGroup, Convolution, Elementary, Error, Multiplication, Result};

/// What a ring promises beyond the ring laws. Each kind includes those before it.
///
/// ```
/// use krull::prelude::*;
///
/// assert_eq!(IntegersMod::new(7)?.kind(), RingKind::Field);
/// assert!(IntegersMod::new(6)?.kind() < RingKind::Domain);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum RingKind {
    /// Nothing more.
    General,
    /// `a*b = b*a`.
    Commutative,
    /// Commutative, with no zero divisors.
    Domain,
    /// Commutative, and every non-zero element is a unit.
    Field,
}

/// An associative ring with 1. It need not be commutative, and it may have zero divisors.
///
/// Only [`one`](Self::one) and [`mul`](Self::mul) are required. Most rings also give
/// [`inverse`](Self::inverse), [`kind`](Self::kind) and [`write`](Self::write). Some further
/// methods tell more of the ring, as [`root`](Self::root) does. The rest are fast paths, whose
/// overrides must agree with the defaults; [`laws::check_ring`](crate::laws::check_ring) tests that.
///
/// Laws: `mul` is associative, `one` is neutral, and `mul` distributes over `add` on both sides.
///
/// ```
/// use krull::prelude::*;
///
/// /// The dual numbers `a + b*ε` modulo 256.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Duals;
///
/// impl AbelianGroup for Duals {
///     type Element = [u8; 2];
///     fn zero(&self) -> [u8; 2] { [0, 0] }
///     fn add(&self, a: &[u8; 2], b: &[u8; 2]) -> [u8; 2] { [0, 1].map(|i| a[i].wrapping_add(b[i])) }
///     fn neg(&self, a: &[u8; 2]) -> [u8; 2] { a.map(u8::wrapping_neg) }
///     fn is_zero(&self, a: &[u8; 2]) -> bool { *a == [0, 0] }
/// }
///
/// impl Ring for Duals {
///     fn one(&self) -> [u8; 2] { [1, 0] }
///     fn mul(&self, &[a, b]: &[u8; 2], &[c, d]: &[u8; 2]) -> [u8; 2] {
///         [a.wrapping_mul(c), a.wrapping_mul(d).wrapping_add(b.wrapping_mul(c))]
///     }
/// }
///
/// let [x] = PowerSeriesRing::new(Duals, ["x"]).variables();
/// assert_eq!((1 - x.scale(&[2, 1])?).inverse()?.coefficient(&[3])?, [8, 12]);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Ring: AbelianGroup {
    /// The unit element.
    fn one(&self) -> Self::Element;

    /// `a * b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The two-sided inverse of `a`, or [`Error::Undefined`] if there is none.
    ///
    /// The default inverts 1 and -1, and is [`Error::Undecided`] for other non-zero elements.
    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        if self.is_one(a) || self.is_one(&self.neg(a)) {
            Ok(a.clone())
        } else if self.is_zero(a) {
            Err(Error::undefined("division by zero"))
        } else {
            Err(Error::undecided(format!("the ring has no method to invert {}", self.display(a))))
        }
    }

    /// What this ring promises. Algorithms that need commutativity or a field check it first.
    fn kind(&self) -> RingKind {
        RingKind::General
    }

    /// Prints `a`. Containers add the brackets that a sum needs. The default uses [`fmt::Debug`].
    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a:?}")
    }

    /// `a` as something to print.
    fn display<'a>(&'a self, a: &'a Self::Element) -> impl fmt::Display + 'a {
        Displayed(self, a)
    }

    /// The characteristic, if the ring knows it.
    fn characteristic(&self) -> Option<BigInt> {
        None
    }

    /// Whether `a` is certainly 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        self.is_zero(&self.sub(a, &self.one()))
    }

    /// The image of an integer.
    fn integer(&self, n: i64) -> Self::Element {
        self.big_integer(&n.into())
    }

    /// The image of an integer of any size.
    fn big_integer(&self, n: &BigInt) -> Self::Element {
        let (mut image, one) = (self.zero(), self.one());
        for bit in (0..n.bits()).rev() {
            image = self.add(&image, &image);
            if n.magnitude().bit(bit) {
                self.add_assign(&mut image, &one);
            }
        }
        if n.sign() == Sign::Minus { self.neg(&image) } else { image }
    }

    /// An integer whose image is `a`, if the ring is exact and knows one. Dense products in many
    /// variables are then computed modulo primes.
    #[doc(hidden)]
    fn preimage(&self, _a: &Self::Element) -> Option<BigInt> {
        None
    }

    /// The image of a fraction, if its denominator can be divided by.
    fn rational(&self, q: &BigRational) -> Result<Self::Element> {
        let numerator = self.big_integer(q.numer());
        if q.denom().is_one() { Ok(numerator) } else { self.div_integer(&numerator, q.denom()) }
    }

    /// The one `q` with `q*b = a`. The default needs `b` to be a unit; a domain overrides it with
    /// exact division.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        Ok(self.mul(a, &self.inverse(b)?))
    }

    /// The one `q` with `b*q = a`.
    fn left_div(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        if self.kind() >= RingKind::Commutative {
            self.div(a, b)
        } else {
            Ok(self.mul(&self.inverse(b)?, a))
        }
    }

    /// `a^exponent`, by repeated squaring. Rings whose elements grow refuse a result that cannot
    /// fit, with [`Error::Limit`].
    fn pow(&self, a: &Self::Element, exponent: u64) -> Result<Self::Element> {
        power(a, &exponent.into(), || self.one(), |a, b| Ok(self.mul(a, b)))
    }

    /// An `n`-th root of `a`. Among complex numbers it is the principal one, except that an odd root
    /// of a negative number is real.
    ///
    /// The default knows the roots of 0 and 1, and of a rational power such as 4 or 8/27 if that is
    /// a small integer or shows in the printed element. It is [`Error::Undecided`] otherwise.
    fn root(&self, a: &Self::Element, n: u64) -> Result<Self::Element> {
        trivial_root(self, a, n)
    }

    /// The value of an elementary function at `a`, where a series is expanded. The points where it
    /// is 0 or 1 in every ring are never asked for. The default has no values, and says so in
    /// an [`Error::Undefined`].
    fn elementary(&self, function: Elementary, a: &Self::Element) -> Result<Self::Element> {
        Err(no_method_for(self, function, a))
    }

    /// A function at `a`, where its formula in [`elementary`](Self::elementary) values would lose
    /// digits or leave the principal branch. `None` leaves it to the formula.
    #[doc(hidden)]
    fn derived(
        &self,
        _function: Derived,
        _a: &Self::Element,
    ) -> Result<Option<Jet<Self::Element>>> {
        Ok(None)
    }

    /// Whether the arithmetic is known to round without keeping track, so that it proves nothing.
    fn rounds(&self) -> bool {
        false
    }

    /// Whether a search for a term can afford many degrees. A ring with no fast product is often a
    /// ring of series, with a search of its own.
    #[doc(hidden)]
    fn affords_long_searches(&self) -> bool {
        self.multiplication() != Multiplication::Schoolbook
    }

    /// How good a pivot `a` is; larger is better. Rings that round or track precision need it, to
    /// keep elimination accurate. For a series it falls as the order grows. A ring that rounds
    /// gives an absolute value; if it gives none, elimination estimates one, which is slow.
    fn magnitude(&self, _a: &Self::Element) -> f64 {
        0.0
    }

    /// `n * a`.
    fn mul_integer(&self, a: &Self::Element, n: &BigInt) -> Self::Element {
        self.mul(a, &self.big_integer(n))
    }

    /// The one `q` with `n*q = a`.
    fn div_integer(&self, a: &Self::Element, n: &BigInt) -> Result<Self::Element> {
        self.div(a, &self.big_integer(n))
    }

    /// `sum += a * b`.
    fn add_mul(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        self.add_assign(sum, &self.mul(a, b));
    }

    /// The sum of the products of the pairs.
    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        let mut sum = self.zero();
        pairs.for_each(|(a, b)| self.add_mul(&mut sum, a, b));
        sum
    }

    /// How this ring multiplies long polynomials, which steers the choice among series algorithms.
    fn multiplication(&self) -> Multiplication {
        Multiplication::Karatsuba
    }

    /// Sums of polynomial products, cut to a window: the kernel beneath all dense arithmetic.
    /// Returns one vector of the window's length for each sum.
    fn convolve(&self, job: &Convolution<'_, Self::Element>) -> Result<Vec<Vec<Self::Element>>> {
        convolve_plainly(self, job)
    }

    /// The coefficients in `window` of the product of two polynomials: `0..n` is the truncated
    /// product and `n..2*n` the middle product. Override [`convolve`](Self::convolve), not this.
    #[inline]
    fn mul_window(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        window: Range<usize>,
    ) -> Result<Vec<Self::Element>> {
        if is_short(self.multiplication(), a.len(), b.len()) {
            return schoolbook(self, a, b, window);
        }
        Convolution::single(a, b, window, |job| self.convolve(job))
    }

    /// Whether this is an algebra over Q whose arithmetic is much cheaper on elements without
    /// denominators. If so, series store such elements over one shared integer denominator, and
    /// the ring overrides the next two methods.
    #[doc(hidden)]
    fn has_denominators(&self) -> bool {
        false
    }

    /// A positive integer whose product with each of `values` has no denominator.
    #[doc(hidden)]
    fn common_denominator<'a>(&self, _values: impl Iterator<Item = &'a Self::Element>) -> BigInt {
        BigInt::one()
    }

    /// Divides `numerators`, which have no denominators, and the positive `denominator` by their
    /// greatest common integer divisor.
    #[doc(hidden)]
    fn cancel(&self, _numerators: &mut [Self::Element], _denominator: &mut BigInt) {}
}

/// The default of [`Ring::root`].
pub fn trivial_root<R: Ring>(ring: &R, a: &R::Element, n: u64) -> Result<R::Element> {
    match n {
        0 => Err(Error::undefined("there is no root of index 0")),
        _ if n == 1 || ring.is_one(a) || ring.is_zero(a) => Ok(a.clone()),
        _ => rational_root(ring, a, n).ok_or_else(|| {
            let a = ring.display(a);
            Error::undecided(format!("{ring:?} has no method to take a root of {a}"))
        }),
    }
}

/// The error of a ring that may hold the value of a function, but cannot compute it.
pub fn no_method_for<R: Ring>(ring: &R, function: Elementary, a: &R::Element) -> Error {
    Error::undefined(format!(
        "{ring:?} has no method for {}: that takes `Ring::elementary`",
        function.call_text(ring.display(a))
    ))
}

/// The error of a ring that does not hold the value of a function.
pub fn no_value<R: Ring>(ring: &R, function: Elementary, a: &R::Element) -> Error {
    Error::undefined(format!("{} is not in {ring:?}", function.call_text(ring.display(a))))
}

struct Displayed<'a, R: Ring>(&'a R, &'a R::Element);

impl<R: Ring> fmt::Display for Displayed<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(self.1, f)
    }
}

/// The side on which a factor or a divisor stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// `factor * value`.
    Left,
    /// `value * factor`.
    Right,
}

impl Side {
    /// `value` and `factor` in the order of their product.
    pub fn arrange<T>(self, value: T, factor: T) -> (T, T) {
        match self {
            Self::Left => (factor, value),
            Self::Right => (value, factor),
        }
    }
}

/// Refuses to mix two different rings.
pub fn check_same<G: AbelianGroup>(a: &G, b: &G) -> Result<()> {
    if a == b { Ok(()) } else { Err(Error::undefined(format!("mixed rings: {a:?} and {b:?}"))) }
}

/// Refuses a value that belongs to another ring.
pub fn check_member<G: AbelianGroup>(ring: &G, a: &G::Element) -> Result<()> {
    if ring.contains(a) {
        Ok(())
    } else {
        Err(Error::undefined(format!("mixed rings: {a:?} is not an element of {ring:?}")))
    }
}

/// The error for a floating-point number that has left the range of its type.
pub fn float_overflow() -> Error {
    Error::limit("overflow: a number is too large for floating point")
}

/// Refuses values that have overflowed, in a ring that rounds.
///
/// Sums and products cannot fail, but they keep an infinity or a NaN in sight. So it is enough to
/// check where a value is handed out, and where it is divided by or a function is taken of it.
pub fn check_finite<R: Ring>(ring: &R, values: &[R::Element]) -> Result<()> {
    let has_overflowed = |magnitude: f64| magnitude.is_nan() || magnitude == f64::INFINITY;
    if ring.rounds() && values.iter().any(|a| has_overflowed(ring.magnitude(a))) {
        return Err(float_overflow());
    }
    Ok(())
}

/// Refuses `operation` in a ring that does not promise commutativity.
pub fn check_commutative<R: Ring>(ring: &R, operation: &str) -> Result<()> {
    if ring.kind() >= RingKind::Commutative {
        return Ok(());
    }
    Err(Error::undefined(format!(
        "{operation} needs a commutative ring, and {ring:?} is not declared to be one"
    )))
}
