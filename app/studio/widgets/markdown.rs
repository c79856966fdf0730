//! Markdown in the studio's own type. It loads no pictures and follows no links, since a project may be a stranger's.

use egui::text::LayoutJob;
use egui::{Align, FontId, Frame, Label, TextFormat, Ui, vec2};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::lua::highlighted;
use crate::studio::theme::sizes::window::{LIST_INDENT, PROSE_LINE};
use crate::studio::theme::{self, Palette, palette};

enum Block {
    Text { depth: usize, marker: Option<String>, job: LayoutJob },
    Code(String),
    Table(Vec<Vec<LayoutJob>>),
    Rule,
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    job: LayoutJob,
    /// For each open list or quotation, the number of its next item, if it is numbered.
    lists: Vec<Option<u64>>,
    marker: Option<String>,
    heading: Option<FontId>,
    is_bold: bool,
    is_italic: bool,
    rows: Vec<Vec<LayoutJob>>,
}

impl Reader {
    fn text(&mut self, text: &str, is_code: bool, colours: &Palette) {
        let mut format = match self.heading.clone().or(self.is_bold.then_some(theme::BODY)) {
            _ if is_code => TextFormat::simple(theme::INLINE_CODE, colours.syntax.built_in),
            Some(font) => TextFormat::simple(theme::bold(font), colours.strong_text),
            None => TextFormat::simple(theme::BODY, colours.text),
        };
        (format.italics, format.valign) = (self.is_italic, Align::Center);
        format.line_height = Some(self.heading.as_ref().map_or(PROSE_LINE, |font| font.size * 1.4));
        // Slanted letters lean into the space after them.
        let follows_italic = !self.is_italic
            && text.starts_with(' ')
            && self.job.sections.last().is_some_and(|last| last.format.italics);
        self.job.append(text, if follows_italic { 2.0 } else { 0.0 }, format);
    }

    fn end_paragraph(&mut self) {
        if !self.job.is_empty() {
            self.blocks.push(Block::Text {
                depth: self.lists.len().min(8),
                marker: self.marker.take(),
                job: std::mem::take(&mut self.job),
            });
        }
    }

    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Strong | Tag::TableHead => self.is_bold = true,
            Tag::Emphasis => self.is_italic = true,
            Tag::Heading { level, .. } => self.heading = theme::HEADINGS.into_iter().take(*level as usize).next_back(),
            Tag::List(_) | Tag::BlockQuote(_) => {
                self.end_paragraph();
                self.lists.push(if let Tag::List(first) = tag { *first } else { None });
            }
            Tag::Item => {
                let number =
                    self.lists.last_mut().and_then(Option::as_mut).map(|next| std::mem::replace(next, *next + 1));
                self.marker = Some(number.map_or_else(|| "•".to_owned(), |number| format!("{number}.")));
            }
            Tag::CodeBlock(_) => self.end_paragraph(),
            _ => (),
        }
        if matches!(tag, Tag::TableHead | Tag::TableRow) {
            self.rows.push(Vec::new());
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Strong | TagEnd::TableHead => self.is_bold = false,
            TagEnd::Emphasis => self.is_italic = false,
            TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_) | TagEnd::HtmlBlock => {
                self.end_paragraph();
                self.heading = None;
            }
            TagEnd::List(_) | TagEnd::BlockQuote(_) => drop(self.lists.pop()),
            TagEnd::CodeBlock => {
                self.blocks.push(Block::Code(std::mem::take(&mut self.job).text.trim_end().to_owned()))
            }
            TagEnd::TableCell => {
                self.rows.last_mut().into_iter().for_each(|row| row.push(std::mem::take(&mut self.job)))
            }
            TagEnd::Table => self.blocks.push(Block::Table(std::mem::take(&mut self.rows))),
            _ => (),
        }
    }
}

pub(crate) fn markdown(ui: &mut Ui, text: &str) {
    let (mut reader, colours) = (Reader::default(), palette(ui));
    let mut is_in_image = false;
    for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
        match event {
            // Its caption would make no sense alone.
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => is_in_image = !is_in_image,
            _ if is_in_image => (),
            Event::Start(tag) => reader.start(&tag),
            Event::End(tag) => reader.end(tag),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => reader.text(&text, false, colours),
            Event::Code(code) => reader.text(&code, true, colours),
            Event::SoftBreak => reader.text(" ", false, colours),
            Event::HardBreak => reader.text("\n", false, colours),
            Event::Rule => reader.blocks.push(Block::Rule),
            _ => (),
        }
    }
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing = vec2(0.0, 4.0);
        ui.style_mut().interaction.selectable_labels = true;
        reader.blocks.into_iter().for_each(|block| show(ui, block));
    });
}

fn cell(ui: &mut Ui, width: f32, mut job: LayoutJob) {
    job.wrap.max_width = width - theme::GAP;
    let galley = ui.painter().layout_job(job);
    let rest = width - galley.size().x;
    ui.add(Label::new(galley));
    ui.add_space(rest.max(0.0));
}

fn show(ui: &mut Ui, block: Block) {
    let colours = palette(ui);
    match block {
        Block::Text { depth, marker, job } => {
            if job.sections[0].format.font_id.size > theme::BODY.size && ui.min_rect().height() > 0.0 {
                ui.add_space(theme::GAP);
            }
            ui.horizontal_top(|ui| {
                let (indent, _) =
                    ui.allocate_exact_size(vec2(depth as f32 * LIST_INDENT, PROSE_LINE), egui::Sense::hover());
                let format = TextFormat {
                    line_height: Some(PROSE_LINE),
                    valign: Align::Center,
                    ..TextFormat::simple(theme::BODY, colours.weak_text)
                };
                let marker = ui.painter().layout_job(LayoutJob::single_section(marker.unwrap_or_default(), format));
                ui.painter().galley(indent.right_top() - vec2(marker.size().x + 6.0, 0.0), marker, colours.weak_text);
                cell(ui, ui.available_width(), job);
            });
        }
        Block::Code(code) => {
            Frame::new().fill(colours.raised).corner_radius(theme::RADIUS).inner_margin(theme::GAP).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    cell(ui, ui.available_width(), highlighted(&code, 0..usize::MAX, true, colours))
                });
            });
        }
        Block::Table(rows) => table(ui, rows),
        Block::Rule => drop(ui.separator()),
    }
}

/// Columns share the width by the root of their longest text, so that a short one is not squeezed.
fn table(ui: &mut Ui, rows: Vec<Vec<LayoutJob>>) {
    let longest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|job| job.text.len()).max().unwrap_or(0);
    let weights: Vec<f32> =
        (0..rows.first().map_or(0, Vec::len)).map(|column| (longest(column).max(4) as f32).sqrt()).collect();
    let unit = ui.available_width() / weights.iter().sum::<f32>();
    for row in rows {
        let rect = ui
            .horizontal_top(|ui| {
                row.into_iter().zip(&weights).for_each(|(job, weight)| cell(ui, (weight * unit).floor(), job))
            })
            .response
            .rect;
        ui.painter().hline(rect.x_range(), rect.bottom() + 1.0, (1.0, palette(ui).border));
        ui.add_space(3.0);
    }
}
