//! Whether an edge list has a header, and which of its fields that names as the two ends and the numbers.

use crate::detect::table::{Head, Header};
use crate::read::columns::spelled;
use crate::read::error::Result;
use crate::read::graph::attributes::is_dictionary;
use crate::read::graph::builder::Wanted;
use crate::read::reading::EdgeColumns;
use crate::read::table::is_number;
use crate::read::text::quoted;

/// The columns of a list with no header.
pub(super) fn by_position(wanted: Wanted) -> EdgeColumns {
    let plain = EdgeColumns::PLAIN;
    if wanted.bare_weights {
        EdgeColumns { number: None, weight: plain.number, ..plain }
    } else {
        plain
    }
}

/// The ends, where a header has no usual names for them and they need not be its first two columns. They
/// are two sides such as `worker` and `job`, or the columns beside a cost or after a date or an id.
pub(in crate::detect) fn likely_ends(head: &Head) -> Option<[usize; 2]> {
    let (header, first) = (&head.header, head.index());
    if head.has_number() || header.ends().is_some() {
        return None;
    }
    let number = header.find(&["cost", "weight", "capacity", "distance"]);
    let number = number.filter(|&column| column < first + 2 && head.heads_numbers(column));
    let is_aside = |column: usize| {
        header.is_id(column) || header.is_time(column) || header.name(column) == "year"
    };
    header.sides().or_else(|| {
        let is_free = |&column: &usize| number.map_or(!is_aside(column), |number| column != number);
        let mut free = (first..header.len()).filter(is_free);
        let ends = [free.next()?, free.next()?];
        // In `id,partner,hours` the id is an end, so it gives way only to two columns of words.
        let are_words = !ends.iter().any(|&end| head.has_numbers_below(end));
        (ends != [first, first + 1] && (number.is_some() || are_words)).then_some(ends)
    })
}

/// Whether the first row is a header such as `0,1,weight`, which pandas writes where a column was added to two
/// with no names.
pub(in crate::detect) fn has_unnamed_ends(head: &Head) -> bool {
    let number = [Wanted::COSTS.names, Wanted::WEIGHT, Wanted::CAPACITY]
        .map(|names| head.header.find(names));
    matches!(&head.names[head.index()..], [u, v, ..] if u == "0" && v == "1")
        && number.into_iter().flatten().any(|column| head.heads_numbers(column))
}

/// The columns that the first row names, if it is a header. `likely` are the ends unless it names others.
pub(super) fn of_header(
    head: &Head,
    likely: Option<[usize; 2]>,
    wanted: Wanted,
    notes: &mut Vec<String>,
) -> Result<Option<EdgeColumns>> {
    let (Head { names, header, .. }, is_told) = (head, head.is_header(false));
    // Vertices may be called `u` and `v` too, but then they come again.
    let is_vertex = |&column: &usize| head.recurs(column) || head.has_namesakes(column);
    let ends = header.ends().or(likely).filter(|ends| is_told || !ends.iter().any(is_vertex));
    let is_wordy = names.len() >= 2
        && !head.has_number()
        && (head.index() > 0
            || head.heads_numbers(0) && head.heads_numbers(1)
            || (2..names.len()).any(|column| head.heads_numbers(column)));
    if !head.is_header(ends.is_some() || is_wordy || head.is_default()) {
        return Ok(None);
    }
    // No edge has words for its numbers, and one between vertices named `u` and `v` is likely only among blanks.
    let has_word_for_number = (2..names.len()).any(|column| head.heads_numbers(column));
    let is_named_plainly = |[u, _]: [usize; 2]| {
        names[u].len() > 1
            || head.layout.separator != ' '
            || head.below.iter().flatten().all(|cell| cell.len() > 1 || is_number(cell))
    };
    let is_evident = has_word_for_number
        || is_wordy && head.heads_numbers(head.index())
        || head.index() > 0
        || head.is_default()
        || ends.is_some_and(is_named_plainly);
    if !is_told && !is_evident {
        let remedy = head.first.text.remedy("--header no", "put another edge first");
        notes.push(format!(
            "took the first row, {}, as a header; if it is an edge, {remedy}",
            quoted(&names.join(","))
        ));
    }
    named(head, header, ends, wanted).map(Some)
}

