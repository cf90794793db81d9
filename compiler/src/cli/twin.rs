//! What is appended to an executable, so that it can say where it goes wrong: its twin, as data.

use curryc_core::{Program, image, varint};
use curryc_frontend::places::Detail;
use curryc_optimiser::Effort;

use crate::session::{Goal, Session};

/// To optimise a twin with more functions would delay a build.
const MOST_OPTIMISED: usize = 1000;

/// Empty if no twin can be made.
pub fn appendix(
    session: &mut Session,
    scope: curryc_core::Symbol,
    goals: &[Goal],
    optimise: bool,
) -> Vec<u8> {
    let effort = std::mem::replace(&mut session.effort, Effort::Brief);
    let mut link = |counts| {
        session.link_with_places(scope, goals, optimise, &Detail { counts, traced: Vec::new() })
    };
    let counting = link(true);
    let is_small = counting.as_ref().is_some_and(|it| it.functions.len() <= MOST_OPTIMISED);
    let quick = (optimise && is_small).then(|| link(false)).flatten();
    // The program itself has had the same warnings.
    session.take_diagnostics();
    session.effort = effort;

    let mut bytes = Vec::new();
    for twin in counting.into_iter().chain(quick) {
        let twin = Program { places: crate::session::carried(&twin.places, true), ..twin };
        varint::write_bytes(&curryc_backend::image(&curryc_backend::flatten(&twin)), &mut bytes);
    }
    bytes.extend((bytes.len() as u64).to_le_bytes());
    bytes.extend(image::MAGIC);
    bytes
}
