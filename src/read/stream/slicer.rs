//! From times to slices. A time t falls in slice floor(t / δ), and a contact that lasts is in every slice
//! that the half-open interval from its start to its end meets. All of that is computed exactly.

use crate::problem::number::Number;
use crate::read::data::numbering::Word;
use crate::read::reading::Until;
use crate::read::time::{Time, parse_duration};

/// The most slices that all lasting contacts may fill. A short file can otherwise ask for any number.
const MAX_FILLED: u64 = 200_000_000;
const TOO_FINE: &str = "falls in a slice beyond 64 bits; pass a larger --delta";

/// Each error completes a sentence about the text that was given.
pub(super) struct Slicer {
    delta: Number,
    whole_delta: Option<i64>,
    first: Option<Time>,
    finest_exponent: i32,
    filled: u64,
}

impl Slicer {
    pub fn new(delta: Number) -> Self {
        let whole_delta = delta.to_integer().and_then(|whole| whole.try_into().ok());
        Self { delta, whole_delta, first: None, finest_exponent: 0, filled: 0 }
    }

    pub fn time_kind(&self) -> &'static str {
        self.first.map_or("", Time::kind)
    }

    /// The finest decimal unit of the times so far.
    pub fn finest_unit(&self) -> Number {
        Number::new(1, self.finest_exponent)
    }

    /// The times of one file are all numbers, all clock times or all dates.
    #[inline]
    fn time(&mut self, text: &str) -> Result<Time, String> {
        let time = Time::parse(text)?;
        match self.first.get_or_insert(time).kind() {
            kind if kind == time.kind() => Ok(time),
            kind => Err(format!("is a {}, but earlier times are {kind}s", time.kind())),
        }
    }

    #[inline]
    pub fn slice(&mut self, text: &str) -> Result<i64, String> {
        match (self.time(text)?, self.whole_delta) {
            (Time::Whole(time), Some(delta)) => Ok(time.div_euclid(delta)),
            (time, _) => {
                self.finest_exponent = self.finest_exponent.min(time.number().parts().1);
                time.number().floor_div(self.delta).ok_or_else(|| TOO_FINE.into())
            }
        }
    }

    /// As [`Self::slice`], with no second look at the digits of a whole number.
    #[inline]
    pub fn slice_of_word(&mut self, word: Word) -> Result<i64, String> {
        match (word.whole(), self.whole_delta, self.first) {
            (Some(time), Some(delta), Some(Time::Whole(_))) => Ok(time / delta),
            _ => self.slice(word.text),
        }
    }

    /// The last slice of a contact from `start` on. `text` is its end or its duration. One of length 0 is an
    /// instant.
    pub fn last_slice(&mut self, start: &str, until: Until, text: &str) -> Result<i64, String> {
        let (first, start) = (self.slice(start)?, self.time(start)?.number());
        let end = match until {
            Until::End(_) => self.time(text)?.number(),
            Until::Duration(_) => {
                sum(start, duration(text)?).ok_or("has too many digits beside its start")?
            }
        };
        if end.compare(start).is_lt() {
            return Err(format!("ends the contact before its start, {start}"));
        }
        // The slice before ceil(end / δ), which is -floor(-end / δ).
        let negated =
            end.checked_mul((-1).into()).and_then(|negated| negated.floor_div(self.delta));
        let last = (!negated.ok_or(TOO_FINE)?).max(first);
        self.filled = self.filled.saturating_add(last.abs_diff(first));
        if self.filled > MAX_FILLED {
            return Err(format!(
                "makes the contacts fill more than {MAX_FILLED} slices; pass a larger --delta"
            ));
        }
        Ok(last)
    }
}

/// A number in the unit of the times, or seconds as `5m` or `0:05:00`.
fn duration(text: &str) -> Result<Number, String> {
    match Time::parse(text) {
        Ok(time) if !matches!(time, Time::Date(_)) => Ok(time.number()),
        _ => parse_duration(text).map_err(|_| "is no duration, such as 300, 5m or 0:05:00".into()),
    }
}

fn sum(one: Number, other: Number) -> Option<Number> {
    let unit = Number::common_exponent([one, other].into_iter());
    Some(Number::new(one.scaled_to(unit)?.checked_add(other.scaled_to(unit)?)?, unit))
}
