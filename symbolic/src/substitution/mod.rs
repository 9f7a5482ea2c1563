//! Simultaneous substitution into every kind of value.
//!
//! A series takes values *term by term* only where each coefficient of the result is provably a
//! finite sum: where every value is infinitesimal, or the series is a polynomial in the variables
//! that take the others. For a Laurent or Puiseux series, the values that count are those of the
//! rays of its cone. Otherwise the substitution goes *through the formula*, whose every step meets
//! its operands anew. With no formula, it is an error.

mod approximate;
mod series;

use std::collections::HashMap;
use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_laurent_puiseux::PuiseuxSeries;
use krull_polynomials::PolynomialRing;
use krull_polynomials::internal::Dense;
use krull_syntax::Name;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::dynamic::Dynamic;
use crate::meeting::{Entry, Operation, Recipe, Unproved, Values, attempt, or_else};
use crate::value::{Context, Kind, Setting, Value, with_ring};

/// A ramification index up to this is checked for whether the roots of a value agree.
const MAX_RAMIFICATION: u64 = 1 << 16;

impl Context {
    /// `f`, or each entry of it, with the values of `bindings` for the variables that they name.
    pub fn substitute(&self, f: &Value, bindings: &[(Name, Value)]) -> Result<Value> {
        let mut substitution = Substitution::new(self, bindings);
        f.map_entries(&mut |entry| substitution.of(entry))
    }
}

struct Substitution<'a> {
    context: &'a Context,
    bindings: &'a [(Name, Value)],
    /// The image of each recipe that was followed, since recipes share their operands. The recipe
    /// is kept so that its address stays its own.
    followed: HashMap<*const Recipe, (Arc<Recipe>, Value)>,
}

impl<'a> Substitution<'a> {
    fn new(context: &'a Context, bindings: &'a [(Name, Value)]) -> Self {
        Self { context, bindings, followed: HashMap::new() }
    }

