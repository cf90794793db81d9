//! What a server needs: answers that no error can pass for, limits on everything, and streams.

use std::pin::pin;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::Duration;

use curry_lang::{Cancel, Error, ErrorKind, Limits, Search, Stream};

const MOMENT: Duration = Duration::from_millis(10);
const AGES: Duration = Duration::from_secs(600);

curry_lang::curry! {
    import System.Process (sleep)

    spin :: Int -> Int
    spin n = if n < 0 then n else spin (n + 1)

    /// So many values, and then a loop if `loops`.
    some :: Bool -> Int -> Int
    some loops n = anyOf [1 .. n] ? (if loops then spin 0 else failed)

    open :: Maybe Bool
    open = Just _

    watched :: (Int -> Int) -> Int -> Int
    watched watch n = watch n ? watched watch (n + 1)

    stuck :: (Int -> Int) -> Int
    stuck watch = spin (watch 0)

    busy, dozing :: IO ()
    busy = print (spin 0)
    dozing = sleep 600

    greedy :: IO [Int]
    greedy = return [1 ..]
}

fn kind<T>(result: Result<T, Error>) -> Result<T, ErrorKind> {
    result.map_err(|error| error.kind())
}

/// The smallest executor.
fn block_on<T>(future: impl Future<Output = T> + Send) -> T {
    struct Unpark(Thread);
    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }
    let (mut future, waker) = (pin!(future), Waker::from(Arc::new(Unpark(thread::current()))));
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(result) => return result,
            Poll::Pending => thread::park(),
        }
    }
}

#[test]
fn an_error_is_no_answer() {
    let late = |n| some(true, n).timeout(if n < 2 { MOMENT } else { AGES });
    assert_eq!([0, 2].map(|n| kind(late(n).exists())), [Err(ErrorKind::Timeout), Ok(true)]);
    assert_eq!(some(false, 0).exists(), Ok(false));
    assert_eq!(open().exists(), Ok(true));
    let only = [some(false, 0), some(false, 1), late(1), late(2)].map(|it| kind(it.only()));
    use ErrorKind::{NoValue, SeveralValues, Timeout};
    assert_eq!(only, [Err(NoValue), Ok(1), Err(Timeout), Err(SeveralValues)]);
    assert_eq!(kind(some(false, 2).parallel(2).only()), Err(SeveralValues));
    assert_eq!(some(false, 3).all_values(), Ok(vec![1, 2, 3]));
    assert_eq!(kind(late(1).all_values()), Err(Timeout));
}

#[test]
fn each_search_has_its_own_timeout() {
    let mut patient = some(false, 2).timeout(AGES);
    assert_eq!(patient.next(), Some(Ok(1)));
    thread::scope(|scope| {
        for time in [3 * MOMENT, MOMENT, Duration::ZERO] {
            scope.spawn(move || {
                let error = spin(0).timeout(time).first().unwrap_err();
                assert!(error.to_string().contains(&format!("of {time:?} has")), "{error}");
            });
        }
    });
    assert_eq!(patient.next(), Some(Ok(2)));
    assert_eq!(some(false, 1).timeout(Duration::MAX).only(), Ok(1));
}

#[test]
fn actions_take_limits() {
    let brief = Limits::new().timeout(MOMENT);
    assert_eq!([busy, dozing].map(|it| kind(brief.run(it))), [Err(ErrorKind::Timeout); 2]);
    let small = Limits::new().max_memory(4 << 20);
    assert_eq!(kind(small.run(greedy)), Err(ErrorKind::OutOfMemory));
    let cancel = Cancel::new();
    thread::scope(|scope| {
        let sleeper = scope.spawn(|| Limits::new().cancel_on(&cancel).run(dozing));
        thread::sleep(MOMENT);
        cancel.cancel();
        assert_eq!(kind(sleeper.join().unwrap()), Err(ErrorKind::Cancelled));
    });
}

#[test]
fn limits_nest_and_end_with_their_closure() {
    let (none, some_time) = (Limits::new().timeout(Duration::ZERO), Limits::new().timeout(AGES));
    let quick = || kind(some(false, 1).only());
    assert_eq!(none.run(|| Limits::new().run(quick)), Err(ErrorKind::Timeout));
    assert_eq!(none.run(|| [some_time.run(quick), quick()]), [Ok(1), Err(ErrorKind::Timeout)]);
    assert_eq!(kind(none.run(|| spin(0)).first()), Err(ErrorKind::Timeout));
    assert_eq!(quick(), Ok(1));
}

#[test]
fn a_stream_gives_what_its_search_does() {
    let stream =
        |loops, n| Stream::new(move || some(loops, n).timeout(if loops { MOMENT } else { AGES }));
    block_on(async {
        assert_eq!(stream(false, 500).all_values().await, Ok(Vec::from_iter(1..=500)));
        assert_eq!(stream(false, 1).only().await, Ok(1));
        assert_eq!(stream(false, 2).first().await, Ok(1));
        assert_eq!(kind(stream(false, 2).only().await), Err(ErrorKind::SeveralValues));
        assert_eq!(stream(false, 0).exists().await, Ok(false));
        assert_eq!(kind(stream(true, 0).exists().await), Err(ErrorKind::Timeout));
        let mut broken = Stream::new(|| -> Search<i64> { panic!("no search") });
        assert_eq!(broken.next().await.map(kind), Some(Err(ErrorKind::Panicked)));
        assert_eq!(broken.next().await, None);
    });
}

#[test]
fn a_stream_stays_close_to_its_reader_and_ends_when_dropped() {
    let (last, (alive, ended)) = (Arc::new(AtomicI64::new(0)), mpsc::channel::<()>());
    let own = last.clone();
    let watch = move |n| {
        let _held = &alive;
        own.fetch_max(n, SeqCst).max(n)
    };
    let mut stream = Stream::new(move || watched(watch, 1));
    assert!((1..=200).all(|n| block_on(stream.next()) == Some(Ok(n))));
    thread::sleep(MOMENT);
    drop(stream);
    assert_eq!(ended.recv_timeout(AGES), Err(mpsc::RecvTimeoutError::Disconnected));
    assert!(last.load(SeqCst) <= 264);
}

#[test]
fn dropping_a_stream_cancels_a_loop_but_not_the_users_token() {
    let ((running, news), cancel) = (mpsc::channel(), Cancel::new());
    let (own, watch) = (cancel.clone(), move |n| running.send(()).map(|()| n));
    let mut stream = Stream::new(move || stuck(watch).cancel_on(&own));
    assert!(stream.poll_next(&mut Context::from_waker(Waker::noop())).is_pending());
    assert_eq!(news.recv_timeout(AGES), Ok(()));
    drop(stream);
    assert_eq!(news.recv_timeout(AGES), Err(mpsc::RecvTimeoutError::Disconnected));
    assert!(!cancel.is_cancelled());
}
