//! The saved state of an unfinished search: a line of text, a checksum, then CBOR.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk;
use super::error::FileError;

const SIGNATURE: &str = "Grand Tour checkpoint";
/// The body is the search's own state. Changing that calls for a new number and a migration from this one.
const VERSION: &str = "format 1";

pub(crate) fn save(path: &Path, state: &impl Serialize) -> Result<(), FileError> {
    let mut body = Vec::new();
    ciborium::into_writer(state, &mut body).map_err(FileError::writing)?;
    disk::save(
        path,
        &[
            format!("{SIGNATURE}, {VERSION}\n").as_bytes(),
            &checksum(&body),
            &body,
        ]
        .concat(),
    )
}

pub(crate) fn load<T: DeserializeOwned>(path: &Path) -> Result<T, FileError> {
    disk::read_bytes(path)
        .and_then(|bytes| read(&bytes))
        .map_err(|error| error.in_file(path))
}

fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, FileError> {
    let refuse = |cause: &str| {
        FileError::because(format!(
            "{cause}; name another file, or delete this one to start afresh"
        ))
    };
    let damaged = || refuse("the checkpoint is truncated or damaged");
    let rest = bytes
        .strip_prefix(format!("{SIGNATURE}, ").as_bytes())
        .ok_or_else(|| FileError::because("this is not a checkpoint; name another file"))?;
    let (version, rest) = rest.split_at(
        rest.iter()
            .position(|byte| *byte == b'\n')
            .ok_or_else(damaged)?,
    );
    if version != VERSION.as_bytes() {
        let theirs = super::text::quoted(&String::from_utf8_lossy(version));
        return Err(refuse(&format!(
            "the checkpoint is of {theirs}, from a newer version; this one reads `{VERSION}`"
        )));
    }
    let (_, body) = rest[1..]
        .split_first_chunk()
        .filter(|(sum, body)| **sum == checksum(body))
        .ok_or_else(damaged)?;
    ciborium::from_reader(body).map_err(|_| damaged())
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
pub(super) fn checksum(bytes: &[u8]) -> [u8; 8] {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_file_is_resumed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let state = vec![0.1, f64::INFINITY];
        save(file.path(), &state).unwrap();
        assert_eq!(load(file.path()), Ok(state));

        let bytes = std::fs::read(file.path()).unwrap();
        for place in 0..bytes.len() {
            let mut changed = bytes.clone();
            changed[place] ^= 1;
            assert!(
                read::<Vec<f64>>(&changed).is_err() && read::<Vec<f64>>(&bytes[..place]).is_err()
            );
        }
    }
}
