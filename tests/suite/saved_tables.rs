//! Tables as spreadsheets, pandas, R, NumPy and NetworkX save them. Each gives what the clean one gives, or
//! a message that says what settles it.

use serde_json::{Value, json};

use crate::common::Folder;

const EDGES: &str = "source,target,cost\n1,2,1250.5\n2,3,0.25\n3,4,-7\n4,1,2000\n";

/// What a result says, apart from how its files were read.
#[track_caller]
fn answer(folder: Folder, question: &str) -> Value {
    let result = folder.solve(question);
    json!([result["value"], result["solution"], result["stats"]["vertices"]])
}

#[track_caller]
fn all_agree(question: &str, files: &[(&str, &str)]) {
    let read = |(content, flags): &(&str, &str)| {
        answer(Folder::new().with("f", content), &format!("{question} {flags}"))
    };
    files[1..].iter().for_each(|file| assert_eq!(read(file), read(&files[0]), "{}", file.0));
}

#[test]
fn every_spelling_of_an_edge_list_gives_one_answer() {
    let titled = |title: &str| format!("{title}{EDGES}");
    let [short, long, grouped] =
        ["Costs\n", "Report, with a comma\nExported,2024\n,,\n", "Ends,,Money\n"].map(titled);
    all_agree(
        "mincost f",
        &[
            (EDGES, ""),
            (&short, ""),
            (&long, ""),
            (&grouped, ""),
            ("Costs of 2024\n\nfirst,second,euros\n1,2,1250.5\n2,3,0.25\n3,4,-7\n4,1,2000\n", ""),
            ("a title\nof two lines\n1 2 1250.5\n2 3 0.25\n3 4 -7\n4 1 2000\n", "--skip-rows 2"),
            (
                "sep=;\r\nSource;Target;Cost (EUR)\r\n1;2;1.250,5\r\n;;\r\n2;3;0,25\r\n3;4;−7\r\n4;1;2.000\r\n\x1a",
                "",
            ),
            ("1\t2\t1\u{a0}250,5\n2\t3\t0,25\n3\t4\t-7\n4\t1\t2\u{a0}000\n", ""),
            ("1 2 1250,5\n2 3 0,25\n3 4 -7,0\n4 1 2000,0\n", ""),
            ("1,2,\"1,250.5\"\n2,3,0.25\n3,4,-7\n4,1,\"2,000\"\n", ""),
            (
                "source,target,cost\n1,2,1250.5\n2,3,0.25\n\u{feff}source,target,cost\n3,4,-7\n4,1,2000\n",
                "",
            ),
            (",0,1,2\n0,1.0,2.0,1250.5\n1,2.0,3.0,0.25\n2,3.0,4.0,-7.0\n3,4.0,1.0,2000.0\n", ""),
            (",Unnamed: 0,a,b,c\n0,0,1,2,1250.5\n1,1,2,3,0.25\n2,2,3,4,-7\n3,3,4,1,2000\n", ""),
            ("id,source,target,euros\n7,1,2,1250.5\n8,2,3,0.25\n9,3,4,-7\n10,4,1,2000\n", ""),
            (
                "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 1250.5\n\"2\" 2 3 0.25\n\"5\" 3 4 -7\n\"9\" 4 1 2e+03\n",
                "",
            ),
            ("from to weight\n1 1 2 1250.5\n2 2 3 0.25\n3 3 4 -7\n4 4 1 2000\n", ""),
            (
                "\"\";\"from\";\"to\";\"w\"\n\"1\";1;2;1250,5\n\"2\";2;3;0,25\n\"3\";3;4;-7\n\"4\";4;1;2000\n",
                "",
            ),
            (
                "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,1250.5\n2,3,Undirected,1,,,0.25\n3,4,Undirected,2,,,-7.0\n4,1,Undirected,3,,,2000.0\n",
                "",
            ),
            (
                "1 2 {'weight': 1250.5, 'a': 1}\n2 3 {'a': 'x, y', 'weight': 0.25}\n3 4 {'weight': -7, 'a': \"'\"}\n4 1 {'weight': np.float64(2000.0)}\n",
                "",
            ),
            (
                "1,2,{'weight': 1250.5}\n2,3,{'weight': 0.25}\n3,4,{'weight': -7}\n4,1,{'weight': 2000}\n",
                "",
            ),
            (
                "# cost u v\n1.2505e+03 1.000e+00 2.000e+00\n2.5e-01 2.000e+00 3.000e+00\n-7.0e+00 3.000e+00 4.000e+00\n2.0e+03 4.000e+00 1.000e+00\n",
                "",
            ),
            ("4 4\n1 2 1250.5\n2 3 0.25 # a bargain\n3 4 -7\n4 1 2000\n", ""),
            ("% sym weighted\n% 4 4 4\n1 2 1250.5\n2 3 0.25\n3 4 -7\n4 1 2000\n", ""),
            (
                "9:1250.5:1:2\n9:0.25:2:3\n9:-7:3:4\n9:2000:4:1\n",
                "--separator : --columns _,number,u,v",
            ),
        ],
    );
}

