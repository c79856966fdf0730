//! The instances of the run. Only the rows in view are drawn or asked about.

use std::collections::BTreeSet;

use egui::{Align, Layout, Rangef, Rect, RichText, Ui};
use quadevs_kernel::debug::{Breakpoint, Instance, Outline, Trigger};

use super::{Inspection, rows, wording};
use crate::results::wording::{grouped, short_time};
use crate::studio::theme::sizes::debugger::{DENSE_ROW, INDENT};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{elided, icon_button};

/// An open group lists so many of its members. Any other is opened by its number.
const LISTED_MEMBERS: usize = 100;

/// Deeper levels are not indented further, so that their names stay in view.
const DEEPEST: usize = 6;

#[derive(Default)]
pub(super) struct Tree {
    opened: BTreeSet<Instance>,
    /// Each with its depth, in the order of the instances. Empty when they have to be listed again.
    rows: Vec<(Instance, usize)>,
    /// The instance that was last brought into view.
    revealed: Option<Instance>,
}

impl Tree {
    /// Returns the instances in view.
    pub(super) fn show(&mut self, ui: &mut Ui, inspection: &Inspection<'_>) -> Vec<Instance> {
        header(ui, inspection);
        let (outline, subject) = (inspection.outline, inspection.snapshot.subject);
        let is_new = self.revealed.replace(subject) != Some(subject);
        if is_new {
            let holders = std::iter::successors(outline.parent(subject), |each| outline.parent(*each));
            let before = self.opened.len();
            self.opened.extend(holders.chain(self.rows.is_empty().then_some(Instance::TOP)));
            self.rows.truncate(if self.opened.len() > before { 0 } else { usize::MAX });
        }
        // Members come and go, and the one that is looked at is listed even in a closed group.
        let is_stale = |(instance, _): &(Instance, usize)| !outline.knows(*instance) || outline.is_group(*instance);
        if self.rows.is_empty() || (is_new || inspection.has_moved) && self.rows.iter().any(is_stale) {
            self.list_rows(outline, subject);
        }
        let revealed = is_new.then(|| self.rows.iter().position(|(instance, _)| *instance == subject)).flatten();
        let (mut in_view, mut toggled) = (Vec::new(), None);
        rows::list(ui, DENSE_ROW, self.rows.len(), revealed, |ui, range, place| {
            for index in range {
                in_view.push(self.rows[index].0);
                toggled = toggled.or(self.row(ui, inspection, place(index), index));
            }
        });
        if let Some(instance) = toggled {
            self.opened = &self.opened ^ &BTreeSet::from([instance]);
            self.list_rows(outline, subject);
            ui.ctx().request_repaint();
        }
        in_view
    }

    fn list_rows(&mut self, outline: &Outline, subject: Instance) {
        let holders: Vec<Instance> = std::iter::successors(Some(subject), |each| outline.parent(*each)).collect();
        self.rows.clear();
        let mut pending = vec![(Instance::TOP, 0)];
        while let Some((instance, depth)) = pending.pop() {
            self.rows.push((instance, depth));
            if outline.is_group(instance) {
                let count = if self.opened.contains(&instance) { LISTED_MEMBERS } else { 0 };
                let mut members: Vec<Instance> = outline.members(instance).take(count).collect();
                let looked_at = holders.iter().find(|each| outline.group_of(**each) == Some(instance));
                members.extend(looked_at.filter(|member| !members.contains(member)));
                pending.extend(members.into_iter().rev().map(|member| (member, depth + 1)));
            } else if self.opened.contains(&instance) {
                pending.extend(outline.children(instance).rev().map(|child| (child, depth + 1)));
            }
        }
    }

