//! Shapes, ranks, kernels and linear systems.

use krull::prelude::*;
use krull::{ApproximationRing, Error, FreeModule, MatrixSpace, Result, with_zero_tests};

use crate::support::{Random, assert_undefined, modulo, polynomial, q, small};

fn parsed<R: Parse>(base: &R, rows: &[&[&str]]) -> Result<Matrix<R>> {
    MatrixSpace::new(base.clone(), rows.len(), rows[0].len()).from_fn(|i, j| base.parse(rows[i][j]))
}

#[track_caller]
fn assert_undecided<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
    match result {
        Err(Error::Undecided(message)) if message.to_string().contains(cause) => {}
        other => panic!("wanted a doubt about `{cause}`, got {other:?}"),
    }
}

/// The size of the largest minor that is not zero.
fn rank_by_minors<R: Ring>(m: &Matrix<R>) -> Result<usize> {
    let base = m.ring().base();
    let subsets = |n: usize| {
        (0..1 << n).map(move |bits| (0..n).filter(|i| bits >> i & 1 == 1).collect::<Vec<_>>())
    };
    let mut rank = 0;
    for rows in subsets(m.row_count()) {
        for columns in subsets(m.column_count()).filter(|columns| columns.len() == rows.len()) {
            let minor = MatrixSpace::new(base.clone(), rows.len(), rows.len())
                .from_fn(|i, j| Ok(m[(rows[i], columns[j])].clone()))?;
            if !base.decide_zero(&minor.determinant()?)? {
                rank = rank.max(rows.len());
            }
        }
    }
    Ok(rank)
}

