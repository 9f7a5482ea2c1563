//! An [`Estimate`] of term `k`, by interpreting its formula with a symbolic `k`.

use std::collections::BTreeSet;

use krull_algebra_traits::{Extension, Result};
use krull_lazy_series::Function;
use krull_polynomials::Polynomial;
use krull_syntax::{Name, Node, Outcome, Tree};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::estimate::{Estimate, Estimates, Order, Support};
use super::quantity::Quantity;
use super::range::Range;
use super::sequence::Sequence;
use crate::dynamic::Dynamic;
use crate::formula::{Body, Scope, free_names};
use crate::value::{Context, Kind, Value};

/// What a part of the formula is.
#[derive(Clone)]
pub enum Term {
    /// The same at every index.
    Fixed(Value),
    Number(Quantity),
    Series(Estimate),
}

/// The reading of one formula.
pub struct Analysis<'a> {
    pub(super) body: &'a Body,
    pub(super) scope: Scope,
    /// The names that vary: the index, those of inner sums, and what `where` defines from them.
    pub(super) varying: Vec<(Name, Term)>,
    /// The constant term that the unknowns of an enclosing `fix` are taken to have, if any.
    pub(super) assumed: Option<i64>,
    /// What must vanish for those assumptions to hold.
    pub claims: Vec<Claim>,
    /// Whether some term takes the root of a number that varies.
    pub has_radicals: bool,
}

/// That an open value is `constant` where `variables` vanish.
pub struct Claim {
    pub subject: Value,
    pub constant: i64,
    pub variables: Vec<Name>,
}

impl<'a> Analysis<'a> {
    /// For the index `start + i`.
    pub fn new(body: &'a Body, start: &BigInt, assumed: Option<i64>) -> Self {
        let index = (body.names[0].clone(), Term::Number(Sequence::counting_from(start).into()));
        let (scope, varying) = (body.scope.clone(), vec![index]);
        Self { body, scope, varying, assumed, claims: Vec::new(), has_radicals: false }
    }

