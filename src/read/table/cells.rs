//! The columns that hold names, numbers and times. Their cells are brought to one spelling as each row is
//! read, so that the readers need know only that spelling.

use hashbrown::HashMap;

use super::dates::{self, DateOrder};
use super::{Field, decimals};
use crate::read::reading::TableLayout;
use crate::read::spelling;
use crate::read::text::quoted;
use crate::read::time::{self, Time};

/// What the columns of a table hold.
#[derive(Clone, Default)]
pub(crate) struct Roles {
    pub names: Vec<usize>,
    pub numbers: Vec<usize>,
    /// A time is a number, a clock time or a date.
    pub times: Vec<usize>,
    /// The columns of a day and of its clock time, which together are the first of the `times`.
    pub day_and_clock: Option<[usize; 2]>,
}

#[derive(Clone, Default)]
pub(super) struct Cells {
    roles: Roles,
    float_ids: Vec<usize>,
    /// For each composed name beyond ASCII, how it was first spelled. There is no need to know that until some
    /// name is not composed.
    pub spellings: Option<HashMap<String, String>>,
    has_decimal_commas: bool,
    is_mark_strict: bool,
    order: Option<DateOrder>,
}

/// Whether the cell is a number in any spelling.
pub(crate) fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
        || [',', '.'].iter().any(|&mark| decimals::plain(cell, mark).is_some())
}

/// One of the times that the cell can be.
pub(crate) fn as_time(cell: &str) -> Option<Time> {
    let other = || decimals::plain(cell, ',').or_else(|| Some(dates::readings(cell).pop()?.1));
    let has_digit = || cell.contains(|c: char| c.is_ascii_digit());
    Time::parse(cell).ok().or_else(|| Time::parse(&has_digit().then(other)??).ok())
}

impl Cells {
    pub fn new(roles: Roles, layout: &TableLayout) -> Self {
        Self {
            roles,
            float_ids: layout.float_ids.clone(),
            spellings: None,
            has_decimal_commas: layout.decimal == ',',
            is_mark_strict: layout.strict_decimal,
            order: layout.dates,
        }
    }

    /// Whether a name or a number of letters, digits, points and hyphens stays as it is.
    #[inline]
    pub fn are_plain(&self) -> bool {
        self.float_ids.is_empty()
            && self.order.is_none()
            && self.roles.day_and_clock.is_none()
            && !self.has_decimal_commas
    }

    pub fn has_times(&self) -> bool {
        !self.roles.times.is_empty()
    }

