//! The legend. It stands above the plot, since egui_plot's own would lie over the data in a plot of a few lines' height.

use egui::text::LayoutJob;
use egui::{Atom, Button, Color32, Response, TextFormat, Ui, vec2};

use super::PlotView;
use crate::figure::plot::chart::Chart;
use crate::studio::theme::sizes::plots::{LEGEND_ROW, READING};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::named;

/// A series in a legend. A click on it hides the series, or shows it again.
pub(crate) struct LegendEntry<'a> {
    pub(crate) sign: &'a str,
    pub(crate) name: &'a str,
    /// At the time cursor. It may be empty.
    pub(crate) value: &'a str,
    pub(crate) colour: Color32,
    pub(crate) is_hidden: bool,
}

impl LegendEntry<'_> {
    pub(crate) fn show(self, ui: &mut Ui) -> Response {
        let colours = palette(ui);
        let format = |colour| TextFormat::simple(theme::NOTE, colour);
        let mut text = LayoutJob::default();
        if self.is_hidden {
            text.append(&format!("{} {}", icons::EYE_SLASH, self.name), 0.0, format(colours.weak_text));
        } else {
            let solid = theme::font_of(crate::figure::lettering::Face::SolidIcons, theme::NOTE.size);
            text.append(self.sign, 0.0, TextFormat::simple(solid, self.colour));
            text.append(&format!(" {}", self.name), 0.0, format(colours.text));
        }
        let for_value = if self.value.is_empty() { 0.0 } else { READING };
        let width = ui.painter().layout_job(text.clone()).size().x + for_value;
        text.append(self.value, 4.0, format(colours.strong_text));
        let button = Button::new((text, Atom::grow())).frame(false).min_size(vec2(width, LEGEND_ROW));
        ui.add(button).on_hover_text(if self.is_hidden { "Show it" } else { "Hide it" })
    }
}

/// Only if it fits on the line, so that zooming never moves the plot.
pub(crate) fn explain_range(ui: &mut Ui) {
    let words = ui.painter().layout_no_wrap("range of the values".to_owned(), theme::NOTE, palette(ui).weak_text);
    if words.size().x < ui.available_size_before_wrap().x {
        ui.label(words).on_hover_text(
            "There are too many to draw, so the band reaches from the least to the greatest at each time. \
            Zoom in to see each one.",
        );
    }
}

/// Returns where it ends, and the position of the layer that is pointed at.
pub(super) fn show(ui: &mut Ui, plot: &str, chart: &Chart, view: &mut PlotView) -> (f32, Option<usize>) {
    if chart.legend().next().is_none() {
        return (ui.max_rect().top(), None);
    }
    let mut pointed = None;
    ui.spacing_mut().interact_size.y = LEGEND_ROW;
    ui.spacing_mut().item_spacing = vec2(theme::PADDING, 0.0);
    let rows = ui.horizontal_wrapped(|ui| {
        for (position, layer) in chart.layers.iter().enumerate().filter(|(_, layer)| !layer.name.is_empty()) {
            let (name, is_hidden) = (&layer.name, !view.shows(layer));
            let entry = LegendEntry { sign: icons::CIRCLE, name, value: "", colour: layer.colour, is_hidden }.show(ui);
            let entry = named(entry, &format!("{} {name}: {plot}", if is_hidden { "Show" } else { "Hide" }));
            if entry.clicked() && !view.hidden.remove(name) {
                view.hidden.insert(name.clone());
            }
            if entry.hovered() && !is_hidden {
                pointed = Some(position);
            }
        }
        if chart.has_range() {
            explain_range(ui);
        }
    });
    (rows.response.rect.bottom(), pointed)
}
