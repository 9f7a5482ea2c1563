//! Values as a ring of their own, so that the library's matrices and Horner's rule work on them.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{
    AbelianGroup, Error, Extension, Multiplication, Result, Ring, RingKind,
};
use krull_ground::HenselCodes;
use krull_matrices::{Matrix, MatrixRing};
use krull_polynomials::Factoring;
use krull_tps::{Uniform, UniformRing};

use super::Operation;
use crate::value::{Context, Kind, Lazy, Value, with_ring};

/// An element is a value, or the error that computing it gave.
#[derive(Clone)]
pub struct Values {
    context: Context,
    /// Whether only the units among the power series have inverses.
    is_local: bool,
}

impl Values {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), is_local: false }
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
}

impl Ring for Values {
    fn one(&self) -> Entry {
        Entry(Ok(Value::integer(1)))
    }

    fn mul(&self, a: &Entry, b: &Entry) -> Entry {
        Entry(a.0.clone().and_then(|a| self.context.product(a, b.0.clone()?)))
    }

    fn inverse(&self, a: &Entry) -> Result<Entry> {
        if self.is_local && self.unit_magnitude(a).is_none() {
            return Err(Error::undefined("the value is no unit among the power series"));
        }
        let inverse = self.context.quotient(Value::integer(1), a.0.clone()?)?;
        if let Value::Number(n) = &inverse {
            n.in_ring(self.context.ground())?;
        }
        Ok(Entry(Ok(inverse)))
    }

    fn kind(&self) -> RingKind {
        RingKind::Commutative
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
    /// A matrix of the given size, or a scalar as a multiple of the identity.
    pub fn matrix(&self, value: &Value, size: usize) -> Result<Matrix<Values>> {
        let ring = MatrixRing::new(Values::new(self), size);
        match value {
            Value::Matrix(rows) => ring
                .from_rows(rows.iter().map(|row| row.iter().map(|entry| Entry(Ok(entry.clone()))))),
            _ => value
                .kind()
                .map(|_| ring.lift(Entry(Ok(value.clone()))))
                .ok_or_else(|| value.is_not("a scalar or a matrix")),
        }
    }

    pub fn matrix_value(matrix: &Matrix<Values>) -> Result<Value> {
        Ok(Value::Matrix(
            matrix
                .rows()
                .map(|row| row.iter().map(|entry| entry.0.clone()).collect())
                .collect::<Result<_>>()?,
        ))
    }

    /// Over a field, some pivot is a unit if the determinant is. Over Z/n none need be, and dividing
    /// by another would leave the power series, so the library's way without pivots goes first.
    fn matrix_inverse(&self, matrix: &Matrix<Values>) -> Result<Matrix<Values>> {
        if self.ground().kind() == RingKind::Field {
            return matrix.inverse();
        }
        let over = |m: &Matrix<Values>, ring| m.map_coefficients(ring, |entry| Ok(entry.clone()));
        let local = Values { is_local: true, ..Values::new(self) };
        match over(matrix, &local)?.inverse() {
            Err(Error::Undefined(_)) => matrix.inverse(),
            inverse => over(&inverse?, matrix.ring().base()),
        }
    }

    pub(super) fn combine_matrices(
        &self,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Value> {
        let size = operands
            .iter()
            .find_map(|value| if let Value::Matrix(rows) = value { Some(rows.len()) } else { None })
            .unwrap_or(0);
        let first = self.matrix(&operands[0], size)?;
        Self::matrix_value(&operands[1..].iter().try_fold(first, |a, b| match (operation, b) {
            (Operation::Sum, _) => a.checked_add(&self.matrix(b, size)?),
            (Operation::Product, _) => a.checked_mul(&self.matrix(b, size)?),
            (_, Value::Matrix(_)) => a.checked_mul(&self.matrix_inverse(&self.matrix(b, size)?)?),
            _ => a.map_coefficients(a.ring().base(), |entry| {
                Ok(Entry(self.quotient(entry.0.clone()?, b.clone())))
            }),
        })?)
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
