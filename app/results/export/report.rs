//! A comparison as one HTML file, which needs no network and no script.

use std::fmt::{self, Write};

use super::svg::Escaped;
use super::{Figure, Subject};
use crate::figure::palette::LIGHT;
use crate::figure::picture::PixelCache;
use crate::figure::time_axis::TimeAxis;
use crate::results::comparison::plots::reached;
use crate::results::comparison::words::HOW_TO_READ;
use crate::results::comparison::{Comparison, Outcome};
use crate::results::wording::{brief, counted};

const WIDTH: f32 = 900.0;
/// Figures are left out once they come to this many bytes, so that the file can be mailed.
const FIGURE_BYTES: usize = 4_000_000;

struct Page<'a> {
    comparison: &'a Comparison,
    html: String,
    figures: usize,
    figure_bytes: usize,
    left_out: u64,
}

/// `file` is the name of the project's file.
pub(crate) fn report(comparison: &Comparison, file: &str) -> String {
    let mut page = Page { comparison, html: String::new(), figures: 0, figure_bytes: 0, left_out: 0 };
    // Writing to a string cannot fail.
    let _ = page.write(file);
    page.html
}

/// A description as HTML. Only Markdown's marks of emphasis are heeded, so that no link, image or tag can get in.
fn emphasised(description: &str) -> String {
    let marked = |html: String, (mark, tag): (&str, &str)| {
        let pieces = Vec::from_iter(html.split(mark));
        let is_phrase = |piece: &&str| !piece.is_empty() && piece.trim() == *piece && !piece.contains(['\n', '<']);
        if pieces.len().is_multiple_of(2) || !pieces.iter().skip(1).step_by(2).all(is_phrase) {
            return html;
        }
        pieces
            .chunks(2)
            .map(|pair| pair.get(1).map_or(pair[0].to_owned(), |phrase| format!("{}<{tag}>{phrase}</{tag}>", pair[0])))
            .collect()
    };
    [("`", "code"), ("**", "strong"), ("*", "em")].into_iter().fold(Escaped(description).to_string(), marked)
}

