//! A chart as a sketch, for files. It needs no window.

use std::f32::consts::FRAC_PI_2;

use ecolor::Color32;
use emath::{Align, Pos2, Rect, pos2, vec2};

use super::chart::{Chart, Form, LINE_WIDTH, Layer, RANGE_OPACITY, THIN_LINE_WIDTH, WARM_UP, edges_of, shade};
use super::scale::{LEAST_LABELS, LETTERS, Scale, Side, room_for_labels};
use crate::figure::colour_scale::ink_on;
use crate::figure::palette::Palette;
use crate::figure::sketch::{Font, Mark, Sketch};
use crate::results::recording::Extent;

/// The height of a line of labels.
pub(crate) const LINE: f32 = 18.0;
pub(crate) const KEY: f32 = 70.0;
const SWATCH: f32 = 16.0;
/// The least room from one label of a key to the next.
const KEY_LABELS_APART: f32 = 30.0;

/// Where a chart's numbers lie on the page.
#[derive(Clone, Copy)]
pub(crate) struct Area {
    pub(crate) rect: Rect,
    pub(crate) ranges: [Extent; 2],
}

impl Area {
    pub(crate) fn point(&self, place: [f64; 2]) -> Pos2 {
        let share = |axis: usize| {
            let Extent { low, high } = self.ranges[axis];
            ((place[axis] - low) / (high - low)) as f32
        };
        self.rect.lerp_inside([share(0), 1.0 - share(1)])
    }

    fn fill_between(&self, sketch: &mut Sketch, places: &[[f64; 3]], fill: Color32) {
        let ends = |[x, low, high]: &[f64; 3]| [*low, *high].map(|end| self.point([*x, end]));
        let places = places.iter().map(ends).map(|[low, high]| [low.x, low.y, high.y]).collect();
        sketch.marks.push(Mark::Band { places, fill });
    }

    fn draw(&self, sketch: &mut Sketch, form: &Form, colour: Color32) {
        let placed = |places: &[[f64; 2]]| Vec::from_iter(places.iter().map(|place| self.point(*place)));
        match form {
            Form::Line(places) => sketch.line(placed(places), LINE_WIDTH, colour),
            Form::Dashes(places) => sketch.marks.push(Mark::Line {
                points: placed(places),
                width: THIN_LINE_WIDTH,
                colour,
                is_dashed: true,
            }),
            Form::Dots(places, radius) => {
                placed(places).into_iter().for_each(|point| sketch.disc(point, *radius, colour))
            }
            Form::Band(places) => self.fill_between(sketch, places, colour),
            Form::Range(places) => {
                self.fill_between(sketch, places, colour.gamma_multiply(RANGE_OPACITY));
                for edge in edges_of(places) {
                    sketch.line(placed(&edge), THIN_LINE_WIDTH, colour);
                }
            }
            Form::Box([from, to], text) => {
                let (rect, font) =
                    (Rect::from_two_pos(self.point(*from), self.point(*to)), Font::plain(LETTERS, ink_on(colour)));
                sketch.fill(rect.shrink2((rect.size() / 8.0).min(vec2(0.5, 0.5))), 0.0, colour);
                if !text.is_empty() && font.width_of(text) + 4.0 < rect.width() && rect.height() > LETTERS {
                    sketch.text(rect.center(), Align::Center, text.as_str(), font);
                }
            }
        }
    }
}

