//! Formulas read at a place.
//!
//! The variable is bound to its *coordinate*, `a + t` or `1/t` for a small positive `t`, and every other
//! name to a parameter. The ordinary evaluation of the formula then gives a series in `t` and `log(t)`.
//! So a function never sees the origin, and no inner expression is asked for more terms than it must give.

mod arithmetic;
mod frame;
mod parameters;
mod reading;
mod substitution;

use std::cmp::Ordering;
use std::sync::Arc;

use krull_algebra_traits::{Error, Extension, Result};
use krull_laurent_puiseux::internal::Ending;
use krull_laurent_puiseux::{LogarithmicSeries, Logarithms};
use krull_polynomials::internal::Signs;
use krull_polynomials::{Constants, Factoring};
use krull_syntax::Name;

use crate::dynamic::{Dynamic, Scalar, view, wrap};
use crate::value::{Context, Value};
pub use arithmetic::place_of;
pub use frame::Written;

/// Where a variable tends, and from which side.
pub struct Place {
    pub variable: Name,
    pub point: Point,
    pub side: Side,
}

#[derive(Clone)]
pub enum Point {
    /// A constant, which may have parameters.
    Finite(Value),
    Infinity,
}

/// The sign of `x - a`, or at infinity that of `x`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Positive,
    Negative,
}

/// A series in the small quantity of a place.
#[derive(Clone)]
pub struct Expansion {
    pub place: Arc<Place>,
    pub series: LogarithmicSeries<Dynamic>,
    pub ending: Ending,
    /// Whether this is the variable of the place itself.
    is_coordinate: bool,
}

impl From<Expansion> for Value {
    fn from(f: Expansion) -> Self {
        Self::Expansion(Arc::new(f))
    }
}

impl Expansion {
    /// Another series at the same place.
    pub fn with(&self, series: LogarithmicSeries<Dynamic>) -> Self {
        Self { place: self.place.clone(), series, ending: Ending::Early, is_coordinate: false }
    }

    /// The series over `ring`, which holds its coefficients.
    fn over(&self, ring: &Dynamic) -> LogarithmicSeries<Dynamic> {
        let (source, target) = (self.series.base().clone(), ring.clone());
        if source == target {
            return self.series.clone();
        }
        self.series.embed(ring, move |c| target.embed(&source, c))
    }
}

impl Place {
    /// Whether the small quantity is the variable itself.
    pub fn is_origin(&self) -> bool {
        let is_zero = |a: &Value| matches!(a, Value::Number(n) if *n.value.numer() == 0.into());
        self.side == Side::Positive && matches!(&self.point, Point::Finite(a) if is_zero(a))
    }

    fn sign(&self) -> Value {
        Value::integer(if self.side == Side::Positive { 1 } else { -1 })
    }
}

impl Context {
    /// The variable of `place` where its small quantity is `t`.
    fn variable_at(&self, place: &Place, t: Value) -> Result<Value> {
        match &place.point {
            Point::Finite(a) => self.sum(vec![a.clone(), self.product(place.sign(), t)?]),
            Point::Infinity => self.quotient(place.sign(), t),
        }
    }

    /// The small quantity of `place` where its variable is `x`.
    pub fn small_at(&self, place: &Place, x: Value) -> Result<Value> {
        match &place.point {
            Point::Finite(a) => self.product(place.sign(), self.difference(x, a.clone())?),
            Point::Infinity => self.quotient(place.sign(), x),
        }
    }

    /// The variable of `place`, as a series there.
    pub fn coordinate(&self, place: &Arc<Place>) -> Result<Value> {
        if matches!(self.ground(), Dynamic::Floats(_) | Dynamic::Codes(_)) {
            return Err(Error::undefined("an expansion at a place needs exact coefficients"));
        }
        let series = LogarithmicSeries::variable(self.ground().clone(), &place.variable)?;
        let t =
            Expansion { place: place.clone(), series, ending: Ending::Early, is_coordinate: false };
        let x = self.expansion(place, &self.variable_at(place, t.into())?)?;
        Ok(Expansion { is_coordinate: true, ..x }.into())
    }

    fn is_same_place(&self, a: &Arc<Place>, b: &Arc<Place>) -> Result<bool> {
        Ok(Arc::ptr_eq(a, b)
            || (a.variable == b.variable && a.side == b.side)
                && match (&a.point, &b.point) {
                    (Point::Infinity, Point::Infinity) => true,
                    (Point::Finite(a), Point::Finite(b)) => {
                        self.is_zero(&self.difference(a.clone(), b.clone())?)?
                    }
                    _ => false,
                })
    }

    /// Any value as a series at `place`, with its other variables as parameters.
    pub fn expansion(&self, place: &Arc<Place>, f: &Value) -> Result<Expansion> {
        if let Value::Expansion(f) = f {
            if !self.is_same_place(place, &f.place)? {
                return Err(Error::undefined("expansions at different places cannot meet"));
            }
            return Ok((**f).clone());
        }
        if f.mentions(&place.variable) {
            let image = self.substitute(f, &[(place.variable.clone(), self.coordinate(place)?)])?;
            if !matches!(image, Value::Expansion(_)) && image.mentions(&place.variable) {
                return Err(Error::undecided("the value cannot be read at the place"));
            }
            return self.expansion(place, &image);
        }
        let constant = self.with_parameters(f, &[])?;
        let setting = self.setting([&constant], &[])?;
        let t = LogarithmicSeries::variable(setting.base().clone(), &place.variable)?;
        let series = t.constant(setting.scalar(&constant)?)?;
        Ok(Expansion { place: place.clone(), series, ending: Ending::Early, is_coordinate: false })
    }
}

impl Logarithms for Dynamic {
    fn logarithm(&self) -> Result<Scalar> {
        match self {
            Self::Constants(ring) => Ok(wrap(&**ring, ring.logarithm()?)),
            _ => Err(Error::undefined(format!("a logarithm is not in {self:?}"))),
        }
    }

    fn in_logarithm(&self, c: &Scalar) -> Result<Option<[Vec<Scalar>; 2]>> {
        let Self::Constants(ring) = self else { return Ok(None) };
        let wrap_all = |side: Vec<_>| side.into_iter().map(|c| wrap(&**ring, c)).collect();
        Ok(ring.in_logarithm(view(&**ring, c))?.map(|sides| sides.map(wrap_all)))
    }

    fn signs(&self, c: &Scalar) -> Result<Signs> {
        if let Some(q) = self.as_rational(c) {
            let re = Some(q.numer().cmp(&0.into()));
            return Ok(Signs { re, im: Some(Ordering::Equal), is_generic: false });
        }
        match self {
            Self::Constants(ring) => ring.signs(view(&**ring, c)),
            _ if self.embedded(c).is_some() => {
                let constants = Constants::new(self.clone())?;
                constants.signs(&constants.lift(c.clone()))
            }
            // Residues lie on no cut.
            _ => Ok(Signs { re: None, im: None, is_generic: true }),
        }
    }
}
