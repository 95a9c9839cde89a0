//! The routes that pass the filters, and their plot. Both are kept from frame to frame, since there may be thousands.

use std::sync::Arc;

use super::filter::{Filter, bodies_passed};
use crate::bodies::Body;
use crate::plot::Figure;
use crate::report::routes::RoutePlot;
use crate::study::sequences::{SequenceProgress, SequenceRow};

pub(super) struct Routes {
    search: Arc<SequenceProgress>,
    filter: Filter,
    kind: RoutePlot,
    /// Their numbers among the rows of the search.
    admitted: Vec<usize>,
    /// By any route, admitted or not.
    pub(super) passed: Vec<Body>,
    pub(super) places: Vec<[f64; 2]>,
    pub(super) figure: Figure,
}

impl Routes {
    pub(super) fn of(search: &Arc<SequenceProgress>, filter: &Filter, kind: RoutePlot) -> Self {
        let all = search.rows.iter().enumerate();
        let (admitted, rows): (Vec<_>, Vec<_>) = all.filter(|(_, row)| filter.admits(row)).unzip();
        Self {
            search: search.clone(),
            filter: filter.clone(),
            kind,
            admitted,
            passed: bodies_passed(&search.rows),
            places: rows.iter().map(|row| kind.place(row)).collect(),
            figure: kind.figure(&rows),
        }
    }

    pub(super) fn is_of(
        &self,
        search: &Arc<SequenceProgress>,
        filter: &Filter,
        kind: RoutePlot,
    ) -> bool {
        Arc::ptr_eq(&self.search, search) && self.filter == *filter && self.kind == kind
    }

    pub(super) fn row(&self, index: usize) -> &SequenceRow {
        &self.search.rows[self.admitted[index]]
    }

    /// The mission's name followed by the route, in place of any that was opened before.
    pub(super) fn name_for(&self, row: &SequenceRow, name: &str) -> String {
        let is_route = |end: &str| self.search.rows.iter().any(|other| other.route == end);
        match name.rsplit_once(": ").unwrap_or(("", name)) {
            ("", end) if end.is_empty() || is_route(end) => row.route.clone(),
            (own, end) if is_route(end) => format!("{own}: {}", row.route),
            _ => format!("{name}: {}", row.route),
        }
    }

    /// Best first.
    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = &SequenceRow> {
        self.admitted.iter().map(|&row| &self.search.rows[row])
    }
}
