//! The simulator of QuaDEVS.
#![warn(missing_docs)]

mod analysis;
mod check;
mod data;
mod encoding;
mod engine;
mod functions;
mod limits;
mod lua;
mod name_uses;
mod problem;
mod project;
mod rename;
mod run;
mod structure;
mod syntax;
mod time;
mod value;

pub use check::{Checker, Findings, Variables};
pub use functions::built_in_names;
pub use problem::{Code, Place, Problem};
pub use project::{
    Attachment, Component, Composition, Folder, InputMessage, Link, LinkEnd, Model, NameList, Parameter, Project,
    Simulation, Statistic, Tab,
};
pub use run::{Direction, Ending, Message, Observer, Print, Report, Run, RunOptions, Stopper, Transition};
pub use time::{Duration, Unit};
pub use value::Value;
