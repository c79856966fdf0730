//! The kernel through its public interface, a file for each subject.
#![allow(clippy::unwrap_used)]

mod arithmetic;
mod calendar;
mod checking;
mod data_files;
mod debugging;
mod declarations;
mod distributions;
mod doubtful_data;
mod durations;
mod experiments;
mod fixture;
mod functions;
mod groups;
mod limits;
mod measured_experiments;
mod measures;
mod probes;
mod processes;
mod project_files;
mod random;
mod renaming;
mod searches;
mod structure;
mod traps;
