//! DIMACS and PACE: a line `p KIND N M`, and then edges `e u v`, arcs `a u v` or bare pairs, each
//! with an optional number. Vertices go from 1 to N. Lines `n`, `v`, `d` and `x` describe the vertices
//! and their geometry, and add no edge.

use super::account;
use super::builder::{Builder, Numbers, Values, vertex_count};
use crate::problem::graph::Edge;
use crate::problem::names::Names;
use crate::read::error::Result;
use crate::read::text::{Text, counted, quoted};
use crate::read::words::{Words, leading_number};

pub(crate) const COMMENTS: &[u8] = b"c#%";

/// The letters of the lines that are no edges.
const DESCRIPTORS: [&str; 4] = ["n", "v", "d", "x"];

/// The KIND of the line `p`, if the file begins with one, and the place after that word.
pub(crate) fn kind(text: &Text) -> (Option<&str>, Words<'_>) {
    let mut words = Words::new(text);
    words.skip(COMMENTS);
    let is_problem_line = words.word() == Some("p");
    (words.word().filter(|_| is_problem_line), words)
}

/// The line with which `text` starts, if it is an edge or an arc with single spaces and nothing wrong: its
/// letter, its ends, its number, and the text after it. Nearly every line of a large file is such.
#[inline(always)]
fn usual_line(text: &str, vertices: usize) -> Option<(u8, Edge, Numbers<'_>, &str)> {
    let bytes = text.as_bytes();
    let (letter, mut at) = match *bytes {
        [letter @ (b'e' | b'a'), b' ', ..] => (letter, 2),
        _ => (b'e', 0),
    };
    let (u, length) = leading_number(&bytes[at..])?;
    at += length + 1;
    let (v, length) = leading_number(bytes.get(at..).filter(|_| bytes[at - 1] == b' ')?)?;
    at += length;
    let mut numbers = Numbers::from(None);
    if bytes.get(at) == Some(&b' ') {
        let start = at + 1;
        let digits = leading_number(&bytes[start..]);
        at = start + digits.map_or(0, |(_, length)| length);
        let more = bytes[at..].iter().take_while(|byte| byte.is_ascii_graphic()).count();
        at += more;
        numbers.number = (at > start).then(|| &text[start..at]);
        numbers.whole = digits.filter(|_| more == 0).map(|(value, _)| value as i64);
    }
    let after = text[at..].strip_prefix('\n').or_else(|| text[at..].strip_prefix("\r\n"))?;
    let edge = [u, v].map(|end| end.wrapping_sub(1));
    (edge[0].max(edge[1]) < vertices as u64).then_some((
        letter,
        edge.map(|end| end as u32),
        numbers,
        after,
    ))
}

/// `lacks_bounds` says that the problem has bounds, and that no file gives them.
pub(super) fn read<V: Values>(
    text: &Text,
    lacks_bounds: bool,
    builder: &mut Builder<V>,
) -> Result<Names> {
    let (kind, mut words) = kind(text);
    let kind = match kind {
        Some("cnf" | "wcnf") => return Err(words.error("this is a formula, not a graph")),
        Some(kind) => kind,
        None => {
            return Err(words.error("a line such as \"p edge 100 250\" must come before the edges"));
        }
    };
    let vertices = vertex_count(&mut words, "the number of vertices", text)?;
    let declared = words.number("the number of edges")?;
    let after_counts = words.next_line().trim();
    builder.reserve(declared, text);

    let (mut listed, mut has_numbers, mut has_arcs) = (0, false, false);
    // For each of the descriptors, how many lines it has, and the first of them.
    let mut described = [(0_u64, ""); DESCRIPTORS.len()];
    loop {
        let mut rest = words.rest();
        while let Some((letter, edge, numbers, after)) = usual_line(rest, vertices) {
            has_arcs |= letter == b'a';
            has_numbers |= numbers.number.is_some();
            builder.add(edge, numbers).map_err(|cause| text.error_at(text.line_of(rest), cause))?;
            rest = after;
            listed += 1;
        }
        words = words.at_piece(rest);
        let Some(first) = words.skip(COMMENTS) else { break };
        if !first.is_ascii_digit() {
            match words.word().unwrap_or_default() {
                "e" => {}
                "a" => has_arcs = true,
                word => {
                    let unknown =
                        || words.error(format!("a line cannot start with {}", quoted(word)));
                    let place = DESCRIPTORS.iter().position(|&letter| letter == word);
                    let (count, first) = &mut described[place.ok_or_else(unknown)?];
                    if *count == 0 {
                        *first = word;
                    }
                    *count += 1;
                    words.next_line();
                    continue;
                }
            }
        }
        let edge = [words.index("a vertex", vertices)?, words.index("a vertex", vertices)?];
        let number = words.word();
        has_numbers |= number.is_some();
        builder.add(edge, number).map_err(|cause| words.error(cause))?;
        words.end_line()?;
        listed += 1;
    }
    if listed < declared {
        let cause =
            format!("its header announces {declared} edges, and it has {listed}; is it cut short?");
        return Err(text.error(cause));
    }
    // Files that list each edge both ways often count it once.
    if listed != declared && listed != 2 * declared {
        builder
            .notes
            .push(format!("the header announces {declared} edges, and {listed} were read"));
    }

    let mut unused = Vec::new();
    let numbers =
        has_numbers.then(|| account::of_numbers("the edges' numbers", builder, &mut unused));
    unused.extend(has_arcs.then(|| "the arcs' directions".to_owned()));
    for (count, letter) in described.into_iter().filter(|&(count, _)| count > 0) {
        unused.push(format!("{} {letter:?}", counted(count, "line")));
    }
    if !after_counts.is_empty() {
        unused.push(format!("{} after the counts", quoted(after_counts)));
    }
    builder.read_as = format!(
        "DIMACS (p {kind:.20}){}{}",
        numbers.unwrap_or_default(),
        account::not_used(&unused)
    );
    let (vertex_lines, first) = described[0];
    let has_costs = builder.values.wanted().role() == Some("cost");
    match kind {
        "max" => builder.notes.push(
            "the file asks for a maximum flow; its arcs were taken as edges, and its source and sink as vertices like any other".into(),
        ),
        // Here the lines name the vertices of one side, and the arcs show those too.
        "asn" => {}
        _ if vertex_lines > 0 && (lacks_bounds || has_costs) => {
            let line = text.line_of(first);
            let values = format!("the values of the vertices (\"n\", from line {line} on)");
            builder.notes.push(account::not_bounds(&values));
        }
        _ => {}
    }
    Ok(Names::numbered(1, &[("", vertices)]))
}
