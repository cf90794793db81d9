//! The operations of the bundled modules that the Coq library defines.

use curryc_core::{Name, Operation};

use crate::needs::Needs;
use crate::sets;
use crate::term::{Callee, Claim, Head};

pub fn apply() -> Head {
    Head { name: Name::prelude("apply"), kind: Callee::Apply }
}

pub fn choice() -> Head {
    Head { name: Name::prelude("?"), kind: Callee::Choice }
}

/// What stands for the bundled operation of that name, unless it is translated from its rules.
pub fn named(name: Name) -> Option<Head> {
    let library = |text| Callee::Library(text, Needs::empty());
    let kind = match (name.module.as_str(), name.name.as_str()) {
        ("Prelude", "failed") => return Some(Head::failed()),
        ("Prelude", "?") => return Some(choice()),
        ("Prelude", "apply") => return Some(apply()),
        ("Prelude", "seq") => library("seq"),
        ("Prelude", "ensureNotFree") => library("ensure_not_free"),
        ("Prelude", external) => return operation(Operation::of_external(external)?),
        ("Test.Prop", operator) => Callee::Claim(claim(operator)?),
        _ => return None,
    };
    Some(Head { name, kind })
}

pub fn operation(operation: Operation) -> Option<Head> {
    use Operation::*;
    let kind = match operation {
        IntAdd | IntSubtract | IntMultiply | IntEqual | IntLess | IntAtMost | IntToFloat
        | IntToChar | IntShows | CharToInt | CharEqual | CharLess | CharAtMost | FloatAdd
        | FloatSubtract | FloatMultiply | FloatDivide | FloatEqual | FloatLess | FloatAtMost
        | FloatNegate | FloatSqrt | FloatFromDecimal => {
            Callee::Library(operation.name(), Needs::empty())
        }
        IntDiv | IntMod | IntQuot | IntRem | FloatTruncate | FloatRound | Error => {
            Callee::Library(operation.name(), Needs::RAISES)
        }
        Unreadable => Callee::Library("read_failure", Needs::FAILS),
        Both => Callee::Library("conjunction", Needs::FAILS),
        NormalForm | GroundNormalForm => Callee::NormalForm,
        Unify => Callee::Unify,
        Values => return Some(Head { name: sets::name("prim_values"), kind: Callee::Set }),
        Outside => return Some(Head { name: sets::name("prim_outside"), kind: Callee::Outside }),
        _ => return None,
    };
    Some(Head { name: Name::prelude(&format!("prim_{}", operation.name())), kind })
}

fn claim(operator: &str) -> Option<Claim> {
    Some(match operator {
        "-=-" => Claim::OfValues("same_value"),
        "<~>" => Claim::OfValues("same_set"),
        "<~~>" => Claim::OfValues("same_multiset"),
        "~>" => Claim::OfValues("has_values_of"),
        "<~" => Claim::OfValues("values_among"),
        "#" => Claim::OfValues("has_exactly"),
        "#<" => Claim::OfValues("has_fewer_than"),
        "#>" => Claim::OfValues("has_more_than"),
        "failing" => Claim::OfValues("has_no_value"),
        "successful" => Claim::OfValues("has_a_value"),
        "deterministic" => Claim::OfValues("has_one_value"),
        "is" => Claim::Tested("one_value_passes"),
        "isAlways" => Claim::Tested("every_value_passes"),
        "isEventually" => Claim::Tested("some_value_passes"),
        "always" => Claim::OfCondition("always_true"),
        "eventually" => Claim::OfCondition("sometimes_true"),
        "uniquely" => Claim::OfCondition("uniquely_true"),
        "==>" => Claim::Implication,
        "label" | "classify" | "trivial" | "collect" | "collectAs" => Claim::Statistics,
        _ => return None,
    })
}
