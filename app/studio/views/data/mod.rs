//! A data file as the models will get it: a table with each column's type, a picture, or text.

mod picture;
mod table;

use std::sync::Arc;

use egui::{Align, Frame, Label, Layout, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::{Contents, DataPreview, Date};

use crate::results::wording::{advice, counted, dates};
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::data::DATA_ROW;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{bar, choice, data_icon, empty_pane, icon_button, named, note, problem_notes};

/// The most of a line of text that is shown.
const LONGEST_LINE: usize = 400;

#[derive(Default)]
pub(crate) struct DataView {
    /// The file, and which way of reading it is shown.
    chosen: (String, usize),
    /// What the rest is of: the count of previews, and that way.
    prepared_for: (u64, usize),
    picture: Option<egui::TextureHandle>,
    /// Where each line of a text starts.
    line_starts: Option<Arc<[usize]>>,
    /// The line to bring into view, once the file has been read.
    sought: Option<usize>,
}

impl DataView {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, file: &str) {
        if self.chosen.0 != file {
            self.chosen = (file.to_owned(), 0);
        }
        self.sought = scene.highlighted.filter(|_| scene.has_just_arrived).and_then(|place| place.line).or(self.sought);
        let previews = scene.previews.of(file);
        let all = previews.unwrap_or_default();
        self.chosen.1 = self.chosen.1.min(all.len().saturating_sub(1));
        bar(ui, palette(ui).models.ground, |ui| self.title(ui, file, all));
        let Some(preview) = all.get(self.chosen.1) else {
            let (title, reason) = if previews.is_some() {
                ("It could not be read", "Save it again from the program that made it.")
            } else {
                ("Reading the file…", "")
            };
            return empty_pane(ui, data_icon(file), title, reason, |_| ());
        };
        if std::mem::replace(&mut self.prepared_for, (scene.previews.count, self.chosen.1)) != self.prepared_for {
            (self.picture, self.line_starts) = (None, None);
        }
        if let (Contents::Nothing, Some(problem)) = (&preview.contents, preview.problems.first()) {
            return empty_pane(ui, icons::FILE_X, "Models cannot read this file", &advice(problem), |_| ());
        }
        let sought =
            Frame::new().inner_margin(vec2(theme::PADDING, 6.0)).show(ui, |ui| remarks(ui, scene, preview)).inner;
        let sought = sought.or(self.sought.take());
        ui.push_id(self.chosen.clone(), |ui| match &preview.contents {
            Contents::Rows(rows) => table::show(ui, rows, &preview.problems, sought),
            Contents::Picture(shown) => picture::show(ui, shown, &mut self.picture),
            Contents::Text(text) => self.text(ui, text, sought),
            _ => (),
        });
    }

    fn title(&mut self, ui: &mut Ui, file: &str, all: &[DataPreview]) {
        let title = RichText::new(format!(" {}  {file}", data_icon(file))).font(theme::bold(theme::BODY));
        ui.add(Label::new(title.color(palette(ui).strong_text)).truncate());
        let Some(shown) = all.get(self.chosen.1) else { return };
        if all.len() > 1 {
            let label = |preview: &DataPreview| {
                preview.sheet.as_ref().map_or_else(|| preview.call.clone(), |sheet| format!("Sheet {sheet}"))
            };
            let picked =
                choice(ui, "Way of reading the file", &label(shown), &self.chosen.1, all.iter().map(label).enumerate());
            self.chosen.1 = picked.unwrap_or(self.chosen.1);
        }
        match &shown.contents {
            Contents::Rows(rows) => note(
                ui,
                format!(
                    "{} of {}",
                    counted(rows.lines().len() as u64, "row"),
                    counted(rows.columns().len() as u64, "column")
                ),
            ),
            Contents::Picture(picture) => note(
                ui,
                format!(
                    "{} of {}",
                    counted(picture.size()[1] as u64, "row"),
                    counted(picture.size()[0] as u64, "pixel")
                ),
            ),
            _ => (),
        }
    }

    fn text(&mut self, ui: &mut Ui, text: &str, sought: Option<usize>) {
        let starts = || std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let starts = Arc::clone(self.line_starts.get_or_insert_with(starts));
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = DATA_ROW;
        let mut scroll = ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0);
        if let Some(line) = sought {
            scroll = scroll.vertical_scroll_offset(line.saturating_sub(3) as f32 * DATA_ROW);
        }
        scroll.show_rows(ui, DATA_ROW, starts.len(), |ui, shown| {
            for line in shown {
                let content: String =
                    text[starts[line]..].chars().take_while(|sign| *sign != '\n').take(LONGEST_LINE).collect();
                ui.horizontal(|ui| {
                    ui.label(RichText::new(format!("{:>6}", line + 1)).font(theme::INLINE_CODE).weak());
                    ui.add(Label::new(RichText::new(content).font(theme::INLINE_CODE)).extend());
                });
            }
        });
    }
}

