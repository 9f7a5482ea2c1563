//! Series that an equation defines.
//!
//! An unknown can be read in two ways. As a *series* it can be differentiated, integrated and
//! substituted into, but its terms are not there yet, so nothing may divide by it unless it is a
//! unit. As a *variable* it takes part in any quotient, but is only a point. `fix` prefers the first
//! reading and `implicit` the second, and where one does not do, an equation is [`Split`].
//! Where no power series solves it, `fix` seeks a Laurent or Puiseux series.

use std::cell::Cell;

use krull_algebra_traits::{Error, Result};
use krull_lazy_series::PowerSeries;
use krull_syntax::{Failure, Name, Node, Outcome, Tree};
use num_traits::One;

use super::{Call, Function, Names, find, one_or_many};
use crate::formula::{Body, free_names, mentions};
use crate::infinite::OrderRule;
use crate::meeting::attempt;
use crate::value::{Coefficients, Context, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("implicit(F, z)", implicit)
        .naming(Names::Bound(1))
        .with_order(OrderRule::PowerSeries),
    Function::new("fix(T, rhs)", fix).naming(Names::Bound(0)).with_order(OrderRule::PowerSeries),
];

/// Each constant and each divisor of a definition has been met by this degree. So a trial up to it
/// shows which coefficient ring and which reading the definition needs.
const TRIED_DEGREE: usize = 2;
/// In several variables, a pole that has not shown by this degree is taken to cancel. That is checked.
const POLE_DEGREE: usize = 12;

/// The right sides of a system, given its unknowns.
type Sides<'a> = dyn Fn(&[Value]) -> Outcome<Value> + 'a;

/// A formula in which each unknown is a variable, except within some operators.
struct Split<'a> {
    body: &'a Body,
    /// The formula, with a name in place of each operator.
    outer: Tree,
    operators: Vec<(Name, Tree)>,
}

impl<'a> Split<'a> {
    /// Splits off the operators that act on an unknown in one of the variables of `setting`.
    fn new(body: &'a Body, setting: &Setting) -> Self {
        let mut split = Self { body, outer: body.tree.clone(), operators: Vec::new() };
        let mut outer = body.tree.clone();
        split.extract(&mut outer, setting);
        Self { outer, ..split }
    }

    fn extract(&mut self, tree: &mut Tree, setting: &Setting) {
        let binds = match &tree.node {
            Node::Call(name, arguments) => {
                find(name).is_some_and(|f| !f.bound_names(arguments).is_empty())
            }
            node => matches!(node, Node::Where(..)),
        };
        // An operator cannot leave a construct whose names it may use.
        if self.is_operator(tree, setting) || (binds && self.has_operator(tree, setting)) {
            let name = Name::from(format!("operator {}", self.operators.len()));
            let placeholder = Tree { node: Node::Name(name.clone()), span: tree.span };
            self.operators.push((name, std::mem::replace(tree, placeholder)));
        } else {
            tree.operands_mut().into_iter().for_each(|operand| self.extract(operand, setting));
        }
    }

    fn is_operator(&self, tree: &Tree, setting: &Setting) -> bool {
        let Node::Call(name, arguments) = &tree.node else { return false };
        let Some(function) = find(name) else { return false };
        let variables = match (function.names, function.order, arguments.get(1)) {
            (Names::Operator(_), ..) => function.variables(arguments),
            (_, OrderRule::Coefficient, Some(monomial)) => {
                free_names(monomial).into_iter().collect()
            }
            _ => return false,
        };
        let mut unknowns = self.body.names.clone();
        unknowns.retain(|unknown| !variables.contains(unknown));
        variables.iter().any(|variable| setting.names().iter().any(|own| **own == **variable))
            && self.body.depends_on(&arguments[0], &unknowns)
    }

    fn has_operator(&self, tree: &Tree, setting: &Setting) -> bool {
        self.is_operator(tree, setting)
            || tree.operands().into_iter().any(|operand| self.has_operator(operand, setting))
    }

