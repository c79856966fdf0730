//! Aligned columns of text, for any number of rows.

/// How many rows are worth holding back to decide the widths.
pub(super) const SAMPLE: usize = 200;

#[derive(Default)]
pub(super) struct Table {
    widths: Vec<usize>,
}

impl Table {
    pub(super) fn of(rows: impl IntoIterator<Item = Vec<String>>) -> String {
        Self::default().lines(rows.into_iter().collect())
    }

    /// Its columns are at least as wide as for the rows before.
    pub(super) fn lines(&mut self, rows: Vec<Vec<String>>) -> String {
        for row in &rows {
            self.widths.resize(self.widths.len().max(row.len()), 0);
            self.widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.chars().count().clamp(*width, 60));
        }
        let line = |row: Vec<String>| {
            let cells: String = row.iter().zip(&self.widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
            format!("{}\n", cells.trim_end())
        };
        rows.into_iter().map(line).collect()
    }
}
