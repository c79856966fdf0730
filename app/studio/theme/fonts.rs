//! The built-in fonts, and the system's for any script that they lack.

use std::collections::BTreeSet;
use std::sync::{Arc, mpsc};

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontDefinitions, FontFamily, Shape};
use skrifa::MetadataProvider;

use crate::figure::lettering::Face;

pub(super) const BOLD: &str = "bold";
pub(super) const SOLID_ICONS: &str = "solid icons";

pub(super) fn built_in() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let files =
        [("regular", Face::Regular), (BOLD, Face::Bold), ("icons", Face::Icons), (SOLID_ICONS, Face::SolidIcons)];
    let files = files.map(|(name, face)| (name, face.bytes()));
    fonts.families.insert(FontFamily::Name(SOLID_ICONS.into()), vec![SOLID_ICONS.to_owned(), "regular".to_owned()]);
    fonts.font_data.extend(files.map(|(name, bytes)| (name.to_owned(), Arc::new(FontData::from_static(bytes)))));
    // Their own baselines would leave icons and code a little above the text around them.
    for (name, drop) in [("icons", 0.02), ("Hack", 0.06)] {
        fonts.font_data.entry(name.to_owned()).and_modify(|font| Arc::make_mut(font).tweak.y_offset_factor = drop);
    }
    let defaults = fonts.families[&FontFamily::Proportional].clone();
    for (family, first) in [(FontFamily::Proportional, "regular"), (FontFamily::Name(BOLD.into()), BOLD)] {
        fonts
            .families
            .insert(family, [first, "icons"].map(str::to_owned).into_iter().chain(defaults.clone()).collect());
    }
    fonts.families.entry(FontFamily::Monospace).or_default().insert(1, "regular".to_owned());
    fonts
}

/// Loads a system font only once a character on screen needs it, since some are very large.
#[derive(Default)]
pub(crate) struct Fallbacks {
    seen: BTreeSet<char>,
    finder: Option<mpsc::Sender<char>>,
}

impl Fallbacks {
    /// Call this when the frame has been drawn.
    pub(crate) fn cover_what_was_drawn(&mut self, context: &Context) {
        let layers: Vec<egui::LayerId> = context.memory(|memory| memory.layer_ids().collect());
        let mut fresh = Vec::new();
        context.graphics(|graphics| {
            for painted in
                layers.into_iter().filter_map(|layer| graphics.get(layer)).flat_map(|list| list.all_entries())
            {
                if let Shape::Text(text) = &painted.shape
                    && !text.galley.text().is_ascii()
                {
                    fresh.extend(
                        text.galley
                            .text()
                            .chars()
                            .filter(|character| !character.is_ascii() && self.seen.insert(*character)),
                    );
                }
            }
        });
        for character in fresh {
            let is_icon = ('\u{E000}'..='\u{F8FF}').contains(&character);
            if !is_icon && !context.fonts_mut(|fonts| fonts.has_glyph(&super::BODY, character)) {
                let _ = self.finder.get_or_insert_with(|| spawn_finder(context.clone())).send(character);
            }
        }
    }
}

fn spawn_finder(context: Context) -> mpsc::Sender<char> {
    let (sender, wanted) = mpsc::channel();
    std::thread::spawn(move || {
        let mut system = fontdb::Database::new();
        system.load_system_fonts();
        let mut faces: Vec<_> = system.faces().filter(|face| face.style == fontdb::Style::Normal).collect();
        faces.sort_by_key(|face| {
            (
                face.weight.0.abs_diff(400),
                !face.post_script_name.contains("Sans"),
                face.monospaced,
                &face.post_script_name,
            )
        });
        let mut added = Vec::new();
        for character in wanted {
            let has_it = |id: fontdb::ID| {
                let covers = |bytes: &[u8], index| {
                    skrifa::FontRef::from_index(bytes, index).is_ok_and(|font| font.charmap().map(character).is_some())
                };
                system.with_face_data(id, covers) == Some(true)
            };
            if !added.iter().copied().any(has_it)
                && let Some(face) = faces.iter().find(|face| has_it(face.id))
                && let Some(data) = system
                    .with_face_data(face.id, |bytes, index| FontData { index, ..FontData::from_owned(bytes.to_vec()) })
            {
                added.push(face.id);
                let families = [FontFamily::Proportional, FontFamily::Monospace, FontFamily::Name(BOLD.into())];
                let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
                context.add_font(FontInsert::new(&face.post_script_name, data, families.into()));
                context.request_repaint();
            }
        }
    });
    sender
}
