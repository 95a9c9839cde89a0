//! Solves the flown missions again from their facts in `assets/flown/`, and stores the solutions.
//!
//! `cargo run --release --example rebuild_flown`

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/flown/solved.json");
    std::fs::write(file, grandtour::internal::rebuild_flown()?)?;
    println!("wrote {file}");
    Ok(())
}
