//! Carrying rational expressions between a series of matrices and its entries.
//!
//! The parts always come from the series that was converted. An expression only describes them.

use krull_algebra_traits::internal::attempt;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_matrices::{Matrix, MatrixRing};
use krull_polynomials::Polynomial;

use crate::expression::Head;
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The entries of the inverse of a larger matrix outgrow the bound on expressions.
const MAX_SIZE: usize = 6;

type Entries<R> = Matrix<PowerSeriesRing<R>>;

impl<R: Ring> Expression<R> {
    /// Whether this is made of polynomials by arithmetic alone.
    fn is_rational(&self) -> bool {
        let is_arithmetic = match self.head() {
            Head::Call(_) | Head::Operator(Operator::Function(_)) => false,
            Head::Operator(Operator::Power(exponent)) => exponent.is_integer(),
            Head::Polynomial(_) | Head::Operator(_) => true,
        };
        is_arithmetic && self.operands().iter().all(Self::is_rational)
    }
}

impl<R: Ring> PowerSeries<MatrixRing<R>> {
    /// The entries computed anew from the expression, if that is rational and divides by units.
    pub(super) fn entries_by_expression(
        &self,
        ring: &PowerSeriesRing<R>,
    ) -> Result<Option<Entries<R>>> {
        let is_small = self.ring.base().size() <= MAX_SIZE;
        let Some(expression) = self.expression().filter(|e| is_small && e.is_rational()) else {
            return Ok(None);
        };
        attempt(ring.entries_of_expression(expression))
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    pub(super) fn entries_of(&self, polynomial: &Polynomial<MatrixRing<R>>) -> Result<Entries<R>> {
        Matrix::from_polynomial(polynomial)?.map_coefficients(self, |p| self.from_polynomial(p))
    }

    fn entries_of_expression(&self, expression: &Expression<MatrixRing<R>>) -> Result<Entries<R>> {
        let operator = match expression.head() {
            Head::Polynomial(polynomial) => return self.entries_of(polynomial),
            Head::Operator(operator) => operator,
            Head::Call(_) => return Err(not_rational()),
        };
        let operands = expression.operands().iter().map(|e| self.entries_of_expression(e));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let (first, rest) = operands.split_first().ok_or_else(not_rational)?;
        match operator {
            Operator::Sum => rest.iter().try_fold(first.clone(), |sum, m| sum.checked_add(m)),
            Operator::Negative => Ok(-first),
            Operator::Product => rest.iter().try_fold(first.clone(), |a, b| a.checked_mul(b)),
            Operator::Quotient => first.checked_div(&rest[0]),
            Operator::LeftQuotient => rest[0].inverse()?.checked_mul(first),
            Operator::Power(n) if n.is_integer() => first.pow(n.to_integer()),
            _ => Err(not_rational()),
        }
    }
}

impl<R: Ring> PowerSeriesRing<MatrixRing<R>> {
    /// The sum of the entries as scalars, each times the matrix that has only a 1 in its place.
    pub(super) fn expression_of(&self, matrix: &Entries<R>) -> Option<Expression<MatrixRing<R>>> {
        let (matrices, scalars) = (self.base(), matrix.ring().base());
        if matrices.size() > MAX_SIZE {
            return None;
        }
        let as_scalar =
            |p: &Polynomial<R>| p.map_coefficients(matrices, |c| Ok(matrices.lift(c.clone())));
        let mut terms = Vec::new();
        for (i, row) in matrix.rows().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                if entry.as_polynomial().is_some_and(Polynomial::is_zero) {
                    continue;
                }
                let own = entry.expression().filter(|e| e.is_rational())?;
                if !own.divides_by_units(scalars) {
                    return None;
                }
                let scalar = own.map_leaves(&as_scalar, &|_| Err(not_rational())).ok()?;
                let mut place = matrices.zero();
                place[(i, j)] = matrices.base().one();
                let place = Expression::polynomial(self.polynomials().lift(place));
                terms.push(Expression::new(Operator::Product, [&place, &scalar])?);
            }
        }
        match &terms[..] {
            [only] => Some(only.clone()),
            _ => Expression::new(Operator::Sum, &terms),
        }
    }
}

fn not_rational() -> Error {
    Error::undecided("the expression is not rational")
}
