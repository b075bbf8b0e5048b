//! Augmenting along short paths against exhaustive search, and the cases of the paper.

use std::collections::HashSet;

use matchproof::{Instance, Status};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::common::{Edges, Folder, project, seeded, solved, stats, value};
use crate::tampering::assert_no_forgery;

#[derive(Clone, Debug)]
pub struct Case {
    edges: Edges,
    initial: Edges,
    k: usize,
}

type Mates = Vec<Option<usize>>;

impl Case {
    /// A random tree with `extra` further edges, and a matching that is close to maximal.
    pub fn random(vertices: usize, extra: usize, k: usize, seed: u64) -> Self {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let mut below = |limit: usize| random.random_range(0..limit as u32) as usize;
        let mut edges: Edges = (1..vertices).map(|v| (v - 1 - below(v.min(3)), v)).collect();
        edges
            .extend((0..extra).map(|_| (below(vertices), below(vertices))).filter(|(u, v)| u != v));
        let (mut covered, mut initial) = (HashSet::new(), Vec::new());
        for (u, v) in (0..2 * edges.len()).map(|_| edges[below(edges.len())]) {
            if !covered.contains(&u) && !covered.contains(&v) {
                covered.extend([u, v]);
                initial.push((u, v));
            }
        }
        initial.truncate(initial.len() - below(2));
        Self { edges, initial, k }
    }

    pub fn stored(name: &str) -> Self {
        let file = example(&format!("augment-{name}.json")).json("g");
        let pairs = |key: &str| serde_json::from_value(file[key].clone()).unwrap();
        Self {
            edges: pairs("edges"),
            initial: pairs("initial"),
            k: file["k"].as_u64().unwrap() as usize,
        }
    }

    /// Removes an edge, adds one, adds a matched pair, or changes k.
    pub fn change(&mut self, below: &mut impl FnMut(usize) -> usize) {
        let mates = self.mates();
        let (u, v, new) = (below(mates.len()), below(mates.len() + 2), mates.len());
        match below(7) {
            0 | 1 if self.edges.len() > 1 => {
                let (u, v) = self.edges.swap_remove(below(self.edges.len()));
                self.initial.retain(|&it| it != (u, v) && it != (v, u));
            }
            2 => {
                self.edges.extend([(u, new), (new, new + 1), (new + 1, v.min(new - 1))]);
                self.initial.push((new, new + 1));
            }
            3 => self.k = 5 + 2 * below(3),
            _ => self.edges.extend((u != v).then_some((u, v))),
        }
    }

    pub fn json(&self) -> serde_json::Value {
        json!({"problem": "augment", "k": self.k, "edges": self.edges, "initial": self.initial})
    }

    pub fn instance(&self) -> Instance {
        let named = |edges: &Edges| {
            edges.iter().map(|(u, v)| (u.to_string(), v.to_string())).collect::<Vec<_>>()
        };
        Instance::augment(self.k as u64, named(&self.edges), named(&self.initial)).unwrap()
    }

    fn mates(&self) -> Mates {
        let mut mates = vec![None; self.edges.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap()];
        self.initial.iter().for_each(|&(u, v)| (mates[u], mates[v]) = (Some(v), Some(u)));
        mates
    }

    /// Every matching that one path leads to.
    fn successors(&self, mates: &Mates) -> Vec<Mates> {
        let exposed = (0..mates.len()).filter(|&it| mates[it].is_none());
        let (mut paths, mut found): (Vec<Vec<usize>>, _) =
            (exposed.map(|it| vec![it]).collect(), Vec::new());
        while let Some(path) = paths.pop() {
            let both_ways = self.edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]);
            for (_, next) in both_ways.filter(|(u, v)| {
                path.len() <= self.k && Some(u) == path.last() && !path.contains(v)
            }) {
                let longer = [&path[..], &[next], mates[next].as_slice()].concat();
                if mates[next].is_some() {
                    paths.push(longer);
                } else {
                    found.push(applied(mates.clone(), &longer));
                }
            }
        }
        found
    }

    fn optimum(&self) -> usize {
        let (mut level, mut size) = (HashSet::from([self.mates()]), self.initial.len());
        loop {
            level = level.iter().flat_map(|mates| self.successors(mates)).collect();
            if level.is_empty() {
                return size;
            }
            size += 1;
        }
    }
}

fn applied(mut mates: Mates, path: &[usize]) -> Mates {
    path.chunks(2)
        .for_each(|pair| (mates[pair[0]], mates[pair[1]]) = (Some(pair[1]), Some(pair[0])));
    mates
}

fn cases() -> impl Strategy<Value = Case> {
    (4..=20_usize, 0..=5_usize, 0..4_usize, any::<u64>())
        .prop_map(|(vertices, extra, half, seed)| Case::random(vertices, extra, 2 * half + 1, seed))
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn exact_proves_the_optimum(case in cases()) {
        let answer = solved(&case.instance(), "exact");
        prop_assert_eq!((answer.status(), value(&answer)), (Status::Proved, case.optimum()));
    }

    #[test]
    fn greedy_ends_when_no_path_is_left(case in cases()) {
        let answer = solved(&case.instance(), "greedy");
        let paths = answer.solution().map(|path| path.vertices().map(|it| it.parse().unwrap()).collect::<Vec<_>>());
        prop_assert!(case.successors(&paths.fold(case.mates(), |mates, path| applied(mates, &path))).is_empty());
    }
}

