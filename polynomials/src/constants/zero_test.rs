//! The grounds on which a symbolic constant is known not to be zero.

use krull_algebra_traits::{Elementary, Extension, Ring};
use krull_ground::Floats;
use num_traits::ToPrimitive;

use super::{Constant, Constants};
use crate::{Factoring, Polynomial};

/// The relative error allowed for each floating-point step: thousands of times the true one.
const SLACK: f64 = 1e-12;

/// A real number within `radius` of `middle`.
#[derive(Clone, Copy)]
struct Ball {
    middle: f64,
    radius: f64,
}

impl Ball {
    fn new(middle: f64, radius: f64) -> Option<Self> {
        let radius = radius * (1.0 + SLACK) + middle.abs() * SLACK + f64::MIN_POSITIVE;
        (middle.is_finite() && radius.is_finite()).then_some(Self { middle, radius })
    }

    fn times(self, other: Self) -> Option<Self> {
        Self::new(
            self.middle * other.middle,
            self.radius * (other.middle.abs() + other.radius) + other.radius * self.middle.abs(),
        )
    }

    /// The distance from 0, if it is positive.
    fn clearance(self) -> Option<f64> {
        Some(self.middle.abs() - 2.0 * self.radius).filter(|&distance| distance > 0.0)
    }
}

impl<K: Factoring> Constants<K> {
    pub(super) fn is_proved_non_zero(&self, a: &Constant<K>) -> bool {
        let numerator = a.0.numerator();
        let (monomial, rest) = numerator.raw().split_monomial(self.base());
        let call = |position: usize| self.symbols()[position].call.clone();
        let is_transcendental = |position| {
            call(position).is_none_or(|(function, argument)| {
                function != Elementary::Erf && argument.as_base().is_some()
            })
        };
        let is_non_zero = |position| {
            is_transcendental(position)
                || call(position).is_some_and(|(function, _)| function == Elementary::Exp)
        };
        let by_lindemann =
            rest.occurring().len() <= 1 && rest.occurring().into_iter().all(is_transcendental);
        (by_lindemann && (0..monomial.len()).filter(|&i| monomial[i] > 0).all(is_non_zero))
            || self.ball(numerator).and_then(Ball::clearance).is_some()
    }

    fn ball(&self, p: &Polynomial<K>) -> Option<Ball> {
        let symbols: Vec<_> = p
            .degrees()
            .iter()
            .enumerate()
            .map(|(position, &degree)| {
                (degree > 0).then(|| self.ball_of_symbol(position)).flatten()
            })
            .collect();
        p.terms().try_fold(Ball::new(0.0, 0.0)?, |sum, (exponents, c)| {
            let mut term = Ball::new(self.base().as_rational(c)?.to_f64()?, 0.0)?;
            for (symbol, e) in symbols.iter().zip(exponents) {
                term = (0..Some(e).filter(|&e| e < 100_000)?)
                    .try_fold(term, |term, _| term.times((*symbol)?))?;
            }
            Ball::new(sum.middle + term.middle, sum.radius + term.radius)
        })
    }

    fn ball_of_symbol(&self, position: usize) -> Option<Ball> {
        let call = self.symbols()[position].call.clone();
        let Some((function, argument)) = call else {
            return Ball::new(std::f64::consts::PI.sqrt(), 0.0);
        };
        let below = self.ball(argument.0.denominator())?;
        let x = self
            .ball(argument.0.numerator())?
            .times(Ball::new(1.0 / below.middle, below.radius / below.clearance()?.powi(2))?)?;
        let steepest = match function {
            Elementary::Exp => (x.middle + x.radius).exp(),
            Elementary::Log => 1.0 / x.clearance()?,
            _ => 2.0,
        };
        Ball::new(Floats::<f64>::new().elementary(function, &x.middle).ok()?, steepest * x.radius)
    }
}
