//! Reading many simple rows at once. Most large files consist of such rows, and a loop that does
//! nothing else reads them several times as fast as [`Table::advance`] does. Each function stops before
//! the first row that is not simple, and leaves that to `advance`.

use super::separator::Separator;
use super::{MAX_LINE, Table, split_line};
use crate::read::data::numbering::Word;
use crate::read::words::leading_number;

/// The most rows in a batch.
pub(crate) const BATCH: usize = 256;
/// The rows that are read singly after a batch has found none. Many files have no plain row at all.
const PAUSE: u64 = 16;

/// Whether the byte may stand in a name or a number that no rule respells.
fn is_plain(byte: u8) -> bool {
    matches!(byte, b'*' | b'-' | b'.' | b'0'..=b'9' | b'?'..=b'z')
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
            | within(low_bits, b'0', b'9')
            | within(low_bits, b'-', b'.')
            | within(low_bits, b'*', b'*');
        let stops = (!plain | all) & (ONES * 128);
        if stops != 0 {
            return length + stops.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + bytes[length..].iter().take_while(|&&byte| is_plain(byte)).count()
}

/// The spaces with which `bytes` start, as where columns are aligned.
#[inline(always)]
fn padding(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&byte| byte == b' ').count()
}

/// The length of the separator with which `bytes` start, and of the padding after it.
#[inline(always)]
fn separator(bytes: &[u8], marks: [u8; 2]) -> Option<usize> {
    let (&first, rest) = bytes.split_first()?;
    (first == marks[0] || first == marks[1]).then(|| 1 + padding(rest))
}

/// The length of the padding and the line ending with which `bytes` start.
#[inline(always)]
fn line_ending(bytes: &[u8]) -> Option<usize> {
    if let [b'\n', ..] = bytes {
        return Some(1);
    }
    let spaces = padding(bytes);
    match bytes[spaces..] {
        [b'\n', ..] => Some(spaces + 1),
        [b'\r', b'\n', ..] => Some(spaces + 2),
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
    let is_whole =
        |word: &Word| text.as_bytes().get(word.text.len()).is_none_or(|&next| !is_plain(next));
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

    /// Hands `take` the first two cells of the next rows that start with two plain integers and have no
    /// quotes. The rest of such a row is not split.
    pub fn next_integer_pairs(&mut self, mut take: impl FnMut([Word<'a>; 2])) {
        let marks = self.marks();
        let past_mark = |text: &'a str| Some(&text[separator(text.as_bytes(), marks)?..]);
        let pair = |row: &'a str| {
            let row = &row[padding(row.as_bytes())..];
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
        let (mut row, mut rest, mut rows) = (self.row, self.rest, 0);
        while rows < BATCH
            && let Some((ends, after)) = pair(rest)
        {
            take(ends);
            (row, rest, rows) = (rest, after, rows + 1);
        }
        (self.row, self.rest) = (row, rest);
        self.rows += rows as u64;
    }

    /// Fills `cells` from the next rows that have `width` cells, none empty and all of plain bytes. Their
    /// times are plain too.
    pub fn next_plain_rows(&mut self, width: usize, cells: &mut Vec<Word<'a>>) {
        cells.clear();
        let marks = self.marks();
        if self.rows < self.next_batch
            || !self.cells.are_plain()
            || self.has_trailing_separator
            || is_plain(marks[0])
        {
            return;
        }
        let header = self.repeated_header.as_ref().and_then(|header| header.first());
        let (mut row, mut rest, mut rows) = (self.row, self.rest, 0);
        'rows: while rows < BATCH {
            let mut after = &rest[padding(rest.as_bytes())..];
            if !after.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) {
                break;
            }
            for column in 1..=width {
                let word = plain_word(after);
                let following = &after.as_bytes()[word.text.len()..];
                let gap = if column == width {
                    line_ending(following)
                } else {
                    separator(following, marks)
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
        if rows == 0 {
            self.next_batch = self.rows + PAUSE;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::read::reading::TableLayout;
    use crate::read::table::Roles;
    use crate::read::text::Text;

    #[test]
    fn a_batch_has_the_cells_that_single_rows_have() {
        let mut random: rand_pcg::Pcg64Mcg = rand::SeedableRng::seed_from_u64(1);
        let usual = ["0", "7", "123456789", "007", "-3", "2.50", "MP*1", "a@b.c", "x_[y]"];
        let odd = ["1e+05", "28-Mar-13", "2013-03-08", "6:40", "\"q\"", "#", "é", "", "1,5", "(0,"];
        let cells = [&usual.repeat(4)[..], &odd].concat();
        let mut in_batches = [0, 0];
        for mark in [' ', ',', '\t', ';', '|'].repeat(200) {
            let mut pick = |pieces: &[&'static str]| *pieces.choose(&mut random).unwrap();
            let mut content = "1 2 3\n".replace(' ', &mark.to_string()).repeat(2);
            for column in (0..3).cycle().take(60) {
                content.extend([
                    pick(&["", "", "", " ", "  "]),
                    pick(&cells),
                    pick(&["", "", "", "", "", " "]),
                ]);
                content +=
                    &if column < 2 { mark.to_string() } else { pick(&["\n", "\r\n"]).into() };
            }
            let (text, layout) = (Text::new("", content).unwrap(), TableLayout::plain(mark, 0));
            let roles = Roles { names: vec![0, 1], times: vec![2], ..Roles::default() };
            let mut single = Table::open(&text, &layout).unwrap().respelling(roles, &layout);
            while single.advance().unwrap_or(false) {
                let (mut rows, mut pairs) = (Vec::new(), Vec::new());
                single.clone().next_plain_rows(3, &mut rows);
                single.clone().next_integer_pairs(|pair| pairs.push(pair));
                for (kind, batch) in
                    [rows.get(..3), pairs.first().map(|pair| &pair[..])].into_iter().enumerate()
                {
                    let (Some(batch), mut next) = (batch, single.clone()) else { continue };
                    // A pair leaves the rest of its row unread, and that may be no time.
                    if next.advance().is_err() && kind == 1 {
                        continue;
                    }
                    assert!(kind == 1 || next.fields().len() == 3, "{:?}", next.fields());
                    for (word, field) in batch.iter().zip(next.fields()) {
                        assert_eq!((word.text, word.number), (&**field, Word::new(field).number));
                    }
                    in_batches[kind] += 1;
                }
            }
        }
        assert!(in_batches.iter().all(|&rows| rows > 1000), "{in_batches:?}");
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
