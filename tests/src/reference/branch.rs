//! One branch of the search, and the steps that it takes until it forks or ends.

use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use curryc_core::{Case, Expr, Literal, Mode, Operation, Pattern, Primitive, builtin};

use super::capsule::Capsule;
use super::heap::{Address, Heap, Node, Scope};
use super::{NoVerdict, World};

#[derive(Clone, Default)]
pub struct Branch<'p> {
    pub heap: Heap<'p>,
    pub running: Thread<'p>,
    /// Each other thread, with the address that it waits for, the oldest first.
    parked: VecDeque<(Option<Address>, Thread<'p>)>,
}

#[derive(Clone, Default)]
pub struct Thread<'p> {
    /// The next task is the last.
    tasks: Vec<Task<'p>>,
    /// What the last task left: a head normal form.
    pub result: Address,
}

#[derive(Clone)]
pub enum Task<'p> {
    Evaluate(&'p Expr, Scope),
    Force(Address),
    /// Stores the result in this thunk.
    Update(Address),
    /// Waits until the result is no unbound variable.
    Wait,
    Select(&'p Case, Scope),
    /// Binds the result, a variable, to the pattern of this arm or of a later one.
    Narrow(&'p Case, usize),
    Guess(&'p Pattern),
    Apply(Address),
    /// Runs an operation whose strict operands are evaluated.
    Operate(Operation, Rc<[Address]>),
    /// Finishes an operation that has evaluated what it needs.
    Conclude(Operation, Rc<[Address]>),
    /// Brings the fields of the result into normal form, a ground one if the flag is set.
    Descend(bool),
    Normalise(Address, bool),
    Unify(Address, Address),
    UnifyLazily(Address, Address),
    /// Advances an inner search.
    Continue(Rc<Capsule<'p>>),
    /// Tells an inner search the result, for which it asked with this node.
    Answer(Rc<Capsule<'p>>, Address),
    Finish,
}

pub enum Event<'p> {
    /// The branch has taken the left side; this is the right one.
    Fork(Box<Branch<'p>>),
    Value(Address),
    Failed,
    Suspended,
    /// It goes on once this `Outside` node is replaced.
    Needs(Address),
}

pub type Step<'p> = Result<Option<Event<'p>>, NoVerdict>;

impl<'p> Branch<'p> {
    pub fn of_goal(goal: &'p Expr) -> Self {
        let mut heap = Heap::default();
        let root = heap.delay(goal, &Scope::default());
        Self::normalising(heap, root, None)
    }

    /// The branch that finds the normal form of `root`, or of its application to `argument`.
    pub fn normalising(mut heap: Heap<'p>, root: Address, argument: Option<Address>) -> Self {
        let value = heap.add(Node::Busy);
        let mut branch = Self { heap, ..Self::default() };
        branch.then([Task::Update(value), Task::Descend(false), Task::Force(value), Task::Finish]);
        branch.running.tasks.extend(argument.map(Task::Apply));
        branch.then([Task::Force(root)]);
        branch
    }

    pub fn run(&mut self, world: &World<'p>) -> Result<Event<'p>, NoVerdict> {
        loop {
            world.spend(1)?;
            let event = match self.running.tasks.pop() {
                Some(task) => self.perform(task, world)?,
                None => self.switch(),
            };
            if let Some(event) = event {
                return Ok(event);
            }
        }
    }

    /// Does these next, in their order.
    pub fn then<const N: usize>(&mut self, tasks: [Task<'p>; N]) {
        self.running.tasks.extend(tasks.into_iter().rev());
    }

    pub fn produce(&mut self, address: Address) -> Step<'p> {
        self.running.result = address;
        Ok(None)
    }

    fn build(&mut self, node: Node<'p>) -> Step<'p> {
        let address = self.heap.add(node);
        self.produce(address)
    }

    fn perform(&mut self, task: Task<'p>, world: &World<'p>) -> Step<'p> {
        let result = self.running.result;
        match task {
            Task::Evaluate(expr, scope) => return self.evaluate(expr, scope, world),
            Task::Force(address) => return self.force(self.heap.follow(address)),
            Task::Update(thunk) => self.heap.nodes[thunk] = Node::Same(result),
            Task::Wait if self.heap.is_unbound(result) => {
                self.then([Task::Force(result), Task::Wait]);
                return Ok(self.park(result));
            }
            Task::Wait => {}
            Task::Select(case, scope) => return self.select(case, scope),
            Task::Narrow(case, index) => {
                let Some(arm) = case.arms.get(index) else { return Ok(Some(Event::Failed)) };
                if index + 1 < case.arms.len() {
                    return self.fork(Task::Guess(&arm.pattern), Task::Narrow(case, index + 1), world);
                }
                self.then([Task::Guess(&arm.pattern)]);
            }
            Task::Guess(Pattern::Literal(literal)) => self.bind(result, &Node::Literal(literal.clone())),
            Task::Guess(Pattern::Constructor(name, fields)) => {
                self.bind(result, &Node::Data(*name, vec![0; fields.len()].into()));
            }
            Task::Apply(argument) => return self.apply(argument),
            Task::Operate(operation, operands) => return self.operate(operation, operands, world),
            Task::Conclude(operation, operands) => return self.conclude(operation, &operands, world),
            Task::Normalise(address, false) => self.then([Task::Force(address), Task::Descend(false)]),
            Task::Normalise(address, true) => {
                self.then([Task::Force(address), Task::Wait, Task::Descend(true)]);
            }
            Task::Descend(ground) => {
                if let Node::Data(_, fields) = self.heap.get(result) {
                    let tasks = fields.iter().rev().map(|field| Task::Normalise(*field, ground));
                    self.running.tasks.extend(tasks);
                }
            }
            Task::Unify(left, right) => return self.unify(left, right),
            Task::UnifyLazily(pattern, subject) => return self.unify_lazily(pattern, subject),
            Task::Continue(capsule) => return self.advance(Rc::unwrap_or_clone(capsule), world),
            Task::Answer(capsule, asked) => return self.answer(Rc::unwrap_or_clone(capsule), asked, world),
            Task::Finish => {
                // A variable that was passed over may since have been matched with a thunk.
                if !self.heap.reaches(result, |address| !self.heap.is_head_normal(address)) {
                    return Ok(Some(Event::Value(result)));
                }
                self.then([Task::Normalise(result, false), Task::Force(result), Task::Finish]);
            }
        }
        Ok(None)
    }

    fn evaluate(&mut self, expr: &'p Expr, mut scope: Scope, world: &World<'p>) -> Step<'p> {
        match expr {
            Expr::Var(var) => self.then([Task::Force(scope.get(*var))]),
            Expr::Literal(Literal::String(text)) => self.running.result = self.heap.string(text, None),
            Expr::Literal(literal) => return self.build(Node::Literal(literal.clone())),
            Expr::Call(name, arguments) => {
                let callee = &world.program.functions[name];
                self.pass(arguments, &scope);
                if !callee.parameters.is_empty() {
                    return self.build(Node::Function(&callee.parameters, &callee.body, Scope::default()));
                }
                self.then([Task::Evaluate(&callee.body, Scope::default())]);
            }
            Expr::Construct(name, fields) => {
                let fields = fields.iter().map(|field| self.heap.delay(field, &scope)).collect();
                return self.build(Node::Data(*name, fields));
            }
            Expr::Primitive(Primitive::Operation(operation), operands) => {
                let operands: Rc<[_]> = operands.iter().map(|e| self.heap.delay(e, &scope)).collect();
                self.then([Task::Operate(*operation, operands.clone())]);
                for operand in operands[..operation.strict_arguments()].iter().rev() {
                    self.then([Task::Force(*operand), Task::Wait]);
                }
            }
            Expr::Primitive(..) => return Err(NoVerdict::Unsupported("an external")),
            Expr::Apply(function, arguments) => {
                self.pass(arguments, &scope);
                self.then([Task::Evaluate(function, scope)]);
            }
            Expr::Lambda(parameters, body) => return self.build(Node::Function(parameters, body, scope)),
            Expr::Let(var, value, body) => {
                let address = self.heap.delay(value, &scope);
                self.then([Task::Evaluate(body, scope.with(*var, address))]);
            }
            Expr::LetRec(bindings, body) => {
                for (index, (var, _)) in bindings.iter().enumerate() {
                    scope = scope.with(*var, self.heap.nodes.len() + index);
                }
                let thunks = bindings.iter().map(|(_, value)| Node::Thunk(value, scope.clone()));
                self.heap.nodes.extend(thunks);
                self.then([Task::Evaluate(body, scope)]);
            }
            Expr::Case(case) => {
                self.then([Task::Evaluate(&case.scrutinee, scope.clone()), Task::Select(case, scope)]);
            }
            Expr::Choice(left, right) => {
                let left = Task::Evaluate(left, scope.clone());
                return self.fork(left, Task::Evaluate(right, scope), world);
            }
            Expr::Free => return self.build(Node::Unbound),
            Expr::Fail => return Ok(Some(Event::Failed)),
        }
        Ok(None)
    }

    fn force(&mut self, address: Address) -> Step<'p> {
        match self.heap.nodes[address].clone() {
            Node::Thunk(expr, scope) => self.enter(address, Task::Evaluate(expr, scope)),
            Node::Rest(capsule) => self.enter(address, Task::Continue(capsule)),
            Node::Outside(..) => {
                self.then([Task::Force(address)]);
                Ok(Some(Event::Needs(address)))
            }
            Node::Busy => {
                let updates = |task: &Task| matches!(task, Task::Update(thunk) if *thunk == address);
                if !self.parked.iter().any(|(_, thread)| thread.tasks.iter().any(updates)) {
                    return Err(NoVerdict::TooLong);
                }
                self.then([Task::Force(address)]);
                Ok(self.park(address))
            }
            _ => self.produce(address),
        }
    }

    fn enter(&mut self, thunk: Address, task: Task<'p>) -> Step<'p> {
        self.heap.nodes[thunk] = Node::Busy;
        self.then([task, Task::Update(thunk)]);
        Ok(None)
    }

    fn pass(&mut self, arguments: &'p [Expr], scope: &Scope) {
        let addresses = arguments.iter().rev().map(|argument| self.heap.delay(argument, scope));
        self.running.tasks.extend(addresses.map(Task::Apply));
    }

    fn apply(&mut self, argument: Address) -> Step<'p> {
        match self.heap.get(self.running.result) {
            Node::Function([last], body, scope) => {
                self.then([Task::Evaluate(body, scope.with(*last, argument))]);
            }
            Node::Function([first, missing @ ..], body, scope) => {
                return self.build(Node::Function(missing, body, scope.with(*first, argument)));
            }
            Node::Unbound => self.then([Task::Wait, Task::Apply(argument)]),
            _ => unreachable!("only a function is applied"),
        }
        Ok(None)
    }

    fn select(&mut self, case: &'p Case, scope: Scope) -> Step<'p> {
        let value = self.running.result;
        let node = self.heap.get(value);
        if matches!(node, Node::Unbound) && case.mode != Mode::Head {
            let first = if case.mode == Mode::Flexible { Task::Narrow(case, 0) } else { Task::Wait };
            self.then([first, Task::Select(case, scope)]);
            return Ok(None);
        }
        let mut scope = scope.with(case.binder, value);
        let arm = case.arms.iter().find(|arm| match (&arm.pattern, node) {
            (Pattern::Constructor(wanted, _), Node::Data(name, _)) => wanted == name,
            (Pattern::Literal(wanted), Node::Literal(literal)) => wanted == literal,
            _ => false,
        });
        if let (Some(arm), Node::Data(_, fields)) = (arm, node) {
            for (var, field) in arm.pattern.fields().iter().zip(fields.iter()) {
                scope = scope.with(*var, *field);
            }
        }
        let Some(body) = arm.map(|arm| &arm.body).or(case.default.as_ref()) else {
            return Ok(Some(Event::Failed));
        };
        self.then([Task::Evaluate(body, scope)]);
        Ok(None)
    }

    fn fork(&mut self, left: Task<'p>, right: Task<'p>, world: &World<'p>) -> Step<'p> {
        world.spend(self.heap.nodes.len() / 8)?;
        let mut copy = Box::new(self.clone());
        self.then([left]);
        copy.then([right]);
        Ok(Some(Event::Fork(copy)))
    }

    /// Binds a variable to the head of `value`, with new variables for its fields.
    pub fn bind(&mut self, variable: Address, value: &Node<'p>) {
        let variable = self.heap.follow(variable);
        self.heap.nodes[variable] = value.map(|_| self.heap.add(Node::Unbound));
    }

    fn operate(&mut self, operation: Operation, operands: Rc<[Address]>, world: &World<'p>) -> Step<'p> {
        let conclude = Task::Conclude(operation, operands.clone());
        match (operation, &*operands) {
            (Operation::Unify, &[left, right]) => self.then([Task::Unify(left, right), conclude]),
            (Operation::UnifyLazily, &[pattern, subject]) => {
                self.then([Task::UnifyLazily(pattern, subject), conclude]);
            }
            (Operation::Both, &[left, right]) => {
                self.parked.push_back((None, Thread { tasks: vec![Task::Force(right)], result: 0 }));
                self.then([Task::Force(left), Task::Wait, Task::Force(right), Task::Wait, conclude]);
            }
            (Operation::NormalForm | Operation::GroundNormalForm, &[value]) => {
                let ground = operation == Operation::GroundNormalForm;
                self.then([Task::Normalise(value, ground), Task::Force(value)]);
            }
            (Operation::IsGround, &[value]) | (Operation::Display, &[_, value]) => {
                self.then([Task::Normalise(value, false), conclude]);
            }
            (Operation::IsVariable, &[value]) => self.then([Task::Force(value), conclude]),
            (Operation::SameVariable, &[left, right]) => {
                self.then([Task::Force(left), Task::Force(right), conclude]);
            }
            (Operation::Error, _) => return Err(NoVerdict::Raises),
            (Operation::Values | Operation::Tree, &[function]) => {
                return self.encapsulate(operation, function, world);
            }
            (Operation::Outside, &[token, argument]) => self.fetch(token, argument)?,
            (Operation::LabelledChoice, &[_, left, right]) => {
                return self.fork(Task::Force(left), Task::Force(right), world);
            }
            _ => self.running.result = self.heap.compute(operation, &operands)?,
        }
        Ok(None)
    }

    fn conclude(&mut self, operation: Operation, operands: &[Address], world: &World<'p>) -> Step<'p> {
        let heap = &mut self.heap;
        let holds = match (operation, operands) {
            (Operation::Both, _) => operands.iter().all(
                |side| matches!(heap.get(*side), Node::Data(name, _) if *name == builtin::boolean(true)),
            ),
            (Operation::IsGround, &[value]) => !heap.reaches(value, |part| heap.is_unbound(part)),
            (Operation::IsVariable, &[value]) => heap.is_unbound(value),
            (Operation::SameVariable, &[left, right]) => {
                heap.is_unbound(left) && heap.follow(left) == heap.follow(right)
            }
            (Operation::Display, &[_, value]) => {
                let text = heap.display(value, world)?;
                self.running.result = heap.string(&text, None);
                return Ok(None);
            }
            _ => true,
        };
        self.running.result = heap.boolean(holds);
        Ok(None)
    }

    fn park(&mut self, awaited: Address) -> Option<Event<'p>> {
        self.parked.push_back((Some(awaited), mem::take(&mut self.running)));
        self.switch()
    }

    fn switch(&mut self) -> Option<Event<'p>> {
        let blocks = |awaited| matches!(self.heap.get(awaited), Node::Unbound | Node::Busy);
        let ready = self.parked.iter().position(|(awaited, _)| !awaited.is_some_and(blocks));
        let Some((_, thread)) = ready.and_then(|index| self.parked.remove(index)) else {
            return Some(Event::Suspended);
        };
        self.running = thread;
        None
    }
}
