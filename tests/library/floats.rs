//! Floats keep their digits, and prove nothing.

use krull::Function::{Acos, Acosh, Asin, Asinh, Atan, Atanh, Log, Sinh, Tan, Tanh};
use krull::num_bigint::BigUint;
use krull::num_complex::Complex64;
use krull::num_rational::Ratio;
use krull::prelude::*;
use krull::{Error, Multiplication, Result};

type Pair = [f64; 2];

/// A function, a point, and the value and derivative there, from mpmath.
#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "these are reference values")]
const JETS: &[(Function, Pair, Pair, Pair)] = &[
    (Sinh, [1e-20, 0.0], [1e-20, 0.0], [1.0, 0.0]),
    (Sinh, [1e-09, 1e-09], [1e-09, 1e-09], [1.0, 1e-18]),
    (Tanh, [1e-20, 0.0], [1e-20, 0.0], [1.0, 0.0]),
    (Tanh, [20.0, 0.0], [1.0, 0.0], [1.6993417021166355e-17, 0.0]),
    (Tanh, [-300.0, 1.0], [-1.0, 4.819997531428952e-261], [-4.411816564512778e-261, 9.639995062857905e-261]),
    (Tan, [1.0, 30.0], [1.5924545408982667e-26, 1.0], [-1.4575977012348647e-26, 3.1849090817965334e-26]),
    (Asin, [0.9999999999, 0.0], [1.5707821846586878, 0.0], [70710.67519510884, 0.0]),
    (Asin, [2.0, 0.0], [1.5707963267948966, -1.3169578969248168], [0.0, -0.5773502691896257]),
    (Asin, [-2.0, 0.0], [-1.5707963267948966, 1.3169578969248168], [0.0, -0.5773502691896257]),
    (Asin, [0.0, 1e200], [0.0, 461.2101657793691], [1e-200, 0.0]),
    (Asin, [1e-20, 1e-20], [1e-20, 1e-20], [1.0, 1e-40]),
    (Acos, [0.9999999999, 0.0], [1.4142136208911564e-05, 0.0], [-70710.67519510884, 0.0]),
    (Acos, [3.0, 0.0], [0.0, 1.762747174039086], [0.0, 0.3535533905932738]),
    (Acos, [-3.0, 1e-09], [3.14159265323624, -1.762747174039086], [-1.3258252147247768e-10, 0.3535533905932738]),
    (Atan, [0.0, 1e-20], [0.0, 1e-20], [1.0, 0.0]),
    (Atan, [0.0, 2.0], [1.5707963267948966, 0.5493061443340549], [-0.3333333333333333, 0.0]),
    (Atan, [0.0, -2.0], [-1.5707963267948966, -0.5493061443340549], [-0.3333333333333333, 0.0]),
    (Atan, [1e120, 0.0], [1.5707963267948966, 0.0], [1.0000000000000001e-240, 0.0]),
    (Asinh, [-10000000.0, 0.0], [-16.811242831518268, 0.0], [9.99999999999995e-08, 0.0]),
    (Asinh, [1e-20, 0.0], [1e-20, 0.0], [1.0, 0.0]),
    (Asinh, [1e200, 0.0], [461.2101657793691, 0.0], [1e-200, 0.0]),
    (Asinh, [0.0, -2.0], [-1.3169578969248168, -1.5707963267948966], [0.0, -0.5773502691896257]),
    (Acosh, [1.0000000001, 0.0], [1.4142136208675862e-05, 0.0], [70710.67519157329, 0.0]),
    (Acosh, [-2.0, 0.0], [1.3169578969248168, 3.141592653589793], [-0.5773502691896257, 0.0]),
    (Acosh, [0.5, 0.0], [0.0, 1.0471975511965979], [0.0, -1.1547005383792515]),
    (Acosh, [-1.0, -1.0], [1.0612750619050357, -2.2370357592874117], [-0.3515775842541429, 0.5688644810057831]),
    (Acosh, [1e200, 0.0], [461.2101657793691, 0.0], [1e-200, 0.0]),
    (Atanh, [1e-20, 0.0], [1e-20, 0.0], [1.0, 0.0]),
    (Atanh, [-0.9999999999, 0.0], [-11.859499013855018, 0.0], [4999999586.54818, 0.0]),
    (Atanh, [2.0, 0.0], [0.5493061443340549, -1.5707963267948966], [-0.3333333333333333, 0.0]),
    (Atanh, [-2.0, 0.0], [-0.5493061443340549, 1.5707963267948966], [-0.3333333333333333, 0.0]),
    (Log, [1.0000000001, 1e-10], [1.000000082740371e-10, 9.999999999e-11], [0.9999999999, -9.999999998e-11]),
    (Log, [-1.0, 0.0], [0.0, 3.141592653589793], [-1.0, 0.0]),
];

