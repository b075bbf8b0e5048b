//! `score` on solutions in every form.

use serde_json::{Value, json};

use crate::common::{Folder, noisy_stream, project};

fn path_of_four() -> Folder {
    Folder::new().with("g", "a b 4\nb c 1\nc d 6\n")
}

#[test]
fn every_form_of_our_own_solutions_has_ratio_1() {
    let folder = Folder::new()
        .with("odd", "=1+1,'=x,3\n'=x,-a,1\n-a,u,2\nu,v,1\nv,w,5\n\" x\",\"# y\",1\n")
        .with("s", noisy_stream(5, 6, 0.6, 1))
        .with_copy("h", &project("instances/hierarchical-institute.json"))
        .with_copy("w", &project("instances/augment-deadlock.json"));
    folder.run("generate slots --seed 3 -o b.csv").ok();
    for question in [
        "cardinality odd",
        "mincost odd",
        "hierarchical h",
        "augment w",
        "slots b.csv",
        "slots b.csv -k 7",
        "temporal s --gamma 2",
    ] {
        let result = folder.solve(question);
        folder.write("list", result["solution"].to_string());
        folder.run(&format!("solve {question} -o table.csv")).ok();
        for form in ["result.json", "list", "table.csv"] {
            let score = folder.run(&format!("score {question} --solution {form} --json")).json();
            assert_eq!(
                [&score["value"], &score["optimum"], &score["bound"]],
                [&result["value"]; 3],
                "{question}, {form}"
            );
            assert_eq!(score["ratio"], 1.0);
        }
    }
}

#[test]
fn a_ratio_is_value_over_optimum() {
    let cases = [
        ("cardinality g", "c b\n", json!(0.5)),
        ("cardinality g", "", json!(0.0)),
        ("cardinality g", "Source;Target\nc;b\n", json!(0.5)),
        ("mincost g --size 1", "[[\"d\", \"c\"]]", json!(6.0)),
        ("mincost g --size 1 --maximize", "b,c,1\n", json!(1.0 / 6.0)),
        ("mincost g --size any", "a b\n", Value::Null),
        ("hierarchical g --bound 2", "a b 2\nc d\n", json!(0.75)),
    ];
    for (question, solution, ratio) in cases {
        assert_eq!(
            path_of_four()
                .with("m", solution)
                .run(&format!("score {question} --solution m --json"))
                .json()["ratio"],
            ratio,
            "{question}"
        );
    }
}

#[test]
fn an_invalid_solution_gets_its_first_broken_constraint() {
    let cases = [
        ("cardinality g", "a b\nb c\n", 1, "vertex \"b\" is matched twice"),
        ("cardinality g", "a c\n", 1, "no edge between \"a\" and \"c\""),
        ("cardinality g", "a z\n", 1, "no vertex \"z\""),
        ("mincost g", "b c\n", 1, "has 1 edge, and a maximum matching has more"),
        ("hierarchical g", "a b 2\n", 1, "the load of \"b\" is 2, and its bound is 1"),
        ("augment g -k 3", "b c\na b\n", 1, "path 2 of the solution ends at \"b\""),
        ("cardinality g", "a b\nc\n", 2, "m, line 2: a row of 1 field"),
        ("cardinality g", "[[\"a\", \"b\"]", 2, "cut short"),
        ("cardinality g", "[('a', 'b')]", 2, "a JSON list of [u, v]"),
        ("hierarchical g", "a b 0.5\n", 2, "m, line 1: \"0.5\" is not a whole number"),
    ];
    for (question, solution, status, message) in cases {
        path_of_four()
            .with("m", solution)
            .run(&format!("score {question} --solution m"))
            .fails(status, message);
    }
}

#[test]
fn an_open_optimum_gives_an_interval() {
    let folder = Folder::new().with("s", noisy_stream(150, 60, 0.16, 1));
    let greedy = folder.solve("temporal s --gamma 2 --method greedy");
    let score = folder
        .run("score temporal s --gamma 2 --solution result.json --time-limit 0.3 --json")
        .json();
    let over =
        |name: &str| json!(greedy["value"].as_f64().unwrap() / score[name].as_f64().unwrap());
    assert_eq!([&score["optimum"], &score["ratio"]], [&Value::Null; 2]);
    assert_eq!(score["ratio_interval"], json!([over("bound"), over("best")]));
}
