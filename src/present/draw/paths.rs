//! An augmentation step by step: one panel for each path, drawn on the matching before it.

use hashbrown::HashSet;

use super::matching::{MATCHED, mates};
use super::scene::{MAX_VERTICES, Scene};
use super::{DrawOptions, caption};
use crate::present::canvas::{AMBER, BLUE, Canvas, FAINT, GREEN, INK, Pen, RED, WHITE, pen};
use crate::present::chart::legend;
use crate::problem::augment::Augment;
use crate::problem::graph::{Edge, sorted};
use crate::problem::names::Vertex;
use crate::read::counted;
use crate::read::error::{Error, Result};

const DEFAULT_STEPS: usize = 8;
const MAX_STEPS: usize = 200;

pub(super) fn draw(
    canvas: &mut Canvas,
    instance: &Augment,
    paths: &[&[Vertex]],
    view: &DrawOptions,
) -> Result<()> {
    let graph = &instance.graph;
    let most = view.limit(30, MAX_VERTICES);
    let centre = view.centre(graph.names())?;
    let is_wanted = |&step: &usize| {
        view.window.as_ref().is_none_or(|window| window.contains(&(step as i64 + 1)))
            && centre.is_none_or(|vertex| paths[step].contains(&vertex))
    };
    let steps: Vec<usize> = (0..paths.len())
        .filter(is_wanted)
        .take(if view.window.is_some() { MAX_STEPS } else { DEFAULT_STEPS })
        .collect();
    if steps.is_empty() && (view.window.is_some() || centre.is_some()) {
        return Err(Error::input(format!(
            "none of the {} is in that view",
            counted(paths.len(), "path")
        )));
    }
    let mut text = format!(
        "{} at the start, and {} of {} or fewer.",
        counted(instance.initial.len(), "edge"),
        counted(paths.len(), "path"),
        counted(instance.parameters.k, "edge")
    );
    if steps.len() < paths.len() {
        text += &format!(" {} are shown; choose others with --window or --around.", steps.len());
    }
    caption(canvas, &text);
    legend(
        canvas,
        [
            (BLUE, "matched"),
            (GREEN, "enters the matching"),
            (RED, "leaves it"),
            (AMBER, "end of the path"),
        ],
    );

    // A small graph has one layout for all panels. In a large one, each panel shows what is near its path.
    let whole = (graph.vertex_count() <= most).then(|| Scene::of_graph(graph, &[], most, |_| None));
    let mut mates = mates(&instance.initial);
    let mut panels = Vec::new();
    // The step after the last path shows the final matching.
    for step in 0..=paths.len() {
        let path = paths.get(step).copied().unwrap_or_default();
        if steps.contains(&step) || (step == paths.len() && (whole.is_some() || paths.is_empty())) {
            let starts = if path.is_empty() { &[0][..] } else { path };
            let near = whole.is_none().then(|| {
                Scene::of_graph(
                    graph,
                    starts,
                    (most / 2).max(path.len() + 6).min(MAX_VERTICES),
                    |vertex| mates.get(&vertex).copied(),
                )
            });
            let on_path: HashSet<Edge> =
                path.windows(2).map(|two| sorted([two[0], two[1]])).collect();
            let stroke = |_, edge: Edge| match (
                on_path.contains(&sorted(edge)),
                mates.get(&edge[0]) == Some(&edge[1]),
            ) {
                (true, true) => Pen { dashes: &[4.0, 5.0], ..pen(RED, 3.0) }.into(),
                (true, false) => pen(GREEN, 5.0).into(),
                (false, true) => pen(BLUE, 4.0).into(),
                (false, false) => pen(FAINT, 1.3).into(),
            };
            let fill = |vertex| {
                if mates.contains_key(&vertex) {
                    MATCHED
                } else if path.contains(&vertex) {
                    AMBER
                } else {
                    WHITE
                }
            };
            let mut panel = Canvas::new(canvas.width / 2.0 - 8.0, 8.0);
            panel.paragraph(
                13.0,
                INK,
                &match path.len() {
                    0 => format!("At the end: {}", counted(mates.len() / 2, "edge")),
                    length => {
                        format!("Step {}: a path of {}", step + 1, counted(length - 1, "edge"))
                    }
                },
            );
            near.iter().chain(&whole).for_each(|scene| {
                panel.append(&[scene.render([panel.width, 280.0], &stroke, &fill)], 1)
            });
            panels.push(panel);
        }
        // The first, third, fifth edge and so on enter, and give every vertex of the path its new mate.
        mates.extend(self::mates(path.as_chunks().0));
    }
    canvas.append(&panels, 2);
    Ok(())
}
