//! Solving a Hilbert system exactly, with numbers that never grow: compute in Hensel codes, and
//! read the fractions back at the end.

use krull::prelude::*;

pub(crate) fn main() -> krull::Result<()> {
    // 20 digits in base 101 leave room for numerators and denominators up to 10^19.
    let (codes, n) = (HenselCodes::new(101, 20)?, 6);
    let matrices = MatrixRing::new(codes.clone(), n);
    let entry = |i: usize, j: usize| 1 / codes.integer((i + j + 1) as i64);
    let hilbert = matrices.from_rows((0..n).map(|i| (0..n).map(move |j| entry(i, j))))?;

    let solution = hilbert.solve(&matrices.vectors().from_entries(vec![codes.one(); n])?)?;
    let exact = solution
        .entries()
        .iter()
        .map(|code| code.to_rational())
        .collect::<krull::Result<Vec<_>>>()?;
    exact.iter().for_each(|x| println!("{x}"));
    assert_eq!(exact, [-6, 210, -1680, 5040, -6300, 2772].map(|x| Rationals.integer(x)));
    Ok(())
}
