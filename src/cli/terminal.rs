//! Results on standard output.

use std::io::{self, Write};

use super::failure::Failure;

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output
        .write_all(bytes.as_ref())
        .and_then(|()| output.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Other(format!(
            "the output cannot be written: {error}"
        ))),
        _ => Ok(()),
    }
}
