//! What the attributes of all loaded modules ask for.

use std::collections::HashMap;

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{Shape, TypeDefinition, ValueKind};
use curryc_syntax::ast::{Attribute, Subject};
use curryc_syntax::{Diagnostic, Span};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Meta, Token};

#[derive(Default)]
pub struct Attributes {
    /// The types with `#[rust(PATH)]`.
    pub own: OrderedMap<Name, Own>,
    /// Those with `#[curry(keep)]`.
    pub kept: OrderedSet<Name>,
    /// Whether functions take references too. An argument like `x.into()` then needs its type
    /// spelt out, so a module without attributes keeps exact parameters.
    pub borrows: bool,
    /// What `#[rust(NAME)]` calls a constructor or a field.
    names: HashMap<(Symbol, Subject), syn::Member>,
    /// Those that go onto generated items.
    passed: OrderedMap<(Symbol, Subject), Vec<(Meta, Span)>>,
}

/// A type of the application's.
pub struct Own {
    pub ty: syn::Type,
    pub bounds: Option<syn::WhereClause>,
    pub span: Span,
    /// For each constructor, its name and then its fields.
    pub parts: Vec<Vec<Span>>,
}

impl Attributes {
    /// `root` is the module whose exports Rust gets.
    pub fn of(environment: &Environment, root: Symbol) -> Result<Self, Vec<Diagnostic>> {
        let (mut all, mut errors) = (Self::default(), Vec::new());
        let written = || {
            let modules = environment.modules().map(|module| &module.interface);
            modules.flat_map(|it| it.attributes.iter().map(|attribute| (it.name, attribute)))
        };
        for (module, attribute) in written() {
            let added = all.add(environment, module, attribute, module == root);
            errors.extend(added.err().map(|error| error.at(attribute.span)));
        }
        for (module, attribute) in written() {
            let checked = all.check(environment, module, attribute);
            errors.extend(checked.err().map(|error| error.at(attribute.span)));
        }
        all.borrows |= !all.own.is_empty() || !all.kept.is_empty();
        errors.dedup();
        if errors.is_empty() { Ok(all) } else { Err(errors) }
    }

    pub fn name(&self, module: Symbol, subject: Subject) -> Option<&syn::Member> {
        self.names.get(&(module, subject))
    }

    pub fn passed(&self, module: Symbol, subject: Subject) -> &[(Meta, Span)] {
        self.passed.get(&(module, subject)).map_or(&[], Vec::as_slice)
    }

