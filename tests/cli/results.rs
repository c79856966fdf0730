use std::fs::{self, File};

use serde_json::{Value, json};

use super::Scratch;
use crate::command::quadevs;

const SINK: &str = r#"Project(format: 1,
    models: [Atomic(name: "Sink", time_resolution: "seconds", inputs: ["in", "=odd"])],
    simulations: [(name: "S", model: "Sink", inputs: [(time: "0", port: "in", value: "'replaced'")])])"#;

fn source(transition: &str) -> Scratch {
    Scratch::new(&format!(
        r###"Project(format: 1, simulations: [(name: "S", model: "M", end_time: "4 s")],
        models: [Atomic(name: "M", outputs: ["a", "b"], time_advance: "return duration(1, 's')",
            internal_transition: r##"n = (n or 0) + 1; {transition}"##)])"###
    ))
}

fn messages_from(scratch: &Scratch, csv: &str, flags: &[&str]) -> Value {
    let path = scratch.beside("in.csv");
    fs::write(&path, csv).unwrap();
    scratch.command("run", &[&["--json", "--inputs", &path], flags].concat()).json()["messages"].take()
}

#[test]
fn a_value_is_a_literal_or_else_text_and_survives_being_written_and_read_again() {
    let cases = [
        ("-2.5", json!(-2.5)),
        ("1e20", json!(1e20)),
        ("-1e999", json!("-inf")),
        ("(0/0)", json!("NaN")),
        ("0/0", json!("0/0")),
        ("{(0/0), -1e999}", json!(["NaN", "-inf"])),
        ("{[1e999] = {1e999}}", json!({"inf": ["inf"]})),
        ("{(1/2)}", json!("{(1/2)}")),
        ("0x10", json!(16)),
        ("", json!(null)),
        ("true", json!(true)),
        ("FALSE", json!(false)),
        ("'true'", json!("true")),
        ("007", json!("007")),
        ("' 12'", json!(" 12")),
        ("5 -- five", json!("5 -- five")),
        ("=1+1", json!("=1+1")),
        ("@A1", json!("@A1")),
        ("error('ran')", json!("error('ran')")),
        ("{math.pi}", json!("{math.pi}")),
        ("é \\ 数", json!("é \\ 数")),
        ("'a\\nb'", json!("a\nb")),
        ("{-1, {x = 'y'}}", json!([-1, {"x": "y"}])),
        ("duration(2, 'min')", json!({"ticks": 120, "text": "2 minutes"})),
    ];
    let scratch = Scratch::new(SINK);
    let rows: String = cases.iter().map(|(cell, _)| format!("{cell}\t=odd\t2\r\n")).collect();
    let out = scratch.beside("out.csv");
    let got = messages_from(&scratch, &format!("\u{feff}VALUE\tPort\tTime (minutes)\r\n{rows}"), &["--csv", &out]);
    let expected = cases.map(|(_, value)| json!({"ticks": 120, "direction": "input", "port": "=odd", "value": value}));
    assert_eq!(got, json!(expected));

    let written = fs::read_to_string(out).unwrap();
    for cell in csv::Reader::from_reader(written.as_bytes())
        .records()
        .flat_map(|row| row.unwrap().deserialize::<Vec<String>>(None).unwrap())
    {
        assert!(!cell.starts_with(['=', '+', '-', '@']) || cell.parse::<f64>().is_ok(), "{cell}");
    }
    assert_eq!(messages_from(&scratch, &(written + "5,output,in,skipped\n"), &[]), got);
}

#[test]
fn a_bad_file_of_inputs_is_refused_with_its_row() {
    let scratch = Scratch::new(SINK);
    let path = scratch.beside("in.csv");
    for (csv, row, cause) in [
        ("when,port,value\n1 s,in,1\n", 1, "has no column \"time\""),
        ("time (weeks),port,value\n1,in,1\n", 1, "not a unit of time"),
        ("time,Time (s),port,value\n1 s,1,in,1\n", 1, "two columns"),
        ("time,port,value\n0,in,1\n5,in,1\n", 3, "has no unit"),
        ("time,port,value\n-1 s,in,1\n", 2, "not a time since the start"),
        ("time,port,value\nforever,in,1\n", 2, "not a time since the start"),
        ("time,port,value\n\"1,500 s\",in,1\n", 2, "decimals or thousands"),
        ("time,port,value\n1 s,,1\n", 2, "has no port"),
        ("time,port,value\n1 s,in,1\n2 s,in,{1, 2}\n", 3, "4 cells"),
    ] {
        fs::write(&path, csv).unwrap();
        let finished = scratch.command("run", &["--json", "--inputs", &path]);
        finished.says(2, cause);
        let error = &finished.json()["error"];
        assert_eq!(json!([error["code"], error["line"]]), json!(["bad-data", row]), "{csv}");
    }
    scratch.command("run", &["--inputs", &scratch.beside("none.csv")]).says(2, "cannot be read");
    scratch.command("run", &["--inputs", &path, "--csv", &path]).says(2, "named twice");
    assert!(fs::read_to_string(&path).unwrap().contains("{1, 2}"));
}

/// The first pixel of each frame.
fn first_pixels(path: &str) -> Vec<[u8; 3]> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options.read_info(File::open(path).unwrap()).unwrap().into_iter();
    frames.map(|frame| *frame.unwrap().buffer.first_chunk().unwrap()).collect()
}

#[test]
fn an_animation_has_every_frame_of_its_port_even_with_no_messages_printed() {
    let scratch = source("output('a', {{{n * 50, 0, 9}}}); output('b', {{n, 2}})");
    let (gif, csv) = (scratch.beside("a.gif"), scratch.beside("a.csv"));
    scratch.command("run", &["--no-messages", "--animation", &gif, "--csv", &csv]).says(0, "");
    assert_eq!(first_pixels(&gif), [[50, 0, 9], [100, 0, 9], [150, 0, 9]]);
    assert_eq!(fs::read_to_string(csv).unwrap().lines().last(), Some("3000000,output,b,\"{{3, 2}}\""));
    scratch.command("run", &["--animation", &gif, "--animation-port", "b"]).says(0, "");
    assert_eq!(first_pixels(&gif)[2], [250, 244, 160]);
    scratch.command("run", &["--animation", &gif, "--animation-port", "c"]).says(2, "a, b");
    scratch.command("run", &["--animation", &scratch.beside("no/a.gif")]).says(2, "cannot be written");
}

#[test]
fn a_missing_or_wrong_frame_fails_with_its_time_and_cell() {
    for (transition, reason) in [
        ("output('a', n)", "No port sent a frame"),
        ("output('a', {{{0, 0, 0}, {0, n * 100, 0}}})", "At 3 seconds: Row 1, column 2 is {0, 300, 0}"),
        (
            "local c = {0, 0, 0} output('a', {{c, c, c}, {c, nil, c}})",
            "At 1 second: Row 2 has the key 3 where cell 2 should be",
        ),
        ("output('a', if n == 2 then 'oops' else {{1}})", "At 2 seconds: The value is \"oops\""),
    ] {
        let scratch = source(transition);
        scratch.command("run", &["--animation", &scratch.beside("a.gif")]).says(1, reason);
    }
}

#[test]
fn a_run_that_starts_outside_its_weather_is_warned() {
    let scratch = Scratch::new(
        r#"Project(format: 2, simulations: [(name: "S", model: "M")], models: [Atomic(name: "M", constant_initialization: "rows = read_weather('march.epw')")])"#,
    );
    fs::copy(crate::command::source("examples/building/march.epw"), scratch.beside("march.epw")).unwrap();
    scratch.command("run", &[]).says(0, "has no weather for the start of the run");
    assert_eq!(scratch.command("run", &["--start", "2026-03-02"]).stderr, "");
}

#[test]
fn nil_in_a_heat_map_is_a_hole() {
    let gif = |cell: &str| {
        let scratch = source(&format!("output('a', {{{{1, 2, 3}}, {{1, {cell}, 3}}, {{1, 2, {cell}}}}})"));
        scratch.command("run", &["--animation", &scratch.beside("a.gif")]).says(0, "");
        fs::read(scratch.beside("a.gif")).unwrap()
    };
    assert!(gif("nil") == gif("0/0") && gif("nil") != gif("2"));
}

fn example(name: &str, flags: &[&str]) -> Value {
    quadevs([&["run", &format!("examples/{name}/{name}.ron"), "--json"], flags].concat()).json()
}

#[test]
fn life_follows_the_known_history_of_its_five_cells() {
    let scratch = Scratch::new(SINK);
    let none = scratch.beside("none.csv");
    fs::write(&none, "time,port,value\n").unwrap();
    let got = example("life", &["--simulation", "Gliders", "--inputs", &none, "--end", "11 s"]);
    let alive: Vec<_> =
        got["messages"].as_array().unwrap().iter().filter_map(|message| message["value"]["alive"].as_u64()).collect();
    assert_eq!(alive, [5, 6, 7, 9, 8, 9, 12, 11, 18, 11, 11]);
}

#[test]
fn a_closed_and_insulated_floor_keeps_all_its_heat() {
    let balance = |heaters: &str| {
        // The end falls between two steps, so Finalization has a stretch to add.
        let sealed = ["--set", "Occupants=0", "--set", "Sunshine=0", "--set", "Leakiness=0", "--end", "93 minutes"];
        let got = example(
            "building",
            &[&sealed[..], &["--simulation", "A spring day", "--no-messages", "--set", heaters]].concat(),
        );
        ["Energy (kWh)", "Heat gained (kWh)"].map(|name| got["statistics"][name].as_f64().unwrap())
    };
    assert_eq!(balance("Heater power=0"), [0.0, 0.0]);
    let [used, gained] = balance("Setback=25");
    assert!(used > 10.0 && (gained - used).abs() < 0.0011, "each is rounded to a watt-hour: {used} {gained}");
}

#[test]
fn where_a_file_name_is_computed_results_replace_only_results() {
    let scratch = Scratch::new(
        r#"Project(format: 1, simulations: [(name: "S", model: "M", end_time: "2 s")],
        models: [Atomic(name: "M", outputs: ["a"], constant_initialization: "rows = read_csv('d' .. 1 .. '.csv')",
            time_advance: "return duration(1, 's')", internal_transition: "output('a', {{1}})")])"#,
    );
    let data = scratch.beside("d1.csv");
    fs::write(&data, "time (s),value\n1,2\n").unwrap();
    fs::write(scratch.beside("d2.csv"), "time (s),value\n1,2\n").unwrap();
    for (command, flag) in [("run", "--csv"), ("run", "--trace"), ("run", "--animation"), ("experiment", "--csv")] {
        scratch.command(command, &[flag, &data]).says(2, "a file that the project");
        scratch.command(command, &[flag, &scratch.beside("d2.csv")]).says(2, "may read");
        for _ in 0..2 {
            let outcome = scratch.command(command, &[flag, &scratch.beside("out"), "--json"]);
            assert_eq!(outcome.json()["simulation"], "S", "{flag}");
        }
    }
    assert_eq!(fs::read_to_string(data).unwrap(), "time (s),value\n1,2\n");
}
