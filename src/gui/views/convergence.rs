//! How the search went: cost by generation, overall and by island, and the gaps of a refinement.

use egui::Ui;

use crate::gui::plot::{Chart, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::theme::{self, Ink, ink};
use crate::gui::widgets::{drop_down, empty_state, from_right};
use crate::itinerary::Gap;
use crate::plot::{Axis, Scale, Style};
use crate::search::{History, Sample, Series};

/// With more islands than this, a legend would leave no room for the plot.
const MAX_NAMED_ISLANDS: usize = 8;
const SMOOTH_POINTS: usize = 50;
/// A gap of exactly zero has no place on a log scale.
const LEAST_GAP: f64 = 1e-12;

#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    #[default]
    Overall,
    BestOfEach,
    Island(usize),
    Gaps,
}

impl Subject {
    fn label(self) -> String {
        match self {
            Self::Overall => "All islands".into(),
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
            subjects.extend([Subject::Overall, Subject::BestOfEach]);
            subjects.extend((0..history.islands.len()).map(Subject::Island));
        }
        let has_gaps = !studies.gaps.is_empty();
        subjects.extend(has_gaps.then_some(Subject::Gaps));
        if has_gaps != std::mem::replace(&mut self.had_gaps, has_gaps) {
            self.choose(if has_gaps {
                Subject::Gaps
            } else {
                Subject::Overall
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
                "A search draws its best, mean and worst here, from the first trajectory that keeps every limit.",
                |_| {},
            );
        };

        ui.spacing_mut().item_spacing.y = 2.0;
        self.header(ui, subject, &subjects);
        let chart = match (subject, history) {
            (Subject::Gaps, _) | (_, None) => gaps_chart(&studies.gaps),
            (_, Some(history)) => cost_chart(history, subject),
        };
        self.plot.show(ui, chart, workspace);
    }

    fn choose(&mut self, subject: Subject) {
        self.subject = subject;
        self.plot.fit();
    }

    fn header(&mut self, ui: &mut Ui, subject: Subject, subjects: &[Subject]) {
        ui.horizontal(|ui| {
            from_right(ui, |ui| {
                let labels: Vec<_> = subjects.iter().map(|subject| subject.label()).collect();
                let help = "Whose progress is drawn. The mean and the worst jump when an island starts afresh, so a long run shows the median of each few generations.";
                if let Some(index) = drop_down(ui, "Progress of", help, 112.0, &subject.label(), labels.iter().map(String::as_str)) {
                    self.choose(subjects[index]);
                }
                let title = if subject == Subject::Gaps { "Gaps between arcs" } else { "Cost by generation" };
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(egui::Label::new(theme::bold(title)).truncate()));
            });
        });
    }
}

type Curve<'a> = (String, Ink, Style, &'a Series, fn(&Sample) -> f64);

fn spread(series: &Series) -> Vec<Curve<'_>> {
    vec![
        ("Worst".into(), ink::ORBIT, Style::Thin, series, |sample| {
            sample.worst
        }),
        (
            "Mean".into(),
            ink::VERMILION,
            Style::Thin,
            series,
            |sample| sample.mean,
        ),
        ("Best".into(), ink::BLUE, Style::Line, series, |sample| {
            sample.best
        }),
    ]
}

fn best_of_each(islands: &[Series]) -> Vec<Curve<'_>> {
    let curves = islands.iter().enumerate().map(|(index, series)| -> Curve {
        let name = if islands.len() <= MAX_NAMED_ISLANDS {
            (index + 1).to_string()
        } else {
            String::new()
        };
        (name, ink::series(index), Style::Thin, series, |sample| {
            sample.best
        })
    });
    curves.collect()
}

/// On a log scale, unless some cost is not above zero.
fn cost_chart(history: &History, subject: Subject) -> Chart {
    let curves = match subject {
        Subject::BestOfEach => best_of_each(&history.islands),
        Subject::Island(index) => spread(&history.islands[index]),
        Subject::Overall | Subject::Gaps => spread(&history.overall),
    };
    let is_log = curves
        .iter()
        .all(|(_, _, _, series, cost)| series.samples.iter().all(|sample| cost(sample) > 0.0));
    let scale = if is_log { Scale::Log10 } else { Scale::Linear };
    let mut chart = Chart::new(
        "Cost by generation",
        Axis::new("Generation", Scale::Linear),
        Axis::new("Cost", scale),
    );
    let mut framed = Vec::new();
    for (name, ink, style, series, cost) in curves {
        let points = series.samples.iter().map(|sample| {
            [
                sample.generation as f64,
                if is_log {
                    cost(sample).log10()
                } else {
                    cost(sample)
                },
            ]
        });
        let points = smoothed(&points.collect::<Vec<_>>());
        framed.extend(
            points
                .iter()
                .skip(usize::from(style != Style::Line))
                .filter(|_| ink != ink::ORBIT),
        );
        chart.add(&name, ink, style, points);
    }
    // On a linear scale, the worst and the first mean would flatten all the rest.
    if !is_log {
        chart.frame(framed);
    }
    chart
}

/// The median of each run of samples, which keeps the first point and leaves a falling curve on
/// itself. Every restart throws the mean and the worst up, and a long search would be a blur.
fn smoothed(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let Some((first, rest)) = points.split_first() else {
        return Vec::new();
    };
    let medians = rest
        .chunks(rest.len() / SMOOTH_POINTS / 2 * 2 + 1)
        .map(|run| {
            let mut costs: Vec<_> = run.iter().map(|point| point[1]).collect();
            costs.sort_by(f64::total_cmp);
            [run[run.len() / 2][0], costs[(run.len() - 1) / 2]]
        });
    std::iter::once(*first).chain(medians).collect()
}

fn gaps_chart(gaps: &[Gap]) -> Chart {
    let mut chart = Chart::new(
        "Gaps between arcs",
        Axis::new("Step", Scale::Linear),
        Axis::new("Largest gap", Scale::Log10),
    );
    let points = |size: fn(&Gap) -> f64| {
        gaps.iter()
            .enumerate()
            .map(move |(step, gap)| [step as f64, size(gap).max(LEAST_GAP).log10()])
    };
    chart.add(
        "Position, km",
        ink::BLUE,
        Style::Line,
        points(|gap| gap.position_km),
    );
    chart.add(
        "Velocity, km/s",
        ink::VERMILION,
        Style::Line,
        points(|gap| gap.velocity_km_s),
    );
    chart
}
