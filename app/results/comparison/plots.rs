//! The designs of a comparison in one chart, for each thing that they send or measure.

use ecolor::Color32;
use quadevs_kernel::{Estimate, Report, Value};

use super::profiles::Profile;
use super::{Comparison, Outcome};
use crate::figure::palette::Palette;
use crate::figure::plot::chart::{BAND_OPACITY, Chart, Form, Layer};
use crate::figure::plot::over_time::time_title;
use crate::figure::plot::scale::Scale;
use crate::figure::plot::steps::Curve;
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Extent, Field, Recording, Track};
use crate::results::wording::{counted, seconds_in, short_time};

/// One field of a port, or a measure.
#[derive(Clone, PartialEq)]
pub(crate) struct Topic {
    port: String,
    key: Value,
    is_measure: bool,
    is_duration: bool,
}

impl Topic {
    pub(crate) fn title(&self) -> String {
        if self.key == Value::Nil { self.port.clone() } else { format!("{} / {}", self.port, self.key.to_plain_text()) }
    }

    fn find<'a>(&self, recording: &'a Recording) -> Option<(&'a Track, &'a Field)> {
        let track = if self.is_measure { recording.measure(&self.port) } else { recording.track(&self.port) }?;
        Some((track, track.fields.iter().find(|field| field.key == self.key && field.is_duration == self.is_duration)?))
    }
}

/// The tick at which a run ended, or its last value came if it failed.
pub(crate) fn reached(report: &Report, recording: &Recording) -> i64 {
    let lasts = recording.tracks.iter().chain(&recording.measures).filter_map(|track| track.ticks.last().copied());
    lasts.chain(report.end.and_then(|end| end.ticks())).max().unwrap_or(0)
}

/// A step for the mean of each stretch, within its interval.
fn bands(profile: &Profile, colour: Color32) -> Vec<(Form, Color32)> {
    let steps =
        Vec::from_iter(profile.stretches.edges().zip(&profile.steps).map(|(edges, step)| Some((edges, (*step)?))));
    let mut forms = Vec::new();
    for unbroken in steps.split(Option::is_none).filter(|unbroken| !unbroken.is_empty()) {
        let (mut band, mut means) = (Vec::new(), Vec::new());
        for (edges, estimate) in unbroken.iter().flatten() {
            let [low, high] = estimate.ci95.unwrap_or([estimate.mean; 2]);
            band.extend(edges.map(|at| [at, low, high]));
            means.extend(edges.map(|at| [at, estimate.mean]));
        }
        forms.push((Form::Band(band), colour.gamma_multiply(BAND_OPACITY)));
        forms.push((Form::Line(means), colour));
    }
    forms
}

/// What the scale must hold. An interval from a few runs is so wide that it would flatten all else, so it may run
/// off the plot where no run went.
fn heights_of(profile: &Profile) -> Extent {
    let heights = |estimate: &Estimate| {
        let [low, high] = estimate.ci95.unwrap_or([estimate.mean; 2]);
        Extent { low: low.max(estimate.min), high: high.min(estimate.max) }
    };
    profile.steps.iter().flatten().map(heights).collect()
}

impl Comparison {
    /// Those of the first design: its measures, led by those that differ most, and then its ports.
    pub(crate) fn topics(&self) -> Vec<Topic> {
        let Some((report, recording)) = self.outcomes.first().and_then(|first| first.sample.as_ref()) else {
            return Vec::new();
        };
        let recording = recording.read();
        let mut measures =
            Vec::from_iter(report.measures.iter().filter_map(|measure| recording.measure(&measure.title())));
        measures.sort_by_cached_key(|track| self.rank(&format!("{} / mean", track.port)));
        let tracks = measures.into_iter().chain(&recording.tracks);
        let topic = |track: &Track, field: &Field| Topic {
            port: track.port.clone(),
            key: field.key.clone(),
            is_measure: track.measure.is_some(),
            is_duration: field.is_duration,
        };
        tracks.flat_map(|track| track.fields.iter().map(move |field| topic(track, field))).collect()
    }

