//! Reading the inputs of a stored result as it says that they were read. Every field that says so is either
//! followed or compared with what was followed.

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::locate::Found;
use crate::detect::released::Reader;
use crate::detect::source::{self, READER};
use crate::detect::{self, Files, ReadOptions};
use crate::problem::answer::Answer;
use crate::problem::instance::{Instance, Source};
use crate::read::error::{Error, Reason, Result};
use crate::read::reading::Reading;
use crate::read::{Input, Log, RawFile, require_flags, threads};

/// What a result says about how its inputs were read.
pub(crate) struct Recorded {
    pub options: ReadOptions,
    pub rules: Rules,
}

pub(crate) enum Rules {
    /// One for each input.
    Readings(Vec<Reading>),
    Released(Reader),
    /// The result has no say: the files are read like any others. That is for an instance that was built
    /// in memory, and for what a campaign's run asks.
    Detected,
}

fn wrong(cause: impl std::fmt::Display) -> Error {
    Error::rejected(Reason::WrongReading, cause)
}

fn decoded<T: DeserializeOwned>(field: &str, raw: &RawValue) -> Result<T> {
    serde_json::from_str(raw.get()).map_err(|error| {
        wrong(format!("the {field} of an input is malformed: {:.300}", error.to_string()))
    })
}

impl Recorded {
    pub fn readings(sources: &[Source]) -> Result<Vec<Reading>> {
        sources
            .iter()
            .filter_map(|source| source.reading.as_deref())
            .map(|raw| decoded("reading", raw))
            .collect()
    }

    pub fn of(answer: &Answer) -> Result<Self> {
        let (parameters, sources) = (answer.parameters().clone(), &answer.record.inputs);
        let Some((first, sides)) = sources.split_first() else {
            let rules = if answer.instance_sha256().is_some() {
                Rules::Detected
            } else {
                Rules::Released(Reader::Two)
            };
            return Ok(Self {
                options: ReadOptions { parameters, ..ReadOptions::default() },
                rules,
            });
        };
        let released = Reader::numbered(first.reader);
        if let Some(reader) = first.reader.filter(|&reader| released.is_none() && reader != READER)
        {
            return Err(Error::input(format!(
                "the result's input was read by reader {reader}, and this matchproof has readers up to {READER}"
            )));
        }
        let is_bare = |side: &Source| {
            side.format.is_none()
                && side.columns.is_none()
                && side.reader.is_none()
                && side.dialect.is_none()
        };
        let faults = [
            (first.role != "instance", "the result's first input must have the role \"instance\""),
            (sides.len() > 1, "the result names more inputs than any problem has"),
            (
                sides.iter().any(|side| !["initial", "groups"].contains(&&*side.role)),
                "the result's second input must have the role \"initial\" or \"groups\"",
            ),
            (
                !sides.iter().all(is_bare),
                "only the result's first input can have a format, columns, a reader or a dialect",
            ),
            (
                sources.iter().any(|source| source.reading.is_some() != released.is_none()),
                "each input of reader 3 has a reading, and no other has",
            ),
        ];
        if let Some((_, cause)) = faults.into_iter().find(|&(is_fault, _)| is_fault) {
            return Err(wrong(cause));
        }
        let dialect = first
            .dialect
            .as_deref()
            .map(|raw| decoded("dialect", raw))
            .transpose()?
            .unwrap_or_default();
        let (format, columns) = (first.format.clone(), first.columns.clone());
        let rules = match released {
            Some(reader) => Rules::Released(reader),
            None => Rules::Readings(Self::readings(sources)?),
        };
        Ok(Self {
            options: ReadOptions { parameters, format, columns, dialect, ..ReadOptions::default() },
            rules,
        })
    }
}

/// The instance in `files`, which are the inputs of `answer`. Its sources say what was really read, and how.
pub(crate) fn reread(
    answer: &Answer,
    Recorded { options, rules }: &Recorded,
    files: Vec<Found>,
) -> Result<Instance> {
    let (problem, recorded) = (answer.problem(), &answer.record.inputs);
    let roles = ["instance"].into_iter().chain(recorded.iter().skip(1).map(|side| &*side.role));
    let source = |(found, role): (&Found, &str)| Source {
        role: role.to_owned(),
        path: found.file.path.clone(),
        sha256: found.sha256.clone(),
        ..Source::default()
    };
    let sources = files.iter().zip(roles).map(source).collect();
    let flag = recorded.get(1).map(|side| format!("--{}", side.role));
    let mut files = files.into_iter().map(|found| found.file);
    let main = files.next().ok_or_else(|| Error::internal("a result was given no file"))?;
    let (files, mut log) =
        (Files { main, side: flag.as_deref().zip(files.next()) }, Log::default());

    let inputs = match rules {
        Rules::Detected => detect::inputs(problem, files, options, &mut log),
        Rules::Released(reader) => reader.inputs(problem, files, options, &mut log),
        Rules::Readings(readings) => follow(files, readings),
    };
    // These very bytes were read once, so the fault lies in how the result says to read them.
    let mut instance = require_flags(problem, flag.as_deref())
        .and(inputs)
        .and_then(|inputs| {
            let read = || source::read(problem, &inputs, options, &mut log);
            threads::on_threads_for_file(inputs.main.text.content.len(), None, read)
        })
        .map(|instance| source::identified(instance, sources))
        .map_err(|cause| wrong(format!("the input cannot be read as the result says: {cause}")))?;
    if let (Rules::Readings(_), Some(claimed)) = (rules, recorded.first()) {
        let actual = &instance.sources[0];
        let dialect = actual
            .dialect
            .as_deref()
            .map(|raw| decoded("dialect", raw))
            .transpose()?
            .unwrap_or_default();
        let differences = [
            ("format", claimed.format != actual.format),
            ("columns", claimed.columns != actual.columns),
            ("dialect", options.dialect != dialect),
        ];
        if let Some((field, _)) = differences.into_iter().find(|&(_, differs)| differs) {
            return Err(wrong(format!(
                "the input's field \"{field}\" does not agree with its reading"
            )));
        }
    }
    if let Some(first) = recorded.first() {
        instance.sources[0].reader = first.reader;
    }
    Ok(instance)
}

/// Each file's text, by its stored reading alone.
fn follow<'a>(
    Files { main, side }: Files<'a, RawFile>,
    readings: &[Reading],
) -> Result<Files<'a, Input>> {
    let input = |file: RawFile, reading: &Reading| {
        Ok::<_, Error>(Input { text: file.unpacked()?.decoded(reading)?, reading: reading.clone() })
    };
    let side = side
        .zip(readings.get(1))
        .map(|((flag, file), reading)| input(file, reading).map(|input| (flag, input)));
    Ok(Files { main: input(main, &readings[0])?, side: side.transpose()? })
}
