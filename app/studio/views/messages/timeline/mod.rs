//! The messages along an axis of time, with a lane for each port.

mod marks;

use egui::{
    Align2, Color32, Rangef, Rect, Response, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, WidgetType, pos2, vec2,
};
use quadevs_kernel::{Direction, InputMessage};

use super::lanes::{Lane, direction_colour, direction_icon, lanes, marks};

use super::{Gesture, ShownMessages};
use crate::studio::theme::sizes::messages::{DENSITY_COLUMN, DIRECTION_IN_LANE, HEADER, LANE, LEAST_ADVICE, MARGIN};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{Cursor, TimeView, elided, note, pointer_tip};

/// The timeline as it is laid out in this frame.
struct Timeline<'a> {
    shown: &'a ShownMessages<'a>,
    lanes: Vec<Lane<'a>>,
    /// All the lanes, with their names.
    rect: Rect,
    across: Rangef,
    lane_height: f32,
}

pub(super) fn show(
    ui: &mut Ui,
    shown: &ShownMessages<'_>,
    time: &mut TimeView,
    draft: Option<&InputMessage>,
) -> Option<Gesture> {
    let (header, body) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + HEADER);
    let lanes = lanes(shown.model, shown.outputs, shown.messages);
    let longest_name = lanes.iter().map(|lane| lane.port.chars().count()).max().unwrap_or(0);
    let names = (DIRECTION_IN_LANE + 8.0 + longest_name as f32 * 7.2).min(body.width() * 0.32);
    let across = Rangef::new(body.left() + names + MARGIN, body.right() - MARGIN - theme::GAP);
    let lane_height = LANE.clamp(body.height() / lanes.len() as f32).floor();
    let height = lane_height * lanes.len() as f32;
    let mut timeline = Timeline { shown, lanes, rect: body, across, lane_height };
    let on_axis = timeline.axis(ui, header, time);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(body));
    ui.shrink_clip_rect(body);
    let scroll = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    let in_lanes = scroll.show(&mut ui, |ui| {
        timeline.rect = ui.allocate_space(vec2(body.width(), height)).1;
        timeline.lanes(ui, time, draft, height <= body.height())
    });
    if body.height() - height >= LEAST_ADVICE {
        let room = body.with_min_y(body.top() + height).shrink2(vec2(theme::GAP, 6.0));
        note(&mut ui.new_child(UiBuilder::new().max_rect(room)), advice(shown));
    }
    in_lanes.inner.or(on_axis)
}

