//! Values that meet the roots of `ehc`, which hold some variables as coefficients.

use krull_algebra_traits::{Error, Extension, Result};
use krull_polynomials::{PolynomialRing, RationalFunctionField};

use super::{Context, Kind, Setting, Value};
use crate::dynamic::{Dynamic, Scalar, view, wrap};

impl Dynamic {
    /// The rational functions of which this is the algebraic closure.
    fn functions(&self) -> Option<&RationalFunctionField<Dynamic>> {
        match (self, self.below()) {
            (Self::Closure(_), Some(Self::Functions(field))) => Some(field),
            _ => None,
        }
    }

    /// Whether this is a field of algebraic functions, and `other` one of algebraic numbers or of
    /// algebraic functions in fewer parameters. Neither is built on the other.
    pub(super) fn has_copy_of(&self, other: &Self) -> bool {
        let (Some(own), Self::Closure(closure)) = (self.functions(), other) else { return false };
        let ground = own.base().base();
        match other.functions() {
            Some(others) => {
                others.base().base() == ground
                    && others.names().len() < own.names().len()
                    && others.names().iter().all(|name| own.names().contains(name))
            }
            None => closure.base() == ground,
        }
    }

    /// An element of a field that this one [has a copy of](Self::has_copy_of).
    pub(super) fn copy_of(&self, source: &Self, c: &Scalar) -> Result<Scalar> {
        let (Self::Closure(target), Self::Closure(closure), Some(own)) =
            (self, source, self.functions())
        else {
            return Err(Error::undefined(format!("mixed rings: {self:?} and {source:?}")));
        };
        let leaf = |c: &Scalar| {
            let Some(others) = source.functions() else {
                return target.base().embed(closure.base(), c);
            };
            let (c, polynomials) = (view(others, c), own.base());
            let (above, below) =
                (polynomials.convert(c.numerator())?, polynomials.convert(c.denominator())?);
            Ok(wrap(own, own.fraction(&above, &below)?))
        };
        Ok(wrap(&**target, target.copy_of(view(&**closure, c), &leaf)?))
    }
}

impl Setting {
    /// A lazy value that has a parameter of this setting as a variable, graded by the other
    /// variables alone. That is a substitution of constants, so it needs a closed form.
    pub(super) fn regraded(&self, value: &Value) -> Result<Option<Value>> {
        let (base, parameters) = (self.base(), self.base().parameters()?);
        let parameter =
            |name: &str| parameters.iter().find(|(own, _)| own == name).map(|(_, c)| c.clone());
        let is_variable = |name: &str| self.names().iter().any(|own| own == name);
        if matches!(value.kind(), Some(Kind::Exact | Kind::Unproved))
            || value.names().all(|name| parameter(name).is_none() || is_variable(name))
        {
            return Ok(None);
        }
        let own = Self(PolynomialRing::new(base.clone(), value.names()));
        let image = if let Value::Puiseux(_) = value {
            let ring = self.puiseux_ring();
            let image =
                |name| parameter(name).map_or_else(|| ring.variable(name), |c| Ok(ring.lift(c)));
            let values = value.names().map(image).collect::<Result<Vec<_>>>()?;
            own.puiseux(value)?.compose(&ring, &values).map(Value::lazy_puiseux)
        } else {
            let ring = self.series_ring(base);
            let image =
                |name| parameter(name).map_or_else(|| ring.variable(name), |c| Ok(ring.lift(c)));
            let values = value.names().map(image).collect::<Result<Vec<_>>>()?;
            own.series(base, value)?.compose(&ring, &values).map(Value::from)
        };
        image
            .map(Some)
            .map_err(|e| e.context("a variable of the series is held as a parameter here"))
    }
}

impl Context {
    /// An element of `source` as a value that keeps its parameters, as long as `values` have a variable.
    pub fn coefficient_among(
        &self,
        values: &[Value],
        source: &Dynamic,
        c: &Scalar,
    ) -> Result<Value> {
        if source.functions().is_none() || values.iter().any(|value| value.kind().is_none()) {
            return source.constant(c.clone());
        }
        let setting = self.setting(values, &[])?;
        let setting = setting.over(&setting.base().join(source)?);
        Value::polynomial(setting.0.lift(setting.base().embed(source, c)?))
    }

    /// A ring that holds both. Algebraic functions meet in the field of all their parameters.
    pub(super) fn joined(&self, a: &Dynamic, b: &Dynamic) -> Result<Dynamic> {
        match (a.join(b), a.functions().zip(b.functions())) {
            (Err(_), Some((a, b))) if a.base().base() == b.base().base() => {
                let names =
                    self.ordered(a.names().iter().chain(b.names()).map(String::as_str).collect());
                let names: Vec<_> = names.into_iter().map(String::from).collect();
                Ok(self.function_field(a.base().base(), &names)?.0)
            }
            (joined, _) => joined,
        }
    }
}
