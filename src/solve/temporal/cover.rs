//! Few temporal vertices of which each γ-edge of a component holds one.
//!
//! With the slices of all other vertices fixed, the best slices for one vertex come from a sweep. So
//! the search starts with every γ-edge covered at both ends, and sweeps one vertex after another.

use rand::seq::SliceRandom;

use crate::engine::random::Random;
use crate::problem::names::Vertex;
use crate::problem::stream::GammaEdge;

/// The first attempt takes the vertices with few γ-edges first, and the others any order.
const ATTEMPTS: usize = 8;
const PASSES: usize = 6;

/// A γ-edge at one of its ends: the vertex, the start, and twice its position plus the end.
type End = (Vertex, i64, usize);

/// O(γ-edges × log).
pub(super) fn small(edges: &[GammaEdge], gamma: u64, mut random: Random) -> Vec<(i64, Vertex)> {
    let ends = edges.iter().flat_map(|edge| edge.ends.map(|end| (end, edge.start))).zip(0..);
    let mut ends: Vec<End> = ends.map(|((vertex, start), half)| (vertex, start, half)).collect();
    ends.sort_unstable();
    let mut lists: Vec<&[End]> = ends.chunk_by(|a, b| a.0 == b.0).collect();
    lists.sort_by_key(|list| list.len());
    let attempt = |_| {
        let (mut is_held, mut cover) = (vec![true; ends.len()], Vec::new());
        for pass in 0..PASSES {
            cover.clear();
            lists.iter().for_each(|it| sweep(it, gamma, pass % 2 == 1, &mut is_held, &mut cover));
        }
        lists.shuffle(&mut random);
        cover
    };
    (0..ATTEMPTS).map(attempt).min_by_key(Vec::len).unwrap_or_default()
}

/// Covers those γ-edges of one vertex that their other end does not.
fn sweep(
    list: &[End],
    gamma: u64,
    is_backwards: bool,
    is_held: &mut [bool],
    cover: &mut Vec<(i64, Vertex)>,
) {
    let known = cover.len();
    let holds = |start: i64, slice: i64| start <= slice && slice.abs_diff(start) < gamma;
    for turn in 0..list.len() {
        let (vertex, start, half) = list[if is_backwards { list.len() - 1 - turn } else { turn }];
        if !is_held[half ^ 1] && !cover[known..].last().is_some_and(|it| holds(start, it.0)) {
            let slice = if is_backwards { start } else { start.wrapping_add_unsigned(gamma - 1) };
            cover.push((slice, vertex));
        }
    }
    let own = &mut cover[known..];
    own.sort_unstable();
    let mut ahead = own.iter().peekable();
    for &(_, start, half) in list {
        while ahead.next_if(|it| it.0 < start).is_some() {}
        is_held[half] = ahead.peek().is_some_and(|it| holds(start, it.0));
    }
}
