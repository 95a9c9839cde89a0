//! Lowers the smooth merit of a draft by the Levenberg-Marquardt method.

use super::merit::{Merit, Softness, swept_revolutions};
use super::normal::{Normal, Step};
use super::rules::Rules;
use super::site::{DATE_UNIT_S, Jacobians, Totals};
use crate::astro::frames::longitude_change_rad;
use crate::astro::{DAY_S, Direction, State};
use crate::bodies::{Ephemeris, Planet};
use crate::cost::propulsion::Craft;
use crate::itinerary::{CoastArc, Itinerary};
use crate::mission::{Leg, ThrustModel};
use crate::trajectory::low_thrust::impulses::AXIS_DAMPINGS;
use crate::trajectory::low_thrust::mesh::Density;
use crate::trajectory::low_thrust::slopes::{cylinder_axes, moved_along_its_orbit};
use crate::trajectory::low_thrust::transcription::{Conics, Transcription, locate};

/// Coarse enough to be quick, and to rank the basins to about a hundredth of their Δv.
pub(super) const DENSITY: Density = Density::PerTurn(8.0);
const FINAL_DENSITY: Density = Density::PerTurn(14.0);
/// In km/s for a mean square shift of one radius.
const FIRST_DAMPING: f64 = 30.0;
/// The shares of a step that are tried before it is damped more, and how often that is done.
const STEP_SHARES: [f64; 3] = [1.0, 0.35, 0.1];
const MOST_REFUSALS: usize = 5;
/// Of a date's unknown, as a share of the nodes' damping.
const DATE_DAMPING: f64 = 0.02;
/// The most by which the launch or a leg's time moves in a step, in units of a date's unknown.
const LONGEST_DATE_STEP: f64 = 1.0;
/// A draft's optimum lies between its cost and its dual bound, and nearer the bound.
const DUAL_SHARE: f64 = 0.7;
/// What a km/s of propellant may count for, where a dry mass limits the least time.
const MASS_PRICES: (f64, f64) = (0.02, 20.0);

/// The stages of a relaxation, each sharper than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharpness {
    /// Nearly the least sum of squared impulses, whose basins are wide.
    Soft,
    Firm,
    /// Nearly the least propellant within the limits.
    Sharp,
    /// The same on a finer mesh, and to the end of the valley: for the few best.
    Final,
}

impl Sharpness {
    fn plan(self) -> Plan {
        let (density, (rounding, give), first_blur, most_steps, tolerance) = match self {
            Self::Soft => (DENSITY, (1.0, 2.0), 1.0, 16, 3e-3),
            Self::Firm => (DENSITY, (0.3, 0.3), 1.0, 30, 5e-4),
            Self::Sharp => (DENSITY, (0.07, 0.05), 3.0, 60, 1e-4),
            Self::Final => (FINAL_DENSITY, (0.04, 0.03), 8.0, 300, 1e-5),
        };
        Plan {
            density,
            softness: Softness { rounding, give },
            first_blur,
            most_steps,
            tolerance,
        }
    }
}

/// Of one stage.
struct Plan {
    density: Density,
    /// At its end.
    softness: Softness,
    /// The multiple of that with which it begins. Steps along a valley are longer while its sides are soft.
    first_blur: f64,
    most_steps: usize,
    /// The share of the merit under which a step's promise counts as none.
    tolerance: f64,
}

/// A trajectory of coarse segments that need not keep its limits exactly.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(super) design: Transcription,
    pub(super) conics: Conics,
    mass_price: f64,
    /// What it would cost within its limits, to first order.
    pub(crate) prospect_km_s: f64,
    /// The nodes times the steps of its last relaxation.
    pub(crate) work: u64,
}

impl Draft {
    pub(crate) fn dates_tdb_s(&self) -> &[f64] {
        &self.design.dates_tdb_s
    }

