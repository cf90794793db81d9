//! Patterns, which the parser has read as expressions.

use curryc_core::{Literal, Name, OrderedMap, Symbol, Var, builtin};
use curryc_syntax::ast::{self, ExprKind, Extension, Ident, Path};
use curryc_syntax::{Diagnostic, Span};

use super::Resolver;
use super::fixity::{Grouped, Side};
use super::locals::{Local, LocalKind};
use super::tree::{Pattern, PatternKind};
use crate::declare::block::{Chain, Parameter};
use crate::environment::namespace::Namespace;
use crate::interface::ValueKind;
use crate::limits::{PATTERN_SIZE, pattern_too_large};
use crate::report::count;

/// Where patterns stand. Only those of a rule may call operations and repeat variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Rule,
    /// Such as "a lambda".
    Other(&'static str),
}

/// What is known about the patterns of one rule so far.
pub struct Binder {
    site: Site,
    variables: OrderedMap<Symbol, Local>,
    /// The heads of functional patterns, and whether an operation of that name is in scope.
    calls: Vec<(Path, bool)>,
    in_call: bool,
    in_lazy: bool,
    /// How many parts the patterns have.
    size: usize,
}

impl Resolver<'_> {
    /// Resolves patterns that stand side by side, and brings their variables into scope.
    pub(super) fn bind_patterns(&mut self, parameters: &[Parameter], site: Site) -> Vec<Pattern> {
        let (patterns, variables) = self.with_binder(site, |this, binder| {
            parameters.iter().map(|parameter| this.parameter(*parameter, binder)).collect()
        });
        variables.into_iter().for_each(|local| self.locals.bind(local));
        patterns
    }

    /// A pattern outside a rule, and its variables.
    pub(super) fn lone_pattern(
        &mut self,
        written: &ast::Expr,
        site: &'static str,
    ) -> (Pattern, Vec<Local>) {
        self.with_binder(Site::Other(site), |this, binder| this.pattern(written, binder))
    }

    fn with_binder<T>(
        &mut self,
        site: Site,
        resolve: impl FnOnce(&mut Self, &mut Binder) -> T,
    ) -> (T, Vec<Local>) {
        let (variables, calls) = Default::default();
        let mut binder = Binder { site, variables, calls, in_call: false, in_lazy: false, size: 0 };
        let resolved = resolve(self, &mut binder);
        for (path, is_operation) in binder.calls {
            let own = binder.variables.get(&path.name);
            let local = own
                .or(self.locals.get(path.name).filter(|local| local.kind != LocalKind::Function));
            match local.filter(|_| path.qualifier.is_none()) {
                Some(variable) => self.report.error(applied_variable(path, variable.span)),
                None if is_operation => {}
                None => self.not_applicable(path),
            }
        }
        (resolved, binder.variables.into_values().collect())
    }

    fn not_applicable(&mut self, path: Path) {
        let what = if path.name.starts_with(char::is_lowercase) { "" } else { "the constructor " };
        self.scope.find(Namespace::Value, what, path, self.report);
    }

    fn parameter(&mut self, parameter: Parameter, binder: &mut Binder) -> Pattern {
        match parameter {
            Parameter::Whole(written) => self.pattern(written, binder),
            Parameter::Before(chain, operator) => {
                self.pattern_chain(chain, Some(Side::Before(operator)), binder)
            }
            Parameter::After(operator, chain) => {
                self.pattern_chain(chain, Some(Side::After(operator)), binder)
            }
        }
    }

    pub(super) fn pattern(&mut self, written: &ast::Expr, binder: &mut Binder) -> Pattern {
        let before = binder.size;
        binder.size += match &written.kind {
            ExprKind::Literal(Literal::String(text)) => 1 + text.chars().count(),
            ExprKind::Operators(operators) => operators.rest.len(),
            _ => 1,
        };
        if binder.size <= PATTERN_SIZE {
            return self.pattern_kind(written, binder).at(written.span);
        } else if before <= PATTERN_SIZE {
            self.report.error(pattern_too_large(written.span));
        }
        PatternKind::Wildcard.at(written.span)
    }

    fn patterns<'b>(
        &mut self,
        written: impl IntoIterator<Item = &'b ast::Expr>,
        binder: &mut Binder,
    ) -> Vec<Pattern> {
        written.into_iter().map(|pattern| self.pattern(pattern, binder)).collect()
    }

    fn pattern_kind(&mut self, written: &ast::Expr, binder: &mut Binder) -> PatternKind {
        let span = written.span;
        match &written.kind {
            ExprKind::Wildcard | ExprKind::Missing => PatternKind::Wildcard,
            ExprKind::Literal(number @ Literal::Int(_)) => PatternKind::Number(number.clone()),
            ExprKind::Literal(literal) => PatternKind::Literal(literal.clone()),
            ExprKind::Name(path)
                if path.qualifier.is_none() && !self.scope.is_constructor(*path) =>
            {
                PatternKind::Variable(self.variable(Ident { name: path.name, span }, binder))
            }
            ExprKind::Name(_) | ExprKind::Apply(..) | ExprKind::TupleConstructor(_) => {
                let (head, arguments) = spine(written);
                match head.kind {
                    ExprKind::Name(path) => self.applied(path, span, binder, |this, binder| {
                        this.patterns(arguments, binder)
                    }),
                    ExprKind::TupleConstructor(size) => {
                        let arguments = self.patterns(arguments, binder);
                        self.constructor_pattern(builtin::tuple(size), size, arguments, span)
                    }
                    _ => self.not_a_pattern(
                        "only a constructor or an operation can be applied here",
                        head.span,
                    ),
                }
            }
            ExprKind::Operators(operators) => {
                self.pattern_chain(Chain::of(operators), None, binder).kind
            }
            ExprKind::Parenthesised(inner) => self.pattern(inner, binder).kind,
            ExprKind::Tuple(components) => PatternKind::Constructor(
                builtin::tuple(components.len()),
                self.patterns(components, binder),
            ),
            ExprKind::List(elements) if elements.is_empty() => {
                PatternKind::Constructor(builtin::nil(), Vec::new())
            }
            ExprKind::List(elements) => PatternKind::List(self.patterns(elements, binder)),
            ExprKind::Record(head, fields) => match head.kind {
                ExprKind::Name(path) => {
                    self.record_pattern(path, fields, span, binder).unwrap_or(PatternKind::Wildcard)
                }
                _ => self.not_a_pattern("only a constructor can have fields here", head.span),
            },
            ExprKind::As(name, _) if self.scope.is_constructor((*name).into()) => {
                self.not_a_pattern("only a variable can stand before `@`", name.span)
            }
            ExprKind::As(name, inner) => {
                PatternKind::As(self.variable(*name, binder), self.pattern(inner, binder).into())
            }
            ExprKind::Lazy(_) if binder.in_call => {
                self.not_a_pattern("`~` cannot stand inside a functional pattern", span)
            }
            ExprKind::Lazy(inner) => {
                let outer = std::mem::replace(&mut binder.in_lazy, true);
                let inner = self.pattern(inner, binder);
                binder.in_lazy = outer;
                PatternKind::Lazy(inner.into())
            }
            ExprKind::Typed(..) => {
                self.not_a_pattern("a type belongs in a signature of its own", span)
            }
            _ => self.not_a_pattern("test it in a guard instead, with `==` or `=:=`", span),
        }
    }

    fn pattern_chain(&mut self, chain: Chain, side: Option<Side>, binder: &mut Binder) -> Pattern {
        match self.group(chain, side) {
            Some(grouped) => self.grouped_pattern(&grouped, binder),
            None => PatternKind::Wildcard.at(chain.first.expr.span),
        }
    }

    fn grouped_pattern(&mut self, grouped: &Grouped, binder: &mut Binder) -> Pattern {
        let kind = match grouped {
            Grouped::Operand(written) => self.pattern(written, binder).kind,
            Grouped::Negation(_, operand, span) => match self.grouped_pattern(operand, binder).kind
            {
                PatternKind::Number(Literal::Int(number)) => {
                    PatternKind::Number(Literal::Int(-number))
                }
                PatternKind::Literal(Literal::Float(number)) => {
                    PatternKind::Literal(Literal::Float(-number))
                }
                _ => self.not_a_pattern("only a number can have a minus sign here", *span),
            },
            Grouped::Binary(left, operator, right, span) => {
                self.applied(operator.path, *span, binder, |this, binder| {
                    vec![this.grouped_pattern(left, binder), this.grouped_pattern(right, binder)]
                })
            }
        };
        kind.at(grouped.span())
    }

    fn variable(&mut self, name: Ident, binder: &mut Binder) -> Var {
        let Some(earlier) = binder.variables.get_mut(&name.name) else {
            let var = self.variables.fresh(name.name);
            binder.variables.insert(name.name, Local::new(var, name.span, LocalKind::Parameter));
            return var;
        };
        earlier.used = true;
        let Site::Other(site) = binder.site else { return earlier.var };
        self.report.error(
            Diagnostic::error(format!("`{name}` cannot be bound twice by {site}"))
                .label(name.span, "bound again here")
                .label(earlier.span, "first bound here")
                .help("use two variables, and compare them in a guard"),
        );
        earlier.var
    }

    /// A constructor or an operation with its arguments.
    fn applied(
        &mut self,
        head: Path,
        span: Span,
        binder: &mut Binder,
        arguments: impl FnOnce(&mut Self, &mut Binder) -> Vec<Pattern>,
    ) -> PatternKind {
        let is_local = head.qualifier.is_none() && self.locals.get(head.name).is_some();
        let value = if is_local { self.scope.value(head) } else { self.value(head) };
        if let Some(value) = value
            && let ValueKind::Constructor { arity, .. } = value.kind
        {
            let arguments = arguments(self, binder);
            return self.constructor_pattern(value.name, arity, arguments, span);
        }
        let is_operation = value.is_some() || is_local;
        let (site, nested) = (
            if binder.in_lazy { Site::Other("a lazy pattern") } else { binder.site },
            binder.in_call,
        );
        if is_operation && !nested {
            self.refuse_under(Extension::NoFunctionalPatterns, "functional patterns", span);
        }
        binder.in_call |= is_operation;
        let arguments = arguments(self, binder);
        binder.in_call = nested;
        match site {
            Site::Other(site) if is_operation && !nested => self.report.error(
                Diagnostic::error(format!("a functional pattern cannot stand in {site}"))
                    .label(head.span, format!("`{head}` is not a constructor"))
                    .help("define a local function with this pattern, and call that"),
            ),
            _ => binder.calls.push((head, is_operation)),
        }
        match is_operation {
            true => PatternKind::Call(self.name(head, true).into(), arguments),
            false => PatternKind::Wildcard,
        }
    }

    fn constructor_pattern(
        &mut self,
        name: Name,
        arity: usize,
        arguments: Vec<Pattern>,
        span: Span,
    ) -> PatternKind {
        if arguments.len() != arity {
            let help = match arguments.len() {
                0 => "put the constructor and its arguments in parentheses",
                given if given < arity => "write `_` for each argument that does not matter",
                _ => "put an argument that has arguments of its own in parentheses",
            };
            self.report.error(
                Diagnostic::error(format!(
                    "the constructor `{}` takes {}",
                    name.name,
                    count(arity, "argument")
                ))
                .label(span, format!("given {}", count(arguments.len(), "argument")))
                .help(help),
            );
        }
        PatternKind::Constructor(name, arguments)
    }

    fn not_a_pattern(&mut self, why: &str, span: Span) -> PatternKind {
        self.report.error(Diagnostic::error("this is not a pattern").label(span, why));
        PatternKind::Wildcard
    }
}

/// What is applied, and to what.
fn spine(written: &ast::Expr) -> (&ast::Expr, Vec<&ast::Expr>) {
    match &written.kind {
        ExprKind::Parenthesised(inner) => spine(inner),
        ExprKind::Apply(function, more) => {
            let (head, mut arguments) = spine(function);
            arguments.extend(more);
            (head, arguments)
        }
        _ => (written, Vec::new()),
    }
}

fn applied_variable(path: Path, binding: Span) -> Diagnostic {
    Diagnostic::error(format!("the variable `{path}` cannot be applied in a pattern"))
        .label(path.span, "a functional pattern can call only operations that rules define")
        .label(binding, "bound here")
        .help(format!("take the argument as a variable `v`, and write a guard such as `| {path} x =:<= v`, with `where x free`"))
}
