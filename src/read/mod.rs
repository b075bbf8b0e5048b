//! Reading files. Bytes and a [`Reading`] go in, and an instance comes out. Nothing here guesses: a file
//! that does not fit its reading is an error.
//!
//! Bytes become text in `file`, `encoding` and `text`. Text becomes rows in `table`, words in `words` or
//! fields in `json`. A module for each format or problem then gives those their meaning.

mod answer;
mod augment;
mod board;
pub(crate) mod bytes;
mod cardinality;
mod cnf;
pub(crate) mod columns;
pub(crate) mod current_file;
pub(crate) mod data;
mod describe;
pub(crate) mod encoding;
pub(crate) mod error;
pub(crate) mod file;
pub(crate) mod foreign_json;
pub(crate) mod graph;
mod hierarchical;
mod inert;
pub(crate) mod json;
mod memory;
mod mincost;
mod parameters;
mod preset;
pub(crate) mod reading;
pub(crate) mod records;
pub(crate) mod shape;
pub(crate) mod solution;
pub(crate) mod spelling;
mod stream;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod threads;
pub(crate) mod time;
pub(crate) mod words;

use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::problem::parameters::Parameters;
pub(crate) use answer::parse_answer;
pub(crate) use board::{COLUMNS as BOARD_COLUMNS, slots_by_time};
pub(crate) use cnf::parse_formula;
use current_file::CurrentFile;
use error::{Error, Result};
pub(crate) use file::{RawFile, sha256};
pub(crate) use inert::inert;
use json::Document;
pub use memory::Vertices;
pub(crate) use parameters::{require_flags, require_odd};
pub use preset::{Preset, ProblemName};
use reading::{Layout, Reading, Repeats};
pub(crate) use text::{Text, counted, quoted};

/// A file's text, with how it is to be read.
pub(crate) struct Input {
    pub text: Text,
    pub reading: Reading,
}

/// What reading a file has to tell.
#[derive(Default)]
pub(crate) struct Log {
    pub notes: Vec<String>,
    /// What the file was read as, such as "an edge list: u = from, v = to".
    pub read_as: String,
    /// The same for the side file.
    pub side_read_as: String,
    /// The [kind](time::Time::kind) of a stream's times.
    pub time_kind: &'static str,
    /// Another fair reading of the file, with its flag. It becomes a note, or the advice in an error.
    pub doubt: Option<String>,
    pub seen: Seen,
}

/// What has come up while a file was read. Whether it is worth a note depends on what the user has said.
#[derive(Default)]
pub(crate) struct Seen {
    /// The cells of a matrix that became edges, and the zeros among them.
    pub cells: u64,
    pub zeros: u64,
    /// Whether a matrix that was read as one graph differs from its transpose.
    pub is_asymmetric: bool,
    /// A vertex that stands in both columns of a table with a header.
    pub on_both_sides: Option<String>,
}

/// The files of one instance, while they are being read.
#[derive(Clone, Copy)]
struct Files<'a> {
    problem: Problem,
    /// They override those of a JSON instance.
    parameters: &'a Parameters,
    text: &'a Text,
    reading: &'a Reading,
    /// The file of the problem's `--initial` or `--groups`.
    side: Option<&'a Input>,
}

impl<'a> Files<'a> {
    /// The text as a JSON instance with the fields `known`, if that is its format.
    fn document(&self, known: &[&str], log: &mut Log) -> Result<Option<Document<'a>>> {
        let Layout::Json { ignored } = &self.reading.layout else { return Ok(None) };
        log.read_as = "a JSON instance".to_owned();
        Document::new(self.text, self.problem, known, ignored, &mut log.notes).map(Some)
    }

    fn read(self, log: &mut Log) -> Result<Instance> {
        require_flags(self.problem, self.parameters.given().map(|(flag, _)| flag))?;
        let mut instance = match self.problem {
            Problem::Cardinality => cardinality::read(self, log),
            Problem::Mincost => mincost::read(self, log),
            Problem::Hierarchical => hierarchical::read(self, log),
            Problem::Augment => augment::read(self, log),
            Problem::Slots => board::read(self, log),
            Problem::Temporal => stream::read(self, log),
        }?;
        instance.notes = std::mem::take(&mut log.notes);
        Ok(instance)
    }
}

/// The instance that `main` and its side file hold. It takes its notes out of `log`.
pub(crate) fn instance(
    problem: Problem,
    parameters: &Parameters,
    (main, side): (&Input, Option<&Input>),
    log: &mut Log,
) -> Result<Instance> {
    let _current = CurrentFile::set(&main.text.name);
    let mut instance =
        Files { problem, parameters, text: &main.text, reading: &main.reading, side }.read(log)?;
    instance.notes.extend(spelling::notes_on(instance.names()));
    Ok(instance)
}

/// An instance from JSON that we have written ourselves.
pub(crate) fn parse_json(problem: Problem, json: Vec<u8>) -> Result<Instance> {
    let text = Text::new("the instance", String::from_utf8(json).map_err(Error::internal)?)?;
    let layout = Layout::Json { ignored: Vec::new() };
    let reading = Reading {
        encoding: "utf-8".into(),
        ctrl_z: false,
        repeats: Repeats::KeepBestRow,
        bare_weights: false,
        rounds_costs: false,
        records: false,
        layout,
    };
    let files = Files {
        problem,
        parameters: &Parameters::default(),
        text: &text,
        reading: &reading,
        side: None,
    };
    files.read(&mut Log::default())
}
