//! Finds the basins of a low-thrust mission, by relaxing random drafts and variations of the best so far.

use rand::RngExt;
use rayon::prelude::*;

use super::work::Work;
use crate::cost::propulsion::Craft;
use crate::itinerary::Itinerary;
use crate::search::random::stream;
use crate::study::pacer::Deadline;
use crate::trajectory::low_thrust::{Draft, Drafter, Sharpness};

/// Random starts in each round, and as many variations.
const STARTS_A_ROUND: usize = 24;
/// With more legs than this, a random start seldom has them all right, so fewer are drawn.
const FEW_LEGS: f64 = 3.0;
/// The share of the drafts that goes on from one stage of relaxation to the next.
const KEPT_SHARE: f64 = 0.4;
/// At a breadth of 1, the survey ends after so many rounds without a gain, and one more for each leg.
const PATIENCE_ROUNDS: f64 = 2.0;
/// While fewer independent starts than this have come to the best, a round counts for only so much.
const CONFIRMING_STARTS: u32 = 4;
const UNCONFIRMED_ROUND: f64 = 0.5;
/// A gain of less than this share does not count.
const GAIN_SHARE: f64 = 0.003;
/// At that breadth it also ends after so many steps of so many nodes on one leg, and after more on several.
const MOST_WORK: f64 = 1.2e6;
/// Variations are drawn from this many of the best basins, and mostly from the first few.
const PARENTS: usize = 8;
/// At a breadth of 1, so many basins are polished, if they are within this share of the best.
const POLISHED: f64 = 10.0;
const POLISHED_SHARE: f64 = 0.08;
/// The share of what is left of the user's limits that the survey gets.
const SURVEY_SHARE: f64 = 0.5;
/// The most that the survey fills of a design's progress bar.
const PROGRESS: f64 = 0.7;

/// Where a survey begins, besides at random.
#[derive(Clone, Default)]
pub(super) struct Starts {
    /// Trajectories of the same bodies.
    pub(super) paths: Vec<Itinerary>,
    /// Routes that have only their encounters.
    pub(super) outlines: Vec<Itinerary>,
}

#[derive(Clone)]
pub(super) struct Basin {
    /// Of coarse segments, which may break its limits a little.
    pub(super) itinerary: Itinerary,
    pub(super) prospect_km_s: f64,
    /// How many starts ended here, apart from variations of other drafts.
    pub(super) times_found: u32,
}

/// A draft, and how many independent starts have come to it.
type Found = (Draft, u32);

struct Survey<'a, 'w, 's> {
    work: &'a mut Work<'w, 's>,
    drafter: Drafter<'a>,
    deadline: Deadline,
    kept_back: u64,
    /// The best first.
    basins: Vec<Found>,
    /// The best of them, as it is reported.
    best: Option<Itinerary>,
    /// Steps times nodes.
    spent: u64,
    progress: f64,
}

/// The best first. `breadth` scales the work.
pub(super) fn survey(
    work: &mut Work<'_, '_>,
    craft: &Craft,
    starts: &Starts,
    breadth: f64,
) -> Vec<Basin> {
    let (seed, legs) = (work.seed, craft.mission().legs.len() as f64);
    let mut survey = Survey {
        drafter: Drafter::new(craft, work.ephemeris),
        deadline: work.supervisor.deadline.share(SURVEY_SHARE),
        kept_back: work.kept_back(SURVEY_SHARE),
        work,
        basins: Vec::new(),
        best: None,
        spent: 0,
        progress: 0.0,
    };
    let mut stream = stream(seed, 0);
    let outlined =
        (starts.outlines.iter()).filter_map(|route| survey.drafter.outlined(route, &mut stream));
    let outlined = outlined.map(|draft| (draft, 1)).collect();
    let imitated = starts
        .paths
        .iter()
        .filter_map(|path| Some((survey.drafter.imitating(path)?, 1)));
    // A path may be an optimum already, which the soft merit would lose.
    survey.relax(
        imitated.collect(),
        &[(Sharpness::Firm, 1.0), (Sharpness::Sharp, KEPT_SHARE)],
    );
    let all_stages = [
        (Sharpness::Soft, 1.0),
        (Sharpness::Firm, KEPT_SHARE),
        (Sharpness::Sharp, KEPT_SHARE),
    ];
    survey.relax(outlined, &all_stages);
    let (patience, most_work) = (
        breadth * (PATIENCE_ROUNDS + legs),
        breadth * MOST_WORK * legs.powf(0.7),
    );
    let (mut idle_rounds, mut record_km_s) = (0.0, f64::MAX);
    let random_starts = (STARTS_A_ROUND as f64 * (FEW_LEGS / legs).min(1.0)).ceil() as usize;
    while idle_rounds < patience && (survey.spent as f64) < most_work && survey.may_go_on(1) {
        let guesses =
            (0..random_starts).filter_map(|_| Some((survey.drafter.guess(&mut stream)?, 1)));
        survey.relax(guesses.collect(), &all_stages);
        let known: Vec<&Draft> = survey.basins.iter().map(|basin| &basin.0).collect();
        let variations = (0..STARTS_A_ROUND).filter_map(|_| {
            let rank = stream.random::<f64>().powi(2) * known.len().min(PARENTS) as f64;
            Some((
                survey
                    .drafter
                    .vary(known.get(rank as usize)?, &known, &mut stream)?,
                0,
            ))
        });
        let variations = variations.collect();
        survey.relax(variations, &all_stages);
        let best_km_s = survey
            .basins
            .first()
            .map_or(f64::MAX, |best| best.0.prospect_km_s);
        let is_confirmed = survey
            .basins
            .first()
            .is_some_and(|best| best.1 >= CONFIRMING_STARTS);
        idle_rounds += if is_confirmed { 1.0 } else { UNCONFIRMED_ROUND };
        if best_km_s < record_km_s - GAIN_SHARE * record_km_s.abs() {
            (idle_rounds, record_km_s) = (0.0, best_km_s);
        }
        survey.progress += (PROGRESS - survey.progress) / (patience + 1.0);
    }
    survey.polish((POLISHED * breadth.sqrt()).ceil() as usize);
    let basin = |(draft, times_found): &Found| {
        Some(Basin {
            itinerary: survey.drafter.itinerary(draft)?,
            prospect_km_s: draft.prospect_km_s,
            times_found: *times_found,
        })
    };
    survey.basins.iter().filter_map(basin).collect()
}

