//! One plot: a legend with the values at the cursor, its menus, the curves, and their histogram.

use std::collections::BTreeSet;

use egui::{Align, Label, Layout, Rect, RichText, ScrollArea, Ui, UiBuilder};
use quadevs_kernel::{Unit, Value};

use super::arrangement::{Key, Move, Plot, Source};
use super::histogram::Histograms;
use super::{ShownRun, count_until};
use crate::figure::palette::{LIGHT, Palette};
use crate::figure::plot::chart::Chart as Drawn;
use crate::figure::plot::drawing::LINE;
use crate::figure::plot::over_time::{MOST_PAIRS, Period, TimePlot, time_title};
use crate::figure::plot::scale::value_text;
use crate::figure::plot::steps::Curve;
use crate::results::export::{Figure, Sheet};
use crate::results::recording::{MOST_FIELDS, Recording};
use crate::studio::theme::sizes::plots::{HISTOGRAM, HISTOGRAM_SHARE, LEGEND_ROW, PREVIOUS_RUN_OPACITY};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::{
    self, Cursor, LegendEntry, PlotView, TimeView, explain_range, icon_menu, menu_item, named, submenu,
};

#[derive(Default)]
pub(super) struct Chart {
    hidden: BTreeSet<Key>,
    view: PlotView,
    histograms: Histograms,
    period: Option<Period>,
    /// The series that stands in place of time.
    against: Option<Key>,
    hides_the_run_before: bool,
    pub(super) is_enlarged: bool,
}

/// A series as it is drawn.
pub(super) struct Trace<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) name: String,
    pub(super) curve: Curve<'a>,
}

fn traces<'a>(plot: &'a Plot<'a>, reached: i64, colours: &Palette) -> Vec<Trace<'a>> {
    let trace = |(source, colour): (&'a Source<'a>, &egui::Color32)| Trace {
        source,
        name: if plot.is_of_one_track() && source.field.key != Value::Nil {
            source.field.key.to_plain_text()
        } else {
            source.title()
        },
        curve: Curve::of(source.track, source.field, reached, *colour),
    };
    plot.sources.iter().zip(colours.series.iter().cycle()).map(trace).collect()
}

