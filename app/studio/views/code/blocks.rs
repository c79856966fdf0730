//! Lays long code out in blocks of lines, so that a keystroke costs one block and not a look at every line.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{ByteIndex, LayoutJob, LayoutSection};
use egui::{Galley, Ui};

const USUAL_LINES: u32 = 32;
const MOST_LINES: usize = 200;

/// The latest layout, with the blocks that it was joined from. egui's own cache holds the blocks.
#[derive(Default)]
pub(super) struct Blocks(Option<(Vec<Arc<Galley>>, Arc<Galley>)>);

impl Blocks {
    pub(super) fn lay_out(&mut self, ui: &Ui, job: LayoutJob) -> Arc<Galley> {
        let blocks: Vec<_> =
            ranges(&job.text).into_iter().map(|range| ui.painter().layout_job(part(&job, range))).collect();
        self.0.take_if(|(known, _)| !known.iter().map(Arc::as_ptr).eq(blocks.iter().map(Arc::as_ptr)));
        let join = || {
            let whole = Galley::concat(Arc::new(job), &blocks, ui.pixels_per_point());
            (blocks, Arc::new(whole))
        };
        Arc::clone(&self.0.get_or_insert_with(join).1)
    }
}

/// A line's own text decides whether a block ends there, so a new line leaves the later blocks as they were.
fn ranges(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut start, mut lines) = (Vec::new(), 0, 0);
    for end in text.match_indices('\n').map(|(at, _)| at).filter(|at| at + 1 < text.len()) {
        let last_bytes = &text.as_bytes()[end.saturating_sub(12)..end];
        let hash = last_bytes.iter().fold(0_u32, |hash, byte| (hash ^ u32::from(*byte)).wrapping_mul(0x0100_0193));
        lines += 1;
        if (hash >> 8).is_multiple_of(USUAL_LINES) || lines == MOST_LINES {
            ranges.push(start..end);
            (start, lines) = (end + 1, 0);
        }
    }
    ranges.push(start..text.len());
    ranges
}

fn part(job: &LayoutJob, range: Range<usize>) -> LayoutJob {
    let first = job.sections.partition_point(|section| section.byte_range.end.0 < range.start);
    let sections = job.sections[first..].iter().take_while(|section| section.byte_range.start.0 <= range.end);
    let within = |at: ByteIndex| ByteIndex(at.0.clamp(range.start, range.end) - range.start);
    let clipped = |section: &LayoutSection| LayoutSection {
        byte_range: within(section.byte_range.start)..within(section.byte_range.end),
        ..section.clone()
    };
    LayoutJob {
        text: job.text[range.clone()].to_owned(),
        sections: sections.map(clipped).collect(),
        // With any limit on the rows, egui caches the block whole instead of line by line.
        wrap: egui::text::TextWrapping { max_rows: usize::MAX - 1, ..job.wrap },
        keep_trailing_whitespace: job.keep_trailing_whitespace,
        ..LayoutJob::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::studio::theme::palette;
    use crate::studio::widgets::lua::highlighted;

    #[test]
    fn blocks_give_the_rows_that_egui_would() {
        let pieces = ["\n", "\n", "\n\n", "end", " é = 'x' ", "--[[", "]]", "a long name that makes the line wrap, "];
        let mut random = fastrand::Rng::with_seed(1);
        let mut output = egui::Context::default().run_ui(Default::default(), |ui| {
            for length in [0, 1, 2, 3, 50, 3000, 3001, 3002] {
                let text: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
                let mut job = highlighted(&text, length / 9..length / 4, false, palette(ui));
                job.wrap.max_width = 300.0;
                let rows = |galley: Arc<Galley>| {
                    let describe = |row: &egui::epaint::text::PlacedRow| (row.text(), row.pos, row.ends_with_newline);
                    galley.rows.iter().map(describe).collect::<Vec<_>>()
                };
                assert_eq!(rows(Blocks::default().lay_out(ui, job.clone())), rows(ui.painter().layout_job(job)));
            }
        });
        output.textures_delta.clear();
    }
}
