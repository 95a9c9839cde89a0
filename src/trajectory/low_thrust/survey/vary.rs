//! Starts for the survey that keep most of a good draft.

use rand::RngExt;

use super::guess::moving;
use super::merit::swept_revolutions;
use super::relax::{DENSITY, Draft, Drafter};
use crate::astro::Vec3;
use crate::search::random::Stream;
use crate::trajectory::low_thrust::transcription::{Transcription, locate};

/// Of the variations. The rest have legs drawn afresh.
const REDATED_SHARE: f64 = 0.45;
const SPLICED_SHARE: f64 = 0.15;
/// A date that is nudged moves by up to this share of its body's period.
const NUDGE_SHARE: f64 = 0.3;
/// A leg that is bent to new dates makes up to so many revolutions more or fewer than at its old pace.
const REVOLUTIONS_SPREAD: f64 = 0.9;
/// Two drafts are spliced where their dates differ by less than this share of the body's period.
const SPLICE_SHARE: f64 = 0.15;

impl Drafter<'_> {
    /// `others` are drafts to splice it with.
    pub(crate) fn vary(
        &self,
        parent: &Draft,
        others: &[&Draft],
        stream: &mut Stream,
    ) -> Option<Draft> {
        let varied = match stream.random::<f64>() {
            draw if draw < REDATED_SHARE => self.redate(parent, stream),
            draw if draw < REDATED_SHARE + SPLICED_SHARE => self.splice(parent, others, stream),
            _ => None,
        };
        varied.or_else(|| self.redraw(parent, stream))
    }

    /// The same draft with a run of its legs drawn afresh, and mostly the dates within that run too.
    fn redraw(&self, parent: &Draft, stream: &mut Stream) -> Option<Draft> {
        let legs = self.rules.len() - 1;
        let count = [1, 1, 2, 2, 2, 3, legs][stream.random_range(0..7)].min(legs);
        let first = stream.random_range(0..=legs - count);
        let (end, mut dates_s) = (first + count, parent.design.dates_tdb_s.clone());
        let dates = first + usize::from(first > 0)..end + usize::from(end == legs);
        match stream.random_range(0..3) {
            0 => {}
            1 => {
                let one = stream.random_range(dates.start..dates.end.max(dates.start + 1));
                self.draw_dates(&mut dates_s, one..dates.end.min(one + 1), stream);
            }
            _ => self.draw_dates(&mut dates_s, dates, stream),
        }
        self.redrawn(Some(parent), dates_s, first..end, stream)
    }

    /// Moves one encounter, a little or by a whole period of its body, and bends the legs beside it into
    /// spirals with the same excess velocities.
    fn redate(&self, parent: &Draft, stream: &mut Stream) -> Option<Draft> {
        let (mission, old_s, mut design) = (
            self.craft.mission(),
            parent.dates_tdb_s(),
            parent.design.clone(),
        );
        let moved = stream.random_range(0..old_s.len());
        let period_s = mission
            .body(moved)
            .period_s()
            .min(old_s[old_s.len() - 1] - old_s[0]);
        let periods = [-1.0, 1.0, 0.0][stream.random_range(0..3)];
        let nudge = if periods == 0.0 {
            stream.random_range(-NUDGE_SHARE..NUDGE_SHARE)
        } else {
            0.0
        };
        design.dates_tdb_s[moved] += (periods + nudge) * period_s;
        self.craft.bound_dates(&mut design.dates_tdb_s);
        let (dates_s, bodies) = (
            design.dates_tdb_s.clone(),
            locate(self.craft, self.ephemeris, &design.dates_tdb_s)?,
        );
        for (leg, spec) in mission
            .legs
            .iter()
            .enumerate()
            .filter(|(_, spec)| spec.low_thrust)
        {
            let is_beside = leg == moved || leg + 1 == moved;
            if is_beside || (leg..=leg + 1).any(|index| (dates_s[index] - old_s[index]).abs() > 1.0)
            {
                let gap = self.gap(leg, &dates_s, &bodies, Vec3::zeros(), None);
                let vinfs = [
                    parent.conics.vinfs_km_s(leg)[1]?,
                    parent.conics.vinfs_km_s(leg + 1)[0]?,
                ];
                let stretch = (dates_s[leg + 1] - dates_s[leg]) / (old_s[leg + 1] - old_s[leg]);
                let spread = stream.random_range(-REVOLUTIONS_SPREAD..REVOLUTIONS_SPREAD)
                    * f64::from(spec.revolutions.is_none());
                let whole = self.whole_revolutions(
                    &gap,
                    swept_revolutions(&parent.conics.arcs[leg]) * stretch + spread,
                );
                design.legs[leg] = self.blended(
                    &gap,
                    [0, 1].map(|end| moving(gap.bodies[end], vinfs[end])),
                    whole,
                )?;
            }
        }
        self.draft(design)
    }

    /// The legs of one draft up to an encounter, and those of another from there on.
    fn splice(&self, parent: &Draft, others: &[&Draft], stream: &mut Stream) -> Option<Draft> {
        let legs = Some(parent.design.legs.len()).filter(|legs| *legs > 1)?;
        let joint = stream.random_range(1..legs);
        let near_s = SPLICE_SHARE * self.craft.mission().body(joint).period_s();
        let fits = |other: &&&Draft| {
            (other.dates_tdb_s()[joint] - parent.dates_tdb_s()[joint]).abs() < near_s
                && !std::ptr::eq(**other, parent)
        };
        let mates: Vec<&Draft> = others.iter().filter(fits).copied().collect();
        let mate = *mates.get((stream.random::<f64>().powi(2) * mates.len() as f64) as usize)?;
        let [head, tail] = if stream.random() {
            [parent, mate]
        } else {
            [mate, parent]
        };
        let arcs = [&head.conics.arcs[..joint], &tail.conics.arcs[joint..]].concat();
        let dates_s = [&head.dates_tdb_s()[..joint], &tail.dates_tdb_s()[joint..]].concat();
        self.draft(Transcription::following(
            self.craft, &arcs, dates_s, DENSITY,
        )?)
    }
}
