//! States that are measured from a body other than the Sun.

use super::body::Body;
use super::ephemeris::{Ephemeris, EphemerisError};
use super::moons;
use super::place::Place;
use super::planet::Planet;
use super::satellite::Satellite;
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};

impl Ephemeris {
    /// The state of `body` from the centre of `centre` itself, never from the barycentre that it shares
    /// with its moons. The axes are ecliptic.
    ///
    /// Seen from outside its system a planet is that barycentre, so from the Sun this is [`Self::state`].
    pub(crate) fn state_about(
        &self,
        body: &Body,
        centre: &Body,
        epoch: Epoch,
    ) -> Result<State, EphemerisError> {
        if centre.place() == Some(Place::Sun) {
            return self.state(body, epoch);
        }
        let system = |body: &Body| body.satellite().map(Satellite::planet).or(body.planet());
        if system(body).is_some() && system(body) == system(centre) {
            let from_planet = |body: &Body| match body.satellite() {
                Some(moon) => self.satellite_state(moon, epoch.tdb_s()),
                None => Ok(State::from_vectors(Vec3::zeros(), Vec3::zeros())),
            };
            return Ok(from_planet(body)?.minus(from_planet(centre)?));
        }
        let origin = match centre.planet() {
            Some(planet) => self.planet_centre_state(planet, epoch.tdb_s())?,
            None => self.state(centre, epoch)?,
        };
        Ok(self.state(body, epoch)?.minus(origin))
    }

    /// From the centre of its planet.
    pub(crate) fn satellite_state(
        &self,
        moon: Satellite,
        tdb_s: f64,
    ) -> Result<State, EphemerisError> {
        self.require_span(&moon.into(), tdb_s)?;
        // The span's limits forgive rounding, and a kernel's do not.
        let (first_s, last_s) = self.moons().span_s(moon);
        Ok(self.moons().state(moon, tdb_s.max(first_s).min(last_s))?)
    }

