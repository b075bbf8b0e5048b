//! Writing JSON that is safe to print: compact, and with every control character escaped.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

/// Whether a terminal may act on the character in place of showing it. Besides the control characters
/// proper, those are the line separators and the marks that turn the direction of text around.
pub(crate) fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// JSON itself asks only for the characters below U+0020 to be escaped. This escapes the others too.
struct Printable;

impl Formatter for Printable {
    #[inline]
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        sink: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f) {
            return sink.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|character| match is_control(character) {
            true => write!(sink, "\\u{:04x}", u32::from(character)),
            false => write!(sink, "{character}"),
        })
    }
}

/// Writes `value` as one line, with its line end.
pub(crate) fn write_line(sink: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // JSON comes in tiny pieces, and a buffer of a known type takes those without a call.
    let mut buffered = BufWriter::with_capacity(1 << 16, sink);
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut buffered, Printable))?;
    writeln!(buffered).and_then(|()| buffered.flush())
}

/// A list that is written as it is produced, and never held whole.
pub(crate) struct Each<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Each<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
