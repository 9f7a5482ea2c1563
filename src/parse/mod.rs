//! Reading values back from the text that they print.

mod evaluate;
mod notation;
mod rings;
mod series;
mod uniform;

use krull_algebra_traits::{Error, Result, Ring};
use krull_matrices::{FreeModule, Vector};
use num_rational::BigRational;

/// A ring whose elements can be read from text: sums, products, quotients and powers of numbers
/// and of the atoms that the ring and those within it know.
///
/// An order term gives an approximation, or a power series or a Laurent series in one variable whose
/// later parts fail with [`Error::Precision`]. In any other ring it is that error at once.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(MatrixRing::new(Rationals, 2), ["x"]);
/// let p = ring.parse("1 + matrix([[0, 1/2], [0, 0]])*x^2")?;
/// assert_eq!(ring.parse(&p.to_string())?, p);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Parse: Ring {
    /// The value of `text`.
    fn parse(&self, text: &str) -> Result<Self::Element> {
        evaluate::read(self, text)
    }

    /// The vector `[a, b, ...]` over this ring.
    fn parse_vector(&self, text: &str) -> Result<Vector<Self>> {
        let entries = notation::list(text, |entry| self.parse(entry))?;
        FreeModule::new(self.clone(), entries.len()).from_entries(entries)
    }

    /// The value of an operand: a number, a name, a call such as `exp(1)`, or any other text
    /// between two operators. `1e-7` and `1/2i` are each one operand. The default knows decimals.
    fn atom(&self, text: &str) -> Result<Self::Element> {
        self.rational(&notation::decimal(text).ok_or_else(|| unreadable(text))?)
    }

    /// A power whose exponent is not a natural number. The default takes a [`root`](Ring::root).
    fn raise(&self, a: &Self::Element, exponent: &BigRational) -> Result<Self::Element> {
        let index = u64::try_from(exponent.denom()).map_err(|_| unreadable(exponent))?;
        krull_algebra_traits::internal::signed_power(self, &self.root(a, index)?, exponent.numer())
    }
}

fn unreadable(text: impl std::fmt::Display) -> Error {
    match text.to_string() {
        text if text.is_empty() => Error::undefined("an operand is missing"),
        text if text.starts_with("O(") || text == "..." => {
            Error::precision(format!("the terms that `{text:.80}` stands for are not known"))
        }
        text => Error::undefined(format!("cannot read `{text:.80}`")),
    }
}
