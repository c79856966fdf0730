//! Paints a sketch.

use std::collections::HashMap;
use std::sync::Arc;

use egui::emath::{Rot2, TSTransform};
use egui::epaint::TextShape;
use egui::{
    Align, Color32, ColorImage, Galley, Mesh, Painter, Pos2, Rect, Shape, StrokeKind, TextureFilter, TextureHandle,
    TextureOptions, Vec2, pos2, vec2,
};

use crate::figure::lettering::Face;
use crate::figure::sketch::{Font, Mark, Pixels, Sketch};
use crate::studio::theme;
use crate::studio::theme::sizes::plots::{LETTER_SIZES, SMOOTH_MARKS};

/// The textures of the images in the last sketch, by the address of their pixels, which holding them keeps in use.
#[derive(Clone, Default)]
pub(crate) struct Textures(HashMap<usize, (Arc<Pixels>, TextureHandle)>);

struct Brush<'a> {
    painter: &'a Painter,
    shapes: Vec<Shape>,
    /// Gathers flat shapes that follow each other, when they are too many to have smooth edges.
    flat: Option<Mesh>,
    icons: HashMap<(&'static str, Face, u32), Arc<Galley>>,
}

pub(crate) fn paint_sketch(painter: &Painter, sketch: Sketch, textures: &mut Textures) {
    let (mut earlier, mut clipped) = (std::mem::take(&mut textures.0), painter.clone());
    let flat = (sketch.marks.len() > SMOOTH_MARKS).then(Mesh::default);
    let mut brush = Brush { painter, shapes: Vec::with_capacity(sketch.marks.len()), flat, icons: HashMap::new() };
    for mark in sketch.marks {
        match mark {
            Mark::Clip(rect) => {
                brush.put_down(&clipped);
                clipped = painter.with_clip_rect(rect);
            }
            Mark::Image { centre, size, angle, opacity, pixels } => {
                let address = Arc::as_ptr(&pixels).addr();
                let load =
                    || earlier.remove(&address).unwrap_or_else(|| (Arc::clone(&pixels), texture(painter, &pixels)));
                let mut mesh = Mesh::with_texture(textures.0.entry(address).or_insert_with(load).1.id());
                let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
                mesh.add_rect_with_uv(
                    Rect::from_center_size(centre, size),
                    whole,
                    Color32::WHITE.gamma_multiply(opacity),
                );
                mesh.rotate(Rot2::from_angle(angle), centre);
                brush.add(mesh.into());
            }
            other => brush.draw(other),
        }
    }
    brush.put_down(&clipped);
}

/// An image with more pixels than a texture can hold is thinned.
fn texture(painter: &Painter, pixels: &Pixels) -> TextureHandle {
    let most = painter.ctx().input(|input| input.max_texture_side);
    let (across, down) = (pixels.width.div_ceil(most), pixels.height().div_ceil(most));
    let rows = pixels.cells.chunks(pixels.width).step_by(down);
    let colours = rows
        .flat_map(|row| row.iter().step_by(across))
        .map(|[red, green, blue, opacity]| Color32::from_rgba_unmultiplied(*red, *green, *blue, *opacity));
    let image = ColorImage::new([pixels.width.div_ceil(across), pixels.height().div_ceil(down)], colours.collect());
    let magnification = if pixels.are_crisp { TextureFilter::Nearest } else { TextureFilter::Linear };
    painter.ctx().load_texture("sketch", image, TextureOptions { magnification, ..TextureOptions::LINEAR })
}

