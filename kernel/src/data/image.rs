//! PNG and JPEG files.

use std::io::Cursor;

use crate::limits::FILE_BYTES;
use crate::problem::{Code, Fallible, Place, Problem};

/// A picture, as models get it.
pub struct Picture {
    width: usize,
    height: usize,
    /// Row by row, with a sample for each channel.
    samples: Vec<u8>,
    /// Grey, grey with opacity, colour, or colour with opacity.
    channels: usize,
    /// A sample has two bytes, the greater first.
    is_deep: bool,
    /// How a camera says that it is turned and mirrored, from 1 to 8.
    orientation: u32,
}

impl Picture {
    /// Its width and its height.
    pub fn size(&self) -> [usize; 2] {
        if self.orientation >= 5 { [self.height, self.width] } else { [self.width, self.height] }
    }

    /// Red, green and blue from 0 to 1, over white. Rows and columns count from 0.
    ///
    /// # Panics
    /// If there is no such pixel.
    pub fn pixel(&self, row: usize, column: usize) -> [f64; 3] {
        let [red, green, blue, opacity] = self.bare_pixel(row, column);
        [red, green, blue].map(|channel| channel * opacity + (1.0 - opacity))
    }

    /// As [`Self::pixel`], over nothing: its opacity comes fourth.
    pub fn bare_pixel(&self, row: usize, column: usize) -> [f64; 4] {
        let (x, y) = if self.orientation >= 5 { (row, column) } else { (column, row) };
        let x = if matches!(self.orientation, 2 | 3 | 7 | 8) { self.width - 1 - x } else { x };
        let y = if matches!(self.orientation, 3 | 4 | 6 | 7) { self.height - 1 - y } else { y };
        let sample = |channel: usize| match ((y * self.width + x) * self.channels + channel, self.is_deep) {
            (at, true) => f64::from(u16::from_be_bytes([self.samples[2 * at], self.samples[2 * at + 1]])) / 65535.0,
            (at, false) => f64::from(self.samples[at]) / 255.0,
        };
        let opacity = if self.channels.is_multiple_of(2) { sample(self.channels - 1) } else { 1.0 };
        let [red, green, blue] = [0, 1, 2].map(|channel| sample(if self.channels < 3 { 0 } else { channel }));
        [red, green, blue, opacity]
    }
}

pub(crate) fn read_image(file: &str, bytes: &[u8]) -> Fallible<Picture> {
    let refuse =
        |code, why: String, hint| Problem::new(code, format!("{file} {why}."), hint).at(Place::default().in_file(file));
    let decoded = match bytes {
        [0x89, b'P', b'N', b'G', ..] => png(bytes),
        [0xFF, 0xD8, ..] => {
            std::panic::catch_unwind(|| jpeg(bytes)).unwrap_or(Err(Refusal::Broken("it cannot be decoded".to_owned())))
        }
        _ => return Err(refuse(Code::BadData, "is neither a PNG nor a JPEG picture".to_owned(), "Save it as PNG.")),
    };
    decoded.map_err(|refusal| match refusal {
        Refusal::Broken(why) => refuse(
            Code::BadData,
            format!("is damaged: {}", why.trim_end_matches('.')),
            "Save it again as PNG, from the program that made it.",
        ),
        Refusal::TooLarge(width, height) => {
            let why = format!("has {width} by {height} pixels, which unpack to more than {} MiB", FILE_BYTES >> 20);
            refuse(Code::TooLarge, why, "Scale it down, to one pixel for each cell of the model.")
        }
    })
}

enum Refusal {
    Broken(String),
    TooLarge(usize, usize),
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Broken(error.to_string())
    }
}

/// Even a grey pixel is unpacked to a colour.
fn check_size(width: usize, height: usize, bytes_each: usize) -> Result<(), Refusal> {
    let bytes = width.saturating_mul(height).saturating_mul(bytes_each.max(4));
    if bytes as u64 > FILE_BYTES { Err(Refusal::TooLarge(width, height)) } else { Ok(()) }
}

fn png(bytes: &[u8]) -> Result<Picture, Refusal> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let head = decoder.read_header_info()?;
    let (width, height) = (head.width as usize, head.height as usize);
    check_size(width, height, if head.bit_depth == png::BitDepth::Sixteen { 8 } else { 4 })?;
    let mut reader = decoder.read_info()?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples)?;
    let (width, height) = (frame.width as usize, frame.height as usize);
    let (channels, is_deep) = (frame.color_type.samples(), frame.bit_depth == png::BitDepth::Sixteen);
    Ok(Picture { width, height, samples, channels, is_deep, orientation: 1 })
}

fn jpeg(bytes: &[u8]) -> Result<Picture, Refusal> {
    use jpeg_decoder::PixelFormat;
    let mut decoder = jpeg_decoder::Decoder::new(bytes);
    decoder.read_info()?;
    let head = decoder.info().ok_or_else(|| Refusal::Broken("it has no picture".to_owned()))?;
    let (width, height) = (usize::from(head.width), usize::from(head.height));
    check_size(width, height, 4)?;
    let mut samples = decoder.decode()?;
    let channels = match head.pixel_format {
        PixelFormat::L8 => 1,
        PixelFormat::RGB24 => 3,
        PixelFormat::CMYK32 => {
            let light = |ink: u8, black: u8| (u16::from(255 - ink) * u16::from(255 - black) / 255) as u8;
            samples = samples
                .as_chunks::<4>()
                .0
                .iter()
                .flat_map(|inks| [0, 1, 2].map(|ink| light(inks[ink], inks[3])))
                .collect();
            3
        }
        PixelFormat::L16 => return Err(Refusal::Broken("it is a lossless JPEG of more than 8 bits".to_owned())),
    };
    if samples.len() != width * height * channels {
        return Err(Refusal::Broken("pixels are missing".to_owned()));
    }
    let tags = decoder.exif_data().and_then(|tags| exif::Reader::new().read_raw(tags.to_vec()).ok());
    let orientation =
        tags.and_then(|tags| tags.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0));
    let orientation = orientation.filter(|orientation| (1..=8).contains(orientation)).unwrap_or(1);
    Ok(Picture { width, height, samples, channels, is_deep: false, orientation })
}
