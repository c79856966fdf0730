//! The designs of a comparison in one chart, for each thing that they send or measure.

use ecolor::Color32;
use quadevs_kernel::{Report, Value};

use super::profiles::{Profile, STEPS};
use super::{Comparison, Outcome};
use crate::figure::palette::Palette;
use crate::figure::plot::chart::{BAND_OPACITY, Chart, Form};
use crate::figure::plot::over_time::time_title;
use crate::figure::plot::scale::{Scale, value_text};
use crate::figure::plot::steps::Curve;
use crate::figure::time_axis::TimeAxis;
use crate::recording::{Field, Recording, Track};
use crate::wording::{counted, seconds_in};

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

/// Of the stretches of a profile, in ticks.
fn middles(end: i64) -> impl Iterator<Item = f64> {
    (0..STEPS).map(move |step| (step as f64 + 0.5) / STEPS as f64 * end as f64)
}

fn bands(profile: &Profile, end: i64, colour: Color32) -> Vec<(Form, Color32)> {
    let steps = Vec::from_iter(middles(end).zip(&profile.steps).map(|(at, step)| step.map(|estimate| (at, estimate))));
    let mut forms = Vec::new();
    for stretch in steps.split(Option::is_none).filter(|stretch| !stretch.is_empty()) {
        // An interval from a few runs is so wide that it would flatten all else.
        let band = stretch.iter().flatten().map(|(at, estimate)| {
            let [low, high] = estimate.ci95.unwrap_or([estimate.mean; 2]);
            [*at, low.max(estimate.min), high.min(estimate.max)]
        });
        let means = Vec::from_iter(stretch.iter().flatten().map(|(at, estimate)| [*at, estimate.mean]));
        forms.push((Form::Band(band.collect()), colour.gamma_multiply(BAND_OPACITY)));
        forms.push((if means.len() == 1 { Form::Dots(means, 1.5) } else { Form::Line(means) }, colour));
    }
    forms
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
            let Some((report, recording)) = sample else { continue };
            let (recording, name) = (recording.read(), Value::Text(design.name.as_str().into()));
            let Some((track, field)) = topic.find(&recording) else { continue };
            let (tick, end) = (seconds_in(recording.resolution), reached(report, &recording));
            let mut add = |at: f64, values: [f64; 3]| {
                let values = values.map(|value| if topic.is_duration { value * tick } else { value });
                rows.push(
                    [name.clone()]
                        .into_iter()
                        .chain([at * tick].into_iter().chain(values).map(Value::Number))
                        .collect(),
                );
            };
            match profiles.get(&topic.port).filter(|_| topic.is_measure) {
                Some(profile) => middles(end)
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

    /// With a caption that says what is drawn. Its numbers are in the ticks of the first design.
    pub(crate) fn chart(&self, topic: &Topic, width: f32, colours: &Palette) -> Option<(Chart, String)> {
        let first = self.outcomes.first()?;
        let resolution = first.sample.as_ref()?.1.read().resolution;
        let unit = topic.is_duration.then_some(resolution);
        let (mut forms, mut legend, mut readings, mut latest, mut runs) =
            (Vec::new(), Vec::new(), Vec::new(), 0.0_f64, 1);
        for (Outcome { design, sample, profiles, .. }, colour) in
            self.outcomes.iter().zip(colours.series.iter().cycle())
        {
            let (report, recording) = sample.as_ref()?;
            let recording = recording.read();
            let Some((track, field)) = topic.find(&recording) else { continue };
            let (end, ratio) = (reached(report, &recording), seconds_in(recording.resolution) / seconds_in(resolution));
            let axis = TimeAxis::of_run(&design.simulation, recording.resolution, end);
            let profile = profiles.get(&topic.port).filter(|_| topic.is_measure);
            runs = runs.max(profile.map_or(1, |profile| profile.runs));
            let own = profile.map_or_else(
                || Curve::of(track, field, end, *colour).forms(&axis, width, None),
                |profile| bands(profile, end, *colour),
            );
            for (mut form, colour) in own {
                if let Form::Line(points) | Form::Dots(points, _) = &form {
                    let own_unit = topic.is_duration.then_some(recording.resolution);
                    readings.extend(points.iter().map(|[at, value]| {
                        let text = format!(
                            "{}: {}\n{}",
                            design.name,
                            value_text(*value, own_unit),
                            axis.rough_reading(*at + 0.5)
                        );
                        ([at * ratio, value * if topic.is_duration { ratio } else { 1.0 }], text)
                    }));
                }
                form.stretch([ratio, if topic.is_duration { ratio } else { 1.0 }]);
                forms.push((form, colour));
            }
            legend.extend((self.outcomes.len() > 1).then(|| (design.name.clone(), *colour)));
            latest = latest.max(end as f64 * ratio);
        }
        let simulation = &first.design.simulation;
        let axis = TimeAxis::of_run(simulation, resolution, latest as i64);
        let scales =
            [Scale::Time(axis), Scale::around(forms.iter().map(|(form, _)| form.extent(1)).collect(), unit, false)];
        let warm_up = simulation
            .time_of(&simulation.warm_up, resolution)
            .ok()
            .and_then(|time| time.ticks())
            .filter(|_| topic.is_measure);
        let title = topic.title();
        let titles = [time_title(&axis), title.rsplit(" / ").next().unwrap_or_default().to_owned()];
        let caption = if runs > 1 {
            format!("Mean of {} at each time, with its 95% band", counted(runs as u64, "run"))
        } else {
            format!("Seed {}", self.seed)
        };
        Some((
            Chart { legend, readings, warm_up: warm_up.unwrap_or(0) as f64, ..Chart::new(scales, titles, forms) },
            caption,
        ))
    }
}
