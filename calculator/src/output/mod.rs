//! The forms in which a result is printed.

mod json;
mod latex;

use clap::ValueEnum;
use krull::Result;

use crate::value::{Context, Value};

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// The calculator's own language
    Text,
    /// A formula, without delimiters
    Latex,
    /// One object on each line
    Json,
}

impl Format {
    pub fn render(self, context: &Context, value: &Value) -> Result<String> {
        match (self, value) {
            (Self::Text, _) => context.text(value),
            (Self::Latex, Value::Text(_) | Value::Uniform(_)) => {
                Ok(latex::verbatim(&context.text(value)?))
            }
            (Self::Latex, _) => Ok(latex::formula(&context.text(value)?)),
            (Self::Json, _) => json::object(context, value),
        }
    }
}
