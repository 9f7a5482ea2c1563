//! From an expression to an element of an [`Algebra`].
//!
//! Arithmetic is done in the field of fractions. Anything else becomes a generator, unless one with
//! the same name and arguments is there already. A root or a solution brings its equation along.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Callee, Head, Operator};
use krull_lazy_series::{Expression, Function, PowerSeries};
use krull_polynomials::internal::Packing;
use krull_polynomials::{Factoring, RationalFunction};
use krull_runtime::poll;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::algebra::{Generator, MAX_GENERATORS, Name, are_same};
use super::{Algebra, outside};

/// A derivative in a partial differential equation leads to higher ones without end.
const MAX_DERIVATIVES: usize = 4;

impl<R: Ring> Name<R> {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Function(a), Self::Function(b)) => a == b,
            (Self::Root(a), Self::Root(b)) => a == b,
            (Self::Call(a), Self::Call(b)) => a.is_same(b),
            _ => false,
        }
    }
}

impl<R: Factoring> Algebra<R> {
    /// `f` as an element, with the generators that it needs added.
    pub(super) fn element(&mut self, f: &PowerSeries<R>) -> Result<RationalFunction<R>> {
        self.translate(f.expression().ok_or_else(outside)?).map_err(|error| match error {
            // An expression can fail where its series does not, as sin(x)/x does at x = 0.
            Error::Undefined(_) => outside(),
            error => error,
        })
    }

    pub(super) fn translate(&mut self, e: &Expression<R>) -> Result<RationalFunction<R>> {
        poll(256)?;
        let (field, ring) = (self.field.clone(), self.ring.clone());
        let operands =
            e.operands().iter().map(|e| self.translate(e)).collect::<Result<Vec<_>>>()?;
        let operator = match e.head() {
            Head::Polynomial(p) => return Ok(field.lift(field.base().convert(p)?)),
            Head::Call(callee) => return self.call(e, callee, operands),
            Head::Operator(operator) => operator,
        };
        match operator {
            Operator::Sum => operands.iter().try_fold(field.zero(), |sum, f| sum.checked_add(f)),
            Operator::Negative => Ok(-&operands[0]),
            Operator::Product => {
                operands.iter().try_fold(field.one(), |product, f| product.checked_mul(f))
            }
            Operator::Quotient | Operator::LeftQuotient => {
                self.check_divisor(&operands[1])?;
                operands[0].checked_div(&operands[1])
            }
            Operator::Power(exponent) => {
                let index = exponent.denom().to_u64().ok_or_else(Packing::overflow)?;
                let root = match index {
                    1 => operands[0].clone(),
                    _ => self.root(&e.operands()[0], operands, index)?,
                };
                if exponent.is_negative() {
                    self.check_divisor(&root)?;
                }
                signed_power(&field, &root, exponent.numer())
            }
            Operator::Function(function) => {
                if let Some(element) =
                    self.by_recurrence(*function, &e.operands()[0], &operands[0])?
                {
                    return Ok(element);
                }
                let index =
                    self.generator(Name::Function(*function), operands, &|| e.to_series(&ring))?;
                self.symbol(index)
            }
        }
    }

    /// A divisor that is not formally zero could still be zero as a series.
    pub(super) fn check_divisor(&self, divisor: &RationalFunction<R>) -> Result<()> {
        let p = divisor.numerator();
        if self.vanishes_at_origin(p)? && self.value(p)?.order()?.is_none() {
            Err(outside())
        } else {
            Ok(())
        }
    }

    /// The `n`-th root of `e`, whose translation is the one `radicand`.
    fn root(
        &mut self,
        e: &Expression<R>,
        radicand: Vec<RationalFunction<R>>,
        n: u64,
    ) -> Result<RationalFunction<R>> {
        let (ring, power) = (self.ring.clone(), radicand[0].clone());
        let exponent = BigRational::new(1.into(), n.into());
        let index = self
            .generator(Name::Root(n), radicand, &|| e.to_series(&ring)?.pow_rational(&exponent))?;
        let root = self.symbol(index)?;
        self.generators[index].relation =
            Some(root.pow(n)?.checked_sub(&power)?.numerator().clone());
        Ok(root)
    }

