//! A sum of `k` powers of a series by Paterson and Stockmeyer's method: `sqrt(k)` baby steps, and as
//! many giant steps by Horner's rule. No two coefficients of the series need commute.

use krull_algebra_traits::{Result, Ring};

use super::{Graded, Parts, Sign, Slice, Sum};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts below `end` of `Σ weights[k] * g^k`, where `g` has no constant term.
    pub(crate) fn sum_of_powers(
        self,
        weights: &[E],
        g: Slice<'_, E>,
        end: usize,
    ) -> Result<Parts<E>> {
        let order = if g.is_empty() { end } else { g.span().start }.max(1);
        let weights = &weights[..weights.len().min(end.div_ceil(order))];
        let step = weights.len().isqrt().max(1);
        let mut powers = vec![self.constant(self.ring.one())];
        for k in 0..step {
            powers.push(self.cancelled(self.product(powers[k].all(), g, 0..end)?));
        }

        let mut higher = Parts::default();
        for (index, block) in weights.chunks(step).enumerate().rev() {
            let block: Vec<_> = block.iter().map(|c| self.constant(c.clone())).collect();
            let mut sum = Sum::default();
            sum.add_product(Sign::Plus, higher.all(), powers[step].all());
            for (weight, power) in block.iter().zip(&powers) {
                sum.add_product(Sign::Plus, weight.all(), power.all());
            }
            // The giant steps to come raise this sum by so many degrees.
            let total = self.evaluate(&sum, 0..end - index * step * order)?;
            drop(sum);
            higher = self.cancelled(total);
        }
        Ok(higher)
    }
}