fn advice(shown: &ShownMessages<'_>) -> &'static str {
    match (shown.model.inputs.is_empty(), shown.messages.recording.output_count()) {
        (true, 0) => "After a run, each message that the model sent is a dot on its port's line.",
        (true, _) => "Each dot is a message that the model sent. Scroll to zoom.",
        (false, _) => {
            "Click an input's line to send a message then. Drag over several to move or repeat them. Scroll to zoom. Rows from a spreadsheet can be pasted here."
        }
    }
}

impl Timeline<'_> {
    fn x_of(&self, ticks: i64) -> f32 {
        self.shown.axis.x_of(self.across, ticks)
    }

    fn lane_rect(&self, lane: usize) -> Rect {
        let top = self.rect.top() + lane as f32 * self.lane_height;
        Rect::from_x_y_ranges(self.across.expand(MARGIN), top..=top + self.lane_height)
    }

    /// It is below the middle of a lane that has room for values above it.
    fn line_y(&self, lane: usize) -> f32 {
        self.lane_rect(lane).bottom() - LANE.min / 2.0
    }

    fn lane_at(&self, y: f32) -> usize {
        (((y - self.rect.top()) / self.lane_height).max(0.0) as usize).min(self.lanes.len() - 1)
    }

    /// A click adds an input there, if the model takes any, and a drag moves the time cursor.
    fn axis(&self, ui: &Ui, rect: Rect, time: &mut TimeView) -> Option<Gesture> {
        let (colours, axis, painter) = (palette(ui), &self.shown.axis, ui.painter());
        painter.rect_filled(rect, 0, colours.raised);
        painter.hline(rect.x_range(), rect.bottom() - 0.5, (1.0, colours.border));
        painter.text(
            rect.left_center() + vec2(theme::GAP, 0.0),
            Align2::LEFT_CENTER,
            "Port",
            theme::bold(theme::NOTE),
            colours.text,
        );
        for ticks in axis.marks(self.across.span()) {
            let label = painter.layout_no_wrap(axis.label(ticks), theme::SMALL, colours.weak_text);
            let left = (self.x_of(ticks) - label.size().x / 2.0).min(rect.right() - label.size().x - 2.0);
            painter.galley(pos2(left, rect.top() + 4.0), label, colours.weak_text);
            painter.vline(self.x_of(ticks), rect.bottom() - 5.0..=rect.bottom(), (1.0, colours.outline));
        }
        let area = Rect::from_x_y_ranges(self.across.expand(MARGIN), rect.y_range());
        let response = ui.interact(area, ui.id().with("axis"), Sense::CLICK | Sense::DRAG);
        let name = || format!("Time axis from {} to {}", axis.words(axis.start as i64), axis.words(axis.end as i64));
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name()));
        time.follow_gestures(&response, axis, self.across, true);
        let ticks = axis.snapped(self.across, response.interact_pointer_pos().or(response.hover_pos())?.x);
        let port = self.shown.model.inputs.first();
        if response.dragged() || response.clicked() && port.is_none() {
            time.cursor = Some(Cursor::at(ticks));
        }
        let click = if port.is_some() { "Click to add an input, or drag" } else { "Click" };
        let response =
            response.on_hover_text_at_pointer(format!("{}\n{click} to move the time cursor", axis.words(ticks)));
        port.filter(|_| response.clicked()).map(|port| Gesture::Draft { ticks, port: port.clone() })
    }

    fn lanes(&self, ui: &Ui, time: &mut TimeView, draft: Option<&InputMessage>, wheel_zooms: bool) -> Option<Gesture> {
        let (axis, colours) = (&self.shown.axis, palette(ui));
        let shown = self.lane_at(ui.clip_rect().top())..self.lane_at(ui.clip_rect().bottom()) + 1;
        if let Some(end) = self.shown.messages.plan.end.filter(|end| (*end as f64) < axis.end) {
            ui.painter().rect_filled(self.rect.with_min_x(self.x_of(end).max(self.across.min)), 0, colours.raised);
        }
        for ticks in axis.marks(self.across.span()) {
            ui.painter().vline(self.x_of(ticks), self.rect.y_range(), (1.0, colours.hovered));
        }
        if let Some(x) = time.cursor.map(|cursor| self.x_of(cursor.ticks)).filter(|x| self.across.contains(*x)) {
            ui.painter().vline(x, self.rect.y_range(), (1.5, colours.amber));
        }
        let mut gesture = None;
        for number in shown.clone() {
            let response = self.lane(ui, number);
            time.follow_gestures(&response, axis, self.across, wheel_zooms);
            let is_input = self.lanes[number].direction == Direction::Input;
            if is_input && (response.dragged() || response.drag_stopped()) {
                gesture = self.gather(ui, &response).or(gesture);
            } else if response.dragged() {
                time.pan(axis, self.across, response.drag_delta().x);
            } else {
                gesture = gesture.or(self.point_at_lane(ui, response, number, time));
            }
        }
        let marks = marks(&self.lanes, shown, self.shown.messages, axis, self.across);
        self.values(ui, &marks);
        for mark in &marks {
            gesture = self.mark(ui, mark).or(gesture);
        }
        if let Some(draft) = draft {
            let lane = self.lanes.iter().position(|lane| lane.port == draft.port);
            lane.into_iter().for_each(|lane| self.ghost(ui, lane, self.shown.messages.plan.read_time(&draft.time)));
        }
        gesture
    }

    /// A drag from an input's line selects the inputs in its rectangle.
    fn gather(&self, ui: &Ui, response: &Response) -> Option<Gesture> {
        if let Some(origin) = ui.input(|input| input.pointer.press_origin()) {
            ui.data_mut(|data| data.insert_temp(response.id, origin));
        }
        let band = Rect::from_two_pos(ui.data(|data| data.get_temp(response.id))?, response.interact_pointer_pos()?);
        let lanes = self.lane_at(band.top())..=self.lane_at(band.bottom());
        let shown = Rect::from_x_y_ranges(
            band.x_range(),
            self.lane_rect(*lanes.start()).top()..=self.lane_rect(*lanes.end()).bottom(),
        );
        ui.painter().rect_filled(shown, theme::RADIUS, palette(ui).blue.gamma_multiply(0.15));
        let inputs = self.lanes[lanes]
            .iter()
            .filter(|lane| lane.direction == Direction::Input)
            .flat_map(|lane| lane.ticks.iter().zip(lane.members));
        let within = inputs.filter(|(ticks, _)| band.x_range().contains(self.x_of(**ticks)));
        response.drag_stopped().then(|| Gesture::Gather(within.map(|(_, place)| *place as usize).collect()))
    }

    fn lane(&self, ui: &Ui, number: usize) -> Response {
        let (lane, rect, y, colours) = (&self.lanes[number], self.lane_rect(number), self.line_y(number), palette(ui));
        let (painter, colour) = (ui.painter(), direction_colour(ui, lane.direction));
        let left = self.rect.left();
        painter.text(
            pos2(left + theme::GAP, y),
            Align2::LEFT_CENTER,
            direction_icon(lane.direction),
            theme::BODY,
            colour,
        );
        if self.lane_height >= LANE.max {
            let corner = pos2(left + theme::GAP, y - theme::GAP);
            let is_probe = number >= self.lanes.len() - (self.shown.outputs.len() - self.shown.model.outputs.len());
            painter.text(
                corner,
                Align2::LEFT_BOTTOM,
                if is_probe { "probe" } else { lane.direction.as_str() },
                theme::SMALL,
                colour,
            );
        }
        let is_stray = lane.direction == Direction::Input && number >= self.shown.model.inputs.len();
        let ink = if is_stray { colours.red } else { colours.text };
        let name = elided(ui, lane.port, theme::BODY, ink, rect.left() + 6.0 - left - DIRECTION_IN_LANE);
        painter.galley(pos2(left + DIRECTION_IN_LANE, y - name.size().y / 2.0), name, ink);
        let track = self.shown.messages.recording.track(lane.port).filter(|_| lane.direction == Direction::Output);
        if track.is_some_and(|track| !track.is_wanted) {
            painter.text(
                pos2(self.across.min, y),
                Align2::LEFT_CENTER,
                "Not recorded: see Options",
                theme::SMALL,
                colours.weak_text,
            );
        } else {
            painter.hline(self.across, y, (1.0, colours.outline));
        }
        if lane.is_dense(&self.shown.axis, self.across) {
            self.density(ui, &lane.density(&self.shown.axis, self.across), y, colour);
        }
        let response = ui.interact(rect, ui.id().with(("lane", number)), Sense::CLICK | Sense::DRAG);
        let name = || format!("Lane of {} {}", lane.direction.as_str(), lane.port);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name()));
        response
    }

    /// The more messages in a column, the taller its bar.
    fn density(&self, ui: &Ui, counts: &[usize], y: f32, colour: Color32) {
        let most = counts.iter().copied().max().unwrap_or(1) as f32;
        let (mut mesh, width) = (egui::Mesh::default(), (self.across.span() / counts.len() as f32).max(DENSITY_COLUMN));
        for (column, count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let size = vec2(width, 4.0 + (LANE.min - 12.0) * *count as f32 / most);
            let centre = pos2(self.across.min + (column as f32 + 0.5) * width, y);
            mesh.add_colored_rect(Rect::from_center_size(centre, size), colour.gamma_multiply(0.75));
        }
        ui.painter().add(mesh);
    }

    fn point_at_lane(&self, ui: &Ui, response: Response, number: usize, time: &mut TimeView) -> Option<Gesture> {
        let (lane, axis) = (&self.lanes[number], &self.shown.axis);
        let ticks = axis.snapped(self.across, response.interact_pointer_pos().or(response.hover_pos())?.x);
        if number >= self.shown.model.inputs.len() {
            time.cursor = response.clicked().then_some(Cursor::at(ticks)).or(time.cursor);
            return response.clicked().then_some(Gesture::Deselect);
        }
        self.ghost(ui, number, ticks);
        pointer_tip(&response, format!("Add an input to {} at {}", lane.port, axis.words(ticks)));
        response.clicked().then(|| Gesture::Draft { ticks, port: lane.port.to_owned() })
    }
}
