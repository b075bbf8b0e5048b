//! A file's bytes, their checksum, and their decompression. Compression is told by content, not by
//! name, and a compressed file is read to its very end.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::bytes::Bytes;
use super::current_file::CurrentFile;
use super::encoding;
use super::reading::{Layout, Reading};
use super::records;
use super::text::{Text, quoted};
use crate::problem::canonical::hexadecimal;
use crate::read::error::{Error, Result};

/// The most bytes in a file, before or after decompression.
pub(crate) const MAX_BYTES: u64 = 8 << 30;
/// A packed file may unpack to `FREE_BYTES` plus `MAX_FACTOR` times its size. So a small file that unpacks
/// without end is refused early.
const FREE_BYTES: u64 = 512 << 20;
const MAX_FACTOR: u64 = 100;

#[derive(Clone)]
pub(crate) struct RawFile {
    /// As the user gave it.
    pub path: String,
    pub bytes: Bytes,
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

impl RawFile {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = if path == Path::new("-") {
            read_all(io::stdin().lock(), 0, MAX_BYTES)
        } else {
            std::fs::File::open(path)
                .and_then(|file| read_all(&file, file.metadata()?.len(), MAX_BYTES))
        };
        let path = path.to_string_lossy().into_owned();
        match bytes {
            Ok(bytes) => Ok(Self { path, bytes: bytes.into() }),
            Err(cause) => Err(Error::input(format!("cannot read {}: {cause}", shown(&path)))),
        }
    }

    pub fn sha256(&self) -> String {
        sha256(&self.bytes)
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        shown(&self.path)
    }

    /// The file without its compression, if it has any.
    pub fn unpacked(self) -> Result<Self> {
        let plausible = (FREE_BYTES + MAX_FACTOR * self.bytes.len() as u64).min(MAX_BYTES);
        self.unpacked_up_to(plausible)
    }

    pub fn unpacked_up_to(self, limit: u64) -> Result<Self> {
        let (name, packed) = (self.name(), &self.bytes[..]);
        let _current = CurrentFile::set(name);
        let (kind, bytes) = match packed {
            [0x1f, 0x8b, ..] => {
                ("gzip", read_all(flate2::read::MultiGzDecoder::new(packed), 0, limit))
            }
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
                ("bzip2", read_all(bzip2::read::MultiBzDecoder::new(packed), 0, limit))
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                ("xz", read_all(lzma_rust2::XzReader::new(packed, true), 0, limit))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", read_zstd(packed, limit))
            }
            _ => return Ok(self),
        };
        let damaged = |cause| Error::input(format!("{name}: cannot unpack it as {kind}: {cause}"));
        let mut bytes = bytes.map_err(damaged)?;
        // The buffer grew by doubling, and what it has to spare counts towards a limit on memory.
        bytes.shrink_to_fit();
        Ok(Self { bytes: bytes.into(), path: self.path })
    }

    /// The text of a file that is unpacked, as `reading` says that it is written.
    pub fn decoded(self, reading: &Reading) -> Result<Text> {
        let name = self.name().to_owned();
        let _current = CurrentFile::set(&name);
        let invalid =
            |_| Error::input(format!("{name}: it is not valid {}", quoted(&reading.encoding)));
        let is_plain_binary =
            reading.encoding == encoding::BINARY && !reading.ctrl_z && !reading.records;
        if is_plain_binary && matches!(reading.layout, Layout::Npy { .. }) {
            return Text::binary(&name, self.bytes);
        }
        let mut content = encoding::decode(self.bytes, &reading.encoding).map_err(invalid)?;
        if reading.ctrl_z && Arc::make_mut(&mut content).pop() != Some('\x1a') {
            return Err(Error::input(format!("{name}: it does not end in Ctrl-Z")));
        }
        let text = Text::new(&name, content)?;
        if reading.records { records::as_table(&text) } else { Ok(text) }
    }
}

fn shown(path: &str) -> &str {
    if path == "-" { "standard input" } else { path }
}

fn read_all(source: impl Read, expected: u64, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    check_size(expected, limit)?;
    bytes.try_reserve_exact(expected as usize).map_err(|_| too_large(expected as usize))?;
    append(source, &mut bytes, limit)?;
    Ok(bytes)
}

fn append(source: impl Read, bytes: &mut Vec<u8>, limit: u64) -> io::Result<()> {
    let read = source.take(limit + 1 - bytes.len() as u64).read_to_end(bytes);
    if read.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::OutOfMemory) {
        // Freeing the bytes leaves room for the message.
        let size = std::mem::take(bytes).len();
        return Err(too_large(size));
    }
    read.and_then(|_| check_size(bytes.len() as u64, limit))
}

fn too_large(size: usize) -> io::Error {
    let size = size.div_ceil(1 << 20);
    io::Error::other(format!("it is too large: the memory limit was reached at {size} MiB"))
}

fn check_size(size: u64, limit: u64) -> io::Result<()> {
    match limit {
        _ if size <= limit => Ok(()),
        MAX_BYTES => Err(io::Error::other(format!("it exceeds the limit of {} GiB", limit >> 30))),
        _ => Err(io::Error::other(format!(
            "it exceeds the limit of {} MiB for a packed file of its size; unpack it first",
            limit >> 20
        ))),
    }
}

/// Reads every frame, and compares each checksum. The decoder itself does neither.
fn read_zstd(mut packed: &[u8], limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, rest @ ..] = packed {
            let skipped = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
            packed = rest.get(skipped..).ok_or(io::ErrorKind::UnexpectedEof)?;
            continue;
        }
        let mut frame =
            ruzstd::decoding::StreamingDecoder::new(&mut packed).map_err(io::Error::other)?;
        append(&mut frame, &mut bytes, limit)?;
        let stored = frame.decoder.get_checksum_from_data();
        if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
            return Err(io::Error::other("its checksum is wrong"));
        }
    }
    Ok(bytes)
}
