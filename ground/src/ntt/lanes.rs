//! Vectors of residues, for each instruction set, and the choice among them at run time.
//!
//! Residues are integers of either sign, held exactly in doubles. With `p < 2^50` and `|w| ≤ p/2`:
//!
//! - `reduce(a)` is at most `p/2` in absolute value, give or take 1;
//! - `mul_mod(a, w)` needs `|a| ≤ 4p`, and is at most `p/2 + |a|/8`.
#![allow(unsafe_code)]

use std::array::from_fn;

/// Adding and subtracting this rounds a double below 2^51 to the nearest integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// A prime and its reciprocal, in every lane.
#[derive(Clone, Copy)]
pub(super) struct Modulus<L> {
    p: L,
    reciprocal: L,
}

impl<L: Lanes> Modulus<L> {
    #[inline(always)]
    pub(super) fn new(p: f64) -> Self {
        Self { p: L::splat(p), reciprocal: L::splat(1.0 / p) }
    }
}

/// `WIDTH` residues side by side.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    /// The four-lane vector of the same instruction set, for the last levels of a transform.
    type Quad: Quad;

    fn splat(x: f64) -> Self;
    /// Reads the first `WIDTH` values.
    fn load(from: &[f64]) -> Self;
    /// Writes the first `WIDTH` values.
    fn store(self, to: &mut [f64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul_mod(self, w: Self, m: Modulus<Self>) -> Self;
    fn reduce(self, m: Modulus<Self>) -> Self;
}

/// Four lanes.
pub(super) trait Quad: Lanes {
    fn transpose(rows: [Self; 4]) -> [Self; 4];
}

/// Lanes that any processor runs.
#[derive(Clone, Copy)]
pub(super) struct Portable<const N: usize>(pub(super) [f64; N]);

impl<const N: usize> Portable<N> {
    /// `a*w - q*p`, exactly, given that it is small.
    #[inline(always)]
    fn remainder(a: f64, w: f64, q: f64, p: f64) -> f64 {
        if cfg!(any(target_arch = "aarch64", target_feature = "fma")) {
            let high = a * w;
            (-q).mul_add(p, high) + a.mul_add(w, -high)
        } else {
            // Without the instruction, `mul_add` is a slow library call. The low words suffice.
            (a as i64).wrapping_mul(w as i64).wrapping_sub((q as i64).wrapping_mul(p as i64)) as f64
        }
    }
}

impl<const N: usize> Lanes for Portable<N> {
    const WIDTH: usize = N;
    type Quad = Portable<4>;

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self([x; N])
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self(from_fn(|i| from[i]))
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to[..N].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] - other.0[i]))
    }

    #[inline(always)]
    fn mul_mod(self, w: Self, m: Modulus<Self>) -> Self {
        let (p, reciprocal) = (m.p.0[0], m.reciprocal.0[0]);
        Self(from_fn(|i| {
            let (a, w) = (self.0[i], w.0[i]);
            let estimate = a * w * reciprocal;
            let r = Self::remainder(a, w, estimate + ROUNDER - ROUNDER, p);
            // The estimate was rounded once more than a fused one; reducing restores the bound.
            r - (r * reciprocal + ROUNDER - ROUNDER) * p
        }))
    }

    #[inline(always)]
    fn reduce(self, m: Modulus<Self>) -> Self {
        let (p, reciprocal) = (m.p.0[0], m.reciprocal.0[0]);
        Self(self.0.map(|a| a - (a * reciprocal + ROUNDER - ROUNDER) * p))
    }
}

