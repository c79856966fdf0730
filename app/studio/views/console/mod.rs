//! Prints, warnings and errors, under a line that says how the run is going.

use egui::text::LayoutJob;
use egui::{
    Align, Button, Label, Layout, Rect, RichText, ScrollArea, Sense, TextFormat, Ui, UiBuilder, WidgetInfo, WidgetType,
    vec2,
};
use quadevs_kernel::{Code, Print, Problem};

use crate::results::wording::severity::Severity;
use crate::results::wording::{counted, ending, grouped};
use crate::studio::state::checking::is_same_fault;
use crate::studio::state::debugging::Request;
use crate::studio::state::running::Results;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::window::{CONSOLE_HEADER, PRINT_ROW};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{append_with_code, elided, icon_button, mark, named, note};

const SHOWN_PROBLEMS: usize = 100;

#[derive(Default)]
pub(crate) struct Console {
    /// `None` until the user opens or closes it; until then it opens when a run has something to say.
    is_wanted: Option<bool>,
    /// What the latest edit that had warnings said.
    notes: Vec<Problem>,
    wants_top: bool,
}

impl Console {
    pub(crate) fn add_notes(&mut self, notes: Vec<Problem>) {
        if !notes.is_empty() {
            (self.notes, self.is_wanted, self.wants_top) = (notes, Some(true), true);
        }
    }

    pub(crate) fn begin_run(&mut self) {
        self.notes.clear();
        (self.is_wanted, self.wants_top) = (self.is_wanted.filter(|is_wanted| *is_wanted), true);
    }

    /// Until the next run has something to say.
    pub(crate) fn close(&mut self) {
        self.is_wanted = Some(false);
    }

    pub(crate) fn is_open(&self, scene: &Scene<'_>) -> bool {
        let has_news = |results: &Results| {
            results.failure().is_some() || !results.prints.is_empty() || !results.warnings.is_empty()
        };
        self.is_wanted.unwrap_or_else(|| scene.results().is_some_and(has_news))
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let results = scene.results();
        let of_run = results.into_iter().flat_map(|results| {
            // Where an endless loop was stopped is worth a click.
            let ending =
                results.error.as_ref().filter(|error| error.code != Code::Stopped || error.place.line.is_some());
            let setback = results
                .setback
                .as_ref()
                .map(|(_, problem)| problem)
                .filter(|problem| !scene.checked.has_found(problem));
            ending
                .into_iter()
                .chain(setback)
                .chain(results.warnings.iter().filter(|warning| !scene.checked.has_found(warning)))
        });
        let of_run: Vec<&Problem> = of_run.collect();
        let found = scene
            .checked
            .problems()
            .iter()
            .filter(|found| !of_run.iter().any(|reported| is_same_fault(found, reported)));
        let mut problems: Vec<&Problem> = self.notes.iter().chain(of_run.iter().copied()).collect();
        // The project has changed since, so they may be mended. They stay to be read, but no longer count.
        let is_past = |problem: &mut &Problem| {
            let is_own = |results: &Results| {
                results.error.iter().chain(&results.warnings).any(|own| std::ptr::eq(own, *problem))
            };
            results.is_some_and(|results| results.is_stale && is_own(results)) && !scene.checked.has_found(problem)
        };
        let past = Vec::from_iter(problems.extract_if(.., is_past));
        problems.extend(found);

        let is_open = self.is_open(scene);
        let (header, body) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + CONSOLE_HEADER);
        let is_toggled = self::header(ui, scene, header, is_open, &problems);
        if is_open {
            let mut area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
            if std::mem::take(&mut self.wants_top) {
                area = area.vertical_scroll_offset(0.0);
            }
            area.show(&mut ui.new_child(UiBuilder::new().max_rect(body)), |ui| {
                entries(ui, scene, [&problems, &past], results)
            });
        }
        self.is_wanted = is_toggled.then_some(!is_open).or(self.is_wanted);
    }
}

