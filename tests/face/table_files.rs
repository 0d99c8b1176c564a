//! Measured data, as spreadsheets and loggers save it.

use formula_sim::prelude::*;

use crate::program::{Folder, assert_near};

fn read(contents: impl AsRef<[u8]>) -> Result<Input, Error> {
    Input::table_file("load", Folder::new().write("data.csv", contents))
}

/// The input's value at each of these times.
fn sample<const N: usize>(input: Input, times: [f64; N]) -> [f64; N] {
    let mut scene = Scene::new();
    let input = scene.frame_time(1e6).add(input);
    let mut sim = scene.start().unwrap();
    times.map(|time| {
        sim.run_until(time).unwrap();
        sim.eval(formula!("input[{input}]"))
    })
}

/// Each file holds (0.5, -1.5), (1, 2) and (2.5, 1234.5).
#[track_caller]
fn assert_is_the_table(input: Result<Input, Error>, file: &str) {
    let input = input.unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let values = sample(input, [0.0, 0.5, 0.75, 1.0, 1.75, 2.5, 9.0]);
    assert_eq!(
        values,
        [-1.5, -1.5, 0.25, 2.0, 618.25, 1234.5, 1234.5],
        "{file:?}"
    );
}

#[test]
fn every_layout_gives_the_same_table() {
    let files = [
        "0.5,-1.5\n1,2\n2.5,1234.5",
        "time,force\r\n0.5,-1.5\r\n1,2\r\n2.5,1234.5\r\n",
        "0.5,-1.5\r1,2\r2.5,1234.5\r\x1A",
        "\u{FEFF}0.5,-1.5\n1,2\n2.5,1234.5\n\0\0\0",
        "Run 3; \"rig, 12 mm\n\nt,F\n(s),(N)\n0.5,-1.5\n\n,\n1,2\n2.5,1234.5\n,,\n",
        "2024 trial\n0.5,-1.5\n1,2\n2.5,1234.5",
        "Rate,100\nt,F\n# started\n0.5, -1.5\n 1 , +2.\n25E-1,\t1.2345e3",
        "sep=;\nZeit;Kraft\n0,5;-1,5\n1;2\n2,5;1.234,5",
        "0,5;\u{2212}1,5;\n1;2;\n2,5;1\u{202F}234,5;",
        "0.5;-1.5\n1;2\n2.5;1'234.5",
        "0,5\t-1,5\n1\t2\n2,5\t1234,5",
        "\t0.5\t-1.5\n\t1\t2\n\t2.5\t1,234.5",
        "\"0,5\",\"-1,5\"\n\"1\",\"2\"\n\"2,5\",\"1234,5\"",
        ".5,-1.5\n1,2\n2.5,\"1,234.5\"",
        "time (s)   force (N)\n  0.5   -1.5\n  1.0    2.0\n  2.5 1234.5",
        "0,5 -1,5\n1 2\n2,5 1234,5",
        "t,F,note\n0.5,-1.5,start\n1,2,\n2.5,1234.5,run 2",
        "0.5|-1.5\n1|2\n2.5|1234.5",
        "force (N),Time (s)\n-1.5,0.5\n2,1\n1234.5,2.5",
        "time (ms),F\n500,-1.5\n1000,2\n2500,1234.5",
        "t,F\n[ms],[N]\n500,-1.5\n1000,2\n2500,1234.5",
        "x,T\n0.5,-1.5\n1,2\n2.5,1234.5",
        "note,time,speed\nstart,0.5,-1.5\n7,1,2\n,2.5,1234.5",
        "P1;0,5;-1,5\nP2;1;2\n3rd;2,5;1234,5",
        "0.5,up,-1.5\n1,down,2\n2.5,up,1234.5",
        "t,F,why\n0.5,-1.5,run 3 of 4\n1,2,<b>a; b</b>\n2.5,1234.5,2 kg",
        "0.5 -1.5 run 3 of 4\n1 2\n2.5 1234.5 2nd try",
        "Time,F\n00:00.5,-1.5\n00:01.0,2\n00:02.5,1234.5",
        "0:00:00,5;-1,5\n0:00:01;2\n0:00:02,5;1234,5",
        "t,vx\n0,\n0.25,\n0.5,-1.5\n1,2\n2.5,1234.5\n3,",
        "# time (ms), F\n500,-1.5\n1000,2\n2500,1234.5",
        "t / ms  force (N)\n500 -1.5\n1000 2\n2500 1234.5",
        "Time (ms) Run #1,F\n500,-1.5\n1000,2\n2500,1234.5",
        "note,t (ms),F\n\"two\nlines\",500,-1.5\nb,1000,2\n\"c,\n3\",2500,1234.5",
        "0.5,-1.5,\"\n1,2,\"\n2.5,1234.5,\"",
        "t (ms),F\n-------\n500,-1.5\n1000,2\n2500,1234.5",
        "t,F\n-,-\n0.5,-1.5\n1,2\n2.5,1234.5",
        "time_ms,F\n500,-1.5\n1000,2\n2500,1234.5",
        "t,F\nms,\n500,-1.5\n1000,2\n2500,1234.5",
        "speed (km/h),F\n0.5,-1.5\n1,2\n2.5,1234.5",
        "time since start,F\n0.5,-1.5\n1,2\n2.5,1234.5",
    ];
    for file in files {
        assert_is_the_table(read(file), file);
    }
}

