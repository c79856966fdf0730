//! A program written against release 1: every public item of its kernel, with the signature and traits that it had.
//! The test is that this compiles. Nothing here may change; a later release gets a file of its own.
#![allow(dead_code, clippy::implied_bounds_in_impls, clippy::type_complexity)]

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use quadevs_kernel::*;

/// They implement the traits, with every method and with none.
struct Whole;
struct Bare;

fn uses_attachment(it: &Attachment) {
    fn is(_: &(impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _: fn(usize) -> Attachment = Attachment::Component;
    let _: fn(String) -> Attachment = Attachment::Unknown;
    let (Attachment::Boundary | Attachment::Component(..) | Attachment::Unknown(..)) = it;
}

fn built_in_names() -> impl Iterator<Item = &'static str> {
    quadevs_kernel::built_in_names()
}

fn uses_checker(it: &Checker) {
    fn is(_: &(impl Default + Send + Sync)) {}
    is(it);
    let _: fn(&mut Checker, &Project, &Folder) -> Findings = Checker::check;
}

fn uses_code(it: &Code) {
    fn is(
        _: &(
             impl Clone
             + Copy
             + Eq
             + Ord
             + PartialEq
             + PartialOrd
             + Send
             + Sync
             + std::fmt::Debug
             + std::fmt::Display
             + std::hash::Hash
         ),
    ) {
    }
    is(it);
    let _ = matches!(
        it,
        Code::BadProject
            | Code::BadData
            | Code::BadStructure
            | Code::BadExperiment
            | Code::BadName
            | Code::FileAccess
            | Code::TimeResolution
            | Code::BadDuration
            | Code::TimeOverflow
            | Code::BadTimeAdvance
            | Code::BadInitialElapsed
            | Code::ZeroTimeLoop
            | Code::Syntax
            | Code::Lua
            | Code::ModelError
            | Code::WrongTab
            | Code::UnknownName
            | Code::MissingParameter
            | Code::ConstantWrite
            | Code::StateWrite
            | Code::SharedTable
            | Code::SentTableWrite
            | Code::ReceivedTableWrite
            | Code::ForeignTableWrite
            | Code::ForeignTableStore
            | Code::CircularTable
            | Code::UnsendableValue
            | Code::BadKey
            | Code::WeakTable
            | Code::ProgramsNotAllowed
            | Code::ProgramFailed
            | Code::TooLarge
            | Code::OutOfMemory
            | Code::Timeout
            | Code::Stopped
            | Code::RoundedTime
            | Code::NeverAssigned
            | Code::CapturedLocal
            | Code::UnlinkedPort
            | Code::NotRenamed
            | Code::UnusedTab
    );
    let _: fn(Code) -> &'static str = Code::as_str;
}

fn uses_component(it: &Component) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &String = &it.model;
    let _: &Option<(u32, u32)> = &it.cell;
    fn new(name: impl Into<String>, model: impl Into<String>) -> Component {
        Component::new(name, model)
    }
}

fn uses_composition(it: &Composition) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<Component> = &it.components;
    let _: &Vec<Link> = &it.links;
    let _: &Option<(u32, u32)> = &it.grid;
    let _: fn(&mut Composition, usize) = Composition::remove_component;
    let _: fn(&mut Composition, usize, usize) = Composition::move_component;
}

fn uses_debug_agenda(it: &debug::Agenda) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<debug::Planned> = &it.events;
    let _: &usize = &it.count;
    let _: &Option<debug::Tie> = &it.tie;
}

fn uses_debug_breakpoint(it: &debug::Breakpoint) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<String> = &it.component;
    let _: &debug::Trigger = &it.trigger;
    let _: fn(Vec<String>, debug::Trigger) -> debug::Breakpoint = debug::Breakpoint::new;
}

fn uses_debug_change(it: &debug::Change) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(Value) -> debug::Change = debug::Change::From;
    let _ = matches!(it, debug::Change::None | debug::Change::From(..) | debug::Change::Unknown);
}

fn uses_debug_contents(it: &debug::Contents) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<debug::Field> = &it.fields;
    let _: &usize = &it.count;
}

