//! Tokens, as people type and paste them.

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::{Integers, Rationals};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Bracket, Token};
use crate::{Outcome, Span};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// Unicode counts these as letters, but `xⁿ` is meant as a power and not as a name.
const RAISED_LETTERS: &str = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴺᵀ";

#[derive(Clone)]
pub(crate) struct Typed<'a> {
    source: &'a str,
    position: usize,
    depth: usize,
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    char::from_digit(digits.chars().position(|own| own == c)? as u32, 10)
}

fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && (c.is_ascii() || !RAISED_LETTERS.contains(c)))
}

fn meaningless(c: char) -> String {
    match c {
        char::REPLACEMENT_CHARACTER => "the bytes here are not valid in the text's encoding".into(),
        _ if RAISED_LETTERS.contains(c) => format!("write the exponent {c:?} with `^`"),
        _ => format!("the character {c:?} has no meaning here"),
    }
}

/// The plain character that `c` stands for.
fn plain(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '·' | '⋅' | '∙' | '×' | '∗' | '•' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{1a}' => ' ',
        '\u{2028}' | '\u{2029}' | '\u{85}' | '\r' => '\n',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

/// Decimal digits as a number, by halves, so that long ones take subquadratic time.
fn integer(digits: &str) -> Result<BigInt> {
    if digits.len() < 2000 {
        return Ok(digits.parse().unwrap_or_default());
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let shift = Integers.pow(&10.into(), low.len() as u64)?;
    Ok(Integers.mul(&integer(high)?, &shift) + integer(low)?)
}

impl<'a> Typed<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self { source, position: 0, depth: 0 }
    }

    fn peek_at(&self, ahead: usize) -> Option<char> {
        self.source[self.position..].chars().nth(ahead).map(plain)
    }

    /// Consumes the next character if `accept` gives something for it.
    fn take(&mut self, accept: impl Fn(char) -> Option<char>) -> Option<char> {
        let raw = self.source[self.position..].chars().next()?;
        accept(plain(raw)).inspect(|_| self.position += raw.len_utf8())
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.take(|c| (c == wanted).then_some(c)).is_some()
    }

    fn take_while(&mut self, accept: impl Fn(char) -> Option<char>) -> String {
        std::iter::from_fn(|| self.take(&accept)).collect()
    }

    /// A run of digits, which underscores may group.
    fn digits(&mut self) -> String {
        let digit = |c: char| c.is_ascii_digit().then_some(c);
        let mut digits = self.take_while(digit);
        while !digits.is_empty() && self.peek_at(1).and_then(digit).is_some() && self.eat('_') {
            digits += &self.take_while(digit);
        }
        digits
    }

    fn skip_blanks(&mut self) -> Outcome<()> {
        loop {
            let inside = self.depth > 0;
            while self.take(|c| (c.is_whitespace() && (inside || c != '\n')).then_some(c)).is_some()
            {
            }
            match (self.peek_at(0), self.peek_at(1)) {
                (Some('#'), _) | (Some('/'), Some('/')) => {
                    _ = self.take_while(|c| (c != '\n').then_some(c));
                }
                (Some('/'), Some('*')) => {
                    let unclosed =
                        || Span { start: self.position }.unreadable("this comment is never closed");
                    self.position +=
                        self.source[self.position..].find("*/").ok_or_else(unclosed)? + 2;
                }
                _ => return Ok(()),
            }
        }
    }

    pub(super) fn next(&mut self) -> Outcome<(Token, Span)> {
        self.skip_blanks()?;
        let span = Span { start: self.position };
        let token = match (self.peek_at(0), self.peek_at(1)) {
            (None, _) => Token::End,
            (Some('0'..='9'), _) | (Some('.'), Some('0'..='9')) => {
                let number = self.number().map_err(|e| span.blame(e))?;
                self.check_end_of_number(span)?;
                Token::Number(number)
            }
            (Some(c), _) if is_letter(c) => {
                let is_accent = |c: char| ('\u{300}'..'\u{370}').contains(&c);
                let in_name =
                    |c: char| (is_letter(c) || c.is_ascii_digit() || is_accent(c)).then_some(c);
                match &*self.take_while(|c| in_name(c).or(digit_in(SUBSCRIPTS, c))) {
                    "where" => Token::Where,
                    "and" => Token::And,
                    name => Token::Name(name.into()),
                }
            }
            (Some(c), next)
                if SUPERSCRIPTS.contains(if c == '⁻' { next.unwrap_or(c) } else { c }) =>
            {
                let sign = if self.eat('⁻') { -1 } else { 1 };
                Token::Superscript(sign * integer(&self.take_while(|c| digit_in(SUPERSCRIPTS, c)))?)
            }
            (Some(c), _) => {
                self.eat(c);
                self.symbol(c).ok_or_else(|| span.unreadable(meaningless(c)))?
            }
        };
        Ok((token, span))
    }

    /// A name may follow a number, but not one that looks like the rest of it.
    fn check_end_of_number(&self, span: Span) -> Outcome<()> {
        let is_zero = &self.source[span.start..self.position] == "0";
        match (self.peek_at(0), self.peek_at(1)) {
            (Some('_'), next) if !next.is_some_and(char::is_alphabetic) => {
                Err(span.unreadable("an underscore in a number stands between two digits"))
            }
            (Some('x' | 'b' | 'o'), Some(digit)) if is_zero && digit.is_ascii_hexdigit() => {
                Err(span.unreadable("numbers are written in decimal; for a product, write `0*...`"))
            }
            _ => Ok(()),
        }
    }

    fn symbol(&mut self, c: char) -> Option<Token> {
        let bracket = if "()".contains(c) { Bracket::Round } else { Bracket::Square };
        Some(match c {
            '+' => Token::Plus,
            '-' => Token::Minus,
            '*' if self.eat('*') => Token::Caret,
            '*' => Token::Times,
            '/' => Token::Over,
            '^' => Token::Caret,
            '!' => Token::Bang,
            ':' if self.eat('=') => Token::Equals,
            '=' | '≔' => Token::Equals,
            ',' => Token::Comma,
            ';' | ':' | '\n' => Token::Separator,
            '∞' => Token::Name("inf".into()),
            '(' | '[' => {
                self.depth += 1;
                Token::Open(bracket)
            }
            ')' | ']' => {
                self.depth = self.depth.saturating_sub(1);
                Token::Close(bracket)
            }
            _ => return None,
        })
    }

    /// An integer or a decimal, such as `1.5e-3`, as the exact fraction that it denotes.
    fn number(&mut self) -> Result<BigRational> {
        let whole = self.digits();
        let fraction = if self.eat('.') { self.digits() } else { String::new() };
        let mut exponent = -BigInt::from(fraction.len());
        if let [Some('e' | 'E'), Some('0'..='9'), _]
        | [Some('e' | 'E'), Some('+' | '-'), Some('0'..='9')] =
            [0, 1, 2].map(|i| self.peek_at(i))
        {
            self.take(Some);
            let sign = if !self.eat('+') && self.eat('-') { -1 } else { 1 };
            exponent += sign * integer(&self.digits())?;
        }
        let size = u64::try_from(exponent.magnitude())
            .map_err(|_| Error::limit("the exponent of this number is too large"))?;
        let (mantissa, scale) =
            (integer(&(whole + &fraction))?.into(), Rationals.pow(&Rationals.integer(10), size)?);
        if exponent < BigInt::ZERO {
            Rationals.div(&mantissa, &scale)
        } else {
            Ok(Rationals.mul(&mantissa, &scale))
        }
    }
}

/// The characters of `source` outside its comments and blanks, up to a comment that never closes.
pub(crate) fn without_comments(source: &str) -> impl Iterator<Item = char> {
    let mut lexer = Typed::new(source);
    std::iter::from_fn(move || {
        lexer.skip_blanks().ok()?;
        let c = source[lexer.position..].chars().next()?;
        lexer.position += c.len_utf8();
        Some(c)
    })
}

/// Whether `source` can be read to its end, and ends within brackets.
pub fn has_open_bracket(source: &str) -> bool {
    let mut lexer = Typed::new(source);
    loop {
        match lexer.next() {
            Ok((Token::End, _)) => return lexer.depth > 0,
            Ok(_) => {}
            Err(_) => return false,
        }
    }
}
