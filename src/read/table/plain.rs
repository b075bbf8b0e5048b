//! Finding plain cells: whole numbers, and words of letters, digits and a few marks, with or without quotes. Most
//! of them need no more than to be cut out of their line.

use crate::read::data::numbering::Word;
use crate::read::words::leading_number;

/// A [`Word`] by its offsets in the text of its batch. Most cells are needed only as numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub number: u64,
    pub start: u32,
    pub end: u32,
}

/// Whether the byte may stand in a plain word.
pub(super) fn is_plain(byte: u8) -> bool {
    matches!(byte, b'*' | b'+' | b'-'..=b'9' | b'?'..=b'z')
}

/// How many plain bytes `bytes` start with. Eight are tested at once, which leaves few branches to guess.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // The high bit of each byte says whether its low seven bits are in the range.
    let within = |low_bits: u64, first: u8, last: u8| {
        (low_bits + ONES * u64::from(128 - first)) & !(low_bits + ONES * u64::from(127 - last))
    };
    let mut length = 0;
    while let Some(chunk) = bytes[length..].first_chunk() {
        let all = u64::from_le_bytes(*chunk);
        let low_bits = all & (ONES * 127);
        let plain = within(low_bits, b'?', b'z')
            | within(low_bits, b'-', b'9')
            | within(low_bits, b'*', b'+');
        let stops = (!plain | all) & (ONES * 128);
        if stops != 0 {
            return length + stops.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + bytes[length..].iter().take_while(|&&byte| is_plain(byte)).count()
}

/// The offset after the spaces from `at` on, as where columns are aligned.
#[inline(always)]
fn past_padding(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}

/// The offset after the separator at `at`, if there is one.
#[inline(always)]
pub(super) fn past_separator(bytes: &[u8], at: usize, marks: [u8; 2]) -> Option<usize> {
    let byte = *bytes.get(at)?;
    (byte == marks[0] || byte == marks[1]).then_some(at + 1)
}

/// The offset of the next line, if this one has only padding from `at` on.
#[inline(always)]
pub(super) fn past_line_ending(bytes: &[u8], at: usize) -> Option<usize> {
    if bytes.get(at) == Some(&b'\n') {
        return Some(at + 1);
    }
    let at = past_padding(bytes, at);
    match bytes.get(at..)? {
        [b'\n', ..] => Some(at + 1),
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => None,
    }
}

/// The whole number after the padding from `at` on, unless it has a leading zero.
#[inline(always)]
pub(super) fn integer(bytes: &[u8], at: usize) -> Option<Cell> {
    let start = past_padding(bytes, at);
    let rest = bytes.get(start..)?;
    let (number, length) = leading_number(rest)?;
    let cell = Cell { number, start: start as u32, end: (start + length) as u32 };
    (rest[0] != b'0' || length == 1).then_some(cell)
}

/// The whole number or the plain word after the padding from `at` on, and the offset that `past_gap` finds after it.
#[inline(always)]
fn bare_cell(
    bytes: &[u8],
    at: usize,
    past_gap: impl Fn(usize) -> Option<usize>,
) -> Option<(Cell, usize)> {
    if let Some(cell) = integer(bytes, at)
        && let Some(next) = past_gap(cell.end as usize)
    {
        return Some((cell, next));
    }
    let start = past_padding(bytes, at);
    let end = start + plain_length(&bytes[start..]);
    let cell = Cell { number: Word::NO_NUMBER, start: start as u32, end: end as u32 };
    Some((cell, past_gap(end).filter(|_| end > start)?))
}

/// The same, or such a cell in quotes. Between blanks, those are left to the rules that join cells.
#[inline(always)]
fn plain_cell(
    bytes: &[u8],
    at: usize,
    marks: [u8; 2],
    past_gap: impl Fn(usize) -> Option<usize>,
) -> Option<(Cell, usize)> {
    if bytes.get(at) != Some(&b'"') {
        return bare_cell(bytes, at, past_gap);
    }
    let (cell, next) =
        bare_cell(bytes, at + 1, |end| past_gap(past_separator(bytes, end, [b'"'; 2])?))?;
    (marks[0] != b' ' && cell.start as usize == at + 1).then_some((cell, next))
}

/// Fills `cells` from the row at `at`, if it has just so many and all are plain. Returns the offset of the next.
#[inline(always)]
pub(super) fn plain_row(
    bytes: &[u8],
    mut at: usize,
    marks: [u8; 2],
    cells: &mut [Cell],
) -> Option<usize> {
    let (last, others) = cells.split_last_mut()?;
    for cell in others {
        (*cell, at) = plain_cell(bytes, at, marks, |end| past_separator(bytes, end, marks))?;
    }
    (*last, at) = plain_cell(bytes, at, marks, |end| past_line_ending(bytes, end))?;
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_word_ends_at_the_first_other_byte() {
        for (place, byte) in (0..20).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = *b"az-AZ.09_Mm5node-17x";
            bytes[place] = byte;
            assert_eq!(plain_length(&bytes), if is_plain(byte) { 20 } else { place }, "{byte}");
        }
    }
}
