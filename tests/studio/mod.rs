//! The studio, used as a person would: by clicking on names and typing. No display is needed.

mod calendar;
mod camera;
mod comparing;
mod composition;
mod crash;
mod debugging;
mod editor;
mod experiments;
mod first_steps;
mod flow;
mod friction;
mod groups;
mod illustrations;
mod keeping_work;
mod library;
mod lists;
mod measures;
mod messages;
mod other_simulators;
mod pictures;
mod plots;
mod processes;
mod scripts_on_disk;
mod undo;
mod user;
mod visualization;