fn uses_debug_debugger(it: &debug::Debugger) {
    let _ = it;
    let _: fn(&debug::Debugger, usize) -> debug::Agenda = debug::Debugger::agenda;
    let _: fn(&mut debug::Debugger, Vec<debug::Breakpoint>) = debug::Debugger::set_breakpoints;
    let _: fn(&mut debug::Debugger, debug::Goal) = debug::Debugger::aim;
    let _: fn(&mut debug::Debugger) = debug::Debugger::pause;
    let _: fn(&debug::Debugger) -> Option<f32> = debug::Debugger::fraction_done;
    let _: fn(&mut debug::Debugger, debug::Instance, &str) -> Result<(), Box<Problem>> = debug::Debugger::add_plot;
    let _: fn(&mut debug::Debugger, debug::Instance, &str) = debug::Debugger::remove_plot;
    let _: fn(&debug::Debugger) -> Vec<debug::Series> = debug::Debugger::plots;
    let _: fn(&debug::Debugger, debug::Instance, &[Value], std::ops::Range<usize>) -> debug::Contents =
        debug::Debugger::contents;
    let _: fn(&debug::Debugger, debug::Instance, &str) -> Result<Value, Box<Problem>> = debug::Debugger::evaluate;
    let _: fn(&debug::Debugger, debug::Instance, &str) -> Result<(), Box<Problem>> = debug::Debugger::check_expression;
    let _: fn(&debug::Debugger, debug::Instance) -> Option<debug::Timing> = debug::Debugger::timing;
    let _: fn(&mut debug::Debugger, u64) -> bool = debug::Debugger::advance;
    let _: fn(&Project, &Simulation, &RunOptions) -> debug::Debugger = debug::Debugger::new;
    let _: fn(&mut debug::Debugger, debug::Goal) -> &debug::Halt = debug::Debugger::go;
    let _: fn(&debug::Debugger) -> &debug::Halt = debug::Debugger::halt;
    let _: fn(&debug::Debugger) -> u64 = debug::Debugger::position;
    let _: fn(&debug::Debugger) -> Option<Duration> = debug::Debugger::now;
    let _: fn(&debug::Debugger) -> Option<&debug::Outline> = debug::Debugger::outline;
    let _: fn(&debug::Debugger) -> Vec<debug::Entry> = debug::Debugger::record;
    let _: fn(&debug::Debugger) -> Option<&Report> = debug::Debugger::report;
    let _: fn(&mut debug::Debugger) = debug::Debugger::allow_one_restart;
    let _: fn(&debug::Debugger) -> bool = debug::Debugger::has_diverged;
    let _: fn(&debug::Debugger) -> debug::Interrupter = debug::Debugger::interrupter;
}

fn uses_debug_entry(it: &debug::Entry) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.position;
    let _: &Duration = &it.time;
    let _: &debug::Instance = &it.instance;
    let _: &debug::Kind = &it.kind;
    let _: &Option<debug::Passage> = &it.passage;
    let _: &String = &it.printed;
}

fn uses_debug_field(it: &debug::Field) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Value = &it.key;
    let _: &Value = &it.value;
    let _: &Option<usize> = &it.size;
    let _: &bool = &it.is_constant;
    let _: &debug::Change = &it.change;
}

fn uses_debug_goal(it: &debug::Goal) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(Duration) -> debug::Goal = debug::Goal::Time;
    let _: fn(u64) -> debug::Goal = debug::Goal::Position;
    if let debug::Goal::Message { time, direction, port, earlier, .. } = it {
        let _: &Duration = time;
        let _: &Direction = direction;
        let _: &String = port;
        let _: &usize = earlier;
    }
    let _ = matches!(
        it,
        debug::Goal::Step
            | debug::Goal::Back
            | debug::Goal::Instant
            | debug::Goal::Time(..)
            | debug::Goal::Position(..)
            | debug::Goal::Breakpoint
            | debug::Goal::Message { .. }
    );
}

