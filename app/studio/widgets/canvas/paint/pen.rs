//! Draws in a diagram's own units, with edges that fall on whole pixels at any zoom.

use egui::emath::{GuiRounding, TSTransform};
use egui::{Align, Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};

use crate::figure::diagram::nib::{ARROW, BEND, Nib, rounded};
use crate::figure::sketch::Font;
use crate::studio::theme::sizes::diagram::{COMFORTABLE_ZOOM, HATCH, LEAST_DETAILED_ZOOM, LEAST_LEGIBLE_ZOOM};
use crate::studio::theme::{self, Palette, palette};
use crate::studio::widgets::canvas::camera::Camera;
use crate::studio::widgets::elided;

pub(crate) struct Pen<'a> {
    ui: &'a Ui,
    painter: Painter,
    transform: TSTransform,
    pub(super) colours: &'static Palette,
    pub(super) visible: Rect,
}

impl<'a> Pen<'a> {
    pub(crate) fn new(ui: &'a Ui, camera: &Camera) -> Self {
        let (painter, visible) = (ui.painter_at(camera.viewport), camera.visible().expand(20.0));
        Self { ui, painter, transform: camera.transform, colours: palette(ui), visible }
    }

    fn zoom(&self) -> f32 {
        self.transform.scaling
    }

    fn stroke(&self, width: f32, colour: Color32) -> Stroke {
        let scale = self.painter.pixels_per_point();
        Stroke::new((width * self.zoom().max(0.75) * scale).round().max(1.0) / scale, colour)
    }

    /// Where a line of that stroke is sharp.
    fn snap(&self, point: Pos2, stroke: Stroke) -> Pos2 {
        let half = Vec2::splat(stroke.width / 2.0);
        (self.transform * point - half).round_to_pixels(self.painter.pixels_per_point()) + half
    }

    pub(super) fn disc(&self, centre: Pos2, radius: f32, colour: Color32) {
        self.painter.circle_filled(self.transform * centre, (radius * self.zoom()).max(1.5), colour);
    }

    pub(super) fn hatch(&self, rect: Rect, colour: Color32) {
        let whole = self.transform * rect;
        let shown = whole.intersect(self.painter.clip_rect());
        if !shown.is_positive() {
            return;
        }
        // Each line is where x + y is some sum, cut to the rectangle.
        let (stroke, origin) = (Stroke::new(1.0, colour), whole.left() + whole.top());
        let step = |corner: Pos2| ((corner.x + corner.y - origin) / HATCH).ceil() as i32;
        self.painter.extend((step(shown.min)..step(shown.max)).map(|step| {
            let sum = origin + step as f32 * HATCH;
            let ends = [shown.left().max(sum - shown.bottom()), shown.right().min(sum - shown.top())];
            Shape::line_segment(ends.map(|x| pos2(x, sum - x)), stroke)
        }));
    }

    /// Sizes come in steps, or a smooth zoom would fill the font atlas.
    fn scaled(&self, font: FontId) -> FontId {
        FontId::new((font.size * self.zoom() * 2.0).floor().max(2.0) / 2.0, font.family)
    }

    /// One line, cut short if it is much wider than `rect`.
    pub(super) fn text(&self, rect: Rect, align: Align2, text: &str, font: FontId, colour: Color32) {
        if self.is_detailed() {
            let rect = self.transform * rect;
            let galley = elided(self.ui, text, self.scaled(font), colour, (rect.width() + 4.0).ceil());
            self.painter.galley(align.align_size_within_rect(galley.size(), rect).min, galley, colour);
        }
    }
}

impl Nib for Pen<'_> {
    fn colours(&self) -> &'static Palette {
        self.colours
    }

    fn overview(&self) -> Option<f32> {
        (self.zoom() < LEAST_LEGIBLE_ZOOM).then(|| COMFORTABLE_ZOOM / self.zoom())
    }

    fn visible(&self) -> Rect {
        self.visible
    }

    fn write(&self, rect: Rect, align: Align, text: &str, font: Font) {
        self.text(rect, Align2([align, Align::Center]), text, theme::font_of(font.face, font.size), font.colour);
    }

    fn is_detailed(&self) -> bool {
        self.zoom() >= LEAST_DETAILED_ZOOM
    }

    fn fill(&self, rect: Rect, radius: f32, colour: Color32) {
        self.painter.rect_filled(self.transform * rect, radius * self.zoom(), colour);
    }

    fn fill_top(&self, rect: Rect, radius: f32, colour: Color32) {
        let corners = egui::CornerRadius { sw: 0, se: 0, ..(radius * self.zoom()).into() };
        self.painter.rect_filled(self.transform * rect, corners, colour);
    }

    fn outline(&self, rect: Rect, radius: f32, width: f32, colour: Color32) {
        let stroke = self.stroke(width, colour);
        self.painter.rect_stroke(self.transform * rect, radius * self.zoom(), stroke, StrokeKind::Inside);
    }

    fn icon(&self, centre: Pos2, icon: &'static str, size: f32, colour: Color32) {
        if self.is_detailed() {
            let font = self.scaled(FontId::proportional(size));
            self.painter.text(self.transform * centre, Align2::CENTER_CENTER, icon, font, colour);
        }
    }

    fn arrowhead_back(&self, start: Pos2, setback: f32, width: f32, colour: Color32) {
        let tip = self.snap(start, self.stroke(width, colour)) + vec2(setback * self.zoom(), 0.0);
        let size = ARROW * self.zoom() * (0.8 + 0.2 * width);
        let wings = [-0.5, 0.5].map(|side| tip + vec2(size.x, side * size.y));
        self.painter.add(Shape::convex_polygon(vec![tip, wings[0], wings[1]], colour, Stroke::NONE));
    }

    fn arrow(&self, points: &[Pos2], setback: f32, width: f32, colour: Color32, is_dashed: bool) {
        let stroke = self.stroke(width, colour);
        let mut corners: Vec<Pos2> = points.iter().map(|point| self.snap(*point, stroke)).collect();
        let Some(end) = corners.last_mut() else { return };
        let (tip, size) = (*end - vec2(setback * self.zoom(), 0.0), ARROW * self.zoom() * (0.8 + 0.2 * width));
        *end = tip - vec2(size.x * 0.9, 0.0);
        let wings = [0.5, -0.5].map(|side| tip + vec2(-size.x, side * size.y));
        let line = if self.is_detailed() { rounded(&corners, BEND * self.zoom()) } else { corners };
        if is_dashed && self.is_detailed() {
            let shown = line.windows(2).map(|ends| Rect::from_points(ends).intersect(self.painter.clip_rect()));
            for (ends, shown) in line.windows(2).zip(shown).filter(|(_, shown)| !shown.is_negative()) {
                self.painter.extend(Shape::dashed_line(
                    &[shown.clamp(ends[0]), shown.clamp(ends[1])],
                    stroke,
                    5.0,
                    3.0,
                ));
            }
        } else {
            self.painter.line(line, stroke);
        }
        self.painter.add(Shape::convex_polygon(vec![tip, wings[0], wings[1]], colour, Stroke::NONE));
    }
}
