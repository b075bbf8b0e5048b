//! A file's bytes, their checksum, and their decompression. Compression is told by content, not by
//! name, and a compressed file is read to its very end.

use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::text::Text;
use crate::problem::error::{Error, Result};
use crate::problem::instance::Source;

/// The most bytes in a file, before or after decompression.
const MAX_BYTES: u64 = 8 << 30;

pub(crate) struct RawFile {
    /// As the user gave it.
    pub path: String,
    pub bytes: Vec<u8>,
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl RawFile {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = if path == Path::new("-") {
            read_all(io::stdin().lock(), 0)
        } else {
            std::fs::File::open(path).and_then(|file| read_all(&file, file.metadata()?.len()))
        };
        let path = path.to_string_lossy().into_owned();
        match bytes {
            Ok(bytes) => Ok(Self { path, bytes }),
            Err(cause) => Err(Error::input(format!("cannot read {}: {cause}", shown(&path)))),
        }
    }

    pub fn sha256(&self) -> String {
        sha256(&self.bytes)
    }

    pub(super) fn source(&self, role: &str) -> Source {
        let (role, path, sha256) = (role.to_owned(), self.path.clone(), self.sha256());
        Source { role, path, sha256, format: None, columns: None, from_result: None }
    }

    pub fn into_text(self) -> Result<Text> {
        let (name, packed) = (shown(&self.path), &self.bytes[..]);
        let (kind, bytes) = match packed {
            [0x1f, 0x8b, ..] => ("gzip", read_all(flate2::read::MultiGzDecoder::new(packed), 0)),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
                ("bzip2", read_all(bzip2::read::MultiBzDecoder::new(packed), 0))
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                ("xz", read_all(lzma_rust2::XzReader::new(packed, true), 0))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", read_zstd(packed))
            }
            _ => return Text::decode(name, self.bytes),
        };
        let damaged = |cause| Error::input(format!("{name}: cannot unpack it as {kind}: {cause}"));
        Text::decode(name, bytes.map_err(damaged)?)
    }
}

fn shown(path: &str) -> &str {
    if path == "-" { "standard input" } else { path }
}

fn read_all(source: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    check_size(expected)?;
    bytes.try_reserve_exact(expected as usize)?;
    append(source, &mut bytes)?;
    Ok(bytes)
}

fn append(source: impl Read, bytes: &mut Vec<u8>) -> io::Result<()> {
    source.take(MAX_BYTES + 1 - bytes.len() as u64).read_to_end(bytes)?;
    check_size(bytes.len() as u64)
}

fn check_size(size: u64) -> io::Result<()> {
    if size > MAX_BYTES {
        return Err(io::Error::other(format!("it exceeds the limit of {} GiB", MAX_BYTES >> 30)));
    }
    Ok(())
}

/// Reads every frame, and compares each checksum. The decoder itself does neither.
fn read_zstd(mut packed: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, rest @ ..] = packed {
            let skipped = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
            packed = rest.get(skipped..).ok_or(io::ErrorKind::UnexpectedEof)?;
            continue;
        }
        let mut frame =
            ruzstd::decoding::StreamingDecoder::new(&mut packed).map_err(io::Error::other)?;
        append(&mut frame, &mut bytes)?;
        let stored = frame.decoder.get_checksum_from_data();
        if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
            return Err(io::Error::other("its checksum is wrong"));
        }
    }
    Ok(bytes)
}
