//! How the code of one section refers to things.
//!
//! A section has its own constants, demands and IDs of constructors. They are named here, when they
//! are first mentioned.

use curryc_core::OrderedMap;

use super::survey::Survey;
use crate::flat::{Constant, ConstantId, Demand, DemandId, FunctionId, Pattern};
use crate::layout::Section;
use crate::names::{Namespace, constructor_stem, stem};
use crate::references::Aspect;

pub struct Paths<'a> {
    pub survey: &'a Survey<'a>,
    section: &'a Section,
    pub constants: Table<ConstantId>,
    pub demands: Table<DemandId>,
    pub constructors: Table<u32>,
}

#[derive(Default)]
pub struct Table<K> {
    pub names: OrderedMap<K, String>,
    namespace: Namespace,
}

impl<K: Eq + std::hash::Hash> Table<K> {
    fn name(&mut self, key: K, wanted: impl FnOnce() -> String) -> &str {
        self.names.entry(key).or_insert_with(|| self.namespace.item(wanted()))
    }
}

impl<'a> Paths<'a> {
    pub fn new(survey: &'a Survey<'a>, section: &'a Section) -> Self {
        let (constants, demands, constructors) = Default::default();
        Self { survey, section, constants, demands, constructors }
    }

    pub fn function(&self, id: FunctionId, aspect: Aspect) -> String {
        let (module, name) = (&self.survey.layout.section(id).name, self.survey.layout.name(id));
        match *module == self.section.name {
            true => [aspect.module(), name].concat(),
            false => ["super::", module, "::", aspect.module(), name].concat(),
        }
    }

    pub fn constructor(&mut self, id: u32) -> String {
        let wanted = || constructor_stem(&self.survey.constructor(id).0.name);
        ["con::", self.constructors.name(id, wanted)].concat()
    }

    pub fn demand(&mut self, id: DemandId) -> String {
        let survey = self.survey;
        let wanted = || match &survey.layout.program.demands[id] {
            Demand::Head => "head".to_owned(),
            Demand::Wait(operation) => {
                format!("wait_{}", words(operation).unwrap_or(stem(operation)))
            }
            Demand::Narrow(patterns) => match patterns.first() {
                Some(&Pattern::Data(id, _)) => {
                    format!("narrow_{}", constructor_stem(&survey.constructor(id).0.name))
                }
                _ => "narrow".to_owned(),
            },
        };
        ["demand::", self.demands.name(id, wanted)].concat()
    }

    pub fn constant(&mut self, id: ConstantId) -> String {
        let survey = self.survey;
        let constant = &survey.layout.program.constants[id];
        if let Constant::Thunk(function) | Constant::Expendable(function) = *constant {
            return self.function(function, Aspect::Cached);
        }
        let wanted = || match constant {
            Constant::Text(text) => {
                words(text).map_or("text".to_owned(), |it| format!("text_{it}"))
            }
            Constant::Data(id, _) => constructor_stem(&survey.constructor(*id).0.name),
            Constant::Closure(id, _) => survey.layout.name(*id).to_owned(),
            Constant::List(_) => "list".to_owned(),
            _ => "number".to_owned(),
        };
        ["constant::", self.constants.name(id, wanted)].concat()
    }
}

/// The first words of a text, if it has any.
fn words(text: &str) -> Option<String> {
    const MOST_WORDS: usize = 4;
    const LONGEST_WORD: usize = 16;
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let words: Vec<_> =
        words.take(MOST_WORDS).map(|it| &it[..it.len().min(LONGEST_WORD)]).collect();
    (!words.is_empty()).then(|| words.join("_"))
}
