//! What opens over the diagram: the field for a name, and the menus of numbers and ports, and what all menus share.

use egui::{
    Align, Button, Key, Layout, Popup, PopupCloseBehavior, PopupKind, Rect, RectAlign, Response, ScrollArea, Tooltip,
    Ui, UiBuilder, vec2,
};
use quadevs_kernel::{Model, NameList};

use super::changes::{Change, owner};
use super::{Editor, Gesture, wording};
use crate::figure::diagram::{Cell, Pin, PinKind, Selection, Side, Target, Terminal};
use crate::studio::state::document::unused_name;
use crate::studio::state::edits::rename_entry;

use crate::studio::theme::sizes::diagram::{LEAST_FIELD_WIDTH, MENU_WIDTH};
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{TextField, explain_model, is_flushing, menu_item, menu_style, name_field, named, note};

/// A longer menu gets a filter.
const LONG: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Menu {
    Model(usize),
    /// What a right click on a node offers.
    Node(usize),
    Number(usize),
    /// For the links at a pin.
    Port(usize),
    /// The model of a new node in this cell, at the other end of a link.
    Next(Terminal, Cell),
    /// The model of a new node in this cell, with no link.
    First(Cell),
    /// The model of a new node within this link.
    Into(usize),
}

impl Menu {
    /// What it opens from.
    pub(crate) fn target(self) -> Target {
        match self {
            Self::Model(node) => Target::Model(node),
            Self::Node(node) => Target::Name(node),
            Self::Number(node) => Target::Number(node),
            Self::Port(pin) => Target::Port(pin),
            Self::Next(_, cell) | Self::First(cell) => Target::Cell(cell),
            Self::Into(link) => Target::Insert(link),
        }
    }
}

#[derive(Default)]
pub(super) struct Entry<'a> {
    pub(super) icon: &'static str,
    pub(super) text: String,
    pub(super) is_current: bool,
    /// The model whose description is its tooltip, and is searched too.
    pub(super) explained: Option<&'a Model>,
    /// A mark at its right.
    pub(super) aside: &'static str,
}

impl Entry<'_> {
    /// How well it answers a search, the best being 0: by its name, by other tools' words for it, or by its description.
    fn rank(&self, wanted: &str) -> Option<usize> {
        let (name, description) =
            (self.text.to_lowercase(), self.explained.map_or("", |model| &model.description).to_lowercase());
        let has_all = |text: &str| {
            let has =
                |start: &str| text.split(|sign: char| !sign.is_alphanumeric()).any(|word| word.starts_with(start));
            wanted.split_whitespace().all(has)
        };
        let other_words = description.split_once("other tools call this").map_or("", |(_, words)| words);
        [name.starts_with(wanted), name.contains(wanted), has_all(other_words), has_all(&description)]
            .iter()
            .position(|fits| *fits)
    }
}

