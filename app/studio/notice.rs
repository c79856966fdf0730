//! A short message that floats over the window, and goes away by itself.

use std::time::{Duration, Instant};

use egui::{Align2, Area, Context, Frame, Id, Label, Order, RichText};

use super::theme::{self, icons, palette};
use super::widgets::icon_button;

pub(super) struct Notice {
    text: String,
    is_refusal: bool,
    until: Instant,
}

impl Notice {
    pub(super) fn refusal(text: String) -> Self {
        Self { text, is_refusal: true, until: Instant::now() + Duration::from_secs(8) }
    }

    pub(super) fn news(text: String) -> Self {
        Self { text, is_refusal: false, until: Instant::now() + Duration::from_secs(4) }
    }

    /// Returns false once it is over.
    pub(super) fn show(&self, context: &Context) -> bool {
        let Some(left) = self.until.checked_duration_since(Instant::now()) else { return false };
        context.request_repaint_after(left);
        let area = Area::new(Id::new("notice").with(&self.text))
            .order(Order::Foreground)
            .anchor(Align2::CENTER_BOTTOM, [0.0, -44.0]);
        let shown = area.show(context, |ui| {
            let colours = palette(ui);
            let (icon, colour, fill) = if self.is_refusal {
                (icons::WARNING, colours.amber, colours.amber_ground)
            } else {
                (icons::CHECK, colours.green, colours.raised)
            };
            let frame = Frame::popup(ui.style()).fill(fill).stroke((1.0, colour)).inner_margin(egui::vec2(12.0, 6.0));
            frame.show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label(RichText::new(icon).font(theme::ICON).color(colour));
                    let text = ui.painter().layout(self.text.clone(), theme::BODY, colours.strong_text, 560.0);
                    ui.add(Label::new(text));
                    !icon_button(ui, icons::X, "Dismiss").clicked()
                })
            })
        });
        shown.inner.inner.inner
    }
}
