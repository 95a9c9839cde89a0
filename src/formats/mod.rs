//! One reader or writer for each file format. Knows nothing of windows or terminals.

pub(crate) mod catalogue;
pub(crate) mod checkpoint;
pub(crate) mod disk;
mod document;
mod error;
pub(crate) mod examples;
mod foreign;
pub(crate) mod journal;
pub(crate) mod json;
#[cfg(feature = "gui")]
pub(crate) mod label;
pub(crate) mod lambert;
#[cfg(feature = "gui")]
pub(crate) mod lesson;
pub(crate) mod mission;
mod number;
pub(crate) mod oem;
#[cfg(test)]
mod properties;
pub(crate) mod result;
pub(crate) mod spk;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod track;

pub(crate) use disk::{check_writable, read_text, save};
pub(crate) use document::{Document, open, open_if_kernel, open_on, open_with_text};
pub(crate) use error::Access;
pub use error::FileError;
