//! The built-in typefaces: how wide a text is in them, and the outlines of icons.

use std::fmt::Write;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Face {
    Regular,
    Bold,
    Icons,
    SolidIcons,
}

impl Face {
    pub(crate) fn bytes(self) -> &'static [u8] {
        match self {
            Self::Regular => include_bytes!("../../assets/fonts/Inter-Regular.otf"),
            Self::Bold => include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
            Self::Icons => egui_phosphor::Variant::Regular.font_bytes(),
            Self::SolidIcons => egui_phosphor::Variant::Fill.font_bytes(),
        }
    }

    fn font(self) -> Option<FontRef<'static>> {
        FontRef::new(self.bytes()).ok()
    }
}

/// A sign that the face lacks counts as a square.
fn advances(text: &str, face: Face, size: f32) -> impl Iterator<Item = f32> {
    let font = face.font().map(|font| (font.charmap(), font.glyph_metrics(Size::new(size), LocationRef::default())));
    let advance = move |sign: char| font.as_ref().and_then(|(signs, metrics)| metrics.advance_width(signs.map(sign)?));
    text.chars().map(move |sign| advance(sign).unwrap_or(size))
}

pub(super) fn width(text: &str, face: Face, size: f32) -> f32 {
    advances(text, face, size).sum()
}

pub(super) fn within(text: &str, face: Face, size: f32, room: f32) -> String {
    if width(text, face, size) <= room {
        return text.to_owned();
    }
    let mut left = room - size;
    let fitting = advances(text, face, size).take_while(|advance| {
        left -= advance;
        left >= 0.0
    });
    text.chars().take(fitting.count()).chain(['…']).collect()
}

pub(crate) fn has_all_signs(text: &str) -> bool {
    Face::Regular
        .font()
        .is_some_and(|font| text.chars().all(|sign| sign.is_ascii() || font.charmap().map(sign).is_some()))
}

/// An icon as SVG's path data, in a square of `ICON_SIDE` around the origin.
pub(crate) fn icon_path(glyph: &str, face: Face) -> Option<String> {
    let (font, size) = (face.font()?, Size::new(ICON_SIDE));
    let metrics = font.metrics(size, LocationRef::default());
    let mut pen = PathPen { data: String::new(), middle: (metrics.ascent + metrics.descent) / 2.0 };
    font.outline_glyphs().get(font.charmap().map(glyph.chars().next()?)?)?.draw(size, &mut pen).ok()?;
    Some(pen.data)
}

pub(crate) const ICON_SIDE: f32 = 1000.0;

struct PathPen {
    data: String,
    middle: f32,
}

impl PathPen {
    fn add(&mut self, command: char, points: &[[f32; 2]]) {
        self.data.push(command);
        points.iter().for_each(|[x, y]| _ = write!(self.data, "{:.0} {:.0} ", x - ICON_SIDE / 2.0, self.middle - y));
    }
}

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add('M', &[[x, y]]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add('L', &[[x, y]]);
    }

    fn quad_to(&mut self, bend_x: f32, bend_y: f32, x: f32, y: f32) {
        self.add('Q', &[[bend_x, bend_y], [x, y]]);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.add('C', &[[first_x, first_y], [second_x, second_y], [x, y]]);
    }

    fn close(&mut self) {
        self.add('Z', &[]);
    }
}
