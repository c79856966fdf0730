//! A program written against release 2: every public item that its kernel added, with the signature and traits that
//! it had. The test is that this compiles. Nothing here may change; a later release gets a file of its own.
#![allow(dead_code, clippy::implied_bounds_in_impls, clippy::type_complexity)]

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use quadevs_kernel::*;

fn uses_accepts(it: &Accepts) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display)) {}
    is(it);
    let _: fn(Bounds) -> Accepts = Accepts::Number;
    let _: fn(Bounds) -> Accepts = Accepts::Whole;
    let _: fn(Bounds) -> Accepts = Accepts::Duration;
    let _: fn(Bounds) -> Accepts = Accepts::Distribution;
    let _: fn(Bounds) -> Accepts = Accepts::Timetable;
    let _: fn(Bounds) -> Accepts = Accepts::WholeTimetable;
    let _: fn(Vec<String>) -> Accepts = Accepts::Choice;
    let _: fn(Bounds) -> Accepts = Accepts::DistributionOrField;
    let _ = matches!(
        it,
        Accepts::Anything
            | Accepts::Number(..)
            | Accepts::Whole(..)
            | Accepts::Duration(..)
            | Accepts::Distribution(..)
            | Accepts::Timetable(..)
            | Accepts::WholeTimetable(..)
            | Accepts::Choice(..)
            | Accepts::Boolean
            | Accepts::Text
            | Accepts::File
            | Accepts::Field
            | Accepts::DistributionOrField(..)
            | Accepts::Fields
            | Accepts::Shares
            | Accepts::List
    );
    let _: fn(&Accepts) -> Option<&Bounds> = Accepts::bounds;
}

fn uses_bounds(it: &Bounds) {
    fn is(_: &(impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display)) {}
    is(it);
    let _: &String = &it.min;
    let _: &String = &it.above;
    let _: &String = &it.max;
    let _: &String = &it.unit;
}

fn uses_code(it: &Code) {
    let _ = matches!(
        it,
        Code::BadDate
            | Code::RestartedWait
            | Code::MisspeltName
            | Code::PortForValue
            | Code::UnusedParameter
            | Code::BadMeasure
            | Code::BadParameter
            | Code::BadArgument
            | Code::DrawnOnce
            | Code::ModelWarning
            | Code::NotAMember
            | Code::UnknownMember
            | Code::LostMessages
            | Code::CannotWait
            | Code::Stuck
            | Code::UnreadMessages
            | Code::DoubtfulLink
    );
}

fn uses_component(it: &Component) {
    let _: &bool = &it.is_group;
    let _: &'static str = Component::NEW;
}

fn uses_contents(it: &Contents) {
    fn is(_: &(impl Send + Sync)) {}
    is(it);
    let _: fn(Rows) -> Contents = Contents::Rows;
    let _: fn(Picture) -> Contents = Contents::Picture;
    let _: fn(String) -> Contents = Contents::Text;
    let _ = matches!(it, Contents::Nothing | Contents::Rows(..) | Contents::Picture(..) | Contents::Text(..));
}

fn uses_data_preview(it: &DataPreview) {
    fn is(_: &(impl Send + Sync)) {}
    is(it);
    let _: &String = &it.call;
    let _: &Option<String> = &it.model;
    let _: &Option<String> = &it.sheet;
    let _: &Contents = &it.contents;
    let _: &Vec<Problem> = &it.problems;
    let _: fn(&str) -> bool = DataPreview::suits;
    let _: fn(&Project, &Folder, &str, Option<Date>) -> Vec<DataPreview> = DataPreview::of;
}

fn uses_date(it: &Date) {
    fn is(
        _: &(
             impl Clone
             + Copy
             + Default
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
    let _: fn(i64, u8, u8) -> Option<Date> = Date::of_day;
    let _: fn(Date, Duration) -> Date = Date::after;
    let _: fn(Date, Date, Unit) -> Option<Duration> = Date::since;
    let _: fn(Date) -> DateParts = Date::parts;
}

fn uses_date_parts(it: &DateParts) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &i64 = &it.year;
    let _: &u8 = &it.month;
    let _: &u8 = &it.day;
    let _: &u8 = &it.hour;
    let _: &u8 = &it.minute;
    let _: &u8 = &it.second;
    let _: &u32 = &it.nanosecond;
    let _: &u8 = &it.weekday;
    let _: &u16 = &it.day_of_year;
}

fn uses_debug_activity_state(it: &debug::ActivityState) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &u64 = &it.number;
    let _: &Option<String> = &it.function;
    let _: &Place = &it.place;
    let _: &String = &it.wait;
    let _: &Option<Duration> = &it.until;
    let _: &Vec<(String, Value)> = &it.locals;
}

