//! Reading graphs: every format and compression, and what each mistake is told.

use std::io::Write;

use serde_json::{Value, json};

use crate::common::Folder;

const GRAPHML: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="weight"/>
  <key id="d1" for="edge" attr.name="weight" attr.type="double"><default>0.5</default></key>
  <graph edgedefault="directed">
    <node id="&#49;"><data key="d0">9</data></node> <node id="2"/> <node id="3"/> <node id="4"/>
    <edge source="1" target="2"><data key="d1"> 2 </data></edge>
    <edge source="2" target="3"/> <!-- <edge source="1" target="4"/> -->
    <edge source="3" target="4"/>
  </graph>
</graphml>"#;

fn solve(content: impl AsRef<[u8]>, flags: &str) -> Value {
    Folder::new().with("g", content).solve(&format!("cardinality g --method greedy {flags}"))
}

fn size(result: &Value) -> [u64; 2] {
    ["vertices", "edges"].map(|key| result["stats"][key].as_u64().unwrap())
}

#[test]
fn every_format_gives_the_same_path() {
    let files = [
        ("table", "1 2\n2 3\n3 4\n"),
        ("table", "# comment\r\n1\t2\r\n2\t1\r\n2\t3\r\n3\t3\r\n3\t4"),
        ("table", "Target,Source,Weight\n2,1,0.5\n3,2,1\n4,3,7\n"),
        ("table", ",start,stop\n0,1,2\n1,2,3\n2,3,4\n"),
        ("table", "4 3\n1 2 10\n2 3 20\n3 4 30\n"),
        ("table", "1 2 {'weight': 1.5, 'x': 2}\n2 3 {}\n3 4 {}\n"),
        ("dimacs", "c x\np edge 4 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n"),
        ("dimacs", "p edge 4 3\n1 2\n2 3\n3 4\n"),
        ("dimacs", "p td 4 3\r\n1 2\r\nc x\r\n2 3\r\n3 4\r\n"),
        ("dimacs", "p sp 4 3\na 1 2 9\na 2 3 9\na 3 4 9\n"),
        ("metis", "% x\n4 3\n2\n1 3\n2 4\n3\n"),
        ("metis", "4 3 1\n2 7\n1 7 3 8\n2 8 4 9\n3 9\n"),
        ("metis", "4 3 010 2\n5 5 2\n5 5 1 3\n5 5 2 4\n5 5 3\n"),
        ("metis", "4 3 111\n1 5 2 7\n1 5 1 7 3 8\n% x\n1 5 2 8 4 9\n1 5 3 9"),
        (
            "matrix-market",
            "%%MatrixMarket matrix coordinate pattern general\n4 4 4\n1 2\n2 3\n3 3\n3 4\n",
        ),
        (
            "matrix-market",
            "%%MatrixMarket MATRIX coordinate complex hermitian\n%\n4 4 3\n1 2 0 1\n3 2 1 1\n3 4 0 0\n",
        ),
        (
            "matrix-market",
            "%%MatrixMarket matrix array real general\n4 4\n0\n0\n0\n0\n1\n0\n0\n0\n0\n2\n0\n0\n0\n0\n3e0\n0.0\n",
        ),
        ("graphml", GRAPHML),
        ("json", r#"{"problem": "cardinality", "edges": [[1, 2], ["2", 3, 0.5], [3, 4]]}"#),
    ];
    for (format, content) in files {
        let result = solve(content, "");
        assert_eq!(
            (&result["inputs"][0]["format"], size(&result)),
            (&json!(format), [4, 3]),
            "{content}"
        );
        assert_eq!(result["solution"], json!([["1", "2"], ["3", "4"]]), "{content}");
    }
}

#[test]
fn graphml_has_costs_with_defaults_and_is_never_whole_when_cut_short() {
    assert_eq!(Folder::new().with("g", GRAPHML).solve("mincost g")["value"], 2.5);
    for end in (10..GRAPHML.len()).step_by(23) {
        Folder::new().with("g", &GRAPHML[..end]).run("solve cardinality g").fails(2, "cut short");
    }
}

#[test]
fn reads_graph6_and_sparse6() {
    let cases = [
        ("DQc\n", [5, 4], json!([["0", "2"], ["1", "3"]])),
        (">>sparse6<<:Fa@x^", [7, 4], json!([["0", "1"], ["5", "6"]])),
    ];
    for (content, counts, solution) in cases {
        let result = solve(content, "");
        assert_eq!((size(&result), &result["solution"]), (counts, &solution));
    }
    assert_eq!(size(&solve(format!("~?@?{}", "~".repeat(336)), "")), [64, 2016]);
}

#[test]
fn blank_metis_lines_are_isolated_vertices() {
    assert_eq!(size(&solve("5 1\n\n4\n\n2\n\n", "")), [5, 1]);
    assert_eq!(size(&solve("3 3\n2 3\n1 3\n1 2\n", "")), [3, 3]);
    assert_eq!(solve("3 3\n2 3\n1 3\n1 2\n", "--format edges")["inputs"][0]["format"], "table");
}

#[test]
fn a_matrix_can_join_rows_to_columns() {
    let wide = solve("%%MatrixMarket matrix coordinate integer general\n1 2 1\n1 2 5\n", "");
    assert_eq!(wide["solution"], json!([["r1", "c2"]]));
    let symmetric = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 5\n";
    assert_eq!(
        [size(&solve(symmetric, "")), size(&solve(symmetric, "--bipartite"))],
        [[2, 1], [4, 3]]
    );
    let skew = "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n";
    assert_eq!([size(&solve(skew, "")), size(&solve(skew, "--bipartite"))], [[3, 2], [6, 4]]);
}

#[test]
fn vertices_are_names() {
    let result = solve("0 1000000000000000000\n007 7\n18446744073709551616 Zoë\n", "");
    let pairs =
        json!([["0", "1000000000000000000"], ["007", "7"], ["18446744073709551616", "Zoë"]]);
    assert_eq!(result["solution"], pairs);
    assert_eq!(size(&solve("a b\nb c\n", "")), [3, 2]);
    assert_eq!(size(&solve("u v\nv w\n", "")), [3, 2]);
    assert_eq!(size(&solve("c d\np q\n", "")), [4, 2]);
}

#[test]
fn the_empty_graph_is_proved() {
    for content in ["", "source,target\n", "p edge 0 0\n", "p edge 3 0\n", r#"{"edges": []}"#] {
        let result = Folder::new().with("g", content).solve("cardinality g");
        assert_eq!(
            (&result["status"], &result["value"]),
            (&json!("proved"), &json!(0)),
            "{content}"
        );
    }
}

#[test]
fn a_third_column_that_only_a_late_row_has_is_named() {
    let rows = String::from_iter((0..3000).map(|vertex| format!("{vertex} {}\n", vertex + 1)));
    for (last, is_named) in [("7 9 x\n", true), ("7 9 x", true), ("7 9\t \r\n", false)] {
        let folder = Folder::new().with("g", format!("{rows}{last}"));
        let summary = folder.run("solve cardinality g").ok().stdout;
        assert_eq!(summary.contains("column 3 not used"), is_named, "{last:?}: {summary}");
    }
}

#[test]
fn counts_loops_and_repeats() {
    let notes =
        Folder::new().with("g", "1 2\n2 1\n1 2\n3 3\n").run("solve cardinality g").ok().stderr;
    assert!(
        notes.contains("dropped 1 loop") && notes.contains("merged 2 repeated edges"),
        "{notes}"
    );
}

#[test]
fn reads_each_compression_in_pieces_and_never_when_cut_short() {
    type Packer = fn(&[u8]) -> Vec<u8>;
    let packers: [Packer; 4] = [
        |plain| {
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
            packer.write_all(plain).and_then(|()| packer.finish()).unwrap()
        },
        |plain| {
            let mut packer = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
            packer.write_all(plain).and_then(|()| packer.finish()).unwrap()
        },
        |plain| {
            let mut packer = lzma_rust2::XzWriter::new(Vec::new(), Default::default()).unwrap();
            packer.write_all(plain).and_then(|()| packer.finish()).unwrap()
        },
        |plain| {
            ruzstd::encoding::compress_to_vec(plain, ruzstd::encoding::CompressionLevel::Fastest)
        },
    ];
    for pack in packers {
        let packed = [pack(b"1 2\n2 3\n"), pack(b"3 4\n")].concat();
        assert_eq!(size(&solve(&packed, "")), [4, 3]);
        Folder::new()
            .with("g", &packed[..packed.len() - 3])
            .run("solve cardinality g")
            .fails(2, "cannot unpack");
    }
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let cases = [
        ("a b\nc\n", "", "g, line 2: an edge needs two vertices"),
        ("p edge 3 2\ne 1 2\ne 2 4\n", "", "g, line 3: a vertex is 4, and must be from 1 to 3"),
        ("p edge 3 2\ne 1 2\ne 2 x\n", "", "g, line 3: a vertex must be a whole number"),
        ("p edge 3 2\ne 1 2\n", "", "announces 2 edges, and it has 1"),
        (
            "p edge 1000000000000 1\ne 1 2\n",
            "",
            "g, line 1: the number of vertices is 1000000000000",
        ),
        ("DQc\nDQc\n", "", "it holds 2 graphs"),
        ("~?@?~~~\n", "", "graph6 needs 336 characters for 64 vertices, and it has 3"),
        ("<graphml><graph>\n<edge source='a'/>", "", "g, line 2: the edge has no target"),
        ("PK\x03\x04", "", "save the sheet as CSV"),
        ("p cnf 2 1\n1 2 0\n", "", "a formula, not a graph"),
        ("3 2\n2\n1 3\n1\n", "--format metis", "g, line 4: vertex 3 does not list the same edges"),
        ("3 2\n2\n1 3\n", "--format metis", "ends before the line of vertex 3"),
        ("2 1 2\n2\n1\n", "--format metis", "the METIS format 2"),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n",
            "",
            "announces 2 entries, and it has 1",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n",
            "",
            "g, line 3: the entry's value is missing",
        ),
        ("%%MatrixMarket matrix coordinate real upper\n", "", "no kind \"upper\""),
        (
            "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 1\n",
            "",
            "there are 2 points",
        ),
        ("{\"edges\": [[1, 2],\n[3]]}", "", "g, line 2: in \"edges\": entry 2"),
        ("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", "--bipartite", "is not bipartite"),
        ("1 2\n", "--format excel", "the formats are table, json"),
    ];
    for (content, flags, message) in cases {
        Folder::new()
            .with("g", content)
            .run(&format!("solve cardinality g {flags}"))
            .fails(2, message);
    }
}
