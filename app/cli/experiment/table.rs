//! Aligned columns of text, for any number of rows.

/// How many rows decide the widths.
const SAMPLE: usize = 200;

#[derive(Default)]
pub(super) struct Table {
    waiting: Vec<Vec<String>>,
    widths: Vec<usize>,
}

impl Table {
    pub(super) fn of(rows: impl IntoIterator<Item = Vec<String>>) -> String {
        Self { waiting: rows.into_iter().collect(), widths: Vec::new() }.take()
    }

    /// Returns the lines that are ready.
    pub(super) fn add(&mut self, row: Vec<String>) -> String {
        self.waiting.push(row);
        if self.waiting.len() < SAMPLE { String::new() } else { self.take() }
    }

    pub(super) fn take(&mut self) -> String {
        for row in &self.waiting {
            self.widths.resize(self.widths.len().max(row.len()), 0);
            self.widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.chars().count().clamp(*width, 60));
        }
        let line = |row: Vec<String>| {
            let cells: String = row.iter().zip(&self.widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
            format!("{}\n", cells.trim_end())
        };
        self.waiting.drain(..).map(line).collect()
    }
}