fn uses_debug_halt(it: &debug::Halt) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(usize) -> debug::Halt = debug::Halt::Breakpoint;
    let _: fn(usize, Box<Problem>) -> debug::Halt = debug::Halt::BadBreakpoint;
    let _: fn(Box<Problem>) -> debug::Halt = debug::Halt::BeforeFailure;
    let _: fn(Box<Problem>) -> debug::Halt = debug::Halt::AfterFailure;
    let _ = matches!(
        it,
        debug::Halt::Arrived
            | debug::Halt::Paused
            | debug::Halt::Breakpoint(..)
            | debug::Halt::BadBreakpoint(..)
            | debug::Halt::BeforeFailure(..)
            | debug::Halt::AfterFailure(..)
            | debug::Halt::Finished
            | debug::Halt::WouldRestartPrograms
            | debug::Halt::MessageNotFound
    );
}

fn uses_debug_instance(it: &debug::Instance) {
    fn is(
        _: &(impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug + std::hash::Hash),
    ) {
    }
    is(it);
    let _: debug::Instance = debug::Instance::TOP;
}

fn uses_debug_interrupter(it: &debug::Interrupter) {
    fn is(_: &(impl Clone + Default + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(&debug::Interrupter) = debug::Interrupter::interrupt;
}

fn uses_debug_kind(it: &debug::Kind) {
    fn is(_: &(impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _ = matches!(it, debug::Kind::Internal | debug::Kind::External | debug::Kind::Confluent);
}

fn uses_debug_outline(it: &debug::Outline) {
    fn is(_: &(impl Clone + Send + Sync)) {}
    is(it);
    let _: fn(&debug::Outline, debug::Instance) -> &str = debug::Outline::name;
    let _: fn(&debug::Outline, debug::Instance) -> Vec<String> = debug::Outline::path;
    let _: fn(&debug::Outline, &[String]) -> Option<debug::Instance> = debug::Outline::find;
    let _: fn(&debug::Outline, debug::Instance) -> &Arc<Model> = debug::Outline::model;
    let _: fn(&debug::Outline, debug::Instance) -> Option<debug::Instance> = debug::Outline::parent;
    fn children(
        this: &debug::Outline,
        instance: debug::Instance,
    ) -> impl ExactSizeIterator<Item = debug::Instance> + DoubleEndedIterator + '_ {
        debug::Outline::children(this, instance)
    }
    let _: fn(&debug::Outline, debug::Instance, debug::Instance) -> bool = debug::Outline::contains;
    let _: fn(&debug::Outline, debug::Instance, debug::Instance) -> Option<usize> = debug::Outline::component_towards;
    let _: for<'a> fn(&'a debug::Outline, &debug::Passage) -> (&'a str, Option<&'a str>) = debug::Outline::ports;
    let _: fn(&debug::Outline, &debug::Passage) -> Vec<(debug::Instance, usize)> = debug::Outline::links;
}

fn uses_debug_passage(it: &debug::Passage) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &debug::Terminal = &it.from;
    let _: &Option<debug::Terminal> = &it.to;
    let _: &Value = &it.value;
}

fn uses_debug_plan(it: &debug::Plan) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(debug::Passage) -> debug::Plan = debug::Plan::Delivery;
    let _: fn(usize) -> debug::Plan = debug::Plan::Input;
    let _: fn(debug::Instance) -> debug::Plan = debug::Plan::Internal;
    let _ = matches!(it, debug::Plan::Delivery(..) | debug::Plan::Input(..) | debug::Plan::Internal(..));
}

fn uses_debug_planned(it: &debug::Planned) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Duration = &it.time;
    let _: &debug::Plan = &it.plan;
    let _: &bool = &it.is_too_late;
}

fn uses_debug_sample(it: &debug::Sample) {
    fn is(_: &(impl Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.position;
    let _: &Duration = &it.time;
    let _: &f64 = &it.value;
}

fn uses_debug_series(it: &debug::Series) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &debug::Instance = &it.instance;
    let _: &String = &it.expression;
    let _: &Vec<debug::Sample> = &it.samples;
    let _: &bool = &it.is_duration;
    let _: &bool = &it.is_thinned;
}

fn uses_debug_terminal(it: &debug::Terminal) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _: &Option<debug::Instance> = &it.instance;
}

fn uses_debug_tie(it: &debug::Tie) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(debug::Instance, debug::Instance) -> debug::Tie = debug::Tie::ComponentOrder;
    let _ = matches!(
        it,
        debug::Tie::DeliveryFirst
            | debug::Tie::DeliveryOrder
            | debug::Tie::InputFirst
            | debug::Tie::InputOrder
            | debug::Tie::ComponentOrder(..)
            | debug::Tie::ParallelCycle
    );
}

