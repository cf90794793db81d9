//! Record syntax, which becomes constructors with their arguments in order.

use curryc_core::{OrderedMap, Symbol};
use curryc_syntax::ast::{self, FieldBinding, Path};
use curryc_syntax::{Diagnostic, Span};

use super::Resolver;
use super::pattern::Binder;
use super::tree::{CaseKind, Expr, ExprKind, Group, PatternKind, Rule};
use crate::environment::namespace::Namespace;
use crate::interface::{Constructor, TypeDefinition, ValueKind};
use crate::report::listed;

impl<'a> Resolver<'a> {
    /// A construction, whose omitted fields are free, or an update.
    pub(super) fn record(
        &mut self,
        head: &ast::Expr,
        fields: &[FieldBinding],
        span: Span,
    ) -> Option<ExprKind> {
        let mut values = self.fields(fields, |this, value| this.expr(value));
        let path = match head.kind {
            ast::ExprKind::Name(path) if self.scope.is_constructor(path) => path,
            ast::ExprKind::Name(path)
                if self.locals.get(path.name).is_none()
                    && self.scope.constructor_behind_fields(path).is_some() =>
            {
                path
            }
            _ => {
                let record = self.expr(head);
                return self.update(record, fields, values, span);
            }
        };
        let constructor = self.constructor_with(path, fields)?;
        let arguments = (0..constructor.fields.len()).map(|index| {
            let label = constructor.labels.get(index).copied();
            label
                .and_then(|label| values.swap_remove(&label))
                .unwrap_or(ExprKind::Free(label).at(span))
        });
        Some(
            ExprKind::Constructor(constructor.name)
                .at(path.span)
                .apply(arguments.collect(), span)
                .kind,
        )
    }

    pub(super) fn record_pattern(
        &mut self,
        path: Path,
        fields: &[FieldBinding],
        span: Span,
        binder: &mut Binder,
    ) -> Option<PatternKind> {
        let mut patterns = self.fields(fields, |this, pattern| this.pattern(pattern, binder));
        let constructor = self.constructor_with(path, fields)?;
        let arguments = (0..constructor.fields.len()).map(|index| {
            let written =
                constructor.labels.get(index).and_then(|label| patterns.swap_remove(label));
            written.unwrap_or(PatternKind::Wildcard.at(span))
        });
        Some(PatternKind::Constructor(constructor.name, arguments.collect()))
    }

    fn fields<T>(
        &mut self,
        fields: &[FieldBinding],
        mut resolve: impl FnMut(&mut Self, &ast::Expr) -> T,
    ) -> OrderedMap<Symbol, T> {
        let mut resolved = OrderedMap::default();
        for FieldBinding { label, value } in fields {
            if resolved.insert(label.name, resolve(self, value)).is_some() {
                let diagnostic = Diagnostic::error(format!("the field `{label}` is given twice"));
                self.report
                    .error(diagnostic.label(label.span, "given again here").help("remove one"));
            }
        }
        resolved
    }

    /// The constructor of that name, which must have all these fields.
    fn constructor_with(&mut self, path: Path, fields: &[FieldBinding]) -> Option<&'a Constructor> {
        let name = match self.value(path) {
            Some(value) => value.name,
            None => self.scope.find(Namespace::Value, "the constructor ", path, self.report)?,
        };
        let Some((constructor, _)) = self.scope.environment.constructor(name) else {
            let diagnostic = Diagnostic::error(format!("`{path}` is not a constructor"));
            self.report.error(
                diagnostic.label(path.span, "only a constructor can have fields in a pattern"),
            );
            return None;
        };
        let labels = &constructor.labels;
        for FieldBinding { label, .. } in
            fields.iter().filter(|field| !labels.contains(&field.label.name))
        {
            let diagnostic =
                Diagnostic::error(format!("`{path}` has no field `{label}`")).at(label.span);
            let note = match labels[..] {
                [] => format!("`{path}` is not declared with labels"),
                _ => format!("it has {}", listed(labels, "and")),
            };
            self.report.misspelt(diagnostic.note(note), label.name, labels.iter().copied());
        }
        Some(constructor)
    }

    /// `r { b = e }` is `let v = e in fcase r of C a _ -> C a v`, for each `C` with all the fields.
    fn update(
        &mut self,
        record: Expr,
        fields: &[FieldBinding],
        values: OrderedMap<Symbol, Expr>,
        span: Span,
    ) -> Option<ExprKind> {
        let definition = self.updated_type(fields, span)?;
        let has_all = |c: &&Constructor| values.keys().all(|label| c.labels.contains(label));
        let constructors: Vec<&Constructor> =
            definition.constructors().iter().filter(has_all).collect();
        if constructors.is_empty() {
            let (name, labels) = (definition.name.name, listed(values.keys(), "and"));
            self.report.error(
                Diagnostic::error(format!("no constructor of `{name}` has {labels}")).at(span),
            );
            return None;
        }
        let mut shared = Vec::new();
        let mut uses: OrderedMap<Symbol, Vec<Expr>> = OrderedMap::default();
        for (label, value) in values {
            if constructors.len() == 1 {
                uses.insert(label, vec![value]);
                continue;
            }
            let (var, span) = (self.variables.fresh(label), value.span);
            uses.insert(
                label,
                constructors.iter().map(|_| ExprKind::Local(var).at(span)).collect(),
            );
            shared.push(Group::single(var, span, vec![Rule::made_up(Vec::new(), value)]));
        }
        let alternatives = constructors.iter().map(|constructor| {
            let fields = constructor.labels.iter().map(|label| {
                match uses.get_mut(label).and_then(Vec::pop) {
                    Some(value) => (PatternKind::Wildcard.at(span), value),
                    None => {
                        let var = self.variables.fresh(*label);
                        (PatternKind::Variable(var).at(span), ExprKind::Local(var).at(span))
                    }
                }
            });
            let (patterns, arguments) = fields.unzip();
            let pattern = PatternKind::Constructor(constructor.name, patterns).at(span);
            Rule::made_up(
                vec![pattern],
                ExprKind::Constructor(constructor.name).at(span).apply(arguments, span),
            )
        });
        let case = ExprKind::Case(
            CaseKind::Update(definition.name),
            record.into(),
            alternatives.collect(),
        );
        Some(if shared.is_empty() { case } else { ExprKind::Let(shared, case.at(span).into()) })
    }

    /// The type that the first label belongs to. A local variable never hides a label.
    fn updated_type(&mut self, fields: &[FieldBinding], span: Span) -> Option<&'a TypeDefinition> {
        if fields.is_empty() {
            self.report.error(
                Diagnostic::error("this update names no field")
                    .at(span)
                    .help("leave out the braces"),
            );
        }
        let environment = self.scope.environment;
        let types = fields.iter().map(|FieldBinding { label, .. }| {
            let name = self.scope.find(Namespace::Value, "the field ", *label, self.report)?;
            if let ValueKind::Label { data_type } = environment.value(name)?.kind {
                return environment.type_definition(data_type);
            }
            self.report
                .error(Diagnostic::error(format!("`{label}` is not a field")).at(label.span));
            None
        });
        let types: Vec<_> = types.collect();
        types.into_iter().collect::<Option<Vec<_>>>()?.first().copied()
    }
}
