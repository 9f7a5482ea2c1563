//! Text is read rightly, or the cause is named.

use krull::prelude::*;
use krull::symbolic::{Session, Source};

use crate::support::*;

fn complaint(program: &str) -> String {
    let failure = Session::new(Rationals).run(program, |_| Ok(())).unwrap_err();
    assert!(failure.error().is_none(), "{program}: {failure}");
    failure.to_string()
}

#[test]
fn powers_of_functions_and_grouped_digits() {
    assert_shown(
        Rationals,
        &[
            ("iszero(sin^2(x) + cos²(x) - 1)", "true"),
            ("iszero(1/sin^2(x)^2 - sin(x)^-4)", "true"),
            ("det = 3; det^2(x) + order^2", "9*x + order^2"),
            ("[1_000_000, 0.000_1, 2_a]", "[1000000, 1/10000, 2*_a]"),
        ],
    );
    assert!(complaint("sin^-1(x)").contains("ambiguous"));
    assert!(complaint("sin^(2)(x)").contains("ambiguous"));
    assert!(complaint("sin^2 x").contains("brackets"));
    assert!(complaint("0x10").contains("decimal") && complaint("1__000").contains("underscore"));
    assert!(complaint("xⁿ").contains("exponent"));
}

#[test]
fn comments_have_no_say_in_the_encoding() {
    let read = |bytes: &[u8]| shown(Rationals, &Source::decode(bytes).text);
    assert_eq!(read(&[b"# caf\xe9\n", "β*β".as_bytes()].concat()).as_deref(), Ok("β^2"));
    assert_eq!(read(&["# β\n".as_bytes(), b"x\xb2"].concat()).as_deref(), Ok("x^2"));
    assert_eq!(read(b"1 + 1 # \0").as_deref(), Ok("2"));
    assert!(
        complaint(&Source::decode(&["β*".as_bytes(), b"x\xb2"].concat()).text).contains("encoding")
    );

    let text = format!("# {}\nβ*β", "級数一".repeat(40));
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let utf32 = |unit: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(unit).collect();
    for bytes in [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
    ] {
        assert_eq!(read(&bytes).as_deref(), Ok("β^2"), "{:?}", &bytes[..8]);
    }
}
