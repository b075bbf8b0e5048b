//! Tables: text as rows of trimmed fields. One separator holds for the whole file. Blank lines,
//! empty rows and comments are passed over.

use std::borrow::Cow;

use super::header::Header;
use super::text::Text;
use super::time;
use super::words::leading_number;
use crate::problem::error::{Error, Result};
use crate::problem::number::Number;

/// How many lines decide the separator.
const SAMPLE_LINES: usize = 50;

pub(super) type Field<'a> = Cow<'a, str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Byte(u8),
}

/// A cursor over the rows of a table.
#[derive(Clone)]
pub(super) struct Table<'a> {
    text: &'a Text,
    separator: Separator,
    rest: &'a str,
    /// The current row, from its first byte to the end of the text.
    row: &'a str,
    fields: Vec<Field<'a>>,
    /// The last comment above the first row, which often names the columns.
    heading: Option<&'a str>,
    /// The first comment below the first row.
    late_comment: Option<&'a str>,
    /// The fields in the last row that was split.
    width: usize,
}

fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
        && text.parse::<Number>().is_err()
}

/// A cell for a table that we write. Text that a spreadsheet would take for a formula gets an
/// apostrophe in front.
pub(crate) fn inert(text: &str) -> String {
    if is_formula(text) { format!("'{text}") } else { text.to_owned() }
}

/// The text that [`inert`] was given.
pub(super) fn revived(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}

