//! Bayesian diagnosis with `PFLP`. Rust has the parts and the alarms, and Curry has the model.
//!
//! `cargo run -p alarm -- login search` names the alarms that ring.

curry_lang::include_curry!("Alarm.curry");

const PARTS: [(&str, f64); 3] = [("database", 0.01), ("cache", 0.05), ("index", 0.02)];
const ALARMS: [(&str, &[&str]); 3] =
    [("login", &["database", "cache"]), ("search", &["database", "index"]), ("home", &["cache"])];

fn parts() -> [Part; 3] {
    PARTS.map(|(part, downtime)| Part { part: part.into(), downtime })
}

fn probe(watched: &[&str]) -> Probe {
    Probe { watches: watched.iter().map(|&part| part.into()).collect(), noise: 0.05 }
}

/// The explanations of what rings, the most probable first.
fn diagnose(ringing: &[String]) -> Result<Vec<(Vec<String>, f64)>, curry_lang::Error> {
    let seen =
        ALARMS.map(|(name, watched)| (probe(watched), ringing.iter().any(|rings| rings == name)));
    let mut explanations = outages(parts(), seen).first()?;
    explanations.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(explanations)
}

fn main() -> Result<(), curry_lang::Error> {
    let ringing: Vec<_> = std::env::args().skip(1).collect();
    for (broken, probability) in diagnose(&ringing)?.iter().take(3) {
        let broken = if broken.is_empty() { "nothing".into() } else { broken.join(" and ") };
        println!("{:5.1}%  {broken} is down", 100.0 * probability);
    }
    Ok(())
}

#[test]
fn the_answers_follow_bayes_rule() {
    let explanations = diagnose(&["login".into(), "search".into()]).unwrap();
    let of = |broken: &[&str]| explanations.iter().find(|(own, _)| own == broken).unwrap().1;
    let odds = (0.01 * 0.95 * 0.95) / (0.99 * 0.05 * 0.05);
    assert_eq!(explanations[0].0, ["database"]);
    assert!((of(&["database"]) / of(&[]) - odds).abs() < 1e-9);
    let silence = quiet(parts(), probe(&["cache"])).first().unwrap();
    assert!((silence - (0.95 * 0.95 + 0.05 * 0.05)).abs() < 1e-12);
}
