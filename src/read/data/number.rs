//! The arithmetic on exact numbers that turns a file's times and values into those of an instance.

use std::str::FromStr;

use crate::problem::number::{MAX_PLACES, Number, ParseNumberError};

impl Number {
    pub(crate) const ONE: Self = Self { digits: 1, exponent: 0, long: None };

    pub(crate) fn is_positive(self) -> bool {
        self.digits > 0
    }

    pub(crate) fn compare(self, other: Self) -> std::cmp::Ordering {
        let unit = self.exponent.min(other.exponent);
        match (self.scaled_to(unit), other.scaled_to(unit)) {
            (Some(ours), Some(theirs)) => ours.cmp(&theirs),
            _ => self.scaled_to_big(unit).cmp(&other.scaled_to_big(unit)),
        }
    }

    pub(crate) fn checked_mul(self, other: Self) -> Option<Self> {
        let [ours, theirs] = [self, other].map(|factor| factor.scaled_to(factor.exponent));
        let product = Self::new(ours?.checked_mul(theirs?)?, self.exponent + other.exponent);
        Some(product).filter(|product| i64::from(product.exponent).abs() <= MAX_PLACES)
    }

    /// floor(`self` / `divisor`) for a positive divisor, or `None` if that does not fit.
    pub(crate) fn floor_div(self, divisor: Self) -> Option<i64> {
        let unit = self.exponent.min(divisor.exponent);
        let dividend = self.scaled_to(unit)?;
        match divisor.scaled_to(unit) {
            Some(divisor) => dividend.checked_div_euclid(divisor)?.try_into().ok(),
            // The divisor is beyond `i128`, so it exceeds the dividend in size.
            None => Some(if dividend < 0 { -1 } else { 0 }),
        }
    }

    /// The digits, and the power of ten of the last one, which is not zero. Digits that do not fit
    /// come as ±`i128::MAX`.
    pub(crate) fn parts(self) -> (i128, i32) {
        (self.digits, self.exponent)
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        // `new` divides in 128 bits, which is slow.
        match value % 10 {
            0 => Self::new(value.into(), 0),
            _ => Self { digits: value.into(), exponent: 0, long: None },
        }
    }
}

/// A machine number that stands for a decimal one. A float stands for the shortest decimal that prints it,
/// so that `0.1` is a tenth, just as it would be in a file.
///
/// ```
/// use matchproof::Numeric;
///
/// assert_eq!(0.1_f32.to_number(), "0.1".parse().ok());
/// assert_eq!(f64::INFINITY.to_number(), None);
/// ```
pub trait Numeric: Copy {
    /// Its digits and their power of ten, or `None` if it is not finite. The digits end in no zero, unless
    /// the power is 0.
    fn to_decimal(self) -> Option<(i64, i16)>;

    /// The same as a [`Number`].
    fn to_number(self) -> Option<Number> {
        self.to_decimal().map(|(digits, exponent)| Number::new(digits.into(), exponent.into()))
    }
}

impl Numeric for i64 {
    #[inline]
    fn to_decimal(self) -> Option<(i64, i16)> {
        Some((self, 0))
    }
}

/// Whether `value` lies halfway between two decimals whose last digit has the power `exponent` < 0. That
/// holds if it is an odd multiple of 2^(`exponent` − 1), as 0.25 lies between 0.2 and 0.3.
#[inline]
fn is_halfway(value: f64, exponent: i16) -> bool {
    (-60..0).contains(&exponent) && {
        let multiple = value.abs() * (1_i64 << (1 - exponent)) as f64;
        let whole = multiple as i64;
        whole % 2 == 1 && whole as f64 == multiple
    }
}

/// The digits and the power of ten of a finite float's text.
fn decimal_of(text: &str) -> (i64, i16) {
    let (digits, exponent) = text.parse::<Number>().expect("a finite float is a number").parts();
    (digits as i64, exponent as i16)
}

macro_rules! numeric_floats {
    ($($float:ty),+) => {$(
        impl Numeric for $float {
            #[inline]
            fn to_decimal(self) -> Option<(i64, i16)> {
                // Where floats are closer than 1, a whole one is its own shortest decimal.
                let whole = self as i64;
                if whole as Self == self && whole.unsigned_abs() < 1 << Self::MANTISSA_DIGITS {
                    return Some((whole, 0));
                }
                self.is_finite().then(|| {
                    let shortest = lexical_write_float::algorithm::to_decimal(self.abs());
                    let (mut digits, mut exponent) = (shortest.mant as i64, shortest.exp as i16);
                    // lexical is fast because it writes no text. But it can differ from Python where a
                    // decimal lies halfway between two large floats, or a float between two decimals.
                    let is_large = whole.unsigned_abs() >= 1 << Self::MANTISSA_DIGITS;
                    if is_large || is_halfway(self.into(), exponent) {
                        return decimal_of(zmij::Buffer::new().format_finite(self));
                    }
                    while digits % 10 == 0 {
                        (digits, exponent) = (digits / 10, exponent + 1);
                    }
                    (if self < 0.0 { -digits } else { digits }, exponent)
                })
            }
        }
    )+};
}

