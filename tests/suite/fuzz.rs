//! Damaged files never cause a panic, and a damaged result never verifies with a false claim.
//! `MATCHPROOF_FUZZ=100` makes each test a hundred times as long.

use std::fs;

use matchproof::{Answer, ErrorKind, Instance, Problem, ReadOptions, SolveOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::Value;

use crate::common::{Folder, project};

const PIECES: [&str; 40] = [
    "",
    " ",
    "\n",
    "\r",
    "\t",
    ",",
    ";",
    "|",
    "\"",
    "#",
    "%",
    "0",
    "1",
    "2",
    "9",
    "-",
    "-1",
    ".",
    ":",
    "/",
    "e+05",
    "4294967296",
    "9223372036854775807",
    "1e400",
    "é",
    "\u{301}",
    "\u{feff}",
    "{'",
    "}",
    "[",
    "]",
    "(",
    "<",
    ">",
    "~",
    "NA",
    "null",
    "T",
    "Mar",
    "\n\n",
];

const SAMPLES: [(Problem, &str); 21] = [
    (Problem::Cardinality, "# Nodes: 4 Edges: 3\n1\t2\n2\t3\n3\t4\n"),
    (Problem::Cardinality, ">>graph6<<DQc\n"),
    (Problem::Cardinality, ":Fa@x^\n"),
    (Problem::Cardinality, "\"a\" \"b\"\n\"1\" (0, 1) 1.0\n\"2\" é 2.0\n"),
    (Problem::Mincost, "Title\n\nsource;target;cost\na;b;1,5\nb;\"c d\";1.200,25\n"),
    (Problem::Mincost, "a b {'weight': 1.5, 'x': [1, 2]}\nb c {'weight': 2}\n"),
    (Problem::Mincost, "4 2\n1.000e+00 2 5\n2 3 7\n"),
    (Problem::Mincost, "p edge 4 2\ne 1 2 3\ne 3 4 1\n"),
    (Problem::Mincost, "3 2 011\n4 2 7\n4 1 7 3 8\n4 2 8\n"),
    (Problem::Mincost, "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n"),
    (
        Problem::Mincost,
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0.5 0\n2 0 1\nEOF\n",
    ),
    (Problem::Mincost, ",name,x,y\n0,a,0,1\n1,b,2.5,3\n"),
    (Problem::Mincost, ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n"),
    (
        Problem::Mincost,
        "<graphml><key id=\"d\" attr.name=\"weight\"><default>1</default></key><graph><node id=\"a\"/><edge source=\"a\" target=\"b\"><data key=\"d\">2</data></edge></graph></graphml>",
    ),
    (
        Problem::Hierarchical,
        r#"{"edges": [["a", "b", 4]], "groups": [{"name": "a", "parent": "g", "bound": 3}, {"name": "g", "bound": 2}]}"#,
    ),
    (Problem::Augment, r#"{"k": 3, "edges": [[1, 2], [2, 3], [3, 4]], "initial": [[2, 3]]}"#),
    (
        Problem::Slots,
        "slot,time,flight,earliest,latest\nS1,23:50,A,23:40,0:10\nS2,0:05,NA,,\n,,B,23:45,23:55\n",
    ),
    (Problem::Temporal, "date,time,u,v\n13/02/2024,9:00,a,b\n14 Feb 2024,1:00 PM,a,b\n"),
    (Problem::Temporal, "% sym\n% 2 2 2\n1 2 1 1300000000\n1 2 1 1300000001\n"),
    (Problem::Temporal, "20240213T090000Z a b\n2024-02-13 09:00:01 +0100 a b\n"),
    (Problem::Temporal, r#"{"delta": "5m", "links": [[0, "a", "b"], [300.5, "a", "b"]]}"#),
];

fn cases(usual: u64) -> impl Iterator<Item = Pcg64Mcg> {
    let factor = std::env::var("MATCHPROOF_FUZZ").map_or(1, |it| it.parse().unwrap());
    (0..usual * factor).map(Pcg64Mcg::seed_from_u64)
}

fn damaged(text: &str, random: &mut Pcg64Mcg) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.random_range(1..=3) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + [0, 0, 1, 1, 4, 1000].choose(random).unwrap()).min(bytes.len());
        let piece = match random.random_range(0..8) {
            0 => vec![random.random()],
            1 => bytes[random.random_range(0..=start)..start].to_vec(),
            _ => PIECES.choose(random).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// Reads the file, and if that works has the checker confirm a greedy solution.
fn is_read(problem: Problem, folder: &Folder, mut options: ReadOptions) -> bool {
    options.parameters.gamma = (problem == Problem::Temporal).then_some(2);
    let mut greedy = SolveOptions::default();
    (greedy.method, greedy.threads) = (Some("greedy".into()), Some(1));
    let read = Instance::read(problem, folder.path("f"), &options);
    read.and_then(|it| matchproof::solve(&it, &greedy))
        .inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Input, "{error}"))
        .is_ok()
}

#[test]
fn a_damaged_instance_is_read_or_refused_as_bad_input() {
    let (folder, mut outcomes) = (Folder::new(), [0; 2]);
    for (problem, sample) in SAMPLES {
        folder.write("f", sample);
        assert!(is_read(problem, &folder, ReadOptions::default()), "{sample}");
        for mut random in cases(300) {
            let (bytes, mut options) = (damaged(sample, &mut random), ReadOptions::default());
            folder.write("f", &bytes);
            match random.random_range(0..20) {
                0 => options.dialect.header = Some(random.random()),
                1 => {
                    options.dialect.dates =
                        Some((*["ymd", "serial"].choose(&mut random).unwrap()).into())
                }
                2 => {
                    options.format = Some(
                        (*["points", "matrix", "metis", "graph6", "table"]
                            .choose(&mut random)
                            .unwrap())
                        .into(),
                    )
                }
                _ => {}
            }
            let outcome = std::panic::catch_unwind(|| is_read(problem, &folder, options.clone()));
            outcomes[usize::from(outcome.unwrap_or_else(|_| {
                panic!("{:?}, {options:?}", String::from_utf8_lossy(&bytes))
            }))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn a_damaged_side_file_is_read_or_refused_as_bad_input() {
    let (folder, mut read) = (Folder::new().with("f", "1 2\n2 3\n3 é\n"), 0);
    for mut random in cases(1000) {
        let mut options = [ReadOptions::default(), ReadOptions::default()];
        folder.write("groups", damaged("name;parent;bound\n1;g;2,0\né;g;NA\ng;;3\n", &mut random));
        folder.write("initial", damaged(",u,v\n0,1.0,2.0\n1,3,é\n", &mut random));
        options[0].groups = Some(folder.path("groups"));
        (options[1].initial, options[1].parameters.k) = (Some(folder.path("initial")), Some(3));
        read += [Problem::Hierarchical, Problem::Augment]
            .into_iter()
            .zip(options)
            .filter(|it| is_read(it.0, &folder, it.1.clone()))
            .count();
    }
    assert!(read > 100, "{read}");
}

/// Changes one number, or drops or repeats one item, somewhere in `value`.
fn disturb(value: &mut Value, random: &mut Pcg64Mcg) {
    match value {
        Value::Array(items) if !items.is_empty() => {
            let at = random.random_range(0..items.len());
            match random.random_range(0..6) {
                0 => drop(items.remove(at)),
                1 => items.insert(at, items[at].clone()),
                _ => disturb(&mut items[at], random),
            }
        }
        Value::Object(fields) if !fields.is_empty() => {
            let at = random.random_range(0..fields.len());
            disturb(fields.values_mut().nth(at).unwrap(), random);
        }
        Value::String(text) => *text = String::from_utf8_lossy(&damaged(text, random)).into(),
        _ => {
            let old = value.as_i64().unwrap_or(0);
            let all = [
                old.saturating_add(1),
                old.saturating_sub(1),
                old.saturating_neg(),
                0,
                u32::MAX.into(),
                i64::MAX,
                i64::MIN,
            ];
            *value = (*all.choose(random).unwrap()).into();
        }
    }
}

#[test]
fn a_damaged_result_verifies_only_if_its_claims_still_hold() {
    let mut rejected = 0;
    for path in glob::glob(project("tests/stored/*.result.json").to_str().unwrap()).unwrap() {
        let path = path.unwrap();
        let stored: Value = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        let (honest, input) =
            (Answer::from_json(&stored.to_string()).unwrap(), &stored["inputs"][0]);
        let mut options = ReadOptions::default();
        (options.parameters, options.columns) =
            (honest.parameters().clone(), input["columns"].as_str().map(String::from));
        options.dialect = serde_json::from_value(input["dialect"].clone()).unwrap_or_default();
        let instance = Instance::read(
            honest.problem(),
            path.with_file_name(input["path"].as_str().unwrap()),
            &options,
        )
        .unwrap();
        let optimum = matchproof::solve(&instance, &SolveOptions::default()).unwrap().value();
        for mut random in cases(400) {
            let mut result = stored.clone();
            // A result that is one entry short, and says so, must not pass for the optimum.
            if let (true, Some(value)) = (random.random::<bool>(), result["value"].as_i64()) {
                result["solution"].as_array_mut().unwrap().pop();
                (result["value"], result["bound"], result["status"]) =
                    ((value - 1).into(), (value - 1).into(), "proved".into());
            }
            for _ in 0..random.random_range(1..=3) {
                disturb(
                    &mut result
                        [*["certificate", "certificate", "solution"].choose(&mut random).unwrap()],
                    &mut random,
                );
            }
            let text = if random.random_bool(0.2) {
                String::from_utf8_lossy(&damaged(&result.to_string(), &mut random)).into()
            } else {
                result.to_string()
            };
            match Answer::from_json(&text)
                .and_then(|it| matchproof::verify(&instance, &it).map(|()| it))
            {
                Ok(answer) => assert!(
                    answer.status() != matchproof::Status::Proved || answer.value() == optimum,
                    "{text}"
                ),
                Err(error) => {
                    assert_ne!(error.kind(), ErrorKind::Internal, "{text}");
                    rejected += 1;
                }
            }
        }
    }
    assert!(rejected > 3000, "{rejected}");
}
