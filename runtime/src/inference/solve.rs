//! From a finished graph to exact weights: of each outcome, or of the likeliest.

use super::addresses::Address;
use super::diagram::Network;
use super::eliminate::Elimination;
use super::encode::{About, encode};
use super::factor::{Factor, TooWide};
use super::graph::{Graph, Leaf, NodeId, Token};
use super::weight::{Number, Weight};

/// The factors that the diagrams become may have so many times the rows of one product.
const INPUT_SHARE: u64 = 4;

pub(super) enum Answer {
    /// The possible outcomes of the query, each with its numbers. With `likeliest`, an outcome is
    /// only that it has a value, and these tokens spell the best one, which has this weight.
    Weights {
        outcomes: Vec<(Leaf, Vec<Number>)>,
        likeliest: Option<(Vec<Token>, Number)>,
    },
    /// The conditions together cannot hold.
    Impossible,
    TooWide {
        width: usize,
        rows: u64,
        addresses: Vec<Address>,
    },
}

pub(super) trait Solver {
    /// Does a bounded piece of work.
    fn advance(&mut self, graph: &Graph) -> Option<Answer>;
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    /// The total weight of the conditions, by which all others are divided.
    Conditions,
    Outcomes,
    Likeliest,
}

pub(super) struct Exact<W> {
    /// The query's own, and then the conditions.
    roots: Vec<NodeId>,
    most_rows: u64,
    /// The last one first.
    tasks: Vec<Task>,
    running: Option<Elimination<W>>,
    of_conditions: W,
    outcomes: Vec<(Leaf, Vec<Number>)>,
}

impl<W: Weight> Exact<W> {
    pub fn new(roots: Vec<NodeId>, spells: bool, most_rows: u64) -> Self {
        let tasks = [
            (Task::Likeliest, spells),
            (Task::Outcomes, true),
            (Task::Conditions, roots.len() > 1),
        ];
        let tasks = tasks.into_iter().filter_map(|(task, is_due)| is_due.then_some(task)).collect();
        Self {
            roots,
            most_rows,
            tasks,
            running: None,
            of_conditions: W::one(),
            outcomes: Vec::new(),
        }
    }

    fn begin(&self, graph: &Graph, task: Task) -> Result<Elimination<W>, Answer> {
        let roots = &self.roots[usize::from(task == Task::Conditions)..];
        let network = Network::new(graph, roots);
        let most_inputs = INPUT_SHARE * self.most_rows;
        let problem = encode(graph, &network, roots.len(), task == Task::Likeliest, most_inputs)
            .map_err(|(it, unknowns)| too_wide(it, &unknowns))?;
        Ok(Elimination::new(problem, task == Task::Outcomes, self.most_rows))
    }

    fn end(
        &mut self,
        graph: &Graph,
        task: Task,
        done: Elimination<W>,
        rest: Factor<W>,
    ) -> Option<Answer> {
        let share = |weight: &W| weight.over(&self.of_conditions).number();
        let mut likeliest = None;
        match (task, rest.rows.first()) {
            (Task::Conditions, None) => return Some(Answer::Impossible),
            (Task::Conditions, Some(row)) => self.of_conditions = row.weight.clone(),
            (Task::Outcomes, _) => {
                let leaf = |key: u64| graph.leaves(self.roots[0])[key as usize];
                self.outcomes =
                    rest.rows.iter().map(|it| (leaf(it.key), vec![share(&it.weight)])).collect();
                self.outcomes.sort_by_key(|&(leaf, _)| leaf);
            }
            (Task::Likeliest, row) => {
                likeliest = row.map(|row| {
                    let ranks = done.choices.tokens(row.choice);
                    let tokens = done.problem.tokens.iter().map(|(position, (tokens, _))| {
                        let found = ranks.binary_search_by_key(position, |it| it.0);
                        tokens[found.map_or(0, |place| ranks[place].1 as usize)].clone()
                    });
                    (tokens.collect(), share(&row.weight))
                });
            }
        }
        let outcomes = &mut self.outcomes;
        self.tasks
            .is_empty()
            .then(|| Answer::Weights { outcomes: std::mem::take(outcomes), likeliest })
    }
}

impl<W: Weight> Solver for Exact<W> {
    fn advance(&mut self, graph: &Graph) -> Option<Answer> {
        let task = *self.tasks.last()?;
        let Some(running) = &mut self.running else {
            return self.begin(graph, task).map(|begun| self.running = Some(begun)).err();
        };
        let rest = match running.advance() {
            Ok(rest) => rest?,
            Err(it) => return Some(too_wide(it, &running.problem.unknowns)),
        };
        self.tasks.pop();
        let done = self.running.take()?;
        self.end(graph, task, done, rest)
    }
}

fn too_wide(TooWide { unknowns, rows }: TooWide, about: &[About]) -> Answer {
    let addresses =
        unknowns.iter().filter_map(|&unknown| about[unknown as usize].address).collect();
    Answer::TooWide { width: unknowns.len(), rows, addresses }
}
