//! Tables: text as rows of trimmed fields. One separator holds for the whole file. Blank lines,
//! empty rows and comments are passed over. Every reader of a table goes through this module.

mod batch;
mod cells;
pub(crate) mod dates;
pub(crate) mod decimals;
mod plain;
pub(crate) mod separator;
mod simple_rows;

use std::borrow::Cow;
use std::fmt::Display;

use super::reading::{Announced, TableLayout};
use super::text::{Text, quoted};
use crate::read::error::{Error, Result};
use cells::Cells;
pub(crate) use cells::{Roles, as_time, is_number};
pub(crate) use dates::DateOrder;
use separator::Separator;
pub(crate) use simple_rows::{Batches, Shape};

/// The most bytes in a line.
pub(crate) const MAX_LINE: usize = 4 << 20;

pub(crate) type Field<'a> = Cow<'a, str>;

/// A cursor over the rows of a table.
#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub text: &'a Text,
    pub separator: Separator,
    is_verbatim: bool,
    has_trailing_separator: bool,
    rest: &'a str,
    /// The current row, from its first byte to the end of the text.
    row: &'a str,
    fields: Vec<Field<'a>>,
    cells: Cells,
    /// The text from the first row on whose cells are respelled.
    respelled_from: &'a str,
    /// The rows so far, with the header.
    rows: u64,
    /// [`Self::take_rows`] tries no batch before so many rows.
    next_batch: u64,
    /// The first row, with an empty field in front if the header is short.
    top: Vec<Field<'a>>,
    has_header: bool,
    /// The names of the columns, from the header or from a comment. It is empty if they have none.
    names: Vec<Field<'a>>,
    repeated_header: Option<Vec<Field<'a>>>,
    announced: Option<Announced>,
    /// The first comment below the first row.
    late_comment: Option<&'a str>,
}

/// Whether the cell is empty, or is what R, pandas or a database writes for that.
pub(crate) fn is_missing(cell: &str) -> bool {
    ["", "NA", "<NA>", "N/A", "n/a", "NaN", "nan", "NaT", "None", "NULL", "null", "\\N"]
        .contains(&cell)
}

