//! The columns of a CSV file: the run, the seed, the parameters, the statistics, any measures, and the error.

use std::sync::Arc;

use crate::experiment::Plan;
use crate::experiment::figures::split_name;
use crate::experiment::row::text_cell;

/// The names of the summaries of measures that a file has columns for.
pub(super) type MeasureColumns = Vec<Arc<str>>;

pub(super) struct Layout<'a> {
    pub(super) plan: &'a Plan,
    /// The headers before the measures.
    pub(super) fixed: Vec<String>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        let name = |name: &String, kind: &str, others: &[String]| {
            let is_taken = ["run", "seed", "error"].contains(&name.as_str()) || others.contains(name);
            text_cell(&if is_taken { format!("{name} ({kind})") } else { name.clone() })
        };
        let parameters = plan.parameters().iter().map(|each| name(each, "parameter", &[]));
        let statistics = plan.statistics().iter().map(|each| name(each, "statistic", plan.parameters()));
        Self {
            plan,
            fixed: ["run", "seed"].map(String::from).into_iter().chain(parameters).chain(statistics).collect(),
        }
    }

    pub(super) fn header(&self, measures: &[Arc<str>]) -> Vec<u8> {
        let guarded = |name: &Arc<str>| if name.starts_with('\'') { format!("'{name}") } else { text_cell(name) };
        line(self.fixed.iter().cloned().chain(measures.iter().map(guarded)).chain(["error".to_owned()]))
    }

    /// The measures in a header, unless it is of another experiment. A spreadsheet may have dropped an apostrophe.
    pub(super) fn measures_in(&self, header: &[String]) -> Option<MeasureColumns> {
        let is_same =
            |cell: &str, name: &str| cell.trim().trim_start_matches('\'') == name.trim().trim_start_matches('\'');
        let (fixed, [measures @ .., last]) = header.split_at_checked(self.fixed.len())? else { return None };
        let is_ours = is_same(last, "error") && fixed.iter().zip(&self.fixed).all(|(cell, name)| is_same(cell, name));
        let name = |cell: &String| split_name(cell).map(|_| cell.strip_prefix('\'').unwrap_or(cell).into());
        let measures: MeasureColumns = measures.iter().map(name).collect::<Option<_>>().filter(|_| is_ours)?;
        (self.in_order(measures.clone()).len() == measures.len()).then_some(measures)
    }

    /// Sorted, and each only once.
    pub(super) fn in_order(&self, mut measures: MeasureColumns) -> MeasureColumns {
        measures.sort_unstable();
        measures.dedup();
        measures.sort_by_cached_key(|name| self.plan.order_of(name));
        measures
    }
}

pub(super) fn line(cells: impl Iterator<Item = String>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    let written = writer.write_record(cells).ok().and_then(|()| writer.into_inner().ok());
    written.unwrap_or_else(|| unreachable!("writing to memory cannot fail"))
}

/// The cells of one line. The `csv` crate's reader takes far longer to set up than a line takes to split.
pub(super) fn split(line: &[u8]) -> Vec<String> {
    let mut is_quoted = false;
    let line = String::from_utf8_lossy(line);
    let cells = line.trim_end_matches('\n').split(|character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    });
    let unquoted = |cell: &str| match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
        Some(inside) => inside.replace("\"\"", "\""),
        None => cell.to_owned(),
    };
    cells.map(unquoted).collect()
}
