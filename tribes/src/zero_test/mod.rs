//! The zero test. `docs/tribes.md` gives the argument in full.
//!
//! A series is a polynomial in the generators of an [`Algebra`]. Supposing it zero, elimination and
//! differentiation either reach a polynomial that a curve refutes, or a triangular set that reduces
//! the series, the equations of the generators and its own derivatives to zero. If that set vanishes
//! to a degree which its orders determine, Newton's lemma gives it an exact root nearby. That root
//! shows that an ideal closed under derivatives vanishes at the origin, and for algebraic generators
//! that it is their own value.
//!
//! Where a differential equation is [`singular`], its indicial polynomial adds to that degree.
//!
//! An integral has a simple derivative only by its own variable. The same elimination then shows that the
//! set solves a linear differential equation in that variable, and its initial values are tested.
//!
//! The [`proof`] follows that argument. It eliminates in a [`chain`], in the order that [`roles`]
//! sets, and refutes along a [`curve`].

mod algebra;
mod angles;
mod chain;
mod charts;
mod curve;
mod division;
mod exponents;
mod hypergeometric;
mod modular;
mod proof;
mod roles;
mod singular;
mod special;
mod translation;

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_lazy_series::internal::{Callee, Head};
use krull_lazy_series::{Expression, PowerSeries};
use krull_polynomials::Factoring;
use krull_runtime::with_allowance;

use crate::DFinite;
pub(crate) use algebra::Algebra;
use curve::Curve;
pub(crate) use exponents::{largest_exponent, primitive};
use proof::{Proof, Verdict};

/// The most terms along the first curve.
const FIRST_PRECISION: usize = 24;

/// The operations on coefficients that a [`bounded`] proof may take: some seconds.
const ALLOWANCE: usize = 40_000_000;

/// The bounds on the [`Effort`].
const MAX_NESTING: usize = 3;
const MAX_UNDER_INTEGRALS: usize = 3;

pub(crate) fn outside() -> Error {
    Error::undecided("the series is not known to lie in a tribe")
}

fn undetermined() -> Error {
    Error::undecided("the proof needs a function that no differential equation determines")
}

/// `None` for what has no value or is not known. A budget that has run out stays an error.
fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Undefined(_) | Error::Undecided(_)) => Ok(None),
        result => result.map(Some),
    }
}

/// How far one proof may go.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    /// How many proofs are waiting for this one.
    nesting: usize,
    /// How many derivatives it may take under an integral sign.
    under_integrals: usize,
}

impl Effort {
    /// That of a proof that this one needs.
    fn nested(self) -> Result<Self> {
        if self.nesting == MAX_NESTING {
            return Err(Error::undecided("the proof needs too long a series of other proofs"));
        }
        Ok(Self { nesting: self.nesting + 1, under_integrals: 0 })
    }
}

/// Whether `f` is zero, from its expression.
pub(crate) fn prove<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    let proof = || prove_with(f, Effort::default());
    if f.expression().is_some_and(calls_a_remainder) { bounded(proof) } else { proof() }
}

/// Runs a `proof` whose steps have no bounds of their own, such as gcds of its fractions.
pub(crate) fn bounded<T>(proof: impl FnOnce() -> Result<T>) -> Result<T> {
    with_allowance(ALLOWANCE, proof)?
        .ok_or_else(|| Error::undecided("the proof has grown too large"))
}

pub(crate) fn calls_a_remainder<R: Ring>(e: &Expression<R>) -> bool {
    matches!(e.head(), Head::Call(Callee::Remainder(..)))
        || e.operands().iter().any(calls_a_remainder)
}

fn prove_with<R: Factoring>(f: &PowerSeries<R>, effort: Effort) -> Result<bool> {
    let count = f.ring().names().len();
    let verdict = prove_by(f, (0..count).collect(), effort);
    if count == 1 && matches!(verdict, Err(Error::Undecided(_))) {
        // A linear equation is found by linear algebra, which can succeed where elimination swells.
        return match DFinite::new(f).and_then(|f| f.decide_zero()) {
            Err(Error::Undecided(_)) => verdict,
            linear => linear,
        };
    }
    // An integral has a simple derivative by only one of the variables.
    if verdict == Err(undetermined()) {
        for under_integrals in [0, MAX_UNDER_INTEGRALS] {
            for variable in 0..count {
                match prove_by(f, vec![variable], Effort { under_integrals, ..effort }) {
                    Err(Error::Undecided(_)) => {}
                    verdict => return verdict,
                }
            }
        }
    }
    verdict
}

/// A proof that differentiates by these variables: all of them, or one.
fn prove_by<R: Factoring>(
    f: &PowerSeries<R>,
    directions: Vec<usize>,
    effort: Effort,
) -> Result<bool> {
    let (mut algebra, element) = Algebra::for_testing(f, effort)?;
    let (bound, p) = (f.search_bound(), element.numerator());
    if algebra.occurring(p).is_empty() {
        return p.ring().decide_zero(p);
    }
    // The derivatives of remainders are costly, and may not be needed.
    if algebra.divisions.is_some() {
        algebra.add_addition_theorems()?;
        if algebra.is_an_identity(p)? {
            return Ok(true);
        }
        if algebra.shows_a_term(p)? {
            return Ok(false);
        }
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
