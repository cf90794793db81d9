//! Checks a module for an editor, which needs its names and types whatever errors it has.
//!
//! The messages are those of a check. Where that would stop, a draft goes on in silence.

use std::sync::Arc;

use curryc_core::Symbol;
use curryc_syntax::Mended;

use super::readings::{self, Attempt};
use super::{Frontend, Provider, passes};
use crate::index::{self, Index};
use crate::interface::Doubts;
use crate::report::Report;
use crate::scope::Scope;
use crate::{Interface, Module};

/// What is known of a module that may have errors. Other drafts can import it, but no program.
pub struct Draft {
    /// It has no code. Its tree has every written function, with the types that were found.
    pub module: Arc<Module>,
    pub index: Index,
}

impl Draft {
    /// That of a module of which nothing is known.
    pub fn empty(name: Symbol) -> Self {
        let doubts = Doubts { untyped: Vec::new(), in_declarations: true };
        let interface = Interface { name, doubts, ..Interface::default() };
        let module = Module { interface, tree: Default::default(), code: Default::default() };
        Self { module: module.into(), index: Index::default() }
    }
}

impl<P: Provider> Frontend<P> {
    /// Checks a module of `sources` under that name. Its syntax errors are not reported again.
    pub fn draft(&mut self, mended: &Mended, name: Symbol, bundled: bool) -> Draft {
        let Mended { module, damage } = mended;
        self.failed.clear();
        let Some((empty, has_imports)) = self.prepare(module, name, bundled, None) else {
            return Draft::empty(name);
        };
        let imported = || self.environment.modules().map(|it| &it.interface.doubts);
        let is_closed = damage.is_wide || !has_imports || imported().any(|it| it.in_declarations);
        let has_guesses = !damage.spans.is_empty() || imported().any(|it| !it.untyped.is_empty());
        let Attempt { mut interface, tree, mut report, index } = readings::best(module, |module| {
            self.environment.open(empty.clone());
            let mut report = Report::new(&module.pragmas);
            (report.draft, report.is_closed) = (Some(damage.clone()), is_closed);
            let tree =
                passes::module(module, None, &mut self.environment, &self.sources, &mut report);
            let index = index::of(module, &Scope::new(&self.environment, name), &self.sources);
            Attempt { interface: self.environment.close(), tree, report, index }
        });
        interface.doubts.in_declarations = report.is_closed;
        // Lowering, which finds the warnings about patterns, relies on a well-typed tree.
        if is_closed || has_guesses {
            report.hide_error();
        }
        let (interface, _) = self.conclude(module, interface, tree.as_ref(), report);
        let (tree, code) = (tree.unwrap_or_default().into(), Default::default());
        Draft { module: Module { interface, tree, code }.into(), index }
    }
}
