//! Costs as they are written, brought to one power of ten.

use crate::problem::costs::{Huge, Unit};
use crate::problem::number::Number;
use crate::read::graph::builder::{Numbers, Values, Wanted};
use crate::read::text::quoted;

/// With no more digits than this between the largest cost and the unit, no cost is huge.
const MAX_DIGITS: i32 = 30;

#[derive(Default)]
pub(in crate::read) struct Costs {
    /// Each cost is its digits times ten to its exponent.
    digits: Vec<i128>,
    exponents: Vec<i16>,
    /// The costs whose digits do not fit there, each after its position.
    long: Vec<(usize, Number)>,
    /// The last cost that was written at length. One that forbids a pair comes again and again.
    recent: Option<(String, Number)>,
    /// The number in the graph of each edge, if some were merged.
    merged: Vec<u32>,
}

/// Listed costs in units of 10^`exponent`.
pub(in crate::read) struct Scaled {
    pub costs: Vec<i128>,
    pub huge: Huge,
    pub exponent: i32,
    pub is_rounded: bool,
}

/// The digits and the exponent of a number such as `-12` or `0.25` that fits 64 bits. A whole number
/// keeps its zeros, and any other has none at its end, just as a [`Number`] has none.
#[inline]
fn short_decimal(text: &str) -> Option<(i64, i16)> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if !(1..19).contains(&unsigned.len()) || unsigned == "." || text.starts_with('+') {
        return Some((text.parse().ok()?, 0));
    }
    let (mut digits, mut point) = (0, None);
    for (at, byte) in unsigned.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(at),
            _ => return None,
        }
    }
    let mut exponent = 0;
    if let Some(point) = point.filter(|_| digits != 0) {
        exponent = point as i16 + 1 - unsigned.len() as i16;
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
    }
    Some((if unsigned.len() < text.len() { -digits } else { digits }, exponent))
}

impl Values for Costs {
    fn wanted(&self) -> Wanted {
        Wanted::COSTS
    }

    #[inline]
    fn push(&mut self, numbers: Numbers) -> Result<(), String> {
        let Some(whole) = numbers.whole else { return self.push_text(numbers.number) };
        self.push_short((whole, 0));
        Ok(())
    }

    fn merge(&mut self, numbers: Vec<u32>) {
        self.merged = numbers;
    }
}

