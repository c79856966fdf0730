//! A line under the toolbar, while there is something to say about why the debugger stopped.

use egui::{Align, Color32, Frame, Label, Layout, RichText, Sense, Ui, vec2};
use quadevs_kernel::Problem;
use quadevs_kernel::debug::{Goal, Halt};

use super::wording;
use crate::results::wording::severity::Severity;
use crate::results::wording::{advice, brief_value, ending, statistic};
use crate::studio::state::debugging::{Request, Session, Snapshot};
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{named, with_code};

struct Banner {
    /// `None` is plain news.
    severity: Option<Severity>,
    text: String,
    button: Option<&'static str>,
}

/// Returns whether the user agreed to start the programs again.
pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, session: &Session) -> bool {
    let Some(snapshot) = &session.snapshot else { return false };
    if session.is_stale {
        let text = "The project has changed. This run is still of the old version.".to_owned();
        let banner = Banner { severity: Some(Severity::Warning), text, button: Some("Run the new one to here") };
        if banner.show(ui).0 {
            scene.debug(Request::Afresh(Goal::Position(snapshot.position)));
        }
    }
    let is_asking = snapshot.halt == Halt::WouldRestartPrograms;
    let Some(banner) = Banner::of(snapshot).filter(|_| is_asking || !session.is_stale) else { return false };
    let (is_pressed, is_clicked) = banner.show(ui);
    if !snapshot.locals_at_failure.is_empty() {
        let each =
            snapshot.locals_at_failure.iter().map(|(name, value)| format!("`{name} = {}`", brief_value(value, 80)));
        let text = format!("Locals at that line: {}", each.collect::<Vec<_>>().join(", "));
        Banner { severity: None, text, button: None }.show(ui);
    }
    if let Some(problem) = snapshot.failure().filter(|_| is_clicked) {
        scene.go_to(&problem.place);
    }
    is_pressed
}

impl Banner {
    fn of(snapshot: &Snapshot) -> Option<Self> {
        let breakpoint = |position: usize| {
            let found = snapshot.outline.as_ref().zip(snapshot.breakpoints.get(position));
            found.map(|(outline, (breakpoint, _))| wording::breakpoint(outline, breakpoint))
        };
        let (severity, text) = match &snapshot.halt {
            Halt::BeforeFailure(problem) => (Some(Severity::Error), failure("The next step fails", problem)),
            Halt::AfterFailure(problem) => (Some(Severity::Error), failure("The run has failed", problem)),
            Halt::BadBreakpoint(position, problem) => {
                let text = format!("The breakpoint {} cannot work. {}", breakpoint(*position)?, advice(problem));
                (Some(Severity::Error), text)
            }
            Halt::WouldRestartPrograms => {
                let text = "Going back starts the programs again, and repeats whatever they did.".to_owned();
                return Some(Self { severity: Some(Severity::Warning), text, button: Some("Start them again") });
            }
            Halt::MessageNotFound => {
                (Some(Severity::Warning), "This run has no such message. Run the simulation again.".to_owned())
            }
            _ if snapshot.has_diverged => (
                Some(Severity::Warning),
                "The replay went differently from before. A program, or a file that a model reads, has changed."
                    .to_owned(),
            ),
            Halt::Breakpoint(position) => (None, format!("Stopped at the breakpoint {}", breakpoint(*position)?)),
            _ => {
                let report = snapshot.report.as_ref()?;
                let figures = report.statistics.iter().map(|(name, value)| format!("  {name}: {}", statistic(value)));
                (None, ending(report) + &figures.collect::<String>())
            }
        };
        Some(Self { severity, text, button: None })
    }

    /// Returns whether its button was pressed, and whether its text was clicked.
    fn show(&self, ui: &mut Ui) -> (bool, bool) {
        let colours = palette(ui);
        let (icon, ink, ground): (_, Color32, _) = match self.severity {
            Some(severity) => (severity.icon(), severity.colour(colours), severity.ground(colours)),
            None => (icons::INFO, colours.simulations.accent, colours.simulations.ground),
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        let shown = Frame::new().fill(ground).inner_margin(vec2(theme::GAP + 4.0, 2.0)).show(ui, |ui| {
            let row = vec2(ui.available_width(), theme::ROW);
            ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
                let is_pressed = self.button.is_some_and(|label| ui.button(label).clicked());
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.label(RichText::new(icon).color(ink));
                    let text = with_code(
                        &self.text[..self.text.floor_char_boundary(2000)],
                        theme::BODY.size,
                        colours.strong_text,
                    );
                    let label = ui.add(Label::new(text).truncate().sense(Sense::click()));
                    ui.take_available_width();
                    (is_pressed, named(label, &self.text).clicked())
                })
            })
        });
        let rect = shown.response.rect;
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, colours.border));
        shown.inner.inner.inner
    }
}

fn failure(what: &str, problem: &Problem) -> String {
    let place = &problem.place;
    let source = place.file.clone().or(place.tab.map(|tab| tab.to_string()));
    let source = source.map(|source| format!(" in {source}")).unwrap_or_default();
    let line = place.line.map(|line| format!(", line {line}")).unwrap_or_default();
    format!("{what}{source}{line}: {}", advice(problem).replace('\n', " "))
}
