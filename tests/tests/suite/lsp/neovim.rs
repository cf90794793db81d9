//! A session with a real client, which `.ci/run` installs.

use std::process::Command;

use curryc_tests::{Scratch, cache_home, finish, repository};

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_what_the_manual_promises() {
    let manual = std::fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let set_up = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let scratch = Scratch::with(&[
        ("init.lua", set_up),
        ("Coins.curry", "--- Either side.\ntoss :: Int\ntoss = 0 ? 1\n"),
        ("Game.curry", "import Coins\n-- >>> game\ngame = (\"😀\", toss + lenght \"ab\")\n"),
    ]);
    std::os::unix::fs::symlink(curryc_tests::curryc().get_program(), scratch.path("curryc"))
        .unwrap();
    let folders = std::env::var_os("PATH").unwrap();
    let folders = [scratch.folder().to_owned()].into_iter().chain(std::env::split_paths(&folders));
    let mut neovim = Command::new("nvim");
    neovim.current_dir(scratch.folder()).env("PATH", std::env::join_paths(folders).unwrap());
    neovim.env("XDG_CACHE_HOME", cache_home()).env("XDG_STATE_HOME", scratch.folder());
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "Game.curry", "-S"]);
    finish(neovim.arg(repository().join("tests/programs/neovim.lua"))).success();
    insta::assert_snapshot!(scratch.read("transcript"));
}
