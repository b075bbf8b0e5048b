//! Edge lists: a table of rows `u v [number]`, with or without a header.

use super::account;
use super::attributes::{self, is_dictionary};
use super::builder::{Builder, Numbers, Values, Wanted, require_plausible};
use crate::problem::names::{Interner, Names};
use crate::read::data::numbering::{Numbering, Word};
use crate::read::error::Result;
use crate::read::reading::{EdgeColumns, EdgeList, Width};
use crate::read::spelling::whole;
use crate::read::table::{Batches, Field, Roles, Shape, Table, extent, is_number};
use crate::read::text::{Text, counted};
use crate::read::{Log, describe};

impl EdgeColumns {
    /// The columns of the number and of the weight, as far as the problem has a use for them.
    pub fn wanted(self, wanted: Wanted) -> [Option<usize>; 2] {
        [
            self.number.filter(|_| wanted.role().is_some()),
            self.weight.filter(|_| wanted.has_weights),
        ]
    }
}

impl EdgeList {
    /// The vertices that a comment of SNAP, `# Nodes: 4 Edges: 3`, or of KONECT, `% 3 4 4`, counts. Neither
    /// says what those with no edge are called, so they cannot be added.
    pub fn declared_vertices(&self, text: &Text) -> Option<usize> {
        let comment = text.content.lines().nth(self.table.announced?.line.checked_sub(1)?)?;
        let words = comment.trim_ascii().trim_start_matches(['#', '%']).split_ascii_whitespace();
        match words.take(4).collect::<Vec<_>>()[..] {
            ["Nodes:", count, ..] => count.parse().ok(),
            [_, left, right] if self.two_sides => {
                left.parse::<usize>().ok()?.checked_add(right.parse().ok()?)
            }
            [_, count, ..] => count.parse().ok(),
            _ => None,
        }
    }
}

/// `width` is the number of fields in the widest row.
fn description(table: &Table, width: usize, list: &EdgeList, wanted: Wanted, role: &str) -> String {
    let ([u, v], [number, weight]) = (list.columns.ends.map(Some), list.columns.wanted(wanted));
    // A list with no header has its number in the third column, if it has one at all.
    let [number, weight] = [number, weight].map(|column| column.filter(|&column| column < width));
    let roles = [("u", u), ("v", v), (role, number), ("weight", weight)];
    let kind = if list.two_sides { "a bipartite edge list" } else { "an edge list" };
    let sized =
        list.vertices.map(|count| format!(" on the {} of its first row", counted(count, "vertex")));
    format!("{kind}{}: {}", sized.unwrap_or_default(), describe::roles_among(width, table, &roles))
}

pub(super) fn read<V: Values>(
    text: &Text,
    list: &EdgeList,
    builder: &mut Builder<V>,
) -> Result<Names> {
    let mut names = Numbering::new(text.content.len(), list.two_sides);
    let wanted = builder.values.wanted();
    let (ends, bipartite) = (list.columns.ends, list.two_sides);
    let numbers = list.columns.wanted(wanted).into_iter().flatten().collect();
    let roles = Roles { names: ends.into(), numbers, ..Roles::default() };
    let mut table = Table::open(text, &list.table)?.respelling(roles, &list.table);
    if let Some(count) = list.vertices
        && !(list.table.header && table.top().first().and_then(|first| whole(first)) == Some(count))
    {
        return Err(text.error(format!("its first row does not count {count} vertices")));
    }
    let mut widest = table.width();
    builder.watches_sides =
        !bipartite && (list.table.header || list.table.comment_header) && list.vertices.is_none();
    // Rows that start with two integers need no more than those, where no number is wanted.
    let needs_only_pairs = ends == [0, 1] && !V::WANTED && !bipartite;
    let mut batches = Batches::default();
    // The width of the last row that was read singly, if any row of that width passes the checks below.
    let mut safe_width = None;
    let has_commas = table.has_commas();
    let accepts = &|fields: &[Field]| {
        ends.iter().all(|&end| !fields[end].is_empty())
            && list.width.is_none_or(|width| width.require(fields, has_commas, wanted).is_ok())
    };
    loop {
        // Rows of another kind may stand between integer pairs, so those come both before and after.
        for is_before in [true, false] {
            if needs_only_pairs {
                table.take_integer_pairs(&mut names, &mut batches, &mut |batch| {
                    widest = widest.max(if batch.has_more_cells { 3 } else { 0 });
                    for (edge, row) in batch.rows() {
                        builder.add(edge, None).map_err(|cause| row.error(text, cause))?;
                    }
                    Ok(())
                })?;
            }
            if let Some(width) = safe_width.filter(|_| is_before) {
                table.take_rows(
                    Shape { width, ends, accepts },
                    &mut names,
                    &mut batches,
                    &mut |batch| {
                        for (edge, row) in batch.rows() {
                            let cell = |column: usize| row.cell(column);
                            let numbers = numbers_in::<V>(cell, list.columns, wanted);
                            builder.add(edge, numbers).map_err(|cause| row.error(text, cause))?;
                        }
                        Ok(())
                    },
                )?;
            }
        }
        if !table.advance()? {
            break;
        }
        if let Some(width) = list.width {
            width
                .require(table.fields(), has_commas, wanted)
                .map_err(|cause| table.error(cause))?;
        }
        if table.fields().len() > widest {
            widest = widest.max(table.extent());
        }
        let edge = names.edge(pair(&table, ends)?);
        let fits = |(Width::Header(most) | Width::Usual(most))| table.extent() <= most;
        safe_width = list.width.is_none_or(fits).then(|| table.extent());
        let cell = |column| Some(table.cell(column)).filter(|cell| !cell.is_empty()).map(Word::new);
        let numbers = numbers_in::<V>(cell, list.columns, wanted);
        builder.add(edge, numbers).map_err(|cause| table.error(cause))?;
    }
    let role = account::role_of_number(builder).unwrap_or_default();
    builder.read_as = description(&table, widest, list, wanted, role);
    table.finish(&mut builder.notes)?;
    let names = names.finish();
    if let Some(declared) = list.declared_vertices(text).filter(|&count| count > names.len()) {
        let missing = counted(declared - names.len(), "vertex");
        builder.read_as += &format!("; {missing} with no edge, which a comment counts, left out");
    }
    let Some(count) = list.vertices else { return Ok(names) };
    let count = require_plausible(count, "the number of vertices", text)
        .map_err(|cause| text.error(cause))?;
    Ok(with_isolated(names, count))
}

