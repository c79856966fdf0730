//! A file that is written while the run goes on.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use quadevs_kernel::replace_file;

use crate::cli::Refusal;

/// A new file or a device is written to directly. An old file stays whole until [`StreamedFile::finish`].
pub(super) struct StreamedFile {
    out: BufWriter<File>,
    replaces: Option<PathBuf>,
}

impl StreamedFile {
    pub(super) fn create(path: &Path) -> Result<Self, Refusal> {
        // `/dev/stdout` may lead to a file, which the shell has made for this.
        let is_old = path.metadata().is_ok_and(|old| old.is_file() && old.len() > 0) && !path.starts_with("/dev");
        let file = if is_old { stand_in_for(path) } else { File::create(path) };
        let file = file.map_err(|error| Refusal::Usage(format!("{} cannot be written: {error}.", path.display())))?;
        Ok(Self { out: BufWriter::new(file), replaces: is_old.then(|| path.to_owned()) })
    }

    pub(super) fn finish(self) -> io::Result<()> {
        let mut file = self.out.into_inner()?;
        let Some(path) = self.replaces else { return Ok(()) };
        file.rewind()?;
        replace_file(&path, |out| io::copy(&mut file, out)).map(drop)
    }
}

/// It has no name, so nothing is left behind if the run is killed.
fn stand_in_for(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)?;
    tempfile::tempfile_in(path.canonicalize()?.with_file_name(""))
}

impl Write for StreamedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
