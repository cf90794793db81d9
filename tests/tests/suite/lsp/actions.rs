//! Code actions, each of which must leave a correct program.

use curryc_tests::editor::Editor;

use super::{NONE, fields};

#[test]
fn each_fix_mends_its_fault() {
    let own = [("Near.curry", "nearby = 1\n"), ("Other.curry", "sortBy = 1\n")];
    let mut editor = Editor::with(&[("Empty.curry", ""), own[0], own[1]]);
    let cases = [
        ("f = ‸lenght []", "Change to `length`", "f = length []"),
        ("f = Prelude.‸lenght []", "Change to `length`", "f = Prelude.length []"),
        ("f :: ‸Integer\nf = 1", "Change to `Int`", "f :: Int\nf = 1"),
        ("import ‸Map\nf = toList", "Change to `Data.Map`", "import Data.Map\nf = toList"),
        ("f x ‸y = x", "Change to `_y`", "f x _y = x"),
        ("f = 1 ‸≤ 2", "Change to `<=`", "f = 1 <= 2"),
        (
            "import Other\nimport Data.List\nf = ‸sortBy",
            "Change to `Other.sortBy`",
            "import Other\nimport Data.List\nf = Other.sortBy",
        ),
        (
            "--- Doc.\nf = ‸nub \"a\"",
            "Add `import Data.List`",
            "import Data.List\n\n--- Doc.\nf = nub \"a\"",
        ),
        (
            "module A where\r\nimport Other -- x\r\nf = ‸nearby",
            "Add `import Near`",
            "module A where\r\nimport Other -- x\r\nimport Near\r\nf = nearby",
        ),
        (
            "f = ‸Map.empty",
            "Add `import qualified Data.Map as Map`",
            "import qualified Data.Map as Map\n\nf = Map.empty",
        ),
        (
            "import Data.List (nub)\nf = ‸tails",
            "Add `tails` to the import of `Data.List`",
            "import Data.List (nub, tails)\nf = tails",
        ),
        (
            "f :: ‸IORef a -> ()\nf _ = ()",
            "Add `import Data.IORef`",
            "import Data.IORef\n\nf :: IORef a -> ()\nf _ = ()",
        ),
        ("f = not ‸x -- y", "Declare `x` free: `where x free`", "f = not x -- y\n  where x free"),
        (
            "f = y && ‸x where y free",
            "Declare `x` free: `where x free`",
            "f = y && x where y, x free",
        ),
        (
            "f = y where y = not ‸x",
            "Declare `x` free: `where x free`",
            "f = y where x free\n            y = not x",
        ),
        (
            "f b = case b of\n  True -> ‸x\n  False -> not x",
            "Declare `x` free: `where x free`",
            "f b = case b of\n  True -> x\n  False -> not x\n where x free",
        ),
        (
            "Text\n\n> f = ‸nub \"a\"",
            "Add `import Data.List`",
            "Text\n\n> import Data.List\n\n> f = nub \"a\"",
        ),
        ("> f = not ‸x", "Declare `x` free: `where x free`", "> f = not x\n>   where x free"),
        ("> ‸f x = [x]", "Add the signature `f :: a -> [a]`", "> f :: a -> [a]\n> f x = [x]"),
    ];
    for (text, title, mended) in cases {
        let name =
            if text.contains("\n> ") || text.starts_with('>') { "A.lcurry" } else { "A.curry" };
        editor.open(name, &text.replace('‸', ""));
        let actions = editor.ask("codeAction", name, text);
        let chosen = fields(&actions, "/title").iter().position(|it| *it == title);
        editor.apply(&actions[chosen.unwrap_or_else(|| panic!("{text}: {actions:#}"))]["edit"]);
        assert_eq!(editor.text(name), mended);
        assert_eq!(editor.messages(name), NONE, "{mended}");
        editor.close(name);
    }
}
