//! Slot boards: reading them, the plan, and the generator.

use serde_json::json;

use crate::common::{Folder, project};

const HEADER: &str = "slot,time,flight,earliest,latest\n";

#[test]
fn the_plan_can_be_followed_past_midnight() {
    let folder = Folder::new().with_copy("b", &project("instances/slots-small.csv"));
    let plan = "3 flights with a slot, proved optimal  (k = 3; 1 at the start)\n\
                read as a board: slot = slot, time = time, flight = flight, earliest = earliest, latest = latest\n\
                4 flights, 5 slots\n\
                Rule 2: move DL81 to free slot S3 (23:40), and give its slot S2 to AA7\n\
                Rule 1: give free slot S5 (00:10) to UA15\n\
                1 flight left without a slot: B62\n\
                An unrestricted reassignment would place 0 more.\n";
    assert_eq!(folder.run("solve slots b -o plan.csv").ok().stdout, plan);
    let table = "step,rule,flight,from_slot,to_slot,time\n\
                 1,2,DL81,S2,S3,23:40\n1,2,AA7,,S2,23:30\n2,1,UA15,,S5,00:10\n";
    assert_eq!(folder.read("plan.csv"), table);
}

#[test]
fn a_longer_chain_needs_a_larger_k() {
    let folder =
        Folder::new().with("b", format!("{HEADER}1,10,B,10,20\n2,20,C,20,30\n3,30,,,\n,,A,5,10\n"));
    assert!(folder.run("solve slots b").ok().stdout.contains("would place 1 more"));
    let chain = "Chain of 3: move C to free slot 3 (30), move B to the slot 2 that it leaves, and give its slot 1 to A";
    assert!(folder.run("solve slots b -k 5").ok().stdout.contains(chain));
    assert_eq!(folder.solve("slots b -k 5")["solution"], json!([["A", "1", "B", "2", "C", "3"]]));
}

#[test]
fn times_may_be_written_in_many_ways() {
    let rows = [
        "S,00:05,,,\n,,F,23:50,00:10\n",
        "S,24:05,,,\n,,F,23:50,24:10\n",
        "S,12:05 AM,,,\n,,F,11:50 PM,12:05 AM\n",
        "S,2013-03-09 00:05,,,\n,,F,2013-03-08 23:50,2013-03-09T00:10\n",
    ];
    for rows in rows {
        assert_eq!(
            Folder::new().with("b", HEADER.to_owned() + rows).solve("slots b")["value"],
            1,
            "{rows}"
        );
    }
    let other_day =
        format!("{HEADER}S,2013-03-08 00:05,,,\n,,F,2013-03-08 23:50,2013-03-09 00:10\n");
    assert_eq!(Folder::new().with("b", other_day).solve("slots b")["value"], 0);
}

#[test]
fn a_slot_and_a_flight_may_have_one_name() {
    let folder = Folder::new().with("b", "Flight;Latest;Earliest;Slot;Time\n1;9;8;1;7\n;;;2;8\n");
    assert_eq!(folder.solve("slots b")["solution"], json!([["1", "slot 2"]]));
}

#[test]
fn a_window_of_a_whole_day_has_one_edge_to_each_slot() {
    let board = "slot,time,flight,earliest,latest\ns1,00:00,,,\n,,F1,00:00,24:00\n";
    assert_eq!(Folder::new().with("b", board).solve("slots b")["stats"]["edges"], 1);
}

#[test]
fn each_mistake_names_its_entry() {
    let cases = [
        ("S,6:00,F,6:00,7:00\nT,6:10,F,6:00,7:00\n", r#"b, line 3: flight "F" is listed twice"#),
        ("S,6:00,,,\nS,6:10,,,\n", r#"b, line 3: slot "S" is listed twice"#),
        ("S,6:0O,,,\n", r#"b, line 2: "6:0O" in column "time" is not a clock time"#),
        ("S,6:00,F,7:00,6:00\n", "its latest time, \"6:00\", before its earliest"),
        ("S,6:00,F,,7:00\n", "column \"earliest\" is empty"),
        ("S,6:00,F,2013-03-08 06:00,7:00\n", "is not written like the earlier times"),
    ];
    for (rows, message) in cases {
        Folder::new().with("b", HEADER.to_owned() + rows).run("solve slots b").fails(2, message);
    }
}

#[test]
fn generated_boards_are_in_the_papers_range_in_both_forms() {
    let folder = Folder::new();
    for seed in 0..10 {
        let [json, csv] = ["b.json", "b.csv"].map(|name| {
            folder.run(&format!("generate slots --seed {seed} -o {name}")).ok();
            folder.solve(&format!("slots {name}"))
        });
        assert_eq!((&json["status"], &json["solution"]), (&json!("proved"), &csv["solution"]));
        for (key, range) in [("flights", 70..=271), ("slots", 115..=1024), ("initial", 15..=212)] {
            assert!(range.contains(&json["stats"][key].as_u64().unwrap()), "{key}");
        }
    }
    assert_eq!(folder.run("generate slots --seed 9").ok().stdout, folder.read("b.json"));
    folder.run("generate slots --flights 5 --held 6").fails(2, "holds no more than");
}
