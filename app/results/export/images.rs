//! Frames as GIF and PNG files, with each cell a crisp square.

use std::io::{self, Write};
use std::sync::Arc;

use super::palette;
use crate::figure::image::Image;
use crate::results::recording::{Frame, Shading, Track};

/// At normal speed, on average.
pub(crate) const FRAMES_PER_SECOND: f64 = 15.0;
/// Cells are enlarged until the longer side has at least this many pixels.
const LEAST_SIDE: usize = 480;
/// In hundredths of a second. Browsers slow down anything shorter.
const SHORTEST_DELAY: f64 = 2.0;
const LONGEST_DELAY: f64 = 300.0;

/// The sound frames of a port, with their times.
pub(crate) struct Film {
    frames: Vec<(i64, Arc<Frame>)>,
    shading: Shading,
}

impl Film {
    pub(crate) fn of(track: &Track) -> Self {
        let frames = track.ticks.iter().enumerate();
        let frames = frames.filter_map(|(index, ticks)| Some((*ticks, Arc::clone(track.frame(index)?))));
        Self { frames: frames.collect(), shading: track.shading }
    }

    pub(crate) fn shaded(self, shading: Shading) -> Self {
        Self { shading, ..self }
    }

    /// Each frame stays for as long as it did in the run, in proportion. Returns how many it wrote.
    pub(crate) fn write_gif(&self, out: &mut dyn Write, speed: f64) -> io::Result<u64> {
        let greatest = |side: fn(&Frame) -> usize| self.frames.iter().map(|(_, frame)| side(frame)).max().unwrap_or(1);
        let (width, height) = (greatest(|frame| frame.width), greatest(|frame| frame.height));
        let scale = scale_for(width, height);
        let (Ok(width), Ok(height)) = (u16::try_from(width * scale), u16::try_from(height * scale)) else {
            return Err(io::Error::other("a GIF has at most 65,535 rows and columns"));
        };
        let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        let (mut owed, mut count) = (0.0, 0);
        for (index, (_, frame)) in self.frames.iter().enumerate() {
            owed += self.share_of_time(index) * 100.0 / FRAMES_PER_SECOND / speed;
            // Past a browser's pace, it can get faster only by skipping.
            if speed > 1.0 && owed < SHORTEST_DELAY && index + 1 < self.frames.len() {
                continue;
            }
            let mut picture = gif_frame(&self.shading.paint(frame), scale);
            picture.delay = std::mem::take(&mut owed).clamp(SHORTEST_DELAY, LONGEST_DELAY).round() as u16;
            count += 1;
            picture.dispose = gif::DisposalMethod::Background;
            encoder.write_frame(&picture).map_err(io::Error::other)?;
        }
        encoder.into_inner().map(|_| count).map_err(io::Error::other)
    }

    /// How long a frame lasts, where the average is 1.
    fn share_of_time(&self, index: usize) -> f64 {
        let last = self.frames.len() - 1;
        let span = self.frames[last].0 - self.frames[0].0;
        if index == last || span == 0 {
            return 1.0;
        }
        (self.frames[index + 1].0 - self.frames[index].0) as f64 * last as f64 / span as f64
    }
}

pub(super) fn gif_frame(image: &Image, scale: usize) -> gif::Frame<'static> {
    let (palette, places) = palette::indexed(&image.pixels);
    let (width, height) = ((image.width * scale) as u16, (image.height * scale) as u16);
    gif::Frame::from_palette_pixels(width, height, enlarged(&places, image.width, scale), palette.as_flattened(), None)
}

pub(crate) fn write_png(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    let scale = scale_for(image.width, image.height);
    let mut encoder = png::Encoder::new(out, (image.width * scale) as u32, (image.height * scale) as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(enlarged(&image.pixels, image.width, scale).as_flattened())?;
    Ok(writer.finish()?)
}

fn scale_for(width: usize, height: usize) -> usize {
    LEAST_SIDE.div_ceil(width.max(height))
}

fn enlarged<T: Copy>(pixels: &[T], width: usize, scale: usize) -> Vec<T> {
    let mut large = Vec::with_capacity(pixels.len() * scale * scale);
    for row in pixels.chunks(width) {
        let start = large.len();
        large.extend(row.iter().flat_map(|pixel| std::iter::repeat_n(*pixel, scale)));
        (1..scale).for_each(|_| large.extend_from_within(start..start + width * scale));
    }
    large
}
