//! Data types, synonyms and classes.
//!
//! All names are entered first, with empty definitions. These are filled in a group at a time, in
//! the order of their dependencies, and the kinds of a group are inferred together.

use curryc_core::graph::components;
use curryc_core::{Name, OrderedMap, Symbol};
use curryc_syntax::ast::{
    self, ConstructorForm, DataKind, Declaration, DeclarationKind, Ident, Path,
};
use curryc_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::convert::{Converter, mentioned, parameter_names};
use super::determined::check_determined;
use super::kinds::Kinds;
use super::{DataType, Declarer, place};
use crate::environment::builtin::{DEFAULT_FIXITY, constructor_scheme};
use crate::interface::{Class, Constructor, Dependency, Method, Shape, TypeDefinition, ValueKind};
use crate::limits::{WIDTH, too_wide};
use crate::report::listed;
use crate::scope::Scope;
use crate::types::{Constraint, Kind, Scheme, Type};

struct Written<'a> {
    name: Ident,
    parameters: &'a [Ident],
    kind: &'a DeclarationKind,
}

impl<'a> Declarer<'a, '_> {
    pub(super) fn types(&mut self, declarations: &'a [Declaration]) {
        let written = self.enter_names(declarations);
        let module = self.module;
        let own = |from: &Written, path: &Path| match path.qualifier {
            None if from.parameters.iter().any(|parameter| parameter.name == path.name) => None,
            Some(qualifier) if qualifier != module => None,
            _ => written.get_index_of(&path.name),
        };
        let (mut edges, mut unfoldings) = (Vec::new(), Vec::new());
        for (index, from) in written.values().enumerate() {
            edges.extend(
                mentions(from.kind).iter().filter_map(|path| Some((index, own(from, path)?))),
            );
            unfoldings.extend(
                unfolds_to(from.kind).iter().filter_map(|path| Some((index, own(from, path)?))),
            );
        }
        // A synonym is ready after those that it expands to. One on a cycle never is.
        let mut ranks = vec![None; written.len()];
        for (rank, component) in components(written.len(), unfoldings).into_iter().enumerate() {
            match component.cyclic {
                true => {
                    self.cycle(component.members.iter().map(|&index| &written[index]).collect())
                }
                false => ranks[component.members[0]] = Some(rank),
            }
        }
        for mut group in components(written.len(), edges).into_iter().map(|group| group.members) {
            let is_synonym =
                |index: usize| matches!(written[index].kind, DeclarationKind::Synonym(_));
            group.sort_by_key(
                |&index| if is_synonym(index) { (0, ranks[index]) } else { (1, None) },
            );
            self.group(
                &group
                    .iter()
                    .map(|&index| (&written[index], ranks[index].is_none()))
                    .collect::<Vec<_>>(),
            );
        }
    }

    fn enter_names(&mut self, declarations: &'a [Declaration]) -> OrderedMap<Symbol, Written<'a>> {
        let mut written: OrderedMap<Symbol, Written> = OrderedMap::default();
        for Declaration { kind, doc, .. } in declarations {
            let (name, parameters, shape) = match kind {
                DeclarationKind::Data(data) => (data.name, &data.parameters, Shape::External),
                DeclarationKind::Synonym(synonym) => {
                    let shape = Shape::Synonym(Type::tuple(Vec::new()), Kind::Type);
                    (synonym.name, &synonym.parameters, shape)
                }
                DeclarationKind::Class(class) => {
                    (class.name, &class.parameters, Shape::Class(Class::default()))
                }
                _ => continue,
            };
            if let Some(earlier) = written.get(&name.name) {
                self.report.duplicate("the type or class", name, earlier.name.span);
                continue;
            }
            if let Some((name, parts)) = widths(name, parameters, kind)
                .find_map(|(name, parts, count)| (count > WIDTH).then_some((name, parts)))
            {
                self.report.error(too_wide(name, parts));
                continue;
            }
            written.insert(name.name, Written { name, parameters, kind });
            let definition = TypeDefinition {
                name: self.own(name.name),
                parameters: parameter_names(parameters, self.report),
                kinds: vec![Kind::Type; parameters.len()],
                shape,
                doc: doc.clone(),
                place: place(self.sources, name.span),
            };
            self.environment.own().types.insert(name.name, definition.into());
        }
        written
    }

    fn cycle(&mut self, members: Vec<&Written>) {
        let names = listed(members.iter().map(|member| member.name), "and");
        let diagnostic = match (members[0].kind, members.len()) {
            (DeclarationKind::Class(_), 1) => {
                Diagnostic::error(format!("{names} is its own superclass"))
            }
            (DeclarationKind::Class(_), _) => {
                Diagnostic::error(format!("{names} are superclasses of each other"))
            }
            (_, 1) => Diagnostic::error(format!("the synonym {names} contains itself")),
            _ => Diagnostic::error(format!("the synonyms {names} contain each other")),
        };
        let help = match members[0].kind {
            DeclarationKind::Class(_) => "take a superclass away",
            _ => "declare a recursive type with `data` or `newtype`",
        };
        let diagnostic =
            members.iter().take(8).fold(diagnostic, |d, member| d.at(member.name.span));
        self.report.error(diagnostic.help(help));
    }

    /// Declares types that mention each other. Each comes with whether it lies on a forbidden cycle.
    fn group(&mut self, group: &[(&Written<'a>, bool)]) {
        let mut kinds = Kinds::default();
        for (written, _) in group {
            kinds.assume(self.definition(written.name));
        }
        let errors = self.report.errors();
        let mut methods = Vec::new();
        for &(written, cyclic) in group {
            match written.kind {
                DeclarationKind::Synonym(synonym) if !cyclic => self.synonym(synonym, &mut kinds),
                DeclarationKind::Data(data) => self.data(data, &mut kinds),
                DeclarationKind::Class(class) => {
                    methods.extend(self.class(class, cyclic, &mut kinds))
                }
                _ => {}
            }
        }
        for (written, _) in group {
            let definition = &mut self.environment.own().types[&written.name.name];
            kinds.settle(definition, written.name.span, self.report);
        }
        if self.report.errors() == errors {
            for (scheme, span) in methods {
                check_determined(&scheme, span, self.environment, self.report);
            }
        }
    }

    fn definition(&mut self, name: Ident) -> &mut TypeDefinition {
        &mut self.environment.own().types[&name.name]
    }

    fn synonym(&mut self, synonym: &ast::Synonym, kinds: &mut Kinds) {
        let definition = self.definition(synonym.name).clone();
        let (scope, (_, kind)) = (Scope::new(self.environment, self.module), kinds.of(&definition));
        let ty =
            Converter::new(&scope, kinds, self.report).inside(&definition).whole(&synonym.ty, kind);
        self.definition(synonym.name).shape = Shape::Synonym(ty, Kind::Type);
    }

    fn data(&mut self, data: &ast::Data, kinds: &mut Kinds) {
        let mut definition = self.definition(data.name).clone();
        let (module, scope) = (self.module, Scope::new(self.environment, self.module));
        let mut converter = Converter::new(&scope, kinds, self.report).inside(&definition);
        let constructors = data.constructors.iter().map(|written| {
            let fixity =
                self.fixities.get(&written.name.name).map_or(DEFAULT_FIXITY, |&(_, fixity)| fixity);
            Constructor {
                name: Name { module, name: written.name.name },
                fields: written
                    .fields
                    .iter()
                    .map(|field| converter.value_type(&field.ty))
                    .collect(),
                labels: written.fields.iter().filter_map(|field| Some(field.label?.name)).collect(),
                infix: (written.form == ConstructorForm::Infix).then_some(fixity),
            }
        });
        let mut constructors: Vec<Constructor> = constructors.collect();
        let deriving =
            data.deriving.iter().filter_map(|&path| Some((converter.class(path)?.name, path.span)));
        let data_type =
            DataType { name: definition.name, span: data.name.span, deriving: deriving.collect() };
        self.declared.data_types.push(data_type);
        definition.shape = match data.kind {
            DataKind::External => Shape::External,
            DataKind::Newtype if constructors.len() == 1 => Shape::Newtype(constructors.remove(0)),
            DataKind::Data | DataKind::Newtype => Shape::Data(constructors),
        };
        for (index, written) in data.constructors.iter().enumerate() {
            let kind = ValueKind::Constructor {
                data_type: definition.name,
                index,
                arity: written.fields.len(),
            };
            self.define_value(
                written.name,
                kind,
                constructor_scheme(&definition, index),
                &written.doc,
            );
        }
        self.labels(data, &definition);
        *self.definition(data.name) = definition;
    }

    /// Several constructors may share a label, if they give it one type.
    fn labels(&mut self, data: &ast::Data, definition: &TypeDefinition) {
        let mut seen: FxHashMap<Symbol, (Name, &Type, Span)> = FxHashMap::default();
        for (written, constructor) in data.constructors.iter().zip(definition.constructors()) {
            for (field, ty) in written.fields.iter().zip(&constructor.fields) {
                let Some(label) = field.label else { continue };
                match seen.insert(label.name, (constructor.name, ty, label.span)) {
                    None => {
                        let ty = Type::function(definition.applied(), ty.clone());
                        let scheme =
                            Scheme { variables: definition.parameters.clone(), ..ty.into() };
                        self.define_value(
                            label,
                            ValueKind::Label { data_type: definition.name },
                            scheme,
                            &field.doc,
                        );
                    }
                    Some((owner, _, span)) if owner == constructor.name => {
                        self.report.duplicate("the field", label, span);
                    }
                    Some((_, earlier, span)) if earlier != ty => self.report.error(
                        Diagnostic::error(format!("the field `{label}` has two types"))
                            .label(label.span, format!("`{ty}` here"))
                            .label(span, format!("`{earlier}` here"))
                            .help("give the two fields different names"),
                    ),
                    Some(_) => {}
                }
            }
        }
    }

    /// Gives the schemes of the methods.
    fn class(
        &mut self,
        class: &ast::Class,
        cyclic: bool,
        kinds: &mut Kinds,
    ) -> Vec<(Scheme, Span)> {
        let definition = self.definition(class.name).clone();
        let scope = Scope::new(self.environment, self.module);
        let mut superclasses =
            Converter::new(&scope, kinds, self.report).inside(&definition).context(&class.context);
        superclasses.retain(|_| !cyclic);
        let own = Constraint {
            class: definition.name,
            arguments: definition.applied().arguments().to_vec(),
        };
        let mut signatures = Vec::new();
        for member in &class.members {
            let DeclarationKind::Signature(names, written) = &member.kind else { continue };
            let mut scheme = Converter::new(&scope, kinds, self.report)
                .inside(&definition)
                .open()
                .scheme(written);
            scheme.context.insert(0, own.clone());
            signatures.push((names, scheme, written.span, &member.doc));
        }
        let mut methods = Vec::new();
        for (names, scheme, _, doc) in &signatures {
            for &name in *names {
                let kind = ValueKind::Method { class: definition.name, index: methods.len() };
                self.define_value(name, kind, scheme.clone(), doc);
                methods.push(Method { name: self.own(name.name), default: None });
            }
        }
        let dependencies = class.dependencies.iter().map(|written| Dependency {
            from: self.positions(&written.from, class),
            to: self.positions(&written.to, class),
        });
        let dependencies = dependencies.collect();
        self.definition(class.name).shape =
            Shape::Class(Class { superclasses, dependencies, methods });
        signatures.into_iter().map(|(_, scheme, span, _)| (scheme, span)).collect()
    }

    fn positions(&mut self, variables: &[Ident], class: &ast::Class) -> Vec<usize> {
        let parameters = || class.parameters.iter().map(|parameter| parameter.name);
        let position = |variable: &Ident| {
            let position = parameters().position(|parameter| parameter == variable.name);
            if position.is_none() {
                let message =
                    format!("`{variable}` is not a parameter of the class `{}`", class.name);
                self.report.misspelt(
                    Diagnostic::error(message).at(variable.span),
                    variable.name,
                    parameters(),
                );
            }
            position
        };
        variables.iter().filter_map(position).collect()
    }
}

/// How many parts of each sort a declaration and its constructors have.
fn widths(
    name: Ident,
    parameters: &[Ident],
    kind: &DeclarationKind,
) -> impl Iterator<Item = (Ident, &'static str, usize)> {
    let mut widths = vec![(name, "parameters", parameters.len())];
    match kind {
        DeclarationKind::Data(data) => {
            widths.extend(data.constructors.iter().map(|c| (c.name, "fields", c.fields.len())))
        }
        DeclarationKind::Class(class) => {
            let methods = class.members.iter().map(|member| match &member.kind {
                DeclarationKind::Signature(names, _) => names.len(),
                _ => 0,
            });
            widths.push((name, "methods", methods.sum()));
        }
        _ => {}
    }
    widths.into_iter()
}

/// The types and classes, and also the variables, that a declaration mentions.
fn mentions(kind: &DeclarationKind) -> Vec<Path> {
    let mut paths = Vec::new();
    let (mut types, mut constraints): (Vec<&ast::Type>, Vec<&ast::Constraint>) = Default::default();
    match kind {
        DeclarationKind::Data(data) => {
            types.extend(data.constructors.iter().flat_map(|c| &c.fields).map(|field| &field.ty));
        }
        DeclarationKind::Synonym(synonym) => types.push(&synonym.ty),
        DeclarationKind::Class(class) => {
            constraints.extend(&class.context);
            for member in &class.members {
                if let DeclarationKind::Signature(_, written) = &member.kind {
                    constraints.extend(&written.context);
                    types.push(&written.ty);
                }
            }
        }
        _ => {}
    }
    for constraint in constraints {
        paths.push(constraint.class);
        types.extend(&constraint.arguments);
    }
    for ty in types {
        mentioned(ty, &mut paths);
    }
    paths
}

/// What must not lead back to a declaration: the body of a synonym, or the superclasses of a class.
fn unfolds_to(kind: &DeclarationKind) -> Vec<Path> {
    match kind {
        DeclarationKind::Synonym(_) => mentions(kind),
        DeclarationKind::Class(class) => {
            class.context.iter().map(|constraint| constraint.class).collect()
        }
        _ => Vec::new(),
    }
}
