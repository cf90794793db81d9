//! The optimiser of curryc: from Core to faster Core.
//!
//! It keeps the values of every goal, how often each occurs, their order, the shape of the search
//! tree, and what is pruned from it. It recurses on expressions, so it wants a large stack.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod arity;
mod constants;
mod constraints;
mod declarations;
mod demand;
mod dictionaries;
mod eager;
mod flow;
mod graph;
mod heat;
mod hoist;
mod lift;
mod modes;
mod normalise;
mod parameters;
mod patterns;
mod relations;
mod simplify;
mod sink;
mod strictness;
mod terms;
mod twins;
mod usage;

use curryc_core::{Function, Heat, Program};

use crate::declarations::{Constructors, Names};
use crate::flow::Flow;
use crate::graph::CallGraph;
use crate::simplify::Rewrites;

/// In nodes of Core, with what a program needs of the libraries. That is about a thousand lines.
const LARGEST_SMALL_PROGRAM: usize = 12_000;
/// A longer one is a script or a table, and makes its program large.
const LARGEST_SMALL_FUNCTION: usize = 1500;
/// For a larger program, all stages together would keep the user waiting for about a second.
const LARGEST_FOR_ALL_STAGES: usize = 4 * LARGEST_SMALL_PROGRAM;

/// How long the optimiser may take.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Effort {
    /// For the interpreter, which is to start at once. A very large program gets only the stages that
    /// can change how its time or its memory grows.
    Brief,
    #[default]
    Full,
}

/// Rewrites a whole program into a faster one with the same values in the same order.
pub fn optimise(program: &mut Program) {
    optimise_watched(program, Effort::Full, &mut |_, _| {});
}

/// Like [`optimise`], and shows `watch` the name of each stage and what it left.
pub fn optimise_watched(
    program: &mut Program,
    effort: Effort,
    watch: &mut dyn FnMut(&str, &Program),
) {
    let sizes: Vec<usize> = program.functions.values().map(size).collect();
    let size: usize = sizes.iter().sum();
    let is_large =
        size > LARGEST_SMALL_PROGRAM || sizes.iter().any(|&it| it > LARGEST_SMALL_FUNCTION);
    let constructors = Constructors::of(program);
    let mut names = Names::of(program);
    normalise::apply_actions(program, &mut names);
    dictionaries::specialise(program, &mut names, is_large);
    lift::lift_program(program, &mut names);
    watch("dictionaries", program);
    patterns::compile(program, &mut names);
    watch("patterns", program);

    let mut pipeline = Pipeline::new(program, constructors, names, is_large, watch);
    pipeline.raise_arities();
    pipeline.simplify("specialisation", Rewrites::Specialise);
    if effort == Effort::Brief && size > LARGEST_FOR_ALL_STAGES {
        pipeline.cache_constants();
        pipeline.evaluate_early();
        return pipeline.simplify("evaluation", Rewrites::Local);
    }
    relations::inline(pipeline.program);
    pipeline.raise_arities();
    pipeline.simplify("fusion", Rewrites::Fuse);
    pipeline.remove_parameters();
    pipeline.simplify("second fusion", Rewrites::Fuse);
    pipeline.cache_constants();
    pipeline.evaluate_early();
    pipeline.simplify("unpacking", Rewrites::Unpack);
    pipeline.evaluate_early();
    pipeline.remove_parameters();
    pipeline.simplify("second unpacking", Rewrites::Unpack);
    eager::mark(pipeline.program, &pipeline.graph, &pipeline.constructors);
    pipeline.simplify("speculation", Rewrites::Local);
    sink::sink(pipeline.program);
    pipeline.finish();
}

/// What the stages share. Each leaves `graph` up to date.
struct Pipeline<'a> {
    program: &'a mut Program,
    graph: CallGraph,
    constructors: Constructors,
    names: Names,
    /// How much code inlining and copying may make in each round.
    budget: usize,
    is_large: bool,
    watch: &'a mut dyn FnMut(&str, &Program),
}

impl<'a> Pipeline<'a> {
    fn new(
        program: &'a mut Program,
        constructors: Constructors,
        names: Names,
        is_large: bool,
        watch: &'a mut dyn FnMut(&str, &Program),
    ) -> Self {
        let mut budget = 4000;
        program.functions.values().for_each(|function| function.body.walk(|_| budget += 2));
        let graph = graph(program, is_large);
        Self { graph, program, constructors, names, budget, is_large, watch }
    }

    fn end(&mut self, stage: &str) {
        self.graph = graph(self.program, self.is_large);
        (self.watch)(stage, self.program);
    }

    fn finish(mut self) {
        self.end("sinking");
        if !self.is_large {
            return;
        }
        twins::merge(self.program, &self.graph, &self.constructors);
        self.end("twins");
        let heats = self.program.functions.keys().zip(&self.graph.nodes);
        let heats = heats.map(|(&name, node)| (name, node.heat));
        self.program.heat = heats.filter(|&(_, heat)| heat != Heat::Hot).collect();
    }

    /// Analyses the program, and tells its cases what was found.
    fn flow(&mut self) -> Flow {
        let flow = Flow::of(self.program, &self.graph, &self.constructors);
        modes::settle(self.program, &flow);
        flow
    }

    fn simplify(&mut self, stage: &str, rewrites: Rewrites) {
        let Self { program, graph, constructors, names, budget, .. } = self;
        simplify::simplify(program, graph, constructors, names, *budget, rewrites);
        self.end(stage);
    }

    fn raise_arities(&mut self) {
        let flow = self.flow();
        constraints::simplify(self.program, &flow);
        arity::raise(self.program, &self.graph, &flow);
        lift::lift_program(self.program, &mut self.names);
        self.end("arities");
    }

    fn remove_parameters(&mut self) {
        parameters::remove(self.program, &self.graph);
        self.end("parameters");
    }

    fn cache_constants(&mut self) {
        let mut functions = self.program.functions.values().zip(&self.graph.nodes);
        if functions.any(|(function, node)| function.parameters.is_empty() && !node.is_root) {
            let flow = self.flow();
            constants::cache(self.program, &self.graph, &flow);
            self.end("constants");
        }
        hoist::hoist(self.program, &self.graph, &mut self.names);
        self.end("hoisting");
    }

    fn evaluate_early(&mut self) {
        let flow = self.flow();
        sink::sink(self.program);
        strictness::evaluate_early(
            self.program,
            &self.graph,
            &flow,
            &self.constructors,
            &mut self.names,
        );
        self.end("strictness");
    }
}

fn size(function: &Function) -> usize {
    let mut size = 0;
    function.body.walk(|_| size += 1);
    size
}

fn graph(program: &Program, is_large: bool) -> CallGraph {
    if is_large { heat::graph(program) } else { CallGraph::of(program) }
}
