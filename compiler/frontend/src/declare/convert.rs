//! Turns written types into [`Type`]s: looks names up, checks kinds and expands synonyms.

use curryc_core::{OrderedMap, OrderedSet, Symbol, builtin};
use curryc_syntax::ast::{self, Ident, Path, TypeKind, Warning};
use curryc_syntax::{Diagnostic, Fix, Span};

use super::determined::check_determined;
use super::kinds::Kinds;
use crate::environment::namespace::Namespace;
use crate::interface::{Shape, TypeDefinition};
use crate::limits::{TYPE_SIZE, type_too_large};
use crate::report::{Report, count, did_you_mean, equivalents};
use crate::scope::Scope;
use crate::solve::table::Ty;
use crate::types::{Constraint, Kind, Scheme, Type, arrow};

/// A checked signature, and where it was written.
#[derive(Debug)]
pub struct Signature {
    pub scheme: Scheme,
    pub span: Span,
}

/// Checks a signature that stands on its own.
pub fn signature(written: &ast::QualifiedType, scope: &Scope, report: &mut Report) -> Signature {
    let (mut kinds, errors) = (Kinds::default(), report.errors());
    let scheme = Converter::new(scope, &mut kinds, report).open().scheme(written);
    if report.errors() == errors {
        check_determined(&scheme, written.span, scope.environment, report);
    }
    Signature { scheme, span: written.span }
}

/// After an error it goes on, with the unit in place of what was wrong.
pub struct Converter<'a> {
    scope: &'a Scope<'a>,
    kinds: &'a mut Kinds,
    report: &'a mut Report,
    /// The type variables so far, with their kinds.
    variables: OrderedMap<Symbol, Ty>,
    /// Whether a name that is no type is a new variable, as in a signature.
    open: bool,
}

impl<'a> Converter<'a> {
    pub fn new(scope: &'a Scope<'a>, kinds: &'a mut Kinds, report: &'a mut Report) -> Self {
        Self { scope, kinds, report, variables: OrderedMap::default(), open: false }
    }

    pub fn open(self) -> Self {
        Self { open: true, ..self }
    }

    /// Binds the parameters of a type or class that is being declared.
    pub fn inside(mut self, definition: &TypeDefinition) -> Self {
        let (kinds, _) = self.kinds.of(definition);
        self.variables.extend(definition.parameters.iter().copied().zip(kinds));
        self
    }

    pub fn variables(&self) -> Vec<Symbol> {
        self.variables.keys().copied().collect()
    }

    pub fn scheme(&mut self, written: &ast::QualifiedType) -> Scheme {
        let context = self.context(&written.context);
        let ty = self.value_type(&written.ty);
        Scheme { variables: self.variables(), context, ty }
    }

    pub fn context(&mut self, written: &[ast::Constraint]) -> Vec<Constraint> {
        let context: OrderedSet<_> = written.iter().filter_map(|c| self.constraint(c)).collect();
        context.into_iter().collect()
    }

    pub fn constraint(&mut self, written: &ast::Constraint) -> Option<Constraint> {
        let class = self.class(written.class)?;
        let (kinds, _) = self.kinds.of(class);
        if kinds.len() != written.arguments.len() {
            let (name, takes) = (written.class, count(kinds.len(), "type"));
            self.report.error(
                Diagnostic::error(format!("the class `{name}` takes {takes}"))
                    .label(
                        written.span,
                        format!("given {}", count(written.arguments.len(), "type")),
                    )
                    .help("put a type that has arguments in parentheses"),
            );
            return None;
        }
        let arguments = written.arguments.iter().zip(kinds).map(|(ty, kind)| self.whole(ty, kind));
        Some(Constraint { class: class.name, arguments: arguments.collect() })
    }

