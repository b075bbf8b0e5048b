//! `solve`: read, solve, check, write, summarise.

use std::time::Instant;

use super::arguments::{Common, Solve};
use super::output::Destination;
use super::progress;
use crate::present::summary::{SummaryOptions, summary};
use crate::present::table::solution_table;
use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::read::error::Result;
use crate::solve::{SolveOptions, methods, solve};

pub(super) fn run(arguments: &Solve, common: &Common) -> Result<()> {
    let Solve { problem, file, method, embed, limits, reading } = arguments;
    let start = Instant::now();
    methods::find(problem.problem(), Some(method))?;
    let reading = limits.on_reading(reading.options_for(*problem));
    let destination = Destination::with_endings(common, &reading.files(file), &["json", "csv"])?;
    let is_table = common.ending().is_some_and(|ending| ending == "csv");
    let instance = Instance::read(problem.problem(), file, &reading)?;
    let read = start.elapsed();

    let options = SolveOptions {
        method: Some(method.clone()),
        embed: *embed,
        ..limits.solve_options(start)?
    };
    common.notes(instance.notes());
    let is_stored = common.json || destination.is_some() && !is_table;
    if *embed && !is_stored {
        common.remark("note: --embed has no effect, since no result is written as JSON");
    }
    if reading.parameters.k.is_some()
        && instance.problem() == Problem::Cardinality
        && method != "short-paths"
    {
        common.remark("note: -k has no effect on this method; it is for --method short-paths");
    }
    let mut answer = progress::monitoring(options.monitor.as_ref(), common.quiet, || {
        solve(&instance, &options)
    })?;
    answer.seconds.read = read.as_secs_f64();

    if let Some(Destination::File(path)) = &destination {
        answer.locate_inputs_from(path);
    }

    match &destination {
        Some(table) if is_table => {
            let solution = solution_table(&instance, &answer)?;
            table.write_csv(|sink| solution.write_csv(sink))?
        }
        Some(destination) => destination.write_json(&answer.stored())?,
        None => {}
    }
    common.conclude(
        destination.as_ref(),
        &answer.stored(),
        &summary(&instance, &answer, &SummaryOptions { preset: problem.preset() })?,
    )
}
