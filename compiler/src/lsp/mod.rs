//! The language server, `curryc lsp`.
//!
//! | part | job |
//! |---|---|
//! | `protocol` | messages, URIs, and what the client can do |
//! | `workspace` | texts, and a draft of each module that is kept until it or an import changes |
//! | `features` | one answer each, from the workspace |
//! | `publisher` | diagnostics: of the edited file at once, of others while no message waits |
//! | `run` | goals and properties, in processes of their own |
//! | `server` | the state of a session, and which part takes which message |
//!
//! One thread reads messages, and one does all the rest.

mod features;
mod protocol;
mod publisher;
mod run;
mod server;
mod workspace;

use std::io::{BufRead, Write};
use std::path::PathBuf;
use std::thread;

use lsp_server::Message;

use self::protocol::transport::{self, Malformed, Output};
use self::server::Server;

enum Event {
    Message(Message),
    Malformed(Malformed),
    Ran(run::Report),
    EndOfInput,
}

/// Serves one client until it leaves. Tells whether it has asked for a shutdown first.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    output: impl Write + 'static,
    import_folders: Vec<PathBuf>,
) -> bool {
    let (sender, events) = crossbeam_channel::unbounded();
    let mut server = Server::new(Output::new(output), import_folders, sender.clone());
    thread::spawn(move || {
        while let Some(message) = transport::read(&mut input) {
            let _ = sender.send(message.map_or_else(Event::Malformed, Event::Message));
        }
        let _ = sender.send(Event::EndOfInput);
    });
    loop {
        let event = match server.next_work() {
            Some(time) => events.recv_deadline(time).ok(),
            None => events.recv().ok(),
        };
        match event {
            None => server.work(&|| !events.is_empty()),
            Some(event) => {
                if let Some(is_orderly) = server.handle(event) {
                    return is_orderly;
                }
            }
        }
    }
}
