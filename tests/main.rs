//! End to end: the command line, the examples and the studio, in one test program.
#![allow(clippy::unwrap_used)]

mod command;
mod conformance;
