//! A large file is read on several threads. The instance, its notes and its errors are those of one thread.

use matchproof::{Instance, Problem, ReadOptions};
use rand::{RngExt, SeedableRng};
use sha2::{Digest, Sha256};

use crate::common::Folder;

const ROWS: usize = 120_000;

/// Writes the two ends and the cost of an edge.
type Row = fn(u32, u32, u32) -> String;

const PLAIN: Row = |u, v, cost| format!("{u} {v} {cost}.25\n");

/// Seeded rows, among which are loops and repeated edges.
fn rows(row: Row) -> String {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let mut number = || random.random_range(1..5000);
    (0..ROWS).map(|_| row(number(), number(), number())).collect()
}

fn read(content: &str, threads: usize) -> Result<Instance, matchproof::Error> {
    let mut options = ReadOptions::default();
    options.threads = Some(threads);
    Instance::from_bytes(Problem::Mincost, content, &options)
}

#[test]
fn every_dialect_gives_the_same_instance_on_any_number_of_threads() {
    let dialects: [(&str, Row); 6] = [
        ("", PLAIN),
        ("\u{feff}u,v,cost\r\n", |u, v, cost| format!("{u},{v},{cost}.25\r\n")),
        ("\"from\",\"to\",\"weight\"\n", |u, v, cost| format!("\"{u}\",\"{v}\",{cost}.25\n")),
        ("u;v;cost\n", |u, v, cost| format!("{u};{v};{cost},25\n")),
        ("", |u, v, cost| format!("{u} {v} {{'weight': {cost}.25}}\n")),
        ("", |u, v, cost| format!("{u}.000e+00 {v}.000e+00 {cost}25.0e-02\n")),
    ];
    let expected = read(&rows(PLAIN), 1).unwrap();
    assert!(expected.notes().iter().any(|note| note.contains("repeated edges")));
    for (header, row) in dialects {
        let content = header.to_owned() + &rows(row);
        let [alone, shared] = [1, 4].map(|threads| read(&content, threads).unwrap());
        assert_eq!([alone.sha256(), shared.sha256()], [expected.sha256(); 2], "{}", row(1, 2, 3));
        assert_eq!(alone.notes(), shared.notes());
    }
}

#[test]
fn the_first_fault_is_the_one_reported() {
    let content = format!("{0}1 2 x\n{0}1 2 y\n", rows(PLAIN));
    for threads in [1, 4] {
        let error = read(&content, threads).unwrap_err().to_string();
        assert!(error.contains(&format!("line {}: the cost \"x\"", ROWS + 1)), "{error}");
    }
    assert!(read(&content, 0).unwrap_err().to_string().contains("at least 1"));
}

#[test]
fn a_name_keeps_its_first_spelling_however_late_another_comes() {
    for (first, other) in [("é", "e\u{301}"), ("e\u{301}", "é")] {
        let rows = rows(PLAIN);
        let instance =
            read(&format!("{rows}{first} 1 5\n{rows}{other} 2 5\n{rows}{first} 3 5\n"), 4).unwrap();
        assert_eq!(Vec::from_iter(instance.vertices().filter(|name| !name.is_ascii())), [first]);
    }
}

#[test]
fn the_checksum_is_that_of_the_file_although_its_text_is_changed_meanwhile() {
    let content = rows(PLAIN).replace('\n', "\r");
    let folder = Folder::new().with("f", &content);
    folder.run("solve cardinality f -o r.json").ok();
    let expected =
        String::from_iter(Sha256::digest(&content).iter().map(|byte| format!("{byte:02x}")));
    assert_eq!(folder.json("r.json")["inputs"][0]["sha256"], expected);
    folder.run("verify r.json").ok();
}

#[test]
fn a_date_and_its_zone_are_one_name_between_blanks_in_any_row() {
    let content = "a b 1\n".repeat(2000) + "28-Mar-2013 +0100 5\n";
    let instance =
        Instance::from_bytes(Problem::Cardinality, content, &Default::default()).unwrap();
    assert_eq!(Vec::from_iter(instance.vertices()), ["a", "b", "28-Mar-2013 +0100", "5"]);
}

#[test]
fn a_late_row_of_integers_is_an_edge_whatever_stands_before_it() {
    for before in ["", "é,1\n", "é,1\né,2\n", "a,1\na,2\n"] {
        let content = format!("source,target\n{}{before}5,6,7\n", "1,2\n".repeat(2000));
        let instance =
            Instance::from_bytes(Problem::Cardinality, content, &Default::default()).unwrap();
        assert_eq!(instance.vertices().last(), Some("6"), "{before}");
    }
}
