//! One branch of the search, and the steps that it takes until it forks or ends.

use std::rc::Rc;

use curryc_core::{Case, Expr, Literal, Mode, Operation, Pattern, Primitive};

use super::capsule::Capsule;
use super::heap::{Address, Heap, Node, Scope};
use super::outside::Outside;
use super::{NoVerdict, World};

#[derive(Clone, Default)]
pub struct Branch<'p> {
    pub heap: Heap<'p>,
    pub running: Thread<'p>,
    /// Each other thread, the oldest first, with the addresses that wake it unless it has yielded.
    pub parked: Vec<(Option<Vec<Address>>, Thread<'p>)>,
    pub outside: Outside,
    pub has_raced: bool,
}

#[derive(Clone, Default)]
pub struct Thread<'p> {
    /// The next task is the last.
    pub tasks: Vec<Task<'p>>,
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
    Choose(Rc<[Task<'p>; 2]>),
    /// A choice among the patterns of this arm and of the later ones.
    Narrow(&'p Case, usize),
    /// The pattern, with new variables for its fields.
    Guess(&'p Pattern),
    /// Ends the left side of a conjunction, like an `Update` of this promise.
    Split(Address),
    /// Waits until the left side has ended.
    Join(Address),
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
            Task::Update(thunk) | Task::Split(thunk) => self.heap.nodes[thunk] = Node::Same(result),
            Task::Wait if self.heap.is_unbound(result) => {
                self.then([Task::Force(result), Task::Wait]);
                return Ok(self.park(vec![self.heap.follow(result)]));
            }
            Task::Select(case, scope) => return self.select(case, scope),
            Task::Choose(sides) => return self.fork(sides, world),
            Task::Narrow(case, index) => match &case.arms[index..] {
                [] => return Ok(Some(Event::Failed)),
                [last] => self.then([Task::Guess(&last.pattern)]),
                [arm, ..] => self.choose(Task::Guess(&arm.pattern), Task::Narrow(case, index + 1)),
            },
            Task::Guess(Pattern::Literal(literal)) => {
                return self.build(Node::Literal(literal.clone()));
            }
            Task::Guess(Pattern::Constructor(name, fields)) => {
                let fields = fields.iter().map(|_| self.heap.add(Node::Unbound)).collect();
                return self.build(Node::Data(*name, fields));
            }
            Task::Join(promise) if matches!(self.heap.nodes[promise], Node::Busy) => {
                return self.wait_for_thread(promise, Task::Join(promise));
            }
            Task::Wait | Task::Join(_) => {}
            Task::Apply(argument) => return self.apply(argument),
            Task::Operate(operation, operands) => return self.operate(operation, operands, world),
            Task::Conclude(operation, operands) => {
                return self.conclude(operation, &operands, world);
            }
            Task::Normalise(address, false) => {
                self.then([Task::Force(address), Task::Descend(false)])
            }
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
            Task::Answer(capsule, asked) => {
                return self.answer(Rc::unwrap_or_clone(capsule), asked, world);
            }
            Task::Finish if self.heap.reaches(result, |part| !self.heap.is_head_normal(part)) => {
                return Err(NoVerdict::Unsupported(
                    "a variable that `=:<=` binds within a normal form",
                ));
            }
            Task::Finish => return Ok(Some(Event::Value(result))),
        }
        Ok(None)
    }

    fn evaluate(&mut self, expr: &'p Expr, mut scope: Scope, world: &World<'p>) -> Step<'p> {
        match expr {
            Expr::Var(var) => self.then([Task::Force(scope.get(*var))]),
            Expr::Literal(Literal::String(text)) => {
                self.running.result = self.heap.string(text, None)
            }
            Expr::Literal(literal) => return self.build(Node::Literal(literal.clone())),
            Expr::Call(name, arguments) => {
                let callee = &world.program.functions[name];
                self.pass(arguments, &scope);
                if !callee.parameters.is_empty() {
                    return self.build(Node::Function(
                        &callee.parameters,
                        &callee.body,
                        Scope::default(),
                    ));
                }
                self.then([Task::Evaluate(&callee.body, Scope::default())]);
            }
            Expr::Construct(name, fields) => {
                let fields = fields.iter().map(|field| self.heap.delay(field, &scope)).collect();
                return self.build(Node::Data(*name, fields));
            }
            Expr::Primitive(Primitive::Operation(operation), operands) => {
                let operands: Rc<[_]> =
                    operands.iter().map(|e| self.heap.delay(e, &scope)).collect();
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
            Expr::Lambda(parameters, body) => {
                return self.build(Node::Function(parameters, body, scope));
            }
            Expr::Let(var, value, body) => {
                let address = self.heap.delay(value, &scope);
                self.then([Task::Evaluate(body, scope.with(*var, address))]);
            }
            Expr::LetRec(bindings, body) => {
                for (index, (var, _)) in bindings.iter().enumerate() {
                    scope = scope.with(*var, self.heap.nodes.len() + index);
                }
                let thunks = bindings.iter().map(|(_, value)| match value {
                    Expr::Free => Node::Unbound,
                    _ => Node::Thunk(value, scope.clone()),
                });
                self.heap.nodes.extend(thunks);
                self.then([Task::Evaluate(body, scope)]);
            }
            Expr::Case(case) => {
                self.then([
                    Task::Evaluate(&case.scrutinee, scope.clone()),
                    Task::Select(case, scope),
                ]);
            }
            Expr::Choice(left, right) => {
                self.choose(Task::Evaluate(left, scope.clone()), Task::Evaluate(right, scope));
            }
            Expr::Free => return self.build(Node::Unbound),
            Expr::Fail => return Ok(Some(Event::Failed)),
        }
        Ok(None)
    }

    fn force(&mut self, address: Address) -> Step<'p> {
        match self.heap.nodes[address].clone() {
            Node::Thunk(expr, scope) => self.enter(address, Task::Evaluate(expr, scope)),
            Node::Delayed(task) => self.enter(address, task),
            Node::Outside(..) => {
                self.then([Task::Force(address)]);
                Ok(Some(Event::Needs(address)))
            }
            Node::Busy => self.wait_for_thread(address, Task::Force(address)),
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
            self.then([Task::Select(case, scope)]);
            if case.mode == Mode::Flexible {
                let variable = self.heap.follow(value);
                self.heap.nodes[variable] = Node::Delayed(Task::Narrow(case, 0));
                self.then([Task::Force(variable)]);
            } else {
                self.then([Task::Wait]);
            }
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

    pub fn choose(&mut self, left: Task<'p>, right: Task<'p>) {
        self.then([Task::Choose(Rc::new([left, right]))]);
    }

    /// Binds a variable to the head of `value`, with new variables for its fields.
    pub fn bind(&mut self, variable: Address, value: &Node<'p>) {
        let variable = self.heap.follow(variable);
        self.heap.nodes[variable] = value.map(|_| self.heap.add(Node::Unbound));
    }
}
