//! What an empty tab shows, in grey: what it is for, and a small example.

use egui::{Pos2, Ui, WidgetInfo, WidgetType};
use quadevs_kernel::{Model, NameList, Tab};

use crate::studio::state::reference::tab_help;
use crate::studio::theme::sizes::code::CODE_LINE;
use crate::studio::theme::{self, palette};

/// The example uses the model's own names where it has any.
pub(super) fn for_tab(model: &Model, tab: Tab) -> String {
    let help = tab_help(tab);
    let mut example = help.example.to_owned();
    for (stand_in, list) in [
        ("\"out\"", NameList::Outputs),
        ("\"Rate\"", NameList::Parameters),
        ("\"Total\"", NameList::Statistics),
        ("\"Component\"", NameList::Components),
    ] {
        if let Some(name) = model.names(list).first() {
            example = example.replace(stand_in, &format!("\"{name}\""));
        }
    }
    format!("-- {}\n\n-- For example:\n{example}", help.purpose.replace(". ", ".\n-- "))
}

pub(super) fn draw(ui: &Ui, at: Pos2, hint: &str) {
    let format = egui::TextFormat {
        line_height: Some(CODE_LINE),
        ..egui::TextFormat::simple(theme::CODE, palette(ui).weak_text)
    };
    let mut job = egui::text::LayoutJob::single_section(hint.to_owned(), format);
    job.wrap.max_width = ui.clip_rect().right() - at.x - theme::PADDING;
    let galley = ui.painter().layout_job(job);
    let response = ui.interact(galley.rect.translate(at.to_vec2()), ui.id().with("hint"), egui::Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, hint));
    ui.painter().galley(at, galley, palette(ui).weak_text);
}
