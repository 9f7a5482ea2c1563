//! Series as rational functions in their variables and finitely many generators.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Callee, Head, Operator};
use krull_lazy_series::{Expression, Function, PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Packing;
use krull_polynomials::{Factoring, Polynomial, RationalFunction, RationalFunctionField};
use krull_runtime::poll;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::outside;

const MAX_GENERATORS: usize = 32;
/// A derivative in a singular equation leads to higher ones without end.
const MAX_DERIVATIVES: usize = 4;

pub(crate) struct Algebra<R: Factoring> {
    pub(crate) ring: PowerSeriesRing<R>,
    /// In the variables of `ring`, and then in one for each possible generator.
    pub(crate) field: RationalFunctionField<R>,
    pub(crate) generators: Vec<Generator<R>>,
    /// How many derivatives of unknowns are being taken from their equations.
    derivatives: usize,
}

pub(crate) struct Generator<R: Factoring> {
    pub(super) name: Name<R>,
    pub(crate) arguments: Vec<RationalFunction<R>>,
    pub(crate) series: PowerSeries<R>,
    /// The equation of an algebraic generator.
    pub(crate) relation: Option<Polynomial<R>>,
}

impl<R: Factoring> Generator<R> {
    /// The elementary function that this is a value of.
    pub(crate) fn function(&self) -> Option<Function> {
        if let Name::Function(function) = self.name { Some(function) } else { None }
    }
}

pub(super) enum Name<R: Ring> {
    Function(Function),
    Root(u64),
    Call(Callee<R>),
}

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
    /// An algebra that holds some series of one ring, at least one, and those as its elements.
    pub(crate) fn holding(series: &[PowerSeries<R>]) -> Result<(Self, Vec<RationalFunction<R>>)> {
        let ring = series[0].ring().clone();
        // Symbolic constants have no gcds, but they are exact, and never call a doubtful value non-zero.
        if !ring.base().has_gcds() && ring.base().as_rational(&ring.base().one()).is_none() {
            return Err(Error::undecided(format!("there is no zero test over {:?}", ring.base())));
        }
        let symbols = (0..MAX_GENERATORS).map(|i| format!("#{i}"));
        let field = RationalFunctionField::formal(
            ring.base().clone(),
            ring.names().iter().cloned().chain(symbols),
        );
        let mut algebra = Self { ring, field, generators: Vec::new(), derivatives: 0 };
        let elements = series.iter().map(|f| algebra.element(f)).collect::<Result<_>>()?;
        Ok((algebra, elements))
    }

    /// The number of variables that are not generators.
    pub(crate) fn variables(&self) -> usize {
        self.ring.names().len()
    }

    /// The generators that occur in `p`.
    pub(crate) fn occurring(&self, p: &Polynomial<R>) -> Vec<usize> {
        p.raw().occurring().into_iter().filter_map(|i| i.checked_sub(self.variables())).collect()
    }

    pub(crate) fn occurring_in(&self, elements: &[RationalFunction<R>]) -> Vec<usize> {
        let parts = elements.iter().flat_map(|f| [f.numerator(), f.denominator()]);
        parts.flat_map(|p| self.occurring(p)).collect()
    }

    /// Whether some generator depends on the variable at `position`.
    pub(crate) fn is_argument(&self, position: usize) -> bool {
        let arguments = self.generators.iter().flat_map(|g| &g.arguments);
        arguments.flat_map(|a| [a.numerator(), a.denominator()]).any(|p| p.degrees()[position] > 0)
    }

    /// The series that `p` stands for.
    pub(crate) fn value(&self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        let point =
            self.point(&self.ring, self.ring.all_variables().collect(), |f| Ok(f.bare()))?;
        p.evaluate_in(&self.ring, &point, &|c| Ok(self.ring.lift(c.clone())))
    }

    /// The same where the variable at `position` is 0, with its expression.
    pub(super) fn restriction(&self, p: &Polynomial<R>, position: usize) -> Result<PowerSeries<R>> {
        let ring = self.ring.without(position);
        let mut variables: Vec<_> = ring.all_variables().collect();
        variables.insert(position, ring.zero());
        let point = self.point(&ring, variables.clone(), |f| f.compose(&ring, &variables))?;
        p.evaluate_in(&ring, &point, &|c| Ok(ring.lift(c.clone())))
    }

    /// A series of `ring` for every variable of the field, given those for the first ones.
    pub(super) fn point(
        &self,
        ring: &PowerSeriesRing<R>,
        mut point: Vec<PowerSeries<R>>,
        image: impl Fn(&PowerSeries<R>) -> Result<PowerSeries<R>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        for generator in &self.generators {
            point.push(image(&generator.series)?);
        }
        point.resize(self.field.base().names().len(), ring.zero());
        Ok(point)
    }

    /// The constant term of each variable and generator.
    pub(crate) fn origin(&self) -> Result<Vec<R::Element>> {
        let mut origin = vec![self.ring.base().zero(); self.field.base().names().len()];
        for (value, generator) in origin[self.variables()..].iter_mut().zip(&self.generators) {
            *value = generator.series.value_at_origin()?;
        }
        Ok(origin)
    }

    pub(crate) fn vanishes_at_origin(&self, p: &Polynomial<R>) -> Result<bool> {
        self.ring.base().decide_zero(&p.evaluate(&self.origin()?)?)
    }

    /// Some partial derivatives of a generator. They may need further generators.
    pub(crate) fn slopes(
        &mut self,
        index: usize,
        directions: &[usize],
    ) -> Result<Vec<RationalFunction<R>>> {
        // The derivatives of a transformation are further ones, without end.
        if matches!(self.generators[index].name, Name::Call(Callee::Transformed(_))) {
            return Err(outside());
        }
        let (series, count) = (self.generators[index].series.clone(), self.generators.len());
        let slopes: Result<_> =
            directions.iter().map(|&i| self.element(&series.derivative(i)?)).collect();
        // A failure may leave a solution without its equation.
        slopes.inspect_err(|_| self.generators.truncate(count))
    }

    fn element(&mut self, f: &PowerSeries<R>) -> Result<RationalFunction<R>> {
        self.translate(f.expression().ok_or_else(outside)?).map_err(|error| match error {
            // An expression can fail where its series does not, as sin(x)/x does at x = 0.
            Error::Undefined(_) => outside(),
            error => error,
        })
    }

    fn translate(&mut self, e: &Expression<R>) -> Result<RationalFunction<R>> {
        poll(256)?;
        let (field, ring) = (self.field.clone(), self.ring.clone());
        let operands =
            e.operands().iter().map(|e| self.translate(e)).collect::<Result<Vec<_>>>()?;
        let operator = match e.head() {
            Head::Polynomial(p) => return Ok(field.lift(field.base().convert(p)?)),
            Head::Call(callee @ Callee::Derivative(..)) => return self.derivative(e, callee),
            Head::Call(Callee::Transformed(own))
                if own.values(&ring, &self.arguments(e)?).is_ok() =>
            {
                return self.element(&e.to_series(&ring)?);
            }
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
                let index =
                    self.generator(Name::Function(*function), operands, || e.to_series(&ring))?;
                self.symbol(index)
            }
        }
    }

    /// A divisor that is not formally zero could still be zero as a series.
    fn check_divisor(&self, divisor: &RationalFunction<R>) -> Result<()> {
        let p = divisor.numerator();
        if self.vanishes_at_origin(p)? && self.value(p)?.order()?.is_none() {
            Err(outside())
        } else {
            Ok(())
        }
    }

    fn root(
        &mut self,
        e: &Expression<R>,
        radicand: Vec<RationalFunction<R>>,
        n: u64,
    ) -> Result<RationalFunction<R>> {
        let (ring, power) = (self.ring.clone(), radicand[0].clone());
        let exponent = BigRational::new(1.into(), n.into());
        let index = self
            .generator(Name::Root(n), radicand, || e.to_series(&ring)?.pow_rational(&exponent))?;
        let root = self.symbol(index)?;
        self.generators[index].relation =
            Some(root.pow(n)?.checked_sub(&power)?.numerator().clone());
        Ok(root)
    }

    fn derivative(&mut self, e: &Expression<R>, callee: &Callee<R>) -> Result<RationalFunction<R>> {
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

    fn call(
        &mut self,
        e: &Expression<R>,
        callee: &Callee<R>,
        arguments: Vec<RationalFunction<R>>,
    ) -> Result<RationalFunction<R>> {
        let (ring, name) = (self.ring.clone(), Name::Call(callee.clone()));
        let Some((system, own)) =
            callee.solution().filter(|_| self.find(&name, &arguments).is_none())
        else {
            let index = self.generator(name, arguments, || e.to_series(&ring))?;
            return self.symbol(index);
        };
        let values = self.arguments(e)?;
        let ([solutions, equations], first) = (system.at(&ring, &values)?, self.generators.len());
        for (i, solution) in solutions.into_iter().enumerate() {
            self.generator(
                Name::Call(Callee::Solution(system.clone(), i)),
                arguments.clone(),
                || Ok(solution),
            )?;
        }
        for (i, equation) in equations.iter().enumerate() {
            self.generators[first + i].relation = Some(self.element(equation)?.numerator().clone());
        }
        self.symbol(first + own)
    }

    fn find(&self, name: &Name<R>, arguments: &[RationalFunction<R>]) -> Option<usize> {
        let is_same = |(a, b): (&RationalFunction<R>, &RationalFunction<R>)| {
            a.numerator().is_same(b.numerator()) && a.denominator().is_same(b.denominator())
        };
        self.generators
            .iter()
            .position(|g| g.name.is_same(name) && g.arguments.iter().zip(arguments).all(is_same))
    }

    /// The index of a generator, which is added if it is new.
    fn generator(
        &mut self,
        name: Name<R>,
        arguments: Vec<RationalFunction<R>>,
        series: impl FnOnce() -> Result<PowerSeries<R>>,
    ) -> Result<usize> {
        if let Some(index) = self.find(&name, &arguments) {
            return Ok(index);
        }
        if self.generators.len() == MAX_GENERATORS {
            return Err(Error::undecided(format!(
                "a proof needs more than {MAX_GENERATORS} distinct functions"
            )));
        }
        self.generators.push(Generator { name, arguments, series: series()?, relation: None });
        Ok(self.generators.len() - 1)
    }

    fn symbol(&self, index: usize) -> Result<RationalFunction<R>> {
        Ok(self.field.lift(self.field.base().variable(self.variables() + index)?))
    }
}
