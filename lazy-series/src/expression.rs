//! Analytic expressions: how a series was made, as a small shared tree.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{check_commutative, power};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::{SumWriter, monomial_text, needs_brackets};
use krull_tps::internal::Sign;

use crate::defined::{Callee, System, are_variables, incomplete};
use crate::operator::Operator;
use crate::{PowerSeries, PowerSeriesRing};

/// A larger or deeper expression is dropped. That keeps every walk over one cheap, and safe to
/// write recursively.
const MAX_SIZE: usize = 4000;
const MAX_DEPTH: usize = 64;
/// The most products of terms in one step of bringing an expression over a denominator.
const MAX_PRODUCT: usize = 1 << 20;

/// The closed form of a series, such as `1/(1 - x - y)`.
///
/// Polynomials have one, and arithmetic and functions carry it along until it passes 4000 nodes
/// or 64 levels. It prints in the calculator's language, but for the solution of a system of
/// equations, which is `solve([equations])[index]` with the unknowns `_f1`, `_f2` and so on.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// assert_eq!((x.sin()? / (1 - x)).expression().unwrap().to_string(), "sin(x)/(1 - x)");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Expression<R: Ring>(Arc<Tree<R>>);

struct Tree<R: Ring> {
    head: Head<R>,
    operands: Vec<Expression<R>>,
    size: usize,
    depth: usize,
}

/// What is done with the operands.
#[derive(Clone)]
#[expect(missing_docs, reason = "hidden")]
pub enum Head<R: Ring> {
    Polynomial(Polynomial<R>),
    Operator(Operator),
    Call(Callee<R>),
}

/// What a derivative is taken by: a variable, or an unknown of a system whose other unknowns are held.
pub(crate) struct Direction<'a, R: Ring> {
    pub(crate) position: Option<usize>,
    pub(crate) held: Option<(&'a Arc<System<R>>, Option<usize>)>,
}

impl<R: Ring> Expression<R> {
    pub(crate) fn polynomial(p: Polynomial<R>) -> Self {
        Self(Arc::new(Tree { head: Head::Polynomial(p), operands: Vec::new(), size: 1, depth: 1 }))
    }

