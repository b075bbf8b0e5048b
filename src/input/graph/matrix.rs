//! A square table of costs, or of who is joined to whom.

use super::builder::{Builder, Values};
use crate::input::table::{Table, is_number};
use crate::input::text::{Text, counted, quoted};
use crate::problem::error::Result;
use crate::problem::names::{Interner, Names, Vertex};

/// Whether the table is square, and too wide for an edge list or a mirror image of itself. Without
/// `has_costs`, where any table is an edge list, it must be both.
pub(super) fn recognises(text: &Text, has_costs: bool) -> bool {
    let (mut table, mut rows) = (Table::new(text).without_spare_column(), Vec::new());
    while rows.len() < 7 && table.advance().unwrap_or(false) {
        rows.push(table.fields().to_vec());
    }
    let Some(top) = rows.first().filter(|top| top.len() > 1) else { return false };
    let heads_rows = |skip: usize| {
        rows.len() > 2
            && top[skip..]
                .iter()
                .zip(&rows[1..])
                .all(|(name, row)| row[0] == *name && row.len() == top.len() + 1 - skip)
    };
    let is_square = rows.iter().all(|row| row.len() == top.len()) && rows.len() == top.len().min(7);
    let is_mirrored = |from: usize| {
        let is_twin = |u: usize, v: usize| {
            rows[u].get(v).is_some_and(|it| is_number(it) && rows[v].get(u) == Some(it))
        };
        (from..rows.len()).all(|u| (from..u).all(|v| is_twin(u, v)))
    };
    let is_plain =
        is_square && is_mirrored(0) && (0..rows.len()).all(|at| rows[at][at] == rows[0][0]);
    let is_named = top[0].is_empty() && heads_rows(1);
    let is_wordy = !top.iter().any(|it| is_number(it)) && heads_rows(0);
    if !has_costs {
        return top.len() > 3
            && (is_plain || (is_named && is_square || is_wordy) && is_mirrored(1));
    }
    // pandas numbers the rows and the columns of an edge list too.
    let may_be_edges = top[1] == "0" && !(is_square && (top.len() > 4 || is_mirrored(1)));
    (is_named && !may_be_edges)
        || is_wordy
        || is_plain
        || (is_square
            && !table.header(top).is_known()
            && (!top[0].is_empty() || top[1..].iter().all(|it| is_number(it)) && top[1] != "0")
            && top.len() > 4
            && rows[1..].iter().flatten().filter(|it| !is_number(it)).count() <= rows.len())
}

/// Row u, column v is the number of that edge, and the diagonal is passed over. The first row and the
/// first column may hold names. Unless the numbers are costs, a zero or an empty cell is no edge.
pub(super) fn read<V: Values>(text: &Text, builder: &mut Builder<V>) -> Result<Names> {
    let (mut table, mut rows) = (Table::new(text).without_spare_column(), 0);
    let (mut counter, mut width) = (table.clone(), 0);
    while counter.advance()? {
        (rows, width) = (rows + 1, counter.fields().len());
    }
    let mut first = table.clone();
    first.advance()?;
    let top = first.fields().to_vec();
    // A data frame without names numbers its rows and columns from 0 or 1.
    let counts_up = |from: usize| top[1..].iter().zip(from..).all(|(it, at)| it.parse() == Ok(at));
    let has_names = (top.len() + 1 == width && rows == width)
        || (top.len() == width && rows == width + 1)
        || top.iter().skip(1).any(|it| !is_number(it) && !it.is_empty())
        || (top.first().is_some_and(|it| it.is_empty()) && {
            let mut second = first.clone();
            second.advance()?
                && top.get(1) == second.fields().first()
                && (second.fields().get(1).is_some_and(|it| !it.is_empty())
                    || (width > 2 && (counts_up(0) || counts_up(1))))
        });
    let has_names = rows > 0 && text.dialect.header.unwrap_or(has_names);
    let size = rows - usize::from(has_names);
    let mut names = Interner::default();
    if has_names {
        for (name, vertex) in top.iter().skip(top.len().saturating_sub(size)).zip(0..) {
            if names.intern(name) != vertex || name.is_empty() && !table.is_literal() {
                return Err(first.error(format!(
                    "the name {} is empty or listed twice; a matrix has as many rows as columns",
                    quoted(name)
                )));
            }
        }
        table = first;
    }
    let names = if has_names { names.finish() } else { Names::numbered(&[("", size)]) };
    let skipped = usize::from(has_names && width > size);
    builder.expects_repeats = true;
    table.expect_numbers(skipped..width)?;
    for row in 0..size as Vertex {
        table.advance()?;
        let fields = table.fields();
        if fields.len() != size + skipped || names.len() != size {
            return Err(table.error(format!(
                "the row has {}, and a square matrix of {size} rows needs {}",
                counted(fields.len(), "field"),
                size + skipped
            )));
        }
        if skipped == 1 && fields[0] != names.get(row) {
            return Err(table.error(format!(
                "the row is named {}, and its column {}",
                quoted(&fields[0]),
                quoted(names.get(row))
            )));
        }
        for (column, cost) in (0..).zip(&fields[skipped..]).filter(|&(column, _)| column != row) {
            let no_number = |_| table.error(format!("{} is not a number", quoted(cost)));
            if V::KEEPS_ZEROS || !cost.is_empty() && cost.parse::<f64>().map_err(no_number)? != 0.0
            {
                builder
                    .add([row, column], Some(&**cost).filter(|it| !it.is_empty()))
                    .map_err(|cause| table.error(cause))?;
            }
        }
    }
    table.finish(&mut builder.notes).map(|()| names)
}
