//! Printing symbolic constants. The symbol `sqrt(pi)` shows in its powers as `pi`.

use std::fmt;

use krull_algebra_traits::Ring;

use super::{Constant, SQRT_OF_PI};

/// `text` with each `sqrt(pi)^n` written as a power of `pi`.
fn with_powers_of_pi(text: &str) -> String {
    let power = format!("{SQRT_OF_PI}^");
    let mut pieces = text.split(&power);
    let mut written = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        written += &match piece[..piece.len() - rest.len()].parse::<u64>() {
            Ok(2) => format!("pi{rest}"),
            Ok(n) if n % 2 == 0 => format!("pi^{}{rest}", n / 2),
            Ok(n) => format!("pi^({n}/2){rest}"),
            Err(_) => format!("{power}{piece}"),
        };
    }
    written
}

impl<K: Ring> fmt::Display for Constant<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.to_string();
        // A denominator that is one power of `pi` needs no brackets.
        if let Some((numerator, rest)) = text.rsplit_once(&format!("/({SQRT_OF_PI}^"))
            && let Some(exponent) = rest.strip_suffix(')')
            && exponent.bytes().all(|c| c.is_ascii_digit())
        {
            return f
                .write_str(&with_powers_of_pi(&format!("{numerator}/{SQRT_OF_PI}^{exponent}")));
        }
        f.write_str(&with_powers_of_pi(&text))
    }
}

impl<K: Ring> fmt::Debug for Constant<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