    /// The titles and the rows of a table of what its chart shows. Times and durations are in seconds.
    pub(crate) fn numbers(&self, topic: &Topic) -> (Vec<String>, Vec<Vec<Value>>) {
        let mut rows = Vec::new();
        for Outcome { design, sample, profiles, .. } in &self.outcomes {
            let Some((_, recording)) = sample else { continue };
            let (recording, name) = (recording.read(), Value::Text(design.name.as_str().into()));
            let Some((track, field)) = topic.find(&recording) else { continue };
            let tick = seconds_in(recording.resolution);
            let mut add = |at: f64, values: [f64; 3]| {
                let values = values.map(|value| if topic.is_duration { value * tick } else { value });
                rows.push(
                    [name.clone()]
                        .into_iter()
                        .chain([at * tick].into_iter().chain(values).map(Value::Number))
                        .collect(),
                );
            };
            match profiles.get(&topic.port).filter(|profile| topic.is_measure && !profile.is_alike_in_all) {
                Some(profile) => profile
                    .stretches
                    .edges()
                    .map(|[from, to]| from.midpoint(to))
                    .zip(&profile.steps)
                    .filter_map(|(at, step)| Some((at, (*step)?)))
                    .for_each(|(at, estimate)| {
                        let [low, high] = estimate.ci95.unwrap_or([f64::NAN; 2]);
                        add(at, [estimate.mean, low, high]);
                    }),
                None => (track.ticks[field.first..].iter().zip(field.series.values()))
                    .for_each(|(at, value)| add(*at as f64, [*value, f64::NAN, f64::NAN])),
            }
        }
        let title = topic.title() + if topic.is_duration { " (seconds)" } else { "" };
        (["design", "time (seconds)", &title, "low", "high"].map(String::from).into(), rows)
    }

    /// The time until the longest run ends, in the ticks of the first design.
    pub(crate) fn time_axis(&self) -> Option<TimeAxis> {
        let first = self.outcomes.first()?;
        let resolution = first.sample.as_ref()?.1.read().resolution;
        let mut latest = 0.0_f64;
        for outcome in &self.outcomes {
            let (report, recording) = outcome.sample.as_ref()?;
            let recording = recording.read();
            let ratio = seconds_in(recording.resolution) / seconds_in(resolution);
            latest = latest.max(reached(report, &recording) as f64 * ratio);
        }
        Some(TimeAxis::of_run(&first.design.simulation, resolution, latest as i64))
    }

    /// With a caption that says what is drawn. `axis` is all or a part of [`Self::time_axis`].
    pub(crate) fn chart(&self, topic: &Topic, axis: TimeAxis, width: f32, colours: &Palette) -> (Chart, String) {
        let (mut layers, mut heights) = (Vec::new(), Extent::EMPTY);
        let mut profiles = Vec::new();
        for (outcome, colour) in self.outcomes.iter().zip(colours.series.iter().cycle()) {
            let Some((report, recording)) = &outcome.sample else { continue };
            let recording = recording.read();
            let Some((track, field)) = topic.find(&recording) else { continue };
            let ratio = seconds_in(recording.resolution) / seconds_in(axis.resolution);
            let value_ratio = if topic.is_duration { ratio } else { 1.0 };
            let profile = outcome.profiles.get(&topic.port).filter(|_| topic.is_measure);
            profiles.extend(profile);
            // All of the run sets the scale, so that it holds still while the user zooms.
            let (mut forms, Extent { low, high }) = match profile.filter(|profile| !profile.is_alike_in_all) {
                Some(profile) => (bands(profile, *colour), heights_of(profile)),
                None => {
                    let own_axis = axis.showing(Extent { low: axis.start / ratio, high: axis.end / ratio });
                    let curve = Curve::of(track, field, reached(report, &recording), *colour);
                    (curve.forms(&own_axis, width, None), field.series.extent())
                }
            };
            heights = heights.with(Extent { low: low * value_ratio, high: high * value_ratio });
            for (form, _) in &mut forms {
                form.stretch([ratio, value_ratio]);
            }
            let name = if self.outcomes.len() > 1 { &outcome.design.name } else { "" };
            layers.push(Layer::named(name, *colour, forms));
        }
        let unit = topic.is_duration.then_some(axis.resolution);
        let scales = [Scale::Time(axis), Scale::around(heights, unit, false)];
        let simulation = &self.outcomes[0].design.simulation;
        let warm_up = simulation.time_of(&simulation.warm_up, axis.resolution).ok().and_then(|time| time.ticks());
        let warm_up = warm_up.filter(|_| topic.is_measure).unwrap_or(0) as f64;
        let title = topic.title();
        let titles = [time_title(&axis), title.rsplit(" / ").next().unwrap_or_default().to_owned()];
        (Chart { warm_up, ..Chart::new(scales, titles, layers) }, self.caption(&profiles))
    }

    fn caption(&self, profiles: &[&Profile]) -> String {
        let Some(most) = profiles.iter().map(|profile| profile.runs).max() else {
            return format!("Seed {}", self.seed);
        };
        let runs = counted(most as u64, "run");
        let means = profiles.iter().filter(|profile| !profile.is_alike_in_all);
        let mut lengths: Vec<String> = means.map(|profile| short_time(profile.stretches.length)).collect();
        lengths.sort();
        lengths.dedup();
        if lengths.is_empty() {
            return format!("The same in {runs}");
        }
        format!("Mean of {runs} over each {}, with its 95% band", lengths.join(" or "))
    }
}
