//! A run's shapes as a figure at one time, or as a film of many.

use std::io::{self, Write};

use emath::vec2;

use super::figures::Figure;
use super::images::gif_frame;
use crate::figure::palette::LIGHT;
use crate::figure::picture::{Moment, PixelCache};
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Recording, SharedRecording};

pub(crate) const FIGURE_WIDTH: f32 = 800.0;
const FILM_FRAMES: f64 = 100.0;
const FILM_WIDTH: f32 = 640.0;
/// At normal speed, in hundredths of a second.
const DELAY: f64 = 8.0;

/// One of a run's pictures.
#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) simulation: String,
    pub(crate) picture: usize,
    /// A film covers its stretch.
    pub(crate) axis: TimeAxis,
}

impl Subject {
    pub(crate) fn figure(&self, recording: &Recording, ticks: f64, width: f32, cache: &mut PixelCache) -> Figure {
        let (moment, room) =
            (Moment { shapes: &recording.shapes, picture: self.picture, ticks }, Figure::room_in(width));
        let title = match &*recording.shapes.pictures[self.picture].name {
            "" => self.simulation.clone(),
            name => format!("{}: {name}", self.simulation),
        };
        Figure::new(&title, &self.axis.rough_reading(ticks), vec2(room, moment.natural_height(room)), |sketch, rect| {
            moment.draw(sketch, rect, LIGHT.text, cache, |view| view);
        })
    }

    /// At evenly spaced times, of which the first and the last are the ends. Returns how many.
    pub(crate) fn write_gif(&self, out: &mut dyn Write, recording: &SharedRecording, speed: f64) -> io::Result<u64> {
        // Past a browser's pace, it can get faster only with fewer frames.
        let count = (FILM_FRAMES * (DELAY / 2.0 / speed).min(1.0)).max(2.0) as u64;
        let (mut cache, end) = (
            PixelCache::default(),
            recording.read().shapes.cut.map_or(self.axis.end, |cut| self.axis.end.min(cut as f64)),
        );
        let mut images = (0..count).map(|frame| {
            let ticks = self.axis.start + (end - self.axis.start) * frame as f64 / (count - 1) as f64;
            let figure = self.figure(&recording.read(), ticks, FILM_WIDTH, &mut cache);
            figure.pixels(1.0)
        });
        let Some(first) = images.next().transpose()? else { return Ok(0) };
        let size = (first.width, first.height);
        let mut encoder = gif::Encoder::new(out, size.0 as u16, size.1 as u16, &[]).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        for image in std::iter::once(Ok(first)).chain(images) {
            let image = Some(image?).filter(|image| (image.width, image.height) == size);
            let mut frame = gif_frame(
                &image.ok_or_else(|| io::Error::other("the picture grew meanwhile, so let the run end first"))?,
                1,
            );
            frame.delay = (DELAY / speed).clamp(2.0, 300.0).round() as u16;
            encoder.write_frame(&frame).map_err(io::Error::other)?;
        }
        encoder.into_inner().map(|_| count).map_err(io::Error::other)
    }
}