    fn given(&self, name: &str) -> Option<&'a Value> {
        self.bindings.iter().find(|(own, _)| **own == *name).map(|(_, value)| value)
    }

    /// What each of `names` becomes.
    fn values<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Result<Vec<Value>> {
        let value =
            |name| self.given(name).cloned().map_or_else(|| self.context.variable(name), Ok);
        names.into_iter().map(value).collect()
    }

    /// A parameter of `setting` that is given a value.
    fn bound_parameter(&self, setting: &Setting) -> Result<Option<String>> {
        let mut names = setting.base().parameters()?.into_iter().map(|(name, _)| name);
        Ok(names.find(|name| self.given(name).is_some()))
    }

    fn of(&mut self, f: &Value) -> Result<Value> {
        if let Some(image) = self.context.substitute_specially(f, self.bindings)? {
            return Ok(image);
        }
        let own = self.context.setting([f], &[])?;
        if let Some(name) = self.bound_parameter(&own)? {
            let spread = f.spread()?;
            if spread.base() == f.base() {
                return Err(Error::undefined(format!(
                    "{name} is held as a parameter here, and cannot be substituted"
                )));
            }
            return self.of(&spread);
        }
        if f.names().all(|name| self.given(name).is_none()) {
            return Ok(f.clone());
        }
        let values = self.values(own.names().iter().map(String::as_str))?;
        match (f, f.main_variable()) {
            (Value::Exact(_), _) => self.context.in_exact(&own, f, &values),
            (Value::Approximate(f), _) => {
                let values = self.values(f.setting.names().iter().map(String::as_str))?;
                self.in_approximate(f, &values)
            }
            (_, Some(main)) => self.in_upops(f, main),
            (Value::Unproved(_), _) => self.in_unproved(f),
            (Value::Puiseux(grid), _) => self.in_grid(f, &grid.series),
            _ => self.context.in_series(&own, f, &values),
        }
    }

    fn in_upops(&mut self, f: &Value, main: &str) -> Result<Value> {
        let coefficients = self.context.coefficients(f, main)?;
        let images = coefficients.iter().map(|c| self.of(c)).collect::<Result<Vec<_>>>()?;
        let result = self.context.horner(images, &self.values([main])?[0])?;
        if self.given(main).is_some() || result.kind().is_none_or(|kind| kind > Kind::Series) {
            return Ok(result);
        }
        let setting = self.context.setting([&result], &[main])?;
        let upops = with_ring!(setting, |base| setting.upops(base, &result, main).map(Value::from));
        or_else(upops, || Ok(result.clone()))
    }

    fn in_unproved(&mut self, f: &Value) -> Result<Value> {
        match f.settled()? {
            Value::Unproved(unproved) if unproved.recipe.is_none() => {
                return self.of(&unproved.certain()?);
            }
            Value::Unproved(_) => {}
            settled => return self.of(&settled),
        }
        let recipe = f.recipe().ok_or_else(Unproved::doubt)?;
        or_else(self.follow(recipe), || Err(Unproved::doubt()))
    }

    /// `f` is `x^corner * g(rays)`.
    fn in_grid(&mut self, f: &Value, grid: &PuiseuxSeries<Dynamic>) -> Result<Value> {
        let (context, values) = (self.context, self.values(f.names())?);
        let (corner, cone, g) = grid.encoding();
        let by_terms = || context.composed_grid(f, &values);
        if f.is_open() {
            return by_terms();
        }

        // The principal root of a product is not that of each factor, so the formula goes first.
        let is_under_root = |(j, name): (usize, &str)| {
            self.given(name).is_some()
                && !cone
                    .rays()
                    .iter()
                    .map(Vec::as_slice)
                    .chain([corner])
                    .all(|e: &[BigRational]| e[j].is_integer())
        };
        let has_roots = f.names().enumerate().any(is_under_root);
        if let Some(recipe) = f.recipe()
            && has_roots
            && let Some(image) = attempt(self.follow(recipe))?
        {
            return if g.as_polynomial().is_some() { Ok(image) } else { self.as_lazy(image) };
        }

        let monomial = |exponents: &[BigRational]| context.monomial_at(&values, exponents);
        if let Some(terms) = grid.finite_terms()? {
            let term = |(exponents, c): (Vec<_>, _)| {
                context.product(
                    context.coefficient_among(&values, grid.ring().base(), &c)?,
                    monomial(&exponents)?,
                )
            };
            return context.sum(terms.into_iter().map(term).collect::<Result<_>>()?);
        }

        let rays = || {
            context.check_roots_agree(&values, grid)?;
            cone.rays().iter().map(|ray| monomial(ray)).collect::<Result<Vec<_>>>()
        };
        let by_rays = |rays: &[Value]| {
            let own = Setting(g.ring().polynomials().clone());
            context.product(monomial(corner)?, context.in_series(&own, &g.clone().into(), rays)?)
        };
        let Some(recipe) = f.recipe() else {
            return match rays().and_then(|rays| by_rays(&rays)) {
                Err(error @ (Error::Undefined(_) | Error::Undecided(_))) => {
                    attempt(by_terms())?.ok_or(error)
                }
                image => image,
            };
        };

        // With whole exponents, the formula of `g` keeps the branch that the terms show. Only the
        // recipe gets past a pole of a ray or of the corner.
        if let Some(rays) = attempt(rays())?
            && (!has_roots || attempt(context.are_infinitesimal(&rays))? == Some(true))
            && let Some(image) = attempt(by_rays(&rays))?
        {
            return Ok(image);
        }
        let image = or_else(self.follow(recipe), || {
            if has_roots { Err(no_finite_sum()) } else { by_terms() }
        })?;
        self.as_lazy(image)
    }

    /// The image of a series is a series, unless no variable is left.
    fn as_lazy(&self, image: Value) -> Result<Value> {
        let is_final = image.names().next().is_none() || image.as_approximate().is_some();
        if is_final { Ok(image) } else { self.context.as_series(&image) }
    }

    /// The operation of `recipe` on the images of its operands.
    fn follow(&mut self, recipe: &Arc<Recipe>) -> Result<Value> {
        if let Some((_, known)) = self.followed.get(&Arc::as_ptr(recipe)) {
            return Ok(known.clone());
        }
        let (context, operation) = (self.context, &recipe.operation);
        if let Some(variable) = operation.variable() {
            let has_it =
                |(name, value): &(Name, Value)| **name == *variable || value.mentions(variable);
            if self.bindings.iter().any(has_it) {
                return self.follow_calculus(recipe);
            }
        }
        let f =
            recipe.operands.iter().map(|operand| self.of(operand)).collect::<Result<Vec<_>>>()?;
        let image = match operation {
            Operation::Sum => context.sum(f),
            Operation::Product => context.product(f[0].clone(), f[1].clone()),
            Operation::Quotient => context.quotient(f[0].clone(), f[1].clone()),
            Operation::Root(exponent) => self.follow_root(&recipe.operands[0], &f[0], exponent),
            _ => context.meet(operation, &f),
        }?;
        self.followed.insert(Arc::as_ptr(recipe), (recipe.clone(), image.clone()));
        Ok(image)
    }

    /// The power of `image`, which is that of `radicand`. Where the root takes whole powers of the
    /// substituted variables out of the radicand, they stay outside, and so keep their sign.
    fn follow_root(
        &self,
        radicand: &Value,
        image: &Value,
        exponent: &BigRational,
    ) -> Result<Value> {
        let (context, setting) = (self.context, self.context.setting([radicand], &[])?);
        let principal = || context.power(image.clone(), &Value::ordinary(exponent.clone()));
        let Some((lead, _)) = setting.puiseux(radicand)?.leading_term()? else {
            return principal();
        };

        let names = setting.names().iter().map(String::as_str);
        let mut outside: Vec<_> = lead.iter().map(|e| e / exponent.denom()).collect();
        for (e, name) in outside.iter_mut().zip(names.clone()) {
            if self.given(name).is_none() || !e.is_integer() {
                e.set_zero();
            }
        }
        let lead = context.monomial_at(&self.values(names)?, &outside);
        or_else(lead.and_then(|lead| context.root_led_by(lead, image.clone(), exponent)), principal)
    }

    /// A derivative or an integral does not commute with a substitution that touches its variable.
    /// But `(df/dx)(v) = (d/dh) f(v + h)` at `h = 0`, for a variable `h` of its own.
    fn follow_calculus(&mut self, recipe: &Recipe) -> Result<Value> {
        let Operation::Derivative(variable) = &recipe.operation else {
            return Err(no_finite_sum());
        };
        let (context, step) =
            (self.context, Name::from(format!("d({variable}){}", self.bindings.len())));
        let moved =
            context.sum(vec![self.values([&**variable])?.remove(0), context.variable(&step)?])?;
        let others = self.bindings.iter().filter(|(name, _)| name != variable).cloned();
        let nearby: Vec<_> = others.chain([(variable.clone(), moved)]).collect();
        let image = context.substitute(&recipe.operands[0], &nearby)?.settled()?;
        if image.kind() > Some(Kind::Series) {
            return Err(no_finite_sum());
        }
        let slope = context.meet(&Operation::Derivative(step.clone()), &[image])?;
        context.substitute(&slope, &[(step, Value::integer(0))])
    }
}

