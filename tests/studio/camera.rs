//! Paints the window's triangles into pixels, with no display and no graphics driver.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use egui::epaint::{ImageData, Primitive, Vertex};
use egui::{Color32, ColorImage, FullOutput, Pos2, Rect, TextureFilter, TextureId, TexturesDelta, pos2};

struct Texture {
    image: ColorImage,
    is_smooth: bool,
}

#[derive(Clone, Default)]
pub(super) struct Camera(Rc<RefCell<BTreeMap<TextureId, Texture>>>);

impl egui_kittest::TestRenderer for Camera {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut textures = self.0.borrow_mut();
        for (id, changes) in std::mem::take(&mut delta.set).into_iter().collect::<BTreeMap<_, _>>() {
            for change in changes {
                let ImageData::Color(new) = change.image;
                let Some([left, top]) = change.pos else {
                    let is_smooth = change.options.magnification == TextureFilter::Linear;
                    textures.insert(id, Texture { image: ColorImage::clone(&new), is_smooth });
                    continue;
                };
                let old = &mut textures.get_mut(&id).unwrap().image;
                for (row, pixels) in new.pixels.chunks(new.width().max(1)).enumerate() {
                    old.pixels[(top + row) * old.size[0] + left..][..pixels.len()].copy_from_slice(pixels);
                }
            }
        }
        textures.retain(|id, _| !delta.free.contains(id));
        delta.clear();
    }
}

fn mix<const COUNT: usize>(parts: [(Color32, f32); COUNT]) -> [f32; 4] {
    [0, 1, 2, 3].map(|channel| parts.iter().map(|(colour, share)| f32::from(colour[channel]) * share / 255.0).sum())
}

impl Texture {
    fn at(&self, place: Pos2) -> [f32; 4] {
        let [width, height] = self.image.size;
        let (x, y) = (place.x * width as f32 - 0.5, place.y * height as f32 - 0.5);
        let (x, y) = if self.is_smooth { (x.max(0.0), y.max(0.0)) } else { (x.round(), y.round()) };
        mix([(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, down)| {
            let share = (1.0 - right as f32 - x.fract()).abs() * (1.0 - down as f32 - y.fract()).abs();
            (self.image[((x as usize + right).min(width - 1), (y as usize + down).min(height - 1))], share)
        }))
    }
}

fn paint_triangle(film: &mut ColorImage, corners: [Vertex; 3], clip: Rect, texture: &Texture) {
    let side = |from: Pos2, to: Pos2, point: Pos2| (to - from).rot90().dot(point - from);
    let [a, b, c] = corners.map(|corner| corner.pos);
    let (area, bounds) = (side(a, b, c), Rect::from_points(&[a, b, c]).expand(0.5).intersect(clip));
    for y in bounds.top().round() as usize..bounds.bottom().round() as usize {
        for x in bounds.left().round() as usize..bounds.right().round() as usize {
            // A little off the centre, so that no pixel lies on an edge that two triangles share.
            let point = pos2(x as f32 + 0.5031, y as f32 + 0.5007);
            let shares = [side(b, c, point) / area, side(c, a, point) / area, side(a, b, point) / area];
            if !shares.iter().all(|share| (0.0..=1.0).contains(share)) {
                continue;
            }
            let tint = mix([0, 1, 2].map(|corner| (corners[corner].color, shares[corner])));
            let ink =
                texture.at((0..3).fold(Pos2::ZERO, |sum, corner| sum + corners[corner].uv.to_vec2() * shares[corner]));
            let under = film[(x, y)];
            let [red, green, blue] = [0, 1, 2].map(|channel| {
                (tint[channel] * ink[channel] * 255.0 + f32::from(under[channel]) * (1.0 - tint[3] * ink[3])).round()
                    as u8
            });
            film[(x, y)] = Color32::from_rgb(red, green, blue);
        }
    }
}

impl Camera {
    /// The part of a frame within `view`, which is in points.
    pub(super) fn shoot(&self, context: &egui::Context, frame: &FullOutput, view: Rect) -> ColorImage {
        let scale = frame.pixels_per_point;
        let view = view * scale;
        let mut film = ColorImage::filled([view.width() as usize, view.height() as usize], Color32::BLACK);
        let whole = Rect::from_min_size(Pos2::ZERO, view.size().floor());
        for clipped in context.tessellate(frame.shapes.clone(), scale) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            let clip = (clipped.clip_rect * scale).translate(-view.min.to_vec2()).intersect(whole);
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|corner| Vertex { pos: corner.pos * scale - view.min.to_vec2(), ..corner });
                paint_triangle(&mut film, corners, clip, &self.0.borrow()[&mesh.texture_id]);
            }
        }
        film
    }
}

pub(super) fn save_png(image: &ColorImage, path: &Path) {
    let mut encoder =
        png::Encoder::new(std::fs::File::create(path).unwrap(), image.width() as u32, image.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    let bytes: Vec<u8> = image.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
}
