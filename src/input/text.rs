//! Decoded text, and errors that point into it. In a [`Text`], every line ends in LF or CR LF.

use std::fmt::Display;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::problem::error::{Error, Result};

pub(crate) struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: String,
    /// Set if the encoding had to be assumed.
    pub note: Option<String>,
}

impl Text {
    /// Takes the encoding from a byte-order mark. Without one it is UTF-8, or else Windows-1252.
    pub fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Self> {
        let mut note = None;
        let mut content = match Encoding::for_bom(&bytes) {
            Some((encoding, mark)) => {
                let decoded = if encoding == UTF_8 {
                    bytes.drain(..mark);
                    String::from_utf8(bytes).ok()
                } else {
                    let rest = &bytes[mark..];
                    encoding
                        .decode_without_bom_handling_and_without_replacement(rest)
                        .map(Into::into)
                };
                let encoding = encoding.name();
                decoded.ok_or_else(|| {
                    Error::input(format!("{name}: it is marked as {encoding}, but is not valid"))
                })?
            }
            None => String::from_utf8(bytes).unwrap_or_else(|invalid| {
                note = Some(format!("{name} is not UTF-8, and was read as Windows-1252"));
                WINDOWS_1252.decode_without_bom_handling(invalid.as_bytes()).0.into_owned()
            }),
        };
        let bytes = content.as_bytes();
        if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
            content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        let text = Self { name: name.to_owned(), content, note };
        match memchr::memchr(0, text.content.as_bytes()) {
            Some(at) => Err(text.error_at(
                text.line_of(&text.content[at..]),
                "there is a NUL byte: this is binary data, or UTF-16 with no byte-order mark",
            )),
            None => Ok(text),
        }
    }

    /// The number of the line on which `piece`, a slice of the content, starts. O(its offset).
    pub fn line_of(&self, piece: &str) -> usize {
        let offset = piece.as_ptr().addr().saturating_sub(self.content.as_ptr().addr());
        let before = &self.content.as_bytes()[..offset.min(self.content.len())];
        memchr::memchr_iter(b'\n', before).count() + 1
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::input(format!("{}: {cause}", self.name))
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> Error {
        Error::input(format!("{}, line {line}: {cause}", self.name))
    }
}

/// A user's text for a message: in quotes, escaped, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// `count` of a thing, which is a vertex or has a plural that ends in s.
pub(crate) fn counted(count: impl Display, thing: &str) -> String {
    let count = count.to_string();
    match thing {
        _ if count == "1" => format!("1 {thing}"),
        "vertex" => format!("{count} vertices"),
        _ => format!("{count} {thing}s"),
    }
}
