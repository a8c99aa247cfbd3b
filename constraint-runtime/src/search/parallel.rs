//! Work stealing on rayon. A busy task gives boxes away whenever a thread is idle, so no task ever waits for another.

use super::driver::{Explorer, Search, Worker};
use super::frontier::Frontier;
use crate::contract::Watch;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Shared<'a, E> {
    /// How many more tasks may run at once.
    vacancies: AtomicUsize,
    /// The workers of tasks that have ended.
    idle: Mutex<Vec<Worker<E>>>,
    /// What stopped tasks left.
    leftovers: Mutex<Vec<Frontier>>,
    watch: &'a Watch,
}

pub(super) fn run<E: Explorer>(search: &mut Search<E>, threads: usize) {
    let vacancies = AtomicUsize::new(threads.min(rayon::current_num_threads()) - 1);
    let shared = Shared { vacancies, idle: Mutex::default(), leftovers: Mutex::default(), watch: &search.watch };
    rayon::in_place_scope(|scope| {
        work(scope, &shared, &mut search.worker, &mut search.frontier);
        shared.vacancies.fetch_add(1, Ordering::Relaxed);
    });
    for fork in lock(&shared.idle).iter_mut() {
        search.worker.explorer.join(&mut fork.explorer);
        search.worker.statistics.add(fork.statistics);
    }
    for leftover in lock(&shared.leftovers).iter() {
        search.frontier.append(leftover);
    }
}

fn work<'scope, E: Explorer>(
    scope: &rayon::Scope<'scope>,
    shared: &'scope Shared<'_, E>,
    worker: &mut Worker<E>,
    frontier: &mut Frontier,
) {
    let _guard = StopOnPanic(shared.watch);
    let take_vacancy =
        || shared.vacancies.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |count| count.checked_sub(1));
    loop {
        if frontier.len() > 1 && take_vacancy().is_ok() {
            let idle = lock(&shared.idle).pop();
            let mut other = idle.unwrap_or_else(|| Worker::new(worker.explorer.fork(shared.watch)));
            let mut given = frontier.split_off();
            scope.spawn(move |scope| {
                work(scope, shared, &mut other, &mut given);
                if !given.is_empty() {
                    lock(&shared.leftovers).push(given);
                }
                lock(&shared.idle).push(other);
                shared.vacancies.fetch_add(1, Ordering::Relaxed);
            });
        }
        if !worker.step(frontier) {
            return;
        }
    }
}

/// Nothing panics while it holds one of these locks.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Rayon passes a panic to the caller once all tasks have ended, so a panic must end them.
struct StopOnPanic<'a>(&'a Watch);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop();
        }
    }
}
