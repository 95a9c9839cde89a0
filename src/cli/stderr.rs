//! Remarks and errors, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::formats::text::one_line;

/// A line on standard error. If that is closed there is nobody left to tell.
pub(super) fn note(line: impl Display) {
    writeln!(io::stderr(), "{}", one_line(&line.to_string())).ok();
}
