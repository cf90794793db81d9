//! The state of one function's translation: its parts, its open blocks and its locals.

use curryc_core::{Symbol, Var};
use rustc_hash::FxHashMap;

use super::parts::{Definition, LARGEST_PART, Part};
use super::tables::Tables;
use crate::flat::{
    Atom, Block, Call, Callee, Demand, DemandId, End, Form, FunctionId, Local, LocalInfo, Role,
    Step,
};

pub struct Translator<'t, 'a> {
    pub tables: &'t mut Tables<'a>,
    pub parts: Vec<Part>,
    /// For each part, the size of its finished blocks, and of the cases that are still open.
    sizes: Vec<usize>,
    first_part: FunctionId,
    pub locals: Vec<Definition>,
    pub bindings: FxHashMap<Var, Binding>,
    /// The evaluated form of each local that has one here, and the order in which they came.
    evaluations: FxHashMap<Local, Local>,
    evaluation_log: Vec<Local>,
    /// The blocks under construction, innermost last.
    open: Vec<OpenBlock>,
    /// How deep the term is that is being allocated.
    pub nesting: usize,
}

#[derive(Clone, Copy)]
pub enum Binding {
    Atom(Atom),
    /// A local function with that many parameters.
    Function(FunctionId, usize),
}

struct OpenBlock {
    part: usize,
    steps: Vec<Step>,
    /// For the start of a continuation: the call that ends the block before it.
    after: Option<Call>,
}

impl<'t, 'a> Translator<'t, 'a> {
    pub fn new(tables: &'t mut Tables<'a>, first_part: FunctionId) -> Self {
        Self {
            tables,
            parts: Vec::new(),
            sizes: Vec::new(),
            first_part,
            locals: Vec::new(),
            bindings: FxHashMap::default(),
            evaluations: FxHashMap::default(),
            evaluation_log: Vec::new(),
            open: Vec::new(),
            nesting: 0,
        }
    }

    pub fn part(&mut self, role: Role) -> usize {
        let parent = self.current_part();
        self.parts.push(Part { parent, role, parameters: Vec::new(), body: Block::default() });
        self.sizes.push(0);
        self.parts.len() - 1
    }

    /// The whole function is never referred to through its part.
    pub fn id_of(&self, part: usize) -> FunctionId {
        self.first_part + part - 1
    }

    pub fn define_by(&mut self, part: usize, build: impl FnOnce(&mut Self) -> End) {
        let nesting = std::mem::take(&mut self.nesting);
        self.parts[part].body = self.block_in(part, build);
        self.nesting = nesting;
    }

    /// A branch of a case. If the current part is full, one that is not `is_small` gets its own.
    pub fn branch(&mut self, is_small: bool, build: impl FnOnce(&mut Self) -> End) -> Block {
        // A long chain of tests has no finished block.
        const OPEN_CASE: usize = 3;
        let current = self.current_part();
        self.sizes[current] += OPEN_CASE;
        if is_small || self.sizes[current] <= LARGEST_PART {
            return self.block_in(current, build);
        }
        let part = self.part(Role::Local(None));
        self.define_by(part, build);
        let call = Call { callee: Callee::Function(self.id_of(part)), arguments: Vec::new() };
        Block { steps: Vec::new(), end: End::Jump(call) }
    }

    fn block_in(&mut self, part: usize, build: impl FnOnce(&mut Self) -> End) -> Block {
        let known = self.evaluation_log.len();
        self.open.push(OpenBlock { part, steps: Vec::new(), after: None });
        let mut end = build(self);
        for local in self.evaluation_log.drain(known..) {
            self.evaluations.remove(&local);
        }
        loop {
            let OpenBlock { part, steps, after } = self.open.pop().expect("it was pushed above");
            self.sizes[part] += steps.len();
            let block = Block { steps, end };
            let Some(call) = after else { return block };
            self.parts[part].body = block;
            end = End::Then { call, next: self.id_of(part), live: Vec::new() };
        }
    }

    fn current_part(&self) -> usize {
        self.open.last().map_or(0, |block| block.part)
    }

    pub fn steps(&mut self) -> &mut Vec<Step> {
        &mut self.open.last_mut().expect("steps stand in a block").steps
    }

    pub fn local(&mut self, name: Symbol, is_evaluated: bool) -> Local {
        let info = LocalInfo { name, is_evaluated, form: Form::Value, may_fork: false };
        self.locals.push(Definition { info, owner: self.current_part(), is_fresh: false });
        self.locals.len() - 1
    }

    /// The evaluated form of an atom if it has one, else the atom.
    pub fn best(&self, atom: Atom) -> Atom {
        atom.local()
            .and_then(|local| self.evaluations.get(&local))
            .map_or(atom, |&l| Atom::Local(l))
    }

    pub fn is_evaluated(&self, atom: Atom) -> bool {
        self.best(atom).local().is_none_or(|local| self.locals[local].info.is_evaluated)
    }

    pub fn is_fresh(&self, atom: Atom) -> bool {
        atom.local().map(|local| &self.locals[local]).is_some_and(|definition| {
            definition.is_fresh && definition.owner == self.current_part()
        })
    }

    /// Ends the block with a call, and goes on in a continuation.
    pub fn result_of(&mut self, call: Call, demand: DemandId, name: Symbol) -> Local {
        let part = self.part(Role::Continuation(demand));
        self.open.push(OpenBlock { part, steps: Vec::new(), after: Some(call) });
        let result = self.local(name, self.gives_value(demand));
        self.parts[part].parameters.push(result);
        result
    }

    fn gives_value(&self, demand: DemandId) -> bool {
        !self.tables.has_variables || self.tables.demands[demand] != Demand::Head
    }

    pub fn evaluate(&mut self, atom: Atom, demand: DemandId) -> Atom {
        let Some(from) = atom.local().filter(|_| !self.is_evaluated(atom)) else {
            return self.best(atom);
        };
        let name = self.locals[from].info.name;
        let to = if self.is_fresh(atom) {
            self.result_of(Call { callee: Callee::Identity, arguments: vec![atom] }, demand, name)
        } else {
            let to = self.local(name, self.gives_value(demand));
            self.steps().push(Step::Eval { to, from, demand });
            to
        };
        if self.gives_value(demand) {
            self.evaluations.insert(from, to);
            self.evaluation_log.push(from);
        }
        Atom::Local(to)
    }
}
