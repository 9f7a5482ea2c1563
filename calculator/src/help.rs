//! The text of `help`, from the table of functions that the manual shows too.

/// A row for each function: its form, its meaning, an example, and what that prints.
const TABLE: &str = include_str!("../functions.md");

pub fn explain(function: &str) -> Option<String> {
    let start = format!("| `{function}(");
    let row = TABLE.lines().find(|line| line.starts_with(&start))?;
    let cells: Vec<_> = row.split('|').map(str::trim).filter(|cell| !cell.is_empty()).collect();
    let [form, meaning, example, result] = cells[..] else { return None };
    Some(format!("{form}: {meaning}\n  > {example}\n  {result}").replace('`', ""))
}

#[test]
fn every_function_has_a_row() {
    for function in krull::symbolic::Session::functions() {
        assert!(explain(function).is_some(), "{function}");
    }
}
