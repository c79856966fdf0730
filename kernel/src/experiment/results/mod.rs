//! An experiment's CSV files: a line for each run, added as it ends.

mod reader;
mod record;
mod resaved;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use reader::{Reader, Source};
use record::Record;

use super::notes::{Note, Notes};
use super::row::{Kind, text_cell};
use super::{Execution, Plan, Row, refusal};
use crate::files::replace_file;
use crate::problem::{Code, Fallible, Problem};
use crate::value::Value;

/// How long a row waits for earlier ones. Rows mostly in order can be read back in little memory.
const PATIENCE: Duration = Duration::from_millis(200);

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Results<'a> {
    plan: &'a Plan,
    header: Vec<u8>,
    /// Each file of earlier rows, with its own notes if it has a record.
    sources: Vec<(Source, Option<Vec<Note>>)>,
    _respelt_copies: Vec<tempfile::NamedTempFile>,
    earlier: Reader,
    output: Option<Output>,
    pub(super) notes: Notes,
    /// Warnings about this execution, which the files do not keep.
    pub(super) remarks: Vec<Problem>,
}

struct Output {
    path: PathBuf,
    record: Record,
    /// The header, after a byte-order mark if it has one.
    first_line: Vec<u8>,
    /// `None` in a merge.
    file: Option<File>,
    held: BTreeMap<u64, Vec<u8>>,
    emptied: Instant,
}

impl<'a> Results<'a> {
    pub(super) fn open(plan: &'a Plan, execution: &Execution) -> Fallible<Self> {
        let header = header(plan);
        let has_rows = |path: &&PathBuf| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
        let own = execution.csv.as_ref().filter(|_| execution.resume).filter(has_rows);
        let (mut sources, mut copies, mut remarks, mut notes) = (Vec::new(), Vec::new(), Vec::new(), Notes::default());
        for name in own.into_iter().chain(&execution.finished) {
            let known = record::verify(plan, name, &mut remarks)?;
            known.iter().flatten().for_each(|note| notes.add(note.clone()));
            let copy = resaved::respelt(name, &header)?;
            remarks.extend(copy.is_some().then(|| resaved::warning(name)));
            let path = copy.as_ref().map_or(name.as_path(), |copy| copy.path()).to_owned();
            copies.extend(copy);
            sources.push((Source { name: name.clone(), path }, known));
        }
        let files: Vec<Source> = sources.iter().map(|(source, _)| source.clone()).collect();
        let earlier = Reader::open(&files, &header, plan.runs())?;
        let has_old_rows = |(file, (_, known)): (usize, &(Source, Option<Vec<Note>>))| {
            earlier.whole_length(file) > (BYTE_ORDER_MARK.len() + header.len()) as u64
                && known.as_ref().is_some_and(|known| !known.contains(&Note::PortableArithmetic))
        };
        if sources.iter().enumerate().any(has_old_rows) {
            notes.add(Note::SystemArithmetic);
        }
        let open = |path: &PathBuf| {
            if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                return Err(unwritable(path, &io::Error::other("it is not an ordinary file")));
            }
            let mut record = Record::lock(path)?;
            let has_mark = execution.byte_order_mark || own.is_some_and(|own| starts_with_mark(own));
            let first_line = [if has_mark { BYTE_ORDER_MARK } else { &[] }, &header].concat();
            let file = if execution.merge {
                None
            } else {
                let kept = own.map(|_| (&files[0], earlier.whole_length(0)));
                let file =
                    append_to(path, kept, &first_line, header.len()).map_err(|error| unwritable(path, &error))?;
                record.write(plan, &notes)?;
                Some(file)
            };
            Ok(Output { path: path.clone(), record, first_line, file, held: BTreeMap::new(), emptied: Instant::now() })
        };
        let output = execution.csv.as_ref().map(open).transpose()?;
        Ok(Self { plan, header, sources, _respelt_copies: copies, earlier, output, notes, remarks })
    }

    /// Fills in a row if a file has it. Rows must be asked for in order.
    pub(super) fn recall(&mut self, row: &mut Row) -> Fallible<bool> {
        let Some((line, source)) = self.earlier.take(row.run)? else { return Ok(false) };
        let (Source { name, .. }, known) = &self.sources[source];
        let (mut cells, wanted) = (split(&line), settings(row));
        let is_same = |(cell, wanted): (&String, &String)| resaved::is_same_setting(cell, wanted);
        if cells.len() != wanted.len() + row.statistics.len() + 1 || !cells.iter().zip(&wanted).all(is_same) {
            return Err(other_plan(
                name,
                &format!("has another seed, other values or other cells for run {}", row.run),
            ));
        }
        row.error = cells.pop().filter(|error| !error.is_empty());
        row.statistics = cells.split_off(wanted.len());
        // Of release 1's rows, nothing was noted.
        let known = known.as_deref().filter(|known| !known.contains(&Note::SystemArithmetic)).unwrap_or_default();
        let has_changed = resaved::restore_kinds(&mut row.statistics, known).map_err(|statistic| {
            let (cell, column) = (&row.statistics[statistic], &self.plan.statistics()[statistic]);
            let message = format!(
                "{} has \"{cell}\" for \"{column}\" in run {}, where a number was written.",
                name.display(),
                row.run
            );
            refusal(
                message,
                "A spreadsheet may have changed it. Mend that cell, or remove its row to make the run again.",
            )
        })?;
        if has_changed && !self.remarks.contains(&resaved::warning(name)) {
            self.remarks.push(resaved::warning(name));
        }
        for (statistic, cell) in row.statistics.iter().enumerate() {
            Kind::of(cell).into_iter().for_each(|kind| self.notes.add(Note::Gave(statistic, kind)));
        }
        Ok(true)
    }

    pub(super) fn keep(&mut self, row: &Row) {
        if let Some(output) = &mut self.output {
            let cells = settings(row).into_iter().chain(row.statistics.iter().cloned());
            output.held.insert(row.run, line(cells.chain([row.error.clone().unwrap_or_default()])));
        }
    }

    /// Writes the rows before the oldest unfinished run, and any that have waited long enough.
    pub(super) fn flush(&mut self, oldest_unfinished: u64) -> Fallible<()> {
        let Some(Output { path, record, file: Some(file), held, emptied, .. }) = &mut self.output else {
            return Ok(());
        };
        let later = held.split_off(if emptied.elapsed() > PATIENCE { &u64::MAX } else { &oldest_unfinished });
        let lines: Vec<u8> = std::mem::replace(held, later).into_values().flatten().collect();
        if held.is_empty() || oldest_unfinished == u64::MAX {
            *emptied = Instant::now();
        }
        record.add_news(self.plan, &self.notes)?;
        file.write_all(&lines).map_err(|error| unwritable(path, &error))
    }

    /// Leaves the file in the order of its runs, so that it is the same however they were made.
    pub(super) fn close(mut self) -> Fallible<()> {
        self.flush(u64::MAX)?;
        let Some(Output { path, mut record, first_line, file, .. }) = self.output else { return Ok(()) };
        let is_merge = file.is_none();
        let sources = match is_merge {
            true => self.sources.into_iter().map(|(source, _)| source).collect(),
            false => vec![Source { name: path.clone(), path: path.clone() }],
        };
        let mut rows = Reader::open(&sources, &self.header, self.plan.runs())?;
        file.map_or(Ok(()), |file| file.sync_all()).map_err(|error| unwritable(&path, &error))?;
        if is_merge || !rows.is_sorted() {
            let write = |out: &mut dyn Write| {
                out.write_all(&first_line)?;
                while let Some(line) = rows.next_line().map_err(|problem| io::Error::other(problem.message))? {
                    out.write_all(&line)?;
                }
                Ok(())
            };
            replace_file(&path, write).map_err(|error| unwritable(&path, &error))?;
        }
        if is_merge { record.write(self.plan, &self.notes) } else { Ok(()) }
    }
}

