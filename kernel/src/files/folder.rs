//! The only files that a model can read.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::replace::replace_file;
use super::text::{decode, decode_with_doubt};
use crate::file_name::parts_within;
use crate::limits;
use crate::problem::{Code, Fallible, Problem};

/// A project's folder of scripts and data, on disk or in memory. The default is empty.
///
/// ```
/// use quadevs_kernel::{Code, Folder};
///
/// let folder = Folder::default().with_file("rooms.csv", b"name\r\nHall\r\n".to_vec());
/// assert_eq!(folder.read_text("rooms.csv")?, "name\nHall\n");
/// assert_eq!(folder.read_text("../secret.txt").unwrap_err().code, Code::FileAccess);
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Folder {
    path: Option<PathBuf>,
    files: Arc<BTreeMap<String, Vec<u8>>>,
    memory: Option<Memory>,
}

/// The files that were asked for, as they were then, and what was made of them.
#[derive(Clone, Debug, Default)]
struct Memory(Arc<Mutex<BTreeMap<String, Fallible<Vec<u8>>>>>, Arc<Mutex<BTreeMap<String, Made>>>);

type Made = Arc<dyn Any + Send + Sync>;

impl Memory {
    fn files(&self) -> MutexGuard<'_, BTreeMap<String, Fallible<Vec<u8>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Folder {
    /// The folder that holds this project file.
    pub fn of_project(file: &Path) -> Self {
        let parent = file.parent().filter(|parent| !parent.as_os_str().is_empty());
        Self { path: Some(parent.unwrap_or(Path::new(".")).to_owned()), ..Self::default() }
    }

    /// Files that are saved nowhere, by their paths with `/` between the parts.
    pub fn in_memory(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        Self { files: Arc::new(files.into_iter().collect()), ..Self::default() }
    }

    /// The same folder, in which a file stays as it was first read, for all clones.
    pub(crate) fn remembering(&self) -> Self {
        Self { memory: Some(Memory::default()), ..self.clone() }
    }

    pub(crate) fn is_remembering(&self) -> bool {
        self.memory.is_some()
    }

    /// What `make` gives. A folder that remembers calls it once for each `key`, while other threads wait.
    pub(crate) fn once<T: Any + Send + Sync>(&self, key: String, make: impl FnOnce() -> T) -> Arc<T> {
        let Some(memory) = &self.memory else { return Arc::new(make()) };
        let mut made = memory.1.lock().unwrap_or_else(PoisonError::into_inner);
        made.get(&key).cloned().and_then(|known| known.downcast().ok()).unwrap_or_else(|| {
            let new = Arc::new(make());
            made.insert(key, new.clone());
            new
        })
    }

    pub(crate) fn forgetting(&self) -> Self {
        Self { memory: None, ..self.clone() }
    }

    pub(crate) fn remembered_names(&self) -> Vec<String> {
        self.memory.iter().flat_map(|memory| memory.files().keys().cloned().collect::<Vec<_>>()).collect()
    }

    pub(crate) fn permissions(&self, name: &str) -> Option<std::fs::Permissions> {
        Some(self.path.as_ref()?.join(name).metadata().ok()?.permissions())
    }

