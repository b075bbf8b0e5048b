//! Decoded text, and errors that point into it. In a [`Text`], every line ends in LF or CR LF.

use std::fmt::Display;
use std::sync::Arc;

use super::bytes::Bytes;
use crate::read::error::{Error, Result};

pub(crate) struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: Arc<String>,
    /// Whether the file only goes with an instance, as its groups do. The flags on rows and columns do not
    /// reach such a file, so its messages must not offer them.
    pub is_side_file: bool,
    /// For a table that was made from JSON records: where each of its lines comes from.
    pub origins: Vec<Origin>,
    /// A file in a binary format has these, and no content.
    pub bytes: Bytes,
}

#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub line: usize,
    /// From 1. The keys, which become the header, have 0.
    pub record: usize,
}

impl Text {
    pub fn new(name: &str, content: impl Into<Arc<String>>) -> Result<Self> {
        let mut content = content.into();
        // What is copied from a web page may bring its fence along.
        if let Some((_, inner)) = content
            .trim_end()
            .strip_suffix("```")
            .filter(|rest| rest.starts_with("```"))
            .and_then(|fenced| fenced.split_once('\n'))
        {
            content = format!("\n{inner}").into();
        }
        let unusual = memchr::memchr2(b'\r', 0, content.as_bytes());
        if unusual.is_some_and(|first| has_lone_return(&content.as_bytes()[first..])) {
            content =
                content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
        }
        let text = Self {
            name: name.to_owned(),
            content,
            is_side_file: false,
            origins: Vec::new(),
            bytes: Bytes::default(),
        };
        match unusual.and_then(|_| memchr::memchr(0, text.content.as_bytes())) {
            Some(at) => Err(text.error_at(
                text.line_of(&text.content[at..]),
                "there is a NUL byte: this is binary data, or needs --encoding utf-16",
            )),
            None => Ok(text),
        }
    }

    pub fn binary(name: &str, bytes: Bytes) -> Result<Self> {
        Ok(Self { bytes, ..Self::new(name, String::new())? })
    }

    pub fn is_from_records(&self) -> bool {
        !self.origins.is_empty()
    }

    /// The number of the line on which `piece`, a slice of the content, starts. O(its offset).
    pub fn line_of(&self, piece: &str) -> usize {
        let offset = piece.as_ptr().addr().saturating_sub(self.content.as_ptr().addr());
        let before = &self.content.as_bytes()[..offset.min(self.content.len())];
        memchr::memchr_iter(b'\n', before).count() + 1
    }

    /// The advice to pass `flag`, or for a side file what to do in its place.
    pub fn remedy(&self, flag: &str, otherwise: &str) -> String {
        if self.is_side_file { otherwise.to_owned() } else { format!("pass {flag}") }
    }

    /// The advice to pass over the first `lines`.
    pub fn remedy_by_skipping(&self, lines: usize) -> String {
        self.remedy(
            &format!("--skip-rows {lines}"),
            &format!("delete the file's lines up to line {lines}"),
        )
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::input(format!("{}: {cause}", self.name))
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> Error {
        match self.origins.get(line.saturating_sub(1)).or(self.origins.last()) {
            None => Error::input(format!("{}, line {line}: {cause}", self.name)),
            Some(Origin { record: 0, .. }) => self.error(cause),
            Some(Origin { line, record }) => {
                Error::input(format!("{}, line {line}, record {record}: {cause}", self.name))
            }
        }
    }
}

/// Whether some CR has no LF after it. The loop has no exit, so that it is vectorised.
fn has_lone_return(bytes: &[u8]) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs
        .fold(bytes.ends_with(b"\r"), |any, (&byte, &next)| any | (byte == b'\r') & (next != b'\n'))
}

/// A user's text for a message: in quotes, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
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
