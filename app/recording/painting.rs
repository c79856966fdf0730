//! Turns frames into pixels, the same on the screen and in files.

use std::sync::LazyLock;

use super::Extent;
use super::frame::{Cells, Frame};

/// From low to high. It grows steadily lighter, so it also reads in grey and without colour vision.
const HEAT_STOPS: [[u8; 3]; 6] =
    [[24, 20, 72], [92, 30, 128], [170, 48, 116], [230, 96, 72], [250, 172, 52], [250, 244, 160]];
/// With [`NO_NUMBER`], they fill a GIF's palette.
const HEAT_LEVELS: usize = 255;
const NO_NUMBER: [u8; 3] = [128, 128, 128];

static HEAT: LazyLock<[[u8; 3]; HEAT_LEVELS]> = LazyLock::new(|| {
    std::array::from_fn(|level| {
        let along = (level * (HEAT_STOPS.len() - 1)) as f64 / (HEAT_LEVELS - 1) as f64;
        let (from, to) = (HEAT_STOPS[along as usize], HEAT_STOPS[along.ceil() as usize]);
        let mix = |from: u8, to: u8| f64::from(from) + (f64::from(to) - f64::from(from)) * along.fract();
        std::array::from_fn(|channel| mix(from[channel], to[channel]).round() as u8)
    })
});

/// The colour of a heat map, `share` of the way from its least number to its greatest.
pub(crate) fn heat_colour(share: f64) -> [u8; 3] {
    HEAT[((share * HEAT_LEVELS as f64) as usize).min(HEAT_LEVELS - 1)]
}

/// What all the frames of a port have shown so far, which decides how each is coloured.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shading {
    pub(crate) numbers: Extent,
    /// 1 or 255.
    pub(crate) full_channel: f64,
}

pub(crate) struct Image {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Row by row, from the top.
    pub(crate) pixels: Vec<[u8; 3]>,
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
