//! One function of flat code as Rust.
//!
//! ```text
//! fn length(m: &mut Machine, mut xs_0: Value, mut n_1: Value) -> Value {
//!     'retry: loop {
//!         if m.interrupted() { break 'retry; }
//!         let xs_2 = m.eval(xs_0, &demand::head);
//!         if xs_2.is_pending() { break 'retry; }
//!         ...
//!     }
//!     m.retry2(xs_0, n_1, &info::length)
//! }
//! ```
//!
//! Whatever stops it, be it a pending evaluation, a poll or a full heap, leaves through the one
//! slow path at its end. A tail call of itself is another round of the loop.

mod atoms;
mod ends;

use curryc_core::Operation;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use curry_abi::layout::FLOAT_WORDS;
pub use curry_abi::layout::MOST_ARGUMENTS;

use super::operations::{self, number};
use super::{Names, Surroundings, names, tables};
use crate::flat::{
    Atom, Block, Callee, End, Form, Function, FunctionId, Local, Object, Program, Role, Step, Test,
    forms, may_raise,
};

/// What a function's `Info` has to provide.
pub struct Needs {
    /// Whether it may be called again through its `Info`.
    pub retries: bool,
    /// The most words that it asks room for.
    pub allocates: usize,
}

pub fn emit(
    program: &Program,
    names: &Names,
    surroundings: &Surroundings,
    id: FunctionId,
) -> (TokenStream, Needs) {
    let function = &program.functions[id];
    let mut writer = Writer {
        program,
        names,
        surroundings,
        id,
        function,
        locals: Vec::new(),
        unread_fields: Vec::new(),
        retries: false,
        loops: false,
        joins: FxHashMap::default(),
        uses_machine: false,
        allocates: 0,
        is_assigned: vec![false; function.arity],
    };
    writer.survey();
    let code = writer.function();
    (code, Needs { retries: writer.retries, allocates: writer.allocates })
}

struct Writer<'a> {
    program: &'a Program,
    names: &'a Names,
    surroundings: &'a Surroundings<'a>,
    id: FunctionId,
    function: &'a Function,
    locals: Vec<Ident>,
    /// For each local that is a field and is not read yet on this path: its record and its index.
    /// Reading it late spares a register.
    unread_fields: Vec<Option<(Local, usize)>>,
    retries: bool,
    loops: bool,
    /// The parameters of each join.
    joins: FxHashMap<usize, &'a [Local]>,
    uses_machine: bool,
    allocates: usize,
    is_assigned: Vec<bool>,
}

