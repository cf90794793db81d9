//! Answers questions over TCP. Each question and each answer is a line of JSON.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use curry_lang::{Search, Stream};
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

use crate::facts::{Facts, Request};
use crate::rules::{Reason, reason};

const LONGEST_LINE: u64 = 4096;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Check(Request),
    Explain(Request),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Allow,
    Deny,
    /// `explain` gives any number of these, and then `Done` or `Error`.
    Because(Reason),
    Done,
    Error(String),
}

#[derive(Clone)]
pub struct Service {
    pub facts: Arc<Facts>,
    /// For each question. Facts with a cycle would otherwise keep a search going for ever.
    pub timeout: Duration,
}

impl Service {
    pub async fn serve(self, listener: TcpListener) -> io::Result<()> {
        loop {
            let (client, _) = listener.accept().await?;
            tokio::spawn(self.clone().talk(client));
        }
    }

    async fn talk(self, client: TcpStream) -> io::Result<()> {
        client.set_nodelay(true)?;
        let (mut client, mut line) = (BufReader::new(client), Vec::new());
        while (&mut client).take(LONGEST_LINE).read_until(b'\n', &mut line).await? > 0 {
            let answer = match serde_json::from_slice(&line) {
                Ok(Question::Check(request)) => self.check(request).await?,
                Ok(Question::Explain(request)) => self.explain(request, &mut client).await?,
                Err(error) => Answer::Error(error.to_string()),
            };
            send(&answer, &mut client).await?;
            line.clear();
        }
        Ok(())
    }

    /// A timeout is an error here, and so cannot pass for a reason.
    async fn check(&self, request: Request) -> io::Result<Answer> {
        let this = self.clone();
        Ok(match tokio::task::spawn_blocking(move || this.search(request).exists()).await? {
            Ok(true) => Answer::Allow,
            Ok(false) => Answer::Deny,
            Err(error) => Answer::Error(error.to_string()),
        })
    }

    /// If the client has gone, the stream is dropped, and that cancels the search.
    async fn explain(
        &self,
        request: Request,
        client: &mut BufReader<TcpStream>,
    ) -> io::Result<Answer> {
        let this = self.clone();
        let mut reasons = Stream::new(move || this.search(request));
        while let Some(found) = reasons.next().await {
            match found {
                Ok(reason) => send(&Answer::Because(reason), client).await?,
                Err(error) => return Ok(Answer::Error(error.to_string())),
            }
        }
        Ok(Answer::Done)
    }

    fn search(&self, request: Request) -> Search<Reason> {
        reason(&self.facts, request).timeout(self.timeout).max_memory(64 << 20)
    }
}

async fn send(answer: &Answer, client: &mut BufReader<TcpStream>) -> io::Result<()> {
    client.write_all((serde_json::to_string(answer)? + "\n").as_bytes()).await
}