    /// Whether two drafts would converge to the same optimum, as far as can be told.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        /// Dates nearer than this count as the same.
        const NEAR_S: f64 = 40.0 * DAY_S;
        /// So do excess velocities that differ by less than this share of their size, plus 1 km/s.
        const NEAR_SHARE: f64 = 0.4;
        let is_leg_alike = |leg: usize| {
            let [ours, theirs] =
                [self, other].map(|draft| swept_revolutions(&draft.conics.arcs[leg]));
            (ours - theirs).abs() < 0.5
                && self.design.legs[leg].branches == other.design.legs[leg].branches
        };
        let is_encounter_alike = |index: usize| {
            let [ours, theirs] = [self, other].map(|draft| {
                draft
                    .conics
                    .vinfs_km_s(index)
                    .map(Option::unwrap_or_default)
            });
            let is_near = |side: usize| {
                (ours[side] - theirs[side]).norm() < NEAR_SHARE * (ours[side].norm() + 1.0)
            };
            (self.dates_tdb_s()[index] - other.dates_tdb_s()[index]).abs() < NEAR_S
                && is_near(0)
                && is_near(1)
        };
        let legs = self.design.legs.len();
        (0..=legs).all(is_encounter_alike) && (0..legs).all(is_leg_alike)
    }
}

/// What one step of a relaxation hands to the next.
struct Descent {
    /// For each unknown of the nodes, its share of the damping.
    node_dampings: Vec<f64>,
    damping: f64,
    last_gain: f64,
}

/// Makes and improves the drafts of one mission.
pub(crate) struct Drafter<'a> {
    pub(super) craft: &'a Craft,
    pub(super) ephemeris: &'a Ephemeris,
    /// By encounter.
    pub(super) rules: Vec<Rules>,
}

impl<'a> Drafter<'a> {
    pub(crate) fn new(craft: &'a Craft, ephemeris: &'a Ephemeris) -> Self {
        let encounters = 0..=craft.mission().legs.len();
        Self {
            rules: encounters
                .map(|encounter| Rules::at(craft, encounter))
                .collect(),
            craft,
            ephemeris,
        }
    }

    /// The Moon swings Earth by 12 m/s, which would ripple the merit with an optimum for every month. So
    /// Earth moves as their barycentre does.
    fn conics(&self, design: &Transcription) -> Option<Conics> {
        let mut bodies = locate(self.craft, self.ephemeris, &design.dates_tdb_s)?;
        let moon_share =
            Planet::Moon.mu_km3_s2() / (Planet::Moon.mu_km3_s2() + Planet::Earth.mu_km3_s2());
        for (index, state) in bodies.iter_mut().enumerate() {
            if self.craft.mission().body(index).planet() == Some(Planet::Earth) {
                let moon = self
                    .ephemeris
                    .planet_state(Planet::Moon, design.dates_tdb_s[index])
                    .ok()?;
                *state = State::from_vectors(
                    state.r().lerp(&moon.r(), moon_share),
                    state.v().lerp(&moon.v(), moon_share),
                );
            }
        }
        let conics = design.conics(self.craft, bodies)?;
        // Nothing else keeps a retrograde leg from relaxing into the cheaper way round.
        let has_turned = |(spec, arcs): (&Leg, &Vec<CoastArc>)| {
            let swept_rad = arcs
                .iter()
                .map(|arc| longitude_change_rad(arc.start.r(), arc.end.r()));
            spec.low_thrust
                && spec.direction == Direction::Retrograde
                && swept_rad.sum::<f64>() > 0.0
        };
        (!self
            .craft
            .mission()
            .legs
            .iter()
            .zip(&conics.arcs)
            .any(has_turned))
        .then_some(conics)
    }

    /// Not yet relaxed.
    pub(super) fn draft(&self, design: Transcription) -> Option<Draft> {
        let is_hurried = self.craft.most_log_mass_km_s().is_some();
        Some(Draft {
            conics: self.conics(&design)?,
            design,
            mass_price: if is_hurried {
                0.3
            } else {
                self.craft.prices().1
            },
            prospect_km_s: f64::INFINITY,
            work: 0,
        })
    }

