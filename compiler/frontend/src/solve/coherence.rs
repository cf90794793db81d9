//! Checks that the instances which a module writes agree with all others that it sees.

use curryc_core::Name;
use curryc_syntax::{Diagnostic, Span};

use crate::Environment;
use crate::interface::{Dependency, Instance};
use crate::report::Report;
use crate::solve::instances::{Instances, gives_way, is_special_case};
use crate::solve::table::{Node, Table, Ty};

/// Each pair is reported once, at the later instance.
pub fn check(
    written: &[(Name, Span)],
    environment: &Environment,
    instances: &Instances,
    report: &mut Report,
) {
    for &(name, span) in written {
        let Some(instance) = environment.instance(name) else { continue };
        let Some((class, parameters)) = environment.class(instance.head.class) else { continue };
        let head = instance.head.arguments.first().and_then(|first| first.constructor());
        let earlier = |names: &[Name]| -> Vec<&Instance> {
            let others = names.iter().filter_map(|&other| environment.instance(other));
            others
                .filter(|other| other.name.module != name.module || other.place < instance.place)
                .filter(|other| !gives_way(other, instance, environment))
                .collect()
        };
        let same_head = earlier(instances.with_head(instance.head.class, head));
        if let Some(other) = same_head
            .iter()
            .find(|other| is_special_case(instance, other) && is_special_case(other, instance))
        {
            report.error(
                Diagnostic::error(format!("there is an instance `{}` already", instance.head))
                    .label(span, "defined again here")
                    .note(format!("the first is {}", location(other, name)))
                    .help("for a second behaviour, wrap the type in a `newtype`"),
            );
            continue;
        }
        for dependency in &class.dependencies {
            let head = head.filter(|_| dependency.from.contains(&0)).map(Node::Constructor);
            let others = earlier(&instances.candidates(instance.head.class, head));
            if let Some(other) = others.iter().find(|other| conflict(instance, other, dependency)) {
                report.error(
                    Diagnostic::error(format!(
                        "this instance breaks the dependency `{}`",
                        dependency.written(parameters)
                    ))
                    .at(span)
                    .note(format!(
                        "there is also `{}`, {}",
                        other.head,
                        location(other, name)
                    )),
                );
            }
        }
    }
}

fn location(instance: &Instance, seen_from: Name) -> String {
    match instance.name.module == seen_from.module {
        true => format!("in line {}", instance.place.line),
        false => format!("in the module `{}`", instance.name.module),
    }
}

/// Whether two instances can agree on what decides, and differ in what is decided.
fn conflict(first: &Instance, second: &Instance, dependency: &Dependency) -> bool {
    let mut table = Table::default();
    let [first, second] = [first, second].map(|instance| {
        let unknowns: Vec<Ty> =
            instance.variables.iter().map(|_| table.add(Node::Unknown(0))).collect();
        table.import_all(&instance.head.arguments, &instance.variables, &unknowns)
    });
    let mut agree =
        |positions: &[usize]| positions.iter().all(|&p| table.unify(first[p], second[p]).is_ok());
    agree(&dependency.from) && !agree(&dependency.to)
}