    pub fn class(&mut self, path: Path) -> Option<&'a TypeDefinition> {
        let name = self.scope.find(Namespace::Type, "the class ", path, self.report)?;
        let definition = self.scope.environment.type_definition(name)?;
        if definition.class().is_none() {
            let message = format!("`{path}` is a type, not a class");
            self.report
                .error(Diagnostic::error(message).label(path.span, "a class is needed here"));
            return None;
        }
        Some(definition)
    }

    /// A type of kind `*`.
    pub fn value_type(&mut self, written: &ast::Type) -> Type {
        let star = self.kinds.import(&Kind::Type);
        self.whole(written, star)
    }

    pub fn whole(&mut self, written: &ast::Type, kind: Ty) -> Type {
        let mut size = 0;
        let ty = self.convert(written, kind, &mut size);
        if size > TYPE_SIZE {
            self.report.error(type_too_large(written.span));
            return unit();
        }
        ty
    }

    /// Adds the size of the result to `size`, and gives up once that is beyond the limit.
    fn convert(&mut self, written: &ast::Type, kind: Ty, size: &mut usize) -> Type {
        let (head, arguments) = spine(written);
        let Some((applied, mut found)) = self.head(head) else {
            for argument in arguments {
                let kind = self.kinds.fresh();
                self.convert(argument, kind, size);
            }
            return unit();
        };
        let before = *size;
        let mut converted = Vec::new();
        for argument in &arguments {
            let Some((parameter, result)) = self.kinds.split(found) else {
                self.report.error(too_many_arguments(
                    &applied,
                    converted.len(),
                    arguments.len(),
                    written.span,
                ));
                return unit();
            };
            let start = *size;
            converted.push((self.convert(argument, parameter, size), *size - start));
            found = result;
        }
        *size += 1;
        let definition =
            applied.constructor().and_then(|name| self.scope.environment.type_definition(name));
        if let Some(TypeDefinition { shape: Shape::Synonym(..), parameters, name, .. }) = definition
            && arguments.len() < parameters.len()
        {
            self.report.error(partial_synonym(name.name, parameters.len(), written.span));
            return unit();
        }
        self.kinds.expect(kind, found, &applied, written.span, self.report);
        match definition {
            _ if *size > TYPE_SIZE => unit(),
            Some(TypeDefinition { shape: Shape::Synonym(body, _), parameters, .. }) => {
                *size = before;
                expand(body, parameters, converted, size)
            }
            _ => applied.apply(converted.into_iter().map(|(ty, _)| ty)),
        }
    }

    /// What is applied in a type, and its kind.
    fn head(&mut self, head: &ast::Type) -> Option<(Type, Ty)> {
        let (name, arity) = match &head.kind {
            TypeKind::Name(path) => return self.named(*path),
            TypeKind::Anonymous if self.open => {
                let name = format!("_{}", self.variables.len() + 1);
                return Some(self.new_variable(name.into()));
            }
            TypeKind::Anonymous => {
                let diagnostic = Diagnostic::error("`_` can stand for a type only in a signature");
                self.report.error(
                    diagnostic.at(head.span).help("name the type, or add a parameter for it"),
                );
                return None;
            }
            TypeKind::Function(..) | TypeKind::FunctionConstructor => (arrow(), 2),
            TypeKind::List(_) | TypeKind::ListConstructor => (builtin::nil(), 1),
            TypeKind::Tuple(components) => (builtin::tuple(components.len()), components.len()),
            TypeKind::TupleConstructor(size) => (builtin::tuple(*size), *size),
            TypeKind::Apply(..) => return None,
        };
        Some((Type::Constructor(name, Vec::new()), self.kinds.first_order(arity)))
    }

    fn named(&mut self, path: Path) -> Option<(Type, Ty)> {
        if path.qualifier.is_none() {
            if let Some(&kind) = self.variables.get(&path.name) {
                return Some((Type::variable(path.name), kind));
            }
            if self.scope.meanings(Namespace::Type, path).is_empty() {
                return self.unknown_name(path);
            }
        }
        let name = self.scope.find(Namespace::Type, "the type ", path, self.report)?;
        let definition = self.scope.environment.type_definition(name)?;
        if definition.class().is_some() {
            self.report.error(
                Diagnostic::error(format!("`{path}` is a class, not a type"))
                    .label(path.span, "a type is needed here")
                    .help(format!("a constraint stands before the type, as in `{path} a => a`")),
            );
            return None;
        }
        Some((Type::Constructor(name, Vec::new()), self.kinds.whole(definition)))
    }

    fn unknown_name(&mut self, path: Path) -> Option<(Type, Ty)> {
        let capital = path.name.starts_with(char::is_uppercase);
        if self.open {
            let is_word = path.name.chars().filter(|c| c.is_alphabetic()).count() > 1;
            if capital && is_word || equivalents::rust_type(&path.name).is_some() {
                self.warn_of_variable(path);
            }
            return Some(self.new_variable(path.name));
        }
        let diagnostic = match capital {
            true => Diagnostic::error(format!("the type `{path}` is not defined")).at(path.span),
            false => Diagnostic::error(format!("the type variable `{path}` is not defined"))
                .label(path.span, "not a parameter of this declaration")
                .help(format!("add `{path}` after the name that is declared")),
        };
        self.scope.undefined(Namespace::Type, path, diagnostic, &self.variables(), self.report);
        None
    }

    fn warn_of_variable(&mut self, path: Path) {
        let message = format!("there is no type `{path}`, so this is a type variable");
        let warning = Diagnostic::warning(message).at(path.span);
        let warning = if let Some((help, fix)) = self.scope.out_of_reach(Namespace::Type, path) {
            warning.help(help).fixes(fix)
        } else {
            let import = Fix::Import { name: path.name, modules: Vec::new() };
            match self.report.suggestion(path.name, self.scope.names(Namespace::Type, None)) {
                None if self.report.pragmas.is_in_rust => warning.help(format!(
                    "for a type of Rust's, declare `#[rust({path})] data {path} = ...` or `#[rust({path})] external data {path}`"
                )),
                None => {
                    warning.help("define or import the type, or write the variable in lower case")
                }
                meant => did_you_mean(warning, path.name, meant),
            }
            .fixes([import])
        };
        self.report.warn(Warning::CaseMode, warning);
    }

    fn new_variable(&mut self, name: Symbol) -> (Type, Ty) {
        let kind = self.kinds.fresh();
        (Type::variable(name), *self.variables.entry(name).or_insert(kind))
    }
}

