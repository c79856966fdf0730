//! End to end: the command line, the examples and the studio, in one test program.
#![allow(clippy::unwrap_used)]

mod architecture;
mod cli;
mod command;
mod conformance;
mod library;
mod manual;
mod releases;
mod renaming;
mod studio;
