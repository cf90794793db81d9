//! Finds what a module's model holds: its own definitions and all that they use, less what has no
//! model and all that uses that.
//!
//! A class of another module keeps only the methods that something selects from a dictionary.
//! Otherwise `==` on numbers would bring in much of the Prelude, and one method without a model
//! would take its whole instance along.

use curryc_core::graph::components_of;
use curryc_core::{Name, OrderedMap, Pattern};
use curryc_frontend::Module;
use curryc_frontend::interface::Shape;
use curryc_frontend::typed::{self, Dictionary};
use curryc_frontend::types::{Constraint, Type, arrow};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blocks::Blocks;
use crate::catalogue::Catalogue;
use crate::obstacle::Obstacle;
use crate::prepare::prepare;
use crate::sets;
use crate::term::{Callee, Function, Term};
use crate::types::{is_property_type, unknown_type};
use crate::unfolding::Unfoldings;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Data(Name),
    Class(Name),
    /// A field of a class's record, like the next.
    Method(Name),
    Superclass(Name, usize),
    Instance(Name),
    Function(Name),
}

impl Item {
    pub fn name(self) -> Name {
        let (Self::Data(name)
        | Self::Class(name)
        | Self::Method(name)
        | Self::Superclass(name, _)
        | Self::Instance(name)
        | Self::Function(name)) = self;
        name
    }

    pub fn as_function(self) -> Option<Name> {
        matches!(self, Self::Function(_)).then(|| self.name())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    Own(Obstacle),
    /// It uses this item, which is left out.
    Through(Item),
}

/// Each item, with those that it uses.
pub type Graph = OrderedMap<Item, Vec<Item>>;

pub struct Gathered<'a> {
    pub catalogue: Catalogue<'a>,
    /// The module's own definitions, those that are left out too.
    pub roots: Vec<Item>,
    /// What the model holds.
    pub graph: Graph,
    /// Has those of `graph`, and perhaps more.
    pub functions: FxHashMap<Name, Function>,
    /// The function that each lifted one was local to.
    pub owners: FxHashMap<Name, Name>,
    pub blocks: Blocks<'a>,
    pub refused: FxHashMap<Item, Refusal>,
}

pub fn gather<'a>(mut catalogue: Catalogue<'a>, module: &Module) -> Gathered<'a> {
    let roots = roots(&mut catalogue, module);
    let (graph, functions, owners, blocks, refused) = Default::default();
    let mut gathered = Gathered { catalogue, roots, graph, functions, owners, blocks, refused };
    loop {
        gathered.reach();
        gathered.check_cycles();
        // A function that is left out anyway must not cost a dictionary that others need.
        let is_dictionary = |item| matches!(item, Item::Class(_) | Item::Instance(_));
        if !gathered.spread(|item| !is_dictionary(item)) && !gathered.spread(|_| true) {
            gathered.graph.retain(|item, _| !gathered.refused.contains_key(item));
            return gathered;
        }
    }
}

fn roots(catalogue: &mut Catalogue, module: &Module) -> Vec<Item> {
    let mut roots = Vec::new();
    for definition in module.interface.types.values() {
        match &definition.shape {
            Shape::Synonym(..) => {}
            Shape::Class(class) => {
                roots.push(Item::Class(definition.name));
                roots.extend(fields(definition.name, class));
            }
            _ => roots.push(Item::Data(definition.name)),
        }
    }
    let mut functions: Vec<&typed::Function> = module.tree.functions.iter().collect();
    functions.retain(|f| !matches!(f.role, typed::Role::InstanceMethod { derived: true, .. }));
    functions.sort_by_key(|function| function.definition.span);
    for function in functions {
        let result = function.definition.scheme.ty.parameters_and_result().1;
        let is_property = function.role == typed::Role::Operation && is_property_type(result);
        roots.push(Item::Function(if is_property {
            catalogue.statement(function)
        } else {
            function.name
        }));
    }
    let instances = module.tree.instances.iter();
    let of_own_classes =
        instances.filter(|instance| instance.class.module == module.interface.name);
    roots.extend(of_own_classes.map(|instance| Item::Instance(instance.name)));
    roots
}

/// All fields that the record of a class may have.
pub fn fields(name: Name, class: &curryc_frontend::interface::Class) -> impl Iterator<Item = Item> {
    let superclasses =
        (0..class.superclasses.len()).map(move |index| Item::Superclass(name, index));
    superclasses.chain(class.methods.iter().map(|method| Item::Method(method.name)))
}

