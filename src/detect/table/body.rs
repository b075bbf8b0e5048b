//! How the cells of a table are spelled. A cell that can mean two things is settled by the rest of its
//! column, or else the user is asked.

use super::head::{Head, SAMPLE_ROWS};
use super::header::Header;
use crate::detect::Dialect;
use crate::read::error::{Error, Result};
use crate::read::reading::TableLayout;
use crate::read::spelling;
use crate::read::table::{
    DateOrder, Field, Table, as_time, dates, decimals, is_missing, is_number,
};
use crate::read::text::quoted;
use crate::read::time::Time;

/// The rows of data in a table. Each of its methods settles a part of the `layout`.
pub struct Body<'h, 'a> {
    pub layout: TableLayout,
    /// It stands before the first row of data, and respells no cell.
    pub cursor: Table<'a>,
    /// The first of those rows, and where each stands in the text.
    pub rows: Vec<&'h [Field<'a>]>,
    places: Vec<&'a str>,
    dialect: &'a Dialect,
}

impl<'a> Head<'a> {
    /// The rows of data, once it is settled whether the first row is one.
    pub fn body(&self, has_header: bool) -> Result<Body<'_, 'a>> {
        Body::new(self, has_header)
    }
}

impl<'h, 'a> Body<'h, 'a> {
    fn new(head: &'h Head<'a>, header: bool) -> Result<Self> {
        let TableLayout { repeated_header, short_header, .. } = head.layout;
        let layout = TableLayout {
            header,
            repeated_header: repeated_header && header,
            short_header: short_header && header,
            ..head.layout.clone()
        };
        let first = (!header && !head.names.is_empty()).then(|| (head.top(), head.first.place()));
        let below = head.below.iter().map(Vec::as_slice).zip(head.places.iter().copied());
        let (rows, places) = first.into_iter().chain(below).take(SAMPLE_ROWS).unzip();
        Ok(Self {
            cursor: Table::open(head.first.text, &layout)?,
            layout,
            rows,
            places,
            dialect: head.dialect,
        })
    }

    /// An error in one of the `rows`.
    pub fn error(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        let text = self.cursor.text;
        text.error_at(text.line_of(self.places[row]), cause)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &Field<'a>> {
        self.rows.iter().filter_map(move |row| row.get(column))
    }

    /// The `columns` share their names. If those are all whole numbers, and all in one column are like
    /// `12.0`, then a tool has held them as floating-point numbers.
    pub fn settle_names(&mut self, columns: &[usize]) {
        let names = |column: usize| self.cells(column).filter(|cell| !is_missing(cell));
        let is_float = |cell: &Field| spelling::from_point(cell).is_some();
        let is_whole = |cell: &Field| is_float(cell) || cell.parse::<i64>().is_ok();
        if columns.iter().flat_map(|&column| names(column)).all(is_whole)
            && columns
                .iter()
                .any(|&column| names(column).count() > 1 && names(column).all(is_float))
        {
            self.layout.float_ids.extend(columns);
        }
    }

    pub fn settle_numbers(&mut self, columns: &[usize], notes: &mut Vec<String>) -> Result<()> {
        settle_decimal(&mut self.layout, self.cursor.clone(), columns, self.dialect, notes)
    }

    /// Times are numbers, clock times or dates. `day` is a further column with dates.
    pub fn settle_times(
        &mut self,
        columns: &[usize],
        day: Option<usize>,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let mut order = self.dialect.dates.as_deref().and_then(DateOrder::named);
        let (mut rest, mut is_open) = (self.cursor.clone(), true);
        // The first date that fits one order alone settles it. A row of plain times shows that none is needed.
        while order.is_none() && is_open && rest.advance()? {
            let cells = columns.iter().chain(&day).map(|&column| rest.cell(column));
            let mut odd = cells.filter(|cell| Time::parse(cell).is_err());
            let only_order =
                |cell| <[_; 1]>::try_from(dates::readings(cell)).ok().map(|[(order, _)]| order);
            (order, is_open) = (odd.clone().find_map(only_order), odd.clone().next().is_some());
            let short = odd.find(|cell| {
                dates::has_short_year(cell) && dates::plain(cell, DateOrder::YearFirst).is_some()
            });
            if let Some((cell, date)) = short
                .zip(order)
                .and_then(|(cell, order)| Some((quoted(cell), dates::plain(cell, order)?)))
            {
                notes.push(format!(
                    "took {cell} as {date}; if the year comes first, pass --dates ymd"
                ));
            }
        }
        notes.extend(order.is_none().then(|| self.doubt_numbers(columns)).flatten());
        self.layout.dates = order;
        self.settle_numbers(columns, notes)
    }

