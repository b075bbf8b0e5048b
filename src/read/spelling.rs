//! Spellings of one name. An accent may be part of its letter or follow it, and tools that hold ids as
//! floating-point numbers write 12 as `12.0` or `1.200e+01`.

use std::borrow::Cow;

use hashbrown::HashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::data::numbering::Word;
use super::inert::revived;
use super::text::quoted;
use crate::problem::names::{Names, Vertex};
use crate::problem::number::Number;

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[inline]
pub(crate) fn has_exponent(name: &str) -> bool {
    matches!(name.as_bytes(), [.., b'e' | b'E', b'+', _, _])
}

/// The whole number in `1.200e+01` or `1e+05`.
#[inline]
pub(crate) fn from_exponent(name: &str) -> Option<String> {
    let whole = has_exponent(name).then(|| name.parse::<Number>().ok()?.to_integer())??;
    Some(itoa::Buffer::new().format(whole).to_owned())
}

/// The whole number in `12.0`.
pub(crate) fn from_point(name: &str) -> Option<&str> {
    let (whole, zeros) = name.split_once('.')?;
    let is_whole = is_digits(zeros) && zeros.bytes().all(|byte| byte == b'0');
    (is_whole && is_digits(whole.strip_prefix('-').unwrap_or(whole))).then_some(whole)
}

/// With accents composed, and no no-break space around it.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_composed(name) {
        name.into()
    } else {
        name.trim().nfc().collect::<String>().into()
    }
}

/// Whether a name beyond ASCII is its own [`composed`] spelling.
pub(crate) fn is_composed(name: &str) -> bool {
    // Combining accents start at U+0300, whose first byte is 0xcc. Nothing below that is ever changed.
    name.trim().len() == name.len() && (name.bytes().all(|byte| byte < 0xcc) || is_nfc(name))
}

/// The same for all spellings of a name.
fn key(name: &str) -> Cow<'_, str> {
    let whole = from_exponent(name).map(Cow::from).or_else(|| from_point(name).map(Cow::from));
    whole.unwrap_or_else(|| composed(name))
}

/// Notes on names that are probably slips.
pub(super) fn notes_on(names: &Names) -> Vec<String> {
    // Numbers that we have given ourselves have no slips, and need not be spelled out to show it.
    if names.are_numbered() {
        return Vec::new();
    }
    // Nor have names of small letters and digits, but for "nan". One pass over their text shows that.
    let text = names.spelled.get().map_or("", |strings| &strings.text).as_bytes();
    let is_plain = text
        .iter()
        .fold(true, |all, byte| all & (byte.is_ascii_lowercase() | byte.is_ascii_digit()));
    if is_plain && memchr::memmem::find(text, b"nan").is_none() {
        return Vec::new();
    }
    note_on_lookalikes(names).into_iter().chain(note_on_missing(names)).collect()
}

/// A note on the first two names that are probably one with a slip of the hand. Expected O(their length).
fn note_on_lookalikes(names: &Names) -> Option<String> {
    let is_plain =
        |name: &str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    let rough = |name: &str| match name.trim().trim_end_matches('.') {
        name if name.is_ascii() => name.to_ascii_lowercase(),
        name => name.nfkc().collect::<String>().to_lowercase(),
    };
    let mut seen = HashMap::new();
    let mut odd = names.iter().filter(|name| !is_plain(name) && name.len() > 2).take(100_000);
    let among_odd = odd.find_map(|name| Some([seen.insert(rough(name), name)?, name]));
    let with_plain = || {
        names.iter().filter(|name| is_plain(name)).find_map(|name| Some([name, *seen.get(name)?]))
    };
    let [one, other] = among_odd.or_else(|| (!seen.is_empty()).then(with_plain)?)?.map(quoted);
    Some(format!("{one} and {other} look alike, and are two vertices"))
}

/// A note on a vertex that is probably an empty cell.
fn note_on_missing(names: &Names) -> Option<String> {
    let name = names.iter().find(|name| ["NA", "NaN", "nan", "NULL", "<NA>"].contains(name))?;
    Some(format!("{name} is a vertex here; if it marks an empty cell, take its rows out"))
}

/// The names of one file, as another may spell them.
pub(crate) struct Known<'a> {
    exact: HashMap<&'a str, Vertex>,
    by_key: HashMap<Cow<'a, str>, &'a str>,
    /// Names that are the numbers from this one on. They need no table.
    numbered: Option<(&'a Names, usize)>,
}

impl<'a> Known<'a> {
    pub fn new(names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut others: Vec<&str> = names.clone().filter(|name| key(name) != *name).collect();
        others.sort_unstable();
        let by_key = others.into_iter().map(|name| (key(name), name)).collect();
        Self { exact: names.zip(0..).collect(), by_key, numbered: None }
    }

    pub fn vertices(names: &'a Names) -> Self {
        match &names.series[..] {
            [("", numbers)] => {
                Self { numbered: Some((names, numbers.start)), ..Self::new(std::iter::empty()) }
            }
            _ => Self::new(names.iter()),
        }
    }

    fn exact(&self, name: &str) -> Option<(&'a str, Vertex)> {
        let Some((names, first)) = self.numbered else {
            return self.exact.get_key_value(name).map(|(&name, &vertex)| (name, vertex));
        };
        let place = Word::new(name).number.checked_sub(first as u64)?;
        (place < names.len() as u64).then(|| (names.get(place as Vertex), place as Vertex))
    }

    /// The name's own spelling, and its position. An exact match comes first.
    pub fn find(&self, name: &str) -> Option<(&'a str, Vertex)> {
        let exact = |name: &str| self.exact(name);
        exact(name).or_else(|| exact(revived(name))).or_else(|| {
            let key = key(name);
            exact(&key).or_else(|| exact(self.by_key.get(&*key)?))
        })
    }

    /// As [`Self::find`] spells it, or else as it is.
    pub fn spelled<'b>(&self, name: &'b str) -> &'b str
    where
        'a: 'b,
    {
        self.find(name).map_or(name, |found| found.0)
    }
}

/// A count, written plainly or as `1.200e+01`.
pub(crate) fn whole(field: &str) -> Option<u64> {
    field.parse().ok().or_else(|| from_exponent(field)?.parse().ok())
}
