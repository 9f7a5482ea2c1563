//! The proof that a formal gcd is the greatest, over a field whose zero test can fail.
//!
//! The cofactors have no common factor in a variable if their resultant by it is not zero. That is
//! shown on one line, with no more than proofs that some coefficients are not zero.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Error, Result, Ring};

use super::Lex;
use crate::Polynomial;
use crate::dense::Dense;

/// How many lines are tried for each variable.
const LINES: usize = 3;

fn not_proved() -> Error {
    Error::undecided(
        "it is not known whether two polynomials have a common factor, since their constants may be related",
    )
}

impl<R: Ring> Polynomial<R> {
    /// Fails unless the two are proved to have no common factor.
    pub(crate) fn confirm_coprime(&self, other: &Self) -> Result<()> {
        let is_non_zero = |f: &Self| f.terms().any(|(_, c)| f.base().decide_zero(c) == Ok(false));
        let is_unit = |f: &Self| f.degree() == Some(0) && is_non_zero(f);
        if is_unit(self) || is_unit(other) {
            return Ok(());
        }
        if !is_non_zero(self) || !is_non_zero(other) {
            return Err(not_proved());
        }
        let (theirs, mut random) = (other.terms.occurring(), Random::new(0));
        'variables: for main in
            self.terms.occurring().into_iter().filter(|own| theirs.contains(own))
        {
            for _ in 0..LINES {
                match self.is_coprime_on_a_line(other, main, &mut random) {
                    Ok(true) => continue 'variables,
                    // A leading coefficient may prove to be zero, though it is not formally so.
                    Ok(false) | Err(Error::Undecided(_) | Error::Undefined(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            return Err(not_proved());
        }
        Ok(())
    }

    /// Fails unless the degree in each variable is proved to be what it seems.
    pub(crate) fn confirm_degrees(&self) -> Result<()> {
        for (variable, degree) in self.degrees().into_iter().enumerate() {
            let mut leading = self.terms().filter(|(exponents, _)| exponents[variable] == degree);
            if !leading.any(|(_, c)| self.base().decide_zero(c) == Ok(false)) {
                return Err(Error::undecided(
                    "it is not known whether a leading coefficient is zero",
                ));
            }
        }
        Ok(())
    }

    /// Whether the images in `main` are coprime. A common factor would keep its degree there.
    fn is_coprime_on_a_line(&self, other: &Self, main: usize, random: &mut Random) -> Result<bool> {
        let (field, others) = (self.base(), (0..self.terms.variables()).filter(|&i| i != main));
        let order: Vec<_> = [main].into_iter().chain(others).collect();
        let point: Vec<_> =
            order[1..].iter().map(|_| field.big_integer(&random.integer(10))).collect();
        let image = |f: &Self| {
            Lex::from_terms(field, &f.terms, &order).evaluate_tail(field, &point)?.dense(field)
        };
        let (a, b) = (image(self)?, image(other)?);
        if a.len() <= self.degrees()[main] || field.decide_zero(&a[a.len() - 1])? {
            return Ok(false);
        }
        // Euclid's algorithm inverts each leading coefficient, and so proves that it is not zero.
        Ok(Dense(field).gcd(&a, &b)?.len() == 1)
    }
}