    /// The heliocentric state of the planet's own centre, where `planet_state` gives its system's barycentre.
    pub(crate) fn planet_centre_state(
        &self,
        planet: Planet,
        tdb_s: f64,
    ) -> Result<State, EphemerisError> {
        let state = self.planet_state(planet, tdb_s)?;
        if self.gives_own_centre(planet) {
            return Ok(state);
        }
        match self.moons().planet_in_kernel(planet, tdb_s)? {
            Some(offset) => Ok(state.plus(offset)),
            // Charon is not built in, and moves Pluto by nearly twice its radius.
            None if planet == Planet::Pluto => Err(EphemerisError::NoCentre(planet.into())),
            None => Ok(state.plus(moons::planet_from_barycentre(planet, tdb_s))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::DAY_S;
    use crate::astro::frames::ecliptic_from_icrf;
    use crate::bodies::provenance::Provenance;
    use Satellite::*;

    /// JPL's JUP365 at JD 2462595.0, a date that was not fitted to: from Jupiter's centre, in the ICRF.
    #[rustfmt::skip]
    const GALILEANS: [(Satellite, [f64; 3], [f64; 3]); 4] = [
        (Io, [415_475.207, 69_626.781, 40_089.450], [-3.310_370, 15.333_878, 7.244_794]),
        (Europa, [65_127.567, 606_653.123, 284_454.454], [-13.620_430, 1.399_614, 0.430_104]),
        (Ganymede, [928_623.231, 471_914.059, 242_012.254], [-5.390_598, 8.569_092, 4.018_367]),
        (Callisto, [-954_086.226, 1_477_869.517, 682_050.470], [-7.091_636, -3.659_622, -1.828_161]),
    ];
    const GALILEANS_JD: f64 = 2_462_595.0;

    fn at(jd: f64) -> Epoch {
        Epoch::from_tdb_s((jd - 2_451_545.0) * DAY_S)
    }

    fn about(body: impl Into<Body>, centre: impl Into<Body>, jd: f64) -> State {
        (Ephemeris::default().state_about(&body.into(), &centre.into(), at(jd))).unwrap()
    }

    fn miss(ours: Vec3, icrf: &[f64]) -> f64 {
        (ours - ecliptic_from_icrf(Vec3::from_column_slice(icrf))).norm()
    }

    /// The errors that the manual states.
    fn allowed_km(moon: Satellite) -> f64 {
        match moon {
            Io | Europa | Ganymede => 5.0,
            Callisto => 12.0,
            Dione => 45.0,
            Enceladus | Titan => 95.0,
            Rhea => 100.0,
            Tethys => 220.0,
        }
    }

    #[test]
    fn the_galileans_are_where_jpl_has_them() {
        for (moon, r_km, v_km_s) in GALILEANS {
            let ours = about(moon, Planet::Jupiter, GALILEANS_JD);
            assert!(miss(ours.r(), &r_km) < allowed_km(moon), "{moon}");
            assert!(miss(ours.v(), &v_km_s) < 2e-4, "{moon}");
        }
    }

    /// JPL's SAT441 in June 2026, which was not fitted to.
    #[test]
    fn saturns_moons_are_where_jpl_has_them() {
        for (moon, jd, r_km) in [
            (
                Enceladus,
                2_461_212.861_722_52,
                [-210_099.2, -110_024.5, 26_180.2],
            ),
            (
                Tethys,
                2_461_212.861_703_89,
                [217_667.8, 196_584.3, -28_554.6],
            ),
            (Dione, 2_461_212.861_710_3, [4_720.3, 375_526.1, -27_911.6]),
            (
                Rhea,
                2_461_212.861_732_36,
                [-429_406.5, -300_412.4, 58_974.9],
            ),
            (
                Titan,
                2_461_212.861_741_86,
                [-494_680.7, -1_118_126.3, 118_872.2],
            ),
        ] {
            let miss_km = miss(about(moon, Planet::Saturn, jd).r(), &r_km);
            assert!(miss_km < allowed_km(moon), "{moon}: {miss_km}");
        }
    }

    #[test]
    fn jupiter_and_its_moons_balance_about_the_barycentre() {
        let moments = GALILEANS.map(|(moon, r_km, _)| Vec3::from(r_km) * moon.mu_km3_s2());
        let barycentre_km = moments.iter().sum::<Vec3>() / Planet::Jupiter.system_mu_km3_s2();
        let system = about(Planet::Jupiter, Place::Sun, GALILEANS_JD).r();
        let sun = about(Place::Sun, Planet::Jupiter, GALILEANS_JD).r();
        assert!(miss(system + sun, barycentre_km.as_slice()) < 0.01);
        let io = about(Io, Place::Sun, GALILEANS_JD).r();
        assert!(miss(io + sun, &GALILEANS[0].1) < allowed_km(Io));
    }

    #[test]
    fn a_date_outside_a_series_is_refused_but_its_planet_is_still_a_centre() {
        let state = |body: Body, date: &str| {
            Ephemeris::default().state_about(&body, &Planet::Jupiter.into(), date.parse().unwrap())
        };
        for date in ["1931-07-22", "2068-06-12 23:59"] {
            assert!(state(Europa.into(), date).is_ok(), "{date}");
        }
        let refusal = state(Europa.into(), "2070-01-01").unwrap_err();
        assert!(matches!(refusal, EphemerisError::OutOfSpan { .. }));
        assert!(state(Planet::Earth.into(), "2200-01-01").is_ok());
    }

    #[test]
    fn a_result_says_what_placed_each_moon() {
        let kernel = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/moons.bsp");
        let tdb_s = at(2_462_503.0).tdb_s();
        let meetings = [(&Europa.into(), tdb_s), (&Io.into(), tdb_s)];
        let provenance = Provenance::of(&meetings, &Ephemeris::from_kernel(kernel).unwrap());
        assert_eq!(
            Vec::from_iter(provenance.sources.iter().map(|one| &one.source)),
            [
                "the kernel moons.bsp, as NAIF body 502",
                "the built-in series"
            ]
        );
    }

    #[test]
    #[ignore = "reads GRANDTOUR_REFERENCE_DATA"]
    fn the_series_follow_jpl_on_the_dates_that_were_held_out() {
        let folder = std::env::var("GRANDTOUR_REFERENCE_DATA").unwrap();
        // Each file with the first of a moon's rows that were held out, the step to the next, and their number in all.
        for (file, first, step, expected) in [
            ("galilean_jup365", 5, 10, 2000),
            ("galilean_between_rows", 0, 1, 400),
            ("enceladus_dione_jpl", 5, 10, 292),
            ("saturn_sat441", 1, 4, 10),
        ] {
            let text = std::fs::read_to_string(format!("{folder}/moons/{file}.csv")).unwrap();
            let mut count = 0;
            for moon in Satellite::ALL {
                let rows = text.lines().filter_map(|row| row.strip_prefix(moon.name()));
                for row in rows.skip(first).step_by(step) {
                    let values =
                        Vec::from_iter(row.split(',').filter_map(|cell| cell.parse().ok()));
                    let ours = about(moon, moon.planet(), values[0]);
                    assert!(
                        miss(ours.r(), &values[1..4]) < allowed_km(moon),
                        "{moon}{row}"
                    );
                    if let Some(v_km_s) = values.get(4..7) {
                        let allowed_km_s = if moon <= Callisto { 3e-4 } else { 3e-3 };
                        assert!(miss(ours.v(), v_km_s) < allowed_km_s, "{moon}{row}");
                    }
                    count += 1;
                }
            }
            assert_eq!(count, expected, "{file}");
        }
    }
}
