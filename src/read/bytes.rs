//! The content of a file, which one thread can read as text while another computes its checksum.
//!
//! A clone shares the bytes. Most files are their own text, and are never copied. Whatever changes a text
//! that is shared makes a copy of it.

use std::ops::Deref;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) enum Bytes {
    Utf8(Arc<String>),
    /// They are not valid as UTF-8.
    Other(Arc<Vec<u8>>),
}

impl Bytes {
    /// Whether they are UTF-8 with a byte-order mark or a Ctrl-Z, which are cut off in place.
    pub fn has_marks_to_trim(&self) -> bool {
        matches!(self, Self::Utf8(text) if text.starts_with('\u{feff}') || text.ends_with('\x1a'))
    }
}

impl Default for Bytes {
    fn default() -> Self {
        Self::Utf8(Arc::default())
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        match String::from_utf8(bytes) {
            Ok(text) => Self::Utf8(text.into()),
            Err(invalid) => Self::Other(invalid.into_bytes().into()),
        }
    }
}

impl From<&str> for Bytes {
    fn from(text: &str) -> Self {
        Self::Utf8(text.to_owned().into())
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Utf8(text) => text.as_bytes(),
            Self::Other(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}
