//! Some vertices of a graph, with their places, and the edges among them.

use hashbrown::HashMap;

use super::layout;
use crate::present::canvas::{
    Anchor, Canvas, Colour, GREY, INK, Pen, Point, pen, shortened, width_of,
};
use crate::problem::graph::{Edge, Graph};
use crate::problem::names::{Names, Vertex};

/// The most vertices that are laid out, since that takes quadratic time.
pub(super) const MAX_VERTICES: usize = 1_500;
const MARGIN: f64 = 30.0;
/// With up to so many edges, a label that finds no room is given below the picture.
pub(super) const MAX_LISTED: usize = 45;

pub(super) struct Scene<'a> {
    names: &'a Names,
    pub vertices: Vec<Vertex>,
    places: HashMap<Vertex, Point>,
    /// Each edge with its number in the graph.
    pub edges: Vec<(usize, Edge)>,
    /// The length of a typical edge in the units of `places`, or 0 for points that keep their own places.
    spacing: f64,
}

pub(super) struct Stroke {
    pub pen: Pen,
    pub label: Option<String>,
}

impl From<Pen> for Stroke {
    fn from(pen: Pen) -> Self {
        Self { pen, label: None }
    }
}

impl<'a> Scene<'a> {
    /// The whole graph, or else the `most` vertices nearest to `starts`, each with its partner.
    pub fn of_graph(
        graph: &'a Graph,
        starts: &[Vertex],
        most: usize,
        partner: impl Fn(Vertex) -> Option<Vertex>,
    ) -> Self {
        let mut vertices: Vec<Vertex> = (0..graph.vertex_count().min(most + 1) as Vertex).collect();
        if vertices.len() > most {
            let near =
                layout::breadth_first(graph.adjacency(), starts.iter().copied(), most).into_iter();
            let mut seen = hashbrown::HashSet::new();
            vertices = near
                .flat_map(|(vertex, _)| [Some(vertex), partner(vertex)])
                .flatten()
                .filter(|&vertex| seen.insert(vertex))
                .collect();
            // One vertex more is kept if the cut would part a matched pair.
            vertices.truncate(
                most + usize::from(
                    vertices
                        .get(most)
                        .is_some_and(|&next| partner(next) == Some(vertices[most - 1])),
                ),
            );
        }
        let numbers: HashMap<Vertex, Vertex> = vertices.iter().copied().zip(0..).collect();
        let is_within =
            |(_, edge): &(usize, Edge)| edge.iter().all(|end| numbers.contains_key(end));
        let edges: Vec<_> = graph.edges().iter().copied().enumerate().filter(is_within).collect();
        let local: Vec<Edge> =
            edges.iter().map(|(_, edge)| edge.map(|end| numbers[&end])).collect();
        let places = vertices.iter().copied().zip(layout::places(vertices.len(), &local)).collect();
        Self { names: graph.names(), vertices, places, edges, spacing: 1.0 }
    }

