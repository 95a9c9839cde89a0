use super::*;
use crate::mission::Centre;

#[test]
fn a_user_chooses_earth_for_the_centre_and_flies_to_the_moon_and_back() {
    let mut user = User::opening("earth-mars");
    user.pick(&["Centre", "Earth"]).click("Run");
    assert_eq!(user.itinerary().centre, Centre::EARTH);
    assert!((user.itinerary().launch_c3() + 2.0).abs() < 0.3);
    user.click("Fly by the Moon and come home").click("Run");
    assert!(user.itinerary().is_feasible() && user.itinerary().burns[1].dv_km_s < 1e-5);
    assert!(
        user.click("Rotating frame")
            .sees("Plot: Trajectory in the rotating frame")
    );
    assert!(user.click("Speed view").sees("Plot: Speed about Earth"));
}

#[test]
fn a_user_chooses_saturn_and_one_of_its_moons() {
    let mut user = User::opening("earth-mars");
    user.pick(&["Centre", "Saturn"])
        .pick(&["Arrival: body", "Enceladus"])
        .click("Run");
    let route = Vec::from_iter(
        user.itinerary()
            .encounters
            .iter()
            .map(|met| met.body.name()),
    );
    assert_eq!(route, ["Titan", "Enceladus"]);
    assert!(user.itinerary().is_feasible() && !user.is_enabled("Refine"));
    user.pick(&["Centre", "Sun"]);
    assert_eq!(user.mission().target().name(), "Mars");
}