impl Brush<'_> {
    fn end_flat(&mut self) {
        self.shapes.extend(self.flat.as_mut().filter(|mesh| !mesh.is_empty()).map(std::mem::take).map(Shape::mesh));
    }

    fn add(&mut self, shape: Shape) {
        self.end_flat();
        self.shapes.push(shape);
    }

    fn put_down(&mut self, painter: &Painter) {
        self.end_flat();
        painter.extend(self.shapes.drain(..));
    }

    fn draw(&mut self, mark: Mark) {
        let shape = match (mark, &mut self.flat) {
            (Mark::Disc { centre, radius, fill }, _) => Shape::circle_filled(centre, radius, fill),
            (Mark::Box { rect, radius, fill, outline }, _) => {
                egui::epaint::RectShape::new(rect, radius, fill, outline, StrokeKind::Inside).into()
            }
            (Mark::Quad { corners, fill }, Some(mesh)) => {
                return add_triangles(mesh, &corners, &[0, 1, 2, 0, 2, 3], fill);
            }
            (Mark::Quad { corners, fill }, None) => polygon(corners.into(), fill),
            (Mark::Polygon { points, fill }, _) => polygon(points, fill),
            (Mark::Band { places, fill }, _) => {
                let mut mesh = Mesh::default();
                for pair in places.windows(2) {
                    let corners =
                        [(0, 1), (0, 2), (1, 2), (1, 1)].map(|(end, side)| pos2(pair[end][0], pair[end][side]));
                    add_triangles(&mut mesh, &corners, &[0, 1, 2, 0, 2, 3], fill);
                }
                mesh.into()
            }
            (Mark::Line { points, width, colour, is_dashed: false }, _) => {
                line(&points, egui::Stroke::new(width, colour))
            }
            (Mark::Line { points, width, colour, .. }, _) => {
                let shown = self.painter.clip_rect().expand(theme::PADDING);
                Shape::Vec(Shape::dashed_line(
                    &Vec::from_iter(points.iter().map(|point| shown.clamp(*point))),
                    (width, colour),
                    5.0,
                    3.0,
                ))
            }
            (Mark::Text { at, align, text, font, angle }, _) => {
                let galley = self.galley(&text, font);
                lettering(galley, at, align, font, angle)
            }
            (Mark::Icon { centre, glyph, font, angle }, _) => {
                let key = (glyph, font.face, drawn_size(font).to_bits());
                let galley = self.icons.get(&key).cloned().unwrap_or_else(|| self.galley(glyph, font));
                lettering(Arc::clone(self.icons.entry(key).or_insert(galley)), centre, Align::Center, font, angle)
            }
            (Mark::Image { .. } | Mark::Clip(_), _) => return,
        };
        self.add(shape);
    }

    fn galley(&self, text: &str, font: Font) -> Arc<Galley> {
        self.painter.layout_no_wrap(
            text.replace('\n', " "),
            theme::font_of(font.face, drawn_size(font)),
            Color32::PLACEHOLDER,
        )
    }
}

/// Sizes come in steps, or a smooth zoom would fill the font atlas.
fn drawn_size(font: Font) -> f32 {
    let step = if font.size > theme::BAR { theme::GAP } else { 0.5 };
    LETTER_SIZES.clamp((font.size / step).floor() * step)
}

fn lettering(galley: Arc<Galley>, at: Pos2, align: Align, font: Font, angle: f32) -> Shape {
    let offset = vec2(align.to_factor(), 0.5) * galley.size();
    let corner = at - if angle == 0.0 { offset } else { Rot2::from_angle(angle) * offset };
    let mut shape = Shape::from(TextShape::new(corner, galley, font.colour).with_angle(angle));
    let scale = font.size / drawn_size(font);
    if scale > 1.0 && font.size > theme::BAR {
        shape.transform(TSTransform::new(at.to_vec2() * (1.0 - scale), scale));
    }
    shape
}

/// egui draws a wedge where a line turns right back, so it is cut there.
fn line(points: &[Pos2], stroke: egui::Stroke) -> Shape {
    let turns_back =
        |corner: &usize| (points[*corner] - points[corner - 1]).dot(points[corner + 1] - points[*corner]) < 0.0;
    let cuts = Vec::from_iter(
        [0].into_iter()
            .chain((1..points.len().saturating_sub(1)).filter(turns_back))
            .chain(points.len().checked_sub(1)),
    );
    Shape::Vec(cuts.windows(2).map(|ends| Shape::line(points[ends[0]..=ends[1]].to_vec(), stroke)).collect())
}

fn add_triangles(mesh: &mut Mesh, points: &[Pos2], indices: &[u32], fill: Color32) {
    let first = mesh.vertices.len() as u32;
    points.iter().for_each(|point| mesh.colored_vertex(*point, fill));
    mesh.indices.extend(indices.iter().map(|index| first + index));
}

/// egui can fill only a convex one by itself.
fn polygon(mut points: Vec<Pos2>, fill: Color32) -> Shape {
    points.dedup();
    let side = |corner: usize| -> Vec2 { points[(corner + 1) % points.len()] - points[corner % points.len()] };
    let turns = Vec::from_iter((0..points.len()).map(|corner| side(corner).rot90().dot(side(corner + 1))));
    if turns.iter().all(|turn| *turn >= 0.0) || turns.iter().all(|turn| *turn <= 0.0) {
        return Shape::convex_polygon(points, fill, egui::Stroke::NONE);
    }
    let (mut mesh, mut indices) = (Mesh::default(), Vec::<u32>::new());
    earcut::Earcut::new().earcut(points.iter().map(|point| [point.x, point.y]), &[], &mut indices);
    add_triangles(&mut mesh, &points, &indices, fill);
    mesh.into()
}