/// How to read it, and what stands in the way. Returns a line that the user has asked to see.
fn remarks(ui: &mut Ui, scene: &Scene<'_>, preview: &DataPreview) -> Option<usize> {
    ui.horizontal(|ui| {
        let reader = preview
            .model
            .as_ref()
            .map_or("To use it, write in a model's Constant Initialization:".to_owned(), |model| {
                format!("\"{model}\" reads it with")
            });
        ui.label(RichText::new(reader).weak());
        let name = if matches!(preview.contents, Contents::Picture(_)) { "picture" } else { "rows" };
        let line = if preview.model.is_some() { preview.call.clone() } else { format!("{name} = {}", preview.call) };
        ui.scope(|ui| {
            ui.set_max_width(ui.available_width() - theme::ROW - theme::GAP);
            ui.add(Label::new(RichText::new(&line).font(theme::INLINE_CODE)).truncate());
        });
        if icon_button(ui, icons::COPY, "Copy this line of Lua").clicked() {
            ui.ctx().copy_text(line);
        }
    });
    if preview.call.starts_with("read_weather") && preview.model.is_none() {
        note(
            ui,
            format!(
                "Or give a Timetable node the value timetable({}, \"temperature\"). Set the simulation's Start to a day of the file.",
                preview.call
            ),
        );
    }
    let first_date = if let Contents::Rows(rows) = &preview.contents { rows.first_date() } else { None };
    // The kernel puts this one last.
    let lacks_start = first_date.filter(|_| scene.start().is_none() && preview.call.starts_with("read_table"));
    let mut sought = None;
    for problem in
        preview.problems.iter().take(preview.problems.len().saturating_sub(usize::from(lacks_start.is_some())).min(3))
    {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let is_shown =
                |line: &usize| !matches!(&preview.contents, Contents::Rows(rows) if !rows.lines().contains(line));
            if let Some(line) = problem.place.line.filter(is_shown)
                && ui.small_button(format!("Show row {line}")).clicked()
            {
                sought = Some(line);
            }
            ui.vertical(|ui| problem_notes(ui, [problem]));
        });
    }
    lacks_start.into_iter().for_each(|first| offer_start(ui, scene, first));
    sought
}

fn offer_start(ui: &mut Ui, scene: &Scene<'_>, first: Date) {
    ui.horizontal(|ui| {
        let text = format!(
            "{} Models get dates as times since the start, so a simulation that reads this needs one.",
            icons::CALENDAR_DOTS
        );
        ui.label(RichText::new(text).font(theme::NOTE).color(palette(ui).amber));
        let button = scene
            .simulation()
            .map(|_| named(ui.button(format!("Start on {}", dates::in_full(first))), "Start on the first date"));
        if button.is_some_and(|button| button.clicked()) {
            scene.edit(
                scene.simulation_edit("setting the start", move |simulation| simulation.start = first.to_string()),
            );
        }
    });
}
