//! Coq names for everything in a model. No two are the same, and none hides what the model needs.
//!
//! The module's own definitions choose first, so they keep their names wherever Coq allows it.

use curryc_core::{Name, Symbol, builtin};
use curryc_frontend::interface::TypeDefinition;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::gather::Item;
use crate::library;
use crate::model::Model;
use crate::needs::Needs;
use crate::sets;
use crate::spelling::{RESERVED, identifier, module_name, of_type};
use crate::term::Role;

/// The constructors of Coq that a model can see. A definition may hide one, but in a pattern it
/// would not be a variable.
const CONSTRUCTORS: &str = "Acc_intro BoolSpecF BoolSpecT CompEq CompEqT CompGt CompGtT CompLt \
    CompLtT Eq Gt I IsNeg IsNul IsPos Lt N0 None Npos O PeanoOne PeanoSucc S Some Z0 Zneg Zpos conj \
    cons eq_refl ex_intro ex_intro2 exist exist2 existT existT2 identity_refl inhabits inl inleft inr \
    inright is_eq_true le_S le_n left nil or_introl or_intror pair pairT refl_equal refl_id right xH \
    xI xO";

/// The suffixes of what comes with a data type, and with a constructor.
const OF_TYPE: [&str; 7] =
    ["induction", "normal", "Normal", "value", "value_ind", "all", "all_intro"];
