//! Pictures are well-formed, show the solution, and stay small.

use serde_json::json;

use crate::common::{Folder, project, texts_of_xml};

/// The picture, and its texts.
#[track_caller]
fn drawn(folder: &Folder, question: &str, view: &str) -> (String, Vec<String>) {
    folder.solve(question);
    let svg = folder.run(&format!("draw result.json {view}")).ok().stdout;
    assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.len() < 1 << 20, "{question}");
    let texts = texts_of_xml(&svg);
    (svg, texts)
}

#[test]
fn names_stay_text_in_every_kind_of_picture() {
    let [a, b, c, d] = ["<b>", "a&b\"", "]]>\u{1}", "=1+1"];
    let instance = json!({
        "edges": [[a, b, 1], [b, c, 2], [c, d, 1]], "initial": [[b, c]], "k": 3, "gamma": 1,
        "links": [[0, a, b], [1, c, d]], "groups": [{"name": a, "parent": "<g>"}, {"name": "<g>", "bound": 1}],
        "board": [{"slot": a, "time": 1}, {"flight": b, "earliest": 0, "latest": 2}],
    });
    let folder = Folder::new()
        .with("i", instance.to_string())
        .with("p", "name,x,y\n<b>,0,0\n\"a&b\"\"\",3,4\n");
    for question in [
        "cardinality i",
        "mincost i --curve",
        "mincost p",
        "hierarchical i",
        "augment i",
        "slots i",
        "temporal i",
    ] {
        let (svg, texts) = drawn(&folder, question, "");
        assert!(
            texts.contains(&a.into()) && texts.contains(&b.into()) && !svg.contains("<b>"),
            "{question}: {texts:?}"
        );
    }
}

#[test]
fn shows_the_matching_the_barrier_the_steps_and_the_loads() {
    let folder = Folder::new()
        .with("star", "c x\nc y\nc z\n")
        .with_copy("f", &project("instances/augment-figure-2.json"))
        .with_copy("h", &project("instances/hierarchical-institute.json"));
    let (svg, texts) = drawn(&folder, "cardinality star", "");
    assert_eq!([svg.matches("<line").count(), svg.matches("stroke=\"#0072b2\"").count()], [3, 1]);
    assert!(texts.contains(&"in the Tutte–Berge set: 1".into()));
    let steps = |view| {
        drawn(&folder, "augment f", view).1.into_iter().filter(|it| it.starts_with("Step")).count()
    };
    assert_eq!([steps(""), steps("--window 2:9")], [2, 1]);
    assert!(drawn(&folder, "hierarchical h", "").1.iter().any(|text| text.contains(" of ")));
}

#[test]
fn a_large_instance_gets_a_window_and_says_so() {
    let cases = [
        ("random --vertices 20000", "cardinality", "--around 7 --limit 30"),
        ("geometric --vertices 5000 --problem augment", "augment", "--window 3:4"),
        ("hierarchy --vertices 5000", "hierarchical", "--around g2.3"),
        ("slots", "slots", "--window 20:40"),
        ("particles --steps 400 --groups 60", "temporal", "--window 5:30 --around 3"),
    ];
    for (family, problem, view) in cases {
        let folder = Folder::new();
        folder.run(&format!("generate {family} -o i")).ok();
        let [usual, chosen] =
            ["", view].map(|view| drawn(&folder, &format!("{problem} i --method greedy"), view));
        assert!(usual.1.join(" ").contains("hoose others") && usual.0 != chosen.0, "{problem}");
    }
}

#[test]
fn draws_empty_instances_and_refuses_a_view_that_is_not_there() {
    let folder =
        Folder::new().with("i", r#"{"edges": [], "links": [], "board": [], "gamma": 2, "k": 3}"#);
    for problem in
        ["temporal", "slots", "augment", "hierarchical", "mincost --curve", "cardinality"]
    {
        assert!(drawn(&folder, &format!("{problem} i"), "").1[0].contains("proved optimal"));
    }
    folder.run("draw result.json --around x").fails(2, "no vertex \"x\"");
    folder.run("draw result.json --window 1:2").fails(2, "--window has no meaning");
}
