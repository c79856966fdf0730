//! A short message that floats over the menu bar, where it hides least, and goes away by itself.

use std::time::{Duration, Instant};

use egui::{Align2, Area, Context, Frame, Id, Label, Order, RichText};

use crate::studio::theme::sizes::window::NOTICE_MARGINS;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{icon_button, with_code};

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
            .anchor(Align2::LEFT_TOP, [NOTICE_MARGINS.min, 2.0]);
        let shown = area.show(context, |ui| {
            let colours = palette(ui);
            let (icon, colour, fill) = if self.is_refusal {
                (icons::WARNING, colours.amber, colours.amber_ground)
            } else {
                (icons::CHECK, colours.green, colours.raised)
            };
            let frame = Frame::popup(ui.style()).fill(fill).stroke((1.0, colour)).inner_margin(egui::vec2(12.0, 2.0));
            frame.show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label(RichText::new(icon).font(theme::ICON).color(colour));
                    let mut text = with_code(&self.text, theme::BODY.size, colours.strong_text);
                    text.wrap.max_width = context.content_rect().width() - NOTICE_MARGINS.min - NOTICE_MARGINS.max;
                    ui.add(Label::new(ui.painter().layout_job(text)));
                    !icon_button(ui, icons::X, "Dismiss").clicked()
                })
            })
        });
        shown.inner.inner.inner
    }
}
