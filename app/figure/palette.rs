//! Every colour of the studio and its figures. The ground is neutral, and colour is kept for meaning.

use ecolor::Color32;
use egui_phosphor::regular as icons;

use crate::results::wording::severity::Severity;

pub(crate) struct Palette {
    /// Behind the menu bar and the welcome page.
    pub(crate) ground: Color32,
    /// Behind what is edited.
    pub(crate) surface: Color32,
    /// Buttons, table headers and stripes.
    pub(crate) raised: Color32,
    pub(crate) hovered: Color32,
    /// Behind text that can be typed.
    pub(crate) field: Color32,
    /// The body of a node in a diagram.
    pub(crate) diagram_node: Color32,
    pub(crate) border: Color32,
    /// The outline of a control, and lines that carry meaning.
    pub(crate) outline: Color32,
    pub(crate) text: Color32,
    pub(crate) strong_text: Color32,
    pub(crate) weak_text: Color32,
    /// Text on a fill of `green`, `blue`, `red` or an accent.
    pub(crate) on_colour: Color32,
    pub(crate) selection: Color32,
    pub(crate) models: Tint,
    pub(crate) simulations: Tint,
    /// Adds, or succeeded.
    pub(crate) green: Color32,
    /// Expands or moves.
    pub(crate) blue: Color32,
    /// Removes, is missing, or failed.
    pub(crate) red: Color32,
    /// Warns.
    pub(crate) amber: Color32,
    pub(crate) red_ground: Color32,
    pub(crate) amber_ground: Color32,
    pub(crate) syntax: Syntax,
    /// The lines of a plot, in order.
    pub(crate) series: [Color32; 6],
}

/// The colours of one half of the window.
pub(crate) struct Tint {
    pub(crate) ground: Color32,
    pub(crate) selected: Color32,
    pub(crate) accent: Color32,
}

pub(crate) struct Syntax {
    pub(crate) keyword: Color32,
    pub(crate) built_in: Color32,
    pub(crate) text: Color32,
    pub(crate) number: Color32,
    pub(crate) comment: Color32,
}

impl Severity {
    pub(crate) fn icon(self) -> &'static str {
        if self == Self::Error { icons::X_CIRCLE } else { icons::WARNING }
    }

    pub(crate) fn colour(self, palette: &Palette) -> Color32 {
        if self == Self::Error { palette.red } else { palette.amber }
    }

    pub(crate) fn ground(self, palette: &Palette) -> Color32 {
        if self == Self::Error { palette.red_ground } else { palette.amber_ground }
    }
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub(crate) const LIGHT: Palette = Palette {
    ground: rgb(0xF1F2F4),
    surface: rgb(0xFFFFFF),
    raised: rgb(0xF4F5F7),
    hovered: rgb(0xE7E9ED),
    field: rgb(0xFFFFFF),
    diagram_node: rgb(0xFFFFFF),
    border: rgb(0xD9DCE2),
    outline: rgb(0xB9BFC9),
    text: rgb(0x2B3038),
    strong_text: rgb(0x090B0F),
    weak_text: rgb(0x585F6B),
    on_colour: rgb(0xFFFFFF),
    selection: rgb(0xD3E3FC),
    models: Tint { ground: rgb(0xF4F3FB), selected: rgb(0xE1DEF7), accent: rgb(0x5443BE) },
    simulations: Tint { ground: rgb(0xEFF6F6), selected: rgb(0xD2E9E9), accent: rgb(0x09676E) },
    green: rgb(0x176C32),
    blue: rgb(0x1559C2),
    red: rgb(0xB61F2B),
    amber: rgb(0x825400),
    red_ground: rgb(0xFDEBEC),
    amber_ground: rgb(0xFDF3D9),
    series: [rgb(0x09676E), rgb(0xA63F00), rgb(0x6B3FC9), rgb(0x3F6B00), rgb(0xB01870), rgb(0x1559C2)],
    syntax: Syntax {
        keyword: rgb(0x8A2BB8),
        built_in: rgb(0x1559C2),
        text: rgb(0x176C32),
        number: rgb(0x9C4500),
        comment: rgb(0x5C6370),
    },
};

pub(crate) const DARK: Palette = Palette {
    ground: rgb(0x131417),
    surface: rgb(0x1B1D21),
    raised: rgb(0x24272C),
    hovered: rgb(0x2F333A),
    field: rgb(0x141619),
    diagram_node: rgb(0x24252F),
    border: rgb(0x31353C),
    outline: rgb(0x484E58),
    text: rgb(0xD3D7DE),
    strong_text: rgb(0xFFFFFF),
    weak_text: rgb(0xA2A9B5),
    on_colour: rgb(0x101114),
    selection: rgb(0x22395C),
    models: Tint { ground: rgb(0x1C1B27), selected: rgb(0x322E52), accent: rgb(0xB1A7FF) },
    simulations: Tint { ground: rgb(0x151F21), selected: rgb(0x1D3A3E), accent: rgb(0x5CCBD1) },
    green: rgb(0x6CCB86),
    blue: rgb(0x7DB2FF),
    red: rgb(0xFF8D8D),
    amber: rgb(0xE9BC5B),
    red_ground: rgb(0x3B2024),
    amber_ground: rgb(0x362D17),
    series: [rgb(0x5CCBD1), rgb(0xFFA36B), rgb(0xBFA6FF), rgb(0xA5D45F), rgb(0xFF94CB), rgb(0x7DB2FF)],
    syntax: Syntax {
        keyword: rgb(0xD79BF5),
        built_in: rgb(0x7DB2FF),
        text: rgb(0x8FD49F),
        number: rgb(0xF2AE72),
        comment: rgb(0x9AA3B1),
    },
};

#[cfg(test)]
mod tests {
    use super::*;

    fn contrast(first: Color32, second: Color32) -> f32 {
        let luminance = |colour: Color32| {
            let linear = ecolor::Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        };
        (luminance(first) / luminance(second)).max(luminance(second) / luminance(first))
    }

    #[test]
    fn all_text_has_a_contrast_of_four_and_a_half_on_every_ground() {
        for p in [&LIGHT, &DARK] {
            let (models, simulations, syntax) = (&p.models, &p.simulations, &p.syntax);
            let colours = [p.green, p.blue, p.red, p.amber, models.accent, simulations.accent];
            let plain = [
                p.text,
                p.strong_text,
                p.weak_text,
                syntax.keyword,
                syntax.built_in,
                syntax.text,
                syntax.number,
                syntax.comment,
            ];
            let neutral = [
                p.ground,
                p.surface,
                p.raised,
                p.hovered,
                p.field,
                p.diagram_node,
                p.selection,
                p.red_ground,
                p.amber_ground,
            ];
            for ground in
                neutral.into_iter().chain([models.ground, models.selected, simulations.ground, simulations.selected])
            {
                for ink in plain.into_iter().chain(colours).chain(p.series) {
                    assert!(contrast(ink, ground) >= 4.5, "{ink:?} on {ground:?}: {}", contrast(ink, ground));
                }
            }
            assert!(colours.iter().all(|fill| contrast(p.on_colour, *fill) >= 4.5));
        }
    }
}
