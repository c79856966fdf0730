//! The folder that a job array works in, beside the CSV file.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::array::Array;

const SCRIPT: &str = "job.sh";
const JOB: &str = "job-id";

pub(super) struct Workplace {
    pub(super) csv: PathBuf,
    pub(super) folder: PathBuf,
    /// How far each shard's file has been counted, and the lines found.
    counted: Vec<(u64, u64)>,
}

impl Workplace {
    pub(super) fn beside(csv: &Path) -> io::Result<Self> {
        let csv = std::path::absolute(csv)?;
        // Hidden, so that no snapshot takes it for data.
        let folder = csv.with_file_name(format!(".{}.slurm", csv.file_name().unwrap_or_default().display()));
        Ok(Self { csv, folder, counted: Vec::new() })
    }

    pub(super) fn project(&self) -> PathBuf {
        self.folder.join("snapshot/.project.ron")
    }

    pub(super) fn clear(&self) -> io::Result<()> {
        fs::remove_dir_all(&self.folder)
            .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
    }

    /// The plan is in the snapshot, so paths are the only text of the user's that a shell sees.
    pub(super) fn write_script(&self, shards: u64, flags: &str) -> io::Result<PathBuf> {
        let (folder, program, csv) = (quoted(&self.folder)?, quoted(&std::env::current_exe()?)?, quoted(&self.csv)?);
        let script = format!(
            "#!/bin/sh\ncd {folder} || exit 2\ntask=$SLURM_ARRAY_TASK_ID\n\
             exec {program} experiment snapshot/.project.ron --shard \"$task/{shards}\" --csv \"shard-$task.csv\" --resume \
             --finished {csv} {flags} >/dev/null 2>>\"shard-$task.log\"\n"
        );
        fs::write(self.folder.join(SCRIPT), script).map(|()| self.folder.join(SCRIPT))
    }

    pub(super) fn note(&self, array: &Array) -> io::Result<()> {
        fs::write(self.folder.join(JOB), &array.0)
    }

    /// The array of an earlier command that did not see it end.
    pub(super) fn noted(&self) -> Option<Array> {
        fs::read_to_string(self.folder.join(JOB)).ok().map(Array)
    }

    pub(super) fn forget(&self) {
        let _ = fs::remove_file(self.folder.join(JOB));
    }

    pub(super) fn shard_files(&self) -> Vec<PathBuf> {
        let paths = self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let has_rows = |path: &PathBuf| path.metadata().is_ok_and(|file| file.len() > 0);
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "csv")).filter(has_rows).collect()
    }

    /// How many rows a shard has written. Only what is new since the last time is read.
    pub(super) fn rows(&mut self, shard: u64) -> u64 {
        self.counted.resize(self.counted.len().max(shard as usize + 1), (0, 0));
        let (offset, lines) = &mut self.counted[shard as usize];
        if let Ok(mut file) = File::open(self.folder.join(format!("shard-{shard}.csv"))).map(BufReader::new)
            && file.seek(SeekFrom::Start(*offset)).is_ok()
        {
            while let Ok(bytes @ [_, ..]) = file.fill_buf() {
                let length = bytes.len();
                *lines += bytes.iter().filter(|byte| **byte == b'\n').count() as u64;
                *offset += length as u64;
                file.consume(length);
            }
        }
        lines.saturating_sub(1)
    }

    /// Why a shard may have died, as far as it and Slurm said.
    pub(super) fn last_words(&self, shard: u64) -> String {
        let last_line = |name: &str, introduction: &str| {
            let log = fs::read(self.folder.join(format!("{name}-{shard}.log"))).ok()?;
            let log = String::from_utf8_lossy(&log);
            let line = log.lines().rfind(|line| !line.is_empty() && !line.starts_with(' '));
            Some(line.map(|line| format!(" {introduction}: {line}")).unwrap_or_default())
        };
        let own = last_line("shard", "Its log ends");
        own.unwrap_or_else(|| {
            " It left no log: either it never started, or its node cannot reach this folder.".to_owned()
        }) + &last_line("slurm", "Slurm said").unwrap_or_default()
    }
}

fn quoted(path: &Path) -> io::Result<String> {
    // sbatch refuses a script that has a carriage return, and reads directives line by line.
    let text = path.to_str().filter(|text| !text.contains(char::is_control));
    let text = text.ok_or_else(|| io::Error::other(format!("the path {} is not plain text", path.display())))?;
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}
