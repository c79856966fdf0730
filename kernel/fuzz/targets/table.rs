//! Any bytes are a date, a table, a workbook or weather, or are refused with a hint.
#![no_main]

use quadevs_kernel::{Code, Contents, DataPreview, Date, Folder, InputMessage, Project, Simulation, Unit};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let _ = InputMessage::from_pasted(&text, "in");
    for cell in text.split(['\n', ';']).take(4) {
        let _ = Simulation::new("", "").time_of(cell, Unit::SECONDS);
        if let Some(date) = cell.parse::<Date>().ok().filter(|date| date.parts().year <= 9999) {
            assert_eq!(date.to_string().parse(), Ok(date));
        }
    }
    for file in ["a.csv", "a.epw"] {
        let folder = Folder::in_memory([(file.to_owned(), bytes.to_vec())]);
        for preview in DataPreview::of(&Project::default(), &folder, file, Some(Date::default())) {
            assert!(preview.problems.iter().all(|problem| matches!(problem.code, Code::BadData | Code::TooLarge) && problem.hint.is_some()));
            if let Contents::Rows(rows) = &preview.contents {
                (0..rows.lines().len()).for_each(|row| (0..rows.columns().len()).for_each(|column| drop(rows.text(row, column))));
            }
        }
    }
});
