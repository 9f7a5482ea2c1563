//! The tribes that a series can belong to.

use krull_algebra_traits::{Error, Extension, Result};
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::with_prover;
use krull_polynomials::Factoring;

use crate::zero_test::{self, Algebra, Effort};

/// A class of series with a zero test. A series enters one by itself, through its
/// [expression](PowerSeries::expression).
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let identity = x.sin()?.pow(2) + x.cos()?.pow(2) - 1;
/// assert!(DAlgebraicSeries.contains(&identity) && !AlgebraicSeries.contains(&identity));
/// assert!(DAlgebraicSeries.decide_zero(&identity)?);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Tribe {
    /// Whether the way that `f` was built shows it to be a member.
    fn contains<R: Factoring>(&self, f: &PowerSeries<R>) -> bool;

    /// Whether `f` is zero. Either answer is proved.
    ///
    /// It is [`Error::Undecided`] for a series outside the tribe in which no term is found, and
    /// when the proof outgrows its bounds. Over floats, which prove nothing, it always is.
    fn decide_zero<R: Factoring>(&self, f: &PowerSeries<R>) -> Result<bool> {
        f.update(0)?;
        check_exact(f)?;
        let verdict =
            if self.contains(f) { zero_test::prove(f) } else { Err(zero_test::outside()) };
        match verdict {
            Err(Error::Undecided(cause)) => match f.bare().order() {
                Ok(order) => Ok(order.is_none()),
                Err(error) => Err(error.context(cause)),
            },
            verdict => verdict,
        }
    }
}

fn check_exact<R: Factoring>(f: &PowerSeries<R>) -> Result<()> {
    let base = f.ring().base();
    if base.rounds() {
        return Err(Error::undecided(format!("{base:?} rounds, so it cannot tell what is zero")));
    }
    Ok(())
}

/// Series that are algebraic over the polynomials, held by the equations that define them: those
/// made by arithmetic, roots, composition, implicit functions, polynomial recursive definitions and
/// Weierstrass division. The zero test holds in any characteristic.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(PrimeField::new(7)?, ["x"]).variables();
/// assert!(AlgebraicSeries.decide_zero(&((1 + &x).sqrt()? * (1 - &x).sqrt()? - (1 - x.pow(2)).sqrt()?))?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AlgebraicSeries;

/// Series in a finitely generated algebra that is closed under derivatives: the algebraic ones, and
/// those that also take elementary functions, integrals and differential equations. The zero test
/// needs characteristic 0 for those.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
/// let difference = (&x + &y).exp()? - x.exp()? * y.exp()?;
/// assert!(DAlgebraicSeries.decide_zero(&difference)?);
/// assert!(!DAlgebraicSeries.decide_zero(&(difference + x.pow(1000)))?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DAlgebraicSeries;

impl Tribe for AlgebraicSeries {
    fn contains<R: Factoring>(&self, f: &PowerSeries<R>) -> bool {
        Algebra::for_testing(f, Effort::default())
            .is_ok_and(|(algebra, _)| algebra.generators.iter().all(|g| g.relation.is_some()))
    }
}

impl Tribe for DAlgebraicSeries {
    fn contains<R: Factoring>(&self, f: &PowerSeries<R>) -> bool {
        Algebra::holding(std::slice::from_ref(f)).is_ok()
    }
}

/// Runs `work`, during which orders, Laurent inverses and repeated roots of series over `R` try a
/// zero test before they give up. Those operations take any ring, so they cannot do that unasked.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let f = (1 + &x).log()?.exp()? - x - 1;
/// assert_eq!(krull::with_zero_tests::<Rationals, _>(|| f.order())?, None);
/// # Ok::<(), krull::Error>(())
/// ```
pub fn with_zero_tests<R: Factoring, T>(work: impl FnOnce() -> T) -> T {
    with_prover::<R, T>(|f| check_exact(f).and_then(|()| zero_test::prove(f)), work)
}
