//! The designs over time: a plot for each thing that they send or measure, on one axis of time.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use egui::{Align, Label, Layout, RichText, ScrollArea, Ui, UiBuilder, vec2};

use crate::figure::palette::LIGHT;
use crate::figure::plot::chart::Chart;
use crate::figure::time_axis::TimeAxis;
use crate::results::comparison::Comparison;
use crate::results::comparison::plots::Topic;
use crate::results::export::{Figure, Sheet};
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::experiment::COMPARED_PLOT;
use crate::studio::theme::{self, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::{Plot, PlotView, TimeView, note, page};

#[derive(Default)]
pub(super) struct Plots {
    /// Another comparison starts the views afresh.
    subject: Weak<Comparison>,
    time: TimeView,
    /// By row.
    views: BTreeMap<usize, PlotView>,
}

impl Plots {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, comparison: &Arc<Comparison>) {
        if self.subject.as_ptr() != Arc::as_ptr(comparison) {
            *self = Self { subject: Arc::downgrade(comparison), ..Self::default() };
        }
        let topics = comparison.topics();
        let Some(whole) = comparison.time_axis().filter(|_| !topics.is_empty()) else {
            return page(ui, |ui| note(ui, "These runs have no measures, and send no numbers."));
        };
        let axis = self.time.part_of(whole);
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        list.show_rows(ui, COMPARED_PLOT, topics.len(), |ui, rows| {
            for row in rows {
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), COMPARED_PLOT));
                let rect = rect.shrink2(vec2(theme::PADDING, 2.0));
                let ui = &mut ui.new_child(UiBuilder::new().id(egui::Id::new(("compared", row))).max_rect(rect));
                self.plot(ui, scene, comparison, (row, &topics[row]), axis);
            }
        });
    }

    fn plot(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        comparison: &Comparison,
        (row, topic): (usize, &Topic),
        axis: TimeAxis,
    ) {
        let (chart, caption) = comparison.chart(topic, axis, ui.available_width(), palette(ui));
        let (title, view) = (topic.title(), self.views.entry(row).or_default());
        let figure = |width: f32| {
            let (on_white, _) = comparison.chart(topic, axis, width, &LIGHT);
            Figure::of_chart(&title, &caption, &view.applied_to(on_white), width)
        };
        let sheet = || {
            let (titles, rows) = comparison.numbers(topic);
            Sheet { titles, rows: Box::new(rows.into_iter()) }
        };
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                figure_menu(ui, scene, &format!("the comparison of {title}"), &figure, Some(&sheet));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let heading = RichText::new(&title).font(theme::bold(theme::BODY)).color(palette(ui).strong_text);
                    ui.add(Label::new(heading).truncate());
                    ui.add(Label::new(RichText::new(&caption).font(theme::NOTE).weak()).truncate());
                });
            });
        });
        let chart = Chart { titles: Default::default(), ..chart };
        Plot::new(&format!("Comparison of {title}"), &chart).linked_to(&mut self.time).show(ui, view);
    }
}
