//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use krull::num_bigint::Sign;
use krull::symbolic::{Ground, Session};
use krull::{
    BigInt, BigIntegersMod, Budget, Floats, HenselCodes, Integers, IntegersMod, Rationals,
};

use crate::output::Format;
use crate::{NESTING, help, progress};

/// How long a modulus may be searched for or tested. `--time-limit` has not been read by then.
const FIELD_TIME: Duration = Duration::from_secs(60);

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
    #[arg(long, default_value = "Q", value_parser = ring)]
    ring: Ground,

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
    pub fn session(&self) -> Session {
        Session::new(self.ring.clone()).with_nesting_limit(NESTING).with_help(help::explain)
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

fn ring(text: &str) -> Result<Ground, String> {
    if let Some((name, rest)) = text.split_once('(')
        && name.trim().eq_ignore_ascii_case("gf")
        && let Some(arguments) = rest.trim_end().strip_suffix(')')
    {
        return Budget::new().time(FIELD_TIME).run(|| finite_field(arguments));
    }
    let text: String = text.split_whitespace().collect::<String>().to_lowercase();
    let codes =
        text.strip_prefix("hensel(").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let ground = match (text.as_str(), text.strip_prefix("z/"), codes) {
        ("q", ..) => Ok(Rationals.into()),
        ("z", ..) => Ok(Integers.into()),
        ("float", ..) => Ok(Floats::<f64>::new().into()),
        (_, Some(modulus), _) => residues(number(modulus)?),
        (.., Some((prime, length))) => HenselCodes::new(
            number(prime)?,
            length.parse().map_err(|_| format!("`{length}` is not a length"))?,
        )
        .map(Ground::from),
        _ => {
            return Err(
                "the rings are Q, Z, Z/n, GF(q), GF(p,modulus), Hensel(p,r) and Float".into()
            );
        }
    };
    ground.map_err(|error| error.to_string())
}

/// A whole number, or a power such as `2^8`.
fn number(text: &str) -> Result<BigInt, String> {
    let unreadable = || format!("`{text}` is not a whole number");
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let base: BigInt = base.trim().parse().map_err(|_| unreadable())?;
    let exponent: u16 = exponent.trim().parse().map_err(|_| unreadable())?;
    if base.sign() == Sign::Minus && exponent != 1 {
        return Err(unreadable());
    }
    Ok(base.pow(exponent.into()))
}

fn residues(modulus: BigInt) -> krull::Result<Ground> {
    match u64::try_from(&modulus) {
        Ok(word) => IntegersMod::new(word).map(Ground::from),
        Err(_) => BigIntegersMod::new(modulus).map(Ground::from),
    }
}

/// The field of `GF(q)` or `GF(p,modulus)`, given what stands in the brackets.
fn finite_field(arguments: &str) -> Result<Ground, String> {
    let field = match arguments.split_once(',') {
        None => Ground::finite_field(number(arguments)?),
        Some((prime, modulus)) => residues(number(prime)?).and_then(|prime_field| {
            let mut session = Session::new(prime_field);
            let modulus = session.evaluate(modulus)?;
            session.extension(&modulus)
        }),
    };
    field.map_err(|error| error.to_string())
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
