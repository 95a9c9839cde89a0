//! Catalogues of small bodies, told apart by their content.

mod horizons;
mod jpl_elements;
mod mpc;
mod reading;
mod sbdb;
mod sbdb_json;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
pub mod workloads;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::error::FileError;
use super::track::horizons::{has_signature as is_from_horizons, table_in};
use super::{foreign, text};
use crate::bodies::Ephemeris;
use crate::bodies::moon_source::holds_satellite;
use crate::bodies::small::{Catalogue, kernels};
use crate::bodies::spk::{self, Kernel};
use reading::Reading;

/// Several times the size of MPCORB.
const MAX_BYTES: u64 = 2 << 30;
/// A larger file is read in place if it can be, since decoding would hold several copies of it.
const LARGE_BYTES: usize = 32 << 20;

enum Content {
    List(Reading),
    Kernel(Kernel),
}

/// The ephemeris with the bodies of these files after those that it has, and the warnings.
pub(crate) fn add_files(
    ephemeris: &Ephemeris,
    paths: &[PathBuf],
) -> Result<(Ephemeris, Vec<String>), FileError> {
    let mut catalogue = Catalogue::clone(ephemeris.catalogue());
    let (mut warnings, mut new_kernels) = (Vec::new(), Vec::new());
    for path in paths {
        match load(path).map_err(|error| error.in_file(path))? {
            Content::List(reading) => {
                warnings.extend(reading.warnings(path));
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                catalogue.add_list(text::one_line(&name), reading.catalogue.entries);
            }
            Content::Kernel(kernel) => {
                new_kernels.push((
                    path,
                    holds_satellite(&kernel),
                    Vec::from_iter(kernel.targets().filter(|id| kernels::is_small(*id))),
                ));
                catalogue.kernels.push(kernel);
            }
        }
    }
    // Only now, since one kernel may hold the centre of another.
    let failures = catalogue.link_kernels(&ephemeris.planets_kernel());
    for (path, has_moon, ids) in new_kernels {
        let own = failures
            .iter()
            .filter(|(id, _)| ids.binary_search(id).is_ok());
        let causes = Vec::from_iter(own.map(|(_, cause)| FileError::because(cause).in_file(path)));
        if causes.len() == ids.len() && !has_moon {
            let none = FileError::because(
                "the kernel holds no small body; planets are read with --ephemeris",
            );
            return Err(causes.into_iter().next().unwrap_or(none.in_file(path)));
        }
        warnings.extend(
            causes
                .iter()
                .take(reading::MAX_ROWS_LISTED)
                .map(ToString::to_string),
        );
    }
    Ok((ephemeris.with_catalogue(catalogue), warnings))
}

fn load(path: &Path) -> Result<Content, FileError> {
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
        return Kernel::open(path)
            .map(Content::Kernel)
            .map_err(FileError::because);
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
    read(&decoded(&bytes)?).map(Content::List)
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
    read_known(text).map_err(|error| foreign::refusal(text).unwrap_or(error))
}

fn read_known(text: &str) -> Result<Reading, FileError> {
    let begins_json = |line: &str| line.starts_with('{');
    let reading = if is_from_horizons(text) {
        horizons::read(&table_in(text)?)?
    } else if text.trim_start().starts_with('{') {
        sbdb_json::read(text)?
    } else if text.lines().take(3).any(begins_json) {
        sbdb_json::read(&text::without_title(text, begins_json))?
    } else if let Some(reading) = jpl_elements::read(text).or_else(|| mpc::read(text)) {
        reading
    } else {
        sbdb::read_table(text).unwrap_or_else(|| {
            Err(FileError::because(
                "this is no catalogue of small bodies; allowed: the Minor Planet Center's MPCORB and comet formats, \
                 CSV or JSON from JPL's Small-Body Database, JPL's ELEMENTS tables, a Horizons table of elements, or an SPK kernel",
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