    /// On the path of an itinerary of the same bodies.
    pub(crate) fn imitating(&self, model: &Itinerary) -> Option<Draft> {
        let dates_tdb_s = model.encounters.iter().map(|met| met.tdb_s).collect();
        self.draft(Transcription::imitating(
            self.craft,
            model,
            dates_tdb_s,
            DENSITY,
        )?)
    }

    pub(crate) fn itinerary(&self, draft: &Draft) -> Option<Itinerary> {
        let flown =
            (draft.design.clone()).fly(self.craft, self.ephemeris, ThrustModel::Segments)?;
        Some(flown.itinerary)
    }

    /// Cuts the draft afresh, since its anomaly has changed with its path, and lowers its merit.
    pub(crate) fn relaxed(&self, start: &Draft, sharpness: Sharpness) -> Option<Draft> {
        let (plan, dates_tdb_s) = (sharpness.plan(), start.design.dates_tdb_s.clone());
        let mut draft = self.draft(Transcription::following(
            self.craft,
            &start.conics.arcs,
            dates_tdb_s,
            plan.density,
        )?)?;
        draft.mass_price = start.mass_price;
        let mut descent = Descent {
            node_dampings: self.node_dampings(&draft.design),
            damping: FIRST_DAMPING,
            last_gain: 0.0,
        };
        let (nodes, mut blur, mut settled_steps) =
            (descent.node_dampings.len() / 3, plan.first_blur, 0);
        for step in 0..=plan.most_steps {
            let softness = Softness {
                rounding: plan.softness.rounding * blur,
                give: plan.softness.give * blur,
            };
            let merit = self.merit(&draft.design, &draft.conics, softness);
            let (weights, mut normal) = (
                merit.weights(draft.mass_price),
                Normal::new(nodes, self.rules.len()),
            );
            let jacobians = Jacobians::of(self.craft, &draft.design, &draft.conics)?;
            let now = merit.sum(&weights, Some((&jacobians, &mut normal)));
            self.review(&mut draft, now);
            draft.work += nodes as u64;
            if step == plan.most_steps || settled_steps == 2 {
                break;
            }
            let judge = |design: &Transcription, conics: &Conics| {
                self.merit(design, conics, softness)
                    .sum(&weights, None)
                    .merit
            };
            match self.descend(&mut draft, &mut descent, &normal, now.merit, &judge) {
                Some(slope) => {
                    let is_settled = slope < plan.tolerance * blur * (now.merit.abs() + 0.1);
                    settled_steps = if is_settled && blur == 1.0 {
                        settled_steps + 1
                    } else {
                        0
                    };
                    blur = (blur
                        * if is_settled {
                            0.6
                        } else {
                            1.0 - 4.0 / plan.most_steps as f64
                        })
                    .max(1.0);
                }
                None if blur > 1.0 => (blur, descent.damping) = (1.0, FIRST_DAMPING),
                None => break,
            }
        }
        draft.prospect_km_s.is_finite().then_some(draft)
    }

    /// Takes one step, damped until `judge` accepts it, and returns what the whole of it promised.
    fn descend(
        &self,
        draft: &mut Draft,
        descent: &mut Descent,
        normal: &Normal,
        merit: f64,
        judge: &dyn Fn(&Transcription, &Conics) -> f64,
    ) -> Option<f64> {
        let bounds = self.step_bounds(&draft.design.dates_tdb_s);
        // A step along a curved valley climbs its side a little, which the next one mends.
        let least_gain = -0.5 * descent.last_gain.max(0.0);
        for _ in 0..MOST_REFUSALS {
            let damping = descent.damping;
            let step = normal.solve(
                |row| damping * descent.node_dampings[row],
                damping * DATE_DAMPING,
                &bounds,
            );
            let taken = step.and_then(|step| {
                STEP_SHARES.into_iter().find_map(|share| {
                    let design = self.moved(&draft.design, &draft.conics, &step, share);
                    let conics = self.conics(&design)?;
                    let gain = merit - judge(&design, &conics);
                    (gain > least_gain).then_some((design, conics, gain, step.slope, share))
                })
            });
            descent.damping *= match taken {
                Some((.., gain, slope, 1.0)) if gain > 0.25 * slope => 0.3,
                Some((.., 1.0)) => 1.0,
                Some(_) => 2.0,
                None => 8.0,
            };
            if let Some((design, conics, gain, slope, _)) = taken {
                (draft.design, draft.conics, descent.last_gain) = (design, conics, gain);
                return Some(slope);
            }
        }
        None
    }

