//! Flat code: first-order functions that are split wherever they may be suspended.
//!
//! A function makes at most one call on each path, as its last act. Until then it only evaluates
//! what it was given, computes and allocates, so if it cannot go on it is simply called again
//! later. What follows a call is a function of its own, a *continuation*.

pub use curry_abi::constructors::id::{CONS, FALSE, FIRST_DECLARED, NIL, TRUE, UNIT};
use curry_abi::layout;
use curryc_core::{Effect, GoalKind, Heat, Name, Operation, OrderedMap, Origin, Symbol};
use num_bigint::BigInt;

pub struct Program {
    pub constructors: OrderedMap<Name, Constructor>,
    pub constants: Vec<Constant>,
    pub demands: Vec<Demand>,
    pub functions: Vec<Function>,
    pub goals: Vec<Goal>,
    pub exports: OrderedMap<Name, FunctionId>,
    pub places: String,
}

pub struct Goal {
    pub text: String,
    pub sources: String,
    pub kind: GoalKind,
    pub function: FunctionId,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    /// As the runtime knows it. Those of a type are consecutive.
    pub id: u32,
    pub arity: usize,
    pub index: u32,
    pub siblings: u32,
    /// How many of its type's constructors have fields.
    pub siblings_with_fields: u32,
    pub labels: Vec<Symbol>,
    pub infix: Option<u8>,
}

pub type FunctionId = usize;
pub type ConstantId = usize;
pub type DemandId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(BigInt),
    /// By its bits.
    Float(u64),
    Char(u32),
    Text(std::sync::Arc<str>),
    Data(u32, Vec<Constant>),
    List(Vec<Constant>),
    Closure(FunctionId, Vec<Constant>),
    Thunk(FunctionId),
    /// A thunk that the runtime may give up. It is never a part of another constant.
    Expendable(FunctionId),
    Shared(ConstantId),
}

/// What an evaluation does at an unbound variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    Head,
    Wait(Symbol),
    Narrow(Vec<Pattern>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Data(u32, usize),
    Literal(Constant),
}

pub struct Function {
    /// The function of Core that this is, or is a part of.
    pub source: Name,
    pub role: Role,
    pub origin: Option<Origin>,
    /// The first `arity` locals are the parameters.
    pub arity: usize,
    pub locals: Vec<LocalInfo>,
    pub body: Block,
    pub heat: Heat,
    /// Whether it starts with a poll. Every cycle of calls has one that does.
    pub polls: bool,
    /// Whether a run may execute it so often that its speed counts, and not its size.
    pub is_repeated: bool,
    /// Whether its thunks are worth an entry of their own.
    pub has_own_entry: bool,
    /// Whether evidence of a probabilistic model can be reached from it.
    pub weighs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Whole,
    /// A local function or join point of that name, or a lambda.
    Local(Option<Symbol>),
    Thunk,
    /// The test for a base case, to be inlined.
    Shortcut,
    /// Its last parameter is the result of a call, evaluated as far as the demand says.
    Continuation(DemandId),
}

pub type Local = usize;

#[derive(Clone, Copy)]
pub struct LocalInfo {
    pub name: Symbol,
    /// Whether it is known to be no thunk, choice or variable.
    pub is_evaluated: bool,
    pub form: Form,
    /// Whether evaluating it may have met a choice or a variable. It is only a hint.
    pub may_fork: bool,
}

