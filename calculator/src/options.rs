//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use krull::Budget;
use krull::symbolic::Session;

use crate::output::Format;
use crate::{NESTING, help, progress, ring};

/// A calculator for exact, lazy formal series.
#[derive(Parser)]
#[command(name = "krull", version)]
pub struct Options {
    /// Run this program
    #[arg(
        short = 'e',
        value_name = "PROGRAM",
        allow_hyphen_values = true,
        conflicts_with = "file"
    )]
    pub program: Option<String>,

    /// Run the program in this file; without one, standard input is read, or a terminal gets a prompt
    pub file: Option<PathBuf>,

    /// The coefficients: Q, Z, Z/n, GF(q), GF(p,modulus), Hensel(p,r) or Float
    #[arg(long, default_value = "Q")]
    ring: String,

    /// How results are printed
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,

    /// Threads for large products [default: all processors]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Stop with error[limit] after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,

    /// Stop with error[limit] past this much memory, such as 500M or 2G [default: half of what the process may have]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    memory_limit: Option<usize>,

    /// How many degrees a search for a first non-zero term examines [default: 300 in one variable, fewer in more]
    #[arg(long, value_name = "DEGREES")]
    search_bound: Option<usize>,
}

impl Options {
    /// A new session. That can take long, since a modulus is tested for primality.
    pub fn session(&self) -> krull::Result<Session> {
        let session = self.budget().try_run(|| Ok(Session::new(ring::named(&self.ring)?)));
        progress::clear();
        Ok(session?.with_nesting_limit(NESTING).with_help(help::explain))
    }

    pub fn budget(&self) -> Budget {
        let mut budget = Budget::new();
        if let Some(limit) = self.time_limit {
            budget = budget.time(limit);
        }
        if let Some(bytes) = self.memory_limit {
            budget = budget.memory(bytes);
        }
        if let Some(degrees) = self.search_bound {
            budget = budget.search_bound(degrees);
        }
        progress::reporting(budget)
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "a number of seconds is expected, such as 10 or 0.5".into())
}

fn size(text: &str) -> Result<usize, String> {
    let text = text.to_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&own| own == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("a size is expected, such as 500M or 2G".into()),
    }
}