fn no_finite_sum() -> Error {
    Error::undefined(
        "a value that is not infinitesimal can be substituted only into a polynomial or through a \
         closed form, since a coefficient could be an infinite sum",
    )
}

impl Context {
    /// The library's substitution into the Laurent or Puiseux series `f`.
    fn composed_grid(&self, f: &Value, values: &[Value]) -> Result<Value> {
        let target = self.setting(values, &[])?;
        let target = target.over(&target.base().join(self.setting([f], &[])?.base())?);
        let own = Setting(PolynomialRing::new(target.base().clone(), f.names()));
        let values =
            values.iter().map(|value| target.puiseux(value)).collect::<Result<Vec<_>>>()?;
        Value::puiseux(own.puiseux(f)?.compose(&target.puiseux_ring(), &values)?)
    }

    fn horner(&self, coefficients: Vec<Value>, point: &Value) -> Result<Value> {
        let entries: Vec<_> = coefficients.into_iter().map(|c| Entry(Ok(c))).collect();
        Dense(&Values::new(self)).evaluate(&entries, &Entry(Ok(point.clone()))).0
    }

    /// `radicand^(m/n)` as `lead^m * (radicand/lead^n)^(m/n)`.
    fn root_led_by(&self, lead: Value, radicand: Value, exponent: &BigRational) -> Result<Value> {
        let inside = self.quotient(radicand, self.whole_power(lead.clone(), exponent.denom())?)?;
        let root = self.power(inside, &Value::ordinary(exponent.clone()))?;
        self.product(self.whole_power(lead, exponent.numer())?, root)
    }