#[test]
fn every_encoding_gives_the_same_names() {
    let text = "Zoë B,Ré\nRé,c\nc,d\n";
    let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let files = [
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        b"Zo\xeb B,R\xe9\rR\xe9,c\rc,d".into(),
        b"Zo\xc3\xab B,R\xc3\xa9\nR\xe9,c\nc,d".into(),
        "Zoë B\u{a0},Ré\nRe\u{301},c\nc,d\n".into(),
    ];
    for content in files {
        assert_eq!(
            answer(Folder::new().with("f", content), "cardinality f"),
            json!([2, [["Zoë B", "Ré"], ["c", "d"]], 4])
        );
    }
    let folder = Folder::new().with("f", b"\x83\x7c,\x95\x5c\n");
    assert!(folder.run("solve cardinality f").stderr.contains("--encoding"));
    assert_eq!(
        folder.solve("cardinality f --encoding shift_jis")["solution"],
        json!([["ポ", "表"]])
    );
}

#[test]
fn names_that_only_look_alike_stay_apart() {
    let ran =
        Folder::new().with("f", "\"two\nlines\",Lab.\nlab,x\n").run("solve cardinality f").ok();
    assert!(
        ran.stdout.starts_with("2 edges") && ran.stderr.contains("\"lab\" and \"Lab.\" look alike")
    );
    let folder = Folder::new().with("f", "1 1.0\n1e0 01\n1.10 1.1\nNA nan\n(0, 1) (1, 0)\n");
    assert_eq!(folder.solve("cardinality f")["value"], 5);
    assert_eq!(
        Folder::new().with("f", "a b\nu v\nleft right\n").solve("cardinality f")["value"],
        3
    );
}

#[test]
fn every_spelling_of_a_stream_gives_one_answer() {
    all_agree(
        "temporal f --gamma 2 --delta 12h",
        &[
            ("t,u,v\n2024-02-12 13:00,1,2\n2024-02-13 01:00,1,2\n", ""),
            ("Ward 4\n\nTarget;Time;Source\n2;12/02/2024 13:00;1\n2;13/02/2024 01:00;1\n", ""),
            ("2/12/24 1:00 PM 1 2\n2/13/24 1:00 AM 1 2\n", ""),
            ("1,2,\"Feb 12, 2024 13:00\"\n1,2,13 February 2024 1:00\n", ""),
            ("date,time,u,v\n12.02.2024,13:00,1,2\n13.02.2024,01:00,1,2\n", ""),
            ("2024-02-12,13:00,1,2\n2024-02-13,01:00,1,2\n", ""),
            (",0,1,2\n0,2024-02-12 13:00:00,1,2\n1,2024-02-13 01:00:00,1,2\n", ""),
            ("t;u;v\n45334,541667;1;2\n45335,041667;1;2\n", "--dates serial"),
            ("t,u,v\n202402121300,1,2\n202402130100,1,2\n", "--dates ymd"),
            ("1.000e+00 2.000e+00 1.7077428e+09\n1.000e+00 2.000e+00 1.707786e+09\n", ""),
        ],
    );
    let clocks = Folder::new().with("f", "9:00,a,b\n09:05:30,a,b\n");
    assert_eq!(
        clocks.solve("temporal f --gamma 2 --delta 5m")["solution"],
        json!([[108, "a", "b"]])
    );
    let sides = Folder::new().with("f", "% bip\n1 2 1 1300000000\n2 1 1 1300000000\n");
    assert_eq!(sides.solve("temporal f --gamma 1")["value"], 2);
}

