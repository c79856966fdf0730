//! A drawing with its title, as SVG or as pixels.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use ecolor::Color32;
use emath::{Align, Rect, Vec2, pos2, vec2};
use resvg::{tiny_skia, usvg};

use super::svg::svg;
use crate::figure::image::Image;
use crate::figure::lettering::{Face, has_all_signs};
use crate::figure::sketch::{Font, Mark, Sketch};

pub(crate) const INK: Color32 = Color32::from_rgb(0x2B, 0x30, 0x38);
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
        let (heading, note) = (Font::bold(14.0, INK), Font::plain(13.0, INK));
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

    /// `id` tells it from the other figures of a page.
    pub(crate) fn svg(&self, id: usize) -> String {
        svg(&self.sketch, self.size, &self.title, id)
    }

    /// With `scale` pixels for each point.
    pub(crate) fn pixels(&self, scale: f32) -> io::Result<Image> {
        // Looking through the system's fonts takes a while.
        let is_covered =
            self.sketch.marks.iter().all(|mark| !matches!(mark, Mark::Text { text, .. } if !has_all_signs(text)));
        let font = &usvg::FontdbResolver::new(move || Arc::clone(if is_covered { &OWN_FONTS } else { &ALL_FONTS }));
        let resolvers = usvg::Resolvers { font, ..usvg::Resolvers::default() };
        let tree =
            usvg::Tree::from_str(&self.svg(0), &usvg::Options::default(), &resolvers).map_err(io::Error::other)?;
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
        /// Sharp on a dense screen, and in print.
        const PNG_SCALE: f32 = 2.0;
        match format {
            Format::Svg => out.write_all(self.svg(0).as_bytes()),
            Format::Png => super::write_png(out, &self.pixels(PNG_SCALE)?),
        }
    }
}
