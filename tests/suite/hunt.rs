//! `hunt` finds the known worst cases, breaks no guarantee, and keeps outside programs in hand. Its
//! budget is counted in instances here, so nothing depends on the speed of the machine.

use serde_json::{Value, json};

use crate::common::{Folder, Ran, project};

/// Hunts, and confirms the outcome with `solve` on the instance that was written.
#[track_caller]
fn hunted(folder: &Folder, problem: &str, method: &str, flags: &str) -> Value {
    let report =
        folder.run(&format!("hunt {problem} --method {method} {flags} --json -o worst")).json();
    assert_eq!(
        folder.solve(&format!("{problem} worst --method {method}"))["value"],
        report["value"]
    );
    assert_eq!(folder.solve(&format!("{problem} worst"))["bound"], report["optimum"]);
    report
}

#[test]
fn finds_the_known_worst_cases_and_shrinks_them() {
    let cases = [
        ("cardinality", "greedy", "", "1/2", "edges", 3),
        ("cardinality", "double-cover", "", "2/3", "edges", 5),
        ("cardinality", "short-paths", "-k 1", "1/2", "edges", 3),
        ("cardinality", "short-paths", "-k 3", "2/3", "edges", 5),
        ("cardinality", "short-paths", "-k 5", "3/4", "edges", 7),
        ("temporal", "greedy", "--gamma 2", "1/2", "links", 6),
        ("temporal", "greedy", "--gamma 3", "1/2", "links", 9),
        ("augment", "greedy", "-k 3", "2/3", "edges", 5),
    ];
    for (problem, method, flags, fraction, list, size) in cases {
        let folder = Folder::new();
        let report = hunted(&folder, problem, method, &format!("{flags} --instances 20000"));
        assert_eq!(
            (&report["fraction"], folder.json("worst")[list].as_array().unwrap().len()),
            (&json!(fraction), size),
            "{method} {flags}"
        );
    }
}

#[test]
fn finds_gaps_in_the_other_problems() {
    let folder = Folder::new();
    let ratio = |problem, flags| {
        hunted(&folder, problem, "greedy", &format!("{flags} --instances 20000"))["ratio"]
            .as_f64()
            .unwrap()
    };
    assert!(ratio("mincost", "") > 20.0);
    assert!((0.5..0.6).contains(&ratio("mincost", "--maximize --size any")));
    assert!(
        ratio("hierarchical", "") <= 0.5
            && ratio("hierarchical", "--weighted --count crossing --bound 2") < 0.7
    );
    assert!(ratio("slots", "") < 0.8);
}

#[test]
fn breaks_no_guarantee_of_any_method() {
    let folder = Folder::new();
    for method in folder.run("methods --json").json().as_array().unwrap() {
        let [problem, name] = ["problem", "method"].map(|it| method[it].as_str().unwrap());
        if (name != "mip" || cfg!(feature = "mip")) && (name != "sat" || cfg!(feature = "sat")) {
            let (k, instances) = (
                if name == "short-paths" { "-k 3" } else { "" },
                if name == "mip" { 100 } else { 2000 },
            );
            let report = folder
                .run(&format!("hunt {problem} --method {name} {k} --instances {instances} --json"))
                .json();
            assert!(method["guarantee"] != "optimal" || report["ratio"] == 1.0, "{report}");
            assert_eq!(method["guarantee"] == "none", report["guarantee"].is_null());
        }
    }
}

#[test]
fn a_claim_is_broken_only_by_a_worse_ratio() {
    let folder = Folder::new();
    folder
        .run("hunt cardinality --method greedy --claim 0.51 -o worst")
        .fails(1, "the ratio 1/2 breaks the claim");
    assert!(folder.path("worst").exists());
    folder.run("hunt mincost --method greedy --claim 1.5").fails(1, "breaks the claim");
    let report = folder
        .run("hunt cardinality --method short-paths -k 3 --claim 2/3 --instances 8000 --json")
        .json();
    assert_eq!(
        (&report["claim_broken"], &report["covered"]),
        (&json!(false), &json!("all graphs up to 5 vertices"))
    );
}

#[test]
fn one_seed_gives_one_outcome_on_any_threads() {
    let worst = |threads| {
        Folder::new()
            .run(&format!("hunt mincost --method greedy --instances 5000 --threads {threads} -o -"))
            .ok()
            .stdout
    };
    assert_eq!(worst(1), worst(3));
}

#[cfg(unix)]
fn with_script(folder: &Folder, script: &str) -> Ran {
    folder.write("script", script);
    folder
        .command("hunt cardinality --call-limit 1 --json -o worst --command")
        .arg("sh script {instance}")
        .output()
        .unwrap()
        .into()
}

#[cfg(unix)]
#[test]
fn tells_a_crash_a_hang_and_an_invalid_solution_apart() {
    let cases = [
        (
            "grep -q '\\[1,3\\]' \"$1\" && { echo oops >&2; exit 7; }; echo '[]'",
            "crash",
            "(exit status: 7): oops",
        ),
        ("kill -SEGV $$", "crash", "signal: 11"),
        ("sleep 1000", "timeout", "it hung"),
        ("echo '[[1, 2], [2, 1]]'", "invalid-solution", "is matched twice"),
        ("echo '[[1, '", "invalid-solution", "cut short"),
    ];
    for (script, outcome, message) in cases {
        let folder = Folder::new();
        let ran = with_script(&folder, script);
        let report: Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_eq!(
            (&report["outcome"], &report["instance"]),
            (&json!(outcome), &folder.json("worst"))
        );
        ran.fails(1, message);
    }
    Folder::new()
        .run("hunt cardinality --command no-such-program")
        .fails(2, "cannot run \"no-such-program\"");
}

#[cfg(target_os = "linux")]
#[test]
fn no_shell_takes_part_and_children_end_with_the_program() {
    let folder = Folder::new();
    for ending in ["exit 1", "wait"] {
        with_script(
            &folder,
            &format!("sleep 1000 & echo $! >> ids; (setsid sleep 1000 & echo $! >> ids); {ending}"),
        )
        .fails(1, "the program failed");
    }
    assert!(folder.read("ids").lines().count() >= 4);
    assert!(folder.read("ids").lines().all(|id| !std::path::Path::new("/proc").join(id).exists()));
    Ran::from(
        folder
            .command("hunt cardinality --command")
            .arg("echo {instance} > x; touch y")
            .output()
            .unwrap(),
    )
    .fails(1, "invalid solution");
    assert!(!folder.path("x").exists() && !folder.path("y").exists());
}

#[test]
fn the_stored_worst_cases_are_still_as_bad() {
    let paths: Vec<_> = std::fs::read_dir(project("instances/worst")).unwrap().collect();
    assert!(paths.len() >= 10);
    for path in paths {
        let folder = Folder::new().with_copy("i", &path.unwrap().path());
        let (instance, found) =
            (folder.json("i"), folder.json("i")["generator"]["parameters"].take());
        let solve = |method: &str| {
            folder.solve(&format!("{} i --method {method}", instance["problem"].as_str().unwrap()))
        };
        assert_eq!(
            [&solve(found["method"].as_str().unwrap())["value"], &solve("exact")["bound"]],
            [&found["value"], &found["optimum"]]
        );
    }
}
