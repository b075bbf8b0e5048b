//! Solutions from outside: a JSON list, an object with the field `solution` such as a result, or a table
//! with one entry a row. The tables that `solve` writes are among those.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::file::RawFile;
use super::header::Header;
use super::json::cause;
use super::table::{Field, Table, revived};
use super::text::{Text, counted, quoted};
use crate::problem::augment::Paths;
use crate::problem::error::Result;
use crate::problem::hierarchical::Use;
use crate::problem::instance::{Instance, Problem};
use crate::problem::named::Named;
use crate::problem::names::{Interner, Vertex};
use crate::problem::number::Number;
use crate::problem::solution::Solution;
use crate::problem::stream::GammaEdge;

/// Checks only its form.
pub(crate) fn read_solution(path: &Path, instance: &Instance) -> Result<Solution> {
    parse(&RawFile::read(path)?.into_text()?, instance)
}

/// As [`read_solution`], for bytes that messages call `name`.
pub(crate) fn parse_solution(name: &str, bytes: Vec<u8>, instance: &Instance) -> Result<Solution> {
    parse(&Text::decode(name, bytes)?, instance)
}

fn parse(text: &Text, instance: &Instance) -> Result<Solution> {
    #[derive(Deserialize)]
    struct Holder<'a> {
        problem: Option<Problem>,
        #[serde(borrow)]
        solution: &'a RawValue,
    }
    let problem = instance.problem();
    let malformed = |raw: &str, error: serde_json::Error| {
        let line = text.line_of(raw) + error.line().saturating_sub(1);
        text.error_at(line, format!("this is no solution of {problem}: {}", cause(&error)))
    };
    let mut marks = text.content.chars().filter(|it| !it.is_whitespace());
    let list = match [marks.next(), marks.next()] {
        [Some('['), None | Some('[' | ']')] => &text.content,
        [Some('{'), _] => {
            let holder: Holder =
                serde_json::from_str(&text.content).map_err(|it| malformed(&text.content, it))?;
            if let Some(other) = holder.problem.filter(|&it| it != problem) {
                return Err(text.error(format!("it is a result of {other}, not of {problem}")));
            }
            holder.solution.get()
        }
        _ => return read_table(text, instance),
    };
    Solution::from_json(problem, list).map_err(|error| malformed(list, error))
}

/// Where the parts of an entry stand in a row.
struct Columns {
    /// The slice of a γ-edge, the times that an edge is used, or the step of a move.
    number: Option<usize>,
    /// Empty for a path, which is the whole row.
    vertices: Vec<usize>,
}

/// The columns that the first row names, if it is a header. Vertices may be called `u` and `v` too, but
/// an entry has nothing else beside them, and in a matching they do not come again.
fn find_header(first: &Table, instance: &Instance) -> Option<Columns> {
    let (header, fields) = (Header::new(first.fields()), first.fields());
    let is_vertex = |field: &&Field| instance.names().iter().any(|name| name == *field);
    let has_words =
        fields.iter().filter(|field| !is_vertex(field)).any(|it| it.parse::<Number>().is_err());
    let recurs = || {
        let mut rest = first.clone();
        std::iter::from_fn(|| rest.advance().ok()?.then(|| rest.fields().contains(&fields[0])))
            .any(|is| is)
    };
    if fields.is_empty() || !has_words && !recurs() {
        return None;
    }
    let ends = header.ends();
    let moves = ["flight", "fromslot", "toslot"].map(|name| header.find(&[name]));
    match instance.problem() {
        Problem::Slots if moves[2].is_some() => Some(Columns {
            number: Some(header.find(&["step"])?),
            vertices: moves.into_iter().collect::<Option<_>>()?,
        }),
        Problem::Augment | Problem::Slots => {
            let is_header = header.find(&["v0", "v1"]).is_some() || ends.is_some();
            is_header.then_some(Columns { number: None, vertices: Vec::new() })
        }
        Problem::Temporal => Some(Columns { number: Some(header.time()?), vertices: ends?.into() }),
        Problem::Hierarchical => {
            let (ends, named) = (ends?, header.find(&["times", "multiplicity", "count", "uses"]));
            Some(Columns {
                number: named.or((0..fields.len()).find(|at| !ends.contains(at))),
                vertices: ends.into(),
            })
        }
        Problem::Cardinality | Problem::Mincost => {
            Some(Columns { number: None, vertices: ends?.into() })
        }
    }
}