#[cfg(feature = "mip")]
proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn mip_finds_the_optimum(case in cases()) {
        let answer = solved(&case.instance(), "mip");
        prop_assert_eq!((answer.status(), value(&answer)), (Status::SolverOptimal, case.optimum()));
    }
}

/// The cases in which a maximum matching of the matchable edges is not the optimum are rare. So this
/// starts from some, changes them at random, and goes on from each change that is such a case too.
#[test]
fn the_proofs_with_regions_agree_with_exhaustive_search() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(0);
    let mut below = |limit: usize| random.random_range(0..limit as u32) as usize;
    let mut pool = ["circular-wait", "deadlock"].map(Case::stored).to_vec();
    let (mut supply, mut deadlock) = (0, 0);
    for turn in 0..12_000 {
        let mut case = pool[below(pool.len())].clone();
        (0..=below(4)).for_each(|_| case.change(&mut below));
        let answer = matchproof::solve(&case.instance(), &Default::default()).unwrap();
        assert_eq!(answer.status(), Status::Proved, "{case:?}");
        let stats = stats(&answer);
        if stats["candidates"].as_u64().is_some_and(|count| count > 0) {
            assert_eq!(value(&answer), case.optimum(), "{case:?}");
            if turn % 200 == 0 {
                assert_no_forgery(&case.instance(), 300);
            }
            supply += u32::from(stats["supply_rows"] != 0);
            deadlock += u32::from(stats["deadlock_rows"] != 0);
            if case.edges.len() < 27 {
                pool.push(case);
            }
        }
    }
    assert!(pool.len() > 1000 && supply > 10 && deadlock > 0, "{} {supply} {deadlock}", pool.len());
}

fn example(name: &str) -> Folder {
    Folder::new().with_copy("g", &project("instances").join(name))
}

#[test]
fn the_examples_of_the_paper() {
    let cases = [
        ("figure-1", 3, 4),
        ("figure-2", 1, 4),
        ("figure-2", 3, 4),
        ("figure-2", 5, 5),
        ("path", 3, 5),
        ("circular-wait", 7, 6),
        ("deadlock", 7, 9),
    ];
    for (name, k, optimum) in cases {
        let result = example(&format!("augment-{name}.json")).solve(&format!("augment g -k {k}"));
        assert_eq!(
            (&result["status"], &result["value"]),
            (&json!("proved"), &json!(optimum)),
            "{name}"
        );
    }
}

#[test]
fn greedy_depends_on_its_seed_alone() {
    let folder = example("augment-figure-1.json");
    let run = |seed| folder.solve(&format!("augment g --method greedy --seed {seed}"));
    let values: HashSet<u64> = (0..30).map(|seed| run(seed)["value"].as_u64().unwrap()).collect();
    assert_eq!(values, HashSet::from([3, 4]));
    assert_eq!(run(5)["solution"], run(5)["solution"]);
}

#[test]
fn a_long_path_takes_algorithm_1_for_any_k() {
    // Exposed vertices at distances 1, 3, 5, … 999, and again.
    let (mut initial, mut last) = (Vec::new(), 0);
    for pairs in (0..500).chain(0..500) {
        initial.extend((0..pairs).map(|at| (last + 1 + 2 * at, last + 2 + 2 * at)));
        last += 2 * pairs + 1;
    }
    for (k, paths) in [(5, 4), (399, 200), (10_001, 500)] {
        let case =
            Case { edges: (0..last).map(|at| (at, at + 1)).collect(), initial: initial.clone(), k };
        let answer = matchproof::solve(&case.instance(), &Default::default()).unwrap();
        assert_eq!((answer.status(), answer.solution().len()), (Status::Proved, paths));
        assert_eq!(stats(&answer)["routes"]["local-search"], 0);
    }
}

#[test]
fn a_dense_graph_is_proved_without_listing_its_paths() {
    let answer = solved(&Case::random(3000, 30_000, 9, 1).instance(), "exact");
    assert_eq!((answer.status(), &stats(&answer)["candidates"]), (Status::Proved, &json!(0)));
}

#[test]
fn the_initial_matching_is_an_input_of_the_result() {
    let folder = Folder::new().with("g", "a b\nb c\nc d\n").with("m", "u,v\nc,b\n");
    let result = folder.solve("augment g --initial m -k 3");
    assert_eq!(
        (&result["solution"], &result["inputs"][1]["role"]),
        (&json!([["a", "b", "c", "d"]]), &json!("initial"))
    );
    folder.run("solve augment g --initial m -k 3 -o paths.csv").ok();
    assert_eq!(folder.read("paths.csv"), "v0,v1,v2,v3\na,b,c,d\n");
    folder.write("moved", folder.read("m"));
    folder.write("m", "u,v\n");
    folder.run("verify result.json").fails(1, "m is not the file that was solved");
    folder.run("verify result.json --input moved").ok();
}

#[test]
fn each_mistake_names_its_entry() {
    let cases = [
        ("a b\n", "-k 4", "k is 4, and must be odd"),
        ("a b\n", "", "pass -k"),
        (
            "a b\nc b\n",
            "-k 3",
            r#"m, line 2: the initial edge "c" "b" makes it no matching: "b" is already matched to "a""#,
        ),
        ("a c\n", "-k 3", r#"m, line 1: the initial edge "a" "c" is not in the graph"#),
        ("a z\n", "-k 3", r#"which has no vertex "z""#),
    ];
    for (initial, flags, message) in cases {
        let folder = Folder::new().with("g", "a b\nb c\n").with("m", initial);
        folder.run(&format!("solve augment g --initial m {flags}")).fails(2, message);
    }
}
