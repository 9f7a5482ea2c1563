//! The zero test. `docs/tribes.md` gives the argument in full.
//!
//! A series is a polynomial in the generators of an [`Algebra`]. Supposing it zero, elimination and
//! differentiation either reach a polynomial that a curve refutes, or a triangular set that reduces
//! the series, the equations of the generators and its own derivatives to zero. If that set vanishes
//! to a degree which its orders determine, Newton's lemma gives it an exact root nearby. That root
//! shows that an ideal closed under derivatives vanishes at the origin, and for algebraic generators
//! that it is their own value.
//!
//! An integral has a derivative only by its own variable. The same elimination then shows that the
//! set solves a linear differential equation in that variable, and its initial values are tested.
//!
//! The [`proof`] follows that argument. It eliminates in a [`chain`], in the order that [`roles`]
//! sets, and refutes along a [`curve`].

mod algebra;
mod chain;
mod charts;
mod curve;
mod modular;
mod proof;
mod roles;
mod translation;

use krull_algebra_traits::{AbelianGroup, Error, Result};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;

pub(crate) use algebra::Algebra;
use curve::Curve;
use proof::{Proof, Verdict};

/// The most terms along the first curve.
const FIRST_PRECISION: usize = 24;

pub(crate) fn outside() -> Error {
    Error::undecided("the series is not known to lie in a tribe")
}

fn undetermined() -> Error {
    Error::undecided("the proof needs a function that no regular differential equation determines")
}

/// Whether `f` is zero, from its expression.
pub(crate) fn prove<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    let count = f.ring().names().len();
    let verdict = prove_by(f, (0..count).collect());
    // An integral may have a derivative by only one of the variables.
    if count > 1 && verdict == Err(undetermined()) {
        for variable in 0..count {
            match prove_by(f, vec![variable]) {
                Err(Error::Undecided(_)) => {}
                verdict => return verdict,
            }
        }
    }
    verdict
}

/// A proof that differentiates by these variables: all of them, or one.
fn prove_by<R: Factoring>(f: &PowerSeries<R>, directions: Vec<usize>) -> Result<bool> {
    let (algebra, element) = Algebra::for_testing(f)?;
    let (bound, p) = (f.search_bound(), element.numerator());
    if algebra.occurring(p).is_empty() {
        return p.ring().decide_zero(p);
    }
    let proof = Proof::new(algebra, directions, bound)?;
    for precision in [(bound / 2).min(FIRST_PRECISION), bound] {
        match proof.decide(&Curve::new(&proof.algebra, precision)?, p)? {
            Verdict::Zero => return Ok(true),
            Verdict::NotZero => return Ok(false),
            Verdict::NeedsMoreTerms => {}
        }
    }
    Err(Error::undecided("the proof rests on a series whose first term lies past the search bound"))
}
