//! How values of different kinds meet: the one table that every operation goes through.
//!
//! The widest [`Kind`] among the operands picks a row, and the first entry with an answer gives it.
//!
//! | Widest operand | The result is |
//! | --- | --- |
//! | exact | exact, if the operation keeps it so; else as in the next row |
//! | a polynomial over series | one in the same variable; else as in the next row |
//! | a power series | a power series; [`Unproved`] if only its first part shows that; else a grid |
//! | unproved | unproved; else a grid |
//! | a Laurent or Puiseux series, which is a *grid* | a grid |
//!
//! An operand with an order term takes [its own rules](approximate), which use this table.
//! A grid with finitely many terms and whole exponents is exact again. Roots and functions go
//! through the table once for each coefficient ring, from the smallest up, until one has an answer.

mod approximate;
mod arithmetic;
mod linear;
mod matrix;
mod power;
mod recipe;
mod unproved;

use std::sync::Arc;

pub use krull_algebra_traits::internal::attempt;
use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_polynomials::{Factored, Factoring, Normalization};
use krull_upops::Upops;

use crate::dynamic::Dynamic;
use crate::value::{Coefficients, Context, Kind, Puiseux, Setting, Value, with_ring};
pub use matrix::{Entry, Values};
pub use recipe::{Operation, Recipe};
pub use unproved::{Standing, Unproved};

/// The result, or `fallback` if the mathematics has no answer of that kind. If neither has one,
/// the first error stands.
pub fn or_else<T>(first: Result<T>, fallback: impl FnOnce() -> Result<T>) -> Result<T> {
    match first {
        Err(error @ Error::Undefined(_)) => fallback()
            .map_err(|second| if matches!(second, Error::Undefined(_)) { error } else { second }),
        first => first,
    }
}

impl Context {
    /// `operation` on values that have a [`Kind`].
    pub fn meet(&self, operation: &Operation, operands: &[Value]) -> Result<Value> {
        if let Some(value) = self.meet_at_place(operation, operands)? {
            return Ok(value);
        }
        let setting = match self.setting(operands, operation.variable().as_slice()) {
            // Finite sums over different parameters meet as plain polynomials.
            Err(_) if operands.iter().any(Value::has_parameters) => {
                let spread = operands.iter().map(Value::spread).collect::<Result<Vec<_>>>()?;
                let setting = self.setting(&spread, operation.variable().as_slice())?;
                return self.meet_in(&setting, operation, &spread);
            }
            setting => setting?,
        };
        let has_order_term = operands.iter().any(|value| value.as_approximate().is_some());
        match operation {
            _ if has_order_term && !operands.iter().any(Value::is_open) => {
                self.approximately(&setting, operation, operands)
            }
            Operation::Root(_) | Operation::Function(_) => {
                let result = self
                    .growing(&setting, &mut |setting| self.meet_in(setting, operation, operands));
                or_else(result, || Err(self.at_branch_point(&setting, operation, &operands[0])))
            }
            _ => self.meet_in(&setting, operation, operands),
        }
    }

    /// A function that has a value at the constant term but no power series there, as `acos` at 1,
    /// may have an expansion of another kind. Any other failure is left as it is.
    fn at_branch_point(&self, setting: &Setting, operation: &Operation, argument: &Value) -> Error {
        let value = || {
            let constant = setting.series(setting.base(), argument)?.value_at_origin()?;
            self.meet(operation, &[setting.base().constant(constant)?])
        };
        match operation {
            Operation::Function(function)
                if self.has_constants() && !setting.names().is_empty() && value().is_ok() =>
            {
                Error::undecided(format!("no expansion of {function} at its branch point is known"))
            }
            _ => Error::undefined("there is no value"),
        }
    }

