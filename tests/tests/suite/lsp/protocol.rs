//! The course of a session, bad messages, and clients that can do little.

use curryc_tests::Scratch;
use curryc_tests::editor::Editor;
use serde_json::{Value, json};

use super::{NONE, fields};

fn code(answer: Result<Value, Value>) -> i64 {
    answer.unwrap_err()["code"].as_i64().unwrap()
}

#[test]
fn requests_need_their_order() {
    let mut editor = Editor::start(Scratch::with(&[]), |command| _ = command.arg("--stdio"));
    assert_eq!(code(editor.request("workspace/symbol", json!({ "query": "" }))), -32002);
    assert_eq!(code(editor.request("initialize", json!(7))), -32602);
    let result =
        editor.initialize(json!({ "capabilities": { "textDocument": 5 }, "rootUri": null }));
    assert_eq!(result["serverInfo"]["name"], "curryc");
    assert_eq!(code(editor.request("initialize", json!({}))), -32600);
    editor.request("shutdown", Value::Null).unwrap();
    assert_eq!(code(editor.request("workspace/symbol", json!({ "query": "" }))), -32600);
    assert_eq!(editor.hang_up(), Some(0));

    let mut editor = Editor::with(&[]);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.hang_up(), Some(1));
}

#[test]
fn bad_messages_get_errors_and_end_nothing() {
    let mut editor = Editor::with(&[("A.curry", "one = 'a'\n")]);
    let deep = "[".repeat(100_000);
    for text in ["", "{", "{\"id\": 1, \"method\": \"é", &deep] {
        editor.send(text);
        assert_eq!(code(editor.answer(Value::Null)), -32700, "{text}");
    }
    let headers: [&[u8]; 3] = [
        b"\xff\xfe\r\n\r\n",
        b"Content-Length: x\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n",
    ];
    for bytes in headers {
        editor.send_bytes(bytes);
        assert_eq!(code(editor.answer(Value::Null)), -32700);
    }
    for (text, id) in [
        ("[]", json!(null)),
        (r#"{"id": "x"}"#, json!("x")),
        (r#"{"id": 70, "method": 3}"#, json!(70)),
        (r#"{"id": {}, "method": "shutdown"}"#, json!(null)),
    ] {
        editor.send(text);
        assert_eq!(code(editor.answer(id)), -32600, "{text}");
    }
    assert_eq!(code(editor.request("textDocument/nonsense", json!({}))), -32601);
    assert_eq!(code(editor.request("textDocument/hover", json!({ "position": -1 }))), -32602);
    assert_eq!(
        code(editor.request("workspace/executeCommand", json!({ "command": "rm" }))),
        -32602
    );
    let mut absent = editor.at("A.curry", "‸one");
    absent["textDocument"]["uri"] = editor.uri("Absent.curry").into();
    assert_eq!(code(editor.request("textDocument/hover", absent)), -32803);
    let mut far = editor.at("A.curry", "‸one");
    far["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_eq!(editor.request("textDocument/hover", far), Ok(Value::Null));
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.notify("nonsense", Value::Null);
    editor.send(r#"{"id": 5, "result": null}"#);
    assert!(editor.ask("hover", "A.curry", "‸one").to_string().contains("one :: Char"));
}

#[test]
fn changes_count_utf16_and_any_line_break() {
    let text = "a = (\"😀é\", 'x')\r\nb = fst a\r\n";
    let mut editor = Editor::with(&[("my files/Ä.curry", text)]);
    let name = "my files/Ä.curry";
    editor.replace(name, "'x'", "y");
    let hover = editor.ask("hover", name, "fst ‸a");
    assert_eq!(hover["range"]["start"], json!({ "line": 1, "character": 8 }));
    let published = editor.wait(|it| it["params"]["version"] == 2);
    assert_eq!(
        published["params"]["diagnostics"][0]["range"]["start"],
        json!({ "line": 0, "character": 12 })
    );

    // Half of a pair, lone returns, and a range beyond the end.
    editor.open("B.curry", "");
    let end = r#"{"line": 9, "character": 9}"#;
    editor.send(&format!(
        r#"{{"method": "textDocument/didChange", "params": {{"textDocument": {{"uri": "{}", "version": 1}},
            "contentChanges": [{{"text": "a = \"\ud83d\\\\\"\r"}}, {{"range": {{"start": {end}, "end": {end}}}, "text": "b = c"}}]}}}}"#,
        editor.uri("B.curry")
    ));
    let error =
        editor.wait(|it| it["params"]["diagnostics"][0]["message"].to_string().contains("`c`"));
    assert_eq!(
        error["params"]["diagnostics"][0]["range"]["start"],
        json!({ "line": 1, "character": 4 })
    );
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let text = "data T = A | B\nf :: Int -> T -> Int\nf n _ = f n A + lenght []\n";
    let mut editor = Editor::start(Scratch::with(&[]), |_| {});
    editor.initialize(
        json!({ "capabilities": { "workspace": { "applyEdit": true } }, "rootUri": null }),
    );
    let name = "untitled:Untitled-1";
    editor.open(name, text);
    assert_eq!(editor.messages(name), ["lenght: `lenght` is not defined"]);
    let hover = editor.ask("hover", name, "n ‸A");
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "A :: T" }));
    let symbols = editor.ask("documentSymbol", name, "‸data");
    assert_eq!(fields(&symbols, "/name"), ["T", "A", "B", "f"]);
    assert_eq!(symbols[1]["containerName"], "T");
    let help = editor.ask("signatureHelp", name, "= f n ‸A");
    assert_eq!(fields(&help["signatures"][0]["parameters"], "/label"), ["Int", "T"]);
    let command = editor.ask("codeAction", name, "‸lenght")[0].take();
    editor.request("workspace/executeCommand", command).unwrap();
    let request = editor.wait(|it| it["method"] == "workspace/applyEdit");
    editor.apply(&request["params"]["edit"]);
    assert_eq!(editor.messages(name), NONE);
}
