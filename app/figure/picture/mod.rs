//! The shapes of a run at one time. They lie on white in either theme, since that is what a model chose its colours for.

mod forms;
mod legend;

use std::collections::HashMap;
use std::sync::Arc;

use ecolor::Color32;
use emath::{Pos2, Rect, Vec2, pos2, vec2};
pub(crate) use legend::colour_bar;
use legend::heat_pixels;

use super::sketch::{Pixels, Sketch};
use crate::results::recording::Extent;
use crate::results::recording::poses::Poses;
use crate::results::recording::shapes::{Canvas, Content, Shapes};

/// Around the shapes, for labels and the width of lines.
const MARGIN: f32 = 14.0;

/// From the model's units to points.
#[derive(Clone, Copy)]
pub(crate) struct View {
    /// The place in the model that is in the middle of `area`.
    pub(crate) centre: [f64; 2],
    pub(crate) scale: f64,
    pub(crate) area: Rect,
}

/// In the model's units. A picture with no extent is taken to be a unit wide.
fn spans(picture: &Canvas) -> [f64; 2] {
    let spans =
        picture.bounds.map(|bounds| if bounds.is_empty() { 0.0 } else { (bounds.high - bounds.low).min(f64::MAX) });
    if spans == [0.0; 2] { [1.0; 2] } else { spans }
}

impl View {
    fn fitted(picture: &Canvas, area: Rect) -> Self {
        let room = (area.size() - Vec2::splat(2.0 * MARGIN)).max(Vec2::splat(1.0));
        let [across, down] = spans(picture);
        let centre =
            picture.bounds.map(|bounds| if bounds.is_empty() { 0.0 } else { bounds.low.midpoint(bounds.high) });
        Self { centre, scale: (f64::from(room.x) / across).min(f64::from(room.y) / down), area }
    }

    pub(crate) fn point(&self, place: [f64; 2]) -> Pos2 {
        const FARTHEST: f64 = 1e7;
        let [x, y] =
            [0, 1].map(|axis| ((place[axis] - self.centre[axis]) * self.scale).clamp(-FARTHEST, FARTHEST) as f32);
        self.area.center() + vec2(x, y)
    }

    pub(crate) fn place(&self, point: Pos2) -> [f64; 2] {
        [0, 1].map(|axis| self.centre[axis] + f64::from(point[axis] - self.area.center()[axis]) / self.scale)
    }
}

/// The pixels of the images and grids that were last drawn, by the address of their contents.
#[derive(Default)]
pub(crate) struct PixelCache {
    used: HashMap<usize, Cached>,
    before: HashMap<usize, Cached>,
    poses: Poses,
}

/// Holding the content keeps its address in use.
type Cached = (Content, Extent, Arc<Pixels>);

impl PixelCache {
    fn pixels(&mut self, content: &Content, heat: Extent) -> Arc<Pixels> {
        let address = match content {
            Content::Image(image) => Arc::as_ptr(image).addr(),
            Content::Numbers(_, cells) => cells.as_ptr().addr(),
            Content::Colours(_, cells) => cells.as_ptr().addr(),
        };
        let earlier = self.before.remove(&address).filter(|(_, range, _)| *range == heat);
        let cached = self
            .used
            .entry(address)
            .or_insert_with(|| earlier.unwrap_or_else(|| (content.clone(), heat, Arc::new(pixels(content, heat)))));
        Arc::clone(&cached.2)
    }
}

fn pixels(content: &Content, heat: Extent) -> Pixels {
    let [width, height] = content.size();
    let cells = match content {
        Content::Image(image) => {
            let pixel = |index: usize| {
                image.bare_pixel(index / width, index % width).map(|channel| (channel * 255.0).round() as u8)
            };
            (0..width * height).map(pixel).collect()
        }
        Content::Numbers(_, numbers) => heat_pixels(numbers, heat),
        Content::Colours(_, colours) => colours.to_vec(),
    };
    /// An image of fewer pixels across is taken for a plan that was drawn pixel by pixel.
    const PHOTOGRAPH: usize = 200;
    Pixels { width, cells, are_crisp: !matches!(content, Content::Image(_)) || width < PHOTOGRAPH }
}

