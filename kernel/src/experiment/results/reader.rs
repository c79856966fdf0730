//! Reads the lines of any number of CSV files in the order of their runs, without holding them all.

use std::collections::{BTreeMap, VecDeque};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::layout::{Layout, MeasureColumns, line, split};
use super::{BYTE_ORDER_MARK, other_cells, other_plan};
use crate::problem::{Code, Fallible, Problem};

/// How many lines are read at a time. No file stays open, as there may be more shards than a process can hold.
const BATCH: usize = 64;

/// Lines of one file whose runs ascend.
struct Stretch {
    file: usize,
    unread: Range<u64>,
    lines: VecDeque<Vec<u8>>,
}

/// A CSV file, and where its rows are read from: itself, or a copy in our own spelling.
#[derive(Clone)]
pub(super) struct Source {
    pub(super) name: PathBuf,
    pub(super) path: PathBuf,
}

impl Source {
    pub(super) fn of(path: &Path) -> Self {
        Self { name: path.to_owned(), path: path.to_owned() }
    }
}

/// A file that has been looked through.
pub(super) struct Scanned {
    pub(super) source: Source,
    /// Without a last line that was cut short.
    pub(super) whole_length: u64,
    pub(super) has_rows: bool,
    pub(super) measures: MeasureColumns,
    /// Where each of those stands among the reader's, unless they are the same.
    moves: Option<Vec<usize>>,
}

pub(super) struct Reader {
    pub(super) files: Vec<Scanned>,
    /// Those of all the files. Every line is given with these columns.
    pub(super) measures: MeasureColumns,
    fixed_columns: usize,
    /// By the run that each has next.
    stretches: BTreeMap<u64, Vec<Stretch>>,
}

impl Reader {
    /// The lines get columns for `more` measures too.
    pub(super) fn open(sources: &[Source], layout: &Layout<'_>, more: MeasureColumns) -> Fallible<Self> {
        let mut reader =
            Self { files: Vec::new(), measures: more, fixed_columns: layout.fixed.len(), stretches: BTreeMap::new() };
        sources.iter().try_for_each(|source| reader.scan(source, layout))?;
        reader.measures.extend(reader.files.iter().flat_map(|file| file.measures.clone()));
        reader.measures = layout.in_order(reader.measures);
        let positions: BTreeMap<_, usize> = reader.measures.iter().zip(0..).collect();
        for file in reader.files.iter_mut().filter(|file| file.measures != reader.measures) {
            file.moves = Some(file.measures.iter().map(|name| positions[name]).collect());
        }
        Ok(reader)
    }

    fn scan(&mut self, source: &Source, layout: &Layout<'_>) -> Fallible<()> {
        let (Source { name, path }, file, runs) = (source, self.files.len(), layout.plan.runs());
        let mut input = lines_from(path, 0)?;
        let first = input.next().transpose()?;
        let measures = match &first {
            Some(first) => measures_in_own_spelling(first, layout),
            // It was cut short while its header was being written.
            None => path.metadata().is_ok_and(|file| file.len() < layout.header(&[]).len() as u64).then(Vec::new),
        };
        let measures = measures.ok_or_else(|| other_plan(name, "has other columns than this experiment"))?;
        let (mut offset, mut previous, mut start) = (first.map_or(0, |first| first.len() as u64), u64::MAX, 0);
        for (line, number) in input.zip(2_u64..) {
            let line = line?;
            let run = run_of(&line).filter(|run| (1..=runs).contains(run));
            let run = run.ok_or_else(|| other_plan(name, &format!("has no run of this experiment in row {number}")))?;
            if run <= previous {
                start = run;
                self.stretches.entry(run).or_default().push(Stretch {
                    file,
                    unread: offset..offset,
                    lines: VecDeque::new(),
                });
            }
            (offset, previous) = (offset + line.len() as u64, run);
            if let Some(stretch) = self.stretches.get_mut(&start).and_then(|stretches| stretches.last_mut()) {
                stretch.unread.end = offset;
            }
        }
        self.files.push(Scanned {
            source: source.clone(),
            whole_length: offset,
            has_rows: start > 0,
            measures,
            moves: None,
        });
        Ok(())
    }