/// How generated code may hold a local. The interpreter holds each as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Value,
    Float,
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Local(Local),
    /// An integer that is immediate.
    Small(i64),
    Char(u32),
    Nullary(u32),
    /// By its bits.
    Float(u64),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    pub steps: Vec<Step>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Evaluates a local that this function has not allocated.
    Eval {
        to: Local,
        from: Local,
        demand: DemandId,
    },
    /// Fails unless the evaluated local is that constructor.
    Require {
        of: Atom,
        constructor: u32,
    },
    Field {
        to: Local,
        of: Local,
        index: usize,
    },
    Constant {
        to: Local,
        constant: ConstantId,
    },
    /// An operation that is total or only raises, with its strict operands evaluated.
    Compute {
        to: Local,
        operation: Operation,
        operands: Vec<Atom>,
    },
    Allocate {
        to: Local,
        object: Object,
        parts: Vec<Atom>,
    },
    /// Closes a cycle: sets a part of an object that was allocated before its value.
    Patch {
        target: Local,
        object: Object,
        index: usize,
        value: Local,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Object {
    Data(u32),
    Thunk(FunctionId),
    Closure(FunctionId),
    Choice,
    Variable,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum End {
    /// The value need not be evaluated.
    Return(Atom),
    #[default]
    Fail,
    Jump(Call),
    /// Makes the call, and then calls `next` with `live` and the result.
    Then {
        call: Call,
        next: FunctionId,
        live: Vec<Atom>,
    },
    /// On an evaluated value. There is no default if the arms cover its type.
    Switch {
        on: Atom,
        arms: Vec<(Test, Block)>,
        default: Option<Box<Block>>,
    },
    Join(Box<Join>),
    /// Goes to the body of the join around it that has this label.
    Goto {
        label: usize,
        arguments: Vec<Atom>,
    },
}

/// Runs `rest`, which may go on to `body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Join {
    pub label: usize,
    pub rest: Block,
    pub parameters: Vec<Local>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Constructor(u32),
    /// A small integer or a character.
    Immediate(Atom),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    /// The first argument, evaluated, is applied to the others.
    Apply,
    /// The one argument is the result.
    Identity,
    Operation(Operation),
    Action(Symbol),
    Foreign(Name),
}

impl Program {
    /// The constructors that the runtime does not know by itself, in the order of their IDs.
    pub fn declared_constructors(&self) -> Vec<(&Name, &Constructor)> {
        let mut all: Vec<_> =
            self.constructors.iter().filter(|it| it.1.id >= FIRST_DECLARED).collect();
        all.sort_by_key(|it| it.1.id);
        all
    }
}

impl Object {
    /// The words that it takes on the heap.
    pub fn words(self, parts: usize) -> usize {
        match self {
            Self::Data(_) => layout::record_words(parts),
            Self::Thunk(_) => layout::cell_words(parts),
            Self::Closure(_) => layout::closure_words(parts),
            Self::Choice => layout::CHOICE_WORDS,
            Self::Variable => layout::VARIABLE_WORDS,
        }
    }

    pub fn function(self) -> Option<FunctionId> {
        match self {
            Self::Thunk(function) | Self::Closure(function) => Some(function),
            _ => None,
        }
    }
}

impl Atom {
    pub fn local(self) -> Option<Local> {
        if let Self::Local(local) = self { Some(local) } else { None }
    }
}

impl Step {
    pub fn defined(&self) -> Option<Local> {
        match *self {
            Self::Eval { to, .. }
            | Self::Field { to, .. }
            | Self::Constant { to, .. }
            | Self::Compute { to, .. }
            | Self::Allocate { to, .. } => Some(to),
            Self::Require { .. } | Self::Patch { .. } => None,
        }
    }

    pub fn for_each_use(&self, mut visit: impl FnMut(Local)) {
        match self {
            Self::Eval { from: local, .. } | Self::Field { of: local, .. } => visit(*local),
            Self::Require { of, .. } => of.local().into_iter().for_each(visit),
            Self::Constant { .. } => {}
            Self::Compute { operands: atoms, .. } | Self::Allocate { parts: atoms, .. } => {
                atoms.iter().filter_map(|atom| atom.local()).for_each(visit);
            }
            Self::Patch { target, value, .. } => [*target, *value].into_iter().for_each(visit),
        }
    }
}

impl End {
    /// The locals that it uses itself, without those of its arms.
    pub fn for_each_use(&self, visit: impl FnMut(Local)) {
        let (first, rest): (&[Atom], &[Atom]) = match self {
            Self::Return(atom) | Self::Switch { on: atom, .. } => (std::slice::from_ref(atom), &[]),
            Self::Fail | Self::Join(_) => (&[], &[]),
            Self::Goto { arguments, .. } => (arguments, &[]),
            Self::Jump(call) => (&call.arguments, &[]),
            Self::Then { call, live, .. } => (&call.arguments, live),
        };
        first.iter().chain(rest).filter_map(|atom| atom.local()).for_each(visit);
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Switch { arms, default, .. } => {
                arms.iter().map(|(_, arm)| arm).chain(default.as_deref()).collect()
            }
            Self::Join(join) => vec![&join.rest, &join.body],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Switch { arms, default, .. } => {
                arms.iter_mut().map(|(_, arm)| arm).chain(default.as_deref_mut()).collect()
            }
            Self::Join(join) => vec![&mut join.rest, &mut join.body],
            _ => Vec::new(),
        }
    }

    /// The functions that it calls directly.
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> + use<> {
        let (call, next) = match self {
            Self::Jump(call) => (Some(call), None),
            Self::Then { call, next, .. } => (Some(call), Some(*next)),
            _ => (None, None),
        };
        let called = match call.map(|call| call.callee) {
            Some(Callee::Function(function)) => Some(function),
            _ => None,
        };
        called.into_iter().chain(next)
    }
}

