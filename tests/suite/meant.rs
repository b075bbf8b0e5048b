//! Files that have two fair readings. Each gives the documented one with a note, and following the note
//! gives the other in silence. A file with one fair reading gets no note.

use crate::common::Folder;

/// The proved value, the summary's second line, and the notes.
#[track_caller]
fn outcome(question: &str, content: &str) -> (f64, String, String) {
    let folder = Folder::new().with("f", content);
    let (problem, flags) = question.split_once(' ').unwrap_or((question, ""));
    let ran = folder.run(&format!("solve {problem} f {flags} -o result.json")).ok();
    folder.run("verify result.json").ok();
    let result = folder.json("result.json");
    assert_eq!(result["status"], "proved");
    let read_as = ran.stdout.lines().nth(1).unwrap().to_owned();
    (result["value"].as_f64().unwrap(), read_as, ran.stderr)
}

#[test]
fn a_note_names_the_flag_for_the_other_reading() {
    let cases = [
        // Zeros, which may be absent edges.
        ("mincost", "0 7 0 0\n7 0 2 0\n0 2 0 6\n0 0 6 0\n", 0.0, "--zeros no-edge", 13.0),
        // A matrix that is not symmetric.
        (
            "mincost",
            "9 2 8 7 6\n4 9 9 9 9\n8 9 9 1 9\n7 9 3 9 9\n6 9 9 9 5\n",
            3.0,
            "--bipartite",
            15.0,
        ),
        // Four edges, or four points.
        ("mincost", "1 40 30\n2 43 34\n3 90 70\n4 96 78\n", 212.0, "--format points", 15.0),
        // A matrix of four rows, or one of three below its size.
        ("assignment", "3 2\n7 9\n8 4\n6 9\n", 7.0, "--skip-rows 1 --format matrix", 10.0),
        // Three edges, or three rows.
        ("mincost --bipartite", "1 2 7\n2 3 1\n3 1 9\n", 17.0, "--format matrix", 3.0),
        ("mincost --maximize", "a b 2\nb c 30\nc d 3\n", 5.0, "--size any", 30.0),
        ("mincost", "nurse,shift,cost\n1,2,4\n2,1,5\n", 4.0, "--bipartite", 9.0),
        ("hierarchical --bound 3", "u,v,weight\na,b,2\na,c,5\n", 3.0, "--weighted", 7.0),
        ("mincost", "u,v,cost,price\na,b,2,8\n", 2.0, "--columns u,v,_,number", 8.0),
        ("temporal --gamma 1", "u,v,t,duration\na,b,3,4\n", 1.0, "--columns u,v,t,duration", 4.0),
        ("temporal --gamma 1", "user,item,time\n1,2,0\n2,1,0\n", 1.0, "--bipartite", 2.0),
    ];
    for (question, content, documented, advice, other) in cases {
        let (value, _, notes) = outcome(question, content);
        assert!(value == documented && notes.contains(advice), "{content}: {value}, {notes}");
        let (value, _, notes) = outcome(&format!("{question} {advice}"), content);
        assert_eq!((value, &*notes), (other, ""), "{content}");
    }
}

#[test]
fn the_advice_on_two_columns_of_one_name_keeps_the_other_columns() {
    let content = "year,from,to,cost,cost\n1999,a,b,4,9\n2004,c,d,3,9\n";
    let advice = "--columns _,u,v,number";
    Folder::new()
        .with("f", content)
        .run("solve mincost f")
        .fails(2, &format!("{advice} to use column 4"));
    assert_eq!(outcome(&format!("mincost {advice}"), content).0, 7.0);
}