    /// Returns the instance if it is to be opened or closed.
    fn row(&self, ui: &Ui, inspection: &Inspection<'_>, rect: Rect, index: usize) -> Option<Instance> {
        let ((instance, depth), colours, outline) = (self.rows[index], palette(ui), inspection.outline);
        let name = wording::full_name(outline, Some(instance));
        let ground = (instance == inspection.snapshot.subject).then_some(colours.simulations.selected);
        let response = rows::row(ui, rect, index, ground, || format!("Instance {name}"));
        breakpoint_dot(ui, inspection, &response, instance, &name);

        let left = rect.left() + 16.0 + depth.min(DEEPEST) as f32 * INDENT;
        let (is_coupled, is_open) =
            (outline.children(instance).len() + outline.member_count(instance) > 0, self.opened.contains(&instance));
        let (caret, verb) = if is_open { (icons::CARET_DOWN, "Close") } else { (icons::CARET_RIGHT, "Open") };
        let is_toggled = is_coupled
            && (rows::icon(ui, &response, left, caret, colours.weak_text, &format!("{verb} {name}")).clicked()
                || response.double_clicked());
        let is_active = inspection
            .snapshot
            .active
            .is_some_and(|active| !is_open && outline.contains(instance, active) || active == instance);
        let (font, ink) = if is_active {
            (theme::bold(theme::BODY), colours.simulations.accent)
        } else {
            (theme::BODY, colours.text)
        };
        let right = rect.right() - theme::GAP;
        let end = rows::text(ui, rect, Rangef::new(left + 18.0, right), outline.name(instance), font, ink);

        let remark = match outline.is_group(instance) {
            true => format!("× {}", grouped(outline.member_count(instance) as u64)),
            false if outline.exists(instance) => String::new(),
            false => "has left".to_owned(),
        };
        let end = rows::text(ui, rect, Rangef::new(end + 4.0, right), &remark, theme::SMALL, colours.weak_text);
        let timing = inspection.timing(instance);
        if let Some(remaining) = timing.map(|timing| timing.remaining).filter(|remaining| remaining.ticks().is_some()) {
            let text = format!("in {}", short_time(remaining));
            let start = right - elided(ui, &text, theme::SMALL, ink, f32::INFINITY).size().x;
            if start > end + theme::GAP {
                rows::text(ui, rect, Rangef::new(start, right + 1.0), &text, theme::SMALL, colours.weak_text);
            }
        }
        let response = response.on_hover_ui(|ui| {
            let kind = if outline.is_group(instance) { "a group" } else { "an instance" };
            ui.label(format!("{name}, {kind} of \"{}\"", outline.model(instance).name));
            timing.iter().for_each(|timing| drop(ui.label(super::state::times(*timing))));
        });
        if response.clicked() {
            inspection.choose(instance);
        }
        is_toggled.then_some(instance)
    }
}

fn header(ui: &mut Ui, inspection: &Inspection<'_>) {
    rows::header(ui, |ui| {
        ui.label(RichText::new("Components").font(theme::bold(theme::NOTE)));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let mut interest = inspection.interest.borrow_mut();
            interest.chosen.take_if(|_| icon_button(ui, icons::CROSSHAIR, "Follow the active component").clicked());
        });
    });
}

/// The margin of a row sets a breakpoint on its transitions, as beside a line of code.
fn breakpoint_dot(ui: &Ui, inspection: &Inspection<'_>, row: &egui::Response, instance: Instance, name: &str) {
    let breakpoint = Breakpoint::new(inspection.outline.path(instance), Trigger::Transition);
    let breakpoints = &mut inspection.watchlist.borrow_mut().breakpoints;
    let is_set = breakpoints.iter().any(|(each, is_on)| *each == breakpoint && *is_on);
    let has_any = breakpoints.iter().any(|(each, is_on)| each.component == breakpoint.component && *is_on);
    let ring = if row.contains_pointer() { palette(ui).weak_text } else { egui::Color32::TRANSPARENT };
    let name = format!("{} at each transition of {name}", if is_set { "Do not stop" } else { "Stop" });
    let button = rows::icon(ui, row, row.rect.left() + 1.0, icons::CIRCLE, ring, &name);
    if has_any {
        ui.painter().circle_filled(button.rect.center(), if is_set { 5.0 } else { 3.0 }, palette(ui).red);
    }
    if button.clicked() {
        breakpoints.retain(|(each, _)| *each != breakpoint);
        breakpoints.extend((!is_set).then_some((breakpoint, true)));
    }
}