numeric_floats!(f32, f64);

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, ParseNumberError> {
        short(text.as_bytes()).map_or_else(|| Self::parse(text, MAX_PLACES), Ok)
    }
}

/// A number such as `-12.5` or `1.250e+01` whose digits fit 64 bits, as most in a file do. This is several times
/// as fast as the general parser, which is kept small because the checker rests on it.
#[inline]
fn short(text: &[u8]) -> Option<Number> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let (mantissa, mut exponent) = match *unsigned {
        [
            ref mantissa @ ..,
            b'e' | b'E',
            sign @ (b'+' | b'-'),
            tens @ b'0'..=b'9',
            ones @ b'0'..=b'9',
        ] => {
            let power = i32::from(10 * (tens - b'0') + (ones - b'0'));
            (mantissa, if sign == b'-' { -power } else { power })
        }
        _ => (unsigned, 0),
    };
    let (whole, mut fraction) = match mantissa.iter().position(|&byte| byte == b'.') {
        Some(point) => (&mantissa[..point], &mantissa[point + 1..]),
        None => (mantissa, &[][..]),
    };
    while let Some(rest) = fraction.strip_suffix(b"00000000") {
        fraction = rest;
    }
    if whole.is_empty() || whole.len() + fraction.len() > 19 {
        return None;
    }
    let append = |digits: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| 10 * digits + u64::from(byte - b'0'))
    };
    let mut digits = fraction.iter().try_fold(whole.iter().try_fold(0, append)?, append)?;
    if digits == 0 {
        return Some(Number::new(0, 0));
    }
    exponent -= fraction.len() as i32;
    while digits % 10 == 0 {
        (digits, exponent) = (digits / 10, exponent + 1);
    }
    let sign = if unsigned.len() < text.len() { -1 } else { 1 };
    Some(Number { digits: sign * i128::from(digits), exponent, long: None })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn a_short_number_is_what_the_general_parser_reads() {
        let pieces = [
            "",
            "-",
            "0",
            ".",
            "120",
            "9999999999",
            "999999999",
            "00000000",
            "e+05",
            "E-99",
            "e",
            "x",
        ];
        let mut short_ones = 0;
        for places in
            (0..12_usize.pow(5)).map(|n| [0, 1, 2, 3, 4].map(|place| n / 12_usize.pow(place) % 12))
        {
            let text = places.map(|at| pieces[at]).concat();
            if let Some(number) = short(text.as_bytes()) {
                assert_eq!(Ok(number), Number::parse(&text, MAX_PLACES), "{text}");
                short_ones += 1;
            }
        }
        assert!(short_ones > 5000, "{short_ones}");
    }

    #[test]
    fn a_float_is_the_decimal_that_prints_it() {
        use rand::RngExt;
        let mut random = rand_pcg::Pcg64Mcg::new(1);
        let edges =
            [0.0, -0.0, 5e-324, f64::MAX, 1e22, 1e23, 9_007_199_254_740_992.0, 0.3, f64::NAN];
        let drawn = (0..20_000).flat_map(|_| [f64::from_bits(random.random()), random.random()]);
        let halfway = [1_584_766.25, 2_f64.powi(50) + 0.25, 33_555_152.0, 7.388_211_483_696_64e19];
        let short = (1..3000)
            .flat_map(|step| (-40..60).map(move |power| f64::from(step) * 2_f64.powi(power)));
        for wide in drawn.chain(edges).chain(halfway).chain(short) {
            // serde_json breaks a tie between two shortest decimals as Python does, towards the even one.
            let narrow = wide as f32;
            assert_eq!(wide.to_number(), serde_json::to_string(&wide).unwrap().parse().ok());
            assert_eq!(narrow.to_number(), serde_json::to_string(&narrow).unwrap().parse().ok());
        }
    }

    #[test]
    fn divides_exactly_and_rounds_down() {
        assert_eq!(number("0.3").floor_div(number("0.1")), Some(3));
        assert_eq!(number("-1").floor_div(number("300")), Some(-1));
        assert_eq!(number("-1e-300").floor_div(number("1")), Some(-1));
        assert_eq!(number("1e30").floor_div(number("1")), None);
    }
}
