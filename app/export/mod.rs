//! Results as files that other programs read, the same from the studio and the command line.

mod images;
mod messages;

pub(crate) use images::{FRAMES_PER_SECOND, Film, write_png};
pub(crate) use messages::{MessageWriter, write_recording};
