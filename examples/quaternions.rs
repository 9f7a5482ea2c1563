//! A ring written by hand: the quaternions over Q. Series over them have two quotients.

use std::array::from_fn;
use std::fmt;

use krull::prelude::*;

#[derive(Clone, Debug, PartialEq)]
struct Quaternions;

/// The coefficients of 1, i, j and k.
type Quaternion = [BigRational; 4];

impl AbelianGroup for Quaternions {
    type Element = Quaternion;

    fn zero(&self) -> Quaternion {
        quaternion([0, 0, 0, 0])
    }
    fn add(&self, a: &Quaternion, b: &Quaternion) -> Quaternion {
        from_fn(|n| &a[n] + &b[n])
    }
    fn neg(&self, a: &Quaternion) -> Quaternion {
        from_fn(|n| -&a[n])
    }
    fn is_zero(&self, a: &Quaternion) -> bool {
        *a == self.zero()
    }
}

impl Ring for Quaternions {
    fn one(&self) -> Quaternion {
        quaternion([1, 0, 0, 0])
    }
    fn mul(&self, [a, b, c, d]: &Quaternion, [w, x, y, z]: &Quaternion) -> Quaternion {
        [
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y - b * z + c * w + d * x,
            a * z + b * y - c * x + d * w,
        ]
    }
    fn inverse(&self, a: &Quaternion) -> krull::Result<Quaternion> {
        let scale = Rationals.inverse(&a.iter().map(|c| c * c).sum())?;
        Ok(from_fn(|n| if n == 0 { &a[n] * &scale } else { -&a[n] * &scale }))
    }
    fn write(&self, [a, b, c, d]: &Quaternion, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({a}, {b}, {c}, {d})")
    }
}

fn quaternion(parts: [i64; 4]) -> Quaternion {
    parts.map(|n| Rationals.integer(n))
}

pub(crate) fn main() -> krull::Result<()> {
    let [i, j, k] = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]].map(quaternion);
    krull::laws::check_ring(&Quaternions, &[i.clone(), quaternion([1, 2, 3, 4])])
        .expect("the ring laws hold");

    let ring = PowerSeriesRing::new(Quaternions, ["x"]);
    let [x] = ring.variables();
    let (f, g) = (ring.constant(&i)?, 1 - x.scale(&j)?);
    let (right, left) = (f.checked_div(&g)?, f.left_div(&g)?);
    println!("f/g = {right:.2}\ng\\f = {left:.2}");
    assert_eq!(
        (right.coefficient(&[1])?, left.coefficient(&[1])?),
        (k.clone(), Quaternions.neg(&k))
    );
    Ok(())
}