fn uses_debug_timing(it: &debug::Timing) {
    fn is(_: &(impl Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Duration = &it.elapsed;
    let _: &Duration = &it.remaining;
}

fn uses_debug_trigger(it: &debug::Trigger) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(String) -> debug::Trigger = debug::Trigger::Input;
    let _: fn(String) -> debug::Trigger = debug::Trigger::Output;
    let _: fn(String) -> debug::Trigger = debug::Trigger::Condition;
    let _ = matches!(
        it,
        debug::Trigger::Transition
            | debug::Trigger::Input(..)
            | debug::Trigger::Output(..)
            | debug::Trigger::Condition(..)
    );
}

fn uses_direction(it: &Direction) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let (Direction::Input | Direction::Output) = it;
    let _: fn(Direction) -> &'static str = Direction::as_str;
}

fn uses_duration(it: &Duration) {
    fn is(
        _: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display + std::hash::Hash),
    ) {
    }
    is(it);
    let _: fn(i64, Unit) -> Duration = Duration::from_ticks;
    let _: fn(&str, Unit) -> Result<Duration, Box<Problem>> = Duration::parse;
    let _: fn(Duration) -> Option<i64> = Duration::ticks;
    let _: fn(Duration) -> Unit = Duration::resolution;
    let _: fn(Duration, Unit) -> f64 = Duration::in_units;
    let _: fn(Duration) -> String = Duration::approximately;
}

fn uses_ending(it: &Ending) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(Box<Problem>) -> Ending = Ending::Failed;
    let _ = matches!(it, Ending::EndTime | Ending::NoEvents | Ending::Failed(..));
}

