//! A drawing as plain data, in points from the top left. Later marks lie on top.

use std::sync::Arc;

use ecolor::Color32;
use emath::{Align, Pos2, Rect, Vec2};

use super::lettering::{self, Face};

/// Rows of red, green, blue and opacity.
pub(crate) struct Pixels {
    pub(crate) width: usize,
    pub(crate) cells: Vec<[u8; 4]>,
    /// Each stays a square when enlarged.
    pub(crate) are_crisp: bool,
}

impl Pixels {
    pub(crate) fn height(&self) -> usize {
        self.cells.len() / self.width.max(1)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub(crate) face: Face,
    pub(crate) size: f32,
    pub(crate) colour: Color32,
}

impl Font {
    pub(crate) fn plain(size: f32, colour: Color32) -> Self {
        Self { face: Face::Regular, size, colour }
    }

    pub(crate) fn bold(size: f32, colour: Color32) -> Self {
        Self { face: Face::Bold, size, colour }
    }

    pub(crate) fn width_of(self, text: &str) -> f32 {
        lettering::width(text, self.face, self.size)
    }

    /// With an ellipsis, if it is wider.
    pub(crate) fn within(self, text: &str, width: f32) -> String {
        lettering::within(text, self.face, self.size, width)
    }
}

/// Angles are in radians, clockwise.
pub(crate) enum Mark {
    Disc {
        centre: Pos2,
        radius: f32,
        fill: Color32,
    },
    /// The outline, of so many points, lies inside.
    Box {
        rect: Rect,
        radius: f32,
        fill: Color32,
        outline: (f32, Color32),
    },
    /// It is convex. A triangle has one corner twice.
    Quad {
        corners: [Pos2; 4],
        fill: Color32,
    },
    Polygon {
        points: Vec<Pos2>,
        fill: Color32,
    },
    /// The room between two lines: an x and two ys for each place, from left to right.
    Band {
        places: Vec<[f32; 3]>,
        fill: Color32,
    },
    Line {
        points: Vec<Pos2>,
        width: f32,
        colour: Color32,
        is_dashed: bool,
    },
    /// One line. `at` is half way up it, at its start, middle or end.
    Text {
        at: Pos2,
        align: Align,
        text: Box<str>,
        font: Font,
        angle: f32,
    },
    Icon {
        centre: Pos2,
        glyph: &'static str,
        font: Font,
        angle: f32,
    },
    Image {
        centre: Pos2,
        size: Vec2,
        angle: f32,
        opacity: f32,
        pixels: Arc<Pixels>,
    },
    /// Later marks show only within it.
    Clip(Rect),
}

#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) marks: Vec<Mark>,
}

impl Sketch {
    pub(crate) fn fill(&mut self, rect: Rect, radius: f32, fill: Color32) {
        self.marks.push(Mark::Box { rect, radius, fill, outline: (0.0, fill) });
    }

    pub(crate) fn line(&mut self, points: impl Into<Vec<Pos2>>, width: f32, colour: Color32) {
        self.marks.push(Mark::Line { points: points.into(), width, colour, is_dashed: false });
    }

    pub(crate) fn disc(&mut self, centre: Pos2, radius: f32, fill: Color32) {
        self.marks.push(Mark::Disc { centre, radius, fill });
    }

    pub(crate) fn text(&mut self, at: Pos2, align: Align, text: impl Into<Box<str>>, font: Font) {
        self.marks.push(Mark::Text { at, align, text: text.into(), font, angle: 0.0 });
    }

    pub(crate) fn clip(&mut self, rect: Rect) {
        self.marks.push(Mark::Clip(rect));
    }
}
