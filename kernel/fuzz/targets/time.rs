//! Any text is refused, or is a time that prints as it reads, at every resolution.
#![no_main]

use quadevs_kernel::{Duration, Unit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for resolution in Unit::all() {
        if let Ok(time) = Duration::parse(text, resolution) {
            assert_eq!(Duration::parse(&time.to_string(), resolution), Ok(time));
            assert!(!time.approximately().is_empty());
        }
    }
});
