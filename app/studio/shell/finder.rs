//! Ctrl+K: finds any command, model, node, simulation, tab or page of Help by its name.

use egui::{Align, Button, Key, Layout, Modifiers, RichText, Ui};
use quadevs_kernel::Place;

use super::dialog::Answer;
use crate::library::examples::EXAMPLES;
use crate::studio::state::command::Command;
use crate::studio::state::focus::{Choice, ModelTab, SimulationTab};
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::{self, icons};
use crate::studio::views::help::TOPICS;
use crate::studio::widgets::{TextField, kind_of, menu_style, named, note};

const SHOWN: usize = 12;

#[derive(Default)]
pub(crate) struct Finder {
    typed: String,
    /// Among those on show.
    chosen: usize,
}

struct Entry {
    icon: &'static str,
    name: String,
    /// What or where it is. It is searched too.
    aside: String,
    action: Action,
}

fn entries(ui: &Ui, scene: &Scene<'_>) -> Vec<Entry> {
    let mut all = Vec::new();
    let mut add = |icon, name: &str, aside: &str, action| {
        all.push(Entry { icon, name: name.to_owned(), aside: aside.to_owned(), action })
    };
    for (position, model) in scene.project.models.iter().enumerate() {
        let (icon, kind) = kind_of(model);
        add(icon, &model.name, kind, Action::Select(Choice::TabOfModel(position, ModelTab::first_of(model))));
    }
    for (position, simulation) in scene.project.simulations.iter().enumerate() {
        add(icons::PLAY_CIRCLE, &simulation.name, "Simulation", Action::Select(Choice::Simulation(position)));
    }
    for model in &scene.project.models {
        for (node, component) in model.composition().into_iter().flat_map(|inside| &inside.components).enumerate() {
            let mut place = Place::default();
            (place.model, place.node) = (Some(model.name.clone()), Some(node));
            add(icons::RECTANGLE, &component.name, &format!("Node of {}", model.name), Action::GoTo(Box::new(place)));
        }
    }
    for tab in SimulationTab::ALL.iter().filter(|_| scene.simulation().is_some()) {
        add(icons::TABS, tab.name(), "Tab of the simulation", Action::Select(Choice::SimulationTab(*tab)));
    }
    for command in Command::ALL.iter().filter(|command| **command != Command::FindAnything) {
        let help = TOPICS.iter().any(|(_, opener)| opener == command);
        add(
            command.icon(),
            command.label(),
            format!("{}  {}", if help { "Help" } else { "Command" }, command.shortcut_text(ui.ctx())).trim_end(),
            Action::Command(*command),
        );
    }
    EXAMPLES.iter().for_each(|example| add(icons::BOOK_OPEN, example.name, "Example", Action::OpenExample(example)));
    all
}

impl Entry {
    /// The best is 0.
    fn rank(&self, wanted: &str) -> Option<usize> {
        let (name, aside) = (self.name.to_lowercase(), self.aside.to_lowercase());
        let has_all = wanted.split_whitespace().all(|word| name.contains(word) || aside.contains(word));
        [name == wanted, name.starts_with(wanted), name.contains(wanted), has_all].iter().position(|fits| *fits)
    }
}

impl Finder {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> Option<Answer> {
        let [up, down, enter, escape] = [Key::ArrowUp, Key::ArrowDown, Key::Enter, Key::Escape]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let field = TextField::new("What to find")
            .hint("A command, a model, a node or a page of Help")
            .edit(ui, &mut self.typed);
        field.request_focus();
        let wanted = self.typed.trim().to_lowercase();
        let mut found =
            Vec::from_iter(entries(ui, scene).into_iter().filter_map(|entry| Some((entry.rank(&wanted)?, entry))));
        found.sort_by_key(|(rank, _)| *rank);
        found.truncate(SHOWN);
        let moved = (self.chosen + usize::from(down)).saturating_sub(usize::from(up));
        self.chosen = if field.changed() { 0 } else { moved.min(found.len().saturating_sub(1)) };
        let mut picked = enter.then_some(self.chosen).filter(|chosen| *chosen < found.len());
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            menu_style(ui.style_mut());
            for (row, (_, Entry { icon, name, aside, .. })) in found.iter().enumerate() {
                let button = Button::selectable(row == self.chosen, format!("{icon}   {name}"))
                    .truncate()
                    .shortcut_text(RichText::new(aside).font(theme::NOTE));
                picked = named(ui.add(button), &format!("Found {name} ({aside})")).clicked().then_some(row).or(picked);
            }
        });
        if found.is_empty() {
            note(ui, "Nothing has that name. Try a part of it.");
        }
        let is_outside = |pointer| !ui.min_rect().expand(2.0 * theme::PADDING).contains(pointer);
        let is_dismissed = escape
            || ui.input(|input| input.pointer.any_pressed() && input.pointer.interact_pos().is_some_and(is_outside));
        let action = picked.map(|row| found.swap_remove(row).1.action);
        (action.is_some() || is_dismissed).then(|| {
            Box::new(|studio: &mut super::Studio, context: &egui::Context| {
                action.into_iter().for_each(|action| studio.perform(context, action))
            }) as Answer
        })
    }
}
