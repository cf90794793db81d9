//! The state of one function while it is written.

use curryc_core::OrderedMap;

use crate::emit::code::Code;
use crate::emit::paths::Paths;
use crate::flat::{Callee, End, Function, FunctionId, Local, Program, Step, may_raise};
use crate::names;

pub struct Writer<'p, 'a> {
    pub paths: &'p mut Paths<'a>,
    pub program: &'a Program,
    pub id: FunctionId,
    pub function: &'a Function,
    /// The body so far.
    pub code: Code,
    pub locals: Vec<String>,
    /// For each local that is a field and is not read yet on this path: its record and its index.
    /// Reading it late spares a register.
    pub unread_fields: Vec<Option<(Local, usize)>>,
    pub retries: bool,
    pub loops: bool,
    /// The parameters of each join.
    pub joins: OrderedMap<usize, &'a [Local]>,
    pub allocates: usize,
    /// For each parameter.
    pub is_assigned: Vec<bool>,
    /// How many locals there are, with those that flat code does not have.
    pub count: usize,
}

/// Whether a block's value is that of the function, or has to be returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Last,
    Inner,
}

impl<'p, 'a> Writer<'p, 'a> {
    pub fn new(id: FunctionId, paths: &'p mut Paths<'a>) -> Self {
        let program = &paths.survey.layout.program;
        let function = &program.functions[id];
        let mut writer = Self {
            paths,
            program,
            id,
            function,
            code: Code::default(),
            locals: Vec::new(),
            unread_fields: vec![None; function.locals.len()],
            retries: function.polls,
            loops: false,
            joins: OrderedMap::default(),
            allocates: 0,
            is_assigned: vec![false; function.arity],
            count: function.locals.len(),
        };
        writer.look_ahead();
        writer
    }

    fn look_ahead(&mut self) {
        let mut is_used = vec![false; self.function.locals.len()];
        self.function.body.walk(&mut |block| {
            for step in &block.steps {
                if !self.is_void(step) {
                    step.for_each_use(|local| is_used[local] = true);
                }
                if self.may_stop(step) {
                    self.retries = true;
                    let is_tested = !matches!(step, Step::Allocate { .. });
                    step.defined().inspect(|&to| is_used[to] |= is_tested);
                }
            }
            block.end.for_each_use(|local| is_used[local] = true);
            if let End::Join(join) = &block.end {
                self.joins.insert(join.label, &join.parameters);
            }
            self.loops |=
                matches!(&block.end, End::Jump(call) if call.callee == Callee::Function(self.id));
        });
        is_used[..self.function.arity].iter_mut().for_each(|is_used| *is_used |= self.retries);
        let locals = self.function.locals.iter().zip(is_used).enumerate();
        self.locals = locals.map(|(local, (info, used))| names::local(local, info, used)).collect();
    }

    pub fn new_local(&mut self, name: &str) -> String {
        self.count += 1;
        format!("{name}_{}", self.count - 1)
    }

    pub fn retry_if(&mut self, condition: impl std::fmt::Display) {
        self.code.line(format_args!("if {condition} {{ break 'retry; }}"));
    }

    /// Whether it requires the only constructor of a type, and so needs no code.
    pub fn is_void(&self, step: &Step) -> bool {
        matches!(*step, Step::Require { constructor, .. }
            if self.paths.survey.constructor(constructor).1.siblings == 1)
    }

    /// Whether it may leave for the slow path.
    pub fn may_stop(&self, step: &Step) -> bool {
        match step {
            Step::Eval { .. } => true,
            Step::Compute { operation, operands, .. } => may_raise(*operation, operands),
            _ => self.asks_for_room(step),
        }
    }

    pub fn asks_for_room(&self, step: &Step) -> bool {
        self.function.is_repeated && matches!(step, Step::Allocate { .. })
    }
}
