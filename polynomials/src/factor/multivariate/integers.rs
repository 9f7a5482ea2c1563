//! Several variables over Z: the factors at an integer point are lifted modulo one large prime.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Error, Result};
use krull_ground::internal::is_prime;
use krull_ground::{BigIntegersMod, Integers, IntegersMod};
use num_bigint::BigInt;

use super::{ATTEMPTS, Survey, product, survey};
use crate::Factoring;
use crate::dense::Dense;
use crate::factor::integers::{self, balanced, factor_squarefree, reduce};
use crate::factor::lifting::sparse::Lifting;
use crate::factor::{FiniteField, collinear, in_one_variable};
use crate::gcd::{Lex, WORD_PRIME, primitive_part};
use crate::sparse::Terms;

/// The irreducible factors of a primitive square-free polynomial over Z.
pub(crate) fn over_integers(f: &Terms<BigInt>) -> Result<Vec<Terms<BigInt>>> {
    if f.occurring().len() == 1 {
        return in_one_variable(&Integers, f, factor_squarefree);
    }
    if let Some(factors) = collinear::factors(&Integers, f, &over_integers)? {
        return Ok(factors);
    }
    let order = match survey(&Integers, f)? {
        Survey::Order(order) => order,
        Survey::Split([a, b]) => return Ok([over_integers(&a)?, over_integers(&b)?].concat()),
    };

    let (lex, mut random) = (Lex::from_terms(&Integers, f, &order), Random::new(0));
    // The size of the factors is a guess, which doubles whenever they fail to multiply to `f`.
    let mut bits = f.coefficients.iter().map(BigInt::bits).max().unwrap_or(0) + 8;
    for attempt in 0..ATTEMPTS {
        let coordinate_bits = 8 + attempt.min(40);
        let point: Vec<BigInt> = (1..order.len())
            .map(|_| (1 + (random.word() >> (64 - coordinate_bits))).into())
            .collect();
        let Some(local) = factors_at(&lex, &point)? else { continue };
        if local.len() == 1 {
            return Ok(vec![f.clone()]);
        }

        let image = Image { f, order: &order, point, local };
        let p = random_prime(bits.max(62), &mut random)?;
        let lifted = match u64::try_from(&p) {
            Ok(word) => image.lift(&IntegersMod::known_prime(word), |&c| c.into())?,
            Err(_) => image.lift(&BigIntegersMod::new(p)?, BigInt::clone)?,
        };
        let Some(factors) = lifted else { continue };
        let whole = primitive_part(&product(&Integers, &factors)?);
        if whole.sub(&Integers, &primitive_part(f)).is_empty() {
            return Ok(factors);
        }
        bits = 2 * bits.max(32);
    }
    Err(Error::undecided("no good evaluation point was found for factoring"))
}

/// The factors of the image of `f` at `point`, if that keeps its degree, has a constant term, and
/// is seen to be square-free.
fn factors_at(f: &Lex<BigInt>, point: &[BigInt]) -> Result<Option<Vec<Vec<BigInt>>>> {
    let image = f.clone().evaluate_tail(&Integers, point)?.dense(&Integers)?;
    let field = IntegersMod::known_prime(WORD_PRIME);
    if image.len() <= f.degree(0)
        || image[0] == BigInt::ZERO
        || !Dense(&field).is_squarefree(&reduce(&field, &image))?
    {
        return Ok(None);
    }
    factor_squarefree(&integers::primitive(&image)).map(Some)
}

/// A prime a little above `2^bits`.
fn random_prime(bits: u64, random: &mut Random) -> Result<BigInt> {
    let mut p = (BigInt::from(1) << bits) + 2 * (random.word() >> 24) + 1;
    while !is_prime(&p)? {
        p += 2;
    }
    Ok(p)
}

/// The `local` factors of `f` when the variables in `order` after the first are at `point`.
struct Image<'a> {
    f: &'a Terms<BigInt>,
    order: &'a [usize],
    point: Vec<BigInt>,
    local: Vec<Vec<BigInt>>,
}

impl Image<'_> {
    /// Candidates for the factors over Z, one for each local factor.
    fn lift<F: Factoring>(
        &self,
        field: &F,
        integer: fn(&F::Element) -> BigInt,
    ) -> Result<Option<Vec<Terms<BigInt>>>> {
        let f = self.f.map(field, |c| field.big_integer(c));
        let point: Vec<_> = self.point.iter().map(|c| field.big_integer(c)).collect();
        let mut local = Vec::new();
        for g in &self.local {
            local.push(Dense(field).monic(&reduce(field, g))?);
        }

        let finite = FiniteField::new(field)?;
        let sample = |random: &mut Random| finite.random(random);
        let mut lifting = Lifting { field, sample: &sample, random: Random::new(1) };
        let Some(lifted) = lifting.factors(&f, self.order, &point, local)? else { return Ok(None) };

        // The first coefficient of a factor divides that of `f`, so with that one it is integral.
        let modulus = field.characteristic().unwrap_or_default();
        let mut factors = Vec::new();
        for g in lifted {
            let scale = field.div(&f.coefficients[0], &g.coefficients[0])?;
            let multiple = g.map(&Integers, |c| balanced(integer(&field.mul(c, &scale)), &modulus));
            factors.push(primitive_part(&multiple));
        }
        Ok(Some(factors))
    }
}
