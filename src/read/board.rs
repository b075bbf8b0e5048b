//! Slot boards: rows `slot,time,flight,earliest,latest`. A flight is joined to each slot in its
//! window, and holds the slot of its row if that is one of them.
//!
//! Clock times without a date lie on a circle, so that a window may run past midnight.

use hashbrown::HashSet;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::json::Document;
use super::reading::{BoardTable, Layout};
use super::table::{Roles, Table, is_missing};
use super::text::{Text, counted, quoted};
use super::time::Time;
use super::{Files, Log, describe};
use crate::problem::augment::{Augment, Board, Parameters};
use crate::problem::graph::{Edge, Graph, MAX_EDGES};
use crate::problem::instance::Instance;
use crate::problem::kind::Data;
use crate::problem::named::Name;
use crate::problem::names::{Interner, Vertex};
use crate::problem::number::Number;
use crate::read::error::{Error, Result};

pub(crate) const COLUMNS: [&str; 5] = ["slot", "time", "flight", "earliest", "latest"];

/// Times count in nanoseconds, or in as fine a share of the file's own unit.
const DAY: i128 = 86_400_000_000_000;

#[derive(Default)]
struct Rows {
    first_time: Option<Time>,
    /// Each slot's name, its time, and that as it is written.
    slots: Vec<(String, i128, String)>,
    /// Each flight's name, its window, and the slot of its row.
    flights: Vec<(String, [i128; 2], Option<usize>)>,
    windows: Vec<[String; 2]>,
    /// The names so far, with true for a flight.
    seen: HashSet<(bool, String)>,
}

impl Rows {
    fn time(&mut self, column: &str, text: &str) -> Result<i128, String> {
        let fault = |cause: &str| format!("{} in column \"{column}\" {cause}", quoted(text));
        if text.is_empty() {
            return Err(format!("column \"{column}\" is empty"));
        }
        let time = Time::parse(text).map_err(|_| {
            fault("is not a clock time such as 06:40, a date such as 2013-03-08 06:40, or a number")
        })?;
        if self.first_time.get_or_insert(time).kind() != time.kind() {
            return Err(fault(
                "is not written like the earlier times; use only clock times, only dates or only numbers",
            ));
        }
        let fine = time.number().checked_mul(Number::new(1, 9)).and_then(Number::to_integer);
        fine.filter(|time| time.abs() < 1 << 120).ok_or_else(|| fault("has too many digits"))
    }

