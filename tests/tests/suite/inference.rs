//! The types that are inferred for operations, for goals, and for all that is inside a rule.

use curryc::session::{Session, on_large_stack};
use curryc_frontend::Module;
use curryc_frontend::typed::{self, Part, Role};

/// Runs `ask` on a module that must be correct.
fn in_module<T: Send>(program: &str, ask: impl FnOnce(&mut Session, &Module) -> T + Send) -> T {
    on_large_stack(|| {
        let mut session = Session::new(Vec::new());
        let module = session.load_text("Test.curry", program);
        let module = module.unwrap_or_else(|| panic!("{:#?}", session.take_diagnostics()));
        ask(&mut session, &module)
    })
}

fn types(module: &Module) -> String {
    let values = module.interface.values.values();
    values.map(|value| format!("{} :: {}\n", value.name.name, value.scheme)).collect()
}

#[test]
fn operations_get_their_most_general_types() {
    let program = "
compose f g x = f (g x)
five = 5
sorted x y = x == y || [x] < [y]
both m = m >>= \\x -> fmap ((,) x) m
headOf m = do { x : _ <- m; return x }
isZero 0 = True
isHalf x@1 = x / 2
final (_ ++ [x]) = x
same x x = x
guess = x where x free
ignored = length [_, _]
even' n = n == 0 || odd' (n - 1)
odd' n = n /= 0 && even' (n - 1)
shown = show 1
";
    insta::assert_snapshot!(in_module(program, |_, module| types(module)));
}

#[test]
fn functional_dependencies_decide_types() {
    let program = "
class Holds c e | c -> e where put :: e -> c -> c
class Holds c e => Stack c e where pop :: c -> c
instance Holds [a] a where put = (:)
two x y c = put x (put y c)
popped x c = pop (put x c)
onList x = put x \"s\"
local c = let add x = put x c in (add, add)
";
    insta::assert_snapshot!(in_module(program, |_, module| types(module)));
}

#[test]
fn derived_instances_have_the_least_contexts() {
    let program = "
data Phantom t = Phantom deriving Eq
data Ping a b = Ping a (Pong a b) deriving Eq
data Pong a b = Pong b (Ping a b) deriving Eq
newtype Set a = Set [a]
instance Ord a => Eq (Set a) where _ == _ = True
data Sets a = Sets a (Set a) deriving Eq
data Handler = Handler (Int -> Int)
data Handlers = Handlers [Handler]
";
    let instances = in_module(program, |_, module| {
        let lines = module.interface.instances.values().map(|entry| {
            let context = curryc_frontend::types::Context(&entry.instance.context);
            let unifies = if entry.instance.structural { "" } else { ", unlike =:=" };
            format!("{context}{}{unifies}\n", entry.instance.head)
        });
        lines.collect::<String>()
    });
    insta::assert_snapshot!(instances);
}

#[test]
fn a_goal_has_a_general_type_and_a_defaulted_one() {
    let goals = [
        "1",
        "1 / 2",
        "[]",
        "return 1",
        "x where x free",
        "(x == y, x) where x, y free",
        "minBound",
        "map show",
    ];
    let shown = in_module("default (Float)", |session, module| {
        let scope = module.interface.name;
        goals.map(|text| {
            let goal = session.parse(text, curryc_syntax::parse_goal).unwrap();
            let general = session.frontend.type_of(scope, &goal).unwrap();
            format!("{text} :: {general}, or {}\n", session.goal(scope, text).unwrap().checked.ty)
        })
    });
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn a_module_keeps_its_interface_through_bytes() {
    let program =
        "data T a = T { field :: a }\nclass C a where method :: a\nf x = (field x, method)";
    in_module(program, |_, module| {
        let bytes = module.to_bytes();
        let decoded = Module::from_bytes(&bytes).unwrap();
        assert_eq!(decoded.to_bytes(), bytes, "before anything is decoded");
        assert_eq!(types(&decoded), types(module));
        assert_eq!(decoded.to_bytes(), bytes);
        assert!(Module::from_bytes(&bytes[..bytes.len() / 2]).is_none());
    });
}

/// The text and the type of each expression and pattern in the operations of a tree.
fn parts(program: &str, tree: &typed::Module) -> String {
    let mut lines = format!("{program}\n");
    for function in tree.functions.iter().filter(|function| function.role == Role::Operation) {
        lines += &format!("\n{} :: {}\n", function.name.name, function.definition.scheme);
        function.definition.walk(|part| {
            let (span, ty) = match part {
                Part::Binding(_) => return,
                Part::Pattern(pattern) => (pattern.span, pattern.ty),
                Part::Expr(expr) => (expr.span, expr.ty),
            };
            lines += &format!("  {} :: {}\n", &program[span.range()], tree.types.get(ty).unwrap());
        });
    }
    lines
}

#[test]
fn each_expression_and_pattern_has_its_place_and_its_type() {
    let program = "\
firsts :: Num n => [(k, n)] -> [n]
firsts pairs = [n + 1 | (_, n) <- pairs]
both = (same 'a', same 2.5) where same x = x
annotated = not : ([] :: [a])
undecided = length []
ping x = pong x 0
pong x n = if n == 0 then x else ping x";
    insta::assert_snapshot!(in_module(program, |_, module| parts(program, &module.tree)));
}

#[test]
fn the_typed_tree_survives_errors_in_rules() {
    let program = "\
misspelt xs = lenght xs > ord 'a'
clashing :: Bool -> Int
clashing b = b && 'x'
correct = clashing True";
    let (errors, parts) = on_large_stack(|| {
        let mut session = Session::new(Vec::new());
        let frontend = &mut session.frontend;
        let file = frontend.sources.add("Test.curry", program);
        let mended = curryc_syntax::mend_module(&frontend.sources, file, &mut Vec::new());
        let draft = frontend.draft(&mended, "Test".into(), false);
        (session.take_diagnostics().len(), parts(program, &draft.module.tree))
    });
    assert_eq!(errors, 3);
    insta::assert_snapshot!(parts);
}
