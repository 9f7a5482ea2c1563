//! Values as a ring of their own, so that the library's matrices and Horner's rule work on them.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{
    AbelianGroup, Error, Extension, Multiplication, Result, Ring, RingKind,
};
use krull_ground::HenselCodes;
use krull_matrices::{Matrix, MatrixRing, MatrixSpace};
use krull_polynomials::Factoring;
use krull_tps::{Uniform, UniformRing};

use super::Operation;
use crate::value::{Context, Kind, Lazy, Value, with_ring};

/// An element is a value, or the error that computing it gave.
#[derive(Clone)]
pub struct Values {
    context: Context,
    division: Division,
}

/// What can be divided by.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Division {
    /// Any value, with a result of whatever kind it takes.
    Any,
    /// Only the units among the power series.
    ByUnits,
    /// Only those have inverses, and every quotient that is asked for is known to be a power series.
    Exact,
}

impl Values {
    pub fn new(context: &Context) -> Self {
        Self::with(context, Division::Any)
    }

    pub(super) fn with(context: &Context, division: Division) -> Self {
        Self { context: context.clone(), division }
    }

    /// The same matrix over this ring.
    pub(super) fn holding(&self, matrix: &Matrix<Self>) -> Result<Matrix<Self>> {
        matrix.map_coefficients(self, |entry| Ok(entry.clone()))
    }

    /// The magnitude of the constant term of `a`, if that makes it a unit among the power series.
    fn unit_magnitude(&self, a: &Entry) -> Option<f64> {
        let value = a.0.as_ref().ok()?.by_degree();
        let setting = self.context.setting([value], &[]).ok()?;
        if value.kind() == Some(Kind::Puiseux) || value.is_open() {
            return None;
        }
        with_ring!(setting, |base| {
            let constant = setting.series(base, value).ok()?.value_at_origin().ok()?;
            base.inverse(&constant).ok().map(|_| base.magnitude(&constant))
        })
    }
}

#[derive(Clone)]
pub struct Entry(pub Result<Value>);

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.context.ground().fmt(f)
    }
}

impl PartialEq for Values {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl AbelianGroup for Values {
    type Element = Entry;

    fn zero(&self) -> Entry {
        Entry(Ok(Value::integer(0)))
    }

    fn add(&self, a: &Entry, b: &Entry) -> Entry {
        Entry(
            [a, b]
                .into_iter()
                .map(|entry| entry.0.clone())
                .collect::<Result<_>>()
                .and_then(|terms| self.context.sum(terms)),
        )
    }

    fn neg(&self, a: &Entry) -> Entry {
        Entry(a.0.clone().and_then(|a| self.context.negative(a)))
    }

    fn is_zero(&self, a: &Entry) -> bool {
        match &a.0 {
            Ok(Value::Number(n)) => {
                n.in_ring(self.context.ground()).is_ok_and(|c| self.context.ground().is_zero(&c))
            }
            Ok(Value::Exact(f)) => f.is_zero(),
            Ok(Value::Lazy(Lazy::Series(f))) => f.ring().is_zero(f),
            Ok(Value::Word(Lazy::Series(f))) => f.ring().is_zero(f),
            _ => false,
        }
    }

    fn decide_zero(&self, a: &Entry) -> Result<bool> {
        Ok(self.is_zero(a) || self.context.is_zero(&a.0.clone()?)?)
    }
}

impl Ring for Values {
    fn one(&self) -> Entry {
        Entry(Ok(Value::integer(1)))
    }

    fn mul(&self, a: &Entry, b: &Entry) -> Entry {
        Entry(a.0.clone().and_then(|a| self.context.product(a, b.0.clone()?)))
    }

    fn inverse(&self, a: &Entry) -> Result<Entry> {
        if self.division != Division::Any && self.unit_magnitude(a).is_none() {
            return Err(Error::undefined("the value is no unit among the power series"));
        }
        let inverse = self.context.quotient(Value::integer(1), a.0.clone()?)?;
        if let Value::Number(n) = &inverse {
            n.in_ring(self.context.ground())?;
        }
        Ok(Entry(Ok(inverse)))
    }

    fn div(&self, a: &Entry, b: &Entry) -> Result<Entry> {
        if self.division == Division::ByUnits {
            return Ok(self.mul(a, &self.inverse(b)?));
        }
        let (a, b) = (a.0.clone()?, b.0.clone()?);
        if self.division == Division::Exact && a.kind().max(b.kind()) > Some(Kind::Exact) {
            let setting = self.context.setting([&a, &b], &[])?;
            let quotient = with_ring!(setting, |base| Value::from(
                setting.series(base, &a)?.checked_div(&setting.series(base, &b)?)?
            ));
            return Ok(Entry(Ok(quotient)));
        }
        let quotient = match self.context.quotient(a, b)? {
            Value::Exact(f) => Value::exact(f.normal()?)?,
            Value::Number(n) => n.in_ring(self.context.ground()).map(|_| Value::Number(n))?,
            quotient => quotient,
        };
        Ok(Entry(Ok(quotient)))
    }

    fn kind(&self) -> RingKind {
        self.context.ground().kind().min(RingKind::Domain)
    }

    fn rounds(&self) -> bool {
        self.context.ground().rounds()
    }

