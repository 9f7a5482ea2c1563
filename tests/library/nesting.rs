//! Any ring inside any other.

use approx::{assert_relative_eq, assert_relative_ne};
use krull::prelude::*;
use krull::{
    ApproximationRing, Budget, Error, Euclidean, FreeModule, QuotientRing, Result, UniformRing,
    laws,
};
use num_complex::Complex;

use crate::support::*;

/// A ring with a few varied elements.
struct Sampled<R: Ring>(R, Vec<R::Element>);

impl<R: Ring> Sampled<R> {
    fn ground(ring: R) -> Self {
        let samples =
            [ring.rational(&q(-2, 7)).unwrap_or_else(|_| ring.integer(-1)), ring.integer(3)]
                .to_vec();
        Self(ring, samples)
    }

    /// Two elements of an extension, made with one element `t` of it.
    fn extend<S: Extension<Base = R>>(&self, ring: S, t: &S::Element) -> Sampled<S> {
        let [a, b] = [0, 1].map(|i| ring.lift(self.1[i].clone()));
        let samples = vec![ring.add(&ring.one(), &ring.mul(&a, t)), ring.sub(&ring.mul(t, &b), &a)];
        Sampled(ring, samples)
    }

    fn matrices(&self) -> Sampled<MatrixRing<R>> {
        let ring = MatrixRing::new(self.0.clone(), 2);
        let samples = [0, 1].map(|i| {
            ring.from_rows([
                [self.0.one(), self.1[i].clone()],
                [self.1[1 - i].clone(), self.0.zero()],
            ])
            .unwrap()
        });
        Sampled(ring, samples.to_vec())
    }

    fn polynomials(&self, name: &str) -> Sampled<PolynomialRing<R>> {
        let ring = PolynomialRing::new(self.0.clone(), [name]);
        self.extend(ring.clone(), &ring.variable(0).unwrap())
    }

    fn series(&self, name: &str) -> Sampled<PowerSeriesRing<R>> {
        let ring = PowerSeriesRing::new(self.0.clone(), [name]);
        self.extend(ring.clone(), &(ring.geometric_series() - 1))
    }

    fn truncated(&self, name: &str) -> Sampled<TruncatedRing<R>> {
        let ring = TruncatedRing::new(self.0.clone(), [name], 3);
        self.extend(ring.clone(), &ring.variable(0).unwrap())
    }

    fn approximations(&self, name: &str) -> Sampled<ApproximationRing<R>> {
        let ring = ApproximationRing::new(self.0.clone(), [name], 2);
        self.extend(ring.clone(), &ring.variable(0).unwrap())
    }

    #[track_caller]
    fn check(&self) {
        Budget::new().search_bound(3).run(|| laws::check_ring(&self.0, &self.1)).unwrap();
    }
}

fn truncated<R: Ring>(f: &PowerSeries<R>, n: usize) -> Result<Truncated<R>> {
    f.to_truncated(&TruncatedRing::new(f.ring().base().clone(), f.ring().names(), n))
}

#[test]
fn the_laws_hold_in_towers() {
    let (residues, rationals) = (Sampled::ground(modulo(12)), Sampled::ground(Rationals));
    let codes = Sampled::ground(HenselCodes::new(5, 6).unwrap());
    residues.matrices().series("x").check();
    residues.series("x").matrices().check();
    residues.matrices().matrices().check();
    residues.matrices().truncated("x").check();
    rationals.series("x").series("y").check();
    rationals.polynomials("x").matrices().check();
    rationals.matrices().polynomials("x").check();
    rationals.approximations("x").polynomials("y").check();
    codes.polynomials("x").polynomials("y").check();
    codes.polynomials("x").matrices().series("t").check();

    let uniform = UniformRing::new(codes.0.clone(), 4);
    let Sampled(_, mut values) = codes.extend(uniform.clone(), &uniform.variable("x"));
    values[1] = uniform
        .matrix([[values[0].clone(), uniform.variable("y")], [values[1].clone(), uniform.one()]])
        .unwrap();
    Sampled(uniform, values).series("t").check();
}

