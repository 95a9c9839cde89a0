//! Catalogues of small bodies, told apart by their content.

mod horizons;
mod kernel;
mod mpc;
mod reading;
mod sbdb;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
pub mod workloads;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::FileError;
use super::text;
use crate::bodies::small::Catalogue;
use crate::bodies::spk;
use reading::Reading;

/// Several times the size of MPCORB.
const MAX_BYTES: u64 = 2 << 30;
/// A larger file is read in place if it can be, since decoding would hold several copies of it.
const LARGE_BYTES: usize = 32 << 20;

/// Adds a file's bodies to a catalogue, after those that it has. Gives the warnings.
pub(crate) fn add_file(catalogue: &mut Catalogue, path: &Path) -> Result<Vec<String>, FileError> {
    let reading = load(path).map_err(|error| error.in_file(path))?;
    let warnings = reading.warnings(path);
    if catalogue.entries.is_empty() {
        catalogue.entries = reading.catalogue.entries;
    } else {
        catalogue.entries.extend(reading.catalogue.entries);
    }
    catalogue.kernels.extend(reading.catalogue.kernels);
    Ok(warnings)
}

fn load(path: &Path) -> Result<Reading, FileError> {
    let unreadable = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => FileError::because("there is no such file"),
        _ => FileError::because(error),
    };
    let too_large = || {
        FileError::because(format!(
            "the file is too large; the limit is {} GB",
            MAX_BYTES >> 30
        ))
    };
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    (&file)
        .take(8)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if spk::has_signature(&bytes) {
        return kernel::read(path);
    }
    let stated_bytes = file.metadata().map_err(unreadable)?.len();
    if stated_bytes >= MAX_BYTES {
        return Err(too_large());
    }
    bytes.reserve(stated_bytes as usize);
    if file
        .take(MAX_BYTES)
        .read_to_end(&mut bytes)
        .map_err(unreadable)? as u64
        == MAX_BYTES
    {
        return Err(too_large());
    }
    read(&decoded(&bytes)?)
}

fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>, FileError> {
    let is_plain = |head: &[u8]| head.contains(&b'\n') && !head.contains(&0);
    let in_place = bytes
        .get(..LARGE_BYTES)
        .filter(|head| is_plain(head))
        .and_then(|_| str::from_utf8(bytes).ok());
    match in_place {
        Some(text) => Ok(text.trim_start_matches('\u{feff}').into()),
        None => text::decode(bytes).map(Cow::from),
    }
}

pub(crate) fn read(text: &str) -> Result<Reading, FileError> {
    let reading = if text.trim_start().starts_with('{') {
        sbdb::read_json(text)?
    } else if horizons::has_signature(text) {
        horizons::read(text)?
    } else if let Some(reading) = mpc::read(text) {
        reading
    } else {
        sbdb::read_table(text).unwrap_or_else(|| {
            Err(FileError::because(
                "this is no catalogue of small bodies; allowed: the Minor Planet Center's MPCORB and comet formats, \
                 CSV or JSON from JPL's Small-Body Database, a Horizons table of elements, or an SPK kernel",
            ))
        })?
    };
    match (
        reading.catalogue.entries.is_empty(),
        reading.unusable.first(),
    ) {
        (false, _) => Ok(reading),
        (true, None) => Err(FileError::because("the catalogue has no rows")),
        (true, Some(first)) => Err(FileError::because(format!(
            "none of the {} rows can be used; {first}",
            reading.unusable_rows
        ))),
    }
}
