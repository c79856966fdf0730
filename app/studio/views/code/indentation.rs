//! What Enter and Tab do.

use super::buffer::Buffer;
use crate::studio::widgets::lua::{Token, tokens};

const INDENT: &str = "  ";

fn leading_space(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// How many blocks a line leaves open that it did not close.
fn opens_block(line: &str) -> bool {
    let mut open = 0_usize;
    for (token, range) in tokens(line) {
        match (token, &line[range]) {
            (Token::Keyword, "if" | "do" | "function" | "repeat") => open += 1,
            (Token::Keyword, "else" | "elseif") => open = open.max(1),
            (Token::Keyword, "end" | "until") => open = open.saturating_sub(1),
            (Token::Other, signs) => {
                open = (open + signs.matches(['{', '(']).count()).saturating_sub(signs.matches(['}', ')']).count())
            }
            _ => (),
        }
    }
    // An `if` after `=` or `return` is an expression, which has no `end`.
    open > usize::from(line.contains("= if ") || line.contains("return if "))
}

fn closes_block(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(['}', ')'])
        || tokens(line).next().is_some_and(|(_, range)| matches!(&line[range], "end" | "else" | "elseif" | "until"))
}

impl Buffer {
    /// Starts a line at the depth that the one before calls for.
    pub(super) fn break_line(&mut self) {
        self.replace(self.selection.clone(), "");
        self.align_closing_line();
        let line = &self.text[self.line_start(self.selection.start)..self.selection.start];
        let opening = format!("\n{}{}", leading_space(line), if opens_block(line) { INDENT } else { "" });
        self.replace(self.selection.clone(), &opening);
    }

    /// Moves a line such as `end` out by one level, if it is still at the depth of the block's inside.
    pub(super) fn align_closing_line(&mut self) {
        let (cursor, start) = (self.selection.start, self.line_start(self.selection.start));
        let line = &self.text[start..cursor];
        let Some(previous) = self.text[..start].lines().rfind(|line| !line.trim().is_empty()) else { return };
        let inside = leading_space(previous).len() + if opens_block(previous) { INDENT.len() } else { 0 };
        if closes_block(line) && line.starts_with(INDENT) && leading_space(line).len() == inside {
            self.text.replace_range(start..start + INDENT.len(), "");
            self.selection = cursor - INDENT.len()..cursor - INDENT.len();
        }
    }

    /// Tab, or Shift+Tab. A selection moves as whole lines.
    pub(super) fn shift(&mut self, outwards: bool) {
        if self.selection.is_empty() && !outwards {
            return self.replace(self.selection.clone(), INDENT);
        }
        let last = self.selection.end - usize::from(self.text[self.selection.clone()].ends_with('\n'));
        let (lines, had_selection) =
            (self.line_start(self.selection.start)..self.line_end(last), !self.selection.is_empty());
        let shift = |line: &str| {
            if outwards {
                line.strip_prefix(INDENT).or(line.strip_prefix([' ', '\t'])).unwrap_or(line).to_owned()
            } else {
                format!("{INDENT}{line}")
            }
        };
        let shifted = self.text[lines.clone()].split('\n').map(shift).collect::<Vec<_>>().join("\n");
        self.replace(lines.clone(), &shifted);
        if had_selection {
            self.selection.start = lines.start;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_blocks_indent_themselves() {
        let wanted = "for i = 1, 3 do\n  if i > 1 then -- end\n    n = if i == 2 then 1 else 2\n  else\n    t = {\n      f(1),\n    }\n  end\nend\n";
        let mut buffer = Buffer { text: String::new(), selection: 0..0 };
        for line in wanted.lines() {
            buffer.replace(buffer.selection.clone(), line.trim_start());
            buffer.break_line();
        }
        assert_eq!(buffer.text, wanted);
    }

    #[test]
    fn tab_moves_the_selected_lines_in_and_out() {
        let mut buffer = Buffer { text: "a\né\nc".to_owned(), selection: 0..5 };
        buffer.shift(false);
        assert_eq!(buffer.text, "  a\n  é\nc");
        buffer.shift(true);
        assert_eq!(buffer.text, "a\né\nc");
    }
}
