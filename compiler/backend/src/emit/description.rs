//! The module `description`, whose static `PROGRAM` tells the runtime of constructors and goals.

use std::fmt::Write;

use curryc_core::GoalKind;

use super::code::Code;
use super::survey::Survey;

pub fn text(survey: &Survey<'_>) -> String {
    let (layout, mut code) = (survey.layout, Code::default());
    code.line(survey.import());
    code.blank();
    code.line("pub static PROGRAM: Program = Program {");
    code.line("    constructors: &[");
    for (name, it) in layout.program.declared_constructors() {
        let (name, id) = (name.name.as_str(), it.id);
        let mut value =
            format!("Constructor::new({name:?}, {}, {}, {})", it.arity, it.index, it.siblings);
        if !it.labels.is_empty() {
            _ = write!(value, ".labelled(&{:?})", it.labels);
        }
        if let Some(precedence) = it.infix {
            _ = write!(value, ".infix({precedence})");
        }
        code.line(format_args!("        ({id}, {value}),"));
    }
    code.line("    ],");
    code.line("    goals: &[");
    for goal in &layout.program.goals {
        let kind = if goal.kind == GoalKind::Lines { "Lines" } else { "Action" };
        code.line("        Goal {");
        code.line(format_args!("            text: {:?},", goal.text));
        code.line(format_args!("            sources: {:?},", goal.sources));
        code.line(format_args!("            kind: GoalKind::{kind},"));
        code.line(format_args!("            function: &super::{},", layout.info(goal.function)));
        code.line("        },");
    }
    code.line("    ],");
    code.line(format_args!("    places: {:?},", layout.program.places));
    code.line("    slots: Slots::new(),");
    code.line("};");
    code.into_text()
}
