//! Programs as editors save them.
//!
//! Without a byte-order mark, the encoding is told from the code alone. Comments are in any
//! language and are pasted from anywhere, so they have no say.

use crate::lexer::without_comments;

/// What Windows-1252 has at 0x80 to 0x9f. Elsewhere it agrees with Unicode.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// What stands for bytes that are no character. Outside a comment it is a syntax error.
const INVALID: char = char::REPLACEMENT_CHARACTER;

/// The text of a program that was read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The text.
    pub text: String,
    /// Whether it was in no Unicode encoding, so that its code page is a guess.
    pub is_legacy: bool,
}

impl Source {
    /// Reads UTF-8, UTF-16 or UTF-32 in either byte order, or else Windows-1252.
    pub fn decode(bytes: &[u8]) -> Self {
        let text = match bytes {
            [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
            [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
            [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
            _ => return unmarked(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
        };
        Self { text, is_legacy: false }
    }
}

fn unmarked(bytes: &[u8]) -> Source {
    let text = String::from_utf8_lossy(bytes).into_owned();
    if !text.contains(['\0', INVALID]) {
        return Source { text, is_legacy: false };
    }
    let code: String = without_comments(&text).collect();
    if code.contains('\0') {
        return Source { text: wide(bytes), is_legacy: false };
    }
    // Code that is partly UTF-8 is read as such, so that its other bytes are an error.
    let is_legacy = code.contains(INVALID) && code.chars().all(|c| c.is_ascii() || c == INVALID);
    Source { text: if is_legacy { windows(bytes) } else { text }, is_legacy }
}

/// UTF-32 if that is valid, which by chance it is not. Otherwise UTF-16, in the byte order that
/// leaves less in the code that is not ASCII.
fn wide(bytes: &[u8]) -> String {
    for unit in [u32::from_le_bytes, u32::from_be_bytes] {
        let text = utf32(bytes, unit);
        if !text.contains(INVALID) {
            return text;
        }
    }
    let foreign = |text: &str| without_comments(text).filter(|c| !c.is_ascii()).count();
    let [little, big] = [u16::from_le_bytes, u16::from_be_bytes].map(|unit| utf16(bytes, unit));
    if foreign(&little) <= foreign(&big) { little } else { big }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(INVALID as u16, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(INVALID)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |own: &[u8]| char::from_u32(unit(own.try_into().ok()?));
    bytes.chunks(4).map(|own| character(own).unwrap_or(INVALID)).collect()
}

fn windows(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())).collect()
}