#[test]
fn the_laws_hold_three_levels_above_a_euclidean_domain() -> Result<()> {
    let domain = PolynomialRing::new(modulo(5), ["t"]);
    let t = domain.variable(0)?;
    let euclidean = Sampled::ground(modulo(5)).extend(Euclidean::new(domain.clone()), &t);
    euclidean.truncated("x").matrices().check();

    let classes = QuotientRing::new(domain, &t * &t * (&t + 1))?;
    let samples = vec![classes.lift(t.clone()), classes.lift(t + 2)];
    Sampled(classes, samples).matrices().truncated("x").check();
    Ok(())
}

#[test]
fn the_module_laws_hold() -> Result<()> {
    let Sampled(matrices, samples) = Sampled::ground(modulo(12)).matrices();
    let vectors = FreeModule::new(modulo(12), 2);
    let columns = [vectors.from_entries([1, 5])?, vectors.from_entries([4, 0])?];
    laws::check_module::<IntegersMod, _>(&vectors, &[3, 7], &columns).unwrap();
    laws::check_module::<MatrixRing<_>, _>(&vectors, &samples, &columns).unwrap();
    laws::check_module(&matrices, &[3, 7], &samples).unwrap();
    Ok(())
}

#[test]
fn scalars_of_every_level_act_without_conversion() -> Result<()> {
    let polynomials = PolynomialRing::new(Rationals, ["a"]);
    let matrices = MatrixRing::new(polynomials.clone(), 2);
    let ([a], [x]) =
        (polynomials.variables(), PowerSeriesRing::new(matrices.clone(), ["x"]).variables());
    let m = matrices.from_integers([[0, 1], [0, 0]])? + &a;
    let f = (&m * x).scale(&a)?.scale(&q(1, 2))? * q(2, 3) + 1;
    assert_eq!(
        f.to_string(),
        "matrix([[1, 0], [0, 1]]) + matrix([[1/3*a^2, 1/3*a], [0, 1/3*a^2]])*x"
    );
    assert_undefined(f.scale(&PolynomialRing::new(Rationals, ["b"]).one()), "mixed rings");
    Ok(())
}

#[test]
fn matrix_series_keep_their_sides() -> Result<()> {
    let matrices = MatrixRing::new(modulo(998_244_353), 3);
    let (ring, n) = (PowerSeriesRing::new(matrices.clone(), ["x"]), 200);
    let [f, g] = [1, 2].map(|seed| {
        let matrices = matrices.clone();
        ring.from_fn(move |e| {
            let mut random = Random::new(seed * 1000 + e[0] as u64);
            matrices.from_integers([(); 3].map(|()| [(); 3].map(|()| random.below(1000) as i64)))
        })
    });
    assert_eq!((&f * &g).truncate(n)?, naive_product(&f.truncate(n)?, &g.truncate(n)?, n));
    for stepwise in [false, true] {
        let (right, left, inverse) = (f.checked_div(&g)?, f.left_div(&g)?, g.inverse()?);
        for d in (0..n).filter(|_| stepwise) {
            [&right, &left, &inverse].into_iter().try_for_each(|h| h.update(d))?;
        }
        assert!((&right * &g).equals_up_to(&f, n)? && (&g * &left).equals_up_to(&f, n)?);
        assert!((&g * inverse).equals_up_to(&ring.one(), n)? && !right.equals_up_to(&left, 1)?);
        let (a, b) = (truncated(&f, n)?, truncated(&g, n)?);
        assert_eq!(
            (a.checked_div(&b)?, a.left_div(&b)?),
            (truncated(&right, n)?, truncated(&left, n)?)
        );
    }
    Ok(())
}

#[test]
fn determinants_and_inverses_with_zero_divisors() -> Result<()> {
    let (ring, mut random) = (MatrixRing::new(modulo(30), 4), Random::new(3));
    let mut sample =
        || ring.from_integers([(); 4].map(|()| [(); 4].map(|()| random.below(30) as i64))).unwrap();
    for _ in 0..200 {
        let (a, b, base) = (sample(), sample(), ring.base());
        assert_eq!(
            (&a * b.transpose()).determinant()?,
            base.mul(&a.determinant()?, &b.determinant()?)
        );
        assert_eq!(a.characteristic_polynomial()?[3], base.neg(&a.trace()));
        assert_eq!(
            a.inverse().ok().map(|inverse| inverse * &a),
            base.inverse(&a.determinant()?).ok().map(|_| ring.one())
        );
    }
    let rational = MatrixRing::new(Rationals, 3);
    assert_eq!(rational.from_integers([[2, 0, 1], [1, 3, 2], [1, 1, 2]])?.determinant()?, q(6, 1));
    assert_undefined(
        rational.from_integers([[1, 2, 3], [4, 5, 6], [7, 8, 9]])?.inverse(),
        "singular",
    );
    assert_undefined(rational.from_integers([[1, 2], [3, 4]]), "size 3");
    assert_undefined(
        rational.one().checked_mul(&MatrixRing::new(Rationals, 2).one()),
        "mixed rings",
    );
    Ok(())
}

