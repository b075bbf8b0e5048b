//! Reading many simple rows at once. Most large files consist of such rows, and a loop that does
//! nothing else reads them several times as fast as [`Table::advance`] does. Each function stops before
//! the first row that is not simple, and leaves that to `advance`.

use super::separator::Separator;
use super::{MAX_LINE, Table, split_line};
use crate::read::data::numbering::Word;
use crate::read::words::leading_number;

/// The most rows in a batch.
pub(crate) const BATCH: usize = 512;

/// Whether the byte may stand in a name or a number that no rule respells.
fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'_')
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
        let plain = within(low_bits | (ONES * 32), b'a', b'z')
            | within(low_bits, b'0', b'9')
            | within(low_bits, b'-', b'.')
            | within(low_bits, b'_', b'_');
        let stops = (!plain | all) & (ONES * 128);
        if stops != 0 {
            return length + stops.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + bytes[length..].iter().take_while(|&&byte| is_plain(byte)).count()
}

/// The length of the line ending with which `bytes` start.
#[inline(always)]
fn line_ending(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b'\n', ..] => Some(1),
        [b'\r', b'\n', ..] => Some(2),
        _ => None,
    }
}

/// The whole number with which `text` starts, unless it has a leading zero.
#[inline(always)]
fn integer(text: &str) -> Option<Word<'_>> {
    let (number, length) = leading_number(text.as_bytes())?;
    (length == 1 || !text.starts_with('0')).then(|| Word { text: &text[..length], number })
}

/// The plain bytes with which `text` starts.
#[inline(always)]
fn plain_word(text: &str) -> Word<'_> {
    // Every plain byte is a hyphen or comes after it, and the usual separators come before.
    let is_whole = |word: &Word| {
        text.as_bytes().get(word.text.len()).is_none_or(|&next| next < b'-' || !is_plain(next))
    };
    match integer(text).filter(is_whole) {
        Some(word) => word,
        None => Word { text: &text[..plain_length(text.as_bytes())], number: Word::NO_NUMBER },
    }
}

impl<'a> Table<'a> {
    /// The bytes that separate two cells.
    pub(super) fn marks(&self) -> [u8; 2] {
        match self.separator {
            Separator::Blanks => *b" \t",
            Separator::Byte(mark) => [mark; 2],
        }
    }

    /// Fills `pairs` from the next rows that start with two plain integers and have no quotes. The rest
    /// of such a row is not split.
    pub fn next_integer_pairs(&mut self, pairs: &mut Vec<[Word<'a>; 2]>) {
        let marks = self.marks();
        let past_mark = |text: &'a str| match text.as_bytes().first() {
            Some(&byte) if byte == marks[0] || byte == marks[1] => Some(&text[1..]),
            _ => None,
        };
        let pair = |row: &'a str| {
            let first = integer(row)?;
            let rest = past_mark(&row[first.text.len()..])?;
            let second = integer(rest)?;
            let rest = &rest[second.text.len()..];
            let after = match line_ending(rest.as_bytes()) {
                Some(length) => &rest[length..],
                None => {
                    let (tail, after) = split_line(past_mark(rest)?);
                    (!tail.contains('"') && tail.len() + 1 < MAX_LINE).then_some(after)?
                }
            };
            Some(([first, second], after))
        };
        pairs.clear();
        let (mut row, mut rest) = (self.row, self.rest);
        while pairs.len() < BATCH
            && let Some((ends, after)) = pair(rest)
        {
            pairs.push(ends);
            (row, rest) = (rest, after);
        }
        (self.row, self.rest) = (row, rest);
        self.rows += pairs.len() as u64;
    }

    /// Fills `cells` from the next rows that have `width` cells, none empty and all of letters, digits,
    /// points, hyphens and underscores. Their times are plain too.
    pub fn next_plain_rows(&mut self, width: usize, cells: &mut Vec<Word<'a>>) {
        cells.clear();
        let marks = self.marks();
        if self.rows < 2
            || !self.cells.are_plain()
            || self.has_trailing_separator
            || is_plain(marks[0])
        {
            return;
        }
        let header = self.repeated_header.as_ref().and_then(|header| header.first());
        let (mut row, mut rest, mut rows) = (self.row, self.rest, 0);
        'rows: while rows < BATCH && rest.starts_with(|first: char| first.is_ascii_alphanumeric()) {
            let mut after = rest;
            for column in 1..=width {
                let word = plain_word(after);
                let following = &after.as_bytes()[word.text.len()..];
                let gap = match following.first() {
                    _ if column == width => line_ending(following),
                    Some(&byte) if byte == marks[0] || byte == marks[1] => Some(1),
                    _ => None,
                };
                let Some(gap) = gap.filter(|_| !word.text.is_empty()) else { break 'rows };
                cells.push(word);
                after = &after[word.text.len() + gap..];
            }
            let cell = |column: usize| cells[rows * width..].get(column);
            let may_be_header = header.is_some_and(|name| name == cells[rows * width].text);
            let unless_whole =
                |column| cell(column).filter(|word| word.whole().is_none()).map(|word| word.text);
            if may_be_header
                || rest.len() - after.len() >= 1 << 10
                || !self.cells.has_plain_times(unless_whole)
            {
                break;
            }
            (row, rest, rows) = (rest, after, rows + 1);
        }
        cells.truncate(rows * width);
        (self.row, self.rest) = (row, rest);
        self.rows += rows as u64;
    }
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
