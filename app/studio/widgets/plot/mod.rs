//! Charts in the window, drawn by egui_plot.
//!
//! What is in view is kept here and not in egui_plot's memory, since the chart is thinned for it and files show it
//! too. So each frame hands egui_plot its bounds, and takes back what the user's gestures have made of them.

mod axes;
mod gestures;
mod items;
mod legend;
#[cfg(test)]
mod tests;
mod view;

use egui::{Id, PointerButton, Pos2, Rect, Response, Sense, Ui, UiBuilder, Vec2, WidgetInfo, WidgetType};
use egui_plot::{Plot as Canvas, PlotTransform, VLine};
use gestures::Gesture;
pub(crate) use legend::{LegendEntry, explain_range};
pub(crate) use view::PlotView;

use super::{Textures, TimeView, icon_button, paint_sketch, pointer_tip_with_note};
use crate::figure::plot::chart::{Chart, Layer};
use crate::figure::plot::drawing::KEY;
use crate::figure::plot::scale::Scale;
use crate::figure::sketch::Sketch;
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::Extent;
use crate::studio::theme::sizes::plots::{CURSOR_WIDTH, DIMMED, PLOT_MARGIN, REACH, READING_RING};
use crate::studio::theme::{self, icons, palette};

const HOW_TO_ZOOM: &str = "Drag a box, or an axis, to zoom";
const HOW_TO_MOVE: &str = "Double-click to see all. Right-drag to move";

/// A chart that fills the `Ui`, and can be zoomed and read.
pub(crate) struct Plot<'a> {
    name: &'a str,
    chart: &'a Chart,
    time: Option<&'a mut TimeView>,
    cursor: Option<i64>,
    has_legend: bool,
    effect_of_click: Option<&'a dyn Fn(f64) -> String>,
}

pub(crate) struct Plotted {
    /// Where the numbers lie, between the axes.
    pub(crate) frame: Rect,
    /// The values from its bottom to its top.
    pub(crate) heights: Extent,
    /// The place along the first side that was clicked.
    pub(crate) clicked: Option<f64>,
}

impl<'a> Plot<'a> {
    pub(crate) fn new(name: &'a str, chart: &'a Chart) -> Self {
        Self { name, chart, time: None, cursor: None, has_legend: true, effect_of_click: None }
    }

    /// For a chart of the stretch that `time` has in view. All that share it zoom together, and mark the pointer's time.
    pub(crate) fn linked_to(self, time: &'a mut TimeView) -> Self {
        Self { time: Some(time), ..self }
    }

    pub(crate) fn cursor(self, ticks: Option<i64>) -> Self {
        Self { cursor: ticks, ..self }
    }

    /// For a view that has a legend of its own.
    pub(crate) fn without_legend(self) -> Self {
        Self { has_legend: false, ..self }
    }

    /// Words for what a click at that time would do.
    pub(crate) fn effect_of_click(self, words: &'a dyn Fn(f64) -> String) -> Self {
        Self { effect_of_click: Some(words), ..self }
    }

    pub(crate) fn show(mut self, ui: &mut Ui, view: &mut PlotView) -> Plotted {
        if let Some(time) = &self.time {
            view.follow(time);
        }
        let (_, room) = ui.allocate_space(ui.available_size());
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("plot").max_rect(room));
        let (below_legend, pointed_layer) =
            if self.has_legend { legend::show(ui, self.name, self.chart, view) } else { (room.top(), None) };
        let mut room = room.with_min_y(below_legend) - PLOT_MARGIN;
        room.max.x -= if self.chart.key.is_some() { KEY } else { 0.0 };

