//! A graph with its matching and Tutte–Berge set, points with their pairs, and the curve of costs.

use hashbrown::{HashMap, HashSet};

use super::scene::{MAX_LISTED, MAX_VERTICES, Scene, Stroke};
use super::{DrawOptions, PictureFormat, caption, overview};
use crate::present::axis::{counting, linear};
use crate::present::canvas::{AMBER, BLUE, Canvas, Colour, FAINT, INK, WHITE, pen, rgb};
use crate::present::chart::{self, Look, Series, Style};
use crate::problem::graph::{Edge, Graph};
use crate::problem::mincost::{Mincost, Network};
use crate::problem::names::Vertex;
use crate::problem::number::Number;
use crate::problem::points::Metric;
use crate::read::error::Result;

pub(super) const MATCHED: Colour = rgb(0xa9d3ee);

pub(super) fn mates(pairs: &[Edge]) -> HashMap<Vertex, Vertex> {
    pairs.iter().flat_map(|&[u, v]| [(u, v), (v, u)]).collect()
}

/// The cost of an edge, by its number.
pub(super) type Costs<'a> = Option<&'a dyn Fn(usize) -> Number>;

/// Matched edges are thick. In a dense scene only they show their costs.
pub(super) fn strokes<'a>(
    scene: &Scene,
    mates: &'a HashMap<Vertex, Vertex>,
    cost: Costs<'a>,
) -> impl Fn(usize, Edge) -> Stroke + use<'a> {
    let is_sparse = scene.edges.len() <= (3 * scene.vertices.len()).max(MAX_LISTED);
    move |number, [u, v]: Edge| {
        let is_matched = mates.get(&u) == Some(&v);
        let label = cost.filter(|_| is_matched || is_sparse).map(|cost| cost(number).to_string());
        Stroke { pen: if is_matched { pen(BLUE, 4.5) } else { pen(FAINT, 1.3) }, label }
    }
}

pub(super) fn of_graph(
    canvas: &mut Canvas,
    graph: &Graph,
    cost: Costs,
    pairs: &[Edge],
    barrier: &[Vertex],
    view: &DrawOptions,
) -> Result<()> {
    let mates = mates(pairs);
    let in_barrier: HashSet<Vertex> = barrier.iter().copied().collect();
    // The default centre is in the Tutte–Berge set, where the proof has something to show. Its degree is
    // near 4, since the neighbours of a hub would fill the picture.
    let degree_from_four = |vertex: &Vertex| graph.adjacency()[*vertex].len().abs_diff(4);
    let default_centre = barrier
        .iter()
        .copied()
        .min_by_key(degree_from_four)
        .or((0..graph.vertex_count() as Vertex).min_by_key(degree_from_four));
    let centre = view.centre(graph.names())?.or(default_centre);
    let scene = Scene::of_graph(
        graph,
        centre.as_slice(),
        view.limit(if graph.vertex_count() > 120 { 70 } else { 120 }, MAX_VERTICES),
        |vertex| mates.get(&vertex).copied(),
    );
    let matched_in_barrier = in_barrier.iter().filter(|vertex| mates.contains_key(*vertex)).count();
    let mut shares = vec![
        (
            MATCHED,
            mates.len() - matched_in_barrier,
            if barrier.is_empty() { "vertices matched" } else { "other vertices matched" },
        ),
        (AMBER, in_barrier.len(), "in the Tutte–Berge set"),
    ];
    shares.push((
        FAINT,
        graph.vertex_count() + matched_in_barrier - mates.len() - in_barrier.len(),
        "exposed (white)",
    ));
    shares.retain(|&(_, count, _)| count > 0);
    overview(canvas, &shares);
    scene.remark("vertices").into_iter().for_each(|remark| caption(canvas, &remark));
    let stroke = strokes(&scene, &mates, cost);
    let fill = |vertex| {
        if in_barrier.contains(&vertex) {
            AMBER
        } else if mates.contains_key(&vertex) {
            MATCHED
        } else {
            WHITE
        }
    };
    canvas.append(&[scene.render([canvas.width, 680.0], &stroke, &fill)], 1);
    Ok(())
}

pub(super) fn with_costs(
    canvas: &mut Canvas,
    instance: &Mincost,
    pairs: &[Edge],
    barrier: &[Vertex],
    view: &DrawOptions,
) -> Result<()> {
    let (names, points) = match &instance.network {
        Network::Graph(graph, costs) => {
            return of_graph(
                canvas,
                graph,
                Some(&|edge| instance.number(costs[edge])),
                pairs,
                barrier,
                view,
            );
        }
        Network::Points(names, points) => (names, points),
    };
    // SVG's y axis points down. A place on Earth is given latitude first, and north should be up.
    let upright = |&[x, y]: &[f64; 2]| {
        if matches!(points.metric, Metric::Geo | Metric::GreatCircle(_)) {
            [y, -x]
        } else {
            [x, -y]
        }
    };
    let mut places: Vec<(Vertex, [f64; 2])> =
        (0..).zip(points.coordinates.iter().map(upright)).collect();
    let centre = view.centre(names)?;
    let mates = mates(pairs);
    let most = view.limit(
        match view.format {
            _ if centre.is_some() => 200,
            PictureFormat::Svg | PictureFormat::Pdf => 30_000,
            PictureFormat::Tikz => 2_000,
        },
        usize::MAX,
    );
    if places.len() > most {
        let centre = centre.unwrap_or(0);
        places.sort_by_cached_key(|&(point, _)| (point != centre, points.cost([centre, point])));
        places.truncate(most);
    }
    let scene = Scene::of_points(names, places, pairs);
    caption(
        canvas,
        &format!("Points: {}. In no pair, and orange: {}.", names.len(), names.len() - mates.len()),
    );
    scene.remark("points").into_iter().for_each(|remark| caption(canvas, &remark));
    let few = scene.vertices.len() < 2_000;
    let fill = |point| {
        if !mates.contains_key(&point) {
            AMBER
        } else if few {
            MATCHED
        } else {
            INK
        }
    };
    canvas.append(&[scene.render([canvas.width, 760.0], &|_, _| pen(BLUE, 4.5).into(), &fill)], 1);
    Ok(())
}

pub(super) fn curve(canvas: &mut Canvas, costs: &[Number]) {
    canvas.paragraph(15.0, INK, "The optimal cost at each size");
    let points =
        costs.iter().enumerate().map(|(size, cost)| [size as f64, cost.to_f64()]).collect();
    let series = Series { name: String::new(), look: Look(0), points };
    chart::add(
        canvas,
        300.0,
        [counting("edges in the matching"), linear("cost")],
        Style::Line,
        &[series],
    );
}