const OF_CONSTRUCTOR: [&str; 2] = ["value", "all"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Item(Item),
    Constructor(Name),
    /// The constructor of a class's record.
    Record(Name),
    OfType(Name, &'static str),
    OfConstructor(Name, &'static str),
    TypeVariable(Symbol),
    /// The lemma that unfolds a function.
    Unfolding(Name),
}

#[derive(Default)]
pub struct Names {
    given: FxHashMap<Key, String>,
    taken: FxHashSet<String>,
    /// The definitions of the library that the model hides.
    hidden: FxHashSet<&'static str>,
}

impl Names {
    pub fn new(model: &Model, root: Symbol) -> Self {
        let reserved = RESERVED.split_whitespace().chain(library::reserved_names());
        let mut names = Self { taken: reserved.map(String::from).collect(), ..Self::default() };
        names.name_builtins();
        let mut items: Vec<Item> = model.groups.iter().flat_map(|group| group.items()).collect();
        items.retain(|&item| !names.given.contains_key(&Key::Item(item)));
        let is_made = |item: &Item| match item {
            Item::Function(name) => {
                model.catalogue.environment.value(*name).is_none()
                    && model.functions[name].role != Role::Statement
            }
            _ => matches!(item, Item::Instance(_) | Item::Superclass(..)),
        };
        items.sort_by_key(|item| (is_made(item), item.name().module != root));
        let types = items.iter().filter(|item| matches!(item, Item::Data(_)));
        let types: Vec<_> = types
            .filter_map(|item| model.catalogue.environment.type_definition(item.name()))
            .collect();
        let (own, others) =
            items.split_at(items.partition_point(|i| !is_made(i) && i.name().module == root));
        for (items, is_own) in [(own, true), (others, false)] {
            items.iter().for_each(|&item| names.name_item(model, item, root));
            let types =
                types.iter().filter(|definition| (definition.name.module == root) == is_own);
            types.for_each(|definition| names.name_constructors(definition));
        }
        types
            .iter()
            .for_each(|definition| names.name_companions(definition, &OF_TYPE, &OF_CONSTRUCTOR));
        names.taken.extend(CONSTRUCTORS.split_whitespace().map(String::from));
        for variable in items.iter().flat_map(|&item| type_variables(model, item)) {
            if !names.given.contains_key(&Key::TypeVariable(variable)) {
                let mut text = identifier(&variable);
                text[..1].make_ascii_uppercase();
                names.give(Key::TypeVariable(variable), [text]);
            }
        }
        names.name_aids(model, &items, &types);
        names
    }

    /// Names what only serves proofs. It comes last, so that it takes no name from anything else.
    fn name_aids(&mut self, model: &Model, items: &[Item], types: &[&TypeDefinition]) {
        for definition in types {
            self.name_companions(definition, &["below", "ordered", "throughout"], &["below"]);
        }
        for &item in items.iter().filter(|&&item| model.needs(item).contains(Needs::FUEL)) {
            if let Some((name, text)) = item.as_function().zip(self.given.get(&Key::Item(item))) {
                self.give(Key::Unfolding(name), [format!("{text}_unfold")]);
            }
        }
        self.hidden = library::unreserved_names().filter(|&it| self.taken.contains(it)).collect();
        self.taken.extend(library::unreserved_names().map(String::from));
        for (name, _, owner) in builtin_types() {
            let text = self.of_library(&format!("{owner}_throughout"));
            self.given.insert(Key::OfType(name, "throughout"), text);
        }
    }

    fn name_builtins(&mut self) {
        for (name, text, owner) in builtin_types() {
            self.given.insert(Key::Item(Item::Data(name)), text.into());
            self.given.extend(
                OF_TYPE.map(|suffix| (Key::OfType(name, suffix), format!("{owner}_{suffix}"))),
            );
        }
        let constructors =
            [("False", "false"), ("True", "true"), ("()", "tt"), ("[]", "Nil"), (":", "Cons")];
        self.given.extend(
            constructors.map(|(name, text)| (Key::Constructor(Name::prelude(name)), text.into())),
        );
    }

    fn name_item(&mut self, model: &Model, item: Item, root: Symbol) {
        let name = item.name();
        let text = match item {
            Item::Data(_) | Item::Class(_) => of_type(name),
            Item::Method(_) => identifier(&name.name),
            Item::Superclass(_, index) => {
                let superclass = model
                    .catalogue
                    .class(name)
                    .map_or(name, |class| class.superclasses[index].class);
                format!("{}_of_{}", of_type(superclass), of_type(name))
            }
            Item::Instance(_) => model.catalogue.instance_label(name),
            Item::Function(_) => {
                let function = &model.functions[&name];
                let unfolded = function.is_property() && function.role != Role::Statement;
                if unfolded || matches!(function.role, Role::Field { .. }) {
                    return;
                }
                function.label.clone()
            }
        };
        let qualified =
            (name.module != root).then(|| format!("{}_{text}", module_name(&name.module)));
        let given = self.give(Key::Item(item), [text].into_iter().chain(qualified));
        if let Item::Class(_) = item {
            self.give(Key::Record(name), [format!("Build_{given}")]);
        }
    }

    fn name_constructors(&mut self, definition: &TypeDefinition) {
        for constructor in definition.constructors() {
            let text = of_type(constructor.name);
            let made = format!("Mk{text}");
            self.give(Key::Constructor(constructor.name), [text, made]);
        }
    }

    fn name_companions(
        &mut self,
        definition: &TypeDefinition,
        of_type: &[&'static str],
        of_constructor: &[&'static str],
    ) {
        for &suffix in of_type {
            let owner = self.item(Item::Data(definition.name));
            self.give(Key::OfType(definition.name, suffix), [format!("{owner}_{suffix}")]);
        }
        for (constructor, suffix) in definition
            .constructors()
            .iter()
            .flat_map(|c| of_constructor.iter().map(|&s| (c.name, s)))
        {
            let owner = self.constructor(constructor);
            self.give(Key::OfConstructor(constructor, suffix), [format!("{owner}_{suffix}")]);
        }
    }

    /// Takes the first of `wishes` that is free, or else the first with a mark after it.
    fn give(&mut self, key: Key, wishes: impl IntoIterator<Item = String>) -> String {
        let wishes: Vec<String> = wishes.into_iter().collect();
        let marked = (1..)
            .map(|n| if n == 1 { format!("{}_", wishes[0]) } else { format!("{}_{n}", wishes[0]) });
        let free = wishes
            .iter()
            .cloned()
            .chain(marked)
            .find(|text| !self.taken.contains(text))
            .unwrap_or_default();
        self.taken.insert(free.clone());
        self.given.insert(key, free.clone());
        free
    }

    pub fn item(&self, item: Item) -> &str {
        &self.given[&Key::Item(item)]
    }

    pub fn constructor(&self, name: Name) -> &str {
        &self.given[&Key::Constructor(name)]
    }

    pub fn record(&self, class: Name) -> &str {
        &self.given[&Key::Record(class)]
    }

    pub fn of_type(&self, name: Name, suffix: &'static str) -> &str {
        &self.given[&Key::OfType(name, suffix)]
    }

    pub fn of_constructor(&self, name: Name, suffix: &'static str) -> &str {
        &self.given[&Key::OfConstructor(name, suffix)]
    }

    pub fn type_variable(&self, variable: Symbol) -> &str {
        &self.given[&Key::TypeVariable(variable)]
    }

    pub fn unfolding(&self, function: Name) -> &str {
        &self.given[&Key::Unfolding(function)]
    }

    /// A definition of the library, which the model may have hidden.
    pub fn of_library(&self, name: &str) -> String {
        if self.hidden.contains(name) { library::qualified(name) } else { name.into() }
    }

    /// A constructor of `nat`, which the model may have hidden.
    pub fn of_nat(&self, constructor: &str) -> String {
        let hidden = self.given.values().any(|given| given == constructor);
        format!("{}{constructor}", if hidden { "Coq.Init.Datatypes." } else { "" })
    }
}

/// The local variables that are in scope at some point of a definition.
pub struct Scope<'a> {
    names: &'a Names,
    locals: curryc_core::OrderedSet<String>,
}

impl<'a> Scope<'a> {
    pub fn new(names: &'a Names) -> Self {
        Self { names, locals: Default::default() }
    }

    /// Brings a name into scope that is like `hint`, and hides nothing.
    pub fn bind(&mut self, hint: &str) -> String {
        let numbered = (1..).map(|number| format!("{hint}{number}"));
        let is_free =
            |text: &String| !self.names.taken.contains(text) && !self.locals.contains(text);
        let free = [hint.to_string()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.locals.insert(free.clone());
        free
    }

    pub fn mark(&self) -> usize {
        self.locals.len()
    }

    /// Forgets what was bound since `mark`.
    pub fn release(&mut self, mark: usize) {
        self.locals.truncate(mark);
    }
}

/// The types that Coq or the library has: each with its name there, and the prefix of its companions.
fn builtin_types() -> [(Name, &'static str, &'static str); 7] {
    let atom = |name, text| (Name::prelude(name), text, "atom");
    [
        atom("Bool", "bool"),
        atom("()", "unit"),
        atom("Int", "Int"),
        atom("Char", "Char"),
        atom("Float", "Float"),
        (sets::capsule(), "Supply", "atom"),
        (builtin::nil(), "List", "List"),
    ]
}

fn type_variables(model: &Model, item: Item) -> Vec<Symbol> {
    let environment = model.catalogue.environment;
    let variables = match item {
        Item::Function(name) => Some(&model.functions[&name].scheme.variables),
        Item::Method(name) => environment.value(name).map(|value| &value.scheme.variables),
        Item::Instance(name) => environment.instance(name).map(|instance| &instance.variables),
        _ => environment.type_definition(item.name()).map(|definition| &definition.parameters),
    };
    variables.cloned().unwrap_or_default()
}
