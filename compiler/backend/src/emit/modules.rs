//! A whole program as the modules of one crate.

use super::code::Code;
use super::description;
use super::module::Module;
use super::survey::{Surroundings, Survey};
use crate::layout::Layout;

/// What the modules have to allow: Curry's names keep their case, and their number of parameters.
pub const ALLOWED_LINTS: &str = "non_snake_case, non_upper_case_globals, dead_code, unused_imports, unused_variables, clippy::all";

/// The path of the static that describes the program.
pub const PROGRAM: &str = "description::PROGRAM";

/// The name and the text of each module. They belong side by side, in a module that imports
/// nothing. From there, [`PROGRAM`] leads to the program, and [`Layout::info`] to an export.
pub fn modules(layout: &Layout, surroundings: Surroundings<'_>) -> Vec<(String, String)> {
    let survey = Survey::of(layout, surroundings);
    let sections = layout.sections.iter();
    let sections = sections.map(|it| (it.name.clone(), Module::of(&survey, it).text(&survey)));
    sections.chain([("description".to_owned(), description::text(&survey))]).collect()
}

/// Modules as the items of one file.
pub fn nested(modules: &[(String, String)], visibility: &str) -> String {
    let mut code = Code::default();
    for (name, text) in modules {
        code.blank();
        let open = code.open(format_args!("{visibility}mod {name}"));
        code.append(text);
        code.close(open);
    }
    code.into_text()
}
