//! Play, pause, scrub and speed: the controls that move the time cursor. Any view of the run may show them.

use egui::{Align, Align2, EventFilter, Key, Layout, Rangef, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::{Cursor, TimeView, choice, elided, icon_button};
use crate::figure::time_axis::TimeAxis;
use crate::studio::theme::sizes::plots::{KNOB, SPEED_MENU, TIME_READING};
use crate::studio::theme::{self, icons, palette};

const SPEEDS: [f64; 10] = [1.0 / 64.0, 1.0 / 16.0, 0.25, 0.5, 1.0, 2.0, 4.0, 16.0, 64.0, 256.0];
/// How long a whole run would take at the pace of its lulls.
const HURRIED_SECONDS: f64 = 10.0;

pub(super) struct Player {
    playing: Option<Playing>,
    speed: f64,
}

impl Default for Player {
    fn default() -> Self {
        Self { playing: None, speed: 1.0 }
    }
}

struct Playing {
    run: u64,
    /// Between ticks, as a frame may advance less than one.
    position: f64,
    /// The view that started it, and so sets the pace while it is on the screen.
    view: &'static str,
    pace: f64,
    /// The last frame in which it moved on, and the last in which its own view moved it.
    frames: [u64; 2],
}

/// A run as one view plays it.
#[derive(Clone, Copy)]
pub(crate) struct Playback {
    /// Follows the names of its controls: " in the diagram".
    pub(crate) view: &'static str,
    pub(crate) run: u64,
    pub(crate) axis: TimeAxis,
    pub(crate) reached: i64,
    /// Ticks for each second, at normal speed.
    pub(crate) pace: f64,
}

impl TimeView {
    pub(crate) fn speed(&self) -> f64 {
        self.player.speed
    }

    pub(crate) fn pause(&mut self) {
        self.player.playing = None;
    }

    /// The cursor, between ticks while it plays.
    pub(crate) fn moment(&self, reached: i64) -> f64 {
        let cursor = self.cursor.map_or(reached, |cursor| cursor.ticks);
        self.player
            .playing
            .as_ref()
            .map(|playing| playing.position)
            .filter(|position| *position as i64 == cursor)
            .unwrap_or(cursor as f64)
    }

    /// Moves the cursor on, once in a frame. It hurries through a lull, whose end `next_motion` gives.
    pub(crate) fn play_on(&mut self, ui: &Ui, playback: &Playback, next_motion: impl FnOnce(f64) -> f64) {
        // Whatever else moves the cursor also pauses.
        let cursor = self.cursor;
        self.player
            .playing
            .take_if(|playing| playing.run != playback.run || cursor != Some(Cursor::at(playing.position as i64)));
        let (Some(playing), frame) = (&mut self.player.playing, ui.ctx().cumulative_frame_nr()) else { return };
        let is_own = playing.view == playback.view;
        ui.ctx().request_repaint();
        if playing.frames[0] == frame || !is_own && playing.frames[1] + 1 >= frame {
            return;
        }
        playing.frames = [frame, if is_own { frame } else { playing.frames[1] }];
        let seconds = f64::from(ui.input(|input| input.stable_dt).min(0.1)) * self.player.speed;
        let hurried =
            next_motion(playing.position).min(playing.position + seconds * playback.reached as f64 / HURRIED_SECONDS);
        playing.position = hurried.max(playing.position + seconds * playing.pace);
        let position = playing.position;
        if position >= playback.reached as f64 {
            (self.player.playing, self.cursor) = (None, None);
        } else {
            self.cursor = Some(Cursor::at(position as i64));
            self.reveal(&playback.axis, position as i64);
        }
    }

    pub(crate) fn play_button(&mut self, ui: &mut Ui, playback: &Playback) {
        let (icon, name) = if self.player.playing.is_some() { (icons::PAUSE, "Pause") } else { (icons::PLAY, "Play") };
        if icon_button(ui, icon, &format!("{name}{}", playback.view)).clicked() && self.player.playing.take().is_none()
        {
            let start = self.cursor.map(|cursor| cursor.ticks).filter(|ticks| *ticks < playback.reached).unwrap_or(0);
            let (Playback { run, view, pace, .. }, frames) = (*playback, [ui.ctx().cumulative_frame_nr(); 2]);
            self.cursor = Some(Cursor::at(start));
            self.player.playing = Some(Playing { run, position: start as f64, view, pace, frames });
            ui.ctx().request_repaint();
        }
    }

    pub(crate) fn speed_choice(&mut self, ui: &mut Ui, playback: &Playback) {
        let label = |speed: f64| if speed < 1.0 { format!("1/{}×", 1.0 / speed) } else { format!("{speed}×") };
        let (name, speed) = (format!("Speed of playing{}", playback.view), self.player.speed);
        let picked =
            ui.allocate_ui_with_layout(vec2(SPEED_MENU, theme::ROW), Layout::left_to_right(Align::Center), |ui| {
                choice(ui, &name, &label(speed), &speed, SPEEDS.map(|speed| (speed, label(speed))))
            });
        self.player.speed = picked.inner.unwrap_or(speed);
    }

    /// The whole run as a slider, with the cursor's time after it. Returns the step that the arrow keys ask for.
    pub(crate) fn scrubber(&mut self, ui: &mut Ui, playback: &Playback) -> isize {
        let (colours, whole) = (palette(ui), TimeAxis { start: 0.0, end: playback.axis.whole, ..playback.axis });
        let (_, room) = ui.allocate_space(vec2(ui.available_width(), theme::ROW));
        let (rect, reading) = room.split_left_right_at_x(room.right() - TIME_READING);
        let across = rect.x_range().shrink(KNOB + theme::GAP);
        let response = ui.interact(rect, ui.id().with("scrubber"), Sense::click_and_drag());
        if let Some(pointer) = response.interact_pointer_pos() {
            let ticks = whole.ticks_at(across, pointer.x).round() as i64;
            self.cursor = (ticks < playback.reached).then_some(Cursor::at(ticks));
            self.reveal(&playback.axis, ticks);
            response.request_focus();
        }
        let now = self.cursor.map_or(playback.reached, |cursor| cursor.ticks);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(whole.words(now)),
            ..WidgetInfo::labeled(WidgetType::Slider, true, format!("Time cursor{}", playback.view))
        });
        let (y, x) = (rect.center().y, across.clamp(whole.x_of(across, now)));
        for (end, colour) in [
            (across.max, colours.hovered),
            (whole.x_of(across, playback.reached), colours.outline),
            (x, colours.simulations.accent),
        ] {
            ui.painter().hline(Rangef::new(across.min, across.clamp(end)), y, (4.0, colour));
        }
        let radius = if response.hovered() || response.has_focus() { KNOB + 1.0 } else { KNOB };
        ui.painter().circle(pos2(x, y), radius, colours.simulations.accent, (1.5, colours.surface));
        let text =
            elided(ui, &whole.rough_reading(self.moment(playback.reached)), theme::BODY, colours.text, reading.width());
        ui.painter().galley(
            Align2::LEFT_CENTER.anchor_size(reading.left_center(), text.size()).min,
            text,
            colours.text,
        );
        if !response.has_focus() {
            return 0;
        }
        let filter = EventFilter { horizontal_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        ui.input(|input| input.num_presses(Key::ArrowRight) as isize - input.num_presses(Key::ArrowLeft) as isize)
    }
}
