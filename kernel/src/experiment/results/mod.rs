//! An experiment's CSV files: a line for each run, added as it ends.

mod layout;
mod output;
mod reader;
mod record;
mod resaved;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use layout::{Layout, split};
use output::Output;
use reader::{Reader, Source};
use tempfile::NamedTempFile;

use super::notes::{Note, Notes};
use super::row::{Kind, number};
use super::{Execution, Figure, Plan, Row, refusal};
use crate::problem::{Code, Fallible, Problem};
use crate::value::Value;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Results<'a> {
    layout: Layout<'a>,
    /// For each file of earlier rows: its own notes, if it has a record.
    notes_of_sources: Vec<Option<Vec<Note>>>,
    /// What some of those files are read from.
    copies: Vec<NamedTempFile>,
    earlier: Reader,
    output: Option<Output>,
    pub(super) notes: Notes,
    /// Warnings about this execution, which the files do not keep.
    pub(super) remarks: Vec<Problem>,
}

impl<'a> Results<'a> {
    pub(super) fn open(plan: &'a Plan, execution: &Execution) -> Fallible<Self> {
        let layout = Layout::new(plan);
        let has_rows = |path: &&PathBuf| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
        let own = execution.csv.as_ref().filter(|_| execution.resume).filter(has_rows);
        let (mut sources, mut notes_of_sources, mut copies, mut remarks) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut notes = Notes::default();
        for name in own.into_iter().chain(&execution.finished) {
            let known = record::verify(plan, name, &mut remarks)?;
            known.iter().flatten().for_each(|note| notes.add(note.clone()));
            let copy = resaved::respelt(name, &layout)?;
            remarks.extend(copy.is_some().then(|| resaved::warning(name)));
            sources.push(Source {
                name: name.clone(),
                path: copy.as_ref().map_or(name.as_path(), |copy| copy.path()).to_owned(),
            });
            copies.extend(copy);
            notes_of_sources.push(known);
        }
        let earlier = Reader::open(&sources, &layout, Vec::new())?;
        let is_of_release_1 = |known: &Vec<Note>| !known.contains(&Note::PortableArithmetic);
        if notes_of_sources
            .iter()
            .zip(&earlier.files)
            .any(|(known, file)| file.has_rows && known.as_ref().is_some_and(is_of_release_1))
        {
            notes.add(Note::SystemArithmetic);
        }

        let has_mark = execution.byte_order_mark || own.is_some_and(|own| starts_with_mark(own));
        let mut output = execution.csv.as_ref().map(|path| Output::lock(path, has_mark)).transpose()?;
        if let Some(output) = output.as_mut().filter(|_| !execution.merge) {
            let kept = own.map(|_| &earlier.files[0]);
            let measures = kept.map_or(&[][..], |file| &file.measures);
            output.open(&layout, kept.map(|file| (&file.source, file.whole_length)), measures)?;
            output.record.write(plan, &notes)?;
        }
        Ok(Self { layout, notes_of_sources, copies, earlier, output, notes, remarks })
    }

    /// Fills in a row if a file has it. Rows must be asked for in order.
    pub(super) fn recall(&mut self, row: &mut Row) -> Fallible<bool> {
        let Some((line, source)) = self.earlier.take(row.run)? else { return Ok(false) };
        let (name, known) = (&self.earlier.files[source].source.name, &self.notes_of_sources[source]);
        let (mut cells, wanted) = (split(&line), settings(row));
        let is_same = |(cell, wanted): (&String, &String)| resaved::is_same_setting(cell, wanted);
        if cells.len() != self.layout.fixed.len() + self.earlier.measures.len() + 1
            || !cells.iter().zip(&wanted).all(is_same)
        {
            return Err(other_cells(name, row.run));
        }
        row.error = cells.pop().filter(|error| !error.is_empty());
        let measures = cells.split_off(self.layout.fixed.len());
        row.statistics = cells.split_off(wanted.len());

        // Of release 1's rows, nothing was noted.
        let known = known.as_deref().filter(|known| !known.contains(&Note::SystemArithmetic)).unwrap_or_default();
        let mut has_changed = resaved::restore_kinds(&mut row.statistics, known).map_err(|statistic| {
            no_number(name, &row.statistics[statistic], &self.layout.plan.statistics()[statistic], row.run)
        })?;
        for (column, cell) in self.earlier.measures.iter().zip(&measures).filter(|(_, cell)| !cell.is_empty()) {
            let value =
                number(cell).filter(|value| value.is_finite()).ok_or_else(|| no_number(name, cell, column, row.run))?;
            let is_marked = Kind::of(cell) == Some(Kind::Duration);
            let is_duration = self.notes.is_duration(column).unwrap_or(is_marked);
            has_changed |= is_duration != is_marked;
            row.measures.push(Figure { name: Arc::clone(column), value, is_duration });
        }
        if has_changed && !self.remarks.contains(&resaved::warning(name)) {
            self.remarks.push(resaved::warning(name));
        }
        for (statistic, cell) in row.statistics.iter().enumerate() {
            Kind::of(cell).into_iter().for_each(|kind| self.notes.add(Note::Gave(statistic, kind)));
        }
        Ok(true)
    }

