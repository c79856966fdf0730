//! Real time: the pace of runs, and the strip from which messages are sent into one.

use egui::{Align, Frame, Key, Label, Layout, RichText, Ui, vec2};
use quadevs_kernel::{Project, Simulation};

use crate::studio::state::running::Results;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{TextField, choice, warning_strip};

#[derive(Default)]
pub(crate) struct LiveView {
    /// Simulated seconds for each second; `None` is as fast as possible.
    pub(crate) speed: Option<f64>,
    port: String,
    value: String,
}

impl LiveView {
    pub(super) fn speed_field(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let shown = self.speed.map(|speed| speed.to_string()).unwrap_or_default();
        let field = TextField::new("Real-time pace").hint("as fast as possible").width(160.0);
        let Some(typed) = field.show_until_done(ui, &shown).1 else { return };
        match typed.trim().parse::<f64>() {
            Ok(speed) if speed.is_finite() && speed > 0.0 => self.speed = Some(speed),
            _ if typed.trim().is_empty() => self.speed = None,
            _ => scene.refuse(format!("The pace must be a number above zero, or empty, so \"{typed}\" was not taken.")),
        }
    }

    /// Shows while a paced run can take input, and afterwards until what was sent has been kept.
    pub(crate) fn strip(&mut self, ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
        let Some(results) = scene.results().filter(|results| results.is_paced) else { return };
        let ports = results.project.model(&results.simulation.model).map_or(&[][..], |model| &model.inputs);
        let is_running = results.report.is_none();
        if ports.is_empty() || !is_running && !results.has_unkept_inputs(simulation) {
            return;
        }
        Frame::new().fill(palette(ui).simulations.ground).inner_margin(vec2(theme::GAP, 4.0)).show(ui, |ui| {
            ui.take_available_width();
            ui.horizontal(|ui| {
                if is_running { self.sender(ui, scene, results, ports) } else { keeper(ui, scene, results, simulation) }
            });
        });
        ui.add_space(-ui.spacing().item_spacing.y);
        warning_strip(ui, results.refusal.clone().filter(|_| is_running));
    }

    fn sender(&mut self, ui: &mut Ui, scene: &Scene<'_>, results: &Results, ports: &[String]) {
        if !ports.contains(&self.port) {
            self.port.clone_from(&ports[0]);
        }
        ui.label("Send into");
        let chosen = ui.allocate_ui_with_layout(vec2(140.0, theme::ROW), Layout::left_to_right(Align::Center), |ui| {
            choice(ui, "Port to send into", &self.port, &&self.port, ports.iter().map(|port| (port, port))).cloned()
        });
        self.port = chosen.inner.unwrap_or(std::mem::take(&mut self.port));
        let field = TextField::new("Value to send").code().hint("such as 20").width(160.0).edit(ui, &mut self.value);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.button("Send now").clicked() || is_entered {
            scene.act(Action::Send { port: self.port.clone(), value: self.value.clone() });
            field.request_focus();
        }
        if let Some(last) = results.sent.last() {
            let text = format!("Sent {} into {} at {}.", last.value, last.port, last.time);
            ui.add(Label::new(RichText::new(text).font(theme::NOTE).weak()).truncate());
        }
    }
}

fn keeper(ui: &mut Ui, scene: &Scene<'_>, results: &Results, simulation: &Simulation) {
    if ui.button("Keep as inputs").clicked() {
        let mut sent = results.sent.clone();
        let ports = |project: &Project, simulation: &Simulation| {
            project.model(&simulation.model).map(|model| model.inputs.clone()).unwrap_or_default()
        };
        let (then, now) = (ports(&results.project, &results.simulation), ports(scene.project, simulation));
        // A port that has gone from a list of the same length was renamed.
        for input in sent.iter_mut().filter(|input| !now.contains(&input.port) && now.len() == then.len()) {
            then.iter()
                .position(|port| *port == input.port)
                .into_iter()
                .for_each(|position| input.port.clone_from(&now[position]));
        }
        scene.edit(scene.simulation_edit("keeping the sent messages", |simulation| simulation.inputs.extend(sent)));
    }
    let text = match results.sent.len() {
        1 => "You sent a message during this run. Keep it, and the run can be repeated.".to_owned(),
        count => format!("You sent {count} messages during this run. Keep them, and the run can be repeated."),
    };
    ui.add(Label::new(text).truncate());
}