    /// The formula as a function of the variables, where the operators act on `unknowns`.
    fn at(&self, unknowns: &[Value]) -> Outcome<Value> {
        let (mut inner, mut outer) = (self.body.scope_at(unknowns), self.body.scope.clone());
        for (name, operator) in &self.operators {
            outer.assign(name.clone(), inner.evaluate(operator)?);
        }
        outer.evaluate(&self.outer)
    }
}

fn fix(call: &mut Call<'_>) -> Outcome<Value> {
    let body = Body::new(call.scope, &call.arguments[1], &call.variables(0)?);
    let (context, setting) = (call.context(), body.setting(&[])?);
    let split = Split::new(&body, &setting);

    let as_series = |unknowns: &[Value]| body.at(unknowns);
    let as_variables = |unknowns: &[Value]| {
        let bindings: Vec<_> = body.names.iter().cloned().zip(unknowns.iter().cloned()).collect();
        Ok(context.substitute(&split.at(unknowns)?, &bindings)?)
    };
    let count = body.names.len();
    let mut solution = match sought(&context, &setting, &split)? {
        Sought::OnCones(solution) => solution,
        Sought::PowerSeries(grown) => solve(&grown, count, &as_series)?,
        Sought::Failed(error) => {
            match attempt(tried(&context, &setting, count, &as_variables, TRIED_DEGREE))? {
                Some(grown) => solve(&grown, count, &as_variables)?,
                None if !matches!(error, Error::Undefined(_) | Error::Precision(_)) => {
                    return Err(error.into());
                }
                None if split.operators.is_empty() && has_pole(&context, &split) => {
                    return Err(no_iteration().into());
                }
                None => match attempt(as_implicit_function(&context, &split))? {
                    Some(solution) => solution,
                    // It fails when it is read, and the parts before that are right.
                    None => solve(&setting, count, &as_series)?,
                },
            }
        }
    };
    if setting.names().is_empty() && !solution.iter().any(Value::is_open) {
        solution = solution.iter().map(|f| constant_term(&context, f)).collect::<Result<_>>()?;
    }
    Ok(if call.is_list(0) { Value::list(solution) } else { solution.swap_remove(0) })
}

/// What comes of reading the unknowns as series.
enum Sought {
    /// Power series in this setting solve the equations, as far as they were tried.
    PowerSeries(Setting),
    /// The solution, with poles or fractional exponents.
    OnCones(Vec<Value>),
    /// Why there are no such power series.
    Failed(Error),
}

fn sought(context: &Context, setting: &Setting, split: &Split<'_>) -> Result<Sought> {
    let (count, has_grids, has_roots) =
        (split.body.names.len(), Cell::new(false), Cell::new(false));
    let sides = |unknowns: &[Value]| {
        let sides = split.body.at(unknowns)?;
        for side in sides.one_or_many() {
            if let Value::Puiseux(f) = side {
                has_grids.set(true);
                has_roots.set(has_roots.get() || !f.series.ramification().is_one());
            }
        }
        Ok(sides)
    };
    let trial = tried(context, setting, count, &sides, TRIED_DEGREE);

    // A fractional exponent, or a pole in several variables, can first show at any degree.
    let is_wide = match &trial {
        Err(_) => has_grids.get() || has_pole(context, split),
        Ok(_) if has_roots.get() => true,
        Ok(grown)
            if setting.names().len() > 1
                && split.operators.is_empty()
                && has_pole(context, split) =>
        {
            attempt(tried(context, grown, count, &sides, POLE_DEGREE))?.is_none()
        }
        Ok(_) => false,
    };
    if is_wide {
        match attempt(solve_on_cones(context, setting, count, &sides))? {
            Some(solution) => return Ok(Sought::OnCones(solution)),
            None if trial.is_ok() => {}
            None => match attempt(as_linear_equation(context, split))? {
                Some(solution) => return Ok(Sought::OnCones(vec![solution])),
                None if has_grids.get() => return Ok(Sought::Failed(no_iteration())),
                None => {}
            },
        }
    }
    Ok(trial.map_or_else(Sought::Failed, Sought::PowerSeries))
}