    fn pow(&self, a: &Entry, exponent: u64) -> Result<Entry> {
        if exponent == 1 {
            Ok(a.clone())
        } else {
            self.context.power(a.0.clone()?, &Value::count(exponent)).map(|power| Entry(Ok(power)))
        }
    }

    /// Units make the best pivots, since they keep power series from becoming Laurent series.
    fn magnitude(&self, a: &Entry) -> f64 {
        self.unit_magnitude(a).unwrap_or(f64::NEG_INFINITY)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl Context {
    /// A matrix of any shape.
    pub fn matrix(&self, value: &Value) -> Result<Matrix<Values>> {
        let Value::Matrix(rows) = value else { return Err(value.is_not("a matrix")) };
        MatrixSpace::new(Values::new(self), rows.len(), rows.first().map_or(0, Vec::len))
            .from_fn(|i, j| Ok(Entry(Ok(rows[i][j].clone()))))
    }

    /// A matrix that `operation` needs to be square.
    pub fn square_matrix(&self, value: &Value, operation: &str) -> Result<Matrix<Values>> {
        let matrix = self.matrix(value)?;
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        if rows == columns {
            return Ok(matrix);
        }
        Err(Error::undefined(format!(
            "{operation} needs a square matrix, not a {rows}x{columns} one"
        )))
    }

    /// A matrix, or a scalar as a multiple of the identity of the given size.
    fn operand(&self, value: &Value, size: usize) -> Result<Matrix<Values>> {
        match value {
            Value::Matrix(_) => self.matrix(value),
            _ if value.kind().is_none() => Err(value.is_not("a scalar or a matrix")),
            _ => Ok(MatrixRing::new(Values::new(self), size).lift(Entry(Ok(value.clone())))),
        }
    }

    pub fn matrix_value(matrix: &Matrix<Values>) -> Result<Value> {
        rows_of(matrix, |entry| entry.0.clone())
    }

    /// Runs `work`, which eliminates in a matrix over the ring that it is given.
    ///
    /// Over a field, some pivot is a unit if the determinant is. Over Z/n none need be, and dividing
    /// by another would leave the power series, so the library's way without pivots goes first.
    pub(super) fn preferring_units<T>(&self, work: impl Fn(&Values) -> Result<T>) -> Result<T> {
        if self.ground().kind() == RingKind::Field {
            return work(&Values::new(self));
        }
        match work(&Values::with(self, Division::ByUnits)) {
            Err(Error::Undefined(_) | Error::Undecided(_)) => work(&Values::new(self)),
            outcome => outcome,
        }
    }

    fn matrix_inverse(&self, matrix: &Matrix<Values>) -> Result<Matrix<Values>> {
        let inverse = self.preferring_units(|ring| ring.holding(matrix)?.inverse())?;
        matrix.ring().base().holding(&inverse)
    }

    pub(super) fn combine_matrices(
        &self,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Value> {
        let height = |value: &Value| match value {
            Value::Matrix(rows) => Some(rows.len()),
            _ => None,
        };
        let mut result =
            self.operand(&operands[0], operands.iter().find_map(height).unwrap_or(0))?;
        for value in &operands[1..] {
            let operand = || self.operand(value, result.column_count());
            result = match (operation, value) {
                (Operation::Sum, _) => result.checked_add(&operand()?),
                (Operation::Product, _) => result.checked_mul(&operand()?),
                (_, Value::Matrix(_)) => result.checked_mul(&self.matrix_inverse(&operand()?)?),
                _ => result.map_coefficients(result.ring().base(), |entry| {
                    Ok(Entry(self.quotient(entry.0.clone()?, value.clone())))
                }),
            }?;
        }
        Self::matrix_value(&result)
    }

    /// A number, a polynomial, or a list or matrix of those, in the uniform representation.
    pub fn uniform(
        &self,
        ring: &UniformRing<HenselCodes>,
        value: &Value,
    ) -> Result<Uniform<HenselCodes>> {
        let all = |values: &[Value]| {
            values.iter().map(|entry| self.uniform(ring, entry)).collect::<Result<Vec<_>>>()
        };
        match value {
            Value::Uniform(f) => Ok(Arc::unwrap_or_clone(f.clone())),
            Value::Number(n) => ring.rational(&n.value),
            Value::List { items, .. } => ring.vector(all(items)?),
            Value::Matrix(rows) => {
                ring.matrix(rows.iter().map(|row| all(row)).collect::<Result<Vec<_>>>()?)
            }
            _ => {
                let (p, irrational) = (self.setting([value], &[])?.polynomial(value)?, || {
                    Error::undefined("tps needs rational coefficients")
                });
                ring.from_polynomial(&p.map_coefficients(ring.base(), |c| {
                    ring.base().rational(&p.ring().base().as_rational(c).ok_or_else(irrational)?)
                })?)
            }
        }
    }
}

/// The matrix of the values of these entries.
pub(super) fn rows_of<R: Ring>(
    matrix: &Matrix<R>,
    value: impl Fn(&R::Element) -> Result<Value>,
) -> Result<Value> {
    Value::matrix(matrix.row_count(), matrix.column_count(), &mut |i, j| value(&matrix[(i, j)]))
}
