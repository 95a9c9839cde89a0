//! The burns of a Sims-Flanagan step: what they cost, and what the engines can give.

use super::boundary;
use super::impulses::Impulses;
use super::mesh::Timing;
use super::program::Affine;
use crate::astro::Vec3;
use crate::cost::propulsion::{Source, burnt_share, full_dv_km_s};
use crate::itinerary::{BurnKind, ThrustArc};
use crate::mission::ThrustModel;

/// Leaves room for rounding under the thrust limit.
const CEILING: f64 = 0.9999;

impl Impulses<'_> {
    /// Carries z = c ln(m₀/m) from burn to burn: zₖ₊₁ = zₖ + (c/cₖ) Δvₖ. Cargo taken on board scales
    /// a change in z by the ratio of the masses before and after.
    ///
    /// It is carried twice. `log_mass` is the cost, and bounds each Δv from above by a cone.
    /// `sensitivity` is δz = Σ (c/cₖ) δ|Δvₖ|, to first order. The thrust limits use that, or else the
    /// model would throw propellant away to gain acceleration.
    pub(super) fn burn(&mut self) {
        let (craft, itinerary) = (self.model.craft, self.model.itinerary);
        let mut segments = itinerary.thrust_segments().iter();
        let mut mass_kg = craft.cost_model.start_mass_kg(itinerary.launch_c3());
        let (mut log_mass, mut sensitivity) = boundary::launch_log_mass(&mut self.model);
        let mut onboard_km_s = Affine::default();
        for (index, burn) in itinerary.burns.iter().enumerate() {
            let laden_kg = mass_kg + craft.picked_up_before_kg(burn);
            log_mass = &(log_mass - craft.log_mass_km_s(mass_kg)) * (mass_kg / laden_kg)
                + craft.log_mass_km_s(laden_kg);
            sensitivity = &sensitivity * (mass_kg / laden_kg);
            mass_kg = burn.mass_after_kg.unwrap_or(laden_kg);
            let source = craft.source(burn.kind, burn.leg, ThrustModel::Segments);
            if source == Source::Launcher {
                continue;
            }
            let segment = (burn.kind == BurnKind::Thrust)
                .then(|| segments.next())
                .flatten();
            let ratio = segment.map_or(craft.exhaust_ratio(source), |segment| {
                craft.exhaust_km_s / craft.exhaust_at_km_s(segment.isp_s)
            });
            let after = self.model.program.unknown() + craft.log_mass_km_s(mass_kg);
            let dv_km_s = &(after.clone() - &log_mass) * ratio.recip();
            let growth_km_s = if burn.kind.is_in_deep_space() {
                let impulse =
                    (self.arcs[index].leaving_km_s).minus(&self.arcs[index - 1].arriving_km_s);
                self.model.program.bound_length(&impulse.0, &dv_km_s);
                impulse.norm_change()
            } else {
                boundary::pay(&mut self.model, burn, &dv_km_s)
            };
            match segment {
                Some(segment) => self.limit_thrust(index, segment, &dv_km_s, &sensitivity),
                None => self.model.limit_impulse(burn, source, &dv_km_s),
            }
            if craft.mission().limits.max_total_dv_km_s.is_some() {
                onboard_km_s = onboard_km_s + &dv_km_s;
            }
            sensitivity = self
                .model
                .program
                .named(sensitivity.plus(ratio, &growth_km_s));
            log_mass = after;
        }
        self.model.seek_goal(log_mass, onboard_km_s);
    }

    /// A segment burns at most the share s = T Δt/(c m) of the mass, so to first order
    /// Δv ≤ −c ln(1 − s) + c s/(1 − s) · (δT/T + δΔt/Δt + δz/c).
    fn limit_thrust(
        &mut self,
        index: usize,
        segment: &ThrustArc,
        dv_km_s: &Affine,
        sensitivity: &Affine,
    ) {
        /// Relative, for the differences of thrust by distance and by age.
        const STEP: f64 = 1e-6;
        let (model, leg) = (&mut self.model, segment.leg);
        let (craft, itinerary) = (model.craft, model.itinerary);
        let price = model.region.penalty * craft.load(leg);
        if segment.full_thrust_n <= 0.0 {
            return model.program.charge(price, dv_km_s);
        }
        let (burn, variation) = (&itinerary.burns[index], &self.arcs[index].from);
        let (r_km, age_s) = (Vec3::from(burn.r_km), burn.tdb_s - itinerary.launch_tdb_s());
        let farther = variation.shift_km.dot(r_km / r_km.norm_squared());
        let older = &(variation.delay_s.clone() - &model.encounters[0].delay_s) * age_s.recip();
        let window_s = Timing::of(craft, leg, &self.design.dates_tdb_s).window_s();
        let longer = model.delay_s(leg, [-1.0, 1.0]);
        let growth = (&longer * window_s.recip()).plus(craft.exhaust_km_s.recip(), sensitivity);

        let [here, far, old] = [(1.0, 1.0), (1.0 + STEP, 1.0), (1.0, 1.0 + STEP)]
            .map(|(far, old)| craft.thrust_bounds_n(r_km.norm() * far, age_s * old));
        let is_near_binding = |bound: &usize| here[*bound] <= 1.3 * segment.full_thrust_n;
        let (exhaust_km_s, time_s) = (craft.exhaust_at_km_s(segment.isp_s), segment.time_s());
        let excess = |bound: usize| {
            let share = burnt_share(here[bound], exhaust_km_s, time_s, segment.start_mass_kg);
            let growth = (growth.clone())
                .plus((far[bound] / here[bound] - 1.0) / STEP, &farther)
                .plus((old[bound] / here[bound] - 1.0) / STEP, &older);
            let most = &growth * (exhaust_km_s * share / (1.0 - share))
                + full_dv_km_s(here[bound], exhaust_km_s, time_s, segment.start_mass_kg);
            dv_km_s.clone().plus(-CEILING, &most)
        };
        let excesses: Vec<_> = (0..here.len())
            .filter(is_near_binding)
            .map(excess)
            .collect();
        model.program.penalise(price, excesses);
    }
}
