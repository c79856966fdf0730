//! The selected node's parameters and statistics, beside the diagram. It only reads and writes lines of code.

use std::sync::Arc;

use crate::library::{self, Ready};
use crate::literal::time_as_lua;
use egui::{Align, Label, Layout, RichText, Ui};
use quadevs_kernel::{Code, GroupSize, Handover, Model, NameList, Parameter, Place, Problem, Statistic, Tab, Value};

use crate::studio::state::document::{Edit, unused_name};
use crate::studio::state::edits::rename_entry;
use crate::studio::state::scene::Scene;
use crate::studio::state::values::ValueSlot;
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::obey_value;
use crate::studio::widgets::{
    TextField, ValueChange, ValueControl, heading, icon_button, named, note, page, problem_notes,
};

type Handovers = Result<Vec<Handover>, Box<Problem>>;

#[derive(Default)]
pub(crate) struct NodePanel {
    /// Once it has opened it stays, so that the diagram does not jump at every click.
    is_open: bool,
    /// The node that it last opened for, by its model's position and its own.
    last_node: Option<(usize, usize)>,
    /// What the code says, for a revision and a component's name.
    read: Option<((u64, String), [Handovers; 2])>,
    /// And for a group, how it starts.
    size: Option<GroupSize>,
    /// The fields that its items get before they reach it.
    fields: Vec<String>,
}

/// A node with a model.
pub(super) struct Node<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) owner: &'a Model,
    pub(super) position: usize,
    pub(super) name: &'a str,
    is_group: bool,
    part: &'a Model,
}

impl NodePanel {
    fn node<'a>(scene: &'a Scene<'a>, selected: Option<usize>) -> Option<Node<'a>> {
        let owner = scene.model()?;
        let component = owner.composition()?.components.get(selected?)?;
        Some(Node {
            scene,
            owner,
            position: selected?,
            name: &component.name,
            is_group: component.is_group,
            part: scene.project.model(&component.model)?,
        })
    }

    /// It waits for the pointer to be let go, so that nothing moves under a drag or a double click.
    pub(super) fn is_open(&mut self, ui: &Ui, scene: &Scene<'_>, selected: Option<usize>) -> bool {
        let has_something = Self::node(scene, selected).is_some_and(|node| {
            node.is_group
                || !node.part.parameters.is_empty()
                || !node.part.statistics.is_empty()
                || Ready::of(node.part).is_some()
        });
        let node = selected.filter(|_| has_something).map(|node| (scene.focus.model, node));
        let patience = ui.ctx().options(|options| options.input_options.max_double_click_delay) as f32;
        let (is_down, since_click) = ui.input(|input| {
            (input.pointer.any_down() || input.pointer.any_released(), input.pointer.time_since_last_click())
        });
        if node != self.last_node && (is_down || since_click < patience) {
            ui.ctx().request_repaint_after_secs(patience);
        } else {
            self.is_open |= std::mem::replace(&mut self.last_node, node) != node && node.is_some();
        }
        self.is_open
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, selected: Option<usize>) {
        let node = Self::node(scene, selected);
        page(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), theme::ROW),
                Layout::right_to_left(Align::Center),
                |ui| {
                    self.is_open = !icon_button(ui, icons::X, "Close the node's parameters").clicked();
                    let title = node.as_ref().map(|node| node.name).filter(|name| !name.is_empty()).unwrap_or("Node");
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(
                            Label::new(
                                RichText::new(title)
                                    .font(theme::bold(theme::SUBTITLE))
                                    .color(palette(ui).models.accent),
                            )
                            .truncate(),
                        )
                    });
                },
            );
            match node {
                None if selected.is_some() => note(ui, "Choose this node's model: its parameters come from there."),
                None => note(ui, "Select one node to set its parameters, and to report its statistics."),
                Some(node) if node.name.is_empty() => {
                    note(ui, "Name the node first: the code that sets its parameters calls it by name.")
                }
                Some(node) => drop(ui.push_id(node.name, |ui| self.lists(ui, &node))),
            }
        });
    }

    fn lists(&mut self, ui: &mut Ui, node: &Node<'_>) {
        let key = (node.scene.document.revision(), node.name.to_owned());
        self.read.take_if(|(read_for, _)| *read_for != key);
        if self.read.is_none() {
            self.size = node.owner.group_size(node.name).ok().filter(|_| node.is_group);
            self.fields = library::fields_before(node.owner, &node.scene.project.models, node.position);
        }
        let is_of_node =
            |problem: &&Problem| problem.place.node == Some(node.position) && problem.place.parameter.is_none();
        // A port with no link is plain to see, and comes and goes as the user draws.
        let problems =
            node.scene.problems_of_model(&node.owner.name).filter(|problem| problem.code != Code::UnlinkedPort);
        problem_notes(ui, problems.filter(is_of_node));
        self.size.iter().for_each(|size| super::members::show(ui, node, size));
        let read = |list| node.owner.handovers(list, node.name, &node.part.names(list));
        let (_, [parameters, statistics]) =
            self.read.get_or_insert_with(|| (key, [NameList::Parameters, NameList::Statistics].map(read)));
        let is_given = |name: &str| {
            let mut all = node.part.parameters.iter().zip(parameters.iter().flatten());
            all.any(|(parameter, handover)| {
                parameter.name == name && matches!(handover, Handover::Plain(lua) if lua != "nil")
            })
        };
        let ready = Ready::of(node.part);
        let is_overruled = |parameter: &Parameter| {
            let rivals = ready.map_or(&[][..], |ready| ready.rivals(&parameter.name));
            !is_given(&parameter.name) && rivals.iter().any(|rival| is_given(rival))
        };
        for (parameter, handover) in node.part.parameters.iter().zip(parameters.iter().flatten()) {
            if !is_overruled(parameter) {
                node.parameter(ui, parameter, handover, &self.fields);
            }
        }
        problem_notes(ui, parameters.as_ref().err().map(Box::as_ref));
        if node.part.parameters.is_empty() {
            note(ui, format!("\"{}\" has no parameters.", node.part.name));
        }
        if !node.part.statistics.is_empty() {
            ui.add_space(theme::GAP);
            heading(ui, "Statistics to report", |_| ());
        }
        for (statistic, handover) in node.part.statistics.iter().zip(statistics.iter().flatten()) {
            node.statistic(ui, statistic, handover);
        }
        problem_notes(ui, statistics.as_ref().err().map(Box::as_ref));
    }
}