fn uses_debug_debugger(_: &debug::Debugger) {
    let _: fn(&debug::Debugger, debug::Instance, std::ops::Range<usize>) -> Option<debug::ProcessState> =
        debug::Debugger::process;
    let _: fn(&debug::Debugger) -> &[(String, Value)] = debug::Debugger::locals_at_failure;
}

fn uses_debug_kind(it: &debug::Kind) {
    let _ = matches!(it, debug::Kind::Birth | debug::Kind::Departure);
    let _: fn(debug::Kind) -> bool = debug::Kind::is_transition;
}

fn uses_debug_outline(_: &debug::Outline) {
    let _: fn(&debug::Outline, debug::Instance) -> bool = debug::Outline::knows;
    let _: fn(&debug::Outline, debug::Instance) -> bool = debug::Outline::exists;
    let _: fn(&debug::Outline, debug::Instance) -> bool = debug::Outline::is_group;
    fn members(this: &debug::Outline, group: debug::Instance) -> impl DoubleEndedIterator<Item = debug::Instance> + '_ {
        debug::Outline::members(this, group)
    }
    let _: fn(&debug::Outline, debug::Instance) -> usize = debug::Outline::member_count;
    let _: fn(&debug::Outline, debug::Instance, u32) -> Option<debug::Instance> = debug::Outline::member;
    let _: fn(&debug::Outline, debug::Instance) -> Option<debug::Instance> = debug::Outline::group_of;
}

fn uses_debug_process_state(it: &debug::ProcessState) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<debug::ActivityState> = &it.activities;
    let _: &usize = &it.activity_count;
    let _: &Vec<debug::ResourceState> = &it.resources;
    let _: &Vec<debug::StoreState> = &it.stores;
}

fn uses_debug_resource_state(it: &debug::ResourceState) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &f64 = &it.capacity;
    let _: &f64 = &it.busy;
    let _: &bool = &it.is_broken;
    let _: &usize = &it.holder_count;
    let _: &Vec<u64> = &it.holders;
    let _: &usize = &it.waiting;
    let _: &Vec<u64> = &it.line;
}

fn uses_debug_store_state(it: &debug::StoreState) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &String = &it.name;
    let _: &f64 = &it.capacity;
    let _: &usize = &it.count;
    let _: &Vec<Value> = &it.items;
}

fn uses_estimate(_: &Estimate) {
    fn of(values: impl IntoIterator<Item = f64>, is_duration: bool) -> Option<Estimate> {
        Estimate::of(values, is_duration)
    }
}

fn uses_execution(it: &Execution) {
    let _: &bool = &it.byte_order_mark;
}

fn uses_figure(it: &Figure) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Arc<str> = &it.name;
    let _: &f64 = &it.value;
    let _: &bool = &it.is_duration;
}

fn uses_findings(it: &Findings) {
    let _: &BTreeSet<String> = &it.data_files;
}

fn uses_group_size(it: &GroupSize) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: fn(String) -> GroupSize = GroupSize::Count;
    if let GroupSize::Grid { columns, rows, diagonal, wrap, .. } = it {
        let _: &String = columns;
        let _: &String = rows;
        let _: &bool = diagonal;
        let _: &bool = wrap;
    }
    let _: fn(usize) -> GroupSize = GroupSize::ByCode;
    let _ = matches!(it, GroupSize::Absent | GroupSize::Count(..) | GroupSize::Grid { .. } | GroupSize::ByCode(..));
}

fn uses_input_message(_: &InputMessage) {
    let _: fn(&str, &str) -> Result<Vec<InputMessage>, Box<Problem>> = InputMessage::from_pasted;
    let _: fn(&str, &Value) -> [String; 2] = InputMessage::csv_cells;
}

fn uses_measure(it: &Measure) {
    fn is(_: &(impl Clone + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug)) {}
    is(it);
    let _: &Vec<String> = &it.component;
    let _: &String = &it.name;
    let _: &MeasureKind = &it.kind;
    let _: &bool = &it.is_duration;
    let _: &Vec<(&'static str, Option<f64>)> = &it.summaries;
    let _: fn(&Measure) -> String = Measure::title;
    let _: fn(&Measure, &str) -> Option<f64> = Measure::summary;
}

fn uses_measure_kind(it: &MeasureKind) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _ = matches!(it, MeasureKind::Observed | MeasureKind::Level | MeasureKind::Share);
    let _: fn(MeasureKind) -> &'static str = MeasureKind::as_str;
}

