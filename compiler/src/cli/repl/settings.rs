//! What `:set` changes.

use std::ffi::OsString;
use std::path::PathBuf;

use curryc_frontend::lower::Style;
use curryc_frontend::places::Detail;
use curryc_syntax::Diagnostic;

use crate::cli::arguments::{self, Debugging, STRATEGIES, Search};
use crate::cli::engine;
use crate::cli::failure::Failure;
use crate::project;

const WITH_VALUES: [&str; 8] =
    ["choices", "limit", "timeout", "max-memory", "path", "args", "printdepth", "trace"];

/// Options for the tools behind other Curry systems, which a package may set. Each takes the rest of the line.
const FOREIGN: [&str; 4] = ["rts", "ghc", "cmp", "parser"];

struct Switch {
    name: &'static str,
    purpose: &'static str,
    state: fn(&mut Settings) -> &mut bool,
}

/// The names that PAKCS has for tracing. They cannot be shortened, so that `+t` is still `+time`.
const DEBUGGER: [&str; 5] = ["spy", "+trace", "-trace", "+consfail", "-consfail"];

#[rustfmt::skip]
const SWITCHES: [Switch; 11] = [
    Switch { name: "time", purpose: "show how long each goal takes", state: |it| &mut it.time },
    Switch { name: "first", purpose: "stop at the first value", state: |it| &mut it.first },
    Switch { name: "interactive", purpose: "ask before each further value", state: |it| &mut it.interactive },
    Switch { name: "compile", purpose: "build each goal with rustc", state: |it| &mut it.compile },
    Switch { name: "optimise", purpose: "use the optimiser", state: |it| &mut it.optimise },
    Switch { name: "stats", purpose: "show allocation, choices and failures", state: |it| &mut it.search.stats },
    Switch { name: "echo", purpose: "repeat each line after a prompt", state: |it| &mut it.echo },
    Switch { name: "show", purpose: "write values by their `Show` instances", state: |it| &mut it.show },
    Switch { name: "warn", purpose: "show warnings when loading", state: |it| &mut it.warn },
    Switch { name: "profile", purpose: "rank places by forks, and operations by calls", state: |it| &mut it.search.profile },
    Switch { name: "explain", purpose: "keep track of places all along", state: |it| &mut it.debugging.explain },
];

#[derive(Clone)]
pub struct Settings {
    search: Search,
    pub debugging: Debugging,
    pub time: bool,
    first: bool,
    pub interactive: bool,
    pub compile: bool,
    pub optimise: bool,
    pub echo: bool,
    show: bool,
    pub warn: bool,
    print_depth: Option<u32>,
    /// What `getArgs` returns.
    pub arguments: Vec<OsString>,
    /// Absolute, so that they outlast `:cd`.
    pub import_folders: Vec<PathBuf>,
}

/// Everything that may follow `:set`.
pub fn option_names() -> impl Iterator<Item = String> {
    let switches =
        SWITCHES.iter().flat_map(|it| ['+', '-'].map(|sign| format!("{sign}{}", it.name)));
    STRATEGIES.into_iter().chain(WITH_VALUES).map(str::to_owned).chain(switches)
}

impl Settings {
    pub fn new(arguments: arguments::Repl) -> Result<Self, Failure> {
        engine::options(&arguments.search.flags())?;
        let folders = arguments.compilation.imports.all_folders();
        Ok(Self {
            search: arguments.search,
            debugging: arguments.debugging,
            time: false,
            first: false,
            interactive: false,
            compile: arguments.engine.compile,
            optimise: arguments.compilation.optimises(),
            echo: false,
            show: true,
            warn: true,
            print_depth: None,
            arguments: Vec::new(),
            import_folders: folders.iter().map(|folder| project::absolute(folder)).collect(),
        })
    }

    /// The flags of a search. An action is performed whatever they say about drawing.
    pub fn flags(&self, is_action: bool) -> Vec<String> {
        let mut search = self.search.clone();
        if is_action {
            (search.tree, search.tree_depth, search.tree_unpruned) = (None, None, false);
        }
        if self.first && search.tree.is_none() {
            search.limit = Some("1".to_owned());
        }
        search.flags()
    }

    pub fn style(&self) -> Style {
        Style { is_plain: !self.show, depth: self.print_depth }
    }

    pub fn draws(&self) -> bool {
        self.search.tree.is_some()
    }