    /// A line of one file, with the columns of all. `None` if it has the wrong number of cells.
    fn widened(&self, file: usize, own: Vec<u8>) -> Option<Vec<u8>> {
        let Some(moves) = &self.files[file].moves else { return Some(own) };
        let mut cells = Some(split(&own)).filter(|cells| cells.len() == self.fixed_columns + moves.len() + 1)?;
        let (error, mut measures) = (cells.pop(), vec![String::new(); self.measures.len()]);
        cells.drain(self.fixed_columns..).zip(moves).for_each(|(cell, position)| measures[*position] = cell);
        Some(line(cells.into_iter().chain(measures).chain(error)))
    }

    pub(super) fn is_sorted(&self) -> bool {
        self.stretches.values().map(Vec::len).sum::<usize>() <= 1
    }

    /// The line of this run and the position of its source, passing over earlier runs.
    pub(super) fn take(&mut self, run: u64) -> Fallible<Option<(Vec<u8>, usize)>> {
        while let Some(next) = self.stretches.keys().next().copied().filter(|next| *next <= run) {
            if let Some(found) = self.pop()?.filter(|_| next == run) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub(super) fn next_line(&mut self) -> Fallible<Option<Vec<u8>>> {
        Ok(self.pop()?.map(|(line, _)| line))
    }

    fn pop(&mut self) -> Fallible<Option<(Vec<u8>, usize)>> {
        let Some((run, stretches)) = self.stretches.pop_first() else { return Ok(None) };
        let mut found: Option<(Vec<u8>, usize)> = None;
        for mut stretch in stretches {
            let Source { name, path } = &self.files[stretch.file].source;
            stretch.fill(path)?;
            let line = self.widened(stretch.file, stretch.lines.pop_front().unwrap_or_default());
            let line = line.ok_or_else(|| other_cells(name, run))?;
            if let Some((_, other)) = found.as_ref().filter(|(other, _)| *other != line) {
                return Err(other_plan(
                    name,
                    &format!("has another row for run {run} than {}", self.files[*other].source.name.display()),
                ));
            }
            found = Some((line, stretch.file));
            stretch.fill(path)?;
            if let Some(next) = stretch.lines.front().and_then(|line| run_of(line)) {
                self.stretches.entry(next).or_default().push(stretch);
            }
        }
        Ok(found)
    }
}

impl Stretch {
    fn fill(&mut self, path: &Path) -> Fallible<()> {
        if self.lines.is_empty() && !self.unread.is_empty() {
            let mut input = lines_from(path, self.unread.start)?;
            while self.lines.len() < BATCH && !self.unread.is_empty() {
                let line = input.next().ok_or_else(|| other_plan(path, "was cut short while it was being read"))??;
                self.unread.start += line.len() as u64;
                self.lines.push_back(line);
            }
        }
        Ok(())
    }
}

/// The measures in a file's first line, if it is this experiment's header just as we write it.
pub(super) fn measures_in_own_spelling(first_line: &[u8], layout: &Layout<'_>) -> Option<MeasureColumns> {
    let header = first_line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(first_line);
    layout.measures_in(&split(header)).filter(|measures| layout.header(measures) == header)
}

fn run_of(line: &[u8]) -> Option<u64> {
    std::str::from_utf8(line.split(|byte| *byte == b',').next()?).ok()?.parse().ok()
}

/// The whole lines from an offset on. One with no end was cut short by a kill, and does not count.
fn lines_from(path: &Path, offset: u64) -> Fallible<impl Iterator<Item = Fallible<Vec<u8>>>> {
    let unreadable = |error: io::Error| {
        Problem::new(
            Code::FileAccess,
            format!("{} cannot be read: {error}.", path.display()),
            "Name a CSV file that an experiment wrote.",
        )
    };
    let mut input = BufReader::new(File::open(path).map_err(unreadable)?);
    input.seek(SeekFrom::Start(offset)).map_err(unreadable)?;
    Ok(std::iter::from_fn(move || {
        let mut line = Vec::new();
        input
            .read_until(b'\n', &mut line)
            .map(|_| line.ends_with(b"\n").then_some(line))
            .map_err(unreadable)
            .transpose()
    }))
}
