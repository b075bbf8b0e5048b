//! The layout of an edge list: its header, its columns, and how wide its rows may be.

mod columns;
mod doubts;
mod shape;
mod size_line;

use super::table::Head;
use crate::read::Text;
use crate::read::error::Result;
use crate::read::graph::builder::Wanted;
use crate::read::reading::{EdgeColumns, EdgeList};
pub(super) use columns::{has_unnamed_ends, likely_ends};
pub(super) use doubts::doubts;
use shape::Shape;

/// Whether KONECT has marked the file as bipartite. It numbers both sides from 1.
pub(super) fn is_marked_bipartite(text: &Text) -> bool {
    text.content.starts_with("% bip")
}

/// Whether the two ends of a row are different vertices even where their names are equal.
pub(super) fn has_two_sides(text: &Text, bipartite: bool, notes: &mut Vec<String>) -> bool {
    if !bipartite && is_marked_bipartite(text) {
        notes.push(
            "the file says that it is bipartite, so its two columns are different vertices".into(),
        );
    }
    bipartite || is_marked_bipartite(text)
}

/// `spec` is the value of `--columns`, and `likely` are the ends if neither it nor a header names them.
pub(super) fn layout(
    head: &Head,
    spec: Option<&str>,
    likely: Option<[usize; 2]>,
    bipartite: bool,
    wanted: Wanted,
    notes: &mut Vec<String>,
) -> Result<EdgeList> {
    let two_sides = has_two_sides(head.first.text, bipartite, notes);
    let given = spec.map(|spec| EdgeColumns::parse(spec, wanted.bare_weights)).transpose()?;
    let has_size_line = size_line::is_size_line(head, notes)?;
    let vertices = has_size_line
        .then(|| crate::read::spelling::whole(&head.names[0]))
        .flatten()
        .filter(|_| !two_sides);
    // Where the user has named the columns, the header need not say which is the number.
    let sought = if given.is_some() { Wanted::default() } else { wanted };
    let named = if has_size_line { None } else { columns::of_header(head, likely, sought, notes)? };
    let commented =
        if given.or(named).is_none() { columns::of_comment(head, wanted)? } else { None };
    let columns = given.or(named).or(commented).unwrap_or(columns::by_position(wanted));
    let (mut body, mut width) = (head.body(has_size_line || named.is_some())?, None);
    body.layout.comment_header = commented.is_some() && !has_size_line;
    if given.is_none() {
        let (shape, header) = (Shape::of(&body), named.map(|_| head));
        if columns.ends == EdgeColumns::PLAIN.ends && commented.is_none() {
            notes.extend(shape.doubt_index(header, wanted)?);
        }
        match header {
            Some(head) => shape.doubt_grid(head)?,
            None if commented.is_some() => {}
            None => notes.extend(shape.doubt_separator(wanted)?),
        }
        width = Some(shape.width(header, wanted)?);
    }
    let columns = columns.with_weights_apart(wanted.has_weights);
    body.settle_names(&columns.ends);
    body.settle_numbers(&Vec::from_iter(columns.wanted(wanted).into_iter().flatten()), notes)?;
    Ok(EdgeList { table: body.layout, columns, two_sides, width, vertices })
}

/// For pairs of vertices that are known, among which a misread one shows.
pub(super) fn layout_of_pairs(head: &Head, notes: &mut Vec<String>) -> Result<EdgeList> {
    let named = columns::of_header(head, None, Wanted::default(), notes)?;
    let (table, columns) =
        (head.body(named.is_some())?.layout, named.unwrap_or(EdgeColumns::PLAIN));
    Ok(EdgeList { table, columns, two_sides: false, width: None, vertices: None })
}
