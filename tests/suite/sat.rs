//! The method `sat` against `exact`, with which it shares no model, and its proofs against corruption.

use matchproof::{Answer, Instance, Problem, ReadOptions, Status};
use serde_json::{Value, json};

use crate::augment::Case;
use crate::common::{Folder, noisy_stream, project, solved, stats};
use crate::tampering::{assert_no_forgery_by, assert_rejected};

/// Returns how many refutations the proof has.
#[track_caller]
fn assert_agrees(instance: &Instance) -> u64 {
    let (ours, theirs) = (solved(instance, "sat"), solved(instance, "exact"));
    assert_eq!((ours.status(), ours.value()), (Status::Proved, theirs.value()), "{instance:?}");
    stats(&ours)["refutations"].as_u64().unwrap()
}

fn stream(vertices: u32, slices: u32, gamma: u64, seed: u64) -> Instance {
    let folder =
        Folder::new().with("s", noisy_stream(vertices, slices, 0.45 + 0.08 * gamma as f64, seed));
    let mut options = ReadOptions::default();
    (options.parameters.gamma, options.columns) = (Some(gamma), Some("t,u,v".into()));
    Instance::read(Problem::Temporal, folder.path("s"), &options).unwrap()
}

#[test]
fn agrees_with_exact_on_streams() {
    let case = |seed: u64| stream(3 + seed as u32 % 5, 3 + seed as u32 % 6, 1 + seed / 100, seed);
    let refuted = (0..400).filter(|&seed| assert_agrees(&case(seed)) > 0).count();
    assert!(refuted > 100, "{refuted}");
}

#[test]
fn agrees_with_exact_on_augmenting_paths() {
    let case =
        |seed: usize| Case::random(8 + seed % 17, seed % 5, 1 + 2 * (seed / 100), seed as u64);
    let refuted = (0..500).filter(|&seed| assert_agrees(&case(seed).instance()) > 0).count();
    assert!(refuted > 150, "{refuted}");
}

#[test]
fn agrees_with_exact_where_the_order_of_paths_matters() {
    for name in ["figure-2", "circular-wait", "deadlock"] {
        let mut case = Case::stored(name);
        let mut random = rand_pcg::Pcg64Mcg::new(7);
        for _ in 0..25 {
            assert_agrees(&case.instance());
            case.change(&mut |limit| {
                rand::RngExt::random_range(&mut random, 0..limit as u32) as usize
            });
        }
    }
}

#[test]
fn solves_a_board_and_answers_at_least() {
    let folder = Folder::new().with_copy("b", &project("instances/slots-small.csv"));
    assert_eq!(folder.solve("slots b --method sat")["value"], folder.solve("slots b")["bound"]);
    folder.write("s", noisy_stream(7, 8, 0.6, 1));
    let most = folder.solve("temporal s --gamma 2")["value"].as_u64().unwrap();
    let ask = |size| folder.solve(&format!("temporal s --gamma 2 --method sat --at-least {size}"));
    assert_eq!(
        (&ask(most)["value"], &ask(most + 1)["status"]),
        (&json!(most), &json!("infeasible"))
    );
}

#[test]
fn a_corrupted_clausal_proof_is_rejected_with_its_reason() {
    let folder = Folder::new().with_copy("g", &project("instances/augment-circular-wait.json"));
    let honest = folder.solve("augment g --method sat");
    let part = &honest["certificate"]["clausal_steps"][0];
    let (lrat, worth) = (
        part["refutation"]["lrat"].as_str().unwrap(),
        part["refutation"]["at_least"].as_u64().unwrap(),
    );
    let lines: Vec<&str> = lrat.lines().collect();
    let with = |component: u32, at_least: u64, lines: &[&str]| {
        let refutation = json!({"at_least": at_least, "lrat": lines.join("\n")});
        json!({"certificate": {"clausal_steps": [{"component": component, "refutation": refutation}]}})
    };
    let cases = [
        (with(0, worth, &lines[..lines.len() - 1]), "does not derive the empty clause"),
        (with(0, worth, &lines[1..]), "which is not there"),
        (with(0, worth, &["999999 0 0"]), "does not reach a conflict"),
        (with(0, worth - 1, &lines), "has a line"),
        (with(0, 0, &lines), "refutes the worth 0"),
        (with(1, worth, &lines), "does not start the next component"),
        (json!({"certificate": {"clausal_steps": []}}), "but the certificate proves"),
        (json!({"certificate": {"clausal_packing": {}}}), "proves nothing about this instance"),
    ];
    assert_rejected(&folder, &honest, &cases);
}

#[test]
fn a_corrupted_cover_is_rejected_with_its_reason() {
    let pentagon =
        [0, 1].iter().flat_map(|t| (0..5).map(move |u| format!("{t} n{u} n{}\n", (u + 1) % 5)));
    let folder = Folder::new().with("s", pentagon.collect::<String>());
    let honest = folder.solve("temporal s --gamma 2 --method sat");
    let with = |field: &str, value: Value| {
        let mut certificate = honest["certificate"].clone();
        certificate["clausal_packing"]["parts"][0][field] = value;
        json!({"certificate": certificate})
    };
    let cases = [
        (with("cover", json!([[0, 0], [0, 2]])), "has a cover that misses"),
        (with("variables", json!([0, 1, 2, 4, 3])), "lists γ-edge 3"),
        (with("variables", json!([0, 1, 2, 3, 5])), "lists γ-edge 5"),
        (with("refutation", Value::Null), "but the certificate proves 3"),
    ];
    assert_rejected(&folder, &honest, &cases);
}

#[test]
fn no_corruption_of_a_clausal_proof_gives_a_false_bound() {
    for seed in 0..4 {
        assert_no_forgery_by("sat", &stream(5, 6, 2, seed), 400);
        assert_no_forgery_by("sat", &Case::random(16, 2, 5, seed).instance(), 400);
    }
}

#[test]
fn the_time_limit_leaves_a_solution_and_a_proved_bound() {
    let folder = Folder::new().with("s", noisy_stream(40, 30, 0.3, 1));
    folder.run("generate random --problem augment -k 5 --vertices 300 --matched 1 -o g").ok();
    for question in ["temporal s --gamma 2", "augment g"] {
        let result = folder.solve(&format!("{question} --method sat --time-limit 0.5"));
        let answer = Answer::from_json(&result.to_string()).unwrap();
        assert_eq!((answer.status(), answer.bound().is_some()), (Status::Feasible, true));
        assert_eq!(result["stats"]["stopped_by"], "time limit");
    }
}

#[test]
fn a_cover_needs_no_formula_however_large_that_would_be() {
    let stream: String = (0..6000).map(|slice| format!("{slice} a b\n")).collect();
    let folder = Folder::new().with("s", stream);
    let mut result = folder.solve("temporal s --gamma 2000 --method greedy");
    (result["bound"], result["status"]) = (3.into(), "proved".into());
    for (last, verdict) in [(5999, Some(0)), (6000, Some(1))] {
        let part = json!({"variables": (0..4001).collect::<Vec<_>>(), "cover": [[1999, 0], [3999, 1], [last, 0]]});
        result["certificate"] = json!({"clausal_packing": {"parts": [part]}});
        folder.write("r.json", result.to_string());
        let ran = folder.run("verify r.json");
        assert_eq!(
            (ran.status, ran.stderr.contains("has a cover that misses")),
            (verdict, last == 6000)
        );
    }
}
