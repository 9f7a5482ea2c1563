//! Names that are coefficients.
//!
//! A parameter is a symbol among the constants. The ring of a value lists the parameters that it
//! *holds*, and a variable of the same name becomes that parameter when the two meet.

use std::collections::BTreeSet;

use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result};
use krull_laurent_puiseux::internal::LOGARITHM;
use krull_lazy_series::Function;
use krull_polynomials::internal::Dependence;
use krull_polynomials::{Constant, Constants, Polynomial, PolynomialRing};
use krull_syntax::Name;
use num_rational::BigRational;

use super::{Expansion, Point};
use crate::dynamic::{Case, Dynamic, Scalar, view, wrap};
use crate::meeting::{Entry, Operation, Values, attempt};
use crate::value::{Context, Kind, Setting, Value};

/// Values in which some variables stand for parameters.
pub struct Spread {
    pub values: Vec<Value>,
    pub names: Vec<Name>,
}

impl Dynamic {
    /// The names of the parameters among the symbolic constants.
    pub fn held(&self) -> &[String] {
        if let Self::Constants(ring) = self { ring.held() } else { &[] }
    }
}

impl Value {
    /// The coefficient ring, of an expansion too.
    pub(super) fn coefficient_ring(&self) -> Option<&Dynamic> {
        if let Self::Expansion(f) = self { Some(f.series.base()) } else { self.base() }
    }

    /// Whether `name` is a parameter of this value.
    pub fn holds(&self, name: &str) -> bool {
        let in_point = match self {
            Self::Expansion(f) => matches!(&f.place.point, Point::Finite(a) if a.holds(name)),
            _ => false,
        };
        in_point
            || self.coefficient_ring().is_some_and(|ring| ring.held().iter().any(|own| own == name))
    }
}

impl Setting {
    /// The coefficient that `value`, which has no variable, is.
    pub fn scalar(&self, value: &Value) -> Result<Scalar> {
        match value.kind() {
            Some(Kind::Exact) => Ok(self.polynomial(value)?.value_at_origin()),
            _ => self.series(self.base(), value)?.value_at_origin(),
        }
    }
}

impl Context {
    fn constants(&self, name: &str) -> Result<&Constants<Dynamic>> {
        match self.rings_above(self.ground()).last() {
            Some(Dynamic::Constants(ring)) => Ok(ring),
            _ => Err(Error::undefined(format!(
                "the parameter {name} needs the rationals as the ring, not {:?}",
                self.ground()
            ))),
        }
    }

    pub fn parameter(&self, name: &str) -> Result<Value> {
        let ring =
            self.constants(name)?.holding([name].into_iter().filter(|&own| own != LOGARITHM));
        ring.dynamic().constant(wrap(&ring, ring.parameter(name)?))
    }

    /// `f` with each of its variables as a parameter, but for `variables`.
    pub fn with_parameters(&self, f: &Value, variables: &[Name]) -> Result<Value> {
        let others = f.names().filter(|name| variables.iter().all(|own| **own != **name));
        let bindings = others.map(|name| Ok((name.into(), self.parameter(name)?)));
        match bindings.collect::<Result<Vec<_>>>()? {
            bindings if bindings.is_empty() => Ok(f.clone()),
            bindings => self.substitute(f, &bindings),
        }
    }