/// The numbers of a row, whose cells that are not empty `cell` gives.
#[inline(always)]
fn numbers_in<'a, V: Values>(
    cell: impl Fn(usize) -> Option<Word<'a>>,
    columns: EdgeColumns,
    wanted: Wanted,
) -> Numbers<'a> {
    if !V::WANTED {
        return Numbers::default();
    }
    let (number, weight) = (columns.number.and_then(&cell), columns.weight.and_then(&cell));
    match if columns.number.is_some() { number } else { weight } {
        Some(cell) if cell.whole().is_none() && is_dictionary(cell.text) => {
            attributes::numbers_of_dictionary(cell.text, wanted)
        }
        _ => Numbers {
            whole: number.and_then(Word::whole),
            ..Numbers::named(number.map(|cell| cell.text), weight.map(|cell| cell.text))
        },
    }
}

/// Adds the missing ones of `count` numbered vertices. They go from 0, unless vertex `count` shows that they
/// go from 1.
fn with_isolated(names: Names, count: usize) -> Names {
    if names.len() >= count {
        return names;
    }
    let (mut all, mut known) = (Interner::default(), names.len());
    names.iter().for_each(|name| _ = all.intern(name));
    let first = usize::from(names.iter().any(|name| name.parse() == Ok(count)));
    for number in first..first + count {
        if known < count && all.intern(itoa::Buffer::new().format(number)) as usize == known {
            known += 1;
        }
    }
    all.finish()
}

/// Hands the two ends of each edge to `take`, which may refuse them with a cause.
pub(in crate::read) fn each_pair(
    text: &Text,
    list: &EdgeList,
    log: &mut Log,
    mut take: impl FnMut([&str; 2]) -> Result<(), String>,
) -> Result<()> {
    let (mut table, ends) = (Table::open(text, &list.table)?, list.columns.ends);
    log.side_read_as = description(&table, table.width(), list, Wanted::default(), "");
    while table.advance()? {
        take(pair(&table, ends)?).map_err(|cause| table.error(cause))?;
    }
    table.finish(&mut log.notes)
}

fn pair<'a>(table: &'a Table, ends: [usize; 2]) -> Result<[&'a str; 2]> {
    let names = ends.map(|at| table.cell(at));
    match ends.into_iter().find(|&at| table.cell(at).is_empty()) {
        None => Ok(names),
        Some(at) if at < table.extent() => {
            Err(table.error(format!("an edge needs two vertices, and column {} is empty", at + 1)))
        }
        Some(_) => Err(table.error(format!(
            "an edge needs two vertices, and the row has {}",
            counted(table.extent(), "field")
        ))),
    }
}

impl Width {
    /// Refuses a row whose fields have probably been shifted, by a separator within a name or a number.
    #[inline]
    pub fn require(self, row: &[Field], has_commas: bool, wanted: Wanted) -> Result<(), String> {
        let (extent, third) = (extent(row), row.get(2).map_or("", |field| field));
        let (other, width) = match self {
            _ if (third == "{" || third.starts_with("{'")) && !is_dictionary(third) => {
                return Err("the dictionary is not closed; is the file cut short?".into());
            }
            Self::Header(width) if extent > width => ("the header", width),
            Self::Usual(width) if extent > width => {
                // One number more is an edge that has a capacity where the others have none.
                let is_shifted = !is_number(third) && !is_dictionary(third);
                let is_split = wanted.role().is_some() && width > 2 && has_commas;
                if !is_shifted && !is_split && extent == width + 1 {
                    return Ok(());
                }
                ("another", width)
            }
            Self::Usual(_) if extent > 3 && is_dictionary(&row[extent - 1]) => {
                ("an edge of NetworkX", 3)
            }
            _ => return Ok(()),
        };
        Err(format!(
            "the row has {}, and {other} has {width}; put a name or a number that holds the separator in quotes, or pass --columns u,v or --columns u,v,number to ignore the rest",
            counted(extent, "field")
        ))
    }
}