#[test]
fn a_clean_file_gets_no_note_and_the_summary_says_how_it_was_read() {
    let trips = "from,to,year,cost\na,b,1999,4\nb,c,2004,3\n";
    let four = "81 3 92 70\n2 95 96 61\n93 94 4 97\n72 63 98 1\n";
    let cases = [
        ("mincost", "u,v,cost\na,b,4\n", 4.0, "an edge list: u = u, v = v, cost = cost"),
        ("mincost", trips, 3.0, "u = from, v = to, cost = cost; year not used"),
        ("mincost", "# cost,source,target\n5,1,2\n6,3,4\n", 11.0, "u = source, v = target"),
        ("assignment", "cost,shift,nurse\n4,day,Ada\n7,day,Bo\n", 4.0, "u = shift, v = nurse"),
        ("mincost", "% sym posweighted\n% 1 5 5\n1 2 6\n", 6.0, "3 vertices with no edge"),
        (
            "assignment",
            "id,worker,dept,job,cost\n7,Ada,x,day,3\n9,Bo,x,day,5\n",
            3.0,
            "u = worker, v = job",
        ),
        (
            "assignment",
            "driver,rider,km\nAda,11,4\nBo,11,3\nCy,12,5\n",
            8.0,
            "u = driver, v = rider",
        ),
        (
            "max-weight",
            "year,host,guest,weight\n2020,a,b,3\n2021,a,c,5\n",
            5.0,
            "u = host, v = guest",
        ),
        ("cardinality", "id,u,v\n1,2,3\n2,3,4\n3,4,5\n", 2.0, "id not used"),
        (
            "temporal --gamma 1 --bipartite",
            "event_id,time,user,item\n1,5,a,x\n2,5,b,x\n",
            1.0,
            "u = user",
        ),
        ("assignment", "nurse,day,night,late\n101,4,9,8\n102,5,6,9\n", 10.0, "a 2 × 3 cost matrix"),
        ("assignment", "ship,J1,J2\n101,4,9\n102,5,6\n", 10.0, "a 2 × 2 cost matrix"),
        ("mincost --digits 1", "stop_id,stop_lat,stop_lon\nA,0,3\nB,0,4\n", 111.2, "stop_lat"),
        ("temporal --gamma 1", "u,v,check_in,check_out\na,b,2,5\n", 3.0, "check_out"),
        ("mincost --bipartite", four, 10.0, "a 4 × 4 cost matrix, rows against columns"),
        ("assignment", "7 1 9 9 4\n3 2 9 9 9\n", 4.0, "a 2 × 5 cost matrix"),
        ("assignment", ",day,night\nAda,4,9\nBo,5,6\n", 10.0, "a 2 × 2 cost matrix"),
        ("assignment", "0,1,2,3\n5,9,9,1\n2,9,9,9\n", 3.0, "a 2 × 4 cost matrix"),
        ("cardinality", "0,1,weight\n2,3,9\n4,5,8\n", 2.0, "u = "),
        ("max-weight", "0,1,weight\n0,1,9\n1,2,8\n2,3,7\n", 16.0, "weight = weight"),
        ("mincost", ",0,1,cost\n0,2,3,9\n1,4,5,8\n", 17.0, "cost = cost"),
        ("assignment --maximize", "-inf 4\n6 -inf\n", 10.0, "2 × 2"),
        ("assignment", "1e99 4\n6 1e99\n", 10.0, "2 × 2"),
        ("max-weight", "0 7 0 0\n7 0 20 0\n0 20 0 6\n0 0 6 0\n", 20.0, "4 × 4"),
        ("b-matching --bound 2", "h a 4\nh b 6\nh c 5\n", 11.0, "weight = column 3"),
        ("mincost", "id,easting,northing\n1,100,200\n2,103,204\n", 5.0, "easting"),
        ("temporal --gamma 2", "year,u,v\n2020,1,2\n2021,1,2\n2022,2,3\n", 1.0, "t = year"),
        (
            "temporal --gamma 2 --delta 1d",
            "from,to,sent,size\na,b,2020-01-01,5\na,b,2020-01-02,70\n",
            1.0,
            "t = sent",
        ),
        // One degree of the equator is 111.195 km.
        ("mincost --digits 1", "name,lat,lon\nA,0,179.5\nB,0,-179.5\n", 111.2, "lat"),
        // A millionth of a degree short of the antipode, which is 20015.114442 km away.
        ("mincost", "name,lat,lon\nA,0,0\nB,0,179.999999\n", 20015.114331, "lat"),
        // The slices 2, 3, 4 and 5, and an instant.
        ("temporal --gamma 1", "start,end,u,v\n2,6,a,b\n9,9,a,b\n", 5.0, "start"),
    ];
    for (question, content, optimum, reading) in cases {
        let (value, read_as, notes) = outcome(question, content);
        assert_eq!((value, &*notes), (optimum, ""), "{content}");
        assert!(read_as.starts_with("read as ") && read_as.contains(reading), "{read_as}");
    }
}

