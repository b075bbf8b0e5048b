//! A hierarchy as an indented list, with each set's load against its bound, and a small graph with the
//! uses of its edges.

use hashbrown::HashMap;

use super::matching::MATCHED;
use super::scene::{Scene, Stroke};
use super::{DrawOptions, caption};
use crate::check::hierarchical::loads;
use crate::present::canvas::{AMBER, Anchor, BLUE, Canvas, FAINT, GREY, INK, PALE, pen, shortened};
use crate::present::chart::legend;
use crate::problem::graph::sorted;
use crate::problem::hierarchical::{Hierarchical, Use};
use crate::read::error::{Error, Result};

const ROW: f64 = 20.0;
const MAX_DRAWN_VERTICES: usize = 40;

pub(super) fn draw(
    canvas: &mut Canvas,
    instance: &Hierarchical,
    uses: &[Use],
    view: &DrawOptions,
) -> Result<()> {
    let Hierarchical { hierarchy, graph, .. } = instance;
    let (_, loads) = loads(instance, uses)?;
    let root = hierarchy.root() as usize;
    let find = |name: &String| {
        (0..root)
            .find(|&set| instance.name(set) == name)
            .ok_or_else(|| Error::input(format!("the instance has no group or vertex {name:?}")))
    };
    let top = view.around.as_ref().map_or(Ok(root), find)?;
    // Only the sets below `top` get a depth. The root has no row, so it alone is at depth 0.
    let mut depths = vec![None; root + 1];
    depths[top] = Some(usize::from(top != root));
    hierarchy
        .upwards()
        .rev()
        .filter(|&(set, _)| set != top)
        .for_each(|(set, parent)| depths[set] = depths[parent].map(|depth| depth + 1));
    let mut rows: Vec<(usize, usize)> = hierarchy.order[1..]
        .iter()
        .filter_map(|&set| Some((set as usize, depths[set as usize]?)))
        .collect();

    // Show whole levels from the top while they fit, and at least a part of the first one below it.
    let all = rows.len();
    let most = view.limit(60, usize::MAX);
    let mut levels: Vec<usize> = rows.iter().map(|&(_, depth)| depth).collect();
    levels.sort_unstable();
    let deepest = levels
        .get(most)
        .map_or(usize::MAX, |&cut| (cut - 1).max(levels[0] + usize::from(top != root)));
    rows.retain(|&(_, depth)| depth <= deepest);
    rows.truncate(most);
    if rows.len() < all {
        caption(
            canvas,
            &format!(
                "{} of {all} groups and vertices, from the top. Choose others with --around and --limit.",
                rows.len()
            ),
        );
    }
    legend(canvas, [(BLUE, "load"), (AMBER, "load at the bound"), (PALE, "room left")]);
    canvas.grow(8.0);
    let bars = [0.32 * canvas.width, (0.78 * canvas.width).min(canvas.width - 110.0)];
    for (set, depth) in rows {
        let y = canvas.grow(ROW) + ROW / 2.0;
        let (load, bound) = (loads[set], hierarchy.bounds[set].map(i128::from));
        let x = 16.0 * (depth - 1).min(9) as f64;
        let is_group = set >= graph.vertex_count();
        (1..depth.min(10)).for_each(|level| {
            canvas.line(
                [16.0 * level as f64 - 11.0, y - ROW / 2.0],
                [16.0 * level as f64 - 11.0, y + ROW / 2.0],
                pen(FAINT, 1.0),
            )
        });
        canvas.text(
            [x, y],
            Anchor::Start,
            if is_group { 13.0 } else { 12.0 },
            if is_group { INK } else { GREY },
            &shortened(instance.name(set), ((bars[0] - x) / 8.0).max(4.0) as usize),
        );
        let (width, height) = (bars[1] - bars[0], if is_group { 14.0 } else { 8.0 });
        if let Some(bound) = bound {
            canvas.bar([bars[0], y - height / 2.0], [width, height], PALE);
            canvas.bar(
                [bars[0], y - height / 2.0],
                [width * load as f64 / bound.max(1) as f64, height],
                if load == bound { AMBER } else { BLUE },
            );
        }
        let text = bound
            .map_or_else(|| format!("{load}, with no bound"), |bound| format!("{load} of {bound}"));
        canvas.text([bars[1] + 8.0, y], Anchor::Start, 12.0, INK, &text);
    }

    if graph.vertex_count() <= MAX_DRAWN_VERTICES {
        canvas.grow(10.0);
        let is_simple =
            instance.weights.is_some() && instance.capacities.iter().all(|&capacity| capacity == 1);
        caption(
            canvas,
            match (is_simple, &instance.weights) {
                (true, _) => "The edges with their weights.",
                (false, Some(_)) => "The edges, each with its weight, its uses and its capacity.",
                (false, None) => "The edges, each with its uses and its capacity.",
            },
        );
        let times: HashMap<_, _> =
            uses.iter().map(|used| (sorted(used.ends), used.times)).collect();
        let stroke = |number: usize, edge| {
            let used = times.get(&sorted(edge)).copied().unwrap_or(0);
            Stroke {
                pen: if used > 0 { pen(BLUE, 4.0) } else { pen(FAINT, 1.3) },
                label: Some(
                    match instance.weights.as_ref().map(|weights| weights.number(number)) {
                        Some(weight) if is_simple => weight.to_string(),
                        Some(weight) => format!("{weight}: {used}/{}", instance.capacities[number]),
                        None => format!("{used}/{}", instance.capacities[number]),
                    },
                ),
            }
        };
        canvas.append(
            &[Scene::of_graph(graph, &[], MAX_DRAWN_VERTICES, |_| None).render(
                [canvas.width, 480.0],
                &stroke,
                &|_| MATCHED,
            )],
            1,
        );
    }
    Ok(())
}
