//! Sorts a list of declarations by what they define.
//!
//! The parser cannot tell `f x = ...` from the pattern binding `Just x = ...`. Here the constructors
//! are known, so each left side is split into a name and its parameters, or left as a pattern.

use curryc_core::{Fixity, OrderedMap, Symbol};
use curryc_syntax::ast::{
    self, Declaration, DeclarationKind, Doc, Expr, ExprKind, Ident, Operand, Path, QualifiedType,
    Warning,
};
use curryc_syntax::{Diagnostic, Span};

use crate::report::{Report, count};

/// The declarations of a module, a class, an instance, a `let` or a `where`.
#[derive(Default)]
pub struct Block<'a> {
    /// Variables too, as functions without parameters.
    pub functions: OrderedMap<Symbol, Equations<'a>>,
    pub patterns: Vec<&'a ast::Rule>,
    pub free: Vec<Ident>,
    pub externals: Vec<(Ident, &'a Doc)>,
    pub signatures: OrderedMap<Symbol, WrittenSignature<'a>>,
}

#[derive(Clone, Copy)]
pub struct WrittenSignature<'a> {
    pub name: Ident,
    pub ty: &'a QualifiedType,
    pub doc: &'a Doc,
}

/// The rules of one function. There is at least one, and all have equally many parameters.
pub struct Equations<'a> {
    pub name: Ident,
    pub doc: &'a Doc,
    pub rules: Vec<Equation<'a>>,
}

pub struct Equation<'a> {
    pub parameters: Vec<Parameter<'a>>,
    pub right: &'a ast::RightSide,
    /// The left side.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Whole(&'a Expr),
    /// What stands before the operator that is defined.
    Before(Chain<'a>, Path),
    After(Path, Chain<'a>),
}

/// Operands with operators between them.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub first: &'a Operand,
    pub rest: &'a [(Path, Operand)],
}

impl Equations<'_> {
    pub fn arity(&self) -> usize {
        self.rules[0].parameters.len()
    }
}

impl<'a> Block<'a> {
    /// Each of `readings` says which names are constructors. The first under which a left side
    /// defines a function is taken.
    pub fn new(
        declarations: &'a [Declaration],
        readings: &[&dyn Fn(Path) -> bool],
        report: &mut Report,
    ) -> Self {
        let mut block = Self::default();
        let mut previous = None;
        for Declaration { kind, doc, .. } in declarations {
            match kind {
                DeclarationKind::Rule(rule) => {
                    let split = readings.iter().find_map(|reading| split(&rule.left, reading));
                    let Some((name, parameters)) = split else {
                        block.patterns.push(rule);
                        continue;
                    };
                    let equation =
                        Equation { parameters, right: &rule.right, span: rule.left.span };
                    let adjacent = previous.replace(name.name) == Some(name.name);
                    block.add_equation(name, doc, equation, adjacent, report);
                }
                DeclarationKind::Signature(names, ty) => {
                    for &name in names {
                        let signature = WrittenSignature { name, ty, doc };
                        if let Some(earlier) = block.signatures.insert(name.name, signature) {
                            report.duplicate("the signature of", name, earlier.name.span);
                        }
                    }
                }
                DeclarationKind::Free(names) => block.free.extend(names),
                DeclarationKind::External(names) => {
                    block.externals.extend(names.iter().map(|&name| (name, doc)));
                }
                _ => {}
            }
        }
        block
    }

    fn add_equation(
        &mut self,
        name: Ident,
        doc: &'a Doc,
        equation: Equation<'a>,
        adjacent: bool,
        report: &mut Report,
    ) {
        let Some(earlier) = self.functions.get_mut(&name.name) else {
            self.functions.insert(name.name, Equations { name, doc, rules: vec![equation] });
            return;
        };
        if equation.parameters.len() != earlier.arity() {
            return report.error(different_arity(name.name, &equation, &earlier.rules[0]));
        }
        if !adjacent {
            report.warn(
                Warning::DisjoinedRules,
                Diagnostic::warning(format!("the rules of `{name}` stand apart"))
                    .label(name.span, "this is one more rule, not a new operation")
                    .label(earlier.name.span, "the first rule")
                    .help("put the rules together, or rename one"),
            );
        }
        earlier.rules.push(equation);
    }
}

pub fn different_arity(name: Symbol, equation: &Equation, first: &Equation) -> Diagnostic {
    let has =
        |equation: &Equation| format!("has {}", count(equation.parameters.len(), "parameter"));
    Diagnostic::error(format!("the rules of `{name}` differ in their number of parameters"))
        .label(equation.span, has(equation))
        .label(first.span, has(first))
        .help("give every rule the same number; a constructor and its arguments need parentheses")
}

/// Reports a signature or a fixity for something that is not defined beside it.
pub fn without_definition(
    what: &str,
    name: Ident,
    defined: impl IntoIterator<Item = Symbol>,
    report: &mut Report,
) {
    let diagnostic = Diagnostic::error(format!("`{name}` has a {what}, but no definition"))
        .at(name.span)
        .help(format!("define it beside its {what}, or remove that"));
    report.misspelt(diagnostic, name.name, defined);
}

/// The fixities that some declarations give.
pub fn fixities<'a>(
    declarations: impl IntoIterator<Item = &'a Declaration>,
    report: &mut Report,
) -> OrderedMap<Symbol, (Ident, Fixity)> {
    let mut fixities = OrderedMap::default();
    for declaration in declarations {
        let DeclarationKind::Fixity(fixity, names) = &declaration.kind else { continue };
        for &name in names {
            if let Some((earlier, _)) = fixities.insert(name.name, (name, *fixity)) {
                report.duplicate("the fixity of", name, earlier.span);
            }
        }
    }
    fixities
}

/// The function that a left side defines, and its parameters.
pub fn split<'a>(
    left: &'a Expr,
    is_constructor: &dyn Fn(Path) -> bool,
) -> Option<(Ident, Vec<Parameter<'a>>)> {
    let definable = |path: Path| {
        let free = path.qualifier.is_none() && !is_constructor(path);
        free.then_some(Ident { name: path.name, span: path.span })
    };
    match &left.kind {
        ExprKind::Name(path) => Some((definable(*path)?, Vec::new())),
        ExprKind::Apply(function, arguments) => {
            let function = match &function.kind {
                ExprKind::Parenthesised(inner) => inner,
                _ => function,
            };
            let (name, mut parameters) = split(function, is_constructor)?;
            parameters.extend(arguments.iter().map(Parameter::Whole));
            Some((name, parameters))
        }
        ExprKind::Operators(operators) => {
            let ast::Operators { first, rest } = &**operators;
            let mut candidates = rest.iter().enumerate();
            let (index, name) =
                candidates.find_map(|(i, (path, _))| Some((i, definable(*path)?)))?;
            let before = Chain { first, rest: &rest[..index] };
            let after = Chain { first: &rest[index].1, rest: &rest[index + 1..] };
            let operator = name.into();
            Some((
                name,
                vec![Parameter::Before(before, operator), Parameter::After(operator, after)],
            ))
        }
        _ => None,
    }
}