    pub(crate) fn new<'a>(
        operator: Operator,
        operands: impl IntoIterator<Item = &'a Self>,
    ) -> Option<Self> {
        let mut flat = Vec::new();
        for operand in operands {
            match &operand.0.head {
                Head::Operator(own @ (Operator::Sum | Operator::Product)) if *own == operator => {
                    flat.extend_from_slice(&operand.0.operands);
                }
                _ => flat.push(operand.clone()),
            }
        }
        Self::node(Head::Operator(operator), flat)
    }

    pub(crate) fn call<'a>(
        callee: Callee<R>,
        arguments: impl IntoIterator<Item = &'a Self>,
    ) -> Option<Self> {
        Self::node(Head::Call(callee), arguments.into_iter().cloned().collect())
    }

    fn node(head: Head<R>, operands: Vec<Self>) -> Option<Self> {
        let inner = if let Head::Call(callee) = &head { callee.contents() } else { &[] };
        // An integral is built anew wherever it is expanded, and a solution is not.
        let rebuilt = if matches!(head, Head::Call(Callee::Integral(_))) { inner } else { &[] };
        let size = 1 + operands.iter().chain(rebuilt).map(|e| e.0.size).sum::<usize>();
        let depth = 1 + operands.iter().chain(inner).map(|e| e.0.depth).max().unwrap_or(0);
        (size <= MAX_SIZE && depth <= MAX_DEPTH)
            .then(|| Self(Arc::new(Tree { head, operands, size, depth })))
    }

    pub(crate) fn signed(&self, sign: Sign) -> Option<Self> {
        if sign == Sign::Plus { Some(self.clone()) } else { Self::new(Operator::Negative, [self]) }
    }

    pub(crate) fn as_polynomial(&self) -> Option<&Polynomial<R>> {
        match &self.0.head {
            Head::Polynomial(p) => Some(p),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn head(&self) -> &Head<R> {
        &self.0.head
    }

    #[doc(hidden)]
    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// Whether the variable at `position` occurs.
    #[doc(hidden)]
    pub fn involves(&self, position: usize) -> bool {
        self.as_polynomial().is_some_and(|p| p.degrees()[position] > 0)
            || self.operands().iter().any(|e| e.involves(position))
    }

    /// Whether every divisor is a unit, as it is taken to be within a recursive definition.
    pub(crate) fn divides_by_units(&self, ring: &PowerSeriesRing<R>) -> bool {
        let is_unit =
            |e: &Self| e.to_series(ring).is_ok_and(|f| f.is_open() || f.is_unit() == Ok(true));
        self.operands().iter().all(|e| e.divides_by_units(ring))
            && match self.head() {
                Head::Operator(Operator::Quotient | Operator::LeftQuotient) => {
                    is_unit(&self.operands()[1])
                }
                _ => true,
            }
    }

    /// Whether `scalars` certainly commute with one another and with every coefficient. Only then
    /// does a substitution that brings them in respect products.
    pub(crate) fn commutes_with(&self, base: &R, scalars: &[R::Element]) -> bool {
        let is_central = |c: &R::Element| {
            base.kind() >= RingKind::Commutative
                || base.is_zero(c)
                || base.is_one(c)
                || base.is_one(&base.neg(c))
        };
        if scalars.iter().all(is_central) {
            return true;
        }
        let commutes = |a: &R::Element| {
            scalars.iter().all(|b| base.is_zero(&base.sub(&base.mul(a, b), &base.mul(b, a))))
        };
        match self.head() {
            Head::Polynomial(p) => p.raw().coefficients.iter().chain(scalars).all(commutes),
            Head::Operator(_) => self.operands().iter().all(|e| e.commutes_with(base, scalars)),
            Head::Call(_) => false,
        }
    }

    /// Whether this may stand for something that is no power series: it has a quotient by a series
    /// that is no unit, or it calls the solution of an equation.
    #[doc(hidden)]
    pub fn may_have_poles(&self, ring: &PowerSeriesRing<R>) -> bool {
        self.has_calls() || !self.divides_by_units(ring)
    }

    pub(crate) fn has_calls(&self) -> bool {
        matches!(self.head(), Head::Call(_)) || self.operands().iter().any(Self::has_calls)
    }

    /// The series in `ring`, with variables matched by name.
    pub fn to_series(&self, ring: &PowerSeriesRing<R>) -> Result<PowerSeries<R>> {
        self.expand(ring, &|p| ring.from_polynomial(p))
    }

    /// The series with one of `values` for each variable.
    pub(crate) fn at(
        &self,
        ring: &PowerSeriesRing<R>,
        values: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
        if ring.kind() < RingKind::Commutative {
            let polynomials: Option<Vec<_>> = values.iter().map(|f| f.as_polynomial()).collect();
            let commutes = |polynomials: Vec<&Polynomial<R>>| {
                let scalars = polynomials.iter().flat_map(|p| p.raw().coefficients.iter().cloned());
                self.commutes_with(ring.base(), &scalars.collect::<Vec<_>>())
            };
            if !polynomials.is_some_and(commutes) {
                check_commutative(ring, "substitution into an expression")?;
            }
        }
        self.expand(ring, &|p| p.evaluate_in(ring, values, &|c| Ok(ring.lift(c.clone()))))
    }

    /// The series that results when each polynomial is replaced by `leaf` of it.
    pub(crate) fn expand(
        &self,
        ring: &PowerSeriesRing<R>,
        leaf: &dyn Fn(&Polynomial<R>) -> Result<PowerSeries<R>>,
    ) -> Result<PowerSeries<R>> {
        self.expand_with(ring, &|e| e.as_polynomial().map(leaf))
    }

    /// The series that results when `replace` is preferred to each subexpression that it answers for.
    pub(crate) fn expand_with(
        &self,
        ring: &PowerSeriesRing<R>,
        replace: &dyn Fn(&Self) -> Option<Result<PowerSeries<R>>>,
    ) -> Result<PowerSeries<R>> {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        let operands = self
            .operands()
            .iter()
            .map(|e| e.expand_with(ring, replace))
            .collect::<Result<Vec<_>>>()?;
        match self.head() {
            Head::Polynomial(p) => ring.from_polynomial(p),
            Head::Call(callee) => callee.apply(ring, &operands),
            Head::Operator(operator) => operator.apply(ring, &operands),
        }
    }

    /// A series whose expression is the derivative of this one, by the rules of the calculus.
    pub(crate) fn derivative(
        &self,
        ring: &PowerSeriesRing<R>,
        direction: &Direction<'_, R>,
    ) -> Result<PowerSeries<R>> {
        if let Head::Polynomial(p) = self.head() {
            return direction
                .position
                .map_or(Ok(ring.zero()), |i| Ok(ring.of_polynomial(p.derivative(i)?)));
        }
        // In characteristic `p`, a `p`-th root can vary where its radicand has no slope.
        if let Head::Operator(Operator::Power(exponent)) = self.head()
            && ring.is_zero(&ring.big_integer(exponent.denom()))
        {
            return Err(incomplete());
        }
        if let (Head::Call(callee), Some((held, moving))) = (self.head(), direction.held)
            && let Some(jet) = callee.jet()
            && Arc::ptr_eq(&jet.system, held)
            && jet.is_highest()
        {
            let slope = ring.integer(i64::from(moving == Some(jet.index)));
            return are_variables(self.operands()).then_some(slope).ok_or_else(incomplete);
        }
        let slopes = self
            .operands()
            .iter()
            .map(|e| e.derivative(ring, direction))
            .collect::<Result<Vec<_>>>()?;
        if matches!(self.head(), Head::Operator(Operator::Sum))
            || slopes.iter().all(|slope| ring.is_zero(slope))
        {
            return Ok(ring.sum(slopes));
        }
        let f = self.operands().iter().map(|e| e.to_series(ring)).collect::<Result<Vec<_>>>()?;
        match self.head() {
            Head::Operator(operator) => {
                operator.slope(ring, &f, &slopes, &|| operator.apply(ring, &f))
            }
            Head::Polynomial(_) => unreachable!("it has no operands"),
            Head::Call(callee) => {
                let moving = slopes.iter().enumerate().filter(|(_, slope)| !ring.is_zero(slope));
                let terms =
                    moving.map(|(i, slope)| Ok(callee.partial(i)?.compose(ring, &f)? * slope));
                Ok(ring.sum(terms.collect::<Result<Vec<_>>>()?))
            }
        }
    }

    /// A numerator and a denominator, not in lowest terms, if the expression is rational, the ring
    /// is commutative, and they stay small.
    pub fn as_fraction(&self) -> Option<[Polynomial<R>; 2]> {
        self.as_fraction_in(&|e| e.as_polynomial().cloned(), MAX_PRODUCT)
    }

    /// The same, with a polynomial from `leaf` for each subexpression that is no rational operation.
    /// No step takes more than `max_product` products of terms.
    #[doc(hidden)]
    pub fn as_fraction_in(
        &self,
        leaf: &dyn Fn(&Self) -> Option<Polynomial<R>>,
        max_product: usize,
    ) -> Option<[Polynomial<R>; 2]> {
        let mul = |a: &Polynomial<R>, b: &Polynomial<R>| {
            (a.terms().len().saturating_mul(b.terms().len()) <= max_product)
                .then(|| a.checked_mul(b).ok())?
        };
        let times = |[a, b]: &[Polynomial<R>; 2], [c, d]: &[Polynomial<R>; 2]| {
            Some([mul(a, c)?, mul(b, d)?])
        };
        let flipped = |[a, b]: [Polynomial<R>; 2]| [b, a];
        let mut operands = self.operands().iter().map(|e| e.as_fraction_in(leaf, max_product));
        match self.head() {
            Head::Operator(Operator::Sum) => operands.reduce(|f, g| {
                let ([a, b], [c, d]) = (f?, g?);
                Some(if b.is_same(&d) {
                    [a + c, b]
                } else {
                    [mul(&a, &d)? + mul(&c, &b)?, mul(&b, &d)?]
                })
            })?,
            Head::Operator(Operator::Negative) => operands.next()?.map(|[a, b]| [-a, b]),
            Head::Operator(Operator::Product) => operands.reduce(|f, g| times(&f?, &g?))?,
            Head::Operator(Operator::Quotient | Operator::LeftQuotient) => {
                operands.reduce(|f, g| times(&f?, &flipped(g?)))?
            }
            Head::Operator(Operator::Power(n)) if n.is_integer() && n.numer().bits() <= 16 => {
                let base = operands.next()??;
                let power = power(
                    &base,
                    n.numer().magnitude(),
                    || [(); 2].map(|()| base[0].ring().one()),
                    |f, g| times(f, g).ok_or(Error::Cancelled),
                )
                .ok()?;
                Some(if *n.numer() < 0.into() { flipped(power) } else { power })
            }
            _ => {
                let p = leaf(self)?;
                check_commutative(p.ring(), "").ok().map(|()| [p.clone(), p.ring().one()])
            }
        }
    }

    /// Whether both are written alike, and so are equal.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        let has_same_head = match (self.head(), other.head()) {
            (Head::Polynomial(p), Head::Polynomial(q)) => p.is_same(q),
            (Head::Operator(own), Head::Operator(other)) => own == other,
            (Head::Call(own), Head::Call(other)) => own.is_same(other),
            _ => false,
        };
        let (a, b) = (self.operands(), other.operands());
        has_same_head && a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_same(b))
    }

    /// The image under a ring homomorphism, given on polynomials and on the functions that are called.
    pub(crate) fn map_leaves<S: Ring>(
        &self,
        map: &dyn Fn(&Polynomial<R>) -> Result<Polynomial<S>>,
        call: &dyn Fn(&Callee<R>) -> Result<Callee<S>>,
    ) -> Result<Expression<S>> {
        let Tree { head, operands, size, depth } = &*self.0;
        let head = match head {
            Head::Polynomial(p) => Head::Polynomial(map(p)?),
            Head::Operator(operator) => Head::Operator(operator.clone()),
            Head::Call(callee) => Head::Call(call(callee)?),
        };
        let operands =
            operands.iter().map(|operand| operand.map_leaves(map, call)).collect::<Result<_>>()?;
        Ok(Expression(Arc::new(Tree { head, operands, size: *size, depth: *depth })))
    }

    /// The text, in brackets if it is a sum or has any of `operators` outside brackets.
    fn bracketed(&self, operators: &str) -> String {
        let (text, mut depth) = (self.to_string(), 0);
        let is_exposed = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && operators.contains(c)
        };
        if text.chars().any(is_exposed) || needs_brackets(&text) {
            format!("({text})")
        } else {
            text
        }
    }
}

