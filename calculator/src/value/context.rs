//! The coefficient ring and the order of the variables, and bringing values into a common ring.

use std::cmp::Ordering;
use std::sync::Arc;

use krull::{Extension, Factored, IntegersMod, PolynomialRing, Rationals, Result};

use super::{Coefficients, Object, Value};
use crate::dynamic::{Case, Dynamic};

/// The ring that `--ring` chose.
#[derive(Clone)]
pub enum Ground {
    Rational,
    Modular(IntegersMod),
    Dynamic(Dynamic),
}

#[derive(Clone)]
pub struct Context {
    pub ground: Ground,
    /// The variables that `vars` put first.
    pub leading: Arc<[String]>,
}

/// Values over one coefficient ring, with that ring.
pub enum Objects {
    Rational(Rationals, Vec<Arc<Object<Rationals>>>),
    Modular(IntegersMod, Vec<Arc<Object<IntegersMod>>>),
    Dynamic(Dynamic, Vec<Arc<Object<Dynamic>>>),
}

/// Runs `$body` on the values as objects over one coefficient ring.
macro_rules! with_objects {
    ($context:expr, $values:expr, |$ring:pat_param, $objects:pat_param| $body:expr) => {
        match $context.objects($values)? {
            $crate::value::Objects::Rational($ring, $objects) => $body,
            $crate::value::Objects::Modular($ring, $objects) => $body,
            $crate::value::Objects::Dynamic($ring, $objects) => $body,
        }
    };
}

/// Runs `$body` on one value as an object.
macro_rules! with_object {
    ($context:expr, $value:expr, |$object:ident| $body:expr) => {
        $crate::value::with_objects!($context, std::slice::from_ref($value), |_, objects| {
            let $object = &*objects[0];
            $body
        })
    };
}
pub(crate) use {with_object, with_objects};

impl Context {
    pub fn new(ground: Ground) -> Self {
        Self { ground, leading: Arc::new([]) }
    }

    pub fn dynamic_ground(&self) -> Dynamic {
        match &self.ground {
            Ground::Rational => Rationals.dynamic(),
            Ground::Modular(ring) => ring.dynamic(),
            Ground::Dynamic(ring) => ring.clone(),
        }
    }

    pub fn variable(&self, name: &str) -> Result<Value> {
        with_objects!(self, &[], |ring, _| Ok(Object::Exact(Factored::new(
            PolynomialRing::new(ring, [name]).variable(0)?
        )?)
        .into()))
    }

    pub fn objects(&self, values: &[Value]) -> Result<Objects> {
        fn over<R: Coefficients>(ring: &R, values: &[Value]) -> Result<Vec<Arc<Object<R>>>> {
            let constants = PolynomialRing::new(ring.clone(), [""; 0]);
            let object = |value: &Value| match value {
                Value::Number(n) => {
                    Ok(Arc::new(Object::Exact(Factored::new(constants.lift(n.in_ring(ring)?))?)))
                }
                _ => ring
                    .object(value)?
                    .ok_or_else(|| value.is_not("a number, a polynomial or a series")),
            };
            values.iter().map(object).collect()
        }
        Ok(match &self.ground {
            Ground::Rational => Objects::Rational(Rationals, over(&Rationals, values)?),
            Ground::Modular(ring) => Objects::Modular(ring.clone(), over(ring, values)?),
            Ground::Dynamic(ring) => Objects::Dynamic(ring.clone(), over(ring, values)?),
        })
    }

    /// The distinct names, in the order of the variables.
    pub fn ordered<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort_unstable();
        names.dedup();
        let rank =
            |name: &str| self.leading.iter().position(|own| own == name).unwrap_or(usize::MAX);
        names.sort_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| natural_order(a, b)));
        names
    }

    /// The polynomials in every variable of `objects`.
    pub fn common_ring<R: Coefficients>(
        &self,
        base: &R,
        objects: &[Arc<Object<R>>],
    ) -> PolynomialRing<R> {
        PolynomialRing::new(
            base.clone(),
            self.ordered(objects.iter().flat_map(|object| object.names())),
        )
    }
}

/// Compares names with each run of digits as a number, so that `x2` comes before `x10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run))
    }
    runs(a).cmp(runs(b))
}
