//! The coefficients that a session begins with.

use krull_algebra_traits::{Error, Extension, Result};
use krull_ground::internal::as_prime_power;
use krull_ground::{
    BigIntegersMod, BigPrimeField, Floats, HenselCodes, Integers, IntegersMod, Rationals,
};
use krull_polynomials::{Algebraic, AlgebraicField, Factoring, Polynomial};
use num_bigint::BigInt;

use crate::dynamic::{Case, Dynamic, Scalar, wrap};

/// The name of the generator of a finite field whose modulus was not given.
const CHOSEN_GENERATOR: &str = "_g";

/// The coefficients that a [`Session`](crate::Session) begins with: [`Rationals`], [`Integers`],
/// [`IntegersMod`], [`BigIntegersMod`], [`HenselCodes`], [`Floats`] or a
/// [finite field](Self::finite_field).
#[derive(Clone, Debug)]
pub struct Ground {
    pub(crate) ring: Dynamic,
    pub(crate) generator: Option<Generator>,
}

/// The element that generates a finite field, and the name that has it as its value.
#[derive(Clone, Debug)]
pub(crate) struct Generator {
    pub(crate) name: String,
    pub(crate) value: Scalar,
}

macro_rules! grounds {
    ($($ring:ty),*) => {$(
        impl From<$ring> for Ground {
            fn from(ring: $ring) -> Self {
                Self { ring: ring.dynamic(), generator: None }
            }
        }
    )*};
}
grounds!(Rationals, Integers, IntegersMod, BigIntegersMod, HenselCodes, Floats);

impl Ground {
    /// The field with `order` elements, whose generator is named `_g`. The modulus depends on `order`
    /// alone; [`Session::extension`](crate::Session::extension) takes one of your own. Fails unless
    /// `order` is a power of a prime.
    ///
    /// ```
    /// use krull::symbolic::{Ground, Session};
    ///
    /// let mut session = Session::new(Ground::finite_field(9)?);
    /// assert_eq!(session.evaluate("_g^9")?.to_string(), "_g");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn finite_field(order: impl Into<BigInt>) -> Result<Self> {
        let order = order.into();
        let power = as_prime_power(&order)?.ok_or_else(|| {
            Error::undefined(format!("no field has {order} elements: that is no power of a prime"))
        })?;
        let prime_field = match u64::try_from(&power.prime) {
            Ok(word) => IntegersMod::new(word)?.dynamic(),
            Err(_) => BigPrimeField::new(power.prime)?.as_ring().dynamic(),
        };

        let (field, generator) = AlgebraicField::finite(prime_field.clone(), power.exponent)?;
        let Some((_, minimal)) = field.generators().pop() else {
            return Ok(Self::generated(&field, generator, CHOSEN_GENERATOR));
        };
        let modulus = minimal.dense_in(0)?.iter().map(Polynomial::value_at_origin).collect();
        let (field, generator) =
            AlgebraicField::new(prime_field).adjoin_irreducible(modulus, CHOSEN_GENERATOR);
        Ok(Self::generated(&field, generator, CHOSEN_GENERATOR))
    }

    /// The prime field of the coefficients of `modulus`, with a root of it.
    pub(crate) fn with_modulus(modulus: &Polynomial<Dynamic>) -> Result<Self> {
        let base = modulus.ring().base();
        let is_residues = matches!(base, Dynamic::Residues(_) | Dynamic::BigResidues(_));
        if !is_residues || !base.has_gcds() {
            return Err(Error::undefined(format!(
                "the modulus of a finite field has its coefficients in Z/p for a prime p, not in {base:?}"
            )));
        }
        let prime_field = AlgebraicField::new(base.clone());
        let lifted = modulus.map_coefficients(&prime_field, |c| Ok(prime_field.lift(c.clone())))?;
        let (field, root) = prime_field.adjoin(&lifted)?;
        let variable = modulus.degrees().iter().position(|&degree| degree > 0).unwrap_or(0);
        Ok(Self::generated(&field, root, &modulus.ring().names()[variable]))
    }

    /// A prime field stays the residues that it is, which have the fast series.
    fn generated(
        field: &AlgebraicField<Dynamic>,
        generator: Algebraic<Scalar>,
        name: &str,
    ) -> Self {
        let (ring, value) = match generator.as_base() {
            Some(residue) => (field.base().clone(), residue.clone()),
            None => (field.dynamic(), wrap(field, generator)),
        };
        Self { ring, generator: Some(Generator { name: name.into(), value }) }
    }
}
