//! Sums, products and quotients of any values: numbers, containers, and what the table takes.

use std::sync::Arc;

use krull_algebra_traits::Result;
use krull_ground::HenselCodes;
use krull_runtime::poll;
use krull_tps::Uniform;

use super::Operation;
use crate::value::{Context, Number, Value};

impl Context {
    pub fn sum(&self, terms: Vec<Value>) -> Result<Value> {
        let (mut total, mut others) = (None::<Number>, Vec::new());
        for term in terms {
            poll(4)?;
            match (term, &total) {
                (Value::Number(n), None) => total = Some(n),
                (Value::Number(n), Some(before)) => total = Some(n.plus(before, self.ground())),
                (other, _) => others.push(other),
            }
        }
        if others.is_empty() {
            return Ok(total.map_or_else(|| Value::integer(0), Value::Number));
        }
        others.splice(..0, total.map(Value::Number));
        self.combine(&Operation::Sum, &others)
    }

    pub fn negative(&self, value: Value) -> Result<Value> {
        match value {
            Value::Infinity => Ok(Value::MinusInfinity),
            Value::MinusInfinity => Ok(Value::Infinity),
            value => self.product(Value::integer(-1), value),
        }
    }

    pub fn difference(&self, a: Value, b: Value) -> Result<Value> {
        self.sum(vec![a, self.negative(b)?])
    }

    pub fn product(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => Ok(Value::Number(a.times(&b, self.ground()))),
            pair => self.combine(&Operation::Product, &pair),
        }
    }

    /// The product of `factors` in their order, as a balanced tree.
    pub fn product_of(&self, factors: &[Value]) -> Result<Value> {
        poll(4)?;
        match factors {
            [] => Ok(Value::integer(1)),
            [factor] => Ok(factor.clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len().next_power_of_two() / 2);
                self.product(self.product_of(left)?, self.product_of(right)?)
            }
        }
    }

    pub fn quotient(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => Ok(Value::Number(a.over(&b, self.ground())?)),
            pair => self.combine(&Operation::Quotient, &pair),
        }
    }

    fn combine(&self, operation: &Operation, operands: &[Value]) -> Result<Value> {
        let is_uniform = |value: &&Value| matches!(value, Value::Uniform(_));
        if let Some(Value::Uniform(model)) = operands.iter().find(is_uniform) {
            let step = match operation {
                Operation::Sum => Uniform::<HenselCodes>::checked_add,
                Operation::Product => Uniform::checked_mul,
                _ => Uniform::checked_div,
            };
            let mut result = self.uniform(model.ring(), &operands[0])?;
            for operand in &operands[1..] {
                result = step(&result, &self.uniform(model.ring(), operand)?)?;
            }
            return Ok(Value::Uniform(Arc::new(result)));
        }
        if operands.iter().any(|value| matches!(value, Value::Matrix(_))) {
            return self.combine_matrices(operation, operands);
        }
        self.meet(operation, operands)
    }
}