#[test]
fn every_spelling_of_points_a_matrix_or_a_board_gives_one_answer() {
    all_agree(
        "mincost f",
        &[
            ("name,x,y\n1,0,0.5\n2,3,4.5\n", ""),
            ("Sites\nY (km);Name;X (km);\n0,5;1;0;\n4,5;2;3;\n", ""),
            ("name,x,y\n1,0,0.5\n2,3,4.5\nTotal,3,5\n", ""),
            ("\"x\" \"y\"\n\"1\" 0 0.5\n\"2\" 3 4.5\n", ""),
            (",site,x,y\n0,1,0,0.5\n1,2,3,4.5\n", ""),
            ("# x y\n0.0e+00 5.0e-01\n3.0e+00 4.5e+00\n", ""),
        ],
    );
    all_agree(
        "mincost f",
        &[
            (",a,b,c\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n", ""),
            ("Distances\n;a;b;c;\na;0;1,5;2;\nb;1,5;0;3;\nc;2;3;0;\n", ""),
        ],
    );
    all_agree(
        "slots f",
        &[
            (
                "slot,time,flight,earliest,latest\nS1,6:00,15,6:00,6:30\nS2,6:20,,,\n,,16,5:50,6:05\n",
                "",
            ),
            (
                "Board\n,Slot,Time,Flight,Earliest,Latest\n0,S1,6:00,15.0,6:00,6:30\n1,S2,6:20,,,\n2,,,16.0,5:50,6:05\n",
                "",
            ),
            (
                "slot time flight earliest latest\n1 S1 6:00 15 6:00 6:30\n2 S2 6:20 NA NA NA\n3 NA NA 16 5:50 6:05\n",
                "",
            ),
            (
                "S1;3/14/24 6:00;15;3/14/24 6:00;3/14/24 6:30\nS2;3/14/24 6:20;;;\n;;16;3/14/24 5:50;3/14/24 6:05\n",
                "",
            ),
        ],
    );
}

#[test]
fn a_square_table_is_a_matrix_for_every_problem() {
    let files = [
        ("1 2\n2 3\n3 4\n", ""),
        ("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", ""),
        (",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,1\n4,0,0,1,0\n", ""),
        (",0,1\n0,1,2\n1,2,3\n2,3,4\n", ""),
        ("```text\n1 2\n2 3\n3 4\n```\n", ""),
    ];
    all_agree("cardinality f", &files);
}