    /// Whether the names of a row of plain cells stay as they are, which `1e+05` does not.
    #[inline(always)]
    pub fn has_plain_names<'a>(&self, cell_in: impl Fn(usize) -> Option<&'a str>) -> bool {
        !self.roles.names.iter().any(|&column| cell_in(column).is_some_and(spelling::has_exponent))
    }

    /// Whether the times of such a row stay as they are too, which `28-Mar-13` and `28.03.2013` do not.
    #[inline(always)]
    pub fn has_plain_times<'a>(&self, cell_in: impl Fn(usize) -> Option<&'a str>) -> bool {
        let is_plain = |cell: &str| {
            let mut others = cell.bytes().skip(1).filter(|byte| !byte.is_ascii_digit());
            matches!([others.next(), others.next()], [None | Some(b'.'), None])
                || time::starts_with_day(cell)
        };
        self.roles.times.iter().all(|&column| cell_in(column).is_none_or(is_plain))
    }

    /// Whether each name of the row stays as it is, and need not be remembered.
    #[inline]
    pub fn has_settled_names(&self, fields: &[Field]) -> bool {
        let is_settled = |name: &Field| {
            name.is_ascii() || self.spellings.is_none() && spelling::is_composed(name)
        };
        self.roles.names.iter().all(|&column| fields.get(column).is_none_or(is_settled))
    }

    /// Gives each name beyond ASCII the spelling in which it came first.
    pub fn settle_names(&mut self, fields: &mut [Field]) {
        let spellings = self.spellings.get_or_insert_default();
        for &column in &self.roles.names {
            let Some(name) = fields.get_mut(column).filter(|name| !name.is_ascii()) else {
                continue;
            };
            let composed = spelling::composed(name);
            let first = spellings.entry_ref(&*composed).or_insert_with(|| name.trim().to_owned());
            if first != name {
                *name = first.clone().into();
            }
        }
    }

    /// Respells the cells as far as that depends on no other row. The error is a sentence about a cell.
    #[inline]
    pub fn tidy(&self, fields: &mut [Field]) -> Result<(), String> {
        for column in &self.roles.names {
            let Some(name) = fields.get_mut(*column) else { continue };
            let is_float = self.float_ids.contains(column);
            let pointed = || is_float.then(|| spelling::from_point(name).map(str::to_owned))?;
            if let Some(whole) = spelling::from_exponent(name).or_else(pointed) {
                *name = whole.into();
            }
        }
        if let Some([day, clock]) = self.roles.day_and_clock
            && self.roles.times.iter().chain([&day, &clock]).all(|&column| column < fields.len())
        {
            let day = self.date(&fields[day])?.unwrap_or_else(|| fields[day].to_string());
            // Spreadsheets write a day as its midnight.
            let midnights = [" 00:00:00", "T00:00:00", " 00:00", " 0:00"];
            let day =
                midnights.iter().find_map(|midnight| day.strip_suffix(midnight)).unwrap_or(&day);
            for (place, &time) in self.roles.times.iter().enumerate() {
                // The end of a contact is a clock time of the same day.
                fields[time] =
                    format!("{day} {}", fields[if place == 0 { clock } else { time }]).into();
            }
        }
        for &column in self.roles.numbers.iter().chain(&self.roles.times) {
            let Some(cell) = fields.get_mut(column) else { continue };
            if let Some(number) = self.number(cell)? {
                *cell = number.into();
            }
        }
        for &column in &self.roles.times {
            let Some(cell) = fields.get_mut(column) else { continue };
            if let Some(date) = self.date(cell)? {
                *cell = date.into();
            }
        }
        Ok(())
    }

    /// `None` where the cell stays as it is.
    #[inline]
    fn number(&self, cell: &str) -> Result<Option<String>, String> {
        let is_odd = |byte: u8| {
            matches!(byte, b',' | b' ' | b'\'' | 0x80..)
                || (byte == b'.' && self.has_decimal_commas)
        };
        if !cell.bytes().any(is_odd) || cell.contains(':') {
            return Ok(None);
        }
        let marks = if self.has_decimal_commas { [',', '.'] } else { ['.', ','] };
        if let Some(number) = decimals::plain(cell, marks[0]) {
            return Ok(Some(number));
        }
        match decimals::plain(cell, marks[1]) {
            Some(_) if self.is_mark_strict => {
                Err(format!("{} has another decimal mark than --decimal says", quoted(cell)))
            }
            by_other_mark => Ok(by_other_mark),
        }
    }

    #[inline]
    fn date(&self, cell: &str) -> Result<Option<String>, String> {
        let reads_numbers = matches!(self.order, Some(DateOrder::YearFirst | DateOrder::Serial));
        if !reads_numbers && (time::starts_with_day(cell) || Time::parse(cell).is_ok()) {
            return Ok(None);
        }
        if let Some(order) = self.order {
            return Ok(dates::plain(cell, order));
        }
        match &dates::readings(cell)[..] {
            [(_, one), .., (last, other)] if one != other => Err(format!(
                "{} can be {one} or {other}, and no other date tells which; pass --dates dmy or --dates {}",
                quoted(cell),
                if *last == DateOrder::YearFirst { "ymd" } else { "mdy" }
            )),
            readings => Ok(readings.first().map(|(_, date)| date.clone())),
        }
    }
}
