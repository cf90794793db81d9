//! What the user may type. The doc comments are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::embed::dependency::Dependency;
use crate::project;

pub const STRATEGIES: [&str; 5] = ["dfs", "bfs", "ids", "fair", "parallel"];

const EXAMPLES: &str = "\
Examples:
  curryc run Queens.curry                           run `main`
  curryc run Queens.curry -e 'queens 8' --limit 1   print the first value of a goal
  curryc check Queens.curry                         show errors and warnings
  curryc build Queens.curry -o queens               make an executable
  curryc repl Queens.curry                          try goals at a prompt
  curryc :load Queens :eval queens 6 :quit          the same, with commands as arguments
  curryc test                                       check the properties in this folder

Exit status:
  0  every goal had a value
  1  the program was refused, or stopped with an error or at a time or memory limit
  2  wrong usage
  3  some goal had no value";

const RUN_EXAMPLES: &str = "\
Examples:
  curryc run Sum.curry -- 1 2 3                     pass arguments to `main`
  curryc run Lists.curry -e 'xs ++ ys =:= [1,2] where xs, ys free'
  curryc run Maze.curry -e way --search bfs --limit 1
  curryc run Coins.curry -e twoTosses --tree=svg > tree.svg";

const BUILD_EXAMPLES: &str = "\
Examples:
  curryc build Queens.curry                         writes the executable `Queens`
  curryc build Queens.curry -e 'queens 12' -o q12   then, for instance: ./q12 --limit 1
  curryc build Splits.curry                         without a `main`: writes the crate `splits`
  curryc build                                      in a package: writes its executables
  curryc build Queens.curry --emit rust             prints the generated Rust";

const TEST_EXAMPLES: &str = "\
Examples:
  curryc test                                       the package's suite, or all of this folder
  curryc test Sorting.curry --filter stable --max-tests 1000";

const COQ_EXAMPLES: &str = "\
Examples:
  curryc coq Sorting.curry -o proofs                writes proofs/Model/Sorting.v and what it needs
  cd proofs && coq_makefile -f _CoqProject -o Makefile && make";

/// A compiler from Curry, the lazy functional logic language, to Rust
#[derive(Parser)]
#[command(name = "curryc", bin_name = "curryc", version, after_help = EXAMPLES)]
#[command(args_override_self = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub questions: Questions,
    #[command(flatten)]
    pub messages: Messages,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show errors and warnings, without running anything
    Check(Check),
    /// Run `main`, or print the values of goals
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Make an executable or a Cargo crate
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Evaluate goals at a prompt
    Repl(Repl),
    /// Check the properties that are written with Test.Prop, and contracts
    #[command(after_help = TEST_EXAMPLES)]
    Test(Test),
    /// Write a Coq model of a module, to prove things about it
    #[command(after_help = COQ_EXAMPLES)]
    Coq(Coq),
    /// Serve an editor on standard input and output, by the Language Server Protocol
    Lsp(Lsp),
    /// Empty the build cache
    Clean,
    /// Print a script that lets a shell complete curryc's commands
    Completions { shell: clap_complete::Shell },
    /// What PAKCS and KiCS2 have for tools that read FlatCurry
    #[command(hide = true)]
    Frontend {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Say where a run with these arguments went wrong, as its standard input tells
    #[command(hide = true)]
    Explain(Run),
    /// Interpret the Core that another curryc has written to a file
    #[command(hide = true)]
    InterpretFile { file: PathBuf, name: String, arguments: Vec<OsString> },
}

#[derive(Args)]
#[command(next_help_heading = "What CPM asks")]
pub struct Questions {
    /// Print the name of the compiler
    #[arg(long)]
    pub compiler_name: bool,
    /// Print its version alone
    #[arg(long)]
    pub numeric_version: bool,
    /// Print the version of `base` that its libraries have
    #[arg(long)]
    pub base_version: bool,
}

impl Questions {
    pub fn are_asked(&self) -> bool {
        self.compiler_name || self.numeric_version || self.base_version
    }
}

