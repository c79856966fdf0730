//! Replaces a file in one step.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Writes a file that takes the place of any old one only once it is whole. The old one's links, owner, group,
/// permissions and attributes are kept.
///
/// # Errors
/// Those of `write`, and whatever the system refuses; also a path that is read-only or not an ordinary file.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("results.csv");
/// quadevs_kernel::replace_file(&path, |out| out.write_all(b"old"))?;
/// let failed = quadevs_kernel::replace_file(&path, |out| out.write_all(b"ne").and(Err::<(), _>(std::io::Error::other("full"))));
/// assert!(failed.is_err());
/// assert_eq!(std::fs::read(&path)?, b"old");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let path = behind_links(path)?;
    let folder = path.parent().ok_or_else(|| io::Error::other("the path names no file"))?;
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // `create_new` gives a new project the usual permissions, where a temporary file is private.
    let mut draft = tempfile::Builder::new().prefix(".quadevs-").make_in(folder, |path| fs::File::create_new(path))?;
    let mut buffered = io::BufWriter::new(draft.as_file_mut());
    let written = write(&mut buffered)?;
    buffered.into_inner()?;
    let can_stand_in = old.as_ref().is_none_or(|old| take_on_identity(draft.as_file(), &path, old));
    old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
    draft.as_file().sync_all()?;
    if can_stand_in {
        draft.persist(&path)?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    } else {
        copy_into(draft, &path)?;
    }
    Ok(written)
}

/// Through a link, the target is replaced and the link stays, even if the target has yet to be made.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const LONGEST_CHAIN: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..LONGEST_CHAIN {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(target);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Gives the draft what the old file has. Returns false if only the old file itself can keep that.
#[cfg(unix)]
fn take_on_identity(draft: &fs::File, path: &Path, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;
    // Access lists are among them. One that only the system may set is no reason to refuse.
    for name in xattr::list(path).into_iter().flatten() {
        let _ = xattr::get(path, &name).ok().flatten().map(|value| draft.set_xattr(&name, &value));
    }
    let is_owned_alike = draft.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
        || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok();
    // Without permission to write to it, replacing it is the only way.
    old.nlink() == 1 && is_owned_alike || fs::File::options().write(true).open(path).is_err()
}

#[cfg(not(unix))]
fn take_on_identity(_: &fs::File, _: &Path, _: &fs::Metadata) -> bool {
    true
}

/// The end goes first, so that a full disk is met while the old bytes are untouched.
/// The draft is whole on disk meanwhile, and stays there if the rest fails.
fn copy_into(mut draft: tempfile::NamedTempFile, path: &Path) -> io::Result<()> {
    let mut file = fs::File::options().write(true).open(path)?;
    let (old_length, length) = (file.metadata()?.len(), draft.as_file().metadata()?.len());
    let mut copy = |start: u64, end: u64, file: &mut fs::File| {
        draft.seek(SeekFrom::Start(start)).and(file.seek(SeekFrom::Start(start)))?;
        io::copy(&mut Read::take(&mut draft, end.saturating_sub(start)), file).and_then(|_| file.sync_all())
    };
    copy(old_length, length, &mut file).inspect_err(|_| _ = file.set_len(old_length))?;
    copy(0, old_length, &mut file).and_then(|()| file.set_len(length)).map_err(|error| match draft.keep() {
        Ok((_, kept)) => io::Error::new(error.kind(), format!("{error}; the new text is whole in {}", kept.display())),
        Err(_) => error,
    })
}