impl Node<'_> {
    /// `value` may first change the coupled model, and returns what the line is to hand over.
    fn edit(
        &self,
        label: &'static str,
        list: NameList,
        name: &str,
        value: impl FnOnce(&mut Model) -> String + 'static,
    ) -> Edit {
        let (position, component, name) = (self.scene.focus.model, self.name.to_owned(), name.to_owned());
        Edit::new(label, move |draft| {
            let model = Arc::make_mut(&mut draft.project.models[position]);
            let value = value(model);
            model.set_handover(list, &component, &name, &value)
        })
    }

    /// The other nodes that have an entry of this name.
    fn namesakes(&self, list: NameList, name: &str) -> Vec<&str> {
        let components = self.owner.composition().into_iter().flat_map(|inside| &inside.components);
        let has_it = |model: &str| self.scene.project.model(model).is_some_and(|part| part.names(list).contains(&name));
        components
            .filter(|other| other.name != self.name && has_it(&other.model))
            .map(|other| other.name.as_str())
            .collect()
    }

    /// A name for the coupled model's own list: the node's name tells two alike apart.
    fn own_name(&self, list: NameList, name: &str) -> String {
        let taken = self.owner.names(list);
        let is_shared = taken.contains(&name) || !self.namesakes(list, name).is_empty();
        unused_name(&if is_shared { format!("{} {name}", self.name) } else { name.to_owned() }, taken)
    }

    pub(super) fn link_to_code(&self, ui: &mut Ui, text: &str, tab: Tab, line: usize) {
        if ui.link(RichText::new(format!("{text} {tab}, line {line}")).font(theme::NOTE)).clicked() {
            let mut place = Place::default();
            (place.model, place.tab, place.line) = (Some(self.owner.name.clone()), Some(tab), Some(line));
            self.scene.go_to(&place);
        }
    }

    fn parameter(&self, ui: &mut Ui, parameter: &Parameter, handover: &Handover, fields: &[String]) {
        let Parameter { name, default, description, .. } = parameter;
        ui.add_space(2.0);
        ui.add(Label::new(RichText::new(name).font(theme::NOTE).weak()).truncate())
            .on_hover_text(if description.is_empty() { name } else { description });
        let value = match handover {
            Handover::ByCode(line) => return self.link_to_code(ui, "Set in", Tab::Initialization, *line),
            Handover::Plain(value) => value.as_str(),
            _ => "",
        };
        // What was refused stays in its field to be corrected, for as long as the code has the value that it had then.
        let refusal_id = ui.make_persistent_id((&self.owner.name, name, value));
        let refused: Option<String> = ui.data(|data| data.get_temp(refusal_id));
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let (label, width) = (format!("Node's {name}"), ui.available_width() - theme::ROW - 2.0);
            let lua_field = |ui: &mut Ui| {
                let field =
                    TextField::new(&label).code().hint(if default.is_empty() { "needs a value" } else { default });
                let typed = field.show_until_done(ui, refused.as_deref().unwrap_or(value)).1?;
                Some(ValueChange::Set(time_as_lua(&typed).unwrap_or(typed)))
            };
            let control = ValueControl {
                name: &label,
                accepts: &parameter.accepts,
                lua: refused.as_deref().unwrap_or(value),
                default,
                fields,
            };
            let change =
                ui.allocate_ui_with_layout(egui::vec2(width, theme::ROW), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(width);
                    control.show(ui, lua_field)
                });
            if let Some(ValueChange::Set(lua)) = &change.inner {
                if self.owner.clone().set_handover(NameList::Parameters, self.name, name, lua).is_ok() {
                    ui.data_mut(|data| data.remove::<String>(refusal_id));
                } else {
                    ui.data_mut(|data| data.insert_temp(refusal_id, lua.clone()));
                }
            }
            obey_value(
                self.scene,
                ValueSlot::Node { component: self.name.to_owned(), parameter: name.clone() },
                change.inner,
            );
            let expose = |ui: &mut Ui| {
                icon_button(ui, icons::ARROW_LINE_UP, &format!("Expose {name} as this model's parameter"))
            };
            if ui.add_enabled_ui(!value.starts_with("get_parameter("), expose).inner.clicked() {
                let mut own = parameter.clone();
                (own.name, own.default) = (
                    self.own_name(NameList::Parameters, name),
                    if value.is_empty() { default } else { value }.to_owned(),
                );
                self.scene.edit(self.edit("exposing the parameter", NameList::Parameters, name, |model| {
                    let reading = format!("get_parameter({})", Value::Text(own.name.as_str().into()));
                    model.parameters.push(own);
                    reading
                }));
            }
        });
        let is_here = |problem: &&Problem| {
            problem.place.node == Some(self.position) && problem.place.parameter.as_ref() == Some(name)
        };
        problem_notes(ui, self.scene.problems_of_model(&self.owner.name).filter(is_here));
        if refused.is_some() {
            let kept = [value, default, "unset"].into_iter().find(|kept| !kept.is_empty()).unwrap_or_default();
            let text = format!("{} Not taken, so it is still {kept}.", icons::X_CIRCLE);
            ui.label(RichText::new(text).font(theme::NOTE).color(palette(ui).red));
        }
    }

    fn statistic(&self, ui: &mut Ui, statistic: &Statistic, handover: &Handover) {
        let name = &statistic.name;
        let reported_as = match handover {
            Handover::ByCode(line) => return self.link_to_code(ui, &format!("{name}: in"), Tab::Finalization, *line),
            Handover::Plain(own) => Some(own.clone()),
            _ => None,
        };
        let text = reported_as
            .as_ref()
            .filter(|own| *own != name)
            .map_or_else(|| name.clone(), |own| format!("{name}, as \"{own}\""));
        let tick = named(ui.checkbox(&mut reported_as.is_some(), text), &format!("Report {name}"));
        if !tick
            .on_hover_text(format!("Expose it as a statistic of \"{}\". {}", self.owner.name, statistic.description))
            .clicked()
        {
            return;
        }
        let mut own = statistic.clone();
        own.name = self.own_name(NameList::Statistics, name);
        // A node that was alone with it when it was ticked reports it under the bare name, as if for the whole model.
        let is_bare = |other: &&str| {
            self.owner
                .handovers(NameList::Statistics, other, &[name])
                .is_ok_and(|found| found == [Handover::Plain(name.clone())])
        };
        let (declared, model) = (self.owner.names(NameList::Statistics), self.scene.focus.model);
        let bare =
            self.namesakes(NameList::Statistics, name).into_iter().find(is_bare).filter(|_| reported_as.is_none());
        let renaming = bare.zip(declared.iter().position(|each| each == name)).map(|(other, position)| {
            rename_entry(
                model,
                NameList::Statistics,
                position,
                unused_name(&format!("{other} {name}"), declared.iter().copied()),
            )
        });
        let ticking = self.edit("choosing the statistics", NameList::Statistics, name, move |model| {
            model.statistics.retain(|declared| Some(&declared.name) != reported_as.as_ref());
            if reported_as.is_some() {
                return String::new();
            }
            model.statistics.push(own.clone());
            own.name
        });
        self.scene.edit(Edit::new("choosing the statistics", |draft| {
            renaming.into_iter().chain([ticking]).try_for_each(|edit| edit.apply_to(draft))
        }));
    }
}
