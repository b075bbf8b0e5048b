//! The first rows of a table, split once. The first of them beside those below it tells whether it is a header.

use std::borrow::Cow;

use super::header::Header;
use crate::detect::Dialect;
use crate::read::Text;
use crate::read::error::Result;
use crate::read::reading::TableLayout;
use crate::read::table::{Field, Table, as_time, extent, is_number, note_on_comment};

/// The most rows in a sample.
pub(super) const SAMPLE_ROWS: usize = 1_000;
/// Once a sample has a few rows, it ends after so many bytes.
const SAMPLE_BYTES: usize = 1 << 20;
const FEW_ROWS: usize = 6;

#[derive(Clone)]
pub struct Head<'a> {
    pub dialect: &'a Dialect,
    /// All that is known so far, which is where the table starts and how its rows are split.
    pub layout: TableLayout,
    /// A cursor at the first row.
    pub first: Table<'a>,
    /// Its fields. R names its rows and leaves their column out of the header, and then an empty name
    /// is put in front.
    pub names: Vec<Field<'a>>,
    pub header: Header,
    pub below: Vec<Vec<Field<'a>>>,
    /// Where each of those rows stands in the text.
    pub(super) places: Vec<&'a str>,
    /// The last comment above the first row, without its mark.
    comment: Option<&'a str>,
    pub(super) title_note: Option<String>,
    is_whole: bool,
}

impl<'a> Head<'a> {
    pub(super) fn new(
        text: &'a Text,
        dialect: &'a Dialect,
        mut layout: TableLayout,
        comment: Option<&'a str>,
    ) -> Result<Self> {
        let mut first = Table::open(text, &layout)?;
        let names = if first.advance()? { first.fields().to_vec() } else { Vec::new() };
        let header = Header::new(&names);
        // Files that were put end to end repeat their header.
        layout.repeated_header =
            header.is_known() && (names.len() > 2 || names.iter().any(|name| name.len() > 1));
        let (mut rest, mut below, mut places) = (first.clone(), Vec::new(), Vec::new());
        for row in 0..SAMPLE_ROWS {
            let is_large =
                row >= FEW_ROWS && first.rest().len() - rest.rest().len() >= SAMPLE_BYTES;
            if is_large || !rest.advance()? {
                break;
            }
            if !layout.repeated_header || rest.fields() != names {
                below.push(rest.fields().to_vec());
                places.push(rest.place());
            }
        }
        let head = Self {
            dialect,
            layout,
            first,
            names,
            header,
            below,
            places,
            comment,
            title_note: None,
            is_whole: rest.rest().trim_ascii().is_empty(),
        };
        Ok(head.with_row_names())
    }

    /// The same rows, as if the user had said `dialect`. That must not change how they are split.
    pub fn under(&self, dialect: &'a Dialect) -> Self {
        Self { dialect, ..self.clone() }
    }

    fn with_row_names(mut self) -> Self {
        if self.has_row_names() {
            self.name_the_index();
        }
        self
    }

    pub fn name_the_index(&mut self) {
        self.names.insert(0, Field::default());
        self.header = Header::new(&self.names);
        self.layout.short_header = true;
    }

    /// The fields of the first row as they are written.
    pub fn top(&self) -> &[Field<'a>] {
        &self.names[self.layout.short_header.into()..]
    }

