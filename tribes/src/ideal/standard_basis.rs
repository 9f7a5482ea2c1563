//! Standard bases: truncate further and further, until the Hilbert series says that all is found.
//!
//! A truncated run records how each of its elements is made from the generators. The same
//! combinations of the whole generators are members of the ideal, with the same leading monomials.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Packing;
use krull_polynomials::{Factoring, Polynomial};

use super::Ideal;
use super::buchberger::{Buchberger, Method, Recipes};
use super::truncation::{degrees, truncate};
use crate::hironaka::{Divisor, divide, shrink, stretch};

/// Members of an ideal whose leading monomials are the minimal ones.
///
/// The leading term has the least degree, or weighted degree, and among those the smaller last
/// exponent that differs. That is Singular's order `ds`, or `ws`.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
/// let [x, y] = ring.variables();
/// let basis = Ideal::new(&ring, [&x - y.pow(2) - &x * &y])?.standard_basis()?;
/// assert_eq!(basis.leading_monomials(), [[1, 0]]);
/// assert_eq!(basis.divide(&x)?.1.truncate(4)?.to_string(), "y^2 + y^3 + y^4");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StandardBasis<R: Ring> {
    ring: PowerSeriesRing<R>,
    weights: Vec<usize>,
    elements: Vec<PowerSeries<R>>,
    leading: Vec<Vec<usize>>,
    matrix: Vec<Vec<Polynomial<R>>>,
}

/// The exponents of the leading term of `f` in the plain order, unless it is zero.
pub fn leading_monomial<R: Ring>(f: &PowerSeries<R>) -> Result<Option<Vec<usize>>> {
    let Some(order) = f.order()? else { return Ok(None) };
    let form = f.homogeneous_part(order)?;
    let monomials = form.terms().map(|(exponents, _)| exponents);
    Ok(monomials.min_by(|a, b| a.iter().rev().cmp(b.iter().rev())))
}

impl<R: Factoring> Ideal<R> {
    /// A minimal standard basis, certified complete by the [Hilbert series](Self::hilbert_series).
    pub fn standard_basis(&self) -> Result<StandardBasis<R>> {
        self.basis_from(&self.complete_truncation(Recipes::Keep)?, vec![1; self.ring.names().len()])
    }

    /// The same for the order by weighted degree. Fails if a weight is 0, since that order is not
    /// archimedean.
    pub fn weighted_standard_basis(&self, weights: &[usize]) -> Result<StandardBasis<R>> {
        self.ring.polynomials().check_exponents(weights)?;
        if weights.contains(&0) {
            return Err(Error::undefined("an order with a weight of 0 is not archimedean"));
        }
        let stretched =
            self.generators.iter().map(|g| stretch(g, weights)).collect::<Result<Vec<_>>>()?;
        self.basis_from(
            &Self::new(&self.ring, stretched)?.complete_truncation(Recipes::Keep)?,
            weights.to_vec(),
        )
    }

    /// The elements of a minimal standard basis whose orders are at most `degree`. This needs no
    /// zero test, and divides correctly up to that degree.
    pub fn truncated_standard_basis(&self, degree: usize) -> Result<StandardBasis<R>> {
        self.basis_from(&self.truncation(degree, Recipes::Keep)?, vec![1; self.ring.names().len()])
    }

    fn truncation(&self, degree: usize, recipes: Recipes) -> Result<Buchberger<R>> {
        let generators = truncate(&self.generators, degree)?;
        let method = Method::Truncation(degree);
        Buchberger::run(self.ring.polynomials(), &generators, method, recipes)
    }

    /// The first truncation that finds all the leading monomials.
    pub(super) fn complete_truncation(&self, recipes: Recipes) -> Result<Buchberger<R>> {
        let target = self.hilbert_series()?;
        for degree in degrees(target.corner().unwrap_or(Packing::MAX_DEGREE / 2)) {
            let run = self.truncation(degree, recipes)?;
            if run.hilbert_series()? == target {
                return Ok(run);
            }
        }
        Err(Packing::overflow())
    }

    /// The basis that `run` found among the stretched generators.
    fn basis_from(&self, run: &Buchberger<R>, weights: Vec<usize>) -> Result<StandardBasis<R>> {
        let polynomials = self.ring.polynomials();
        let shrink = |exponents: Vec<usize>| {
            exponents.iter().zip(&weights).map(|(e, w)| e / w).collect::<Vec<_>>()
        };
        let entry = |p: &Polynomial<R>| {
            polynomials.from_terms(p.terms().map(|(e, c)| (shrink(e), c.clone())))
        };
        let (mut matrix, mut elements) = (Vec::new(), Vec::new());
        for stretched in run.cofactors(self.generators.len())? {
            let row = stretched.iter().map(entry).collect::<Result<Vec<_>>>()?;
            elements.push(self.combination(&row)?);
            matrix.push(row);
        }
        let leading = run.leading_monomials().into_iter().map(shrink).collect();
        Ok(StandardBasis { ring: self.ring.clone(), weights, elements, leading, matrix })
    }

    /// The sum of the generators times these `factors`. It is a polynomial if they all are.
    fn combination(&self, factors: &[Polynomial<R>]) -> Result<PowerSeries<R>> {
        let polynomials: Option<Vec<_>> =
            self.generators.iter().map(PowerSeries::as_polynomial).collect();
        match polynomials {
            Some(generators) => {
                let sum = self.ring.polynomials().dot(factors.iter().zip(generators));
                self.ring.from_polynomial(&sum)
            }
            None => Ok(self.ring.weighted_sum(factors.iter().zip(&self.generators))),
        }
    }
}

impl<R: Ring> StandardBasis<R> {
    /// The elements, by ascending order.
    pub fn elements(&self) -> &[PowerSeries<R>] {
        &self.elements
    }

    /// The exponents of their leading terms.
    pub fn leading_monomials(&self) -> &[Vec<usize>] {
        &self.leading
    }

    /// For each element, the factors of the generators that add up to it.
    pub fn matrix(&self) -> &[Vec<Polynomial<R>>] {
        &self.matrix
    }

    /// Hironaka's division, lazily: a quotient for each element, and the one remainder that has no
    /// term which a leading monomial divides.
    pub fn divide(&self, f: &PowerSeries<R>) -> Result<(Vec<PowerSeries<R>>, PowerSeries<R>)> {
        check_member(&self.ring, f)?;
        let mut divisors = Vec::new();
        for (element, leading) in self.elements.iter().zip(&self.leading) {
            let order = leading.iter().zip(&self.weights).map(|(e, w)| e * w).sum();
            divisors.push(Divisor { series: stretch(element, &self.weights)?, order });
        }
        let (quotients, remainder) = divide(&stretch(f, &self.weights)?, divisors);
        let quotients =
            quotients.iter().map(|q| shrink(q, &self.weights)).collect::<Result<_>>()?;
        Ok((quotients, shrink(&remainder, &self.weights)?))
    }
}
