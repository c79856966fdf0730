//! The bar above the results, which plays them and steps through them.

use egui::{Align, Layout, Ui};

use super::{ShownRun, count_until};
use crate::results::export::FRAMES_PER_SECOND;
use crate::results::recording::Track;

use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{Cursor, Playback, TimeView, bar, icon_button};

/// How long a run plays at normal speed, if it has no animation or a very short one.
const PLOT_SECONDS: f64 = 10.0;
const LEAST_SECONDS: f64 = 2.0;
/// Where there are no messages to step through, a step is this share of what is in view.
const STEP: f64 = 0.01;

/// `animated` is the port whose frames set the steps and the pace. Without one, the shapes do.
pub(super) fn show(ui: &mut Ui, shown: &ShownRun<'_>, time: &mut TimeView, animated: Option<&Track>) {
    let (shapes, reached) = (&shown.recording.shapes, shown.reached as f64);
    let seconds =
        animated.map_or(PLOT_SECONDS, |track| (track.pictures.len() as f64 / FRAMES_PER_SECOND).max(LEAST_SECONDS));
    let gliding = shapes.natural_pace().filter(|_| animated.is_none());
    let pace = gliding.unwrap_or(f64::INFINITY).min(reached / seconds);
    let playback = Playback { view: "", run: shown.results.id, axis: shown.axis, reached: shown.reached, pace };
    time.play_on(ui, &playback, |ticks| if gliding.is_some() { shapes.next_motion(ticks) } else { ticks });
    bar(ui, palette(ui).surface, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let mut step = -isize::from(icon_button(ui, icons::SKIP_BACK, "Step back").clicked());
        time.play_button(ui, &playback);
        step += isize::from(icon_button(ui, icons::SKIP_FORWARD, "Step forward").clicked());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;

            time.zoom_buttons(ui, &shown.axis);
            time.speed_choice(ui, &playback);
            step += time.scrubber(ui, &playback);
        });
        if step != 0 {
            time.pause();
            time.cursor = if animated.is_none() && (shown.recording.output_count() == 0 || !shapes.all.is_empty()) {
                let ticks = time.moment(shown.reached) + step as f64 * (STEP * shown.axis.length()).max(1.0);
                Some(Cursor::at(ticks.clamp(0.0, reached).round() as i64))
            } else {
                stepped(shown, time.cursor, animated, step).or(time.cursor)
            };
            time.cursor.into_iter().for_each(|cursor| time.reveal(&shown.axis, cursor.ticks));
        }
    });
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