    /// The settings after `:set text`. If any option is wrong, none is changed.
    pub fn changed(&self, text: &str) -> Result<Self, Failure> {
        let words = shlex::split(text).ok_or_else(|| Diagnostic::error("a quote is not closed"))?;
        let mut words = words.into_iter().peekable();
        let mut new = self.clone();
        while let Some(word) = words.next() {
            // Scripts for other systems set a verbosity. All that this prompt could spare is warnings.
            if let [b'v', level @ b'0'..=b'9'] = word.as_bytes() {
                new.warn &= *level != b'0';
                continue;
            } else if FOREIGN.contains(&word.as_str()) {
                break;
            }
            let option = if DEBUGGER.contains(&word.as_str()) { word } else { full_name(&word)? };
            let mut number =
                || words.next_if(|next| next.starts_with(|c: char| c.is_ascii_digit()));
            match option.as_str() {
                "choices" => {
                    (new.search.tree, new.search.tree_depth) = (Some("text".into()), number())
                }
                "limit" => new.search.limit = number(),
                "timeout" => new.search.timeout = number(),
                "max-memory" => new.search.max_memory = number(),
                "printdepth" => {
                    let depth = number().map_or(Ok(0), |depth| depth.parse::<u32>());
                    let depth = depth
                        .map_err(|_| Diagnostic::error("`printdepth` takes a whole number"))?;
                    new.print_depth = (depth > 0).then_some(depth);
                }
                "+trace" => new.debugging.trace = vec![Detail::ALL_OWN.to_owned()],
                "-trace" => new.debugging.trace.clear(),
                "+consfail" | "-consfail" => new.debugging.explain = option.starts_with('+'),
                "trace" | "spy" => {
                    new.debugging.trace.retain(|_| option == "spy");
                    let lists: Vec<_> = words.by_ref().collect();
                    let names =
                        lists.iter().flat_map(|list| list.split(',')).filter(|it| !it.is_empty());
                    new.debugging.trace.extend(names.map(str::to_owned));
                }
                "args" => new.arguments = words.by_ref().map(OsString::from).collect(),
                "path" => {
                    let lists: Vec<_> = words.by_ref().collect();
                    let folders = lists.iter().flat_map(std::env::split_paths);
                    new.import_folders = folders.map(|folder| project::absolute(&folder)).collect();
                }
                strategy if STRATEGIES.contains(&strategy) => {
                    new.search.threads = (strategy == "parallel").then(number).flatten();
                    new.search.search = Some(strategy.to_owned());
                    (new.search.tree, new.search.tree_depth, new.search.tree_unpruned) =
                        (None, None, false);
                }
                signed => {
                    for switch in SWITCHES.iter().filter(|switch| switch.name == &signed[1..]) {
                        *(switch.state)(&mut new) = signed.starts_with('+');
                    }
                }
            }
        }
        engine::options(&new.flags(false))?;
        Ok(new)
    }

    pub fn listing(&self) -> String {
        let search = &self.search;
        let bound = |value: &Option<String>| value.clone().unwrap_or_else(|| "none".to_owned());
        let strategy =
            if self.draws() { "choices" } else { search.search.as_deref().unwrap_or("dfs") };
        let folders: Vec<_> =
            self.import_folders.iter().map(|it| it.display().to_string()).collect();
        let arguments: Vec<_> = self.arguments.iter().map(|it| it.to_string_lossy()).collect();
        let mut rows = vec![
            (
                strategy.to_owned(),
                "dfs, bfs, ids, fair, parallel [THREADS], or choices [DEPTH] for the tree",
            ),
            (
                format!("limit {}", bound(&search.limit)),
                "the most values of a goal; without a number, no bound",
            ),
            (
                format!("timeout {}", bound(&search.timeout)),
                "the most time for a goal, such as 10s",
            ),
            (
                format!("max-memory {}", bound(&search.max_memory)),
                "the most memory for a goal, such as 256M",
            ),
            (
                format!("printdepth {}", self.print_depth.unwrap_or(0)),
                "how deep a value is written; 0 for all of it",
            ),
            (format!("path {}", folders.join(" ")), "further folders for imports"),
            (format!("args {}", arguments.join(" ")), "what `getArgs` returns"),
            (
                format!("trace {}", self.debugging.trace.join(",")),
                "the operations whose calls are shown",
            ),
        ];
        let mut copy = self.clone();
        rows.extend(SWITCHES.iter().map(|switch| {
            let sign = if *(switch.state)(&mut copy) { '+' } else { '-' };
            (format!("{sign}{}", switch.name), switch.purpose)
        }));
        rows.iter().map(|(state, purpose)| format!("  {state:16} {purpose}\n")).collect()
    }
}

fn full_name(abbreviation: &str) -> Result<String, Diagnostic> {
    let fitting: Vec<_> = option_names().filter(|name| name.starts_with(abbreviation)).collect();
    match fitting.as_slice() {
        [name, _] if matches!(abbreviation, "+s" | "-s" | "+e" | "-e" | "t") => Ok(name.clone()),
        [name] => Ok(name.clone()),
        [] => Err(Diagnostic::error(format!("there is no option `{abbreviation}`"))
            .help("`:set` lists them")),
        _ => Err(Diagnostic::error(format!("`{abbreviation}` may mean {}", fitting.join(" or ")))),
    }
}
