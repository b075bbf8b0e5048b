//! Link streams, from a table, from JSON or from memory. A contact at time t falls in slice
//! floor(t / δ), which is computed exactly.

mod advice;
mod slicer;

use std::ops::RangeInclusive;

use serde_json::value::RawValue;

use super::graph::builder::on_both_sides;
use super::json::Document;
use super::reading::{Layout, StreamTable, Until};
use super::table::{Batches, Field, MAX_LINE, Roles, Shape, Table};
use super::text::{Text, counted, quoted};
use super::time;
use super::{Files, Log, describe};
use crate::problem::graph::Edge;
use crate::problem::instance::Instance;
use crate::problem::kind::Data;
use crate::problem::named::Name;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::problem::stream::LinkStream;
use crate::problem::temporal::{self, Temporal};
use crate::read::data::numbering::Numbering;
use crate::read::data::stream::{StreamBuilder, TooManyContacts};
use crate::read::error::{Error, Result};
use slicer::Slicer;

/// So many rows show whether a vertex stands in both columns.
const WATCHED_ROWS: usize = 1 << 20;

pub(super) fn read(files: Files, log: &mut Log) -> Result<Instance> {
    let (text, mut given) = (files.text, files.parameters.clone());
    let document =
        files.document(&["links", "vertices", "gamma", "spacing", "delta", "at_least"], log)?;
    let contacts = match (document, &files.reading.layout) {
        (Some(document), _) => {
            take_parameters(&document, &mut given, log)?;
            Contacts::Json(document, given.bipartite)
        }
        (None, Layout::LinkStream(layout)) if layout.two_sides || !given.bipartite => {
            Contacts::Table(Box::new(open(text, layout, log)?), layout)
        }
        (None, _) => return Err(text.error("its reading is not that of such a link stream")),
    };
    let (parameters, delta) = settle(&given)?;
    let (stream, unit) = contacts.sample(delta, log)?;
    if stream.runs_backwards().all(|(_, length)| length < parameters.gamma) {
        // Contacts that last would fill too many of the finest slices.
        let are_instants =
            !matches!(contacts, Contacts::Table(_, layout) if layout.columns.until.is_some());
        let finest =
            are_instants.then(|| contacts.sample(unit, &mut Log::default()).ok()).flatten();
        let finest = finest.as_ref().map_or((&stream, delta), |(finest, _)| (finest, unit));
        log.notes.push(advice::no_gamma_edge(&stream, parameters.gamma, delta, finest));
    }
    Ok(assemble(Temporal { stream, parameters }, &Parameters { delta: Some(delta), ..given }, log))
}

/// Fills in the parameters that a JSON instance has, and the user has not given.
fn take_parameters(document: &Document, given: &mut Parameters, log: &mut Log) -> Result<()> {
    #[derive(serde::Deserialize)]
    struct KernelReport {
        at_least: Option<u64>,
    }
    let delta = document.get::<&RawValue>("delta")?.map(|raw| {
        time::parse_duration(raw.get().trim_matches('"'))
            .map_err(|cause| document.error("delta", cause))
    });
    given.gamma = given.gamma.or(document.get("gamma")?);
    given.spacing = given.spacing.or(document.get("spacing")?);
    given.delta = given.delta.or(delta.transpose()?);
    given.at_least = given.at_least.or(document.get("at_least")?);
    let kernel = document.get::<KernelReport>("kernel").ok().flatten();
    if let Some(size) =
        kernel.and_then(|report| report.at_least).filter(|&size| Some(size) != given.at_least)
    {
        log.notes.push(format!("this kernel stands for its stream only under --at-least {size}"));
    }
    Ok(())
}

