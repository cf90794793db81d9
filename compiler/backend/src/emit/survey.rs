//! What each section has to know of the program as a whole.

use curryc_core::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{Constant, ConstantId, Constructor, FunctionId};
use crate::layout::Layout;
use crate::references::Aspect;

/// What the code around the emitted modules provides.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// The path of the runtime's crate.
    pub runtime: &'a str,
    /// The call of a foreign function, given its arguments as `Value`s, with `m` in scope.
    pub foreign: &'a dyn Fn(Name, &[String]) -> String,
    /// For code that is to be read, and so has comments.
    pub signatures: Option<Signatures<'a>>,
}

/// The type of an operation, as Curry writes it.
pub type Signatures<'a> = &'a dyn Fn(Name) -> Option<String>;

pub struct Survey<'a> {
    pub layout: &'a Layout,
    pub surroundings: Surroundings<'a>,
    /// The functions whose `Info` something mentions.
    pub has_info: Vec<bool>,
    /// The one thunk of each function that has one.
    pub cached: FxHashMap<FunctionId, ConstantId>,
    /// What is mentioned outside its own crate.
    pub exported: FxHashSet<(FunctionId, Aspect)>,
    constructors: FxHashMap<u32, (&'a Name, &'a Constructor)>,
}

impl<'a> Survey<'a> {
    pub fn of(layout: &'a Layout, surroundings: Surroundings<'a>) -> Self {
        let program = &layout.program;
        let mut has_info = vec![false; program.functions.len()];
        let goals = program.goals.iter().map(|goal| &goal.function);
        goals.chain(program.exports.values()).for_each(|&id| has_info[id] = true);
        for id in layout.sections.iter().flat_map(|section| section.functions()) {
            let function = &program.functions[id];
            program.for_each_reference(function, &mut |target, aspect| {
                has_info[target] |= aspect != Aspect::Code;
            });
        }
        let mut cached = FxHashMap::default();
        for (index, constant) in program.constants.iter().enumerate() {
            if let Constant::Thunk(id) | Constant::Expendable(id) = *constant {
                cached.insert(id, index);
                has_info[id] = true;
            }
        }
        let constructors = program.constructors.iter().map(|it| (it.1.id, it)).collect();
        let exported = FxHashSet::default();
        Self { layout, surroundings, has_info, cached, exported, constructors }
    }

    pub fn constructor(&self, id: u32) -> (&'a Name, &'a Constructor) {
        self.constructors[&id]
    }

    /// The line with which a module imports the runtime.
    pub fn import(&self) -> String {
        format!("use {}::abi::*;", self.surroundings.runtime)
    }

    /// The name by which other units find something.
    pub fn symbol(&self, id: FunctionId, aspect: Aspect) -> String {
        let (module, name) = (&self.layout.section(id).name, self.layout.name(id));
        format!("curry.{module}.{}{name}", aspect.module().replace("::", "."))
    }

    /// What stands before the definition of something.
    pub fn visibility(&self, id: FunctionId, aspect: Aspect) -> String {
        match self.exported.contains(&(id, aspect)) {
            true => format!("#[unsafe(export_name = \"{}\")] pub", self.symbol(id, aspect)),
            false => "pub".to_owned(),
        }
    }
}

impl Aspect {
    /// Where it stands within its function's module.
    pub fn module(self) -> &'static str {
        match self {
            Self::Code => "",
            Self::Info => "info::",
            Self::Cached => "cached::",
        }
    }
}