fn uses_estimate(it: &Estimate) {
    fn is(_: &(impl Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.count;
    let _: &f64 = &it.mean;
    let _: &Option<f64> = &it.sd;
    let _: &Option<[f64; 2]> = &it.ci95;
    let _: &f64 = &it.min;
    let _: &f64 = &it.max;
    let _: &bool = &it.is_duration;
}

fn uses_execution(it: &Execution) {
    fn is(_: &(impl Clone + Default + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Option<NonZero<usize>> = &it.jobs;
    let _: &Option<(u64, u64)> = &it.shard;
    let _: &Option<PathBuf> = &it.csv;
    let _: &bool = &it.resume;
    let _: &Vec<PathBuf> = &it.finished;
    let _: &bool = &it.merge;
}

fn uses_experiment(it: &Experiment) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.replications;
    let _: &Vec<Factor> = &it.vary;
    let _: &Vec<Factor> = &it.between;
    let _: &Study = &it.study;
}

impl ExperimentObserver for Whole {
    fn row(&mut self, _: &Row) {
        unreachable!()
    }
    fn point(&mut self, _: &Point) {
        unreachable!()
    }
    fn progress(&mut self, _: u64) {
        unreachable!()
    }
    fn warning(&mut self, _: &Problem) {
        unreachable!()
    }
}

impl ExperimentObserver for Bare {}

fn uses_factor(it: &Factor) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.parameter;
    let _: &String = &it.values;
    fn new(parameter: impl Into<String>, values: impl Into<String>) -> Factor {
        Factor::new(parameter, values)
    }
}

fn uses_findings(it: &Findings) {
    fn is(_: &(impl Clone + Default + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<Problem> = &it.problems;
    let _: &Vec<Variables> = &it.variables;
    let _: &Vec<Option<Unit>> = &it.resolutions;
    let _: &BTreeSet<String> = &it.scripts;
    let _: &BTreeSet<String> = &it.named_files;
    let _: &bool = &it.computes_file_names;
    let _: &BTreeSet<String> = &it.likely_files;
    fn files_read(this: &Findings) -> impl Iterator<Item = &String> {
        Findings::files_read(this)
    }
}

fn uses_folder(it: &Folder) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(&Path) -> Folder = Folder::of_project;
    fn in_memory(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Folder {
        Folder::in_memory(files)
    }
    let _: fn(Folder, &str, Vec<u8>) -> Folder = Folder::with_file;
    let _: fn(&Folder, &str, &[u8]) -> io::Result<()> = Folder::write;
    let _: fn(&Folder, &str) -> Result<Vec<u8>, Box<Problem>> = Folder::read;
    let _: fn(&Folder, &str) -> Result<String, Box<Problem>> = Folder::read_text;
}

fn uses_formalism(it: &Formalism) {
    fn is(
        _: &(
             impl Clone
             + Copy
             + Default
             + Eq
             + PartialEq
             + Send
             + Sync
             + serde::de::DeserializeOwned
             + std::fmt::Debug
             + std::hash::Hash
         ),
    ) {
    }
    is(it);
    let _ = matches!(it, Formalism::Classic | Formalism::Parallel);
    let _: fn(Formalism) -> &'static str = Formalism::name;
}

fn uses_goal(it: &Goal) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.statistic;
    let _: &bool = &it.maximize;
    let _: &u64 = &it.budget;
    fn new(statistic: impl Into<String>) -> Goal {
        Goal::new(statistic)
    }
}

fn uses_handover(it: &Handover) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(String) -> Handover = Handover::Plain;
    let _: fn(usize) -> Handover = Handover::ByCode;
    let _ = matches!(it, Handover::Absent | Handover::Plain(..) | Handover::ByCode(..));
}

fn uses_index(it: &Index) {
    fn is(_: &(impl Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &f64 = &it.value;
    let _: &[f64; 2] = &it.ci95;
}

fn uses_input_message(it: &InputMessage) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.time;
    let _: &String = &it.port;
    let _: &String = &it.value;
    let _: fn(&Path) -> Result<Vec<InputMessage>, Box<Problem>> = InputMessage::read_csv;
    fn new(time: impl Into<String>, port: impl Into<String>, value: impl Into<String>) -> InputMessage {
        InputMessage::new(time, port, value)
    }
}

fn uses_link(it: &Link) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &LinkEnd = &it.from;
    let _: &LinkEnd = &it.to;
    let _: fn(LinkEnd, LinkEnd) -> Link = Link::new;
}

fn uses_link_end(it: &LinkEnd) {
    fn is(_: &(impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _: &Attachment = &it.attachment;
    let _: &String = &it.port;
    fn new(attachment: Attachment, port: impl Into<String>) -> LinkEnd {
        LinkEnd::new(attachment, port)
    }
}

fn uses_message(it: &Message) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Duration = &it.time;
    let _: &Direction = &it.direction;
    let _: &String = &it.port;
    let _: &Value = &it.value;
}

fn uses_model(it: &Model) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &String = &it.description;
    let _: &Option<Unit> = &it.time_resolution;
    let _: &Vec<String> = &it.inputs;
    let _: &Vec<String> = &it.outputs;
    let _: &Vec<Parameter> = &it.parameters;
    let _: &Vec<Statistic> = &it.statistics;
    let _: fn(&Model, NameList, &str, &[&str]) -> Result<Vec<Handover>, Box<Problem>> = Model::handovers;
    let _: fn(&mut Model, NameList, &str, &str, &str) -> Result<(), Box<Problem>> = Model::set_handover;
    fn atomic(name: impl Into<String>) -> Model {
        Model::atomic(name)
    }
    fn coupled(name: impl Into<String>) -> Model {
        Model::coupled(name)
    }
    fn program(name: impl Into<String>) -> Model {
        Model::program(name)
    }
    let _: fn(&Model) -> Option<&[String]> = Model::command;
    let _: fn(&mut Model) -> Option<&mut Vec<String>> = Model::command_mut;
    let _: fn(&Model) -> Formalism = Model::formalism;
    let _: fn(&mut Model, Formalism) = Model::set_formalism;
    let _: fn(&Model) -> Option<&Composition> = Model::composition;
    let _: fn(&mut Model) -> Option<&mut Composition> = Model::composition_mut;
    let _: fn(&Model) -> &'static [Tab] = Model::tabs;
    let _: fn(&Model, Tab, &str) -> bool = Model::may_call;
    let _: fn(&Model, Tab) -> &str = Model::code;
    fn set_code(this: &mut Model, tab: Tab, code: impl Into<String>) {
        Model::set_code(this, tab, code)
    }
    let _: fn(&Model, NameList) -> Vec<&str> = Model::names;
}

fn uses_name_list(it: &NameList) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _ = matches!(
        it,
        NameList::Inputs | NameList::Outputs | NameList::Parameters | NameList::Statistics | NameList::Components
    );
    let _: fn(NameList) -> &'static str = NameList::noun;
}

impl Observer for Whole {
    fn wants_messages(&self) -> bool {
        unreachable!()
    }
    fn message(&mut self, _: Message) {
        unreachable!()
    }
    fn transition(&mut self, _: Transition<'_>) {
        unreachable!()
    }
}

impl Observer for Bare {}

fn uses_pace(it: &Pace) {
    fn is(_: &(impl Clone + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(f64) -> Pace = Pace::new;
    let _: fn(Pace) -> Pace = Pace::waiting_for_input;
    let _: fn(&Pace, &Run) -> Option<Duration> = Pace::now;
    fn advance(this: &Pace, run: &mut Run, period: std::time::Duration, observer: &mut impl Observer) -> bool {
        Pace::advance(this, run, period, observer)
    }
    let _: fn(&Pace, &mut Run, &str, &str) -> Result<InputMessage, Box<Problem>> = Pace::send;
}

fn uses_parameter(it: &Parameter) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &String = &it.default;
    let _: &String = &it.description;
    fn new(name: impl Into<String>) -> Parameter {
        Parameter::new(name)
    }
}

fn uses_place(it: &Place) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display)) {}
    is(it);
    let _: &Option<String> = &it.simulation;
    let _: &Option<String> = &it.model;
    let _: &Option<Tab> = &it.tab;
    let _: &Option<String> = &it.file;
    let _: &Option<String> = &it.parameter;
    let _: &Option<usize> = &it.node;
    let _: &Option<usize> = &it.link;
    let _: &Option<usize> = &it.input;
    let _: &bool = &it.is_experiment;
    let _: &Option<usize> = &it.line;
    let _: &Option<usize> = &it.column;
    let _: &Vec<String> = &it.component;
    let _: &Option<Duration> = &it.time;
}