fn starts_with_mark(path: &Path) -> bool {
    let mut start = [0; BYTE_ORDER_MARK.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == BYTE_ORDER_MARK
}

/// Opens the file for more rows. It keeps so many bytes of its source, if any, in our own spelling.
fn append_to(path: &Path, kept: Option<(&Source, u64)>, first_line: &[u8], header_length: usize) -> io::Result<File> {
    match kept {
        Some((source, _)) if source.path != path => replace_file(path, |out| {
            out.write_all(&first_line[..first_line.len() - header_length])?;
            io::copy(&mut File::open(&source.path)?, out).map(drop)
        }),
        Some((_, length @ 1..)) => File::options().write(true).open(path)?.set_len(length),
        _ => fs::write(path, first_line),
    }?;
    File::options().append(true).open(path)
}

fn header(plan: &Plan) -> Vec<u8> {
    let name = |name: &String, kind: &str, others: &[String]| {
        let is_taken = ["run", "seed", "error"].contains(&name.as_str()) || others.contains(name);
        text_cell(&if is_taken { format!("{name} ({kind})") } else { name.clone() })
    };
    let parameters = plan.parameters().iter().map(|each| name(each, "parameter", &[]));
    let statistics = plan.statistics().iter().map(|each| name(each, "statistic", plan.parameters()));
    line(["run", "seed"].map(String::from).into_iter().chain(parameters).chain(statistics).chain(["error".to_owned()]))
}

fn settings(row: &Row) -> Vec<String> {
    [row.run.to_string(), row.seed.to_string()].into_iter().chain(row.parameters.iter().map(Value::to_lua)).collect()
}

fn line(cells: impl Iterator<Item = String>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    let written = writer.write_record(cells).ok().and_then(|()| writer.into_inner().ok());
    written.unwrap_or_else(|| unreachable!("writing to memory cannot fail"))
}

/// The cells of one line. The `csv` crate's reader takes far longer to set up than a line takes to split.
fn split(line: &[u8]) -> Vec<String> {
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

fn unwritable(path: &Path, error: &io::Error) -> Box<Problem> {
    let hint = "Check the folder, its permissions and the free space. Rows that were written can be resumed.";
    Problem::new(Code::FileAccess, format!("{} cannot be written: {error}.", path.display()), hint)
}

fn other_plan(path: &Path, reason: &str) -> Box<Problem> {
    let hint = "Use the project and the flags that it was written with, or start afresh in another file.";
    refusal(format!("{} {reason}.", path.display()), hint)
}
