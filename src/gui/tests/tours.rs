use super::*;
use crate::search::Effort;

fn quickly(user: &mut User) -> &mut User {
    user.harness.state_mut().workspace.options.effort = Some(Effort::Quick);
    user
}

#[test]
fn one_click_carries_an_arrival_into_a_tour_whose_rows_open() {
    let mut user = User::opening("juno");
    assert!(!user.sees("Tour its moons"));
    let arrival = quickly(&mut user)
        .click("Run")
        .itinerary()
        .encounters
        .last()
        .unwrap()
        .clone();
    user.click("Tour its moons");
    let tour = user.mission().tour.clone().unwrap();
    let vinf_km_s = crate::astro::Vec3::from(arrival.vinf_in_km_s.unwrap()).norm();
    assert_eq!(
        (tour.vinf_km_s, user.mission().target().name()),
        (Some(vinf_km_s), "Europa")
    );
    let best = quickly(&mut user).click("Run").itinerary().clone();
    assert!(user.sees("Capture") && !user.sees("The mission has changed"));
    let row = By::new().role(Role::Button).label_contains("2, dated");
    user.harness.query_all(row).next().unwrap().click();
    assert!(user.wait().itinerary().cost > best.cost);
    for view in [
        "2D",
        "3D",
        "Speed",
        "Flyby",
        "Tisserand",
        "Geometry",
        "Budget",
    ] {
        assert!(!user.click(&format!("{view} view")).sees("cannot be drawn"));
    }
}

#[test]
fn a_phase_free_tour_is_labelled_and_never_a_result() {
    let mut user = User::opening("europa-tour");
    quickly(&mut user)
        .pick(&["Moon tour", "Phase-free"])
        .click("Run");
    assert!(user.sees("Phase-free tour: ") && user.sees("these tours have no dates"));
    assert!(user.window().workspace.studies.design.is_none());
    assert!(user.click("Tisserand view").sees("Plot: Tisserand graph"));
    assert!(!user.sees("The mission has changed"));
    assert!(
        user.enter("Price of time", "2")
            .sees("The mission has changed")
    );
}
