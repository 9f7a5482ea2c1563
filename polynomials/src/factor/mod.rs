//! Factoring polynomials: square-free parts first, then what the coefficient ring offers.
//!
//! Each method factors a simpler image, [lifts](lifting) those factors, and finds which of them
//! belong together.
//!
//! | Polynomials | Image | Module |
//! | --- | --- | --- |
//! | one variable over a finite field | none | [`finite_field`] |
//! | one variable over Z | modulo a prime | [`integers`], [`van_hoeij`] |
//! | exponents on a line | one variable, with nothing to lift | [`collinear`] |
//! | several variables | all but one variable at a point | [`multivariate`] |

mod collinear;
mod coprime;
mod finite_field;
mod integers;
mod lattice;
mod lifting;
mod listing;
mod multivariate;
mod squarefree;
mod van_hoeij;

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_runtime::reserve_for;

use crate::dense::Dense;
use crate::gcd::Lex;
use crate::sparse::Terms;
use crate::{Factored, Factoring, Polynomial, PolynomialRing};
pub use coprime::CoprimeFactor;
pub(crate) use coprime::{modulo_prime_power, over_floats};
pub(crate) use finite_field::FiniteField;
pub(crate) use integers::balanced;
pub(crate) use multivariate::{over_integers, over_large_field, over_prime_field};

/// Dense polynomials, each with a multiplicity or a degree.
pub(crate) type DenseFactors<E> = Vec<(Vec<E>, usize)>;

/// Whether a ring that grows, such as an algebraic closure, may do so to hold a factor.
#[derive(Clone, Copy, PartialEq)]
pub enum Growth {
    /// It may, so the factors are irreducible over all that it can become.
    Allowed,
    /// The factors are those over the least of its fields that has the coefficients.
    Forbidden,
}

impl<R: Factoring> Polynomial<R> {
    /// The irreducible factors, normalized as [gcds](Self::gcd) are, and a constant. Over Z the
    /// constant is not factored. [`Factoring`] lists what each ring supports.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((x.pow(3)? - y.pow(3)?).factor()?.to_string(), "(x - y)*(x^2 + x*y + y^2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factored<R>> {
        self.factor_with(Growth::Allowed)
    }

    /// [`factor`](Self::factor), with a say in whether the ring grows.
    #[doc(hidden)]
    pub fn factor_with(&self, growth: Growth) -> Result<Factored<R>> {
        let mut factored = self.squarefree_decomposition()?;
        for (part, multiplicity) in std::mem::take(&mut factored.factors) {
            let irreducible = if part.degree() == Some(1) {
                vec![part.into_terms()]
            } else if growth == Growth::Allowed {
                self.base().irreducible_factors(&part.terms)?
            } else {
                self.base().factors_without_growth(&part.terms, &self.terms.coefficients)?
            };
            for factor in irreducible {
                factored.factors.push((self.ring.wrap(factor).normalized()?, multiplicity));
            }
        }
        factored.factors.sort_by_cached_key(|(p, _)| {
            let text = p.to_string();
            (p.degree(), p.terms.len(), text.len(), text)
        });
        factored.matching(self)
    }
}

impl<R: Factoring> Factored<R> {
    /// Sets the constant so that the product is `f`, to which it is proportional.
    fn matching(mut self, f: &Polynomial<R>) -> Result<Self> {
        let base = f.base();
        self.constant = f.terms.coefficients.first().cloned().unwrap_or_else(|| base.zero());
        for (p, e) in &self.factors {
            let share = base.pow(&p.terms.coefficients[0], e.unsigned_abs())?;
            self.constant = base.div(&self.constant, &share)?;
        }
        Ok(self)
    }
}

/// The variable and the coefficients of a polynomial in which only one variable occurs.
pub(crate) fn as_univariate<R: Ring>(
    ring: &R,
    f: &Terms<R::Element>,
) -> Result<Option<(usize, Vec<R::Element>)>> {
    match f.occurring()[..] {
        [variable] => {
            // Factoring holds several dense copies, images and remainders at once.
            reserve_for::<[R::Element; 8]>(f.degree())?;
            Ok(Some((variable, Lex::from_terms(ring, f, &[variable]).dense(ring)?)))
        }
        _ => Ok(None),
    }
}

/// Applies a dense factoring algorithm to `f`, which fails unless only one variable occurs.
pub(crate) fn in_one_variable<R: Ring>(
    ring: &R,
    f: &Terms<R::Element>,
    factor: impl FnOnce(&[R::Element]) -> Result<Vec<Vec<R::Element>>>,
) -> Result<Vec<Terms<R::Element>>> {
    let (variable, dense) = as_univariate(ring, f)?.ok_or_else(|| {
        Error::undecided(format!(
            "over {ring:?}, there is no method to factor in several variables"
        ))
    })?;
    factor(&dense)?
        .into_iter()
        .map(|g| Lex::from_dense(ring, g).to_terms(ring, &[variable], f.variables()))
        .collect()
}

/// The monic irreducible factors of a dense polynomial whose leading coefficient is a unit.
/// Over Q the linear ones come first, by ascending root.
pub fn factor_dense<R: Factoring>(ring: &R, f: &[R::Element]) -> Result<DenseFactors<R::Element>> {
    let dense = Dense(ring);
    match f.len() {
        0 | 1 => return Ok(Vec::new()),
        2 => return Ok(vec![(dense.monic(f)?, 1)]),
        _ => {}
    }
    if let Some(factors) = ring.dense_factors(f)? {
        return Ok(factors);
    }
    let polynomial = PolynomialRing::new(ring.clone(), ["z"]).from_coefficients(f.to_vec())?;
    let factored = polynomial.factor()?;

    let mut factors = Vec::new();
    if factored.monomial[0] > 0 {
        factors.push((vec![ring.zero(), ring.one()], factored.monomial[0] as usize));
    }
    for (p, multiplicity) in &factored.factors {
        let coefficients = Lex::from_terms(p.ring.base(), &p.terms, &[0]).dense(ring)?;
        factors.push((dense.monic(&coefficients)?, *multiplicity as usize));
    }
    listing::sorted(ring, factors)
}
