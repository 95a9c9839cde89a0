//! Which views stand side by side, in the form in which it is remembered.

use serde::{Deserialize, Serialize};

use super::tabs::ViewKind;

/// Each part has its share of the width or the height.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Arrangement {
    View(ViewKind),
    Row(Vec<(f32, Arrangement)>),
    Column(Vec<(f32, Arrangement)>),
}

impl Arrangement {
    pub(super) fn views(&self) -> Vec<ViewKind> {
        match self {
            Self::View(kind) => vec![*kind],
            Self::Row(parts) | Self::Column(parts) => {
                parts.iter().flat_map(|(_, part)| part.views()).collect()
            }
        }
    }
}
