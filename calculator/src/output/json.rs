//! JSON. Numbers stay within strings, since readers round them.

use krull::Result;

use crate::value::{Context, Kind, Value};

/// `kind` and `text`, and `items` for a list or `rows` for a matrix.
pub fn object(context: &Context, value: &Value) -> Result<String> {
    let array = |items: &[Value]| {
        let items = items.iter().map(|item| object(context, item)).collect::<Result<Vec<_>>>()?;
        Ok(format!("[{}]", items.join(",")))
    };
    let parts = match value {
        Value::List { items, .. } => format!(",\"items\":{}", array(items)?),
        Value::Matrix(rows) => {
            format!(
                ",\"rows\":[{}]",
                rows.iter().map(|row| array(row)).collect::<Result<Vec<_>>>()?.join(",")
            )
        }
        _ => String::new(),
    };
    Ok(format!(
        "{{\"kind\":\"{}\",\"text\":{}{parts}}}",
        kind(value),
        string(&context.text(value)?)
    ))
}

fn kind(value: &Value) -> &'static str {
    match value {
        Value::Nothing => "nothing",
        Value::Truth(_) => "truth",
        Value::Infinity => "infinity",
        Value::Text(_) => "text",
        Value::List { .. } => "list",
        Value::Matrix(_) => "matrix",
        Value::Uniform(_) => "uniform",
        Value::Number(_) => "number",
        Value::Exact(f) if f.ring().names().is_empty() => "number",
        Value::Exact(_) => "exact",
        _ if value.kind() == Some(Kind::Upops) => "upops",
        Value::Lazy(_) | Value::Word(_) => "series",
        Value::Puiseux(_) => "puiseux",
    }
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ if c < ' ' => quoted += &format!("\\u{:04x}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
