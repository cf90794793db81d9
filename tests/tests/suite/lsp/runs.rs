//! Code lenses, and the runs that they start.

use curryc_tests::Scratch;
use curryc_tests::editor::Editor;
use serde_json::{Value, json};

use super::fields;

const A: &str = "A.curry";

const TEXT: &str = "\
import Base
import System.IO
import Test.Prop
-- >>> side ? 2
-- >>> writeFile \"ran\" \"\" >> getContents >>= print
-- >>> broken
-- >>> count 0
-- @with --limit 2 --timeout 1000s
-- >>> let keep n = n : keep (n + 1); all = keep 0 in length all + head all
-- >>> spin 0
-- >>> let again = putStrLn (replicate 999 'x') >> again in again :: IO ()
count n = n ? count (n + 1 :: Int)
spin :: Int -> Int
spin n = if n < 0 then n else spin (1 - n)
broken = (1 +
same :: Bool -> Prop
same b = b -=- True
same2 = failed -=- ()
";

fn editor(options: Value) -> (Editor, Value) {
    let mut editor = Editor::start(Scratch::with(&[("Base.curry", "side = 0\n")]), |_| {});
    editor.initialize(json!({ "capabilities": {}, "initializationOptions": options }));
    editor.open("Base.curry", "side = 1\n");
    editor.open(A, TEXT);
    let lenses = editor.ask("codeLens", A, "‸import");
    (editor, lenses)
}

fn run(editor: &mut Editor, lens: &Value) -> String {
    let result = editor.request("workspace/executeCommand", lens["command"].clone()).unwrap();
    result["output"].as_str().unwrap().to_owned()
}

#[test]
fn a_lens_runs_the_buffers_only_when_asked() {
    let (mut editor, lenses) = editor(Value::Null);
    assert_eq!(
        fields(&lenses, "/command/title")[6..],
        ["Run goal", "Check property", "Check property"]
    );
    assert_eq!(run(&mut editor, &lenses[0]), "1\n2");
    assert_eq!(
        editor.wait(|it| it["method"] == "window/showMessage")["params"]["message"],
        "side ? 2\n1\n2"
    );
    assert_eq!(editor.ask("codeLens", A, "‸import")[0]["command"]["title"], "Run goal: 1 | 2");
    assert!(!editor.scratch.path("ran").exists());
    assert_eq!(run(&mut editor, &lenses[1]), "\"\"");
    assert!(editor.scratch.path("ran").exists());
    assert!(run(&mut editor, &lenses[2]).contains("`broken` has errors"));
    assert_eq!(run(&mut editor, &lenses[3]), "0\n1");
    let verdict = run(&mut editor, &lenses[7]);
    assert!(
        verdict.starts_with("FAILED\nfalsified by test 1\nargument: False")
            && !verdict.contains("same2"),
        "{verdict}"
    );

    editor.replace(A, "side ? 2", "side");
    assert_eq!(editor.ask("codeLens", A, "‸import")[3]["command"]["title"], "Run goal");
    assert!(editor.request("workspace/executeCommand", lenses[0]["command"].clone()).is_err());
}

#[test]
fn a_run_ends_at_its_limits_or_when_cancelled() {
    let (mut editor, lenses) = editor(json!({ "timeout": "1000s", "maxMemory": "16M" }));
    assert!(run(&mut editor, &lenses[4]).contains("memory"));
    assert!(run(&mut editor, &lenses[6]).ends_with("(stopped after 64 KB of output)"));
    let id = editor.begin("workspace/executeCommand", lenses[5]["command"].clone());
    assert!(editor.ask("hover", A, "‸spin ::").is_object());
    editor.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.answer(id).unwrap_err()["code"], -32800);

    let (mut editor, lenses) = self::editor(json!({ "timeout": "100ms", "maxMemory": "much" }));
    assert!(
        editor.wait(|it| it["method"] == "window/showMessage").to_string().contains("maxMemory")
    );
    assert!(run(&mut editor, &lenses[5]).contains("time limit"));
}
