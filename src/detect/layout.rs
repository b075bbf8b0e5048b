//! The layout of an instance's own file: first its format, and then for a table all that a table leaves open.

use std::cell::LazyCell;

use super::content::Content;
use super::format::Format;
use super::grid::{Grid, Question, Verdict};
use super::table::Head;
use super::{
    Dialect, ReadOptions, board, edge_list, foreign, lookalikes, matrix, points, records, stream,
};
use crate::problem::kind::Problem;
use crate::read::error::Result;
use crate::read::reading::Layout;
use crate::read::{Log, Preset, Text};

pub(super) fn of(
    problem: Problem,
    text: &Text,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Layout> {
    let options =
        &ReadOptions { dialect: records::dialect(text, &options.dialect), ..options.clone() };
    // The first rows are split once, and only if the text may be a table.
    let head = LazyCell::new(|| Head::find(text, &options.dialect));
    let (content, bipartite) = (Content::of(problem, options), options.parameters.bipartite);
    let format = match options.format.as_deref().map(Format::named).transpose()? {
        Some(Format::Matrix) if !text.bytes.is_empty() => Format::Npy,
        Some(Format::Records) | None => {
            foreign::refuse(text)?;
            let format = Format::detect(content, text, options, || head.as_ref().ok())?;
            // Two jobs may be called x and y, and a few small numbers pass for METIS by chance.
            let is_open = match format {
                Format::Points => {
                    bipartite
                        && head.as_ref().is_ok_and(|head| {
                            points::are_planar(head) || points::has_other_axes(head)
                        })
                }
                Format::Metis => bipartite,
                _ => format == Format::Table,
            };
            let head = (is_open && options.columns.is_none()).then(|| head.as_ref().ok()).flatten();
            let found = head.map(|head| matrix_or_edges(head, content, options, log));
            found.transpose()?.flatten().unwrap_or(format)
        }
        Some(format) => format,
    };
    if !matches!(content, Content::Graph { .. }) && !matches!(format, Format::Table | Format::Json)
    {
        let kind = if matches!(content, Content::Board) { "a board" } else { "a link stream" };
        return Err(text.error(format!(
            "{kind} must be a table or JSON, and its format is {}",
            format.name()
        )));
    }
    if options.columns.is_some() && format != Format::Table && !matches!(content, Content::Stream) {
        return Err(text.error(format!(
            "--columns applies to an edge list, and its format is {}",
            format.name()
        )));
    }
    if let Some(layout) = format.layout(content, text, options, log)? {
        return Ok(layout);
    }
    let (head, notes) = (head.as_ref().map_err(Clone::clone)?, &mut log.notes);
    let columns = options.columns.as_deref();
    notes.extend(head.notes());
    Ok(match (content, format) {
        (Content::Graph { .. }, Format::Points) => Layout::Points(points::layout(head, notes)?),
        (Content::Graph { .. }, Format::Matrix) => {
            let (is_assignment, zeros) =
                (options.preset == Some(Preset::Assignment), content.zeros(options));
            Layout::Matrix(matrix::layout(head, bipartite, is_assignment, zeros, notes)?)
        }
        (Content::Graph { wanted, has_costs }, _) => {
            let minimises = has_costs && !options.parameters.maximize;
            let told = Dialect { header: Some(true), ..options.dialect.clone() };
            let is_header = head.dialect.header.is_none() && edge_list::has_unnamed_ends(head);
            let head = if is_header { &head.under(&told) } else { head };
            let likely = edge_list::likely_ends(head);
            let list = edge_list::layout(head, columns, likely, bipartite, wanted, notes)?;
            notes.extend(
                columns
                    .is_none()
                    .then(|| edge_list::doubts(head, &list, wanted, minimises))
                    .into_iter()
                    .flatten(),
            );
            Layout::EdgeList(list)
        }
        (Content::Board, _) => Layout::Board(board::layout(head, notes)?),
        (Content::Stream, _) => {
            Layout::LinkStream(stream::layout(head, columns, bipartite, notes)?)
        }
    })
}

/// The format of a table that can be a matrix. Where it has another fair reading, `log` gets the doubt.
fn matrix_or_edges(
    head: &Head,
    content: Content,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Option<Format>> {
    let Content::Graph { wanted, has_costs } = content else { return Ok(None) };
    let question = Question {
        is_assignment: options.preset == Some(Preset::Assignment),
        bipartite: options.parameters.bipartite,
        has_numbers: has_costs || wanted.bare_weights,
        needs_numbers: has_costs,
    };
    let head = head.without_trailing_separator();
    let grid = Grid::of(&head, question.is_assignment);
    let verdict = grid.verdict(question);
    let is_matrix = matches!(verdict, Some(Verdict::Matrix { .. }));
    if has_costs {
        log.notes.extend(lookalikes::framed_matrix(&head, question.bipartite)?);
    }
    log.doubt = verdict.and_then(|verdict| grid.doubt(verdict, question.bipartite));
    if has_costs && !is_matrix && !question.bipartite && lookalikes::may_be_points(&head) {
        let doubt = log.doubt.get_or_insert_with(|| "read as an edge list".to_owned());
        doubt.push_str("; if each row is a point, pass --format points");
    }
    Ok(verdict.map(|_| if is_matrix { Format::Matrix } else { Format::Table }))
}
