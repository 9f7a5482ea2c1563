//! The ground rings against the laws, and their kernels against the definition.

use std::num::Wrapping;

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Convolution, Error, Factor, Memo, Ring, RingKind, laws};
use krull_ground::internal::{fraction, gcd, is_prime, multiply, reconstruct};
use krull_ground::*;
use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::{BigRational, Rational64};

const MODULI: [u64; 10] = [
    2,
    12,
    12_289,
    998_244_353,
    1_000_000_007,
    1 << 32,
    0x3_f000_0000_0001,
    (1 << 61) - 1,
    u64::MAX - 58,
    u64::MAX,
];

fn integers(random: &mut Random, sizes: &[usize]) -> Vec<BigInt> {
    sizes.iter().map(|&bits| random.integer(bits)).collect()
}

#[test]
fn integers_and_rationals_obey_the_laws() {
    let samples = integers(&mut Random::new(1), &[3, 62, 63, 64, 65, 200, 2000]);
    laws::check_euclidean_domain(&Integers, &samples).unwrap();
    let fractions: Vec<_> =
        samples.windows(2).take(5).map(|pair| fraction(&pair[0], &pair[1])).collect();
    laws::check_field(&Rationals, &fractions).unwrap();
}

#[test]
fn residues_obey_the_laws_and_match_big_integers() {
    let mut random = Random::new(2);
    for n in MODULI {
        let (ring, big) = (IntegersMod::new(n).unwrap(), BigIntegersMod::new(n).unwrap());
        let samples = [n - 1, n / 2, random.word() % n, random.word() % n];
        laws::check_ring(&ring, &samples).unwrap();
        assert_eq!(ring.kind(), big.kind());
        for _ in 0..500 {
            let (a, b) = (random.integer(150), random.integer(64));
            let (x, y) = (ring.big_integer(&a), ring.big_integer(&b));
            assert_eq!(BigInt::from(ring.mul(&x, &y)), (&a * &b).mod_floor(&n.into()));
            assert_eq!(BigInt::from(ring.add(&x, &y)), (&a + &b).mod_floor(&n.into()));
            assert_eq!(ring.inverse(&x).ok().map(BigInt::from), big.inverse(&x.into()).ok());
        }
    }
    laws::check_field(&PrimeField::new(u64::MAX - 58).unwrap(), &[2, u64::MAX - 59]).unwrap();
    let field = BigPrimeField::new((BigInt::from(1) << 127) - 1).unwrap();
    laws::check_field(&field, &[field.integer(-2), field.big_integer(&random.integer(126))])
        .unwrap();
}

#[test]
fn bad_moduli_are_refused() {
    assert!(IntegersMod::new(0).is_err() && IntegersMod::new(1).is_err());
    assert_eq!(PrimeField::new(561).unwrap_err(), Error::undefined("561 is not prime"));
    assert!(BigIntegersMod::new(-5).is_err());
    // A strong pseudoprime to every base up to 37.
    assert!(!is_prime(&"318665857834031151167461".parse().unwrap()).unwrap());
}

#[test]
fn adapters_obey_the_laws() {
    laws::check_ring(
        &NumRing::<Wrapping<u64>>::new().commutative(),
        &[Wrapping(3), Wrapping(u64::MAX - 9)],
    )
    .unwrap();
    laws::check_field(
        &NumField::<Rational64>::new(),
        &[Rational64::new(2, 3), Rational64::new(-5, 2)],
    )
    .unwrap();
    laws::check_field(&Floats::<f64>::new(), &[0.5, -4.0]).unwrap();
    laws::check_field(&Floats::new(), &[Complex::new(0.0, 2.0), Complex::new(1.0, 1.0)]).unwrap();
    assert!(matches!(NumField::<i64>::new().inverse(&2), Err(Error::Undefined(_))));
    assert!(matches!(NumRing::<i64>::new().inverse(&2), Err(Error::Undecided(_))));
}

#[test]
fn the_law_kit_catches_a_false_ring() {
    #[derive(Clone, Debug, PartialEq)]
    struct Saturating;
    impl AbelianGroup for Saturating {
        type Element = i8;
        fn zero(&self) -> i8 {
            0
        }
        fn add(&self, a: &i8, b: &i8) -> i8 {
            a.wrapping_add(*b)
        }
        fn neg(&self, a: &i8) -> i8 {
            a.wrapping_neg()
        }
        fn is_zero(&self, a: &i8) -> bool {
            *a == 0
        }
    }
    impl Ring for Saturating {
        fn one(&self) -> i8 {
            1
        }
        fn mul(&self, a: &i8, b: &i8) -> i8 {
            a.saturating_mul(*b)
        }
        fn kind(&self) -> RingKind {
            RingKind::Commutative
        }
    }
    let violation = laws::check_ring(&Saturating, &[50, 3]).unwrap_err();
    assert!(violation.to_string().contains("a*(b + c) = a*b + a*c"), "{violation}");
}