#[test]
fn functions_keep_their_digits_and_their_branch() -> Result<()> {
    let ring = PowerSeriesRing::new(NumField::<Complex64>::new(), ["x"]);
    let [x] = ring.variables();
    let complex = |[re, im]: Pair| Complex64::new(re, im);
    for &(function, point, value, slope) in JETS {
        let f = (ring.lift(complex(point)) + &x).apply(function)?;
        for (degree, wanted) in [value, slope].map(complex).into_iter().enumerate() {
            let found = f.coefficient(&[degree])?;
            assert!(
                (found - wanted).norm() <= 1e-14 * wanted.norm(),
                "{function}{point:?}: {found}"
            );
        }
        assert!(f.coefficient(&[4])?.is_finite(), "{function}{point:?}");
    }
    assert!(matches!(DAlgebraicSeries.decide_zero(&(&x - &x)), Err(Error::Undecided(_))));
    Ok(())
}

fn check_overflow<R: Ring<Element = f64>>(base: R) -> Result<()> {
    let is_refused = |outcome: Result<f64>| matches!(outcome, Err(Error::Limit(cause)) if cause.to_string().contains("overflow"));
    let [x] = PowerSeriesRing::new(base.clone(), ["x"]).variables();
    let square = (500 + &x).cosh()?.pow(2);
    assert!(is_refused(((500 + &x).sinh()? / &square).coefficient(&[0])));
    assert!(is_refused(square.coefficient(&[1])));
    assert!(is_refused(base.inverse(&f64::INFINITY)) && is_refused(base.root(&f64::NAN, 2)));

    // The parts before an overflow stay readable, and a divisor may be out of range if it is exact.
    let powers = (1 - 2 * x).inverse()?;
    assert!(is_refused(powers.truncate(2000).map(|_| 0.0)));
    assert_eq!(powers.coefficient(&[1000])?, 2f64.powi(1000));
    assert_eq!(
        base.div_integer(&2f64.powi(1000), &(BigInt::from(-1) << 1030))?,
        -(0.5f64.powi(30))
    );
    Ok(())
}

#[test]
fn an_overflow_is_an_error() -> Result<()> {
    check_overflow(Floats::<f64>::new())?;
    check_overflow(NumField::<f64>::new())
}

#[test]
fn the_sign_of_a_zero_picks_no_branch() -> Result<()> {
    let floats = Floats::<Complex64>::new();
    assert_eq!(floats.root(&Complex64::new(-4.0, -0.0), 2)?, Complex64::new(0.0, 2.0));
    assert_eq!(floats.root(&Complex64::new(-8.0, -0.0), 3)?, Complex64::new(-2.0, 0.0));
    assert!(floats.elementary(krull::Elementary::Log, &Complex64::new(-1.0, -0.0))?.im > 0.0);
    Ok(())
}

#[test]
fn the_adapter_is_fast_only_where_that_is_exact() {
    let unknown = NumField::<Ratio<BigUint>>::new();
    assert_eq!(unknown.multiplication(), Multiplication::Schoolbook);
    assert!(unknown.has_gcds() && !unknown.clone().inexact().has_gcds());
    assert_eq!(unknown.exact().multiplication(), Multiplication::Karatsuba);
    assert_eq!(NumRing::<BigInt>::new().multiplication(), Multiplication::Karatsuba);
}
