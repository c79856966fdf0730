//! The CSV file that an experiment writes. When a run gives a new measure, the file is written anew with more columns.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::layout::{Layout, MeasureColumns, line};
use super::reader::{Reader, Source};
use super::record::Record;
use super::{BYTE_ORDER_MARK, settings, unwritable};
use crate::experiment::row::duration_cell;
use crate::experiment::{Row, too_many_columns};
use crate::files::replace_file;
use crate::limits::MEASURE_COLUMNS;
use crate::problem::Fallible;
use crate::value::Value;

/// How long a row waits for earlier ones. Rows mostly in order can be read back in little memory.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Output {
    pub(super) path: PathBuf,
    pub(super) record: Record,
    /// A byte-order mark, or nothing.
    mark: &'static [u8],
    /// The position of each measure's column among those of the measures.
    columns: FxHashMap<Arc<str>, usize>,
    /// `None` in a merge.
    pub(super) file: Option<File>,
    pub(super) held: BTreeMap<u64, Row>,
    emptied: Instant,
}

impl Output {
    /// Leaves the file as it is.
    pub(super) fn lock(path: &Path, has_mark: bool) -> Fallible<Self> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(unwritable(path, &io::Error::other("it is not an ordinary file")));
        }
        Ok(Self {
            path: path.to_owned(),
            record: Record::lock(path)?,
            mark: if has_mark { BYTE_ORDER_MARK } else { &[] },
            columns: FxHashMap::default(),
            file: None,
            held: BTreeMap::new(),
            emptied: Instant::now(),
        })
    }

    /// Opens it for more rows. It keeps so many bytes of its source, if any, in our own spelling.
    pub(super) fn open(
        &mut self,
        layout: &Layout<'_>,
        kept: Option<(&Source, u64)>,
        measures: &[Arc<str>],
    ) -> Fallible<()> {
        let prepared = match kept {
            Some((source, _)) if source.path != self.path => replace_file(&self.path, |out| {
                out.write_all(self.mark)?;
                io::copy(&mut File::open(&source.path)?, out).map(drop)
            }),
            Some((_, length @ 1..)) => {
                File::options().write(true).open(&self.path).and_then(|file| file.set_len(length))
            }
            _ => fs::write(&self.path, [self.mark, &layout.header(measures)].concat()),
        };
        prepared.map_err(|error| unwritable(&self.path, &error))?;
        self.append_with(measures)
    }

    fn append_with(&mut self, measures: &[Arc<str>]) -> Fallible<()> {
        self.columns = measures.iter().cloned().zip(0..).collect();
        self.file =
            Some(File::options().append(true).open(&self.path).map_err(|error| unwritable(&self.path, &error))?);
        Ok(())
    }

    /// The rows before the oldest unfinished run, and any that have waited long enough.
    pub(super) fn take_due(&mut self, oldest_unfinished: u64) -> Vec<Row> {
        let later = self.held.split_off(if self.emptied.elapsed() > PATIENCE { &u64::MAX } else { &oldest_unfinished });
        let due = std::mem::replace(&mut self.held, later);
        if self.held.is_empty() || oldest_unfinished == u64::MAX {
            self.emptied = Instant::now();
        }
        due.into_values().collect()
    }

    /// The measures of these rows that have no column yet.
    pub(super) fn lacking(&self, rows: &[Row]) -> MeasureColumns {
        let names = rows.iter().flat_map(|row| &row.measures).map(|figure| &figure.name);
        names.filter(|name| !self.columns.contains_key(*name)).cloned().collect()
    }

    pub(super) fn widen(&mut self, layout: &Layout<'_>, more: MeasureColumns) -> Fallible<()> {
        // Windows replaces no file that is open.
        self.file = None;
        let rows = Reader::open(&[Source::of(&self.path)], layout, more)?;
        let measures = rows.measures.clone();
        if measures.len() > MEASURE_COLUMNS {
            return Err(too_many_columns());
        }
        self.replace_with(layout, rows)?;
        self.append_with(&measures)
    }

    pub(super) fn append(&mut self, rows: &[Row]) -> Fallible<()> {
        let line_of = |row: &Row| {
            let mut measures = vec![String::new(); self.columns.len()];
            for figure in &row.measures {
                measures[self.columns[&figure.name]] = if figure.is_duration {
                    duration_cell(figure.value)
                } else {
                    Value::Number(figure.value).to_string()
                };
            }
            let cells = settings(row).into_iter().chain(row.statistics.iter().cloned()).chain(measures);
            line(cells.chain([row.error.clone().unwrap_or_default()]))
        };
        let lines: Vec<u8> = rows.iter().flat_map(line_of).collect();
        self.file.iter_mut().try_for_each(|file| file.write_all(&lines)).map_err(|error| unwritable(&self.path, &error))
    }

    pub(super) fn replace_with(&self, layout: &Layout<'_>, mut rows: Reader) -> Fallible<()> {
        let write = |out: &mut dyn Write| {
            out.write_all(&[self.mark, &layout.header(&rows.measures)].concat())?;
            while let Some(line) = rows.next_line().map_err(|problem| io::Error::other(problem.message))? {
                out.write_all(&line)?;
            }
            Ok(())
        };
        replace_file(&self.path, write).map_err(|error| unwritable(&self.path, &error))
    }
}
