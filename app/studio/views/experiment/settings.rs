//! The form that edits a simulation's experiment.

use std::sync::Arc;

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Align, Button, Label, Layout, ScrollArea, Ui};
use quadevs_kernel::{
    Experiment, Factor, Goal, Handover, Model, NameList, Parameter, Problem, Simulation, Study, Value,
};

use crate::studio::state::document::Edit;
use crate::studio::state::document::unused_name;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons};
use crate::studio::views::number_field;
use crate::studio::widgets::{TextField, choice, form_row, heading, menu_style, named, note, problem_notes, submenu};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Sweep,
    Samples,
    Sensitivity,
    Least,
    Greatest,
}

const KINDS: [(Kind, &str); 5] = [
    (Kind::Sweep, "Every combination"),
    (Kind::Samples, "Even samples"),
    (Kind::Sensitivity, "What matters most"),
    (Kind::Least, "Search for the least"),
    (Kind::Greatest, "Search for the most"),
];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Fixed,
    List,
    Between,
}

const ROLES: [(Role, &str); 3] = [(Role::Fixed, "Fixed"), (Role::List, "List"), (Role::Between, "Between")];

fn edit(scene: &Scene<'_>, change: impl FnOnce(&mut Experiment) + 'static) -> Edit {
    scene.simulation_edit("changing the experiment", |simulation| change(&mut simulation.experiment))
}

fn pick<T: PartialEq + Copy>(ui: &mut Ui, name: &str, current: T, options: &[(T, &str)]) -> Option<T> {
    let shown = options.iter().find(|(option, _)| *option == current).map_or("", |(_, label)| label);
    choice(ui, name, shown, &current, options.iter().copied())
}

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, model: &Model, problem: Option<&Problem>) {
    let experiment = &simulation.experiment;
    study(ui, scene, &experiment.study, model);
    if let Some(count) =
        count_row(ui, scene, "Replications", experiment.replications, "How many seeds each set of values is run with.")
    {
        scene.edit_first(edit(scene, move |experiment| experiment.replications = count));
    }
    problem_notes(ui, problem.filter(|problem| problem.place.parameter.is_none()));
    heading(ui, "Parameters", |_| ());
    // A factor whose parameter is gone is shown, so that it can be removed.
    let declared = || model.parameters.iter().map(|parameter| &parameter.name);
    let factors = experiment.vary.iter().chain(&experiment.between).map(|factor| &factor.parameter);
    for name in declared().chain(factors.filter(|name| declared().all(|known| known != *name))) {
        parameter(ui, scene, simulation, model, name);
        problem_notes(ui, problem.filter(|problem| problem.place.parameter.as_ref() == Some(name)));
    }
    if model.composition().is_some() {
        node_fields(ui, scene, model);
    } else if model.parameters.is_empty() {
        note(ui, format!("\"{}\" has none to change, so only the seed will differ.", model.name));
    }
}

/// Offers every field of every node. The chosen one becomes a parameter of the model, with the value that it has.
fn node_fields(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    let button = Button::new(format!("{}  Vary a field of a node", icons::PLUS)).frame(false);
    let menu = MenuButton::from_button(button).config(MenuConfig::new().style(menu_style)).ui(ui, |ui| {
        let nodes = model.composition().into_iter().flat_map(|inside| &inside.components);
        ScrollArea::vertical().show(ui, |ui| {
            for (node, part) in nodes
                .filter_map(|node| Some((&node.name, scene.project.model(&node.model)?)))
                .filter(|(_, part)| !part.parameters.is_empty())
            {
                submenu(ui, icons::CUBE, node, |ui| {
                    let handovers = model
                        .handovers(NameList::Parameters, node, &part.names(NameList::Parameters))
                        .unwrap_or_default();
                    for (field, handover) in part.parameters.iter().zip(handovers) {
                        let value = match handover {
                            Handover::Plain(value) if !value.contains("get_parameter(") => Some(value),
                            Handover::Plain(_) | Handover::ByCode(_) => None,
                            _ => Some(field.default.clone()),
                        };
                        let item = named(
                            ui.add_enabled(value.is_some(), Button::new(&field.name)),
                            &format!("Vary {} of {node}", field.name),
                        );
                        if let (true, Some(value)) =
                            (item.on_disabled_hover_text("A parameter or the model's code sets it.").clicked(), value)
                        {
                            scene.edit(vary_field(model, node, field, value));
                        }
                    }
                });
            }
        });
    });
    named(menu.0, "Vary a field of a node");
}

