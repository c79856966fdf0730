//! The plots that have numbered axes.

use egui::{Response, RichText, Stroke, Ui};
use egui_plot::{AxisHints, Bar, BarChart, FilledArea, GridMark, HoverPosition, Line, Plot, Points};
use quadevs_kernel::Estimate;

use crate::figure::plot::experiment::{Along, Histogram};
use crate::studio::theme::{self, palette};
use crate::wording::experiment::rounded;

/// With more points than this, a line has no dots or whiskers of its own.
const MOST_MARKS: usize = 60;
/// More than a screen can show.
const MOST_DRAWN: usize = 4000;

fn plot<'a>(ui: &Ui, across: AxisHints<'a>, title: &str) -> Plot<'a> {
    let up = AxisHints::new_y().formatter(|mark, _| tick(mark)).min_thickness(36.0).label_spacing(16.0..=20.0);
    let across = across.label(RichText::new(title).font(theme::NOTE)).label_spacing(44.0..=54.0);
    // It always shows everything, so there is no view to get lost in.
    let fixed = Plot::new("plot")
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    fixed
        .custom_x_axes(vec![across])
        .custom_y_axes(vec![up])
        .min_size(egui::Vec2::ZERO)
        .show_background(false)
        .show_crosshair(false)
        .grid_color(palette(ui).outline)
        .grid_spacing(16.0..=400.0)
        .set_margin_fraction(egui::vec2(0.04, 0.1))
        .x_grid_spacer(|input| marks(input.bounds, input.base_step_size * 4.0))
        .y_grid_spacer(|input| marks(input.bounds, input.base_step_size * 1.5))
}

/// Lines at the multiples of the first round step that is at least `least`.
fn marks((low, high): (f64, f64), least: f64) -> Vec<GridMark> {
    let power = 10_f64.powf(least.log10().floor());
    let step_size =
        [1.0, 2.0, 5.0, 10.0].map(|step| step * power).into_iter().find(|step| *step >= least).unwrap_or(least);
    let values = (0..100).map(|count| ((low / step_size).ceil() + f64::from(count)) * step_size);
    values.take_while(|value| *value <= high).map(|value| GridMark { value, step_size }).collect()
}

fn tick(mark: GridMark) -> String {
    rounded(mark.value + 0.0, mark.step_size * 10.001)
}

fn numbered<'a>() -> AxisHints<'a> {
    AxisHints::new_x().formatter(|mark, _| tick(mark))
}

fn thinned<T: Copy>(items: &[T]) -> Vec<T> {
    items.iter().step_by(items.len().div_ceil(MOST_DRAWN).max(1)).copied().collect()
}

pub(super) fn histogram(ui: &mut Ui, histogram: &Histogram, title: &str) -> Response {
    let (accent, surface) = (palette(ui).simulations.accent, palette(ui).surface);
    let Histogram { start, width, counts } = histogram;
    let bar = |(bin, count): (usize, &u64)| {
        Bar::new(start + (bin as f64 + 0.5) * width, *count as f64)
            .width(*width)
            .fill(accent.gamma_multiply(0.8))
            .stroke(Stroke::new(1.0, surface))
    };
    let width = *width;
    let bars =
        BarChart::new("", counts.iter().enumerate().map(bar).collect()).element_formatter(Box::new(move |bar, _| {
            let [low, high] = [-0.5, 0.5].map(|side| rounded(bar.argument + side * width, width));
            format!("{low} to {high}: {}", crate::wording::counted(bar.value as u64, "run"))
        }));
    let chart = plot(ui, numbered(), title)
        .y_grid_spacer(|input| marks((0.0, input.bounds.1), (input.base_step_size * 1.5).max(1.0)));
    chart
        .include_x(start - width)
        .include_x(start + (counts.len() + 1) as f64 * width)
        .show(ui, |plot| plot.bar_chart(bars))
        .response
}

pub(super) fn line(ui: &mut Ui, curve: &[(f64, Estimate)], along: &Along, title: &str) -> Response {
    let (accent, curve) = (palette(ui).simulations.accent, thinned(curve));
    let name_at = |place: f64| along.names.get(place as usize).filter(|_| place >= 0.0).cloned();
    let across = if along.names.is_empty() {
        numbered()
    } else {
        AxisHints::new_x().formatter(|mark, _| name_at(mark.value).unwrap_or_default())
    };
    let mut chart = plot(ui, across, title).label_formatter(|hover| {
        let HoverPosition::NearDataPoint { position, .. } = hover else { return None };
        Some(format!(
            "{} at {}",
            rounded(position.y, 0.0),
            name_at(position.x).unwrap_or_else(|| rounded(position.x, 0.0))
        ))
    });
    if !along.names.is_empty() {
        chart = chart
            .x_grid_spacer(|input| marks(input.bounds, (input.base_step_size * 4.0).max(1.0)))
            .include_x(-0.5)
            .include_x(along.names.len() as f64 - 0.5);
    }
    let means: Vec<[f64; 2]> = curve.iter().map(|(place, estimate)| [*place, estimate.mean]).collect();
    let places: Vec<f64> = curve.iter().map(|(place, _)| *place).collect();
    let [lows, highs] = [0, 1].map(|end| {
        curve.iter().map(|(_, estimate)| estimate.ci95.map_or(estimate.mean, |ends| ends[end])).collect::<Vec<_>>()
    });
    let shown = chart.show(ui, |plot| {
        // Between names there is nothing for a line to stand for.
        if along.names.is_empty() && places.len() > 1 {
            plot.add(
                FilledArea::new("", &places, &lows, &highs).fill_color(accent.gamma_multiply(0.2)).allow_hover(false),
            );
            plot.line(Line::new("", means.clone()).color(accent).width(2.0));
        }
        if places.len() <= MOST_MARKS || !along.names.is_empty() {
            for ((place, low), high) in places.iter().zip(&lows).zip(&highs) {
                plot.line(Line::new("", vec![[*place, *low], [*place, *high]]).color(accent).width(1.2));
            }
            plot.points(Points::new("", means).color(accent).radius(3.5));
        }
    });
    shown.response
}

pub(super) fn history(ui: &mut Ui, [tries, best]: &[Vec<[f64; 2]>; 2]) -> Response {
    let (accent, faint) = (palette(ui).simulations.accent, palette(ui).weak_text.gamma_multiply(0.55));
    // The worst tries would squeeze the line flat.
    let goal = best.last().map_or(0.0, |[_, mean]| *mean);
    let mut gaps: Vec<f64> = tries.iter().map(|[_, mean]| (mean - goal).abs()).collect();
    gaps.sort_by(f64::total_cmp);
    let widest = gaps
        .get(gaps.len() * 4 / 5)
        .copied()
        .unwrap_or(0.0)
        .max(best.first().map_or(0.0, |[_, mean]| (mean - goal).abs()));
    let near: Vec<[f64; 2]> = tries.iter().filter(|[_, mean]| (mean - goal).abs() <= widest).copied().collect();
    let chart = plot(ui, numbered(), "Runs made").label_formatter(|hover| {
        let HoverPosition::NearDataPoint { position, .. } = hover else { return None };
        Some(format!("{} at run {}", rounded(position.y, 0.0), position.x))
    });
    let shown = chart.show(ui, |plot| {
        plot.points(Points::new("", thinned(&near)).color(faint).radius(2.0));
        plot.line(Line::new("", best.clone()).color(accent).width(2.0));
    });
    shown.response
}
