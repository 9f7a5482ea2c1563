//! Series that solve a linear differential equation with polynomial coefficients.
//!
//! Such series are closed under sums, products, derivatives, integrals and algebraic substitution
//! (Stanley, "Differentiably finite power series", 1980). All these closure properties have one
//! proof: the derivatives lie in a space of finite dimension over the rational functions. So there
//! is one algorithm. It differentiates in the algebra of the zero test until the results are
//! linearly dependent.

use std::collections::BTreeMap;
use std::fmt;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_matrices::MatrixSpace;
use krull_polynomials::internal::{SumWriter, needs_brackets};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing, RationalFunction};

use crate::zero_test::{Algebra, bounded, largest_exponent, primitive};

/// The search for an equation ends at this order, or at a derivative with this many terms.
const MAX_ORDER: usize = 40;
const MAX_TERMS: usize = 5000;

/// A series in one variable, with a linear differential equation that it is proved to satisfy.
///
/// It prints as the left side of that equation, in `y`.
///
/// ```
/// use krull::DFinite;
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let square = DFinite::new(&x.asin()?.pow(2))?;
/// assert_eq!(square.to_string(), "-y' - 3*x*y'' + (1 - x^2)*y'''");
/// assert_eq!(square.indicial_polynomial()?.to_string(), "2*n - 3*n^2 + n^3");
/// assert_eq!(square.determining_terms()?, 3);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct DFinite<R: Ring> {
    series: PowerSeries<R>,
    coefficients: Vec<Polynomial<R>>,
}

impl<R: Factoring> DFinite<R> {
    /// Derives an equation from the [expression](PowerSeries::expression) of `f`. It need not be
    /// the one of least order.
    ///
    /// The ring must have one variable and characteristic 0. It is [`Error::Undecided`] if there is
    /// no expression, or if none of order up to 40 is found, as for `tan(x)`, which has none.
    pub fn new(f: &PowerSeries<R>) -> Result<Self> {
        if f.ring().names().len() != 1 {
            return Err(Error::undefined(
                "a linear differential equation needs a series in one variable",
            ));
        }
        let (algebra, mut elements) = Algebra::holding(std::slice::from_ref(f))?;
        bounded(|| Self::in_algebra(algebra, f, elements.swap_remove(0)))
    }

    /// The same for a series that is an `element` of `algebra`.
    fn in_algebra(
        mut algebra: Algebra<R>,
        f: &PowerSeries<R>,
        element: RationalFunction<R>,
    ) -> Result<Self> {
        if !algebra.has_calculus() {
            return Err(Error::undecided(
                "linear differential equations are derived in characteristic 0 only",
            ));
        }
        let mut derivatives = vec![element];
        loop {
            algebra.add_addition_theorems()?;
            if let Some(coefficients) = dependence(&algebra, &derivatives)? {
                return Ok(Self { series: f.clone(), coefficients });
            }
            let last = &derivatives[derivatives.len() - 1];
            let size = last.numerator().terms().len() * last.denominator().terms().len();
            if derivatives.len() > MAX_ORDER || size > MAX_TERMS {
                let order = derivatives.len() - 1;
                return Err(Error::undecided(format!(
                    "no linear differential equation of order up to {order} was found"
                )));
            }
            derivatives.push(algebra.derivative(last, 0)?);
        }
    }

    /// The series.
    pub fn series(&self) -> &PowerSeries<R> {
        &self.series
    }

    /// The coefficients of `y`, `y'` and so on in the equation. They have no common factor.
    pub fn coefficients(&self) -> &[Polynomial<R>] {
        &self.coefficients
    }

    /// The polynomial in `n` that vanishes if a solution begins with `x^n`.
    pub fn indicial_polynomial(&self) -> Result<Polynomial<R>> {
        let ring = PolynomialRing::new(self.series.ring().base().clone(), ["n"]);
        // The `k`-th term of the equation takes `x^n` to this degree, less `n` and plus the order.
        let lowest = |k: usize| Some(self.coefficients[k].order()? + self.coefficients.len() - k);
        let least = (0..self.coefficients.len()).filter_map(lowest).min();

        let (mut indicial, mut falling) = (ring.zero(), ring.one());
        for (k, coefficient) in self.coefficients.iter().enumerate() {
            if let Some((_, c)) = coefficient.terms().next().filter(|_| lowest(k) == least) {
                indicial += &falling * ring.lift(c.clone());
            }
            falling *= ring.variable(0)? - ring.big_integer(&k.into());
        }
        Ok(indicial)
    }

