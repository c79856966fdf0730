//! An ordered list of a model's names: add, rename, move and remove.

use std::sync::Arc;

use egui::{Align, Layout, Ui};
use quadevs_kernel::{Handover, Model, NameList, Parameter, Statistic};

use crate::studio::state::document::unused_name;
use crate::studio::state::edits::rename_entry;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::window::NAME_BUTTONS;
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{TextField, heading, icon_button, name_field, note};

pub(super) struct Section {
    pub(super) list: NameList,
    pub(super) title: &'static str,
    /// The name of a new entry.
    pub(super) suggestion: &'static str,
    /// What to say while the list is empty.
    pub(super) purpose: &'static str,
    /// How much of a row's width the name takes.
    pub(super) name_width: fn(f32) -> f32,
    /// For a row of that width: the titles of its other columns, each with where it starts.
    pub(super) headers: fn(f32) -> Vec<(f32, &'static str)>,
}

#[derive(Clone)]
enum Change {
    Add(String),
    Swap(usize, usize),
    Remove(usize),
}

impl Section {
    /// `beside` draws an entry's other fields in the width that it is given, and `below` what goes under them.
    pub(super) fn show(
        &self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        model: &Model,
        beside: impl Fn(&mut Ui, usize, f32),
        below: impl Fn(&mut Ui, usize),
    ) {
        let (list, noun, names) = (self.list, self.list.noun(), model.names(self.list));
        let request = |label, change: Change| {
            let above = scene.project.models[..scene.focus.model].to_vec();
            scene.edit(scene.model_edit(label, move |model| change.apply(model, list, &above)));
        };
        let added_id = ui.make_persistent_id((noun, "added"));
        let added = ui.data_mut(|data| data.remove_temp::<usize>(added_id));
        if heading(ui, self.title, |ui| {
            icon_button(
                ui,
                icons::PLUS,
                &format!("Add {} {noun}", if noun.starts_with(['i', 'o']) { "an" } else { "a" }),
            )
            .clicked()
        }) {
            request("adding a name", Change::Add(unused_name(self.suggestion, names.iter().copied())));
            ui.data_mut(|data| data.insert_temp(added_id, names.len()));
        }
        if names.is_empty() {
            note(ui, self.purpose);
        }
        let width = ui.available_width() - NAME_BUTTONS;
        for (offset, title) in (self.headers)(width).into_iter().filter(|_| !names.is_empty()) {
            let corner = ui.cursor().min + egui::vec2(offset + 2.0, -4.0);
            ui.painter().text(corner, egui::Align2::LEFT_BOTTOM, title, theme::NOTE, theme::palette(ui).weak_text);
        }
        for (position, name) in names.iter().enumerate() {
            ui.horizontal_top(|ui| {
                let label = format!("Name of {noun} {}", position + 1);
                let field = TextField::new(&label).width((self.name_width)(width));
                if let (_, Some(name)) = name_field(ui, field, name, added == Some(position)) {
                    scene.edit_first(rename_entry(scene.focus.model, list, position, name));
                }
                beside(ui, position, width - (self.name_width)(width) - theme::GAP);
                ui.add_space(-theme::GAP);
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    ui.spacing_mut().item_spacing.x = 0.0;
                    if icon_button(ui, icons::X, &format!("Remove the {noun} {name}")).clicked() {
                        request("removing a name", Change::Remove(position));
                    }
                    let neighbours = [
                        (icons::ARROW_DOWN, "down", Some(position + 1).filter(|next| *next < names.len())),
                        (icons::ARROW_UP, "up", position.checked_sub(1)),
                    ];
                    for (icon, way, neighbour) in neighbours {
                        let button = ui
                            .add_enabled_ui(neighbour.is_some(), |ui| {
                                icon_button(ui, icon, &format!("Move the {noun} {name} {way}"))
                            })
                            .inner;
                        neighbour
                            .filter(|_| button.clicked())
                            .into_iter()
                            .for_each(|other| request("moving a name", Change::Swap(position, other)));
                    }
                });
            });
            below(ui, position);
        }
    }
}

/// Takes out the plain lines that report a node's statistic under this name.
fn untick(model: &mut Model, name: &str, above: &[Arc<Model>]) {
    for node in model.composition().map(|inside| inside.components.clone()).unwrap_or_default() {
        let statistics = above
            .iter()
            .find(|part| part.name == node.model)
            .map(|part| part.names(NameList::Statistics))
            .unwrap_or_default();
        let handovers = model.handovers(NameList::Statistics, &node.name, &statistics).unwrap_or_default();
        for (statistic, _) in
            statistics.iter().zip(handovers).filter(|(_, handover)| *handover == Handover::Plain(name.to_owned()))
        {
            _ = model.set_handover(NameList::Statistics, &node.name, statistic, "");
        }
    }
}

impl Change {
    fn apply(self, model: &mut Model, list: NameList, above: &[Arc<Model>]) {
        if let (Self::Remove(position), NameList::Inputs | NameList::Outputs) = (&self, list) {
            let port = model.names(list)[*position].to_owned();
            model.set_optional(list, &port, false);
        }
        if let (Self::Remove(position), NameList::Statistics) = (&self, list) {
            untick(model, &model.statistics[*position].name.clone(), above);
        }
        match list {
            NameList::Inputs => self.apply_to(&mut model.inputs, String::from),
            NameList::Outputs => self.apply_to(&mut model.outputs, String::from),
            NameList::Parameters => self.apply_to(&mut model.parameters, Parameter::new),
            NameList::Statistics => self.apply_to(&mut model.statistics, Statistic::new),
            _ => (),
        }
    }

    fn apply_to<T>(self, entries: &mut Vec<T>, named: impl FnOnce(String) -> T) {
        match self {
            Self::Add(name) => entries.push(named(name)),
            Self::Swap(first, second) => entries.swap(first, second),
            Self::Remove(position) => drop(entries.remove(position)),
        }
    }
}
