//! Values in LaTeX, by the writer that the calculator uses.

use std::fmt::{self, Display};

use krull_algebra_traits::internal::Printed;
use krull_syntax::latex;

/// Text whose brackets, signs and powers nest deeper than this is set verbatim.
const MAX_DEPTH: usize = 100;

/// The values that print: polynomials, fractions, vectors, matrices, series and numbers.
pub trait ToLatex: Display + Printed {
    /// The value as something that prints in LaTeX.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let text = format!("{:.2}", x.cos()?.latex());
    /// assert_eq!(text, r"1 - \frac{1}{2} x^{2} + O\left(x^{3}\right)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    fn latex(&self) -> Latex<&Self> {
        Latex::new(self)
    }
}

impl<T: Display + Printed> ToLatex for T {}

/// A value that prints in LaTeX, for math mode with `amsmath`.
///
/// It is set from the value's own text, so the two agree, and `{:.3}` and `{:#}` mean what they do
/// for the value. Text that is no formula, such as a Hensel code, is set in typewriter letters.
#[derive(Clone, Copy, Debug)]
pub struct Latex<T>(T);

impl<T: Display> Latex<T> {
    /// Anything that prints a formula, such as an element that needs its ring to print.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::{AlgebraicClosure, Latex};
    ///
    /// let numbers = AlgebraicClosure::new(Rationals);
    /// let a = numbers.parse("1 + sqrt(2)")?;
    /// assert_eq!(Latex::new(numbers.display(&a)).to_string(), r"1 + \sqrt{2}");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn new(value: T) -> Self {
        Self(value)
    }
}

impl<T: Display> Display for Latex<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = &self.0;
        let text = match f.precision() {
            Some(precision) if f.alternate() => format!("{value:#.precision$}"),
            Some(precision) => format!("{value:.precision$}"),
            None if f.alternate() => format!("{value:#}"),
            None => value.to_string(),
        };
        // A budget that ran out in the parser would turn a formula into verbatim text.
        f.write_str(&krull_runtime::unmetered(|| latex::formula(&text, MAX_DEPTH)))
    }
}
