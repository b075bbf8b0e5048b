//! How a line is split into its fields.

use super::plain::each_within;
use super::{Field, as_time, is_comment, split_line};
use crate::read::time::{self, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Byte(u8),
}

/// A line up to the dictionary that NetworkX puts at its end, and that dictionary.
pub(crate) fn split_dictionary(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_ascii_end();
    let opening = || line.as_bytes().windows(2).position(|pair| pair == b"{'");
    let start =
        line.ends_with('}').then(|| opening().or(line.strip_suffix("{}").map(str::len)))??;
    line[..start].strip_suffix([' ', '\t', ',', ';', '|']).map(|rest| (rest, &line[start..]))
}

impl Separator {
    pub fn of(mark: char) -> Self {
        if mark == ' ' { Self::Blanks } else { Self::Byte(mark as u8) }
    }

    #[inline]
    pub fn matches(self, character: char) -> bool {
        match self {
            Self::Blanks => matches!(character, ' ' | '\t'),
            Self::Byte(byte) => character == char::from(byte),
        }
    }

    /// Among delimited rows, `#tag` is a name and only `# words` is a comment.
    pub fn marks_comment(self, line: &str) -> bool {
        is_comment(line)
            && (self == Self::Blanks
                || line[1..].bytes().next().is_none_or(|b| b" #%\r".contains(&b)))
    }

    /// Splits a line that has no quotes.
    pub fn split<'a>(self, line: &'a str, fields: &mut Vec<Field<'a>>) {
        let mut start = 0;
        let mut cut_at = |end: usize| {
            let field = line[std::mem::replace(&mut start, end + 1)..end].trim_ascii();
            if self != Self::Blanks || !field.is_empty() {
                fields.push(field.into());
            }
        };
        match self {
            Self::Blanks => each_within(line.as_bytes(), 0, b' ', |at| {
                if line.as_bytes()[at].is_ascii_whitespace() {
                    cut_at(at);
                }
            }),
            Self::Byte(mark) => each_within(line.as_bytes(), mark, mark, &mut cut_at),
        }
        cut_at(line.len());
    }

    /// Splits a row that has quotes, and returns the text after it. A quoted field may span lines.
    /// A stray quote is an error here, where a CSV library would swallow the rows that follow it.
    pub fn split_quoted<'a>(
        self,
        row: &'a str,
        fields: &mut Vec<Field<'a>>,
    ) -> Result<&'a str, &'static str> {
        let ends_field = |c: char| c == '\n' || self.matches(c);
        let is_padding =
            |c: char| matches!(c, ' ' | '\t' | '\r') && (self == Self::Blanks || !ends_field(c));
        let mut rest = row.trim_start_matches(is_padding);
        loop {
            let after;
            if let Some(inner) = rest.strip_prefix('"') {
                let (mut end, mut has_quotes) = (0, false);
                loop {
                    end += memchr::memchr(b'"', &inner.as_bytes()[end..])
                        .ok_or("a quote is opened and never closed")?;
                    if !inner[end..].starts_with("\"\"") {
                        break;
                    }
                    (end, has_quotes) = (end + 2, true);
                }
                let field = &inner[..end];
                let escaped = has_quotes.then(|| field.replace("\"\"", "\"").into());
                fields.push(escaped.unwrap_or(field.into()));
                after = &inner[end + 1..];
                let next = after.chars().find(|&c| ends_field(c) || !is_padding(c));
                if next.is_some_and(|c| !ends_field(c)) {
                    return Err(
                        "text follows a closing quote; write a quote within a field as \"\"",
                    );
                }
            } else {
                let field;
                (field, after) = rest.split_at(rest.find(ends_field).unwrap_or(rest.len()));
                fields.push(field.trim_ascii().into());
            }
            rest = after.trim_start_matches(is_padding);
            if rest.is_empty() || rest.starts_with('\n') {
                return Ok(split_line(rest).1);
            }
            if self != Self::Blanks {
                rest = rest[1..].trim_start_matches(is_padding);
            }
        }
    }
}

/// Whether [`rejoin`] might join these two words, which have no colon and no bracket. Of such words it joins only
/// `date time`, and a date with its zone or with AM or PM. If this is false, they surely stay apart.
#[inline]
pub(super) fn may_join(before: &str, word: &str) -> bool {
    word.len() <= 5 && (before.len() > 10 || before.eq_ignore_ascii_case("date"))
}

/// Mends what was split at blanks that separate nothing: those in `2013-03-08 6:40 PM +0100`, in its
/// header `date time`, and in `(0, 1)`. A lone `#` starts a comment. Fields that are taken verbatim
/// are joined only within a date that begins with its year.
pub(super) fn rejoin(fields: &mut Vec<Field>, is_verbatim: bool) {
    let mut kept = fields.len().min(1);
    for at in 1..fields.len() {
        let (before, word) = (&fields[kept - 1], &fields[at]);
        if !is_verbatim && at >= 2 && word == "#" && at + 1 < fields.len() {
            break;
        }
        let is_header = before.eq_ignore_ascii_case("date") && word.eq_ignore_ascii_case("time");
        let is_tuple = || before.starts_with('(') && before.ends_with(',');
        let is_day =
            || time::starts_with_day(before) || matches!(as_time(before), Some(Time::Date(_)));
        let is_date = match is_verbatim {
            true => time::extends_date(before, word) && time::starts_with_day(before),
            false => {
                time::extends_date(before, word) && is_day() || time::extends_clock(before, word)
            }
        };
        if before.len() < 64 && (is_header || is_date || !is_verbatim && is_tuple()) {
            fields[kept - 1] = format!("{before} {word}").into();
        } else {
            fields.swap(kept, at);
            kept += 1;
        }
    }
    fields.truncate(kept);
}
