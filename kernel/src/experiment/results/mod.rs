//! An experiment's CSV files: a line for each run, added as it ends.

mod reader;
mod record;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use reader::Reader;
use record::Record;

use super::row::text_cell;
use super::{Execution, ExperimentObserver, Plan, Row, refusal};
use crate::problem::{Code, Fallible, Problem};
use crate::project::replace_file;
use crate::value::Value;

/// How long a row waits for earlier ones. Rows mostly in order can be read back in little memory.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Results<'a> {
    plan: &'a Plan,
    header: Vec<u8>,
    earlier: Reader,
    output: Option<Output>,
}

struct Output {
    path: PathBuf,
    record: Record,
    /// What the file is made of at the end.
    sources: Vec<PathBuf>,
    /// `None` in a merge.
    file: Option<File>,
    held: BTreeMap<u64, Vec<u8>>,
    emptied: Instant,
}

impl<'a> Results<'a> {
    pub(super) fn open(plan: &'a Plan, execution: &Execution, observer: &mut dyn ExperimentObserver) -> Fallible<Self> {
        let header = header(plan);
        let has_rows = |path: &&PathBuf| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
        let own = execution.csv.as_ref().filter(|_| execution.resume).filter(has_rows);
        let sources: Vec<PathBuf> = own.into_iter().chain(&execution.finished).cloned().collect();
        for source in &sources {
            record::verify(plan, source, observer)?;
        }
        let earlier = Reader::open(&sources, &header, plan.runs())?;
        let open = |path: &PathBuf| {
            if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                return Err(unwritable(path, &io::Error::other("it is not an ordinary file")));
            }
            let mut record = Record::lock(path)?;
            let file = if execution.merge {
                None
            } else {
                let file = append_to(path, own.map_or(0, |_| earlier.whole_length(0)), &header);
                let file = file.map_err(|error| unwritable(path, &error))?;
                record.write(plan)?;
                Some(file)
            };
            let sources = if execution.merge { sources.clone() } else { vec![path.clone()] };
            Ok(Output { path: path.clone(), record, sources, file, held: BTreeMap::new(), emptied: Instant::now() })
        };
        let output = execution.csv.as_ref().map(open).transpose()?;
        Ok(Self { plan, header, earlier, output })
    }

    /// Fills in a row if a file has it. Rows must be asked for in order.
    pub(super) fn recall(&mut self, row: &mut Row) -> Fallible<bool> {
        let Some((line, path)) = self.earlier.take(row.run)? else { return Ok(false) };
        let (cells, wanted) = (split(&line), settings(row));
        match cells.strip_prefix(&wanted[..]) {
            Some([statistics @ .., error]) if statistics.len() == row.statistics.len() => {
                (row.statistics, row.error) =
                    (statistics.to_vec(), Some(error.clone()).filter(|error| !error.is_empty()));
                Ok(true)
            }
            _ => Err(other_plan(path, &format!("has another seed, other values or other cells for run {}", row.run))),
        }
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
        record.add_files(self.plan)?;
        file.write_all(&lines).map_err(|error| unwritable(path, &error))
    }

    /// Leaves the file in the order of its runs, so that it is the same however they were made.
    pub(super) fn close(mut self) -> Fallible<()> {
        self.flush(u64::MAX)?;
        let Some(Output { path, mut record, sources, file, .. }) = self.output else { return Ok(()) };
        let mut rows = Reader::open(&sources, &self.header, self.plan.runs())?;
        let is_merge = file.is_none();
        file.map_or(Ok(()), |file| file.sync_all()).map_err(|error| unwritable(&path, &error))?;
        if is_merge || !rows.is_sorted() {
            let write = |out: &mut dyn Write| {
                out.write_all(&self.header)?;
                while let Some(line) = rows.next_line().map_err(|problem| io::Error::other(problem.message))? {
                    out.write_all(&line)?;
                }
                Ok(())
            };
            replace_file(&path, write).map_err(|error| unwritable(&path, &error))?;
        }
        if is_merge { record.write(self.plan) } else { Ok(()) }
    }
}

/// Opens the file for more rows, and cuts off what follows the first `length` bytes.
fn append_to(path: &Path, length: u64, header: &[u8]) -> io::Result<File> {
    fs::OpenOptions::new().create(true).write(true).truncate(false).open(path)?.set_len(length)?;
    let mut file = fs::OpenOptions::new().append(true).open(path)?;
    file.write_all(if length == 0 { header } else { &[] })?;
    Ok(file)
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
