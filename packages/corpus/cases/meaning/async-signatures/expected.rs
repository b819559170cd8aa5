use std::fmt::Debug;
use std::task::{Context, Poll, Waker};

struct Store(u8);

impl Store {
    async fn boxed(&self) -> Box<u8> { Box::new(self.0) }
    async fn tail<'a>(&self, text: &'a str) -> &'a str { &text[1..] }
    async fn add(&mut self, text: &str) { self.0 += text.len() as u8 }
}

async fn show(get: impl AsyncFn() -> Box<dyn Debug>) { println!("{:?}", get().await) }
async fn cut(tail: impl AsyncFn(&str) -> &str) { println!("{}", tail(&String::from("ab")).await) }
async fn feed(add: Option<impl AsyncFnMut(&str)>) { add.unwrap()(&String::from("ab")).await }

async fn run(store: &mut Store) {
    feed(Some({ let recv: &mut _ = store; async move |text: &_| recv.add(text).await })).await;
    show(async || store.boxed().await as Box<dyn Debug>).await;
    let tail = { fn typed<F: for<'a> AsyncFn(&'a str) -> &'a str>(typed: F) -> F { typed } typed(async |text| store.tail(text).await) };
    cut(tail).await;
}

fn main() {
    let mut store = Store(1);
    let run = std::pin::pin!(run(&mut store));
    assert_eq!(std::future::Future::poll(run, &mut Context::from_waker(Waker::noop())), Poll::Ready(()));
}
