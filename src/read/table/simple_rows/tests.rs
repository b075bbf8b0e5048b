//! Batches must give what [`Table::advance`] gives, on any number of threads.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::problem::graph::Edge;
use crate::read::reading::TableLayout;
use crate::read::table::Roles;
use crate::read::text::Text;

const PLAIN: [&str; 12] =
    ["0", "7", "123456789", "007", "-3", "2.50", "MP*1", "a@b.c", "x_[y]", "3/8", "a+b", "\"12\""];
const ODD: [&str; 26] = [
    "1e+05",
    "\"1e+05\"",
    "12.0",
    "28-Mar-13",
    "28.03.2013",
    "\"28.03.2013\"",
    "2013-03-08",
    "6:40",
    "PM",
    "+0100",
    "date",
    "time",
    "\"q\"",
    "\" 7\"",
    "\"a\"\"b\"",
    "\"a\nb\"",
    "#",
    "é",
    "e\u{301}",
    "\u{feff}",
    "",
    "1,5",
    "(0,",
    "{'w': 1}",
    "{'w': \"a\", 'x': 2}",
    "{'w': 1",
];

/// A row's edge, and the text and the number of each cell.
type Read = (Edge, Vec<(String, u64)>);

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Singly,
    Rows,
    Pairs,
}

/// The first `width` cells of each row up to the first error, that error, and how many rows came in batches.
fn read(
    text: &Text,
    layout: &TableLayout,
    width: usize,
    way: Way,
) -> (Vec<Read>, Option<String>, usize) {
    // The third column holds times or numbers, by chance.
    let (third, mut roles) =
        (Vec::from_iter(2..width), Roles { names: vec![0, 1], ..Roles::default() });
    *(if text.content.len().is_multiple_of(2) { &mut roles.times } else { &mut roles.numbers }) =
        third;
    let mut table = Table::open(text, layout).unwrap().respelling(roles, layout);
    let (mut names, mut batches) = (Numbering::new(100, false), Batches::default());
    let (mut rows, mut in_batches) = (Vec::new(), 0);
    let owned = |word: Word| (word.text.to_owned(), word.number);
    loop {
        match table.advance() {
            Ok(true) => {}
            end => return (rows, end.err().map(|error| error.to_string()), in_batches),
        }
        let cells = (0..width).map(|at| owned(Word::new(table.cell(at)))).collect();
        rows.push((names.edge([table.cell(0), table.cell(1)]), cells));
        let take = &mut |batch: &Batch| {
            for (edge, row) in batch.rows() {
                let cell = |at| owned(row.cell(at).unwrap_or(Word::new("")));
                rows.push((edge, (0..width).map(cell).collect()));
                in_batches += 1;
            }
            Ok(())
        };
        let shape = Shape { width, ends: [0, 1], accepts: &|_| true };
        // With no pause, every row is offered to a batch.
        table.next_batch = 2;
        match way {
            Way::Singly => {}
            Way::Rows => table.take_rows(shape, &mut names, &mut batches, take).unwrap(),
            Way::Pairs => table.take_integer_pairs(&mut names, &mut batches, take).unwrap(),
        }
    }
}

#[test]
fn a_batch_has_the_cells_that_single_rows_have() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let cells = [&PLAIN.repeat(4)[..], &PLAIN[..3].repeat(8), &ODD].concat();
    let mut in_batches = [0; 3];
    for mark in [' ', ',', '\t', ';', '|', '+'].repeat(1000) {
        let mut layout = TableLayout::plain(mark, 0);
        match random.random_range(0..10) {
            0 => layout.decimal = ',',
            1 => layout.float_ids = vec![1],
            2 => layout.verbatim = true,
            3 => layout.trailing_separator = true,
            4 => (layout.header, layout.repeated_header) = (true, true),
            _ => {}
        }
        let mut pick = |pieces: &[&'static str]| *pieces.choose(&mut random).unwrap();
        let header = "u v 7\n".replace(' ', &mark.to_string());
        let mut content = header.repeat(2);
        for column in (0..3).cycle().take(60) {
            content.extend([
                pick(&["", "", "", " ", "  "]),
                pick(&cells),
                pick(&["", "", "", "", "", " "]),
            ]);
            content += &if column < 2 { mark.to_string() } else { pick(&["\n", "\r\n"]).into() };
        }
        let text = Text::new("", content + &header).unwrap();
        for (kind, (width, way)) in
            [(3, Way::Rows), (2, Way::Rows), (2, Way::Pairs)].into_iter().enumerate()
        {
            let ((rows, error, count), single) =
                (read(&text, &layout, width, way), read(&text, &layout, width, Way::Singly));
            assert_eq!((rows, error), (single.0, single.1), "{:?}", text.content);
            in_batches[kind] += count;
        }
    }
    assert!(in_batches.iter().all(|&rows| rows > 1000), "{in_batches:?}");
}

#[test]
fn other_threads_change_nothing_in_long_runs() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    // The cell in quotes has lines that look like rows, and many cuts go through it.
    let quoted = format!("\"a\n{}\"", "1,2\n".repeat(20));
    for (names, way) in
        [(["7", "8"], Way::Pairs), (["n", "é"], Way::Rows), (["7", &quoted], Way::Rows)]
    {
        let mut content = String::new();
        for stop in ["# a comment\n", "\n", "1,2,3\n", "e\u{301}7,1\n", "\"never closed\n1,2\n"] {
            let end =
                content.len() + random.random_range(LONG_RUN..LONG_RUN + 2 * AHEAD * LONG_BATCH);
            while content.len() < end {
                let [u, v] = [(); 2].map(|()| match names[usize::from(random.random_bool(0.2))] {
                    name if name == quoted => quoted.clone(),
                    name => format!("{name}{}", random.random_range(0..5000)),
                });
                content += &format!("{u},{v}\n");
            }
            content += stop;
        }
        let (text, layout) = (Text::new("", content).unwrap(), TableLayout::plain(',', 0));
        let (expected, error, _) = read(&text, &layout, 2, Way::Singly);
        assert!(error.as_ref().is_some_and(|error| error.ends_with("never closed")), "{error:?}");
        let found = threads::on_threads(Some(3), || Ok(read(&text, &layout, 2, way))).unwrap();
        assert!(found.0 == expected && found.1 == error);
        assert!(found.2 > expected.len() / 2, "{} of {}", found.2, expected.len());
    }
}
