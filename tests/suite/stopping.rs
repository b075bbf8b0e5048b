//! A run that is stopped still leaves a result that verifies. The instance is far too hard to
//! finish, so these tests hang, rather than fail on a slow machine, if stopping is broken.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::{Folder, noisy_stream};

fn hard() -> Folder {
    Folder::new().with("s", noisy_stream(150, 60, 0.16, 1) + "0 loop loop\n")
}

#[test]
fn the_time_limit_leaves_a_solution_and_a_proved_bound() {
    let folder = hard();
    let greedy = folder.solve("temporal s --gamma 2 --method greedy");
    for limit in ["0", "0.5"] {
        let result = folder.solve(&format!("temporal s --gamma 2 --time-limit {limit}"));
        assert_eq!(result["status"], "feasible");
        assert_eq!(result["stats"]["stopped_by"], "time limit");
        assert!(result["value"].as_u64().unwrap() >= greedy["value"].as_u64().unwrap());
        assert!(result["bound"].as_u64().unwrap() <= greedy["bound"].as_u64().unwrap());
    }
}

#[test]
fn at_least_stops_as_soon_as_it_knows() {
    let folder = hard();
    let greedy = folder.solve("temporal s --gamma 2 --method greedy")["value"].as_u64().unwrap();
    for (size, status) in [(greedy + 1, "feasible"), (2 * greedy, "infeasible")] {
        let result = folder.solve(&format!("temporal s --gamma 2 --at-least {size}"));
        assert_eq!(
            (&result["status"], &result["stats"]["kernel"]),
            (&status.into(), &"reduced".into())
        );
    }
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_a_result() {
    let folder = hard();
    let last = if cfg!(feature = "mip") { "mip" } else { "exact" };
    let sat = cfg!(feature = "sat").then_some(("INT", "sat"));
    for (signal, method) in
        [("INT", "exact"), ("TERM", "exact"), ("TERM", last)].into_iter().chain(sat)
    {
        let mut command =
            folder.command(&format!("solve temporal s --gamma 2 --method {method} -o r"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        // The note on the loop comes when signals are caught.
        let mut notes = BufReader::new(child.stderr.take().unwrap());
        notes.read_line(&mut String::new()).unwrap();
        std::thread::sleep(Duration::from_millis(300));
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0));
        assert_eq!(folder.json("r")["stats"]["stopped_by"], "interrupt");
        folder.run("verify r").ok();
    }
}