#[derive(Args)]
#[command(next_help_heading = "Messages", next_display_order = 900)]
pub struct Messages {
    /// Whether messages have colour; `auto` respects NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: clap::ColorChoice,
    /// `json` writes each error and warning as one line, for editors
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// Do not say what is being built
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Args)]
pub struct Check {
    /// Curry files, or folders that hold them
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub imports: Imports,
}

#[derive(Args)]
pub struct Run {
    /// A Curry file
    pub file: PathBuf,
    #[command(flatten)]
    pub goals: Goals,
    /// Run at once, without rustc; the program is slower
    #[arg(long)]
    pub interpret: bool,
    #[command(flatten)]
    pub compilation: Compilation,
    /// What `getArgs` returns
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub debugging: Debugging,
}

#[derive(Args)]
pub struct Build {
    /// A Curry file [default: the executables of the package around the current folder]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub goals: Goals,
    /// Write a Cargo crate, even if there is a `main`
    #[arg(long, conflicts_with = "goals")]
    pub lib: bool,
    /// A crate that attributes name: NAME@VERSION, or NAME=FOLDER as seen from the generated crate;
    /// NAME+FEATURE turns on a feature
    #[arg(long = "dependency", value_name = "CRATE", requires = "lib")]
    pub dependencies: Vec<Dependency>,
    /// A Rust file to copy into the crate, for attributes to name as `crate::ITEM`
    #[arg(long, value_name = "FILE", requires = "lib", conflicts_with = "emit")]
    pub include: Option<PathBuf>,
    /// Let the executable keep track of places all along, in compiled code; it is slower
    #[arg(long, conflicts_with = "lib")]
    pub explain: bool,
    /// Where to write [default: named after FILE or its module, in the current folder]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Print a stage of the compilation instead
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,
    #[command(flatten)]
    pub compilation: Compilation,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    Core,
    Rust,
}

#[derive(Args)]
pub struct Repl {
    /// A Curry file to load
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub engine: Engine,
    #[command(flatten)]
    pub compilation: Compilation,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub debugging: Debugging,
}

#[derive(Args)]
pub struct Test {
    /// Curry files, or folders that hold them [default: the package's `testsuite`, or this folder]
    #[arg(value_name = "FILE_OR_FOLDER")]
    pub paths: Vec<PathBuf>,
    /// Check only the properties whose name, after its module's, contains TEXT
    #[arg(long, short, value_name = "TEXT")]
    pub filter: Option<String>,
    /// Let --filter give the whole name, with its module's or without
    #[arg(long, requires = "filter")]
    pub exact: bool,
    /// The most tests of each property [default: 100, and 1000 of an equivalence]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_tests: Option<u32>,
    /// What `<=>` and specifications compare [default: partial]
    #[arg(long, value_name = "VALUES")]
    pub equivalence: Option<Equivalence>,
    /// The most time for each property
    #[arg(long, value_name = "TIME", default_value = "60s")]
    pub timeout: String,
    /// The most memory for each property, such as 256M
    #[arg(long, value_name = "SIZE")]
    pub max_memory: Option<String>,
    /// Show what passing properties write, too
    #[arg(long)]
    pub show_output: bool,
    #[command(flatten)]
    pub engine: Engine,
    #[command(flatten)]
    pub compilation: Compilation,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Equivalence {
    Partial,
    Ground,
}

#[derive(Args)]
pub struct Coq {
    /// A Curry file
    pub file: PathBuf,
    /// The folder of the Coq project; your own files in it stay as they are
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub imports: Imports,
}

#[derive(Args)]
pub struct Lsp {
    #[command(flatten)]
    pub imports: Imports,
    /// Some editors add this and the next to every server's command
    #[arg(long, hide = true)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true)]
    client: Option<String>,
}

#[derive(Args)]
pub struct Goals {
    /// Evaluate GOAL in the scope of the module's top level, instead of `main`; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "GOAL", allow_hyphen_values = true)]
    pub goals: Vec<String>,
}

#[derive(Args)]
pub struct Engine {
    /// Build with rustc: slower to start, faster to run
    #[arg(long, overrides_with = "interpret")]
    pub compile: bool,
    /// Run without rustc [default]
    #[arg(long)]
    pub interpret: bool,
}

#[derive(Args)]
pub struct Imports {
    /// Look for imports here too, before the folders of CURRYPATH; may be repeated
    #[arg(short = 'I', value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
}

impl Imports {
    /// Those of `-I`, then those of `CURRYPATH`.
    pub fn all_folders(&self) -> Vec<PathBuf> {
        self.folders.iter().cloned().chain(project::curry_path()).collect()
    }
}

#[derive(Args)]
pub struct Compilation {
    /// `-O0` leaves out curryc's optimiser
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=1))]
    pub level: u8,
    #[command(flatten)]
    pub imports: Imports,
}

