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

const ONES: u64 = u64::MAX / 255;

/// The high bit of each of eight bytes, set where that is from `first` to `last`. Those two are ASCII.
#[inline(always)]
fn within(bytes: u64, first: u8, last: u8) -> u64 {
    let low_bits = bytes & (ONES * 127);
    let are_from = |first: u8| low_bits + ONES * u64::from(128 - first);
    are_from(first) & !are_from(last + 1) & !bytes & (ONES * 128)
}

/// Hands `take` the offset of each byte from `first` to `last`, which are ASCII. Eight bytes are tested at once.
#[inline(always)]
pub(super) fn each_within(bytes: &[u8], first: u8, last: u8, mut take: impl FnMut(usize)) {
    for start in (0..bytes.len()).step_by(8) {
        // The last eight may overlap those before them.
        let from = start.min(bytes.len().saturating_sub(8));
        let eight = match bytes[from..].first_chunk() {
            Some(&eight) => u64::from_le_bytes(eight),
            None => bytes.iter().rfold(u64::MAX, |all, &byte| all << 8 | u64::from(byte)),
        };
        let mut found = within(eight, first, last) >> (8 * (start - from));
        while found != 0 {
            take(start + found.trailing_zeros() as usize / 8);
            found &= found - 1;
        }
    }
}

/// How many plain bytes `bytes` start with. Eight are tested at once, which leaves few branches to guess.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(chunk) = bytes[length..].first_chunk() {
        let all = u64::from_le_bytes(*chunk);
        let plain = within(all, b'?', b'z') | within(all, b'-', b'9') | within(all, b'*', b'+');
        let stops = !plain & (ONES * 128);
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

/// Fills `cells` from the row at `at`, if it has just so many and all are plain. Returns the offset of the next, and
/// whether any cell is no whole number.
#[inline(always)]
pub(super) fn plain_row(
    bytes: &[u8],
    mut at: usize,
    marks: [u8; 2],
    cells: &mut [Cell],
) -> Option<(usize, bool)> {
    let ((last, others), mut has_words) = (cells.split_last_mut()?, false);
    for cell in others {
        (*cell, at) = plain_cell(bytes, at, marks, |end| past_separator(bytes, end, marks))?;
        has_words |= cell.number == Word::NO_NUMBER;
    }
    (*last, at) = plain_cell(bytes, at, marks, |end| past_line_ending(bytes, end))?;
    Some((at, has_words | (last.number == Word::NO_NUMBER)))
}

/// Fills `cells` from a row such as `1 2 {'weight': 5}`, as NetworkX writes it. Returns the offset of the next.
#[inline(always)]
pub(super) fn dictionary_row(bytes: &[u8], at: usize, cells: &mut [Cell; 3]) -> Option<usize> {
    cells[0] = integer(bytes, at)?;
    cells[1] = integer(bytes, past_separator(bytes, cells[0].end as usize, [b' '; 2])?)?;
    let start = past_separator(bytes, cells[1].end as usize, [b' '; 2])?;
    let rest = Some(&bytes[start..]).filter(|rest| rest.starts_with(b"{'"))?;
    let length = memchr::memchr(b'\n', rest)?;
    let dictionary = rest[..length].trim_ascii_end();
    cells[2] = Cell {
        number: Word::NO_NUMBER,
        start: start as u32,
        end: (start + dictionary.len()) as u32,
    };
    dictionary.ends_with(b"}").then_some(start + length + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_byte_within_a_range_at_every_length() {
        for (length, first) in
            (0..30).flat_map(|length| (0..=255).map(move |first| (length, first)))
        {
            let bytes = Vec::from_iter((0..length).map(|at: u8| (at % 3 * 20).wrapping_add(first)));
            for (first, last) in [(0, b' '), (b',', b','), (127, 127)] {
                let mut found = Vec::new();
                each_within(&bytes, first, last, |at| found.push(at));
                let expected = (0..bytes.len()).filter(|&at| (first..=last).contains(&bytes[at]));
                assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }

    #[test]
    fn a_plain_word_ends_at_the_first_other_byte() {
        for (place, byte) in (0..20).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = *b"az-AZ.09_Mm5node-17x";
            bytes[place] = byte;
            assert_eq!(plain_length(&bytes), if is_plain(byte) { 20 } else { place }, "{byte}");
        }
    }
}
