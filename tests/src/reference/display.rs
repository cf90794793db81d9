//! Shows a normal form that may hold variables. It knows numbers, lists, tuples and constructors
//! that stand before their arguments; what needs a type or an escape is left without a verdict.

use curryc_core::{Literal, builtin};

use super::heap::{Address, Heap, Node};
use super::{NoVerdict, World};

const UNSUPPORTED: NoVerdict = NoVerdict::Unsupported("the display of such a value");

impl<'p> Heap<'p> {
    /// Of the description of types, only the pair whose first part just names variables counts.
    pub fn display(
        &self,
        types: &str,
        value: Address,
        world: &World<'p>,
    ) -> Result<String, NoVerdict> {
        if types.lines().any(|line| line == "string" || line.starts_with("newtype")) {
            return Err(UNSUPPORTED);
        }
        let mut display = Display { heap: self, world, variables: Vec::new() };
        match self.get(value) {
            Node::Data(_, parts) if types.starts_with("second") => {
                display.show(parts[0], 0)?;
                display.show(parts[1], 0)
            }
            _ => display.show(value, 0),
        }
    }
}

struct Display<'a, 'p> {
    heap: &'a Heap<'p>,
    world: &'a World<'p>,
    variables: Vec<Address>,
}

impl Display<'_, '_> {
    fn show(&mut self, value: Address, context: u8) -> Result<String, NoVerdict> {
        self.world.spend(1)?;
        let (precedence, text) = match self.heap.get(value) {
            Node::Unbound => (11, self.variable(self.heap.follow(value))?),
            Node::Literal(Literal::Int(number)) => {
                (if *number < 0.into() { 6 } else { 11 }, number.to_string())
            }
            Node::Data(name, _) if *name == builtin::cons() => {
                let (mut elements, end) = self.heap.elements(value);
                if self.heap.is_unbound(end) {
                    elements.push(end);
                    (5, self.all(&elements, 6)?.join(":"))
                } else {
                    (11, format!("[{}]", self.all(&elements, 0)?.join(",")))
                }
            }
            Node::Data(name, fields) if *name == builtin::tuple(fields.len()) => {
                (11, format!("({})", self.all(fields, 0)?.join(",")))
            }
            Node::Data(name, fields) if fields.is_empty() => (11, name.name.to_string()),
            Node::Data(name, fields) => {
                let declared = self.world.constructor(*name).ok_or(UNSUPPORTED)?;
                if declared.infix.is_some() || !declared.labels.is_empty() {
                    return Err(UNSUPPORTED);
                }
                (10, format!("{} {}", name.name, self.all(fields, 11)?.join(" ")))
            }
            _ => return Err(UNSUPPORTED),
        };
        Ok(if precedence < context { format!("({text})") } else { text })
    }

    fn all(&mut self, values: &[Address], context: u8) -> Result<Vec<String>, NoVerdict> {
        values.iter().map(|value| self.show(*value, context)).collect()
    }

    fn variable(&mut self, address: Address) -> Result<String, NoVerdict> {
        if !self.variables.contains(&address) {
            self.variables.push(address);
        }
        let mut letters = ('a'..='z').zip(&self.variables);
        let (letter, _) = letters.find(|(_, known)| **known == address).ok_or(UNSUPPORTED)?;
        Ok(format!("_{letter}"))
    }
}