    /// For a table whose first row is full, as in a matrix: if that ends in a separator, so does every row.
    pub fn without_trailing_separator(&self) -> Cow<'_, Self> {
        // In a matrix with gaps, another row shows that the last field is a cell.
        let is_full = |row: &Vec<Field>| row.len() == self.names.len() && extent(row) == row.len();
        if is_full(&self.names) || self.below.iter().any(is_full) {
            return Cow::Borrowed(self);
        }
        let mut head = self.clone();
        head.below
            .iter_mut()
            .chain([&mut head.names])
            .for_each(|row| _ = row.pop_if(|last| last.is_empty()));
        head.header = Header::new(&head.names);
        head.layout.trailing_separator = true;
        Cow::Owned(head.with_row_names())
    }

    /// Notes on what was passed over above the table.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        // `#tag,3` is shaped like a row, and may have been meant as one.
        let (words, width) =
            (self.comment_words(), self.below.last().map_or(self.top().len(), Vec::len));
        let is_tag = |comment: &&str| {
            !comment.starts_with([' ', '\t'])
                && words.len() == width
                && width > 1
                && !Header::new(&words).is_known()
        };
        let on_tag = self.comment.filter(is_tag).map(|tag| note_on_comment(self.first.text, tag));
        self.title_note.clone().into_iter().chain(on_tag)
    }

    fn has_row_names(&self) -> bool {
        let width = self.names.len();
        let is_quoted = self.first.rest().starts_with('"') && self.first.place().starts_with('"');
        width > 1
            && self.names.iter().all(|name| !name.is_empty() && !is_number(name))
            && self.below.iter().all(|row| row.len() == width + 1)
            && self.below.iter().any(|row| !row[width].is_empty())
            && (is_quoted && self.is_numeric(0) || width > 2 && self.counts_up(0))
    }

    fn column(&self, at: usize) -> impl Iterator<Item = &str> {
        self.below.iter().map(move |row| row.get(at).map_or("", |cell| cell))
    }

    /// Whether the column numbers the rows below, from 0 or from 1.
    pub fn counts_up(&self, at: usize) -> bool {
        let from =
            |start: usize| self.column(at).zip(start..).all(|(cell, it)| cell.parse() == Ok(it));
        !self.below.is_empty() && (from(0) || from(1))
    }

    /// The columns in front that pandas or R have added.
    pub fn index(&self) -> usize {
        let is_index = |&at: &usize| {
            // R gives those names to an index that it has read and writes again.
            let is_from_r =
                ["X", "...1"].contains(&&*self.names[at]) && self.header.find(&["y"]).is_none();
            let is_named = is_from_r || self.header.find(&["index"]) == Some(at);
            self.header.is_blank(at) || is_named && self.counts_up(at) && !self.recurs(at)
        };
        (0..self.names.len().saturating_sub(2)).take_while(is_index).count()
    }

    /// Whether it is what stands above columns with no names: `,0,1` of pandas, `0,1` above words, or
    /// `"V1","V2"` of R.
    pub fn is_default(&self) -> bool {
        let are_numbered = |skip: usize, prefix: &str, from: usize| {
            self.names.len() > skip + 1
                && self.names[skip..]
                    .iter()
                    .zip(from..)
                    .all(|(name, it)| *name == format!("{prefix}{it}"))
        };
        let is_above_words = !self.below.is_empty()
            && self.below.iter().all(|row| row.iter().filter(|cell| !is_number(cell)).count() > 1);
        let is_from_r = self.first.place().starts_with('"')
            && ["V", "X"].iter().any(|letter| are_numbered(0, letter, 1))
            && !self.recurs(0)
            && !self.recurs(1)
            && !self.has_namesakes(0);
        are_numbered(1, "", 0) && self.names[0].is_empty()
            || are_numbered(0, "", 0) && is_above_words
            || is_from_r
    }

    /// Whether the name is one of a series, as `node1` is above `node3`.
    pub fn has_namesakes(&self, at: usize) -> bool {
        let stem = |name: &'_ str| {
            Some(name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned())
                .filter(|other| other != name)
        };
        let own = stem(&self.names[at]);
        own.is_some() && !self.below.is_empty() && self.column(at).all(|cell| stem(cell) == own)
    }

    pub fn is_number(&self, cell: &str) -> bool {
        cell.parse().map_or_else(|_| is_number(cell), f64::is_finite)
    }

    pub fn has_number(&self) -> bool {
        self.names.iter().any(|name| self.is_number(name))
    }

    fn is_numeric(&self, at: usize) -> bool {
        !self.below.is_empty() && self.column(at).all(|cell| self.is_number(cell))
    }

    pub fn has_numbers_below(&self, at: usize) -> bool {
        self.column(at).any(|cell| self.is_number(cell))
    }

    /// Whether a word stands above numbers only.
    pub fn heads_numbers(&self, at: usize) -> bool {
        let name = &self.names[at];
        name.starts_with(char::is_alphabetic) && name.parse::<f64>().is_err() && self.is_numeric(at)
    }

    /// Whether a word stands above numbers or times only.
    pub fn heads_times(&self, at: usize) -> bool {
        let name = &self.names[at];
        name.starts_with(char::is_alphabetic)
            && as_time(name).is_none()
            && !self.below.is_empty()
            && self.column(at).all(|cell| as_time(cell).is_some())
    }

    pub fn recurs(&self, at: usize) -> bool {
        self.below.iter().any(|row| row.contains(&self.names[at]))
    }

    /// The user's word on whether it is a header, or else the reader's.
    pub fn is_header(&self, seems_so: bool) -> bool {
        self.dialect.header.unwrap_or(seems_so)
    }

    /// The names in the last comment above the table, where NumPy puts its header, if there is one for
    /// each column.
    pub fn commented(&self) -> Option<Header> {
        let words = self.comment_words();
        (words.len() == self.names.len()).then(|| Header::new(&words))
    }

    /// Whether the file starts with the comment in which KONECT names the kind of its graph.
    pub fn is_from_konect(&self) -> bool {
        ["% sym", "% asym", "% bip"].iter().any(|mark| self.first.text.content.starts_with(mark))
    }

    pub fn forget_comment(&mut self) {
        self.comment = None;
    }

    /// Whether `below` has all the rows of the table.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    fn comment_words(&self) -> Vec<Field<'a>> {
        let mut words = Vec::new();
        self.first.separator.split(self.comment.unwrap_or_default().trim_ascii(), &mut words);
        words
    }
}
