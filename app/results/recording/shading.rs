//! What decides how a port's frames are coloured.

use super::Extent;
use super::frame::Frame;

/// What all the frames of a port have shown so far, which decides how each is coloured.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shading {
    pub(crate) numbers: Extent,
    /// 1 or 255.
    pub(crate) full_channel: f64,
}

impl Shading {
    pub(super) const INITIAL: Self = Self { numbers: Extent::EMPTY, full_channel: 1.0 };

    pub(super) fn include(&mut self, frame: &Frame) {
        if frame.is_heat_map() {
            self.numbers = self.numbers.with(frame.extent);
        } else if frame.extent.high > 1.0 {
            self.full_channel = 255.0;
        }
    }
}
