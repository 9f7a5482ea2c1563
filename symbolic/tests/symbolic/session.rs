//! The Rust interface of a session and its values.

use krull::prelude::*;
use krull::symbolic::{Session, ValueKind};
use krull::{Error, Result};

#[test]
fn values_meet_and_return_to_typed_series() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let [x] = ring.variables();
    let mut session = Session::new(Rationals);
    let (sine, variable) = (session.series(&x.sin()?)?, session.evaluate("x")?);
    let pole = variable.checked_div(&sine.checked_mul(&sine)?)?;
    assert_eq!(pole.kind(), ValueKind::Puiseux);
    assert!(matches!(pole.to_series(&Rationals), Err(Error::Undefined(_))));
    let regular = pole.checked_mul(&sine)?.to_series(&Rationals)?;
    assert!(DAlgebraicSeries.decide_zero(&(regular * x.sin()? - x))?);
    Ok(())
}

#[test]
fn residues_return_to_their_own_ring() -> Result<()> {
    let f = Session::new(IntegersMod::new(7)?).evaluate("1/(1 - 3*x)")?;
    assert_eq!(f.to_series(&PrimeField::new(7)?)?.coefficient(&[2])?, 2);
    assert!(f.to_series(&PrimeField::new(5)?)?.coefficient(&[2]).is_err());
    Ok(())
}

#[test]
fn sessions_do_not_mix() -> Result<()> {
    let [mut a, mut b] = [(); 2].map(|()| Session::new(Rationals));
    let (two, three) = (a.evaluate("sqrt(2)")?, b.evaluate("sqrt(3)")?);
    assert!(two.checked_add(&three).is_err() && a.assign("r", &three).is_err());
    Ok(())
}

#[test]
fn a_failure_has_its_place_and_keeps_what_came_before() {
    let (mut session, mut shown) = (Session::new(Rationals), Vec::new());
    let outcome = session.run("a = 2; a + 1; 3 + 1/0; 4", |value| {
        shown.push(value.try_to_string()?);
        Ok(())
    });
    assert_eq!((outcome.unwrap_err().position(), shown), (Some(19), vec!["3".into()]));
    assert_eq!(session.names().collect::<Vec<_>>(), ["a"]);
}

#[test]
fn deep_nesting_is_a_limit_on_a_default_stack() {
    let nested =
        |function: &str, depth| format!("{}x{}", function.repeat(depth), ")".repeat(depth));
    let mut session = Session::new(Rationals);
    assert_eq!(session.evaluate(&nested("expand(", 98)).map(|f| f.to_string()), Ok("x".into()));
    assert!(matches!(session.evaluate(&nested("(", 5000)), Err(Error::Limit(_))));
    assert!(matches!(session.evaluate(&"L = [L];".repeat(5000)), Err(Error::Limit(_))));
    let chain = format!("f = x^10*exp(x)/y; {} coeff(f, x^10/y)", "f = f + x*y;".repeat(300));
    assert_eq!(session.evaluate(&chain).map(|f| f.to_string()), Ok("1".into()));
}
