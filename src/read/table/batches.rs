//! Reading many simple rows at once. Most large files consist of such rows, and a loop that does
//! nothing else reads them several times as fast as [`Table::advance`] does. Each function stops before
//! the first row that is not simple, and leaves that to `advance`.

use super::separator::Separator;
use super::{MAX_LINE, Table};
use crate::problem::graph::Edge;
use crate::read::data::numbering::{Numbering, Place, Word};
use crate::read::words::leading_number;

/// The most rows in a batch.
const BATCH: usize = 256;
/// The rows that are read singly after a batch has found none. Many files have no plain row at all.
const PAUSE: u64 = 16;
/// A row of plain cells is read singly if it has so many bytes.
const MAX_PLAIN_ROW: usize = 1 << 10;

/// Some rows of a table, with the edge that each has.
#[derive(Default)]
pub(crate) struct Batch<'a> {
    /// The table's text from the first of the rows on.
    text: &'a str,
    width: usize,
    /// Row by row. Those beyond the last edge are left over from earlier batches.
    cells: Vec<Cell>,
    /// Where the ends of each edge are looked up.
    places: Vec<[Place; 2]>,
    edges: Vec<Edge>,
}

/// A [`Word`] by its offsets in the text of its batch. Most cells are needed only as numbers.
#[derive(Clone, Copy, Default)]
struct Cell {
    number: u64,
    start: u32,
    end: u32,
}

impl Cell {
    #[inline(always)]
    fn text(self, of_batch: &str) -> &str {
        of_batch.get(self.start as usize..self.end as usize).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    text: &'a str,
    cells: &'a [Cell],
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn cell(self, column: usize) -> Option<Word<'a>> {
        self.cells.get(column).map(|cell| Word { text: cell.text(self.text), number: cell.number })
    }

    /// The text from this row on.
    pub fn place(self) -> &'a str {
        &self.text[self.cells[0].start as usize..]
    }
}

impl<'a> Batch<'a> {
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = (Edge, Row<'_>)> {
        let rows = self.cells.chunks_exact(self.width.max(1));
        self.edges.iter().copied().zip(rows.map(|cells| Row { text: self.text, cells }))
    }

    /// After a batch that is not full, the next row is left to [`Table::advance`].
    pub fn is_full(&self) -> bool {
        self.edges.len() == BATCH
    }

    /// Takes rows from `text` while `split` accepts them, and returns the number of their bytes. `split` is
    /// given the offset of a row, fills its cells, and returns the offset of the next.
    #[inline(always)]
    fn fill(
        &mut self,
        text: &'a str,
        width: usize,
        ends: [usize; 2],
        names: &mut Numbering,
        mut split: impl FnMut(usize, &mut [Cell]) -> Option<usize>,
    ) -> usize {
        // A cell takes two bytes at the least.
        let room = BATCH.min(text.len() / (2 * width));
        (self.text, self.width) = (text, width);
        self.cells.resize(self.cells.len().max(room * width), Cell::default());
        self.places.resize(room, Default::default());
        let (mut at, mut count) = (0, 0);
        for (cells, places) in self.cells.chunks_exact_mut(width).zip(&mut self.places) {
            let Some(next) = split(at, cells) else { break };
            // The names load while the next rows are split.
            for (end, place) in places.iter_mut().enumerate() {
                let cell = cells[ends[end]];
                *place = names.place(cell.number, || cell.text(text), end);
            }
            (at, count) = (next, count + 1);
        }
        let name = |row: usize, end: usize| self.cells[row * width + ends[end]].text(text);
        names.edges(&self.places[..count], name, &mut self.edges);
        at
    }
}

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
fn past_separator(bytes: &[u8], at: usize, marks: [u8; 2]) -> Option<usize> {
    let byte = *bytes.get(at)?;
    (byte == marks[0] || byte == marks[1]).then_some(at + 1)
}