fn vary_field(model: &Model, node: &str, field: &Parameter, value: String) -> Edit {
    let (owner, node, name, mut own) = (model.name.clone(), node.to_owned(), field.name.clone(), field.clone());
    (own.name, own.default) = (unused_name(&format!("{node} {name}"), model.names(NameList::Parameters)), value);
    Edit::new("varying the field", move |draft| {
        let Some(position) = draft.project.model_index(&owner) else { return Ok(()) };
        let model = Arc::make_mut(&mut draft.project.models[position]);
        model.set_handover(
            NameList::Parameters,
            &node,
            &name,
            &format!("get_parameter({})", Value::Text(own.name.as_str().into())),
        )?;
        let experiment = &mut Arc::make_mut(&mut draft.project.simulations[draft.focus.simulation]).experiment;
        assign(experiment, own.name.clone(), Role::List, &own.default);
        model.parameters.push(own);
        Ok(())
    })
}

fn count_row(ui: &mut Ui, scene: &Scene<'_>, name: &str, value: u64, meaning: &str) -> Option<u64> {
    let row = ui.scope(|ui| form_row(ui, name, |ui| number_field(ui, scene, name, value, 1)));
    row.response.on_hover_text(meaning);
    row.inner
}

fn study(ui: &mut Ui, scene: &Scene<'_>, study: &Study, model: &Model) {
    let kind = match study {
        Study::Samples(_) => Kind::Samples,
        Study::Sensitivity(_) => Kind::Sensitivity,
        Study::Search(goal) if goal.maximize => Kind::Greatest,
        Study::Search(_) => Kind::Least,
        _ => Kind::Sweep,
    };
    let picked = form_row(ui, "Study", |ui| pick(ui, "Kind of study", kind, &KINDS)).map(|kind| match kind {
        Kind::Sweep => Study::Sweep,
        Kind::Samples => Study::Samples(64),
        Kind::Sensitivity => Study::Sensitivity(256),
        Kind::Least | Kind::Greatest => {
            let first = goals(scene, model).into_iter().next().unwrap_or_default();
            let mut goal = if let Study::Search(goal) = study { goal.clone() } else { Goal::new(first) };
            goal.maximize = kind == Kind::Greatest;
            Study::Search(goal)
        }
    });
    let changed = match study {
        Study::Samples(count) => {
            count_row(ui, scene, "Samples", *count, "How many sets of values to spread over the ranges.")
                .map(Study::Samples)
        }
        Study::Sensitivity(count) => count_row(
            ui,
            scene,
            "Base samples",
            *count,
            "More give narrower intervals. Each takes a run for each parameter, and two more.",
        )
        .map(Study::Sensitivity),
        Study::Search(goal) => goal_rows(ui, scene, goal, model).map(Study::Search),
        _ => None,
    };
    if let Some(study) = changed {
        scene.edit_first(edit(scene, |experiment| experiment.study = study));
    }
    if let Some(study) = picked {
        scene.edit(edit(scene, |experiment| experiment.study = study));
    }
}

/// The statistics, and the main summaries of the measures that the latest run had.
fn goals(scene: &Scene<'_>, model: &Model) -> Vec<String> {
    let measures = scene.results().into_iter().flat_map(|results| &results.report).flat_map(|report| &report.measures);
    let summaries = measures.take(1000).flat_map(|measure| {
        let keys =
            measure.summaries.iter().map(|(key, _)| *key).filter(|key| ["mean", "p95", "max", "count"].contains(key));
        keys.map(|key| format!("{} / {key}", measure.title()))
    });
    model.statistics.iter().map(|statistic| statistic.name.clone()).chain(summaries).collect()
}

