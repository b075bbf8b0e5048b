//! Reading many rows at once, and on several threads. A row is simple if it can be read without regard to the
//! others, and if nothing is wrong with it. Most large files consist of such rows. Each function here stops before
//! the first row that is not simple, and leaves that to [`Table::advance`].

use super::batch::{Batch, Piece, Run, cell_of, text_of};
use super::plain::{
    Cell, dictionary_row, integer, is_plain, past_line_ending, past_separator, plain_row,
};
use super::separator::{Separator, may_join};
use super::{Field, MAX_LINE, Table, extent};
use crate::read::data::numbering::{Numbering, Word};
use crate::read::error::Result;
use crate::read::threads;

/// The bytes in a batch that is split and numbered on one thread. Its names load while it is split, and must
/// still be in the cache afterwards.
const SHORT_BATCH: usize = 1 << 12;
/// The bytes in a batch that is handed from one thread to another.
const LONG_BATCH: usize = 1 << 16;
/// Other threads split ahead once so many bytes in a row were simple. A row that is not wastes their work.
const LONG_RUN: usize = 1 << 17;
/// The batches that are split ahead.
const AHEAD: usize = 8;
/// The rows that are read singly after a batch has found none. Some files have no simple row at all.
const PAUSE: u64 = 16;
/// Rows with more cells are read singly.
const MAX_WIDTH: usize = 1 << 9;

/// The memory of the batches, which is kept from one run of simple rows to the next.
#[derive(Default)]
pub(crate) struct Batches<'a>([Batch<'a>; AHEAD]);

/// What a reader asks of the rows that it takes in batches.
#[derive(Clone, Copy)]
pub(crate) struct Shape<'s> {
    /// Their [`extent`].
    pub width: usize,
    /// The columns of their edge.
    pub ends: [usize; 2],
    /// Whether the reader would find no fault with these fields. It is not asked about a row of plain cells, none of
    /// which is empty, nor about two integers and a dictionary.
    pub accepts: &'s (dyn Fn(&[Field]) -> bool + Sync),
}

/// What is done with each batch, in the order of the rows.
pub(crate) type Take<'t, 'a> = &'t mut dyn FnMut(&Batch<'a>) -> Result<()>;

/// Cuts `text` at the line ends after every [`LONG_BATCH`] bytes, and gives the text from each cut on.
fn cuts(text: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(text), |text| {
        let length = memchr::memchr(b'\n', text.as_bytes().get(LONG_BATCH - 1..)?)?;
        Some(&text[LONG_BATCH + length..])
    })
}

impl<'a> Table<'a> {
    /// The bytes that separate two cells.
    pub(super) fn marks(&self) -> [u8; 2] {
        match self.separator {
            Separator::Blanks => *b" \t",
            Separator::Byte(mark) => [mark; 2],
        }
    }