fn split_line(text: &str) -> (&str, &str) {
    match memchr::memchr(b'\n', text.as_bytes()) {
        Some(end) => (&text[..end], &text[end + 1..]),
        None => (text, &text[text.len()..]),
    }
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// The blanks in `2013-03-08 6:40 PM +0100` separate nothing, and nor does the one in its header.
fn join_dates(fields: &mut Vec<Field>) {
    let mut at = 1;
    while let [.., before, word] = &fields[..fields.len().min(at + 1)]
        && at < fields.len()
    {
        let is_header = before.eq_ignore_ascii_case("date") && word.eq_ignore_ascii_case("time");
        if is_header || time::continues_date(before, word) {
            fields[at - 1] = format!("{before} {word}").into();
            fields.remove(at);
        } else {
            at += 1;
        }
    }
}

impl<'a> Table<'a> {
    pub fn new(text: &'a Text) -> Self {
        let (mut rest, mut heading) = (text.content.as_str(), None);
        while !rest.is_empty() {
            let (line, after) = split_line(rest);
            match line.trim_ascii() {
                "" => {}
                line if is_comment(line) => heading = Some(line.trim_start_matches(['#', '%'])),
                _ => break,
            }
            rest = after;
        }
        let separator = Separator::detect(rest);
        Self {
            text,
            separator,
            rest,
            row: rest,
            fields: Vec::new(),
            heading,
            late_comment: None,
            width: 0,
        }
    }

    /// The fields of the current row.
    pub fn fields(&self) -> &[Field<'a>] {
        &self.fields
    }

    /// The words of the last comment above the table.
    pub fn heading(&self) -> Vec<Field<'a>> {
        let mut fields = Vec::new();
        self.separator.split(self.heading.unwrap_or_default().trim_ascii(), &mut fields);
        fields
    }

    /// The current row, as a place in the text.
    pub fn place(&self) -> &'a str {
        self.row
    }

    /// An error in the current row.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.text.error_at(self.text.line_of(self.row), cause)
    }

    /// A note on comments that may have been meant as data: those among the rows so far, and a
    /// `#tag` above them that is shaped like a row.
    pub fn note(&self) -> Option<String> {
        let (heading, width) = (self.heading(), self.width);
        let is_tag =
            |it: &&str| !it.starts_with([' ', '\t']) && heading.len() == width && width > 1;
        let tag = self.heading.filter(is_tag).filter(|_| Header::new(&heading).ends().is_none());
        let first = tag.or(self.late_comment)?;
        let line = self.text.line_of(first);
        Some(format!(
            "lines that start with # or % were passed over as comments, such as line {line}"
        ))
    }

    /// Moves to the next row only if it starts with two plain integers and has no quotes, and returns
    /// those without splitting the rest. Most large files consist of such rows.
    #[inline]
    pub fn advance_by_integers(&mut self) -> Option<[u64; 2]> {
        let bytes = self.rest.as_bytes();
        let separates =
            |at: usize| bytes.get(at).is_some_and(|&it| self.separator.matches(it.into()));
        let (first, length) = leading_number(bytes).filter(|&(_, length)| separates(length))?;
        let (second, more) = leading_number(&bytes[length + 1..])?;
        if (length > 1 && bytes[0] == b'0') || (more > 1 && bytes[length + 1] == b'0') {
            return None;
        }
        let end = length + 1 + more;
        let after = match bytes[end..] {
            [b'\n', ..] => &self.rest[end + 1..],
            [b'\r', b'\n', ..] => &self.rest[end + 2..],
            _ => {
                Some(split_line(&self.rest[end..]))
                    .filter(|it| separates(end) && !it.0.contains('"'))?
                    .1
            }
        };
        self.row = std::mem::replace(&mut self.rest, after);
        Some([first, second])
    }

    /// Moves to the next row. False at the end of the table.
    pub fn advance(&mut self) -> Result<bool> {
        while !self.rest.is_empty() {
            self.row = self.rest;
            self.fields.clear();
            let line;
            (line, self.rest) = split_line(self.rest);
            if self.separator.marks_comment(line.trim_ascii_start()) {
                self.late_comment.get_or_insert(line);
            } else if memchr::memchr(b'"', line.as_bytes()).is_some() {
                self.rest = self.split_quoted().map_err(|cause| self.error(cause))?;
            } else {
                self.separator.split(line, &mut self.fields);
            }
            if self.separator == Separator::Blanks {
                join_dates(&mut self.fields);
            }
            if self.fields.iter().any(|field| !field.is_empty()) {
                self.width = self.fields.len();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Splits a row that has quotes, and returns the text after it. A quoted field may span lines.
    /// A stray quote is an error here, where a CSV library would swallow the rows that follow it.
    fn split_quoted(&mut self) -> Result<&'a str, &'static str> {
        let separator = self.separator;
        let ends_field = |c: char| c == '\n' || separator.matches(c);
        let is_padding = |c: char| {
            matches!(c, ' ' | '\t' | '\r') && (separator == Separator::Blanks || !ends_field(c))
        };
        let mut rest = self.row.trim_start_matches(is_padding);
        loop {
            let after;
            if let Some(inner) = rest.strip_prefix('"') {
                let mut end = 0;
                loop {
                    end += inner[end..].find('"').ok_or("a quote is opened and never closed")?;
                    if !inner[end..].starts_with("\"\"") {
                        break;
                    }
                    end += 2;
                }
                let field = &inner[..end];
                let escaped = field.contains('"').then(|| field.replace("\"\"", "\"").into());
                self.fields.push(escaped.unwrap_or(field.into()));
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
                self.fields.push(field.trim_ascii().into());
            }
            rest = after.trim_start_matches(is_padding);
            if rest.is_empty() || rest.starts_with('\n') {
                return Ok(split_line(rest).1);
            }
            if separator != Separator::Blanks {
                rest = rest[1..].trim_start_matches(is_padding);
            }
        }
    }
}

impl Separator {
    /// The mark that most of the first lines have outside quotes. Among equals, a tab beats a
    /// semicolon, that a comma, and that a bar.
    fn detect(text: &str) -> Self {
        let lines = text.lines().map(str::trim_ascii);
        let lines = lines.filter(|line| !line.is_empty() && !is_comment(line)).take(SAMPLE_LINES);
        let sample: Vec<String> = lines.map(|line| line.split('"').step_by(2).collect()).collect();
        let is_number = |word: &str| word.parse::<f64>().is_ok();
        let holds_numbers = |field: &str| {
            field.trim_ascii().contains(' ') && field.split_ascii_whitespace().all(is_number)
        };
        let lines_with = |mark: char| {
            // In `1 2<tab>3` and in `1 2 0,5`, it is the blanks that separate.
            let split =
                |line: &&String| line.contains(mark) && !line.split(mark).any(holds_numbers);
            sample.iter().filter(split).count()
        };
        let counts = ['|', ',', ';', '\t'].map(|mark| (lines_with(mark), mark));
        let most = counts.into_iter().max_by_key(|&(count, _)| count);
        let mark = most.filter(|&(count, _)| 2 * count > sample.len()).map(|(_, mark)| mark);
        mark.map_or(Self::Blanks, |mark| Self::Byte(mark as u8))
    }

    fn matches(self, character: char) -> bool {
        match self {
            Self::Blanks => matches!(character, ' ' | '\t'),
            Self::Byte(byte) => character == char::from(byte),
        }
    }

    /// Among delimited rows, `#tag` is a name and only `# words` is a comment.
    fn marks_comment(self, line: &str) -> bool {
        is_comment(line)
            && (self == Self::Blanks
                || line[1..].bytes().next().is_none_or(|b| b" #%\r".contains(&b)))
    }

    /// Splits a line that has no quotes.
    fn split<'a>(self, line: &'a str, fields: &mut Vec<Field<'a>>) {
        let Self::Byte(mark) = self else {
            fields.extend(line.split_ascii_whitespace().map(Field::from));
            return;
        };
        let mut start = 0;
        for (at, _) in line.bytes().enumerate().filter(|&(_, byte)| byte == mark) {
            fields.push(line[start..at].trim_ascii().into());
            start = at + 1;
        }
        fields.push(line[start..].trim_ascii().into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(content: &str) -> Result<Vec<String>> {
        let text = Text::decode("f", content.into())?;
        let mut table = Table::new(&text);
        let mut rows = Vec::new();
        while table.advance()? {
            rows.push(table.fields().join("|"));
        }
        Ok(rows)
    }

    #[test]
    fn finds_the_separator() {
        for content in ["1 a  b", "1,a, b\r\n", "1\ta\tb\n", "1;a;b\r", "1|a|b", "\"1\" a \"b\" "] {
            assert_eq!(rows(content).unwrap(), ["1|a|b"], "{content:?}");
        }
        assert_eq!(rows("1 2\t3\n").unwrap(), ["1|2|3"]);
        assert_eq!(rows("1\tLee, A\tb\n").unwrap(), ["1|Lee, A|b"]);
        assert_eq!(rows("a b 2013-03-08 06:40\n").unwrap(), ["a|b|2013-03-08 06:40"]);
    }

    #[test]
    fn keeps_what_stands_in_quotes() {
        let content = "\"a,b\", \"say \"\"x\"\"\" ,\"two\nlines\"\r\n1,,\"\"\n2,3,4\n";
        assert_eq!(rows(content).unwrap(), ["a,b|say \"x\"|two\nlines", "1||", "2|3|4"]);
    }

    #[test]
    fn passes_over_comments_and_empty_rows_but_not_tags() {
        assert_eq!(rows("% x\n\n1,2\n,\n# y\n#tag,3\n").unwrap(), ["1|2", "#tag|3"]);
    }

    #[test]
    fn names_the_line_of_a_stray_quote() {
        let error = rows("1,2\n\n3,\"4\n5,6\n").unwrap_err();
        assert_eq!(error.to_string(), "f, line 3: a quote is opened and never closed");
    }
}
