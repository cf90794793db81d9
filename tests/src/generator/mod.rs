//! Makes well-typed Curry programs from a seed.
//!
//! The shapes are data: `expressions.txt` and `declarations.txt` hold templates with typed holes, and
//! `helpers.curry` what they refer to. Each program draws its own mix of their sections, so that some
//! are almost functional and others full of choices, variables or inner searches. Not every goal has
//! a finite search tree; the reference evaluator sorts those out.

mod names;
mod shrink;
mod template;
mod term;
mod types;

use std::collections::HashSet;

use term::{Generator, Term};

const HEADER: &str = "\
import Control.Search.SearchTree hiding (someValue)
import Control.Search.SetFunctions
import Control.Search.Unsafe
";

const DECLARATIONS: usize = 14;

#[derive(Clone)]
pub struct Sample {
    declarations: Vec<Term>,
    /// With their numbers, which stay when others are dropped.
    goals: Vec<(usize, Term)>,
    /// Chooses the names of its declarations.
    seed: u64,
}

impl Sample {
    pub fn generate(seed: u64, goals: usize) -> Self {
        let mut generator = Generator::new(seed);
        let declarations = (0..DECLARATIONS).map(|_| generator.declaration()).collect();
        Self {
            declarations,
            goals: (0..goals).map(|number| (number, generator.goal())).collect(),
            seed,
        }
    }

    /// The name of each goal. Its values are pairs of its number and something else.
    pub fn goals(&self) -> Vec<String> {
        self.goals.iter().map(|(number, _)| goal_name(*number)).collect()
    }

    /// The name of the goal that printed this line.
    pub fn goal_of(line: &str) -> Option<String> {
        line.strip_prefix('(')?.split_once(',')?.0.parse().ok().map(goal_name)
    }

    pub fn retain_goals(&mut self, keep: impl Fn(&str) -> bool) {
        self.goals.retain(|(number, _)| keep(&goal_name(*number)));
    }

    /// A module of the goals and of all that they mention.
    pub fn source(&self) -> String {
        let helpers = include_str!("helpers.curry").split("\n\n").map(str::to_owned);
        let declarations = helpers.chain(self.declarations.iter().map(Term::to_string));
        let mut paragraphs: Vec<_> = (self.goals.iter().rev())
            .map(|(number, term)| {
                let name = goal_name(*number);
                format!("{name} :: (Int, {})\n{name} = ({number}, {term})", term.result)
            })
            .collect();
        // A declaration mentions only earlier ones.
        let mut mentioned: HashSet<_> = paragraphs.iter().flat_map(|text| words(text)).collect();
        let declarations: Vec<_> = declarations.collect();
        for text in declarations.iter().rev() {
            if declared_names(text).any(|name| mentioned.contains(name)) {
                mentioned.extend(words(text));
                paragraphs.push(text.trim_end().to_owned());
            }
        }
        let declared = declarations.iter().rev().flat_map(|text| declared_names(text));
        let source = paragraphs.iter().rev().cloned().collect::<Vec<_>>().join("\n\n");
        format!("{HEADER}\n{}\n", names::disguise(&source, declared, self.seed))
    }
}

fn goal_name(number: usize) -> String {
    format!("goal{number}")
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

/// What a paragraph gives a signature, and the types and constructors that it declares.
fn declared_names(paragraph: &str) -> impl Iterator<Item = &str> {
    paragraph.lines().flat_map(|line| {
        let is_type = line.starts_with("data ") || line.starts_with("newtype ");
        let tokens = line.split_whitespace();
        tokens.clone().zip(tokens.skip(1)).enumerate().filter_map(move |(index, pair)| match pair {
            (name, "::") if index == 0 => Some(name),
            ("data" | "newtype" | "=" | "|", name) if is_type => Some(name),
            _ => None,
        })
    })
}