    /// Points at their own places, with those of `pairs` that lie among them.
    pub fn of_points(names: &'a Names, places: Vec<(Vertex, Point)>, pairs: &[Edge]) -> Self {
        let vertices = places.iter().map(|&(vertex, _)| vertex).collect();
        let places: HashMap<Vertex, Point> = places.into_iter().collect();
        let edges = pairs
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, pair)| pair.iter().all(|end| places.contains_key(end)))
            .collect();
        Self { names, vertices, places, edges, spacing: 0.0 }
    }

    fn corners(&self) -> [Point; 2] {
        let along = |axis: usize| self.places.values().map(move |place| place[axis]);
        [f64::min, f64::max].map(|pick| [0, 1].map(|axis| along(axis).reduce(pick).unwrap_or(0.0)))
    }

    fn extent(&self) -> Point {
        let [least, most] = self.corners();
        [0, 1].map(|axis| (most[axis] - least[axis]).max(1e-12))
    }

    /// The pixels for one unit of `places`, in a picture of at most this size.
    pub fn scale(&self, size: Point) -> f64 {
        let extent = self.extent();
        let [x, y] = [0, 1].map(|axis| (size[axis] - 2.0 * MARGIN) / extent[axis]);
        x.min(y).min(110.0 / self.spacing)
    }

    /// A picture of this width, and no higher than it has to be. Wider strokes lie on top.
    pub fn render(
        &self,
        [width, most_height]: Point,
        stroke: &dyn Fn(usize, Edge) -> Stroke,
        fill: &dyn Fn(Vertex) -> Colour,
    ) -> Canvas {
        let ([least, _], extent) = (self.corners(), self.extent());
        let scale = self.scale([width, most_height]);
        let mut canvas = Canvas::new(width, scale * extent[1] + 2.0 * MARGIN);
        let left = (width - scale * extent[0]) / 2.0;
        let position = |vertex: Vertex| {
            let [x, y] = self.places[&vertex];
            [left + scale * (x - least[0]), MARGIN + scale * (y - least[1])]
        };
        // The side of the square that each vertex has to itself decides what is legible.
        let room = (width * canvas.height / self.vertices.len().max(1) as f64).sqrt();
        let room = if self.spacing > 0.0 { room.min(scale) } else { room / 2.0 };
        let radius = (room / 7.0).clamp(0.7, 12.0);
        let has_labels = room >= 34.0;

        let mut edges: Vec<_> =
            self.edges.iter().map(|&(number, edge)| (stroke(number, edge), edge)).collect();
        edges.sort_by(|a, b| a.0.pen.width.total_cmp(&b.0.pen.width));
        let strokes: Vec<_> =
            edges.iter().map(|(stroke, edge)| (stroke, edge.map(position))).collect();
        // In a small graph, an edge that would run through a vertex bends round it.
        let obstacles: Vec<Point> = self
            .vertices
            .iter()
            .filter(|_| edges.len() <= MAX_LISTED)
            .map(|&vertex| position(vertex))
            .collect();
        let bend = |ends| detour(ends, &obstacles, radius + 3.0);
        for &(Stroke { pen, .. }, ends @ [from, to]) in &strokes {
            let pen = Pen { width: pen.width * (radius / 6.0).clamp(0.3, 1.0), ..*pen };
            match bend(ends) {
                Some(control) => canvas.arc(from, control, to, pen),
                None => canvas.line(from, to, pen),
            }
        }
        // An edge's label is left out if it would cover a vertex, or the label of a wider stroke.
        let mut taken: Vec<(Point, f64)> =
            self.vertices.iter().map(|&vertex| (position(vertex), 2.0 * radius)).collect();
        let name = |vertex: Vertex| shortened(self.names.get(vertex), 12);
        let mut unplaced = Vec::new();
        for (Stroke { label, .. }, edge) in edges.iter().rev() {
            let (Some(whole), [from, to]) = (label, edge.map(position)) else { continue };
            let label = shortened(whole, 10);
            let width = width_of(&label, 11.0);
            let is_free = |[x, y]: &Point| {
                taken.iter().all(|([u, v], other)| {
                    (x - u).abs() > (width + other) / 2.0 + 2.0 || (y - v).abs() > 14.0
                })
            };
            let control =
                bend([from, to]).unwrap_or([0, 1].map(|axis| (from[axis] + to[axis]) / 2.0));
            let along = |share: f64| {
                let rest = 1.0 - share;
                [0, 1].map(|axis| {
                    share * share * from[axis]
                        + 2.0 * share * rest * control[axis]
                        + rest * rest * to[axis]
                })
            };
            let places = [0.55, 0.4, 0.7, 0.3].map(along);
            let place = places.into_iter().filter(|_| room >= 50.0).find(is_free);
            if let Some(place) = place {
                canvas.tag(place, 11.0, GREY, &label);
                taken.push((place, width));
            }
            if has_labels && edges.len() <= MAX_LISTED && (place.is_none() || label != *whole) {
                unplaced.push(format!(
                    "{}–{}: {}",
                    name(edge[0]),
                    name(edge[1]),
                    shortened(whole, 40)
                ));
            }
        }
        let names_fit_inside = radius >= 9.0
            && self.vertices.iter().all(|&vertex| width_of(&name(vertex), 11.0) < 2.0 * radius);
        for &vertex in &self.vertices {
            let [x, y] = position(vertex);
            let radius = if names_fit_inside { radius } else { radius.min(6.5) };
            canvas.dot([x, y], radius, fill(vertex), pen(INK, (radius / 6.0).min(1.0)));
            if has_labels {
                let name = name(vertex);
                let ends = strokes.iter().filter_map(|(_, ends)| {
                    Some(ends[1 - ends.iter().position(|&end| end == [x, y])?])
                });
                let (sine, cosine) =
                    widest_gap(ends.map(|end| (end[1] - y).atan2(end[0] - x)).collect()).sin_cos();
                let away =
                    [cosine * (radius + 3.0 + width_of(&name, 11.0) / 2.0), sine * (radius + 8.0)];
                canvas.text(
                    if names_fit_inside { [x, y] } else { [x + away[0], y + away[1]] },
                    Anchor::Middle,
                    11.0,
                    INK,
                    &name,
                );
            }
        }
        if !unplaced.is_empty() {
            canvas.paragraph(11.0, GREY, &format!("Further labels: {}", unplaced.join("; ")));
        }
        canvas
    }

    /// A caption that says which part is shown, unless that is the whole.
    pub fn remark(&self, what: &str) -> Option<String> {
        let (shown, all) = (self.vertices.len(), self.names.len());
        let first = self.vertices.first().filter(|_| shown < all)?;
        Some(format!(
            "{shown} of {all} {what}, around {}. Choose others with --around and --limit.",
            shortened(self.names.get(*first), 40)
        ))
    }
}

/// The control point of an arc between `ends`, if the straight line comes within `clearance` of an obstacle.
fn detour(ends @ [from, to]: [Point; 2], obstacles: &[Point], clearance: f64) -> Option<Point> {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    // The distances of a point along the line and across it.
    let relative = |&[x, y]: &Point| {
        [(x - from[0]) * dx + (y - from[1]) * dy, (y - from[1]) * dx - (x - from[0]) * dy]
    };
    let mut others = obstacles.iter().filter(|obstacle| !ends.contains(obstacle)).map(relative);
    let [_, across] =
        others.find(|[along, across]| (0.0..length).contains(along) && across.abs() < clearance)?;
    let away = -3.5 * clearance.copysign(across);
    Some([(from[0] + to[0]) / 2.0 - away * dy, (from[1] + to[1]) / 2.0 + away * dx])
}

/// The direction that is furthest from all `angles`, where a label crosses no edge.
fn widest_gap(mut angles: Vec<f64>) -> f64 {
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + std::f64::consts::TAU));
    let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(-std::f64::consts::FRAC_PI_2, |gap| (gap[0] + gap[1]) / 2.0)
}