    fn add(&mut self, [slot, time, flight, earliest, latest]: [&str; 5]) -> Result<(), String> {
        if slot.is_empty() && flight.is_empty() {
            return Err("the row has neither a slot nor a flight".into());
        }
        for (is_flight, name) in [(false, slot), (true, flight)] {
            if !name.is_empty() && !self.seen.insert((is_flight, name.to_owned())) {
                return Err(format!(
                    "{} {} is listed twice",
                    if is_flight { "flight" } else { "slot" },
                    quoted(name)
                ));
            }
        }
        let held = (!slot.is_empty()).then_some(self.slots.len());
        if held.is_some() {
            let at = self.time("time", time)?;
            self.slots.push((slot.to_owned(), at, time.to_owned()));
        }
        if !flight.is_empty() {
            let (from, mut to) = (self.time("earliest", earliest)?, self.time("latest", latest)?);
            // A window of over half a day that runs backwards is more likely a slip than a night.
            if matches!(self.first_time, Some(Time::Clock(_))) && to < from && to + DAY / 2 <= from
            {
                to += DAY;
            }
            if to < from {
                return Err(format!(
                    "flight {} has its latest time, {}, before its earliest",
                    quoted(flight),
                    quoted(latest)
                ));
            }
            self.flights.push((flight.to_owned(), [from, to], held));
            self.windows.push([earliest, latest].map(str::to_owned));
        }
        Ok(())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonRow<'a> {
    #[serde(borrow)]
    slot: Option<Name<'a>>,
    time: Option<&'a RawValue>,
    flight: Option<Name<'a>>,
    earliest: Option<&'a RawValue>,
    latest: Option<&'a RawValue>,
}

fn read_table(text: &Text, board: &BoardTable, rows: &mut Rows, log: &mut Log) -> Result<()> {
    let &BoardTable { columns, width, .. } = board;
    let [slot, time, flight, earliest, latest] = columns;
    let roles = Roles {
        names: vec![slot, flight],
        times: vec![time, earliest, latest],
        ..Roles::default()
    };
    let mut table = Table::open(text, &board.table)?.respelling(roles, &board.table);
    let roles: Vec<_> = COLUMNS.into_iter().zip(columns.map(Some)).collect();
    log.read_as = format!("a board: {}", describe::roles(&table, &roles));
    while table.advance()? {
        if table.extent() > width {
            return Err(
                table.error(format!("the row has more than the {width} columns of the board"))
            );
        }
        let mut fields = columns.map(|at| table.cell(at));
        // R writes NA in each empty cell. With a time beside it, that is a name.
        for part in [0..2, 2..5] {
            if fields[part.clone()].iter().all(|cell| is_missing(cell)) {
                fields[part].fill("");
            }
        }
        rows.add(fields).map_err(|cause| table.error(cause))?;
    }
    table.finish(&mut log.notes)
}

/// A time in JSON, which is a string or a number.
fn time_text(raw: Option<&RawValue>) -> String {
    raw.map_or_else(String::new, |raw| {
        serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned())
    })
}

pub(super) fn read(files: Files, log: &mut Log) -> Result<Instance> {
    let (mut k, mut rows, text) = (files.parameters.k, Rows::default(), files.text);
    let document = files.document(&["board", "k", "vertices", "edges", "initial"], log)?;
    match (&document, &files.reading.layout) {
        (Some(document), _) => {
            k = k.or(document.get("k")?);
            document.each("board", |row: JsonRow| {
                let [slot, flight] =
                    [&row.slot, &row.flight].map(|name| name.as_ref().map_or("", |name| &name.0));
                let [time, from, to] = [row.time, row.earliest, row.latest].map(time_text);
                rows.add([slot, &time, flight, &from, &to])
            })?;
        }
        (None, Layout::Board(board)) => read_table(text, board, &mut rows, log)?,
        (None, _) => return Err(text.error("a board must be a table or JSON")),
    }
    let k = k.unwrap_or(3);
    super::require_odd(k)?;
    let instance = assemble(rows, k, &mut log.notes).map_err(|cause| text.error(cause))?;
    log.notes.extend(document.iter().flat_map(|document| notes_on_graph(document, &instance)));
    Ok(Instance::new(Data::Augment(instance), files.parameters))
}

/// The canonical form lists the graph beside the board. If only one of the two was edited, the board counts.
fn notes_on_graph(document: &Document, instance: &Augment) -> impl Iterator<Item = String> + use<> {
    let names = instance.graph.names();
    let lists = |field: &str, own: &[Edge]| {
        let Ok(listed) = document.get::<Vec<[Name; 2]>>(field) else { return false };
        let own = own.as_flattened().iter().map(|&end| names.get(end));
        listed.is_none_or(|listed| listed.as_flattened().iter().map(|name| &*name.0).eq(own))
    };
    let lists_vertices = |listed: Option<Vec<Name>>| {
        listed.is_none_or(|listed| listed.iter().map(|name| &*name.0).eq(names.iter()))
    };
    let agreements = [
        ("vertices", document.get("vertices").is_ok_and(lists_vertices)),
        ("edges", lists("edges", instance.graph.edges())),
        ("initial", lists("initial", &instance.initial)),
    ];
    let note = |(field, _)| {
        format!("the field \"{field}\" is not what follows from the board, and was passed over")
    };
    agreements.into_iter().filter(|&(_, agrees)| !agrees).map(note)
}

