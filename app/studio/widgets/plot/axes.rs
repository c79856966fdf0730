//! A chart's scales as egui_plot's axes and grid.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Rect, Response, RichText, Vec2};
use egui_plot::{AxisHints, GridInput, GridMark, Plot};

use crate::figure::palette::Palette;
use crate::figure::plot::chart::Chart;
use crate::figure::plot::drawing::LINE;
use crate::figure::plot::scale::{Label, Scale, Side, label_width, room_for_labels};
use crate::figure::sketch::Font;
use crate::results::recording::Extent;
use crate::studio::theme;
use crate::studio::theme::sizes::plots::{LEAST_ABOVE_AXIS, PLOT_MARGIN};

/// The labels of one side. egui_plot asks for them several times, and for new bounds during a gesture.
struct Labels<'a> {
    scale: &'a Scale,
    side: Side,
    length: f32,
    is_beside_time: bool,
    latest: RefCell<(Extent, Vec<Label>)>,
}

impl<'a> Labels<'a> {
    fn new(chart: &'a Chart, side: Side, range: Extent, length: f32) -> Rc<Self> {
        let [across, up] = &chart.scales;
        let scale = if side == Side::Across { across } else { up };
        let latest = RefCell::new((range, scale.showing(range).labels(side, length)));
        Rc::new(Self { scale, side, length, is_beside_time: matches!(across, Scale::Time(_)), latest })
    }

    fn marks(&self, GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
        let (range, mut latest) = (Extent { low, high }, self.latest.borrow_mut());
        if latest.0 != range {
            *latest = (range, self.scale.showing(range).labels(self.side, self.length));
        }
        // They are known to fit. egui_plot would fade or drop those that it thinks are close.
        let step_size = 1000.0 * range.length();
        latest.1.iter().map(|(value, _)| GridMark { value: *value, step_size }).collect()
    }

    /// Empty where it would stick out at the right, or run into the first label of a time axis below.
    fn text(&self, value: f64) -> String {
        let (range, labels) = &*self.latest.borrow();
        let Some((_, text)) = labels.iter().find(|(place, _)| *place == value) else { return String::new() };
        let from_start = ((value - range.low) / range.length()) as f32 * self.length;
        let fits = match self.side {
            Side::Across => from_start + label_width(text) / 2.0 <= self.length + PLOT_MARGIN.right + theme::GAP,
            Side::Up => !self.is_beside_time || from_start >= LEAST_ABOVE_AXIS,
        };
        if fits { text.clone() } else { String::new() }
    }
}

fn hints<'a>(hints: AxisHints<'a>, labels: &Rc<Labels<'a>>, title: &str, colours: &Palette) -> AxisHints<'a> {
    let title = Font::plain(theme::NOTE.size, colours.text).within(title, labels.length + LINE);
    let labels = Rc::clone(labels);
    hints
        .formatter(move |mark, _| labels.text(mark.value))
        .tick_label_font(theme::SMALL)
        .tick_label_color(colours.weak_text)
        .label(RichText::new(title).font(theme::NOTE))
}

/// A plot that fills `room`, with the chart's axes over these ranges.
pub(super) fn canvas<'a>(chart: &'a Chart, ranges: [Extent; 2], room: Rect, colours: &Palette) -> Plot<'a> {
    let [below, beside] = chart.titles.each_ref().map(|title| if title.is_empty() { 0.0 } else { LINE });
    let up = Labels::new(chart, Side::Up, ranges[1], (room.height() - LINE - below).max(1.0));
    let left = beside + room_for_labels(&up.latest.borrow().1);
    let across = Labels::new(chart, Side::Across, ranges[0], (room.width() - left).max(1.0));
    Plot::new("canvas")
        .width(room.width())
        .height(room.height())
        .min_size(Vec2::ZERO)
        .show_background(false)
        .show_grid(chart.key.is_none())
        .grid_color(colours.border)
        .custom_x_axes(vec![hints(AxisHints::new_x(), &across, &chart.titles[0], colours).min_thickness(LINE + below)])
        .custom_y_axes(vec![hints(AxisHints::new_y(), &up, &chart.titles[1], colours).min_thickness(left)])
        .x_grid_spacer(move |input| across.marks(input))
        .y_grid_spacer(move |input| up.marks(input))
}

/// Names the two axes, which can be dragged. egui_plot adds them right after `plot`, and does not give them out.
pub(super) fn name(plot: &Response, name: &str) {
    let axes: Vec<egui::Id> = plot.ctx.viewport(|viewport| {
        let widgets = viewport.this_pass.widgets.get_layer(plot.layer_id);
        widgets.skip_while(|widget| widget.id != plot.id).skip(1).map(|widget| widget.id).collect()
    });
    for (id, side) in axes.into_iter().zip(["Horizontal", "Vertical"]) {
        plot.ctx.accesskit_node_builder(id, |node| node.set_label(format!("{side} axis: {name}")));
    }
}