/// Returns whether it was clicked.
fn header(ui: &mut Ui, scene: &Scene<'_>, rect: Rect, is_open: bool, problems: &[&Problem]) -> bool {
    let (colours, results) = (palette(ui), scene.results());
    let response = ui.interact(rect, ui.id().with("header"), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::CollapsingHeader, true, is_open, "Console"));
    ui.painter().rect_filled(
        rect,
        0,
        if response.hovered() || response.has_focus() { colours.hovered } else { colours.raised },
    );
    if let Some(fraction) =
        results.filter(|results| results.report.is_none()).and_then(|results| results.progress.fraction)
    {
        ui.painter().rect_filled(
            Rect::from_min_size(rect.min, vec2(rect.width() * fraction, 3.0)),
            0,
            colours.simulations.accent,
        );
    }
    let ui = &mut ui.new_child(
        UiBuilder::new().max_rect(rect.shrink2(vec2(12.0, 0.0))).layout(Layout::left_to_right(Align::Center)),
    );
    ui.label(
        RichText::new(format!("{}  Console", if is_open { icons::CARET_DOWN } else { icons::CARET_RIGHT }))
            .font(theme::bold(theme::NOTE)),
    );
    for (severity, noun) in [(Severity::Error, "error"), (Severity::Warning, "warning")] {
        let count = problems.iter().filter(|problem| severity_of(problem) == severity).count();
        if count > 0 {
            let text = counted(count as u64, noun);
            named(
                ui.label(
                    RichText::new(format!("{} {text}", severity.icon()))
                        .font(theme::NOTE)
                        .color(severity.colour(colours)),
                ),
                &text,
            );
        }
    }
    if let Some(results) = results {
        let prints = results.prints.len() + results.prints_left_out;
        if prints > 0 {
            ui.label(RichText::new(counted(prints as u64, "print")).font(theme::NOTE).weak());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            debug_button(ui, scene);
            if is_open && prints > 0 && icon_button(ui, icons::COPY, "Copy the prints").clicked() {
                ui.ctx().copy_text(
                    results
                        .prints
                        .iter()
                        .map(|print| format!("[{}] {}: {}\n", print.time, print.component, print.text))
                        .collect(),
                );
            }
            named(
                ui.add(Label::new(RichText::new(status(results)).font(theme::NOTE).weak()).truncate()),
                "Status of the run",
            );
        });
    }
    response.on_hover_text(if is_open { "Close the Console" } else { "Open the Console" }).clicked()
}

/// Being stopped is no fault of the model.
fn severity_of(problem: &Problem) -> Severity {
    if problem.code == Code::Stopped { Severity::Warning } else { Severity::of(problem) }
}

fn status(results: &Results) -> String {
    let now = results.progress.now.map(|now| now.approximately()).unwrap_or_else(|| "the start".to_owned());
    match results.report.as_ref().map(|report| (report, report.error())) {
        None => {
            let share =
                results.progress.fraction.map(|fraction| format!(" ({:.0}%)", fraction * 100.0)).unwrap_or_default();
            format!("Running: at {now}{share}, after {}", counted(results.progress.transitions, "transition"))
        }
        Some((report, None)) => format!("{} It took {:.2} s.", ending(report), results.wall_time.as_secs_f64()),
        Some((_, Some(error))) if error.code == Code::Stopped => {
            format!("Stopped at {now}. What was recorded is kept.")
        }
        Some(_) if results.is_stale => "It has not been run since your last change.".to_owned(),
        Some(_) => format!("Failed at {now}."),
    }
}

fn entries(ui: &mut Ui, scene: &Scene<'_>, [problems, past]: [&[&Problem]; 2], results: Option<&Results>) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let aside = |ui: &mut Ui, text: String| {
        drop(egui::Frame::new().inner_margin(vec2(12.0, 6.0)).show(ui, |ui| note(ui, text)))
    };
    problems.iter().take(SHOWN_PROBLEMS).for_each(|problem| problem_entry(ui, scene, problem, false));
    past.iter().take(SHOWN_PROBLEMS).for_each(|problem| problem_entry(ui, scene, problem, true));
    if problems.len() > SHOWN_PROBLEMS {
        aside(
            ui,
            format!("{} more will be listed as these are mended.", grouped((problems.len() - SHOWN_PROBLEMS) as u64)),
        );
    }
    let prints = results.map_or(&[][..], |results| &results.prints);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), prints.len() as f32 * PRINT_ROW));
    let row_at = |y: f32| (((y - rect.top()) / PRINT_ROW).max(0.0) as usize).min(prints.len());
    for (index, print) in
        prints.iter().enumerate().take(row_at(ui.clip_rect().bottom() + PRINT_ROW)).skip(row_at(ui.clip_rect().top()))
    {
        print_entry(
            ui,
            Rect::from_min_size(rect.min + vec2(0.0, index as f32 * PRINT_ROW), vec2(rect.width(), PRINT_ROW)),
            index,
            print,
        );
    }
    match results.map(|results| results.prints_left_out) {
        Some(left_out @ 1..) => aside(
            ui,
            format!("The last {} were not kept. quadevs run prints them all.", counted(left_out as u64, "print")),
        ),
        _ if problems.is_empty() && past.is_empty() && prints.is_empty() => {
            aside(ui, "Problems appear here, and so does whatever a model gives to print(...).".to_owned())
        }
        _ => (),
    }
}

