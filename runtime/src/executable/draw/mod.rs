//! `--tree`: explores a goal's search tree, and draws it as text, DOT or SVG.

mod dot;
mod explore;
mod layout;
mod svg;
mod text;
mod tree;

use std::io::{self, Write};
use std::time::Instant;

use super::goal::{Found, Run, output_stop};
use crate::builtins::output;
use crate::executable::complain;
use crate::limits::Stop;
use crate::memory::Policy;
use crate::options::{Options, Strategy, TreeFormat};
use crate::places::Watch;
use explore::{Explorer, Interruption};
use tree::Kind;

/// Without `--tree-depth`, the first of these at which the tree is small enough to look at.
const DEPTHS: [usize; 6] = [32, 24, 16, 12, 10, 8];
const MOST_NODES: usize = 1000;
/// About what a node takes until it is drawn, for `--max-memory`.
const NODE_BYTES: usize = 256;

pub(crate) fn draw(run: &mut Run, format: TreeFormat) -> Result<Found, Stop> {
    let start = Instant::now();
    let mut depths = DEPTHS.into_iter();
    let mut depth = run.options.tree_depth.or_else(|| depths.next()).unwrap_or_default();
    let mut unpruned = run.options.tree_unpruned;
    let (explorer, stop) = loop {
        let timeout = run.options.timeout.map(|all| all.saturating_sub(start.elapsed()));
        let options = Options { strategy: Strategy::DepthFirst, timeout, ..run.options.clone() };
        run.watch = Watch::new(run.program.places);
        let mut machine = run.machine(&options);
        let (memory, complaint) = Policy::new(&options).ceiling(usize::MAX);
        let most_nodes =
            if options.tree_depth.is_some() { memory / NODE_BYTES } else { MOST_NODES };
        let mut explorer = Explorer::new(depth, most_nodes, unpruned);
        let interruption = explorer.explore(&mut machine, run.goal, options.limit);
        run.statistics = machine.statistics();
        run.take_leave(&mut machine);
        match interruption {
            None => break (explorer, None),
            Some(Interruption::Stopped(Stop::NoSuchPath)) => return Err(Stop::NoSuchPath),
            Some(Interruption::Stopped(why)) => break (explorer, Some(why)),
            Some(Interruption::TooBig) => match (options.tree_depth, depths.next()) {
                (None, Some(shallower)) => depth = shallower,
                _ => return Err(complaint),
            },
            Some(Interruption::Encapsulation) => {
                complain("note: what is ruled out cannot be drawn beside an encapsulated search");
                unpruned = false;
            }
        }
    };

    let Explorer { tree, error, suspended, .. } = explorer;
    let write = match format {
        TreeFormat::Text => text::write,
        TreeFormat::Dot => dot::write,
        TreeFormat::Svg => svg::write,
    };
    write(&tree, &mut Output).and_then(|()| output::flush()).map_err(output_stop)?;
    if tree.nodes.iter().any(|node| matches!(node.kind, Kind::Cut(_))) {
        complain(&format!("note: the tree is cut at depth {depth}; `--tree-depth N` changes that"));
    }
    let may_be_value =
        |kind: &Kind| matches!(kind, Kind::Value(_) | Kind::Cut(_) | Kind::Unexplored);
    match stop.or(error) {
        Some(why) => Err(why),
        None if tree.nodes.iter().any(|it| !it.ruled_out && may_be_value(&it.kind)) => {
            Ok(Found::Values)
        }
        None => Ok(Found::Nothing { suspended }),
    }
}

/// The standard output. The renderers write whole characters.
struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        output::write(&String::from_utf8_lossy(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        output::flush()
    }
}