/// O((slots + flights) × log + edges).
fn assemble(
    Rows { first_time, slots, flights, windows, seen }: Rows,
    k: u64,
    notes: &mut Vec<String>,
) -> Result<Augment, String> {
    let mut names = Interner::default();
    flights.iter().for_each(|flight| _ = names.intern(&flight.0));
    let clashes = slots.iter().any(|slot| seen.contains(&(true, slot.0.clone())));
    let prefix = if clashes { "slot " } else { "" };
    if clashes {
        notes.push(
            "a slot has the name of a flight, so the result puts \"slot \" before each slot".into(),
        );
    }
    for (slot, vertex) in slots.iter().zip(flights.len() as Vertex..) {
        if names.intern(&format!("{prefix}{}", slot.0)) != vertex {
            return Err(format!("{} names both a slot and a flight", quoted(&slot.0)));
        }
    }

    let times = slots.iter().map(|slot| slot.1);
    let timeline = timeline(first_time, &times.collect::<Vec<_>>(), flights.len());
    let within = |[from, to]: [i128; 2]| {
        &timeline[timeline.partition_point(|slot| slot.0 < from)
            ..timeline.partition_point(|slot| slot.0 <= to)]
    };
    if flights.iter().map(|flight| within(flight.1).len()).sum::<usize>() > MAX_EDGES / 10 {
        return Err(format!(
            "a board has at most {} pairs of a flight and a slot that fit",
            MAX_EDGES / 10
        ));
    }
    let (mut edges, mut initial, mut lost) = (Vec::new(), Vec::new(), 0);
    for ((_, window, held), flight) in flights.iter().zip(0..) {
        edges.extend(within(*window).iter().map(|&(_, slot)| [flight, slot]));
        if let Some(held) = held.map(|slot| (flights.len() + slot) as Vertex) {
            let fits = within(*window).iter().any(|&(_, slot)| slot == held);
            initial.extend(fits.then_some([flight, held]));
            lost += usize::from(!fits);
        }
    }
    if lost > 0 {
        notes.push(format!(
            "{} became free, because the flight no longer fits",
            counted(lost, "slot")
        ));
    }
    let times = slots.into_iter().map(|slot| slot.2).collect();
    let board = Board { flights: flights.len(), times, windows };
    Ok(Augment {
        // A window of a whole day meets a slot on both of its days.
        graph: Graph::new(names.finish(), edges, None),
        initial,
        board: Some(board),
        parameters: Parameters { k },
    })
}

/// The slots with their times, from the earliest. The slots are the vertices after the `flights`.
fn timeline(first_time: Option<Time>, times: &[i128], flights: usize) -> Vec<(i128, Vertex)> {
    // A board that counts on to 24:10 has said which day a slot is on. Otherwise a slot is on both.
    let is_circle =
        matches!(first_time, Some(Time::Clock(_))) && times.iter().all(|&time| time < DAY);
    let days: &[i128] = if is_circle { &[0, DAY] } else { &[0] };
    let on_day = |day| times.iter().map(move |time| time + day).zip(flights as Vertex..);
    let mut timeline: Vec<(i128, Vertex)> = days.iter().flat_map(on_day).collect();
    timeline.sort_unstable();
    timeline
}

/// The slots, from the earliest. On the circle of a clock, the board begins after its longest pause.
pub(crate) fn slots_by_time(board: &Board) -> Result<Vec<Vertex>> {
    let mut rows = Rows::default();
    let times = board.times.iter().map(|time| rows.time("time", time));
    let times: Vec<i128> = times.collect::<Result<_, _>>().map_err(Error::input)?;
    let timeline = timeline(rows.first_time, &times, board.flights);
    let starts = 1..=timeline.len() - times.len();
    let first = starts.max_by_key(|&at| timeline[at].0 - timeline[at - 1].0).unwrap_or(0);
    Ok(timeline[first..][..times.len()].iter().map(|&(_, slot)| slot).collect())
}
