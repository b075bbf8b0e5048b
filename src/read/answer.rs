//! Stored results. A file that is no result at all is bad input. A result whose solution or
//! certificate cannot be decoded is rejected, since its claims then rest on nothing.

use super::json::{cause, require_shallow};
use super::text::Text;
use crate::problem::answer::{Answer, FORMAT, Unreadable};
use crate::read::error::{Error, Reason, Result};

impl Answer {
    /// Reads a result in the stored format. This checks none of its claims.
    ///
    /// # Errors
    ///
    /// If `json` is no result, or has a format version that this build does not know.
    pub fn from_json(json: &str) -> Result<Self> {
        parse_answer(&Text::new("the result", json.trim_start_matches('\u{feff}').to_owned())?)
    }

    /// The result in the stored format.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.stored()).expect("every key in a result is a string")
    }
}

pub(crate) fn parse_answer(text: &Text) -> Result<Answer> {
    if !text.content.trim_start().starts_with('{') {
        return Err(text.error("this is no result; solve writes one with -o FILE.json"));
    }
    require_shallow(text)?;
    Answer::parse(&text.content).map_err(|fault| match fault {
        Unreadable::NoResult(error) => {
            text.error_at(error.line(), format!("this is no result: {}", cause(&error)))
        }
        Unreadable::OtherFormat(format) => {
            text.error(format!("it has format {format}, and this matchproof reads format {FORMAT}"))
        }
        Unreadable::Malformed(part, fault) => Error::rejected(
            Reason::Malformed,
            format!(
                "the {part} is malformed, and proves nothing about this instance: {}",
                fault.downcast_ref().map_or_else(|| fault.to_string(), cause)
            ),
        ),
    })
}