/// One picture at one time.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub(crate) shapes: &'a Shapes,
    pub(crate) picture: usize,
    pub(crate) ticks: f64,
}

/// What was drawn.
pub(crate) struct Drawn {
    pub(crate) view: View,
    /// The shapes in view, from the back to the front, each with the box around it.
    pub(crate) boxes: Vec<(usize, Rect)>,
}

impl Moment<'_> {
    /// The height at which a figure of this width has no room to spare.
    pub(crate) fn full_height(&self, width: f32) -> f32 {
        self.height_up_to(f64::INFINITY, width)
    }

    /// The same, but never upright, as suits a page.
    pub(crate) fn natural_height(&self, width: f32) -> f32 {
        self.height_up_to(0.75, width)
    }

    fn height_up_to(&self, share_of_width: f64, width: f32) -> f32 {
        let (picture, [across, down]) =
            (&self.shapes.pictures[self.picture], spans(&self.shapes.pictures[self.picture]));
        let shapes = (width - 2.0 * MARGIN) * (down / across).clamp(0.1, share_of_width) as f32;
        shapes + 2.0 * MARGIN + legend::Legend::new(self.shapes, picture, width).height()
    }

    /// Fills `rect`, with the legend at its foot in `ink`. `adjust` may zoom and pan the view that fits the whole picture.
    pub(crate) fn draw(
        &self,
        sketch: &mut Sketch,
        rect: Rect,
        ink: Color32,
        cache: &mut PixelCache,
        adjust: impl FnOnce(View) -> View,
    ) -> Drawn {
        let picture = &self.shapes.pictures[self.picture];
        let legend = legend::Legend::new(self.shapes, picture, rect.width());
        let area = rect.with_max_y((rect.bottom() - legend.height()).max(rect.top() + 1.0));
        let view = adjust(View::fitted(picture, area));
        cache.before = std::mem::take(&mut cache.used);

        let is_alive = |(_, [born, gone]): &(usize, &[i64; 2])| *born as f64 <= self.ticks && self.ticks < *gone as f64;
        let alive = self
            .shapes
            .lives
            .iter()
            .enumerate()
            .filter(is_alive)
            .filter(|_| self.shapes.cut.is_none_or(|cut| self.ticks <= cut as f64));
        let styled = alive.map(|(shape, _)| (shape, self.shapes.all[shape].style_at(self.ticks)));
        let mut shown: Vec<_> = styled.filter(|(_, style)| style.picture == self.picture).collect();
        if !shown.is_sorted_by_key(|(_, style)| style.layer) {
            shown.sort_by(|(_, back), (_, front)| back.layer.total_cmp(&front.layer));
        }

        sketch.clip(area);
        let [across, down] = spans(picture).map(|span| (span * view.scale).min(1e7) as f32);
        let middle = view.point(View::fitted(picture, area).centre);
        sketch.fill(
            Rect::from_center_size(middle, vec2(across, down)).expand(MARGIN).intersect(area),
            6.0,
            Color32::WHITE,
        );
        sketch.marks.reserve(shown.len());
        let (mut counts, mut boxes) = (vec![0; picture.legend.len()], Vec::with_capacity(shown.len()));
        let poses = cache.poses.at(self.shapes, self.ticks, shown.iter().map(|(number, _)| *number));
        for ((number, style), pose) in shown.into_iter().zip(poses) {
            style.legend.into_iter().for_each(|entry| counts[entry] += 1);
            let shape = &self.shapes.all[number];
            let form = forms::Form { style, pose, view: &view, ticks: self.ticks };
            boxes.extend(form.draw(sketch, |content| cache.pixels(content, shape.heat)).map(|around| (number, around)));
        }
        sketch.clip(rect);
        legend.draw(sketch, pos2(rect.left(), area.bottom()), &counts, ink);
        Drawn { view, boxes }
    }
}