fn uses_plan(it: &Plan) {
    fn is(_: &(impl Send + Sync)) {}
    is(it);
    let _: fn(&Plan, &Execution, &mut dyn ExperimentObserver) -> Result<Summary, Box<Problem>> = Plan::execute;
    let _: fn(&Project, &Simulation, &RunOptions) -> Result<Plan, Box<Problem>> = Plan::new;
    let _: fn(&Plan) -> u64 = Plan::runs;
    let _: fn(&Plan) -> &[String] = Plan::parameters;
    let _: fn(&Plan) -> &[String] = Plan::statistics;
    let _: fn(&Plan) -> &Simulation = Plan::simulation;
    let _: fn(&Plan, &Row) -> Simulation = Plan::simulation_of;
    let _: fn(&Path) -> Option<Simulation> = Plan::recorded;
    let _: fn(&Plan, &Path) -> Result<(), Box<Problem>> = Plan::snapshot;
}

fn uses_point(it: &Point) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Arc<[Value]> = &it.parameters;
    let _: &RangeInclusive<u64> = &it.planned;
    let _: &u64 = &it.seed;
    let _: &u64 = &it.runs;
    let _: &u64 = &it.failed;
    let _: &Vec<Option<Estimate>> = &it.statistics;
    let _: fn(&Point, usize) -> Option<f64> = Point::full_mean;
}

fn uses_print(it: &Print) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Duration = &it.time;
    let _: &String = &it.component;
    let _: &String = &it.text;
}

fn uses_problem(it: &Problem) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display)) {}
    is(it);
    let _: &Code = &it.code;
    let _: &bool = &it.is_warning;
    let _: &String = &it.message;
    let _: &Option<String> = &it.hint;
    let _: &Place = &it.place;
}