    fn merit<'m>(
        &'m self,
        design: &'m Transcription,
        conics: &'m Conics,
        softness: Softness,
    ) -> Merit<'m> {
        Merit {
            craft: self.craft,
            rules: &self.rules,
            design,
            conics,
            softness,
        }
    }

    /// Notes the prospect. Where a dry mass limits the least time, the price of propellant is that
    /// limit's multiplier, and rises while the limit is broken.
    fn review(&self, draft: &mut Draft, totals: Totals) {
        let (craft, dates_s) = (self.craft, &draft.design.dates_tdb_s);
        let ((time_price, mass_price), last) = (craft.prices(), dates_s.len() - 1);
        draft.prospect_km_s =
            time_price * (dates_s[last] - dates_s[0]) + mass_price * totals.spent + totals.owed
                - DUAL_SHARE * totals.wasted;
        if let Some(most) = craft.most_log_mass_km_s() {
            let allowed_km_s = (most - craft.idle_log_mass_km_s()) * craft.load(last - 1);
            draft.prospect_km_s +=
                (totals.spent - allowed_km_s).max(0.0) * draft.mass_price.max(1.0);
            let pressure = (3.0 * (totals.spent / allowed_km_s - 1.0)).clamp(-0.3, 0.3);
            draft.mass_price =
                (draft.mass_price * pressure.exp()).clamp(MASS_PRICES.0, MASS_PRICES.1);
        }
    }

    /// For each unknown of the nodes, such that the damping is that of a mean square shift.
    fn node_dampings(&self, design: &Transcription) -> Vec<f64> {
        let of_leg = |leg: usize| {
            let count = design.legs[leg].nodes.len();
            let weights = AXIS_DAMPINGS.map(|weight| weight * self.craft.load(leg) / count as f64);
            std::iter::repeat_n(weights, count).flatten()
        };
        (0..design.legs.len()).flat_map(of_leg).collect()
    }

    fn step_bounds(&self, dates_s: &[f64]) -> Vec<(f64, f64)> {
        let bounds = |encounter: usize| {
            let now_s = dates_s[encounter]
                - encounter
                    .checked_sub(1)
                    .map_or(0.0, |before| dates_s[before]);
            let (least_s, most_s) = self.craft.interval_s(encounter);
            // Within a second of a bound, rounding aside, it is on it.
            let room = |room_s: f64| {
                if room_s < 1.0 {
                    0.0
                } else {
                    (room_s / DATE_UNIT_S).min(LONGEST_DATE_STEP)
                }
            };
            (-room(now_s - least_s), room(most_s - now_s))
        };
        (0..dates_s.len()).map(bounds).collect()
    }

    fn moved(
        &self,
        design: &Transcription,
        conics: &Conics,
        step: &Step,
        share: f64,
    ) -> Transcription {
        let mut design = design.clone();
        for (date_s, change) in design.dates_tdb_s.iter_mut().zip(&step.dates) {
            *date_s += share * change * DATE_UNIT_S;
        }
        self.craft.bound_dates(&mut design.dates_tdb_s);
        let nodes = design.legs.iter_mut().flat_map(|leg| &mut leg.nodes);
        let arcs = conics.arcs.iter().flat_map(|arcs| arcs.array_windows());
        for ((node, shift), [before, after]) in nodes.zip(&step.nodes).zip(arcs) {
            let shift_km = cylinder_axes(node.r_km) * shift * (share * node.r_km.norm());
            node.r_km = moved_along_its_orbit([before, after], shift_km);
        }
        design
    }
}
