//! The order of a call, from those of its arguments.

use std::cmp::Ordering;

use krull_algebra_traits::Result;
use krull_lazy_series::Function;
use krull_syntax::{Name, Node, Outcome, Tree};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Repetition;
use super::analysis::{Analysis, Term};
use super::estimate::{Estimate, Order, Support};
use super::quantity::Quantity;
use super::range::{Range, both};
use crate::dynamic::Dynamic;
use crate::functions::{self, Family, one_or_many};
use crate::meeting::attempt;
use crate::value::{Kind, Value};

/// How the value of a function follows from its arguments, as far as orders go.
#[derive(Clone, Copy)]
pub enum OrderRule {
    Unknown,
    /// It has no variable.
    Constant,
    /// It has no variable, unless a third argument makes it the coefficient of one variable.
    Coefficient,
    /// It is a power series, or there is none.
    PowerSeries,
    /// It is made of the entries of its argument by sums and products.
    Polynomial,
    /// It equals its first argument.
    Same,
    /// It has no monomial that its first argument lacks.
    Fewer,
    /// It has only terms of the degree that its second argument gives.
    Part,
    Function(Function),
    /// A function of its second argument, whose index is the first.
    Indexed(Family),
    SquareRoot,
    Hypergeometric,
    Factorial,
    Binomial,
    Derivative,
    Integral,
    Substitution,
    Repetition(Repetition),
}

