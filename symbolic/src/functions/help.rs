//! `help`, whose texts come from whoever runs the session.

use krull_syntax::Outcome;

use super::{Call, Function, all, find, unknown};
use crate::value::Value;

pub const FUNCTIONS: &[Function] = &[Function::new("help(...)", help)];

fn help(call: &mut Call<'_>) -> Outcome<Value> {
    let Some(argument) = call.arguments.first() else {
        let names: Vec<_> = all().map(Function::name).collect();
        let lines: Vec<_> = names.chunks(9).map(|names| names.join(" ")).collect();
        let text = format!("help(name) explains each of these:\n{}", lines.join("\n"));
        return Ok(Value::Text(text.into()));
    };
    let name = call.variable(0)?;
    let function = find(&name).ok_or_else(|| argument.span.unreadable(unknown(&name)))?;
    let text = (call.scope.explain)(function.name()).unwrap_or_else(|| function.signature.into());
    Ok(Value::Text(text.into()))
}
