//! Files that could be misread: each is read rightly, or refused, or read with a warning.

use quadevs_kernel::{Code, InputMessage, Project};

use crate::fixture::Fixture;

fn reading(bytes: impl Into<Vec<u8>>) -> Fixture {
    Fixture::lua("result = read_csv('a.csv')").with_file("a.csv", bytes)
}

#[track_caller]
fn reads_as(text: &str, rows: &str, lines_warned_of: &[usize]) {
    let fixture = reading(text);
    let lines: Vec<usize> = fixture.warnings().iter().filter_map(|warning| warning.place.line).collect();
    assert_eq!((fixture.result().to_string().as_str(), &lines[..]), (rows, lines_warned_of), "{text}");
}

#[track_caller]
fn is_refused_at(bytes: impl Into<Vec<u8>>, line: usize) {
    let problem = reading(bytes).error();
    assert_eq!((problem.code, problem.place.line), (Code::BadData, Some(line)), "{problem}");
}

#[test]
fn other_separators_and_an_index_column_are_understood() {
    for text in [
        ",a,b\n0,1.5,2\n1,2.5,3\n",
        "\"\",\"a\",\"b\"\n\"1\",1.5,2\n\"7\",2.5,3\n",
        "a|b\n1.5|2\n2.5|3\n",
        "a | b\n1,5 | 2\n2,5 | 3\n",
        "\"a\" \"b\"\n1.5 2\n2.5 3\n",
        "   a   b\n 1.5   2\n 2.5   3\n",
        "# site,north\n# height,12\na,b\n1.5,2\n2.5,3\n",
    ] {
        reads_as(text, "{{a = 1.5, b = 2}, {a = 2.5, b = 3}}", &[]);
    }
    is_refused_at(",a\nfirst,1\nsecond,2\n", 2);
    is_refused_at("name end\nc0 1.5\nc1 2\n", 1);
    reads_as("full name\nAnn Lee\nBo Ray\n", r#"{{["full name"] = "Ann Lee"}, {["full name"] = "Bo Ray"}}"#, &[]);
    reads_as("the room\nRoom 1\nRoom 2\n", r#"{{["the room"] = "Room 1"}, {["the room"] = "Room 2"}}"#, &[]);
}

#[test]
fn a_preamble_as_wide_as_the_table_is_not_taken_for_its_header() {
    is_refused_at("Results\nlow,high\n-8,8\nrun,wait\n1,3.5\n2,1.5\n", 4);
    is_refused_at("Site,Oslo\nHeight,23\ndate,temperature\n2026-01-01,1.5\n", 3);
    reads_as("t,v\ns,m\n1,2\n", r#"{{t = "s", v = "m"}, {t = 1, v = 2}}"#, &[2]);
    reads_as("t,v\n1,2\nNA,NA\n3,4\n", r#"{{t = 1, v = 2}, {t = "NA", v = "NA"}, {t = 3, v = 4}}"#, &[]);
    reads_as("k,v\na,1\nb,high\nc,2\n", r#"{{k = "a", v = 1}, {k = "b", v = "high"}, {k = "c", v = 2}}"#, &[]);
}

#[test]
fn a_gap_in_one_column_does_not_close_in_silence() {
    reads_as("r\n4\n\n6\n", "{{r = 4}, {r = 6}}", &[3]);
    reads_as("r\n4\n\"\"\n6\n\n\n", "{{r = 4}, {}, {r = 6}}", &[]);
}

#[test]
fn other_code_pages_are_refused_or_doubted() {
    // Mac Roman for café and Größe, then code page 1250 for Kołobrzeg.
    for bytes in [&b"name\ncaf\x8e\n"[..], b"name\nGr\x9a\xa7e\n", b"name\nKo\xb3obrzeg\n"] {
        is_refused_at(bytes, 2);
    }
    // Mac Roman for Köln, then code page 1250 for "Přerov a Třebíč, měření".
    for bytes in [&b"name\nK\x9aln\n"[..], b"name\nP\xf8erov a T\xf8eb\xed\xe8 m\xec\xf8en\xed\n"] {
        assert_eq!(reading(bytes).warnings()[0].code, Code::BadData);
    }
    let western = reading(&b"Gr\xf6\xdfe (m\xb3),caf\xe9 \xb0C\n1,\x93d\xe9j\xe0\x94\n"[..]);
    assert_eq!((western.warnings(), western.result().to_string().contains("Größe (m³)")), (vec![], true));
}

#[test]
fn what_is_not_text_is_refused_as_text() {
    for bytes in [&b"PK\x03\x04\x14\x01abc"[..], b"abc\0\0\x01def"] {
        assert_eq!(Fixture::lua("read_text('a')").with_file("a", bytes).error().code, Code::BadData);
    }
}

fn inputs(text: &str) -> Result<Vec<String>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let read = InputMessage::read_csv(file.path()).map_err(|problem| problem.message)?;
    Ok(read.iter().map(|input| format!("{} {} {}", input.time, input.port, input.value)).collect())
}

#[test]
fn inputs_may_have_a_column_for_each_port() {
    let wanted = ["0 outdoor 5", "0 setpoint 20", "2 hours outdoor 7.5"].map(String::from).into();
    assert_eq!(inputs("time (hours);outdoor (°C);setpoint\n0;5;20\n2;7,5;\n"), Ok(wanted));
}

#[test]
fn a_time_that_looks_like_a_clock_is_asked_about() {
    assert!(inputs("time (hours),port,value\n0730,in,1\n").unwrap_err().ends_with("Is that 07:30 on a clock?"));
    assert!(inputs("time (hours),port,value\n0000,in,1\n730,in,1\n0.730,in,1\n").is_ok());
}

#[test]
fn a_raw_text_that_ends_too_soon_is_told_to_take_another_hash() {
    let hint = |fields: &str| {
        let text = format!("Project(format: 1, models: [Atomic(name: \"M\",\n{fields})])");
        Project::from_ron(&text).unwrap_err().hint.unwrap()
    };
    assert!(hint(r###"finalization: r#"colour = "#ff0000""#"###).contains("r##\""));
    assert!(hint("finalization: r#\"a\"#\n time_advance: r#\"b\"#").contains("comma"));
}
