//! Programs as editors save them.

/// What Windows-1252 has at 0x80 to 0x9f. Elsewhere it agrees with Unicode.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A decoded program.
pub struct Source {
    pub text: String,
    /// Whether it was in no Unicode encoding, so that its code page is a guess.
    pub is_legacy: bool,
}

/// The text of UTF-8, of UTF-16 or UTF-32 in either byte order, or else of Windows-1252. Without a
/// byte-order mark, the zero bytes of ASCII characters tell the wide encodings.
pub fn decode(bytes: Vec<u8>) -> Source {
    let zeros =
        |start: usize| bytes.iter().skip(start).step_by(2).take(64).filter(|&&b| b == 0).count();
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes
            .chunks(4)
            .map(|own| own.try_into().ok().and_then(|own| char::from_u32(unit(own))));
        units.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let (sample, mut is_legacy) = ((bytes.len() / 2).min(64), false);
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if 2 * zeros(1) > sample => utf16(u16::from_le_bytes),
        _ if 2 * zeros(0) > sample => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            is_legacy = true;
            let legacy = |&b: &u8| {
                b.checked_sub(0x80).and_then(|i| WINDOWS.chars().nth(i.into())).unwrap_or(b.into())
            };
            let bytes = error.as_bytes();
            bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).iter().map(legacy).collect()
        }),
    };
    Source { text, is_legacy }
}