fn uses_project(it: &Project) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.description;
    let _: &Vec<Arc<Model>> = &it.models;
    let _: &Vec<Arc<Simulation>> = &it.simulations;
    let _: for<'a> fn(&'a Project, &Simulation) -> Vec<&'a Model> = Project::programs_of;
    let _: fn(&mut Project, usize, &str) -> Result<(), Box<Problem>> = Project::rename_model;
    let _: fn(&mut Project, usize, &str) -> Result<(), Box<Problem>> = Project::rename_simulation;
    let _: fn(&mut Project, usize, usize) -> Result<(), Box<Problem>> = Project::move_model;
    let _: fn(&Project, usize) -> Vec<usize> = Project::models_using;
    let _: fn(&Project, usize) -> Vec<usize> = Project::simulations_of;
    let _: fn(&Path) -> Result<Project, Box<Problem>> = Project::load;
    let _: fn(&str) -> Result<Project, Box<Problem>> = Project::from_ron;
    let _: fn(&Project, &Path) -> io::Result<()> = Project::save;
    let _: fn(&Project) -> String = Project::to_ron;
    let _: fn(&Project, &str) -> Option<usize> = Project::model_index;
    let _: for<'a> fn(&'a Project, &str) -> Option<&'a Model> = Project::model;
    let _: for<'a> fn(&'a Project, &str) -> Option<&'a Simulation> = Project::simulation;
    let _: fn(&mut Project, usize, NameList, usize, &str, &Folder) -> Result<Vec<Problem>, Box<Problem>> =
        Project::rename_in_model;
}

fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn io::Write) -> io::Result<T>) -> io::Result<T> {
    quadevs_kernel::replace_file(path, write)
}

fn uses_report(it: &Report) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Ending = &it.ending;
    let _: &Option<Duration> = &it.end;
    let _: &u64 = &it.internal_transitions;
    let _: &u64 = &it.external_transitions;
    let _: &u64 = &it.fingerprint;
    let _: &Vec<(String, Value)> = &it.statistics;
    let _: fn(&Report) -> Option<&Problem> = Report::error;
    let _: for<'a> fn(&'a Report, &str) -> Option<&'a Value> = Report::statistic;
}

fn uses_row(it: &Row) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.run;
    let _: &u64 = &it.seed;
    let _: &Arc<[Value]> = &it.parameters;
    let _: &Vec<String> = &it.statistics;
    let _: &Option<String> = &it.error;
    let _: fn(&Row, usize) -> Option<f64> = Row::number;
    let _: fn(&Row, usize) -> bool = Row::is_duration;
}

fn uses_run(it: &Run) {
    let _ = it;
    let _: fn(&Project, &Simulation, &RunOptions) -> Run = Run::start;
    let _: fn(&Run) -> &[Problem] = Run::warnings;
    let _: fn(&Run) -> Option<Duration> = Run::now;
    let _: fn(&Run) -> Option<Duration> = Run::end_time;
    let _: fn(&Run) -> u64 = Run::transitions;
    fn advance(this: &mut Run, count: u64, observer: &mut impl Observer) -> bool {
        Run::advance(this, count, observer)
    }
    fn finish(this: Run, observer: &mut impl Observer) -> Report {
        Run::finish(this, observer)
    }
}

fn uses_run_options(it: &RunOptions) {
    fn is(_: &(impl Clone + Default + Send + Sync)) {}
    is(it);
    let _: &Folder = &it.folder;
    let _: &usize = &it.memory_limit_mib;
    let _: &Option<std::time::Duration> = &it.timeout;
    let _: &bool = &it.allow_programs;
    let _: &Stopper = &it.stopper;
    let _: &Arc<dyn Fn(Print) + Send + Sync> = &it.on_print;
}

fn uses_sensitivity(it: &Sensitivity) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.statistic;
    let _: &u64 = &it.samples;
    let _: &Vec<Index> = &it.first;
    let _: &Vec<Index> = &it.total;
}

fn serve(
    project: &Project,
    simulation: &Simulation,
    options: &RunOptions,
    requests: impl io::BufRead,
    replies: impl io::Write,
) -> io::Result<Option<String>> {
    quadevs_kernel::serve(project, simulation, options, requests, replies)
}

fn uses_simulation(it: &Simulation) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &String = &it.description;
    let _: &String = &it.model;
    let _: &Option<Unit> = &it.time_resolution;
    let _: &String = &it.end_time;
    let _: &u64 = &it.seed;
    let _: &u64 = &it.max_instant_transitions;
    let _: &BTreeMap<String, String> = &it.parameters;
    let _: &Vec<InputMessage> = &it.inputs;
    let _: &Vec<String> = &it.unrecorded;
    let _: &Experiment = &it.experiment;
    fn new(name: impl Into<String>, model: impl Into<String>) -> Simulation {
        Simulation::new(name, model)
    }
}

