//! Poses seeded random missions through the binary. No feasible result may be unphysical or worse
//! than its own search, and nearly all must refine.
//!
//! `GRANDTOUR_RANDOM_MISSIONS` sets how many there are and `GRANDTOUR_RANDOM_SEED` the seed of the
//! first. `--nocapture` shows the counts.

mod physics;
mod pose;

use rayon::prelude::*;
use serde_json::Value;

use crate::support::*;
use pose::Posed;

const DEFAULT_MISSIONS: u64 = 12;
/// Keeps each search short, and unlike a cap on evaluations the same with and without the polish.
const MIGRATIONS: u32 = 3;
/// The search reads a resampled ephemeris, so its costs differ from the result's by about this share.
const COST_WITHIN: f64 = 1e-5;

#[derive(Default)]
struct Verdict {
    is_feasible: bool,
    is_same_search: bool,
    faults: Vec<String>,
    failed_refinement: Option<String>,
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

fn mission_text(posed: &Posed, polishes: bool) -> String {
    posed.text(&format!(
        "search: (effort: Quick, migrations: {MIGRATIONS}, polish: {polishes})"
    ))
}

/// The result of a command that must end as feasible or as infeasible, with what it complained of.
fn result_of(folder: &Folder, command: &str) -> Result<(Value, String), String> {
    let arguments: Vec<&str> = command.split(' ').chain(["--json"]).collect();
    let run = folder.run(&arguments);
    let complaint = run.stderr.lines().last().unwrap_or_default().to_owned();
    match (run.code, serde_json::from_str::<Value>(&run.stdout)) {
        (Some(0), Ok(result)) if result["feasible"] == true => Ok((result, complaint)),
        (Some(3), Ok(result)) => Ok((result, complaint)),
        (code, _) => Err(format!("`{command}` ends with {code:?}: {}", run.stderr)),
    }
}

/// After a default bound is widened the search goes on from the polished point, so the two runs part.
fn is_same_search(result: &Value, unpolished: &Value) -> bool {
    result["history"] == unpolished["history"]
}

fn search_faults(result: &Value, unpolished: &Value) -> Vec<String> {
    let cost = match result["feasible"] == true {
        true => number(&result["cost"]),
        false => f64::INFINITY,
    };
    let samples = result["history"]["overall"]["samples"].as_array().unwrap();
    let plotted = samples.last().filter(|_| cost.is_finite());
    let rivals = [
        (
            "without the polish",
            (unpolished["feasible"] == true && is_same_search(result, unpolished))
                .then_some(&unpolished["cost"]),
        ),
        ("in the history", plotted.map(|sample| &sample["best"])),
    ];
    let fault = |(name, rival): (&str, Option<&Value>)| {
        let rival = rival?.as_f64()?;
        (cost > rival + COST_WITHIN * rival.abs().max(1.0))
            .then(|| format!("it costs {cost}, against {rival} {name}"))
    };
    rivals.into_iter().filter_map(fault).collect()
}

fn judge(posed: &Posed, verdict: &mut Verdict) -> Result<(), String> {
    let folder = Folder::new();
    folder.write("m.ron", mission_text(posed, true));
    folder.write("unpolished.ron", mission_text(posed, false));
    let (conic, _) = result_of(&folder, "run m.ron --threads 1 -o r.json")?;
    let (unpolished, _) = result_of(&folder, "run unpolished.ron --threads 1")?;
    verdict.faults = search_faults(&conic, &unpolished);
    verdict.is_same_search = is_same_search(&conic, &unpolished);
    verdict.is_feasible = conic["feasible"] == true;
    if !verdict.is_feasible {
        return Ok(());
    }
    verdict.faults.extend(physics::faults(posed, &conic));

    let (refined, complaint) = result_of(&folder, "refine r.json")?;
    if refined["fidelity"] == "continuous" && refined["feasible"] == true {
        let faults = physics::faults(posed, &refined).into_iter();
        verdict
            .faults
            .extend(faults.map(|fault| format!("once refined, {fault}")));
    } else {
        verdict.failed_refinement = Some(complaint);
    }
    Ok(())
}

#[test]
fn random_missions_are_physical_and_refine() {
    let first = setting("GRANDTOUR_RANDOM_SEED", 1);
    let missions = setting("GRANDTOUR_RANDOM_MISSIONS", DEFAULT_MISSIONS);
    let try_seed = |seed: u64| {
        let (posed, mut verdict) = (Posed::random(seed), Verdict::default());
        if let Err(fault) = judge(&posed, &mut verdict) {
            verdict.faults.push(fault);
        }
        let faults = verdict.faults.iter().map(|fault| format!("fault: {fault}"));
        let failure = verdict
            .failed_refinement
            .iter()
            .map(|cause| format!("not refined: {cause}"));
        let findings: Vec<String> = faults.chain(failure).collect();
        if !findings.is_empty() {
            println!(
                "seed {seed}\n{}\n{}\n",
                findings.join("\n"),
                mission_text(&posed, true)
            );
        }
        verdict
    };
    let verdicts: Vec<Verdict> = (first..first + missions)
        .into_par_iter()
        .map(try_seed)
        .collect();

    let count =
        |holds: fn(&Verdict) -> bool| verdicts.iter().filter(|verdict| holds(verdict)).count();
    let feasible = count(|verdict| verdict.is_feasible);
    let faulty = count(|verdict| !verdict.faults.is_empty());
    let failed = count(|verdict| verdict.failed_refinement.is_some());
    println!(
        "{missions} missions, {feasible} feasible, {faulty} with faults, {failed} failed refinements"
    );
    let compared = count(|verdict| verdict.is_same_search);
    println!("{compared} could be compared with the same search unpolished");
    assert!(2 * compared + 1 >= verdicts.len());
    assert_eq!(faulty, 0);
    assert!(failed <= (feasible / 20).max(1));
}
