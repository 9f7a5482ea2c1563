//! Running statements one after another.

use std::fmt;

use krull_algebra_traits::{Result, Ring};
use krull_ground::Rationals;
use krull_lazy_series::PowerSeries;
use krull_runtime::{stoppable, unmetered};
use krull_syntax::{Failure, Parser, Statement, has_open_bracket};

use crate::dynamic::Dynamic;
use crate::formula::{Scope, catching_stops};
use crate::ground::Generator;
use crate::value::{Context, Value};
use crate::{Ground, Symbolic, functions};

/// The names that have values, and the numbers that the coefficients have grown.
///
/// An error keeps everything that was assigned before it. A `Budget` limits a session as it does
/// any other computation.
///
/// ```
/// use krull::prelude::*;
/// use krull::symbolic::Session;
///
/// let mut session = Session::new(IntegersMod::new(7)?);
/// session.evaluate("fibonacci = x/(1 - x - x^2)")?;
/// assert!(session.evaluate("1/7").is_err());
/// assert_eq!(session.evaluate("coeff(fibonacci, x^10)")?.to_string(), "6");
/// # Ok::<(), krull::Error>(())
/// ```
pub struct Session {
    scope: Scope,
}

impl Session {
    /// A session with no value yet, but for the generator of a finite field.
    pub fn new(ground: impl Into<Ground>) -> Self {
        Self::over(ground.into())
    }

    // The generic methods only forward, or each caller's crate would compile the library again.
    fn over(ground: Ground) -> Self {
        let Ground { ring, generator } = ground;
        let mut scope = Scope::new(Context::new(ring.clone()));
        if let Some(Generator { name, value }) = generator
            && let Ok(value) = unmetered(|| ring.constant(value))
        {
            scope.assign(name.into(), value);
        }
        Self { scope }
    }

    /// The finite field that a root of `modulus` generates over this session's Z/p, for another
    /// session to begin with. The root has the name of the polynomial's variable. Fails unless `p` is
    /// prime and the polynomial is irreducible in one variable.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::symbolic::Session;
    ///
    /// let mut residues = Session::new(IntegersMod::new(3)?);
    /// let modulus = residues.evaluate("a^2 + 1")?;
    /// let mut session = Session::new(residues.extension(&modulus)?);
    /// assert_eq!(session.evaluate("1/(1 + a)")?.to_string(), "2 + a");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn extension(&self, modulus: &Symbolic) -> Result<Ground> {
        let context = &self.scope.context;
        let modulus = modulus.within(context)?;
        stoppable(|| Ground::with_modulus(&context.setting([modulus], &[])?.polynomial(modulus)?))
    }

    /// Lets brackets and lists nest this deep, in place of 100 levels. Allow 64 KiB of stack for each.
    #[must_use]
    pub fn with_nesting_limit(mut self, levels: usize) -> Self {
        self.scope.context.max_depth = levels;
        self
    }

    /// Gives `help(name)` its text, for each of the [`functions`](Self::functions).
    #[must_use]
    pub fn with_help(mut self, explain: fn(&str) -> Option<String>) -> Self {
        self.scope.explain = explain;
        self
    }

    /// Runs `program`, and returns the last value that it shows. [`run`](Self::run) also tells
    /// where an error arose.
    pub fn evaluate(&mut self, program: &str) -> Result<Symbolic> {
        let mut last = None;
        self.run(program, |value| {
            last = Some(value);
            Ok(())
        })
        .map_err(Failure::into_error)?;
        last.map_or_else(|| Symbolic::new(&self.scope.context, &Value::Nothing), Ok)
    }

    /// Runs `program` up to its first error, and hands `show` the value of each statement that is
    /// no assignment. An error from `show` is blamed on that statement.
    pub fn run(
        &mut self,
        program: &str,
        mut show: impl FnMut(Symbolic) -> Result<()>,
    ) -> Result<(), Failure> {
        self.run_statements(program, &mut show)
    }

    fn run_statements(
        &mut self,
        program: &str,
        show: &mut dyn FnMut(Symbolic) -> Result<()>,
    ) -> Result<(), Failure> {
        let mut parser = Parser::new(program, self.scope.context.max_depth);
        while let Some(statement) =
            catching_stops(|| parser.statement(&|name| self.scope.is_function(name)))?
        {
            let span = statement.value.span;
            if let Some(value) = Context::proving(|| self.execute(statement))? {
                show(value).map_err(|error| span.blame(error))?;
            }
        }
        Ok(())
    }

    fn execute(&mut self, statement: Statement) -> Result<Option<Symbolic>, Failure> {
        let Statement { target, parameters, value: tree } = statement;
        let span = tree.span;
        match (target, parameters) {
            (Some(name), Some(parameters)) => self.scope.define_function(name, parameters, tree),
            (Some(name), None) => {
                self.scope.with_calls_replaced(tree, |own, tree| own.define(name.clone(), tree))?;
                self.scope.forget_function(&name);
            }
            (None, _) => match self.scope.with_calls_replaced(tree, Scope::evaluate_written)? {
                Value::Nothing => {}
                value => {
                    let shown = stoppable(|| Symbolic::new(&self.scope.context, &value));
                    return shown.map(Some).map_err(|error| span.blame(error));
                }
            },
        }
        Ok(None)
    }

    /// Gives `name` a value of this session.
    pub fn assign(&mut self, name: &str, value: &Symbolic) -> Result<()> {
        let value = value.within(&self.scope.context)?.clone();
        self.scope.forget_function(name);
        self.scope.assign(name.into(), value);
        Ok(())
    }

    /// A typed series as a value, with its coefficients taken into the ground ring.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::symbolic::Session;
    ///
    /// let squares = PowerSeriesRing::new(Rationals, ["x"]).from_fn(|e| Ok(Rationals.integer(e[0].pow(2) as i64)));
    /// let mut session = Session::new(Rationals);
    /// session.assign("f", &session.series(&squares)?)?;
    /// assert_eq!(session.evaluate("truncate(1/f, 0)")?.to_string(), "x^(-1) - 4");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn series(&self, f: &PowerSeries<Rationals>) -> Result<Symbolic> {
        let (context, ground) = (&self.scope.context, self.scope.context.ground().clone());
        let image = move |c: &_| ground.rational(c);
        let f = match context.ground() {
            Dynamic::Rationals(_) => f.embed(context.ground(), image),
            _ => f.map_coefficients(context.ground(), image),
        };
        Symbolic::new(context, &context.as_series(&f.into())?)
    }

    /// The names that have values, and those of the user's functions.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.scope.names().map(|name| &**name)
    }

    /// The names of the functions that a formula can call.
    pub fn functions() -> impl Iterator<Item = &'static str> {
        functions::all().map(functions::Function::name)
    }

    /// Whether `program` ends within brackets, so that a prompt should ask for more.
    pub fn is_incomplete(program: &str) -> bool {
        has_open_bracket(program)
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("ground", self.scope.context.ground())
            .finish_non_exhaustive()
    }
}
