//! Every plot: two scales, and forms between them. One routine draws it for the window and for files.

use std::f32::consts::FRAC_PI_2;

use ecolor::Color32;
use emath::{Align, Pos2, Rect, pos2, vec2};

use super::scale::Scale;
use crate::figure::colour_scale::{ink_on, shade_between};
use crate::figure::palette::Palette;
use crate::figure::sketch::{Font, Mark, Sketch};
use crate::recording::Extent;

const LETTERS: f32 = 11.5;
/// The height of a line of labels.
pub(crate) const LINE: f32 = 18.0;
/// Plots that stand above each other start at the same place, unless one has long labels.
const LEAST_LABELS: f32 = 56.0;
const LONGEST_LABEL: f32 = 170.0;
/// The least room from one label to the next, up and across.
const APART: [f32; 2] = [22.0, 64.0];
const SWATCH: f32 = 16.0;
const KEY: f32 = 70.0;
pub(crate) const BAND_OPACITY: f32 = 0.2;

/// In the chart's own numbers.
#[derive(Clone)]
pub(crate) enum Form {
    Line(Vec<[f64; 2]>),
    Dashes(Vec<[f64; 2]>),
    /// A place, and the two ends there.
    Band(Vec<[f64; 3]>),
    /// With their radius.
    Dots(Vec<[f64; 2]>, f32),
    /// Two corners, and a text that is written if it fits.
    Box([[f64; 2]; 2], String),
}

impl Form {
    pub(crate) fn stretch(&mut self, by: [f64; 2]) {
        let stretch = |place: &mut [f64]| (0..place.len()).for_each(|axis| place[axis] *= by[axis.min(1)]);
        match self {
            Self::Line(points) | Self::Dashes(points) | Self::Dots(points, _) => {
                points.iter_mut().for_each(|point| stretch(point))
            }
            Self::Band(places) => places.iter_mut().for_each(|place| stretch(place)),
            Self::Box(corners, _) => corners.iter_mut().for_each(|corner| stretch(corner)),
        }
    }

