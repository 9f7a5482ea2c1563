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
    (Elementary::Gamma, [-9, 0], [-1_742_814_865_728_252_650_850_273_142_561, 0]),
    (Elementary::Gamma, [3, 5], [311_399_090_861_061_281_903_476_639_127, -199_662_870_415_569_074_726_665_413_019]),
    (Elementary::LogGamma, [-9, 0], [555_501_545_020_647_470_593_575_893_540, -9_424_777_960_769_379_715_387_930_149_839]),
    (Elementary::LogGamma, [-30, -1], [-8_681_754_199_803_651_270_424_591_936_580, 24_612_678_003_503_890_383_641_803_208_701]),
    (Elementary::Polygamma(0), [1, 2], [-880_416_307_254_067_026_153_115_521_656, 2_148_028_401_414_828_622_086_183_515_398]),
    (Elementary::Polygamma(3), [7, 0], [800_349_571_887_636_797_291_116_227_284, 0]),
    (Elementary::EulerGamma, [0, 0], [577_215_664_901_532_860_606_512_090_082, 0]),
    (Elementary::Zeta, [12, 0], [1_202_056_903_159_594_285_399_738_161_511, 0]),
    (Elementary::BesselJ(0), [40, 0], [-245_935_764_451_348_335_197_760_862_485, 0]),
    (Elementary::BesselJ(3), [5, -6], [-119_561_395_089_545_460_586_176_454_561, -110_390_197_885_777_478_519_647_411_204]),
    (Elementary::Polylog(2), [-3, 0], [-642_761_268_839_978_879_105_290_401_047, 0]),
    (Elementary::Polylog(4), [1, 2], [236_136_853_625_937_037_841_281_239_835, 514_829_506_634_251_214_144_882_727_650]),
    (Elementary::LambertW, [-1, 0], [-357_402_956_181_388_903_068_811_104_056, 0]),
    (Elementary::LambertW, [400, 0], [3_385_630_140_290_050_184_888_244_364_530, 0]),
];

#[test]
fn functions_enclose_their_values() {
    for &(function, argument, value) in VALUES {
        let at = |precision| {
            let [re, im] = argument.map(|n| Interval::integer(n, precision).scaled(-2));
            let z = Rectangle { re, im };
            z.apply(function).or_else(|_| z.special(function, precision)).unwrap()
        };
        let [re, im] = value.map(|n| Interval::integer(n, 256));
        let scale = Rectangle::real(Interval::integer(10i128.pow(30), 256));
        let sharp = at(512);
        assert!(
            (&(&sharp * &scale) - &Rectangle { re, im }).upper_scale() <= 2,
            "{function}{argument:?}"
        );
        let bits = if function == Elementary::LambertW { 250 } else { 400 };
        assert!(sharp.is_accurate_to(bits), "{function}{argument:?}");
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
