//! Play, pause, step, scrub and speed: the controls that move the time cursor.

use egui::{Align, Align2, EventFilter, Key, Layout, Rangef, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::{ShownRun, count_until};
use crate::export::FRAMES_PER_SECOND;
use crate::figure::time_axis::TimeAxis;
use crate::recording::Track;
use crate::studio::state::preferences::Preferences;
use crate::studio::theme::sizes::plots::{CLOCK_READING, DATE_READING, KNOB, SMALL_MODEL_SHARE};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{Cursor, TimeView, bar, choice, elided, icon_button};

const SPEEDS: [f64; 8] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 16.0, 64.0];
/// How long a run plays at normal speed, if it has no animation or a very short one.
const PLOT_SECONDS: f64 = 10.0;
const LEAST_SECONDS: f64 = 2.0;

pub(super) struct Transport {
    playing: Option<Playing>,
    speed: f64,
    /// What the models' share of the window goes back to.
    model_share: f32,
}

struct Playing {
    run: u64,
    /// Between ticks, as a frame may advance less than one.
    position: f64,
}

impl Default for Transport {
    fn default() -> Self {
        Self { playing: None, speed: 1.0, model_share: Preferences::default().model_share }
    }
}

impl Transport {
    pub(super) fn speed(&self) -> f64 {
        self.speed
    }

