//! Running a program, and saying what it must give.

use krull::prelude::*;
use krull::symbolic::{Ground, Session};
use krull::{Error, Result};

pub fn modulo(n: u64) -> Ground {
    IntegersMod::new(n).unwrap().into()
}

/// What `program` shows last.
pub fn shown(ground: impl Into<Ground>, program: &str) -> Result<String> {
    Session::new(ground).evaluate(program)?.try_to_string()
}

/// Asserts that each program shows its text.
#[track_caller]
pub fn assert_shown(ground: impl Into<Ground>, rows: &[(&str, &str)]) {
    let ground = ground.into();
    for &(program, wanted) in rows {
        assert_eq!(shown(ground.clone(), program).as_deref(), Ok(wanted), "{program}");
    }
}

/// Asserts that the mathematics has no answer to any of these, over Q.
#[track_caller]
pub fn assert_undefined(programs: &[&str]) {
    for program in programs {
        let outcome = shown(Rationals, program);
        assert!(matches!(outcome, Err(Error::Undefined(_))), "{program}: {outcome:?}");
    }
}

/// Asserts that no answer to any of these is known, over Q.
#[track_caller]
pub fn assert_undecided(programs: &[&str]) {
    for program in programs {
        let outcome = shown(Rationals, program);
        assert!(matches!(outcome, Err(Error::Undecided(_))), "{program}: {outcome:?}");
    }
}