/// The problem's own parameters, and δ.
pub(super) fn settle(given: &Parameters) -> Result<(temporal::Parameters, Number)> {
    let delta = given.delta.unwrap_or(1.into());
    match given.gamma {
        None => Err(Error::input("γ is missing; pass --gamma G, the slices in a γ-edge")),
        Some(0) => Err(Error::input("γ must be at least 1")),
        Some(_) if !delta.is_positive() => Err(Error::input("δ must be positive")),
        Some(gamma) => match given.spacing.unwrap_or(gamma) {
            spacing if spacing < gamma => Err(Error::input(format!(
                "the spacing is {spacing}, and must be at least γ, which is {gamma}: γ-edges with a common vertex cannot overlap"
            ))),
            spacing => {
                Ok((temporal::Parameters { gamma, spacing, at_least: given.at_least }, delta))
            }
        },
    }
}

pub(super) fn assemble(data: Temporal, given: &Parameters, log: &mut Log) -> Instance {
    let stream = &data.stream;
    if stream.loops() > 0 {
        log.notes
            .push(format!("dropped {} (a vertex with itself)", counted(stream.loops(), "loop")));
    }
    let repeats = stream.rows() - stream.loops() - stream.contacts().len();
    if repeats > 0 {
        let repeats = counted(repeats, "repeated contact");
        log.notes.push(format!("merged {repeats} (the same pair in the same slice)"));
    }
    Instance::new(Data::Temporal(data), given)
}

fn open<'a>(text: &'a Text, layout: &StreamTable, log: &mut Log) -> Result<Table<'a>> {
    let &StreamTable { columns, day_and_clock, .. } = layout;
    if columns.width() > MAX_LINE {
        return Err(text.error("no row has so many columns"));
    }
    // The joined time is written into the column of the time, which must not be that of a vertex.
    if let Some(parts) = day_and_clock
        && (!parts.contains(&columns.time) || columns.ends.contains(&columns.time))
    {
        return Err(text.error("its time is not in the column of the day or of the clock"));
    }
    let mut roles = Roles {
        names: columns.ends.into(),
        times: vec![columns.time],
        day_and_clock,
        ..Roles::default()
    };
    match columns.until {
        Some(Until::End(column)) => roles.times.push(column),
        Some(Until::Duration(column)) => roles.numbers.push(column),
        None => {}
    }
    let table = Table::open(text, &layout.table)?.respelling(roles, &layout.table);
    let mut roles: Vec<_> = columns.roles().map(|(role, column)| (role, Some(column))).collect();
    if let Some([day, clock]) = day_and_clock {
        roles[0].1 = Some(clock);
        roles.insert(0, ("day", Some(day)));
    }
    let kind = if layout.two_sides { "a bipartite link stream" } else { "a link stream" };
    log.read_as = format!("{kind}: {}", describe::roles(&table, &roles));
    Ok(table)
}

/// The time and the two vertices of the current row.
#[inline]
fn pick<'a>(table: &'a Table, layout: &StreamTable) -> Result<[&'a str; 3], String> {
    let (fields, columns) = (table.fields(), layout.columns);
    if fields.len() < columns.width() {
        let (found, needed) = (counted(fields.len(), "field"), columns.width());
        return Err(format!("the row has {found}, and the columns {columns} need {needed}"));
    }
    if let Some(width) = layout.width.filter(|&width| table.extent() > width) {
        let found = fields.len();
        return Err(format!(
            "the row has {found} fields, and the header {width}; put a name that holds the separator in quotes, or pass --columns"
        ));
    }
    match columns.roles().find(|&(_, column)| fields[column].is_empty()) {
        Some((_, column)) => Err(format!("{} is empty", table.column(column))),
        None => Ok([columns.time, columns.ends[0], columns.ends[1]].map(|column| &*fields[column])),
    }
}

