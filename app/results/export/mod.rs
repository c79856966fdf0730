//! Results as files that other programs read, the same from the studio and the command line.

mod figures;
mod images;
mod messages;
mod palette;
mod pictures;
pub(crate) mod project_files;
mod report;
mod sheet;
mod svg;

pub(crate) use figures::{Figure, Format, PNG_SCALE};
pub(crate) use images::{FRAMES_PER_SECOND, Film, write_png};
pub(crate) use messages::{MessageWriter, write_recording};
pub(crate) use pictures::{FIGURE_WIDTH, Subject};
pub(crate) use report::report;
pub(crate) use sheet::Sheet;

/// At the start of a CSV file, it tells a spreadsheet that the text is UTF-8. It trips some plain readers.
pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
