//! Names that are coefficients.
//!
//! A parameter is a symbol among the constants. The ring of a value lists the parameters that it
//! *holds*, and a variable of the same name becomes that parameter when the two meet.

use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result};
use krull_laurent_puiseux::internal::LOGARITHM;
use krull_lazy_series::Function;
use krull_polynomials::internal::Dependence;
use krull_polynomials::{Constant, Constants, Polynomial, PolynomialRing};
use krull_syntax::Name;
use num_rational::BigRational;

use super::{Expansion, Point};
use crate::dynamic::{Case, Dynamic, Scalar, view, wrap};
use crate::meeting::{Entry, Operation, Values};
use crate::value::{Context, Kind, Setting, Value};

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

    /// Whether `value` is the parameter `name` itself.
    pub(super) fn is_parameter(&self, name: &str, value: &Value) -> Result<bool> {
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

fn as_function(function: Elementary) -> Result<Function> {
    let name = function.to_string();
    let found = Function::ALL.iter().copied().find(|own| own.to_string() == name);
    found.ok_or_else(|| Error::undecided(format!("a parameter under {name} cannot be set")))
}
