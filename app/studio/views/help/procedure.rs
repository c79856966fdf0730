//! The order in which an atomic model's tabs run, as a diagram.

use egui::{Align2, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, WidgetType, pos2, vec2};
use quadevs_kernel::Tab;

use crate::studio::state::reference::tab_help;
use crate::studio::theme::sizes::window::{TAB_BOX, TAB_PITCH};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::lua::highlighted;
use crate::studio::widgets::note;

pub(super) fn show(ui: &mut Ui) {
    let (canvas, _) = ui.allocate_exact_size(TAB_PITCH * vec2(2.0, 3.0) + TAB_BOX, Sense::hover());
    let cell = |column: f32, row: f32| Rect::from_min_size(canvas.min + TAB_PITCH * vec2(column, row), TAB_BOX);
    let [constants, state, advance, external, internal, finalization] = [
        (Tab::ConstantInitialization, cell(0.0, 0.0)),
        (Tab::StateInitialization, cell(1.0, 0.0)),
        (Tab::TimeAdvance, cell(1.0, 1.0)),
        (Tab::ExternalTransition, cell(0.0, 2.0)),
        (Tab::InternalTransition, cell(2.0, 2.0)),
        (Tab::Finalization, cell(1.0, 3.0)),
    ]
    .map(|(tab, rect)| tab_box(ui, tab, rect));
    let wait = Rect::from_center_size(cell(1.0, 2.0).center(), vec2(76.0, 32.0));
    ui.painter().rect(
        wait,
        16,
        palette(ui).simulations.selected,
        (1.0, palette(ui).simulations.accent),
        StrokeKind::Inside,
    );
    ui.painter().text(wait.center(), Align2::CENTER_CENTER, "Wait", theme::bold(theme::BODY), palette(ui).strong_text);

    arrow(ui, &[constants.right_center(), state.left_center()], "");
    arrow(ui, &[state.center_bottom(), advance.center_top()], "");
    arrow(ui, &[advance.center_bottom(), wait.center_top()], "");
    arrow(ui, &[wait.left_center(), external.right_center()], "a message arrives");
    arrow(ui, &[wait.right_center(), internal.left_center()], "the wait is over");
    arrow(ui, &[wait.center_bottom(), finalization.center_top()], "the run ends");
    arrow(ui, &[external.center_top(), pos2(external.center().x, advance.center().y), advance.left_center()], "");
    arrow(ui, &[internal.center_top(), pos2(internal.center().x, advance.center().y), advance.right_center()], "");
    ui.add_space(theme::GAP);
    note(
        ui,
        "Either transition ends the wait, and Time Advance starts a new one. For a steady beat that messages do not put off, put every(...) around the duration.",
    );
    note(
        ui,
        "A coupled model runs its Initialization before its components start, and its Finalization after they end. At equal times, input messages go first, then components in their order.",
    );
}

fn tab_box(ui: &Ui, tab: Tab, rect: Rect) -> Rect {
    let (colours, help) = (palette(ui), tab_help(tab));
    ui.painter().rect(rect, 7, colours.models.ground, (1.0, colours.models.accent), StrokeKind::Inside);
    ui.painter().text(
        rect.min + vec2(10.0, 8.0),
        Align2::LEFT_TOP,
        tab.name(),
        theme::bold(theme::BODY),
        colours.strong_text,
    );
    let mut example = highlighted(help.example, 0..usize::MAX, false, colours);
    example.sections.iter_mut().for_each(|section| section.format.font_id.size = theme::NOTE.size);
    ui.painter().galley(rect.min + vec2(10.0, 30.0), ui.painter().layout_job(example), colours.text);
    let response = ui.interact(rect, ui.id().with(tab.name()), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, format!("{tab}: {}", help.purpose)));
    response.on_hover_text(help.purpose);
    rect
}

fn arrow(ui: &Ui, points: &[Pos2], label: &str) {
    let [.., before, tip] = *points else { return };
    let (colour, way) = (palette(ui).weak_text, (tip - before).normalized());
    ui.painter().add(Shape::line(points.to_vec(), Stroke::new(1.3, colour)));
    let base = tip - way * 8.0;
    ui.painter().add(Shape::convex_polygon(
        vec![tip, base + way.rot90() * 4.0, base - way.rot90() * 4.0],
        colour,
        Stroke::NONE,
    ));
    let (anchor, offset) =
        if way.x == 0.0 { (Align2::LEFT_CENTER, vec2(8.0, 0.0)) } else { (Align2::CENTER_BOTTOM, vec2(0.0, -5.0)) };
    ui.painter().text(before.lerp(tip, 0.5) + offset, anchor, label, theme::SMALL, colour);
}
