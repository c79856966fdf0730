//! A sketch as SVG. Texts stay text, and icons become outlines, so that the file needs none of our fonts.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use base64::Engine;
use ecolor::Color32;
use emath::{Align, Pos2, Vec2};

use crate::figure::lettering::{Face, ICON_SIDE, icon_path};
use crate::figure::sketch::{Mark, Pixels, Sketch};

/// Text that stays text in XML and HTML, also inside an attribute.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|sign| match sign {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&#39;"),
            // XML has no way to write these.
            '\0'..='\u{8}' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.write_char(' '),
            _ => out.write_char(sign),
        })
    }
}

/// To a hundredth, with no needless digits.
struct Short(f32);

impl fmt::Display for Short {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", if self.0.is_finite() { (f64::from(self.0) * 100.0).round() / 100.0 } else { 0.0 })
    }
}

/// The attributes of a `fill` or a `stroke`.
struct Paint(&'static str, Color32);

impl fmt::Display for Paint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1.to_srgba_unmultiplied() {
            [.., 0] => write!(out, "{}=\"none\"", self.0),
            [red, green, blue, 255] => write!(out, "{}=\"#{red:02x}{green:02x}{blue:02x}\"", self.0),
            [red, green, blue, opacity] => {
                write!(
                    out,
                    "{0}=\"#{red:02x}{green:02x}{blue:02x}\" {0}-opacity=\"{1}\"",
                    self.0,
                    Short(f32::from(opacity) / 255.0)
                )
            }
        }
    }
}

struct Points<'a>(&'a [Pos2]);

impl fmt::Display for Points<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|point| write!(out, "{},{} ", Short(point.x), Short(point.y)))
    }
}

fn moved(to: Pos2, angle: f32) -> String {
    let turn = if angle == 0.0 { String::new() } else { format!(" rotate({})", Short(angle.to_degrees())) };
    format!("translate({} {}){turn}", Short(to.x), Short(to.y))
}

fn data_address(pixels: &Pixels) -> Result<String, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width as u32, pixels.height() as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.cells.as_flattened())?;
    writer.finish()?;
    Ok(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes)))
}

struct Writer {
    text: String,
    icons: BTreeSet<(Face, &'static str)>,
    /// The addresses of the images that it has, each of which is written once.
    images: Vec<usize>,
    /// Several figures may stand in one page, so their ids must differ.
    prefix: String,
    clips: usize,
}

/// On white. `id` tells it from the other figures of a page.
pub(crate) fn svg(sketch: &Sketch, size: Vec2, title: &str, id: usize) -> String {
    let (width, height) = (Short(size.x), Short(size.y));
    let text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Inter, 'Segoe UI', Helvetica, Arial, sans-serif\">\n<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n<g>\n",
        Escaped(title)
    );
    let mut writer = Writer { text, icons: BTreeSet::new(), images: Vec::new(), prefix: format!("f{id}"), clips: 0 };
    sketch.marks.iter().for_each(|mark| _ = writer.mark(mark));
    writer.text + "</g>\n</svg>\n"
}

