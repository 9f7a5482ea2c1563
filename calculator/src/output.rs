//! The forms in which a result is printed.

use clap::ValueEnum;
use krull::Result;
use krull::symbolic::Symbolic;

use crate::json;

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
    pub fn render(self, value: &Symbolic) -> Result<String> {
        match self {
            Self::Text => value.try_to_string(),
            Self::Latex => value.latex(),
            Self::Json => json::object(value),
        }
    }
}
