//! The optimiser, stage by stage.

use curryc::session::on_large_stack;
use curryc_tests::{case, link, repository};

#[test]
fn every_stage_leaves_well_formed_core() {
    let mut faults = Vec::new();
    for case in case::below(&repository().join("tests/cases")) {
        let goals: Vec<_> = case.goals.iter().map(|goal| goal.text.clone()).collect();
        if goals.is_empty() {
            continue;
        }
        on_large_stack(|| {
            let Ok(mut program) = link(&case.path, &goals) else { return };
            let mut first = None;
            curryc_optimiser::optimise_watched(&mut program, &mut |stage, program| {
                if first.is_none()
                    && let Err(malformed) = curryc_core::check(program)
                {
                    first = Some(format!(
                        "{}, {stage}: {malformed}\n{}",
                        case.path.display(),
                        program.functions[&malformed.place]
                    ));
                }
            });
            faults.extend(first);
        });
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
