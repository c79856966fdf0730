//! The part of a group's panel that says how it starts. It only reads and writes one line of Initialization.

use std::sync::Arc;

use egui::{Label, RichText, Ui};
use quadevs_kernel::{Accepts, Bounds, GroupSize, Model, NameList, Parameter, Tab, Value};

use super::changes::FIRST_SIZE;
use super::node_panel::Node;
use crate::studio::state::document::{Edit, unused_name};
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{TextField, icon_button, named, note};

pub(super) fn show(ui: &mut Ui, node: &Node<'_>, size: &GroupSize) {
    if let GroupSize::ByCode(line) = size {
        return node.link_to_code(ui, "Its size is set in", Tab::Initialization, *line);
    }
    let is_grid = matches!(size, GroupSize::Grid { .. });
    ui.horizontal(|ui| {
        if named(ui.radio(!is_grid, "A crowd"), "Members in a crowd").clicked() && is_grid {
            set(node, GroupSize::Count(FIRST_SIZE.to_owned()));
        }
        if named(ui.radio(is_grid, "A grid"), "Members in a grid").clicked() && !is_grid {
            let [columns, rows] = [FIRST_SIZE; 2].map(str::to_owned);
            set(node, GroupSize::Grid { columns, rows, diagonal: false, wrap: false });
        }
    });
    match size.clone() {
        GroupSize::Grid { columns, rows, diagonal, wrap } => {
            let with = |columns: &str, rows: &str, diagonal: bool, wrap: bool| GroupSize::Grid {
                columns: columns.to_owned(),
                rows: rows.to_owned(),
                diagonal,
                wrap,
            };
            field(ui, node, "Columns", &columns, |columns| with(columns, &rows, diagonal, wrap));
            field(ui, node, "Rows", &rows, |rows| with(&columns, rows, diagonal, wrap));
            if ui.checkbox(&mut { diagonal }, "Diagonal neighbours too").clicked() {
                set(node, with(&columns, &rows, !diagonal, wrap));
            }
            if ui.checkbox(&mut { wrap }, "Opposite edges are joined").clicked() {
                set(node, with(&columns, &rows, diagonal, !wrap));
            }
        }
        other => {
            let count = if let GroupSize::Count(count) = &other { count.as_str() } else { "" };
            field(ui, node, "Members", count, |count| GroupSize::Count(count.to_owned()));
        }
    }
    note(ui, "A link from the group to itself reaches a member's neighbours.");
    ui.separator();
}

fn edit(node: &Node<'_>, label: &'static str, size: impl FnOnce(&mut Model) -> GroupSize + 'static) {
    let (position, group) = (node.scene.focus.model, node.name.to_owned());
    node.scene.edit(Edit::new(label, move |draft| {
        let model = Arc::make_mut(&mut draft.project.models[position]);
        let size = size(model);
        model.set_group_size(&group, &size)
    }));
}

fn set(node: &Node<'_>, size: GroupSize) {
    edit(node, "setting the group's size", |_| size);
}

/// One number of the size. `with` gives the whole size for another value of it.
fn field(ui: &mut Ui, node: &Node<'_>, name: &str, value: &str, with: impl Fn(&str) -> GroupSize) {
    ui.add(Label::new(RichText::new(name).font(theme::NOTE).weak()).truncate());
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let (label, width) = (format!("Group's {name}"), ui.available_width() - theme::ROW - 2.0);
        if let (_, Some(typed)) =
            TextField::new(&label).code().hint("a whole number").width(width).show_until_done(ui, value)
        {
            set(node, with(&typed));
        }
        let expose =
            |ui: &mut Ui| icon_button(ui, icons::ARROW_LINE_UP, &format!("Expose {name} as this model's parameter"));
        if ui.add_enabled_ui(!value.is_empty() && !value.starts_with("get_parameter("), expose).inner.clicked() {
            let wanted =
                if name == "Members" { node.name.to_owned() } else { format!("{} {}", node.name, name.to_lowercase()) };
            let (mut own, mut bounds) =
                (Parameter::new(unused_name(&wanted, node.owner.names(NameList::Parameters))), Bounds::default());
            "0".clone_into(&mut bounds.min);
            (own.default, own.accepts) = (value.to_owned(), Accepts::Whole(bounds));
            let size = with(&format!("get_parameter({})", Value::Text(own.name.as_str().into())));
            edit(node, "exposing the group's size", |model| {
                model.parameters.push(own);
                size
            });
        }
    });
}
