//! The Compare tab: the designs to tick on the left, and how they differ on the right.

mod findings;
mod plots;

use egui::{Align, Checkbox, Layout, ProgressBar, Ui};
use findings::Findings;

use crate::results::comparison::MOST_REPLICATIONS;
use crate::results::wording::{counted, grouped};
use crate::studio::state::command::Command;
use crate::studio::state::comparing::Wish;
use crate::studio::state::document::unused_name;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::sizes::experiment::DESIGNS_WIDTH;
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::number_field;
use crate::studio::widgets::{TextField, bar, empty_pane, filled_button, icon_button, named, note, page, pane};

const ADVICE: &str = "Tick another simulation. Or keep this run, change the model, and compare the two. \
    All get the same seeds, so luck cancels out of the difference.";

#[derive(Default)]
pub(crate) struct CompareView {
    /// What the user has typed as the name of the run to keep.
    name: String,
    findings: Findings,
}

impl CompareView {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let (room, colours, comparing) = (ui.available_rect_before_wrap(), palette(ui), scene.comparing);
        let (left, right) = room.split_left_right_at_x(room.left() + DESIGNS_WIDTH);
        let designs = comparing.designs(scene.document, scene.focus.simulation);
        pane(ui, "designs", left, colours.surface, |ui| {
            bar(ui, colours.surface, |ui| start_button(ui, scene, designs.len()));
            page(ui, |ui| self.designs(ui, scene));
        });
        pane(ui, "differences", right, colours.surface, |ui| match (comparing.progress(), &comparing.latest) {
            (Some((done, runs)), _) => empty_pane(
                ui,
                icons::SCALES,
                "Running",
                &format!("{} of {}", grouped(done), counted(runs, "run")),
                |ui| {
                    ui.visuals_mut().extreme_bg_color = colours.border;
                    ui.add(
                        ProgressBar::new(done as f32 / runs as f32)
                            .desired_width(DESIGNS_WIDTH)
                            .desired_height(6.0)
                            .fill(colours.simulations.accent),
                    );
                },
            ),
            (None, Some(Ok(comparison))) => {
                self.findings.show(ui, scene, comparison, comparing.current(&designs).is_some())
            }
            (None, Some(Err(reason))) => empty_pane(ui, icons::X_CIRCLE, "They could not be compared", reason, |_| ()),
            (None, None) if designs.len() > 1 => empty_pane(
                ui,
                icons::SCALES,
                "Press Compare",
                &format!("Differences are counted from \"{}\".", designs[0].name),
                |_| (),
            ),
            (None, None) => empty_pane(ui, icons::SCALES, "Which design is better?", ADVICE, |_| ()),
        });
        ui.painter().vline(right.left(), right.y_range(), (1.0, colours.border));
    }

    fn designs(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let (comparing, wish) = (scene.comparing, |wish| scene.act(Action::Compare(wish)));
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal(|ui| {
            ui.weak("Runs of each")
                .on_hover_text("Each has a seed of its own. More runs can tell smaller differences.");
            number_field(ui, scene, "Runs of each design", comparing.replications(), 1)
                .into_iter()
                .for_each(|count| wish(Wish::Replications(count.min(MOST_REPLICATIONS))));
        });
        ui.add_space(theme::GAP / 2.0);
        // `fixed` is its state, and why the user cannot change that.
        let tick = |ui: &mut Ui, name: &str, fixed: Option<(bool, &str)>| {
            let mut is_on = fixed.map_or(comparing.is_ticked(name), |(is_on, _)| is_on);
            let tick =
                named(ui.add_enabled(fixed.is_none(), Checkbox::new(&mut is_on, name)), &format!("Compare {name}"));
            tick.on_disabled_hover_text(fixed.map_or("", |(_, why)| why))
                .changed()
                .then(|| wish(Wish::Tick(name.to_owned(), is_on)));
        };
        for kept in &comparing.kept {
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), theme::ROW),
                Layout::right_to_left(Align::Center),
                |ui| {
                    let name = &kept.design.name;
                    icon_button(ui, icons::X, &format!("Forget {name}"))
                        .clicked()
                        .then(|| wish(Wish::Forget(name.clone())));
                    let spoilt = kept
                        .is_spoilt(scene.document)
                        .then_some((false, "A script or data file has changed since, so it cannot be run again."));
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| tick(ui, name, spoilt));
                },
            );
        }
        (!comparing.kept.is_empty()).then(|| note(ui, "Kept until the project is closed."));
        for (position, simulation) in scene.project.simulations.iter().enumerate() {
            tick(
                ui,
                &simulation.name,
                (position == scene.focus.simulation).then_some((true, "The selected simulation always takes part.")),
            );
        }
        ui.add_space(theme::GAP);
        if scene.results().and_then(|results| results.report.as_ref()).is_none_or(|report| report.error().is_some()) {
            return note(ui, "After a run, you can keep it here to compare with later changes.");
        }
        let taken = scene
            .project
            .simulations
            .iter()
            .map(|each| each.name.as_str())
            .chain(comparing.kept.iter().map(|kept| kept.design.name.as_str()));
        let usual = unused_name("Before", taken.collect::<Vec<_>>());
        ui.allocate_ui_with_layout(
            egui::vec2(ui.available_width(), theme::ROW),
            Layout::right_to_left(Align::Center),
            |ui| {
                if ui
                    .button("Keep this run")
                    .on_hover_text("Keeps its models and values until the project is closed.")
                    .clicked()
                {
                    let name = std::mem::take(&mut self.name);
                    wish(Wish::Keep(if name.trim().is_empty() { usual.clone() } else { name.trim().to_owned() }));
                }
                TextField::new("Name of the kept run").hint(&usual).edit(ui, &mut self.name);
            },
        );
    }
}

fn start_button(ui: &mut Ui, scene: &Scene<'_>, designs: usize) {
    let (command, label, fill) = match scene.comparing.progress() {
        Some(_) => (Command::Stop, "Stop comparing", palette(ui).red),
        None if designs > 1 => (Command::Compare, Command::Compare.label(), palette(ui).simulations.accent),
        None => (Command::Compare, "Run this alone", palette(ui).simulations.accent),
    };
    ui.add_space(theme::PADDING - theme::GAP);
    let name = if command == Command::Stop { label } else { "Start comparing" };
    named(filled_button(ui, command.icon(), label, fill), name).clicked().then(|| scene.command(command));
}
