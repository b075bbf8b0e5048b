//! What a result records about its input files. The reading alone gives a file its meaning. The fields
//! `format`, `columns` and `dialect` repeat it in the words of the flags, and must agree with it.

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::dialect::Dialect;
use super::{Files, ReadOptions};
use crate::problem::instance::{Instance, Source};
use crate::problem::kind::Problem;
use crate::read::error::{Error, Result};
use crate::read::reading::{EdgeColumns, Layout, Reading};
use crate::read::table::DateOrder;
use crate::read::{self, Input, Log, RawFile, encoding};

/// The `reader` of a source that has a `reading`.
pub(crate) const READER: u64 = 3;

/// A source for each file, with its role, its path and its checksum.
pub(super) fn identify(Files { main, side }: &Files<RawFile>) -> Vec<Source> {
    let source = |role: &str, file: &RawFile| Source {
        role: role.to_owned(),
        path: file.path.clone(),
        sha256: file.sha256(),
        ..Source::default()
    };
    let side = side.iter().map(|(flag, file)| source(flag.trim_start_matches('-'), file));
    [source("instance", main)].into_iter().chain(side).collect()
}

/// The instance, whose sources have taken the role, the path and the checksum of each of `files`.
pub(crate) fn identified(mut instance: Instance, files: Vec<Source>) -> Instance {
    for (source, file) in instance.sources.iter_mut().zip(files) {
        (source.role, source.path, source.sha256) = (file.role, file.path, file.sha256);
    }
    instance
}

/// Reads the instance, with a source for each file that is yet to be [`identified`]. Of `options`, those
/// record only what has left its mark on a reading.
pub(crate) fn read(
    problem: Problem,
    Files { main, side }: &Files<Input>,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Instance> {
    let side = side.as_ref().map(|(_, input)| input);
    let mut instance = read::instance(problem, &options.parameters, (main, side), log)?;
    let readings: Vec<&Reading> =
        [main].into_iter().chain(side).map(|input| &input.reading).collect();
    let mut sources = vec![Source::default(); readings.len()];
    for ((source, reading), read_as) in
        sources.iter_mut().zip(&readings).zip([&log.read_as, &log.side_read_as])
    {
        source.reading = Some(raw(reading)?);
        source.read_as.clone_from(read_as);
        source.time_kind = log.time_kind;
        if reading.records {
            source.read_as.insert_str(0, "JSON records of ");
        }
    }
    let (first, layout) = (&mut sources[0], &main.reading.layout);
    let dialect = in_effect(&options.dialect, &readings);
    first.format = Some(if main.reading.records { "records" } else { layout.format() }.to_owned());
    first.columns = columns(&main.reading, options.columns.as_deref());
    first.reader = Some(READER);
    first.dialect = (!dialect.is_default()).then(|| raw(&dialect)).transpose()?;
    instance.sources = sources;
    Ok(instance)
}

fn raw(value: &impl Serialize) -> Result<Box<RawValue>> {
    to_raw_value(value).map_err(Error::internal)
}

/// The value of `--columns` that a layout stands for: always for a stream, and for an edge list if the
/// user has `given` one.
fn columns(reading: &Reading, given: Option<&str>) -> Option<String> {
    match &reading.layout {
        Layout::LinkStream(stream) => Some(stream.columns.to_string()),
        Layout::EdgeList(list) => {
            let named = EdgeColumns::parse(given?, reading.bare_weights).ok()?;
            let agrees = [false, true]
                .into_iter()
                .any(|apart| named.with_weights_apart(apart) == list.columns);
            given.filter(|_| agrees).map(str::to_owned)
        }
        _ => None,
    }
}

/// The settings of `given` that some reading follows. The instance's own reading comes first.
pub(super) fn in_effect(given: &Dialect, readings: &[&Reading]) -> Dialect {
    let tables = || readings.iter().filter_map(|reading| reading.layout.table());
    let own = readings[0].layout.table();
    let is_used = |label: &String| {
        let named = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        named.is_some_and(|named| {
            readings.iter().any(|reading| reading.encoding == encoding::name_of(named))
        })
    };
    Dialect {
        encoding: given.encoding.clone().filter(is_used),
        separator: given.separator.filter(|&mark| readings[0].layout.separator() == Some(mark)),
        skip_rows: given
            .skip_rows
            .filter(|&lines| own.is_some_and(|table| table.skip_lines == lines)),
        header: given.header.filter(|&header| own.is_some_and(|table| table.header == header)),
        decimal: given
            .decimal
            .filter(|&mark| tables().any(|table| table.strict_decimal && table.decimal == mark)),
        dates: given.dates.clone().filter(|name| {
            tables().any(|table| table.dates.is_some() && table.dates == DateOrder::named(name))
        }),
    }
}