impl Block {
    /// Visits this block, and then those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.end.blocks().into_iter().for_each(|block| block.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        self.end.blocks_mut().into_iter().for_each(|block| block.walk_mut(visit));
    }

    /// Each use and each definition of a local, without those of the blocks inside it.
    pub fn for_each_local(&mut self, visit: &mut dyn FnMut(&mut Local)) {
        fn atoms(atoms: &mut [Atom], visit: &mut dyn FnMut(&mut Local)) {
            for atom in atoms {
                if let Atom::Local(local) = atom {
                    visit(local);
                }
            }
        }
        for step in &mut self.steps {
            match step {
                Step::Eval { to, from: other, .. }
                | Step::Field { to, of: other, .. }
                | Step::Patch { target: to, value: other, .. } => {
                    [to, other].into_iter().for_each(&mut *visit)
                }
                Step::Require { of, .. } => atoms(std::slice::from_mut(of), visit),
                Step::Constant { to, .. } => visit(to),
                Step::Compute { to, operands: parts, .. } | Step::Allocate { to, parts, .. } => {
                    atoms(parts, visit);
                    visit(to);
                }
            }
        }
        match &mut self.end {
            End::Return(atom) | End::Switch { on: atom, .. } => {
                atoms(std::slice::from_mut(atom), visit)
            }
            End::Fail => {}
            End::Join(join) => join.parameters.iter_mut().for_each(visit),
            End::Jump(Call { arguments, .. }) | End::Goto { arguments, .. } => {
                atoms(arguments, visit)
            }
            End::Then { call, live, .. } => {
                atoms(&mut call.arguments, visit);
                atoms(live, visit);
            }
        }
    }

    /// The steps and the ends in it.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| size += 1 + block.steps.len());
        size
    }

    /// The objects that it and the blocks inside it allocate.
    pub fn objects(&self) -> Vec<Object> {
        let mut objects = Vec::new();
        self.walk(&mut |block| {
            objects.extend(block.steps.iter().filter_map(|step| match step {
                Step::Allocate { object, .. } => Some(*object),
                _ => None,
            }));
        });
        objects
    }
}

impl Function {
    /// The constructor and the field, if all it does with that constructor as its one parameter is take that.
    pub fn selection(&self) -> Option<(u32, usize)> {
        let (1, [Step::Eval { to, from: 0, .. }, rest @ ..]) = (self.arity, &self.body.steps[..])
        else {
            return None;
        };
        let (of, constructor, field, end) = match (rest, &self.body.end) {
            ([Step::Require { of, constructor }, field], end) => (of, constructor, field, end),
            ([], End::Switch { on, arms, .. }) => match &arms[..] {
                [(Test::Constructor(id), Block { steps, end })] if steps.len() == 1 => {
                    (on, id, &steps[0], end)
                }
                _ => return None,
            },
            _ => return None,
        };
        let (Step::Field { to: field, of: record, index }, End::Return(result)) = (field, end)
        else {
            return None;
        };
        (*of == Atom::Local(*to) && record == to && *result == Atom::Local(*field))
            .then_some((*constructor, *index))
    }

    /// What a user calls it.
    pub fn shown_name(&self) -> &'static str {
        let name = self.source.name.as_str();
        name.split('#').find(|part| self.source.is_made_up() && !part.is_empty()).unwrap_or(name)
    }

    /// What it is printed as when it is a value. A part or a copy that the compiler has made has no name.
    pub fn value_name(&self) -> &'static str {
        let source = self.source.unplaced();
        if source.is_made_up() || self.role != Role::Whole { "" } else { source.name.as_str() }
    }

    pub fn demand(&self) -> Option<DemandId> {
        if let Role::Continuation(demand) = self.role { Some(demand) } else { None }
    }
}

/// The form of an operation's strict operands, and that of its result.
pub fn forms(operation: Operation) -> (Form, Form) {
    let local = |form| match form {
        curry_abi::Form::Lazy | curry_abi::Form::Value => Form::Value,
        curry_abi::Form::Float => Form::Float,
        curry_abi::Form::Bool => Form::Bool,
    };
    (local(operation.operands()[0]), local(operation.result()))
}

pub fn may_raise(operation: Operation, operands: &[Atom]) -> bool {
    operation.effect() == Effect::Raises
        && !matches!(operands, [_, Atom::Small(divisor)] if *divisor != 0)
}
