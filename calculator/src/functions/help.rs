//! `help`, which reads the table of functions that the manual shows too.

use super::{Call, Function, all, find, unknown};
use crate::failure::{Failure, Outcome};
use crate::value::Value;

pub const FUNCTIONS: &[Function] = &[Function { signature: "help(...)", run: help }];

/// A row for each function: its form, its meaning, an example, and what that prints.
const TABLE: &str = include_str!("../../functions.md");

/// The cells of the row for `function`.
fn row(function: &Function) -> Option<Vec<&'static str>> {
    let start = format!("| `{}(", function.name());
    let row = TABLE.lines().find(|line| line.starts_with(&start))?;
    Some(row.split('|').map(str::trim).filter(|cell| !cell.is_empty()).collect())
}

fn help(call: &mut Call<'_>) -> Outcome<Value> {
    let Some(argument) = call.arguments.first() else {
        let names: Vec<_> = all().map(Function::name).collect();
        let lines: Vec<_> = names.chunks(9).map(|names| names.join(" ")).collect();
        return Ok(Value::Text(
            format!("help(name) explains each of these:\n{}", lines.join("\n")).into(),
        ));
    };
    let name = call.variable(0)?;
    match find(&name).and_then(row).as_deref() {
        Some([form, meaning, example, result]) => Ok(Value::Text(
            format!("{form}: {meaning}\n  > {example}\n  {result}").replace('`', "").into(),
        )),
        _ => Err(Failure::syntax(unknown(&name), argument.span)),
    }
}

#[test]
fn every_function_has_a_row() {
    for function in all() {
        assert_eq!(row(function).map(|cells| cells.len()), Some(4), "{}", function.name());
    }
}
