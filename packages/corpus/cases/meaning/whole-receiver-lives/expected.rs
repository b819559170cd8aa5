use std::sync::{Mutex, MutexGuard};

static LOCK: Mutex<()> = Mutex::new(());

struct Log;

impl Log {
    fn write(&self, n: u8) { println!("{n} locked={}", LOCK.try_lock().is_err()) }
}

struct Batch { log: Log, _guard: MutexGuard<'static, ()> }

fn batch() -> Batch { Batch { log: Log, _guard: LOCK.lock().unwrap() } }

fn main() {
    (1..3).for_each({ let recv = batch(); move |n| { let _ = &recv; recv.log.write(n) } });
    Log.write(3);
}