fn no_iteration() -> Error {
    Error::undecided(
        "the right side is no power series in the unknowns, and iterating it shows no solution",
    )
}

/// The solution of `T = a + b*T`, which need be no recursion.
fn as_linear_equation(context: &Context, split: &Split<'_>) -> Result<Value> {
    let ([name], []) = (&split.body.names[..], &split.operators[..]) else {
        return Err(no_iteration());
    };
    let side = split.at(&[]).map_err(Failure::into_error)?;
    let [a, b] = context.coefficients(&side, name)?.try_into().map_err(|_| no_iteration())?;
    context.as_series(&context.quotient(a, context.difference(Value::integer(1), b)?)?)
}

/// The `count` Laurent or Puiseux series that equal their `sides`.
fn solve_on_cones(
    context: &Context,
    setting: &Setting,
    count: usize,
    sides: &Sides<'_>,
) -> Result<Vec<Value>> {
    context.growing(setting, &mut |setting| {
        let solution = setting.puiseux_ring().fix_system(count, |unknowns| {
            let unknowns = Value::try_list(unknowns.iter().cloned().map(Value::puiseux))?;
            let sides = sides(unknowns.items()?).map_err(Failure::into_error)?;
            sides.one_or_many().iter().map(|side| setting.puiseux_among_many(side)).collect()
        });
        solution?.into_iter().map(Value::puiseux).collect()
    })
}

/// A series in no variable is a number. Only its later parts show an equation such as `T = T` to
/// be no recursion.
fn constant_term(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    let series = setting.series(setting.base(), f)?;
    series.update(TRIED_DEGREE)?;
    setting.base().constant(series.value_at_origin()?)
}

/// The solution through the origin of a system that is no recursion, such as `T = 2*T - x`.
fn as_implicit_function(context: &Context, split: &Split<'_>) -> Result<Vec<Value>> {
    if !split.operators.is_empty() {
        return Err(Error::undecided("the unknowns are under operators"));
    }
    let sides = split.at(&[]).map_err(Failure::into_error)?;
    let names: Vec<_> = split.body.names.iter().map(|name| &**name).collect();
    let equation =
        |(name, side): (&&str, &Value)| context.difference(context.variable(name)?, side.clone());
    if names.len() != sides.one_or_many().len() {
        return Err(Error::undefined("each unknown needs one side"));
    }
    let equations = Value::try_list(names.iter().zip(sides.one_or_many()).map(equation))?;
    solve_for_variables(context, &equations, &names)
}

fn has_pole(context: &Context, sides: &Split<'_>) -> bool {
    let is_wide = |side: &Value| {
        let side = context.as_series(side).and_then(|side| side.settled());
        matches!(side, Ok(Value::Unproved(_) | Value::Puiseux(_)))
    };
    sides.at(&[]).is_ok_and(|sides| sides.has_entry(&is_wide))
}

/// The smallest setting in which `sides` define the first parts of their unknowns. The trial is
/// thrown away, so that a result has computed only its constant term.
fn tried(
    context: &Context,
    setting: &Setting,
    count: usize,
    sides: &Sides<'_>,
    degree: usize,
) -> Result<Setting> {
    context.growing(setting, &mut |setting| {
        for f in solve(setting, count, sides)
            .map_err(Failure::into_error)?
            .iter()
            .filter(|f| !f.is_open())
        {
            with_ring!(setting, |base| setting.series(base, f)?.update(degree))?;
        }
        Ok(setting.clone())
    })
}

