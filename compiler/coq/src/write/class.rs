//! Classes as records, and instances as their values.

use curryc_core::Name;
use curryc_frontend::types::{Constraint, Scheme, Type};
use rustc_hash::FxHashMap;

use super::code::{Code, Doc, Level, binders, header, indented, lines, sentence, text};
use super::term::{Binding, TermWriter};
use super::{Semantics, Writer};
use crate::catalogue::Catalogue;
use crate::gather::Item;
use crate::names::Scope;
use crate::needs::Needs;
use crate::term::{Callee, Head};
use crate::types::{own_variables, split_type};

impl<'a> Writer<'a> {
    pub fn class(self, name: Name) -> Doc {
        let definition = self.model.catalogue.environment.type_definition(name);
        let parameters = definition.map_or_else(Vec::new, |d| self.kinded(&d.parameters, &d.kinds));
        let effect = self.effect(Needs::empty());
        let mut implicit: Vec<&str> = effect.iter().map(|_| "E").collect();
        implicit.extend(parameters.iter().map(|(parameter, _)| parameter.as_str()));
        let implicit = if implicit.is_empty() {
            String::new()
        } else {
            format!(" {{{}}}", implicit.join(" "))
        };
        let record = self.names.record(name);
        let fields = self
            .fields(name)
            .iter()
            .map(|&field| text(format!("{} : {}", self.names.item(field), self.field_type(field))));
        let fields = Doc::intersperse(fields, text(";").append(Doc::line()));
        let body = text(format!(" {record} {{"))
            .append(Doc::line().append(fields).nest(2))
            .append(Doc::line())
            .append("}")
            .group();
        let head = header(
            self.names.item(Item::Class(name)),
            [effect.clone(), binders('(', ')', &parameters)].concat(),
            "Type",
        );
        let mut sentences = vec![sentence("Record", [head.append(body)])];
        if !implicit.is_empty() {
            let hint = if self.fields(name).is_empty() {
                String::new()
            } else {
                format!(" &{}", " _".repeat(self.fields(name).len()))
            };
            sentences.push(text(format!("Arguments {record}{implicit}{hint}.")));
            sentences.extend(self.fields(name).iter().map(|&field| {
                let own = self
                    .own_variables(field)
                    .into_iter()
                    .map(|(variable, _)| format!(" {{{variable}}}"));
                text(format!(
                    "Arguments {}{implicit} _{}.",
                    self.names.item(field),
                    own.collect::<String>()
                ))
            }));
        }
        lines(sentences)
    }

