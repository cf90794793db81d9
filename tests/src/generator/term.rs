//! Fills templates with terms of the types that their holes ask for.

use std::collections::BTreeMap;
use std::fmt;

use super::template::{DECLARATIONS, EXPRESSIONS, Entry, Part, Template};
use super::types::{Sort, Substitution, Type};

/// Source text, with the types of its subexpressions.
#[derive(Clone, Debug)]
pub struct Term {
    /// Means nothing for a declaration.
    pub result: Type,
    /// One more than there are children, which stand between them.
    texts: Vec<String>,
    pub children: Vec<Term>,
}

impl Term {
    /// The first leaf of its type, made of the like.
    pub fn simplest(result: &Type) -> Self {
        Generator { simplest: true, ..Generator::new(0) }.term(result, 0)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.texts[0])?;
        for (child, text) in self.children.iter().zip(&self.texts[1..]) {
            let written = child.to_string();
            if written.chars().all(char::is_alphanumeric) {
                write!(f, "{written}{text}")?;
            } else {
                write!(f, "({written}){text}")?;
            }
        }
        Ok(())
    }
}

pub struct Generator {
    random: fastrand::Rng,
    /// How much this program likes each section of the templates.
    mix: BTreeMap<&'static str, usize>,
    globals: Vec<(String, Type)>,
    locals: Vec<(String, Type)>,
    /// Counts the templates filled, and so tells their names apart.
    serial: usize,
    simplest: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut mix = BTreeMap::new();
        for template in EXPRESSIONS.iter() {
            let levels: &[usize] = match template.section {
                "leaf" | "plain" | "observed" => &[2],
                "choice" | "sharing" => &[1, 2, 4],
                _ => &[0, 0, 1, 2, 4],
            };
            mix.entry(template.section).or_insert_with(|| levels[random.usize(..levels.len())]);
        }
        Self { random, mix, globals: Vec::new(), locals: Vec::new(), serial: 0, simplest: false }
    }

    pub fn declaration(&mut self) -> Term {
        let weighted =
            DECLARATIONS.iter().map(|template| (self.weight(template), template)).collect();
        let template = self.draw(weighted).expect("there are plain declarations");
        let (mut known, serial) = (Substitution::new(), self.serial + 1);
        let size = self.random.usize(2..14);
        let term = self.fill(&template.parts, &mut known, Type::parse("Bool"), size);
        let exported = self.instances(&template.head, &mut known, serial);
        self.globals.extend(exported);
        term
    }

    pub fn goal(&mut self) -> Term {
        let size = self.random.usize(3..22);
        let any = Type::random(&mut self.random, Sort::Data, 2);
        let list = Type::parse("[d]").instance(&mut Substitution::new(), &mut self.random);
        match self.random.usize(..8) {
            0..=2 => self.expand(&Type::parse("[Int]"), size / 2, |section| section == "observed"),
            3 => self.expand(&list, size / 2, |section| section == "observed"),
            4 | 5 => self.expand(&any, size, |section| section == "sharing"),
            _ => self.expand(&any, size, |_| true),
        }
    }

    fn term(&mut self, wanted: &Type, size: usize) -> Term {
        if self.random.usize(..10) < if size == 0 { 7 } else { 3 }
            && let Some(term) = self.mention(wanted, size)
        {
            return term;
        }
        if size == 0 {
            self.expand(wanted, 0, |section| section == "leaf")
        } else {
            self.expand(wanted, size, |section| section != "leaf")
        }
    }

    /// A variable or a declared function, with the arguments that give it the wanted type.
    fn mention(&mut self, wanted: &Type, size: usize) -> Option<Term> {
        let locals = self.locals.iter().map(|entry| (6, entry));
        let mut candidates = Vec::new();
        for (weight, (text, declared)) in locals.chain(self.globals.iter().map(|entry| (1, entry)))
        {
            let (mut result, mut parameters) = (declared, Vec::new());
            while result != wanted
                && let Some((parameter, rest)) = result.as_function()
            {
                parameters.push(parameter.clone());
                result = rest;
            }
            if result == wanted && parameters.is_empty() == (size == 0) {
                candidates.push((weight, (text.clone(), parameters)));
            }
        }
        let (text, parameters) = self.draw(candidates)?;
        let sizes = self.share(size, parameters.len());
        let children =
            parameters.iter().zip(sizes).map(|(wanted, size)| self.term(wanted, size)).collect();
        let mut texts = vec![" ".to_owned(); parameters.len()];
        texts.push(String::new());
        texts[0].insert_str(0, &text);
        Some(Term { result: wanted.clone(), texts, children })
    }

    fn expand(&mut self, wanted: &Type, size: usize, allowed: impl Fn(&str) -> bool) -> Term {
        let candidates = EXPRESSIONS.iter().filter(|template| allowed(template.section));
        let weighted = candidates
            .filter_map(|template| {
                let known = template.head.matching(wanted, Substitution::new())?;
                Some((self.weight(template), (template, known)))
            })
            .collect();
        let (template, mut known) = self.draw(weighted).expect("every type has a template");
        // Aims the open types at the variables in scope, so that those get taken apart.
        for part in &template.parts {
            if let Part::Hole(pattern, _) = part
                && self.random.usize(..4) > 0
            {
                let fits =
                    |(_, local): &(_, Type)| Some((1, pattern.matching(local, known.clone())?));
                let aims = self.locals.iter().filter_map(fits).collect();
                known = self.draw(aims).unwrap_or(known);
            }
        }
        self.fill(&template.parts, &mut known, wanted.clone(), size)
    }

    fn fill(
        &mut self,
        parts: &[Part],
        known: &mut Substitution,
        result: Type,
        size: usize,
    ) -> Term {
        self.serial += 1;
        let serial = self.serial;
        let holes = parts.iter().filter(|part| matches!(part, Part::Hole(..))).count();
        let mut sizes = self.share(size, holes);
        let (mut texts, mut children, mut text) = (Vec::new(), Vec::new(), String::new());
        for part in parts {
            match part {
                Part::Text(piece) => text += &numbered(piece, serial),
                Part::Type(pattern) => {
                    text += &pattern.instance(known, &mut self.random).to_string()
                }
                Part::Hole(pattern, entries) => {
                    let wanted = pattern.instance(known, &mut self.random);
                    let outer = self.locals.len();
                    let entries = self.instances(entries, known, serial);
                    self.locals.extend(entries);
                    children.push(self.term(&wanted, sizes.pop().unwrap_or(0)));
                    self.locals.truncate(outer);
                    texts.push(std::mem::take(&mut text));
                }
            }
        }
        texts.push(text);
        Term { result, texts, children }
    }

    fn instances(
        &mut self,
        entries: &[Entry],
        known: &mut Substitution,
        serial: usize,
    ) -> Vec<(String, Type)> {
        let instance = |(text, pattern): &Entry| {
            (numbered(text, serial), pattern.instance(known, &mut self.random))
        };
        entries.iter().map(instance).collect()
    }

    /// Deals out all but one of `size`.
    fn share(&mut self, size: usize, holes: usize) -> Vec<usize> {
        let mut sizes = vec![0; holes];
        if holes > 0 {
            (1..size).for_each(|_| sizes[self.random.usize(..holes)] += 1);
        }
        sizes
    }

    fn weight<Head>(&self, template: &Template<Head>) -> usize {
        template.weight * self.mix[template.section]
    }

    fn draw<T>(&mut self, weighted: Vec<(usize, T)>) -> Option<T> {
        let total: usize = weighted.iter().map(|(weight, _)| weight).sum();
        let target = if self.simplest { 0 } else { self.random.usize(..total.max(1)) };
        let mut passed = 0;
        weighted.into_iter().find_map(|(weight, item)| {
            passed += weight;
            (passed > target).then_some(item)
        })
    }
}

/// Turns each `$name` into `name7`. A `$` before anything but a letter is an operator.
fn numbered(text: &str, serial: usize) -> String {
    let mut pieces = text.split('$');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        result += &match piece
            .split_at(piece.find(|c: char| !c.is_alphabetic()).unwrap_or(piece.len()))
        {
            ("", rest) => format!("${rest}"),
            (name, rest) => format!("{name}{serial}{rest}"),
        };
    }
    result
}