#[test]
fn floats_keep_their_small_coefficients() -> Result<()> {
    let [x] = PowerSeriesRing::new(Floats::<f64>::new(), ["x"]).variables();
    let (exp, n) = (x.exp()?, 150);
    assert_relative_eq!(
        truncated(&(&exp * &exp), n)?,
        truncated(&(2.0 * &x).exp()?, n)?,
        epsilon = 0.0,
        max_relative = 1e-12
    );
    assert_relative_ne!(
        exp.truncate(n)?,
        exp.truncate(n - 1)?,
        epsilon = 0.0,
        max_relative = 1e-12
    );

    let [z] = TruncatedRing::new(Floats::new(), ["z"], 100).variables();
    let tiny = (1 - z.scale(&Complex::new(0.0, 1e-3))?).inverse()?;
    assert_relative_eq!(
        (&tiny * &tiny).coefficient(&[99])?,
        Complex::new(0.0, -1e-295),
        epsilon = 0.0,
        max_relative = 1e-12
    );

    let ring = MatrixRing::new(Floats::<f64>::new(), 2);
    assert_relative_eq!(
        ring.from_rows([[1e-20, 1.0], [1.0, 1.0]])?.inverse()?,
        ring.from_rows([[-1.0, 1.0], [1.0, -1e-20]])?
    );
    Ok(())
}

#[test]
fn truncated_series_are_exact_and_approximations_are_honest() -> Result<()> {
    let [x, y] = TruncatedRing::new(Rationals, ["x", "y"], 3).variables();
    assert_eq!((&x * &y * &y).to_string(), "0");
    assert_eq!((1 + &x + y).inverse()?.to_string(), "1 - x - y + x^2 + 2*x*y + y^2");

    let ring = ApproximationRing::new(Rationals, ["x"], 3);
    let [x] = ring.variables();
    let geometric = (1 - &x).inverse()?;
    assert_eq!((x.pow(7)? * &geometric).to_string(), "x^7 + x^8 + x^9 + O(x^10)");
    assert_eq!((&geometric - 1 - &x).inverse()?.to_string(), "x^(-2) + O(x^(-1))");
    assert_eq!((1 + x.pow(3)?).to_string(), "1 + O(x^3)");
    assert!(matches!(ring.decide_zero(&(&geometric - &geometric)), Err(Error::Precision(_))));
    assert!(matches!(geometric.coefficient(&[3]), Err(Error::Precision(_))));

    let lazy = PowerSeriesRing::new(Rationals, ["x"]);
    assert_eq!(lazy.geometric_series().to_truncated(geometric.ring())?, geometric);
    assert_eq!(lazy.from_truncated(&geometric)?.truncate(2)?, geometric.to_polynomial()?);
    assert!(matches!(lazy.from_truncated(&geometric)?.truncate(3), Err(Error::Precision(_))));
    Ok(())
}

#[test]
#[should_panic = "mixed rings"]
fn a_matrix_ring_refuses_a_matrix_of_another_size() {
    let [small, large] = [2, 3].map(|size| MatrixRing::new(Integers, size));
    small.mul(&small.one(), &large.one());
}

#[test]
fn a_format_reaches_the_entries_of_a_matrix() -> Result<()> {
    let matrix =
        MatrixRing::new(PowerSeriesRing::new(Rationals, ["x"]), 1).parse("matrix([[exp(x)]])")?;
    assert_eq!(format!("{matrix:.1}"), "matrix([[1 + x + O(x^2)]])");
    Ok(())
}
