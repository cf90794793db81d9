//! Writes a model as two files: the module's own definitions, and what it uses of others.
//!
//! Each file has three parts. First comes what is the same under both semantics. What holds a choice
//! or a function comes twice, in the modules `ByName` and `CallTime`.

mod class;
mod code;
mod companions;
mod data;
mod function;
mod implicit;
mod induction;
mod literal;
mod order;
mod term;
mod types;

use curryc_core::{Name, OrderedSet};
use curryc_frontend::Interface;
use rustc_hash::FxHashSet;

use self::code::{Doc, comment, lines, paragraphs, render, text};
use crate::gather::Item;
use crate::model::{Group, Model};
use crate::names::Names;
use crate::needs::Needs;
use crate::spelling::module_name;
use crate::{Earlier, File, sets};

const FOLDER: &str = "Model";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Semantics {
    /// Generic in the effect.
    ByName,
    /// At the effect `Searching`, with supplies.
    CallTime,
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    model: &'a Model<'a>,
    names: &'a Names,
    /// The data types that others are recursive through.
    nested: &'a FxHashSet<Name>,
    /// The data types in the arguments of set functions.
    set_arguments: &'a OrderedSet<Name>,
    semantics: Semantics,
}

pub fn files(model: &Model, module: &Interface, earlier: &Earlier) -> [File; 2] {
    let (names, nested) = (&Names::new(model, module.name), &induction::nested_types(model));
    let set_arguments = &sets::argument_types(model);
    let writer = Writer { model, names, nested, set_arguments, semantics: Semantics::ByName };
    let own_title = format!("A model of the Curry module {}.", module.name);
    let used_title =
        format!("What the Curry module {} uses of the Prelude and other modules.", module.name);
    // `A.B` and `A_B` would like the same files, and `A_imports` one of those of `A`.
    let is_free = |name: &str, title: &str| {
        let heading = render(&comment(title));
        earlier(FOLDER, name).is_none_or(|text| text.starts_with(heading.trim_end()))
    };
    let wish = module_name(&module.name);
    let wishes = [wish.clone()].into_iter().chain((2..).map(|number| format!("{wish}_{number}")));
    let (name, imports) = wishes
        .map(|name| (name.clone(), name + "_imports"))
        .find(|(name, imports)| is_free(name, &own_title) && is_free(imports, &used_title))
        .unwrap_or_default();
    let (own, used): (Vec<&Group>, Vec<&Group>) =
        model.groups.iter().partition(|group| group.items()[0].name().module == module.name);
    let used = writer.file(&used_title, None, &used);
    let own = writer.file(&own_title, Some(&imports), &own);
    [File { folder: FOLDER, name: imports, text: used }, File { folder: FOLDER, name, text: own }]
}

impl Writer<'_> {
    fn file(self, title: &str, imports: Option<&str>, groups: &[&Group]) -> String {
        let is_shared =
            |group: &&Group| !self.model.needs(group.items()[0]).contains(Needs::TWO_MODELS);
        let (shared, twice): (Vec<&Group>, Vec<&Group>) =
            groups.iter().copied().partition(is_shared);
        let requirement = match imports {
            Some(imports) => format!("From Curry.Model Require Export {imports}."),
            None => "From Curry.Library Require Export All.".into(),
        };
        let preamble = lines([
            text(requirement),
            text("#[local] Open Scope Z_scope."),
            text("#[local] Unset Elimination Schemes."),
        ]);
        let mut parts = vec![comment(title), preamble];
        parts.extend(shared.iter().flat_map(|group| self.group(group)));
        let modules = [
            (Semantics::ByName, "ByName", "* Call-by-name, for any effect"),
            (Semantics::CallTime, "CallTime", "* Call-time choice"),
        ];
        for (semantics, name, title) in modules {
            let mut opening = vec![text(format!("Module {name}."))];
            opening.extend(
                imports.map(|imports| text(format!("Export Curry.Model.{imports}.{name}."))),
            );
            opening.extend(
                (semantics == Semantics::CallTime)
                    .then(|| text("#[local] Existing Instance Searching.")),
            );
            parts.extend([comment(title), lines(opening)]);
            let exists = |group: &&&Group| {
                semantics == Semantics::CallTime
                    || !self.model.needs(group.items()[0]).contains(Needs::ENCAPSULATES)
            };
            parts.extend(
                twice
                    .iter()
                    .filter(exists)
                    .flat_map(|group| Self { semantics, ..self }.group(group)),
            );
            parts.push(text(format!("End {name}.")));
        }
        render(&paragraphs(parts))
    }

    fn group(self, group: &Group) -> Vec<Doc> {
        let mut parts = self.definitions(group);
        let functions = group.items().into_iter().filter_map(Item::as_function);
        let burns = matches!(group, Group::Fuelled(_));
        parts.extend(functions.filter_map(|name| self.unfolding_lemma(name, burns)));
        parts
    }

    fn definitions(self, group: &Group) -> Vec<Doc> {
        match group {
            Group::Plain(items) => match items[0] {
                Item::Data(name) => self.block(name),
                Item::Class(name) => vec![self.class(name)],
                Item::Method(_) | Item::Superclass(..) => Vec::new(),
                Item::Instance(name) => {
                    vec![code::sentence("Definition", [self.instance(name, false)])]
                }
                Item::Function(name) => self.plain_function(name).into_iter().collect(),
            },
            Group::Fuelled(items) => vec![self.fuelled(items)],
            Group::Structural { helpers, functions } => self.structural(helpers, functions),
        }
    }

    /// The binders for the effect, and for what is needed of it.
    fn effect(self, needs: Needs) -> Vec<String> {
        if self.semantics == Semantics::CallTime {
            return Vec::new();
        }
        let classes = [
            (Needs::FAILS, "Fails"),
            (Needs::RAISES, "Raises"),
            (Needs::CHOOSES, "Chooses"),
            (Needs::FUEL, "TakesFuel"),
        ];
        let needed = classes.iter().filter(|(need, _)| needs.contains(*need));
        let needed: Vec<String> = needed.map(|(_, class)| format!("!{class} E")).collect();
        let needed = (!needed.is_empty()).then(|| format!("`{{{}}}", needed.join(", ")));
        ["{E : Container}".into()].into_iter().chain(needed).collect()
    }
}