/// Random products of every small shape, against their minors and a planted solution.
fn check_domain<R: Ring>(
    base: &R,
    rounds: usize,
    entry: impl Fn(&mut Random) -> R::Element,
) -> Result<()> {
    let mut random = Random::new(15);
    for _ in 0..rounds {
        let [rows, inner, columns] = [(); 3].map(|()| random.below(5));
        let mut sample = |rows, columns| {
            MatrixSpace::new(base.clone(), rows, columns).from_fn(|_, _| Ok(entry(&mut random)))
        };
        let m = sample(rows, inner)? * sample(inner, columns)?;
        let rank = rank_by_minors(&m)?;
        assert_eq!((m.rank()?, m.transpose().rank()?), (rank, rank), "{m}");

        let kernel = m.kernel()?;
        assert_eq!(kernel.len(), columns - rank);
        for v in &kernel {
            assert!(m.ring().vectors().decide_zero(&(&m * v))?, "{m} * {v}");
        }
        let basis = MatrixSpace::new(base.clone(), kernel.len(), columns)
            .from_rows(kernel.iter().map(|v| v.entries().to_vec()))?;
        assert_eq!(rank_by_minors(&basis)?, kernel.len());

        let vectors = FreeModule::new(base.clone(), columns);
        let planted = vectors.from_entries((0..columns).map(|_| entry(&mut random)))?;
        match m.solve(&(&m * &planted)) {
            Ok(found) if rank == columns => assert!(vectors.decide_zero(&(found - planted))?),
            outcome => {
                assert!(rank < columns, "{m}: {outcome:?}");
                assert!(matches!(outcome, Err(Error::Undefined(_))), "{m}: {outcome:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn elimination_agrees_with_minors() -> Result<()> {
    check_domain(&Rationals, 100, |random| small(&Rationals, random))?;
    check_domain(&modulo(3), 200, |random| random.below(3) as u64)?;
    check_domain(&Integers, 300, |random| small(&Integers, random))?;
    let ring = PolynomialRing::new(Integers, ["x", "y"]);
    check_domain(&ring, 40, |random| polynomial(&ring, random, 2, 1))?;
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    let [x] = series.variables();
    check_domain(&series, 30, |random| x.pow(random.below(3) as u64) * (random.below(5) as i64 - 2))
}

#[test]
fn a_domain_with_no_division_still_has_ranks() -> Result<()> {
    #[derive(Clone, Debug, PartialEq)]
    struct Plain;
    impl AbelianGroup for Plain {
        type Element = BigInt;
        fn zero(&self) -> BigInt {
            BigInt::ZERO
        }
        fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
            a + b
        }
        fn neg(&self, a: &BigInt) -> BigInt {
            -a
        }
        fn is_zero(&self, a: &BigInt) -> bool {
            *a == BigInt::ZERO
        }
    }
    impl Ring for Plain {
        fn one(&self) -> BigInt {
            1.into()
        }
        fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
            a * b
        }
        fn kind(&self) -> RingKind {
            RingKind::Domain
        }
    }
    let m =
        MatrixSpace::new(Plain, 3, 4).from_integers([[2, 3, 5, 7], [6, 4, 9, 2], [8, 3, 3, 4]])?;
    let kernel = m.kernel()?;
    assert_eq!((m.rank()?, kernel.len()), (3, 1));
    assert!(m.ring().vectors().is_zero(&(&m * &kernel[0])) && kernel[0][3] != BigInt::ZERO);
    Ok(())
}

#[test]
fn shapes_must_fit() -> Result<()> {
    let tall = MatrixSpace::new(Rationals, 3, 2).from_integers([[1, 0], [1, 1], [1, 2]])?;
    assert_eq!(&tall * 2, 2 * &tall);
    assert_eq!(&tall / 2, tall.scale(&q(1, 2))?);
    assert_eq!(-&tall + tall.scale_right(&q(2, 1))?, tall);
    assert_ne!(tall, tall.transpose());
    assert_eq!((tall.get(2, 1), tall.get(1, 2)), (Some(&q(2, 1)), None));

    assert_undefined(tall.checked_mul(&tall), "no product of a 3x2 and a 3x2");
    assert_undefined(tall.checked_add(&tall.transpose()), "no sum of a 3x2 and a 2x3");
    assert_undefined(tall.inverse(), "square");
    assert_undefined(tall.pow(0), "square");
    assert_undefined(tall.determinant(), "square");
    assert_undefined(tall.solve(&Rationals.parse_vector("[1, 2]")?), "length 3, not 2");
    assert_undefined(tall.solve(&Rationals.parse_vector("[1, 3, 6]")?), "contradict");
    assert_undefined(tall.space().from_integers([[1, 2]]), "does not fit");
    assert_undefined(PowerSeriesRing::new(tall.ring().clone(), ["x"]).constant(&tall), "mixed");

    let one = |n| MatrixRing::new(modulo(n), 2).one();
    assert_undefined(one(5).checked_mul(&one(7)), "mixed rings");
    assert_undefined(one(5).solve(&one(7).ring().vectors().zero()), "mixed rings");
    Ok(())
}

#[test]
fn an_assigned_stranger_is_refused() -> Result<()> {
    let mut m = MatrixRing::new(modulo(7), 2).one();
    m[(0, 1)] = 6;
    assert_eq!(m.inverse()?[(0, 1)], 1);
    let mut v = m.ring().vectors().zero();
    v[0] = 7;
    assert_undefined(m.solve(&v), "mixed rings");
    m[(1, 1)] = 7;
    assert_undefined(m.rank(), "mixed rings");
    assert_undefined(m.checked_mul(&m), "mixed rings");
    Ok(())
}

#[test]
fn zero_divisors_and_noncommutative_entries() -> Result<()> {
    let six = MatrixRing::new(modulo(6), 2);
    let invertible = six.from_integers([[2, 3], [3, 2]])?;
    assert_eq!((invertible.rank()?, invertible.kernel()?.len()), (2, 0));
    let b = six.vectors().from_entries([1, 2])?;
    assert_eq!(&invertible * invertible.solve(&b)?, b);
    assert_eq!(six.from_integers([[2, 1], [4, 2]])?.kernel()?[0].entries(), [1, 4]);
    assert_undecided(six.from_integers([[1, 0], [0, 2]])?.rank(), "no entry that is a unit");
    assert_undefined(six.from_integers([[1, 0], [0, 2]])?.solve(&b), "not a unit");

    let blocks = MatrixRing::new(Rationals, 2);
    let [a, b, c] = [[[1, 2], [3, 4]], [[0, 1], [1, 1]], [[2, 0], [5, 1]]]
        .map(|rows| blocks.from_integers(rows).unwrap());
    let square = MatrixRing::new(blocks.clone(), 2);
    let dependent = square.from_rows([[a.clone(), b.clone()], [&c * &a, &c * &b]])?;
    assert_eq!(&dependent * &dependent.kernel()?[0], square.vectors().zero());
    assert_eq!((dependent.rank()?, dependent.transpose().rank()?), (1, 2));
    assert_undefined(dependent.determinant(), "commutative");
    Ok(())
}

#[test]
fn rounding_decides_no_rank() -> Result<()> {
    let floats = MatrixRing::new(Floats::<f64>::default(), 2);
    let m = floats.from_rows([[1e-20, 1.0], [1.0, 1.0]])?;
    assert_eq!(m.solve(&floats.vectors().from_entries([1.0, 2.0])?)?.entries(), [1.0, 1.0]);
    assert_undecided(m.rank(), "rounds");
    let series = PowerSeriesRing::new(*floats.base(), ["x"]);
    assert_undecided(m.map_coefficients(&series, |&c| Ok(series.lift(c)))?.kernel(), "rounds");

    let codes = HenselCodes::new(5, 4)?;
    assert_eq!(parsed(&codes, &[&["5", "1/3"], &["2", "7"]])?.rank()?, 2);
    assert_undecided(parsed(&codes, &[&["1", "2"], &["1", "627"]])?.rank(), "may be zero");
    Ok(())
}

#[test]
fn a_doubt_about_a_series_is_undecided() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let m = parsed(&ring, &[&["sin(x)", "1 - cos(x)"], &["1 + cos(x)", "sin(x)"]])?;
    let quick = krull::Budget::default().search_bound(20);
    assert_undecided(quick.run(|| m.rank()), "may be zero");
    assert_eq!(quick.run(|| with_zero_tests::<Rationals, _>(|| m.rank()))?, 1);

    // A doubt beside a certain pivot does not matter.
    let hidden = ring.from_fn(|_| Ok(q(0, 1)));
    let row = MatrixSpace::new(ring.clone(), 1, 2).from_rows([[hidden, ring.parse("x^3")?]])?;
    assert_eq!(row.rank()?, 1);

    let approximations = ApproximationRing::new(Rationals, ["x"], 4);
    let m = parsed(&approximations, &[&["1/(1 - x)", "1"], &["1", "1 - x"]])?;
    assert_undecided(m.rank(), "may be zero");
    let truncated = TruncatedRing::new(Rationals, ["x"], 4);
    assert_eq!(parsed(&truncated, &[&["1/(1 - x)", "1"], &["1", "1 - x"]])?.rank()?, 1);
    Ok(())
}

#[test]
fn systems_over_series() -> Result<()> {
    let rows: &[&[&str]] = &[&["1", "1"], &["1", "exp(x)"]];
    let laurent = LaurentSeriesRing::new(Rationals, ["x"]);
    let solution = parsed(&laurent, rows)?.solve(&laurent.parse_vector("[0, 1]")?)?;
    assert_eq!(solution[1].truncate(3)?.to_string(), "x^(-1) - 1/2 + 1/12*x - 1/720*x^3");
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    let solution = parsed(&series, rows)?.solve(&series.parse_vector("[0, x]")?)?;
    assert_eq!(solution[1].truncate(2)?.to_string(), "1 - 1/2*x + 1/12*x^2");
    assert_undefined(parsed(&series, rows)?.solve(&series.parse_vector("[0, 1]")?), "fractions");

    // A pivot on x^3 would lose three of the four terms.
    let ring = ApproximationRing::new(Rationals, ["x"], 4);
    let m = parsed(&ring, &[&["x^3/(1 - x)", "1"], &["1", "1"]])?;
    assert_eq!(m.solve(&ring.parse_vector("[1, 2]")?)?[0].to_string(), "1 + x^3 + O(x^4)");
    Ok(())
}

#[test]
fn a_matrix_that_is_singular_but_for_rounding_is_refused() -> Result<()> {
    let (floats, mut random) = (Floats::<f64>::new(), Random::new(3));
    let mut sample = |rows, columns| {
        MatrixSpace::new(floats, rows, columns).from_fn(|_, _| Ok((random.below(999) as f64).sin()))
    };
    for n in (2..7).cycle().take(100) {
        let m = sample(n, n - 1)? * sample(n - 1, n)?;
        assert!(m.inverse().is_err(), "{m}");
        assert!(m.solve(&m.ring().vectors().from_entries(vec![1.0; n])?).is_err(), "{m}");
        let regular = sample(n, n)?;
        let scaled = |i: usize, j: usize| Ok(regular[(i, j)] * 1e20f64.powi(i as i32 - j as i32));
        regular.ring().from_fn(scaled)?.inverse()?;
    }
    let hilbert = MatrixRing::new(floats, 10).from_fn(|i, j| Ok(1.0 / (i + j + 1) as f64))?;
    assert!((hilbert.inverse()?[(0, 0)] - 100.0).abs() < 0.1);

    let series = MatrixRing::new(PowerSeriesRing::new(floats, ["x"]), 2);
    let m = series.parse("matrix([[sqrt(2)*exp(x), sqrt(6)], [1, sqrt(3)]])")?;
    assert!(m.inverse().is_err());
    assert_eq!((m.ring().one() * 2).inverse()?[(0, 0)].coefficient(&[0])?, 0.5);
    Ok(())
}

#[test]
fn matrices_divide_exactly() -> Result<()> {
    let matrices = MatrixRing::new(Integers, 2);
    let a = matrices.from_integers([[1, 2], [3, 4]])?;
    let b = matrices.from_integers([[2, 1], [0, 3]])?;
    assert_eq!(&a * 2 / 2, a);
    assert_eq!(&a * &b / &b, a);
    assert_eq!(matrices.left_div(&(&b * &a), &b)?, a);
    assert_undefined(a.checked_div(&b), "not a unit");
    assert!(matrices.zero().checked_div(&matrices.from_integers([[2, 4], [3, 6]])?).is_err());
    assert_eq!((Integers.parse_vector("[2, 6]")? / 2).to_string(), "[1, 3]");
    let six = MatrixRing::new(modulo(6), 2);
    assert!(six.integer(4).checked_div(&six.integer(2)).is_err());

    let [t] = PolynomialRing::new(Rationals, ["t"]).variables();
    let identity = MatrixRing::new(t.ring().clone(), 2).one();
    assert_eq!(&t * &identity / &t, identity);

    let [x] = PowerSeriesRing::new(matrices, ["x"]).variables();
    assert_eq!((&a * 2 * &x / 2).coefficient(&[1])?, a);
    assert_undefined((&a * &x / 2).coefficient(&[1]), "not exact");
    let (f, g) = ((1 - &a * &x).inverse()?, &b + &a * &x);
    assert!((&f * &g / &g).equals_up_to(&f, 8)?);
    assert!((&g * &f).left_div(&g)?.equals_up_to(&f, 8)?);
    Ok(())
}

#[test]
fn blocks_without_a_unit_are_combined() -> Result<()> {
    for (p, n) in [(101, 2), (2, 2), (101, 3)] {
        let blocks = MatrixRing::new(modulo(p), n);
        let unit = |i, j| blocks.from_fn(|row, column| Ok(u64::from((row, column) == (j, i))));
        let swap = MatrixRing::new(blocks.clone(), n).from_fn(unit)?;
        assert_eq!(swap.inverse()?, swap);
        let singular = swap.ring().from_fn(|_, _| unit(0, 0))?;
        assert_undecided(singular.inverse(), "no entry that is a unit");

        let [x] = PowerSeriesRing::new(swap.ring().clone(), ["x"]).variables();
        assert_eq!((&swap + &x).inverse()?.coefficient(&[1])?, -swap.ring().one());
        assert_undecided((&singular + &x).inverse(), "could not be inverted");
    }
    Ok(())
}

#[test]
fn eigenvalues_over_floats_must_be_apart() -> Result<()> {
    let matrices = MatrixRing::new(PowerSeriesRing::new(Floats::<f64>::new(), ["x"]), 2);
    // The smaller is (3 - sqrt(1 + 4*x^2))/2.
    let eigenvalues = matrices.parse("matrix([[1, x], [x, 2]])")?.eigenvalues()?;
    for (degree, wanted) in [(0, 1.0), (2, -1.0), (4, 1.0), (6, -2.0)] {
        assert!((eigenvalues[0].coefficient(&[q(degree, 1)])? - wanted).abs() < 1e-12);
    }
    for repeated in ["[1, x], [x, 1]", "[sqrt(2), 2 + x], [-1, -sqrt(2)]"] {
        let m = matrices.parse(&format!("matrix([{repeated}])"))?;
        assert!(matches!(m.eigenvalues(), Err(Error::Precision(_))), "{repeated}");
    }
    Ok(())
}

#[test]
fn errors_speak_of_what_the_caller_wrote() -> Result<()> {
    let ((four, _), (_, a)) = (krull::FiniteField::of_order(4)?, krull::FiniteField::of_order(9)?);
    assert_undefined(MatrixRing::new(four, 1).one().set(0, 0, a), "rings: a is not an element");

    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let m = parsed(&ring, &[&["x^2", "0"], &["0", "x^2"]])?;
    assert_undefined(ring.matrix_function(&m, |z| z.sqrt()), "around 0, the eigenvalue");
    Ok(())
}
