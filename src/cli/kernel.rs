//! `kernel`: write a smaller temporal instance as JSON, and report the sizes before and after.

use std::time::Instant;

use super::arguments::{self, Common};
use super::output::Destination;
use crate::lab::kernel::{Kernel, KernelOptions, kernel};
use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::read::counted;
use crate::read::error::Result;

pub(super) fn run(arguments: &arguments::Kernel, common: &Common) -> Result<()> {
    let start = Instant::now();
    let destination = Destination::of(common, &[&arguments.stream])?.unwrap_or(Destination::Stdout);
    let reading = arguments.limits.on_reading(arguments.reading.options());
    let instance = Instance::read(Problem::Temporal, &arguments.stream, &reading)?;
    common.notes(instance.notes());
    let options = KernelOptions { time_limit: arguments.limits.time_left(start), interrupt: None };
    let kernel = kernel(&instance, &options)?;

    destination.write(|sink| kernel.write(sink))?;
    let mut summary = summarise(&kernel);
    if let Some(columns) =
        instance.sources[0].columns.as_ref().filter(|_| reading.columns.is_none())
    {
        summary[1] += &format!("; columns read as {columns}");
    }
    common.conclude(Some(&destination), &kernel.report(), &summary)
}

fn summarise(kernel: &Kernel) -> [String; 2] {
    let greedy = kernel.greedy_value();
    let size = counted(kernel.at_least().unwrap_or(0), "γ-edge");
    let verdict = match (kernel.verdict(), kernel.contact_limit()) {
        (Some(true), _) => format!("yes, there is a matching of {size}: greedy finds {greedy}"),
        (Some(false), _) => {
            format!("no matching has {size}: greedy finds {greedy}, less than half")
        }
        (None, Some(limit)) => format!(
            "kernel for a matching of {size}: greedy finds {greedy}, and Theorem 2 allows {limit} contacts"
        ),
        (None, None) => "domination kernel, with the same optimum".to_owned(),
    };
    let [before, after] = [kernel.before(), kernel.after()];
    let sizes = format!(
        "vertices {} → {}, contacts {} → {}, γ-edges {} → {}",
        before.vertices,
        after.vertices,
        before.contacts,
        after.contacts,
        before.gamma_edges,
        after.gamma_edges,
    );
    [verdict, sizes]
}