#[test]
fn side_files_and_solutions_go_through_the_same_layer() {
    let folder = || Folder::new().with("g", "1 2 3\n2 3 3\n3 Ré 3\n");
    let groups = [
        "name,parent,bound\n2,10,3\n3,10,\n10,,4\nRé,,2\n",
        "Groups\n;Bound;Name;Parent\n0;3,0;2;10.0\n1;;3;10.0\n2;4,0;10;\n3;2,0;Re\u{301};\n",
        "\"name\" \"parent\" \"bound\"\n\"1\" \"2\" 10 3\n\"2\" \"3\" 10 NA\n\"3\" \"10\" NA 4\n\"4\" \"Ré\" NA 2\n",
    ];
    for content in groups {
        assert_eq!(
            folder().with("f", content).solve("hierarchical g --groups f")["value"],
            3,
            "{content}"
        );
    }
    let pairs = [
        "Matched\nu;v\n2;3\n",
        ",0,1\n0,2.0,3.0\n",
        "2.000e+00 3.000e+00\n",
        "\"\",\"V1\",\"V2\"\n\"1\",2,3\n",
        "\"V1\" \"V2\"\n\"1\" 2 3\n",
    ];
    for content in pairs {
        let folder = folder().with("f", content);
        assert_eq!(folder.solve("augment g -k 1 --initial f")["value"], 1, "{content}");
        assert_eq!(
            folder.run("score cardinality g --solution f --json").json()["ratio"],
            0.5,
            "{content}"
        );
    }
    for paths in [",v0,v1,v2,v3\n0,2,3,NA,NA\n1,1,2,3,Ré\n", "[[2, 3], [1, 2, 3, \"Re\u{301}\"]]"]
    {
        assert_eq!(
            folder().with("f", paths).run("score augment g -k 3 --solution f --json").json()["ratio"],
            1.0
        );
    }
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let cases = [
        (
            "mincost",
            "a,b,\"1,250\"\n",
            "line 1: \"1,250\" can be 1.250 or 1250",
            "--decimal point",
            1250,
        ),
        (
            "mincost",
            "u,v,km,euros\n1,2,3,4\n",
            "whether \"km\" or \"euros\" is the cost",
            "--columns u,v,_,number",
            4,
        ),
        (
            "mincost",
            "a,b,1\nc,d,2,5\n",
            "line 2: the row has 4 fields, and another has 3",
            "--columns u,v,number",
            3,
        ),
        ("cardinality", "a b\nLee Road c\n", "line 2: the row has 3 fields", "--columns u,v", 2),
        (
            "cardinality",
            "0,a,b\n1,b,c\n2,c,a\n",
            "whether the first column numbers the rows",
            "--columns _,u,v",
            1,
        ),
        (
            "cardinality",
            "from to\n1 7 8\n2 8 9\n3 9 7\n",
            "whether the first column numbers the rows",
            "--columns _,u,v",
            1,
        ),
        (
            "cardinality",
            "Pairs\na,b\nc,d\n",
            "line 1: an edge needs two vertices",
            "--skip-rows 1",
            2,
        ),
        (
            "cardinality",
            "# Nodes: 9 Edges: 3\n1 2\n3 4\n",
            "line 1: it announces 3 rows, and the file has 2",
            "--skip-rows 1",
            2,
        ),
        (
            "temporal --gamma 1",
            "% sym positive\n% 3 2 2\n1 2 1 1300000000\n",
            "line 2: it announces 3 rows",
            "--skip-rows 2",
            1,
        ),
        (
            "temporal --gamma 2 --delta 1d",
            "01/02/2024,a,b\n02/02/2024,a,b\n",
            "can be 2024-02-01 or 2024-01-02",
            "--dates dmy",
            1,
        ),
        ("mincost", "a b 0,5\nc d 1,5\n", "the edge has no cost", "--separator space", 2),
        (
            "mincost",
            ",j1,j2,j3\nw1,4,1,3\nw2,2,0,5\n",
            "whether the numbers are vertices",
            "--format matrix --bipartite",
            3,
        ),
        (
            "cardinality",
            "from to\n2 a b\n5 b c\n",
            "whether the first column numbers the rows",
            "--columns _,u,v",
            1,
        ),
    ];
    for (question, content, message, flag, value) in cases {
        let folder = Folder::new().with("f", content);
        let ran = folder.run(&format!("solve {question} f"));
        assert!(ran.stderr.contains(flag), "{}", ran.stderr);
        ran.fails(2, message);
        assert_eq!(folder.solve(&format!("{question} f {flag}"))["value"], value, "{content}");
    }
}

#[test]
fn a_likely_reading_gets_a_note_with_the_flag_for_the_other() {
    let cases = [
        ("mincost", "a;b;1,250\n", "--decimal point", [json!(1.25), json!(1250)]),
        ("mincost", "a;b;1.250\n", "--decimal comma", [json!(1.25), json!(1250)]),
        ("cardinality", "4 2\n0 1\n1 3\n", "--header yes", [json!(2), json!(1)]),
        ("cardinality", "u v\na b\n", "--header no", [json!(1), json!(2)]),
        (
            "cardinality",
            "Team A,Team B\nsource,target\na,b\n",
            "--skip-rows 1",
            [json!(3), json!(1)],
        ),
        (
            "temporal --gamma 2 --delta 86400",
            "20240229 a b\n20240301 a b\n",
            "--dates ymd",
            [json!(0), json!(1)],
        ),
    ];
    for (question, content, flag, values) in cases {
        let folder = Folder::new().with("f", content);
        assert!(folder.run(&format!("solve {question} f")).ok().stderr.contains(flag), "{content}");
        assert_eq!(
            ["", flag].map(|flag| folder.solve(&format!("{question} f {flag}"))["value"].take()),
            values
        );
    }
}