    fn monomial_at(&self, values: &[Value], exponents: &[BigRational]) -> Result<Value> {
        let mut product = Value::integer(1);
        for (value, exponent) in values.iter().zip(exponents).filter(|(_, e)| !e.is_zero()) {
            product = self
                .product(product, self.power(value.clone(), &Value::ordinary(exponent.clone()))?)?;
        }
        Ok(product)
    }

    /// Fails unless the roots of each value that `grid` needs are all powers of one root. Otherwise
    /// the image of a term is not the product of the images of its rays.
    fn check_roots_agree(&self, values: &[Value], grid: &PuiseuxSeries<Dynamic>) -> Result<()> {
        let (corner, cone, _) = grid.encoding();
        for (j, value) in values.iter().enumerate() {
            let exponents = cone.rays().iter().map(|ray| &ray[j]).chain([&corner[j]]);
            let index = Rationals.common_denominator(exponents);
            if index.is_one() || value.monomial().is_ok() {
                continue;
            }
            let series = match value {
                Value::Expansion(f) => f.series.encoding().clone(),
                _ => self.setting([value], &[])?.puiseux(value)?,
            };
            let Some((_, lead)) = series.leading_term()? else { continue };
            if series.ring().base().is_one(&lead) {
                continue;
            }
            let lead = series.ring().base().constant(lead)?;
            let root = |q: u64| {
                self.power(lead.clone(), &Value::ordinary(BigRational::new(1.into(), q.into())))
            };
            let disagree =
                || Error::undecided("the roots of a value may not be powers of one another");
            let index =
                index.to_u64().filter(|&index| index <= MAX_RAMIFICATION).ok_or_else(disagree)?;
            for q in (2..index).filter(|&q| index.is_multiple_of(q)) {
                let power = self.whole_power(root(index)?, &BigInt::from(index / q))?;
                if !self.is_zero(&self.difference(power, root(q)?)?)? {
                    return Err(disagree());
                }
            }
        }
        Ok(())
    }

    fn are_infinitesimal(&self, values: &[Value]) -> Result<bool> {
        for value in values {
            if !self.is_infinitesimal(value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether every term of `value` comes after the constant one.
    fn is_infinitesimal(&self, value: &Value) -> Result<bool> {
        if let Value::Expansion(f) = value {
            return Ok(f.series.order()?.is_none_or(|order| order.is_positive()));
        }
        if let Some(value) = value.as_approximate() {
            return Ok(value.order.is_positive());
        }
        let setting = self.setting([value], &[])?;
        if value.kind() <= Some(Kind::Series) {
            let constant = with_ring!(setting, |base| {
                let constant = setting.series(base, value).and_then(|f| f.value_at_origin());
                constant.map(|c| base.decide_zero(&c))
            });
            match constant {
                Err(Error::Undefined(_)) => {}
                // A constant that is zero as far as it is known is for the library to account for.
                Ok(Err(Error::Precision(_))) => return Ok(true),
                is_zero => return is_zero?,
            }
        }
        let grid = setting.puiseux(value)?;
        let origin = vec![BigRational::zero(); setting.names().len()];
        let is_late =
            |exponents: &[_]| grid.ring().term_order().compare(exponents, &origin).is_gt();
        Ok(is_late(grid.encoding().0)
            || grid.leading_term()?.is_none_or(|(first, _)| is_late(&first)))
    }
}