impl Survey<'_, '_, '_> {
    fn may_go_on(&mut self, relaxations: usize) -> bool {
        let work = &mut *self.work;
        !work.supervisor.must_end_by(self.deadline)
            && (work.supervisor).affords(work.evaluations, relaxations as u64 + self.kept_back)
    }

    /// Takes drafts through stages, each of which admits a share of them, and keeps those that come out.
    fn relax(&mut self, mut drafts: Vec<Found>, stages: &[(Sharpness, f64)]) {
        /// Between two reports. It does not depend on the threads, so that neither does a capped run.
        const BATCH: usize = 12;
        for &(sharpness, share) in stages {
            let admitted = (share * drafts.len() as f64).ceil() as usize;
            if sharpness == Sharpness::Sharp {
                drafts.retain(|draft| !self.is_known(draft));
            }
            drafts.truncate(admitted);
            let mut relaxed: Vec<Found> = Vec::new();
            for batch in drafts.chunks(BATCH) {
                if !self.may_go_on(batch.len()) {
                    break;
                }
                let relax = |(draft, count): &Found| {
                    Some((self.drafter.relaxed(draft, sharpness)?, *count))
                };
                relaxed.par_extend(batch.par_iter().with_max_len(1).filter_map(relax));
                self.work.evaluations += batch.len() as u64;
                let first = || self.drafter.itinerary(&relaxed.first()?.0);
                if let Some(best) = self.best.clone().or_else(first) {
                    self.work.report(self.progress, &best);
                }
            }
            self.spent += relaxed.iter().map(|found| found.0.work).sum::<u64>();
            drafts = unlike(relaxed);
        }
        drafts.append(&mut self.basins);
        self.basins = unlike(drafts);
        self.best = (self.basins.first()).and_then(|best| self.drafter.itinerary(&best.0));
    }

    /// Ranks the best basins more closely. The others stay behind them.
    fn polish(&mut self, most: usize) {
        let best_km_s = self.basins.first().map_or(0.0, |best| best.0.prospect_km_s);
        let is_near = |basin: &&Found| {
            basin.0.prospect_km_s <= best_km_s + POLISHED_SHARE * (best_km_s.abs() + 0.1)
        };
        let count = self.basins.iter().take(most).take_while(is_near).count();
        if count == 0 || !self.may_go_on(count) {
            return;
        }
        let polish = |(draft, count): &Found| {
            let is_sound = |finer: &Draft| {
                finer.prospect_km_s
                    < draft.prospect_km_s + POLISHED_SHARE * draft.prospect_km_s.abs()
            };
            let finer = self
                .drafter
                .relaxed(draft, Sharpness::Final)
                .filter(is_sound);
            (finer.unwrap_or_else(|| draft.clone()), *count)
        };
        let polished = unlike(
            self.basins[..count]
                .par_iter()
                .with_max_len(1)
                .map(polish)
                .collect(),
        );
        self.basins.splice(..count, polished);
        self.work.evaluations += count as u64;
    }

    /// Counts a draft towards the basin that it is bound for, if that has been found.
    fn is_known(&mut self, (draft, count): &Found) -> bool {
        let is_bound_for = |basin: &&mut Found| {
            basin.0.is_like(draft) && basin.0.prospect_km_s <= draft.prospect_km_s
        };
        let basin = self.basins.iter_mut().find(is_bound_for);
        basin.map(|basin| basin.1 += count).is_some()
    }
}

/// The best first, each with the counts of the worse ones that are like it.
fn unlike(mut drafts: Vec<Found>) -> Vec<Found> {
    drafts.sort_by(|a, b| a.0.prospect_km_s.total_cmp(&b.0.prospect_km_s));
    let mut kept: Vec<Found> = Vec::new();
    for (draft, count) in drafts {
        match kept.iter_mut().find(|better| better.0.is_like(&draft)) {
            Some(better) => better.1 += count,
            None => kept.push((draft, count)),
        }
    }
    kept
}
