//! Code that is written against `RModule` runs on every container, over each of its inner rings.

use krull::prelude::*;
use krull::{
    ApproximationRing, Budget, FreeModule, MatrixSpace, RationalFunctionField, Result, laws,
};

use crate::support::*;

/// Checks the laws, and that an integer scalar repeats a sum.
fn check<R: Ring, M: RModule<R>>(module: &M, scalar: R::Element, v: &M::Element) {
    let (three, triple) = (module.scalars().integer(3), module.add(v, &module.add(v, v)));
    Budget::new().search_bound(3).run(|| {
        let difference = module.sub(&module.scale(&three, v), &triple);
        assert_ne!(module.decide_zero(&difference), Ok(false));
        laws::check_module(module, &[scalar, three], &[v.clone(), triple]).unwrap();
    });
}

/// Checks a ring over the matrices of polynomials at each of its three levels.
fn check_levels<M>(module: &M, v: &M::Element) -> Result<()>
where
    M: RModule<MatrixRing<PolynomialRing<Rationals>>>,
{
    let (matrices, polynomials) = (module.scalars(), module.scalars().base());
    check(module, matrices.parse("matrix([[t, 1], [0, 2]])")?, v);
    check(&module.restrict_scalars(polynomials)?, polynomials.parse("1 - t")?, v);
    check(&module.restrict_scalars(&Rationals)?, q(2, 3), v);
    Ok(())
}

#[test]
fn containers_are_modules_over_each_inner_ring() -> Result<()> {
    let matrices = MatrixRing::new(PolynomialRing::new(Rationals, ["t"]), 2);
    let text = "1 + matrix([[0, t], [1, 0]])*x";

    let polynomials = PolynomialRing::new(matrices.clone(), ["x"]);
    let f = polynomials.parse(text)?;
    check_levels(&polynomials, &f)?;
    let series = PowerSeriesRing::new(matrices.clone(), ["x"]);
    check_levels(&series, &series.from_polynomial(&f)?.inverse()?)?;
    let truncated = TruncatedRing::new(matrices.clone(), ["x"], 3);
    check_levels(&truncated, &truncated.from_polynomial(&f)?)?;
    let approximations = ApproximationRing::new(matrices.clone(), ["x"], 3);
    check_levels(&approximations, &approximations.from_polynomial(&f)?)?;

    let vectors = FreeModule::new(matrices.base().clone(), 2);
    let v = matrices.base().parse_vector("[t, 1/2]")?;
    check(&vectors.restrict_scalars(&Rationals)?, q(2, 3), &v);
    check(&matrices.restrict_scalars(&Rationals)?, q(2, 3), &f.coefficient(&[1])?);

    let space = MatrixSpace::new(matrices.base().clone(), 2, 3);
    let wide = space.from_fn(|i, j| Ok(&v[i] + j as i64))?;
    check(&space, v[0].clone(), &wide);
    check(&space.restrict_scalars(&Rationals)?, q(2, 3), &wide);
    Ok(())
}

#[test]
fn wider_series_and_fractions_are_modules_over_the_ground() -> Result<()> {
    let laurent = LaurentSeriesRing::new(Rationals, ["x"]);
    check(&laurent.restrict_scalars(&Rationals)?, q(2, 3), &laurent.parse("1/(x - x^2)")?);
    let puiseux = PuiseuxSeriesRing::new(Rationals, ["x"]);
    check(&puiseux.restrict_scalars(&Rationals)?, q(2, 3), &puiseux.parse("1 + x^(1/2)")?);
    let upops = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z");
    check(&upops.restrict_scalars(&Rationals)?, q(2, 3), &upops.parse("z + x")?);
    let fractions = RationalFunctionField::new(Rationals, ["x"])?;
    check(&fractions.restrict_scalars(&Rationals)?, q(2, 3), &fractions.parse("x/(1 + x)")?);
    Ok(())
}

#[test]
fn scalars_of_another_ring_are_refused() {
    let ring = PolynomialRing::new(MatrixRing::new(modulo(7), 2), ["x"]);
    assert_undefined(ring.restrict_scalars(&modulo(5)), "mixed rings");
}