impl Analysis<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[Tree], tree: &Tree) -> Outcome<Term> {
        let Some(function) = functions::find(name).filter(|own| own.accepts(arguments.len()))
        else {
            // Evaluation says what is wrong with the call.
            return self.scope.evaluate(tree).map(Term::Fixed);
        };
        let quantity = |analysis: &mut Self, i: usize| -> Outcome<_> {
            Ok(analysis.term(&arguments[i])?.quantity().unwrap_or_default())
        };
        Ok(match function.order {
            OrderRule::Unknown => Term::Series(self.unknown()),
            OrderRule::Coefficient if arguments.len() == 3 => Term::Series(self.unknown()),
            OrderRule::Constant | OrderRule::Coefficient => {
                Term::Series(Estimate::coefficient(None))
            }
            OrderRule::PowerSeries => Term::Series(self.any_power_series()),
            OrderRule::Polynomial => self.polynomial_in(&[&arguments[0]])?,
            OrderRule::Same => self.term(&arguments[0])?,
            OrderRule::Fewer => self.shifted(&arguments[0], 0)?,
            OrderRule::Part => {
                let order = Order { range: quantity(self, 1)?.range, non_zero: None };
                Term::Series(Estimate::of_order(
                    Some(order),
                    self.estimate_of(&arguments[0])?.support,
                ))
            }
            OrderRule::Function(function) => self.function_of(function, &arguments[0])?,
            OrderRule::Indexed(family) => self.indexed(family, &arguments[0], &arguments[1])?,
            OrderRule::SquareRoot => {
                let radicand = self.term(&arguments[0])?;
                self.power(&radicand, &Term::number(BigRational::new(1.into(), 2.into())))?
            }
            OrderRule::Hypergeometric => {
                let rest = self.shifted(&arguments[2], 0)?;
                self.sum(&Term::Fixed(Value::integer(1)), &rest)?
            }
            OrderRule::Factorial => Term::Number(quantity(self, 0)?.factorial()),
            OrderRule::Binomial => match self.term(&arguments[0])?.quantity() {
                Some(n) => Term::Number(n.binomial(&quantity(self, 1)?)),
                None => self.polynomial_in(&[&arguments[0]])?,
            },
            OrderRule::Derivative if arguments.len() == 3 => {
                let times = quantity(self, 2)?.range;
                self.moved(&arguments[0], &times.negated(), Ordering::Less)?
            }
            OrderRule::Derivative => self.shifted(&arguments[0], -1)?,
            OrderRule::Integral => self.shifted(&arguments[0], 1)?,
            OrderRule::Substitution => self.substitution(&arguments[0], &arguments[1..])?,
            OrderRule::Repetition(repetition) => self.repetition(repetition, arguments)?,
        })
    }

    fn function_of(&mut self, function: Function, tree: &Tree) -> Outcome<Term> {
        let argument = self.term(tree)?;
        if function == Function::Gamma
            && let Some(n) = argument.quantity().filter(Quantity::is_whole)
        {
            return Ok(Term::Number(n.plus(&Quantity::constant(-BigInt::one())).factorial()));
        }
        let estimate = self.estimate(&argument)?;
        let settles_at_value = estimate.settles().is_some()
            && attempt(self.context().function(function, &estimate.constant))?.is_some();
        // The poles of these two lie at multiples of pi alone.
        let is_off_poles =
            matches!(function, Function::Tan | Function::Tanh) && self.is_algebraic(tree);
        let has_variable = !estimate.support.variables.is_empty();
        if !function.has_poles() || settles_at_value || is_off_poles || !has_variable {
            return Ok(self.function(function, &argument)?);
        }
        let Some(settles) = estimate.settles() else { return Ok(Term::Series(self.unknown())) };

        // At a pole, the function has the order of a negative power of what varies.
        let nearby =
            self.context().sum(vec![estimate.constant.clone(), self.context().variable("u")?])?;
        let order =
            self.context().function(function, &nearby).and_then(|f| self.context().order(&f));
        let Some(order) = attempt(order)?.flatten() else {
            return Ok(Term::Series(self.unknown()));
        };
        let rest =
            estimate.rest.map(|rest| Order { range: rest.range.given(Some(settles)), ..rest });
        let rest = Term::Series(Estimate { constant: Value::integer(0), rest, ..estimate });
        let power = self.power(&rest, &Term::number(order))?;
        let power = self.estimate(&power)?;
        Ok(Term::Series(self.estimates().at_least(&power)?))
    }

    /// Whether the form of `tree` shows that its constant term is an algebraic number.
    fn is_algebraic(&self, tree: &Tree) -> bool {
        match &tree.node {
            Node::Name(name) => match self.varying(name) {
                Some(term) => term.quantity().is_some(),
                None => self.scope.value_of(name).is_ok_and(|value| {
                    !value.has_entry(&|entry| matches!(entry.base(), Some(Dynamic::Constants(_))))
                }),
            },
            Node::Call(name, _)
                if !functions::find(name).is_some_and(|own| {
                    matches!(
                        own.order,
                        OrderRule::SquareRoot | OrderRule::Factorial | OrderRule::Binomial
                    )
                }) =>
            {
                false
            }
            _ => tree.operands().into_iter().all(|operand| self.is_algebraic(operand)),
        }
    }

    fn indexed(&mut self, family: Family, index: &Tree, argument: &Tree) -> Outcome<Term> {
        Ok(match (self.term(index)?, family) {
            (Term::Fixed(index), _) => self.function_of(family.member(&index)?, argument)?,
            // It is that power of its argument, times a power series.
            (index @ Term::Number(_), Family::Bessel) => {
                let (base, factor) = (self.term(argument)?, self.polynomial_in(&[argument])?);
                let power = self.power(&base, &index)?;
                self.product(&power, &factor)?
            }
            _ => Term::Series(self.unknown()),
        })
    }

    /// A series whose terms are among those of `tree`, with their degrees changed by `shift`.
    fn shifted(&mut self, tree: &Tree, shift: i64) -> Outcome<Term> {
        self.moved(tree, &Range::integer(shift), shift.cmp(&0))
    }

    /// The same for a `shift` that varies, and has this `sign` unless it is 0.
    fn moved(&mut self, tree: &Tree, shift: &Range, sign: Ordering) -> Outcome<Term> {
        let f = self.estimate_of(tree)?;
        let Some(order) = self.estimates().order(&f)? else { return Ok(Term::Series(f)) };
        let (mut least, mut support) = (order.range.plus(shift), f.support);
        if sign.is_lt() && support.ramification != Some(1.into()) {
            support.regular = None;
        } else if least.non_negative().is_none() && support.regular.is_some() {
            least = Range::integer(0).given(support.regular);
        }
        if sign.is_gt() {
            support = support.with(&self.any_power_series().support);
        }
        Ok(Term::Series(Estimate::of_order(Some(Order::at_least(&least)), support)))
    }

    fn substitution(&mut self, f: &Tree, bindings: &[Tree]) -> Outcome<Term> {
        let mut terms = Vec::new();
        for binding in bindings.iter().flat_map(one_or_many) {
            match &binding.node {
                Node::Binding(name, value) => terms.push((name.clone(), self.term(value)?)),
                _ => return Ok(Term::Series(self.unknown())),
            }
        }
        let names: Vec<_> = terms.iter().map(|(name, _)| name.clone()).collect();
        // A named value keeps the variables that are substituted, even if an index has their name.
        let f = match &f.node {
            Node::Name(name) if self.varying(name).is_none() => {
                Term::Fixed(self.scope.value_of(name)?)
            }
            _ => self.term(f)?,
        };
        match &f {
            Term::Fixed(value @ Value::Exact(_)) => {
                return Ok(self.fraction_at(value, &[self.varying.clone(), terms].concat())?);
            }
            Term::Fixed(value)
                if self
                    .varying
                    .iter()
                    .any(|(own, _)| !names.contains(own) && value.mentions(own)) =>
            {
                return Ok(Term::Series(self.unknown()));
            }
            _ => {}
        }

        // Each variable that is substituted is multiplied by at least the least order of a value.
        let (mut least, mut support) =
            (None::<Range>, Support::of_power_series(Default::default()));
        for (_, term) in &terms {
            let value = self.estimate(term)?;
            let range =
                self.estimates().order(&value)?.map_or(Range::integer(1), |order| order.range);
            least = Some(least.map_or(range.clone(), |least| least.hull(&range)));
            support = support.with(&value.support);
        }
        let mut least = least.unwrap_or_default().or_more();
        let outer = match &f {
            Term::Fixed(value) if value.is_open() => self.of_unknown(value, &names)?,
            _ => self.estimate(&f)?,
        };
        let is_kept = |variable: &String| names.iter().all(|name| **name != **variable);
        let kept = Support {
            variables: outer.support.variables.iter().filter(|own| is_kept(own)).cloned().collect(),
            ..outer.support.clone()
        };
        let support = support.with(&kept);
        if support.variables.is_empty() {
            return Ok(Term::Series(Estimate::coefficient(None)));
        }
        let is_plain = outer.support.ramification == Some(1.into());
        let Some(since) = both(least.positive(), outer.support.regular).filter(|_| is_plain) else {
            return Ok(Term::Series(self.unknown()));
        };

        let mut rest = outer.rest.map(|rest| rest.range);
        if !kept.variables.is_empty() {
            if self.is_constant_on_axes(&f, &outer.constant, &names)? {
                rest = rest.map(|_| Range::integer(1));
            } else {
                least = least.hull(&Range::integer(1));
            }
        }
        let rest =
            rest.map(|rest| Order::at_least(&rest.or_more().times(&least).given(Some(since))));
        Ok(Term::Series(Estimate { constant: outer.constant, rest, support }))
    }

    /// Whether each term of `f` but the constant one has one of the variables `names`.
    fn is_constant_on_axes(&self, f: &Term, constant: &Value, names: &[Name]) -> Result<bool> {
        let (Term::Fixed(f), context) = (f, self.context()) else { return Ok(false) };
        if f.is_open() || f.kind().is_none_or(|kind| kind > Kind::Series) {
            return Ok(f.is_open() && self.assumed.is_some());
        }
        let zeros: Vec<_> = names.iter().map(|name| (name.clone(), Value::integer(0))).collect();
        let section = context.difference(context.substitute(f, &zeros)?, constant.clone())?;
        Ok(attempt(context.is_zero(&section))? == Some(true))
    }

    /// An inner sum or product. Its index is any integer between its bounds.
    fn repetition(&mut self, repetition: Repetition, arguments: &[Tree]) -> Outcome<Term> {
        let (body, Node::Name(index)) = (&arguments[0], &arguments[1].node) else {
            return Ok(Term::Series(self.unknown()));
        };
        let first = self.term(&arguments[2])?.quantity().unwrap_or_default();
        let end = self.term(&arguments[3])?;
        let last = end.quantity().unwrap_or_default();
        let any = Quantity::whole(first.range.up_to(&last.range));
        let count = last.range.minus(&first.range).plus(&Range::integer(1));
        let count = Quantity::whole(if count.non_negative().is_some() {
            count
        } else {
            Range::integer(0).or_more()
        });

        let term = self.with_index(index, any, |analysis| analysis.term(body))?;
        if repetition == Repetition::Product {
            // The factors differ, so their first terms past the constant may cancel.
            return Ok(match self.power(&term, &Term::Number(count))? {
                Term::Series(mut product) if product.constant.monomial().is_ok() => {
                    product.rest = product.rest.map(|rest| Order::at_least(&rest.range));
                    Term::Series(product)
                }
                Term::Number(_) => Term::Series(Estimate::coefficient(None)),
                product => product,
            });
        }
        if let Term::Number(term) = &term {
            return Ok(Term::Number(term.summed(&count)));
        }

        // A first term with a constant term, as the 1 in a geometric sum, is kept apart.
        let is_endless = matches!(end, Term::Fixed(Value::Infinity));
        let has_first = count
            .range
            .positive()
            .or(is_endless.then_some(0))
            .filter(|_| first.range.exact().is_some());
        let start = self.with_index(index, first.clone(), |analysis| analysis.estimate_of(body))?;
        if has_first.is_none() || start.constant.whole("").is_ok_and(Zero::is_zero) {
            return self.sum_by_its_ends(body, index, [first, last]).map(Term::Series);
        }
        let rest = self.sum_by_its_ends(
            body,
            index,
            [first.plus(&Quantity::constant(BigInt::one())), last],
        )?;
        let mut sum = self.estimates().sum(&start, &rest)?;
        sum.rest = sum.rest.map(|rest| Order::at_least(&rest.range.given(has_first)));
        Ok(Term::Series(sum))
    }

    /// An inner sum has at least the least order of its terms.
    ///
    /// In `x^j*y^(k - j)` each factor has order 0 for some `j`, but the product never has. The order
    /// of powers whose exponents are linear in `j` is linear too, so it is least at an end.
    fn sum_by_its_ends(
        &mut self,
        body: &Tree,
        index: &Name,
        ends: [Quantity; 2],
    ) -> Outcome<Estimate> {
        let any = Quantity::whole(ends[0].range.up_to(&ends[1].range));
        let factors = if let Node::Product(factors) = &body.node {
            factors
        } else {
            std::slice::from_ref(body)
        };
        let is_bounded = ends.iter().all(|end| end.range.exact().is_some());
        let is_linear_power = |tree: &&Tree| {
            let tree = if let Node::Divisor(divisor) = &tree.node { divisor } else { *tree };
            let Node::Power(pair) = &tree.node else { return false };
            let is_of_index = |tree| self.body.depends_on(tree, std::slice::from_ref(index));
            is_bounded && !is_of_index(&pair[0]) && is_linear(&pair[1], index, &is_of_index)
        };
        let (linear, others): (Vec<_>, Vec<_>) = factors.iter().partition(is_linear_power);
        let mut product = |factors: &[&Tree], value: Quantity| -> Outcome<Estimate> {
            self.with_index(index, value, |analysis| {
                let product = analysis.product_of(factors)?;
                Ok(analysis.estimate(&product)?)
            })
        };
        let [first, last] = ends;
        let (rest, between) = (product(&others, any.clone())?, product(&linear, any)?);
        if linear.is_empty() {
            return Ok(self.estimates().at_least(&rest)?);
        }
        let (first, last) = (product(&linear, first)?, product(&linear, last)?);
        let order = |f: &Estimate| {
            Ok::<_, krull_algebra_traits::Error>(
                self.estimates().order(f)?.unwrap_or_default().range,
            )
        };
        let least = Order::at_least(&order(&first)?.hull(&order(&last)?));
        let regular = between.support.regular.or(both(first.support.regular, last.support.regular));
        let powers = Estimate::of_order(Some(least), Support { regular, ..between.support });
        Ok(self.estimates().at_least(&self.estimates().product(&powers, &rest)?)?)
    }

    fn with_index<T>(
        &mut self,
        index: &Name,
        value: Quantity,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.varying.push((index.clone(), Term::Number(value)));
        let result = work(self);
        self.varying.pop();
        result
    }
}

/// Whether the number `tree` is `a + b*index`, as its form shows.
fn is_linear<'a>(tree: &'a Tree, index: &Name, is_of_index: &dyn Fn(&'a Tree) -> bool) -> bool {
    let is_linear = |tree| is_linear(tree, index, is_of_index);
    match &tree.node {
        _ if !is_of_index(tree) => true,
        Node::Name(name) => name == index,
        Node::Sum(terms) => terms.iter().all(is_linear),
        Node::Negative(operand) => is_linear(operand),
        Node::Product(factors) => {
            factors.iter().filter(|factor| is_of_index(factor)).count() == 1
                && factors.iter().all(is_linear)
        }
        _ => false,
    }
}
