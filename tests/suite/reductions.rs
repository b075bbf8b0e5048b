//! The two reductions, formulas as they are written, and `crosscheck`.

use serde_json::{Value, json};

use crate::common::{Folder, real_data};

const FIGURE_1: &str = "p cnf 4 2\n1 -2 3 0\n1 2 -4 0\n";
const ALL_EIGHT: &str =
    "p cnf 3 8\n1 2 3 0 1 2 -3 0 1 -2 3 0 1 -2 -3 0\n-1 2 3 0 -1 2 -3 0 -1 -2 3 0 -1 -2 -3 0\n";

#[test]
fn the_targets_and_optima_are_those_of_the_papers() {
    let cases = [
        (FIGURE_1, "temporal", "--gamma 3", 22, 22),
        (ALL_EIGHT, "temporal", "--gamma 2", 59, 58),
        (ALL_EIGHT, "temporal", "--gamma 3", 59, 58),
        ("p cnf 3 1\n1 -2 3 0\n", "augment", "-k 5", 19, 19),
        ("p cnf 3 1\n1 -2 3 0\n", "augment", "-k 7", 28, 28),
        (ALL_EIGHT, "augment", "-k 5", 152, 151),
    ];
    for (formula, problem, flag, target, optimum) in cases {
        let folder = Folder::new().with("f", formula);
        folder.run(&format!("generate {problem}-from-cnf f {flag} -o i")).ok();
        assert_eq!(
            (&folder.json("i")["target"], &folder.solve(&format!("{problem} i"))["bound"]),
            (&json!(target), &json!(optimum))
        );
    }
}

#[track_caller]
fn assert_agrees(report: &Value) -> bool {
    let is_satisfiable = report["satisfiable"].as_bool().unwrap();
    assert_eq!(report["agree"], true, "{report}");
    for side in [&report["augment"], &report["temporal"]] {
        let [target, value, bound] =
            ["target", "value", "bound"].map(|it| side[it].as_u64().unwrap());
        assert!(if is_satisfiable { value == target } else { bound < target }, "{report}");
        let trips = is_satisfiable.then_some(true);
        assert_eq!([&side["assignment_holds"], &side["witness_holds"]], [&json!(trips); 2]);
    }
    is_satisfiable
}

#[test]
fn crosscheck_agrees_on_random_formulas_of_both_kinds() {
    let folder = Folder::new();
    let case = |seed: &u64| {
        let family = ["3sat --variables 5 --clauses 28", "planar-3sat --variables 9 --clauses 14"]
            [*seed as usize % 2];
        folder.run(&format!("generate {family} --seed {seed} -o f")).ok();
        assert_agrees(
            &folder
                .run(&format!(
                    "crosscheck f --json -k {} --gamma {}",
                    5 + seed % 3 * 2,
                    2 + seed % 3
                ))
                .json(),
        )
    };
    assert!((4..=12).contains(&(0..16).filter(case).count()));
}

#[test]
fn takes_clauses_of_any_shape() {
    let cases = [
        ("c none\np cnf 2 0\n", true),
        ("p cnf 0 0\n", true),
        ("p cnf 2 2\n1 0\n0\n", false),
        ("p cnf 1 2\n1 1 1 0\n-1 -1 0\n%\n0\n\n", false),
        ("p cnf 3 3\r\n1 -1 2 0\r\n-2\r\n3 0 2 0", true),
        ("p cnf 6 6\n1 2 3 4 5 6 0 -1 0 -2 0 -3 0 -5 0 -6 0\n", true),
        ("p cnf 5 6\n1 2 3 4 5 0 -1 0 -2 0 -3 0 -4 0 -5 0\n", false),
    ];
    for (formula, is_satisfiable) in cases {
        assert_eq!(
            assert_agrees(&Folder::new().with("f", formula).run("crosscheck f --json").json()),
            is_satisfiable
        );
    }
}

#[test]
fn refuses_a_damaged_formula_and_parameters_with_no_reduction() {
    let cases = [
        ("1 2 0\n", "", "f, line 1: a line such as \"p cnf 20 91\""),
        ("p cnf 2 1\n1 3 0\n", "", "f, line 2: \"3\" is no literal of 2 variables"),
        ("p cnf 2 2\n1 2 0\n", "", "announces 2 clauses, and it has 1"),
        ("p cnf 2 2\n1 2 0\n-1", "", "does not end in 0"),
        ("p cnf 2 1\n1 2 0\n0\n", "", "a lone 0"),
        ("p cnf 1000000000000 1\n", "", "at most"),
        (FIGURE_1, "-k 3", "odd k of at least 5"),
        (FIGURE_1, "--gamma 1", "γ of at least 2"),
    ];
    for (formula, flags, message) in cases {
        Folder::new().with("f", formula).run(&format!("crosscheck f {flags}")).fails(2, message);
    }
}

#[test]
fn a_side_that_is_open_is_undecided() {
    let folder = Folder::new();
    folder.run("generate 3sat --variables 40 --clauses 170 -o f").ok();
    let report = folder.run("crosscheck f --time-limit 0 --json").json();
    assert_eq!(
        (&report["agree"], &report["augment"]["verdict"]),
        (&Value::Null, &json!("undecided"))
    );
    assert!(!folder.run("crosscheck f --time-limit 0").ok().stdout.contains("agree"));
}

#[test]
fn decides_files_of_satlib() {
    for (name, is_satisfiable) in [("uf20-01", true), ("aim-50-1_6-no-1", false)] {
        let Some(path) = real_data(&format!("cnf/{name}.cnf")) else { return };
        assert_eq!(
            assert_agrees(&Folder::new().with_copy("f", &path).run("crosscheck f --json").json()),
            is_satisfiable
        );
    }
}