    /// `animated` is the port whose frames set the steps and the pace.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownRun<'_>,
        time: &mut TimeView,
        animated: Option<&Track>,
        preferences: &mut Preferences,
    ) {
        self.play_on(ui, shown, time, animated);
        bar(ui, palette(ui).surface, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let mut step = -isize::from(icon_button(ui, icons::SKIP_BACK, "Step back").clicked());
            self.play_button(ui, shown, time);
            step += isize::from(icon_button(ui, icons::SKIP_FORWARD, "Step forward").clicked());
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                self.enlarge_button(ui, preferences);
                time.zoom_buttons(ui, &shown.axis);
                self.speed_choice(ui);
                step += self.scrubber(ui, shown, time);
            });
            if step != 0 {
                self.playing = None;
                time.cursor = stepped(shown, time.cursor, animated, step).or(time.cursor);
                time.cursor.into_iter().for_each(|cursor| time.reveal(&shown.axis, cursor.ticks));
            }
        });
    }

    fn play_on(&mut self, ui: &Ui, shown: &ShownRun<'_>, time: &mut TimeView, animated: Option<&Track>) {
        // Whatever else moves the cursor also pauses.
        self.playing.take_if(|playing| {
            playing.run != shown.results.id || time.cursor != Some(Cursor::at(playing.position as i64))
        });
        let Some(playing) = &mut self.playing else { return };
        let seconds =
            animated.map_or(PLOT_SECONDS, |track| (track.pictures.len() as f64 / FRAMES_PER_SECOND).max(LEAST_SECONDS));
        let passed = f64::from(ui.input(|input| input.stable_dt).min(0.1));
        playing.position += shown.reached as f64 * passed * self.speed / seconds;
        if playing.position >= shown.reached as f64 {
            (self.playing, time.cursor) = (None, None);
        } else {
            time.cursor = Some(Cursor::at(playing.position as i64));
            time.reveal(&shown.axis, playing.position as i64);
        }
        ui.ctx().request_repaint();
    }

    fn play_button(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, time: &mut TimeView) {
        let (icon, name) = if self.playing.is_some() { (icons::PAUSE, "Pause") } else { (icons::PLAY, "Play") };
        if icon_button(ui, icon, name).clicked() && self.playing.take().is_none() {
            let start = time.cursor.map(|cursor| cursor.ticks).filter(|ticks| *ticks < shown.reached).unwrap_or(0);
            time.cursor = Some(Cursor::at(start));
            self.playing = Some(Playing { run: shown.results.id, position: start as f64 });
        }
    }

    fn speed_choice(&mut self, ui: &mut Ui) {
        let label = |speed: f64| if speed < 1.0 { format!("1/{}×", 1.0 / speed) } else { format!("{speed}×") };
        let picked = ui.allocate_ui_with_layout(vec2(72.0, theme::ROW), Layout::left_to_right(Align::Center), |ui| {
            choice(ui, "Speed of playing", &label(self.speed), &self.speed, SPEEDS.map(|speed| (speed, label(speed))))
        });
        self.speed = picked.inner.unwrap_or(self.speed);
    }

    fn enlarge_button(&mut self, ui: &mut Ui, preferences: &mut Preferences) {
        if preferences.model_share <= SMALL_MODEL_SHARE {
            if icon_button(ui, icons::CORNERS_IN, "Give the room back to the models").clicked() {
                preferences.model_share = self.model_share;
            }
        } else if icon_button(ui, icons::CORNERS_OUT, "Enlarge the results").clicked() {
            self.model_share = std::mem::replace(&mut preferences.model_share, SMALL_MODEL_SHARE);
        }
    }

    /// The whole run as a slider, with the cursor's time after it. Returns the step that the arrow keys ask for.
    fn scrubber(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, time: &mut TimeView) -> isize {
        let (colours, whole) = (palette(ui), TimeAxis { start: 0.0, end: shown.axis.whole, ..shown.axis });
        let (_, room) = ui.allocate_space(vec2(ui.available_width(), theme::ROW));
        let (rect, reading) = room
            .split_left_right_at_x(room.right() - if whole.origin.is_some() { DATE_READING } else { CLOCK_READING });
        let across = rect.x_range().shrink(KNOB + theme::GAP);
        let response = ui.interact(rect, ui.id().with("scrubber"), Sense::click_and_drag());
        if let Some(pointer) = response.interact_pointer_pos() {
            let ticks = whole.ticks_at(across, pointer.x).round() as i64;
            time.cursor = (ticks < shown.reached).then_some(Cursor::at(ticks));
            time.reveal(&shown.axis, ticks);
            response.request_focus();
        }
        let now = time.cursor.map_or(shown.reached, |cursor| cursor.ticks);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(whole.words(now)),
            ..WidgetInfo::labeled(WidgetType::Slider, true, "Time cursor")
        });
        let (y, x) = (rect.center().y, across.clamp(whole.x_of(across, now)));
        for (end, colour) in [
            (across.max, colours.hovered),
            (whole.x_of(across, shown.reached), colours.outline),
            (x, colours.simulations.accent),
        ] {
            ui.painter().hline(Rangef::new(across.min, across.clamp(end)), y, (4.0, colour));
        }
        let radius = if response.hovered() || response.has_focus() { KNOB + 1.0 } else { KNOB };
        ui.painter().circle(pos2(x, y), radius, colours.simulations.accent, (1.5, colours.surface));
        let text = elided(ui, &whole.reading(now), theme::BODY, colours.text, reading.width());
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

/// The cursor `step` frames on, or with no animation, `step` outputs.
fn stepped(shown: &ShownRun<'_>, cursor: Option<Cursor>, animated: Option<&Track>, step: isize) -> Option<Cursor> {
    let (recording, cursor) = (shown.recording, cursor.unwrap_or(Cursor::at(shown.reached)));
    let moved = |happened: usize, all: usize| happened.checked_add_signed(step - 1).filter(|index| *index < all);
    let rank = match animated {
        Some(track) => track.ranks[moved(count_until(track, cursor), track.ranks.len())?] as usize,
        None => {
            let happened = cursor.rank.map_or_else(|| recording.outputs_before(cursor.ticks + 1), |rank| rank + 1);
            moved(happened, recording.output_count())?
        }
    };
    let (track, index) = recording.output(rank);
    // The last frame of an instant goes with all else that was sent then.
    let is_last = animated.is_some() && track.ticks.get(index + 1) != Some(&track.ticks[index]);
    Some(Cursor { ticks: track.ticks[index], rank: (!is_last).then_some(rank) })
}