/// Random sums and windows, with factors from `sample(random, degree)`, against the definition.
fn check_convolutions<R: Ring<Element: PartialEq>>(
    ring: &R,
    size: usize,
    sample: impl Fn(&mut Random, usize) -> R::Element,
) {
    let mut random = Random::new(size as u64);
    for _ in 0..6 {
        let lengths = [size, random.below(size + 1), random.below(size + 1)];
        let data =
            lengths.map(|length| (0..length).map(|k| sample(&mut random, k)).collect::<Vec<_>>());
        let memo = Memo::default();
        let factors = [
            Factor::new(&data[0], Some(&memo)),
            Factor::new(&data[1], None),
            Factor::new(&data[2], None),
        ];
        for sums in [&[&[(0, 1)][..]][..], &[&[(0, 0)]], &[&[(1, 0), (2, 2)], &[], &[(0, 2)]]] {
            let start = random.below(size) * random.below(2);
            let job = Convolution::new(&factors, sums, start..start + random.below(2 * size + 2));
            for (sum, got) in sums.iter().zip(ring.convolve(&job).unwrap()) {
                assert_eq!(got.len(), job.window.len());
                for (k, got) in job.window.clone().zip(got).step_by(size / 16 + 1) {
                    let mut wanted = ring.zero();
                    for (a, b) in job.pairs(sum) {
                        for i in (0..a.len().min(k + 1)).filter(|i| k - i < b.len()) {
                            wanted = ring.add(&wanted, &ring.mul(&a[i], &b[k - i]));
                        }
                    }
                    assert_eq!(got, wanted, "{ring:?}, degree {k} in {:?}", job.window);
                }
            }
        }
    }
}

#[test]
fn convolutions_match_the_definition() {
    for size in [1, 7, 60, 300] {
        for bits in [1, 20, 40, 62, 63, 64, 127, 700] {
            check_convolutions(&Integers, size, |random, _| random.integer(bits));
            check_convolutions(&Integers, size, |_, _| (BigInt::from(1) << bits) - 1);
        }
        check_convolutions(&Integers, size, |random, k| random.integer(5 * k));
        check_convolutions(&Rationals, size.min(60), |random, k| {
            fraction(&random.integer(30), &(k % 7 + 1).into())
        });
        check_convolutions(&NumRing::<Wrapping<u32>>::new(), size, |random, _| {
            Wrapping(random.word() as u32)
        });
        let big = BigIntegersMod::new(BigInt::from(10).pow(50)).unwrap();
        check_convolutions(&big, size, |random, _| big.big_integer(&random.integer(200)));
    }
    for (n, size) in MODULI.into_iter().flat_map(|n| [5, 70, 900, 5000].map(|size| (n, size))) {
        let ring = IntegersMod::new(n).unwrap();
        check_convolutions(&ring, size, |random, _| random.word() % n);
        check_convolutions(&ring, size, |_, _| n - 1);
    }
}

#[test]
fn long_products_and_gcds_match_num_bigint() {
    let samples = integers(&mut Random::new(3), &[0, 40, 64, 130, 8190, 8200, 30_000, 200_000]);
    for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
        assert_eq!(multiply(a, b), a * b);
        if a.bits().max(b.bits()) < 10_000 {
            let (a, b) = (a * &samples[3] * 8, b * &samples[3] * 4);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }
}

#[test]
fn cancel_finds_a_content_that_the_ends_overestimate() {
    let mut numerators = [90, 6, 90, 180, 0, 90].map(|n| Rationals.integer(n));
    let mut denominator = BigInt::from(900);
    Rationals.cancel(&mut numerators, &mut denominator);
    assert_eq!(numerators, [15, 1, 15, 30, 0, 15].map(|n| Rationals.integer(n)));
    assert_eq!(denominator, 150.into());
}

#[test]
fn reconstruction_inverts_reduction_within_the_farey_range() {
    let ring = BigIntegersMod::new(625).unwrap();
    for (n, d) in (-17..=17).flat_map(|n| (1..=17).map(move |d| (n, d))).filter(|(_, d)| d % 5 != 0)
    {
        let q = BigRational::new(n.into(), d.into());
        assert_eq!(reconstruct(&ring.rational(&q).unwrap(), ring.modulus()), Some(q));
    }
    assert_eq!(reconstruct(&21.into(), ring.modulus()), None);
}

#[test]
fn short_integer_products_carry_at_every_size() {
    for bits in [1, 55, 56, 57, 63, 64, 112, 113, 127, 128, 200] {
        let top = BigInt::from(2).pow(bits) - 1u8;
        let a = vec![top.clone(); 24];
        let b: Vec<_> = (0..30).map(|i| if i < 20 { -&top } else { &top + i }).collect();
        let plain =
            |k: usize| (0..24).filter_map(|i| Some(&a[i] * b.get(k.checked_sub(i)?)?)).sum();
        assert_eq!(
            Integers.mul_window(&a, &b, 3..60).unwrap(),
            (3..60).map(plain).collect::<Vec<BigInt>>()
        );
    }
}
