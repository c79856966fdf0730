//! Dates, timetables, and the files that hold them.

mod dates;
mod pictures_and_weather;
mod tables;
mod timetables;
mod workbooks;

use crate::fixture::Fixture;

impl Fixture {
    fn starting(mut self, start: &str) -> Self {
        start.clone_into(&mut self.simulation.start);
        self
    }
}

/// A file that was written by openpyxl, XlsxWriter, xlwt, odfpy, msoffcrypto or Pillow.
fn data(name: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)).unwrap()
}

/// The rows of a file, in a simulation that starts on Monday, 2 March 2026.
fn table(bytes: impl Into<Vec<u8>>, options: &str) -> Fixture {
    Fixture::lua(&format!("result = read_table('log', {options})")).with_file("log", bytes).starting("2026-03-02")
}

/// What every spelling of the log gives.
const LOG: &str = concat!(
    r#"{{Load = 0.05, ["Power (kW)"] = 1.5, Room = "Büro", Shift = "08:00", Time = duration(510, "minutes")}, "#,
    r#"{Load = 0.125, Room = "Hall", Shift = "16:30:15", Time = duration(72015, "seconds")}, "#,
    r#"{Load = 1, ["Power (kW)"] = -2, Room = "Hall", Shift = "00:00", Time = duration(11, "days")}}"#
);

/// The line of a `bad-data` error whose message or hint has these words.
#[track_caller]
fn refused(fixture: &Fixture, words: &str) -> Option<usize> {
    let problem = fixture.error();
    assert!(problem.code == quadevs_kernel::Code::BadData && problem.to_string().contains(words), "{problem}");
    assert_eq!(problem.place.file.as_deref(), Some("log"));
    problem.place.line
}
