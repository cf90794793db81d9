//! The optimiser: what it must keep, what it must gain, and how its output grows.

mod gains;
mod growth;
mod meaning;

use curryc_core::Program;

/// Optimises, and checks what each stage leaves.
fn optimised(mut program: Program) -> Program {
    curryc_optimiser::optimise_watched(&mut program, &mut |stage, program| {
        if let Err(malformed) = curryc_core::check(program) {
            panic!("after {stage}: {malformed}\n{}", program.functions[&malformed.place]);
        }
    });
    program
}