impl Writer<'_> {
    fn survey(&mut self) {
        let mut is_used = vec![false; self.function.locals.len()];
        self.retries = self.function.polls;
        self.function.body.walk(&mut |block| {
            for step in &block.steps {
                match step {
                    Step::Require { constructor, .. } if self.is_sole(constructor) => {}
                    _ => step.for_each_use(|local| is_used[local] = true),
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
        self.unread_fields = vec![None; self.locals.len()];
    }

    fn function(&mut self) -> TokenStream {
        let function = self.function;
        let poll = function.polls.then(|| {
            quote!(if m.interrupted() {
                break 'retry;
            })
        });
        let mut body = self.block(&function.body, 0);
        if self.retries {
            let parameters: Vec<_> = (0..function.arity).map(Atom::Local).collect();
            let retry = self.slow_path("retry", &parameters, self.id);
            let repeat = self.loops.then(|| quote!(loop));
            body = quote!('retry: #repeat { #poll #body } #retry);
        }
        let parameters = (0..function.arity).map(|local| {
            let (name, mutable) =
                (&self.locals[local], self.is_assigned[local].then(|| quote!(mut)));
            let form = if function.locals[local].form == Form::Float {
                quote!(f64)
            } else {
                quote!(Value)
            };
            quote!(#mutable #name: #form)
        });
        let machine = if self.uses_machine { quote!(m) } else { quote!(_m) };
        let (name, description) = (self.names.function(self.id), describe(function));
        let is_part = matches!(function.role, Role::Continuation(_) | Role::Local(Some(_)));
        let hint = match function.is_repeated {
            _ if function.role == Role::Shortcut => quote!(#[inline(always)]),
            true if is_part => quote!(#[inline]),
            true => quote!(),
            false => quote!(#[inline(never)]),
        };
        quote! {
            #[doc = #description]
            #hint
            fn #name(#machine: &mut Machine, #(#parameters),*) -> Value { #body }
        }
    }

    /// `allocated` is what the steps before it have asked for.
    fn block(&mut self, block: &Block, mut allocated: usize) -> TokenStream {
        let mut code = TokenStream::new();
        let mut read = Vec::new();
        let mut steps = &block.steps[..];
        while let [first, ..] = steps {
            let is_put =
                |step: &Step| self.asks_for_room(step) || matches!(step, Step::Patch { .. });
            let puts = steps.iter().take_while(|step| is_put(step)).count();
            let (now, later) = steps.split_at(puts.max(1));
            for step in now.iter().filter(|step| !matches!(step, Step::Field { .. })) {
                if !matches!(step, Step::Require { constructor, .. } if self.is_sole(constructor)) {
                    step.for_each_use(|local| self.read_field(local, &mut code, &mut read));
                }
            }
            if self.asks_for_room(first) {
                let words: usize = now.iter().map(|step| self.words(step)).sum();
                allocated += words;
                let words = number(words);
                code.extend(quote!(if m.lacks(#words) { break 'retry; }));
            }
            now.iter().for_each(|step| code.extend(self.step(step)));
            // Only one of a parameter and its value has to be kept for the slow path.
            if let Step::Eval { to, from, .. } = *first
                && from < self.function.arity
                && self.function.is_repeated
                && self.may_stop_in(later, &block.end)
            {
                self.is_assigned[from] = true;
                let (to, from) = (&self.locals[to], &self.locals[from]);
                code.extend(quote!(#from = #to;));
            }
            steps = later;
        }
        block.end.for_each_use(|local| self.read_field(local, &mut code, &mut read));
        self.allocates = self.allocates.max(allocated);
        code.extend(self.end(&block.end, allocated));
        read.into_iter().for_each(|(local, place)| self.unread_fields[local] = Some(place));
        code
    }

    fn read_field(
        &mut self,
        local: Local,
        code: &mut TokenStream,
        read: &mut Vec<(Local, (Local, usize))>,
    ) {
        if let Some((of, index)) = self.unread_fields[local].take() {
            self.read_field(of, code, read);
            read.push((local, (of, index)));
            let (to, of, index) = (&self.locals[local], &self.locals[of], number(index));
            code.extend(quote!(let #to = #of.field(#index);));
        }
    }

    /// Whether it may leave for the slow path.
    fn may_stop(&self, step: &Step) -> bool {
        match step {
            Step::Eval { .. } => true,
            Step::Compute { operation, operands, .. } => may_raise(*operation, operands),
            _ => self.asks_for_room(step),
        }
    }

    fn may_stop_in(&self, steps: &[Step], end: &End) -> bool {
        steps.iter().any(|step| self.may_stop(step))
            || end.blocks().iter().any(|block| self.may_stop_in(&block.steps, &block.end))
    }

    /// Code that runs once allocates through the runtime, which is less for rustc to compile.
    fn asks_for_room(&self, step: &Step) -> bool {
        self.function.is_repeated && matches!(step, Step::Allocate { .. })
    }

    fn words(&self, step: &Step) -> usize {
        let Step::Allocate { object, parts, .. } = step else { return 0 };
        let floats = parts.iter().filter(|&&part| self.form(part) == Form::Float).count();
        object.words(parts.len()) + FLOAT_WORDS * floats
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match *step {
            Step::Eval { to, from, demand } => {
                self.uses_machine = true;
                let demand = tables::demand_name(self.program, demand);
                let method = if self.function.is_repeated { quote!(eval) } else { quote!(resolve) };
                let (to, from) = (&self.locals[to], &self.locals[from]);
                quote! {
                    let #to = m.#method(#from, &demand::#demand);
                    if #to.is_pending() { break 'retry; }
                }
            }
            Step::Require { ref constructor, .. } if self.is_sole(constructor) => quote!(),
            Step::Require { of, constructor } => {
                let holds = self.condition(of, Test::Constructor(constructor), false);
                self.uses_machine = true;
                quote!(if #holds { return m.fail(); })
            }
            Step::Field { to, of, index } => {
                self.unread_fields[to] = Some((of, index));
                quote!()
            }
            Step::Constant { to, constant } => {
                self.uses_machine = true;
                let (to, constant) = (&self.locals[to], number(constant));
                quote!(let #to = m.constant(#constant);)
            }
            Step::Compute { to, operation, ref operands } => self.compute(to, operation, operands),
            Step::Allocate { to, object, ref parts } => self.allocate(to, object, parts),
            Step::Patch { target, object, index, value } => {
                let (target, value) = (&self.locals[target], &self.locals[value]);
                let (method, index) = match object {
                    Object::Data(_) => (quote!(set_field), number(index)),
                    Object::Closure(_) => (quote!(set_field), number(index + 1)),
                    _ => (quote!(set_captured), number(index)),
                };
                quote!(#target.#method(#index, #value);)
            }
        }
    }

    fn compute(&mut self, to: Local, operation: Operation, operands: &[Atom]) -> TokenStream {
        let mut code = TokenStream::new();
        let form = |index| {
            if index < operation.strict_arguments() { forms(operation).0 } else { Form::Value }
        };
        let converted: Vec<_> = (operands.iter().enumerate())
            .map(|(index, &operand)| self.operand(operand, form(index), index, &mut code))
            .collect();
        self.uses_machine |= operations::needs_machine(operation);
        let (to, value) = (&self.locals[to], operations::compute(operation, &converted));
        let check =
            may_raise(operation, operands).then(|| quote!(if #to.is_pending() { break 'retry; }));
        quote!(#code let #to = #value; #check)
    }

    fn allocate(&mut self, to: Local, object: Object, parts: &[Atom]) -> TokenStream {
        self.uses_machine = true;
        let mut code = TokenStream::new();
        let is_put = self.function.is_repeated;
        let boxing = if is_put { quote!(put_float) } else { quote!(float) };
        let parts: Vec<_> = (parts.iter().enumerate())
            .map(|(index, &part)| self.converted(part, Form::Value, index, &boxing, &mut code))
            .collect();
        let info = object.function().map(|function| self.names.function(function));
        let value = match (object, is_put) {
            (Object::Data(id), _) => {
                let id = self.names.constructor(id);
                if is_put {
                    quote!(put_record(con::#id, [#(#parts),*]))
                } else {
                    quote!(new_data(con::#id, &[#(#parts),*]))
                }
            }
            (Object::Thunk(_), true) => quote!(put_thunk(&info::#info, [#(#parts),*])),
            (Object::Thunk(_), false) => quote!(new_thunk(&info::#info, &[#(#parts),*])),
            (Object::Closure(_), true) => quote!(put_closure(&info::#info, [#(#parts),*])),
            (Object::Closure(_), false) => quote!(closure(&info::#info, &[#(#parts),*])),
            (Object::Choice, true) => quote!(put_choice(#(#parts),*)),
            (Object::Choice, false) => quote!(choice(#(#parts),*)),
            (Object::Variable, true) => quote!(put_variable()),
            (Object::Variable, false) => quote!(variable()),
        };
        let to = &self.locals[to];
        quote!(#code let #to = m.#value;)
    }
}

/// One line of printable ASCII, whatever the names hold.
fn describe(function: &Function) -> String {
    let quoted =
        |text: &str| text.replace('`', "'").escape_default().to_string().replace("\\'", "'");
    let part = match function.role {
        Role::Whole => "",
        Role::Local(_) => "A local function of ",
        Role::Shortcut => "The base case of ",
        Role::Thunk => "A lazy part of ",
        Role::Continuation(_) => "After a call in ",
    };
    let place = function.origin.map(|at| format!(", from `{}:{}`", quoted(&at.file), at.line));
    let others = if function.is_shared { ", and of others" } else { "" };
    format!(
        " {part}`{}`{}{others}.",
        quoted(&function.source.to_string()),
        place.unwrap_or_default()
    )
}