#[test]
fn what_is_idle_or_beyond_a_double_gets_a_note() {
    let cases = [
        ("mincost", "source,target,cost\n", "no edges"),
        ("mincost --size perfect", "# Nodes: 3 Edges: 1\n1 2 5\n", "a comment counts 3 vertices"),
        ("assignment", ",day,night\nAda,4,9\nBo,5,6\nTotal,9,15\n", "the row \"Total\""),
        ("assignment", ",day,night,Sum\nAda,4,9,13\nBo,5,6,11\n", "the column \"Sum\""),
        ("assignment", "ship,berth,hours\nA,11,4\nB,11,3\nC,12,5\nD,13,2\n", "--format edges"),
        ("assignment", "worker,job,profit\na,x,5\n", "pass --maximize"),
        ("max-weight", "u,v,cost,profit\na,x,5,1\n", "--columns u,v,_,number"),
        ("mincost", "ship,flag,berth,cost\nA,x,north,5\n", "and not \"berth\""),
        (
            "temporal --gamma 1 --delta 5m --columns u,v,t,duration",
            "u,v,t,length (min)\na,b,10:00,30\n",
            "is the second",
        ),
        ("cardinality", "worker,job,able\na,x,1\nb,y,0\n", "whatever it has in \"able\""),
        ("assignment", "0,5,9,4\n1,6,2,8\n", "the first column counts the rows"),
        ("mincost --zeros no-edge", "a b 0\n", "--zeros has no effect"),
        ("mincost --digits 18", "name,x,y\na,0,0\nb,1,1\n", "digits of a double"),
        ("assignment", "0,5,9,4\n1,6,2,8\n2,7,7,3\n", "the first column counts the rows"),
    ];
    for (question, content, note) in cases {
        let notes = outcome(question, content).2;
        assert!(notes.contains(note), "{content}: {notes}");
    }
}

#[test]
fn a_cell_too_small_for_a_double_is_no_zero() {
    let folder = Folder::new().with("f", "0 1e-400\n1e-400 0\n");
    let result = folder.run("solve max-weight f --format matrix").ok();
    assert!(result.stdout.contains("1 edge"), "{}", result.stdout);
}

#[test]
fn a_stray_cell_of_a_cost_matrix_is_named() {
    let folder = Folder::new().with("f", ",a,b,c\nAda,4,9,2\nBo,5,#DIV/0!,3\n");
    folder.run("solve assignment f").fails(2, "f, line 3: the cost \"#DIV/0!\" is not a number");
}

#[test]
fn a_refusal_gives_advice_that_fits_the_file() {
    let pivot = "Sum of km,Column Labels,,\nRow Labels,A,B,C\nAda,4,1,3\nBo,2,9,5\n";
    let cases = [
        ("assignment", "2 4\n4 1 3 7\n2 9 5 7\n", "--skip-rows 1 --format matrix", 3.0),
        ("assignment", pivot, "--skip-rows 1 --format matrix", 3.0),
        ("mincost", "3\n4 1 3\n2 9 5\n6 7 2\n", "--format or-library", 5.0),
        ("mincost", "0.5 1\n3.5 5\n9.5 9\n9.5 8\n", "--format points", 6.0),
        (
            "temporal --gamma 2",
            "year,month,u,v\n2020,1,a,b\n2020,2,a,b\n",
            "--columns _,t,u,v",
            1.0,
        ),
    ];
    for (question, content, advice, optimum) in cases {
        let (problem, flags) = question.split_once(' ').unwrap_or((question, ""));
        Folder::new()
            .with("f", content)
            .run(&format!("solve {problem} f {flags}"))
            .fails(2, advice);
        assert_eq!(outcome(&format!("{question} {advice}"), content).0, optimum, "{content}");
    }
    let two_names = Folder::new().with("f", "id,name,A,B\n1,Ada,4,1\n2,Bo,2,9\n");
    two_names.run("solve assignment f").fails(2, "remove one of them");
}

#[test]
fn the_advice_between_two_columns_of_numbers_fits_the_file() {
    let content = "id,student1,student2,years,marks\n1,Ann,Bo,1,4\n2,Bo,Cy,3,6\n3,Cy,Di,1,4\n";
    let folder = Folder::new().with("g.csv", content);
    for (advice, value) in [("--columns _,u,v,number", 3), ("--columns _,u,v,_,number", 8)] {
        folder.run("solve max-weight g.csv").fails(2, &format!("{advice} for the"));
        assert_eq!(folder.solve(&format!("max-weight g.csv {advice}"))["value"], value);
    }
}
