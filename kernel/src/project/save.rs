//! Replaces a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::Project;

impl Project {
    /// Saves the project. If this fails or is killed part-way, the old file stays whole.
    ///
    /// # Errors
    /// Whatever the system refuses; also a file that is marked read-only.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        replace_file(path, |out| out.write_all(self.to_ron().as_bytes()))
    }
}

/// Writes a file that takes the place of any old one only once it is whole.
///
/// # Errors
/// Those of `write`, and whatever the system refuses; also a path that is read-only or not an ordinary file.
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    // Through a link, the target is replaced and the link stays.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or_else(|| io::Error::other("the path names no file"))?;
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let permissions = fs::metadata(&path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // `create_new` gives a new project the usual permissions, where a temporary file is private.
    let mut draft = tempfile::Builder::new().prefix(".quadevs-").make_in(folder, |path| fs::File::create_new(path))?;
    let mut buffered = io::BufWriter::new(draft.as_file_mut());
    let written = write(&mut buffered)?;
    buffered.into_inner()?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    // Not every system can sync a folder, and the file is whole either way.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(written)
}
