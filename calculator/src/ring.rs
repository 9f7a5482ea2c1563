//! The rings that `--ring` names.

use krull::num_bigint::Sign;
use krull::symbolic::{Ground, Session};
use krull::{
    BigInt, BigIntegersMod, BigPrimeField, Error, Floats, HenselCodes, Integers, IntegersMod,
    Rationals, Result, Ring,
};

pub fn named(text: &str) -> Result<Ground> {
    if let Some((name, rest)) = text.split_once('(')
        && name.trim().eq_ignore_ascii_case("gf")
        && let Some(arguments) = rest.trim_end().strip_suffix(')')
    {
        return finite_field(arguments);
    }
    let text: String = text.split_whitespace().collect::<String>().to_lowercase();
    let codes =
        text.strip_prefix("hensel(").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    match (text.as_str(), text.strip_prefix("z/"), codes) {
        ("q", ..) => Ok(Rationals.into()),
        ("z", ..) => Ok(Integers.into()),
        ("float", ..) => Ok(Floats::<f64>::new().into()),
        (_, Some(modulus), _) => residues(number(modulus)?),
        (.., Some((prime, length))) => {
            let no_length = |_| Error::undefined(format!("`{length}` is not a length"));
            Ok(HenselCodes::new(number(prime)?, length.parse().map_err(no_length)?)?.into())
        }
        _ => Err(Error::undefined(
            "the rings are Q, Z, Z/n, GF(q), GF(p,modulus), Hensel(p,r) and Float",
        )),
    }
}

/// A whole number, or a power such as `2^8`.
fn number(text: &str) -> Result<BigInt> {
    let unreadable = || Error::undefined(format!("`{text}` is not a whole number"));
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let base: BigInt = base.trim().parse().map_err(|_| unreadable())?;
    let exponent: u16 = exponent.trim().parse().map_err(|_| unreadable())?;
    if base.sign() == Sign::Minus && exponent != 1 {
        return Err(unreadable());
    }
    Integers.pow(&base, exponent.into())
}

fn residues(modulus: BigInt) -> Result<Ground> {
    match u64::try_from(&modulus) {
        Ok(word) => IntegersMod::new(word).map(Ground::from),
        Err(_) => BigIntegersMod::new(modulus).map(Ground::from),
    }
}

/// The field of `GF(q)` or `GF(p,modulus)`, given what stands in the brackets.
fn finite_field(arguments: &str) -> Result<Ground> {
    let Some((prime, modulus)) = arguments.split_once(',') else {
        return Ground::finite_field(number(arguments)?);
    };
    let mut session = Session::new(prime_field(number(prime)?)?);
    let modulus = session.evaluate(modulus)?;
    session.extension(&modulus)
}

/// Z/p, where `p` is tested however long it is.
fn prime_field(prime: BigInt) -> Result<Ground> {
    match u64::try_from(&prime) {
        Ok(_) => residues(prime),
        Err(_) => Ok(BigPrimeField::new(prime)?.as_ring().into()),
    }
}
