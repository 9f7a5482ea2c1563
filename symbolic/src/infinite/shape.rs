//! Where the exponents of term `k` lie, for sums with poles in several variables.
//!
//! There the order says too little: `x^(2*k)/y^k` needs a cone, and `(x/y)^k` tends to zero at a
//! constant degree. So the formula is read once more, with a vector of [`Sequence`]s for each
//! exponent. Every comparison holds from some index on, and the latest of those is kept.

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Result};
use krull_laurent_puiseux::internal::Exponents;
use krull_lazy_series::Function;
use krull_syntax::{Failure, Node, Tree};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::OrderRule;
use super::analysis::Analysis;
use super::quantity::Quantity;
use super::range::Since;
use super::sequence::Sequence;
use crate::functions;
use crate::meeting::attempt;
use crate::value::{Kind, Setting, Value};

/// A shape with more points or rays is not followed.
const MAX_POINTS: usize = 256;
/// Up to this, a constant power is multiplied out.
const MAX_FACTORS: usize = 4;

/// One exponent for each variable.
pub type Vector = Vec<Sequence>;

/// What stands at a point.
#[derive(Clone)]
pub enum Weight {
    /// One term, with this coefficient at every index.
    Fixed(Value),
    /// One term, whose coefficient varies and is no zero divisor.
    Varying,
    /// Any terms in the convex hull of all such points, plus the cone of the rays.
    Cloud,
}

#[derive(Clone)]
pub struct Point {
    pub exponents: Vector,
    pub weight: Weight,
}

/// The terms of a series. The points are distinct, and the rays positive.
#[derive(Clone, Default)]
pub struct Shape {
    pub points: Vec<Point>,
    pub rays: Vec<Vector>,
}

/// The reading of one formula.
pub struct Shapes<'a> {
    pub analysis: Analysis<'a>,
    pub setting: &'a Setting,
    /// The index from which all that was found holds.
    pub since: usize,
    /// Each term of a cloud differs from a point by whole multiples of these and of the rays.
    pub steps: Vec<Vector>,
}

pub fn no_shape() -> Error {
    Error::undecided("the formula does not show one cone that holds the terms")
}

fn fixed(exponents: &[BigRational]) -> Vector {
    exponents.iter().cloned().map(Sequence::constant).collect()
}

fn plus(a: &Vector, b: &Vector) -> Vector {
    a.iter().zip(b).map(|(a, b)| a.plus(b)).collect()
}

fn minus(a: &Vector, b: &Vector) -> Vector {
    a.iter().zip(b).map(|(a, b)| a.plus(&b.negated())).collect()
}

fn times(a: &Vector, n: &Sequence) -> Result<Vector> {
    a.iter().map(|a| a.times(n).ok_or_else(no_shape)).collect()
}

fn is_origin(a: &Vector) -> bool {
    a.iter().all(|e| e.sign().0.is_eq())
}

fn cloud(exponents: Vector) -> Point {
    Point { exponents, weight: Weight::Cloud }
}

