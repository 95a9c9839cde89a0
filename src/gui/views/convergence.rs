//! How the search went: cost by generation, overall and by island, and the gaps of a refinement.

use egui::Ui;

use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{drop_down, empty_state, from_right};
use crate::report::convergence;

#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    #[default]
    Best,
    Excess,
    Spread,
    BestOfEach,
    Island(usize),
    Gaps,
}

impl Subject {
    fn label(self) -> String {
        match self {
            Self::Best => "The best".into(),
            Self::Excess => "Late gains".into(),
            Self::Spread => "Mean, worst".into(),
            Self::BestOfEach => "Best of each".into(),
            Self::Island(index) => format!("Island {}", index + 1),
            Self::Gaps => "Refinement".into(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Convergence {
    plot: PlotArea,
    subject: Subject,
    had_gaps: bool,
}

impl Convergence {
    pub(crate) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let studies = &workspace.studies;
        let history = studies
            .history()
            .filter(|history| !history.overall.samples.is_empty());
        let mut subjects = Vec::new();
        if let Some(history) = history {
            subjects.extend([
                Subject::Best,
                Subject::Excess,
                Subject::Spread,
                Subject::BestOfEach,
            ]);
            subjects.extend((0..history.islands.len()).map(Subject::Island));
        }
        // One step makes no curve.
        let has_gaps = studies.gaps.len() > 1;
        subjects.extend(has_gaps.then_some(Subject::Gaps));
        if has_gaps != std::mem::replace(&mut self.had_gaps, has_gaps) {
            self.choose(if has_gaps {
                Subject::Gaps
            } else {
                Subject::Best
            });
        }
        let Some(&subject) = subjects
            .iter()
            .find(|&&subject| subject == self.subject)
            .or(subjects.first())
        else {
            return empty_state(
                ui,
                "Cost by generation",
                "A search draws its best cost here, from the first trajectory that keeps every limit.",
                |_| {},
            );
        };

        ui.spacing_mut().item_spacing.y = 2.0;
        self.header(ui, subject, &subjects);
        let figure = match (subject, history) {
            (Subject::Gaps, _) | (_, None) => convergence::gaps(&studies.gaps),
            (Subject::Best, Some(history)) => convergence::best(&history.overall),
            (Subject::Excess, Some(history)) => convergence::excess(&history.overall),
            (Subject::Spread, Some(history)) => convergence::spread(&history.overall),
            (Subject::BestOfEach, Some(history)) => convergence::best_of_each(&history.islands),
            (Subject::Island(index), Some(history)) => convergence::spread(&history.islands[index]),
        };
        self.plot.show(ui, figure, workspace);
    }

    fn choose(&mut self, subject: Subject) {
        self.subject = subject;
        self.plot.fit();
    }

    fn header(&mut self, ui: &mut Ui, subject: Subject, subjects: &[Subject]) {
        ui.horizontal(|ui| {
            from_right(ui, |ui| {
                let labels: Vec<_> = subjects.iter().map(|subject| subject.label()).collect();
                let help = "Whose progress is drawn. Late gains shows how far the best was above its last value. The mean and the worst jump when an island starts afresh, so a long run shows the median of each few generations.";
                if let Some(index) = drop_down(ui, "Progress of", help, 112.0, &subject.label(), labels.iter().map(String::as_str)) {
                    self.choose(subjects[index]);
                }
                let title = if subject == Subject::Gaps { "Gaps between arcs" } else { "Cost by generation" };
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(egui::Label::new(theme::bold(title)).truncate()));
            });
        });
    }
}
