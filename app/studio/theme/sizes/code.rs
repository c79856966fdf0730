//! The sizes of the editor of Lua.

pub(crate) const COMPLETION_WIDTH: f32 = 380.0;
pub(crate) const GUTTER: f32 = 62.0;
/// egui puts a line's extra height below its text, so what is centred on the text stands this much higher.
pub(crate) const TEXT_RISE: f32 = 1.0;
pub(crate) const CODE_LINE: f32 = 19.0;
pub(crate) const SQUIGGLE_STEP: f32 = 2.5;
