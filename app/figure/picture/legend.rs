//! What the shapes stand for, and how many of each there are.

use std::sync::Arc;

use ecolor::Color32;
use emath::{Align, Pos2, Rect, Vec2, vec2};

use super::forms::{colour, icon};
use crate::figure::colour_scale::heat_colour;
use crate::figure::lettering::Face;
use crate::figure::sketch::{Font, Mark, Pixels, Sketch};
use crate::results::recording::Extent;
use crate::results::recording::shapes::channel::OPACITY;
use crate::results::recording::shapes::{Canvas, LegendEntry, Shapes};
use crate::results::wording::{brief_number, grouped};

const ROW: f32 = 20.0;
const LETTERS: f32 = 12.0;
const SWATCH: f32 = 16.0;
const BETWEEN: f32 = 16.0;
const BAR: Vec2 = vec2(90.0, 10.0);
const LONGEST_TEXT: f32 = 200.0;

/// A hole stays clear.
pub(crate) fn heat_pixels(numbers: &[f64], range: Extent) -> Vec<[u8; 4]> {
    // Halves, since the whole span could overflow.
    let (low, span) = (range.low / 2.0, range.high / 2.0 - range.low / 2.0);
    let pixel = |number: &f64| {
        let [red, green, blue] = heat_colour((number / 2.0 - low) / span);
        [red, green, blue, if number.is_nan() { 0 } else { 255 }]
    };
    numbers.iter().map(pixel).collect()
}

/// The colours of a heat map over white, from left to right or from the bottom up.
pub(crate) fn colour_bar(sketch: &mut Sketch, rect: Rect, opacity: f32) {
    let is_upright = rect.height() > rect.width();
    let numbers = Vec::from_iter((0..64).map(|step| f64::from(if is_upright { 63 - step } else { step })));
    let pixels = Arc::new(Pixels {
        width: if is_upright { 1 } else { numbers.len() },
        cells: heat_pixels(&numbers, Extent { low: 0.0, high: 63.0 }),
        are_crisp: true,
    });
    sketch.fill(rect, 0.0, Color32::WHITE);
    sketch.marks.push(Mark::Image { centre: rect.center(), size: rect.size(), angle: 0.0, opacity, pixels });
}

struct Item<'a> {
    entry: &'a LegendEntry,
    text: String,
    /// The numbers at the ends of its colour bar, if it is a heat map.
    ends: Option<[String; 2]>,
    /// From the legend's top left.
    offset: Vec2,
}

pub(super) struct Legend<'a>(Vec<Item<'a>>);

impl<'a> Legend<'a> {
    pub(super) fn new(shapes: &Shapes, picture: &'a Canvas, width: f32) -> Self {
        let font = Font::plain(LETTERS, Color32::BLACK);
        // The room for a count stays the same, so that nothing moves as it plays.
        let count = font.width_of(&grouped(shapes.all.len() as u64)) + 8.0;
        let (mut items, mut next, mut row_starts) = (Vec::<Item<'a>>::new(), vec2(0.0, 4.0), 0);
        let centre_row = |items: &mut [Item<'a>], used: f32| {
            items.iter_mut().for_each(|item| item.offset.x += ((width - used + BETWEEN) / 2.0).max(0.0))
        };
        for entry in &picture.legend {
            let (heat, text) = (shapes.all[entry.shape].heat, font.within(&entry.text, LONGEST_TEXT));
            let ends = (entry.kind == "grid" && !heat.is_empty())
                .then(|| [heat.low, heat.high].map(|end| brief_number(three_digits(end))));
            let beside =
                ends.as_ref().map_or(SWATCH + 4.0 + count, |ends| BAR.x + 16.0 + font.width_of(&ends.concat()));
            let length = font.width_of(&text) + beside + BETWEEN;
            if next.x > 0.0 && next.x + length - BETWEEN > width {
                centre_row(&mut items[row_starts..], next.x);
                (next, row_starts) = (vec2(0.0, next.y + ROW), items.len());
            }
            items.push(Item { entry, text, ends, offset: next });
            next.x += length;
        }
        centre_row(&mut items[row_starts..], next.x);
        Self(items)
    }

    pub(super) fn height(&self) -> f32 {
        self.0.last().map_or(0.0, |last| last.offset.y + ROW)
    }

    pub(super) fn draw(&self, sketch: &mut Sketch, corner: Pos2, counts: &[u64], ink: Color32) {
        let font = Font::plain(LETTERS, ink);
        for (Item { entry, text, ends, offset }, count) in self.0.iter().zip(counts) {
            let mut at = corner + *offset + vec2(0.0, ROW / 2.0);
            let mut write = |sketch: &mut Sketch, text: &str, font: Font, skipped: f32| {
                at.x += skipped;
                sketch.text(at, Align::Min, text, font);
                at.x += font.width_of(text) + 4.0;
                at
            };
            if let Some([low, high]) = ends {
                write(sketch, text, font, 0.0);
                let start = write(sketch, low, font, 4.0);
                colour_bar(
                    sketch,
                    Rect::from_min_size(start - vec2(0.0, BAR.y / 2.0), BAR),
                    entry.pose[OPACITY] as f32,
                );
                write(sketch, high, font, BAR.x + 4.0);
                continue;
            }
            swatch(sketch, corner + *offset + vec2(SWATCH / 2.0, ROW / 2.0), entry);
            write(sketch, text, font, SWATCH + 4.0);
            if !matches!(entry.kind, "grid" | "image" | "line" | "polygon") {
                write(sketch, &grouped(*count), Font::bold(LETTERS, ink), 0.0);
            }
        }
    }
}

fn three_digits(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}

fn swatch(sketch: &mut Sketch, centre: Pos2, entry: &LegendEntry) {
    let (fill, square) = (colour(&entry.pose), Rect::from_center_size(centre, Vec2::splat(SWATCH - 6.0)));
    let is_pale = Color32::WHITE.blend(fill).intensity() > 0.88;
    sketch.fill(square.expand(3.0), 3.0, if is_pale { Color32::GRAY } else { Color32::WHITE });
    match (entry.kind, icon(entry.kind)) {
        (_, Some(glyph)) => sketch.marks.push(Mark::Icon {
            centre,
            glyph,
            font: Font { face: Face::SolidIcons, size: SWATCH - 2.0, colour: fill },
            angle: 0.0,
        }),
        ("circle", _) => sketch.disc(centre, square.width() / 2.0, fill),
        ("line", _) => sketch.line([square.left_center(), square.right_center()], 2.0, fill),
        ("triangle", _) => sketch
            .marks
            .push(Mark::Polygon { points: vec![square.left_top(), square.right_center(), square.left_bottom()], fill }),
        _ => sketch.fill(square, 0.0, fill),
    }
}