#[test]
fn every_encoding_gives_the_same_table() {
    let text = "t (µs)\tT (°C)\r\n500000\t-1.5\r\n1000000\t2\r\n2500000\t1234.5\r\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["\u{FEFF}", ""] {
            let bytes: Vec<u8> = (mark.to_owned() + text)
                .encode_utf16()
                .flat_map(order)
                .collect();
            assert_is_the_table(read(bytes), "UTF-16");
        }
    }
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    assert_is_the_table(read(latin), "Windows-1252");
    let mixed = [b"# 20\xB0C\n", text.as_bytes()].concat();
    assert_is_the_table(read(mixed), "a line of each");
    for heading in [
        &b"t (\xE6s)"[..],
        b"time_\xE6s",
        b"t (\x83\xCAs)",
        b"t [?s]",
    ] {
        let error = read([heading, b",v\n0,1\n1,2"].concat()).unwrap_err();
        assert!(error.to_string().contains("unit of time"), "{error}");
    }
}

#[test]
fn a_heading_says_what_a_stopwatch_counts() {
    for (unit, seconds) in [("mm:ss", 90.0), ("min", 90.0), ("hh:mm", 5400.0)] {
        let file = Folder::new();
        let file = file.write("a", format!("time ({unit}),F\n0:00,1\n1:30,2"));
        let rows = formula_sim::read_table(file).unwrap();
        assert_eq!(rows, [(0.0, 1.0), (seconds, 2.0)]);
    }
}

#[test]
fn three_decimals_follow_the_separator() {
    for file in ["1;1,125\n2;2,250", "1,1.125\n2,2.250", "1\t1.125\n2\t2.250"] {
        assert_eq!(sample(read(file).unwrap(), [1.0, 2.0]), [1.125, 2.25]);
    }
}

