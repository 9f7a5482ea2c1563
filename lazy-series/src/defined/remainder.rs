//! The coefficients of the remainder of a Weierstrass division, as functions of the other variables.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{Result, Ring};

use super::{Callee, next_id};
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The remainder of one series by another, which is regular in the last variable of `ring`.
pub struct Remainder<R: Ring> {
    pub(super) id: u64,
    pub(super) ring: PowerSeriesRing<R>,
    /// The dividend and the divisor.
    pub(super) operands: [Expression<R>; 2],
    /// Those of the powers of the last variable, as series in the others.
    pub(super) coefficients: Vec<PowerSeries<R>>,
}

impl<R: Ring> Remainder<R> {
    /// Gives the `coefficients` of a remainder their expressions, if the operands have theirs.
    pub fn describe(
        dividend: &PowerSeries<R>,
        divisor: &PowerSeries<R>,
        coefficients: Vec<PowerSeries<R>>,
    ) -> Vec<PowerSeries<R>> {
        let (Some(above), Some(below)) = (dividend.expression(), divisor.expression()) else {
            return coefficients;
        };
        if dividend.is_open() || divisor.is_open() {
            return coefficients;
        }
        let own = Arc::new(Self {
            id: next_id(),
            ring: divisor.ring.clone(),
            operands: [above.clone(), below.clone()],
            coefficients: coefficients.iter().map(PowerSeries::bare).collect(),
        });
        (0..coefficients.len()).map(|power| own.coefficient(power)).collect()
    }

    pub(super) fn coefficient(self: &Arc<Self>, power: usize) -> PowerSeries<R> {
        self.coefficients[power].calling(Callee::Remainder(self.clone(), power))
    }

    /// The dividend and the divisor with `arguments` for the other variables. They lie in `ring`,
    /// which has the variables of the arguments and then the one to divide in.
    pub fn at(
        &self,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
    ) -> Result<[PowerSeries<R>; 2]> {
        let mut point = arguments.iter().map(|f| ring.convert(f)).collect::<Result<Vec<_>>>()?;
        point.push(ring.variable(ring.names().len() - 1)?);
        let image = |e: &Expression<R>| e.to_series(&self.ring)?.compose(ring, &point);
        Ok([image(&self.operands[0])?, image(&self.operands[1])?])
    }

    /// If `g = q*f + r`, then `∂r` is the remainder of `∂g - q*∂f`.
    pub(super) fn partial(
        self: &Arc<Self>,
        power: usize,
        position: usize,
    ) -> Result<PowerSeries<R>> {
        let ring = &self.ring;
        let (g, f) = (self.operands[0].to_series(ring)?, self.operands[1].to_series(ring)?);
        let z = ring.variable(ring.names().len() - 1)?;
        let term = |k: usize| Ok(ring.convert(&self.coefficient(k))? * z.pow(k as u64));
        let r = ring.sum((0..self.coefficients.len()).map(term).collect::<Result<Vec<_>>>()?);
        let q = (&g - r).checked_div(&f)?;

        let dividend = g.derivative(position)? - q * f.derivative(position)?;
        let slopes = self.coefficients.iter().map(|c| c.derivative(position));
        Ok(Self::describe(&dividend, &f, slopes.collect::<Result<_>>()?).swap_remove(power))
    }

    pub(super) fn write(&self, power: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([dividend, divisor], names) = (&self.operands, self.ring.names());
        let z = &names[names.len() - 1];
        write!(f, "coeff(wdivide({dividend}, {divisor}, {z})[2], {z}, {power})")
    }
}