        let ranges = view.ranges(self.chart);
        let is_zoomed = view.is_zoomed() || self.time.as_ref().is_some_and(|time| time.is_zoomed());
        let (response, transform) = self.hand_over(ui, room, view, is_zoomed, pointed_layer);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, self.name));
        let frame = *transform.frame();
        let mut key = Sketch::default();
        self.chart.draw_key(&mut key, frame, palette(ui));
        paint_sketch(ui.painter(), key, &mut Textures::default());

        let way_back =
            (view.is_zoomed() || is_zoomed && ui.rect_contains_pointer(frame)).then(|| self.way_back(ui, frame));
        let gesture = match way_back {
            Some(button) if button.clicked() => Gesture::SeeAll,
            _ => view.gestures.read(ui, &response, ranges, &transform, is_zoomed),
        };
        // This plot, and those above it, have been drawn as things were.
        if !matches!(gesture, Gesture::Nothing) {
            ui.ctx().request_repaint();
        }
        let mut clicked = None;
        match gesture {
            Gesture::Nothing => self.read_off(ui, &response, &transform, view, is_zoomed),
            Gesture::Click(place) => clicked = Some(place),
            Gesture::Box(chosen) => {
                let wanted = [0, 1].map(|side| self.chart.scales[side].with_whole_names(chosen[side]));
                view.show(self.chart, ranges, wanted, self.time.as_deref_mut());
            }
            Gesture::Show(wanted) => view.show(self.chart, ranges, wanted, self.time.as_deref_mut()),
            Gesture::SeeAll => view.show_all(self.time.as_deref_mut()),
        }
        Plotted { frame, heights: items::ranges_of(&transform)[1], clicked }
    }

    fn hand_over(
        &self,
        ui: &mut Ui,
        room: Rect,
        view: &PlotView,
        is_zoomed: bool,
        pointed_layer: Option<usize>,
    ) -> (Response, PlotTransform) {
        let (colours, ranges) = (palette(ui), view.ranges(self.chart));
        let is_over_time = self.time.is_some();
        let can_move = [is_zoomed, view.is_zoomed()];
        let mut canvas = axes::canvas(self.chart, ranges, room, colours)
            // A box starts where the button goes down, and not where the drag is first noticed.
            .sense(Sense::drag())
            .boxed_zoom_pointer_button(PointerButton::Primary)
            .pan_pointer_button(PointerButton::Secondary)
            .allow_drag(can_move)
            // The plain wheel belongs to the list that the plot is in.
            .allow_scroll([is_zoomed, false])
            .allow_zoom([true, !is_over_time])
            .allow_double_click_reset(false)
            .show_x(is_over_time)
            .show_y(false)
            .cursor_color(colours.outline);
        if let Some(time) = &self.time {
            canvas = canvas.link_cursor(Id::new(std::ptr::from_ref::<TimeView>(time).addr()), [true, false]);
        }
        let shown = canvas.show(&mut ui.new_child(UiBuilder::new().max_rect(room)), |plot| {
            axes::name(plot.response(), self.name);
            items::set_bounds(plot, ranges);
            for (position, layer) in self.chart.layers.iter().enumerate().filter(|(_, layer)| view.shows(layer)) {
                let is_dimmed = pointed_layer.is_some_and(|pointed| pointed != position);
                items::add_layer(plot, layer, ranges, if is_dimmed { DIMMED } else { 1.0 }, colours);
            }
            items::add_warm_up(plot, self.chart, ranges, colours);
            if let Some(ticks) = self.cursor {
                plot.vline(VLine::new("", ticks as f64).stroke((CURSOR_WIDTH, colours.amber)).allow_hover(false));
            }
        });
        (shown.response, shown.transform)
    }

    /// The button in the corner of a plot that is zoomed.
    fn way_back(&self, ui: &mut Ui, frame: Rect) -> Response {
        let rect = Rect::from_min_size(frame.right_top() - Vec2::X * theme::ROW, Vec2::splat(theme::ROW));
        let colours = palette(ui);
        ui.painter().rect(rect, theme::RADIUS, colours.surface, (1.0, colours.border), egui::StrokeKind::Inside);
        let corner = &mut ui.new_child(UiBuilder::new().id_salt("way back").max_rect(rect));
        super::named(icon_button(corner, icons::ARROWS_OUT, "See all"), &format!("See all: {}", self.name))
    }

    fn read_off(&self, ui: &Ui, response: &Response, transform: &PlotTransform, view: &PlotView, is_zoomed: bool) {
        let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) else { return };
        let text = if let Scale::Time(axis) = &self.chart.scales[0] {
            let reach = transform.dvalue_dpos()[0] * f64::from(REACH);
            self.reading_in_time(axis, transform.value_from_position(pointer).x, reach, view)
        } else {
            let Some((place, text)) = self.nearest_reading(transform, pointer) else { return };
            let (painter, stroke) = (ui.painter_at(*transform.frame()), (1.2, palette(ui).strong_text));
            if self.chart.key.is_some() {
                // A ring would cover the cell's number.
                let cell = Vec2::from(transform.dpos_dvalue().map(|points| points.abs() as f32));
                painter.rect_stroke(Rect::from_center_size(place, cell), 0.0, stroke, egui::StrokeKind::Inside);
            } else {
                painter.circle_stroke(place, READING_RING, stroke);
            }
            text.to_owned()
        };
        pointer_tip_with_note(response, text, if is_zoomed { HOW_TO_MOVE } else { HOW_TO_ZOOM });
    }

    /// The time, and what is drawn there. Among layers with names, those without are only a background.
    fn reading_in_time(&self, axis: &TimeAxis, place: f64, reach: f64, view: &PlotView) -> String {
        let ticks = axis.rounded(place.max(0.0));
        let mut lines = vec![axis.reading(ticks)];
        let has_names = self.chart.legend().next().is_some();
        for layer in self.chart.layers.iter().filter(|layer| view.shows(layer)) {
            match self.chart.reading_of(layer, (ticks as f64).max(axis.start), reach) {
                Some(value) if !layer.name.is_empty() => lines.push(format!("{}: {value}", layer.name)),
                Some(value) if !has_names => lines.push(value),
                _ => (),
            }
        }
        lines.extend(self.effect_of_click.map(|words| words(place)));
        lines.join("\n")
    }

    fn nearest_reading(&self, transform: &PlotTransform, pointer: Pos2) -> Option<(Pos2, &str)> {
        let placed =
            self.chart.readings.iter().map(|(place, text)| (transform.position_from_point(&(*place).into()), text));
        let in_view = placed.filter(|(at, _)| transform.frame().contains(*at));
        let (at, text) = in_view.min_by(|(a, _), (b, _)| a.distance_sq(pointer).total_cmp(&b.distance_sq(pointer)))?;
        Some((at, text))
    }
}

/// Forms with no axes, to be seen at a glance. They fill `rect`, and leave the pointer to whatever lies under them.
pub(crate) fn small_plot(ui: &mut Ui, rect: Rect, layer: &Layer, ranges: [Extent; 2]) {
    let colours = palette(ui);
    let canvas = Canvas::new(ui.next_auto_id())
        .width(rect.width())
        .height(rect.height())
        .min_size(Vec2::ZERO)
        .sense(Sense::hover())
        .show_axes(false)
        .show_grid(false)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .allow_zoom(false)
        .allow_scroll(false);
    canvas.show(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |plot| {
        items::set_bounds(plot, ranges);
        items::add_layer(plot, layer, ranges, 1.0, colours);
    });
}
