//! Running a suite, and verifying its folder.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use matchproof::{Campaign, CampaignOptions, Function, Suite};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json;

use crate::answer::verifying;
use crate::running::{Host, Limits, OrRaise, internal, run};
use crate::solution;

/// Further failures are only counted.
const MAX_NOTES: usize = 10;

#[pyclass(frozen, module = "matchproof._native")]
pub struct Schedule {
    options: CampaignOptions,
    is_dry: bool,
}

#[pymethods]
impl Schedule {
    #[new]
    fn new(
        jobs: usize,
        shard: Option<&str>,
        retry_failed: bool,
        is_dry: bool,
        memory_limit: Option<&str>,
        own_command: Vec<OsString>,
    ) -> PyResult<Self> {
        let (mut options, mut words) = (CampaignOptions::default(), own_command.into_iter());
        (options.jobs, options.retry_failed) = (jobs, retry_failed);
        options.shard = shard.map(str::parse).transpose().or_raise()?.unwrap_or_default();
        memory_limit.into_iter().try_for_each(|text| options.set_memory_limit(text)).or_raise()?;
        (options.worker, options.worker_arguments) =
            (words.next().map(PathBuf::from), words.collect());
        Ok(Self { options, is_dry })
    }
}

/// The function runs on the thread that has called `bench`, and its exception ends the campaign.
fn as_method(host: &Host, (name, version, heuristic): (String, String, Py<PyAny>)) -> Function {
    let (host, heuristic) = (host.clone(), Arc::new(heuristic));
    Function::new(&name, &version, move |instance, seed| {
        let (instance, heuristic) = (instance.clone(), Arc::clone(&heuristic));
        let timed = move |py: Python| {
            let start = Instant::now();
            Ok((solution::call(py, &heuristic, instance, seed)?, start.elapsed()))
        };
        host.ask(timed).ok_or_else(|| "the campaign was interrupted".to_owned())
    })
}

/// `suite` is a path, or TOML as bytes. It returns the tally as JSON, and notes.
#[pyfunction]
pub fn bench(
    suite: &Bound<PyAny>,
    out: PathBuf,
    functions: Vec<(String, String, Py<PyAny>)>,
    schedule: &Schedule,
    limits: &Limits,
) -> PyResult<(String, Vec<String>)> {
    let toml = suite
        .cast::<PyBytes>()
        .ok()
        .map(|toml| String::from_utf8_lossy(toml.as_bytes()).into_owned());
    let path: PathBuf = if toml.is_some() { PathBuf::new() } else { suite.extract()? };
    let (mut options, is_dry) = (schedule.options.clone(), schedule.is_dry);
    (options.time_limit, options.threads) = (limits.time, limits.threads);
    run(suite.py(), false, |host| {
        options.interrupt = host.interrupt();
        let functions: Vec<_> =
            functions.into_iter().map(|function| as_method(host, function)).collect();
        move || {
            let suite = match toml {
                Some(toml) => Suite::parse_with("suite", &toml, ".", &functions),
                None => Suite::read_with(path, &functions),
            };
            let campaign = Campaign::new(suite.or_raise()?, out, &options).or_raise()?;
            let notes = Mutex::new(campaign.notes());
            let tally = match is_dry {
                true => json!({"runs": campaign.runs(), "done_before": campaign.done_before()}),
                false => json!(
                    campaign
                        .run(|run| {
                            let mut notes = notes.lock().unwrap_or_else(PoisonError::into_inner);
                            let failure = run.failure.as_ref().filter(|_| notes.len() < MAX_NOTES);
                            notes.extend(
                                failure.map(|failure| format!("{}: {failure}", run.description)),
                            );
                            notes.extend_from_slice(&run.notes);
                        })
                        .or_raise()?
                ),
            };
            Ok((tally.to_string(), notes.into_inner().unwrap_or_else(PoisonError::into_inner)))
        }
    })
}

#[pyfunction]
pub fn verify_campaign(
    py: Python,
    folder: PathBuf,
    seconds: Option<f64>,
    with_veripb: bool,
) -> PyResult<String> {
    run(py, false, |host| {
        let options = verifying(seconds, with_veripb, host);
        move || {
            serde_json::to_string(&matchproof::verify_campaign(folder, &options).or_raise()?)
                .map_err(internal)
        }
    })
}
