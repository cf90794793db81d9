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

use curryc_core::{Effect, Operation};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::operations::{self, number};
use super::{Names, Surroundings, names, tables};
use crate::flat::{
    Atom, Block, Call, Callee, Constructor, End, Form, Function, FunctionId, Local, Object,
    Program, Role, Step, TRUE, Test, forms,
};

/// The runtime has calls and slow paths of their own for up to this many arguments.
pub const MOST_ARGUMENTS: usize = 8;

pub struct Emitted {
    pub code: TokenStream,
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
) -> Emitted {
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
        uses_machine: false,
        allocates: 0,
        is_assigned: vec![false; function.arity],
    };
    writer.survey();
    let code = writer.function();
    Emitted { code, retries: writer.retries, allocates: writer.allocates }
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
                    Step::Eval { to, from, .. } => (is_used[*to], is_used[*from]) = (true, true),
                    _ => step.for_each_use(|local| is_used[local] = true),
                }
                self.retries |= matches!(step, Step::Eval { .. }) || self.asks_for_room(step);
                if let Step::Compute { to, operation, operands } = step
                    && may_raise(*operation, operands)
                {
                    (self.retries, is_used[*to]) = (true, true);
                }
            }
            block.end.for_each_use(|local| is_used[local] = true);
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
            read.push((local, (of, index)));
            let (to, of, index) = (&self.locals[local], &self.locals[of], number(index));
            code.extend(quote!(let #to = #of.field(#index);));
        }
    }

    /// Code that runs once allocates through the runtime, which is less for rustc to compile.
    fn asks_for_room(&self, step: &Step) -> bool {
        self.function.is_repeated && matches!(step, Step::Allocate { .. })
    }

    fn words(&self, step: &Step) -> usize {
        let Step::Allocate { object, parts, .. } = step else { return 0 };
        let floats = parts.iter().filter(|&&part| self.form(part) == Form::Float).count();
        object.words(parts.len()) + 2 * floats
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match *step {
            Step::Eval { to, from, demand } => {
                self.uses_machine = true;
                let demand = tables::demand_name(self.program, demand);
                let method = if self.function.is_repeated { quote!(eval) } else { quote!(resolve) };
                // Only one of the two has to be kept for the slow path.
                let replaces = from < self.function.arity && self.function.is_repeated;
                let (to_name, from_name) = (&self.locals[to], &self.locals[from]);
                let replace = replaces.then(|| quote!(#from_name = #to_name;));
                if replaces {
                    self.is_assigned[from] = true;
                }
                quote! {
                    let #to_name = m.#method(#from_name, &demand::#demand);
                    if #to_name.is_pending() { break 'retry; }
                    #replace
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

    fn end(&mut self, end: &End, allocated: usize) -> TokenStream {
        let mut code = TokenStream::new();
        let value = match end {
            End::Return(atom) => {
                let value = self.operand(*atom, Form::Value, 0, &mut code);
                let is_evaluated =
                    atom.local().is_none_or(|l| self.function.locals[l].is_evaluated);
                if is_evaluated || !self.function.is_repeated {
                    value
                } else {
                    quote!(#value.shortened())
                }
            }
            End::Fail => {
                self.uses_machine = true;
                quote!(m.fail())
            }
            End::Jump(call) if call.callee == Callee::Function(self.id) => {
                return self.next_round(call);
            }
            End::Jump(call) => self.call(call, &mut code),
            End::Then { call, next, live } => {
                let (call, slow_path) =
                    (self.call(call, &mut code), self.slow_path("then", live, *next));
                let demand = self.program.functions[*next].demand().unwrap_or_default();
                let demand = tables::demand_name(self.program, demand);
                code.extend(quote! {
                    let mut result = #call;
                    if result.is_special() {
                        result = m.resolve(result, &demand::#demand);
                        if result.is_pending() { return #slow_path; }
                    }
                });
                let (arguments, next) =
                    (self.arguments(*next, live, &mut code), self.names.function(*next));
                quote!(#next(m, #(#arguments,)* result))
            }
            End::Switch { on, arms, default } => {
                return self.switch(*on, arms, default.as_deref(), allocated);
            }
        };
        if self.retries { quote!(#code return #value;) } else { quote!(#code #value) }
    }

    fn next_round(&mut self, call: &Call) -> TokenStream {
        let mut code = TokenStream::new();
        let arguments = self.arguments(self.id, &call.arguments, &mut code);
        let changes = |&(local, _): &(usize, _)| call.arguments[local] != Atom::Local(local);
        let (changed, values): (Vec<_>, Vec<_>) =
            arguments.iter().enumerate().filter(changes).unzip();
        changed.iter().for_each(|&local| self.is_assigned[local] = true);
        let changed: Vec<_> = changed.iter().map(|&local| &self.locals[local]).collect();
        match changed[..] {
            [] => quote!(#code continue;),
            [one] => quote!(#code #one = #(#values)*; continue;),
            _ => quote!(#code (#(#changed),*) = (#(#values),*); continue;),
        }
    }

    fn call(&mut self, call: &Call, code: &mut TokenStream) -> TokenStream {
        self.uses_machine = true;
        let arguments = match call.callee {
            Callee::Function(function) => self.arguments(function, &call.arguments, code),
            _ => self.values(&call.arguments, code),
        };
        match call.callee {
            Callee::Function(function) => {
                let function = self.names.function(function);
                quote!(#function(m, #(#arguments),*))
            }
            Callee::Apply if arguments.len() <= 4 => {
                let apply = format_ident!("apply{}", arguments.len() - 1);
                quote!(m.#apply(#(#arguments),*))
            }
            Callee::Apply => {
                let (function, arguments) = (&arguments[0], &arguments[1..]);
                quote!(m.apply(#function, &[#(#arguments),*]))
            }
            Callee::Identity => quote!(#(#arguments)*),
            Callee::Operation(operation) => {
                let method = format_ident!("{}", operation.name());
                quote!(m.#method(#(#arguments),*))
            }
            Callee::Action(name) => {
                let name = name.as_str();
                quote!(m.action(#name, #(#arguments),*))
            }
            Callee::Foreign(name) => (self.surroundings.foreign)(name, &arguments),
        }
    }

    fn slow_path(&mut self, kind: &str, atoms: &[Atom], function: FunctionId) -> TokenStream {
        self.uses_machine = true;
        let mut code = TokenStream::new();
        let (arguments, info) = (self.values(atoms, &mut code), self.names.function(function));
        let call = if arguments.len() <= MOST_ARGUMENTS {
            let method = format_ident!("{kind}{}", arguments.len());
            quote!(m.#method(#(#arguments,)* &info::#info))
        } else {
            let method = format_ident!("{kind}_many");
            quote!(m.#method(&[#(#arguments),*], &info::#info))
        };
        match kind {
            _ if code.is_empty() => call,
            "retry" => quote!(#code #call),
            _ => quote!({ #code #call }),
        }
    }

    fn switch(
        &mut self,
        on: Atom,
        arms: &[(Test, Block)],
        default: Option<&Block>,
        allocated: usize,
    ) -> TokenStream {
        let mut bodies: Vec<_> = arms.iter().map(|(_, arm)| self.block(arm, allocated)).collect();
        let otherwise = match default {
            Some(default) => self.block(default, allocated),
            None => bodies.pop().unwrap_or_default(),
        };
        if let [body] = &bodies[..] {
            let condition = self.condition(on, arms[0].0, true);
            return quote!(if #condition { #body } else { #otherwise });
        }
        let value = self.plain(on);
        let subject = match arms[0].0 {
            Test::Constructor(id) => match self.constructor(id) {
                c if c.siblings_with_fields == 0 => quote!(#value.immediate_id()),
                c if c.siblings_with_fields == c.siblings => quote!(#value.record_id()),
                _ => quote!(#value.constructor_id()),
            },
            Test::Immediate(Atom::Char(_)) => quote!(#value.immediate_id()),
            Test::Immediate(_) => quote!(#value.small_or_least()),
        };
        let patterns = arms.iter().take(bodies.len()).map(|(test, _)| match *test {
            Test::Constructor(id) => {
                let name = self.names.constructor(id);
                quote!(con::#name)
            }
            Test::Immediate(Atom::Small(n)) => number(n),
            Test::Immediate(Atom::Char(code)) => number(code),
            Test::Immediate(_) => quote!(_),
        });
        quote!(match #subject { #(#patterns => { #bodies })* _ => { #otherwise } })
    }

    /// Whether the test has that outcome.
    fn condition(&self, on: Atom, test: Test, outcome: bool) -> TokenStream {
        let not = |holds: bool| (holds != outcome).then(|| quote!(!));
        let (value, is) = (self.plain(on), not(true));
        let constructor = match test {
            Test::Constructor(id) => self.constructor(id),
            Test::Immediate(atom) => {
                let atom = self.plain(atom);
                return quote!(#is #value.is(#atom));
            }
        };
        let id = self.names.constructor(constructor.id);
        match on {
            Atom::Local(local) if self.form(on) == Form::Bool => {
                let (local, is) = (&self.locals[local], not(constructor.id == TRUE));
                quote!(#is #local)
            }
            _ if constructor.arity == 0 => quote!(#is #value.is(Value::nullary(con::#id))),
            _ if constructor.siblings_with_fields == 1 => quote!(#is #value.is_object()),
            _ if constructor.siblings_with_fields == constructor.siblings => {
                quote!(#is #value.has_id(con::#id))
            }
            _ => quote!(#is #value.is_record(con::#id)),
        }
    }

    fn constructor(&self, id: u32) -> &Constructor {
        &self.program.constructors[self.names.place_of_constructor(id)]
    }

    fn is_sole(&self, constructor: &u32) -> bool {
        self.constructor(*constructor).siblings == 1
    }

    fn arguments(
        &mut self,
        of: FunctionId,
        atoms: &[Atom],
        code: &mut TokenStream,
    ) -> Vec<TokenStream> {
        let parameters = self.program.functions[of].locals.iter();
        (atoms.iter().zip(parameters).enumerate())
            .map(|(index, (&atom, parameter))| self.operand(atom, parameter.form, index, code))
            .collect()
    }

    fn values(&mut self, atoms: &[Atom], code: &mut TokenStream) -> Vec<TokenStream> {
        atoms
            .iter()
            .enumerate()
            .map(|(i, &atom)| self.operand(atom, Form::Value, i, code))
            .collect()
    }

    fn operand(
        &mut self,
        atom: Atom,
        wanted: Form,
        index: usize,
        code: &mut TokenStream,
    ) -> TokenStream {
        self.converted(atom, wanted, index, &quote!(float), code)
    }

    /// The atom in the wanted form. Boxing a float is a statement of its own, added to `code`.
    fn converted(
        &mut self,
        atom: Atom,
        wanted: Form,
        index: usize,
        boxing: &TokenStream,
        code: &mut TokenStream,
    ) -> TokenStream {
        let plain = self.plain(atom);
        match (self.form(atom) == Form::Float, wanted == Form::Float) {
            (false, true) => quote!(#plain.as_float()),
            (true, false) => {
                self.uses_machine = true;
                let boxed = format_ident!("__boxed_{index}");
                code.extend(quote!(let #boxed = m.#boxing(#plain);));
                quote!(#boxed)
            }
            _ => plain,
        }
    }

    /// An `f64` if it is a float, and else a `Value`.
    fn plain(&self, atom: Atom) -> TokenStream {
        match atom {
            Atom::Local(local) => {
                let name = &self.locals[local];
                if self.form(atom) == Form::Bool {
                    quote!(Value::boolean(#name))
                } else {
                    quote!(#name)
                }
            }
            Atom::Small(n) => {
                let n = number(n);
                quote!(Value::small(#n))
            }
            Atom::Char(code) => {
                let code = number(code);
                quote!(Value::character(#code))
            }
            Atom::Nullary(id) => {
                let name = self.names.constructor(id);
                quote!(Value::nullary(con::#name))
            }
            Atom::Float(bits) => operations::float(bits),
        }
    }

    fn form(&self, atom: Atom) -> Form {
        match atom {
            Atom::Local(local) => self.function.locals[local].form,
            Atom::Float(_) => Form::Float,
            _ => Form::Value,
        }
    }
}

fn may_raise(operation: Operation, operands: &[Atom]) -> bool {
    operation.effect() == Effect::Raises
        && !matches!(operands, [_, Atom::Small(divisor)] if *divisor != 0)
}

/// One line of printable ASCII, whatever the names hold.
fn describe(function: &Function) -> String {
    let quoted =
        |text: &str| text.replace('`', "'").escape_default().to_string().replace("\\'", "'");
    let part = match function.role {
        Role::Whole => "",
        Role::Local(_) => "A local function of ",
        Role::Thunk => "A lazy part of ",
        Role::Continuation(_) => "After a call in ",
    };
    let place = function.origin.map(|at| format!(", from `{}:{}`", quoted(&at.file), at.line));
    format!(" {part}`{}`{}.", quoted(&function.source.to_string()), place.unwrap_or_default())
}
