//! Bounded reads and atomic writes.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::error::FileError;
use super::text;

/// Of any file but a kernel, which is never read whole.
const MAX_BYTES: u64 = 128 << 20;

/// A file's content, or only the fact that it is a kernel.
pub(super) enum Content {
    Bytes(Vec<u8>),
    Kernel,
}

/// Reads a file once, so that it may be a pipe. `-` is standard input.
pub(super) fn read(path: &Path) -> Result<Content, FileError> {
    read_bounded(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => FileError::because("there is no such file"),
        _ if path.is_dir() => FileError::because("this is a folder, not a file"),
        _ => FileError::because(error),
    })
}

fn read_bounded(path: &Path) -> io::Result<Content> {
    let (mut source, stated_bytes): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        (Box::new(File::open(path)?), fs::metadata(path)?.len())
    };
    let mut bytes = Vec::new();
    source.by_ref().take(8).read_to_end(&mut bytes)?;
    if crate::bodies::spk::has_signature(&bytes) {
        return Ok(Content::Kernel);
    }
    if stated_bytes > MAX_BYTES
        || source.take(MAX_BYTES).read_to_end(&mut bytes)? as u64 == MAX_BYTES
    {
        return Err(io::Error::other(format!(
            "the file is too large; the limit is {} MB",
            MAX_BYTES >> 20
        )));
    }
    Ok(Content::Bytes(bytes))
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    match read(path)? {
        Content::Bytes(bytes) => Ok(bytes),
        Content::Kernel => Err(FileError::because(
            "this is an SPK kernel, which is not what is needed here",
        )),
    }
}

/// Decodes a text file and hands it to `parse`. Any error names the file.
pub(crate) fn read_text<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, FileError>,
) -> Result<T, FileError> {
    read_bytes(path)
        .and_then(|bytes| parse(&text::decode(&bytes)?))
        .map_err(|error| error.in_file(path))
}

/// Replaces a file all at once: after a crash or a full disk it is either the old one or the new one.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, |file| file.write_all(bytes)).map_err(|error| unwritable(path, &error))
}

/// Finds out before a long job whether its result could be saved.
pub(crate) fn check_writable(path: &Path) -> Result<(), FileError> {
    if is_stream(path) {
        return Ok(());
    }
    draft_for(&followed(path))
        .map(drop)
        .map_err(|error| unwritable(path, &error))
}

/// Opens a file that grows in place, making it if there is none. Its content is kept.
pub(super) fn open_in_place(path: &Path) -> Result<File, FileError> {
    let mut options = File::options();
    options
        .read(!is_stream(path))
        .write(true)
        .create(true)
        .truncate(false);
    replaceable(path)
        .and_then(|_| options.open(path))
        .map_err(|error| unwritable(path, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> FileError {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        // The full message of these would name the draft.
        kind @ (io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem) => {
            kind.to_string()
        }
        _ => error.to_string(),
    };
    FileError::writing(format!("cannot be saved: {cause}")).in_file(path)
}

/// A device or a pipe, such as `/dev/stdout`, which must be written to and never replaced.
pub(crate) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Saving through a link replaces its target, which need not exist yet, and keeps the link.
pub(crate) fn followed(path: &Path) -> PathBuf {
    /// As many as Linux follows before it takes them for a loop.
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    fs::canonicalize(path).unwrap_or_else(|_| {
        let chain = std::iter::successors(Some(path.to_owned()), target);
        chain.take(MOST_LINKS).last().unwrap_or_default()
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    if is_stream(path) {
        return write(&mut File::options().write(true).open(path)?);
    }
    let path = followed(path);
    let mut draft = draft_for(&path)?;
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

/// The file that is at `path` now, if any. It is an error if that may not be written.
fn replaceable(path: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::metadata(path).ok() {
        Some(old) if old.is_dir() => Err(io::Error::other("it is a folder")),
        Some(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        old => Ok(old),
    }
}

/// An empty file beside `path`, with the permissions that `path` has or would be given.
fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let old = replaceable(path)?;
    let draft = tempfile::Builder::new()
        .prefix(".grandtour-")
        .suffix(".tmp")
        .make_in(folder, |draft| File::create_new(draft))?;
    if let Some(old) = old {
        // Some file systems have no permissions to set, which is no reason to lose the save.
        draft.as_file().set_permissions(old.permissions()).ok();
    }
    Ok(draft)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_is_whole_during_a_save_and_after_a_failed_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mission.ron");
        save(&path, b"old").unwrap();
        let full_disk = replace(&path, |file| {
            file.write_all(b"half of the new")?;
            assert_eq!(fs::read(&path).unwrap(), b"old");
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(full_disk.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    #[cfg(unix)]
    fn links_and_permissions_survive_a_save() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("target"), folder.path().join("link"));
        save(&target, b"old").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&target, &link).unwrap();
        save(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&target).unwrap(), b"new");
        assert_eq!(
            fs::metadata(&target).unwrap().permissions().mode() & 0o777,
            0o640
        );

        fs::set_permissions(&target, fs::Permissions::from_mode(0o440)).unwrap();
        assert!(
            save(&target, b"newer")
                .unwrap_err()
                .to_string()
                .contains("read-only")
        );
    }

    #[test]
    fn a_huge_file_is_refused_unread() {
        let file = NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_BYTES + 1).unwrap();
        assert!(
            read_bytes(file.path())
                .unwrap_err()
                .to_string()
                .contains("128 MB")
        );
    }
}
