//! The burns in the convex model: what they cost, and what the engines can give.

use super::boundary;
use super::model::ConvexModel;
use super::program::Affine;
use crate::astro::Vec3;
use crate::cost::propulsion::Source;
use crate::itinerary::{Burn, BurnKind, ThrustArc};
use crate::mission::ThrustModel;

impl ConvexModel<'_> {
    /// Carries z = c ln(m₀/m) from burn to burn: zₖ₊₁ = zₖ + (c/cₖ) Δvₖ. Cargo taken on board scales
    /// a change in z by the ratio of the masses before and after.
    ///
    /// It is carried twice. `log_mass` is the cost, and bounds each Δv from above by a cone.
    /// `sensitivity` is δz = Σ (c/cₖ) δ|Δvₖ|, to first order. The thrust limits use that, or else the
    /// model would throw propellant away to gain acceleration.
    pub(super) fn burn(&mut self) {
        let (craft, itinerary) = (self.craft, &self.iterate.itinerary);
        let mut segments = itinerary.thrust_segments().iter();
        let mut mass_kg = craft.cost_model.start_mass_kg(itinerary.launch_c3());
        let (mut log_mass, mut sensitivity) = boundary::launch_log_mass(self);
        let mut onboard_km_s = Affine::default();
        // Each burn but the last is followed by the arc of the same index.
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
            let after = self.program.unknown() + craft.log_mass_km_s(mass_kg);
            let dv_km_s = &(after.clone() - &log_mass) * craft.exhaust_ratio(source).recip();
            let growth_km_s = if burn.kind.is_in_deep_space() {
                let impulse =
                    (self.arcs[index].leaving_km_s).minus(&self.arcs[index - 1].arriving_km_s);
                self.program.bound_length(&impulse.0, &dv_km_s);
                impulse.norm_change()
            } else {
                boundary::pay(self, index, &dv_km_s)
            };
            if burn.kind == BurnKind::Thrust
                && let Some(segment) = segments.next()
            {
                self.limit_thrust(index, segment, &dv_km_s, &sensitivity);
            } else {
                self.limit_impulse(burn, source, &dv_km_s);
            }
            if craft.mission().limits.max_total_dv_km_s.is_some() {
                onboard_km_s = onboard_km_s + &dv_km_s;
            }
            sensitivity = self
                .program
                .named(sensitivity.plus(craft.exhaust_ratio(source), &growth_km_s));
            log_mass = after;
        }
        if let Some(most) = craft.mission().limits.max_total_dv_km_s {
            self.keep_under(onboard_km_s - most);
        }
        let load = craft.load(craft.mission().legs.len() - 1);
        self.program.charge(load, &log_mass);
    }

    fn limit_impulse(&mut self, burn: &Burn, source: Source, dv_km_s: &Affine) {
        if source == Source::Missing {
            let price = self.region.penalty * self.craft.load(burn.leg);
            self.program.charge(price, dv_km_s);
        } else if let Some(most) = self.craft.mission().limits.max_burn_km_s {
            self.keep_under(dv_km_s.clone() - most);
        }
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
        let (craft, itinerary, leg) = (self.craft, &self.iterate.itinerary, segment.leg);
        let (burn, variation) = (&itinerary.burns[index], &self.arcs[index].from);
        let (r_km, age_s) = (Vec3::from(burn.r_km), burn.tdb_s - itinerary.launch_tdb_s());
        let farther = variation.shift_km.dot(r_km / r_km.norm_squared());
        let older = &(variation.delay_s.clone() - &self.encounters[0].delay_s) * age_s.recip();
        let leg_s = segment.time_s() * self.iterate.design.legs[leg].nodes.len() as f64;
        let longer = self.encounters[leg + 1].delay_s.clone() - &self.encounters[leg].delay_s;
        let growth = (&longer * leg_s.recip()).plus(craft.exhaust_km_s.recip(), sensitivity);

        let [here, far, old] = [(1.0, 1.0), (1.0 + STEP, 1.0), (1.0, 1.0 + STEP)]
            .map(|(far, old)| craft.thrust_bounds_n(r_km.norm() * far, age_s * old));
        let is_near_binding = |bound: &usize| here[*bound] <= 1.3 * segment.full_thrust_n;
        let excess = |bound: usize| {
            if here[bound] <= 0.0 {
                return dv_km_s.clone();
            }
            let share = craft.burnt_share(here[bound], segment.time_s(), segment.start_mass_kg);
            let growth = (growth.clone())
                .plus((far[bound] / here[bound] - 1.0) / STEP, &farther)
                .plus((old[bound] / here[bound] - 1.0) / STEP, &older);
            let most =
                &growth * (craft.exhaust_km_s * share / (1.0 - share)) + craft.dv_km_s(share);
            dv_km_s.clone().plus(-self.region.ceiling, &most)
        };
        let excesses: Vec<_> = (0..here.len())
            .filter(is_near_binding)
            .map(excess)
            .collect();
        (self.program).penalise(self.region.penalty * craft.load(leg), excesses);
    }
}
