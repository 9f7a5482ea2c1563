//! A computation that is stopped at any point leaves every value right.
//!
//! The coefficient ring places each stop exactly: it counts its
//! operations, and raises the cancellation at a seeded one. All limits stop by the same route.

use std::cell::RefCell;

use krull::prelude::*;
use krull::{Budget, Cancellation, Convolution, Error, Multiplication, Result, RingKind};

use crate::support::*;

#[derive(Default)]
struct Fuse {
    operations: usize,
    stop_at: Option<usize>,
    stop: Cancellation,
}

thread_local! {
    static FUSE: RefCell<Fuse> = RefCell::default();
}

fn count_operation() {
    FUSE.with_borrow_mut(|fuse| {
        fuse.operations += 1;
        if fuse.stop_at == Some(fuse.operations) {
            fuse.stop.cancel();
            // The very next poll then looks at the flag.
            let _ = krull_runtime::unmetered(|| krull_runtime::poll(usize::MAX));
        }
    });
}

/// Runs `work` with a stop at the given operation. Also returns how many operations it made.
fn run_until<T>(stop_at: Option<usize>, work: impl FnOnce() -> T) -> (T, usize) {
    let stop = Cancellation::new();
    FUSE.set(Fuse { operations: 0, stop_at, stop: stop.clone() });
    let outcome = Budget::new().cancellation(&stop).run(work);
    (outcome, FUSE.take().operations)
}

/// A prime field that counts its operations.
#[derive(Clone, Debug, PartialEq)]
struct Counting(IntegersMod);

impl AbelianGroup for Counting {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        count_operation();
        self.0.add(a, b)
    }

    fn neg(&self, a: &u64) -> u64 {
        self.0.neg(a)
    }

    fn is_zero(&self, a: &u64) -> bool {
        count_operation();
        *a == 0
    }
}

impl Ring for Counting {
    fn one(&self) -> u64 {
        1
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        count_operation();
        self.0.mul(a, b)
    }

    fn inverse(&self, a: &u64) -> Result<u64> {
        count_operation();
        krull_runtime::poll(1)?;
        self.0.inverse(a)
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.0.characteristic()
    }

    fn multiplication(&self) -> Multiplication {
        self.0.multiplication()
    }

    fn convolve(&self, request: &Convolution<'_, u64>) -> Result<Vec<Vec<u64>>> {
        count_operation();
        krull_runtime::poll(1)?;
        let sums = self.0.convolve(request)?;
        count_operation();
        Ok(sums)
    }
}

impl Factoring for Counting {
    fn prime_basis(&self) -> Option<Vec<u64>> {
        Some(vec![1])
    }
}

type Series = PowerSeries<Counting>;

fn ring(variables: usize) -> PowerSeriesRing<Counting> {
    PowerSeriesRing::new(Counting(modulo(998_244_353)), NAMES[..variables].to_vec())
}

/// Stops reading the values that `build` makes, several times over, and then compares them with
/// values that were never stopped.
fn check_stops<V, T: PartialEq>(
    name: &str,
    degree: usize,
    build: &dyn Fn() -> Result<V>,
    read: &dyn Fn(&V, usize) -> Result<T>,
) -> Result<()> {
    let undisturbed = build()?;
    let (truth, operations) = run_until(None, || read(&undisturbed, degree));
    let (truth, mut stops) = (truth?, 0);
    for seed in 0..8 {
        let (value, mut random) = (build()?, Random::new(seed));
        for _ in 0..8 {
            // Single degrees go by relaxed products, and long ranges by Newton's iteration.
            let end = 1 + random.below(degree);
            let start = [0, end, end][random.below(3)];
            let scale = operations >> random.below(8);
            let stop_at = 1 + random.below(1 + scale);
            let reading = || (start..=end).try_for_each(|d| read(&value, d).map(drop));
            match run_until(Some(stop_at), reading).0 {
                Err(Error::Cancelled) => stops += 1,
                outcome => assert_eq!(outcome, Ok(()), "{name}, seed {seed}"),
            }
            let low = random.below(end.min(10));
            assert!(read(&value, low)? == read(&undisturbed, low)?, "{name}, seed {seed}");
        }
        assert!(read(&value, degree)? == truth, "{name}, seed {seed}");
    }
    assert!(stops > 0, "{name} was never stopped");
    Ok(())
}

/// [`check_stops`] for the series that `build` makes of a unit and a series with no constant term.
fn check_series(
    name: &str,
    degrees: [usize; 2],
    build: fn(&Series, &Series) -> Result<Series>,
) -> Result<()> {
    for (variables, degree) in (1..).zip(degrees) {
        let ring = ring(variables);
        let build = || build(&opaque(&ring, 1, 1), &opaque(&ring, 2, 0));
        check_stops(name, degree, &build, &|f, degree| f.truncate(degree))?;
    }
    Ok(())
}

#[test]
fn products_and_quotients_survive_stops() -> Result<()> {
    check_series("product", [300, 16], |f, g| Ok(f * g * f + g * g))?;
    check_series("quotient", [300, 16], |f, g| Ok(g / f + f.inverse()?))?;
    check_series("exact quotient", [100, 10], |f, g| (f * g).checked_div(g))
}

#[test]
fn functions_survive_stops() -> Result<()> {
    check_series("exp and log", [300, 14], |f, g| Ok(g.exp()? + f.log()?))?;
    check_series("root", [300, 14], |f, _| f.sqrt())?;
    check_series("tan", [100, 10], |_, g| g.tan())
}

#[test]
fn equations_survive_stops() -> Result<()> {
    check_series("fix", [200, 12], |f, g| f.ring().fix(|t| Ok(f + g * t * t)))?;
    check_series("fix by Newton", [700, 12], |f, _| {
        f.ring().fix(|t| Ok(1 + f.ring().variable(0)? * t.pow(3)))
    })?;
    check_series("Hensel factors", [150, 10], |f, g| {
        let z = UpopsRing::new(f.ring().clone(), "z").generator();
        let factors = ((&z - f) * (&z - 2) * (&z - 3) + g).hensel_factorization()?;
        Ok(factors[0].coefficient(0) * factors[1].coefficient(0))
    })
}

#[test]
fn compositions_and_infinite_sums_survive_stops() -> Result<()> {
    check_series("composition", [70, 7], |f, g| {
        f.compose(f.ring(), &vec![g.clone(); f.ring().names().len()])
    })?;
    check_series("infinite sum", [40, 8], |f, _| {
        let (x, unit) = (f.ring().variable(0)?, f.clone());
        Ok(f.ring().infinite_sum(move |k| Ok(x.pow(k) * &unit / (1 - x.pow(k + 1)))))
    })?;
    check_series("infinite product", [40, 8], |f, _| {
        let (x, unit) = (f.ring().variable(0)?, f.clone());
        Ok(f.ring().infinite_product(move |k| Ok(1 + x.pow(k + 1) * &unit)))
    })
}

#[test]
fn laurent_inverses_survive_stops() -> Result<()> {
    let power_series = ring(2);
    let laurent = LaurentSeriesRing::new(power_series.base().clone(), ["x", "y"]);
    let build = || {
        let [x, y] = laurent.variables();
        (x + y * laurent.from_series(&opaque(&power_series, 1, 1))?).inverse()
    };
    check_stops("Laurent inverse", 4, &build, &|f, size| Ok(f.window(size)?.to_string()))
}
