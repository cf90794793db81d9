//! Large texts, text that cannot be read or written, and names that are not text.

use curryc_tests::{Scratch, finish, finish_with_input};

const PROGRAM: &str = r#"
import Data.List (isPrefixOf)
import System.Directory
import System.Environment
import System.IO
import System.IOExts
import System.IO.Unsafe
import System.Process

-- The file has 1.3 MB, and would take 60 MB as a list.
roundTrip :: IO ()
roundTrip = do
  writeFile "large" (unlines (map (\n -> 'é' : show n) [1 .. 150000]))
  readFile "large" >>= writeFile "large" . drop 3
  (readFile "large" >>= appendFile "large" . (++ error "late")) `catch` \_ -> return ()
  readFile "large" >>= print . length . lines
  openFile "large" ReadMode >>= hGetContents >>= evalCmd "cat" [] >>= \(_, text, _) -> print (length text)

-- Each turn reads the file and allocates next to nothing.
again :: IO ()
again = mapM_ (\_ -> readFile "large" >>= \text -> head text `seq` return ()) [1 .. 100]

listed :: IO ()
listed = do
  [name] <- filter ("caf" `isPrefixOf`) <$> getDirectoryContents "."
  [given] <- getArgs
  print (name, name == given)
  copyFile name (name ++ "2") >> readFile (name ++ "2") >>= putStr
  _ <- system ("cat " ++ given)
  removeFile name
"#;

fn scratch() -> Scratch {
    Scratch::with(&[("Files.curry", PROGRAM)])
}

fn interpret(scratch: &Scratch, goal: &str) -> curryc_tests::Outcome {
    finish(scratch.command("run --interpret Files.curry -e").arg(goal))
}

#[cfg(unix)]
#[test]
fn a_large_text_is_never_a_whole_list() {
    let scratch = scratch();
    let line = format!("{}\n{0}", "x".repeat(1_000_000));
    for way in ["", "--interpret -O0"] {
        let goals = "-e roundTrip -e again -e 'length <$> getLine' -e 'length <$> getContents'";
        let mut run = scratch.command(&format!("run Files.curry --max-memory 12M {way} {goals}"));
        let output = finish_with_input(&mut run, &line).success();
        assert_eq!(output, "149999\n1088892\n1000000\n1000000\n", "with {way:?}");
    }
}

#[test]
fn a_text_that_fails_or_has_two_values_leaves_the_file_alone() {
    let scratch = scratch();
    scratch.write("kept", "old");
    let write =
        |end| interpret(&scratch, &format!("writeFile \"kept\" (replicate 70000 'a' ++ {end})"));
    for (end, status) in [("failed", 3), ("[_]", 3), ("(\"b\" ? \"c\")", 1)] {
        write(end).failure(status);
        assert_eq!(scratch.read("kept"), "old", "{end}");
    }
    write("(('b' : failed) ? \"c\" ? failed)").success();
    assert_eq!(scratch.read("kept"), "a".repeat(70000) + "c");
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_is_lost_is_no_success() {
    const UNCLOSED: &str = r#"(openFile "/dev/full" WriteMode >>= \h -> hPutStr h "text")"#;
    let scratch = scratch();
    for goal in [
        UNCLOSED.to_owned(),
        format!(
            "{UNCLOSED} >> (readFile \"Files.curry\" `catch` const (return \"\")) >> return ()"
        ),
        format!("unsafePerformIO {UNCLOSED} `seq` 1"),
    ] {
        let expected = "error: i/o error: cannot write `/dev/full`: No space left on device\n";
        assert_eq!(interpret(&scratch, &goal).failure(1), expected, "{goal}");
    }
    let mut run =
        scratch.command("run --interpret Files.curry -e 'print 1 `catch` const (return ())'");
    let outcome = run.stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(outcome.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&outcome.stderr).contains("cannot write standard output"));
}

#[test]
fn a_byte_that_is_not_utf8_is_named_with_its_place() {
    let scratch = scratch();
    scratch.write("data", [b"one\n".repeat(5000), "é caf".into(), b"\xe9\n".to_vec()].concat());
    let open = "openFile \"data\" ReadMode >>= \\h ->";
    for (goal, place) in [
        ("readFile \"data\"".to_owned(), "line 5001, byte 7"),
        (format!("{open} mapM_ (const (hGetLine h)) [0 ..]"), "line 5001, byte 7"),
        (format!("{open} mapM_ (const (hGetChar h)) [0 ..]"), "line 5001, byte 7"),
        (format!("{open} hSeek h AbsoluteSeek 6 >> hGetContents h"), "byte 20007"),
    ] {
        let expected = format!("cannot read `data`: it is not text in UTF-8 at {place} (0xE9)\n");
        let message = interpret(&scratch, &goal).failure(1);
        assert!(message.ends_with(&expected), "{goal}: {message}");
    }
}

#[test]
fn a_read_that_fails_shows_its_text() {
    let scratch = scratch();
    scratch.write("marked", "\u{feff}42\n");
    scratch.write("windows", "1\r\n\r\n2\r\n");
    let numbers =
        |file| format!("readFile {file:?} >>= print . foldr (+) (0 :: Int) . map read . lines");
    let notes = [numbers("marked"), numbers("windows"), "read \"4 2\" :: Int".to_owned()]
        .map(|goal| interpret(&scratch, &goal).failure(3).lines().last().unwrap().to_owned());
    insta::assert_snapshot!(notes.join("\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_opens() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let (scratch, name) = (scratch(), OsStr::from_bytes(b"caf\xe9"));
    let file = scratch.folder().join(name);
    std::fs::write(&file, "found\n").unwrap();
    let outcome = finish(scratch.command("run --interpret Files.curry -e listed --").arg(name));
    assert_eq!(outcome.success(), "(\"caf\\56553\",True)\nfound\nfound\n");
    assert!(!file.exists());
}
