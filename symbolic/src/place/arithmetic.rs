//! How an expansion meets other values: they are read at its place.

use std::sync::Arc;

use krull_algebra_traits::{Error, Result};
use krull_laurent_puiseux::LogarithmicSeries;
use krull_laurent_puiseux::internal::Ending;

use super::{Expansion, Place, Point};
use crate::dynamic::Dynamic;
use crate::meeting::Operation;
use crate::value::{Context, Value};

/// The place of the first expansion among `values`.
pub fn place_of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Option<&'a Arc<Place>> {
    values.into_iter().find_map(|value| match value {
        Value::Expansion(f) => Some(&f.place),
        _ => None,
    })
}

impl Context {
    /// `operation`, if an operand is an expansion or its variable is a parameter.
    pub fn meet_at_place(
        &self,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Option<Value>> {
        if let Some(name) = operation.variable().filter(|name| operands[0].holds(name)) {
            return match operation {
                Operation::Derivative(_) => {
                    self.derivative_by_parameter(&operands[0], name).map(Some)
                }
                _ => self
                    .with_parameter_as_variable(&operands[0], name, &|f| {
                        self.meet(operation, std::slice::from_ref(f))
                    })
                    .map(Some),
            };
        }
        let Some(place) = place_of(operands) else {
            return self.meet_with_parameters(operation, operands);
        };
        let f = self.expansions(place, operands)?;
        let image = match operation {
            Operation::Derivative(name) | Operation::Integral(name) if *name != place.variable => {
                return match operation {
                    Operation::Derivative(_) => Ok(Some(Value::integer(0))),
                    _ => self.product(self.variable(name)?, operands[0].clone()).map(Some),
                };
            }
            Operation::Derivative(_) => {
                let slope = self.apply_to(&f, &|f| f[0].derivative())?;
                self.quotient(slope.into(), self.speed(place)?)?
            }
            Operation::Integral(_) => {
                let integrand = self.product(operands[0].clone(), self.speed(place)?)?;
                self.apply_growing(&[self.expansion(place, &integrand)?], &|f| f[0].integral())?
                    .into()
            }
            Operation::Sum => {
                let sum =
                    |f: &[Series]| f[1..].iter().try_fold(f[0].clone(), |s, g| s.checked_add(g));
                self.apply_to(&f, &sum)?.into()
            }
            Operation::Product => self.apply_to(&f, &|f| f[0].checked_mul(&f[1]))?.into(),
            Operation::Quotient => self.apply_to(&f, &|f| f[0].checked_div(&f[1]))?.into(),
            Operation::Root(exponent) => {
                self.apply_growing(&f, &|f| f[0].pow_rational(exponent))?.into()
            }
            Operation::Function(function) => {
                self.apply_growing(&f, &|f| f[0].apply(*function))?.into()
            }
        };
        Ok(Some(image))
    }

    pub fn expansions(&self, place: &Arc<Place>, values: &[Value]) -> Result<Vec<Expansion>> {
        values.iter().map(|value| self.expansion(place, value)).collect()
    }

    /// The derivative of the variable of `place` by its small quantity.
    fn speed(&self, place: &Arc<Place>) -> Result<Value> {
        if let Point::Finite(_) = place.point {
            return Ok(place.sign());
        }
        let x = [self.expansion(place, &self.coordinate(place)?)?];
        Ok(self.apply_to(&x, &|x| x[0].derivative())?.into())
    }

    /// `work` on the series of `operands`, over the smallest ring that holds them.
    fn apply_to(&self, operands: &[Expansion], work: &Work<'_>) -> Result<Expansion> {
        apply_over(&common_ring(operands)?, operands, work)
    }

    /// The same over the first ring from there up in which it has an answer.
    pub fn apply_growing(&self, operands: &[Expansion], work: &Work<'_>) -> Result<Expansion> {
        let ring = common_ring(operands)?;
        let mut outcome = apply_over(&ring, operands, work);
        for larger in self.rings_above(&ring) {
            if matches!(outcome, Err(Error::Undefined(_) | Error::Undecided(_))) {
                outcome = apply_over(larger, operands, work);
            }
        }
        outcome
    }
}

type Series = LogarithmicSeries<Dynamic>;
type Work<'a> = dyn Fn(&[Series]) -> Result<Series> + 'a;

fn common_ring(operands: &[Expansion]) -> Result<Dynamic> {
    let first = operands[0].series.base().clone();
    operands[1..].iter().try_fold(first, |ring, f| ring.join(f.series.base()))
}

fn apply_over(ring: &Dynamic, operands: &[Expansion], work: &Work<'_>) -> Result<Expansion> {
    let series: Vec<_> = operands.iter().map(|f| f.over(ring)).collect();
    let is_cut = operands.iter().any(|f| f.ending != Ending::Early);
    let ending = if is_cut { Ending::Unknown(None) } else { Ending::Early };
    Ok(Expansion { ending, ..operands[0].with(work(&series)?) })
}