/// Hands the slices and the ends of each row to `add`, and returns the table at its end.
fn each_contact<'a>(
    mut table: Table<'a>,
    layout: &StreamTable,
    slicer: &mut Slicer,
    names: &mut Numbering,
    mut add: impl FnMut(RangeInclusive<i64>, Edge) -> Result<(), TooManyContacts>,
) -> Result<Table<'a>> {
    let (columns, text) = (layout.columns, table.text);
    let (mut batches, time_column) = (Batches::default(), table.column(columns.time));
    while table.advance()? {
        let [time, u, v] = pick(&table, layout).map_err(|why| table.error(why))?;
        let fault =
            |column, why| table.error(in_column(table.cell(column), &table.column(column), why));
        let first = slicer.slice(time).map_err(|why| fault(columns.time, why))?;
        let last = match columns.until {
            Some(until) => slicer
                .last_slice(time, until, table.cell(until.column()))
                .map_err(|why| fault(until.column(), why))?,
            None => first,
        };
        add(first..=last, names.edge([u, v])).map_err(|limit| table.error(limit))?;

        if columns.until.is_some() {
            continue;
        }
        // Rows as wide as this one pass the checks of `pick` too, unless a cell is empty.
        let accepts = &|fields: &[Field]| columns.roles().all(|(_, at)| !fields[at].is_empty());
        table.take_rows(
            Shape { width: table.extent(), ends: columns.ends, accepts },
            names,
            &mut batches,
            &mut |batch| {
                for (ends, row) in batch.rows() {
                    let time =
                        row.cell(columns.time).expect("`pick` found it in a row of this width");
                    let slice = slicer
                        .slice_of_word(time)
                        .map_err(|why| row.error(text, in_column(time.text, &time_column, why)))?;
                    add(slice..=slice, ends).map_err(|limit| row.error(text, limit))?;
                }
                Ok(())
            },
        )?;
    }
    Ok(table)
}

/// A sentence on what is wrong with a cell.
fn in_column(cell: &str, column: &str, why: String) -> String {
    format!("{} in {column} {why}", quoted(cell))
}

/// Contacts that can be read more than once.
enum Contacts<'a> {
    /// The table stands before its first row of data.
    Table(Box<Table<'a>>, &'a StreamTable),
    /// With whether it has two sides.
    Json(Document<'a>, bool),
}

impl Contacts<'_> {
    /// The stream at `delta`, and the finest decimal unit of its times.
    fn sample(&self, delta: Number, log: &mut Log) -> Result<(LinkStream, Number)> {
        let mut slicer = Slicer::new(delta);
        let two_sides = match self {
            Self::Json(_, two_sides) => *two_sides,
            Self::Table(_, layout) => layout.two_sides,
        };
        let bytes = match self {
            Self::Json(..) => 0,
            // A stream has few vertices for its size, so a small array of numbers serves.
            Self::Table(table, _) => table.rest().len().min(1 << 20),
        };
        let mut names = Numbering::new(bytes, two_sides);
        let mut builder = StreamBuilder::default();
        let mut first_ends = Vec::new();
        match self {
            Self::Json(document, _) => {
                match document.get::<Vec<Name>>("vertices") {
                    Ok(listed) if !two_sides => listed.iter().flatten().for_each(|name| _ = names.vertex(&name.0, 0)),
                    Ok(None) => {}
                    _ => log.notes.push("the field \"vertices\" is no list of the stream's vertices, and was passed over".into()),
                }
                document.each("links", |(time, u, v): (&RawValue, Name, Name)| {
                    let time = time.get().trim_matches('"');
                    let slice =
                        slicer.slice(time).map_err(|why| format!("{} {why}", quoted(time)))?;
                    builder.add(slice, names.edge([&u.0, &v.0])).map_err(|limit| limit.to_string())
                })?
            }
            Self::Table(table, layout) => {
                let add = |slices: RangeInclusive<i64>, ends| {
                    if first_ends.len() < WATCHED_ROWS {
                        first_ends.push(ends);
                    }
                    slices.into_iter().try_for_each(|slice| builder.add(slice, ends))
                };
                each_contact(Table::clone(table), layout, &mut slicer, &mut names, add)?
                    .finish(&mut log.notes)?;
            }
        }
        let names = names.finish();
        log.time_kind = slicer.time_kind();
        log.seen.on_both_sides = on_both_sides(first_ends.into_iter(), names.len())
            .map(|vertex| names.get(vertex).to_owned());
        Ok((builder.finish(names), slicer.finest_unit()))
    }
}
