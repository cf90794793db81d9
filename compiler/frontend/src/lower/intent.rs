//! Tells rules that overlap on purpose from those whose author expects only the first to apply.

use curryc_core::{Name, builtin};
use rustc_hash::FxHashSet;

use crate::typed::{Body, Expr, ExprKind, Pattern, PatternKind, Rule};

/// For two rules that overlap. The first `covers` the second if its constructors let pass all that
/// those of the second do.
///
/// It is meant if both give the same, if the second states a condition of its own, or if the second
/// could otherwise never apply. `True` against `False` is not, unless both have conditions.
pub(super) fn is_meant(first: &Rule, second: &Rule, covers: bool) -> bool {
    let (first_is_open, second_is_open) = (!has_condition(first), !has_condition(second));
    match (constant(first), constant(second)) {
        (Some(one), Some(other)) if one == other => true,
        (Some(one), Some(_)) if [true, false].map(builtin::boolean).contains(&one) => {
            !first_is_open && !second_is_open
        }
        _ => !second_is_open || first_is_open && covers,
    }
}

/// Whether the rules only say when something holds, so that it is to fail elsewhere.
pub(super) fn only_affirm(rules: &[Rule]) -> bool {
    rules.iter().all(|rule| constant(rule) == Some(builtin::boolean(true)))
}

/// The constructor without fields that is the rule's only result.
fn constant(rule: &Rule) -> Option<Name> {
    let value = match &rule.right.body {
        Body::Plain(value) => value,
        Body::Guarded(guarded) if guarded.len() == 1 => &guarded[0].1,
        Body::Guarded(_) => return None,
    };
    if let ExprKind::Constructor(name) = value.kind { Some(name) } else { None }
}

/// Whether more than its constructors decides if it applies.
fn has_condition(rule: &Rule) -> bool {
    let always = |guard: &Expr| match guard.kind {
        ExprKind::Global(name, _) => name == Name::prelude("otherwise"),
        ExprKind::Constructor(name) => name == builtin::boolean(true),
        _ => false,
    };
    if matches!(&rule.right.body, Body::Guarded(all) if !all.iter().any(|(guard, _)| always(guard)))
    {
        return true;
    }
    let (mut pending, mut seen): (Vec<&Pattern>, _) =
        (rule.patterns.iter().collect(), FxHashSet::default());
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Call(..) => return true,
            PatternKind::Variable(var) if !seen.insert(*var) => return true,
            PatternKind::Constructor(_, parts) | PatternKind::List(parts) => pending.extend(parts),
            PatternKind::As(_, inner) => pending.push(inner),
            _ => {}
        }
    }
    false
}