    pub(super) fn context(&self) -> &'a Context {
        &self.body.scope.context
    }

    pub(super) fn estimates(&self) -> Estimates<'a> {
        Estimates(self.context())
    }

    pub(super) fn varying(&self, name: &str) -> Option<&Term> {
        self.varying.iter().rev().find(|(own, _)| **own == *name).map(|(_, term)| term)
    }

    /// Whether `tree` must be interpreted. If something is assumed of an unknown, each use is.
    pub(super) fn varies(&self, tree: &Tree) -> bool {
        let names: Vec<_> = self.varying.iter().map(|(name, _)| name.clone()).collect();
        let is_open = |name: &Name| self.scope.given(name).is_some_and(Value::is_open);
        self.body.depends_on(tree, &names)
            || (self.assumed.is_some() && free_names(tree).iter().any(is_open))
    }

    pub fn estimate_of(&mut self, tree: &Tree) -> Outcome<Estimate> {
        let term = self.term(tree)?;
        Ok(self.estimate(&term)?)
    }

    pub(super) fn term(&mut self, tree: &Tree) -> Outcome<Term> {
        if !self.varies(tree) {
            return self.scope.evaluate(tree).map(Term::Fixed);
        }
        if let Some(estimate) = self.dilation(tree)? {
            return Ok(Term::Series(estimate));
        }
        self.interpret(tree).map_err(|failure| tree.span.blame(failure))
    }

    fn interpret(&mut self, tree: &Tree) -> Outcome<Term> {
        Ok(match &tree.node {
            Node::Name(name) => match self.varying(name) {
                Some(term) => term.clone(),
                None => self.named(&self.scope.value_of(name)?)?,
            },
            Node::Sum(terms) => {
                let terms = terms.iter().map(|term| self.term(term)).collect::<Outcome<_>>()?;
                self.sum_of(terms)?
            }
            Node::Product(factors) => self.product_of(&factors.iter().collect::<Vec<_>>())?,
            Node::Negative(operand) => {
                let operand = self.term(operand)?;
                self.product(&Term::Fixed(Value::integer(-1)), &operand)?
            }
            Node::Divisor(divisor) => self.term(divisor)?,
            Node::Power(pair) => {
                let (base, exponent) = (self.term(&pair[0])?, self.term(&pair[1])?);
                self.power(&base, &exponent)?
            }
            Node::Call(name, arguments) => self.call(name, arguments, tree)?,
            Node::Where(value, definitions) => {
                let outer = self.varying.len();
                for (name, definition) in definitions {
                    let term = self.term(definition)?;
                    self.varying.push((name.clone(), term));
                }
                let term = self.term(value)?;
                self.varying.truncate(outer);
                term
            }
            Node::Index(pair) => self.polynomial_in(&[&pair[0]])?,
            _ => self.polynomial_in(&tree.operands())?,
        })
    }

    /// The numbers are added first, since only their sum tells whether a constant term is left.
    pub(super) fn sum_of(&mut self, mut terms: Vec<Term>) -> Result<Term> {
        terms.sort_by_key(|term| match term {
            Term::Fixed(Value::Number(_)) => 0,
            Term::Number(_) => 1,
            _ => 2,
        });
        let mut sum = Term::Fixed(Value::integer(0));
        for term in terms {
            let is_zero = matches!(&sum, Term::Fixed(Value::Number(n)) if n.value.is_zero());
            sum = if is_zero { term } else { self.sum(&sum, &term)? };
        }
        Ok(sum)
    }

    pub(super) fn product_of(&mut self, factors: &[&Tree]) -> Outcome<Term> {
        let mut product = Term::Fixed(Value::integer(1));
        for tree in factors {
            let mut factor = self.term(tree)?;
            if let Node::Divisor(_) = tree.node {
                factor = self.power(&factor, &Term::Fixed(Value::integer(-1)))?;
            }
            product = self.product(&product, &factor)?;
        }
        Ok(product)
    }

    /// A named value, in which the index may be a variable.
    fn named(&mut self, value: &Value) -> Result<Term> {
        if !self.varying.iter().any(|(name, _)| value.mentions(name)) {
            return Ok(Term::Fixed(value.clone()));
        }
        self.fraction_at(value, &self.varying.clone())
    }

    /// An exact value with `terms` for some of its variables.
    pub(super) fn fraction_at(&mut self, value: &Value, terms: &[(Name, Term)]) -> Result<Term> {
        let Value::Exact(f) = value else { return Ok(Term::Series(self.unknown())) };
        let mut point = Vec::new();
        for name in f.ring().names() {
            point.push(match terms.iter().rev().find(|(own, _)| **own == **name) {
                Some((_, term)) => term.clone(),
                None => Term::Fixed(self.context().variable(name)?),
            });
        }
        let f = f.normal()?;
        let (above, below) = (
            self.polynomial_at(&f.numerator()?, &point)?,
            self.polynomial_at(&f.denominator()?, &point)?,
        );
        let reciprocal = self.power(&below, &Term::Fixed(Value::integer(-1)))?;
        self.product(&above, &reciprocal)
    }

    fn polynomial_at(&mut self, p: &Polynomial<Dynamic>, point: &[Term]) -> Result<Term> {
        let mut sum = Term::Fixed(Value::integer(0));
        for (exponents, c) in p.terms() {
            let mut term = Term::Fixed(p.ring().base().constant(c.clone())?);
            for (base, exponent) in point.iter().zip(exponents).filter(|&(_, e)| e > 0) {
                let power = self.power(base, &Term::Fixed(Value::count(exponent)))?;
                term = self.product(&term, &power)?;
            }
            sum = self.sum(&sum, &term)?;
        }
        Ok(sum)
    }

    /// Something made of `operands` by sums and products alone, such as an entry or a determinant.
    pub(super) fn polynomial_in(&mut self, operands: &[&Tree]) -> Outcome<Term> {
        let estimates =
            operands.iter().map(|tree| self.estimate_of(tree)).collect::<Outcome<Vec<_>>>()?;
        Ok(Term::Series(self.bounded_by(&estimates)?))
    }

    fn bounded_by(&self, parts: &[Estimate]) -> Result<Estimate> {
        let (mut least, mut support) =
            (Range::integer(0), Support::of_power_series(BTreeSet::new()));
        for part in parts {
            least = least.given(
                self.estimates().order(part)?.map_or(Some(0), |order| order.range.non_negative()),
            );
            support = support.with(&part.support);
        }
        Ok(Estimate::of_order(Some(Order::at_least(&least)), support))
    }

    /// A series of which nothing is known.
    pub(super) fn unknown(&self) -> Estimate {
        let support =
            Support { ramification: None, regular: None, ..self.any_power_series().support };
        Estimate::of_order(Some(Order::default()), support)
    }

    /// A power series of which nothing more is known, not even its variables.
    pub(super) fn any_power_series(&self) -> Estimate {
        let variables = ["some variable", "another variable"].map(String::from).into();
        Estimate::of_order(
            Some(Order::at_least(&Range::integer(0))),
            Support::of_power_series(variables),
        )
    }

    pub(super) fn estimate(&mut self, term: &Term) -> Result<Estimate> {
        match term {
            Term::Series(estimate) => Ok(estimate.clone()),
            Term::Number(n) => match n.as_constant() {
                Some(constant) => self.estimate(&Term::number(constant)),
                None => Ok(Estimate::coefficient(self.estimates().non_zero(n))),
            },
            Term::Fixed(value) if value.is_open() => {
                let variables: Vec<_> = value.names().map(Name::from).collect();
                self.of_unknown(value, &variables)
            }
            Term::Fixed(value) if value.kind().is_some() => self.estimates().of_value(value),
            Term::Fixed(value @ (Value::List { .. } | Value::Matrix(_))) => {
                let mut entries = Vec::new();
                value.map_entries(&mut |entry| {
                    entries.push(self.estimate(&Term::Fixed(entry.clone()))?);
                    Ok(Value::Nothing)
                })?;
                self.bounded_by(&entries)
            }
            Term::Fixed(value) => Err(value.is_not("a number, a polynomial or a series")),
        }
    }

    /// An open value, which cannot be read. It is assumed to be constant where `variables` vanish.
    pub(super) fn of_unknown(&mut self, value: &Value, variables: &[Name]) -> Result<Estimate> {
        if value.kind() > Some(Kind::Series) {
            return Ok(self.unknown());
        }
        let support = Support::of_power_series(value.names().map(String::from).collect());
        let Some(constant) = self.assumed else {
            return Ok(Estimate::of_order(Some(Order::at_least(&Range::integer(0))), support));
        };
        self.claims.push(Claim { subject: value.clone(), constant, variables: variables.to_vec() });
        Ok(Estimate {
            constant: Value::integer(constant),
            rest: Some(Order::at_least(&Range::integer(1))),
            support,
        })
    }

    pub(super) fn sum(&mut self, a: &Term, b: &Term) -> Result<Term> {
        Ok(match (a, b, a.quantity().zip(b.quantity())) {
            (Term::Fixed(a), Term::Fixed(b), _) => {
                Term::Fixed(self.context().sum(vec![a.clone(), b.clone()])?)
            }
            (.., Some((a, b))) => Term::Number(a.plus(&b)),
            (Term::Number(n), f, _) => {
                // The constant term of the series joins the number.
                let mut f = self.estimate(f)?;
                let mut n = n.clone();
                if let Value::Number(c) = &f.constant {
                    n = n.plus(&Quantity::constant(c.value.clone()));
                    f.constant = Value::integer(0);
                }
                Term::Series(self.estimates().sum(&self.estimate(&Term::Number(n))?, &f)?)
            }
            _ => Term::Series(self.estimates().sum(&self.estimate(a)?, &self.estimate(b)?)?),
        })
    }

    pub(super) fn product(&mut self, a: &Term, b: &Term) -> Result<Term> {
        Ok(match (a, b, a.quantity().zip(b.quantity())) {
            (Term::Fixed(a), Term::Fixed(b), Some(_)) => {
                Term::Fixed(self.context().product(a.clone(), b.clone())?)
            }
            (.., Some((a, b))) => Term::Number(a.times(&b)),
            _ => Term::Series(self.estimates().product(&self.estimate(a)?, &self.estimate(b)?)?),
        })
    }

    pub(super) fn power(&mut self, base: &Term, exponent: &Term) -> Result<Term> {
        let Some(n) = exponent.quantity() else {
            let logarithm = self.function(Function::Log, base)?;
            let product = self.product(exponent, &logarithm)?;
            return self.function(Function::Exp, &product);
        };
        if let (Term::Fixed(base @ Value::Number(_)), Term::Fixed(exponent)) = (base, exponent) {
            return self.context().power(base.clone(), exponent).map(Term::Fixed);
        }
        if n.as_constant().is_some_and(|n| n.is_zero()) {
            return Ok(Term::Fixed(Value::integer(1)));
        }
        let is_zero = |base: &Quantity| base.as_constant().is_some_and(|base| base.is_zero());
        if let Some(base) = base.quantity().filter(|base| n.is_whole() && !is_zero(base)) {
            return Ok(Term::Number(base.pow(&n)));
        }
        let is_monomial = matches!(base, Term::Fixed(value) if value.monomial().is_ok());
        let base = self.estimate(base)?;
        self.has_radicals |= !n.is_whole() && base.settles().is_none();
        Ok(Term::Series(self.estimates().power(&base, &n, is_monomial)?))
    }

    pub(super) fn function(&mut self, function: Function, argument: &Term) -> Result<Term> {
        Ok(Term::Series(self.estimates().function(function, &self.estimate(argument)?)?))
    }
}

impl Term {
    pub(super) fn number(n: BigRational) -> Self {
        Self::Fixed(Value::ordinary(n))
    }

    pub(super) fn quantity(&self) -> Option<Quantity> {
        match self {
            Self::Fixed(Value::Number(n)) => Some(Quantity::constant(n.value.clone())),
            Self::Number(n) => Some(n.clone()),
            _ => None,
        }
    }
}