impl<R: Ring> fmt::Display for Expression<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands = &self.0.operands;
        match &self.0.head {
            Head::Polynomial(p) => write!(f, "{p}"),
            Head::Call(callee) => callee.write(operands, f),
            Head::Operator(Operator::Sum) => {
                let mut sum = SumWriter::new(f);
                operands.iter().try_for_each(|operand| sum.sum(operand))?;
                sum.finish()
            }
            Head::Operator(Operator::Negative) => write!(f, "-{}", operands[0].bracketed("-")),
            Head::Operator(Operator::Product) => {
                f.write_str(&operands[0].bracketed(""))?;
                operands[1..].iter().try_for_each(|factor| write!(f, "*{}", factor.bracketed("-")))
            }
            Head::Operator(Operator::Quotient) => {
                write!(f, "{}/{}", operands[0].bracketed(""), operands[1].bracketed("-*/"))
            }
            Head::Operator(Operator::LeftQuotient) => {
                write!(f, "{}^(-1)*{}", operands[1].bracketed("-*/^"), operands[0].bracketed("-"))
            }
            Head::Operator(Operator::Power(exponent)) => {
                f.write_str(&monomial_text(&[operands[0].bracketed("-*/^")], [exponent]))
            }
            Head::Operator(Operator::Function(function)) => {
                f.write_str(&function.call_text(&operands[0]))
            }
        }
    }
}

impl<R: Ring> fmt::Debug for Expression<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