impl Gathered<'_> {
    /// Builds the graph anew from the roots. It does not look into what is refused.
    fn reach(&mut self) {
        self.graph.clear();
        let mut pending: Vec<Item> = self.roots.iter().rev().copied().collect();
        while !pending.is_empty() {
            while let Some(item) = pending.pop() {
                if !self.graph.contains_key(&item) {
                    let uses = self.uses(item);
                    pending.extend(uses.iter().rev());
                    self.graph.insert(item, uses);
                }
            }
            // Classes and instances grow with each field that was found.
            let dictionaries = self.graph.keys().copied();
            let dictionaries =
                dictionaries.filter(|i| matches!(i, Item::Class(_) | Item::Instance(_)));
            for item in dictionaries.collect::<Vec<_>>() {
                let uses = self.uses(item);
                pending.extend(uses.iter().filter(|used| !self.graph.contains_key(*used)));
                self.graph.insert(item, uses);
            }
        }
    }

    fn uses(&mut self, item: Item) -> Vec<Item> {
        if self.refused.contains_key(&item) {
            return Vec::new();
        }
        let mut uses = Uses::default();
        match self.collect(item, &mut uses) {
            Ok(()) => uses.items,
            Err(obstacle) => {
                self.refused.insert(item, Refusal::Own(obstacle));
                Vec::new()
            }
        }
    }

    fn collect(&mut self, item: Item, uses: &mut Uses) -> Result<(), Obstacle> {
        let environment = self.catalogue.environment;
        match item {
            Item::Data(name) => {
                let definition = environment.type_definition(name).ok_or(Obstacle::Untypable)?;
                data_obstacle(definition).map_or(Ok(()), Err)?;
                definition.constructors().iter().flat_map(|c| &c.fields).for_each(|ty| uses.ty(ty));
            }
            Item::Class(name) => {
                self.kept_fields(name).into_iter().for_each(|field| uses.add(field))
            }
            Item::Method(name) => {
                let scheme = &environment.value(name).ok_or(Obstacle::Untypable)?.scheme;
                uses.ty(&scheme.ty);
                uses.context(scheme.context.get(1..).unwrap_or_default());
            }
            Item::Superclass(name, index) => {
                let class = self.catalogue.class(name).ok_or(Obstacle::Untypable)?;
                uses.context(&class.superclasses[index..=index]);
            }
            Item::Instance(name) => self.instance(name, uses).ok_or(Obstacle::Untypable)?,
            Item::Function(name) => {
                if !self.functions.contains_key(&name) {
                    self.prepare(name, uses)?;
                }
                uses.function(&self.catalogue, &self.functions[&name]);
            }
        }
        Ok(())
    }

    fn prepare(&mut self, name: Name, uses: &mut Uses) -> Result<(), Obstacle> {
        // What acts is refused for that, whatever else it holds.
        if let Some(written) = self.catalogue.written(name) {
            uses.ty(written.definition.scheme.ty.parameters_and_result().1);
            let acts = std::mem::take(uses).items.contains(&Item::Data(Name::prelude("IO")));
            (!acts).then_some(()).ok_or(Obstacle::Io)?;
        }
        for function in prepare(&mut self.catalogue, name)? {
            self.owners.insert(function.name, name);
            self.functions.insert(function.name, function);
        }
        Ok(())
    }

    fn instance(&mut self, name: Name, uses: &mut Uses) -> Option<()> {
        let (instance, _) = self.catalogue.instance(name)?;
        uses.context(std::slice::from_ref(&instance.head));
        uses.context(&instance.context);
        for field in self.kept_fields(instance.head.class) {
            match field {
                Item::Superclass(_, index) => {
                    uses.dictionary(&self.catalogue.superclass_field(name, index)?)
                }
                method => uses.add(Item::Function(self.catalogue.field(name, method.name())?)),
            }
        }
        Some(())
    }

    fn kept_fields(&self, name: Name) -> Vec<Item> {
        let all = self.catalogue.class(name).into_iter().flat_map(|class| fields(name, class));
        all.filter(|field| self.graph.contains_key(field) && !self.refused.contains_key(field))
            .collect()
    }

    /// Refuses the recursion that Coq has no way to write, and properties that unfold too far.
    fn check_cycles(&mut self) {
        self.blocks = Blocks::default();
        let mut unfoldings = Unfoldings::default();
        let environment = self.catalogue.environment;
        for component in components_of(self.graph.keys().copied(), |item| self.graph[item].clone())
        {
            let types = component.members.iter().filter(|item| matches!(item, Item::Data(_)));
            let types = types.filter_map(|item| environment.type_definition(item.name()));
            let of_block = self.blocks.add(types.collect(), component.cyclic).err();
            for &item in &component.members {
                let obstacle = match item {
                    Item::Data(_) => of_block,
                    Item::Function(name)
                        if !component.cyclic && !self.refused.contains_key(&item) =>
                    {
                        let property = Some(&self.functions[&name]).filter(|it| it.is_property());
                        property.and_then(|property| unfoldings.add(property).err())
                    }
                    _ if !component.cyclic => None,
                    Item::Method(_) => Some(Obstacle::RecursiveClass),
                    Item::Function(name) if self.functions[&name].is_property() => {
                        Some(Obstacle::RecursiveProperty)
                    }
                    _ => None,
                };
                self.refused.extend(obstacle.map(|obstacle| (item, Refusal::Own(obstacle))));
            }
        }
    }

    /// Refuses each item that passes `test` and uses a refused one. Says whether the graph is now
    /// out of date.
    fn spread(&mut self, test: impl Fn(Item) -> bool) -> bool {
        let mut users: FxHashMap<Item, Vec<Item>> = FxHashMap::default();
        for (&item, uses) in self.graph.iter().filter(|(item, _)| test(**item)) {
            // A class does without a method that is left out.
            let needed = uses
                .iter()
                .filter(|used| !matches!((item, used), (Item::Class(_), Item::Method(_))));
            needed.for_each(|&used| users.entry(used).or_default().push(item));
        }
        let refused = self.graph.keys().filter(|item| self.refused.contains_key(item));
        let mut pending: std::collections::VecDeque<Item> = refused.copied().collect();
        while let Some(culprit) = pending.pop_front() {
            for &user in users.get(&culprit).into_iter().flatten() {
                if let std::collections::hash_map::Entry::Vacant(entry) = self.refused.entry(user) {
                    entry.insert(Refusal::Through(culprit));
                    pending.push_back(user);
                }
            }
        }
        self.graph.iter().any(|(item, uses)| !uses.is_empty() && self.refused.contains_key(item))
    }
}

