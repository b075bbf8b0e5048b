//! `convert`: write an instance as it was read.

use super::arguments::{Common, Convert};
use super::endings;
use super::output::Destination;
use crate::export::convert::{InstanceFormat, convert};
use crate::problem::instance::Instance;
use crate::read::error::{Error, Result};

pub(super) fn run(arguments: &Convert, common: &Common) -> Result<()> {
    let mut reading = arguments.reading.options_for(arguments.problem);
    reading.threads = arguments.solving.threads.map(usize::from);
    let mut inputs = reading.files(&arguments.file);
    let format = format_for(arguments.to, common.ending())?;
    let ending = if format == InstanceFormat::MatrixMarket { "mtx" } else { format.name() };
    let destination =
        Destination::with_endings(common, &inputs, &[ending])?.unwrap_or(Destination::Stdout);
    arguments.names.iter().try_for_each(|path| endings::require(path, &["csv"]))?;
    inputs.extend(common.output.as_deref());
    let names =
        arguments.names.as_deref().map(|path| Destination::at(path, &inputs)).transpose()?;
    if names.as_ref() == Some(&destination) {
        return Err(Error::input("the instance and its names cannot go to the same place"));
    }
    if arguments.solving.is_given() {
        common.remark("note: the flags on how to solve have no bearing on the instance");
    }
    let instance = Instance::read(arguments.problem.problem(), &arguments.file, &reading)?;
    common.notes(instance.notes());
    let converted = convert(&instance, format)?;
    common.notes(converted.notes());
    destination.write(|sink| converted.write(sink))?;
    names.iter().try_for_each(|names| names.write_csv(|sink| converted.write_names(sink)))?;
    common.acknowledge(&destination)
}

/// The format of `--to`, or else of the name after `-o`. The two must not disagree.
fn format_for(to: Option<InstanceFormat>, ending: Option<String>) -> Result<InstanceFormat> {
    let ending = ending.unwrap_or_default();
    let named = ending.parse().ok();
    let format = to.or(named).unwrap_or_default();
    // The ending .graph is common for METIS, and for other formats too.
    if ending != "graph" && named.is_some_and(|named| named != format) {
        return Err(Error::input(format!(
            "the file would be {format}, and its name ends in .{ending}"
        )));
    }
    Ok(format)
}