fn uses_message(it: &Message) {
    let _: &bool = &it.is_probe;
}

fn uses_model(_: &Model) {
    let _: fn(&Model, &str) -> bool = Model::has_built_in;
    let _: fn(&Model, &str) -> Result<GroupSize, Box<Problem>> = Model::group_size;
    let _: fn(&mut Model, &str, &GroupSize) -> Result<(), Box<Problem>> = Model::set_group_size;
    fn handovers_of_many<'a>(
        this: &Model,
        list: NameList,
        wanted: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Vec<Handover>, Box<Problem>> {
        Model::handovers_of_many(this, list, wanted)
    }
    fn process(name: impl Into<String>) -> Model {
        Model::process(name)
    }
    let _: fn(&Model) -> bool = Model::is_process;
    let _: fn(&Model, NameList, &str) -> bool = Model::is_optional;
    let _: fn(&mut Model, NameList, &str, bool) = Model::set_optional;
    let _: fn(&Model, &str) -> Option<usize> = Model::component_in_path;
}

fn uses_parameter(it: &Parameter) {
    let _: &Accepts = &it.accepts;
}

fn uses_picture(it: &Picture) {
    fn is(_: &(impl Send + Sync)) {}
    is(it);
    let _: fn(&Picture) -> [usize; 2] = Picture::size;
    let _: fn(&Picture, usize, usize) -> [f64; 3] = Picture::pixel;
    let _: fn(&Picture, usize, usize) -> [f64; 4] = Picture::bare_pixel;
}

