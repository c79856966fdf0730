use std::io::{Cursor, Write};
use std::path::Path;

use quadevs_kernel::{Code, Simulation};
use zip::write::{SimpleFileOptions, ZipWriter};

use super::{LOG, data, refused, table};
use crate::fixture::Fixture;

#[test]
fn one_log_gives_the_same_rows_in_each_kind_of_workbook() {
    for name in ["log-1900.xlsx", "log-1904.xlsx", "log-1900.xls", "log-1904.xls", "log.ods"] {
        let fixture = table(data(name), "nil");
        assert_eq!((fixture.result().to_string(), fixture.warnings()), (LOG.to_owned(), vec![]), "{name}");
        assert_eq!(table(data(name), "{header = 4, sheet = 1}").result().to_string(), LOG);
    }
}

#[test]
fn one_of_several_sheets_has_to_be_named() {
    refused(&table(data("sheets.xlsx"), "nil"), r#""March", "April" and "Sums""#);
    refused(&table(data("sheets.xlsx"), "{sheet = 'May'}"), "has no sheet \"May\"");
    for sheet in ["2", "'april'"] {
        assert_eq!(
            table(data("sheets.xlsx"), &format!("{{sheet = {sheet}}}")).result().to_string(),
            "{{a = 1, b = 2}}"
        );
    }
}

#[test]
fn a_formula_with_no_stored_value_is_refused_at_its_cell() {
    assert_eq!(
        refused(&table(data("sheets.xlsx"), "{sheet = 'Sums'}"), "sheet \"Sums\" of log has a formula in column B"),
        Some(2)
    );
    assert_eq!(refused(&table(data("zeros-for-formulas.xlsx"), "nil"), "formula in column B"), Some(2));
}

#[test]
fn a_locked_or_damaged_workbook_is_refused() {
    refused(&table(data("password.xlsx"), "nil"), "password");
    refused(&table("<html><table><tr><td>a", "nil"), "web page");
    for name in ["log-1900.xlsx", "log-1900.xls", "log.ods"] {
        let whole = data(name);
        refused(&table(&whole[..whole.len() / 4], "nil"), "damaged");
        refused(&Fixture::lua("read_text('log')").with_file("log", whole), "read_table");
    }
}

fn packed(name: &str, parts: impl Iterator<Item = impl AsRef<[u8]>>) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    parts.for_each(|part| zip.write_all(part.as_ref()).unwrap());
    zip.finish().unwrap().into_inner()
}

#[test]
fn what_unpacks_past_the_limit_is_refused_before_it_is_kept() {
    let spaces = packed("xl/sharedStrings.xml", std::iter::repeat_n(vec![b' '; 1 << 20], 257));
    let repeats = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="90" office:value="1"/></table:table-row></table:table>"#;
    for bytes in [spaces, packed("content.xml", [repeats].into_iter())] {
        let problem = table(bytes, "nil").error();
        assert!(problem.code == Code::TooLarge && problem.message.starts_with("log unpacks"), "{problem}");
    }
}

#[test]
fn a_workbook_of_inputs_has_dates_and_so_needs_a_start() {
    let (path, mut simulation) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/inputs.xlsx"), Simulation::new("", ""));
    let problem = simulation.read_inputs(&path).unwrap_err();
    assert!(problem.code == Code::BadData && problem.hint.unwrap().contains("2026-03-02 08:00"));
    "2026-03-02".clone_into(&mut simulation.start);
    let inputs = simulation.read_inputs(&path).unwrap().into_iter().map(|input| [input.time, input.port, input.value]);
    assert_eq!(Vec::from_iter(inputs), [["2026-03-02 08:00", "in", "1"], ["2026-03-02 09:30", "in", "\"chair\""]]);
}
