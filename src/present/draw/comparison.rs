//! A heuristic's solution beside the optimum, both on the same layout.

use super::matching::{self, Costs, MATCHED, mates};
use super::scene::{MAX_VERTICES, Scene};
use super::times::Times;
use super::{DrawOptions, add_solution, caption, stream};
use crate::check::matching::resolve;
use crate::export::checked::Checked;
use crate::lab::score::Scored;
use crate::lab::solution::Solution;
use crate::present::canvas::{Canvas, INK, WHITE};
use crate::present::summary::{interval, value_in_words};
use crate::problem::answer::{Answer, Status};
use crate::problem::graph::{Edge, Graph};
use crate::problem::instance::Instance;
use crate::problem::kind::Case;
use crate::problem::mincost::Network;
use crate::problem::names::Vertex;
use crate::read::error::Result;

const GAP: f64 = 16.0;
const MOST_HEIGHT: f64 = 420.0;
/// An edge of so many pixels has room for its label.
const LEGIBLE_EDGE: f64 = 62.0;

/// A picture of `solution` beside the solution of `answer`, which is usually the optimum. Both are checked first.
///
/// ```
/// use matchproof::{DrawOptions, Instance, PictureFormat, Solution};
///
/// let path = Instance::cardinality([("a", "b"), ("b", "c"), ("c", "d")])?;
/// let optimum = matchproof::solve(&path, &Default::default())?;
/// let mut options = DrawOptions::default();
/// options.format = PictureFormat::Tikz;
/// let figure = matchproof::draw_beside(&path, &optimum, Solution::edges([("b", "c")]), &options)?;
/// assert!(figure.contains("{heuristic: 1 edge}") && figure.contains("{optimum: 2 edges}"));
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`draw`](crate::draw()), and a solution that breaks a constraint.
pub fn draw_beside(
    instance: &Instance,
    answer: &Answer,
    solution: Solution,
    options: &DrawOptions,
) -> Result<String> {
    Checked::new(instance, answer)?;
    picture(
        instance,
        &Scored::against(instance, solution.into_given(instance)?, answer.clone())?,
        options,
    )
}

pub(crate) fn picture(instance: &Instance, scored: &Scored, view: &DrawOptions) -> Result<String> {
    view.require_fit(instance)?;
    let Scored { score, theirs, ours } = scored;
    let mark = if score.unchecked { " (unchecked)" } else { "" };
    let ratio = score.ratio.map(|ratio| format!("ratio {ratio}: ")).unwrap_or_default();
    let title = match score.optimum {
        Some(optimum) => {
            format!("{ratio}{}{mark} against the proved optimum {optimum}", score.value)
        }
        None => format!(
            "{}{mark} against an open optimum, {}",
            score.value,
            interval(Some(score.best), score.bound)
        ),
    };
    let mut canvas = view.format.canvas();
    canvas.paragraph(16.0, INK, &title);
    if theirs.is_none() {
        caption(
            &mut canvas,
            "The program gave a value and no solution, so only the solver's is shown.",
        );
    }
    let ours =
        (if ours.status() == Status::Proved { "optimum" } else { "the solver's best" }, ours);
    let sides = theirs.iter().map(|theirs| ("heuristic", theirs)).chain([ours]);
    let sides: Vec<Side> = sides
        .map(|(whose, answer)| Side {
            heading: format!("{whose}: {}", value_in_words(answer)),
            result: Checked::already(instance, answer),
        })
        .collect();
    let (mut matchings, mut gamma_edges) = (Vec::new(), Vec::new());
    for side in &sides {
        match side.result.case()? {
            Case::Cardinality(_, evidence) => {
                matchings.push(resolve(&evidence.solution, instance.names())?.into_owned())
            }
            Case::Mincost(_, evidence) => {
                matchings.push(resolve(&evidence.solution, instance.names())?.into_owned())
            }
            Case::Temporal(_, evidence) => {
                gamma_edges.push(resolve(&evidence.solution, instance.names())?.into_owned())
            }
            _ => {}
        }
    }
    let whole = |panel: &mut Canvas, side: usize| add_solution(panel, sides[side].result, view);
    match sides[0].result.case()? {
        Case::Cardinality(data, _) => {
            on_graph(&mut canvas, &sides, (&data.graph, None), &matchings, view)?
        }
        Case::Mincost(data, _) => match &data.network {
            Network::Graph(graph, costs) => on_graph(
                &mut canvas,
                &sides,
                (graph, Some(&|edge| data.number(costs[edge]))),
                &matchings,
                view,
            )?,
            Network::Points(..) => add_panels(&mut canvas, &sides, 2, whole)?,
        },
        Case::Temporal(data, _) => {
            let focus = gamma_edges.concat();
            add_panels(&mut canvas, &sides, 1, |panel, side| {
                stream::draw(panel, data, Times::of(instance), [&gamma_edges[side], &focus], view)
            })?
        }
        Case::Hierarchical(..) => add_panels(&mut canvas, &sides, 2, whole)?,
        _ => add_panels(&mut canvas, &sides, 1, whole)?,
    }
    view.format.write(&canvas, &title)
}

struct Side<'a> {
    heading: String,
    result: Checked<'a>,
}

/// Adds a panel for each side, `columns` in a row. `fill` draws a side, by its position, under its heading.
fn add_panels(
    canvas: &mut Canvas,
    sides: &[Side],
    columns: usize,
    fill: impl Fn(&mut Canvas, usize) -> Result<()>,
) -> Result<()> {
    let columns = columns.min(sides.len());
    let mut panels = Vec::new();
    for (position, side) in sides.iter().enumerate() {
        let mut panel = Canvas::new((canvas.width + GAP) / columns as f64 - GAP, 8.0);
        panel.paragraph(13.0, INK, &side.heading);
        fill(&mut panel, position)?;
        panels.push(panel);
    }
    canvas.append(&panels, columns);
    Ok(())
}

/// A large graph is shown around the first vertex that the two matchings treat differently.
fn on_graph(
    canvas: &mut Canvas,
    sides: &[Side],
    (graph, costs): (&Graph, Costs),
    matchings: &[Vec<Edge>],
    view: &DrawOptions,
) -> Result<()> {
    let mates: Vec<_> = matchings.iter().map(|pairs| mates(pairs)).collect();
    let (first, last) = (&mates[0], &mates[mates.len() - 1]);
    let vertices = || 0..graph.vertex_count() as Vertex;
    let differing =
        vertices().find(|vertex| first.get(vertex) != last.get(vertex)).or(vertices().next());
    let centre = view.centre(graph.names())?.or(differing);
    let scene = Scene::of_graph(graph, centre.as_slice(), view.limit(30, MAX_VERTICES), |vertex| {
        last.get(&vertex).or(first.get(&vertex)).copied()
    });
    scene.remark("vertices").into_iter().for_each(|remark| caption(canvas, &remark));
    let fits_twice = scene.scale([(canvas.width - GAP) / 2.0, MOST_HEIGHT]) >= LEGIBLE_EDGE;
    add_panels(canvas, sides, if fits_twice { 2 } else { 1 }, |panel, side| {
        let fill = |vertex| if mates[side].contains_key(&vertex) { MATCHED } else { WHITE };
        let stroke = matching::strokes(&scene, &mates[side], costs);
        panel.append(&[scene.render([panel.width, MOST_HEIGHT], &stroke, &fill)], 1);
        Ok(())
    })
}