impl Writer {
    fn mark(&mut self, mark: &Mark) -> fmt::Result {
        let (out, prefix) = (&mut self.text, &self.prefix);
        match mark {
            Mark::Disc { centre, radius, fill } => {
                writeln!(
                    out,
                    "<circle cx=\"{}\" cy=\"{}\" r=\"{}\" {}/>",
                    Short(centre.x),
                    Short(centre.y),
                    Short(*radius),
                    Paint("fill", *fill)
                )
            }
            Mark::Box { rect, radius, fill, outline: (thickness, colour) } => {
                let inner = rect.shrink(thickness / 2.0);
                let [x, y, width, height] =
                    [inner.left(), inner.top(), inner.width().max(0.0), inner.height().max(0.0)].map(Short);
                write!(
                    out,
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{}\" {}",
                    Short(*radius),
                    Paint("fill", *fill)
                )?;
                if *thickness > 0.0 {
                    write!(out, " {} stroke-width=\"{}\"", Paint("stroke", *colour), Short(*thickness))?;
                }
                writeln!(out, "/>")
            }
            Mark::Quad { corners, fill } => {
                writeln!(out, "<polygon points=\"{}\" {}/>", Points(corners), Paint("fill", *fill))
            }
            Mark::Polygon { points, fill } => {
                writeln!(out, "<polygon points=\"{}\" {}/>", Points(points), Paint("fill", *fill))
            }
            Mark::Band { places, fill } => {
                let side = |side: usize| places.iter().map(move |place| Pos2::new(place[0], place[side]));
                let points = Vec::from_iter(side(1).chain(side(2).rev()));
                writeln!(out, "<polygon points=\"{}\" {}/>", Points(&points), Paint("fill", *fill))
            }
            Mark::Line { points, width, colour, is_dashed } => {
                let dashes = if *is_dashed { " stroke-dasharray=\"5 3\"" } else { "" };
                let stroke = format!(
                    "{} stroke-width=\"{}\" stroke-linejoin=\"round\"{dashes}",
                    Paint("stroke", *colour),
                    Short(*width)
                );
                writeln!(out, "<polyline points=\"{}\" fill=\"none\" {stroke}/>", Points(points))
            }
            Mark::Text { at, align, text, font, angle } => {
                /// From the middle of a line to its baseline, in sizes of the font.
                const BASELINE: f32 = 0.36;
                let anchor = match align {
                    Align::Min => "",
                    Align::Center => " text-anchor=\"middle\"",
                    Align::Max => " text-anchor=\"end\"",
                };
                let weight = if font.face == Face::Bold { " font-weight=\"600\"" } else { "" };
                let place = format!("transform=\"{}\" y=\"{}\"", moved(*at, *angle), Short(BASELINE * font.size));
                writeln!(
                    out,
                    "<text {place} font-size=\"{}\"{weight}{anchor} {}>{}</text>",
                    Short(font.size),
                    Paint("fill", font.colour),
                    Escaped(text)
                )
            }
            Mark::Icon { centre, glyph, font, angle } => {
                let id = format!("{prefix}i{}-{:x}", font.face as u8, glyph.chars().next().map_or(0, u32::from));
                if self.icons.insert((font.face, glyph)) {
                    writeln!(
                        out,
                        "<defs><path id=\"{id}\" d=\"{}\"/></defs>",
                        icon_path(glyph, font.face).unwrap_or_default()
                    )?;
                }
                writeln!(
                    out,
                    "<use href=\"#{id}\" transform=\"{} scale({})\" {}/>",
                    moved(*centre, *angle),
                    font.size / ICON_SIDE,
                    Paint("fill", font.colour)
                )
            }
            Mark::Image { centre, size, angle, opacity, pixels } => {
                let (address, width, height) =
                    (std::sync::Arc::as_ptr(pixels).addr(), pixels.width as f32, pixels.height() as f32);
                let number = self.images.iter().position(|known| *known == address).unwrap_or(self.images.len());
                if number == self.images.len() {
                    self.images.push(address);
                    let crisp = if pixels.are_crisp {
                        " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\""
                    } else {
                        ""
                    };
                    let place =
                        format!("x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\"", -width / 2.0, -height / 2.0);
                    let data = data_address(pixels).map_err(|_| fmt::Error)?;
                    writeln!(out, "<defs><image id=\"{prefix}p{number}\" {place}{crisp} href=\"{data}\"/></defs>")?;
                }
                let place = format!("{} scale({} {})", moved(*centre, *angle), size.x / width, size.y / height);
                writeln!(
                    out,
                    "<use href=\"#{prefix}p{number}\" transform=\"{place}\" opacity=\"{}\"/>",
                    Short(*opacity)
                )
            }
            Mark::Clip(rect) => {
                self.clips += 1;
                let [x, y, width, height] =
                    [rect.left(), rect.top(), rect.width().max(0.0), rect.height().max(0.0)].map(Short);
                let id = format!("{prefix}c{}", self.clips);
                writeln!(
                    out,
                    "</g>\n<clipPath id=\"{id}\"><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n<g clip-path=\"url(#{id})\">"
                )
            }
        }
    }
}