    /// A note, if times that are numbers look like dates.
    fn doubt_numbers(&self, columns: &[usize]) -> Option<String> {
        let cells = || {
            let all = self
                .rows
                .iter()
                .flat_map(|row| columns.iter().filter_map(|&column| row.get(column)));
            all.filter(|cell| !cell.is_empty())
        };
        let is_compact = |cell: &Field| {
            [8, 12, 14].contains(&cell.len())
                && ["19", "20"].iter().any(|century| cell.starts_with(century))
                && cell.parse::<u64>().is_ok()
                && dates::plain(cell, DateOrder::YearFirst).is_some()
        };
        // A spreadsheet counts these days from 1970 to 2064, and a time of day gives them many decimals.
        let is_serial = |cell: &Field| {
            cell.replace(',', ".")
                .parse::<f64>()
                .is_ok_and(|days| (25_569.0..60_000.0).contains(&days))
        };
        let first = quoted(cells().next()?);
        let flag = match () {
            () if cells().all(is_compact) => "ymd",
            () if cells().all(is_serial) && cells().any(|cell| cell.len() > 9) => "serial",
            () => return None,
        };
        Some(format!(
            "took times such as {first} as numbers; if they are dates, pass --dates {flag}"
        ))
    }

    /// The columns of a day and of its clock time, if `time` is only one of the two. Under a `header`, both
    /// must be named for times.
    pub fn day_and_clock(&self, time: usize, header: Option<&Header>) -> Option<[usize; 2]> {
        let first = self.rows.first()?;
        let cell = |column: usize| first.get(column).map_or("", |cell| cell);
        let may_be =
            |column: usize| column == time || header.is_none_or(|header| header.is_time(column));
        let is_clock =
            |column: usize| may_be(column) && matches!(as_time(cell(column)), Some(Time::Clock(_)));
        let is_day = |column: usize| {
            matches!(as_time(cell(column)), Some(Time::Date(_))) && !cell(column).contains(':')
        };
        let named_day =
            header.and_then(|header| header.find(&["date", "day"])).filter(|&day| day != time);
        let days = (0..first.len()).filter(|&column| {
            is_clock(time) && (is_day(column) && may_be(column) || named_day == Some(column))
        });
        match days.collect::<Vec<_>>()[..] {
            [day] => Some([day, time]),
            _ => (is_day(time) && is_clock(time + 1)).then_some([time, time + 1]),
        }
    }
}

/// Whether a number in the rows of `rest` may have a point or a comma. Where none has, as in a table of whole
/// numbers, splitting all its rows to find one would take longer than reading them.
fn may_have_marks(rest: &Table) -> bool {
    let bytes = rest.rest().as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let has_comma_in_quotes = || {
        let step = |(is_within, has_comma): (bool, bool), &byte: &u8| {
            (is_within ^ (byte == b'"'), has_comma | is_within & (byte == b','))
        };
        bytes.iter().fold((false, false), step).1
    };
    memchr::memchr_iter(b'.', bytes).any(|at| is_digit(at.wrapping_sub(1)) || is_digit(at + 1))
        || if rest.has_commas() {
            has_comma_in_quotes()
        } else {
            memchr::memchr(b',', bytes).is_some()
        }
}

/// Settles the decimal mark by the first number in `columns` that can be read with one mark only. `rest`
/// stands before the first row of data.
pub fn settle_decimal(
    layout: &mut TableLayout,
    mut rest: Table,
    columns: &[usize],
    dialect: &Dialect,
    notes: &mut Vec<String>,
) -> Result<()> {
    if columns.is_empty() {
        return Ok(());
    }
    if let Some(mark) = dialect.decimal {
        (layout.decimal, layout.strict_decimal) = (mark, true);
        return Ok(());
    }
    let has = |byte| memchr::memchr(byte, rest.rest().as_bytes()).is_some();
    let has_semicolons = layout.separator == ';';
    // Where commas separate the fields, only a quoted field can hold one.
    let may_be_comma = has_semicolons || has(b',') && (!rest.has_commas() || has(b'"'));
    let is_worth_a_pass = may_be_comma && may_have_marks(&rest);
    let (mut first_marked, mut question) = (None, None);
    while is_worth_a_pass && rest.advance()? {
        let cells = || columns.iter().map(|&column| rest.cell(column));
        if let Some(mark) = cells().find_map(decimals::mark_in) {
            layout.decimal = mark;
            return Ok(());
        }
        let marked = |cell: &str| {
            Some((
                cell.chars()
                    .find(|&mark| mark == ',' || mark == '.')
                    .filter(|_| is_number(cell))?,
                quoted(cell),
            ))
        };
        let ambiguous = |cell: &str| {
            let comma = Some(cell)
                .filter(|cell| cell.contains(','))
                .and_then(|cell| decimals::plain(cell, ','))?;
            let (point, cell) = (decimals::plain(cell, '.')?, quoted(cell));
            Some(rest.error(format!(
                "{cell} can be {comma} or {point}; pass --decimal comma or --decimal point"
            )))
        };
        first_marked = first_marked.or_else(|| cells().find_map(marked));
        question = question.or_else(|| cells().find_map(ambiguous));
    }
    // Semicolons are the separator of those who write a decimal comma, and thousands are seldom marked.
    if let Some((mark, cell)) = first_marked.filter(|_| has_semicolons) {
        let [name, other] = if mark == ',' { ["comma", "point"] } else { ["point", "comma"] };
        notes.push(format!("took the {name} in {cell} as a decimal mark; if it marks thousands, pass --decimal {other}"));
        layout.decimal = mark;
        return Ok(());
    }
    question.map_or(Ok(()), Err)
}
