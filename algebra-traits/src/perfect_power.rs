//! Roots that every ring has: those of the images of rational powers, such as 4 or -8/27.
//!
//! A ring does not tell which number an element is the image of. So small numbers are tried, and
//! then those that the element prints with. A guess counts only once the ring has confirmed it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::Ring;

/// The powers up to this one are always tried. They fit every type of integers.
const SMALL: i64 = 127;

/// How many of the printed numbers are tried.
const MAX_NUMERALS: usize = 64;

/// A longer number is not tried.
const MAX_DIGITS: usize = 1000;

/// The image of a rational number whose `n`-th power has the image `a`, if one is found.
pub(crate) fn rational_root<R: Ring>(ring: &R, a: &R::Element, n: u64) -> Option<R::Element> {
    let index = u32::try_from(n).ok()?;
    let text = ring.display(a).to_string();
    let numerals = text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|digits| (1..=MAX_DIGITS).contains(&digits.len()))
        .take(MAX_NUMERALS);
    let exact_root = |digits: &str| {
        let power: BigInt = digits.parse().ok()?;
        Some(power.nth_root(index)).filter(|root| !root.is_zero() && root.pow(index) == power)
    };
    let printed: Vec<_> = numerals.map(exact_root).collect();

    let small = (1..).take_while(|k: &i64| k.checked_pow(index).is_some_and(|k| k <= SMALL));
    let integers = small.map(BigInt::from).chain(printed.iter().flatten().cloned());
    let fractions = printed
        .windows(2)
        .filter_map(|pair| Some(BigRational::new(pair[0].clone()?, pair[1].clone()?)));
    integers.map(BigRational::from).chain(fractions).find_map(|guess| {
        let root = ring.rational(&guess).ok()?;
        let power = ring.pow(&root, n).ok()?;
        if ring.is_zero(&ring.sub(a, &power)) {
            return Some(root);
        }
        (n % 2 == 1 && ring.is_zero(&ring.add(a, &power))).then(|| ring.neg(&root))
    })
}
