use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::*;
use crate::error::ErrorKind;

/// It only ends a test that has already failed.
const DEADLINE: Duration = Duration::from_secs(60);

fn bell() -> Receiver<()> {
    let (sender, rung) = channel();
    on_wake(move || _ = sender.send(()));
    rung
}

#[test]
fn a_task_that_ends_wakes_the_thread_that_started_it_with_news() {
    let rung = bell();
    let task = Task::spawn("a sum", |_| Ok(2 + 3));
    rung.recv_timeout(DEADLINE).unwrap();
    assert_eq!((take_news(), take_news(), task.take()), (true, false, Some(Ok(5))));
}

#[test]
fn a_task_that_another_awaits_is_no_news() {
    let inner = Task::local("inner", async |_| Ok(7));
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert!(inner.poll_finished(&context).is_pending());
    run_local_tasks();
    assert_eq!((std::pin::pin!(inner).poll(&mut context), take_news()), (Ok(7).into(), false));
}

#[test]
fn dropping_a_task_stops_its_thread_or_drops_its_future() {
    let (sender, stopped) = channel();
    drop(Task::spawn("endless", move |progress| {
        while !progress.is_cancelled() {
            std::thread::yield_now();
        }
        sender.send(progress.check().unwrap_err().kind()).unwrap();
        Ok(())
    }));
    assert_eq!(stopped.recv_timeout(DEADLINE), Ok(ErrorKind::Cancelled));

    let held = Rc::new(());
    let own = held.clone();
    let task =
        Task::local("endless", async move |_| std::future::pending::<crate::error::Result<()>>().await.map(|()| own));
    run_local_tasks();
    assert_eq!(Rc::strong_count(&held), 2);
    drop(task);
    assert_eq!(Rc::strong_count(&held), 1);
}

#[test]
fn a_panic_becomes_an_error_that_names_the_task() {
    let local = Task::<()>::local("the chart", async |_| panic!());
    run_local_tasks();
    let errors = [local.take().unwrap(), Task::spawn("a.png", |_| panic!()).wait()].map(Result::unwrap_err);
    for (error, name) in errors.iter().zip(["the chart: ", "a.png: "]) {
        assert!(error.kind() == ErrorKind::Internal && error.to_string().starts_with(name), "{error}");
    }
}

#[test]
fn the_running_question_is_answered_and_then_only_the_newest() {
    let mut latest = Latest::default();
    let mut step = |keys: &[u32]| {
        for &key in keys {
            latest.request(key, |_| Ok(Some(Task::local("tenfold", async move |_| Ok(10 * key))))).unwrap();
        }
        run_local_tasks();
        latest.take().unwrap()
    };
    assert_eq!([step(&[1, 2, 3]), step(&[3]), step(&[3])], [Some(10), Some(30), None]);
}