    /// The last segments of what the user derives for a type.
    pub fn derived(&self, ty: Name) -> Vec<Ident> {
        let passed = self.passed(ty.module, Subject::Type(ty.name)).iter();
        let lists = passed.filter_map(|(meta, _)| {
            let list = meta.require_list().ok().filter(|list| list.path.is_ident("derive"))?;
            list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).ok()
        });
        lists.flatten().filter_map(|path| Some(path.segments.last()?.ident.clone())).collect()
    }

    /// The first attribute with a path that starts with that word.
    #[cfg(feature = "cli")]
    pub fn mention_of(&self, word: &str) -> Option<Span> {
        let own = self.own.values().map(|own| (own.ty.to_token_stream(), own.span));
        let passed = self.passed.values().flatten().map(|(it, span)| (it.to_token_stream(), *span));
        let is_mention = |tokens: &proc_macro2::TokenStream| {
            let text = tokens.to_string();
            let words: Vec<_> = text.split([' ', '(', '<', ',']).collect();
            words.windows(2).any(|pair| pair == [word, "::"])
        };
        own.chain(passed).find(|(tokens, _)| is_mention(tokens)).map(|(_, span)| span)
    }

    fn add(
        &mut self,
        environment: &Environment,
        module: Symbol,
        attribute: &Attribute,
        is_root: bool,
    ) -> Result<(), Diagnostic> {
        let Attribute { subject, span, .. } = *attribute;
        let unreadable = |cause| Diagnostic::error(format!("cannot read this attribute: {cause}"));
        let meta: Meta = syn::parse_str(&attribute.text).map_err(unreadable)?;
        let word = meta.path().get_ident().map(Ident::to_string).unwrap_or_default();
        let arguments = || meta.require_list().map(|list| list.tokens.to_string());
        let is_remark = ["doc", "allow", "expect", "warn", "deny", "forbid"].contains(&&*word);
        self.borrows |= is_root && !is_remark;
        let definition = |name| environment.type_definition(Name::new(module, name));
        let is_operation = |name| {
            let value = environment.value(Name::new(module, name));
            !value.is_some_and(|value| matches!(value.kind, ValueKind::Constructor { .. }))
        };
        match (&*word, subject) {
            ("rust", Subject::Type(name)) if definition(name).is_some_and(is_data) => {
                let parser = |input: ParseStream<'_>| Ok((input.parse()?, input.parse()?));
                let parsed = meta.require_list().and_then(|list| list.parse_args_with(parser));
                let (ty, bounds) = parsed.map_err(|cause| {
                    unreadable(cause).help("name a Rust type, as in `#[rust(crate::User)]`")
                })?;
                let own = Own { ty, bounds, span, parts: attribute.parts.clone() };
                if self.own.insert(Name::new(module, name), own).is_some() {
                    return Err(Diagnostic::error(format!("`{name}` has two Rust types")));
                }
            }
            ("rust", Subject::Value(name)) if is_operation(name) => return Err(misplaced_rust()),
            ("rust", Subject::Value(_) | Subject::Field(..)) => {
                let name = meta.require_list().and_then(syn::MetaList::parse_args);
                self.names.insert((module, subject), name.map_err(unreadable)?);
            }
            ("rust", _) => return Err(misplaced_rust()),
            ("curry", Subject::Module) if arguments().is_ok_and(|it| it == "borrow") => {}
            ("curry", Subject::Type(name))
                if arguments().is_ok_and(|it| it == "keep")
                    && definition(name).is_some_and(|it| !it.constructors().is_empty()) =>
            {
                self.kept.insert(Name::new(module, name));
            }
            ("curry", _) => {
                return Err(Diagnostic::error("this attribute has no meaning here").help(
                    "`#[curry(keep)]` stands before `data` or `newtype`, and `#![curry(borrow)]` at the top",
                ));
            }
            (_, Subject::Module) if is_remark => {}
            ("cfg", _) | (_, Subject::Module) => {
                return Err(Diagnostic::error("this attribute cannot stand inside Curry")
                    .help("put it before the macro, or before a Rust module around it"));
            }
            _ => self.passed.entry((module, subject)).or_default().push((meta, span)),
        }
        Ok(())
    }

    /// What can be told only when all have been read.
    fn check(
        &self,
        environment: &Environment,
        module: Symbol,
        attribute: &Attribute,
    ) -> Result<(), Diagnostic> {
        let (subject, span) = (attribute.subject, attribute.span);
        let definition = match subject {
            Subject::Type(name) => environment.type_definition(Name::new(module, name)),
            Subject::Value(name) | Subject::Field(name, _) => {
                environment.constructor(Name::new(module, name)).map(|(_, definition)| definition)
            }
            Subject::Module => None,
        };
        let Some(definition) = definition else { return Ok(()) };
        let (name, own) = (definition.name.name, self.own.get(&definition.name));
        let is_kept = self.kept.contains(&definition.name);
        let is_passed = self.passed(module, subject).iter().any(|it| it.1 == span);
        let is_type = matches!(subject, Subject::Type(_));
        let spelling = |own: &Own| own.ty.to_token_stream().to_string();
        let twin = own.filter(|own| own.span == span).and_then(|own| {
            let is_external = |name: &Name| {
                environment
                    .type_definition(*name)
                    .is_some_and(|it| matches!(it.shape, Shape::External))
            };
            let mut earlier = self.own.iter().take_while(|(name, _)| **name != definition.name);
            earlier.find(|(name, other)| {
                spelling(other) == spelling(own)
                    && is_external(name) == is_external(&definition.name)
            })
        });
        Err(if own.is_some() && is_kept {
            Diagnostic::error(format!("`{name}` cannot both be a Rust type and stay in Curry"))
                .help("keep a `newtype` around it instead")
        } else if let Some((other, _)) = twin {
            Diagnostic::error(format!("`{}` and `{name}` are one type in Rust", other.name))
                .help("make one of them a synonym of the other")
        } else if is_passed && own.is_some() {
            Diagnostic::error(format!("`{name}` is not generated, so this has nothing to go onto"))
                .help("put the attribute on the Rust type")
        } else if is_passed && is_kept && !is_type {
            Diagnostic::error(format!("Rust does not see the parts of `{name}`, which is kept"))
        } else if !is_type && !is_passed && own.is_none() {
            Diagnostic::error(format!("`{name}` is generated, so its parts have Curry's names"))
                .help("`#[rust(NAME)]` is for the parts of a type with `#[rust(PATH)]`")
        } else if let Some(part) =
            is_kept.then(|| self.unkeepable(environment, definition)).flatten()
        {
            Diagnostic::error(format!("`{name}` cannot be kept, since it may hold {part}"))
                .note("only data can be shared between calls and threads")
        } else {
            return Ok(());
        })
    }

    fn unkeepable(&self, environment: &Environment, definition: &TypeDefinition) -> Option<String> {
        let (mut reached, mut next) = (OrderedSet::from_iter([definition.name]), 0);
        while let Some(&name) = reached.get_index(next) {
            next += 1;
            if name.module == "Prelude" {
                match name.name.as_str() {
                    "->" => return Some("a function".into()),
                    "IO" => return Some("an action".into()),
                    _ => continue,
                }
            }
            let definition = environment.type_definition(name)?;
            if matches!(definition.shape, Shape::External) && !self.own.contains_key(&name) {
                return Some(format!("the external type `{}`", name.name));
            }
            for field in definition.constructors().iter().flat_map(|it| &it.fields) {
                field.walk(&mut |part| reached.extend(part.constructor()));
            }
        }
        None
    }
}

fn is_data(definition: &TypeDefinition) -> bool {
    matches!(definition.shape, Shape::Data(_) | Shape::Newtype(_) | Shape::External)
}

fn misplaced_rust() -> Diagnostic {
    Diagnostic::error("`#[rust(...)]` has no meaning here")
        .help("it stands before `data`, `newtype` or `external data`, a constructor or a field")
}