impl Quad for Portable<4> {
    #[inline(always)]
    fn transpose(rows: [Self; 4]) -> [Self; 4] {
        from_fn(|i| Self(from_fn(|j| rows[j].0[i])))
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::x86_64::*;

    use super::{Lanes, Modulus, Quad, ROUNDER};

    /// Defines lanes by their intrinsics. `vectorized!` is the only place that names these types,
    /// and it does so only after the processor's features were detected.
    macro_rules! lanes {
        ($name:ident($vector:ty; $width:literal): $splat:ident $load:ident $store:ident $add:ident
         $sub:ident $mul:ident $fmadd:ident $fmsub:ident $fnmadd:ident) => {
            #[derive(Clone, Copy)]
            pub(in crate::ntt) struct $name($vector);

            impl Lanes for $name {
                const WIDTH: usize = $width;
                type Quad = Avx2;

                #[inline(always)]
                fn splat(x: f64) -> Self {
                    // SAFETY: the features were detected.
                    Self(unsafe { $splat(x) })
                }

                #[inline(always)]
                fn load(from: &[f64]) -> Self {
                    // SAFETY: the features were detected, and the slicing checks the length.
                    Self(unsafe { $load(from[..$width].as_ptr()) })
                }

                #[inline(always)]
                fn store(self, to: &mut [f64]) {
                    // SAFETY: the features were detected, and the slicing checks the length.
                    unsafe { $store(to[..$width].as_mut_ptr(), self.0) }
                }

                #[inline(always)]
                fn add(self, other: Self) -> Self {
                    // SAFETY: the features were detected.
                    Self(unsafe { $add(self.0, other.0) })
                }

                #[inline(always)]
                fn sub(self, other: Self) -> Self {
                    // SAFETY: the features were detected.
                    Self(unsafe { $sub(self.0, other.0) })
                }

                #[inline(always)]
                fn mul_mod(self, w: Self, m: Modulus<Self>) -> Self {
                    // SAFETY: the features were detected.
                    unsafe {
                        let high = Self($mul(self.0, w.0));
                        high.reduce(m).add(Self($fmsub(self.0, w.0, high.0)))
                    }
                }

                #[inline(always)]
                fn reduce(self, m: Modulus<Self>) -> Self {
                    // SAFETY: the features were detected.
                    unsafe {
                        let rounder = $splat(ROUNDER);
                        let quotient = $sub($fmadd(self.0, m.reciprocal.0, rounder), rounder);
                        Self($fnmadd(quotient, m.p.0, self.0))
                    }
                }
            }
        };
    }

    lanes!(Avx2(__m256d; 4): _mm256_set1_pd _mm256_loadu_pd _mm256_storeu_pd _mm256_add_pd
        _mm256_sub_pd _mm256_mul_pd _mm256_fmadd_pd _mm256_fmsub_pd _mm256_fnmadd_pd);
    lanes!(Avx512(__m512d; 8): _mm512_set1_pd _mm512_loadu_pd _mm512_storeu_pd _mm512_add_pd
        _mm512_sub_pd _mm512_mul_pd _mm512_fmadd_pd _mm512_fmsub_pd _mm512_fnmadd_pd);

    impl Quad for Avx2 {
        #[inline(always)]
        fn transpose([a, b, c, d]: [Self; 4]) -> [Self; 4] {
            // SAFETY: the features were detected.
            unsafe {
                let (ab0, ab1) = (_mm256_unpacklo_pd(a.0, b.0), _mm256_unpackhi_pd(a.0, b.0));
                let (cd0, cd1) = (_mm256_unpacklo_pd(c.0, d.0), _mm256_unpackhi_pd(c.0, d.0));
                [
                    Self(_mm256_insertf128_pd::<1>(ab0, _mm256_castpd256_pd128(cd0))),
                    Self(_mm256_insertf128_pd::<1>(ab1, _mm256_castpd256_pd128(cd1))),
                    Self(_mm256_permute2f128_pd::<0x31>(ab0, cd0)),
                    Self(_mm256_permute2f128_pd::<0x31>(ab1, cd1)),
                ]
            }
        }
    }
}

/// An instruction set that this processor has. Only detection makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(InstructionSet);

#[derive(Clone, Copy, Debug)]
pub(super) enum InstructionSet {
    Portable,
    /// The width of AVX-512, so that it is tested on processors without it.
    #[cfg(test)]
    PortableWide,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Isa {
    /// What this processor can run, slowest first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        let sets = [
            #[cfg(test)]
            Some(InstructionSet::PortableWide),
            Some(InstructionSet::Portable),
            #[cfg(target_arch = "x86_64")]
            avx2.then_some(InstructionSet::Avx2),
            #[cfg(target_arch = "x86_64")]
            (avx2 && is_x86_feature_detected!("avx512f")).then_some(InstructionSet::Avx512),
        ];
        sets.into_iter().flatten().map(Self)
    }

    pub(super) fn best() -> Self {
        Self::available().last().unwrap_or(Self(InstructionSet::Portable))
    }

    pub(super) fn get(self) -> InstructionSet {
        self.0
    }
}

/// Compiles a function, generic over its lanes `L`, once for each instruction set. The result
/// takes an [`Isa`] before its other arguments.
macro_rules! vectorized {
    ($(#[$doc:meta])* fn $name:ident<$lanes:ident>($($arg:ident: $type:ty),* $(,)?) $body:block) => {
        $(#[$doc])*
        #[allow(unsafe_code, reason = "calls code for the detected instruction set")]
        pub(super) fn $name(isa: $crate::ntt::lanes::Isa, $($arg: $type),*) {
            use $crate::ntt::lanes::{self, InstructionSet};

            #[inline(always)]
            fn generic<$lanes: lanes::Lanes>($($arg: $type),*) $body

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn avx2($($arg: $type),*) {
                generic::<lanes::x86::Avx2>($($arg),*);
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma,avx512f")]
            fn avx512($($arg: $type),*) {
                generic::<lanes::x86::Avx512>($($arg),*);
            }

            match isa.get() {
                InstructionSet::Portable => generic::<lanes::Portable<4>>($($arg),*),
                #[cfg(test)]
                InstructionSet::PortableWide => generic::<lanes::Portable<8>>($($arg),*),
                // SAFETY: an `Isa` exists only for features that were detected.
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx2 => unsafe { avx2($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx512 => unsafe { avx512($($arg),*) },
            }
        }
    };
}
pub(super) use vectorized;
