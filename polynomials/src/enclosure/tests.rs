use krull_algebra_traits::Elementary::{self, Atan, Cos, Erf, Exp, Log, Sin};
use krull_algebra_traits::internal::Random;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Interval, Rectangle};

/// A function, four times its argument, and 10^30 times its value, rounded, from mpmath.
#[rustfmt::skip]
const VALUES: &[(Elementary, [i32; 2], [i128; 2])] = &[
    (Exp, [1, 0], [1_284_025_416_687_741_484_073_420_568_062, 0]),
    (Exp, [-35, 7], [-28_245_106_174_874_456_041_882_722, 155_923_717_036_921_252_680_047_857]),
    (Log, [1, 1], [-1_039_720_770_839_917_964_125_848_182_187, 785_398_163_397_448_309_615_660_845_820]),
    (Log, [-6, 0], [405_465_108_108_164_381_978_013_115_464, 3_141_592_653_589_793_238_462_643_383_280]),
    (Log, [-6, -1], [419_164_595_202_221_603_349_583_592_599, -2_976_443_976_175_166_400_183_515_093_636]),
    (Log, [8, 0], [693_147_180_559_945_309_417_232_121_458, 0]),
    (Sin, [401, 0], [-277_282_856_454_851_303_353_672_057_019, 0]),
    (Sin, [3, -5], [1_287_222_910_026_491_885_758_735_107_906, -1_172_106_359_892_702_561_010_812_851_161]),
    (Cos, [1, 0], [968_912_421_710_644_784_144_595_449_494, 0]),
    (Cos, [0, 9], [4_796_567_530_460_195_028_666_793_366_876, 0]),
    (Atan, [28, 0], [1_428_899_272_190_732_696_418_470_074_537, 0]),
    (Atan, [0, 8], [1_570_796_326_794_896_619_231_321_691_640, 549_306_144_334_054_845_697_622_618_461]),
    (Atan, [0, -8], [-1_570_796_326_794_896_619_231_321_691_640, -549_306_144_334_054_845_697_622_618_461]),
    (Atan, [-3, 2], [-723_220_666_124_067_592_099_983_421_238, 310_428_283_077_195_755_334_440_591_376]),
    (Erf, [1, 0], [276_326_390_168_236_932_985_068_267_765, 0]),
    (Erf, [-17, 0], [-999_999_998_149_425_862_613_257_479_944, 0]),
    (Erf, [200, 0], [1_000_000_000_000_000_000_000_000_000_000, 0]),
    (Erf, [5, 3], [1_082_847_300_963_087_301_263_790_290_590, 95_112_382_222_118_510_242_732_168_313]),
];

#[test]
fn functions_enclose_their_values() {
    for &(function, argument, value) in VALUES {
        let at = |precision| {
            let [re, im] = argument.map(|n| Interval::integer(n, precision).scaled(-2));
            Rectangle { re, im }.apply(function).unwrap()
        };
        let [re, im] = value.map(|n| Interval::integer(n, 256));
        let scale = Rectangle::real(Interval::integer(10i128.pow(30), 256));
        let sharp = at(512);
        assert!(
            (&(&sharp * &scale) - &Rectangle { re, im }).upper_scale() <= 2,
            "{function}{argument:?}"
        );
        assert!(sharp.is_accurate_to(400), "{function}{argument:?}");
        assert!(!(&at(64) - &sharp).excludes_zero(), "{function}{argument:?}");
        assert_eq!(sharp.is_real(), value[1] == 0, "{function}{argument:?}");
    }
}

#[test]
fn arithmetic_encloses_the_exact_result() {
    let mut random = Random::new(1);
    let mut number = |bits| {
        let denominator = random.integer(bits).pow(2) + BigInt::from(1);
        BigRational::new(random.integer(200 - bits) * 2 + 1, denominator)
    };
    for bits in 1..200 {
        let [a, b, c] = [bits, 200 - bits, 70].map(&mut number);
        let [x, y, z] = [&a, &b, &c].map(|q| Interval::rational(q, 12).unwrap());
        let found = &(&(&x * &y) - &z) + &x.inverse().unwrap();
        let exact = Interval::rational(&(&a * b - c + a.recip()), 2000).unwrap();
        assert_eq!((&found - &exact).lower_scale(), None);
    }
}
