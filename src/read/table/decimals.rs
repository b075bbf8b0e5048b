//! Numbers with a decimal comma, with marks between their thousands, or with a typographic minus.

use crate::problem::number::{Number, ParseNumberError};
use crate::read::spelling::is_digits;

/// The number that `text` is if `mark` is the decimal mark, in the form that [`Number`] reads.
pub(crate) fn plain(text: &str, mark: char) -> Option<String> {
    // Most numbers have digits on both sides of the mark, and nothing else.
    if let Some(at) = text.bytes().position(|byte| char::from(byte) == mark)
        && let (whole, fraction) = (&text[..at], &text[at + 1..])
        && is_digits(whole.strip_prefix('-').unwrap_or(whole))
        && is_digits(fraction)
    {
        return Some([whole, ".", fraction].concat());
    }
    let text = text.trim().replace('−', "-");
    let (whole, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
    let unsigned = whole.trim_start_matches(['-', '+']);
    let marks = [',', '.', ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
    let groups: Vec<&str> = unsigned.split(marks).collect();
    let has_only_digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !unsigned.starts_with('0')
        && groups.iter().all(has_only_digits)
        && groups[1..].iter().all(|group| group.len() == 3);
    let sign = &whole[..whole.len() - unsigned.len()];
    let number = format!("{sign}{}{}", groups.concat(), fraction.replacen(mark, ".", 1));
    let is_number = number.parse::<Number>() != Err(ParseNumberError::Syntax);
    (is_number && (groups.len() == 1 || is_grouped)).then_some(number)
}

/// The decimal mark, if `text` is a number with one and not with the other.
pub(crate) fn mark_in(text: &str) -> Option<char> {
    if !text.contains([',', '.']) {
        return None;
    }
    match [',', '.'].map(|mark| plain(text, mark).is_some()) {
        [true, false] => Some(','),
        [false, true] => Some('.'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_number_by_its_mark() {
        let cases = [
            ("12,5", Some("12.5"), None),
            ("−0,125", Some("-0.125"), None),
            ("1.234,5", Some("1234.5"), None),
            ("1\u{a0}234,5", Some("1234.5"), None),
            ("1,5E+03", Some("1.5E+03"), None),
            ("1,234.5", None, Some("1234.5")),
            ("1,234", Some("1.234"), Some("1234")),
            ("1,2,3", None, None),
            ("12 5", None, None),
            (",", None, None),
        ];
        for (text, comma, point) in cases {
            let found = [',', '.'].map(|mark| plain(text, mark));
            assert_eq!([found[0].as_deref(), found[1].as_deref()], [comma, point], "{text}");
        }
    }
}