    pub(super) fn keep(&mut self, row: &Row) {
        self.output.iter_mut().for_each(|output| drop(output.held.insert(row.run, row.clone())));
    }

    /// Writes the rows before the oldest unfinished run, and any that have waited long enough.
    pub(super) fn flush(&mut self, oldest_unfinished: u64) -> Fallible<()> {
        let Some(output) = self.output.as_mut().filter(|output| output.file.is_some()) else { return Ok(()) };
        let rows = output.take_due(oldest_unfinished);
        output.record.add_news(self.layout.plan, &self.notes)?;
        let lacking = output.lacking(&rows);
        if !lacking.is_empty() {
            // The rows that are being resumed are read by where they lie, and they are about to move.
            for file in self.earlier.files.iter_mut().filter(|file| file.source.path == output.path) {
                let copy = NamedTempFile::new().and_then(|copy| fs::copy(&output.path, &copy).map(|_| copy));
                let copy = copy.map_err(|error| unwritable(&output.path, &error))?;
                copy.path().clone_into(&mut file.source.path);
                self.copies.push(copy);
            }
            output.widen(&self.layout, lacking)?;
        }
        output.append(&rows)
    }

    /// Leaves the file in the order of its runs, so that it is the same however they were made.
    pub(super) fn close(mut self) -> Fallible<()> {
        self.flush(u64::MAX)?;
        let Some(mut output) = self.output else { return Ok(()) };
        let Some(file) = output.file.take() else {
            let sources: Vec<Source> = self.earlier.files.into_iter().map(|file| file.source).collect();
            output.replace_with(&self.layout, Reader::open(&sources, &self.layout, Vec::new())?)?;
            return output.record.write(self.layout.plan, &self.notes);
        };
        file.sync_all().map_err(|error| unwritable(&output.path, &error))?;
        drop(file);
        let rows = Reader::open(&[Source::of(&output.path)], &self.layout, Vec::new())?;
        if rows.is_sorted() { Ok(()) } else { output.replace_with(&self.layout, rows) }
    }
}

fn starts_with_mark(path: &Path) -> bool {
    let mut start = [0; BYTE_ORDER_MARK.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == BYTE_ORDER_MARK
}

fn settings(row: &Row) -> Vec<String> {
    [row.run.to_string(), row.seed.to_string()].into_iter().chain(row.parameters.iter().map(Value::to_lua)).collect()
}

fn unwritable(path: &Path, error: &io::Error) -> Box<Problem> {
    let hint = "Check the folder, its permissions and the free space. Rows that were written can be resumed.";
    Problem::new(Code::FileAccess, format!("{} cannot be written: {error}.", path.display()), hint)
}

fn other_plan(path: &Path, reason: &str) -> Box<Problem> {
    let hint = "Use the project and the flags that it was written with, or start afresh in another file.";
    refusal(format!("{} {reason}.", path.display()), hint)
}

fn other_cells(path: &Path, run: u64) -> Box<Problem> {
    other_plan(path, &format!("has another seed, other values or other cells for run {run}"))
}

fn no_number(path: &Path, cell: &str, column: &str, run: u64) -> Box<Problem> {
    let message =
        format!("{} has \"{cell}\" for \"{column}\" in run {run}, where a number was written.", path.display());
    refusal(message, "A spreadsheet may have changed it. Mend that cell, or remove its row to make the run again.")
}
