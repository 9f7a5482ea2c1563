//! Puiseux's theorem: the roots of a polynomial over Puiseux series.

mod classes;
mod equation;
mod extended_hensel;
mod newton_polygon;
mod repeated;
mod roots;

use krull_algebra_traits::internal::check_commutative;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_laurent_puiseux::{PuiseuxSeries, PuiseuxSeriesRing};
use krull_polynomials::internal::Dense;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use crate::Upops;
pub use classes::Branch;
use equation::Equation;
pub use extended_hensel::Parameters;
pub use newton_polygon::Edge;
use repeated::Grouping;

/// What can be done with a polynomial in one variable over Puiseux series. Laurent and power
/// series coefficients are converted to those first, as [`Upops::over_puiseux`] does.
///
/// ```
/// use krull::prelude::*;
///
/// let series = PuiseuxSeriesRing::new(Rationals, ["x"]);
/// let ([x], [z]) = (series.variables(), PolynomialRing::new(series, ["z"]).variables());
/// let cusp = &z * &z - x.pow(3) * (1 + x);
/// assert_eq!(cusp.puiseux_roots()?[1].truncate(3)?.to_string(), "x^(3/2) + 1/2*x^(5/2)");
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Branches<R: Factoring>: Sized + sealed::Sealed {
    /// The lower edges of the Newton polygon, by ascending powers of the variable.
    fn newton_polygon(&self) -> Result<Vec<Edge<R>>>;

    /// The Tschirnhausen transformation: the shift `s` for which `f(z + s)` lacks its second
    /// highest term, and that polynomial.
    fn tschirnhausen(&self) -> Result<(PuiseuxSeries<R>, Self)>;

    /// All the roots, lazily and with multiplicity, in any number of variables.
    ///
    /// The coefficient field must have the roots that are met, as an
    /// [`AlgebraicClosure`](krull_polynomials::AlgebraicClosure) does. Repeated roots are found from the
    /// expressions of the coefficients. Where they rest on an identity such as `tan = sin/cos`, they
    /// need a zero test, and without one are [`Error::Undecided`]. Wild ramification is [`Error::Undefined`].
    fn puiseux_roots(&self) -> Result<Vec<PuiseuxSeries<R>>>;

    /// One parametrization for each conjugacy class of roots, for Laurent series in one variable:
    /// Duval's rational Puiseux expansions, which need no splitting field.
    fn branches(&self) -> Result<Vec<Branch<R>>>;
}

mod sealed {
    pub trait Sealed {}
}

impl<R: Ring> sealed::Sealed for Polynomial<PuiseuxSeriesRing<R>> {}

fn equation<R: Factoring>(f: &Polynomial<PuiseuxSeriesRing<R>>) -> Result<Equation<R>> {
    if f.ring().names().len() != 1 || f.is_zero() {
        return Err(Error::undefined("a non-zero polynomial in one variable is needed"));
    }
    check_commutative(f.ring(), "solving a polynomial equation")?;
    Ok(Equation {
        ring: f.ring().base().clone(),
        coefficients: f.dense_in(0)?.iter().map(Polynomial::value_at_origin).collect(),
    })
}

impl<R: Factoring> Branches<R> for Polynomial<PuiseuxSeriesRing<R>> {
    fn newton_polygon(&self) -> Result<Vec<Edge<R>>> {
        let f = equation(self)?;
        f.polygon(f.coefficients.len() - 1)?.proved()
    }

    fn tschirnhausen(&self) -> Result<(PuiseuxSeries<R>, Self)> {
        let Equation { ring, coefficients } = equation(self)?;
        let [.., second, top] = &coefficients[..] else { return Ok((ring.zero(), self.clone())) };
        let shift = ring
            .div(&ring.neg(second), &ring.mul(top, &ring.integer(coefficients.len() as i64 - 1)))?;
        let mut shifted = Dense(&ring).shift(&coefficients, &shift);
        shifted[coefficients.len() - 2] = ring.zero();
        Ok((shift, self.ring().from_coefficients(shifted)?))
    }

    fn puiseux_roots(&self) -> Result<Vec<PuiseuxSeries<R>>> {
        equation(self)?.solve_by_parts(Grouping::Free, &Equation::repeated_roots)
    }

    fn branches(&self) -> Result<Vec<Branch<R>>> {
        equation(self)?.solve_by_parts(Grouping::ByRoot, &Equation::classes)
    }
}

impl<R: Factoring> Upops<R> {
    /// All the roots: see [`Branches::puiseux_roots`].
    pub fn puiseux_roots(&self) -> Result<Vec<PuiseuxSeries<R>>> {
        self.over_puiseux()?.puiseux_roots()
    }

    /// One parametrization for each class of roots: see [`Branches::branches`].
    pub fn branches(&self) -> Result<Vec<Branch<R>>> {
        self.over_puiseux()?.branches()
    }
}

impl<R: Ring> Upops<R> {
    /// The same polynomial over Puiseux series, where it has [`Branches`].
    pub fn over_puiseux(&self) -> Result<Polynomial<PuiseuxSeriesRing<R>>> {
        let ring = PuiseuxSeriesRing::new(self.series().base().clone(), self.series().names());
        let coefficients =
            self.coefficients.iter().map(|c| ring.from_series(c)).collect::<Result<Vec<_>>>()?;
        PolynomialRing::new(ring, [self.ring.main_variable()]).from_coefficients(coefficients)
    }
}
