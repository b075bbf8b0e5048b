//! Past a limit the refusal is clear, and takes little memory. So is the end of a place to write to.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::common::{Folder, Ran};

/// Runs the command after `setup` in a shell.
fn confined(folder: &Folder, setup: &str, arguments: &str) -> Ran {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("{setup}; exec \"$0\" {arguments}"),
        env!("CARGO_BIN_EXE_matchproof"),
    ]);
    shell.current_dir(folder.path("")).output().unwrap().into()
}

#[test]
fn a_file_past_a_limit_is_refused_within_a_gigabyte() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(&b"1 2\n".repeat(1 << 20)).unwrap();
    let (bomb, deep) = (packer.finish().unwrap().repeat(1000), "[".repeat(1 << 20));
    let cases: [(Vec<u8>, &str, &str); 13] = [
        ("p edge 1000000000000 1\n".into(), "solve cardinality f", "the limit"),
        ("p edge 2 1000000000000\n".into(), "solve cardinality f", "cut short"),
        ("1000000000000 1\n2\n1\n".into(), "solve cardinality f --format metis", "the limit"),
        (
            "%%MatrixMarket matrix array real general\n9999999 9999999\n1\n".into(),
            "solve mincost f",
            "cut short",
        ),
        (
            "DIMENSION: 1000000000000\nEDGE_WEIGHT_TYPE: GEO\n".into(),
            "solve mincost f",
            "the limit",
        ),
        (":~~~~~~~~\n".into(), "solve cardinality f", "the limit"),
        ("p cnf 1000000000000 1\n".into(), "crosscheck f", "at most"),
        (
            format!("a,b\n{}\n", ",".repeat(30 << 20)).into(),
            "solve mincost f",
            "line 2: the line is longer than the limit",
        ),
        (format!("{{\"edges\": {deep}").into(), "solve cardinality f", "nested beyond the limit"),
        (
            format!("{{\"format\": 1, \"certificate\": {deep}").into(),
            "verify f",
            "nested beyond the limit",
        ),
        (
            format!("<graphml>{}", "<a>".repeat(1 << 20)).into(),
            "solve cardinality f",
            "nested beyond the limit",
        ),
        (bomb, "solve cardinality f", "limit"),
        ("".into(), "generate random --vertices 4000000000", "at most"),
    ];
    for (content, arguments, message) in cases {
        confined(&Folder::new().with("f", content), "ulimit -v 1000000", arguments)
            .fails(2, message);
    }
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let folder = Folder::new().with("old.json", "precious");
    confined(&folder, "ulimit -f 1", "generate random --vertices 5000 -o old.json")
        .fails(2, "cannot write");
    assert_eq!(
        (&*folder.read("old.json"), std::fs::read_dir(folder.path("")).unwrap().count()),
        ("precious", 1)
    );
}

#[test]
fn a_closed_pipe_is_an_error_and_no_panic() {
    let folder = Folder::new().with("g", "1 2\n");
    for arguments in [
        "solve cardinality g --json",
        "generate path",
        "export cardinality g --to lp",
        "methods",
        "completions bash",
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let child =
            folder.command(arguments).stdout(closed).stderr(Stdio::piped()).spawn().unwrap();
        Ran::from(child.wait_with_output().unwrap()).fails(2, "cannot write standard output");
    }
}

/// A graph with no edge. The comments make the file long enough to declare so many vertices.
fn isolated(vertices: usize) -> String {
    format!("p edge {vertices} 0\n{}", "c padding\n".repeat(vertices / 40))
}

#[test]
fn an_instance_that_does_not_fit_in_memory_is_bad_input() {
    let folder = Folder::new().with("f", isolated(20_000_000));
    confined(&folder, "ulimit -v 200000", "solve cardinality f").fails(2, "memory allocation of");
}

#[test]
fn a_run_that_is_refused_memory_does_not_stop_its_campaign() {
    let suite = "[[runs]]\nproblem = 'cardinality'\ninputs = ['large', 'small']";
    let folder = Folder::new()
        .with("large", isolated(40_000_000))
        .with("small", "1 2\n")
        .with("s.toml", suite);
    let ran = confined(
        &folder,
        "ulimit -v 400000; export MALLOC_ARENA_MAX=1 RAYON_NUM_THREADS=2",
        "bench s.toml --out c --threads 1",
    )
    .ok();
    assert!(ran.stdout.contains("1 out-of-memory; 1 proved"), "{}", ran.stdout);
}
