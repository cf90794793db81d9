//! `cargo run -p policy -- [FACTS.json]` prints its address on loopback. Send it lines such as
//! `{"check": {"user": 1000, "action": "read", "resource": 1000}}`, or the same with `explain`.

use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use policy::facts::{self, Fact};
use policy::server::Service;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let facts: Vec<Fact> = match std::env::args_os().nth(1) {
        Some(file) => serde_json::from_slice(&std::fs::read(file)?)?,
        None => facts::sample(),
    };
    let (count, facts) = (facts.len(), Arc::new(facts.into_iter().collect()));
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("{count} facts at {}", listener.local_addr()?);
    Ok(Service { facts, timeout: Duration::from_millis(100) }.serve(listener).await?)
}
