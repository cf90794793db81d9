//! The rooms keep their order and their state, as `docs/runtime.md` describes.
//!
//! The compiler refuses a private field to any other room. This test sees to it that the fields are
//! private, and that neither an import nor a call of a method of `Machine` points upwards.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{ImplItem, Visibility};

/// From the bottom up. Only rooms of one floor may use each other.
const FLOORS: &[&[&str]] = &[
    &["limits"],
    &["options"],
    &["memory"],
    &["eval", "search", "logic"],
    &["builtins"],
    &["constraints", "inference", "places", "tables"],
    &["parallel"],
    &["embed"],
    &["executable"],
];

/// Each floor from that of `eval` on adds methods to it.
const MACHINE: &[&str] = &["Machine", "Statistics"];

/// Descriptions that a caller fills in, and that hold no state of a room.
const PLAIN_DATA: &[&str] = &["Options", "Program", "Goal", "Constructor", "Kept", "Named"];

struct Source {
    name: String,
    room: &'static str,
    floor: usize,
    text: String,
}

fn floor_of(name: &str) -> Option<(usize, &'static str)> {
    let mut floors = FLOORS.iter().enumerate();
    floors.find_map(|(floor, rooms)| Some((floor, *rooms.iter().find(|room| **room == name)?)))
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for file in walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path()) {
        let name = file.strip_prefix(&root).unwrap();
        let top = name.iter().next().unwrap_or_default().to_string_lossy().replace(".rs", "");
        if file.is_dir() || ["lib", "abi", "machine", "testing"].contains(&&*top) {
            continue;
        }
        let (floor, room) = floor_of(&top).unwrap_or_else(|| panic!("{top} is in no room"));
        let text = std::fs::read_to_string(&file).unwrap();
        if !name.ends_with("tests.rs") {
            sources.push(Source { name: name.display().to_string(), room, floor, text });
        }
    }
    sources
}

/// All tokens, also those inside groups and macros.
fn words(text: &str) -> Vec<String> {
    fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => {
                    words.push(format!("{:?}", group.delimiter()));
                    flatten(group.stream(), words);
                    words.push("End".into());
                }
                other => words.push(other.to_string()),
            }
        }
    }
    let mut words = Vec::new();
    flatten(text.parse().unwrap(), &mut words);
    words
}

/// The first name of each path that starts at `crate`.
fn imports(words: &[String]) -> Vec<&str> {
    let mut names = Vec::new();
    let starts = words.windows(3).enumerate().filter(|(_, three)| *three == ["crate", ":", ":"]);
    for (start, _) in starts {
        let mut depth = 0;
        for pair in words[start + 2..].windows(2) {
            let is_first = depth == 0 || depth == 1 && ["Brace", ","].contains(&&*pair[0]);
            match &*pair[1] {
                "Brace" => depth += 1,
                "End" => depth -= 1,
                name if is_first => names.push(name),
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
    }
    names
}

#[test]
fn imports_point_down() {
    let machine_floor = floor_of("eval").unwrap().0;
    for source in sources() {
        for name in imports(&words(&source.text)) {
            let floor = match floor_of(name) {
                Some((floor, _)) => floor,
                None if MACHINE.contains(&name) => machine_floor,
                None => panic!("{} imports `{name}`, and not from its room", source.name),
            };
            assert!(floor <= source.floor, "{} imports `{name}`", source.name);
        }
    }
}

#[derive(Default)]
struct Items {
    methods_of_machine: BTreeSet<String>,
    /// Structs that other rooms can name, and whose fields they can read.
    open_structs: Vec<String>,
}

fn leaves_its_room(visibility: &Visibility) -> bool {
    match visibility {
        Visibility::Public(_) => true,
        Visibility::Restricted(to) => to.path.is_ident("crate"),
        Visibility::Inherited => false,
    }
}

impl Visit<'_> for Items {
    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if matches!(&*item.self_ty, syn::Type::Path(it) if it.path.is_ident("Machine")) {
            self.methods_of_machine.extend(item.items.iter().filter_map(|item| match item {
                ImplItem::Fn(method) if leaves_its_room(&method.vis) => {
                    Some(method.sig.ident.to_string())
                }
                _ => None,
            }));
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        if leaves_its_room(&item.vis) && item.fields.iter().any(|it| leaves_its_room(&it.vis)) {
            self.open_structs.push(item.ident.to_string());
        }
    }
}

fn items(source: &Source) -> Items {
    let mut items = Items::default();
    items.visit_file(&syn::parse_file(&source.text).unwrap());
    items
}

#[test]
fn no_room_calls_a_method_of_the_machine_from_above() {
    let sources = sources();
    let mut homes = BTreeMap::new();
    for source in &sources {
        homes.extend(items(source).methods_of_machine.into_iter().map(|name| (name, source)));
    }
    assert_eq!(homes["unify"].room, "logic");
    for source in sources.iter().filter(|it| it.floor >= floor_of("eval").unwrap().0) {
        let words = words(&source.text);
        let called = words.windows(4).filter_map(|four| {
            match four.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                ["self" | "m" | "machine", ".", name, "Parenthesis"]
                | ["Machine", ":", ":", name] => Some(name),
                _ => None,
            }
        });
        let defines = |name: &str| words.windows(2).any(|pair| pair == ["fn", name]);
        for (name, home) in called.filter_map(|name| Some((name, homes.get(name)?))) {
            let (user, room) = (&source.name, home.room);
            assert!(home.floor <= source.floor || defines(name), "{user} calls `{name}` of {room}");
        }
    }
}

#[test]
fn no_room_shows_its_fields_to_those_above() {
    let sources = sources().into_iter().filter(|source| source.floor + 1 < FLOORS.len());
    let mut open: Vec<_> = sources.flat_map(|source| items(&source).open_structs).collect();
    open.retain(|name| !PLAIN_DATA.contains(&&**name));
    assert_eq!(open, [""; 0]);
}
