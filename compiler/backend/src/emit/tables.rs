//! The statics that describe a program to the runtime.

use curryc_core::GoalKind;
use num_traits::ToPrimitive;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Names;
use super::function::{MOST_ARGUMENTS, Needs};
use super::operations::{float, number};
use crate::flat::{
    Constant, Demand, DemandId, End, FIRST_DECLARED, Form, FunctionId, Object, Pattern, Program,
    Step,
};

pub fn emit(program: &Program, names: &Names, functions: &[Needs]) -> TokenStream {
    let uses = Uses::of(program, functions);
    let tables = Tables { program, names };
    let infos = (functions.iter().enumerate())
        .filter(|&(id, _)| uses.has_info[id])
        .map(|(id, needs)| tables.info(id, needs.allocates, uses.is_hot_thunk[id]));
    let demands = (program.demands.iter().enumerate())
        .filter(|&(id, _)| uses.is_demanded[id])
        .map(|(id, demand)| tables.demand(id, demand));
    let ids = program.constructors.values().map(|constructor| {
        let (name, id) = (names.constructor(constructor.id), number(constructor.id));
        quote!(pub const #name: u32 = #id;)
    });
    let declared = program.constructors.iter().filter(|(_, c)| c.id >= FIRST_DECLARED);
    let constructors = declared.map(|(name, c)| {
        let (name, labels) = (name.name.as_str(), c.labels.iter().map(|label| label.as_str()));
        let numbers = [number(c.arity), number(c.index), number(c.siblings)];
        let labels = (!c.labels.is_empty()).then(|| quote!(.labelled(&[#(#labels),*])));
        let infix = c.infix.map(number).map(|precedence| quote!(.infix(#precedence)));
        quote!(Constructor::new(#name, #(#numbers),*) #labels #infix)
    });
    let constants = program.constants.iter().map(|constant| tables.constant(constant));
    let goals = program.goals.iter().map(|goal| {
        let (text, function) = (&goal.text, names.function(goal.function));
        let kind = if goal.kind == GoalKind::Lines { quote!(Lines) } else { quote!(Action) };
        let sources = &goal.sources;
        quote!(Goal { text: #text, sources: #sources, kind: GoalKind::#kind, function: &info::#function })
    });
    quote! {
        pub static PROGRAM: Program = Program {
            constructors: &[#(#constructors),*],
            constants: &[#(#constants),*],
            goals: &[#(#goals),*],
        };
        #[allow(unused_imports)]
        pub mod info {
            use super::{Entry, Info, con, demand};
            #(#infos)*
        }
        #[allow(unused_imports)]
        pub mod demand {
            use super::{Constant, Demand, Pattern, con};
            #(#demands)*
        }
        #[allow(dead_code)]
        pub mod con {
            #(#ids)*
        }
    }
}

pub fn demand_name(program: &Program, id: DemandId) -> Ident {
    match program.demands[id] {
        Demand::Head => format_ident!("head"),
        Demand::Wait(_) => format_ident!("wait{id}"),
        Demand::Narrow(_) => format_ident!("narrow{id}"),
    }
}

struct Uses {
    has_info: Vec<bool>,
    /// Whether repeated code makes thunks of it.
    is_hot_thunk: Vec<bool>,
    is_demanded: Vec<bool>,
}

impl Uses {
    fn of(program: &Program, functions: &[Needs]) -> Self {
        let mut uses = Self {
            has_info: functions.iter().map(|function| function.retries).collect(),
            is_hot_thunk: vec![false; functions.len()],
            is_demanded: vec![false; program.demands.len()],
        };
        let goals = program.goals.iter().map(|goal| &goal.function);
        goals.chain(program.exports.values()).for_each(|&id| uses.has_info[id] = true);
        program.constants.iter().for_each(|constant| uses.note(constant));
        for function in &program.functions {
            function.demand().inspect(|&demand| uses.is_demanded[demand] = true);
            function.body.walk(&mut |block| {
                for step in &block.steps {
                    match *step {
                        Step::Eval { demand, .. } => uses.is_demanded[demand] = true,
                        Step::Allocate { object: Object::Closure(id), .. } => {
                            uses.has_info[id] = true
                        }
                        Step::Allocate { object: Object::Thunk(id), .. } => {
                            uses.has_info[id] = true;
                            uses.is_hot_thunk[id] |= function.is_repeated;
                        }
                        _ => {}
                    }
                }
                if let End::Then { next, .. } = block.end {
                    uses.has_info[next] = true;
                }
            });
        }
        uses
    }

    fn note(&mut self, constant: &Constant) {
        if let Constant::Closure(id, _) | Constant::Thunk(id) | Constant::Expendable(id) = constant
        {
            self.has_info[*id] = true;
        }
        if let Constant::Data(_, parts) | Constant::List(parts) | Constant::Closure(_, parts) =
            constant
        {
            parts.iter().for_each(|part| self.note(part));
        }
    }
}

struct Tables<'a> {
    program: &'a Program,
    names: &'a Names,
}

impl Tables<'_> {
    fn info(&self, id: FunctionId, allocates: usize, is_hot_thunk: bool) -> TokenStream {
        let (function, name) = (&self.program.functions[id], self.names.function(id));
        let forms = || function.locals[..function.arity].iter().map(|parameter| parameter.form);
        let call = |argument: &dyn Fn(TokenStream) -> TokenStream| {
            let arguments = forms().enumerate().map(|(index, form)| {
                let argument = argument(number(index));
                if form == Form::Float { quote!(#argument.as_float()) } else { argument }
            });
            quote!(super::#name(m, #(#arguments),*))
        };
        let entry = if function.arity <= MOST_ARGUMENTS && forms().all(|form| form == Form::Value) {
            let variant = format_ident!("A{}", function.arity);
            quote!(Entry::#variant(super::#name))
        } else {
            let (arity, call) = (number(function.arity), call(&|index| quote!(arguments[#index])));
            quote!(Entry::Many(#arity, &|m, arguments| #call))
        };
        let text = function.shown_name();
        let mut info = quote!(Info::new(#text, #entry));
        if allocates > 0 {
            let words = number(allocates);
            info.extend(quote!(.allocates(#words)));
        }
        if let Some(demand) = function.demand() {
            let demand = demand_name(self.program, demand);
            info.extend(quote!(.after(&demand::#demand)));
        }
        if let Some((constructor, field)) = function.selection() {
            let (constructor, field) = (self.names.constructor(constructor), number(field));
            info.extend(quote!(.selects(con::#constructor, #field)));
        }
        if is_hot_thunk && function.arity > 0 {
            let call = call(&|index| quote!(cell.captured(#index)));
            info.extend(
                quote!(.entered_by(|m, cell, wanted| m.force(cell, wanted, |m, cell| #call))),
            );
        }
        quote!(pub static #name: Info = #info;)
    }

    fn demand(&self, id: DemandId, demand: &Demand) -> TokenStream {
        let value = match demand {
            Demand::Head => quote!(Head),
            Demand::Wait(operation) => {
                let operation = operation.as_str();
                quote!(Wait(#operation))
            }
            Demand::Narrow(patterns) => {
                let patterns = patterns.iter().map(|pattern| match pattern {
                    Pattern::Data(id, arity) => {
                        let (id, arity) = (self.names.constructor(*id), number(*arity));
                        quote!(Pattern::Data(con::#id, #arity))
                    }
                    Pattern::Literal(literal) => {
                        let literal = self.constant(literal);
                        quote!(Pattern::Literal(#literal))
                    }
                });
                quote!(Narrow(&[#(#patterns),*]))
            }
        };
        let name = demand_name(self.program, id);
        quote!(pub static #name: Demand = Demand::#value;)
    }

    fn constant(&self, constant: &Constant) -> TokenStream {
        let all = |parts: &[Constant]| {
            let parts = parts.iter().map(|part| self.constant(part));
            quote!(&[#(#parts),*])
        };
        let function = |id: &FunctionId| {
            let name = self.names.function(*id);
            quote!(&info::#name)
        };
        let (variant, arguments) = match constant {
            Constant::Int(n) => match (n.to_i64(), n.to_string()) {
                (Some(n), _) => (quote!(Int), vec![number(n)]),
                (None, digits) => (quote!(Big), vec![quote!(#digits)]),
            },
            Constant::Float(bits) => (quote!(Float), vec![float(*bits)]),
            Constant::Char(code) => (quote!(Char), vec![number(*code)]),
            Constant::Text(text) => {
                let text = &**text;
                (quote!(Text), vec![quote!(#text)])
            }
            Constant::Data(id, fields) => {
                let name = self.names.constructor(*id);
                (quote!(Data), vec![quote!(con::#name), all(fields)])
            }
            Constant::List(elements) => (quote!(List), vec![all(elements)]),
            Constant::Closure(id, first) => (quote!(Closure), vec![function(id), all(first)]),
            Constant::Thunk(id) => (quote!(Thunk), vec![function(id)]),
            Constant::Expendable(id) => (quote!(Expendable), vec![function(id)]),
            Constant::Shared(index) => (quote!(Shared), vec![number(*index)]),
        };
        quote!(Constant::#variant(#(#arguments),*))
    }
}
