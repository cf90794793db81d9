//! The constraints that a module from before Curry 3 could not have written.
//!
//! Curry 2 had no `Data`, and Curry 1 had no classes: any term could be unified, compared and shown. Where
//! such a module lacks an instance, it gets one that looks at the terms themselves, and so suits every type.

use curryc_core::Name;
use curryc_syntax::{Diagnostic, ast};

use super::Inference;
use crate::load::OLDER_PRELUDE;
use crate::solve::Wanted;
use crate::solve::table::{Namer, Predicate};
use crate::types::Type;

impl Inference<'_> {
    /// For what is left at the top level.
    pub(super) fn solve_rest_by_terms(&mut self) {
        let mut rest = std::mem::take(&mut self.wanted);
        rest.retain(|wanted| !self.solve_by_terms(wanted));
        self.wanted = rest;
    }

    /// Tells whether it has solved the constraint, with a warning. The tree must not be finished yet.
    pub(super) fn solve_by_terms(&mut self, wanted: &Wanted) -> bool {
        let class = wanted.predicate.class;
        let is_on_terms = ["Data", "Eq", "Ord", "Show"].map(Name::prelude).contains(&class);
        if !self.report.is_older || !is_on_terms || wanted.origin.is_endless() {
            return false;
        }
        let mut namer = Namer::of(&self.solver.table, &wanted.predicate.arguments);
        let missing = self.solver.constraint(&wanted.predicate, &mut namer);
        let is_code = |ty: &Type| ty.as_function().is_some() || ty.as_prelude("IO").is_some();
        if missing.arguments.iter().any(is_code) {
            return false;
        }
        let any = Type::Constructor(Name::new(OLDER_PRELUDE, "AnyTerm"), Vec::new());
        let any = Type::Constructor(Name::new(crate::lower::RUST_INSTANCES, "Opaque"), vec![any]);
        let predicate =
            Predicate { class, arguments: vec![self.solver.table.import(&any, &[], &[])] };
        let is_solved =
            self.solver.simplify(vec![Wanted { predicate, ..wanted.clone() }]).is_empty();
        if is_solved {
            let warning = Diagnostic::warning(format!("Curry 3 needs `{missing}` here"))
                .label(wanted.origin.span, "this goes by the constructors, as it did before")
                .help("add the constraint to the signature, or derive the instance");
            self.report.warn(ast::Warning::OlderModules, warning);
        }
        is_solved
    }
}
