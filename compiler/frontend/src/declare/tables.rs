//! Gives each `TABLE` pragma to its operation.

use curryc_syntax::Diagnostic;
use curryc_syntax::ast::Table;

use super::Declarer;

impl Declarer<'_, '_> {
    /// Needs the operations, and no methods yet.
    pub(super) fn tables(&mut self, tables: &[Table]) {
        for &table in tables {
            let (name, functions) = (table.name, &mut self.declared.functions);
            match functions.iter_mut().find(|it| it.name.name == name.name && !it.rules.is_empty())
            {
                Some(function) => {
                    if let Some(earlier) = function.table.replace(table) {
                        self.report.duplicate("the table of", name, earlier.name.span);
                    }
                }
                None => {
                    let diagnostic = Diagnostic::error(format!("`{name}` cannot have a table"))
                        .label(name.span, "no operation with rules at the top level of this module")
                        .note("the forms are `TABLE f`, `TABLE minimum f` and `TABLE maximum f`");
                    let names = functions.iter().map(|it| it.name.name);
                    let modes = ["minimum", "maximum"].map(Into::into);
                    let others = names.chain(modes).filter(|other| *other != name.name);
                    self.report.misspelt(diagnostic, name.name, others);
                }
            }
        }
    }
}
