//! `Network.Socket`, on the loopback address alone, and `System.IO.BinaryFile`.

use std::io::{Read, Write};
use std::net::TcpListener;

use curryc_tests::{Outcome, Scratch, finish};

const IMPORTS: &str = "import Network.Socket\nimport System.IO\nimport System.IO.BinaryFile\n";

fn run(scratch: &Scratch, flags: &str, main: &str) -> Outcome {
    scratch.write("A.curry", format!("{IMPORTS}main = do\n{main}"));
    let mut command = scratch.command(&format!("run A.curry {flags}"));
    finish(command.env("CURRY_LISTEN_ADDRESS", "127.0.0.1"))
}

#[test]
fn a_server_and_its_client_talk_both_ways_interpreted_or_compiled() {
    let main = r#"
  (port, socket) <- listenOnFresh
  waitForSocketAccept socket 1 >>= print . fmap fst
  client <- connectToSocket "127.0.0.1" port
  (address, served) <- accept socket
  close socket
  hWaitForInput served 1 >>= print
  hPutStrLn client "größe"
  hGetLine served >>= hPutStr served . reverse
  hWaitForInput served 1 >> hClose served
  hGetContents client >>= putStrLn . ((address ++ " ") ++)
  (accept socket >> return ()) `catch` print
  (listenOn 65536 >> return ()) `catch` print"#;
    let expected = "Nothing\nFalse\n127.0.0.1 eßörg\n\
        i/o error: cannot accept a connection on a socket: it is closed\n\
        i/o error: cannot listen on port 65536 of 127.0.0.1: a port is a number from 0 to 65535\n";
    for flags in ["--interpret", "-q"] {
        assert_eq!(run(&Scratch::with(&[]), flags, main).success(), expected);
    }
}

#[test]
fn a_client_exchanges_bytes_with_another_program() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let server = std::thread::spawn(move || {
        let (mut stream, mut byte) = (listener.accept().unwrap().0, [0]);
        stream.read_exact(&mut byte).unwrap();
        stream.write_all(&[byte[0], 0, 200]).unwrap();
    });
    let main = format!(
        "  h <- connectToSocket \"127.0.0.1\" {port}\n  hPutByte h 255\n  hGetBinaryContents h >>= print"
    );
    assert_eq!(run(&Scratch::with(&[]), "--interpret", &main).success(), "[255,0,200]\n");
    server.join().unwrap();
}

#[test]
fn a_server_without_clients_keeps_the_time_limit() {
    let main = "  listenOnFresh >>= accept . snd >>= print . fst";
    let refusal = run(&Scratch::with(&[]), "--interpret --timeout 200ms", main).failure(1);
    assert!(refusal.contains("200ms"), "{refusal}");
}

#[test]
fn a_binary_file_holds_any_bytes() {
    let main = r#"
  out <- openBinaryFile "bytes" WriteMode
  mapM_ (hPutByte out) [0, 10, 13, 255]
  hPutByte out 256 `catch` print
  hClose out
  source <- openBinaryFile "bytes" ReadMode
  sequence (replicate 4 (hGetByte source)) >>= print
  (hGetByte source >>= print) `catch` print"#;
    let scratch = Scratch::with(&[]);
    let expected = "i/o error: cannot write 256: a byte is a number from 0 to 255\n\
        [0,10,13,255]\ni/o error: cannot read `bytes`: end of file\n";
    assert_eq!(run(&scratch, "--interpret", main).success(), expected);
    assert_eq!(std::fs::read(scratch.path("bytes")).unwrap(), [0, 10, 13, 255]);
}
