//! Instances: the types of their methods, and the dictionaries of their superclasses.

use curryc_core::Name;
use curryc_syntax::ast::Warning;
use curryc_syntax::{Diagnostic, Span, prefix_form};
use rustc_hash::FxHashSet;

use super::Inference;
use super::finish::Finisher;
use super::generalise::Promise;
use crate::declare::method_name;
use crate::report::listed;
use crate::solve::Reason;
use crate::solve::table::Predicate;
use crate::typed::{self, Implementation};
use crate::types::{Scheme, Type};

impl Inference<'_> {
    /// `functions` are those of the module.
    pub(super) fn instance(
        &mut self,
        name: Name,
        span: Span,
        functions: &FxHashSet<Name>,
    ) -> Option<typed::Instance> {
        let instance = self.solver.environment.instance(name)?;
        let (class, _) = self.solver.environment.class(instance.head.class)?;
        // The arguments of the head pass through `check_against` as the components of a tuple.
        let ty = Type::tuple(instance.head.arguments.clone());
        let scheme =
            Scheme { variables: instance.variables.clone(), context: instance.context.clone(), ty };
        let (mut superclasses, _, dictionaries) =
            self.check_against(&scheme, Promise::Instance(name), |this, ty| {
                let head = Predicate {
                    class: instance.head.class,
                    arguments: this.solver.table.arguments(ty),
                };
                let superclasses = this.solver.superclasses(&head).into_iter();
                superclasses
                    .map(|superclass| this.want(superclass, span, Reason::Instance(head.class)))
                    .collect()
            });
        self.solve_rest_by_terms();
        Finisher::new(self, &[], &mut typed::Types::default()).dictionaries(&mut superclasses);
        self.conclude(span);
        // A draft has no derived methods, and their names would be interned for good.
        let has_own = !(instance.derived && self.report.draft.is_some());
        let own = |method| has_own.then(|| method_name(name, method));
        let methods = class.methods.iter().map(|method| match own(method.name) {
            Some(own) if functions.contains(&own) => Implementation::Own(own),
            _ => method.default.map_or(Implementation::Missing, Implementation::Default),
        });
        let methods: Vec<_> = methods.collect();
        let missing = class
            .methods
            .iter()
            .zip(&methods)
            .filter(|(_, method)| **method == Implementation::Missing);
        let missing: Vec<_> = missing.map(|(method, _)| prefix_form(&method.name.name)).collect();
        if !missing.is_empty() && has_own {
            self.report.warn(
                Warning::MissingMethods,
                Diagnostic::warning(format!("this instance lacks {}", listed(missing, "and")))
                    .label(span, "a call of what it lacks is an error"),
            );
        }
        Some(typed::Instance {
            name,
            class: instance.head.class,
            dictionaries,
            superclasses,
            methods,
            span,
        })
    }
}
