//! Why a search ended, and what that says for its result.

use serde::{Deserialize, Serialize};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ending {
    /// Enough independent runs ended at the best cost, and none has beaten it for a long time.
    Confirmed,
    /// The effort's budget, or the stated number of migrations, ran out.
    BudgetSpent,
    TargetReached,
    TimeLimit,
    EvaluationLimit,
    Stopped,
    /// The dates were given.
    Evaluated,
}

impl Ending {
    /// Whether the user, or one of the user's limits, ended work that would have gone on.
    pub(crate) fn is_early(self) -> bool {
        matches!(
            self,
            Self::TimeLimit | Self::EvaluationLimit | Self::Stopped
        )
    }

    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Confirmed => "the search stopped improving",
            Self::BudgetSpent => "the budget was spent",
            Self::TargetReached => "the target was reached",
            Self::TimeLimit => "the time limit was reached",
            Self::EvaluationLimit => "the evaluation limit was reached",
            Self::Stopped => "stopped by the user",
            Self::Evaluated => "evaluated on the given dates",
        }
    }
}

/// What the count of independent finds says for the best result.
pub(crate) fn evidence_text(times_found: u32) -> Option<String> {
    match times_found {
        0 => None,
        1 => Some("no independent start confirmed the best, so a better one may exist".into()),
        times => Some(format!("the best was found {times} times independently")),
    }
}
