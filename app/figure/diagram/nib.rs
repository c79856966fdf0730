//! What a diagram is drawn with. The window has a nib that zooms, and files have one that makes a sketch.

use std::cell::RefCell;

use ecolor::Color32;
use emath::{Align, Pos2, Rect, Vec2, pos2, vec2};

use crate::figure::lettering::Face;
use crate::figure::palette::{LIGHT, Palette};
use crate::figure::sketch::{Font, Mark, Sketch};

pub(crate) const BEND: f32 = 6.0;
pub(crate) const ARROW: Vec2 = vec2(8.0, 7.0);

/// All lengths are in the diagram's own units.
pub(crate) trait Nib {
    fn colours(&self) -> &'static Palette;
    fn visible(&self) -> Rect;
    /// Whether text would be large enough to draw.
    fn is_detailed(&self) -> bool;
    /// If only the nodes' names can be read: how many times they must be enlarged for that.
    fn overview(&self) -> Option<f32> {
        None
    }
    fn fill(&self, rect: Rect, radius: f32, colour: Color32);
    /// With round corners at the top only.
    fn fill_top(&self, rect: Rect, radius: f32, colour: Color32);
    fn outline(&self, rect: Rect, radius: f32, width: f32, colour: Color32);
    /// One line, cut short if it is much wider than `rect`.
    fn write(&self, rect: Rect, align: Align, text: &str, font: Font);
    fn icon(&self, centre: Pos2, icon: &'static str, size: f32, colour: Color32);
    /// A line with round bends that ends in an arrowhead, which points right.
    fn arrow(&self, points: &[Pos2], setback: f32, width: f32, colour: Color32, is_dashed: bool);
    /// At the start of a line that goes both ways.
    fn arrowhead_back(&self, start: Pos2, setback: f32, width: f32, colour: Color32);
}

pub(crate) struct SketchNib<'a> {
    pub(crate) sketch: RefCell<&'a mut Sketch>,
    pub(crate) transform: emath::TSTransform,
}

impl SketchNib<'_> {
    fn add(&self, mark: Mark) {
        self.sketch.borrow_mut().marks.push(mark);
    }

    fn scaled(&self, length: f32) -> f32 {
        length * self.transform.scaling
    }

    /// `length` is negative for one that points right.
    fn arrowhead(&self, tip: Pos2, length: f32, fill: Color32) {
        let corners = [Vec2::ZERO, vec2(length, ARROW.y / 2.0), vec2(length, -ARROW.y / 2.0)];
        self.add(Mark::Polygon { points: corners.map(|corner| self.transform * (tip + corner)).into(), fill });
    }
}

impl Nib for SketchNib<'_> {
    fn colours(&self) -> &'static Palette {
        &LIGHT
    }

    fn visible(&self) -> Rect {
        Rect::EVERYTHING
    }

    fn is_detailed(&self) -> bool {
        true
    }

    fn fill(&self, rect: Rect, radius: f32, colour: Color32) {
        self.sketch.borrow_mut().fill(self.transform * rect, self.scaled(radius), colour);
    }

    fn fill_top(&self, rect: Rect, radius: f32, colour: Color32) {
        self.fill(rect, radius, colour);
        self.fill(rect.with_min_y(rect.bottom() - radius), 0.0, colour);
    }

    fn outline(&self, rect: Rect, radius: f32, width: f32, colour: Color32) {
        let outline = (self.scaled(width), colour);
        self.add(Mark::Box {
            rect: self.transform * rect,
            radius: self.scaled(radius),
            fill: Color32::TRANSPARENT,
            outline,
        });
    }

    fn write(&self, rect: Rect, align: Align, text: &str, font: Font) {
        let at = self.transform * pos2(rect.left() + align.to_factor() * rect.width(), rect.center().y);
        let text = font.within(text, rect.width() + 4.0);
        self.sketch.borrow_mut().text(at, align, text, Font { size: self.scaled(font.size), ..font });
    }

    fn icon(&self, centre: Pos2, glyph: &'static str, size: f32, colour: Color32) {
        let font = Font { face: Face::Icons, size: self.scaled(size), colour };
        self.add(Mark::Icon { centre: self.transform * centre, glyph, font, angle: 0.0 });
    }

    fn arrow(&self, points: &[Pos2], setback: f32, width: f32, colour: Color32, is_dashed: bool) {
        let mut corners = points.to_vec();
        let Some(end) = corners.last_mut() else { return };
        self.arrowhead(*end - vec2(setback, 0.0), -ARROW.x, colour);
        end.x -= setback + 0.9 * ARROW.x;
        let points = rounded(&corners, BEND).into_iter().map(|point| self.transform * point).collect();
        self.add(Mark::Line { points, width: self.scaled(width), colour, is_dashed });
    }

    fn arrowhead_back(&self, start: Pos2, setback: f32, _: f32, colour: Color32) {
        self.arrowhead(start + vec2(setback, 0.0), ARROW.x, colour);
    }
}

pub(crate) fn rounded(corners: &[Pos2], radius: f32) -> Vec<Pos2> {
    let mut line = Vec::from_iter(corners.first().copied());
    for bend in corners.windows(3) {
        let (corner, arms) = (bend[1], [bend[0] - bend[1], bend[2] - bend[1]]);
        let reach = arms.iter().map(|arm| arm.length() / 2.0).fold(radius, f32::min);
        let [from, to] = arms.map(|arm| corner + arm.normalized() * reach);
        line.extend([0.0, 0.25, 0.5, 0.75, 1.0].map(|part| from.lerp(corner, part).lerp(corner.lerp(to, part), part)));
    }
    line.extend(corners.last());
    line.dedup_by(|next, last| next.distance(*last) < 0.01);
    line
}
