//! LaTeX, set from the printed text so that the two always agree.

use crate::{Node, Parser, Statement, Tree};

/// A name that stands for the dots of a series whose terms were cut short.
const DOTS: &str = "_dots";
const OPERATORS: [&str; 4] = ["exp", "log", "sin", "cos"];
const GREEK: [(&str, char); 23] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
];

/// A printed formula in math mode, or verbatim if it cannot be read within `max_depth` levels.
pub fn formula(text: &str, max_depth: usize) -> String {
    let read_side = |side: &str| read(&side.replace("...", DOTS), max_depth);
    // A series under `{:#}` is an equation, but a `=` may also stand within brackets.
    let sides = match read_side(text) {
        Some(tree) => Some(vec![tree]),
        None => text.split(" = ").map(read_side).collect(),
    };
    sides.map_or_else(|| verbatim(text), |sides| joined(&sides, " = "))
}

/// The formula that is the whole of `text`. A user's ring may print what the grammar takes for a
/// comment or the end of a statement, and nothing after that may get lost.
fn read(text: &str, max_depth: usize) -> Option<Tree> {
    if ["#", "//", "/*", ";", ":", "\n"].iter().any(|mark| text.contains(mark)) {
        return None;
    }
    let Statement { target, mut value, .. } =
        Parser::new(text, max_depth).statement(&|_| false).ok()??;
    keep_decimals(&mut value, text);
    target.is_none().then_some(value)
}

/// Turns each decimal into a name with its text, since a number forgets how many digits it had.
fn keep_decimals(tree: &mut Tree, source: &str) {
    if let Node::Number(_) = tree.node {
        let text = &source[tree.span.start..];
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let digits = &text[..text.len() - rest.len()];
        if is_decimal(digits) && !rest.starts_with(['e', 'E', '_']) {
            tree.node = Node::Name(digits.into());
        }
    }
    tree.operands_mut().into_iter().for_each(|operand| keep_decimals(operand, source));
}

/// No true name has a point in it.
fn is_decimal(name: &str) -> bool {
    name.contains('.')
}

/// Any text in math mode, in typewriter letters.
pub fn verbatim(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped(text))
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{c}{{}}"),
        '_' | '{' | '}' | '#' | '$' | '%' | '&' => format!("\\{c}"),
        '\n' => " ".into(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn name(name: &str) -> String {
    let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let greek = GREEK.iter().find(|(word, letter)| stem == *word || stem.chars().eq([*letter]));
    let stem = match (stem, greek) {
        (DOTS, _) => "\\cdots".into(),
        ("inf", _) => "\\infty".into(),
        (_, Some((word, _))) => format!("\\{word}"),
        _ if stem.len() == 1 && stem != "_" => stem.into(),
        _ => format!("\\textit{{{}}}", escaped(stem)),
    };
    if index.is_empty() { stem } else { format!("{stem}_{{{index}}}") }
}

fn joined(trees: &[Tree], separator: &str) -> String {
    trees.iter().map(set).collect::<Vec<_>>().join(separator)
}

fn bracketed(text: &str) -> String {
    format!("\\left({text}\\right)")
}

fn factor(tree: &Tree) -> String {
    if matches!(tree.node, Node::Sum(_) | Node::Negative(_)) {
        bracketed(&set(tree))
    } else {
        set(tree)
    }
}

/// Each divisor goes under what stands before it. A leading sign stays in front.
fn product(factors: &[Tree]) -> String {
    let (sign, first) = match &factors[0].node {
        Node::Negative(first) => ("-", &**first),
        _ => ("", &factors[0]),
    };
    let mut text = match factors.get(1).map(|second| &second.node) {
        Some(Node::Divisor(_)) => set(first),
        _ => factor(first),
    };
    for tree in &factors[1..] {
        text = match &tree.node {
            Node::Divisor(below) => format!("\\frac{{{text}}}{{{}}}", set(below)),
            Node::Number(_) => format!("{text} \\cdot {}", set(tree)),
            Node::Name(own) if is_decimal(own) => format!("{text} \\cdot {own}"),
            _ => format!("{text} {}", factor(tree)),
        };
    }
    format!("{sign}{text}")
}

fn call(function: &str, arguments: &[Tree]) -> String {
    match (function, arguments) {
        ("sqrt", [radicand]) => format!("\\sqrt{{{}}}", set(radicand)),
        ("matrix", [Tree { node: Node::List(rows), .. }]) => {
            let row = |row: &Tree| {
                if let Node::List(entries) = &row.node { joined(entries, " & ") } else { set(row) }
            };
            format!(
                "\\begin{{pmatrix}} {} \\end{{pmatrix}}",
                rows.iter().map(row).collect::<Vec<_>>().join(" \\\\ ")
            )
        }
        ("O", _) => format!("O{}", bracketed(&joined(arguments, ", "))),
        _ if OPERATORS.contains(&function) => {
            format!("\\{function}{}", bracketed(&joined(arguments, ", ")))
        }
        _ => format!(
            "\\operatorname{{{}}}{}",
            escaped(function),
            bracketed(&joined(arguments, ", "))
        ),
    }
}

fn set(tree: &Tree) -> String {
    match &tree.node {
        Node::Number(n) if n.is_integer() => n.to_string(),
        // Only a float prints with an exponent, and this is the float that it came from.
        Node::Number(n) => {
            num_traits::ToPrimitive::to_f64(&**n).map_or_else(|| n.to_string(), |x| x.to_string())
        }
        Node::Name(own) if is_decimal(own) => own.to_string(),
        Node::Name(own) => name(own),
        Node::Sum(terms) => joined(terms, " + ").replace(" + -", " - "),
        Node::Negative(inner) => format!("-{}", factor(inner)),
        Node::Product(factors) => product(factors),
        Node::Divisor(below) => format!("\\frac{{1}}{{{}}}", set(below)),
        Node::Power(pair)
            if matches!(pair[0].node, Node::Name(_) | Node::Call(..) | Node::Number(_)) =>
        {
            format!("{}^{{{}}}", set(&pair[0]), set(&pair[1]))
        }
        Node::Power(pair) => format!("{}^{{{}}}", bracketed(&set(&pair[0])), set(&pair[1])),
        Node::List(items) => format!("\\left[{}\\right]", joined(items, ", ")),
        Node::Index(pair) => {
            let index = match &pair[1].node {
                Node::List(indices) => joined(indices, ", "),
                _ => set(&pair[1]),
            };
            format!("{{{}}}_{{{index}}}", factor(&pair[0]))
        }
        Node::Call(function, arguments) => call(function, arguments),
        Node::Binding(own, value) => format!("{} = {}", name(own), set(value)),
        Node::Where(value, definitions) => {
            let definitions: Vec<_> = definitions
                .iter()
                .map(|(own, tree)| format!("{} = {}", name(own), set(tree)))
                .collect();
            format!("{} \\text{{ where }} {}", set(value), definitions.join(" \\text{ and } "))
        }
    }
}