    /// How many first terms tell the series from every other solution of its equation.
    pub fn determining_terms(&self) -> Result<usize> {
        let largest = largest_exponent(&self.indicial_polynomial()?)?;
        Ok(largest.map_or(0, |exponent| exponent.saturating_add(1)))
    }

    /// Whether the series is zero, which its [determining terms](Self::determining_terms) decide.
    ///
    /// ```
    /// use krull::DFinite;
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let difference = x.asin()?.derivative("x")? * (1 - &x).sqrt()? * (1 + &x).sqrt()? - 1;
    /// assert!(DFinite::new(&difference)?.decide_zero()?);
    /// assert!(!DFinite::new(&(difference + x.pow(90)))?.decide_zero()?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn decide_zero(&self) -> Result<bool> {
        let Some(last) = self.determining_terms()?.checked_sub(1) else { return Ok(true) };
        let reach = last.min(8 * self.series.search_bound());
        match self.series.is_zero_up_to(reach)? {
            true if reach < last => {
                Err(Error::undecided(format!("the proof needs the terms up to degree {last}")))
            }
            verdict => Ok(verdict),
        }
    }
}

/// Polynomials, not all zero, that combine the `elements` to zero, if the known identities show any.
fn dependence<R: Factoring>(
    algebra: &Algebra<R>,
    elements: &[RationalFunction<R>],
) -> Result<Option<Vec<Polynomial<R>>>> {
    // With a power of a spare variable to mark each, all are cleared and reduced alike.
    let (field, marker) = (&algebra.field, algebra.spare());
    let mut marked = field.zero();
    for element in elements.iter().rev() {
        marked = marked.checked_mul(&field.variable(marker)?)?.checked_add(element)?;
    }

    // There is one linear equation for each monomial in the generators.
    let ring = algebra.ring.polynomials();
    let mut equations = BTreeMap::new();
    for (exponents, c) in algebra.reduced_by_identities(marked.numerator())?.terms() {
        let row = equations.entry(exponents[1..marker].to_vec());
        let row = row.or_insert_with(|| vec![ring.zero(); elements.len()]);
        row[exponents[marker]] += ring.from_terms([(&exponents[..1], c.clone())])?;
    }
    let rows: Vec<_> = equations.into_values().collect();

    // A kernel survives evaluation, which is far cheaper.
    let (base, point) = (ring.base(), [ring.base().integer(1009)]);
    let evaluate = |row: &Vec<Polynomial<R>>| row.iter().map(|p| p.evaluate(&point)).collect();
    let values = rows.iter().map(evaluate).collect::<Result<Vec<Vec<_>>>>()?;
    if MatrixSpace::new(base.clone(), rows.len(), elements.len()).from_rows(values)?.rank()?
        == elements.len()
    {
        return Ok(None);
    }
    let kernel =
        MatrixSpace::new(ring.clone(), rows.len(), elements.len()).from_rows(rows)?.kernel()?;
    kernel.first().map(|vector| normalized(vector.entries())).transpose()
}

/// The `coefficients` without a common factor, constants and the sign of the last included.
fn normalized<R: Factoring>(coefficients: &[Polynomial<R>]) -> Result<Vec<Polynomial<R>>> {
    let mut coefficients = primitive(coefficients)?;
    while coefficients.last().is_some_and(Polynomial::is_zero) {
        coefficients.pop();
    }
    let ring = coefficients[0].ring().clone();
    let numbers: Vec<_> =
        coefficients.iter().rev().flat_map(|p| p.raw().coefficients.clone()).collect();
    let content = ring.lift(ring.base().content(&numbers));
    coefficients.iter().map(|p| p.checked_div(&content)).collect()
}

impl<R: Ring> fmt::Display for DFinite<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sum = SumWriter::new(f);
        for (k, p) in self.coefficients.iter().enumerate().filter(|(_, p)| !p.is_zero()) {
            let (text, y) = (p.to_string(), format!("y{}", "'".repeat(k)));
            sum.sum(&match text.as_str() {
                "1" => y,
                "-1" => format!("-{y}"),
                _ if needs_brackets(&text) => format!("({text})*{y}"),
                _ => format!("{text}*{y}"),
            })?;
        }
        sum.finish()
    }
}

impl<R: Ring> fmt::Debug for DFinite<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
