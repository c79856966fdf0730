use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use egui::text::{ByteIndex, LayoutJob, LayoutSection};
use egui::{Color32, TextFormat};
use quadevs_kernel::{Model, built_in_names};

use super::lexer::{Token, tokens};
use crate::studio::theme::sizes::code::CODE_LINE;
use crate::studio::theme::{self, Palette};

/// Those of any model, and those of a process.
static BUILT_IN: LazyLock<[HashSet<&str>; 2]> = LazyLock::new(|| {
    [Model::atomic(""), Model::process("")]
        .map(|model| built_in_names().filter(|name| model.has_built_in(name)).collect())
});

/// Colours only `lines` (from 0), so that the cost of a long tab stays low.
pub(crate) fn highlighted(source: &str, lines: Range<usize>, is_of_process: bool, palette: &Palette) -> LayoutJob {
    let built_in = &BUILT_IN[usize::from(is_of_process)];
    let start_of = |line: usize| {
        line.checked_sub(1)
            .map_or(Some(0), |before| source.match_indices('\n').nth(before).map(|(at, _)| at + 1))
            .unwrap_or(source.len())
    };
    let coloured = start_of(lines.start)..start_of(lines.end);
    let mut job = LayoutJob { text: source.to_owned(), keep_trailing_whitespace: true, ..LayoutJob::default() };
    let mut add = |range: Range<usize>, colour: Color32| match job.sections.last_mut() {
        Some(last) if last.format.color == colour => last.byte_range.end = ByteIndex(range.end),
        _ => {
            let format = TextFormat {
                line_height: Some(CODE_LINE),
                valign: egui::Align::Center,
                ..TextFormat::simple(theme::CODE, colour)
            };
            job.sections.push(LayoutSection {
                leading_space: 0.0,
                byte_range: ByteIndex(range.start)..ByteIndex(range.end),
                format,
            });
        }
    };
    // Only a long bracket or an escaped line break lets a token reach from one line into the next.
    let above = &source[..coloured.start];
    let start = if ["[[", "[=", "\\\n"].iter().any(|opening| above.contains(opening)) { 0 } else { coloured.start };
    let mut end = start;
    if start > 0 {
        add(0..start, palette.text);
    }
    let tokens = tokens(&source[start..]).map(|(token, range)| (token, range.start + start..range.end + start));
    for (token, range) in tokens.take_while(|(_, range)| range.start < coloured.end) {
        let is_field = || source[..range.start].ends_with(['.', ':']) && !source[..range.start].ends_with("..");
        let colour = match token {
            _ if range.end <= coloured.start => palette.text,
            Token::Keyword => palette.syntax.keyword,
            Token::Name if built_in.contains(&source[range.clone()]) && !is_field() => palette.syntax.built_in,
            Token::Number => palette.syntax.number,
            Token::Text => palette.syntax.text,
            Token::Comment => palette.syntax.comment,
            Token::Name | Token::Other => palette.text,
        };
        end = range.end;
        add(range, colour);
    }
    if end < source.len() || source.is_empty() {
        add(end..source.len(), palette.text);
    }
    job
}