/// Returns the position of the entry that was picked. `verb` starts each one's accessible name.
pub(super) fn pick(ui: &mut Ui, verb: &str, entries: &[Entry<'_>]) -> Option<usize> {
    let filter_id = ui.id().with("filter");
    // A menu is laid out once unseen when it opens.
    let mut filter: String =
        ui.data(|data| data.get_temp(filter_id)).filter(|_| !ui.is_sizing_pass()).unwrap_or_default();
    let mut is_entered = false;
    if entries.len() > LONG {
        let field = TextField::new("Filter the menu").hint("Search").width(MENU_WIDTH).edit(ui, &mut filter);
        is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        field.request_focus();
    }
    ui.data_mut(|data| data.insert_temp(filter_id, filter.clone()));
    let wanted = filter.trim().to_lowercase();
    let mut shown: Vec<usize> = (0..entries.len()).filter(|index| entries[*index].rank(&wanted).is_some()).collect();
    shown.sort_by_cached_key(|index| entries[*index].rank(&wanted));
    if shown.is_empty() && !wanted.is_empty() {
        remark(
            ui,
            format!(
                "Nothing fits \"{}\". Try another word, or make a model of your own with the + above the models.",
                filter.trim()
            ),
        );
        return None;
    }
    let height = ui.spacing().combo_height;
    let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
    let clicked = list.show_rows(ui, theme::ROW, shown.len(), |ui, rows| {
        let is_clicked = |index: &&usize| {
            let Entry { icon, text, is_current, explained, aside } = &entries[**index];
            let button = Button::new(format!("{icon}   {text}").trim_start()).truncate();
            let response = named(
                ui.add(button.shortcut_text(if *is_current { icons::CHECK } else { aside })),
                &format!("{verb} {text}"),
            );
            if let Some(model) = explained.filter(|model| !model.description.is_empty()) {
                // Beside the menu, where it covers no other entry.
                let mut tooltip = Tooltip::for_enabled(&response);
                tooltip.popup = tooltip.popup.align(RectAlign::RIGHT_START).align_alternatives(&[
                    RectAlign::LEFT_START,
                    RectAlign::RIGHT_END,
                    RectAlign::LEFT_END,
                ]);
                tooltip.gap(theme::PADDING).show(|ui| explain_model(ui, model));
            }
            response.clicked()
        };
        shown[rows].iter().filter(is_clicked).min().copied()
    });
    clicked.inner.or(shown.first().copied().filter(|_| is_entered))
}

/// A note that lines up with the entries, and is not justified as they are.
pub(super) fn remark(ui: &mut Ui, text: impl Into<String>) {
    let frame = egui::Frame::new().inner_margin(ui.spacing().button_padding);
    frame.show(ui, |ui| ui.with_layout(Layout::top_down(Align::Min), |ui| note(ui, text)));
}

impl Editor<'_> {
    pub(super) fn name_being_typed(&mut self, ui: &mut Ui, canvas: &Response) {
        let (Some((node, is_new)), Some(composition)) = (self.view.naming, self.drawing.model.composition()) else {
            return;
        };
        let (camera, shape) = (&self.view.canvas.camera, &self.diagram.nodes[node]);
        let line = camera.transform * shape.name_rect().with_max_x(shape.rect.right());
        let size = vec2(line.width().max(LEAST_FIELD_WIDTH), theme::ROW);
        let corner = (line.left_bottom() - vec2(4.0, size.y)).min(canvas.rect.max - size).max(canvas.rect.min);
        let builder = UiBuilder::new().id_salt(("name", node)).max_rect(Rect::from_min_size(corner, size));
        let (field, name) = (TextField::new("Name of the node").hint("Name"), &composition.components[node].name);
        let (response, typed) = name_field(&mut ui.new_child(builder), field, name, is_new);
        if let Some(name) = typed {
            self.scene.edit_first(rename_entry(self.scene.focus.model, NameList::Components, node, name));
            self.view.awaits_change = true;
        }
        self.view.naming = (is_new || (response.has_focus() && !is_flushing(ui))).then_some((node, false));
        if self.view.naming.is_none()
            && ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape))
        {
            canvas.request_focus();
        }
    }

    pub(super) fn menu(&mut self, ui: &Ui, canvas: &Response) {
        let Gesture::Choosing(menu) = self.view.gesture else { return };
        let target = menu.target();
        let anchor = self.view.canvas.camera.transform * self.diagram.rect_of(target);
        let popup = Popup::new(canvas.id.with(target), ui.ctx().clone(), anchor, ui.layer_id())
            .kind(PopupKind::Menu)
            .layout(Layout::top_down_justified(Align::Min))
            .style(menu_style)
            .gap(3.0)
            .width(MENU_WIDTH)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let shown = popup.show(|ui| {
            ui.set_width(MENU_WIDTH);
            match menu {
                Menu::Model(node) => self.model_menu(ui, node),
                Menu::Next(start, cell) => self.next_node_menu(ui, start, cell),
                Menu::First(cell) => {
                    self.new_node_menu(ui, self.diagram.grid.with([cell]), super::placing::Joining::Alone)
                }
                Menu::Into(link) => self.insertion_menu(ui, link),
                Menu::Node(node) => self.node_menu(ui, node),
                Menu::Number(node) => self.number_menu(ui, node),
                Menu::Port(pin) => self.port_menu(ui, &self.diagram.pins[pin]),
            }
        });
        if self.view.gesture == Gesture::None {
            canvas.request_focus();
        } else if shown.is_some_and(|shown| shown.response.should_close())
            && !ui.input(|input| input.key_pressed(Key::Escape))
        {
            self.view.gesture = Gesture::None;
        }
    }

    fn number_menu(&mut self, ui: &mut Ui, node: usize) {
        let entries = (0..self.diagram.nodes.len()).map(|to| {
            let (way, other) = (if to < node { "before" } else { "after" }, self.diagram.name_of(to));
            let text = if to == node { format!("{}, as it is", to + 1) } else { format!("{}, {way} {other}", to + 1) };
            Entry { text, is_current: to == node, ..Entry::default() }
        });
        if let Some(to) = pick(ui, "Make it number", &entries.collect::<Vec<_>>()) {
            self.request(Change::Reorder { node, to }, Selection::of([to], []));
        }
        remark(ui, wording::TIES);
    }

    /// It acts on the pin's selected links, or on all of them if none is selected.
    fn port_menu(&mut self, ui: &mut Ui, pin: &Pin) {
        let Some(owner) = owner(pin.edge, &self.drawing.model, &self.drawing.above) else {
            return remark(ui, "Choose the node's model first: the ports come from it.");
        };
        let selected: Vec<usize> =
            pin.links.iter().copied().filter(|link| self.view.selection.links.contains(link)).collect();
        let links = if selected.is_empty() { pin.links.clone() } else { selected };
        let all = self.drawing.model.composition().into_iter().flat_map(|around| pin.edge.all_ports(owner, around));
        let (side, noun, ports): (_, _, Vec<String>) =
            (pin.edge.side, pin.edge.noun(), all.map(str::to_owned).collect());
        let entries = ports.iter().map(|port| Entry {
            text: port.clone(),
            is_current: *port == pin.label && pin.kind == PinKind::Declared,
            ..Entry::default()
        });
        if let Some(picked) = pick(ui, "Use the port", &entries.collect::<Vec<_>>()) {
            return self.request(Change::SetPort { links, side, port: ports[picked].clone() }, Selection::default());
        }
        if links.len() > 1 {
            remark(ui, format!("This changes {} links. To change one, select it first.", links.len()));
        }
        if pin.edge.node.is_none() {
            let port = unused_name(self.port_suggestion(&links, side), ports.iter().map(String::as_str));
            let is_entered =
                ports.is_empty() && !ui.is_sizing_pass() && ui.input(|input| input.key_pressed(Key::Enter));
            if menu_item(ui, icons::PLUS, &format!("New {noun} port \"{port}\""), "").clicked() || is_entered {
                self.request(Change::AddPort { links, side, port }, Selection::default());
            }
        } else if ports.is_empty() {
            remark(ui, format!("{} has no {noun} port. Add one in its Main tab.", owner.name));
        }
    }

    /// A new port of the box is named as the link already calls it, or else after the link's other end.
    fn port_suggestion(&self, links: &[usize], side: Side) -> &str {
        let link =
            self.drawing.model.composition().zip(links.first()).map(|(composition, link)| &composition.links[*link]);
        let ends = link
            .into_iter()
            .flat_map(|link| if side == Side::Source { [&link.from, &link.to] } else { [&link.to, &link.from] });
        ends.map(|end| end.port.as_str()).find(|port| !port.is_empty()).unwrap_or(if side == Side::Source {
            "in"
        } else {
            "out"
        })
    }
}
