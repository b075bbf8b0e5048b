//! Stored results. A file that is no result at all is bad input. A result whose solution or
//! certificate cannot be decoded is rejected, since its claims then rest on nothing.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::file::RawFile;
use super::json::{cause, require_shallow};
use super::text::Text;
use crate::problem::answer::{Answer, FORMAT, Record};
use crate::problem::error::{Error, Result};
use crate::problem::solution::Solution;

pub(crate) fn parse_answer(file: RawFile) -> Result<Answer> {
    parse(&file.into_text()?)
}

impl Answer {
    /// Reads a result in the stored format. This checks none of its claims.
    ///
    /// # Errors
    ///
    /// If `json` is no result, or has a format version that this build does not know.
    pub fn from_json(json: &str) -> Result<Self> {
        parse(&Text::decode("the result", json.into())?)
    }

    /// The result in the stored format.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("every key in a result is a string")
    }
}

fn parse(text: &Text) -> Result<Answer> {
    if !text.content.trim_start().starts_with('{') {
        return Err(text.error("this is no result; solve writes one with -o FILE.json"));
    }
    require_shallow(text)?;
    let record: Record<&RawValue, &RawValue> =
        serde_json::from_str(&text.content).or_else(|error| {
            #[derive(Deserialize)]
            struct Version {
                format: u64,
            }
            if let Ok(Version { format }) = serde_json::from_str(&text.content) {
                check_version(text, format)?;
            }
            Err(text.error_at(error.line(), format!("this is no result: {}", cause(&error))))
        })?;
    check_version(text, record.format)?;

    let malformed = |part: &str, error: serde_json::Error| {
        Error::rejected(format!("the {part} is malformed: {}", cause(&error)))
    };
    let solution = Solution::from_json(record.problem, record.solution.get())
        .map_err(|error| malformed("solution", error))?;
    let certificate = serde_json::from_str::<Option<_>>(record.certificate.get())
        .map_err(|error| malformed("certificate", error))?;
    Ok(Answer(Record {
        format: record.format,
        problem: record.problem,
        method: record.method,
        parameters: record.parameters,
        seed: record.seed,
        inputs: record.inputs,
        status: record.status,
        value: record.value,
        bound: record.bound,
        solver_bound: record.solver_bound,
        curve: record.curve,
        solution,
        certificate: certificate.unwrap_or_default(),
        stats: record.stats,
        seconds: record.seconds,
    }))
}

fn check_version(text: &Text, format: u64) -> Result<()> {
    if format == FORMAT {
        return Ok(());
    }
    Err(text.error(format!("it has format {format}, and this matchproof reads format {FORMAT}")))
}
