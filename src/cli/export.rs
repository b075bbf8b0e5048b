//! `export` and `export-proof`: models and proofs for other tools.

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::json;

use super::arguments::{Common, Export, ExportProof};
use super::output::Destination;
use super::present_flags::MODEL_FORMATS;
use super::progress;
use crate::export::checked::Checked;
use crate::export::model::{ExportOptions, export};
use crate::export::program::ModelFormat;
use crate::export::proof::{ProofFormat, ProofOptions, export_checked_proof};
use crate::lab::stored;
use crate::problem::instance::Instance;
use crate::read::counted;
use crate::read::error::{Error, Result};

pub(super) fn model(arguments: &Export, common: &Common) -> Result<()> {
    let Export { problem, file, to, at_most, limits, reading } = arguments;
    let start = Instant::now();
    let at_least = reading.at_least;
    let mut reading = limits.on_reading(reading.options_for(*problem));
    // In this command --at-least is an option of the model, and no parameter of the instance.
    reading.parameters.at_least = None;
    let names = MODEL_FORMATS.iter().filter(|(_, format, _)| format == to).map(|&(name, ..)| name);
    let endings: Vec<&str> = names.chain((*to == ModelFormat::Cnf).then_some("dimacs")).collect();
    let destination = Destination::with_endings(common, &reading.files(file), &endings)?
        .unwrap_or(Destination::Stdout);
    let instance = Instance::read(problem.problem(), file, &reading)?;
    common.notes(instance.notes());
    let solve = limits.solve_options(start)?;
    let options = ExportOptions { format: *to, at_least, at_most: *at_most, solve };
    let model = progress::monitoring(options.solve.monitor.as_ref(), common.quiet, || {
        export(&instance, &options)
    })?;
    common.notes(model.notes());
    destination.write(|sink| model.write(sink))?;
    let (variables, rows) = (model.variables(), model.rows());
    let summary =
        format!("a model of {} and {}", counted(variables, "variable"), counted(rows, "row"));
    common.conclude(Some(&destination), &json!({"variables": variables, "rows": rows}), &[summary])
}

pub(super) fn proof(arguments: &ExportProof, common: &Common) -> Result<()> {
    let ExportProof { stored, to, limits } = arguments;
    let start = Instant::now();
    let [model_ending, proof_ending] = to.endings();
    let stem = common.output.as_ref().filter(|stem| *stem != Path::new("-")).ok_or_else(|| {
        Error::input(format!("pass -o STEM, to write STEM.{model_ending} and STEM.{proof_ending}"))
    })?;
    let [model_path, proof_path] = to.endings().map(|ending| {
        let mut name = stem.clone().into_os_string();
        name.push(format!(".{ending}"));
        PathBuf::from(name)
    });
    let model_file = Destination::at(&model_path, &stored.files())?;
    let proof_file = Destination::at(&proof_path, &stored.files())?;
    let (instance, answer) = stored::open(&stored.result, &stored.input)?;
    let options = ProofOptions { format: *to, solve: limits.solve_options(start)? };
    let exported = progress::monitoring(options.solve.monitor.as_ref(), common.quiet, || {
        export_checked_proof(Checked::already(&instance, &answer), &options)
    })?;
    common.notes(exported.notes());
    model_file.write(|sink| exported.write_model(sink))?;
    proof_file.write(|sink| sink.write_all(exported.proof().as_bytes()))?;
    let (value, bound, verdict) = (exported.value(), exported.bound(), exported.verdict());
    let [model, proof] = [&model_path, &proof_path].map(|path| path.display().to_string());
    let checker = if *to == ProofFormat::Lrat { "cake_lpr" } else { "veripb" };
    let command = shlex::try_join([checker, &model, &proof]).map_err(Error::input)?;
    common.conclude(
        None,
        &json!({"model": model, "proof": proof, "value": value, "bound": bound, "verdict": verdict}),
        &[format!("{command} should end in: {verdict}")],
    )
}
