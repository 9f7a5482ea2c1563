//! Substitution of expansions, into expansions, and for parameters.

use krull_algebra_traits::{Error, Extension, Result};
use krull_laurent_puiseux::LogarithmicSeries;
use krull_laurent_puiseux::internal::LOGARITHM;
use krull_lazy_series::{Function, PowerSeries};
use krull_syntax::Name;

use super::arithmetic::place_of;
use super::{Expansion, Point};
use crate::dynamic::Dynamic;
use crate::value::{Context, Kind, Setting, Value};

impl Context {
    /// `f` at `bindings`, if that takes more than putting values for variables.
    pub fn substitute_specially(
        &self,
        f: &Value,
        bindings: &[(Name, Value)],
    ) -> Result<Option<Value>> {
        // A variable that is set beside a parameter of its name is that parameter.
        for (name, own) in bindings.iter().filter(|(name, _)| f.names().any(|own| own == &**name)) {
            if bindings.iter().any(|(_, value)| value.holds(name))
                && !self.is_parameter(name, own)?
            {
                let held = self.substitute(f, &[(name.clone(), self.parameter(name)?)])?;
                return self.substitute(&held, bindings).map(Some);
            }
        }
        let (mut parameters, mut variables, mut is_idle) = (Vec::new(), Vec::new(), false);
        for binding @ (name, value) in bindings {
            match f.holds(name) {
                true if self.is_parameter(name, value)? => is_idle = true,
                true => parameters.push(binding.clone()),
                false => variables.push(binding.clone()),
            }
        }
        if let Value::Expansion(f) = f {
            return self.in_expansion(f, &parameters, &variables).map(Some);
        }
        if parameters.is_empty() {
            return match self.completed(f, &variables)? {
                Some(all) => self.substitute(f, &all).map(Some),
                None if is_idle => self.substitute(f, &variables).map(Some),
                None => Ok(None),
            };
        }
        if f.kind() == Some(Kind::Exact) {
            return self.exact_at(f, bindings).map(Some);
        }

        // Variables go first where they can, since setting a parameter loses the closed form.
        let has_parameter = |value: &Value| parameters.iter().any(|(name, _)| value.mentions(name));
        let image = if variables.iter().all(|(name, _)| !f.mentions(name)) {
            self.series_at(f, &parameters)
        } else if variables.iter().any(|(_, value)| has_parameter(value)) {
            self.substitute(&self.series_at(f, &parameters)?, &variables)
        } else if parameters.iter().all(|(_, value)| value.names().next().is_none()) {
            self.substitute(&self.substitute(f, &variables)?, &parameters)
        } else {
            self.series_at(f, &parameters)
        };
        image.map(Some)
    }

    /// Beside an expansion, the variables of `f` that have no value are read at its place.
    fn completed(
        &self,
        f: &Value,
        bindings: &[(Name, Value)],
    ) -> Result<Option<Vec<(Name, Value)>>> {
        let used = bindings.iter().filter(|(name, _)| f.mentions(name));
        let Some(place) = place_of(used.map(|(_, value)| value)) else { return Ok(None) };
        let mut all = bindings.to_vec();
        for name in f.names().filter(|name| bindings.iter().all(|(own, _)| **own != **name)) {
            let value = if *name == *place.variable {
                self.coordinate(place)
            } else {
                self.parameter(name)
            };
            all.push((name.into(), value?));
        }
        Ok((all.len() > bindings.len()).then_some(all))
    }

    fn in_expansion(
        &self,
        f: &Expansion,
        parameters: &[(Name, Value)],
        variables: &[(Name, Value)],
    ) -> Result<Value> {
        let place = &f.place;
        let value = match variables.iter().find(|(name, _)| *name == place.variable) {
            Some((_, Value::Expansion(x)))
                if x.is_coordinate && self.is_same_place(place, &x.place)? =>
            {
                None
            }
            found => found.map(|(_, value)| value),
        };
        let moves = matches!(&place.point, Point::Finite(a) if parameters.iter().any(|(name, _)| a.holds(name)));
        if value.is_none() && parameters.is_empty() {
            return Ok(f.clone().into());
        }
        if value.is_none() && !moves {
            return self.series_at(&f.clone().into(), parameters);
        }

        let terms = f.series.encoding().finite_terms()?.ok_or_else(|| {
            Error::undecided(
                "an infinite expansion cannot be moved to another place; truncate it first",
            )
        })?;
        let point = match &place.point {
            Point::Finite(a) => Point::Finite(self.substitute(a, parameters)?),
            Point::Infinity => Point::Infinity,
        };
        let moved =
            super::Place { variable: place.variable.clone(), point, side: place.side }.into();
        let x = value.cloned().map_or_else(|| self.coordinate(&moved), Ok)?;
        let (t, mut bindings) = (self.small_at(&moved, x)?, parameters.to_vec());
        if f.series.as_puiseux().is_none() {
            bindings.push((LOGARITHM.into(), self.function(Function::Log, &t)?));
        }
        let term = |(mut exponents, c): (Vec<_>, _)| {
            let power = self.power(t.clone(), &Value::ordinary(exponents.remove(0)))?;
            self.product(self.scalar_at(f.series.base(), &c, &bindings)?, power)
        };
        self.sum(terms.into_iter().map(term).collect::<Result<_>>()?)
    }

    /// The power series `g` term by term at `values`, of which one at least is an expansion.
    pub fn composed_at_place(&self, g: &PowerSeries<Dynamic>, values: &[Value]) -> Result<Value> {
        let place = place_of(values).ok_or_else(|| Error::undefined("an expansion is needed"))?;
        let mut operands = self.expansions(place, values)?;
        // The last operand only brings the ring of `g` along.
        operands.push(
            operands[0]
                .with(LogarithmicSeries::variable(g.ring().base().clone(), &place.variable)?),
        );
        let (own, f) = (Setting(g.ring().polynomials().clone()), Value::from(g.clone()));
        let compose = |operands: &[LogarithmicSeries<Dynamic>]| {
            let ring = operands[0].base();
            LogarithmicSeries::compose(&own.over(ring).series(ring, &f)?, &operands[..values.len()])
        };
        Ok(self.apply_growing(&operands, &compose)?.into())
    }
}
