//! What the typed tree of a function knows and Core does not: where things are mentioned.

use curryc_core::{Name, Var};
use curryc_frontend::typed::{Binding, Definition, Dictionary, Expr, ExprKind, Part, PatternKind};
use curryc_syntax::Span;
use rustc_hash::FxHashSet;

use crate::obstacle::Obstacle;

#[derive(Default)]
pub struct Survey {
    /// The first construct that has no model.
    pub obstacle: Option<(Obstacle, Span)>,
    /// The operations, constructors and instances that it mentions, in the order of the text.
    pub mentions: Vec<(Name, Span)>,
    free: FxHashSet<Var>,
}

impl Survey {
    pub fn of(definition: &Definition) -> Self {
        let mut survey = Self::default();
        if let Some(rule) = &definition.default_rule {
            survey.meet(Obstacle::DefaultRule, rule.span);
        }
        if let Some(table) = &definition.table {
            survey.meet(Obstacle::Table, table.span);
        }
        definition.walk(|part| match part {
            Part::Binding(Binding::Free(var, ..)) => _ = survey.free.insert(*var),
            Part::Binding(_) => {}
            Part::Pattern(pattern) => match &pattern.kind {
                PatternKind::Constructor(name, _) => survey.mentions.push((*name, pattern.span)),
                PatternKind::Call(head, _) => survey.meet(Obstacle::FunctionalPattern, head.span),
                _ => {}
            },
            Part::Expr(expr) => survey.expr(expr),
        });
        survey
    }

    fn meet(&mut self, obstacle: Obstacle, span: Span) {
        self.obstacle.get_or_insert((obstacle, span));
    }

    fn expr(&mut self, expr: &Expr) {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Free => self.meet(Obstacle::FreeVariable, span),
            ExprKind::Local(var, _) if self.free.contains(var) => {
                self.meet(Obstacle::FreeVariable, span);
            }
            ExprKind::Local(_, dictionaries) => self.dictionaries(dictionaries, span),
            ExprKind::Global(name, dictionaries) => {
                self.mentions.push((*name, span));
                self.dictionaries(dictionaries, span);
            }
            ExprKind::Constructor(name) => self.mentions.push((*name, span)),
            ExprKind::Do { monad, .. } => self.dictionaries(std::slice::from_ref(monad), span),
            _ => {}
        }
    }

    fn dictionaries(&mut self, dictionaries: &[Dictionary], span: Span) {
        for dictionary in dictionaries {
            match dictionary {
                Dictionary::Parameter(_) => {}
                Dictionary::Instance(name, context) => {
                    self.mentions.push((*name, span));
                    self.dictionaries(context, span);
                }
                Dictionary::Superclass { of, .. } => {
                    self.dictionaries(std::slice::from_ref(of), span);
                }
            }
        }
    }
}