fn data_obstacle(definition: &curryc_frontend::interface::TypeDefinition) -> Option<Obstacle> {
    match (definition.name.module.as_str(), definition.name.name.as_str()) {
        ("Prelude", "Int" | "Char" | "Float") | (sets::MODULE, "Capsule") => None,
        ("Prelude", "IO" | "IOResult") => Some(Obstacle::Io),
        _ if is_property_type(&definition.applied()) => Some(Obstacle::PropertyAsValue),
        _ => matches!(definition.shape, Shape::External).then_some(Obstacle::External),
    }
}

#[derive(Default)]
struct Uses {
    items: Vec<Item>,
    seen: FxHashSet<Item>,
}

impl Uses {
    fn add(&mut self, item: Item) {
        if self.seen.insert(item) {
            self.items.push(item);
        }
    }

    fn ty(&mut self, ty: &Type) {
        ty.walk(&mut |inner| {
            if let Some(name) =
                inner.constructor().filter(|&name| name != arrow() && *inner != unknown_type())
            {
                self.add(Item::Data(name));
            }
        });
    }

    fn context(&mut self, context: &[Constraint]) {
        for constraint in context {
            self.add(Item::Class(constraint.class));
            constraint.arguments.iter().for_each(|ty| self.ty(ty));
        }
    }

    fn dictionary(&mut self, dictionary: &Dictionary) {
        match dictionary {
            Dictionary::Parameter(_) => {}
            Dictionary::Instance(name, context) => {
                self.add(Item::Instance(*name));
                context.iter().for_each(|inner| self.dictionary(inner));
            }
            Dictionary::Superclass { class, index, of } => {
                self.add(Item::Superclass(*class, *index));
                self.add(Item::Class(*class));
                self.dictionary(of);
            }
        }
    }

    fn function(&mut self, catalogue: &Catalogue, function: &Function) {
        function.body.walk(|term| match term {
            Term::Call(call) => {
                match call.head.kind {
                    Callee::Function => self.add(Item::Function(call.head.name)),
                    Callee::Method => self.add(Item::Method(call.head.name)),
                    Callee::Constructor => self.constructor(catalogue, call.head.name),
                    _ => {}
                }
                call.dictionaries.iter().for_each(|dictionary| self.dictionary(dictionary));
            }
            Term::Case(case) => {
                if let Some((Pattern::Constructor(name, _), _)) = case.arms.first() {
                    self.constructor(catalogue, *name);
                }
            }
            _ => {}
        });
        self.context(&function.scheme.context);
        function.for_each_type(|ty| self.ty(ty));
        if !function.is_property() {
            self.ty(function.result());
        }
    }

    fn constructor(&mut self, catalogue: &Catalogue, name: Name) {
        if let Some((_, definition)) = catalogue.environment.constructor(name) {
            self.add(Item::Data(definition.name));
        }
    }
}