    /// Hands the next rows that start with two plain integers and have no quotes to `take`. Those two are
    /// the edge, and the rest of such a row is not split.
    pub fn take_integer_pairs(
        &mut self,
        names: &mut Numbering,
        batches: &mut Batches<'a>,
        take: Take<'_, 'a>,
    ) -> Result<()> {
        let marks = self.marks();
        let fill = |piece: Piece<'a, '_>, batch: &mut Batch<'a>| {
            let bytes = piece.bytes();
            let (ends_the_text, mut has_third) = (bytes.len() == piece.text.len(), false);
            batch.fill(piece, 2, [0, 1], |at, cells, _| {
                cells[0] = integer(bytes, at)?;
                cells[1] = integer(bytes, past_separator(bytes, cells[0].end as usize, marks)?)?;
                let end = cells[1].end as usize;
                let next = past_line_ending(bytes, end).or_else(|| {
                    let tail = past_separator(bytes, end, marks)?;
                    let next = match memchr::memchr2(b'\n', b'"', &bytes[tail..]) {
                        Some(length) => {
                            (bytes[tail + length] == b'\n').then_some(tail + length + 1)?
                        }
                        None => ends_the_text.then_some(bytes.len())?,
                    };
                    let is_content = |byte: &u8| !byte.is_ascii_whitespace() && *byte != marks[0];
                    has_third = has_third || bytes[tail..next].iter().any(is_content);
                    Some(next)
                });
                next.filter(|next| next - at < MAX_LINE)
            });
            batch.has_more_cells = has_third;
        };
        let run = self.simple_rows(&fill, names, batches, take)?;
        self.move_past(run);
        Ok(())
    }

    /// Hands the next rows to `take`, as long as they are simple and have the [`Shape`].
    pub fn take_rows(
        &mut self,
        Shape { width, ends, accepts }: Shape,
        names: &mut Numbering,
        batches: &mut Batches<'a>,
        take: Take<'_, 'a>,
    ) -> Result<()> {
        if self.rows < self.next_batch || width > MAX_WIDTH {
            return Ok(());
        }
        let fill = |piece: Piece<'a, '_>, batch: &mut Batch<'a>| {
            let (text, bytes, marks) = (piece.text, piece.bytes(), self.marks());
            let header = self.repeated_header.as_ref().and_then(|header| header.first());
            let may_be_plain = self.cells.are_plain()
                && !self.has_trailing_separator
                && !is_plain(marks[0])
                && marks[0] != b'"';
            let may_be_networkx = may_be_plain
                && self.separator == Separator::Blanks
                && ends == [0, 1]
                && header.is_none()
                && !self.is_verbatim
                && !self.cells.has_times();
            let mut fields = Vec::new();
            batch.fill(piece, width, ends, |at, cells, respelled| {
                // Most rows are plain, and cutting out their cells is several times as fast as the general way.
                if may_be_plain
                    && let Some((next, has_words)) = plain_row(bytes, at, marks, cells)
                    && next - at < MAX_LINE
                    && header.is_none_or(|name| name != text_of(cells[0], text, ""))
                    && (!has_words || self.are_read_as_they_stand(cells, text))
                {
                    return Some(next);
                }
                if may_be_networkx
                    && let Ok(cells) = cells.try_into()
                    && let Some(next) = dictionary_row(bytes, at, cells)
                    && next - at < MAX_LINE
                {
                    return Some(next);
                }
                self.general_row((text, at), accepts, &mut fields, cells, respelled)
            });
            batch.has_more_cells = false;
        };
        let run = self.simple_rows(&fill, names, batches, take)?;
        if run.rows == 0 {
            self.next_batch = self.rows + PAUSE;
        }
        self.move_past(run);
        Ok(())
    }

    /// Whether no rule applies to the words among these plain cells.
    #[inline(always)]
    fn are_read_as_they_stand(&self, cells: &[Cell], text: &str) -> bool {
        let word_in = |column: usize| {
            let cell = cells.get(column).filter(|cell| cell.number == Word::NO_NUMBER);
            cell.map(|&cell| text_of(cell, text, ""))
        };
        let is_joinable = |pair: &[Cell]| {
            pair[1].number == Word::NO_NUMBER
                && may_join(text_of(pair[0], text, ""), text_of(pair[1], text, ""))
        };
        let may_be_joined =
            self.separator == Separator::Blanks && cells.windows(2).any(is_joinable);
        !may_be_joined
            && text.as_bytes()[cells[0].start as usize].is_ascii_alphanumeric()
            && self.cells.has_plain_names(word_in)
            && self.cells.has_plain_times(word_in)
    }

    /// Fills `cells` from any simple row at `at` that has so many, and returns the offset of the next. It is kept
    /// out of the loop over plain rows, which it would slow down.
    #[inline(never)]
    fn general_row(
        &self,
        (text, at): (&'a str, usize),
        accepts: &dyn Fn(&[Field]) -> bool,
        fields: &mut Vec<Field<'a>>,
        cells: &mut [Cell],
        respelled: &mut String,
    ) -> Option<usize> {
        let next = text.len() - self.row_by_itself(&text[at..], fields)?.len();
        if next - at >= MAX_LINE || extent(fields) != cells.len() || !accepts(fields) {
            return None;
        }
        for (cell, field) in cells.iter_mut().zip(fields) {
            *cell = cell_of(field, text, respelled);
        }
        Some(next)
    }

    /// Takes the next rows, as far as `fill` accepts them. This thread numbers their names, since a vertex's
    /// number depends on all rows before it. In a long run, other threads split the rows meanwhile.
    fn simple_rows(
        &self,
        fill: &(dyn Fn(Piece<'a, '_>, &mut Batch<'a>) + Sync),
        names: &mut Numbering,
        Batches(batches): &mut Batches<'a>,
        take: Take<'_, 'a>,
    ) -> Result<Run<'a>> {
        let (keys, batch) = (&names.keys().clone(), &mut batches[0]);
        let mut run = Run { rows: 0, last_row: self.row, rest: self.rest };
        let mut alone = LONG_RUN;
        loop {
            fill(Piece { text: run.rest, limit: SHORT_BATCH, keys, loading: Some(names) }, batch);
            batch.number(names, &mut run);
            take(batch)?;
            if batch.is_last {
                return Ok(run);
            }
            if self.rest.len() - run.rest.len() >= alone {
                match threads::count() {
                    1 => alone = usize::MAX,
                    _ => break,
                }
            }
        }
        let mut outcome = Ok(());
        threads::pipeline(
            &mut cuts(run.rest),
            batches,
            &|text, batch| fill(Piece { text, limit: LONG_BATCH, keys, loading: None }, batch),
            &mut |batch| {
                // A cut may have gone through a cell in quotes.
                if batch.text.len() != run.rest.len() {
                    return false;
                }
                batch.number(names, &mut run);
                outcome = take(batch);
                outcome.is_ok() && !batch.is_last
            },
        );
        outcome.map(|()| run)
    }

    fn move_past(&mut self, Run { rows, last_row, rest }: Run<'a>) {
        (self.rows, self.row, self.rest) = (self.rows + rows, last_row, rest);
    }
}

#[cfg(test)]
mod tests;
