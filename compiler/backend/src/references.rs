//! How functions of flat code refer to each other.

use crate::flat::{Block, Callee, Constant, End, Function, FunctionId, Object, Program, Step};

/// What there is of a function to refer to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aspect {
    Code,
    /// Its description, which its thunks, closures and frames point to.
    Info,
    /// The one thunk of a function without parameters.
    Cached,
}

impl Program {
    /// Visits what the Rust of a function mentions, also through its constants.
    pub fn for_each_reference(&self, of: &Function, visit: &mut impl FnMut(FunctionId, Aspect)) {
        of.body.walk(&mut |block| {
            for step in &block.steps {
                match step {
                    Step::Allocate { object: Object::Thunk(id) | Object::Closure(id), .. } => {
                        visit(*id, Aspect::Info);
                    }
                    Step::Constant { constant, .. } => {
                        self.references_in(&self.constants[*constant], visit);
                    }
                    _ => {}
                }
            }
            block.end.callees().for_each(|callee| visit(callee, Aspect::Code));
            let sides = block.fork().into_iter().flat_map(|fork| fork.callees());
            sides.for_each(|callee| visit(callee, Aspect::Code));
            if let End::Then { next, .. } = block.end {
                visit(next, Aspect::Info);
            }
        });
    }

    fn references_in(&self, constant: &Constant, visit: &mut impl FnMut(FunctionId, Aspect)) {
        match constant {
            Constant::Thunk(id) | Constant::Expendable(id) => visit(*id, Aspect::Cached),
            Constant::Closure(id, _) => visit(*id, Aspect::Info),
            Constant::Shared(other) => self.references_in(&self.constants[*other], visit),
            _ => {}
        }
        if let Constant::Data(_, parts) | Constant::List(parts) | Constant::Closure(_, parts) =
            constant
        {
            parts.iter().for_each(|part| self.references_in(part, visit));
        }
    }
}

impl Block {
    /// Each mention of a function in it and in the blocks inside it, without those in constants.
    pub fn for_each_function(&mut self, visit: &mut impl FnMut(&mut FunctionId)) {
        self.walk_mut(&mut |block| {
            for step in &mut block.steps {
                if let Step::Allocate { object, .. } | Step::Patch { object, .. } = step
                    && let Object::Thunk(function) | Object::Closure(function) = object
                {
                    visit(function);
                }
            }
            if let End::Jump(call) | End::Then { call, .. } = &mut block.end
                && let Callee::Function(function) = &mut call.callee
            {
                visit(function);
            }
            if let End::Then { next, .. } = &mut block.end {
                visit(next);
            }
        });
    }
}

impl Constant {
    pub fn for_each_function(&mut self, visit: &mut impl FnMut(&mut FunctionId)) {
        if let Self::Closure(function, _) | Self::Thunk(function) | Self::Expendable(function) =
            self
        {
            visit(function);
        }
        if let Self::Data(_, parts) | Self::List(parts) | Self::Closure(_, parts) = self {
            parts.iter_mut().for_each(|part| part.for_each_function(visit));
        }
    }
}
