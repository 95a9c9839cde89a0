//! The Δv and the mass of a design, with the designer's margins on top.
//!
//! The trajectory stays as it is. Each burn grows by its share, each flyby adds its allowance, and the
//! rocket equation is run again over those.

use serde::Serialize;

use crate::cost::model::CostModel;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Burn, BurnKind, Itinerary};
use crate::mission::Mission;

/// A burn below this, with its margin, would be listed as zero.
const DUST_KM_S: f64 = 5e-5;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Budget {
    pub(crate) lines: Vec<BudgetLine>,
    /// What the spacecraft itself burns, without margins.
    pub(crate) ideal_dv_km_s: f64,
    pub(crate) budgeted_dv_km_s: f64,
    /// What the launcher can send at this C3; none without one, or beyond its curve.
    pub(crate) launcher_mass_kg: Option<f64>,
    /// That less the wet mass.
    pub(crate) launch_margin_kg: Option<f64>,
    /// With the margins burnt; none unless propellant is counted.
    pub(crate) final_mass_kg: Option<f64>,
    /// That less the dry mass and any cargo.
    pub(crate) mass_margin_kg: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct BudgetLine {
    pub(crate) item: Spending,
    pub(crate) leg: usize,
    pub(crate) tdb_s: f64,
    pub(crate) ideal_dv_km_s: f64,
    pub(crate) margin_km_s: f64,
    pub(crate) propellant_kg: Option<f64>,
    pub(crate) mass_after_kg: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Spending {
    /// The allowance of a flyby.
    Navigation,
    #[serde(untagged)]
    Burn(BurnKind),
}

impl BudgetLine {
    pub(crate) fn dv_km_s(&self) -> f64 {
        self.ideal_dv_km_s + self.margin_km_s
    }
}

impl Budget {
    pub(crate) fn of(mission: &Mission, itinerary: &Itinerary) -> Self {
        let (craft, c3) = (&mission.spacecraft, itinerary.launch_c3());
        let electric =
            (itinerary.thrust.as_ref()).map(|thrust| (Craft::new(mission), thrust.model));
        let burnt_kg = |mass_kg: f64, burn: &Burn, ideal_km_s: f64| match &electric {
            // The exhaust speed of a thrust arc may have followed the power.
            Some(_) if burn.kind == BurnKind::Thrust && ideal_km_s > 0.0 => {
                let log_ratio = (burn.propellant_kg? / burn.mass_after_kg?).ln_1p();
                Some(-mass_kg * (-log_ratio * burn.dv_km_s / ideal_km_s).exp_m1())
            }
            Some((craft, model)) => Some(craft.propellant_kg(mass_kg, burn, *model)),
            None => Some(-mass_kg * (-burn.dv_km_s / craft.exhaust_speed_km_s()?).exp_m1()),
        };
        let mut mass_kg = CostModel::new(mission, itinerary.fidelity).start_mass_kg(c3);
        let (mut lines, mut cargo_kg) = (Vec::new(), 0.0);
        for (item, burn, margin_km_s) in spendings(mission, itinerary) {
            let picked_up_kg =
                (electric.as_ref()).map_or(0.0, |(craft, _)| craft.picked_up_before_kg(&burn));
            let budgeted = Burn {
                dv_km_s: burn.dv_km_s + margin_km_s,
                ..burn
            };
            let propellant_kg = burnt_kg(mass_kg + picked_up_kg, &budgeted, burn.dv_km_s);
            mass_kg += picked_up_kg - propellant_kg.unwrap_or(0.0);
            cargo_kg += picked_up_kg;
            lines.push(BudgetLine {
                item,
                leg: burn.leg,
                tdb_s: burn.tdb_s,
                ideal_dv_km_s: burn.dv_km_s,
                margin_km_s,
                propellant_kg,
                mass_after_kg: propellant_kg.map(|_| mass_kg),
            });
        }
        let (launcher_mass_kg, final_mass_kg) = (
            craft.launcher.mass_kg(c3),
            itinerary.final_mass_kg.map(|_| mass_kg),
        );
        let total = |dv_km_s: fn(&BudgetLine) -> f64| {
            lines.iter().map(dv_km_s).fold(0.0, |sum, dv| sum + dv)
        };
        let (ideal_dv_km_s, budgeted_dv_km_s) =
            (total(|line| line.ideal_dv_km_s), total(BudgetLine::dv_km_s));
        lines.retain(|line| line.dv_km_s() > DUST_KM_S);
        Self {
            lines,
            ideal_dv_km_s,
            budgeted_dv_km_s,
            launcher_mass_kg,
            launch_margin_kg: launcher_mass_kg.map(|sent_kg| sent_kg - craft.mass_kg),
            final_mass_kg,
            mass_margin_kg: (final_mass_kg.zip(craft.dry_mass_kg))
                .map(|(final_kg, dry_kg)| final_kg - cargo_kg - dry_kg),
        }
    }

    /// The limits that the trajectory keeps, but not with its margins.
    pub(crate) fn shortfalls(&self, mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
        if !itinerary.is_feasible() || self.budgeted_dv_km_s == self.ideal_dv_km_s {
            return Vec::new();
        }
        let limits = &mission.limits;
        let is_impulse = |line: &&BudgetLine| line.item != Spending::Burn(BurnKind::Thrust);
        let largest_km_s = self
            .lines
            .iter()
            .filter(is_impulse)
            .map(BudgetLine::dv_km_s)
            .fold(0.0, f64::max);
        let over = |what: &str, field: &str, km_s: f64, most: Option<f64>| {
            let most = most.filter(|most| km_s > *most)?;
            Some(format!(
                "with its margins {what} is {km_s:.4} km/s, over the limit ({field}) of {most} km/s"
            ))
        };
        let short = (self.mass_margin_kg.filter(|kg| *kg < 0.0)).map(|kg| {
            format!("with its margins the spacecraft ends {:.1} kg under its dry mass (dry_mass_kg), so the propellant runs out", -kg)
        });
        let total = over(
            "the total Δv",
            "max_total_dv_km_s",
            self.budgeted_dv_km_s,
            limits.max_total_dv_km_s,
        );
        let single = over(
            "the largest burn",
            "max_burn_km_s",
            largest_km_s,
            limits.max_burn_km_s,
        );
        [short, total, single].into_iter().flatten().collect()
    }
}

/// Each with its ideal burn and its margin. A launcher's part is not the spacecraft's.
fn spendings(mission: &Mission, itinerary: &Itinerary) -> Vec<(Spending, Burn, f64)> {
    let (margins, mut spendings) = (mission.margins, Vec::new());
    for burn in itinerary.listed_burns() {
        if burn.kind == BurnKind::Flyby && mission.body(burn.leg + 1).place().is_none() {
            let nothing = Burn {
                kind: BurnKind::Trim,
                dv_km_s: 0.0,
                ..burn
            };
            spendings.push((Spending::Navigation, nothing, margins.flyby_km_s));
        }
        if burn.kind != BurnKind::Launch || mission.spacecraft.launcher.is_empty() {
            let margin_km_s = burn.dv_km_s * margins.burn_percent / 100.0;
            spendings.push((Spending::Burn(burn.kind), burn, margin_km_s));
        }
    }
    spendings
}