impl Shapes<'_> {
    pub fn assume(&mut self, fact: Since) -> Result<()> {
        self.since = self.since.max(fact.ok_or_else(no_shape)?);
        Ok(())
    }

    /// How a monomial compares with 1 in the term order, for large indices.
    pub fn sign(&mut self, vector: &Vector) -> Ordering {
        let degree = Sequence::combination(&vec![BigRational::one(); vector.len()], vector);
        let keys = [degree].into_iter().chain(vector.iter().rev().map(Sequence::negated));
        let (sign, since) = keys
            .map(|key| key.sign())
            .find(|(sign, _)| sign.is_ne())
            .unwrap_or((Ordering::Equal, 0));
        self.since = self.since.max(since);
        sign
    }

    /// The point before all others.
    pub fn least(&mut self, f: &Shape) -> Option<Point> {
        let least = f.points.iter().min_by(|a, b| self.sign(&minus(&a.exponents, &b.exponents)));
        least.cloned()
    }

    fn origin(&self) -> Vector {
        fixed(&vec![BigRational::zero(); self.setting.names().len()])
    }

    pub fn constant(&self, weight: Weight) -> Result<Shape> {
        self.collected(vec![Point { exponents: self.origin(), weight }], Vec::new())
    }

    /// The shape of a sum of `points`, which need not be distinct.
    fn collected(&self, points: Vec<Point>, rays: Vec<Vector>) -> Result<Shape> {
        let (context, mut shape) = (self.analysis.context(), Shape::default());
        for point in points {
            let Some(same) = shape.points.iter_mut().find(|own| own.exponents == point.exponents)
            else {
                shape.points.push(point);
                continue;
            };
            same.weight = match (&same.weight, point.weight) {
                (Weight::Fixed(a), Weight::Fixed(b)) => {
                    Weight::Fixed(context.sum(vec![a.clone(), b])?)
                }
                _ => Weight::Cloud,
            };
        }
        for mut point in std::mem::take(&mut shape.points) {
            if let Weight::Fixed(c) = &point.weight {
                match self.analysis.estimates().order_of_constant(c)? {
                    None => continue,
                    Some(order) if order.non_zero.is_none() => point.weight = Weight::Cloud,
                    Some(_) => {}
                }
            }
            shape.points.push(point);
        }
        for ray in rays {
            if !shape.rays.contains(&ray) {
                shape.rays.push(ray);
            }
        }
        if shape.points.len().max(shape.rays.len()) > MAX_POINTS {
            Err(no_shape())
        } else {
            Ok(shape)
        }
    }

    pub fn of(&mut self, tree: &Tree) -> Result<Shape> {
        if !self.analysis.varies(tree) {
            let value = self.analysis.scope.evaluate(tree).map_err(Failure::into_error)?;
            return self.of_value(&value);
        }
        if let Some(n) = self.quantity(tree)? {
            let non_zero = self.analysis.estimates().non_zero(&n);
            self.since = self.since.max(non_zero.unwrap_or(0));
            return self.constant(if non_zero.is_some() { Weight::Varying } else { Weight::Cloud });
        }
        match attempt(self.by_structure(tree))? {
            Some(shape) => Ok(shape),
            None => self.by_order(tree),
        }
    }

    fn quantity(&mut self, tree: &Tree) -> Result<Option<Quantity>> {
        Ok(self.analysis.term(tree).map_err(Failure::into_error)?.quantity())
    }

    fn by_structure(&mut self, tree: &Tree) -> Result<Shape> {
        let mut total = Shape::default();
        match &tree.node {
            Node::Sum(terms) => {
                for term in terms {
                    let term = self.of(term)?;
                    total = self.sum(total, term)?;
                }
            }
            Node::Product(factors) => {
                total = self.power_of_product(factors, &Quantity::integer(1))?;
            }
            Node::Negative(operand) => {
                let operand = self.of(operand)?;
                total =
                    self.product(&self.constant(Weight::Fixed(Value::integer(-1)))?, &operand)?;
            }
            Node::Power(pair) => {
                let exponent = self.quantity(&pair[1])?.ok_or_else(no_shape)?;
                total = self.power_of(&pair[0], exponent)?;
            }
            Node::Call(name, arguments) if arguments.len() == 1 => {
                let half = || Quantity::constant(BigRational::new(1.into(), 2.into()));
                total = match functions::find(name).ok_or_else(no_shape)?.order {
                    OrderRule::Same => self.of(&arguments[0])?,
                    OrderRule::SquareRoot => self.power_of(&arguments[0], half())?,
                    OrderRule::Function(function) => self.function(function, &arguments[0])?,
                    _ => return Err(no_shape()),
                };
            }
            _ => return Err(no_shape()),
        }
        Ok(total)
    }

    /// A series with no negative exponent, of which only the order is known.
    fn by_order(&mut self, tree: &Tree) -> Result<Shape> {
        let estimate = self.analysis.estimate_of(tree).map_err(Failure::into_error)?;
        self.assume(estimate.support.regular)?;
        let step = BigRational::new(1.into(), estimate.support.ramification.ok_or_else(no_shape)?);
        let mut shape = self.constant(Weight::Fixed(estimate.constant))?;
        let Some(rest) = estimate.rest else { return Ok(shape) };
        let low = rest.range.low.ok_or_else(no_shape)?;
        self.assume(Some(low.since))?;

        let (names, variables) = (self.setting.names(), &estimate.support.variables);
        let is_open = variables.iter().any(|name| !names.contains(name));
        for j in (0..names.len()).filter(|&j| is_open || variables.contains(&names[j])) {
            let axis = |length: Sequence| {
                let mut vector = self.origin();
                vector[j] = length;
                vector
            };
            shape.points.push(cloud(axis(low.sequence.clone())));
            shape.rays.push(axis(Sequence::constant(step.clone())));
        }
        if variables.is_empty() {
            shape.points.push(cloud(self.origin()));
        }
        self.collected(shape.points, shape.rays)
    }

    /// A value that does not depend on the index.
    fn of_value(&mut self, value: &Value) -> Result<Shape> {
        let base = self.analysis.context().setting([value], &[])?.base().clone();
        let f = self.setting.over(&base).puiseux(value)?;
        let term = |(exponents, c): (Exponents, _)| {
            Ok::<_, Error>(Point {
                exponents: fixed(&exponents),
                weight: Weight::Fixed(base.constant(c)?),
            })
        };
        if let Some(terms) = f.finite_terms()? {
            return self.collected(terms.into_iter().map(term).collect::<Result<_>>()?, Vec::new());
        }

        let (corner, cone, g) = f.encoding();
        let rays: Vec<_> = cone.rays().iter().map(|ray| fixed(ray)).collect();
        let first = match rays.len() {
            _ if g.is_open() => return self.collected(vec![cloud(fixed(corner))], rays),
            1 => attempt(f.leading_term())?.flatten(),
            _ => None,
        };
        let first =
            term(first.map_or_else(|| g.value_at_origin().map(|c| (corner.to_vec(), c)), Ok)?)?;
        let later: Vec<_> = rays.iter().map(|ray| cloud(plus(&first.exponents, ray))).collect();
        self.collected([vec![first], later].concat(), rays)
    }

    pub fn sum(&self, a: Shape, b: Shape) -> Result<Shape> {
        self.collected([a.points, b.points].concat(), [a.rays, b.rays].concat())
    }

    fn product(&self, a: &Shape, b: &Shape) -> Result<Shape> {
        let mut points = Vec::new();
        for (p, q) in a.points.iter().flat_map(|p| b.points.iter().map(move |q| (p, q))) {
            let weight = match (&p.weight, &q.weight) {
                (Weight::Cloud, _) | (_, Weight::Cloud) => Weight::Cloud,
                (Weight::Fixed(c), Weight::Fixed(d)) => {
                    Weight::Fixed(self.analysis.context().product(c.clone(), d.clone())?)
                }
                _ => Weight::Varying,
            };
            points.push(Point { exponents: plus(&p.exponents, &q.exponents), weight });
        }
        self.collected(points, [&a.rays[..], &b.rays].concat())
    }

    fn power_of(&mut self, base: &Tree, exponent: Quantity) -> Result<Shape> {
        if exponent.as_constant().is_some_and(|n| n.is_one()) {
            return self.of(base);
        }
        // The inverse of a fixed value is computed, which finds its least term.
        if !self.analysis.varies(base) && exponent.range.negated().positive().is_some() {
            let value = self.analysis.scope.evaluate(base).map_err(Failure::into_error)?;
            let inverse =
                self.of_value(&self.analysis.context().quotient(Value::integer(1), value)?)?;
            return self.power(&inverse, &exponent.times(&Quantity::integer(-1)));
        }
        // A whole power goes into a power or a product, which keeps their least terms in sight.
        match &base.node {
            Node::Power(pair) if exponent.is_whole() => {
                if let Some(inner) = self.quantity(&pair[1])? {
                    return self.power_of(&pair[0], inner.times(&exponent));
                }
            }
            Node::Product(factors) if exponent.is_whole() => {
                return self.power_of_product(factors, &exponent);
            }
            _ => {}
        }
        let base = self.of(base)?;
        self.power(&base, &exponent)
    }

    fn power_of_product(&mut self, factors: &[Tree], exponent: &Quantity) -> Result<Shape> {
        let mut total = self.constant(Weight::Fixed(Value::integer(1)))?;
        for factor in factors {
            let power = match &factor.node {
                Node::Divisor(divisor) => {
                    self.power_of(divisor, exponent.times(&Quantity::integer(-1)))?
                }
                _ => self.power_of(factor, exponent.clone())?,
            };
            total = self.product(&total, &power)?;
        }
        Ok(total)
    }

    fn power(&mut self, base: &Shape, exponent: &Quantity) -> Result<Shape> {
        let constant = exponent.as_constant();
        let count = constant.as_ref().filter(|n| n.is_integer() && !n.is_negative());
        if let Some(count) = count.and_then(ToPrimitive::to_usize).filter(|&n| n <= MAX_FACTORS) {
            let one = self.constant(Weight::Fixed(Value::integer(1)))?;
            return (0..count).try_fold(one, |power, _| self.product(&power, base));
        }
        let least = self.least(base).ok_or_else(no_shape)?;
        let others = base.points.iter().map(|point| minus(&point.exponents, &least.exponents));
        let others: Vec<_> = others.filter(|offset| !is_origin(offset)).collect();
        let scaled = |vector: &Vector| match exponent.range.exact() {
            _ if is_origin(vector) => Ok(vector.clone()),
            Some(n) => times(vector, n),
            None => Err(no_shape()),
        };

        // A natural power stays in a multiple of the convex hull, and needs no new ray.
        let is_led = !matches!(least.weight, Weight::Cloud);
        let is_natural = exponent.range.non_negative().filter(|_| exponent.is_whole());
        if !is_led || (is_natural.is_some() && !others.is_empty() && !is_origin(&least.exponents)) {
            self.assume(is_natural)?;
            self.steps.extend(others);
            let points = base.points.iter().map(|point| scaled(&point.exponents).map(cloud));
            return self.collected(points.collect::<Result<_>>()?, base.rays.clone());
        }

        // Otherwise it is the power of the least term, times that of a series that begins with 1.
        let weight = match (&least.weight, constant) {
            (Weight::Fixed(c), _) if c.monomial().is_ok() && c.names().next().is_none() => {
                least.weight
            }
            (Weight::Fixed(c), Some(n)) => {
                Weight::Fixed(self.analysis.context().power(c.clone(), &Value::ordinary(n))?)
            }
            _ => Weight::Varying,
        };
        let first = Point { exponents: scaled(&least.exponents)?, weight };
        let later: Vec<_> =
            others.iter().map(|offset| cloud(plus(&first.exponents, offset))).collect();
        self.collected([vec![first], later].concat(), [others, base.rays.clone()].concat())
    }

    /// `function(c + h)` is `function(c)` plus `h` times a series in the terms of `h`.
    fn function(&mut self, function: Function, argument: &Tree) -> Result<Shape> {
        let Shape { mut points, mut rays } = self.of(argument)?;
        let mut value = Weight::Fixed(Value::integer(0));
        if let Some(place) = points.iter().position(|point| is_origin(&point.exponents)) {
            value = points.swap_remove(place).weight;
        }
        for point in &mut points {
            if self.sign(&point.exponents).is_le() {
                return Err(no_shape());
            }
            point.weight = Weight::Cloud;
            rays.push(point.exponents.clone());
        }
        // A constant term that varies may meet a pole of the function, or a branch point.
        let (context, Weight::Fixed(c)) = (self.analysis.context(), value) else {
            return Err(no_shape());
        };
        let nearby = context.sum(vec![c.clone(), context.variable("the step")?])?;
        if context.function(function, &nearby)?.kind() != Some(Kind::Series) {
            return Err(no_shape());
        }
        let weight = Weight::Fixed(context.function(function, &c)?);
        points.push(Point { exponents: self.origin(), weight });
        self.collected(points, rays)
    }
}
