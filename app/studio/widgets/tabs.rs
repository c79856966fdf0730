use egui::{Rect, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::{elided, mark};
use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::window::TAB_MARK;
use crate::studio::theme::{self, Tint, palette};

pub(crate) struct TabLabel<T> {
    pub(crate) tab: T,
    pub(crate) name: String,
    /// Some tabs hold code, and show whether they have any.
    pub(crate) has_code: Option<bool>,
    pub(crate) severity: Option<Severity>,
}

impl<T> TabLabel<T> {
    pub(crate) fn plain((tab, name): (T, &str)) -> Self {
        Self { tab, name: name.to_owned(), has_code: None, severity: None }
    }
}

/// Each step shortens more, for a narrow window.
const ABBREVIATIONS: [&[(&str, &str)]; 4] = [
    &[("Parameters & Statistics", "Param. & Stat.")],
    &[(" Initialization", " Init.")],
    &[(" Transition", ""), ("Visualization", "Visual.")],
    &[("Param. & Stat.", "Param."), ("Constant", "Const."), ("Confluent", "Confl."), ("Finalization", "Final.")],
];

/// Fills the rest of a [`super::bar`]. Returns the tab that was clicked.
pub(crate) fn tab_bar<T: PartialEq + Clone>(
    ui: &mut Ui,
    owner: &str,
    tint: &Tint,
    labels: &[TabLabel<T>],
    current: &T,
) -> Option<T> {
    let colours = palette(ui);
    let room = ui.available_rect_before_wrap();
    let mark_width =
        |label: &TabLabel<T>| if label.has_code.is_some() || label.severity.is_some() { TAB_MARK } else { 0.0 };
    let width_of = |label: &TabLabel<T>, text: &str| {
        elided(ui, text, theme::BODY, colours.text, f32::INFINITY).size().x + mark_width(label)
    };
    let total = |texts: &[String]| labels.iter().zip(texts).map(|(label, text)| width_of(label, text)).sum::<f32>();
    let spare = |texts: &[String]| (room.width() - total(texts)) / labels.len() as f32;
    let mut texts: Vec<String> = labels.iter().map(|label| label.name.clone()).collect();
    for step in ABBREVIATIONS {
        if spare(&texts) < 16.0 {
            step.iter().for_each(|(long, short)| texts.iter_mut().for_each(|text| *text = text.replace(long, short)));
        }
    }
    let padding = spare(&texts).clamp(10.0, 22.0);
    let squeeze = ((room.width() - padding * labels.len() as f32) / total(&texts)).min(1.0);

    let (mut left, mut clicked) = (room.left(), None);
    for (label, text) in labels.iter().zip(&texts) {
        let width = width_of(label, text) * squeeze + padding;
        let rect = Rect::from_x_y_ranges(left..=left + width, ui.max_rect().y_range());
        left += width;
        let is_current = label.tab == *current;
        let response = ui.interact(rect, ui.id().with((owner, &label.name)), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(WidgetType::SelectableLabel, true, is_current, format!("{owner} tab {}", label.name))
        });
        if is_current {
            ui.painter().rect_filled(
                Rect::from_min_max(pos2(rect.left() + 3.0, rect.bottom() - 2.5), rect.max - vec2(3.0, 0.0)),
                1,
                tint.accent,
            );
        } else if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect.shrink2(vec2(1.0, 5.0)), theme::RADIUS, tint.selected);
        }
        let colour = if is_current { colours.strong_text } else { colours.weak_text };
        let galley = elided(ui, text, theme::BODY, colour, width - padding - mark_width(label) + 1.0);
        let start = pos2(rect.left() + padding / 2.0, rect.center().y);
        let centre = start + vec2(4.5, 0.0);
        match (label.severity, label.has_code) {
            (Some(severity), _) => mark(ui, centre, severity),
            (None, Some(true)) => drop(ui.painter().circle_filled(centre, 3.0, tint.accent)),
            (None, Some(false)) => drop(ui.painter().circle_stroke(centre, 2.5, (1.0, colours.weak_text))),
            (None, None) => (),
        }
        ui.painter().galley(start + vec2(mark_width(label), -galley.size().y / 2.0), galley, colour);
        let state = label.severity.map(Severity::phrase).or((label.has_code == Some(false)).then_some("is empty"));
        let tooltip = state
            .map(|state| format!("{} {state}", label.name))
            .or((*text != label.name || squeeze < 1.0).then(|| label.name.clone()));
        if tooltip.into_iter().fold(response, egui::Response::on_hover_text).clicked() {
            clicked = Some(label.tab.clone());
        }
    }
    clicked
}
