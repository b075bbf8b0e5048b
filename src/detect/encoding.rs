//! Which encoding a file has. A byte-order mark counts first, then the pattern of UTF-16, then valid UTF-8,
//! and then what the user has named.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::dialect::Dialect;
use super::foreign;
use crate::read::current_file::CurrentFile;
use crate::read::encoding::{self, MIXED, name_of};
use crate::read::error::{Error, Result};
use crate::read::reading::{Layout, Reading, Repeats};
use crate::read::{Input, RawFile, Text};

/// A text, with the part of its reading that is known before its layout is.
pub(super) struct Decoded {
    pub text: Text,
    pub encoding: String,
    pub ctrl_z: bool,
}

impl Decoded {
    pub fn with(self, layout: impl FnOnce(&Text) -> Result<Layout>) -> Result<Input> {
        let (layout, Self { text, encoding, ctrl_z }) = (layout(&self.text)?, self);
        let records = text.is_from_records();
        Ok(Input {
            text,
            reading: Reading {
                encoding,
                ctrl_z,
                repeats: Repeats::KeepBestRow,
                bare_weights: false,
                rounds_costs: false,
                records,
                layout,
            },
        })
    }
}

/// The text of a file that is unpacked.
pub(super) fn decode(file: RawFile, dialect: &Dialect, notes: &mut Vec<String>) -> Result<Decoded> {
    let name = file.name().to_owned();
    let _current = CurrentFile::set(&name);
    let (mut content, encoding) = characters(file, dialect, MIXED)?;
    if encoding == MIXED {
        notes.push(format!(
            "{name} is not UTF-8, and was read as Windows-1252; --encoding names another code page"
        ));
    }
    let ctrl_z = content.ends_with('\x1a');
    if ctrl_z {
        Arc::make_mut(&mut content).pop();
    }
    Ok(Decoded { text: Text::new(&name, content)?, encoding, ctrl_z })
}

/// The characters and their encoding, which is `fallback` if nothing speaks for another.
pub(super) fn characters(
    file: RawFile,
    dialect: &Dialect,
    fallback: &str,
) -> Result<(Arc<String>, String)> {
    let (name, mut bytes) = (file.name().to_owned(), file.bytes);
    let refuse = |cause: &str| Error::input(format!("{name}: {cause}"));
    if let Some(advice) = foreign::of_bytes(&bytes) {
        return Err(refuse(advice));
    }
    let named = dialect.encoding.as_deref().map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            refuse(&format!(
                "there is no encoding {label:?}; some are windows-1251, gbk and shift_jis"
            ))
        })
    });
    let named = named.transpose()?;
    let wide = named.filter(|named| [UTF_16LE, UTF_16BE].contains(named) && bytes.contains(&0));
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let evident = marked.or(wide).or_else(|| unmarked_utf_16(&bytes));
    if evident.is_none() {
        bytes = match encoding::decode(bytes, UTF_8.name()) {
            Ok(content) => return Ok((content, name_of(UTF_8))),
            Err(bytes) => bytes,
        };
    }
    let chosen = evident.or(named);
    let encoding = chosen.map_or_else(|| fallback.to_owned(), name_of);
    let content = encoding::decode(bytes, &encoding).map_err(|_| {
        let chosen = chosen.map_or(fallback, |chosen| chosen.name());
        refuse(&match marked {
            Some(_) => format!("it is marked as {chosen}, but is not valid"),
            None => format!("it is not valid {chosen}"),
        })
    })?;
    Ok((content, encoding))
}

/// In UTF-16, each separator and line end has a zero on one side.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    // `side` is the byte of a unit that is zero in an ASCII character.
    let ascii = |side: usize| {
        units.iter().filter(|unit| unit[side] == 0 && (1..0x80).contains(&unit[1 - side])).count()
    };
    let has_line_end =
        |side: usize| units.iter().any(|unit| unit[side] == 0 && unit[1 - side] == b'\n');
    let fits = |side: usize| {
        2 * ascii(side) > units.len()
            || has_line_end(side)
                && ascii(side) > (4 * ascii(1 - side)).max(units.len() / 20).max(1)
    };
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|&(side, _)| fits(side))
        .map(|(_, encoding)| encoding)
}