#[test]
fn what_is_ambiguous_unsorted_or_no_number_is_refused_with_its_line() {
    let files = [
        (
            "t,F\n0,1\n\n2,3\n1,4",
            "line 5: the time 1 is not later than the 2 on line 4",
        ),
        ("0,1\n0,2", "line 2: the time 0 is not later"),
        (
            "0,1\n1,abc\n2,3",
            "line 2: the value \"abc\" is not a number",
        ),
        ("0,1\n1,NaN\n2,3", "line 2: the value \"NaN\""),
        ("0,1\n1,1e999", "line 2: the value \"1e999\""),
        ("0,1\n1,\n2,3", "line 2: the value is missing"),
        ("0,1\n#N/A,2\n2,3", "line 2: the time \"#N/A\""),
        ("0,1\n1,2\nTotal,3", "line 3: the time \"Total\""),
        ("0,1x\n1,2\n2,3", "line 1: the value \"1x\""),
        ("t,F\nO.5,1\n1,2", "line 2: the time \"O.5\""),
        ("t,F\nNaN,NaN\n1,2", "line 2: the time \"NaN\""),
        ("0;1\n1,2\n2,3", "line 1: "),
        ("0,1\n1,2\n2;3\n3,4", "line 3: "),
        ("0,5,1,5\n1,0,2,5", "line 1: there are 4 columns"),
        ("0,1\n1,2,5", "line 2: there are 3 columns"),
        ("0;1.234\n1;2", "line 1: \"1.234\" is ambiguous"),
        ("0\t1\n1\t1,234", "line 2: \"1,234\" is ambiguous"),
        ("0,1\n1,\"1,234\"", "line 2: \"1,234\" is ambiguous"),
        ("0\t950\n1\t1.050", "line 2: \"1.050\" is ambiguous"),
        (
            "0;0,5\n1;1.5",
            "line 2: \"1.5\" has a decimal point, but line 1 has a comma",
        ),
        (
            "t,F\n12:00:01,5\n12:00:02,6",
            "line 2: \"12:00:01\" is not a number",
        ),
        ("t,F,note\nn/a,1,start\n1,2,end", "line 2: the time \"n/a\""),
        ("t,F,note\n,1,start\n1,2,end", "line 2: the time is missing"),
        ("a,0,1\nb,1,2\nc,2,2\nTotal,3,5", "line 4: \"Total\" heads"),
        ("start,zero,1\nend,1,2", "line 1: the time \"zero\""),
        ("t,F,note\n0,1,a\n1,2,5,b", "line 3: there are 4 columns"),
        (
            "time,x,y\nnoon,0,1\ndusk,1,2",
            "line 2: there are 3 columns",
        ),
        ("t,F,G\n0,n/a,1\n1,n/a,2", "line 2: there are 3 columns"),
        ("time (fortnights),v\n0,1", "line 1: \"fortnights\" is not"),
        ("time_ticks,v\n0,1", "line 1: \"ticks\" is not"),
        ("t,v\njiffy,m\n0,1", "line 2: \"jiffy\" is not"),
        ("czas (dni),v\n0,1", "line 1: \"dni\" is not"),
        ("t (10 ms),v\n0,1", "line 1: \"10 ms\" is not"),
        ("0:00,1\n0:30,2", "line 1: \"0:00\" is ambiguous"),
        ("0:00.0,1\n0:75.0,2", "line 2: the time \"0:75.0\""),
        ("t\n1\n2", "line 2: there is one column"),
        ("t,F\n", "no rows of numbers"),
        ("", "no rows of numbers"),
        ("PK\x03\x04", "save it as CSV"),
    ];
    for (file, words) in files {
        let error = read(file).expect_err(file).to_string();
        assert!(
            error.contains(words) && error.contains("data.csv"),
            "{file:?}: {error}"
        );
    }
    let error = Input::table_file("load", Folder::new().path("absent.csv")).unwrap_err();
    assert!(error.to_string().contains("absent.csv: cannot read it"));
}

#[test]
fn headings_choose_among_more_columns() {
    let folder = Folder::new();
    let file = "Rig 2\nn;F;t;F2;F2\n;N;ms;N;N\n1;-1,5;500;7;7\n2;2;1000;;7\n3;1234,5;2500;x;7";
    let read = |value| Input::table_file_columns("load", folder.write("a", file), "t", value);
    assert_is_the_table(read("F"), file);
    assert!(
        read("F2")
            .unwrap_err()
            .to_string()
            .contains("line 2: several columns")
    );
    assert!(
        read("G")
            .unwrap_err()
            .to_string()
            .contains("no line has both")
    );
}

#[test]
fn one_run_can_drive_another() {
    let folder = Folder::new();
    folder.run("fall --csv fall.csv").success();
    let height = Input::table_file("height", folder.path("fall.csv")).unwrap();
    assert_near(sample(height, [1.5])[0], 100.0 - 5.0 * 1.5 * 1.5, 1e-11);
}
