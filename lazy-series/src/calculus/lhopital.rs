//! L'Hôpital's rule. An expression can fail where its series does not, as `sin(x*y)/y` does at `y = 0`.

use std::collections::VecDeque;

use krull_algebra_traits::{AbelianGroup, Result, Ring};

use crate::defined::incomplete;
use crate::expression::Head;
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// How many derivatives of one divisor are tried.
const MAX_DERIVATIVES: usize = 40;

impl<R: Ring> Expression<R> {
    /// [`at`](Self::at) for `values` without constant term, at which a divisor may vanish.
    pub(crate) fn limit(
        &self,
        source: &PowerSeriesRing<R>,
        ring: &PowerSeriesRing<R>,
        values: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
        let at =
            |f: &PowerSeries<R>| f.expression().ok_or_else(incomplete)?.limit(source, ring, values);
        // By Leibniz's rule, the first derivative of `q*divisor` that survives is `q` times that of the divisor.
        let quotient = |operands: &[Self]| {
            let mut pairs = VecDeque::from([(
                operands[0].to_series(source)?,
                operands[1].to_series(source)?,
                0,
            )]);
            for _ in 0..MAX_DERIVATIVES {
                let Some((dividend, divisor, first)) = pairs.pop_front() else { break };
                let image = at(&divisor)?;
                if !ring.is_zero(&image) {
                    return at(&dividend)?.checked_div(&image);
                }
                for i in first..values.len() {
                    let slope = divisor.derivative(i)?;
                    if !source.is_zero(&slope) {
                        pairs.push_back((dividend.derivative(i)?, slope, i));
                    }
                }
            }
            Err(incomplete())
        };
        self.expand_with(ring, &|e| match e.head() {
            Head::Polynomial(_) => Some(e.at(ring, values)),
            Head::Operator(Operator::Quotient) => Some(quotient(e.operands())),
            _ => None,
        })
    }
}
