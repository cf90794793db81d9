//! The statics that describe functions, constants and demands to the runtime.
//!
//! They stand in modules inside their section's, so each path begins with `super`.

use std::fmt::Write;

use curry_abi::layout::MOST_ARGUMENTS;
use num_traits::ToPrimitive;

use super::code::float;
use super::paths::Paths;
use crate::flat::{Constant, ConstantId, Demand, DemandId, Form, FunctionId, Pattern};
use crate::references::Aspect;

/// A longer list has a line for each element.
const LONGEST_INLINE: usize = 8;

impl Paths<'_> {
    /// `allocates` is the most words that the function asks room for.
    pub fn info_value(&mut self, id: FunctionId, allocates: usize) -> String {
        let function = &self.survey.layout.program.functions[id];
        let name = self.survey.layout.name(id);
        let forms = || function.locals[..function.arity].iter().map(|parameter| parameter.form);
        let call = |argument: fn(usize) -> String| {
            let mut call = format!("super::{name}(m");
            for (index, form) in forms().enumerate() {
                let unboxing = if form == Form::Float { ".as_float()" } else { "" };
                _ = write!(call, ", {}{unboxing}", argument(index));
            }
            call + ")"
        };
        let arity = function.arity;
        let entry = if arity <= MOST_ARGUMENTS && forms().all(|form| form == Form::Value) {
            format!("Entry::A{arity}(super::{name})")
        } else {
            let call = call(|index| format!("given_0[{index}]"));
            format!("Entry::Many({arity}, &|m, given_0| {call})")
        };
        let mut info = format!("Info::new({:?}, {entry})", function.value_name());
        if allocates > 0 {
            _ = write!(info, ".allocates({allocates})");
        }
        if let Some(demand) = function.demand() {
            _ = write!(info, ".after(&super::{})", self.demand(demand));
        }
        if let Some((constructor, field)) = function.selection() {
            _ = write!(info, ".selects(super::{}, {field})", self.constructor(constructor));
        }
        if function.weighs {
            info += ".weighing()";
        }
        if function.has_own_entry && arity > 0 {
            let call = call(|index| format!("cell_0.captured({index})"));
            let force = format!("m.force(cell_0, demand_1, |m, cell_0| {call})");
            _ = write!(info, ".entered_by(|m, cell_0, demand_1| {force})");
        }
        info
    }

    pub fn demand_value(&mut self, id: DemandId) -> String {
        match &self.survey.layout.program.demands[id] {
            Demand::Head => "Demand::Head".to_owned(),
            Demand::Wait(operation) => format!("Demand::Wait({:?})", operation.as_str()),
            Demand::Narrow(patterns) => {
                let pattern = |pattern: &Pattern| match pattern {
                    Pattern::Data(id, arity) => {
                        format!("Pattern::Data(super::{}, {arity})", self.constructor(*id))
                    }
                    Pattern::Literal(literal) => {
                        format!("Pattern::Literal({})", self.term(literal))
                    }
                };
                format!("Demand::Narrow({})", slice(patterns.iter().map(pattern).collect()))
            }
        }
    }

    /// It is no call of a constructor function, whose arguments could not borrow from other units.
    pub fn constant_value(&mut self, id: ConstantId) -> String {
        let term = self.term(&self.survey.layout.program.constants[id]);
        format!("Kept {{ term: {term}, slot: Slot::new() }}")
    }

    fn term(&mut self, constant: &Constant) -> String {
        let info = |this: &Self, id| format!("&super::{}", this.function(id, Aspect::Info));
        let term = match constant {
            Constant::Int(n) => match n.to_i64() {
                Some(n) => format!("Int({n})"),
                None => format!("Big(\"{n}\")"),
            },
            Constant::Float(bits) => format!("Float({})", float(*bits)),
            Constant::Char(code) => format!("Char({code})"),
            Constant::Text(text) => format!("Text({text:?})"),
            Constant::Data(id, fields) => {
                format!("Data(super::{}, {})", self.constructor(*id), self.terms(fields))
            }
            Constant::List(elements) => format!("List({})", self.terms(elements)),
            Constant::Closure(id, first) => {
                format!("Closure({}, {})", info(self, *id), self.terms(first))
            }
            Constant::Thunk(id) => format!("Thunk({})", info(self, *id)),
            Constant::Expendable(id) => format!("Expendable({})", info(self, *id)),
            Constant::Shared(other) => format!("Shared(&super::{})", self.constant(*other)),
        };
        format!("Constant::{term}")
    }

    fn terms(&mut self, constants: &[Constant]) -> String {
        slice(constants.iter().map(|constant| self.term(constant)).collect())
    }
}

pub fn slice(elements: Vec<String>) -> String {
    match elements.len() {
        ..=LONGEST_INLINE => format!("&[{}]", elements.join(", ")),
        _ => format!("&[\n    {},\n]", elements.join(",\n    ")),
    }
}