impl Chart {
    /// Fills `room`.
    pub(crate) fn draw(&self, sketch: &mut Sketch, room: Rect, colours: &Palette) -> Area {
        let (label, title) = (Font::plain(LETTERS, colours.weak_text), Font::plain(LETTERS + 0.5, colours.text));
        let [below, beside] = self.titles.each_ref().map(|title| if title.is_empty() { 0.0 } else { LINE });
        let top = room.top() + self.draw_legend(sketch, room, title);
        let bottom = (room.bottom() - LINE - below).max(top + 1.0);
        let ups = self.scales[1].labels(Side::Up, bottom - top);
        let left = room.left() + beside + room_for_labels(&ups);
        let right = (room.right() - self.key.map_or(0.0, |_| KEY)).max(left + 1.0);
        let rect = Rect::from_min_max(pos2(left, top), pos2(right, bottom));
        let area = Area { rect, ranges: self.scales.each_ref().map(Scale::range) };
        let grid =
            |sketch: &mut Sketch, ends: [Pos2; 2]| self.key.is_none().then(|| sketch.line(ends, 1.0, colours.border));

        for (place, text) in &ups {
            let y = area.point([0.0, *place]).y.floor() + 0.5;
            grid(sketch, [pos2(left, y), pos2(right, y)]);
            sketch.text(pos2(left - 6.0, y.max(top + LETTERS / 2.0)), Align::Max, text.as_str(), label);
        }
        for (place, text) in self.scales[0].labels(Side::Across, rect.width()) {
            let x = area.point([place, 0.0]).x.floor() + 0.5;
            grid(sketch, [pos2(x, top), pos2(x, bottom)]);
            let middle = x.min(room.right() - label.width_of(&text) / 2.0);
            sketch.text(pos2(middle, bottom + LINE / 2.0), Align::Center, text, label);
        }
        if below > 0.0 {
            sketch.text(
                pos2(rect.center().x, bottom + 1.5 * LINE),
                Align::Center,
                title.within(&self.titles[0], rect.width()),
                title,
            );
        }
        if beside > 0.0 {
            let text = title.within(&self.titles[1], rect.height() + LINE).into();
            let at = pos2(room.left() + LINE / 2.0 - 2.0, rect.center().y);
            sketch.marks.push(Mark::Text { at, align: Align::Center, text, font: title, angle: -FRAC_PI_2 });
        }
        self.draw_key(sketch, rect, colours);

        sketch.clip(rect.expand2(vec2(0.0, 1.0)));
        for (form, colour) in self.forms() {
            area.draw(sketch, &form.near(area.ranges), *colour);
        }
        let warm_up = rect.with_max_x(area.point([self.warm_up, 0.0]).x.clamp(left, right));
        if self.warm_up > 0.0 && warm_up.width() > 0.0 {
            sketch.clip(warm_up);
            sketch.fill(warm_up, 0.0, colours.hovered.gamma_multiply(0.6));
            sketch.text(warm_up.min + vec2(4.0, LINE / 2.0), Align::Min, WARM_UP, label);
        }
        sketch.clip(room);
        area
    }

    /// Returns its height.
    fn draw_legend(&self, sketch: &mut Sketch, room: Rect, font: Font) -> f32 {
        let start = room.left() + LEAST_LABELS;
        let mut at = pos2(start, room.top() + LINE / 2.0 - 2.0);
        for Layer { name, colour, .. } in self.legend() {
            let name = font.within(name, room.right() - start - SWATCH - 4.0);
            let width = SWATCH + 4.0 + font.width_of(&name);
            if at.x > start && at.x + width > room.right() {
                at = pos2(start, at.y + LINE);
            }
            sketch.line([at, at + vec2(SWATCH - 2.0, 0.0)], 3.0, *colour);
            sketch.text(at + vec2(SWATCH + 4.0, 0.0), Align::Min, name, font);
            at.x += width + SWATCH;
        }
        if self.legend().next().is_none() { 0.0 } else { at.y + LINE / 2.0 + 2.0 - room.top() }
    }

    /// If it has one. It takes [`KEY`] points.
    pub(crate) fn draw_key(&self, sketch: &mut Sketch, beside: Rect, colours: &Palette) {
        const STRIPES: u8 = 32;
        let Some(range) = self.key else { return };
        let strip = Rect::from_min_size(beside.right_top() + vec2(10.0, 0.0), vec2(10.0, beside.height()));
        for share in (0..STRIPES).map(|stripe| f32::from(stripe) / f32::from(STRIPES)) {
            sketch.fill(strip.with_max_y(strip.bottom() - share * strip.height()), 0.0, shade(colours, share));
        }
        draw_key_labels(sketch, strip, range, Font::plain(LETTERS, colours.weak_text));
    }
}

/// Round numbers beside an upright strip of colours.
pub(crate) fn draw_key_labels(sketch: &mut Sketch, strip: Rect, range: Extent, font: Font) {
    let marks = if range.high > range.low {
        Scale::Numbers { range, unit: None, are_whole: false }.marks(strip.height(), KEY_LABELS_APART)
    } else {
        Vec::new()
    };
    let area = Area { rect: strip, ranges: [Extent { low: 0.0, high: 1.0 }, range] };
    for (place, text) in &marks {
        let at = area.point([1.0, *place]);
        sketch.line([at, at + vec2(3.0, 0.0)], 1.0, font.colour);
        sketch.text(
            pos2(at.x + 5.0, strip.y_range().shrink(font.size / 2.0).clamp(at.y)),
            Align::Min,
            text.as_str(),
            font,
        );
    }
    if marks.is_empty() && !range.is_empty() {
        sketch.text(
            strip.right_center() + vec2(5.0, 0.0),
            Align::Min,
            crate::results::wording::brief_number(range.low),
            font,
        );
    }
}