fn uses_plan(_: &Plan) {
    let _: fn(&Plan, &Row, &str) -> Option<Figure> = Plan::figure;
    let _: fn(&Plan, &Point, &str) -> Option<Estimate> = Plan::estimate;
    fn listen(
        this: &mut Plan,
        listeners: impl Fn(u64) -> Option<Arc<dyn Fn(Reading<'_>) + Send + Sync>> + Send + Sync + 'static,
    ) {
        Plan::listen(this, listeners)
    }
}

fn uses_point(it: &Point) {
    let _: &Vec<(Arc<str>, Estimate)> = &it.measures;
    let _: fn(&Point, Estimate) -> Option<f64> = Point::mean_if_full;
}

fn uses_probe(it: &Probe) {
    fn is(_: &(impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _: &Vec<String> = &it.component;
    let _: &Probed = &it.kind;
    let _: &String = &it.name;
    fn new(component: Vec<String>, kind: Probed, name: impl Into<String>) -> Probe {
        Probe::new(component, kind, name)
    }
}

fn uses_probed(it: &Probed) {
    fn is(_: &(impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash)) {}
    is(it);
    let _ = matches!(it, Probed::Input | Probed::Output | Probed::Variable);
}

fn uses_project(_: &Project) {
    let _: fn(&Project, &Simulation, &str, &Folder) -> Result<Probe, Box<Problem>> = Project::find_probe;
    let _: fn(&Project, &Simulation) -> Vec<String> = Project::probe_titles;
}

fn uses_reading(it: &Reading<'_>) {
    fn is(_: &(impl Clone + Copy + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &&'_ Measure = &it.measure;
    let _: &usize = &it.number;
    let _: &Duration = &it.time;
    let _: &f64 = &it.value;
    let _: &f64 = &it.whole;
}

fn uses_report(it: &Report) {
    let _: &Vec<Measure> = &it.measures;
    let _: &Vec<Problem> = &it.warnings;
    let _: &BTreeSet<String> = &it.files_read;
    fn measure<'s>(this: &'s Report, title: &str) -> Option<&'s Measure> {
        Report::measure(this, title)
    }
}

fn uses_row(it: &Row) {
    let _: &Vec<Figure> = &it.measures;
}

fn uses_rows(it: &Rows) {
    fn is(_: &(impl Send + Sync)) {}
    is(it);
    let _: fn(&Rows) -> &[usize] = Rows::lines;
    fn columns(this: &Rows) -> impl ExactSizeIterator<Item = (&str, &'static str)> {
        Rows::columns(this)
    }
    let _: fn(&Rows, usize, usize) -> Option<String> = Rows::text;
    let _: fn(&Rows) -> Option<Date> = Rows::first_date;
}

fn uses_run_options(it: &RunOptions) {
    let _: &Option<Arc<dyn Fn(Reading<'_>) + Send + Sync>> = &it.on_measure;
    let _: &Option<Arc<dyn Fn(ShapeChange) + Send + Sync>> = &it.on_shape;
    let _: &Option<Arc<dyn Fn(Traffic) -> bool + Send + Sync>> = &it.on_traffic;
}

fn uses_shape_change(it: &ShapeChange) {
    fn is(_: &(impl Clone + Send + Sync)) {}
    is(it);
    let _: &Duration = &it.time;
    let _: &usize = &it.shape;
    let _: &Option<Vec<String>> = &it.owner;
    let _: &Duration = &it.over;
    let _: &Option<Vec<ShapeField>> = &it.fields;
}

fn uses_shape_field(it: &ShapeField) {
    fn is(_: &(impl Clone + Send + Sync)) {}
    is(it);
    let _: fn(&'static str) -> ShapeField = ShapeField::Shape;
    let _: fn(f64) -> ShapeField = ShapeField::X;
    let _: fn(f64) -> ShapeField = ShapeField::Y;
    let _: fn(f64) -> ShapeField = ShapeField::Size;
    let _: fn(f64) -> ShapeField = ShapeField::Width;
    let _: fn(f64) -> ShapeField = ShapeField::Height;
    let _: fn(f64) -> ShapeField = ShapeField::Heading;
    let _: fn(Arc<[[f64; 2]]>) -> ShapeField = ShapeField::Points;
    let _: fn([u8; 3]) -> ShapeField = ShapeField::Colour;
    let _: fn(f64) -> ShapeField = ShapeField::Opacity;
    let _: fn(f64) -> ShapeField = ShapeField::Layer;
    let _: fn(Arc<str>) -> ShapeField = ShapeField::Text;
    let _: fn(Arc<Picture>) -> ShapeField = ShapeField::File;
    let _: fn(usize, Arc<[f64]>) -> ShapeField = ShapeField::NumberCells;
    let _: fn(usize, Arc<[[u8; 4]]>) -> ShapeField = ShapeField::ColourCells;
    let _: fn(Arc<str>) -> ShapeField = ShapeField::Legend;
    let _: fn(Value) -> ShapeField = ShapeField::Info;
    let _: fn(Arc<str>) -> ShapeField = ShapeField::Picture;
    let _ = matches!(
        it,
        ShapeField::Shape(..)
            | ShapeField::X(..)
            | ShapeField::Y(..)
            | ShapeField::Size(..)
            | ShapeField::Width(..)
            | ShapeField::Height(..)
            | ShapeField::Heading(..)
            | ShapeField::Points(..)
            | ShapeField::Colour(..)
            | ShapeField::Opacity(..)
            | ShapeField::Layer(..)
            | ShapeField::Text(..)
            | ShapeField::File(..)
            | ShapeField::NumberCells(..)
            | ShapeField::ColourCells(..)
            | ShapeField::Legend(..)
            | ShapeField::Info(..)
            | ShapeField::Picture(..)
    );
}

fn uses_simulation(it: &Simulation) {
    let _: &String = &it.start;
    let _: &String = &it.warm_up;
    let _: &Vec<Probe> = &it.probes;
    let _: fn(&Simulation) -> Result<Option<Date>, Box<Problem>> = Simulation::start_date;
    let _: fn(&Simulation, &str, Unit) -> Result<Duration, Box<Problem>> = Simulation::time_of;
    let _: fn(&Simulation, &Path) -> Result<Vec<InputMessage>, Box<Problem>> = Simulation::read_inputs;
}

fn uses_summary(it: &Summary) {
    let _: &Vec<Problem> = &it.warnings;
    let _: &BTreeSet<String> = &it.files_read;
}

fn uses_tab(it: &Tab) {
    let _ = matches!(it, Tab::Process);
}

fn uses_traffic(it: &Traffic) {
    fn is(_: &(impl Clone + Send + Sync + std::fmt::Debug)) {}
    is(it);
    let _: &Duration = &it.time;
    let _: &usize = &it.source;
    let _: &Option<(Vec<String>, Option<String>)> = &it.origin;
    let _: &Value = &it.value;
}

fn uses_the_rest() {
    let _: &[&str] = SHAPES;
}