fn unit() -> Type {
    Type::tuple(Vec::new())
}

/// What is applied in a type, and to what. `a -> b`, `[a]` and a tuple are their own heads.
pub fn spine(written: &ast::Type) -> (&ast::Type, Vec<&ast::Type>) {
    match &written.kind {
        TypeKind::Apply(function, more) => {
            let (head, mut arguments) = spine(function);
            arguments.extend(more);
            (head, arguments)
        }
        TypeKind::Function(parameter, result) => (written, vec![parameter, result]),
        TypeKind::List(element) => (written, vec![element]),
        TypeKind::Tuple(components) => (written, components.iter().collect()),
        _ => (written, Vec::new()),
    }
}

/// A synonym's body at arguments of the given sizes. It is measured before it is built.
fn expand(
    body: &Type,
    parameters: &[Symbol],
    arguments: Vec<(Type, usize)>,
    size: &mut usize,
) -> Type {
    let (mut arguments, sizes): (Vec<Type>, Vec<usize>) = arguments.into_iter().unzip();
    *size += sizes[parameters.len()..].iter().sum::<usize>();
    body.walk(&mut |part| {
        let is = |name: &Symbol| matches!(part, Type::Variable(variable, _) if variable == name);
        *size += parameters.iter().position(is).map_or(1, |position| sizes[position]);
    });
    if *size > TYPE_SIZE {
        return unit();
    }
    let further = arguments.split_off(parameters.len());
    body.substitute(parameters, &arguments).apply(further)
}

/// The names of parameters, with one of its own for each `_`.
pub fn parameter_names(parameters: &[Ident], report: &mut Report) -> Vec<Symbol> {
    let mut names: OrderedMap<Symbol, Span> = OrderedMap::default();
    for (index, &parameter) in parameters.iter().enumerate() {
        let earlier = names.get(&parameter.name).copied();
        if let Some(earlier) = earlier {
            report.duplicate("the parameter", parameter, earlier);
        }
        let mut name = parameter.name;
        while name == "_" || names.contains_key(&name) {
            name = format!("{name}{}", index + 1).into();
        }
        names.insert(name, parameter.span);
    }
    names.into_keys().collect()
}

fn too_many_arguments(head: &Type, takes: usize, given: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the type `{head}` takes {}", count(takes, "argument")))
        .label(span, format!("given {}", count(given, "argument")))
        .help("an arrow or parentheses may be missing")
}

fn partial_synonym(name: Symbol, takes: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the synonym `{name}` needs {}", count(takes, "argument")))
        .label(span, "a synonym cannot be applied partially")
        .help("to pass it without arguments, declare it with `newtype`")
}

/// The names that a type mentions.
pub fn mentioned(written: &ast::Type, paths: &mut Vec<Path>) {
    let (head, arguments) = spine(written);
    if let TypeKind::Name(path) = head.kind {
        paths.push(path);
    }
    for argument in arguments {
        mentioned(argument, paths);
    }
}
