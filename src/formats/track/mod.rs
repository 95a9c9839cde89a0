//! Trajectories from other programs, brought to the Sun and the ecliptic.

pub(super) mod horizons;
mod kernel;
mod named;
mod oem;
mod plain;
mod records;
mod sampling;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::error::FileError;
pub(super) use kernel::from_kernel;
pub(crate) use kernel::{Detail, KernelBody};
pub(crate) use named::{Columns, Track};
pub(super) use plain::has_header;
pub(crate) use sampling::{Motion, Sampling};

/// Whether the text says that it is a Horizons table or an OEM.
pub(super) fn has_signature(text: &str) -> bool {
    oem::has_signature(text) || horizons::has_signature(text)
}

/// Reads any text format. A track that its file does not name takes the name of `path`.
pub(super) fn read(text: &str, path: &Path) -> Result<Vec<Track>, FileError> {
    let mut tracks = if oem::has_signature(text) {
        oem::read(text)?
    } else if horizons::has_signature(text) {
        vec![horizons::read(text)?]
    } else {
        vec![plain::read(text, path)?]
    };
    for track in &mut tracks {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = if track.name.is_empty() {
            &*stem
        } else {
            &track.name
        };
        track.name = super::text::one_line(&format!("{name:.80}"));
    }
    Ok(tracks)
}