fn problem_entry(ui: &mut Ui, scene: &Scene<'_>, problem: &Problem, is_past: bool) {
    let (colours, severity) = (palette(ui), severity_of(problem));
    let small = theme::NOTE;
    let mut job = LayoutJob::default();
    job.wrap.max_width = ui.available_width() - 46.0;
    let mut append = |text: &str, colour| {
        append_with_code(&mut job, text, theme::BODY.size, if is_past { colours.weak_text } else { colour })
    };
    is_past.then(|| append("Before your last change: ", colours.weak_text));
    append(&problem.message[..problem.message.floor_char_boundary(2000)], colours.strong_text);
    problem.hint.iter().for_each(|hint| append(&format!(" {hint}"), colours.text));
    job.append(
        &format!("\n{}", problem.place),
        0.0,
        TextFormat { line_height: Some(18.0), ..TextFormat::simple(small.clone(), colours.blue) },
    );
    job.append(
        problem.code.as_str(),
        10.0,
        TextFormat { line_height: Some(18.0), ..TextFormat::simple(small, colours.weak_text) },
    );
    let text = ui.painter().layout_job(job);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), text.size().y + 9.0), Sense::click());
    response.widget_info(|| {
        WidgetInfo::labeled(
            WidgetType::Link,
            true,
            format!("{}: {} ({})", problem.code, problem.message, problem.place),
        )
    });
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 0, severity.ground(colours));
    }
    match (rect.min + vec2(18.0, 14.0), is_past) {
        (centre, true) => {
            _ = ui.painter().text(
                centre,
                egui::Align2::CENTER_CENTER,
                icons::CLOCK_COUNTER_CLOCKWISE,
                theme::BODY,
                colours.weak_text,
            )
        }
        (centre, false) => mark(ui, centre, severity),
    }
    ui.painter().galley(rect.min + vec2(34.0, 6.0), text, colours.text);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, colours.border));
    if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        scene.go_to(&problem.place);
    }
}

fn print_entry(ui: &Ui, rect: Rect, index: usize, print: &Print) {
    let (colours, font) = (palette(ui), theme::code(&theme::NOTE));
    let response = ui.interact(rect, ui.id().with(index), Sense::hover());
    response.widget_info(|| {
        WidgetInfo::labeled(WidgetType::Label, true, format!("{} at {}: {}", print.component, print.time, print.text))
    });
    let mut is_cut = false;
    for (text, left, width, colour) in [
        (&print.time.to_string(), 12.0, 150.0, colours.weak_text),
        (&print.component, 170.0, 140.0, colours.weak_text),
        (&print.text.replace('\n', " ↵ "), 318.0, rect.width() - 330.0, colours.text),
    ] {
        let galley = elided(ui, text, font.clone(), colour, width);
        is_cut |= galley.elided;
        ui.painter().galley(rect.min + vec2(left, 3.0), galley, colour);
    }
    if is_cut || print.text.contains('\n') {
        response.on_hover_text(format!("{}, {}\n{}", print.time, print.component, print.text));
    }
}

/// After a failed run, the way from the Console to just before the failure.
fn debug_button(ui: &mut Ui, scene: &Scene<'_>) {
    // A fault in the simulation's settings leaves nothing to step through.
    let failure = scene.failure().filter(|failure| failure.place.model.is_some() || failure.place.time.is_some());
    let Some(report) = failure.and(scene.results()).and_then(|results| results.report.as_ref()) else { return };
    let text = RichText::new(format!("{} Debug the failure", icons::BUG)).font(theme::NOTE).color(palette(ui).blue);
    let button = named(ui.add(Button::new(text).frame_when_inactive(false).small()), "Debug the failure");
    if button.on_hover_text("Go to just before the transition that failed").clicked() {
        scene.debug(Request::Failure(report.internal_transitions + report.external_transitions));
    }
}
