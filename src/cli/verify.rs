//! `verify`: the checker's verdict on a stored result, or on a whole campaign.

use std::time::Duration;

use serde::Serialize;

use super::Failure;
use super::arguments::{Common, Verify};
use super::output::{Destination, print_to_stderr};
use crate::lab::campaign::audit::{Audit, verify_campaign};
use crate::lab::stored::{Verified, VerifyOptions, verify_file};
use crate::problem::answer::{Answer, Status};
use crate::problem::instance::Source;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::counted;
use crate::read::error::{Error, ErrorKind, Reason, Result};

#[derive(Default, Serialize)]
struct Verdict<'a> {
    verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    value_confirmed_by_veripb: Option<bool>,
    /// That there is no solution counts as a bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    bound_confirmed_by_veripb: Option<bool>,
    /// Whether the check could not be finished, and so says nothing about the result.
    undecided: bool,
    reason: Option<String>,
    status: Option<Status>,
    value: Option<Number>,
    bound: Option<Number>,
    curve: Option<&'a [Number]>,
    /// Set if the claims are about costs that release 0.1 has rounded to multiples of this.
    #[serde(skip_serializing_if = "Option::is_none")]
    costs_rounded_to: Option<Number>,
    /// The question that the result answers, which is part of what was verified.
    parameters: Option<Parameters>,
    instance_sha256: Option<&'a str>,
    /// The files that were checked, by the paths at which they were found.
    inputs: &'a [Source],
    /// What a user should know about the instance, such as loops that were dropped.
    notes: &'a [String],
}

pub(super) fn run(
    Verify { stored, time_limit, with }: &Verify,
    common: &Common,
) -> Result<(), Failure> {
    let destination = Destination::of(common, &stored.files())?;
    let options = VerifyOptions {
        inputs: stored.input.clone(),
        time_limit: *time_limit,
        with_veripb: with.is_some(),
        ..VerifyOptions::default()
    };
    let refuse = |error: Error| match error.kind() {
        kind @ (ErrorKind::Rejected | ErrorKind::Undecided) => {
            let (reason, undecided) = (Some(error.to_string()), kind == ErrorKind::Undecided);
            common.refuse(
                destination.as_ref(),
                &Verdict { reason, undecided, ..Verdict::default() },
                error,
            )
        }
        _ => Err(error),
    };
    if stored.result.is_dir() {
        return match within(*time_limit, || verify_campaign(&stored.result, &options)) {
            Ok(audit) => conclude_campaign(&audit, destination.as_ref(), common),
            Err(error) => Ok(refuse(error)?),
        };
    }
    Ok(match within(*time_limit, || verify_file(&stored.result, &options)) {
        Ok(verified) => conclude(&verified, options.with_veripb, destination.as_ref(), common),
        Err(error) => refuse(error),
    }?)
}

/// The checker keeps its time limit itself. But a read can wait for ever, so past the limit this ends
/// the process.
fn within<T>(time_limit: Option<Duration>, check: impl FnOnce() -> T) -> T {
    const GRACE: Duration = Duration::from_millis(500);
    let Some(limit) = time_limit else { return check() };
    let (running, ended) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(limit.saturating_add(GRACE))
                == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
            {
                print_to_stderr([
                    "undecided: the check was stopped before its end, so nothing was decided",
                ]);
                signal_hook::low_level::exit(2);
            }
        });
        let _running = running;
        check()
    })
}

fn conclude(
    verified: &Verified,
    with_veripb: bool,
    destination: Option<&Destination>,
    common: &Common,
) -> Result<()> {
    let Verified { instance, answer } = verified;
    common.notes(instance.notes());
    let verdict = Verdict {
        verified: true,
        value_confirmed_by_veripb: with_veripb.then_some(answer.value().is_some()),
        bound_confirmed_by_veripb: with_veripb.then_some(answer.claims_a_bound()),
        status: Some(answer.status()),
        value: answer.value(),
        bound: answer.bound(),
        curve: answer.curve(),
        costs_rounded_to: verified.costs_rounded_to(),
        parameters: Some(verified.parameters()),
        instance_sha256: Some(instance.sha256()),
        inputs: &instance.sources,
        notes: instance.notes(),
        ..Verdict::default()
    };
    let mut lines = verified.statement();
    lines.extend(with_veripb.then(|| confirmed_by_veripb(answer)));
    common.deliver(destination, &verdict, &lines)
}

fn confirmed_by_veripb(answer: &Answer) -> String {
    let what = match (answer.value(), answer.bound()) {
        (Some(_), Some(_)) => "the value and the bound",
        (Some(_), None) => "the value; the result claims no bound",
        (None, Some(_)) => "the bound",
        (None, None) if answer.status() == Status::Infeasible => "that there is no solution",
        (None, None) => "nothing, since the result claims neither a value nor a bound",
    };
    let curve = if answer.curve().is_some() { ", but not the rest of the curve" } else { "" };
    format!("VeriPB confirms {what}{curve}")
}

fn conclude_campaign(
    audit: &Audit,
    destination: Option<&Destination>,
    common: &Common,
) -> Result<(), Failure> {
    const SHOWN: usize = 20;
    if !audit.verified {
        let details = audit.rejections.iter().take(SHOWN).cloned().collect();
        let share = format!("{} of {}", audit.rejections.len(), counted(audit.records, "record"));
        let refused =
            common.refuse(destination, audit, Error::rejected(Reason::WrongRecord, share));
        return refused.map_err(|error| Failure { error, details });
    }
    let unchecked = match audit.unchecked {
        0 => String::new(),
        count => format!("; {} unchecked, for lack of a solution", counted(count, "value")),
    };
    let summary = format!(
        "verified: {}, of which {} proved; {} failed, and {} not done yet{unchecked}",
        counted(audit.results, "result"),
        audit.proved,
        counted(audit.failed_runs, "run"),
        audit.missing
    );
    let confirmed = audit.values_confirmed_by_veripb.zip(audit.bounds_confirmed_by_veripb);
    let by_veripb = confirmed.map(|(values, bounds)| {
        format!("VeriPB confirms {} and {}", counted(values, "value"), counted(bounds, "bound"))
    });
    Ok(common.deliver(
        destination,
        audit,
        &Vec::from_iter([summary].into_iter().chain(by_veripb)),
    )?)
}
