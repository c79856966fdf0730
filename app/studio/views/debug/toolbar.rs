//! The controls that move the debugger, and the line that says where it stands.

use egui::{Align, Button, Key, Label, Layout, Rect, RichText, Sense, Ui, vec2};
use quadevs_kernel::Place;
use quadevs_kernel::debug::{Goal, Halt};

use super::wording;
use crate::results::wording::{advice, counted, grouped};
use crate::studio::state::command::Command;
use crate::studio::state::debugging::{Request, Session, Snapshot};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::debugger::{SMALL_MODEL_SHARE, WIDE_BUTTON};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::command_button;
use crate::studio::widgets::{TextField, bar, icon_button, named};

#[derive(Default)]
pub(super) struct Toolbar {
    time: String,
}

impl Toolbar {
    /// Returns whether the debugger is to be closed.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        session: &Session,
        preferences: &mut Preferences,
    ) -> bool {
        let (top, colours) = (ui.available_rect_before_wrap(), palette(ui));
        let is_closed = bar(ui, colours.raised, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            self.moves(ui, scene, session);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let is_closed = icon_button(ui, icons::X, "Close the debugger").clicked();
                room_button(ui, preferences);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| status(ui, scene, session));
                is_closed
            })
            .inner
        });
        if let Some(fraction) = session.progress.and_then(|progress| progress.fraction) {
            let line = Rect::from_min_size(top.min + vec2(0.0, theme::BAR - 3.0), vec2(top.width() * fraction, 3.0));
            ui.painter().rect_filled(line, 0, colours.simulations.accent);
        }
        is_closed
    }

    fn moves(&mut self, ui: &mut Ui, scene: &Scene<'_>, session: &Session) {
        let snapshot = session.snapshot.as_ref();
        let is_over = snapshot
            .is_some_and(|snapshot| snapshot.report.is_some() || matches!(snapshot.halt, Halt::AfterFailure(_)));
        let can_go_back = snapshot.is_some_and(|snapshot| snapshot.position > 0 || snapshot.report.is_some());
        if icon_button(ui, icons::ARROW_COUNTER_CLOCKWISE, &Command::Debug.tooltip(ui.ctx())).clicked() {
            scene.command(Command::Debug);
        }
        button(ui, scene, Command::StepBack, "Back", can_go_back, 0.0);
        button(ui, scene, Command::Step, "Step", !is_over, 0.0);
        command_button(ui, scene, Command::StepInstant, !is_over);
        if session.progress.is_none() {
            button(ui, scene, Command::Continue, "Continue", !is_over, WIDE_BUTTON);
        } else {
            let label = if session.is_stuck(ui.ctx().time()) { "Interrupt" } else { "Pause" };
            let pause = Button::new(format!("{} {label}", icons::PAUSE)).min_size(vec2(WIDE_BUTTON, 0.0));
            let tooltip = format!("{label} ({})", Command::Stop.shortcut_text(ui.ctx()));
            if named(ui.add(pause), label).on_hover_text(tooltip).clicked() {
                scene.command(Command::Stop);
            }
        }
        let field = TextField::new("Go to time").hint("Go to time").width(88.0).edit(ui, &mut self.time);
        let field = field.on_hover_text("Type a time, such as 90 seconds, and press Enter");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if let Some(now) =
            snapshot.and_then(|snapshot| snapshot.now).filter(|_| is_entered && !self.time.trim().is_empty())
        {
            let Some(simulation) = scene.simulation() else { return };
            match simulation.time_of(&self.time, now.resolution()) {
                Ok(time) => {
                    scene.debug(Request::Move(Goal::Time(time)));
                    self.time.clear();
                }
                Err(problem) => scene.refuse(advice(&problem)),
            }
        }
    }
}

fn button(ui: &mut Ui, scene: &Scene<'_>, command: Command, text: &str, is_enabled: bool, width: f32) {
    let button = Button::new(format!("{} {text}", command.icon())).min_size(vec2(width, 0.0));
    if named(ui.add_enabled(is_enabled, button), command.label()).on_hover_text(command.tooltip(ui.ctx())).clicked() {
        scene.command(command);
    }
}

fn room_button(ui: &mut Ui, preferences: &mut Preferences) {
    let (icon, name, share) = if preferences.model_share > SMALL_MODEL_SHARE {
        (icons::ARROWS_OUT_LINE_VERTICAL, "Give the debugger more room", SMALL_MODEL_SHARE)
    } else {
        (icons::ARROWS_IN_LINE_VERTICAL, "Give the models their room back", Preferences::default().model_share)
    };
    if icon_button(ui, icon, name).clicked() {
        preferences.model_share = share;
        ui.ctx().request_repaint();
    }
}

fn status(ui: &mut Ui, scene: &Scene<'_>, session: &Session) {
    const NAME: &str = "Where the debugger stands";
    ui.add_space(theme::GAP);
    ui.spacing_mut().item_spacing.x = theme::GAP;
    let say = |ui: &mut Ui, text: String| named(ui.add(Label::new(RichText::new(text).weak()).truncate()), NAME);
    let snapshot = match (session.progress, &session.snapshot) {
        _ if session.is_stuck(ui.ctx().time()) => {
            return drop(say(ui, "Waiting for a long transition to end".to_owned()));
        }
        (Some(progress), _) => {
            let share = progress.fraction.map(|fraction| format!(" ({:.0}%)", fraction * 100.0)).unwrap_or_default();
            return drop(say(ui, format!("On the way{share}, after {}", counted(progress.position, "transition"))));
        }
        (None, Some(snapshot)) => snapshot,
        (None, None) => return drop(say(ui, "Starting".to_owned())),
    };
    if let Some(now) = snapshot.now {
        let time = RichText::new(wording::when(scene.start(), now))
            .font(theme::bold(theme::BODY))
            .color(palette(ui).strong_text);
        named(ui.add(Label::new(time).truncate()), "Time in the debugger");
    }
    match snapshot
        .latest()
        .iter()
        .rfind(|entry| entry.kind.is_transition())
        .zip(snapshot.outline.as_ref())
        .filter(|_| snapshot.report.is_none())
    {
        Some((entry, outline)) => {
            let (number, tab) = (grouped(snapshot.position), wording::tab(outline, entry));
            let text = format!("after #{number}, {}: {}", outline.name(entry.instance), wording::kind(outline, entry));
            let link = Label::new(RichText::new(text).color(palette(ui).blue)).truncate().sense(Sense::click());
            let link = named(ui.add(link), NAME).on_hover_cursor(egui::CursorIcon::PointingHand);
            if link.on_hover_text("Show its code").clicked() {
                let mut place = Place::default();
                (place.model, place.tab) = (Some(outline.model(entry.instance).name.clone()), Some(tab));
                scene.go_to(&place);
            }
        }
        None => drop(say(ui, elsewhere(snapshot))),
    }
}

fn elsewhere(snapshot: &Snapshot) -> String {
    match (&snapshot.report, snapshot.position) {
        (Some(_), _) => "after Finalization".to_owned(),
        (None, 0) => "before the first transition".to_owned(),
        (None, position) => format!("after {}", counted(position, "transition")),
    }
}
