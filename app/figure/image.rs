//! Turns frames into pixels, the same on the screen and in files.

use super::colour_scale::{NO_NUMBER, heat_colour};
use crate::results::recording::{Cells, Frame, Shading};

pub(crate) struct Image {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Row by row, from the top.
    pub(crate) pixels: Vec<[u8; 3]>,
}

impl Shading {
    pub(crate) fn paint(self, frame: &Frame) -> Image {
        // Halves, since the whole span could overflow.
        let (low, span) = (self.numbers.low / 2.0, self.numbers.high / 2.0 - self.numbers.low / 2.0);
        let heat = |number: f64| if number.is_nan() { NO_NUMBER } else { heat_colour((number / 2.0 - low) / span) };
        let level = |channel: f64| (channel * 255.0 / self.full_channel + 0.5) as u8;
        let pixels = match &frame.cells {
            Cells::Indexed { palette, indices } => {
                let colour = |cell: &[f64; 3]| if frame.is_heat_map() { heat(cell[0]) } else { cell.map(level) };
                let colours: Vec<[u8; 3]> = palette.iter().map(colour).collect();
                indices.iter().map(|index| colours[usize::from(*index)]).collect()
            }
            Cells::Numbers(numbers) => numbers.iter().copied().map(heat).collect(),
            Cells::Bytes { pixels, scale, .. } => {
                let levels: [u8; 256] = std::array::from_fn(|byte| level(byte as f64 / scale));
                pixels.iter().map(|pixel| pixel.map(|byte| levels[usize::from(byte)])).collect()
            }
        };
        Image { width: frame.width, height: frame.height, pixels }
    }
}
