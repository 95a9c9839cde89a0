use super::*;
use crate::bodies::small::Class;
use crate::study::optimisation::optimise;

fn near_earth_scan(threads: usize) -> Scan {
    let filter = Filter {
        classes: vec![Class::Aten, Class::Apollo, Class::Amor],
        ..Filter::default()
    };
    let options = RunOptions {
        threads: Some(threads),
        ..RunOptions::default()
    };
    Scan::new(
        &Mission::example("impactor-scan").unwrap(),
        &filter,
        &options,
    )
    .unwrap()
}

fn rows(scan: &Scan, shard: Shard) -> Vec<Row> {
    let mut rows = Vec::new();
    scan.run(&scan.bodies_of(shard), &mut |batch| {
        rows.extend(batch);
        ControlFlow::Continue(())
    })
    .unwrap();
    rows
}

#[test]
fn shards_on_any_threads_add_up_to_the_whole() {
    let whole = rows(&near_earth_scan(2), Shard::WHOLE);
    let mut parts: Vec<Row> = (1..=3)
        .flat_map(|number| rows(&near_earth_scan(1), Shard { number, of: 3 }))
        .collect();
    parts.sort_by_key(|row| row.index);
    assert!(whole.len() >= 10);
    assert_eq!(parts, whole);
}

#[test]
fn a_row_is_as_good_as_a_full_search_of_its_mission() {
    let scan = near_earth_scan(1);
    for row in rows(&scan, Shard { number: 1, of: 4 }) {
        let outcome = scan.outcome(&row).unwrap();
        assert_eq!(outcome.itinerary.cost, row.best.as_ref().unwrap().cost);
        let full = optimise(&outcome.mission, &RunOptions::default())
            .unwrap()
            .itinerary;
        assert!(
            row.is_feasible() == full.is_feasible() && outcome.itinerary.cost < full.cost + 0.01,
            "{}: {}",
            row.body,
            full.cost
        );
    }
}

#[test]
fn the_nearest_miss_leads_the_infeasible_rows() {
    let mut rows = rows(&near_earth_scan(1), Shard::WHOLE);
    rows.sort_by(Row::rank);
    // Icarus is cheaper, but its approach is 100° too dark; 2000 SG344 lacks only 0.14 km²/s².
    assert_eq!(
        rows.iter().find(|row| !row.is_feasible()).unwrap().body,
        "2000 SG344"
    );
}

#[test]
fn a_round_trip_is_scanned_at_its_far_end() {
    let template = Mission::example("apophis-crewed").unwrap();
    let scan = Scan::new(&template, &Filter::default(), &RunOptions::default()).unwrap();
    let mission = scan.mission_for(Catalogue::well_known().find("Bennu").unwrap());
    assert!(
        mission
            .bodies()
            .map(Body::name)
            .eq(["Earth", "Bennu", "Bennu", "Earth"])
    );
}

#[test]
fn a_bound_shuts_out_the_bodies_of_which_it_is_unknown() {
    let mut filter = Filter::default();
    filter.bounds[Measure::Diameter as usize] = Some((0.0, 0.4));
    let catalogue = Catalogue::well_known();
    let names: Vec<&str> = filter
        .select(catalogue)
        .map(|index| &*catalogue.entries[index].name)
        .collect();
    assert!(
        names.contains(&"Apophis") && !names.contains(&"Bennu") && !names.contains(&"1P/Halley")
    );
}
