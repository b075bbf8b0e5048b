//! A cursor over lines of words that blanks separate, for the formats that are not tables.

use std::fmt::Display;

use super::text::{Text, quoted};
use crate::read::error::{Error, Result};

const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

/// The number that `bytes` start with, and its length, if that is from 1 to 18 digits.
#[inline(always)]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(u64, usize)> {
    let chunk = |at: usize| bytes.get(at..)?.first_chunk().map(|&chunk| leading_digits(chunk));
    match chunk(0) {
        Some((_, 0)) => return None,
        Some(short @ (_, ..8)) => return Some(short),
        Some((first, _)) => {
            if let Some((second, more @ ..8)) = chunk(8) {
                return Some((first * POWERS_OF_TEN[more] + second, 8 + more));
            }
        }
        None => {}
    }
    let length = bytes.iter().take(19).take_while(|byte| byte.is_ascii_digit()).count();
    let value =
        || bytes[..length].iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
    (1..19).contains(&length).then(|| (value(), length))
}

/// The value of the digits with which `chunk` starts, and how many they are. No branch depends on either.
#[inline(always)]
fn leading_digits(chunk: [u8; 8]) -> (u64, usize) {
    let digits = u64::from_le_bytes(chunk) ^ 0x3030_3030_3030_3030;
    let others = (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080;
    let length = others.trailing_zeros() / 8;
    // Each product joins neighbouring groups of digits into groups of twice the size.
    let ones = digits.unbounded_shl(64 - 8 * length);
    let twos = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize)
}

#[derive(Clone)]
pub(crate) struct Words<'a> {
    text: &'a Text,
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Words<'a> {
    /// Stands at the start of the first line.
    pub fn new(text: &'a Text) -> Self {
        Self { text, bytes: text.content.as_bytes(), at: 0 }
    }

    /// An error in the current line.
    #[cold]
    pub fn error(&self, cause: impl Display) -> Error {
        self.text.error_at(self.text.line_of(self.rest()), cause)
    }

    /// Stands at the start of `piece`, a slice of the text.
    pub fn at_piece(mut self, piece: &'a str) -> Self {
        self.at = piece
            .as_ptr()
            .addr()
            .saturating_sub(self.bytes.as_ptr().addr())
            .clamp(self.at, self.bytes.len());
        self
    }

    /// The text from here on.
    #[inline(always)]
    pub fn rest(&self) -> &'a str {
        &self.text.content[self.at..]
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.bytes.len()
    }

    /// The first byte of the next word, unless the line has ended.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        while matches!(self.bytes.get(self.at), Some(b' ' | b'\t' | b'\r' | b'\x0c')) {
            self.at += 1;
        }
        self.bytes.get(self.at).copied().filter(|&byte| byte != b'\n')
    }

    /// Moves to the start of the next line, and returns what was left of this one.
    #[inline(always)]
    pub fn next_line(&mut self) -> &'a str {
        let rest = self.rest();
        let length =
            if rest.starts_with('\n') { Some(0) } else { memchr::memchr(b'\n', rest.as_bytes()) };
        self.at += length.map_or(rest.len(), |length| length + 1);
        &rest[..length.unwrap_or(rest.len())]
    }

    /// Moves to the next word, past blank lines and those that start with one of `comments`.
    #[inline(always)]
    pub fn skip(&mut self, comments: &[u8]) -> Option<u8> {
        while !self.is_at_end() {
            match self.peek() {
                Some(first) if !comments.contains(&first) => return Some(first),
                _ => _ = self.next_line(),
            }
        }
        None
    }

    /// The next word of the line.
    #[inline(always)]
    pub fn word(&mut self) -> Option<&'a str> {
        self.peek()?;
        let rest = self.rest();
        let length = rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
        self.at += length;
        Some(&rest[..length])
    }

    /// The next word of the line, which must be a whole number. `what` says what it stands for.
    #[inline(always)]
    pub fn number(&mut self, what: &str) -> Result<u64> {
        self.peek();
        let rest = &self.bytes[self.at..];
        match leading_number(rest) {
            Some((value, length)) if rest.get(length).is_none_or(u8::is_ascii_whitespace) => {
                self.at += length;
                Ok(value)
            }
            _ => Err(self.no_number(what)),
        }
    }

    #[cold]
    fn no_number(&mut self, what: &str) -> Error {
        match self.word() {
            Some(word) => self.error(format!(
                "{what} must be a whole number of up to 18 digits, not {}",
                quoted(word)
            )),
            None => self.error(format!("{what} is missing")),
        }
    }

    /// The next word as a number from 1 to `count`, less 1.
    #[inline(always)]
    pub fn index(&mut self, what: &str, count: usize) -> Result<u32> {
        match self.number(what)? {
            number if (1..=count as u64).contains(&number) => Ok(number as u32 - 1),
            number => Err(self.error(format!("{what} is {number}, and must be from 1 to {count}"))),
        }
    }

    /// Moves to the next line, where nothing may be left of this one.
    #[inline(always)]
    pub fn end_line(&mut self) -> Result<()> {
        match self.word() {
            Some(word) => Err(self.error(format!("the line should end before {}", quoted(word)))),
            None => {
                self.next_line();
                Ok(())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_of_every_length_before_every_byte() {
        let digits = "9081726354453627189";
        for (length, after) in (0..=19).flat_map(|length| (0..=255).map(move |byte| (length, byte)))
        {
            let bytes = [&digits.as_bytes()[..length], &[after], b"12345678"].concat();
            let expected = digits[..length].parse().ok().filter(|_| length < 19).zip(Some(length));
            assert!(after.is_ascii_digit() || leading_number(&bytes) == expected, "{bytes:?}");
            assert_eq!(leading_number(&bytes[..length]), expected);
        }
    }
}
