//! `--tree`, in its three formats.

use curryc::session::on_large_stack;
use curryc_tests::generator::Sample;
use curryc_tests::oracle::{Oracle, setting};
use curryc_tests::{Outcome, Scratch};

const PROGRAM: &str = r#"
import Control.Search.Label (labelled)
import Control.Search.Unsafe (allValues)

coin :: Int
coin = 0 ? 1

from :: Int -> Int
from n = n ? from (n + 1)

before :: Int -> Int -> Bool
before x y = labelled (show x ++ " <= " ++ show y) True False

insert :: Int -> [Int] -> [Int]
insert x []       = [x]
insert x (y : ys) = if before x y then x : y : ys else y : insert x ys

spin :: Int -> Int
spin n = if n < 0 then n else spin (1 - n `mod` 2)

data Raw = Raw String

instance Show Raw where
  show (Raw text) = text

nasty :: Raw
nasty = labelled "\"];<!--" (Raw "</text>&amp; \\N \"") (Raw "two\nlines\ESC[0m\0")
"#;

fn draw(arguments: &str) -> Outcome {
    let scratch = Scratch::with(&[("Trees.curry", PROGRAM)]);
    scratch.curryc(&format!("run Trees.curry --interpret {arguments}"))
}

#[test]
fn text_has_ids_sides_labels_and_every_kind_of_leaf() {
    let goals = "-e 'let x = coin in (coin, x, x)' -e 'foldr insert [] [1, 2, 3]' -e 7 \
                 -e 'not x where x free' -e 'failed ? _ + 1 ? error \"boom\" ? 4'";
    insta::assert_snapshot!(draw(&format!("--tree {goals}")));
}

#[test]
fn unpruned_shows_what_call_time_choice_rules_out() {
    let goals = "-e 'let x = 42 ? 43 in x + x' -e 'coin + coin' -e 'let x = 10 * coin in (x, x)' \
                 -e 'let x = coin in x == 0 || 1 `div` x == 1' -e '(not x, not x) where x free' \
                 -e 'let x = coin in (x, allValues x)'";
    insta::assert_snapshot!(draw(&format!("--tree-unpruned {goals}")));
}

#[test]
fn a_loop_that_is_ruled_out_does_not_hold_the_drawing_up() {
    let drawn =
        draw("--tree-unpruned -e 'let b = True ? False in b && (b || spin 0 > 0)'").success();
    assert!(drawn.contains("R: (not explored)  [ruled out]"), "{drawn}");
}

#[test]
fn an_endless_tree_is_cut_at_a_stated_depth() {
    insta::assert_snapshot!(draw("--tree --tree-depth 2 -e 'from 0'"));
    let bushy =
        draw("--tree -e 'map (const coin) [1 .. 50] ++ [from 0]' -e 'map (\\_ -> coin) [1 ..]'");
    assert!(
        bushy.stdout.lines().count() < 1200 && bushy.stdout.contains("(cut at depth 8)"),
        "{bushy}"
    );
}

#[test]
fn a_limit_leaves_the_rest_marked() {
    let expected = |place| format!("?1 at {place}\n├── L: 0\n└── R: (not explored)\n");
    assert_eq!(draw("--tree --limit 1 -e 'from 0'").success(), expected("Trees.curry:9:12"));
    let stopped = draw("--tree --timeout 2s -e '0 ? spin 0'");
    assert_eq!((stopped.status, stopped.stdout), (Some(1), expected("<goal>:1:3")));
}

#[test]
fn text_stays_text_in_every_format() {
    let drawn =
        ["text", "dot", "svg"].map(|format| draw(&format!("--tree={format} -e nasty")).success());
    let picture = roxmltree::Document::parse(&drawn[2]).unwrap();
    let texts: Vec<_> = picture
        .descendants()
        .filter(|it| it.has_tag_name("text"))
        .map(|it| it.text().unwrap())
        .collect();
    let expected =
        ["nasty", "?1 (\"];<!--)", "L", "</text>&amp; \\N \"", "R", r"two\nlines\u{1b}[0m\u{0}"];
    assert_eq!(texts, expected);
    insta::assert_snapshot!(drawn[..2].join("\n"));
}

#[test]
fn no_two_boxes_of_a_picture_overlap() {
    let goal = "replicate (anyOf [0, 9, 1]) coin ++ [coin] ++ foldr insert [] [1, 2, 3] ? failed";
    let drawn = draw(&format!("--tree=svg -e '{goal}'")).success();
    let picture = roxmltree::Document::parse(&drawn).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let boxes = picture.descendants().filter(|it| it.has_tag_name("rect") && it.has_attribute("x"));
    let mut boxes: Vec<_> =
        boxes.map(|it| ["y", "x", "width"].map(|name| number(it, name))).collect();
    boxes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert!(boxes.len() > 100);
    for [[y, x, width], [next_y, next_x, _]] in boxes.windows(2).map(|pair| [pair[0], pair[1]]) {
        assert!(x > 0.0 && x + width < number(picture.root_element(), "width"));
        assert!(y < next_y || x + width < next_x, "two boxes meet at ({next_x}, {y})");
    }
}

/// `CURRYC_TREE_PROGRAMS` says how many programs to try, and `CURRYC_SEED` with which to start.
#[test]
fn the_leaves_that_are_not_ruled_out_are_the_values() {
    let (first, mut compared) = (setting("CURRYC_SEED", 2), 0);
    for seed in first..first + setting("CURRYC_TREE_PROGRAMS", 1) {
        let oracle = on_large_stack(|| Oracle::consult(Sample::generate(seed, 30)).unwrap());
        for flag in ["--tree", "--tree-unpruned"] {
            let outcome =
                oracle.scratch.curryc(&format!("run {} --interpret {flag}", oracle.arguments()));
            let mut trees: Vec<Vec<&str>> = Vec::new();
            for line in outcome.stdout.lines() {
                let below =
                    line.split_once(": ").filter(|_| line.starts_with(['├', '└', '│', ' ']));
                match (below, trees.last_mut()) {
                    (Some((_, caption)), Some(tree)) => tree.push(caption),
                    _ => trees.push(vec![line]),
                }
            }
            assert_eq!(trees.len(), oracle.expected.len(), "seed {seed}: {}", outcome.stderr);
            for (mut tree, search) in trees.into_iter().zip(&oracle.expected) {
                tree.retain(|caption| !caption.ends_with("[ruled out]"));
                if search.has_raced || tree.iter().any(|caption| caption.starts_with("(cut")) {
                    continue;
                }
                tree.retain(|caption| Sample::goal_of(caption).is_some());
                let values: Vec<_> = search.values.iter().map(|value| &value.line).collect();
                assert_eq!(tree, values, "seed {seed} with {flag}");
                compared += 1;
            }
        }
    }
    eprintln!("{compared} trees");
    assert!(compared > 20);
}
