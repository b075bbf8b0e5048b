//! Solutions from outside: a JSON list, an object with the field `solution` such as a result, lines
//! `m u v` among comments, or a table with one entry a row. The tables that `solve` writes are among those.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::json::{cause, require_shallow};
use super::reading::TableLayout;
use super::shape::{AnySolution, SolutionShape};
use super::spelling::Known;
use super::table::{Roles, Table, filled, is_missing};
use super::text::{Text, counted, quoted};
use crate::problem::augment::Paths;
use crate::problem::hierarchical::Use;
use crate::problem::kind::{AnyEvidence, Problem};
use crate::problem::named::{Name, Named};
use crate::problem::names::{Interner, Vertex};
use crate::problem::number::Number;
use crate::problem::stream::GammaEdge;
use crate::read::error::{Error, Result};

/// Where the parts of an entry stand in a row.
pub(crate) struct EntryColumns {
    /// The slice of a γ-edge, the times that an edge is used, or the step of a move.
    pub number: Option<usize>,
    /// Empty for a path, which is the rest of the row.
    pub vertices: Vec<usize>,
    /// The columns in front that only number the rows.
    pub index: usize,
}

/// How a solution is written.
pub(crate) enum SolutionLayout {
    JsonList,
    JsonObject,
    /// A line `m` for each entry, as in the DIMACS challenge. All other lines are comments.
    MatchLines,
    Table(TableLayout, EntryColumns),
}

/// Checks only its form. Each vertex is spelled as the instance spells it, which `known` tells.
pub(crate) fn read(
    text: &Text,
    layout: &SolutionLayout,
    problem: Problem,
    known: &Known,
) -> Result<AnyEvidence> {
    let mut solution = match layout {
        SolutionLayout::JsonList => read_json(text, false, problem),
        SolutionLayout::JsonObject => read_json(text, true, problem),
        SolutionLayout::MatchLines => read_match_lines(text, problem),
        SolutionLayout::Table(table, columns) => read_table(text, table, columns, problem, known),
    }?;
    let names = solution.solution_mut().names_mut();
    *names = Arc::new(names.iter().map(|name| known.spelled(name)).collect());
    Ok(solution)
}

fn read_json(text: &Text, is_object: bool, problem: Problem) -> Result<AnyEvidence> {
    #[derive(Deserialize)]
    struct Holder<'a> {
        problem: Option<Problem>,
        #[serde(borrow)]
        solution: &'a RawValue,
    }
    let entry = match problem.solution_shape() {
        SolutionShape::Edges => "[u, v]",
        SolutionShape::Uses => "[u, v, times]",
        SolutionShape::Paths | SolutionShape::Moves => "paths [v0, v1, …]",
        SolutionShape::GammaEdges => "[t, u, v]",
    };
    let malformed = |raw: &str, error: serde_json::Error| {
        let line = text.line_of(raw) + error.line().saturating_sub(1);
        text.error_at(
            line,
            format!("this is no solution of {problem}, a JSON list of {entry}: {}", cause(&error)),
        )
    };
    let mut list = text.content.as_str();
    if is_object {
        let holder: Holder = serde_json::from_str(list).map_err(|error| malformed(list, error))?;
        if let Some(other) = holder.problem.filter(|&named| named != problem) {
            return Err(text.error(format!("it is a result of {other}, not of {problem}")));
        }
        list = holder.solution.get();
    }
    require_shallow(text)?;
    AnyEvidence::from_json(problem, list, "null")
        .or_else(|(_, error)| read_loose_edges(list, problem).ok_or_else(|| malformed(list, error)))
}

/// Edges in the other form that programs print: with their weight where it is not needed, or without a
/// count where that is 1. `None` if `problem` has no such form, or the list is not in it.
fn read_loose_edges(list: &str, problem: Problem) -> Option<AnyEvidence> {
    #[derive(Deserialize)]
    struct Loose<'a>(#[serde(borrow)] Name<'a>, Name<'a>, #[serde(default)] Option<Number>);
    let entries: Vec<Loose> = serde_json::from_str(list).ok()?;
    let shape = problem.solution_shape();
    let mut names = Interner::default();
    let mut rows = Vec::new();
    for Loose(u, v, number) in entries {
        let times = match shape {
            SolutionShape::Edges => 1,
            SolutionShape::Uses => number.map_or(Some(1), |times| count(times, false))?,
            SolutionShape::GammaEdges | SolutionShape::Paths | SolutionShape::Moves => return None,
        };
        rows.push((times, vec![names.intern(&u.0), names.intern(&v.0)]));
    }
    assemble(&rows, names, problem, false).ok()
}

/// The fields after the `m` of a line such as `m 3 7`. A line such as `m = 12` is part of a log.
pub(crate) fn match_line(line: &str) -> Option<Vec<&str>> {
    let mut fields = line.split_whitespace();
    let rest: Vec<&str> = (fields.next() == Some("m")).then(|| fields.collect())?;
    (!matches!(rest.first(), Some(&("=" | ":")))).then_some(rest)
}

