//! A small picture of each example: what its run draws, or else its diagram.

use std::io::Cursor;
use std::sync::{Arc, LazyLock};

use egui::emath::TSTransform;
use egui::{Align2, Rect, StrokeKind, Ui, Vec2, vec2};

use crate::figure::diagram::{Diagram, HEADER};
use crate::figure::sketch::{Mark, Pixels, Sketch};
use crate::library::examples::{EXAMPLES, Example};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{Textures, kind_of, paint_sketch};

enum Thumbnail {
    Picture(Arc<Pixels>),
    Diagram(Box<Diagram>),
    Icon(&'static str),
}

macro_rules! picture {
    ($name:literal) => {
        ($name, include_bytes!(concat!("../../../../assets/examples/", $name, ".png")) as &[u8])
    };
}

const PICTURES: [(&str, &[u8]); 4] =
    [picture!("building"), picture!("epidemic"), picture!("grazing"), picture!("life")];

static THUMBNAILS: LazyLock<Vec<Thumbnail>> = LazyLock::new(|| {
    EXAMPLES
        .iter()
        .map(|example| picture(example).or_else(|| diagram(example)).unwrap_or(Thumbnail::Icon(icons::BOOKS)))
        .collect()
});

fn picture(example: &Example) -> Option<Thumbnail> {
    let (_, file) = PICTURES.iter().find(|(name, _)| *name == example.name)?;
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
    let mut bytes = vec![0; reader.output_buffer_size()?];
    let width = reader.next_frame(&mut bytes).ok()?.width as usize;
    let cells = bytes.as_chunks().0.iter().map(|[red, green, blue]| [*red, *green, *blue, 255]).collect();
    Some(Thumbnail::Picture(Arc::new(Pixels { width, cells, are_crisp: false })))
}

/// Of the model with the most nodes.
fn diagram(example: &Example) -> Option<Thumbnail> {
    let models = example.project().ok()?.models;
    let nodes = |position: &usize| models[*position].composition().map_or(0, |inside| inside.components.len());
    let position = (0..models.len()).max_by_key(nodes)?;
    Some(match nodes(&position) {
        0 | 1 => Thumbnail::Icon(kind_of(&models[0]).0),
        _ => Thumbnail::Diagram(Box::new(Diagram::new(&models[position], &models[..position], &[], &|_, _| 0.0))),
    })
}

pub(super) fn paint(ui: &Ui, rect: Rect, example: usize) {
    let (colours, painter) = (palette(ui), ui.painter_at(rect));
    painter.rect_filled(rect, theme::RADIUS, colours.models.ground);
    match &THUMBNAILS[example] {
        Thumbnail::Icon(icon) => {
            _ = painter.text(rect.center(), Align2::CENTER_CENTER, icon, theme::LARGE_ICON, colours.models.accent)
        }
        Thumbnail::Picture(pixels) => {
            let size = vec2(pixels.width as f32, pixels.height() as f32);
            let size = size * (rect.size() / size).max_elem();
            let marks =
                vec![Mark::Image { centre: rect.center(), size, angle: 0.0, opacity: 1.0, pixels: Arc::clone(pixels) }];
            let id = egui::Id::new(("thumbnail", example));
            let mut textures: Textures = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
            paint_sketch(&painter, Sketch { marks }, &mut textures);
            ui.data_mut(|data| data.insert_temp(id, textures));
        }
        Thumbnail::Diagram(diagram) => {
            let scale = ((rect.size() - Vec2::splat(theme::GAP)) / diagram.frame.size()).min_elem().min(0.4);
            let transform = TSTransform::new(rect.center() - diagram.frame.center() * scale, scale);
            for route in &diagram.routes {
                painter.line(route.points.iter().map(|point| transform * *point).collect(), (1.0, colours.outline));
            }
            for node in &diagram.nodes {
                painter.rect(
                    transform * node.rect,
                    2,
                    colours.diagram_node,
                    (1.0, colours.models.accent),
                    StrokeKind::Inside,
                );
                painter.rect_filled(
                    transform * node.rect.with_max_y(node.rect.top() + HEADER / 1.5),
                    2,
                    colours.models.accent,
                );
            }
        }
    }
}