/// Theirs are the last layers. Any before those are of the run before.
fn name_layers(drawn: &mut Drawn, traces: &[Trace<'_>]) {
    for (layer, trace) in drawn.layers.iter_mut().rev().zip(traces.iter().rev()) {
        layer.name.clone_from(&trace.name);
    }
}

fn unit_of(key: &Key, shown: &ShownRun<'_>) -> Option<Unit> {
    key.is_duration.then_some(shown.axis.resolution)
}

impl Chart {
    fn shown_traces<'a>(&self, plot: &'a Plot<'a>, shown: &ShownRun<'_>, colours: &Palette) -> Vec<Trace<'a>> {
        traces(plot, shown.reached, colours)
            .into_iter()
            .filter(|trace| !self.hidden.contains(&trace.source.key))
            .collect()
    }

    fn over_time<'a>(&self, plot: &Plot<'_>, shown: &ShownRun<'_>, curves: &'a [Curve<'a>]) -> TimePlot<'a> {
        let is_measured = plot.sources.iter().any(|source| source.track.measure.is_some());
        let warm_up = if is_measured { shown.results.warm_up(shown.axis.resolution) } else { 0 };
        let period = self.period.filter(|period| period.edges(&shown.axis).is_some());
        TimePlot { axis: shown.axis, curves, warm_up, value_unit: unit_of(&plot.key, shown), period }
    }

    fn drawn(over_time: &TimePlot<'_>, other: Option<&Source<'_>>, shown: &ShownRun<'_>, width: f32) -> Drawn {
        let Some(other) = other else { return over_time.chart(width) };
        let curve = Curve::of(other.track, other.field, shown.reached, LIGHT.text);
        Drawn { titles: [other.title(), String::new()], ..over_time.against(&curve, unit_of(&other.key, shown)) }
    }

    /// `all` are the series of the run.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownRun<'_>,
        time: &mut TimeView,
        (plot, all): (&Plot<'_>, &[Source<'_>]),
        previous: Option<&Recording>,
    ) -> Option<Move> {
        let (title, other) = (plot.title(), all.iter().find(|source| Some(&source.key) == self.against.as_ref()));
        let previous = previous.filter(|previous| previous.resolution == shown.axis.resolution && other.is_none());
        let visible = self.shown_traces(plot, shown, palette(ui));
        let earlier = Vec::from_iter(visible.iter().filter_map(|Trace { source, curve, .. }| {
            let track = previous?.counterpart(source.track)?;
            let field = track
                .fields
                .iter()
                .find(|field| field.key == source.field.key && field.is_duration == source.key.is_duration)?;
            let colour = palette(ui).weak_text.lerp_to_gamma(curve.colour, 0.3).gamma_multiply(PREVIOUS_RUN_OPACITY);
            Some(Curve { is_earlier: true, ..Curve::of(track, field, shown.results.previous_reached, colour) })
        }));

        let (room, mut wish) = (ui.max_rect(), None);
        let (header, buttons) = room.split_left_right_at_x(room.right() - 2.0 * theme::ROW);
        let mut buttons = ui.new_child(UiBuilder::new().max_rect(buttons).layout(Layout::left_to_right(Align::Min)));
        buttons.spacing_mut().item_spacing.x = 0.0;
        icon_menu(&mut buttons, icons::SLIDERS_HORIZONTAL, &format!("Change the plot of {title}"), |ui| {
            wish = self.menu(ui, shown, plot, all)
        });
        self.save_menu(&mut buttons, shown, plot, other);
        let mut legend = ui.new_child(UiBuilder::new().max_rect(header.with_min_y(header.top() + 4.0)));
        legend.spacing_mut().interact_size.y = LEGEND_ROW;
        let cursor = time.cursor.unwrap_or(Cursor::at(shown.reached));
        let width = room.width() - HISTOGRAM.clamp(room.width() * HISTOGRAM_SHARE);
        let shows_every_value = other.is_none() && self.over_time(plot, shown, &[]).period.is_none();
        let has_range = shows_every_value && visible.iter().any(|trace| trace.curve.is_too_dense(&shown.axis, width));
        let legend = legend.horizontal_wrapped(|ui| {
            self.legend(ui, shown, plot, cursor, !earlier.is_empty());
            if has_range {
                explain_range(ui);
            }
        });

        let body = room.with_min_y((legend.response.rect.bottom() + 4.0).min(room.bottom() - 2.0 * LINE));
        let earlier = earlier.into_iter().filter(|_| !self.hides_the_run_before);
        let curves = Vec::from_iter(earlier.chain(visible.iter().map(|trace| trace.curve)));
        let over_time = self.over_time(plot, shown, &curves);
        let (steps, bars) = body.split_left_right_at_x(body.left() + width);
        let name = match other {
            Some(other) => format!("Plot of {title} against {}", other.title()),
            None if curves.len() > visible.len() => format!("Plot of {title}, with the previous run behind it"),
            None => format!("Plot of {title}"),
        };
        let mut drawn = Self::drawn(&over_time, other, shown, width);
        name_layers(&mut drawn, &visible);
        let mut widget = widgets::Plot::new(&name, &drawn).without_legend();
        if other.is_none() {
            widget = widget.cursor(time.cursor.map(|cursor| cursor.ticks)).linked_to(time);
        }
        let plotted = widget.show(&mut ui.new_child(UiBuilder::new().max_rect(steps)), &mut self.view);
        if let Some(place) = plotted.clicked.filter(|_| other.is_none()) {
            time.cursor = Some(Cursor::at((place.round() as i64).min(shown.reached).max(0)));
        }
        // It counts the values themselves, which may lie far from their means.
        if over_time.period.is_none() || other.is_some() {
            let rect = Rect::from_x_y_ranges(bars.left() + theme::GAP..=bars.right(), plotted.frame.y_range());
            if plot.sources.iter().any(|source| source.track.measure.is_none()) {
                let caption =
                    UiBuilder::new().max_rect(bars.with_min_y(rect.bottom())).layout(Layout::right_to_left(Align::Min));
                let mut caption = ui.new_child(caption);
                caption.spacing_mut().interact_size.y = LEGEND_ROW;
                self.histograms.weighing_button(&mut caption, &title);
            }
            self.histograms.show(
                ui,
                (rect, plotted.heights),
                (shown.results.id, &title),
                &visible,
                over_time.value_unit,
            );
        }
        wish
    }

    /// A click on a series hides it, or shows it again.
    fn legend(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, plot: &Plot<'_>, cursor: Cursor, has_run_before: bool) {
        let (colours, title) = (palette(ui), plot.title());
        if plot.is_of_one_track() {
            ui.label(RichText::new(&title).font(theme::bold(theme::BODY)).color(colours.strong_text));
        }
        for Trace { source: Source { key, track, field }, name, curve } in traces(plot, shown.reached, colours) {
            let value = count_until(track, cursor)
                .checked_sub(field.first + 1)
                .map_or(f64::NAN, |index| field.series.values()[index]);
            let value = value_text(value, unit_of(key, shown));
            if field.key == Value::Nil && plot.sources.len() == 1 {
                self.hidden.clear();
                named(ui.label(RichText::new(value).color(curve.colour)), &format!("Value of {title}"))
                    .on_hover_text("Its value at the time cursor");
                continue;
            }
            let is_hidden = self.hidden.contains(key);
            let button =
                LegendEntry { sign: icons::CIRCLE, name: &name, value: &value, colour: curve.colour, is_hidden }
                    .show(ui);
            if named(button, &format!("Field {name} of {title}: {value}")).clicked() && !self.hidden.remove(key) {
                self.hidden.insert(key.clone());
            }
        }
        for remark in self.remarks(shown, plot) {
            ui.add(Label::new(RichText::new(remark).font(theme::NOTE).weak()));
        }
        if has_run_before {
            let (name, is_hidden) = ("the run before", self.hides_the_run_before);
            let entry = LegendEntry { sign: icons::CIRCLE, name, value: "", colour: colours.outline, is_hidden };
            self.hides_the_run_before ^= named(entry.show(ui), &format!("The run before, of {title}")).clicked();
        }
    }

    /// Where the plot shows something other than every value.
    fn remarks(&self, shown: &ShownRun<'_>, plot: &Plot<'_>) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.against.is_some() {
            let traces = self.shown_traces(plot, shown, &LIGHT);
            if traces.iter().any(|trace| trace.curve.has_too_many_pairs(&shown.axis)) {
                remarks.push(format!("a sample of {MOST_PAIRS} values; zoom in on time for all"));
            }
        } else if let Some(period) = self.period.filter(|period| period.edges(&shown.axis).is_some()) {
            remarks.push(format!("means by {}", period.name()));
        }
        if plot.sources.iter().any(|source| source.track.has_more_fields) {
            remarks.push(format!("Only the first {MOST_FIELDS} fields are plotted"));
        }
        remarks
    }

    fn menu(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, plot: &Plot<'_>, all: &[Source<'_>]) -> Option<Move> {
        let mut wish = None;
        let item =
            |ui: &mut Ui, icon, label: &str| menu_item(ui, icon, label, "").clicked().then(|| ui.close()).is_some();
        let list = |ui: &mut Ui, verb: &str, fits: &dyn Fn(&Source<'_>) -> bool| {
            let mut fitting = all.iter().filter(|source| fits(source));
            let is_picked = |ui: &mut Ui, source: &Source<'_>| {
                named(ui.button(source.title()), &format!("{verb} {}", source.title())).clicked()
            };
            let picked = ScrollArea::vertical().show(ui, |ui| fitting.find(|source| is_picked(ui, source))).inner;
            picked.map(|source| source.key.clone()).inspect(|_| ui.close_kind(egui::UiKind::Menu))
        };
        let is_elsewhere = |source: &Source<'_>| plot.sources.iter().all(|own| own.key != source.key);
        let can_join = |source: &Source<'_>| is_elsewhere(source) && source.key.is_duration == plot.key.is_duration;
        if all.iter().any(can_join) {
            submenu(ui, icons::PLUS, "Add a series", |ui| wish = list(ui, "Add", &can_join).map(Move::Take));
        }
        if plot.sources.len() > 1 && item(ui, icons::ROWS, "Give each series a plot") {
            wish = Some(Move::Split);
        }
        if all.len() > 1 {
            let fits = |source: &Source<'_>| is_elsewhere(source) || plot.sources.len() > 1;
            submenu(ui, icons::CHART_SCATTER, "Plot against", |ui| {
                if let Some(other) = list(ui, "Against", &fits) {
                    self.against = Some(other);
                    self.view = PlotView::default();
                }
            });
        }
        ui.separator();
        let periods = Period::ALL.into_iter().filter(|period| period.edges(&shown.axis).is_some());
        for period in [None].into_iter().chain(periods.map(Some)) {
            let label =
                period.map_or("Every value over time".to_owned(), |period| format!("Means by {}", period.name()));
            let icon =
                if period == self.period && self.against.is_none() { icons::RADIO_BUTTON } else { icons::CIRCLE };
            if item(ui, icon, &label) {
                self.period = period;
                self.against = None;
                self.view = PlotView::default();
            }
        }
        ui.separator();
        let (icon, label) = if self.is_enlarged {
            (icons::CORNERS_IN, "Show the other plots again")
        } else {
            (icons::CORNERS_OUT, "Show only this plot")
        };
        item(ui, icon, label).then_some(Move::Enlarge).or(wish)
    }

    fn save_menu(&self, ui: &mut Ui, shown: &ShownRun<'_>, plot: &Plot<'_>, other: Option<&Source<'_>>) {
        let title = plot.title();
        let figure = |width: f32| {
            let traces = self.shown_traces(plot, shown, &LIGHT);
            let curves = Vec::from_iter(traces.iter().map(|trace| trace.curve));
            let over_time = self.over_time(plot, shown, &curves);
            let mut drawn = Self::drawn(&over_time, other, shown, width);
            let names = Vec::from_iter(traces.iter().map(|trace| trace.name.rsplit(" / ").next().unwrap_or_default()))
                .join(", ");
            let means =
                over_time.period.filter(|_| other.is_none()).map(|period| format!(", mean by {}", period.name()));
            drawn.titles =
                [other.map_or_else(|| time_title(&shown.axis), Source::title), names + &means.unwrap_or_default()];
            if traces.len() > 1 {
                name_layers(&mut drawn, &traces);
            }
            Figure::of_chart(&title, &shown.results.simulation.name, &self.view.applied_to(drawn), width)
        };
        let sheet = || {
            let traces = self.shown_traces(plot, shown, &LIGHT);
            let (mut names, mut curves): (Vec<_>, Vec<_>) =
                traces.into_iter().map(|trace| ((trace.name, unit_of(&plot.key, shown)), trace.curve)).unzip();
            names.extend(other.map(|other| (other.title(), unit_of(&other.key, shown))));
            curves.extend(other.map(|other| Curve::of(other.track, other.field, shown.reached, LIGHT.text)));
            let over_time = self.over_time(plot, shown, &curves);
            Sheet::over_time(&TimePlot { period: over_time.period.filter(|_| other.is_none()), ..over_time }, &names)
        };
        figure_menu(ui, shown.scene, &format!("the plot of {title}"), &figure, Some(&sheet));
    }
}
