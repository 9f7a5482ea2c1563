//! Weierstrass bases (van der Hoeven, "Effective power series computations", 2019).
//!
//! Each element is multiplied only by its Weierstrass variable, the last one in
//! its leading monomial, and by those after it. These cones tile the leading monomials of the ideal.
//!
//! Leading terms are taken by degree first, so that the order of each element is the degree of its
//! leading monomial. Counting the cones then gives the Hilbert function.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;
use krull_runtime::poll;

use super::hilbert::divides;
use super::position::{SHEARS, shear};
use super::{HilbertSeries, Ideal, StandardBasis};

/// A Weierstrass basis of an ideal, after a linear change of coordinates.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
/// let [x, y] = ring.variables();
/// let basis = Ideal::new(&ring, [&x * &y])?.weierstrass_basis(1)?;
/// assert_eq!(basis.leading_monomials(), [[2, 0]]);
/// assert!(basis.reduce(&(x * y).compose(&ring, basis.coordinates())?)?.is_zero_up_to(9)?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeierstrassBasis<R: Ring> {
    coordinates: Vec<PowerSeries<R>>,
    standard: StandardBasis<R>,
    elements: Vec<PowerSeries<R>>,
    leading: Vec<Vec<usize>>,
}

fn weierstrass_variable(monomial: &[usize]) -> usize {
    monomial.iter().rposition(|&e| e > 0).unwrap_or(0)
}

fn is_in_cone(apex: &[usize], monomial: &[usize]) -> bool {
    let fixed = weierstrass_variable(apex);
    apex[..fixed] == monomial[..fixed] && divides(apex, monomial)
}

/// Whether finitely many cones tile the multiples of `leading`, with a power of the first variable
/// at the least degree. That holds if earlier variables can stand in for each Weierstrass variable.
fn is_in_position(leading: &[Vec<usize>]) -> bool {
    let degree = |m: &Vec<usize>| m.iter().sum::<usize>();
    let is_replaceable = |m: &Vec<usize>, earlier: usize| {
        let mut traded = m.clone();
        (traded[weierstrass_variable(m)], traded[earlier]) = (0, usize::MAX);
        leading.iter().any(|own| divides(own, &traded))
    };
    let is_stable = |m: &Vec<usize>| (0..weierstrass_variable(m)).all(|i| is_replaceable(m, i));
    let Some(least) = leading.first() else { return true };
    let is_first_power =
        |m: &Vec<usize>| weierstrass_variable(m) == 0 && degree(m) == degree(least);
    leading.iter().all(is_stable) && leading.iter().any(is_first_power)
}

impl<R: Factoring> Ideal<R> {
    /// A Weierstrass basis. If the ideal is not in Weierstrass position, `seed` chooses a change of
    /// coordinates that puts it there. Fails if the field is too small to have one.
    pub fn weierstrass_basis(&self, seed: u64) -> Result<WeierstrassBasis<R>> {
        let (ring, mut random) = (&self.ring, Random::new(seed));
        let variables: Vec<_> = ring.all_variables().collect();
        for attempt in 0..SHEARS {
            let forms = shear(ring.polynomials(), attempt, &mut random)?;
            let coordinates =
                forms.iter().map(|p| ring.from_polynomial(p)).collect::<Result<Vec<_>>>()?;
            let generators = self
                .generators
                .iter()
                .map(|g| g.compose(ring, &coordinates))
                .collect::<Result<Vec<_>>>()?;
            // A change of coordinates keeps the Hilbert series.
            self.hilbert_series()?;
            let standard = Self { generators, potential: None, ..self.clone() }.standard_basis()?;
            if is_in_position(standard.leading_monomials()) {
                return WeierstrassBasis::complete(coordinates, standard, &variables);
            }
        }
        Err(Error::undefined(format!(
            "{SHEARS} changes of coordinates gave no Weierstrass position: {:?} is too small a field",
            ring.base()
        )))
    }
}

impl<R: Ring> WeierstrassBasis<R> {
    /// Adds the multiples by earlier variables that lie in no cone, the lowest first.
    fn complete(
        coordinates: Vec<PowerSeries<R>>,
        standard: StandardBasis<R>,
        variables: &[PowerSeries<R>],
    ) -> Result<Self> {
        let monomials = standard.leading_monomials().iter().cloned();
        let mut pending: Vec<_> = monomials.zip(standard.elements().to_vec()).collect();
        let mut basis = Self { coordinates, standard, elements: Vec::new(), leading: Vec::new() };
        while let Some(lowest) =
            (0..pending.len()).min_by_key(|&i| pending[i].0.iter().sum::<usize>())
        {
            poll(pending.len() + basis.leading.len())?;
            let (monomial, element) = pending.remove(lowest);
            if basis.leading.iter().any(|apex| is_in_cone(apex, &monomial)) {
                continue;
            }
            for (i, variable) in variables[..weierstrass_variable(&monomial)].iter().enumerate() {
                let mut multiple = monomial.clone();
                multiple[i] += 1;
                pending.push((multiple, variable * &element));
            }
            basis.leading.push(monomial);
            basis.elements.push(element);
        }
        Ok(basis)
    }

    /// The linear forms that were substituted for the variables.
    pub fn coordinates(&self) -> &[PowerSeries<R>] {
        &self.coordinates
    }

    /// The elements, in the new coordinates.
    pub fn elements(&self) -> &[PowerSeries<R>] {
        &self.elements
    }

    /// The exponents of their leading terms.
    pub fn leading_monomials(&self) -> &[Vec<usize>] {
        &self.leading
    }

    /// The Weierstrass reduction of a series in the new coordinates, lazily: it has no term in any
    /// cone, and is zero just for members.
    pub fn reduce(&self, f: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        Ok(self.standard.divide(f)?.1)
    }

    /// The Hilbert series, by counting the monomials outside the cones.
    pub fn hilbert_series(&self) -> HilbertSeries {
        let n = self.coordinates.len();
        let remove = |series: HilbertSeries, m: &Vec<usize>| {
            series.without_cone(m.iter().sum(), n - weierstrass_variable(m))
        };
        self.leading.iter().fold(HilbertSeries::free(n), remove)
    }
}
