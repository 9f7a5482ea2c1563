//! The number of ways to order 100,000 competitors with ties allowed, modulo a prime.

use krull::prelude::*;

pub(crate) fn main() -> krull::Result<()> {
    let field = PrimeField::new(998_244_353)?;
    let [x] = PowerSeriesRing::new(field.clone(), ["x"]).variables();
    let fubini = (2 - x.exp()?).inverse()?;

    let count = |n: usize| {
        let factorial = (1..=n as u64).fold(1, |product, k| field.mul(&product, &k));
        fubini.coefficient(&[n]).map(|c| field.mul(&c, &factorial))
    };
    println!("{}", count(100_000)?);
    assert_eq!(count(10)?, 102_247_563);
    Ok(())
}