fn goal_rows(ui: &mut Ui, scene: &Scene<'_>, goal: &Goal, model: &Model) -> Option<Goal> {
    let mut changed = goal.clone();
    let goals = goals(scene, model);
    let names = goals.iter().map(|name| (name, name));
    let picked =
        form_row(ui, "Of", |ui| choice(ui, "Statistic to search on", &goal.statistic, &&goal.statistic, names));
    if goals.is_empty() {
        note(ui, "Run the simulation once, and its measures are offered here.");
    }
    changed.statistic.clone_from(picked.unwrap_or(&goal.statistic));
    changed.budget =
        count_row(ui, scene, "Budget", goal.budget, "The most runs that the search may make.").unwrap_or(goal.budget);
    (changed != *goal).then_some(changed)
}

fn parameter(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, model: &Model, name: &str) {
    let experiment = &simulation.experiment;
    let find =
        |factors: &[Factor], role| Some((role, factors.iter().find(|factor| factor.parameter == name)?.values.clone()));
    let (role, values) = find(&experiment.vary, Role::List)
        .or(find(&experiment.between, Role::Between))
        .unwrap_or((Role::Fixed, String::new()));
    let declared = model.parameters.iter().find(|parameter| parameter.name == name);
    let usual =
        simulation.parameters.get(name).or(declared.map(|parameter| &parameter.default)).cloned().unwrap_or_default();
    let row = egui::vec2(ui.available_width(), theme::ROW);
    let picked = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let picked =
            ui.allocate_ui_with_layout(egui::vec2(100.0, theme::ROW), Layout::left_to_right(Align::Center), |ui| {
                pick(ui, &format!("Role of {name}"), role, &ROLES)
            });
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(name).truncate()).on_hover_text(format!("Unless it is varied: {usual}"))
        });
        picked.inner
    });
    let owned = name.to_owned();
    if let Some(role) = picked.inner {
        return scene.edit(edit(scene, move |experiment| assign(experiment, owned, role, &usual)));
    }
    let (hint, help) = match role {
        Role::Fixed => return,
        Role::List => ("{1, 2, 5} or range(0, 1, 0.25)", "A Lua list such as {1, 2, 5}, or range(first, last, step)."),
        Role::Between => ("low, high", "Two numbers or two durations, such as 0, 1."),
    };
    let field = ui.scope(|ui| TextField::new(&format!("Values of {name}")).code().hint(hint).show(ui, &values));
    field.response.on_hover_text(help);
    if let Some((text, field)) = field.inner {
        let set = move |experiment: &mut Experiment| {
            let mut factors = experiment.vary.iter_mut().chain(&mut experiment.between);
            factors
                .find(|factor| factor.parameter == owned)
                .into_iter()
                .for_each(|factor| factor.values.clone_from(&text));
        };
        scene.edit(edit(scene, set).in_burst(field));
    }
}

/// Gives a parameter its role, with values around its usual one to start from, and a study that suits the roles.
fn assign(experiment: &mut Experiment, name: String, role: Role, usual: &str) {
    experiment.vary.retain(|factor| factor.parameter != name);
    experiment.between.retain(|factor| factor.parameter != name);
    let around = half_and_double(usual.trim());
    match role {
        Role::Fixed => (),
        Role::List => experiment.vary.push(Factor::new(
            name,
            around.map_or(format!("{{{usual}}}"), |(low, high)| format!("{{{low}, {usual}, {high}}}")),
        )),
        Role::Between => experiment
            .between
            .push(Factor::new(name, around.map(|(low, high)| format!("{low}, {high}")).unwrap_or_default())),
    }
    match (&experiment.study, experiment.between.is_empty()) {
        (Study::Sweep, false) => experiment.study = Study::Samples(64),
        (Study::Samples(_), true) => experiment.study = Study::Sweep,
        _ => (),
    }
}

/// Of a number or a `duration(...)` above zero. Half of a whole number stays whole, as it may count things.
fn half_and_double(source: &str) -> Option<(String, String)> {
    let call = source.strip_prefix("duration(").and_then(|rest| rest.split_once(','));
    let number: f64 = call.map_or(source, |(count, _)| count).trim().parse().ok().filter(|number| *number > 0.0)?;
    let half = if number.fract() == 0.0 && number > 1.0 { (number / 2.0).floor() } else { number / 2.0 };
    let spell = |number: f64| call.map_or(number.to_string(), |(_, rest)| format!("duration({number},{rest}"));
    Some((spell(half), spell(number * 2.0)))
}
