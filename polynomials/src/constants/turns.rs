//! Arctangents, logarithms and exponentials whose angle is a rational multiple of pi.
//!
//! An enclosure suggests the multiple `p/q`. Exact arithmetic then shows that `q` times the angle is
//! a whole number of half turns, and the enclosure leaves no other number than `p`.

use krull_algebra_traits::internal::{attempt, signed_power};
use krull_algebra_traits::{AbelianGroup, Elementary, Extension, Result, Ring};
use krull_ground::Rationals;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Constant, Constants, SQRT_OF_PI};
use crate::Factoring;
use crate::enclosure::Interval;

/// The largest denominator that is recognised in an arctangent.
const FINEST_TURN: u32 = 60;
/// In a logarithm it divides this, so that the exponential can undo it.
const LOGARITHM_TURN: u32 = 12;

/// The `p` and `q` with the least `q` for which `angle` is very near `pi*p/q`.
fn half_turns(angle: &Interval) -> Option<(i64, u32)> {
    let turns = angle.estimate(0) / std::f64::consts::PI;
    let nearest = |q: u32| {
        let p = turns * f64::from(q);
        ((p - p.round()).abs() < 1e-9).then_some((p.round() as i64, q))
    };
    (angle.error_scale() < -40).then(|| (1..=FINEST_TURN).find_map(nearest))?
}

impl<K: Factoring> Constants<K> {
    /// The arctangent or the logarithm of `a`, if it has a simpler form than a symbol of its own.
    pub(super) fn by_turns(
        &self,
        function: Elementary,
        a: &Constant<K>,
    ) -> Result<Option<Constant<K>>> {
        let rational = self.as_rational(a);
        // `K` may lack the imaginary unit.
        Ok(attempt(match function {
            Elementary::Atan if rational.is_none() && a.as_base().is_some() => self.arctangent(a),
            Elementary::Log if rational.is_some_and(|q| !q.is_negative()) => Ok(None),
            Elementary::Log if a.as_base().is_some() => self.log_of_algebraic(a),
            Elementary::Log => self.log_of_power_of_pi(a),
            _ => Ok(None),
        })?
        .flatten())
    }

    fn angle(&self, p: i64, q: u32) -> Result<Constant<K>> {
        Ok(self.mul(&self.rational(&BigRational::new(p.into(), q.into()))?, &self.pi()?))
    }

    fn imaginary_unit(&self) -> Result<Constant<K>> {
        self.root(&self.integer(-1), 2)
    }

    fn arctangent(&self, a: &Constant<K>) -> Result<Option<Constant<K>>> {
        let Some(z) = self.roughly(a)? else { return Ok(None) };
        let Some((p, q)) = half_turns(&z.apply(Elementary::Atan)?.re) else { return Ok(None) };
        // The two parts of (1 + i*a)^q.
        let (mut re, mut im) = (self.one(), self.zero());
        for _ in 0..q {
            (re, im) = (self.sub(&re, &self.mul(&im, a)), self.add(&im, &self.mul(&re, a)));
        }
        self.is_zero(&im).then(|| self.angle(p, q)).transpose()
    }

    fn log_of_algebraic(&self, a: &Constant<K>) -> Result<Option<Constant<K>>> {
        let Some(z) = self.roughly(a)? else { return Ok(None) };
        let turns = half_turns(&z.apply(Elementary::Log)?.im);
        let Some((p, q)) = turns.filter(|(_, q)| LOGARITHM_TURN.is_multiple_of(*q)) else {
            return Ok(None);
        };
        let power = self.as_rational(&self.pow(a, 2 * u64::from(q))?).filter(Signed::is_positive);
        let size = match power.map(|power| Rationals.root(&power, q.into())) {
            Some(Ok(norm)) => {
                self.div_integer(&self.value(Elementary::Log, &self.rational(&norm)?)?, &2.into())?
            }
            _ if z.is_real() && p == 1 => self.value(Elementary::Log, &self.neg(a))?,
            _ => return Ok(None),
        };
        if p == 0 {
            return Ok(Some(size));
        }
        Ok(Some(self.add(&size, &self.mul(&self.imaginary_unit()?, &self.angle(p, q)?))))
    }

    /// `log(c*pi^e)` is `log(c) + e*log(pi)`.
    fn log_of_power_of_pi(&self, a: &Constant<K>) -> Result<Option<Constant<K>>> {
        let names = a.0.ring().base().names();
        let Some(position) = names.iter().position(|name| name == SQRT_OF_PI) else {
            return Ok(None);
        };
        let degree = |p: &crate::Polynomial<K>| BigInt::from(p.degrees()[position]);
        let exponent = degree(a.0.numerator()) - degree(a.0.denominator());
        let c = self.mul(a, &signed_power(self, &self.symbol(None)?, &-&exponent)?);
        if c.as_base().is_none() {
            return Ok(None);
        }
        let log_pi = self.symbol(Some((Elementary::Log, self.pi()?)))?;
        let multiple = self.div_integer(&self.mul_integer(&log_pi, &exponent), &2.into())?;
        Ok(Some(self.add(&self.value(Elementary::Log, &c)?, &multiple)))
    }

    /// The exponential of `term`, whose coefficient is `c`, if it is a root of unity in the table.
    pub(super) fn root_of_unity(
        &self,
        term: &Constant<K>,
        c: &K::Element,
    ) -> Result<Option<Constant<K>>> {
        let square = self.base().as_rational(&self.base().mul(c, c));
        if square.is_none_or(|square| Rationals.root(&-square, 2).is_err()) {
            return Ok(None);
        }
        let i = self.imaginary_unit()?;
        let angle = self.neg(&self.mul(&i, term));
        let [cosine, sine] =
            [Elementary::Cos, Elementary::Sin].map(|f| self.special_value(f, &angle));
        Ok(cosine?.zip(sine?).map(|(cosine, sine)| self.add(&cosine, &self.mul(&i, &sine))))
    }

    /// Whether `a` is pi or a positive rational, so that half its logarithm is that of its root.
    pub(super) fn is_plainly_positive(&self, a: &Constant<K>) -> Result<bool> {
        if let Some(q) = self.as_rational(a) {
            return Ok(q.is_positive() && !q.is_one());
        }
        let has_pi = a.0.ring().base().names().iter().any(|name| name == SQRT_OF_PI);
        Ok(has_pi && self.is_zero(&self.sub(a, &self.pi()?)))
    }
}
