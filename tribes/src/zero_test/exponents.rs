//! The orders that a power series solution of linear differential equations can have.
//!
//! With `θ = t*d/dt`, write the equations as `Σ t^k*L_k(θ) y = 0`. If `y` begins with `c*t^n`, then
//! `L_0(n) c = 0`, so `n` is a root of the *indicial polynomial* `det L_0`. Where that is zero, a
//! combination of the equations has no `L_0`; it is divided by `t` and replaces one of them. These
//! are Abramov's EG-eliminations ("EG-eliminations", 1999). Each lowers the order in `t` of the
//! system's determinant, so they end.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_matrices::MatrixRing;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};
use krull_runtime::poll;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// The beginning of one equation: for each power of `t`, a polynomial in `θ` for each unknown.
pub(super) type Equation<R> = Vec<Vec<Polynomial<R>>>;

/// A degree up to which every solution of the `equations` but 0 has a term. It is `None` if more of
/// their terms are needed. The bound also covers each power of `t` that was read, so it holds for
/// equations that are right only up to the square of the solution.
pub(super) fn order_bound<R: Factoring>(
    ring: &PolynomialRing<R>,
    mut equations: Vec<Equation<R>>,
) -> Result<Option<usize>> {
    let (size, length) = (equations.len(), equations.first().map_or(0, Vec::len));
    let matrices = MatrixRing::new(ring.clone(), size);
    loop {
        let shortest = equations.iter().map(Vec::len).min().unwrap_or(0);
        if shortest == 0 {
            return Ok(None);
        }
        if let Some(lacking) = equations.iter_mut().find(|e| e[0].iter().all(Polynomial::is_zero)) {
            lacking.remove(0);
            continue;
        }

        let columns = (0..size).map(|j| equations.iter().map(move |e| e[0][j].clone()));
        let transposed = matrices.from_rows(columns)?;
        let Some(weights) = transposed.kernel()?.pop() else {
            let exponent = largest_exponent(&transposed.determinant()?)?;
            return Ok(Some(exponent.unwrap_or(0).max(length - shortest + 1)));
        };
        eliminate(ring, &mut equations, &primitive(weights.entries())?)?;
    }
}

/// Replaces one equation by the combination with these `weights`, whose first term is zero.
fn eliminate<R: Factoring>(
    ring: &PolynomialRing<R>,
    equations: &mut [Equation<R>],
    weights: &[Polynomial<R>],
) -> Result<()> {
    let used: Vec<_> = (0..weights.len()).filter(|&i| !weights[i].is_zero()).collect();
    let Some(&shortest) = used.iter().min_by_key(|&&i| equations[i].len()) else {
        return Ok(());
    };
    let term_at = |k: usize| {
        // θ*t^k = t^k*(θ + k).
        let shifted = ring.variable(0)? + ring.big_integer(&k.into());
        let mut term = vec![ring.zero(); weights.len()];
        for &i in &used {
            poll(weights.len())?;
            let weight = weights[i].substitute(0, &shifted)?;
            for (sum, entry) in term.iter_mut().zip(&equations[i][k]) {
                *sum += weight.checked_mul(entry)?;
            }
        }
        Ok(term)
    };
    equations[shortest] = (1..equations[shortest].len()).map(term_at).collect::<Result<_>>()?;
    Ok(())
}

/// The `polynomials`, which are not all zero, without their common factor.
pub(crate) fn primitive<R: Factoring>(polynomials: &[Polynomial<R>]) -> Result<Vec<Polynomial<R>>> {
    let zero = polynomials[0].ring().zero();
    let common = polynomials.iter().try_fold(zero, |common, p| common.formal_gcd(p))?;
    polynomials.iter().map(|p| p.checked_div(&common)).collect()
}

/// A number that no natural root of the `indicial` polynomial exceeds, or `None` if there is no
/// such root. With rational coefficients, it is the largest.
pub(crate) fn largest_exponent<R: Factoring>(indicial: &Polynomial<R>) -> Result<Option<usize>> {
    let base = indicial.ring().base();
    let unknown = || Error::undecided(format!("the integer roots of {indicial} are not known"));

    // A root that is rational survives any map that is linear over the rationals.
    let (_, lead) = indicial.terms().next_back().ok_or_else(unknown)?;
    let lead = lead.clone();
    let part = |c: &R::Element| match base.as_rational(c).zip(base.as_rational(&lead)) {
        Some((c, lead)) => Ok(c / lead),
        None => base.rational_part(&base.div(c, &lead)?).ok_or_else(unknown),
    };
    largest_natural_root(&indicial.map_coefficients(&Rationals, &part)?)
}

fn largest_natural_root(p: &Polynomial<Rationals>) -> Result<Option<usize>> {
    let product = p.factor()?;
    let mut largest = (product.monomial()[0] > 0).then_some(0);
    for (factor, _) in product.factors().iter().filter(|(f, _)| f.degree() == Some(1)) {
        let root: BigRational = -factor.value_at_origin() / factor.coefficient(&[1])?;
        if root.is_integer() && !root.is_negative() {
            let too_large = || Error::undecided(format!("a solution may begin in degree {root}"));
            largest = largest.max(Some(root.to_usize().ok_or_else(too_large)?));
        }
    }
    Ok(largest)
}
