//! The service, as its clients see it.

mod by_hand;

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use policy::facts::{self, Action, Fact, Facts, Principal, Request, Resource, Role};
use policy::rules::Reason;
use policy::server::{Answer, Question, Service};
use tokio::runtime::Runtime;

/// It runs until the runtime is dropped.
fn start(facts: Arc<Facts>, timeout: Duration) -> (Runtime, SocketAddr) {
    let runtime = Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let address = listener.local_addr().unwrap();
    runtime.spawn(Service { facts, timeout }.serve(listener));
    (runtime, address)
}

struct Client(BufReader<TcpStream>);

impl Client {
    fn new(address: SocketAddr) -> Self {
        Self(BufReader::new(TcpStream::connect(address).unwrap()))
    }

    fn ask(&mut self, question: Question) -> Answer {
        self.say(&serde_json::to_string(&question).unwrap())
    }

    fn say(&mut self, line: &str) -> Answer {
        self.0.get_mut().write_all(format!("{line}\n").as_bytes()).unwrap();
        self.next()
    }

    fn next(&mut self) -> Answer {
        let mut line = String::new();
        self.0.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }
}

#[test]
fn many_clients_get_the_right_answers_from_100_000_facts() {
    let sample = facts::sample();
    assert_eq!(sample.len(), 100_000);
    let facts = Arc::new(Facts::from_iter(sample));
    let (_runtime, address) = start(facts.clone(), Duration::from_secs(60));
    let requests: Vec<_> = by_hand::requests(600).collect();
    let allowed = requests.iter().filter(|&&it| by_hand::is_allowed(&facts, it)).count();
    assert!((30..570).contains(&allowed), "{allowed}");
    std::thread::scope(|scope| {
        for share in requests.chunks(150) {
            let (mut client, facts) = (Client::new(address), &facts);
            scope.spawn(move || {
                for &request in share {
                    let is_allowed = by_hand::is_allowed(facts, request);
                    let expected = if is_allowed { Answer::Allow } else { Answer::Deny };
                    assert_eq!(client.ask(Question::Check(request)), expected, "{request:?}");
                }
            });
        }
    });
}

#[test]
fn reasons_arrive_one_by_one_and_bad_input_is_an_error() {
    let (user, team, file, folder) = (Principal(1), Principal(2), Resource(1), Resource(2));
    let facts = [
        Fact::Member(user, team),
        Fact::Inside(file, folder),
        Fact::Grant(user, file, Role::Viewer),
        Fact::Grant(team, folder, Role::Editor),
    ];
    let (_runtime, address) = start(Arc::new(Facts::from_iter(facts)), Duration::from_secs(60));
    let mut client = Client::new(address);
    let first = client.say(r#"{"explain": {"user": 1, "action": "read", "resource": 1}}"#);
    let because = |to, on, role| Answer::Because(Reason { to, on, role });
    assert_eq!(
        [first, client.next(), client.next()],
        [because(user, file, Role::Viewer), because(team, folder, Role::Editor), Answer::Done]
    );
    let negative = client.say(r#"{"check": {"user": -1, "action": "read", "resource": 1}}"#);
    assert!(matches!(negative, Answer::Error(text) if text.contains("-1")));
    let request = Request { user, action: Action::Delete, resource: file };
    assert_eq!(client.ask(Question::Check(request)), Answer::Deny);
}

#[test]
fn a_search_that_never_ends_allows_nothing() {
    let (user, resource) = (Principal(1), Resource(1));
    let facts = Arc::new(Facts::from_iter([Fact::Inside(resource, resource)]));
    let (_runtime, address) = start(facts, Duration::from_millis(20));
    let (mut client, request) =
        (Client::new(address), Request { user, action: Action::Read, resource });
    for question in [Question::Check(request), Question::Explain(request)] {
        assert!(matches!(client.ask(question), Answer::Error(text) if text.starts_with("timeout")));
    }
}