    /// The values that it reaches along the first side or the second.
    pub(crate) fn extent(&self, axis: usize) -> Extent {
        match self {
            Self::Line(points) | Self::Dashes(points) | Self::Dots(points, _) => {
                points.iter().map(|point| Extent::of(point[axis])).collect()
            }
            Self::Band(places) => {
                places.iter().flat_map(|place| &place[axis..=2 * axis]).copied().map(Extent::of).collect()
            }
            Self::Box(corners, _) => corners.iter().map(|corner| Extent::of(corner[axis])).collect(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Chart {
    /// Across, then up.
    pub(crate) scales: [Scale; 2],
    /// An empty one takes no room.
    pub(crate) titles: [String; 2],
    pub(crate) forms: Vec<(Form, Color32)>,
    pub(crate) legend: Vec<(String, Color32)>,
    /// What to say when the pointer is near a place.
    pub(crate) readings: Vec<([f64; 2], String)>,
    /// Up to here it is shaded as the warm-up.
    pub(crate) warm_up: f64,
    /// The values that the shades of its boxes stand for.
    pub(crate) key: Option<Extent>,
}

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
            ((place[axis] - low) / (high - low)).clamp(-10.0, 10.0) as f32
        };
        self.rect.lerp_inside([share(0), 1.0 - share(1)])
    }

    pub(crate) fn height_at(&self, y: f32) -> f64 {
        let Extent { low, high } = self.ranges[1];
        low + (high - low) * f64::from((self.rect.bottom() - y) / self.rect.height())
    }

    pub(crate) fn draw(&self, sketch: &mut Sketch, form: &Form, colour: Color32) {
        let is_finite = |place: &&[f64; 2]| place[0].is_finite() && place[1].is_finite();
        let placed =
            |places: &[[f64; 2]]| Vec::from_iter(places.iter().filter(is_finite).map(|place| self.point(*place)));
        match form {
            Form::Line(places) => sketch.line(placed(places), 1.4, colour),
            Form::Dashes(places) => {
                sketch.marks.push(Mark::Line { points: placed(places), width: 1.2, colour, is_dashed: true })
            }
            Form::Dots(places, radius) => {
                placed(places).into_iter().for_each(|point| sketch.disc(point, *radius, colour))
            }
            Form::Band(places) => {
                let ends = |[x, low, high]: &[f64; 3]| [*low, *high].map(|end| self.point([*x, end]));
                let places = places.iter().map(ends).map(|[low, high]| [low.x, low.y, high.y]).collect();
                sketch.marks.push(Mark::Band { places, fill: colour });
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

/// The colour of a box that stands for a value `share` of the way up the key.
pub(crate) fn shade(colours: &Palette, share: f32) -> Color32 {
    shade_between(colours.simulations.ground, colours.simulations.accent, share)
}

impl Chart {
    pub(crate) fn new(scales: [Scale; 2], titles: [String; 2], forms: Vec<(Form, Color32)>) -> Self {
        Self { scales, titles, forms, legend: Vec::new(), readings: Vec::new(), warm_up: 0.0, key: None }
    }

    /// Fills `room`.
    pub(crate) fn draw(&self, sketch: &mut Sketch, room: Rect, colours: &Palette) -> Area {
        let (label, title) = (Font::plain(LETTERS, colours.weak_text), Font::plain(LETTERS + 0.5, colours.text));
        let [below, beside] = self.titles.each_ref().map(|title| if title.is_empty() { 0.0 } else { LINE });
        let top = room.top() + self.draw_legend(sketch, room, title);
        let bottom = (room.bottom() - LINE - below).max(top + 1.0);
        let ups = self.scales[1]
            .marks(bottom - top, if matches!(self.scales[1], Scale::Names(_)) { LETTERS } else { APART[0] });
        let widest = |marks: &[(f64, String)]| {
            marks.iter().map(|(_, text)| label.width_of(text)).fold(0.0, f32::max).min(LONGEST_LABEL)
        };
        let left = room.left() + beside + LEAST_LABELS.max(widest(&ups) + 8.0);
        let right = (room.right() - self.key.map_or(0.0, |_| KEY)).max(left + 1.0);
        let rect = Rect::from_min_max(pos2(left, top), pos2(right, bottom));
        let area = Area { rect, ranges: self.scales.each_ref().map(Scale::range) };
        let grid =
            |sketch: &mut Sketch, ends: [Pos2; 2]| self.key.is_none().then(|| sketch.line(ends, 1.0, colours.border));

        for (place, text) in &ups {
            let y = area.point([0.0, *place]).y.floor() + 0.5;
            grid(sketch, [pos2(left, y), pos2(right, y)]);
            sketch.text(
                pos2(left - 6.0, y.max(top + LETTERS / 2.0)),
                Align::Max,
                label.within(text, LONGEST_LABEL),
                label,
            );
        }
        let apart = match &self.scales[0] {
            Scale::Names(_) => widest(&self.scales[0].marks(f32::MAX, 1.0)) + 8.0,
            _ => APART[1],
        };
        for (place, text) in self.scales[0].marks(rect.width(), apart) {
            let (x, text) = (area.point([place, 0.0]).x.floor() + 0.5, label.within(&text, LONGEST_LABEL));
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
        self.draw_key(sketch, rect, colours, label);

        sketch.clip(rect.expand2(vec2(0.0, 1.0)));
        self.forms.iter().for_each(|(form, colour)| area.draw(sketch, form, *colour));
        let warm_up = rect.with_max_x(area.point([self.warm_up, 0.0]).x.min(right));
        if self.warm_up > 0.0 && warm_up.width() > 0.0 {
            sketch.clip(warm_up);
            sketch.fill(warm_up, 0.0, colours.hovered.gamma_multiply(0.6));
            sketch.text(warm_up.min + vec2(4.0, LINE / 2.0), Align::Min, "warm-up", label);
        }
        sketch.clip(room);
        area
    }

    /// Returns its height.
    fn draw_legend(&self, sketch: &mut Sketch, room: Rect, font: Font) -> f32 {
        let start = room.left() + LEAST_LABELS;
        let mut at = pos2(start, room.top() + LINE / 2.0 - 2.0);
        for (name, colour) in &self.legend {
            let name = font.within(name, room.right() - start - SWATCH - 4.0);
            let width = SWATCH + 4.0 + font.width_of(&name);
            if at.x > start && at.x + width > room.right() {
                at = pos2(start, at.y + LINE);
            }
            sketch.line([at, at + vec2(SWATCH - 2.0, 0.0)], 3.0, *colour);
            sketch.text(at + vec2(SWATCH + 4.0, 0.0), Align::Min, name, font);
            at.x += width + SWATCH;
        }
        if self.legend.is_empty() { 0.0 } else { at.y + LINE / 2.0 + 2.0 - room.top() }
    }

    fn draw_key(&self, sketch: &mut Sketch, beside: Rect, colours: &Palette, font: Font) {
        const STRIPES: u8 = 32;
        let Some(range) = self.key else { return };
        let strip = Rect::from_min_size(beside.right_top() + vec2(10.0, 0.0), vec2(10.0, beside.height()));
        for share in (0..STRIPES).map(|stripe| f32::from(stripe) / f32::from(STRIPES)) {
            sketch.fill(strip.with_max_y(strip.bottom() - share * strip.height()), 0.0, shade(colours, share));
        }
        draw_key_labels(sketch, strip, range, font);
    }

    /// What there is to say of the place nearest to `pointer`.
    pub(crate) fn reading_near(&self, area: &Area, pointer: Pos2) -> Option<&([f64; 2], String)> {
        let distance = |(place, _): &&([f64; 2], String)| area.point(*place).distance_sq(pointer);
        self.readings
            .iter()
            .min_by(|left, right| distance(left).total_cmp(&distance(right)))
            .filter(|_| area.rect.contains(pointer))
    }
}

/// Round numbers beside an upright strip of colours.
pub(crate) fn draw_key_labels(sketch: &mut Sketch, strip: Rect, range: Extent, font: Font) {
    let marks = if range.high > range.low {
        Scale::Numbers { range, unit: None, are_whole: false }.marks(strip.height(), APART[0] + 8.0)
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
        sketch.text(strip.right_center() + vec2(5.0, 0.0), Align::Min, crate::wording::brief_number(range.low), font);
    }
}