/// The `count` series of `setting` that equal their `sides`.
fn solve(setting: &Setting, count: usize, sides: &Sides<'_>) -> Outcome<Vec<Value>> {
    // The library passes on errors, and knows nothing of their places.
    let mut blamed: Option<Failure> = None;
    let solution = with_ring!(setting, |base| {
        let solution = setting.series_ring(base).fix_system(count, |unknowns| {
            let unknowns: Vec<_> = unknowns.iter().cloned().map(Value::from).collect();
            let sides =
                sides(&unknowns).map_err(|failure| blamed.insert(failure).clone().into_error())?;
            sides.one_or_many().iter().map(|side| setting.series_by_parts(base, side)).collect()
        });
        solution.map(|series| series.into_iter().map(Value::from).collect())
    });
    solution.map_err(|error| blamed.unwrap_or_else(|| error.into()))
}

fn implicit(call: &mut Call<'_>) -> Outcome<Value> {
    let body = Body::new(call.scope, &call.arguments[0], &call.variables(1)?);
    let (context, count) = (call.context(), body.names.len());
    let plain = body.at(&[]);
    let names: Vec<_> = body.names.iter().map(|name| &**name).collect();
    let setting = match &plain {
        Ok(equations) => {
            // A variable may cancel while the unknowns are points, as y does in `y*diff(z, x)`.
            let mut written =
                body.setting(&[]).map_or_else(|_| Vec::new(), |own| own.names().to_vec());
            written.retain(|variable| is_left_in(&body, &body.tree, &Name::from(&**variable)));
            let variables: Vec<_> =
                names.iter().copied().chain(written.iter().map(String::as_str)).collect();
            let all = context.setting(equations.one_or_many(), &variables)?;
            names.iter().fold(all, |setting, name| setting.without(name))
        }
        Err(_) => body.setting(&[])?,
    };

    // A named curve such as `F` in `subs(F, x = x^2)` is one in its own variables.
    let split = Split::new(&body, &setting);
    let is_functional = !split.operators.is_empty()
        && (mentions(&body.tree, &body.names) || body.depends_on(&split.outer, &body.names));
    let mut solution = if is_functional {
        // The operators are held while the points are solved for, and `fix` closes the loop.
        let sides = |unknowns: &[Value]| {
            Ok(Value::list(solve_for_variables(&context, &split.at(unknowns)?, &names)?))
        };
        let solution = solve(&setting, count, &sides)?;
        check_origin(&context, &split.at(&solution)?, &names)?;
        solution
    } else {
        solve_for_variables(&context, &plain?, &names)?
    };
    Ok(if call.is_list(1) { Value::list(solution) } else { solution.swap_remove(0) })
}

/// Whether `tree` has `variable` anywhere but in a `subs` that gives it a constant value.
fn is_left_in(body: &Body, tree: &Tree, variable: &Name) -> bool {
    let is_fixing = |argument: &Tree| matches!(&argument.node, Node::Binding(name, value) if name == variable && free_names(value).is_empty());
    match &tree.node {
        Node::Name(_) => body.depends_on(tree, std::slice::from_ref(variable)),
        Node::Call(_, arguments) if arguments.iter().flat_map(one_or_many).any(is_fixing) => false,
        _ => tree.operands().into_iter().any(|operand| is_left_in(body, operand, variable)),
    }
}

/// The library checks the origin only in equations that can be read.
fn check_origin(context: &Context, equations: &Value, unknowns: &[&str]) -> Result<()> {
    if equations.has_entry(&Value::is_open) {
        return Ok(());
    }
    solve_for_variables(context, equations, unknowns).map(drop)
}

fn solve_for_variables(
    context: &Context,
    equations: &Value,
    unknowns: &[&str],
) -> Result<Vec<Value>> {
    fn solve<R: Coefficients>(
        equations: &[PowerSeries<R>],
        unknowns: &[&str],
    ) -> Result<Vec<Value>> {
        let first = equations.first().ok_or_else(|| Error::undefined("there is no equation"))?;
        Ok(first.ring().implicit(equations, unknowns)?.into_iter().map(Value::from).collect())
    }
    let setting = context.setting(equations.one_or_many(), unknowns)?;
    with_ring!(setting, |base| solve(&setting.all_series(base, equations.one_or_many())?, unknowns))
}
