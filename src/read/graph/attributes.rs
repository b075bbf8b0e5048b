//! Edges whose numbers have names: in GraphML, and in the `{'weight': 1.5}` of NetworkX.

use super::builder::{Numbers, Wanted};

pub(crate) fn is_dictionary(cell: &str) -> bool {
    cell == "{}" || cell.starts_with("{'") && cell.ends_with('}')
}

/// The keys and values of a Python dictionary. What is nested in a value is not looked into.
pub(super) fn of_dictionary(cell: &str) -> Vec<(&str, &str)> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    let ends_entry = |mark: char| {
        match (quote, mark) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = Some(open).filter(|&open| open != mark),
            (None, '\'' | '"') => quote = Some(mark),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return mark == ',' && depth == 0,
        }
        false
    };
    cell[1..cell.len() - 1].split(ends_entry).filter_map(key_and_value).collect()
}

#[inline]
fn key_and_value(entry: &str) -> Option<(&str, &str)> {
    let end = entry.as_bytes().windows(2).position(|pair| pair == b"':")?;
    Some((entry[..end].trim_start_matches([' ', '\'']), bare(entry[end + 2..].trim())))
}

/// The numbers in a Python dictionary. Most have a single entry, which needs no list.
pub(super) fn numbers_of_dictionary(cell: &str, wanted: Wanted) -> Numbers<'_> {
    match cell.bytes().any(|byte| byte == b',') {
        true => numbers(&of_dictionary(cell), wanted),
        false => numbers(key_and_value(&cell[1..cell.len() - 1]).as_slice(), wanted),
    }
}

/// NumPy shows a number as `np.float64(1.5)`.
fn bare(value: &str) -> &str {
    let inner =
        value.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    inner.unwrap_or(value).trim_matches('\'')
}

#[inline]
pub(super) fn numbers<'a>(attributes: &[(&str, &'a str)], wanted: Wanted) -> Numbers<'a> {
    let find = |name: &str| {
        let is_named =
            |key: &str| key.len() == name.len() && (key == name || key.eq_ignore_ascii_case(name));
        attributes.iter().find(|entry| is_named(entry.0)).map(|entry| entry.1)
    };
    let mut names = wanted.names.iter().filter(|&&name| name != "weight" || !wanted.has_weights);
    let weights = if wanted.bare_weights { Wanted::WEIGHT } else { &["weight"] };
    let weight = weights.iter().find_map(|name| find(name));
    Numbers::named(names.find_map(|name| find(name)), weight)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_a_dictionary_at_its_own_commas_only() {
        let cell = r#"{'label': "it's, 'cost': 9", 'at': {'cost': 1, 'y': [2, 3]}, 'cost': np.float64(-2.5)}"#;
        let keys: Vec<&str> = of_dictionary(cell).iter().map(|entry| entry.0).collect();
        assert_eq!((keys, of_dictionary(cell)[2].1), (vec!["label", "at", "cost"], "-2.5"));
    }
}