impl Page<'_> {
    fn element(&mut self, tag: &str, class: &str, text: &str) -> fmt::Result {
        let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
        if text.trim().is_empty() { Ok(()) } else { writeln!(self.html, "<{tag}{class}>{}</{tag}>", Escaped(text)) }
    }

    fn prose(&mut self, description: &str) -> fmt::Result {
        if description.trim().is_empty() {
            Ok(())
        } else {
            writeln!(self.html, "<p class=\"prose\">{}</p>", emphasised(description))
        }
    }

    /// Each row says whether it stands out.
    fn table(
        &mut self,
        class: &str,
        titles: &[&str],
        rows: impl IntoIterator<Item = (bool, Vec<String>)>,
    ) -> fmt::Result {
        write!(self.html, "<table class=\"{class}\">\n<thead><tr>")?;
        titles.iter().try_for_each(|title| write!(self.html, "<th>{}</th>", Escaped(title)))?;
        writeln!(self.html, "</tr></thead>\n<tbody>")?;
        for (stands_out, cells) in rows {
            write!(
                self.html,
                "<tr{}><th scope=\"row\">{}</th>",
                if stands_out { " class=\"clear\"" } else { "" },
                Escaped(&cells[0])
            )?;
            cells[1..].iter().try_for_each(|cell| write!(self.html, "<td>{}</td>", Escaped(cell)))?;
            writeln!(self.html, "</tr>")?;
        }
        writeln!(self.html, "</tbody></table>")
    }

    fn figure(&mut self, draw: impl FnOnce() -> Option<Figure>) -> fmt::Result {
        let is_full = self.figure_bytes > FIGURE_BYTES - FIGURE_BYTES / 20;
        match (!is_full).then(draw).flatten().map(|figure| figure.svg(self.figures)) {
            Some(svg) if self.figure_bytes + svg.len() <= FIGURE_BYTES => {
                (self.figures, self.figure_bytes) = (self.figures + 1, self.figure_bytes + svg.len());
                return writeln!(self.html, "<figure>\n{svg}</figure>");
            }
            None if !is_full => (),
            _ => self.left_out += 1,
        }
        Ok(())
    }

    fn write(&mut self, file: &str) -> fmt::Result {
        let Comparison { outcomes, .. } = self.comparison;
        let names = Vec::from_iter(outcomes.iter().map(|outcome| outcome.design.name.as_str()));
        let title = format!("{}: {}", file.trim_end_matches(".ron"), names.join(", "));
        writeln!(self.html, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(self.html, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        self.element("title", "", &title)?;
        writeln!(self.html, "<style>\n{}</style>\n</head>\n<body>", include_str!("report.css"))?;
        self.element("h1", "", &title)?;
        self.comparison.headlines().iter().try_for_each(|line| self.element("p", "answer", line))?;
        self.prose(outcomes.last().map_or("", |last| &last.design.project.description))?;
        self.warnings()?;
        self.results()?;
        self.models(&names)?;
        self.plots()?;
        self.element("h2", "", "To repeat it")?;
        let made = format!("Made by QuaDEVS {} from {file}. {}", env!("CARGO_PKG_VERSION"), self.comparison.seeds());
        self.element("p", "", &made)?;
        let row = |outcome: &Outcome| {
            let fingerprint = outcome.sample.as_ref().map(|(report, _)| format!("{:016x}", report.fingerprint));
            (
                false,
                vec![
                    outcome.design.name.clone(),
                    outcome.runs.to_string(),
                    outcome.failed.to_string(),
                    fingerprint.unwrap_or_default(),
                ],
            )
        };
        self.table(
            "runs",
            &["Simulation", "Runs", "Failed", &format!("Fingerprint with seed {}", self.comparison.seed)],
            outcomes.iter().map(row),
        )?;
        let files = Vec::from_iter(self.comparison.files_read.iter().map(String::as_str));
        self.element(
            "p",
            "note",
            &if files.is_empty() { String::new() } else { format!("The runs read {}.", files.join(", ")) },
        )?;
        writeln!(self.html, "</body>\n</html>")
    }

    fn warnings(&mut self) -> fmt::Result {
        let mut lines = self.comparison.failures();
        for Outcome { design, warnings, sample, .. } in &self.comparison.outcomes {
            let shortfall = sample.as_ref().and_then(|(_, recording)| recording.read().shortfall());
            lines.extend(
                warnings
                    .iter()
                    .map(ToString::to_string)
                    .chain(shortfall)
                    .map(|line| format!("{}: {line}", design.name)),
            );
        }
        if lines.is_empty() {
            return Ok(());
        }
        writeln!(self.html, "<h2>Warnings</h2>\n<ul class=\"warnings\">")?;
        lines.iter().try_for_each(|line| self.element("li", "", line))?;
        writeln!(self.html, "</ul>")
    }

    fn results(&mut self) -> fmt::Result {
        let comparison = self.comparison;
        let Some((first, others)) = comparison.outcomes.split_first() else { return Ok(()) };
        self.element("h2", "", "Results")?;
        self.element("p", "", &comparison.seeds())?;
        let shared = comparison.ranked(false);
        for other in others {
            let names = Vec::from_iter(
                shared
                    .iter()
                    .filter(|name| other.findings.get(**name).is_some_and(|finding| finding.difference.is_some())),
            );
            let row = |name: &&&str| {
                let [mean, ..] = first.cells(name);
                (other.differs_clearly(name), [name.to_string(), mean].into_iter().chain(other.cells(name)).collect())
            };
            if !names.is_empty() {
                self.element("h3", "", &format!("{} against {}", other.design.name, first.design.name))?;
                self.table(
                    "results",
                    &["Result", &first.design.name, &other.design.name, "Difference", "In words"],
                    names.iter().map(row),
                )?;
            }
        }
        for (position, outcome) in comparison.outcomes.iter().enumerate() {
            let own = if others.is_empty() { shared.clone() } else { comparison.unshared(position) };
            let numbers = own
                .into_iter()
                .filter(|name| outcome.is_main(name))
                .map(|name| vec![name.to_owned(), outcome.cells(name)[0].clone()]);
            let statistics = outcome.sample.iter().flat_map(|(report, _)| &report.statistics);
            let texts = statistics.filter(|(name, _)| !outcome.findings.contains_key(name.as_str()));
            let rows = Vec::from_iter(numbers.chain(
                texts.map(|(name, value)| vec![format!("{name} (seed {})", comparison.seed), brief(value, 600)]),
            ));
            if !rows.is_empty() {
                self.element(
                    "h3",
                    "",
                    &if others.is_empty() { String::new() } else { format!("Not compared: {}", outcome.design.name) },
                )?;
                self.table("own", &["Result", &outcome.design.name], rows.into_iter().map(|row| (false, row)))?;
            }
        }
        self.element(
            "p",
            "note",
            match (comparison.replications, others.len()) {
                (1, _) => "One run is only one case. With more replications, each result has an interval.",
                (_, 0) => "± is half the width of a 95% interval.",
                _ => HOW_TO_READ,
            },
        )
    }

    fn models(&mut self, names: &[&str]) -> fmt::Result {
        let outcomes = &self.comparison.outcomes;
        self.element("h2", "", "What was simulated")?;
        for (position, Outcome { design, .. }) in outcomes.iter().enumerate() {
            let Some(index) = design.project.model_index(&design.simulation.model) else { continue };
            let (above, model) = (&design.project.models[..index], &design.project.models[index]);
            if outcomes[..position]
                .iter()
                .all(|earlier| earlier.design.project.model(&earlier.design.simulation.model) != Some(model))
            {
                self.prose(&model.description)?;
                let owner = if position == 0 { "" } else { design.name.as_str() };
                self.figure(|| model.composition().map(|_| Figure::of_diagram(model, above, owner, WIDTH)))?;
            }
        }
        let descriptions =
            Vec::from_iter(outcomes.iter().map(|outcome| outcome.design.simulation.description.replace("**", "")));
        let described = descriptions
            .iter()
            .any(|text| !text.is_empty())
            .then(|| (false, [vec!["Description".to_owned()], descriptions].concat()));
        let settings = self
            .comparison
            .settings()
            .into_iter()
            .map(|(name, values)| (values.iter().any(|value| *value != values[0]), [vec![name], values].concat()));
        self.table("settings", &[&["Setting"], names].concat(), described.into_iter().chain(settings))?;
        self.comparison.remarks().iter().try_for_each(|line| self.element("p", "note", line))
    }

    fn plots(&mut self) -> fmt::Result {
        let (comparison, start) = (self.comparison, self.html.len());
        for topic in comparison.topics() {
            let draw = |(chart, caption): (_, String)| Figure::of_chart(&topic.title(), &caption, &chart, WIDTH);
            self.figure(|| comparison.time_axis().map(|axis| draw(comparison.chart(&topic, axis, WIDTH, &LIGHT))))?;
        }
        for (design, (report, recording)) in
            comparison.outcomes.iter().filter_map(|outcome| Some((&outcome.design, outcome.sample.as_ref()?)))
        {
            let recording = &*recording.read();
            let end = recording.shapes.cut.unwrap_or(reached(report, recording));
            let axis = TimeAxis::of_run(&design.simulation, recording.resolution, end);
            for picture in 0..recording.shapes.pictures.len() {
                let subject = Subject { simulation: design.name.clone(), picture, axis };
                self.figure(|| Some(subject.figure(recording, end as f64, WIDTH, &mut PixelCache::default())))?;
            }
            for track in recording.tracks.iter().filter(|track| track.has_frames()) {
                let last = (0..track.ticks.len())
                    .rev()
                    .find_map(|index| Some((axis.reading(track.ticks[index]), track.frame(index)?)));
                let title = format!("{}: {}", design.name, track.port);
                self.figure(|| {
                    last.map(|(time, frame)| Figure::of_frame(&title, &time, frame, track.shading, WIDTH * 0.7))
                })?;
            }
        }
        if self.left_out > 0 {
            self.element(
                "p",
                "note",
                &format!("To keep this file small, it leaves out {}.", counted(self.left_out, "more figure")),
            )?;
        }
        if self.html.len() > start {
            self.html.insert_str(start, "<h2>Over time</h2>\n");
        }
        Ok(())
    }
}
