//! Simulated time along a line: the zoom and the cursor that all views of a run share.

use egui::{Rangef, Response, Ui};
use quadevs_kernel::Unit;

use super::icon_button;
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::Extent;
use crate::studio::theme::sizes::plots::SCROLL_PER_ZOOM;
use crate::studio::theme::{self, icons};

/// The fewest ticks that a view can be zoomed in to.
const CLOSEST: f64 = 2.0;
/// How far one can zoom out or pan, in lengths of the whole run, to place a later input.
const FARTHEST: f64 = 1000.0;
const LATEST: f64 = (1_u64 << 53) as f64;
const BUTTON_ZOOM: f64 = 2.5;

/// A moment of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cursor {
    pub(crate) ticks: i64,
    /// The rank of the last output that has happened. With `None`, all at this time have.
    pub(crate) rank: Option<usize>,
}

impl Cursor {
    pub(crate) fn at(ticks: i64) -> Self {
        Self { ticks, rank: None }
    }
}

#[derive(Default)]
pub(crate) struct TimeView {
    /// `None` follows the run, and stays at its end.
    pub(crate) cursor: Option<Cursor>,
    /// The first and the last tick in view. `None` shows everything.
    zoom: Option<(f64, f64)>,
    /// What the ticks are of: a simulation's position, and its resolution.
    subject: Option<(usize, Unit)>,
    run: Option<u64>,
    /// How often it has gone back to showing everything.
    returns: u64,
    pub(super) player: super::player::Player,
}

impl TimeView {
    /// The stretch in view of a run that lasts `whole` ticks. Another simulation or run starts the view afresh.
    pub(crate) fn axis(&mut self, simulation: usize, run: Option<u64>, resolution: Unit, whole: i64) -> TimeAxis {
        let subject = Some((simulation, resolution));
        if self.subject != subject {
            *self = Self { subject, returns: self.returns + 1, ..Self::default() };
        }
        if std::mem::replace(&mut self.run, run) != run {
            self.cursor = None;
        }
        let whole = (whole as f64).clamp(CLOSEST, LATEST);
        let (start, end) = self.zoom.unwrap_or((0.0, whole));
        TimeAxis { resolution, origin: None, start, end, whole }
    }

    /// What is in view of an axis that has all of a run.
    pub(crate) fn part_of(&self, whole: TimeAxis) -> TimeAxis {
        self.zoom.map_or(whole, |(low, high)| whole.showing(Extent { low, high }))
    }

    pub(super) fn is_zoomed(&self) -> bool {
        self.zoom.is_some()
    }

    pub(super) fn returns(&self) -> u64 {
        self.returns
    }

    pub(crate) fn show_all(&mut self) {
        self.zoom = None;
        self.returns += 1;
    }

    /// As near to `wanted` as it can without showing more time after the run's end.
    pub(super) fn show_stretch(&mut self, axis: &TimeAxis, wanted: Extent) {
        let whole = Extent { low: 0.0, high: axis.whole.max(axis.end) };
        self.zoom = wanted.fitted_into(whole, CLOSEST).map(|shown| (shown.low, shown.high));
    }

    fn show_from(&mut self, axis: &TimeAxis, start: f64, length: f64) {
        let latest = (axis.whole * FARTHEST).min(LATEST);
        let length = length.clamp(CLOSEST, latest);
        let start = start.clamp(0.0, latest - length);
        self.zoom = Some((start, start + length));
    }

    fn zoom_about(&mut self, axis: &TimeAxis, pivot: f64, factor: f64) {
        let length = (axis.length() / factor).max(CLOSEST);
        self.show_from(axis, pivot - (pivot - axis.start) * length / axis.length(), length);
    }

    /// Moves the view with a pointer that went `points` to the right.
    pub(crate) fn pan(&mut self, axis: &TimeAxis, across: Rangef, points: f32) {
        self.show_from(axis, axis.start - f64::from(points / across.span()) * axis.length(), axis.length());
    }

    /// Pans just if that time is out of view.
    pub(crate) fn reveal(&mut self, axis: &TimeAxis, ticks: i64) {
        if self.zoom.is_some() && !(axis.start..=axis.end).contains(&(ticks as f64)) {
            self.show_from(axis, ticks as f64 - axis.length() / 2.0, axis.length());
        }
    }

    /// Pinching over `area` zooms and scrolling sideways pans. The plain wheel zooms too, if it has nothing to scroll.
    pub(crate) fn follow_gestures(&mut self, area: &Response, axis: &TimeAxis, across: Rangef, wheel_zooms: bool) {
        let Some(pointer) = area.ctx.pointer_hover_pos().filter(|_| area.contains_pointer()) else { return };
        let (scroll, pinch) = area.ctx.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = pinch * if wheel_zooms { (scroll.y / SCROLL_PER_ZOOM).exp() } else { 1.0 };
        if scroll.x.abs() > scroll.y.abs() {
            self.pan(axis, across, scroll.x);
        } else if factor != 1.0 {
            self.zoom_about(axis, axis.ticks_at(across, pointer.x), factor.into());
        }
    }

    /// They zoom about the cursor, if it is in view.
    pub(crate) fn zoom_buttons(&mut self, ui: &mut Ui, axis: &TimeAxis) {
        let cursor = self.cursor.map(|cursor| cursor.ticks as f64);
        let pivot = cursor.filter(|ticks| (axis.start..=axis.end).contains(ticks));
        let pivot = pivot.unwrap_or(f64::midpoint(axis.start, axis.end));
        ui.allocate_ui_with_layout(
            egui::vec2(3.0 * theme::ROW, theme::ROW),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                if icon_button(ui, icons::MAGNIFYING_GLASS_MINUS, "Zoom out of time").clicked() {
                    self.zoom_about(axis, pivot, 1.0 / BUTTON_ZOOM);
                }
                if icon_button(ui, icons::MAGNIFYING_GLASS_PLUS, "Zoom in on time").clicked() {
                    self.zoom_about(axis, pivot, BUTTON_ZOOM);
                }
                if icon_button(ui, icons::ARROWS_HORIZONTAL, "Show the whole run").clicked() {
                    self.show_all();
                }
            },
        );
    }
}
