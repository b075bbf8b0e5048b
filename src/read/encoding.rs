//! From bytes to characters, in an encoding that is given.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::bytes::Bytes;

/// UTF-8 wherever the bytes are valid as that, and Windows-1252 elsewhere. A file that was edited on two
/// systems has both.
pub(crate) const MIXED: &str = "utf-8+windows-1252";

/// What a reading has for the encoding of a file that is no text.
pub(crate) const BINARY: &str = "binary";

/// The name by which a reading knows an encoding.
pub(crate) fn name_of(encoding: &'static Encoding) -> String {
    encoding.name().to_ascii_lowercase()
}

/// The text, without its byte-order mark. The error gives the bytes back, if they are not valid or if
/// there is no such encoding.
pub(crate) fn decode(bytes: Bytes, encoding: &str) -> Result<Arc<String>, Bytes> {
    if encoding == MIXED {
        let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let pieces =
            bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]);
        return Ok(Arc::new(pieces.collect()));
    }
    let Some(encoding) = Encoding::for_label_no_replacement(encoding.as_bytes()) else {
        return Err(bytes);
    };
    let mark = Encoding::for_bom(&bytes).filter(|&(marked, _)| marked == encoding);
    let start = mark.map_or(0, |(_, length)| length);
    if encoding == UTF_8 {
        // This keeps the buffer, which may be gigabytes.
        let Bytes::Utf8(mut text) = bytes else { return Err(bytes) };
        if start > 0 {
            Arc::make_mut(&mut text).drain(..start);
        }
        return Ok(text);
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[start..]);
    let mut text = text.map(String::from).ok_or(bytes)?;
    // The decoder makes room for the worst case, which is up to three times the need.
    text.shrink_to_fit();
    Ok(text.into())
}
