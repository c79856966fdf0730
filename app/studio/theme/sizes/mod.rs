//! The sizes that belong to one part of the window, in points. Those that all parts share are in the theme itself.

pub(crate) mod code;
pub(crate) mod data;
pub(crate) mod debugger;
pub(crate) mod diagram;
pub(crate) mod experiment;
pub(crate) mod messages;
pub(crate) mod plots;
pub(crate) mod window;
