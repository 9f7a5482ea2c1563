//! The last step of a proof in which some differential equation is singular at the origin.
//!
//! A chain that reduces its own derivatives to zero solves a linear system of differential
//! equations. So it vanishes if it does along one line on which that system is not singular
//! everywhere. On the line, Newton's lemma moves the leaders by some `δ` to an exact root of the
//! chain, and `δ` solves the linearized system up to its own square. The [`exponents`](super::exponents)
//! of that system bound the order of `δ`, unless it is zero.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing, RationalFunction};

use super::Algebra;
use super::chain::Link;
use super::curve::Line;
use super::exponents::{Equation, order_bound};

/// How many terms of the linearized system are tried first.
const FIRST_LENGTH: usize = 4;

/// Whether the `links` vanish. `slopes[i]` holds the partial derivatives of link `i`, whose
/// numerators the links reduce to zero. No degree past `bound` is read.
pub(super) fn vanishes<R: Factoring>(
    algebra: &Algebra<R>,
    links: &[Link<R>],
    slopes: &[Vec<RationalFunction<R>>],
    bound: usize,
) -> Result<bool> {
    let line = Line::new(algebra)?;
    let order = |p: &Polynomial<R>| line.order(p, bound)?.ok_or_else(|| too_late(bound));

    // Past this degree, the root is so close that no initial or denominator vanishes at it.
    let mut margin = 0;
    for slope in slopes.iter().flatten() {
        margin = margin.max(order(slope.denominator())?);
    }
    for link in links {
        margin += order(&link.initial)? + 2 * order(&link.separant()?)?;
    }

    let linearize =
        |(link, slopes): (_, &Vec<_>)| Linearized::new(algebra, &line, links, link, slopes);
    let system = links.iter().zip(slopes).map(linearize).collect::<Result<Vec<_>>>()?;
    let degree = margin.saturating_add(exponent_bound(&system, algebra.ring.base(), bound)?);
    for link in links {
        if line.order(&link.polynomial, degree.min(bound))?.is_some() {
            return Ok(false);
        }
    }
    if degree > bound { Err(too_late(bound)) } else { Ok(true) }
}

fn too_late(bound: usize) -> Error {
    Error::undecided(format!("the proof needs terms past degree {bound}"))
}

/// The [`order_bound`] of a system, from as few of its terms as will do.
fn exponent_bound<R: Factoring>(system: &[Linearized<R>], base: &R, bound: usize) -> Result<usize> {
    let ring = PolynomialRing::new(base.clone(), ["n"]);
    let mut length = FIRST_LENGTH;
    while length <= bound {
        let equations = system.iter().map(|equation| equation.terms(&ring, length));
        if let Some(exponent) = order_bound(&ring, equations.collect::<Result<_>>()?)? {
            return Ok(exponent);
        }
        length += length / 2;
    }
    Err(too_late(bound))
}

/// The equation `Σ (outer[j]*θ + inner[j]) δ_j = 0`, with one `δ_j` for each leader.
struct Linearized<R: Ring> {
    outer: Vec<PowerSeries<R>>,
    inner: Vec<PowerSeries<R>>,
}

impl<R: Factoring> Linearized<R> {
    /// That of one link `T`. If `θT = W/D`, it is `D*θ(Σ ∂T/∂j*δ_j) = Σ ∂W/∂j*δ_j`.
    fn new(
        algebra: &Algebra<R>,
        line: &Line<R>,
        links: &[Link<R>],
        link: &Link<R>,
        slopes: &[RationalFunction<R>],
    ) -> Result<Self> {
        // On a line through the origin, `θ` is Euler's operator.
        let mut euler = algebra.field.zero();
        for (variable, slope) in slopes.iter().enumerate() {
            euler = euler.checked_add(&slope.checked_mul(&algebra.field.variable(variable)?)?)?;
        }
        let denominator = line.value(euler.denominator())?;
        let t = denominator.ring().variable(0)?;

        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for leader in links.iter().map(|link| link.leader) {
            let partial = line.value(&link.polynomial.derivative(leader)?)?;
            let right = line.value(&euler.numerator().derivative(leader)?)?;
            inner.push(&denominator * &t * partial.derivative(0)? - right);
            outer.push(&denominator * partial);
        }
        Ok(Self { outer, inner })
    }

    /// The first `length` powers of `t`.
    fn terms(&self, ring: &PolynomialRing<R>, length: usize) -> Result<Equation<R>> {
        self.outer.iter().chain(&self.inner).try_for_each(|f| f.update(length - 1))?;
        let term = |k: usize| {
            let entry = |(outer, inner): (&PowerSeries<R>, &PowerSeries<R>)| {
                ring.from_coefficients([inner.coefficient(&[k])?, outer.coefficient(&[k])?])
            };
            self.outer.iter().zip(&self.inner).map(entry).collect()
        };
        (0..length).map(term).collect()
    }
}