impl Compilation {
    pub fn optimises(&self) -> bool {
        self.level > 0
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Debugging")]
pub struct Debugging {
    /// Keep track of places all along, for a run that is too long to be repeated; it is slower
    #[arg(long)]
    pub explain: bool,
    /// Write each call of these operations, and its values and failures, to standard error
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    pub trace: Vec<String>,
}

/// The runtime gives these flags their meaning, since executables take them too.
#[derive(Args, Clone)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// The order in which choices are explored [default: dfs]
    #[arg(long, value_name = "STRATEGY", value_parser = STRATEGIES)]
    pub search: Option<String>,
    /// Stop each goal after N values
    #[arg(long, value_name = "N")]
    pub limit: Option<String>,
    /// Stop with an error after this time, such as 10s or 500ms
    #[arg(long, value_name = "TIME")]
    pub timeout: Option<String>,
    /// Stop with an error beyond this much memory, such as 256M or 4G
    #[arg(long, value_name = "SIZE")]
    pub max_memory: Option<String>,
    /// Workers for `--search parallel` [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<String>,
    /// Search only below these decisions, such as LRRL
    #[arg(long, value_name = "PATH")]
    pub path: Option<String>,
    /// Go on from FILE if it exists, and pause into it at a limit, a budget, SIGINT or SIGTERM
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub checkpoint: Option<String>,
    /// Stop after N forks, and leave the rest in the file of --checkpoint or --leftover
    #[arg(long, value_name = "N")]
    pub budget: Option<String>,
    /// Where --budget writes, one path a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub leftover: Option<String>,
    /// Search below each path in FILE, as --leftover writes them
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub resume: Option<String>,
    /// Draw the search tree instead of listing values
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text", value_parser = ["text", "dot", "svg"])]
    pub tree: Option<String>,
    /// Also draw the branches that call-time choice rules out
    #[arg(long)]
    pub tree_unpruned: bool,
    /// Cut the drawing below N choices
    #[arg(long, value_name = "N")]
    pub tree_depth: Option<String>,
    /// Print time, allocation, collections, choices and failures to standard error
    #[arg(long)]
    pub stats: bool,
    /// Rank places by forks and failures, and operations by calls and allocation
    #[arg(long, help_heading = "Debugging")]
    pub profile: bool,
    /// Do not repeat a goal that goes wrong to find the place
    #[arg(long, help_heading = "Debugging")]
    pub no_explain: bool,
}

impl Search {
    /// The flags as an executable takes them.
    pub fn flags(&self) -> Vec<String> {
        let valued = [
            ("search", &self.search),
            ("limit", &self.limit),
            ("timeout", &self.timeout),
            ("max-memory", &self.max_memory),
            ("threads", &self.threads),
            ("path", &self.path),
            ("checkpoint", &self.checkpoint),
            ("budget", &self.budget),
            ("leftover", &self.leftover),
            ("resume", &self.resume),
            ("tree", &self.tree),
            ("tree-depth", &self.tree_depth),
        ];
        let switches = [
            ("tree-unpruned", self.tree_unpruned),
            ("stats", self.stats),
            ("profile", self.profile),
            ("no-explain", self.no_explain),
        ];
        let valued =
            valued.iter().filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        valued
            .chain(switches.iter().filter(|(_, on)| *on).map(|(name, _)| format!("--{name}")))
            .collect()
    }
}