#[test]
fn no_rule_for_untidy_files_changes_a_tidy_one() {
    let cases = [
        ("mincost", "# Format: u v\n1 2 5\n3 4 7\n", 12),
        ("mincost", "id,partner,cost\n1,2,5\n2,3,7\n3,4,1\n", 6),
        ("mincost", "x,y,distance\n1,2,5\n3,4,7\n", 12),
        ("cardinality", "id,mentor,floor\n1,7,2\n2,8,2\n3,9,2\n", 3),
        ("cardinality", "Main St 12,4\nMain St 14,5\nOak Ave 3,6\n", 3),
        ("cardinality", "1.0,1.1\n2.0,1.0\n3.0,2.0\n", 2),
        ("cardinality", "node1 node2\nnode3 node4\n", 2),
        ("cardinality", "Exam\nsource,target\na,b\n", 1),
        ("temporal --gamma 1", "u,v,date,duration\na,b,2013-03-28,0:30\na,b,2013-03-28,1:30\n", 1),
    ];
    for (question, content, value) in cases {
        assert_eq!(
            Folder::new().with("f", content).solve(&format!("{question} f"))["value"],
            value,
            "{content}"
        );
    }
}

#[test]
fn no_part_of_a_row_is_lost_or_taken_for_a_vertex() {
    let cases = [
        ("temporal --gamma 1", "a b 6:40 AM\na b 6:40 PM\n", 2),
        ("temporal --gamma 1", "2013-03-28 06:40 CET a b\n2013-03-28 1:40 a.m. EDT a c\n", 1),
        (
            "temporal --gamma 1 --dates ymd",
            "Date,Time,From,To\n20130328,06:40,a,b\n20130329,06:40,a,b\n",
            2,
        ),
        (
            "temporal --gamma 1",
            "date,time,u,v\n2013-03-28 00:00:00,6:40,a,b\n2013-03-29 00:00:00,6:40,a,b\n",
            2,
        ),
        ("mincost", "X,worker,job,cost\n1,a,b,5\n2,b,c,7\n", 5),
        ("mincost", "0,1,2\na,b,5\nc,d,8\n", 13),
        ("mincost", "u v cost\na b 0,5\nc d 1,5\n", 2),
        ("mincost", "a|b|0,5\nc|d|1,5\n", 2),
        ("mincost", "0,1,2,3\n0,1,5,5\n1,0,5,5\n5,5,0,2\n5,5,2,0\n", 3),
        ("mincost", ",a,b,c,d\na,,NA,4,\nb,,,1,5\nc,,,,inf\nd,,,,0\n", 9),
        ("cardinality", "\"V1\",\"V2\"\n\"a\",\"b\"\n", 1),
        (
            "cardinality",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,0,0\n\"2\",1,0,0,0\n\"3\",0,0,0,1\n\"4\",0,0,1,0\n",
            2,
        ),
    ];
    for (question, content, value) in cases {
        assert_eq!(
            Folder::new().with("f", content).solve(&format!("{question} f"))["value"],
            value,
            "{content}"
        );
    }
    for cut in
        ["6 5\n0 1 5\n2 3 1\n1 2", "a b {}\nc d {'weig", "# Nodes: 4 Edges: 2\nfrom to\n0 1\n"]
    {
        Folder::new().with("f", cut).run("solve cardinality f").fails(2, "cut short");
    }
    let folder = Folder::new()
        .with("f", "a,b,5\n")
        .with("g", "name,group,bound\na,lab,3\nb,lab,3\nlab,,2\n")
        .with("s", "worker,job,n\na,b,1\n");
    assert_eq!(
        folder.run("score hierarchical f --groups g --solution s --json").json()["ratio"],
        1.0
    );
}
