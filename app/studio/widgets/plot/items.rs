//! A chart's forms as egui_plot's items.

use egui::{Align2, Color32, RichText, Vec2};
use egui_plot::{FilledArea, Line, LineStyle, PlotBounds, PlotTransform, PlotUi, Points, Polygon, Span, Text};

use crate::figure::colour_scale::ink_on;
use crate::figure::palette::Palette;
use crate::figure::plot::chart::{Chart, Form, LINE_WIDTH, Layer, RANGE_OPACITY, THIN_LINE_WIDTH, WARM_UP, edges_of};
use crate::figure::plot::scale::{LETTERS, label_width};
use crate::results::recording::Extent;
use crate::studio::theme;
use crate::studio::theme::sizes::plots::{LEAST_PARTED_BOX, WARM_UP_OPACITY};

pub(super) fn bounds_of([across, up]: [Extent; 2]) -> PlotBounds {
    PlotBounds::from_min_max([across.low, up.low], [across.high, up.high])
}

pub(super) fn ranges_of(transform: &PlotTransform) -> [Extent; 2] {
    let (min, max) = (transform.bounds().min(), transform.bounds().max());
    [0, 1].map(|side| Extent { low: min[side], high: max[side] })
}

pub(super) fn set_bounds(plot: &mut PlotUi<'_>, ranges: [Extent; 2]) {
    plot.set_plot_bounds(bounds_of(ranges));
}

pub(super) fn add_layer(plot: &mut PlotUi<'_>, layer: &Layer, ranges: [Extent; 2], opacity: f32, colours: &Palette) {
    for (form, colour) in &layer.forms {
        let colour = colour.gamma_multiply(opacity);
        match form.near(ranges) {
            Form::Line(points) => add_line(plot, points, LINE_WIDTH, colour),
            Form::Dashes(points) => {
                let line = Line::new("", points).style(LineStyle::dashed_dense());
                plot.line(line.stroke((THIN_LINE_WIDTH, colour)).allow_hover(false));
            }
            Form::Dots(points, radius) => {
                plot.points(Points::new("", points).radius(radius).color(colour).allow_hover(false))
            }
            Form::Band(places) => add_area(plot, &places, colour),
            Form::Range(places) => {
                add_area(plot, &places, colour.gamma_multiply(RANGE_OPACITY));
                for edge in edges_of(&places) {
                    add_line(plot, edge, THIN_LINE_WIDTH, colour);
                }
            }
            Form::Box(corners, text) => add_box(plot, corners, &text, ranges, colour, colours),
        }
    }
}

/// egui draws a wedge where a line turns right back, so it is cut there.
fn add_line(plot: &mut PlotUi<'_>, mut points: Vec<[f64; 2]>, width: f32, colour: Color32) {
    points.dedup();
    let turns_back = |corner: usize| match points.get(corner - 1..=corner + 1) {
        Some([before, at, after]) => before[0] == after[0] && (at[1] > before[1]) == (at[1] > after[1]),
        _ => false,
    };
    let mut start = 0;
    for end in (0..points.len()).filter(|end| end + 1 == points.len() || *end > 0 && turns_back(*end)) {
        plot.line(Line::new("", points[start..=end].to_vec()).stroke((width, colour)).allow_hover(false));
        start = end;
    }
}

fn add_area(plot: &mut PlotUi<'_>, places: &[[f64; 3]], fill: Color32) {
    let [xs, lows, highs] = [0, 1, 2].map(|column| Vec::from_iter(places.iter().map(|place| place[column])));
    plot.add(FilledArea::new("", &xs, &lows, &highs).fill_color(fill));
}

fn add_box(
    plot: &mut PlotUi<'_>,
    [from, to]: [[f64; 2]; 2],
    text: &str,
    ranges: [Extent; 2],
    fill: Color32,
    colours: &Palette,
) {
    let share = |side: usize| ((to[side] - from[side]).abs() / ranges[side].length()) as f32;
    let size = plot.response().rect.size() * Vec2::new(share(0), share(1));
    if size.min_elem() <= 0.0 {
        return;
    }
    let corners = vec![from, [to[0], from[1]], to, [from[0], to[1]]];
    // A line in the colour of the ground parts it from its neighbours.
    let parting = if size.min_elem() >= LEAST_PARTED_BOX { 1.0 } else { 0.0 };
    plot.polygon(Polygon::new("", corners).fill_color(fill).stroke((parting, colours.surface)).allow_hover(false));
    if !text.is_empty() && label_width(text) + 4.0 < size.x && size.y > LETTERS {
        let middle = [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
        plot.text(Text::new("", middle.into(), RichText::new(text).font(theme::SMALL)).color(ink_on(fill)));
    }
}

pub(super) fn add_warm_up(plot: &mut PlotUi<'_>, chart: &Chart, [across, up]: [Extent; 2], colours: &Palette) {
    if chart.warm_up <= across.low.max(0.0) {
        return;
    }
    plot.span(
        Span::new("", 0.0..=chart.warm_up).fill(colours.hovered.gamma_multiply(WARM_UP_OPACITY)).border_width(0.0),
    );
    let text = Text::new("", [across.low, up.high].into(), RichText::new(format!(" {WARM_UP}")).font(theme::SMALL));
    plot.text(text.anchor(Align2::LEFT_TOP).color(colours.weak_text));
}
