//! Actions on TCP sockets.
//!
//! A server's socket has a number among the handles, and a connection is a handle like any other.

use std::io::{self, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc;
use std::time::Duration;

use super::handles::Stream;
use super::input::{Input, Origin};
use super::{Explain, Outcome, World, refusal, system};
use crate::limits::background;

/// Confines a server to one address of the machine, such as `127.0.0.1`.
const ADDRESS_VARIABLE: &str = "CURRY_LISTEN_ADDRESS";
const EVERY_ADDRESS: &str = "0.0.0.0";

/// Gives the port and the socket. Port 0 asks for any that is free.
pub(super) fn listen(world: &mut World, port: i64) -> Outcome<(i64, i64)> {
    let chosen = system::get_variable(world, ADDRESS_VARIABLE.to_owned())?;
    let chosen = chosen.to_string_lossy();
    let address = if chosen.is_empty() { EVERY_ADDRESS } else { &chosen };
    let name = format!("port {port} of {address}");
    let listener = TcpListener::bind((address, port_number(port, "listen on", &name)?));
    let listener = listener.cannot("listen on", &name)?;
    let port = listener.local_addr().cannot("listen on", &name)?.port();
    let name = format!("the socket at port {port}");
    let socket = Stream { name, resource: Some(Box::new(listener)), ..Stream::default() };
    Ok((port.into(), world.handles.add(socket)))
}

/// Gives the client's address and the connection, or nothing once the time is over. A negative time
/// is no limit.
pub(super) fn accept(
    world: &mut World,
    (socket, milliseconds): (i64, i64),
) -> Outcome<Vec<(String, i64)>> {
    const VERB: &str = "accept a connection on";
    world.handles.flush_all()?;
    let longest = u64::try_from(milliseconds).ok().map(Duration::from_millis);
    let Ok(Stream { name, resource: Some(resource), .. }) = world.handles.stream(socket, VERB)
    else {
        return Err(refusal(VERB, "a socket", "it is closed"));
    };
    let listener: &TcpListener =
        resource.downcast_ref().ok_or_else(|| refusal(VERB, name, "it is no socket"))?;
    listener
        .set_nonblocking(longest.is_some() || !world.allowance.is_endless())
        .cannot(VERB, name)?;
    let accepted = world.allowance.poll(longest, || match listener.accept() {
        Err(error) if is_passing(&error) => Ok(None),
        accepted => accepted.map(Some).cannot(VERB, name),
    })?;
    let open = |(stream, client): (TcpStream, SocketAddr)| {
        Ok((client.ip().to_string(), connection(world, stream, &client.to_string())?))
    };
    accepted.into_iter().map(open).collect()
}

pub(super) fn connect(world: &mut World, (host, port): (String, i64)) -> Outcome<i64> {
    world.handles.flush_all()?;
    let name = format!("{host}:{port}");
    let address = (host, port_number(port, "connect to", &name)?);
    // Looking up a name takes no time limit, so another thread does the waiting.
    let (sender, receiver) = mpsc::channel();
    background::start("connect", move || drop(sender.send(TcpStream::connect(address))))
        .cannot("connect to", &name)?;
    let stream = world.allowance.poll(None, || Ok(receiver.try_recv().ok()))?;
    let stream = stream.unwrap_or_else(|| Err(io::ErrorKind::TimedOut.into()));
    connection(world, stream.cannot("connect to", &name)?, &name)
}

fn is_passing(error: &io::Error) -> bool {
    use io::ErrorKind::{ConnectionAborted, Interrupted, WouldBlock};
    matches!(error.kind(), WouldBlock | Interrupted | ConnectionAborted)
}

fn port_number(port: i64, verb: &str, name: &str) -> Outcome<u16> {
    port.try_into().map_err(|_| refusal(verb, name, "a port is a number from 0 to 65535"))
}

fn connection(world: &mut World, stream: TcpStream, peer: &str) -> Outcome<i64> {
    let name = format!("the connection with {peer}");
    let source = (stream.set_nonblocking(false))
        .and_then(|()| stream.set_nodelay(true))
        .and_then(|()| stream.try_clone())
        .cannot("open", &name)?;
    let input = Some(Input::new(name.clone(), Origin::Pipe, source));
    let output = Some(Box::new(Connection(stream)) as Box<dyn Write>);
    Ok(world.handles.add(Stream { name, input, output, ..Stream::default() }))
}

/// Ends the connection when its handle is closed, even if a thread still waits to read from it.
struct Connection(TcpStream);

impl Write for Connection {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // It fails only if the other side has gone already.
        let _ = self.0.shutdown(Shutdown::Both);
    }
}
