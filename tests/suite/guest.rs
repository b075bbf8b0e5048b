//! The library is a good guest in another program. These tests look at the state of the whole process, so
//! each starts the test program again and runs alone in it.

use std::fs;
use std::process::Command;

use matchproof::{
    Campaign, CampaignOptions, Family, Fault, Heuristic, HuntOptions, Instance, Problem,
    SolveOptions, Suite,
};

use crate::common::Folder;

fn alone(name: &str, test: impl FnOnce()) {
    if std::env::var_os("MATCHPROOF_TEST_ALONE").is_some() {
        return test();
    }
    let mut itself = Command::new(std::env::current_exe().unwrap());
    itself.args(["--exact", &format!("guest::{name}")]).env("MATCHPROOF_TEST_ALONE", "1");
    let output = itself.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
}

fn generated(family: &str, options: &[(&str, &str)]) -> Instance {
    let mut family = Family::named(family).unwrap();
    for (name, text) in options {
        family.set(name, text).unwrap();
    }
    matchproof::generate(&family, 1).unwrap().instance().unwrap()
}

fn hunt_and_run_a_campaign(folder: &Folder) {
    let mut options = HuntOptions::default();
    options.instances = Some(40);
    for heuristic in [Heuristic::Method("greedy".into()), Heuristic::Command("echo []".into())] {
        matchproof::hunt(Problem::Temporal, &heuristic, &options).unwrap();
    }
    let toml = "commands.none = 'echo []'\n[[runs]]\nproblem = 'temporal'\nmethods = ['exact', 'none']\n\
                generate = { family = 'path', vertices = 9 }";
    let suite = Suite::parse("suite", toml, folder.path("")).unwrap();
    for (name, worker) in [("inside", None), ("outside", Some(env!("CARGO_BIN_EXE_matchproof")))] {
        let mut options = CampaignOptions::default();
        options.worker = worker.map(Into::into);
        let campaign = Campaign::new(suite.clone(), folder.path(name), &options).unwrap();
        let tally = campaign.run(|run| assert!(run.failure.is_none(), "{run:?}")).unwrap();
        assert_eq!(tally.done_now, 2);
    }
}

/// A field of `/proc/PROCESS/status`, unless the process is gone.
fn status_field(process: &str, name: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix(name)?.trim().to_owned()))
}

#[test]
fn the_children_and_the_signals_of_the_host_are_left_alone() {
    alone("the_children_and_the_signals_of_the_host_are_left_alone", || {
        // The C library takes real-time signals for itself, so only the standard ones are compared.
        let caught =
            || u64::from_str_radix(&status_field("self", "SigCgt:").unwrap(), 16).unwrap() << 33;
        let caught_before = caught();
        let mut running = Command::new("sleep").arg("600").spawn().unwrap();
        let mut exited = Command::new("sh").args(["-c", "exit 7"]).spawn().unwrap();

        hunt_and_run_a_campaign(&Folder::new());

        let has_survived = matches!(running.try_wait(), Ok(None));
        running.kill().and_then(|()| running.wait()).unwrap();
        assert!(has_survived);
        assert_eq!(exited.wait().unwrap().code(), Some(7));
        assert_eq!(caught(), caught_before);
        assert_eq!(rustix::process::child_subreaper().unwrap(), None);
    });
}

#[test]
fn what_a_command_has_started_ends_with_it() {
    let folder = Folder::new();
    let script = format!("sleep 600 & echo $! >> {}; exit 1", folder.path("ids").display());
    let command = Heuristic::Command(format!("sh -c '{script}'"));
    let report = matchproof::hunt(Problem::Cardinality, &command, &HuntOptions::default()).unwrap();
    assert_eq!(report.failure.unwrap().fault, Fault::Crash);
    let ids = folder.read("ids");
    assert!(!ids.is_empty());
    // A kill takes effect a moment later, and it is for the system to reap an orphan.
    let is_running =
        |id: &str| status_field(id, "State:").is_some_and(|state| !state.starts_with('Z'));
    let have_all_ended = (0..1000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        !ids.lines().any(is_running)
    });
    assert!(have_all_ended);
}

