//! What a program's output says: a solution or only a value, and perhaps its own time.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::mates::Vertices;
use super::{AnswerForm, Timing, mates, value};
use crate::check;
use crate::detect;
use crate::problem::instance::Instance;
use crate::problem::kind::AnyEvidence;
use crate::problem::names::Names;
use crate::problem::number::Number;
use crate::read::error::{Error, Result};
use crate::read::spelling::Known;
use crate::read::{RawFile, quoted};

/// What messages call the output.
const OUTPUT: &str = "its output";

pub(crate) enum Given {
    /// The checker has accepted it.
    Solution(Box<AnyEvidence>),
    /// Nothing has checked it.
    Value(Number),
}

pub(crate) struct Reply {
    pub given: Given,
    pub seconds: f64,
    pub timing: Timing,
}

impl Reply {
    pub(super) fn is_empty(&self) -> bool {
        matches!(&self.given, Given::Solution(evidence) if evidence.solution().len() == 0)
    }
}

/// The fields of an answer that is a JSON object.
#[derive(Default, Deserialize)]
struct Fields<'a> {
    #[serde(borrow, alias = "mates")]
    solution: Option<&'a RawValue>,
    value: Option<&'a RawValue>,
    seconds: Option<&'a RawValue>,
}

/// `seconds` is the time that its process took.
pub(super) fn read(
    output: Vec<u8>,
    seconds: f64,
    form: AnswerForm,
    instance: &Instance,
    vertices: Vertices,
) -> Result<Reply> {
    let text = String::from_utf8_lossy(&output);
    let object = text.trim_start().starts_with('{').then(|| serde_json::from_str(&text));
    let is_object = matches!(object, Some(Ok(_)));
    let fields: Fields = object.and_then(Result::ok).unwrap_or_default();
    let own_time = fields.seconds.map(own_time).transpose()?;
    let numbered = match vertices {
        Vertices::NumberedFrom(first) => {
            Some(Arc::new(Names::numbered(first as usize, &[("", instance.names().len())])))
        }
        Vertices::Listed | Vertices::OfOwnFile => None,
    };
    let names = numbered.as_ref().unwrap_or(instance.names());
    let within_output = |cause: String| Error::input(format!("{OUTPUT}: {cause}"));
    let field = |field: Option<&RawValue>, name: &str| match field {
        _ if !is_object => Ok(text.to_string()),
        Some(field) => Ok(field.get().to_owned()),
        None => Err(within_output(format!("the object has no field \"{name}\""))),
    };
    let checked = |mut evidence: AnyEvidence| {
        if let Some(numbered) = &numbered {
            rename(&mut evidence, numbered, instance.names()).map_err(within_output)?;
        }
        check::establish(&instance.data, &evidence)?;
        Ok::<_, Error>(Given::Solution(Box::new(evidence)))
    };
    let given = match form {
        AnswerForm::Value => {
            let printed = field(fields.value.or(fields.solution), "value")?;
            Given::Value(value::read(&printed, instance).map_err(within_output)?)
        }
        AnswerForm::Mates => {
            let printed = field(fields.solution, "solution")?;
            checked(
                mates::read(&printed, instance.problem(), names, vertices)
                    .map_err(within_output)?,
            )?
        }
        AnswerForm::Entries => {
            let is_flat =
                !is_object && text.matches('[').count() < 2 && text.trim().lines().count() == 1;
            let file = RawFile { path: OUTPUT.into(), bytes: output.into() };
            let advise = |error: Error| match is_flat {
                true => Error::input(format!(
                    "{error}; for a list of mates or a bare value, set the answer to mates or value"
                )),
                false => error,
            };
            checked(detect::parse_solution(file, instance.problem(), names).map_err(advise)?)?
        }
    };
    let timing = if own_time.is_some() { Timing::Reported } else { Timing::Process };
    Ok(Reply { given, seconds: own_time.unwrap_or(seconds), timing })
}

/// A number, or the object that a result of ours has there.
fn own_time(field: &RawValue) -> Result<f64> {
    let value: serde_json::Value = serde_json::from_str(field.get()).unwrap_or_default();
    let seconds = value.get("solve").unwrap_or(&value).as_f64();
    seconds.filter(|seconds| *seconds >= 0.0).ok_or_else(|| {
        Error::input(format!(
            "{OUTPUT}: \"seconds\" is {}, and must be a number that is not negative",
            quoted(field.get())
        ))
    })
}

/// Gives each vertex of the solution, which is one of `numbered`, the name at its position in `names`.
fn rename(evidence: &mut AnyEvidence, numbered: &Names, names: &Names) -> Result<(), String> {
    let known = Known::vertices(numbered);
    let own_name = |number: &str| match known.find(number) {
        Some((_, vertex)) => Ok(names.get(vertex)),
        None => Err(format!(
            "{} is no vertex of the file that it was given, whose numbers go from {} to {}",
            quoted(number),
            numbered.iter().next().unwrap_or("0"),
            numbered.iter().last().unwrap_or("0")
        )),
    };
    let used = evidence.solution_mut().names_mut();
    *used = Arc::new(used.iter().map(own_name).collect::<Result<_, _>>()?);
    Ok(())
}
