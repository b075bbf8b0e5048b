//! Some rows of a table as cells and edges. Any thread can fill a batch, and one thread numbers them all.

use std::fmt::Display;

use super::Field;
use super::plain::{Cell, integer};
use crate::problem::graph::Edge;
use crate::read::data::numbering::{Keys, Numbering, Place, Word};
use crate::read::error::Error;
use crate::read::text::Text;

/// The offset from which on a [`Cell`] points into the respelled cells of its batch, and not into its text.
const RESPELLED: u32 = 1 << 31;

/// Some rows of a table, with the edge that each has.
#[derive(Default)]
#[repr(align(128))] // Threads fill neighbouring batches, and must not share a cache line.
pub(crate) struct Batch<'a> {
    /// The table's text from the first of the rows on.
    pub text: &'a str,
    /// The cells that are not in the text as they stand, end to end.
    respelled: String,
    /// The offset of each row.
    starts: Vec<u32>,
    /// The number of the rows, and of their bytes.
    count: usize,
    length: usize,
    /// Whether a row that is not simple, or the end of the text, has cut it short.
    pub is_last: bool,
    /// Whether its `places` were prefetched while it was filled.
    is_loaded: bool,
    /// Whether a row has more cells than were split off.
    pub has_more_cells: bool,
    width: usize,
    ends: [usize; 2],
    /// Row by row. Those beyond the last row are left over from earlier batches.
    cells: Vec<Cell>,
    /// Where the ends of each edge are looked up.
    places: Vec<[Place; 2]>,
    edges: Vec<Edge>,
}

/// What a batch is filled from.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a, 'n> {
    pub text: &'a str,
    /// The batch takes the rows that start before this offset.
    pub limit: usize,
    pub keys: &'n Keys,
    /// It is given if this thread numbers the batch next. The names then load while later rows are split.
    pub loading: Option<&'n Numbering>,
}

impl<'a> Piece<'a, '_> {
    /// The text, as far as a [`Cell`] can point.
    pub(super) fn bytes(self) -> &'a [u8] {
        &self.text.as_bytes()[..self.text.len().min(RESPELLED as usize - 1)]
    }
}

/// Consecutive simple rows.
pub(super) struct Run<'a> {
    pub rows: u64,
    /// The text from the last of them on, and that after it.
    pub last_row: &'a str,
    pub rest: &'a str,
}

/// The text of a cell, in a batch with this text and these respelled cells.
#[inline(always)]
pub(super) fn text_of<'t>(cell: Cell, text: &'t str, respelled: &'t str) -> &'t str {
    let range = (cell.start % RESPELLED) as usize..(cell.end % RESPELLED) as usize;
    (if cell.start < RESPELLED { text } else { respelled }).get(range).unwrap_or_default()
}

/// The cell of a field, which is added to `respelled` unless it is a slice of `text`.
#[inline]
pub(super) fn cell_of(field: &Field, text: &str, respelled: &mut String) -> Cell {
    let start = field.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    let cell = |start: usize, number| Cell {
        number,
        start: start as u32,
        end: (start + field.len()) as u32,
    };
    if start >= text.len() {
        respelled.push_str(field);
        return cell(RESPELLED as usize + respelled.len() - field.len(), Word::new(field).number);
    }
    // In the text, eight digits are read at once.
    let is_the_field =
        |whole: &Cell| whole.start as usize == start && whole.end as usize == start + field.len();
    integer(text.as_bytes(), start).filter(is_the_field).unwrap_or(cell(start, Word::NO_NUMBER))
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'b> {
    batch: &'b Batch<'b>,
    index: usize,
    cells: &'b [Cell],
}

impl<'b> Row<'b> {
    /// It is `None` where [`Table::cell`] would be empty.
    #[inline(always)]
    pub fn cell(self, column: usize) -> Option<Word<'b>> {
        let cell = *self.cells.get(column).filter(|cell| cell.start < cell.end)?;
        Some(Word {
            text: text_of(cell, self.batch.text, &self.batch.respelled),
            number: cell.number,
        })
    }

    /// An error in this row of `text`.
    #[cold]
    pub fn error(self, text: &Text, cause: impl Display) -> Error {
        text.error_at(text.line_of(self.batch.text_from(self.index)), cause)
    }
}

impl<'a> Batch<'a> {
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = (Edge, Row<'_>)> {
        let rows = self.cells.chunks_exact(self.width.max(1)).enumerate();
        self.edges.iter().copied().zip(rows.map(|(index, cells)| Row { batch: self, index, cells }))
    }

    fn text_from(&self, row: usize) -> &'a str {
        &self.text[self.starts[row] as usize..]
    }

    /// Takes rows from `piece` while `split` accepts them. `split` is given the offset of a row, fills its
    /// cells, and returns the offset of the next.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        Piece { text, limit, keys, loading }: Piece<'a, '_>,
        width: usize,
        ends: [usize; 2],
        mut split: impl FnMut(usize, &mut [Cell], &mut String) -> Option<usize>,
    ) {
        const MORE_ROWS: usize = 64;
        let (mut at, mut count, keys) = (0, 0, keys.clone());
        self.respelled.clear();
        self.starts.clear();
        'rows: loop {
            self.places.resize(self.places.len().max(count + MORE_ROWS), Default::default());
            self.cells.resize(self.cells.len().max((count + MORE_ROWS) * width), Cell::default());
            let room = self.cells[count * width..].chunks_exact_mut(width);
            for (cells, places) in room.zip(&mut self.places[count..]) {
                let Some(next) =
                    (at < limit).then(|| split(at, cells, &mut self.respelled)).flatten()
                else {
                    break 'rows;
                };
                for (end, place) in places.iter_mut().enumerate() {
                    let cell = cells[ends[end]];
                    *place = keys.place(cell.number, || text_of(cell, text, &self.respelled), end);
                    loading.inspect(|names| names.prefetch(*place));
                }
                self.starts.push(at as u32);
                (at, count) = (next, count + 1);
            }
        }
        (self.text, self.width, self.ends, self.is_loaded) = (text, width, ends, loading.is_some());
        (self.count, self.length, self.is_last) = (count, at, at < limit);
    }

    /// Numbers the ends of the edges, and adds the rows to `run`.
    pub(super) fn number(&mut self, names: &mut Numbering, run: &mut Run<'a>) {
        let Self { text, count, width, ends, ref cells, ref respelled, .. } = *self;
        let name =
            |row: usize, end: usize| text_of(cells[row * width + ends[end]], text, respelled);
        names.edges(&self.places[..count], self.is_loaded, name, &mut self.edges);
        if let Some(last) = count.checked_sub(1) {
            let last_row = self.text_from(last);
            *run = Run { rows: run.rows + count as u64, last_row, rest: &text[self.length..] };
        }
    }
}