/// The columns that the last comment above a list with no header names, as NumPy writes them.
pub(super) fn of_comment(head: &Head, wanted: Wanted) -> Result<Option<EdgeColumns>> {
    let is_header = |comment: &Header| {
        // Among blanks, the words of "from Ann to Bob" or "Format: u v" could pass for names of columns.
        let has_ends = comment.ends().is_some_and(|[u, v]| {
            head.layout.separator != ' ' || comment.are_all_known() || u.max(v) == 1
        });
        let names_number = comment
            .find(Wanted::COSTS.names)
            .or(comment.find(Wanted::CAPACITY))
            .is_some_and(|column| column >= 2);
        head.is_header(true) && (has_ends || comment.ends().is_none() && names_number)
    };
    head.commented()
        .filter(is_header)
        .map(|comment| named(head, &comment, comment.ends(), wanted))
        .transpose()
}

fn named(
    head: &Head,
    header: &Header,
    ends: Option<[usize; 2]>,
    wanted: Wanted,
) -> Result<EdgeColumns> {
    if wanted.bare_weights {
        // The weight is found as a cost would be, among the columns other than the capacity.
        let capacity = header.find(Wanted::CAPACITY);
        let found = numbered(
            head,
            header,
            ends,
            Wanted { names: Wanted::WEIGHT, ..Wanted::default() },
            capacity,
        )?;
        return Ok(EdgeColumns { ends: found.ends, number: capacity, weight: found.number });
    }
    numbered(head, header, ends, wanted, None)
}

/// The ends, and the number by its name or as the only column of numbers other than `aside`.
fn numbered(
    head: &Head,
    header: &Header,
    ends: Option<[usize; 2]>,
    wanted: Wanted,
    aside: Option<usize>,
) -> Result<EdgeColumns> {
    let index = head.index();
    let (ends, weight) = (ends.unwrap_or([index, index + 1]), header.find(&["weight"]));
    let is_id = |column: usize| column < head.names.len() && header.is_id(column);
    let has_dictionary = |column: usize| {
        head.below.iter().any(|row| row.get(column).is_some_and(|cell| is_dictionary(cell)))
    };
    let numeric: Vec<usize> = (index..head.names.len().max(3))
        .filter(|&column| !ends.contains(&column) && !is_id(column) && Some(column) != aside)
        .filter(|&column| head.has_numbers_below(column) || has_dictionary(column))
        .collect();
    let number = header.find(wanted.names);
    let kept = [(aside, "capacity"), (weight.filter(|_| wanted.has_weights), "weight")];
    let advice = |number| flag_for(ends, kept.into_iter().chain([(number, "number")]));
    if let (None, Some(role), &[one, other, ..]) = (number, wanted.role(), &numeric[..]) {
        let name = |column: usize| {
            head.names.get(column).map_or(format!("column {}", column + 1), |name| quoted(name))
        };
        return Err(head.first.error(format!(
            "cannot tell whether {} or {} is the {role}; give its column that name, or pass {} for the former or {} for the latter",
            name(one), name(other), advice(Some(one)), advice(Some(other))
        )));
    }
    let number = number.or(numeric.first().copied());
    let used_number = number.filter(|_| wanted.role().is_some());
    let mut used = ends.into_iter().chain(used_number);
    match used.find(|&column| header.has_twin(column) && !header.is_blank(column)) {
        Some(column) => Err(head.first.error(format!(
            "two columns are named {}; rename one, or pass {} to use column {}",
            quoted(&head.names[column]),
            advice(used_number),
            column + 1
        ))),
        None => Ok(EdgeColumns { ends, number, weight }),
    }
}

/// The flag that reads these columns, such as `--columns _,u,v,number`. A role with no column is left out.
pub(super) fn flag_for<'a>(
    [u, v]: [usize; 2],
    roles: impl IntoIterator<Item = (Option<usize>, &'a str)>,
) -> String {
    let roles = roles.into_iter().filter_map(|(column, role)| Some((role, column?)));
    format!("--columns {}", spelled([("u", u), ("v", v)].into_iter().chain(roles)))
}
