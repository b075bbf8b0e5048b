//! Which fields of an edge list hold the two ends and the numbers, and whether it has a header.

use super::attributes;
use super::builder::Wanted;
use super::size_line::is_size_line;
use crate::input::table::{Field, Head, Header, Table, is_number};
use crate::input::text::{counted, quoted};
use crate::problem::error::{Error, Result};

/// What settles a row that we cannot.
const ADVICE: &str = "put a name or a number that holds the separator in quotes, or pass --columns u,v or --columns u,v,number to ignore the rest";

const INDEX: &str = "the first column numbers the rows; pass --columns _,u,v or --columns u,v, with number after them if there is one";

/// How wide a row may be.
#[derive(Clone, Copy)]
enum Width {
    Any,
    /// That of the header.
    Named(usize),
    /// That of the narrowest row.
    Usual(usize),
}

pub(super) struct Columns {
    pub ends: [usize; 2],
    pub number: Option<usize>,
    pub weight: Option<usize>,
    width: Width,
}

const PLAIN: Columns = Columns { ends: [0, 1], number: Some(2), weight: None, width: Width::Any };

impl Columns {
    fn parse(spec: &str) -> Result<Self> {
        let names: Vec<&str> = spec.split(',').map(str::trim).collect();
        let find = |wanted: &[&str]| names.iter().position(|name| wanted.contains(name));
        let found =
            [&["u"][..], &["v"], &["number", "cost", "capacity"], &["weight", "w"]].map(find);
        let named = names.iter().filter(|&&name| name != "_").count();
        match found {
            [Some(u), Some(v), number, weight] if named == found.iter().flatten().count() => {
                Ok(Self { ends: [u, v], number: number.or(weight), weight, width: Width::Any })
            }
            _ => Err(Error::input(format!(
                "--columns {} must name u and v once each, and may name number and weight, with _ for a field to skip, as in _,u,v,number",
                quoted(spec)
            ))),
        }
    }

    /// Settles the columns, and moves `table` past the header or the line `n m` if there is one.
    pub fn find(
        table: &mut Table,
        spec: Option<&str>,
        wanted: Wanted,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (head, given) = (Head::of(table)?, spec.map(Self::parse).transpose()?);
        let is_size = is_size_line(&head, table, notes)?;
        let mut columns = match is_size {
            true => {
                *table = head.first.clone();
                None
            }
            false => Self::of_header(
                &head,
                table,
                given.as_ref().map_or(wanted, |_| Wanted::default()),
                notes,
            )?,
        };
        let is_headed = columns.is_some();
        if let Some(comment) = head.commented().filter(|it| {
            !is_headed && given.is_none() && !table.is_literal() && it.ends().is_some()
        }) {
            columns = Some(Self::named(&head, &comment, comment.ends(), wanted)?);
        }
        let mut columns = given.or(columns).unwrap_or(PLAIN);
        if spec.is_none() && !table.is_literal() {
            columns.fit(table, is_headed.then_some(&head), wanted, notes)?;
        }
        columns.number =
            columns.number.filter(|&at| Some(at) != columns.weight || !wanted.has_weights);
        Ok(columns)
    }

    /// For pairs of vertices that are known, among which a misread one shows.
    pub fn of_pairs(table: &mut Table, notes: &mut Vec<String>) -> Result<Self> {
        Ok(Self::of_header(&Head::of(table)?, table, Wanted::default(), notes)?.unwrap_or(PLAIN))
    }

