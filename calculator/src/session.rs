//! Running statements one after another.

use std::io::{self, Write};

use krull::{IntegersMod, with_zero_tests};

use crate::dynamic::Dynamic;
use crate::evaluate::Scope;
use crate::failure::{Failure, Outcome};
use crate::options::Options;
use crate::output::Format;
use crate::progress;
use crate::syntax::{Parser, Statement};
use crate::value::{Context, Value};

/// Why a program did not run to its end.
pub enum Stop {
    Failed(Failure),
    Output(io::Error),
}

pub struct Session {
    scope: Scope,
    format: Format,
}

impl Session {
    pub fn new(options: &Options) -> Self {
        Self { scope: Scope::new(Context::new(options.ring.clone())), format: options.format }
    }

    /// The names that have values.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.scope.names().map(|name| name.to_string())
    }

    /// Runs `source` up to its first error. What was assigned before that stays assigned.
    pub fn run(&mut self, source: &str, out: &mut impl Write) -> Result<(), Stop> {
        let mut parser = Parser::new(source);
        while let Some(statement) = parser.statement().map_err(Stop::Failed)? {
            let span = statement.value.span;
            let outcome = self.execute(statement);
            progress::clear();
            if let Some(line) = outcome.map_err(|failure| Stop::Failed(failure.at(span)))? {
                writeln!(out, "{line}").map_err(Stop::Output)?;
            }
        }
        Ok(())
    }

    fn execute(&mut self, Statement { target, value }: Statement) -> Outcome<Option<String>> {
        let evaluate = || with_zero_tests::<IntegersMod, _>(|| self.scope.evaluate(&value));
        match (target, with_zero_tests::<Dynamic, _>(evaluate)?) {
            (Some(name), value) => self.scope.assign(name, value),
            (None, Value::Nothing) => {}
            (None, value) => return Ok(Some(self.format.render(&self.scope.context, &value)?)),
        }
        Ok(None)
    }
}