    fn meet_in(
        &self,
        setting: &Setting,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Value> {
        let widest = operands.iter().filter_map(Value::kind).max();
        if widest == Some(Kind::Exact)
            && let Some(value) = self.exactly(setting, operation, operands)?
        {
            return Ok(value);
        }
        if widest == Some(Kind::Puiseux) {
            return on_grid(setting, operation, operands);
        }
        match self.by_degree(setting, operation, operands) {
            // If the widest kind has no answer either, its error names the true cause.
            Err(Error::Undefined(_)) => on_grid(setting, operation, operands),
            // A divisor that begins with a zero divisor may be a unit among the Laurent series.
            Err(doubt @ Error::Undecided(_))
                if matches!(operation, Operation::Quotient)
                    && setting.base().kind() < RingKind::Domain =>
            {
                attempt(on_grid(setting, operation, operands))?.ok_or(doubt)
            }
            result => result,
        }
    }

    /// The result on exact operands, if it is a fraction or a finite sum.
    fn exactly(
        &self,
        setting: &Setting,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Option<Value>> {
        let exact = |i: usize| setting.exact(&operands[i]);
        let value = match operation {
            Operation::Sum if is_wide_sum(setting, operands) => {
                let (left, right) = operands.split_at(operands.len() / 2);
                self.meet(operation, &[self.meet(operation, left)?, self.meet(operation, right)?])
            }
            Operation::Sum => {
                let terms = (0..operands.len()).map(exact).collect::<Result<Vec<_>>>()?;
                Value::exact(Factored::sum(&setting.0, &terms, Normalization::Automatic)?)
            }
            Operation::Product => Value::exact(exact(0)?.checked_mul(&exact(1)?)?),
            Operation::Quotient => Value::exact(exact(0)?.checked_mul(&exact(1)?.pow(-1)?)?),
            Operation::Derivative(variable) => Value::exact(exact(0)?.derivative(&**variable)?),
            Operation::Integral(_) if setting.polynomial(&operands[0]).is_ok() => {
                on_grid(setting, operation, operands)
            }
            Operation::Root(exponent) if setting.names().is_empty() => {
                self.root_of_constant(setting, &operands[0], exponent)
            }
            Operation::Root(_) if operands[0].monomial().is_ok() => {
                on_grid(setting, operation, operands)
            }
            _ => return Ok(None),
        };
        value.map(Some)
    }

    /// The result as a power series, which is [`Unproved`] unless it is certain to be one.
    fn by_degree(
        &self,
        setting: &Setting,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Value> {
        let has_unproved = operands.iter().any(|value| value.kind() == Some(Kind::Unproved));
        // Within `fix`, everything is sought among the power series, and is checked part by part.
        let is_open = operands.iter().any(Value::is_open);
        if has_unproved && (is_open || Recipe::new(operation, operands).is_none()) {
            let settled = operands.iter().map(Value::settled).collect::<Result<Vec<_>>>()?;
            if settled.iter().zip(operands).any(|(new, old)| new.kind() != old.kind()) {
                return self.meet_in(setting, operation, &settled);
            }
        }

        let series: Vec<_> = operands.iter().map(|value| value.by_degree().clone()).collect();
        let result = with_ring!(setting, |base| on_series(setting, base, operation, &series))?;
        if is_open || !(has_unproved || unproved::needs_proof(setting, operation, &series)?) {
            return Ok(result);
        }
        Unproved::result(setting, result, Recipe::new(operation, operands))
    }

    /// `f` as a lazy value: a power series if it is one, and otherwise a Laurent or Puiseux series.
    pub fn as_series(&self, f: &Value) -> Result<Value> {
        let setting = self.setting([f], &[])?;
        if f.kind() == Some(Kind::Puiseux) {
            return Ok(f.clone());
        }
        let expand =
            |f: &Value| with_ring!(setting, |base| setting.series(base, f).map(Value::from));
        if let Value::Unproved(unproved) = f {
            return Ok(unproved.with_series(expand(f.by_degree())?));
        }
        or_else(expand(f), || {
            if !setting.base().has_gcds() && f.kind() == Some(Kind::Exact) {
                // The fraction may not be in lowest terms, and only dividing can tell.
                let fraction = setting.exact(f)?;
                let [above, below] = [fraction.numerator()?, fraction.denominator()?]
                    .map(|p| expand(&Value::polynomial(p)?));
                let quotient = self.by_degree(&setting, &Operation::Quotient, &[above?, below?]);
                if let Some(quotient) = attempt(quotient)? {
                    return Ok(quotient);
                }
            }
            let recipe = Recipe::new(&Operation::Sum, std::slice::from_ref(f));
            Ok(Value::Puiseux(Arc::new(Puiseux { series: setting.puiseux(f)?, recipe })))
        })
    }
}

/// Whether these are many polynomials in many variables. They are added by halves, each in its own
/// variables, since every summand of one sum takes a word for each variable of them all.
fn is_wide_sum(setting: &Setting, summands: &[Value]) -> bool {
    const WIDE: usize = 128;
    let is_polynomial = |value: &Value| match value {
        Value::Exact(f) => f.is_polynomial() && !value.has_parameters(),
        _ => true,
    };
    summands.len().min(setting.names().len()) > WIDE && summands.iter().all(is_polynomial)
}

fn on_series<R: Coefficients>(
    setting: &Setting,
    base: &R,
    operation: &Operation,
    operands: &[Value],
) -> Result<Value> {
    if let Some(main) = operands.iter().find_map(Value::main_variable) {
        match on_upops(setting, base, operation, operands, main) {
            Ok(None) | Err(Error::Undefined(_) | Error::Undecided(_)) => {}
            Ok(Some(polynomial)) => return Ok(polynomial.into()),
            Err(error) => return Err(error),
        }
    }
    let f = setting.all_series(base, operands)?;
    let result = match operation {
        Operation::Sum => setting.series_ring(base).sum(f),
        Operation::Product => f[0].checked_mul(&f[1])?,
        Operation::Quotient => f[0].checked_div(&f[1])?,
        Operation::Root(exponent) => f[0].pow_rational(exponent)?,
        Operation::Function(function) if setting.names().is_empty() && !f[0].is_open() => {
            return base.constant_value(f[0].apply(*function)?.value_at_origin()?);
        }
        Operation::Function(function) => f[0].apply(*function)?,
        Operation::Derivative(variable) => f[0].derivative(&**variable)?,
        Operation::Integral(variable) => f[0].integral(&**variable)?,
    };
    Ok(result.into())
}

/// The result as a polynomial in `main`, if the operation can give one.
fn on_upops<R: Coefficients>(
    setting: &Setting,
    base: &R,
    operation: &Operation,
    operands: &[Value],
    main: &str,
) -> Result<Option<Upops<R>>> {
    let f = |i: usize| setting.upops(base, &operands[i], main);
    let result = match operation {
        Operation::Sum => (1..operands.len()).try_fold(f(0)?, |sum, i| sum.checked_add(&f(i)?)),
        Operation::Product => f(0)?.checked_mul(&f(1)?),
        Operation::Quotient => f(0)?.checked_div(&f(1)?),
        Operation::Derivative(variable) => f(0)?.derivative(&**variable),
        _ => return Ok(None),
    };
    result.map(Some)
}

fn on_grid(setting: &Setting, operation: &Operation, operands: &[Value]) -> Result<Value> {
    let f = |i: usize| setting.puiseux(&operands[i]);
    let series: PuiseuxSeries<Dynamic> = match operation {
        Operation::Sum => (1..operands.len()).try_fold(f(0)?, |sum, i| sum.checked_add(&f(i)?)),
        Operation::Product => f(0)?.checked_mul(&f(1)?),
        Operation::Quotient => f(0)?.checked_div(&f(1)?),
        Operation::Root(exponent) => f(0)?.pow_rational(exponent),
        Operation::Function(function) => f(0)?.apply(*function),
        Operation::Derivative(variable) => f(0)?.derivative(&**variable),
        Operation::Integral(variable) => f(0)?.integral(&**variable),
    }?;
    let series = match Value::puiseux(series)? {
        Value::Puiseux(grid) => grid.series.clone(),
        exact => return Ok(exact),
    };
    Ok(Value::Puiseux(Arc::new(Puiseux { series, recipe: Recipe::new(operation, operands) })))
}