/// The fields of a row up to the last that is not empty.
pub(crate) fn extent(row: &[Field]) -> usize {
    row.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

pub(crate) fn split_line(text: &str) -> (&str, &str) {
    match memchr::memchr(b'\n', text.as_bytes()) {
        Some(end) => (&text[..end], &text[end + 1..]),
        None => (text, &text[text.len()..]),
    }
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// The number of fields that are not empty.
pub(crate) fn filled(row: &[Field]) -> usize {
    row.iter().filter(|field| !field.is_empty()).count()
}

/// What follows the first `lines` of `text`.
pub(crate) fn skip_lines(text: &str, lines: usize) -> &str {
    // No text has more lines than bytes, however large the number is.
    (0..lines.min(text.len())).fold(text, |rest, _| split_line(rest).1)
}

/// The comments and empty lines with which `text` begins, and what follows them.
pub(crate) fn split_comments(text: &str) -> (&str, &str) {
    let is_passed_over =
        |line: &&str| line.trim_ascii().is_empty() || is_comment(line.trim_ascii());
    text.split_at(text.split_inclusive('\n').take_while(is_passed_over).map(str::len).sum())
}

impl<'a> Table<'a> {
    /// Stands before the first row of `rest`, which is a piece of `text`. It takes from `layout` only how
    /// rows are split: it knows of no header, and respells no cell.
    pub fn at(text: &'a Text, rest: &'a str, layout: &TableLayout) -> Self {
        let rest = split_comments(rest).1;
        Self {
            text,
            separator: Separator::of(layout.separator),
            is_verbatim: layout.verbatim,
            has_trailing_separator: layout.trailing_separator,
            rest,
            row: rest,
            fields: Vec::new(),
            cells: Cells::default(),
            respelled_from: rest,
            rows: 0,
            next_batch: 2,
            top: Vec::new(),
            has_header: false,
            names: Vec::new(),
            repeated_header: None,
            announced: None,
            late_comment: None,
        }
    }

    /// Stands before the first row of data. Until that is read, the current row is the header.
    pub fn open(text: &'a Text, layout: &TableLayout) -> Result<Self> {
        if !layout.separator.is_ascii() || !['.', ','].contains(&layout.decimal) {
            return Err(text.error("no table has such a separator or such a decimal mark"));
        }
        let mut table = Self::at(text, skip_lines(&text.content, layout.skip_lines), layout);
        let mut first = table.clone();
        let mut top = if first.advance()? { first.fields.clone() } else { Vec::new() };
        if layout.header {
            table = first;
            table.repeated_header = layout.repeated_header.then(|| top.clone());
        }
        // Names that are shifted above rows which are no wider would stand for the wrong columns.
        let mut below = table.clone();
        let is_aligned =
            !layout.short_header || below.advance().unwrap_or(false) && below.extent() > top.len();
        top.splice(0..0, layout.short_header.then(Field::default));
        // A header of numbers, such as `n m`, names nothing.
        let mut names = if layout.header && is_aligned && !top.iter().all(|field| is_number(field))
        {
            top.clone()
        } else {
            Vec::new()
        };
        if layout.comment_header {
            let comment = split_comments(skip_lines(&text.content, layout.skip_lines))
                .0
                .trim_ascii_end()
                .lines()
                .next_back();
            table.separator.split(
                comment.unwrap_or_default().trim_ascii().trim_start_matches(['#', '%']),
                &mut names,
            );
        }
        Ok(Self { top, names, has_header: layout.header, announced: layout.announced, ..table })
    }

    /// From now on, the cells in the columns of `roles` are respelled as `layout` says.
    pub fn respelling(self, roles: Roles, layout: &TableLayout) -> Self {
        Self { cells: Cells::new(roles, layout), respelled_from: self.rest, ..self }
    }

    pub fn has_commas(&self) -> bool {
        self.separator == Separator::Byte(b',')
    }

    /// The fields of the first row, whether or not that is a header.
    pub fn top(&self) -> &[Field<'a>] {
        &self.top
    }

    /// The number of columns, by the header and the first row of data. It must stand before that row.
    pub fn width(&self) -> usize {
        let mut first = self.clone();
        let below = if first.advance().unwrap_or(false) { first.extent() } else { 0 };
        below.max(extent(&self.names))
    }

    /// The fields of the current row.
    pub fn fields(&self) -> &[Field<'a>] {
        &self.fields
    }

    /// A field of the current row, which is empty past the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    /// The [`extent`] of the current row.
    pub fn extent(&self) -> usize {
        extent(&self.fields)
    }

    /// The text from the current row on.
    pub fn place(&self) -> &'a str {
        self.row
    }

    /// The text after the current row.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The name of a column in the header, if it has one.
    pub fn name_of(&self, column: usize) -> Option<&str> {
        self.names.get(column).map(|name| &**name).filter(|name| !name.is_empty())
    }

    /// A column in a message: `column "time"`, or `column 3`.
    pub fn column(&self, column: usize) -> String {
        format!(
            "column {}",
            self.name_of(column).map_or_else(|| column.saturating_add(1).to_string(), quoted)
        )
    }

    /// An error in the current row.
    pub fn error(&self, cause: impl Display) -> Error {
        let line = self.text.line_of(self.row);
        if self.rows == 1 && filled(&self.fields) == 1 && !self.rest.is_empty() {
            let remedy = self.text.remedy_by_skipping(line);
            return self.text.error_at(line, format!("{cause}; if it is a title, {remedy}"));
        }
        self.text.error_at(line, cause)
    }

    /// Ends the reading, where no row is left.
    pub fn finish(self, notes: &mut Vec<String>) -> Result<()> {
        let found = self.rows.saturating_sub(self.has_header.into());
        if let Some(Announced { rows, line }) =
            self.announced.filter(|announced| found < announced.rows)
        {
            let remedy = self.text.remedy_by_skipping(line);
            let cause = format!(
                "it announces {rows} rows, and the file has {found}; is it cut short? If that is meant, {remedy}"
            );
            return Err(self.text.error_at(line, cause));
        }
        notes.extend(self.late_comment.map(|comment| note_on_comment(self.text, comment)));
        Ok(())
    }

    /// Moves to the next row. False at the end of the table.
    pub fn advance(&mut self) -> Result<bool> {
        if self.advance_plainly() {
            return Ok(true);
        }
        while !self.rest.is_empty() {
            self.split_next_line()
                .map_err(|cause| self.text.error_at(self.text.line_of(self.row), cause))?;
            if self.fields.iter().all(|field| field.is_empty())
                || self.repeated_header.as_ref() == Some(&self.fields)
            {
                continue;
            }
            self.rows += 1;
            if !self.is_verbatim {
                self.cells.tidy(&mut self.fields).map_err(|cause| self.error(cause))?;
                if !self.cells.has_settled_names(&self.fields) {
                    self.settle_names()?;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Gives the names of the current row their first spelling. Most files spell each name in one way, so the
    /// rows above are read for their spellings only when this is first needed.
    fn settle_names(&mut self) -> Result<()> {
        if self.cells.spellings.is_none() {
            let mut above = Self { rest: self.respelled_from, ..self.clone() };
            above.cells.spellings = Some(Default::default());
            while above.rest.len() > self.row.len() && above.advance()? {}
            self.cells.spellings = above.cells.spellings;
        }
        self.cells.settle_names(&mut self.fields);
        Ok(())
    }

    /// Whether the line has nothing but letters, digits and separators, and so needs no more than to be split.
    #[inline]
    fn is_plain_line(&self, line: &str) -> bool {
        let (line, marks) = (line.strip_suffix('\r').unwrap_or(line), self.marks());
        let is_plain = |byte: u8| {
            byte.is_ascii_alphanumeric()
                | (byte == marks[0])
                | (byte == marks[1])
                | (byte == b'.')
                | (byte == b'-')
        };
        self.cells.are_plain()
            && line.len() < 1 << 10
            && line.starts_with(|first: char| first.is_ascii_alphanumeric())
            && line.bytes().fold(true, |all, byte| all & is_plain(byte))
    }

    /// Moves to the next row only if its line is plain. Most rows of most large files are such.
    #[inline]
    fn advance_plainly(&mut self) -> bool {
        let (line, rest) = split_line(self.rest);
        if self.rows <= 1 || !self.is_plain_line(line) {
            return false;
        }
        self.fields.clear();
        self.separator.split(line, &mut self.fields);
        if self.has_trailing_separator
            || !self.cells.has_plain_times(|column| self.fields.get(column).map(|field| &**field))
            || self.repeated_header.as_ref() == Some(&self.fields)
        {
            return false;
        }
        self.row = std::mem::replace(&mut self.rest, rest);
        self.rows += 1;
        true
    }

    /// Splits the row with which `text` starts into `fields`, and returns the text after it. A comment has no
    /// fields, and is returned too.
    #[inline]
    fn split_row(
        &self,
        text: &'a str,
        fields: &mut Vec<Field<'a>>,
    ) -> Result<(&'a str, Option<&'a str>), &'static str> {
        let (separator, is_verbatim) = (self.separator, self.is_verbatim);
        fields.clear();
        let (line, mut rest) = split_line(text);
        if separator.marks_comment(line.trim_ascii_start()) {
            return Ok((rest, Some(line)));
        }
        if line.len() > MAX_LINE && !is_verbatim {
            return Err("the line is longer than the limit of 4 MiB");
        }
        let dictionary = separator::split_dictionary(line)
            .filter(|(start, _)| !is_verbatim && !start.contains('"'));
        if let Some((start, _)) = dictionary {
            separator.split(start, fields);
        } else if line.starts_with('"') || memchr::memchr(b'"', line.as_bytes()).is_some() {
            rest = separator.split_quoted(text, fields)?;
        } else {
            separator.split(line, fields);
        }
        if separator == Separator::Blanks {
            separator::rejoin(fields, is_verbatim);
        }
        fields.extend(dictionary.map(|(_, dictionary)| dictionary.into()));
        if self.has_trailing_separator {
            fields.pop_if(|last| last.is_empty());
        }
        Ok((rest, None))
    }

    fn split_next_line(&mut self) -> Result<(), &'static str> {
        // Where files were put end to end, each may have had a byte-order mark.
        self.row =
            self.rest.strip_prefix('\u{feff}').filter(|_| !self.is_verbatim).unwrap_or(self.rest);
        let mut fields = std::mem::take(&mut self.fields);
        let split = self.split_row(self.row, &mut fields);
        self.fields = fields;
        let (rest, comment) = split.inspect_err(|_| self.rest = split_line(self.row).1)?;
        (self.rest, self.late_comment) = (rest, self.late_comment.or(comment));
        Ok(())
    }

    /// Reads the row with which `text` starts as [`Self::advance`] would, and returns the text after it. `None`
    /// if there is no such row of data, if it is at fault, or if its names depend on other rows.
    #[inline]
    fn row_by_itself(&self, text: &'a str, fields: &mut Vec<Field<'a>>) -> Option<&'a str> {
        let (rest, _) = self.split_row(text, fields).ok()?;
        // In a plain line, `date time` is two names, which `split_row` has just joined.
        let is_joined = fields.iter().any(|field| matches!(field, Cow::Owned(_)));
        if is_joined && self.is_plain_line(split_line(text).0) {
            return None;
        }
        let is_data = !text.starts_with('\u{feff}')
            && extent(fields) > 0
            && self.repeated_header.as_ref() != Some(fields);
        let is_read = is_data
            && (self.is_verbatim
                || self.cells.tidy(fields).is_ok() && self.cells.has_settled_names(fields));
        is_read.then_some(rest)
    }
}

/// A note on a comment that may have been meant as data.
pub(crate) fn note_on_comment(text: &Text, comment: &str) -> String {
    let line = text.line_of(comment);
    format!("lines that start with # or % were passed over as comments, such as line {line}")
}
