//! The open project, with its edits, checks, runs and experiments. Nothing here draws.
//!
//! A view reads all of it through a [`scene::Scene`], and changes it only by asking for a [`scene::Action`].

pub(crate) mod checking;
pub(crate) mod command;
pub(crate) mod comparing;
pub(crate) mod debugging;
pub(crate) mod document;
pub(crate) mod edits;
pub(crate) mod experiments;
pub(crate) mod exports;
pub(crate) mod focus;
pub(crate) mod job;
pub(crate) mod library;
pub(crate) mod preferences;
pub(crate) mod previews;
pub(crate) mod probes;
pub(crate) mod reference;
pub(crate) mod running;
pub(crate) mod scene;
pub(crate) mod usage;
pub(crate) mod values;