    /// The name of every file, but for hidden ones and those in the folder `except`. `None` if there are too many.
    pub(crate) fn list(&self, except: &Path) -> Option<BTreeSet<String>> {
        let mut names: BTreeSet<String> = self.files.keys().cloned().collect();
        let Some(root) = self.path.as_ref().and_then(|path| path.canonicalize().ok()) else { return Some(names) };
        let except = except.canonicalize().ok();
        let (mut pending, mut seen) = (vec![String::new()], 0);
        while let Some(prefix) = pending.pop() {
            for entry in root.join(&prefix).read_dir().into_iter().flatten().flatten() {
                seen = Some(seen + 1).filter(|seen| *seen <= limits::FOLDER_ENTRIES)?;
                let Some(name) = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.')) else {
                    continue;
                };
                match entry.path().canonicalize() {
                    Ok(path) if !path.starts_with(&root) || Some(&path) == except.as_ref() => (),
                    Ok(path) if path.is_dir() => pending.push(format!("{prefix}{name}/")),
                    _ => drop(names.insert(format!("{prefix}{name}"))),
                }
            }
        }
        Some(names)
    }

    /// Where a program can find the files. Those in memory are written out for as long as the second part is kept.
    pub(crate) fn on_disk(&self) -> io::Result<(PathBuf, Option<tempfile::TempDir>)> {
        if let Some(path) = &self.path {
            return Ok((path.canonicalize()?, None));
        }
        let folder = tempfile::tempdir()?;
        for (parts, bytes) in self.files.iter().filter_map(|(name, bytes)| Some((parts_within(name)?, bytes))) {
            let path = folder.path().join(parts.iter().collect::<PathBuf>());
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            std::fs::write(path, bytes)?;
        }
        Ok((folder.path().to_owned(), Some(folder)))
    }

    /// The same folder, in which `name` reads as `bytes` whatever is on disk.
    #[must_use]
    pub fn with_file(mut self, name: &str, bytes: Vec<u8>) -> Self {
        Arc::make_mut(&mut self.files).extend(parts_within(name).map(|parts| (parts.join("/"), bytes)));
        self
    }

    /// The files at the top of the folder, and those held in memory.
    pub(crate) fn files_at_the_top(&self) -> impl Iterator<Item = String> {
        let entries = self.path.iter().filter_map(|path| path.read_dir().ok()).flatten().flatten();
        let on_disk = entries.filter_map(|entry| entry.file_name().into_string().ok());
        on_disk.chain(self.files.keys().cloned())
    }

    /// Writes a file on disk, in one step or not at all, and makes the folders that lead to it.
    ///
    /// # Errors
    /// Whatever the system refuses; also a name or a link that leads out of the folder.
    pub fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let outside = || io::Error::other("it is outside the project's folder");
        let folder = self.path.as_ref().ok_or_else(outside)?.canonicalize()?;
        let path = folder.join(parts_within(name).ok_or_else(outside)?.iter().collect::<PathBuf>());
        if !path.ancestors().find_map(|part| part.canonicalize().ok()).is_some_and(|real| real.starts_with(&folder)) {
            return Err(outside());
        }
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        replace_file(&path, |out| out.write_all(bytes))
    }

    /// The bytes of a file inside the folder.
    ///
    /// # Errors
    /// `file-access` if it is missing or lies outside the folder, or `too-large`.
    pub fn read(&self, name: &str) -> Result<Vec<u8>, Box<Problem>> {
        let Some(mut files) = self.memory.as_ref().map(Memory::files) else { return self.read_now(name) };
        files.entry(name.to_owned()).or_insert_with(|| self.read_now(name)).clone()
    }

    fn read_now(&self, name: &str) -> Fallible<Vec<u8>> {
        match self.find(name)? {
            Found::Held(bytes) => Ok(bytes.to_vec()),
            Found::OnDisk(path) => read_limited(&path).map_err(|error| unreadable(name, &error)),
        }
    }

    /// Where a file is, without reading it.
    pub(crate) fn find(&self, name: &str) -> Fallible<Found<'_>> {
        let outside = || {
            let hint = "Drop the file on the studio's window, or copy it into the folder of the saved project. Then name it from there.";
            no_access(name, "is outside the project's folder", hint)
        };
        let unreadable = |error: io::Error| unreadable(name, &error);
        let parts = parts_within(name).ok_or_else(outside)?;
        if let Some(bytes) = self.files.get(&parts.join("/")) {
            return Ok(Found::Held(bytes));
        }
        let folder = self.path.as_ref().ok_or_else(|| unreadable(io::ErrorKind::NotFound.into()))?;
        let folder = folder.canonicalize().map_err(unreadable)?;
        let path = folder.join(parts.iter().collect::<PathBuf>()).canonicalize().map_err(unreadable)?;
        if path.starts_with(&folder) { Ok(Found::OnDisk(path)) } else { Err(outside()) }
    }

    /// The text of a file in UTF-8, UTF-16 or Windows-1252, with LF for CRLF.
    ///
    /// # Errors
    /// As [`Folder::read`], or `bad-data` if it is not text.
    pub fn read_text(&self, name: &str) -> Result<String, Box<Problem>> {
        decode(name, &self.read(name)?)
    }

    /// The text, and a warning if its special letters may have been misread.
    pub(crate) fn read_text_with_doubt(&self, name: &str) -> Fallible<(String, Option<Box<Problem>>)> {
        decode_with_doubt(name, &self.read(name)?)
    }
}

pub(crate) enum Found<'a> {
    Held(&'a [u8]),
    OnDisk(PathBuf),
}

fn no_access(name: &str, reason: &str, hint: &str) -> Box<Problem> {
    Problem::new(Code::FileAccess, format!("\"{name}\" {reason}."), hint)
}

fn unreadable(name: &str, error: &io::Error) -> Box<Problem> {
    match error.kind() {
        io::ErrorKind::NotFound => no_access(
            name,
            "is not in the project's folder",
            "Check the spelling, and that the file is beside the saved project.",
        ),
        io::ErrorKind::FileTooLarge => too_large(name),
        _ => no_access(name, &format!("cannot be read: {error}"), "Check the file and its permissions."),
    }
}

/// A file that the user chose, wherever it is.
pub(crate) fn read_chosen_file(path: &Path) -> Fallible<Vec<u8>> {
    let name = path.display().to_string();
    read_limited(path).map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => too_large(&name),
        _ => Problem::new(Code::FileAccess, format!("{name} cannot be read: {error}."), "Check the path and the file."),
    })
}

pub(crate) fn read_text_file(path: &Path) -> Fallible<String> {
    decode(&path.display().to_string(), &read_chosen_file(path)?)
}

pub(crate) fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe or a device could wait for ever.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if metadata.len() > limits::FILE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    std::fs::File::open(path)?.take(limits::FILE_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn too_large(name: &str) -> Box<Problem> {
    let message = format!("\"{name}\" is larger than {} MiB.", limits::FILE_BYTES >> 20);
    Problem::new(Code::TooLarge, message, "Split the file, or leave out what the model does not need.")
}