    /// `operation`, if it must first turn a variable into a parameter or can cancel a common factor.
    pub(super) fn meet_with_parameters(
        &self,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Option<Value>> {
        let held: Vec<_> =
            operands.iter().filter_map(Value::base).flat_map(Dynamic::held).collect();
        if held.is_empty() {
            return Ok(None);
        }
        let is_held = |name: &str| held.iter().any(|own| *own == name);
        if operands.iter().any(|f| f.kind() > Some(Kind::Exact) && f.names().any(is_held)) {
            let hold = |f: &Value| {
                let others: Vec<_> =
                    f.names().filter(|name| !is_held(name)).map(Name::from).collect();
                self.with_parameters(f, &others)
            };
            let operands = operands.iter().map(hold).collect::<Result<Vec<_>>>()?;
            if operands.iter().any(|f| f.kind() > Some(Kind::Exact) && f.names().any(is_held)) {
                return Ok(None);
            }
            return self.meet(operation, &operands).map(Some);
        }

        let (Operation::Quotient, [dividend, Value::Exact(divisor)]) = (operation, operands) else {
            return Ok(None);
        };
        if divisor.factors().is_empty() || dividend.names().next().is_none() {
            return Ok(None);
        }
        let Some(spread) = self.spread_parameters(operands)? else { return Ok(None) };
        let quotient = self.meet(operation, &spread.values)?;
        let quotient = Value::exact(self.setting([&quotient], &[])?.exact(&quotient)?.normal()?)?;
        self.gathered(&quotient, &spread.names).map(Some)
    }

    /// Exact values with their parameters as variables, which have gcds and factors. `None` if they have
    /// none, or one under a root or a function.
    pub fn spread_parameters(&self, values: &[Value]) -> Result<Option<Spread>> {
        let held = values.iter().filter_map(Value::base).flat_map(Dynamic::held);
        let names: BTreeSet<Name> = held.map(|name| name.as_str().into()).collect();
        if names.is_empty() || !values.iter().all(is_rational_in_parameters) {
            return Ok(None);
        }
        let variable = |name: &Name| Ok((name.clone(), self.variable(name)?));
        let bindings = names.iter().map(variable).collect::<Result<Vec<_>>>()?;
        let values = values.iter().map(|f| self.exact_at(f, &bindings)).collect::<Result<_>>()?;
        Ok(Some(Spread { values, names: names.into_iter().collect() }))
    }

    /// `f`, or each entry of it, with the variables `names` as parameters again.
    pub fn gathered(&self, f: &Value, names: &[Name]) -> Result<Value> {
        let parameter = |name: &Name| Ok((name.clone(), self.parameter(name)?));
        self.substitute(f, &names.iter().map(parameter).collect::<Result<Vec<_>>>()?)
    }

    /// `work` on the exact value `f`, in which the parameter `name` is a variable meanwhile.
    pub fn with_parameter_as_variable(
        &self,
        f: &Value,
        name: &str,
        work: &dyn Fn(&Value) -> Result<Value>,
    ) -> Result<Value> {
        let refusal =
            || Error::undecided(format!("this needs a polynomial in the parameter {name}"));
        let spread = self.spread_parameters(std::slice::from_ref(f))?.ok_or_else(refusal)?;
        attempt(self.coefficients(&spread.values[0], name))?.ok_or_else(refusal)?;
        self.gathered(&work(&spread.values[0])?, &spread.names)
    }

    /// Whether `value` is the parameter `name` itself.
    pub fn is_parameter(&self, name: &str, value: &Value) -> Result<bool> {
        if !value.holds(name) || value.kind() != Some(Kind::Exact) {
            return Ok(false);
        }
        let difference = self.difference(value.clone(), self.parameter(name)?)?;
        Ok(matches!(&difference, Value::Number(n) if *n.value.numer() == 0.into()))
    }

    /// The coefficient `c` of `ring`, with the values of `bindings` for its parameters.
    pub(super) fn scalar_at(
        &self,
        ring: &Dynamic,
        c: &Scalar,
        bindings: &[(Name, Value)],
    ) -> Result<Value> {
        match ring {
            Dynamic::Constants(ring) => self.constant_at(view(&**ring, c), bindings),
            _ => ring.constant(c.clone()),
        }
    }

    fn constant_at(&self, c: &Constant<Dynamic>, bindings: &[(Name, Value)]) -> Result<Value> {
        let ring = self.constants("")?;
        let mut point = vec![Entry(Ok(Value::integer(0))); c.fraction().ring().names().len()];
        for position in c.occurring() {
            let value = match ring.dependence(position) {
                Dependence::None => ring.dynamic().constant(wrap(ring, c.symbol_at(position)?)),
                Dependence::Parameter(name) => {
                    match bindings.iter().find(|(own, _)| **own == *name) {
                        Some((_, value)) => Ok(value.clone()),
                        None => self.parameter(&name),
                    }
                }
                Dependence::Root { radicand, index } => {
                    let exponent = Value::ordinary(BigRational::new(1.into(), index.into()));
                    self.power(self.constant_at(&radicand, bindings)?, &exponent)
                }
                Dependence::Call(function, argument) => {
                    self.function(as_function(function)?, &self.constant_at(&argument, bindings)?)
                }
            };
            point[position] = Entry(Ok(value?));
        }
        let (values, number) =
            (Values::new(self), |c: &Scalar| Ok(Entry(ring.base().constant(c.clone()))));
        let at_point = |p: &Polynomial<Dynamic>| p.evaluate_in(&values, &point, &number)?.0;
        self.quotient(at_point(c.fraction().numerator())?, at_point(c.fraction().denominator())?)
    }

    /// The exact value `f`, with the values of `bindings` for its variables and parameters alike.
    pub(super) fn exact_at(&self, f: &Value, bindings: &[(Name, Value)]) -> Result<Value> {
        let own = self.setting([f], &[])?;
        let value = |name: &String| match bindings.iter().find(|(own, _)| **own == **name) {
            Some((_, value)) => Entry(Ok(value.clone())),
            None => Entry(self.variable(name)),
        };
        let (f, point) = (own.exact(f)?, own.names().iter().map(value).collect::<Vec<_>>());
        let coefficient = |c: &Scalar| Ok(Entry(Ok(self.scalar_at(own.base(), c, bindings)?)));
        let at_point =
            |p: Polynomial<Dynamic>| p.evaluate_in(&Values::new(self), &point, &coefficient)?.0;
        self.quotient(at_point(f.numerator()?)?, at_point(f.denominator()?)?)
    }

    /// The series `f` with constants for some of its parameters, coefficient by coefficient.
    pub(super) fn series_at(&self, f: &Value, bindings: &[(Name, Value)]) -> Result<Value> {
        let Some(source) = f.coefficient_ring().cloned() else { return Ok(f.clone()) };
        let is_free = |name: &&str| bindings.iter().all(|(own, _)| **own != **name);
        let kept = source.held().iter().map(String::as_str).filter(is_free);
        let mut target = self.constants("")?.holding(kept).dynamic();
        for (name, value) in bindings {
            if value.kind() != Some(Kind::Exact) || value.names().next().is_some() {
                return Err(Error::undecided(format!(
                    "the parameter {name} of an infinite series can be set only to a constant"
                )));
            }
            target = target.join(value.base().unwrap_or(&target))?;
        }
        let (context, bindings) = (self.clone(), bindings.to_vec());
        let setting = Setting(PolynomialRing::new(target.clone(), [""; 0]));
        let image = move |c: &Scalar| setting.scalar(&context.scalar_at(&source, c, &bindings)?);
        self.map_coefficients(f, &target, image)
    }

    fn map_coefficients(
        &self,
        f: &Value,
        target: &Dynamic,
        map: impl Fn(&Scalar) -> Result<Scalar> + Send + Sync + 'static,
    ) -> Result<Value> {
        if let Value::Expansion(f) = f {
            let series = f.series.map_coefficients(target, map)?;
            return Ok(Expansion { ending: f.ending, ..f.with(series) }.into());
        }
        let (own, f) = (self.setting([f], &[])?, f.settled()?);
        if f.kind() <= Some(Kind::Series) {
            return Ok(own.series(own.base(), &f)?.map_coefficients(target, map).into());
        }
        let grid = own.puiseux(&f)?;
        let Some(terms) = grid.finite_terms()? else {
            return Ok(Value::lazy_puiseux(grid.map_coefficients(target, map)));
        };
        let terms = terms.into_iter().map(|(exponents, c)| Ok((exponents, map(&c)?)));
        let ring = own.over(target).puiseux_ring();
        Value::puiseux(ring.from_terms(terms.collect::<Result<Vec<_>>>()?)?)
    }

    /// The derivative of `f` by one of its parameters.
    pub(super) fn derivative_by_parameter(&self, f: &Value, name: &str) -> Result<Value> {
        let ring = self.constants(name)?.clone();
        let base = f.coefficient_ring().unwrap_or(self.ground()).clone();
        let (source, parameter) = (base.clone(), name.to_string());
        let slope = move |c: &Scalar| match source {
            Dynamic::Constants(_) => Ok(wrap(&ring, ring.derivative(view(&ring, c), &parameter)?)),
            _ => Ok(source.zero()),
        };
        match f {
            Value::Exact(f) => {
                let pair = |p: Polynomial<Dynamic>| -> Result<_> {
                    Ok((
                        Value::polynomial(p.map_coefficients(&base, &slope)?)?,
                        Value::polynomial(p)?,
                    ))
                };
                let ((above_slope, _), (below_slope, below)) =
                    (pair(f.numerator()?)?, pair(f.denominator()?)?);
                let change = self.product(Value::Exact(f.clone()), below_slope)?;
                self.quotient(self.difference(above_slope, change)?, below)
            }
            Value::Expansion(expansion) => {
                let partial = self.map_coefficients(f, &base, slope)?;
                let Point::Finite(point) = &expansion.place.point else { return Ok(partial) };
                // The small quantity moves with the point.
                let drift =
                    self.meet(&Operation::Derivative(name.into()), std::slice::from_ref(point))?;
                let along = Operation::Derivative(expansion.place.variable.clone());
                let along = self.meet(&along, std::slice::from_ref(f))?;
                self.difference(partial, self.product(drift, along)?)
            }
            _ => self.map_coefficients(f, &base, slope),
        }
    }
}

fn is_rational_in_parameters(f: &Value) -> bool {
    let (Value::Exact(f), Some(Dynamic::Constants(ring))) = (f, f.base()) else {
        return f.kind() == Some(Kind::Exact);
    };
    let is_plain =
        |position| matches!(ring.dependence(position), Dependence::None | Dependence::Parameter(_));
    let coefficients = f.factors().iter().flat_map(|(p, _)| &p.raw().coefficients);
    let mut coefficients = coefficients.chain([f.constant_factor()]);
    coefficients.all(|c| view(&**ring, c).occurring().into_iter().all(is_plain))
}

fn as_function(function: Elementary) -> Result<Function> {
    match function {
        Elementary::Polygamma(m) => return Ok(Function::Polygamma(m)),
        Elementary::BesselJ(n) => return Ok(Function::BesselJ(n)),
        Elementary::Polylog(n) => return Ok(Function::Polylog(n)),
        _ => {}
    }
    let name = function.to_string();
    let found = Function::ALL.iter().copied().find(|own| own.to_string() == name);
    found.ok_or_else(|| Error::undecided(format!("a parameter under {name} cannot be set")))
}
