//! The simulator of QuaDEVS: discrete-event (DEVS) models in Lua, with exact time and repeatable results.
//! It knows no window or terminal. The studio and the command line are built on what is here.
//!
//! # Build a model and run it
//!
//! An atomic [`Model`] is a few [`Tab`]s of Lua. A [`Simulation`] says how to run it.
//!
//! ```
//! use quadevs_kernel::{Message, Model, Project, Run, RunOptions, Simulation, Tab, Value};
//!
//! let mut bell = Model::atomic("Bell");
//! bell.outputs.push("ring".to_owned());
//! bell.set_code(Tab::StateInitialization, "rings = 0");
//! bell.set_code(Tab::TimeAdvance, "return duration(20, 'minutes')");
//! bell.set_code(Tab::InternalTransition, "rings += 1; output('ring', rings)");
//! let mut project = Project::default();
//! project.models.push(bell.into());
//!
//! let mut simulation = Simulation::new("Morning", "Bell");
//! simulation.end_time = "1 hour".to_owned();
//! let mut messages: Vec<Message> = Vec::new();
//! let report = Run::start(&project, &simulation, &RunOptions::default()).finish(&mut messages);
//!
//! assert_eq!(report.error(), None);
//! // Nothing happens at the end time itself, so there is no third ring.
//! assert_eq!(messages.len(), 2);
//! assert_eq!(messages[1].time.to_string(), "40 minutes");
//! assert_eq!(messages[1].value, Value::Number(2.0));
//! ```
//!
//! # Read a project, check it, and step through it
//!
//! [`Project::load`] reads a file, and [`Folder::of_project`] lets its models read the scripts and data beside it.
//! An [`Observer`] sees each message and transition. A [`Stopper`] ends a run from another thread.
//!
//! ```
//! use quadevs_kernel::{Checker, Code, Observer, Project, Run, RunOptions, Transition};
//!
//! let project = Project::from_ron(
//!     r#"Project(
//!         format: 1,
//!         models: [
//!             Atomic(name: "Clock", time_advance: "return duration(1, 's')",
//!                 internal_transition: "if total_elapsed() > duration(1, 's') then error('Worn out') end"),
//!             Coupled(name: "Wall", components: [(name: "Left", model: "Clock"), (name: "Right", model: "Clock")]),
//!         ],
//!         simulations: [(name: "Forever", model: "Wall")],
//!     )"#,
//! )?;
//! let options = RunOptions::default();
//! assert!(Checker::default().check(&project, &options.folder).problems.is_empty());
//!
//! struct Order(Vec<String>);
//! impl Observer for Order {
//!     fn transition(&mut self, transition: Transition<'_>) {
//!         self.0.extend(transition.component());
//!     }
//! }
//!
//! let (mut run, mut order) = (Run::start(&project, &project.simulations[0], &options), Order(Vec::new()));
//! run.advance(2, &mut order);
//! assert_eq!(order.0, ["Left", "Right"]);
//!
//! // A failure is a `Problem`, with its place in the modeller's terms.
//! let report = run.finish(&mut ());
//! let problem = report.error().unwrap();
//! assert_eq!(problem.code, Code::ModelError);
//! assert_eq!(problem.place.to_string(), r#"model "Clock", Internal Transition, line 1, component Left, at 2 seconds"#);
//! # Ok::<(), Box<quadevs_kernel::Problem>>(())
//! ```
//!
//! # Guarantees
//!
//! - **Time is exact.** A [`Duration`] is a whole number of ticks. A run covers `0 <= t < end time`.
//! - **Ties have one outcome.** At equal times the simulation's input messages go first, as listed, then internal
//!   transitions in component order, depth first. The choice is made afresh after every event.
//! - **Messages keep their order.** They are delivered after the sender's Time Advance, in the order sent, each to
//!   all of its receivers before the next: by component order, then port order, then out of the coupled model.
//!   The order of links never matters.
//! - **Instances are isolated.** One can affect another only by a message, and each has its own random stream.
//! - **Results repeat.** A project and a seed give the same [`Report::fingerprint`] in every process and every later
//!   release, however the run is stepped or watched.
#![warn(missing_docs)]

mod analysis;
mod calendar;
mod check;
mod data;
pub mod debug;
mod engine;
mod experiment;
mod file_name;
mod files;
#[doc(hidden)]
pub mod internal;
mod limits;
mod lua;
mod measure;
mod old_blocks;
mod problem;
mod process;
mod program;
mod project;
mod run;
mod shapes;
mod stop;
mod structure;
mod syntax;
mod tab;
mod time;
mod value;
mod written_time;

pub use analysis::{GroupSize, Handover, built_in_names};
pub use check::{Checker, Contents, DataPreview, Findings, Variables};
pub use data::{Picture, Rows};
pub use experiment::{Estimate, Execution, ExperimentObserver, Figure, Index, Plan, Point, Row, Sensitivity, Summary};
pub use files::{Folder, replace_file};
pub use measure::{Measure, MeasureKind, Reading};
pub use problem::{Code, Place, Problem};
pub use project::{
    Accepts, Attachment, Bounds, Component, Composition, Experiment, Factor, Formalism, Goal, InputMessage, Link,
    LinkEnd, Model, NameList, Parameter, Probe, Probed, Project, Simulation, Statistic, Study,
};
pub use run::{
    Direction, Ending, Message, Observer, Pace, Print, Report, Run, RunOptions, Stopper, Traffic, Transition, serve,
};
pub use shapes::{SHAPES, ShapeChange, ShapeField};
pub use tab::Tab;
pub use time::{Date, DateParts, Duration, Unit};
pub use value::Value;