fn uses_statistic(it: &Statistic) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &String = &it.description;
    fn new(name: impl Into<String>) -> Statistic {
        Statistic::new(name)
    }
}

fn uses_stopper(it: &Stopper) {
    fn is(_: &(impl Clone + Default + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(&Stopper) = Stopper::stop;
    let _: fn(&Stopper) -> bool = Stopper::is_stopped;
}

fn uses_study(it: &Study) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(u64) -> Study = Study::Samples;
    let _: fn(u64) -> Study = Study::Sensitivity;
    let _: fn(Goal) -> Study = Study::Search;
    let _ = matches!(it, Study::Sweep | Study::Samples(..) | Study::Sensitivity(..) | Study::Search(..));
}

fn uses_summary(it: &Summary) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.runs;
    let _: &u64 = &it.failed;
    let _: &u64 = &it.missing;
    let _: &Vec<RangeInclusive<u64>> = &it.missing_runs;
    let _: &bool = &it.is_stopped;
    let _: &Vec<Sensitivity> = &it.sensitivity;
    let _: &Option<Point> = &it.best;
}

fn uses_tab(it: &Tab) {
    fn is(
        _: &(
             impl Clone
             + Copy
             + Eq
             + Ord
             + PartialEq
             + PartialOrd
             + Send
             + Sync
             + std::fmt::Debug
             + std::fmt::Display
             + std::hash::Hash
         ),
    ) {
    }
    is(it);
    let _ = matches!(
        it,
        Tab::ConstantInitialization
            | Tab::StateInitialization
            | Tab::TimeAdvance
            | Tab::ExternalTransition
            | Tab::Output
            | Tab::InternalTransition
            | Tab::ConfluentTransition
            | Tab::Initialization
            | Tab::Finalization
    );
    let _: fn(Tab) -> &'static str = Tab::name;
}

fn uses_transition<'a>(it: &Transition<'a>) {
    fn is(_: &(impl Clone + Copy + Send + Sync)) {}
    is(it);
    let _: fn(&Transition<'a>) -> Duration = Transition::time;
    let _: fn(&Transition<'a>) -> Vec<String> = Transition::component;
    let _: fn(&Transition<'a>) -> &'a str = Transition::model;
    let _: fn(&Transition<'a>) -> &'static str = Transition::kind;
    let _: fn(&Transition<'a>) -> Option<&'a str> = Transition::port;
}

fn uses_unit(it: &Unit) {
    fn is(
        _: &(
             impl Clone
             + Copy
             + Eq
             + Ord
             + PartialEq
             + PartialOrd
             + Send
             + Sync
             + std::fmt::Debug
             + std::fmt::Display
             + std::hash::Hash
             + std::str::FromStr
         ),
    ) {
    }
    is(it);
    let _: Unit = Unit::MICROSECONDS;
    let _: Unit = Unit::SECONDS;
    fn all() -> impl DoubleEndedIterator<Item = Unit> {
        Unit::all()
    }
    let _: fn(Unit) -> &'static str = Unit::name;
}

fn uses_value(it: &Value) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display)) {}
    is(it);
    let _: fn(bool) -> Value = Value::Boolean;
    let _: fn(f64) -> Value = Value::Number;
    let _: fn(Box<str>) -> Value = Value::Text;
    let _: fn(Duration) -> Value = Value::Duration;
    let _: fn(Box<[Value]>) -> Value = Value::List;
    let _: fn(Box<[(Value, Value)]>) -> Value = Value::Table;
    let _: fn(Box<str>) -> Value = Value::Opaque;
    let _ = matches!(
        it,
        Value::Nil
            | Value::Boolean(..)
            | Value::Number(..)
            | Value::Text(..)
            | Value::Duration(..)
            | Value::List(..)
            | Value::Table(..)
            | Value::Opaque(..)
    );
    let _: fn(&Value) -> String = Value::to_plain_text;
    let _: fn(&Value) -> String = Value::to_lua;
}

fn uses_variables(it: &Variables) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<String> = &it.constants;
    let _: &Vec<String> = &it.state;
}