/// The offset of the next line, if this one has only padding from `at` on.
#[inline(always)]
fn past_line_ending(bytes: &[u8], at: usize) -> Option<usize> {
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
fn integer(bytes: &[u8], at: usize) -> Option<Cell> {
    let start = past_padding(bytes, at);
    let rest = bytes.get(start..)?;
    let (number, length) = leading_number(rest)?;
    let cell = Cell { number, start: start as u32, end: (start + length) as u32 };
    (rest[0] != b'0' || length == 1).then_some(cell)
}

/// The plain cell after the padding from `at` on, and the offset that `past_gap` finds after it.
#[inline(always)]
fn plain_cell(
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

impl<'a> Table<'a> {
    /// The bytes that separate two cells.
    pub(super) fn marks(&self) -> [u8; 2] {
        match self.separator {
            Separator::Blanks => *b" \t",
            Separator::Byte(mark) => [mark; 2],
        }
    }

    /// Fills `batch` from the next rows that start with two plain integers and have no quotes. Those two
    /// are the edge, and the rest of such a row is not split. True if some row has a third cell.
    pub fn next_integer_pairs(&mut self, names: &mut Numbering, batch: &mut Batch<'a>) -> bool {
        let (marks, bytes) = (self.marks(), self.within_reach());
        let (ends_the_text, mut has_third) = (bytes.len() == self.rest.len(), false);
        let taken = batch.fill(self.rest, 2, [0, 1], names, |at, cells| {
            cells[0] = integer(bytes, at)?;
            cells[1] = integer(bytes, past_separator(bytes, cells[0].end as usize, marks)?)?;
            let end = cells[1].end as usize;
            let next = past_line_ending(bytes, end).or_else(|| {
                let tail = past_separator(bytes, end, marks)?;
                let next = match memchr::memchr2(b'\n', b'"', &bytes[tail..]) {
                    Some(length) => (bytes[tail + length] == b'\n').then_some(tail + length + 1)?,
                    None => ends_the_text.then_some(bytes.len())?,
                };
                let is_content = |byte: &u8| !byte.is_ascii_whitespace() && *byte != marks[0];
                has_third = has_third || bytes[tail..next].iter().any(is_content);
                Some(next)
            });
            next.filter(|next| next - at < MAX_LINE)
        });
        self.move_past(batch, taken);
        has_third
    }

    /// Fills `batch` from the next rows that have `width` cells, none empty and all of plain bytes. Their
    /// times are plain too, and their edges are in the columns `ends`.
    pub fn next_plain_rows(
        &mut self,
        width: usize,
        ends: [usize; 2],
        names: &mut Numbering,
        batch: &mut Batch<'a>,
    ) {
        let (marks, text, bytes) = (self.marks(), self.rest, self.within_reach());
        if self.rows < self.next_batch
            || !self.cells.are_plain()
            || self.has_trailing_separator
            || is_plain(marks[0])
            || 2 * width >= MAX_PLAIN_ROW
        {
            return batch.edges.clear();
        }
        let header = self.repeated_header.as_ref().and_then(|header| header.first());
        let taken = batch.fill(text, width, ends, names, |at, cells| {
            let (last, others) = cells.split_last_mut()?;
            let mut next = at;
            for cell in others {
                (*cell, next) = plain_cell(bytes, next, |end| past_separator(bytes, end, marks))?;
            }
            (*last, next) = plain_cell(bytes, next, |end| past_line_ending(bytes, end))?;
            let unless_whole = |column: usize| {
                let cell = cells.get(column).filter(|cell| cell.number == Word::NO_NUMBER);
                cell.map(|cell| cell.text(text))
            };
            let is_simple = next - at < MAX_PLAIN_ROW
                && unless_whole(0).is_none_or(|first| first.as_bytes()[0].is_ascii_alphanumeric())
                && header.is_none_or(|name| name != cells[0].text(text))
                && self.cells.has_plain_times(unless_whole);
            is_simple.then_some(next)
        });
        self.move_past(batch, taken);
        if batch.edges.is_empty() {
            self.next_batch = self.rows + PAUSE;
        }
    }

    /// The bytes after the current row, as far as a [`Cell`] can point.
    fn within_reach(&self) -> &'a [u8] {
        &self.rest.as_bytes()[..self.rest.len().min(u32::MAX as usize)]
    }

    /// `length` is the number of bytes in the rows of `batch`.
    fn move_past(&mut self, batch: &Batch<'a>, length: usize) {
        if let Some(last) = batch.edges.len().checked_sub(1) {
            self.row = &self.rest[batch.cells[last * batch.width].start as usize..];
            self.rest = &self.rest[length..];
            self.rows += batch.edges.len() as u64;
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
                let [mut rows, mut pairs] = [Batch::default(), Batch::default()];
                let mut names = Numbering::new(0, false);
                single.clone().next_plain_rows(3, [0, 1], &mut names, &mut rows);
                single.clone().next_integer_pairs(&mut names, &mut pairs);
                for (kind, batch) in [rows, pairs].iter().enumerate() {
                    let (Some((edge, row)), mut next) = (batch.rows().next(), single.clone())
                    else {
                        continue;
                    };
                    // A pair leaves the rest of its row unread, and that may be no time.
                    if next.advance().is_err() && kind == 1 {
                        continue;
                    }
                    assert!(kind == 1 || next.fields().len() == 3, "{:?}", next.fields());
                    assert_eq!(edge, names.edge([next.cell(0), next.cell(1)]));
                    for (word, field) in (0..).map_while(|at| row.cell(at)).zip(next.fields()) {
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