    /// The derivative of an unknown, as its equation gives it.
    fn higher_derivative(
        &mut self,
        e: &Expression<R>,
        callee: &Callee<R>,
    ) -> Result<RationalFunction<R>> {
        if self.derivatives == MAX_DERIVATIVES {
            return Err(outside());
        }
        let f = callee.differentiated()?.compose(&self.ring, &self.arguments(e)?)?;
        self.derivatives += 1;
        let element = self.element(&f);
        self.derivatives -= 1;
        element
    }

    /// The operands of `e` as series.
    pub(super) fn arguments(&self, e: &Expression<R>) -> Result<Vec<PowerSeries<R>>> {
        e.operands().iter().map(|e| e.to_series(&self.ring)).collect()
    }

    /// A series with no closed form. One solution of a system brings all the others with it.
    fn call(
        &mut self,
        e: &Expression<R>,
        callee: &Callee<R>,
        arguments: Vec<RationalFunction<R>>,
    ) -> Result<RationalFunction<R>> {
        let (ring, name) = (self.ring.clone(), Name::Call(callee.clone()));
        if let Some(index) = self.find(&name, &arguments) {
            return self.symbol(index);
        }
        if let Some(element) = self.without_generator(e, callee, &arguments)? {
            return Ok(element);
        }
        let Some((system, own)) = callee.solution() else {
            let index = self.generator(name, arguments, &|| e.to_series(&ring))?;
            return self.symbol(index);
        };

        // An equation mentions all the solutions, so they become generators first.
        let [solutions, equations] = system.at(&ring, &self.arguments(e)?)?;
        let first = self.generators.len();
        for (i, solution) in solutions.iter().enumerate() {
            let name = Name::Call(Callee::Solution(system.clone(), i));
            self.generator(name, arguments.clone(), &|| Ok(solution.clone()))?;
        }
        for (i, equation) in equations.iter().enumerate() {
            self.generators[first + i].relation = Some(self.element(equation)?.numerator().clone());
        }
        self.symbol(first + own)
    }

    /// The value of a call that needs no generator of its own.
    fn without_generator(
        &mut self,
        e: &Expression<R>,
        callee: &Callee<R>,
        arguments: &[RationalFunction<R>],
    ) -> Result<Option<RationalFunction<R>>> {
        match callee {
            Callee::Derivative(..) if !callee.is_jet() => {
                self.higher_derivative(e, callee).map(Some)
            }
            Callee::Hypergeometric(own) => self.by_lower_shifts(own, &arguments[0]),
            Callee::Transformed(own) => match self.source_point(own, e)? {
                Ok(point) => self.element(&own.source().compose(&self.ring, &point)?).map(Some),
                Err(_) => Ok(None),
            },
            // What does not vary in a division is left whole, for the algebra that divides.
            Callee::Remainder(own, power) if self.main.is_none_or(|z| e.involves(z)) => {
                self.remainder_coefficient(own, *power, &self.arguments(e)?).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The value of a function at an `argument`, which stands for `series`.
    pub(super) fn function(
        &mut self,
        function: Function,
        argument: &RationalFunction<R>,
        series: &PowerSeries<R>,
    ) -> Result<RationalFunction<R>> {
        let index = self.generator(Name::Function(function), vec![argument.clone()], &|| {
            series.apply(function)
        })?;
        self.symbol(index)
    }

    fn find(&self, name: &Name<R>, arguments: &[RationalFunction<R>]) -> Option<usize> {
        let has_arguments =
            |g: &Generator<R>| g.arguments.iter().zip(arguments).all(|(a, b)| are_same(a, b));
        self.generators.iter().position(|g| g.name.is_same(name) && has_arguments(g))
    }

    /// The index of a generator, which is added if it is new.
    pub(super) fn generator(
        &mut self,
        name: Name<R>,
        arguments: Vec<RationalFunction<R>>,
        series: &dyn Fn() -> Result<PowerSeries<R>>,
    ) -> Result<usize> {
        if let Some(index) = self.find(&name, &arguments) {
            return Ok(index);
        }
        if self.generators.len() == MAX_GENERATORS {
            return Err(Error::undecided(format!(
                "a proof needs more than {MAX_GENERATORS} distinct functions"
            )));
        }
        self.generators.push(Generator {
            name,
            arguments,
            series: series()?,
            relation: None,
            is_derived: false,
        });
        Ok(self.generators.len() - 1)
    }

    /// The generator with this index, as an element.
    pub(super) fn symbol(&self, index: usize) -> Result<RationalFunction<R>> {
        Ok(self.field.lift(self.field.base().variable(self.variables() + index)?))
    }
}