impl Costs {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            digits: Vec::with_capacity(count),
            exponents: Vec::with_capacity(count),
            ..Self::default()
        }
    }

    fn push_text(&mut self, text: Option<&str>) -> Result<(), String> {
        let text = text.ok_or("the edge has no cost")?;
        if let Some(short) = short_decimal(text) {
            self.push_short(short);
            return Ok(());
        }
        let cost = match &self.recent {
            Some((known, cost)) if known == text => *cost,
            _ => {
                let cost: Number =
                    text.parse().map_err(|cause| format!("the cost {} {cause}", quoted(text)))?;
                if text.len() > 38 || cost.exponent > MAX_DIGITS {
                    self.recent = Some((text.to_owned(), cost));
                }
                cost
            }
        };
        self.push_parts(cost);
        Ok(())
    }

    /// The digits may end in a zero only if the exponent is 0.
    #[inline]
    pub fn push_short(&mut self, (digits, exponent): (i64, i16)) {
        self.digits.push(digits.into());
        self.exponents.push(exponent);
    }

    pub fn push_number(&mut self, cost: Number) {
        if cost.exponent <= 0 {
            return self.push_parts(cost);
        }
        // As if it were written out in full. Certificates with no unit of their own rest on that.
        let whole = cost.to_integer().filter(|&whole| i64::try_from(whole).is_ok());
        self.push_parts(whole.map_or(cost, |digits| Number { digits, exponent: 0, long: None }));
    }

    fn push_parts(&mut self, cost: Number) {
        if cost.long.is_some() {
            self.long.push((self.digits.len(), cost));
        }
        self.digits.push(cost.digits);
        self.exponents.push(cost.exponent as i16);
    }

    /// The costs, exactly, and negated if asked. Of merged edges, the least counts.
    pub fn scale(self, is_negated: bool) -> Scaled {
        let [last, first] = self.places();
        // Digits that do not fit are held as a number of 39 digits, so they come this way too.
        if first - last <= MAX_DIGITS {
            return self.scale_to(last, is_negated);
        }
        let mut long = self.long.iter().peekable();
        let numbers = self.digits.iter().zip(&self.exponents).enumerate().map(|(edge, parts)| {
            let long = long.next_if(|&&(position, _)| position == edge);
            long.map_or_else(|| Number::new(*parts.0, i32::from(*parts.1)), |&(_, cost)| cost)
        });
        let (costs, huge) = Huge::list(numbers, Unit { exponent: last, is_negated })
            .expect("no cost has a digit below the last of all");
        Scaled {
            costs: least_of_merged(costs, &self.merged),
            huge,
            exponent: last,
            is_rounded: false,
        }
    }

    /// The costs as release 0.1 took them. It cut a cost that did not fit to 36 digits, and rounded all
    /// to 30 digits below the first digit of the largest.
    pub fn round(mut self, is_negated: bool) -> Scaled {
        for &(edge, cost) in &self.long {
            let text = cost.digits_text();
            let (kept, dropped) = text.split_at(36 + usize::from(cost.digits < 0));
            let cut = Number::new(kept.parse().unwrap_or(0), cost.exponent + dropped.len() as i32);
            (self.digits[edge], self.exponents[edge]) = (cut.digits, cut.exponent as i16);
        }
        let [last, first] = self.places();
        let is_rounded = !self.long.is_empty() || first - last > MAX_DIGITS;
        Scaled { is_rounded, ..self.scale_to(last.max(first - MAX_DIGITS), is_negated) }
    }

    /// The powers of ten of the last and of the first digit in any cost that is not 0. Both are 0 for
    /// whole numbers of 64 bits. Certificates with no unit of their own rest on that.
    fn places(&self) -> [i32; 2] {
        if self.exponents.iter().all(|&exponent| exponent == 0)
            && self.digits.iter().all(|digits| digits.unsigned_abs() >> 64 == 0)
        {
            return [0, 0];
        }
        let costs = self.digits.iter().zip(&self.exponents).filter(|&(&digits, _)| digits != 0);
        let (mut last, mut first) = (i32::MAX, i32::MIN);
        for (&digits, &exponent) in costs {
            let exponent = i32::from(exponent);
            if exponent < last {
                last = last.min(Number::new(digits, exponent).exponent);
            }
            let size = digits.unsigned_abs();
            // The logarithm of a wide integer is slow.
            let place = u64::try_from(size).map_or_else(|_| size.ilog10(), u64::ilog10);
            first = first.max(place as i32 + exponent);
        }
        // Only a cost that is not 0 has an exponent or many digits, so the loop has run.
        [last, first]
    }

    /// The costs in units of 10^`exponent`, in which none may be huge. A half is rounded away from 0.
    fn scale_to(self, exponent: i32, is_negated: bool) -> Scaled {
        let Self { digits: mut costs, exponents, merged, .. } = self;
        let powers: [i128; 39] = std::array::from_fn(|power| 10_i128.pow(power as u32));
        for (cost, &own) in costs.iter_mut().zip(&exponents) {
            let shift = i32::from(own) - exponent;
            if shift != 0 {
                *cost = match powers.get(shift.unsigned_abs() as usize) {
                    Some(factor) if shift > 0 => *cost * factor,
                    Some(divisor) => *cost / divisor + *cost % divisor / (divisor / 2),
                    None => 0,
                };
            }
            *cost = if is_negated { -*cost } else { *cost };
        }
        let costs = least_of_merged(costs, &merged);
        Scaled { costs, huge: Huge::default(), exponent, is_rounded: false }
    }
}

fn least_of_merged(costs: Vec<i128>, merged: &[u32]) -> Vec<i128> {
    let Some(&last) = merged.iter().max() else { return costs };
    let mut least = vec![i128::MAX; last as usize + 1];
    for (&edge, cost) in merged.iter().zip(costs) {
        least[edge as usize] = least[edge as usize].min(cost);
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_decimal_is_what_the_general_parser_reads() {
        let pieces = ["", "-", "+", "0", "00", ".", "5", "120", "e3", "999999999", "x"];
        for [a, b, c, d] in (0..11_usize.pow(4)).map(|n| [1, 11, 121, 1331].map(|by| n / by % 11)) {
            let text = [a, b, c, d].map(|at| pieces[at]).concat();
            let Some((digits, exponent)) = short_decimal(&text) else {
                assert!(text.parse::<i64>().is_err(), "{text}");
                continue;
            };
            let general = text.parse::<Number>().expect(&text);
            let expected =
                text.parse().map_or((general.digits, general.exponent), |n: i64| (n.into(), 0));
            assert_eq!((digits.into(), exponent.into()), expected, "{text}");
        }
    }
}
