//! The local names in scope, and which binding uses which.

use curryc_core::{Fixity, Symbol, Var};
use curryc_syntax::Span;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Locals {
    stack: Vec<Local>,
    /// The position in `stack` of what each name means.
    visible: FxHashMap<Symbol, usize>,
    /// The blocks whose bindings are being resolved, the outermost first.
    blocks: Vec<OpenBlock>,
}

pub struct Local {
    pub var: Var,
    pub span: Span,
    pub kind: LocalKind,
    pub fixity: Option<Fixity>,
    pub used: bool,
    /// The position of its block in `blocks`, and of its binding in that, while the block is open.
    binding: Option<(usize, usize)>,
    hides: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    /// Bound by a pattern.
    Parameter,
    Variable,
    Function,
}

#[derive(Default)]
struct OpenBlock {
    current: usize,
    uses: Vec<Use>,
}

/// One binding of a block mentions a variable of another.
pub struct Use {
    pub user: usize,
    pub used: usize,
    pub var: Var,
}

/// How many locals there were at some point.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Local {
    pub fn new(var: Var, span: Span, kind: LocalKind) -> Self {
        Self { var, span, kind, fixity: None, used: false, binding: None, hides: None }
    }
}

impl Locals {
    pub fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub fn bind(&mut self, local: Local) {
        let hides = self.visible.insert(local.var.name, self.stack.len());
        self.stack.push(Local { hides, ..local });
    }

    /// Ends the scope of what was bound since the mark, and gives those.
    pub fn release(&mut self, mark: Mark) -> Vec<Local> {
        let released = self.stack.split_off(mark.0);
        for local in released.iter().rev() {
            match local.hides {
                Some(hidden) => self.visible.insert(local.var.name, hidden),
                None => self.visible.remove(&local.var.name),
            };
        }
        released
    }

    pub fn get(&self, name: Symbol) -> Option<&Local> {
        Some(&self.stack[*self.visible.get(&name)?])
    }

    /// Looks a name up, and records the use.
    pub fn mention(&mut self, name: Symbol) -> Option<&Local> {
        let local = &mut self.stack[*self.visible.get(&name)?];
        let mut from_itself = false;
        if let Some((block, used)) = local.binding {
            let block = &mut self.blocks[block];
            block.uses.push(Use { user: block.current, used, var: local.var });
            from_itself = block.current == used && local.kind == LocalKind::Function;
        }
        local.used |= !from_itself;
        Some(local)
    }

    /// The innermost first.
    pub fn names(&self) -> Vec<Symbol> {
        self.stack.iter().rev().map(|local| local.var.name).collect()
    }

    /// Binds the names of a block, each with the position of its binding, and records their uses
    /// until `close_block`.
    pub fn open_block(&mut self, locals: impl IntoIterator<Item = (usize, Local)>) -> Mark {
        let mark = self.mark();
        for (binding, local) in locals {
            self.bind(Local { binding: Some((self.blocks.len(), binding)), ..local });
        }
        self.blocks.push(OpenBlock::default());
        mark
    }

    /// Says which binding of the innermost open block is resolved next.
    pub fn enter_binding(&mut self, binding: usize) {
        if let Some(block) = self.blocks.last_mut() {
            block.current = binding;
        }
    }

    /// The names stay in scope.
    pub fn close_block(&mut self, mark: Mark) -> Vec<Use> {
        for local in &mut self.stack[mark.0..] {
            local.binding = None;
        }
        self.blocks.pop().unwrap_or_default().uses
    }
}