fn read_match_lines(text: &Text, problem: Problem) -> Result<AnyEvidence> {
    let mut names = Interner::default();
    let mut rows = Vec::new();
    for (line, fields) in text.content.lines().filter_map(|line| Some((line, match_line(line)?))) {
        let is_number = |field: &str| field.parse::<Number>().is_ok();
        let whole = |field: &str, is_slice| count(field.parse().ok()?, is_slice);
        let entry = match (problem.solution_shape(), &fields[..]) {
            (SolutionShape::Edges | SolutionShape::Uses, ends @ [_, _]) => Some((1, ends)),
            (SolutionShape::Edges, [_, _, weight]) if is_number(weight) => Some((1, &fields[..2])),
            (SolutionShape::Uses, [_, _, times]) => whole(times, false).zip(Some(&fields[..2])),
            (SolutionShape::GammaEdges, [start, _, _]) => {
                whole(start, true).zip(Some(&fields[1..]))
            }
            (SolutionShape::Paths | SolutionShape::Moves, path @ [_, _, ..]) => Some((1, path)),
            _ => None,
        };
        let (number, vertices) = entry.ok_or_else(|| {
            let cause = format!("{} is no entry of a solution of {problem}", quoted(line));
            text.error_at(text.line_of(line), cause)
        })?;
        rows.push((number, vertices.iter().map(|name| names.intern(name)).collect()));
    }
    assemble(&rows, names, problem, false)
}

/// A whole number, which only a slice may have negative.
fn count(number: Number, is_slice: bool) -> Option<i64> {
    i64::try_from(number.to_integer()?).ok().filter(|&whole| whole >= 0 || is_slice)
}

fn read_table(
    text: &Text,
    layout: &TableLayout,
    columns: &EntryColumns,
    problem: Problem,
    known: &Known,
) -> Result<AnyEvidence> {
    let roles = Roles { numbers: columns.number.into_iter().collect(), ..Roles::default() };
    let mut table = Table::open(text, layout)?.respelling(roles, layout);
    let shape = problem.solution_shape();
    // A slice must be given and may be negative. Any other number is a count, which is 1 if it is left out.
    let is_slice = shape == SolutionShape::GammaEdges;
    let mut names = Interner::default();
    let mut rows = Vec::<(i64, Vec<Vertex>)>::new();
    while table.advance()? {
        let field = |at: usize| table.cell(at);
        let mut cells: Vec<&str> = match columns.vertices.is_empty() {
            true => table.fields().iter().skip(columns.index).map(|field| &**field).collect(),
            false => columns.vertices.iter().map(|&at| field(at)).collect(),
        };
        // R fills up a short path, and the slot that a flight does not leave, with NA.
        let is_gap =
            |cell: &str| shape.is_of_paths() && is_missing(cell) && known.find(cell).is_none();
        cells.retain(|cell| !cell.is_empty() && !is_gap(cell));
        // A third field may be the edge's cost, and a fourth is nothing that we could pass over safely.
        let filled = filled(table.fields());
        if cells.len() < 2 || (!layout.header && !columns.vertices.is_empty() && filled > 3) {
            return Err(table.error(format!(
                "a row of {} is no entry of a solution of {problem}",
                counted(filled, "field")
            )));
        }
        let number = match columns.number.map_or("", field) {
            "" if !is_slice => 1,
            written => {
                let whole = written.parse().ok().and_then(|number| count(number, is_slice));
                whole.ok_or_else(|| {
                    table.error(format!(
                        "{} is not a whole number of slices, times or steps",
                        quoted(written)
                    ))
                })?
            }
        };
        rows.push((number, cells.into_iter().map(|cell| names.intern(cell)).collect()));
    }
    table.finish(&mut Vec::new())?;
    assemble(&rows, names, problem, columns.number.is_some())
}

/// The solution whose entries are `rows`, each a number and two or more vertices. With `has_steps`, a row
/// on a board is one move, and its number is that of its path.
fn assemble(
    rows: &[(i64, Vec<Vertex>)],
    names: Interner,
    problem: Problem,
    has_steps: bool,
) -> Result<AnyEvidence> {
    let names = &Arc::new(names.finish());
    let entries = rows.iter().map(|(number, vertices)| (*number, [vertices[0], vertices[1]]));
    let solution = match problem.solution_shape() {
        SolutionShape::Edges => {
            AnySolution::Edges(Named::new(names, entries.map(|(_, ends)| ends).collect()))
        }
        SolutionShape::Uses => {
            let uses = entries.map(|(times, ends)| Use { ends, times: times.cast_unsigned() });
            AnySolution::Uses(Named::new(names, uses.collect()))
        }
        SolutionShape::GammaEdges => {
            let edges = entries.map(|(start, ends)| GammaEdge { start, ends });
            AnySolution::GammaEdges(Named::new(names, edges.collect()))
        }
        SolutionShape::Moves if has_steps => {
            // The moves of a step are its path from the far end: each flight, and the slot that it takes.
            let path = |moves: &[(i64, Vec<Vertex>)]| {
                moves
                    .iter()
                    .rev()
                    .flat_map(|(_, row)| [row[0], row[row.len() - 1]])
                    .collect::<Vec<_>>()
            };
            AnySolution::Paths(Paths::new(names, rows.chunk_by(|a, b| a.0 == b.0).map(path)))
        }
        SolutionShape::Paths | SolutionShape::Moves => {
            AnySolution::Paths(Paths::new(names, rows.iter().map(|row| &row.1)))
        }
    };
    solution
        .into_evidence(problem)
        .ok_or_else(|| Error::internal(format!("{problem} takes no solution of its own shape")))
}