#[test]
fn the_global_pool_of_rayon_is_never_built() {
    alone("the_global_pool_of_rayon_is_never_built", || {
        let random = |problem, more: &[_]| {
            generated("random", &[&[("problem", problem), ("vertices", "12")], more].concat())
        };
        let folder = Folder::new().with("weighted", "u,v,weight\na,b,2\nb,c,3\nc,a,4\n");
        let mut weighted = matchproof::ReadOptions::default();
        weighted.set("weighted", "true").unwrap();
        let instances = [
            random("cardinality", &[]),
            random("mincost", &[]),
            random("hierarchical", &[]),
            Instance::read(Problem::Hierarchical, folder.path("weighted"), &weighted).unwrap(),
            random("augment", &[("k", "5"), ("matched", "0.5")]),
            random("temporal", &[("slices", "6")]),
            generated("slots", &[("flights", "6"), ("slots", "8"), ("held", "3")]),
        ];
        let mut solved = 0;
        for instance in &instances {
            for method in
                matchproof::methods().iter().filter(|method| method.problem == instance.problem())
            {
                let mut options = SolveOptions::default();
                options.method = Some(method.name.into());
                // A method may refuse a variant, or be missing from the build.
                solved += usize::from(matchproof::solve(instance, &options).is_ok());
            }
        }
        assert!(solved >= 17, "{solved}");
        hunt_and_run_a_campaign(&folder);
        rayon::ThreadPoolBuilder::new().build_global().unwrap();
    });
}

/// The name and the state of each thread.
fn threads() -> Vec<(String, String)> {
    let tasks = fs::read_dir("/proc/self/task").unwrap();
    let tasks = tasks.map(|task| format!("self/task/{}", task.unwrap().file_name().display()));
    tasks
        .filter_map(|task| status_field(&task, "Name:").zip(status_field(&task, "State:")))
        .collect()
}

#[test]
fn reading_starts_threads_only_for_a_large_file_and_within_its_limit() {
    alone("reading_starts_threads_only_for_a_large_file_and_within_its_limit", || {
        let started_by = |rows: usize, limit: Option<usize>| {
            let mut options = matchproof::ReadOptions::default();
            options.threads = limit;
            Instance::from_bytes(Problem::Cardinality, "10 20\n".repeat(rows), &options).unwrap();
            threads().len()
        };
        let before = threads().len();
        assert_eq!([started_by(1000, None), started_by(500_000, Some(1))], [before; 2]);
        let cores = std::thread::available_parallelism().unwrap().get();
        assert_eq!(started_by(500_000, None), before + if cores > 1 { cores.min(4) } else { 0 });
    });
}

#[cfg(all(feature = "mip", feature = "sat"))]
#[test]
fn no_solver_runs_on_after_a_stop() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::Duration;

    alone("no_solver_runs_on_after_a_stop", || {
        let hard =
            generated("random", &[("problem", "temporal"), ("vertices", "150"), ("edges", "900")]);
        for method in ["mip", "sat", "exact"] {
            let interrupt = Arc::new(AtomicBool::new(false));
            let mut options = SolveOptions::default();
            options.method = Some(method.into());
            options.interrupt = Some(Arc::clone(&interrupt));
            let answer = std::thread::scope(|scope| {
                scope.spawn(|| {
                    std::thread::sleep(Duration::from_millis(300));
                    interrupt.store(true, Ordering::Relaxed);
                });
                matchproof::solve(&hard, &options).unwrap()
            });
            assert_eq!(crate::common::stats(&answer)["stopped_by"], "interrupt");
            // The threads of an idle pool spin for a moment before they sleep.
            std::thread::sleep(Duration::from_millis(200));
            for (name, state) in threads() {
                assert_ne!(name, "highs");
                assert!(
                    !name.starts_with("matchproof-") || state.starts_with('S'),
                    "{name}: {state}"
                );
            }
        }
    });
}