fn read_table(text: &Text, instance: &Instance) -> Result<Solution> {
    let (problem, mut table) = (instance.problem(), Table::new(text));
    let mut first = table.clone();
    first.advance()?;
    let named = find_header(&first, instance).inspect(|_| table = first);
    let is_headed = named.is_some();
    let columns = named.unwrap_or_else(|| match problem {
        Problem::Augment | Problem::Slots => Columns { number: None, vertices: Vec::new() },
        Problem::Temporal => Columns { number: Some(0), vertices: vec![1, 2] },
        Problem::Hierarchical => Columns { number: Some(2), vertices: vec![0, 1] },
        Problem::Cardinality | Problem::Mincost => Columns { number: None, vertices: vec![0, 1] },
    });

    let (mut names, mut rows) = (Interner::default(), Vec::<(i64, Vec<Vertex>)>::new());
    while table.advance()? {
        let field = |at: usize| table.fields().get(at).map_or("", |field| field);
        let mut cells: Vec<&str> = match columns.vertices.is_empty() {
            true => table.fields().iter().map(|field| &**field).collect(),
            false => columns.vertices.iter().map(|&at| field(at)).collect(),
        };
        cells.retain(|cell| !cell.is_empty());
        // A third field may be the edge's cost, and a fourth is nothing that we could pass over safely.
        let filled = table.fields().iter().filter(|field| !field.is_empty()).count();
        if cells.len() < 2 || (!is_headed && !columns.vertices.is_empty() && filled > 3) {
            return Err(table.error(format!(
                "a row of {} is no entry of a solution of {problem}",
                counted(filled, "field")
            )));
        }
        let number = match columns.number.map_or("", field) {
            "" if problem != Problem::Temporal => 1,
            written => {
                let whole = written
                    .parse()
                    .ok()
                    .and_then(Number::to_integer)
                    .and_then(|it| i64::try_from(it).ok());
                let whole = whole.filter(|&it| it >= 0 || problem == Problem::Temporal);
                whole.ok_or_else(|| {
                    table.error(format!(
                        "{} is not a whole number of slices, times or steps",
                        quoted(written)
                    ))
                })?
            }
        };
        rows.push((number, cells.into_iter().map(|cell| names.intern(revived(cell))).collect()));
    }
    let (names, entries) =
        (&Arc::new(names.finish()), rows.iter().map(|(number, it)| (*number, [it[0], it[1]])));
    Ok(match problem {
        Problem::Cardinality | Problem::Mincost => {
            Solution::Pairs(Named::new(names, entries.map(|it| it.1).collect()))
        }
        Problem::Hierarchical => Solution::Uses(Named::new(
            names,
            entries.map(|(times, ends)| Use { ends, times: times.cast_unsigned() }).collect(),
        )),
        Problem::Temporal => Solution::GammaEdges(Named::new(
            names,
            entries.map(|(start, ends)| GammaEdge { start, ends }).collect(),
        )),
        Problem::Slots if columns.number.is_some() => {
            // The moves of a step are its path from the far end: each flight, and the slot that it takes.
            let path = |moves: &[(i64, Vec<Vertex>)]| {
                moves.iter().rev().flat_map(|(_, it)| [it[0], it[it.len() - 1]]).collect::<Vec<_>>()
            };
            Solution::Paths(Paths::new(names, rows.chunk_by(|a, b| a.0 == b.0).map(path)))
        }
        Problem::Augment | Problem::Slots => {
            Solution::Paths(Paths::new(names, rows.iter().map(|row| &row.1)))
        }
    })
}
