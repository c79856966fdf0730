//! A drawing with its title, as SVG or as pixels.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use emath::{Align, Rect, TSTransform, Vec2, pos2, vec2};
use quadevs_kernel::Model;
use resvg::{tiny_skia, usvg};

use super::svg::svg;
use crate::figure::diagram::nib::SketchNib;
use crate::figure::diagram::{Diagram, Lettering, look};
use crate::figure::image::Image;
use crate::figure::lettering::{Face, has_all_signs};
use crate::figure::palette::LIGHT;
use crate::figure::picture::colour_bar;
use crate::figure::plot::chart::Chart;
use crate::figure::plot::drawing::draw_key_labels;
use crate::figure::sketch::{Font, Mark, Pixels, Sketch};
use crate::results::recording::{Frame, Shading};
/// Sharp on a dense screen, and in print.
pub(crate) const PNG_SCALE: f32 = 2.0;
const HEADER: f32 = 34.0;
const MARGIN: f32 = 12.0;

pub(crate) struct Figure {
    pub(crate) title: String,
    pub(crate) size: Vec2,
    sketch: Sketch,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Svg,
    Png,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            _ => None,
        }
    }
}

fn fonts(with_the_systems: bool) -> Arc<usvg::fontdb::Database> {
    let mut fonts = usvg::fontdb::Database::new();
    [Face::Regular, Face::Bold].into_iter().for_each(|face| fonts.load_font_data(face.bytes().to_vec()));
    if with_the_systems {
        fonts.load_system_fonts();
    }
    Arc::new(fonts)
}

static OWN_FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| fonts(false));
static ALL_FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| fonts(true));

impl Figure {
    /// What is left of its width for the drawing.
    pub(crate) fn room_in(width: f32) -> f32 {
        width - 2.0 * MARGIN
    }

    /// `draw` fills the rectangle that it is given, of size `room`. `aside`, such as the time, stands at the top right.
    pub(crate) fn new(title: &str, aside: &str, room: Vec2, draw: impl FnOnce(&mut Sketch, Rect)) -> Self {
        let (mut sketch, middle) = (Sketch::default(), HEADER / 2.0 + 2.0);
        let (heading, note) = (Font::bold(14.0, LIGHT.text), Font::plain(13.0, LIGHT.text));
        sketch.text(
            pos2(MARGIN, middle),
            Align::Min,
            heading.within(title, room.x - note.width_of(aside) - MARGIN),
            heading,
        );
        if !aside.is_empty() {
            sketch.text(pos2(MARGIN + room.x, middle), Align::Max, aside, note);
        }
        draw(&mut sketch, Rect::from_min_size(pos2(MARGIN, HEADER), room));
        Self { title: title.to_owned(), size: (room + vec2(2.0 * MARGIN, HEADER + MARGIN)).round(), sketch }
    }

    pub(crate) fn of_chart(title: &str, aside: &str, chart: &Chart, width: f32) -> Self {
        let room = Self::room_in(width);
        Self::new(title, aside, vec2(room, 150.0 + room / 5.0), |sketch, rect| _ = chart.draw(sketch, rect, &LIGHT))
    }

    /// `above` are the models that `model` may use. A small diagram is not enlarged much, and so is narrower.
    pub(crate) fn of_diagram(model: &Model, above: &[Arc<Model>], aside: &str, width: f32) -> Self {
        let width_of = |text: &str, lettering| match lettering {
            Lettering::NodeName => Font::bold(look::NAME, LIGHT.text).width_of(text),
            Lettering::Detail => Font::plain(look::DETAIL, LIGHT.text).width_of(text),
        };
        let diagram = Diagram::new(model, above, &crate::library::badges(model, above), &width_of);
        let scale = (Self::room_in(width) / diagram.bounds.width()).min(1.25);
        Self::new(&model.name, aside, diagram.bounds.size() * scale, |sketch, rect| {
            let nib = SketchNib {
                sketch: RefCell::new(sketch),
                transform: TSTransform::new(rect.min - diagram.bounds.min * scale, scale),
            };
            look::ground(&nib, &diagram);
            look::contents(&nib, &diagram, &look::Emphasis::default());
        })
    }

    /// A heat map has its key beside it.
    pub(crate) fn of_frame(title: &str, time: &str, frame: &Frame, shading: Shading, width: f32) -> Self {
        let (image, key) = (shading.paint(frame), if frame.is_heat_map() { 70.0 } else { 0.0 });
        let (cells, room) = (vec2(image.width as f32, image.height as f32), Self::room_in(width));
        let size = cells * (vec2(room - key, 0.75 * room) / cells).min_elem();
        let opaque = image.pixels.iter().map(|[red, green, blue]| [*red, *green, *blue, 255]);
        let pixels = Arc::new(Pixels { width: image.width, cells: opaque.collect(), are_crisp: true });
        Self::new(title, time, vec2(room, size.y.max(key)), |sketch, rect| {
            let centre = rect.center() - vec2(key / 2.0, 0.0);
            sketch.marks.push(Mark::Image { centre, size, angle: 0.0, opacity: 1.0, pixels });
            if frame.is_heat_map() {
                let strip =
                    Rect::from_min_size(pos2(centre.x + size.x / 2.0 + 10.0, rect.top()), vec2(10.0, rect.height()));
                colour_bar(sketch, strip, 1.0);
                draw_key_labels(sketch, strip, shading.numbers, Font::plain(look::DETAIL, LIGHT.text));
            }
        })
    }

    /// `id` tells it from the other figures of a page.
    pub(crate) fn svg(&self, id: usize) -> String {
        svg(&self.sketch, self.size, &self.title, id)
    }

    /// With `scale` pixels for each point.
    pub(crate) fn pixels(&self, scale: f32) -> io::Result<Image> {
        // Looking through the system's fonts takes a while.
        let is_covered =
            self.sketch.marks.iter().all(|mark| !matches!(mark, Mark::Text { text, .. } if !has_all_signs(text)));
        let fontdb = Arc::clone(if is_covered { &OWN_FONTS } else { &ALL_FONTS });
        let options = usvg::Options { fontdb, ..usvg::Options::default() };
        let tree = usvg::Tree::from_str(&self.svg(0), &options).map_err(io::Error::other)?;
        let [width, height] = [self.size.x, self.size.y].map(|side| (side * scale).round() as u32);
        let mut canvas =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| io::Error::other("the figure has no size"))?;
        canvas.fill(tiny_skia::Color::WHITE);
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut canvas.as_mut());
        let pixels =
            canvas.data().as_chunks::<4>().0.iter().map(|[red, green, blue, _]| [*red, *green, *blue]).collect();
        Ok(Image { width: width as usize, height: height as usize, pixels })
    }

    pub(crate) fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Svg => out.write_all(self.svg(0).as_bytes()),
            Format::Png => super::write_png(out, &self.pixels(PNG_SCALE)?),
        }
    }
}
