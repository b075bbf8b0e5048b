//! `verify`: the checker's verdict on a stored result.

use serde::Serialize;

use super::arguments::{Common, Stored};
use super::output::Destination;
use super::summary;
use crate::problem::answer::{Answer, Status};
use crate::problem::error::{ErrorKind, Result};
use crate::problem::instance::{Parameters, Source};
use crate::problem::number::Number;
use crate::study::stored;

#[derive(Default, Serialize)]
struct Verdict {
    verified: bool,
    reason: Option<String>,
    status: Option<Status>,
    value: Option<Number>,
    bound: Option<Number>,
    /// The question that the result answers, which is part of what was verified.
    parameters: Option<Parameters>,
    inputs: Vec<Source>,
    /// How the inputs were read, such as with rounded costs.
    notes: Vec<String>,
}

pub(super) fn run(arguments: &Stored, common: &Common) -> Result<()> {
    let destination = Destination::of(common, &arguments.files())?;
    let (instance, answer) = match stored::open(&arguments.result, &arguments.input) {
        Err(error) if error.kind() == ErrorKind::Rejected => {
            return common.refuse(
                destination.as_ref(),
                &Verdict { reason: Some(error.to_string()), ..Verdict::default() },
                error,
            );
        }
        outcome => outcome?,
    };
    common.notes(&instance.notes);
    let verdict = Verdict {
        notes: instance.notes,
        verified: true,
        reason: None,
        status: Some(answer.status()),
        value: answer.value(),
        bound: answer.bound(),
        parameters: Some(answer.parameters().clone()),
        inputs: answer.0.inputs.clone(),
    };
    common.deliver(
        destination.as_ref(),
        &verdict,
        &format!("verified: {}\n{}", summary::claim(&answer), question(&answer)),
    )
}

/// The command that asks what `answer` answers.
fn question(answer: &Answer) -> String {
    let mut words = vec!["for".to_owned(), answer.problem().to_string()];
    for Source { role, path, format, columns, .. } in &answer.0.inputs {
        words.extend((role != "instance").then(|| format!("--{role}")));
        words.push(path.escape_debug().to_string());
        words.extend(format.iter().map(|format| format!("--format {format}")));
        words.extend(columns.iter().map(|columns| format!("--columns {}", columns.trim())));
    }
    words.extend(
        answer
            .parameters()
            .given()
            .map(|(flag, value)| format!("{flag} {value}").trim_end().to_owned()),
    );
    words.join(" ")
}
