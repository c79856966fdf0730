//! The colour that stands for a number, the same on the screen and in files.

use std::sync::LazyLock;

use ecolor::Color32;

/// From low to high. It grows steadily lighter, so it also reads in grey and without colour vision.
const HEAT_STOPS: [[u8; 3]; 6] =
    [[24, 20, 72], [92, 30, 128], [170, 48, 116], [230, 96, 72], [250, 172, 52], [250, 244, 160]];

/// With [`NO_NUMBER`], they fill a GIF's palette.
const HEAT_LEVELS: usize = 255;

pub(super) const NO_NUMBER: [u8; 3] = [128, 128, 128];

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

/// Black or white, of which one has a contrast of at least 4.5 on any fill.
pub(crate) fn ink_on(fill: Color32) -> Color32 {
    let linear = ecolor::Rgba::from(fill);
    if 0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() > 0.179 {
        Color32::BLACK
    } else {
        Color32::WHITE
    }
}

/// `share` of the way from a faint tint of `ground` to `accent`.
pub(crate) fn shade_between(ground: Color32, accent: Color32, share: f32) -> Color32 {
    ground.lerp_to_gamma(accent, 0.06 + 0.94 * share)
}
