//! Counting binary words with no two adjacent ones, by the transfer-matrix method.
//! `1/(1 - A*x)` can be read as a series of matrices or as a matrix of series.

use krull::prelude::*;

pub(crate) fn main() -> krull::Result<()> {
    // Entry (i, j) says whether the digit j may follow the digit i.
    let steps = [[1, 1], [1, 0]];

    let matrices = MatrixRing::new(Integers, 2);
    let [x] = PowerSeriesRing::new(matrices.clone(), ["x"]).variables();
    let walks = (1 - matrices.from_integers(steps)? * x).inverse()?;
    println!("{walks:.2}");

    let series = PowerSeriesRing::new(Integers, ["x"]);
    let [x] = series.variables();
    let entries = (1 - MatrixRing::new(series, 2).from_integers(steps)? * x).inverse()?;
    let words = &entries[(0, 0)] + &entries[(0, 1)];
    println!("{words}");

    // Both give the Fibonacci numbers.
    assert_eq!(words.coefficient(&[48])?, 12_586_269_025_i64.into());
    assert_eq!(words.coefficient(&[48])?, walks.coefficient(&[49])?[(0, 0)]);
    Ok(())
}
