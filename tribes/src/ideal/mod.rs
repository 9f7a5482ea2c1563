//! Ideals of power series over a field.
//!
//! Everything rests on the [Hilbert series](hilbert). [Buchberger's algorithm](buchberger) on
//! truncated generators bounds it from above. A [`certificate`] gives the true one, by a shortcut or
//! by the [`search`] for a Weierstrass basis. A standard basis is complete once it reaches that
//! series, and a series is a member if it leaves it as it is. Only an infinite [`colength`] has a
//! shorter proof: a [curve](curves) of zeros.

mod buchberger;
mod certificate;
mod colength;
mod congruence;
mod curves;
mod hilbert;
mod membership;
mod milnor;
mod minors;
mod model;
mod module;
mod monomial;
mod multiples;
mod position;
mod residues;
mod saturation;
mod scout;
mod search;
mod singular_locus;
mod stability;
mod standard_basis;
mod truncation;
mod weierstrass_basis;

use std::borrow::Borrow;
use std::sync::{Arc, OnceLock};

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

pub use hilbert::HilbertSeries;
pub use standard_basis::{StandardBasis, leading_monomial};
pub use weierstrass_basis::WeierstrassBasis;

/// Up to this degree, truncation is cheaper than a proof.
const LOW_DEGREE: usize = 12;

/// A finitely generated ideal of power series over a field. Every answer is proved.
///
/// A proof is always found, given time, for polynomials and for algebraic series that are smooth
/// functions of the variables. For any series it is found if the ideal holds a power of the
/// maximal ideal within the search bound, or if the initial forms are a regular sequence. Other
/// generators must lie in a [`Tribe`](crate::Tribe), and the answer is [`Error::Undecided`] if a
/// zero test on their Weierstrass remainders is.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
/// let [x, y] = ring.variables();
/// let graph = Ideal::new(&ring, [x.exp()? - 1 - &y])?;
/// assert!(graph.contains(&((1 + y).log()? - x))?);
/// assert_eq!(graph.hilbert_series()?.dimension(), Some(1));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ideal<R: Ring> {
    ring: PowerSeriesRing<R>,
    generators: Vec<PowerSeries<R>>,
    /// The series whose partial derivatives are the first generators, if there is one.
    potential: Option<PowerSeries<R>>,
    hilbert: Arc<OnceLock<HilbertSeries>>,
}

impl<R: Factoring> Ideal<R> {
    /// The ideal with these generators. Fails unless the coefficients are an exact field.
    pub fn new(
        ring: &PowerSeriesRing<R>,
        generators: impl IntoIterator<Item: Borrow<PowerSeries<R>>>,
    ) -> Result<Self> {
        if ring.base().kind() != RingKind::Field || !ring.base().has_gcds() {
            return Err(Error::undecided(format!(
                "ideals are computed only over an exact field, and {:?} is not known to be one",
                ring.base()
            )));
        }
        let mut checked = Vec::new();
        for g in generators {
            let g = g.borrow();
            check_member(ring, g)?;
            g.update(0)?;
            checked.push(g.clone());
        }
        Ok(Self {
            ring: ring.clone(),
            generators: checked,
            potential: None,
            hilbert: Arc::default(),
        })
    }

    /// The ideal of the partial derivatives of `f`, whose [`colength`](Self::colength) is the
    /// Milnor number. [`with`](Self::with) `f` itself, it is the Tjurina number.
    pub fn jacobian(f: &PowerSeries<R>) -> Result<Self> {
        let slopes = (0..f.ring().names().len()).map(|i| f.derivative(i));
        let ideal = Self::new(f.ring(), slopes.collect::<Result<Vec<_>>>()?)?;
        Ok(Self { potential: Some(f.clone()), ..ideal })
    }

    /// The ideal with one more generator.
    pub fn with(&self, f: &PowerSeries<R>) -> Result<Self> {
        let ideal = Self::new(&self.ring, self.generators.iter().chain([f]))?;
        Ok(Self { potential: self.potential.clone(), ..ideal })
    }

    /// The generators.
    pub fn generators(&self) -> &[PowerSeries<R>] {
        &self.generators
    }

    /// The Hilbert series, which gives the function, its polynomial, dimension and multiplicity.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        if let Some(series) = self.hilbert.get() {
            return Ok(series.clone());
        }
        let series = certificate::hilbert_series(&self.ring, &self.generators)?;
        Ok(self.hilbert.get_or_init(|| series).clone())
    }

    /// The values of the Hilbert function from 0 to `degree`. Those need no zero test.
    pub fn hilbert_function(&self, degree: usize) -> Result<Vec<BigInt>> {
        reserve_for::<BigInt>(degree)?;
        let series = match (degree > LOW_DEGREE).then(|| self.hilbert_series()) {
            None | Some(Err(Error::Undecided(_))) => self.upper_bound(degree)?,
            Some(series) => series?,
        };
        (0..=degree).map(|d| poll(16).map(|()| series.value(d))).collect()
    }

    /// A Hilbert series that is right up to `degree`, and not too small beyond it.
    fn upper_bound(&self, degree: usize) -> Result<HilbertSeries> {
        truncation::upper_bound(&self.ring, &self.generators, degree)
    }

    /// Lazy series whose products with the generators add up to `f`, or `None` if it is no member.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    /// let [x, y] = ring.variables();
    /// let cofactors = Ideal::new(&ring, [&x + x.pow(2) * y])?.cofactors(&x)?.expect("a member");
    /// assert_eq!(cofactors[0].truncate(4)?.to_string(), "1 - x*y + x^2*y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn cofactors(&self, f: &PowerSeries<R>) -> Result<Option<Vec<PowerSeries<R>>>> {
        if !self.contains(f)? {
            return Ok(None);
        }
        // With one generator the cofactor is a quotient, which stays in the tribe.
        if let [g] = &self.generators[..]
            && self.hilbert_series()? != HilbertSeries::free(self.ring.names().len())
        {
            return Ok(Some(vec![f.checked_div(g)?]));
        }
        let basis = self.standard_basis()?;
        let (quotients, _) = basis.divide(f)?;
        let column =
            |i| self.ring.weighted_sum(basis.matrix().iter().map(|row| &row[i]).zip(&quotients));
        Ok(Some((0..self.generators.len()).map(column).collect()))
    }
}

/// The Hilbert series by Weierstrass division alone, so that tests can hold the shortcuts against it.
pub fn hilbert_series_by_division<R: Factoring>(ideal: &Ideal<R>) -> Result<HilbertSeries> {
    search::search(&ideal.ring, &ideal.generators, None, search::Shortcuts::Avoid)
        .map(certificate::without_ceiling)
}