    /// The columns that the first row names, if it is a header. Then `table` moves past it.
    fn of_header<'a>(
        head: &Head<'a>,
        table: &mut Table<'a>,
        wanted: Wanted,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        let (Head { names, header, .. }, index, is_told) =
            (head, head.index(), head.is_header(false));
        let named = header.ends().filter(|ends| is_told || !ends.iter().any(|&at| head.recurs(at)));
        let is_wordy = names.len() >= 2
            && !head.has_number()
            && (index > 0
                || head.heads_numbers(0) && head.heads_numbers(1)
                || (2..names.len()).any(|at| head.heads_numbers(at)));
        if !head.is_header(named.is_some() || is_wordy || !table.is_literal() && head.is_numbered())
        {
            return Ok(None);
        }
        let is_plain = |[u, _]: [usize; 2]| {
            names[u].len() > 1 || head.heads_numbers(u) || head.below.is_empty()
        };
        if !is_told && !named.is_some_and(is_plain) {
            notes.push(format!(
                "took the first row, {}, as a header; if it is an edge, pass --header no",
                quoted(&names.join(","))
            ));
        }
        *table = head.first.clone();
        Self::named(head, header, named, wanted).map(Some)
    }

    fn named(
        head: &Head,
        header: &Header,
        ends: Option<[usize; 2]>,
        wanted: Wanted,
    ) -> Result<Self> {
        let index = head.index();
        let (ends, weight) = (ends.unwrap_or([index, index + 1]), header.find(&["weight"]));
        let mut others = (index..head.names.len().max(3)).filter(|at| !ends.contains(at));
        if head.first.is_literal() {
            let number =
                header.find(&["cost", "capacity", "cap"]).or(weight).or_else(|| others.next());
            return Ok(Self { ends, number, weight, width: Width::Any });
        }
        let is_id = |&at: &usize| at < head.names.len() && header.is_id(at);
        let holds_numbers = |&at: &usize| {
            head.has_numbers_below(at)
                || head
                    .below
                    .iter()
                    .any(|row| row.get(at).is_some_and(|it| attributes::is_dictionary(it)))
        };
        let number = match (
            header.find(wanted.names),
            &others.filter(|at| !is_id(at)).filter(holds_numbers).collect::<Vec<_>>()[..],
        ) {
            (None, &[one, other, ..]) if !wanted.names.is_empty() => {
                let name = |at: usize| {
                    head.names.get(at).map_or(format!("column {}", at + 1), |it| quoted(it))
                };
                return Err(head.first.error(format!(
                    "cannot tell whether {} or {} is the {}; give its column that name, or pass --columns u,v,_,number or the like",
                    name(one), name(other), wanted.names[0]
                )));
            }
            (named, numeric) => named.or(numeric.first().copied()),
        };
        let used = ends.into_iter().chain(number.filter(|_| !wanted.names.is_empty()));
        match used.filter(|&at| header.has_twin(at)).find(|&at| !header.is_blank(at)) {
            Some(at) => Err(head.first.error(format!(
                "two columns are named {}; pass --columns, such as u,v,number",
                quoted(&head.names[at])
            ))),
            None => Ok(Self { ends, number, weight, width: Width::Any }),
        }
    }

    /// Learns the width of the rows, and refuses the first of them if they hide an index or a name with
    /// the separator in it.
    fn fit(
        &mut self,
        table: &Table,
        head: Option<&Head>,
        wanted: Wanted,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let (rows, mut rest) = (table.sample()?, table.clone());
        let extent =
            |row: &Vec<Field>| row.iter().rposition(|it| !it.is_empty()).map_or(0, |it| it + 1);
        let least = rows.iter().map(extent).min().unwrap_or(0).max(2);
        if self.ends == PLAIN.ends && least > 2 {
            let counts_up = |at: usize, from: usize| {
                rows.iter().zip(from..).all(|(row, it)| row[at].parse() == Ok(it))
            };
            let is_word = |at: usize| {
                rows.iter().all(|row| !is_number(&row[at]) && !attributes::is_dictionary(&row[at]))
            };
            // The vertices of a path count up too, in both columns.
            let is_counted = rows.len() > 2
                && [0, 1].into_iter().any(|from| counts_up(0, from) && !counts_up(1, from + 1));
            let has_dictionary = attributes::is_dictionary(&rows[0][2]);
            match head {
                Some(head) if head.names.len() >= least || !counts_up(0, 1) => {}
                _ if is_counted && !has_dictionary && (head.is_some() || least > 3 || is_word(1) && is_word(2)) => {
                    rest.advance()?;
                    return Err(rest.error(format!("cannot tell whether {INDEX}")));
                }
                None if is_counted && !has_dictionary && rows.len() > 4 => notes.push(format!("took the first column as vertices, though it may be that {INDEX}")),
                None if table.has_blanks() && is_word(2) => notes.push(format!(
                    "passed over what follows the second field, such as {}; a name with a blank in it needs quotes, or another separator",
                    quoted(&rows[0][2])
                )),
                _ => {}
            }
        }
        self.width = match head.filter(|head| head.header.ends().is_some() || !table.has_blanks()) {
            Some(head) => Width::Named(head.names.len().max(least.min(3))),
            None => Width::Usual(least),
        };
        for _ in &rows {
            rest.advance()?;
            self.require_width(&rest, wanted)?;
        }
        Ok(())
    }

    /// A name with the separator in it shifts the fields after it, and so does a decimal comma among commas.
    #[inline]
    pub fn require_width(&self, row: &Table, wanted: Wanted) -> Result<()> {
        let extent = row.extent();
        let (other, width) = match self.width {
            Width::Named(width) if extent > width => ("the header", width),
            Width::Usual(width) if extent > width => {
                let is_shifted = !is_number(row.cell(2)) && !attributes::is_dictionary(row.cell(2));
                let is_split = !wanted.names.is_empty() && width > 2 && row.has_commas();
                if !is_shifted && !is_split && extent == width + 1 {
                    return Ok(());
                }
                ("another", width)
            }
            Width::Usual(_) if extent > 3 && attributes::is_dictionary(row.cell(extent - 1)) => {
                ("an edge of NetworkX", 3)
            }
            _ => return Ok(()),
        };
        Err(row.error(format!(
            "the row has {}, and {other} has {width}; {ADVICE}",
            counted(extent, "field")
        )))
    }
}
