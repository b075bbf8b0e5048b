//! The seeded families.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::common::Folder;

fn generated(arguments: &str) -> Value {
    Folder::new().run(&format!("generate {arguments}")).json()
}

#[test]
fn each_family_of_graphs_makes_an_instance_of_each_problem() {
    let folder = Folder::new();
    for family in ["random", "geometric", "tree", "path"] {
        let pairs = |instance: &Value| {
            instance["edges"]
                .as_array()
                .map(|it| it.iter().map(|it| json!([it[0], it[1]])).collect::<Vec<_>>())
        };
        let plain = pairs(&generated(&format!("{family} --vertices 30 --seed 5")));
        for problem in ["cardinality", "mincost", "hierarchical", "augment", "temporal"] {
            let ran = folder
                .run(&format!("generate {family} --vertices 30 --problem {problem} --seed 5 -o i"))
                .ok();
            let (instance, result) = (folder.json("i"), folder.solve(&format!("{problem} i")));
            assert!(
                result["status"] == "proved"
                    && result["value"].as_u64() > Some(5)
                    && ran.stderr.is_empty()
            );
            assert!(problem == "temporal" || pairs(&instance) == plain);
            let generator = &instance["generator"];
            assert_eq!(
                [&generator["family"], &generator["seed"], &generator["parameters"]["vertices"]],
                [&json!(family), &json!(5), &json!(30)]
            );
        }
    }
}

#[test]
fn a_tree_is_connected() {
    for vertices in [2, 3, 50] {
        let edges: Vec<[usize; 2]> = serde_json::from_value(
            generated(&format!("tree --vertices {vertices}"))["edges"].take(),
        )
        .unwrap();
        let mut sets = petgraph::unionfind::UnionFind::new(vertices + 1);
        assert!(edges.len() == vertices - 1 && edges.into_iter().all(|[u, v]| sets.union(u, v)));
    }
}

#[test]
fn particles_follow_their_parameters() {
    let links = |flags: &str| {
        generated(&format!("particles --steps 30 {flags}"))["links"].as_array().unwrap().clone()
    };
    let at = |links: &[Value], step: u32| {
        links.iter().filter(|it| it[0] == step).map(|it| json!([it[1], it[2]])).collect::<Vec<_>>()
    };
    for still in ["--top-speed 0", "--wind 0"] {
        assert_eq!(at(&links(still), 0), at(&links(still), 29));
    }
    let changes = |links: Vec<Value>| {
        at(&links, 29).into_iter().filter(|it| !at(&links, 0).contains(it)).count()
    };
    assert!(
        changes(links("--friction 1 --wind 0.001")) < changes(links("--friction 0 --wind 0.001"))
    );
    assert!(links("--radius 0.1").len() > 2 * links("").len() && links("--radius 0").is_empty());
}

/// Suites name instances by family and seed, so these bytes are part of what users have stored.
#[test]
fn a_seed_gives_the_same_bytes_on_every_machine() {
    let families = [
        ("random --problem mincost", "f5a12497"),
        ("geometric --problem augment", "3eba7268"),
        ("tree --problem temporal", "63540ed1"),
        ("path --problem hierarchical", "ab59d66b"),
        ("hierarchy", "0f109500"),
        ("particles", "42a79751"),
        ("slots", "a0e8b854"),
        ("3sat", "6aa9ff6d"),
        ("planar-3sat", "3de7970a"),
    ];
    for (family, start) in families {
        let hash = |seed| {
            Sha256::digest(
                Folder::new().run(&format!("generate {family} --seed {seed}")).ok().stdout,
            )
        };
        assert_eq!(
            hash(1)[..4].iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
            start,
            "{family}"
        );
        assert_ne!(hash(1), hash(2));
    }
}

#[test]
fn refuses_what_cannot_be_made() {
    let cases = [
        ("random --vertices 4 --edges 7", "do not have that many edges"),
        ("path --vertices 4000000000", "at most"),
        ("tree --gamma 3", "--gamma needs --problem temporal"),
        ("tree --problem slots", "generate slots"),
        ("path --problem augment -k 4", "must be odd"),
        ("particles --friction 2", "--friction must be from 0 to 1"),
        ("planar-3sat --variables 5 --satisfiable no", "needs 6 variables"),
        ("3sat --variables 2", "at least 3"),
    ];
    cases.into_iter().for_each(|(arguments, message)| {
        Folder::new().run(&format!("generate {arguments}")).fails(2, message)
    });
}
