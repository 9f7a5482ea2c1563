//! Values as a ring of their own, so that the library's matrices and Horner's rule work on them.

use std::fmt;
use std::sync::Arc;

use krull::{
    AbelianGroup, Error, Extension, Factoring, HenselCodes, Matrix, MatrixRing, Multiplication,
    Result, Ring, RingKind, Uniform, UniformRing,
};

use super::arithmetic::Operation;
use super::{Context, Lazy, Value};

/// An element is a value, or the error that computing it gave.
#[derive(Clone)]
pub struct Values(pub Context);

#[derive(Clone)]
pub struct Entry(pub Result<Value>);

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.ground().fmt(f)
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
                .and_then(|terms| self.0.sum(terms)),
        )
    }

    fn neg(&self, a: &Entry) -> Entry {
        Entry(a.0.clone().and_then(|a| self.0.negative(a)))
    }

    fn is_zero(&self, a: &Entry) -> bool {
        match &a.0 {
            Ok(Value::Number(n)) => {
                n.in_ring(self.0.ground()).is_ok_and(|c| self.0.ground().is_zero(&c))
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
        Entry(a.0.clone().and_then(|a| self.0.product(a, b.0.clone()?)))
    }

    fn inverse(&self, a: &Entry) -> Result<Entry> {
        let inverse = self.0.quotient(Value::integer(1), a.0.clone()?)?;
        if let Value::Number(n) = &inverse {
            n.in_ring(self.0.ground())?;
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
            self.0.power(a.0.clone()?, &Value::count(exponent)).map(|power| Entry(Ok(power)))
        }
    }

    /// Units make the best pivots, since they keep power series from becoming Laurent series.
    fn magnitude(&self, a: &Entry) -> f64 {
        match &a.0 {
            Ok(Value::Lazy(Lazy::Series(f))) => f.value_at_origin().map_or(-1.0, |c| {
                if f.ring().base().is_zero(&c) { -1.0 } else { f.ring().base().magnitude(&c) }
            }),
            Ok(Value::Word(Lazy::Series(f))) => {
                if f.is_unit() == Ok(true) {
                    0.0
                } else {
                    -1.0
                }
            }
            _ => 0.0,
        }
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl Context {
    /// A matrix of the given size, or a scalar as a multiple of the identity.
    pub fn matrix(&self, value: &Value, size: usize) -> Result<Matrix<Values>> {
        let ring = MatrixRing::new(Values(self.clone()), size);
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

    pub(super) fn combine_matrices(
        &self,
        operation: Operation,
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
            (Operation::Quotient, Value::Matrix(_)) => {
                a.checked_mul(&self.matrix(b, size)?.inverse()?)
            }
            (Operation::Quotient, _) => a.map_coefficients(a.ring().base(), |entry| {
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
