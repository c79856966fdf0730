//! An experiment's results as charts.

use quadevs_kernel::{Estimate, Sensitivity};

use super::chart::{BAND_OPACITY, Chart, Form, Layer, extent_of, shade};
use super::experiment::{Along, Grid, Histogram};
use super::scale::{Scale, padded};
use super::thinning::extremes;
use crate::figure::palette::Palette;
use crate::results::recording::Extent;
use crate::results::wording::counted;
use crate::results::wording::experiment::{self as words, rounded};

/// With more points than this, a line has no dots or whiskers of its own.
const MOST_MARKS: usize = 60;
/// More than a screen can show.
const MOST_DRAWN: usize = 4000;

fn fitted(forms: Vec<(Form, ecolor::Color32)>, titles: [&str; 2], are_whole: bool) -> Chart {
    let layers = vec![Layer::unnamed(forms)];
    let scales =
        [Scale::around(extent_of(&layers, 0), None, are_whole), Scale::around(extent_of(&layers, 1), None, false)];
    Chart::new(scales, titles.map(str::to_owned), layers)
}

pub(crate) fn histogram(Histogram { start, width, counts }: &Histogram, title: &str, colours: &Palette) -> Chart {
    let bins = (0_u32..).zip(counts).map(|(bin, count)| (start + f64::from(bin) * width, *count));
    let fill = colours.simulations.accent.gamma_multiply(0.8);
    let bars =
        bins.clone().map(|(low, count)| (Form::Box([[low, 0.0], [low + width, count as f64]], String::new()), fill));
    let mut chart = fitted(bars.collect(), [title, "Runs"], false);
    chart.scales[1] =
        Scale::Numbers { range: Extent { low: 0.0, ..chart.scales[1].range() }, unit: None, are_whole: true };
    chart.readings.extend(bins.map(|(low, count)| {
        let text = format!("{} to {}: {}", rounded(low, *width), rounded(low + width, *width), counted(count, "run"));
        ([low + width / 2.0, count as f64], text)
    }));
    chart
}

pub(crate) fn curve(curve: &[(f64, Estimate)], along: &Along, titles: [&str; 2], colours: &Palette) -> Chart {
    let curve = extremes(curve, MOST_DRAWN, |(_, estimate)| estimate.mean);
    let (accent, mut forms) = (colours.simulations.accent, Vec::new());
    let means = Vec::from_iter(curve.iter().map(|(place, estimate)| [*place, estimate.mean]));
    let spans = Vec::from_iter(curve.iter().map(|(place, estimate)| {
        let [low, high] = estimate.ci95.unwrap_or([estimate.mean; 2]);
        [*place, low, high]
    }));
    // Between names, or counts of things, there is nothing for a line to stand for.
    let are_separate = along.unit.is_none() && means.iter().all(|[place, _]| place.fract() == 0.0);
    if !are_separate && means.len() > 1 {
        forms.extend([
            (Form::Band(spans.clone()), accent.gamma_multiply(BAND_OPACITY)),
            (Form::Line(means.clone()), accent),
        ]);
    }
    if are_separate || means.len() <= MOST_MARKS {
        forms
            .extend(spans.iter().map(|[place, low, high]| (Form::Line(vec![[*place, *low], [*place, *high]]), accent)));
        forms.push((Form::Dots(means.clone(), if means.len() <= MOST_MARKS { 3.5 } else { 2.0 }), accent));
    }
    let mut chart = fitted(forms, titles, are_separate);
    if !along.names.is_empty() {
        chart.scales[0] = Scale::of_names(along.names.clone());
    }
    let name = |place: f64| along.names.get(place as usize).cloned().unwrap_or_else(|| rounded(place, 0.0));
    chart.readings.extend(
        means.iter().map(|[place, mean]| ([*place, *mean], format!("{} at {}", rounded(*mean, 0.0), name(*place)))),
    );
    chart
}

