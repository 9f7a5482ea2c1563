//! Factoring in several variables: give all variables but one a value, factor that image, and
//! [lift](super::lifting::sparse) its factors.
//!
//! The image may have more factors than the polynomial. Over [Z](integers) it seldom does, by
//! Hilbert's irreducibility theorem, and another point is tried. Over a finite [field]
//! it mostly does, so its factors are first [grouped](subsets) in two variables. Every result is
//! confirmed by multiplying out.

mod field;
mod integers;
mod subsets;

use std::borrow::Cow;

use krull_algebra_traits::{Result, Ring};

use crate::sparse::Terms;
use crate::{Factoring, PolynomialRing};
pub(crate) use field::{over_large_field, over_prime_field};
pub(crate) use integers::over_integers;

/// How many points are tried before the search gives up.
const ATTEMPTS: u64 = 60;

/// What a look at each variable shows.
enum Survey<E> {
    /// The variables that occur, by ascending [`Cost`].
    Order(Vec<usize>),
    /// There is a content in some variable. These are the primitive part and that content.
    Split([Terms<E>; 2]),
}

/// How badly a variable would serve as the one that stays. Earlier fields weigh more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// No image in this variable is square-free.
    is_inseparable: bool,
    is_nonlinear: bool,
    /// Every factor is burdened with these while it is lifted.
    leading_terms: usize,
    degree: usize,
    variable: usize,
}

fn cheapest_first(mut costs: Vec<Cost>) -> Vec<usize> {
    costs.sort_unstable();
    costs.into_iter().map(|cost| cost.variable).collect()
}

fn survey<R: Factoring>(ring: &R, f: &Terms<R::Element>) -> Result<Survey<R::Element>> {
    let whole = PolynomialRing::new(ring.clone(), vec![""; f.variables()]).wrap(f.clone());
    let mut costs = Vec::new();
    for variable in f.occurring() {
        let mut rows = whole.terms_in(variable)?;
        let (degree, lead) = &rows[rows.len() - 1];
        costs.push(Cost {
            is_inseparable: whole.derivative(variable)?.is_zero(),
            is_nonlinear: *degree > 1,
            leading_terms: lead.terms.len(),
            degree: *degree,
            variable,
        });

        // Short coefficients are the quickest to show that there is no content.
        rows.sort_by_cached_key(|(_, c)| c.terms.len());
        let mut content = rows[0].1.clone();
        for (_, c) in &rows[1..] {
            if content.degree() == Some(0) {
                break;
            }
            content = content.gcd(c)?;
        }
        if content.degree() > Some(0) {
            let primitive = whole.checked_div(&content)?;
            return Ok(Survey::Split([primitive.into_terms(), content.into_terms()]));
        }
    }
    Ok(Survey::Order(cheapest_first(costs)))
}

/// The product of one factor or more.
fn product<R: Ring>(ring: &R, factors: &[Terms<R::Element>]) -> Result<Terms<R::Element>> {
    Terms::product(ring, factors[0].variables(), factors.iter().map(Cow::Borrowed).collect())
}
