//! Any text is refused with its line, or is a project that can be checked and saved without loss.
#![no_main]

use quadevs_kernel::{Checker, Folder, Project};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Project::from_ron(text) {
        Ok(project) => {
            Checker::default().check(&project, &Folder::default());
            assert_eq!(Project::from_ron(&project.to_ron()), Ok(project));
        }
        Err(problem) => assert!(problem.place.line.is_some(), "{problem}"),
    }
});