pub(crate) fn history([tries, best]: &[Vec<[f64; 2]>; 2], title: &str, colours: &Palette) -> Chart {
    // The worst tries would squeeze the line flat.
    let goal = best.last().map_or(0.0, |[_, mean]| *mean);
    let mut gaps: Vec<f64> = tries.iter().map(|[_, mean]| (mean - goal).abs()).collect();
    gaps.sort_by(f64::total_cmp);
    let widest = gaps
        .get(gaps.len() * 4 / 5)
        .copied()
        .unwrap_or(0.0)
        .max(best.first().map_or(0.0, |[_, mean]| (mean - goal).abs()));
    let near = Vec::from_iter(tries.iter().filter(|[_, mean]| (mean - goal).abs() <= widest).copied());
    let near = extremes(&near, MOST_DRAWN, |[_, mean]| *mean);
    let readings =
        near.iter().map(|[run, mean]| ([*run, *mean], format!("{} at run {run}", rounded(*mean, 0.0)))).collect();
    let forms = vec![
        (Form::Dots(near, 2.0), colours.weak_text.gamma_multiply(0.55)),
        (Form::Line(best.clone()), colours.simulations.accent),
    ];
    Chart { readings, ..fitted(forms, ["Runs made", title], true) }
}

pub(crate) fn heat_map(grid: &Grid, title: &str, colours: &Palette) -> Chart {
    let range: Extent = grid.means.iter().flatten().copied().map(Extent::of).collect();
    let ([across, up], [first, second]) = (&grid.steps, &grid.titles);
    let mut chart = Chart::new(grid.steps.clone().map(Scale::of_names), grid.titles.clone(), Vec::new());
    let mut cells = Vec::new();
    for (index, mean) in grid.means.iter().enumerate().filter_map(|(index, mean)| Some((index, (*mean)?))) {
        let (column, row, text) = (index % across.len(), index / across.len(), rounded(mean, 0.0));
        let [x, y] = [column as f64, row as f64];
        let share = if range.high > range.low { (mean - range.low) / (range.high - range.low) } else { 0.0 };
        chart.readings.push(([x, y], format!("{title}: {text}\n{first}: {}\n{second}: {}", across[column], up[row])));
        cells.push((Form::Box([[x - 0.5, y - 0.5], [x + 0.5, y + 0.5]], text), shade(colours, share as f32)));
    }
    Chart { key: Some(range), layers: vec![Layer::unnamed(cells)], ..chart }
}

/// Sobol indices with their 95% intervals. The parameter that matters most is on top.
pub(crate) fn bars(names: &[String], sensitivity: &Sensitivity, colours: &Palette) -> Chart {
    const THICKNESS: f64 = 0.36;
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|left, right| sensitivity.total[*left].value.total_cmp(&sensitivity.total[*right].value));
    let across = Scale::Numbers {
        range: Extent { low: 0.0, ..padded(Extent { low: 0.0, high: 1.0 }) },
        unit: None,
        are_whole: false,
    };
    let up = Scale::of_names(order.iter().map(|parameter| names[*parameter].clone()).collect());
    let mut chart = Chart::new([across, up], ["Share of the variance".to_owned(), String::new()], Vec::new());
    let [alone, in_all] = [0.45, 0.85].map(|strength| colours.simulations.accent.gamma_multiply(strength));
    chart.layers = vec![
        Layer::named("alone (first order)", alone, Vec::new()),
        Layer::named("with others (total)", in_all, Vec::new()),
    ];
    for (row, parameter) in (0_u32..).map(f64::from).zip(order) {
        let (first, total) = (&sensitivity.first[parameter], &sensitivity.total[parameter]);
        for (layer, (index, side)) in chart.layers.iter_mut().zip([(first, THICKNESS), (total, -THICKNESS)]) {
            layer
                .forms
                .push((Form::Box([[0.0, row], [index.value.max(0.0), row + side]], String::new()), layer.colour));
            layer.forms.push((Form::Line(index.ci95.map(|end| [end, row + side / 2.0]).into()), colours.strong_text));
        }
        chart.readings.push((
            [0.5, row],
            format!("{}: alone {}, with others {}", names[parameter], words::index(first), words::index(total)),
        ));
    }
    chart
}
