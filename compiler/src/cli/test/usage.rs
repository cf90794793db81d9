//! Reads a module for `DET`, and for what CurryCheck takes as a misuse of the language.
//!
//! A `DET` or a default rule in the wrong place promises something that nothing keeps, so it fails like
//! a property. `=:<=` and a set function of anything but an operation work here, so they only draw a warning.

use curryc_core::{Name, Symbol};
use curryc_frontend::interface::ValueKind;
use curryc_frontend::typed::{Binding, Expr, ExprKind, Part, Role};
use curryc_frontend::{Environment, Module};
use curryc_syntax::ast::{self, DeclarationKind, TypeKind};
use curryc_syntax::{Diagnostic, Sources, Span};

use super::discovery::{Claim, Property};

#[derive(Default)]
pub struct Usage {
    /// The operations that are declared `DET`, with the lines of their signatures.
    pub deterministic: Vec<(Symbol, u32)>,
    pub faults: Vec<Property>,
    pub warnings: Vec<Diagnostic>,
}

pub fn of(module: &Module, environment: &Environment, sources: &Sources) -> Usage {
    let mut reader = Reader { environment, sources, usage: Usage::default() };
    let written = module.tree.functions.iter().filter(|it| it.definition.span != Span::NOWHERE);
    // The typed tree has no synonyms left, so `DET` shows only in the text.
    let file = written.clone().next().map(|function| function.definition.span.file);
    let syntax = file.and_then(|file| curryc_syntax::parse_module(sources, file, &mut Vec::new()));
    if let Some(syntax) =
        syntax.filter(|_| !module.interface.types.contains_key(&Symbol::from("DET")))
    {
        reader.signatures(&syntax.declarations, true);
    }
    for function in
        written.filter(|it| !matches!(it.role, Role::InstanceMethod { derived: true, .. }))
    {
        let (name, definition) = (function.name.name, &function.definition);
        if let Some(stem) = name.strip_suffix("'default") {
            if !module.interface.values.contains_key(&Symbol::from(stem)) {
                reader.fault(
                    name,
                    definition.span,
                    format!("the module defines no operation `{stem}`"),
                );
            } else if let Some(second) = definition.rules.get(1) {
                reader.fault(
                    name,
                    second.span,
                    "an operation can have only one default rule".into(),
                );
            }
        }
        definition.walk(|part| reader.part(part));
    }
    reader.usage
}

struct Reader<'a> {
    environment: &'a Environment,
    sources: &'a Sources,
    usage: Usage,
}

impl Reader<'_> {
    fn signatures(&mut self, declarations: &[ast::Declaration], is_top_level: bool) {
        for declaration in declarations {
            match &declaration.kind {
                DeclarationKind::Rule(rule) => self.signatures(&rule.right.locals, false),
                DeclarationKind::Signature(names, signature) => {
                    let is_marked = is_top_level && result_is_marked(&signature.ty);
                    for &ast::Ident { name, span } in names {
                        if marks(&signature.ty) > usize::from(is_marked) {
                            let why =
                                "`DET` can only mark the whole result of a top-level operation";
                            self.fault(name, span, why.to_owned());
                        } else if is_marked {
                            self.usage.deterministic.push((name, self.line(span)));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Binding(Binding::Function(var, definition)) if var.name.ends_with("'default") => {
                let why = "only a top-level operation can have a default rule";
                self.fault(var.name, definition.span, why.to_owned());
            }
            Part::Expr(Expr { kind: ExprKind::Global(name, _), span, .. })
                if *name == Name::prelude("=:<=") =>
            {
                let warning =
                    Diagnostic::warning("`=:<=` is only meant to implement functional patterns");
                self.usage
                    .warnings
                    .push(warning.at(*span).help("write a functional pattern, or `=:=`"));
            }
            Part::Expr(Expr { kind: ExprKind::Apply(function, arguments), .. }) => {
                self.usage.warnings.extend(self.set_function(function, &arguments[0]));
            }
            _ => {}
        }
    }

    fn set_function(&self, function: &Expr, argument: &Expr) -> Option<Diagnostic> {
        let ExprKind::Global(set, _) = function.kind else { return None };
        let wanted: usize = set.name.strip_prefix("set")?.parse().ok()?;
        let arity = match argument.kind {
            ExprKind::Global(name, _) => match self.environment.value(name)?.kind {
                ValueKind::Operation { arity, .. } => Some(arity),
                _ => Some(wanted),
            },
            _ => None,
        };
        (set.module == "Control.Search.SetFunctions" && arity != Some(wanted)).then(|| {
            let message =
                format!("`{}` is meant for a top-level operation of arity {wanted}", set.name);
            Diagnostic::warning(message)
                .label(argument.span, "this is none")
                .note("the set also collects the choices of the variables that this mentions")
        })
    }

    fn fault(&mut self, name: Symbol, span: Span, why: String) {
        let (name, line, claim) = (name.to_string(), self.line(span), Claim::Senseless(why));
        self.usage.faults.push(Property { name, line, theorem: String::new(), claim });
    }

    fn line(&self, span: Span) -> u32 {
        self.sources.position(span).map_or(0, |position| position.line)
    }
}

fn result_is_marked(ty: &ast::Type) -> bool {
    match &ty.kind {
        TypeKind::Function(_, result) => result_is_marked(result),
        TypeKind::Apply(head, _) => marks(head) > 0,
        _ => false,
    }
}

/// How often a type mentions `DET`.
fn marks(ty: &ast::Type) -> usize {
    match &ty.kind {
        TypeKind::Name(path) => usize::from(path.name == "DET"),
        TypeKind::Apply(head, arguments) => {
            marks(head) + arguments.iter().map(marks).sum::<usize>()
        }
        TypeKind::Function(parameter, result) => marks(parameter) + marks(result),
        TypeKind::List(element) => marks(element),
        TypeKind::Tuple(components) => components.iter().map(marks).sum(),
        _ => 0,
    }
}