    /// The fields that the record of a class has in this model.
    fn fields(self, class: Name) -> &'a [Item] {
        &self.model.graph[&Item::Class(class)]
    }

    fn method_scheme(self, field: Item) -> &'a Scheme {
        self.model.scheme(Head { name: field.name(), kind: Callee::Method })
    }

    fn superclass(self, class: Name, index: usize) -> Option<&'a Constraint> {
        self.model.catalogue.class(class)?.superclasses.get(index)
    }

    /// The type variables of a field itself, with their kinds.
    fn own_variables(self, field: Item) -> Vec<(String, String)> {
        let Item::Method(_) = field else { return Vec::new() };
        let scheme = self.method_scheme(field);
        self.scheme_variables(scheme, &own_variables(scheme))
    }

    fn has_supply(self, method: Item) -> bool {
        self.semantics == Semantics::CallTime && self.model.needs(method).contains(Needs::SUPPLY)
    }

    /// The types of a method's parameters after its type variables, and that of its result.
    fn method_types(self, method: Item) -> Vec<String> {
        let scheme = self.method_scheme(method);
        let (parameters, result) = split_type(&scheme.ty, self.model.method_arity(method.name()));
        let mut types: Vec<String> =
            scheme.context[1..].iter().map(|c| self.constraint(c)).collect();
        types.extend(self.has_supply(method).then(|| "Supply".into()));
        types.extend(parameters.into_iter().chain([result]).map(|ty| self.lifted(ty)));
        types
    }

    fn field_type(self, field: Item) -> String {
        if let Item::Superclass(class, index) = field {
            return self.superclass(class, index).map_or_else(String::new, |c| self.constraint(c));
        }
        let (variables, ty) = (self.own_variables(field), self.method_types(field).join(" -> "));
        if variables.is_empty() {
            ty
        } else {
            format!("forall {}, {ty}", binders('(', ')', &variables).join(" "))
        }
    }

    /// If it is `recursive`, it is part of a `Fixpoint` on fuel.
    pub fn instance(self, name: Name, recursive: bool) -> Doc {
        let item = Item::Instance(name);
        let (instance, tree) =
            self.model.catalogue.instance(name).expect("the instance was gathered");
        let (class, needs) = (instance.head.class, self.model.needs(item));
        let mut scope = Scope::new(self.names);
        let hint = |constraint: &Constraint| {
            format!("d{}", self.names.item(Item::Class(constraint.class)))
        };
        let context: Vec<String> = instance.context.iter().map(|c| scope.bind(&hint(c))).collect();
        let bindings = context.iter().map(|name| Binding::Plain(Code::atom(name)));
        let bindings: FxHashMap<_, _> = tree.dictionaries.iter().copied().zip(bindings).collect();
        let mut body = self.record(class, &|field| match field {
            Item::Superclass(_, index) => {
                let superclass = self.model.catalogue.superclass_field(name, index);
                self.dictionary(&superclass.expect("the superclass was gathered"), &bindings)
            }
            method => self.method_field(name, method),
        });
        if recursive {
            body = self.burning(self.exhausted(class), body);
        }
        let constraints = instance.context.iter().chain([&instance.head]).cloned().collect();
        let scheme = Scheme {
            variables: instance.variables.clone(),
            context: constraints,
            ty: Type::tuple(Vec::new()),
        };
        let mut typed: Vec<_> = needs
            .contains(Needs::FUEL)
            .then(|| ("fuel".into(), "nat".into()))
            .into_iter()
            .collect();
        typed.extend(context.into_iter().zip(instance.context.iter().map(|c| self.constraint(c))));
        let mut all =
            [self.effect(needs), self.implicit_variables(&scheme), binders('(', ')', &typed)]
                .concat();
        all.extend(recursive.then(|| "{struct fuel}".into()));
        header(self.names.item(item), all, &self.constraint(&instance.head))
            .append(indented(body.doc))
    }

    /// Names the instance's dictionaries as `instance` does, since both start in an empty scope.
    fn method_field(self, instance: Name, method: Item) -> Code {
        let function = &self.model.functions[&Catalogue::field_name(instance, method.name())];
        let Scheme { variables, context, .. } = &function.scheme;
        let own_variables = &variables[variables.len() - self.own_variables(method).len()..];
        let mut typed = self.scheme_variables(&function.scheme, own_variables);
        let outer = context.len() + 1 - self.method_scheme(method).context.len();
        let mut writer = TermWriter::new(self, function);
        for (index, (&var, constraint)) in function.dictionaries.iter().zip(context).enumerate() {
            let name = writer.bind_dictionary(var, constraint.class);
            typed.extend((index >= outer).then(|| (name, self.constraint(constraint))));
        }
        let supply = self.has_supply(method).then(|| writer.scope.bind("s"));
        typed.extend(supply.clone().map(|supply| (supply, "Supply".into())));
        for &var in &function.parameters {
            typed.push((writer.bind_if_used(var), self.lifted(&function.types[&var])));
        }
        Code::function(&binders('(', ')', &typed), writer.body(&supply.unwrap_or_default()))
    }

    /// A dictionary whose methods have all run out of fuel.
    fn exhausted(self, class: Name) -> Code {
        self.record(class, &|field| match field {
            Item::Superclass(_, index) => {
                self.exhausted(self.superclass(class, index).map_or(class, |c| c.class))
            }
            method => {
                let count = self.own_variables(method).len() + self.method_types(method).len() - 1;
                Code::function(&vec!["_".into(); count], Code::atom("out_of_fuel"))
            }
        })
    }

    fn record(self, class: Name, value: &dyn Fn(Item) -> Code) -> Code {
        if self.fields(class).is_empty() {
            return Code::atom(self.names.record(class));
        }
        let field = |&field: &Item| {
            text(format!("{} :=", self.names.item(field))).append(indented(value(field).doc))
        };
        let fields =
            Doc::intersperse(self.fields(class).iter().map(field), text(";").append(Doc::line()));
        Code { doc: text("{| ").append(fields.nest(3)).append(" |}").group(), level: Level::Atom }
    }
}
