//! JSON. Numbers stay within strings, since readers round them.

use krull::symbolic::{Symbolic, ValueKind};
use krull::{Budget, Result};

/// `kind` and `text`, and `items` for a list or `rows` for a matrix.
pub fn object(value: &Symbolic) -> Result<String> {
    let mut fields =
        format!("\"kind\":\"{}\",\"text\":{}", kind(value), string(&value.try_to_string()?));
    if !matches!(value.kind(), ValueKind::List | ValueKind::Matrix) {
        return Ok(format!("{{{fields}}}"));
    }
    // These copy every entry, and can be refused only within `try_run`.
    let (items, rows) = Budget::new().try_run(|| Ok((value.items(), value.rows())))?;
    if let Some(items) = items {
        fields += &format!(",\"items\":{}", array(&items)?);
    }
    if let Some(rows) = rows {
        let rows = rows.iter().map(|row| array(row)).collect::<Result<Vec<_>>>()?;
        fields += &format!(",\"rows\":[{}]", rows.join(","));
    }
    Ok(format!("{{{fields}}}"))
}

fn array(items: &[Symbolic]) -> Result<String> {
    Ok(format!("[{}]", items.iter().map(object).collect::<Result<Vec<_>>>()?.join(",")))
}

fn kind(value: &Symbolic) -> &'static str {
    match value.kind() {
        ValueKind::Truth => "truth",
        ValueKind::Infinity => "infinity",
        ValueKind::Text => "text",
        ValueKind::List => "list",
        ValueKind::Matrix => "matrix",
        ValueKind::Uniform => "uniform",
        ValueKind::Number => "number",
        ValueKind::Exact => "exact",
        ValueKind::Upops => "upops",
        ValueKind::Expansion => "expansion",
        ValueKind::Series => "series",
        ValueKind::Puiseux => "puiseux",
        _ => "nothing",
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
