//! The one thread of a process that talks to MPI. It answers while the others are deep in a node,
//! it sleeps where MPI would spin, and nobody has to wait for it if MPI hangs.

use super::message::{Message, Topic};
use super::parts::{self, Joiner};
use super::peers::{Peers, lock};
use crate::clock::Instant;
use crate::contract::StopSignal;
use mpi::Threading;
use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Sleeps between looks for a message double from the first to the second, and start again after
/// each message.
const SLEEPS: [Duration; 2] = [Duration::from_micros(50), Duration::from_millis(1)];
const HEARTBEATS_PER_PATIENCE: u32 = 10;

/// Starts MPI, sends back what is known of the peers, and passes on messages until `outbox` is
/// closed. It closes `inbox` last of all.
pub(super) fn run(
    patience: Duration,
    started: &Sender<Result<Arc<Peers>, &'static str>>,
    outbox: &Receiver<Message>,
    inbox: Sender<Message>,
) {
    let Some((universe, provided)) = mpi::initialize_with_threading(Threading::Funneled) else {
        let _ = started.send(Err("MPI has been started before in this process"));
        return;
    };
    // A library may provide less than was asked. This thread alone calls MPI, but others run beside
    // it.
    if provided < Threading::Funneled {
        // Ended first, so that no other thread runs on while it does.
        drop(universe);
        let _ = started.send(Err(
            "the MPI library allows no threads: it must provide MPI_THREAD_FUNNELED",
        ));
        return;
    }
    let world = universe.world();
    let (rank, size) = (world.rank() as usize, world.size() as usize);
    let heard = Mutex::new(vec![Some(Instant::now()); size]);
    let peers = Arc::new(Peers {
        rank,
        size,
        patience,
        interrupt: Arc::default(),
        signal: Mutex::default(),
        heard,
    });
    let mut thread = MpiThread {
        world,
        peers: Arc::clone(&peers),
        inbox,
        joiner: Joiner::default(),
    };
    if started.send(Ok(peers)).is_ok() {
        thread.serve(outbox);
    }
    if thread.say_goodbye() {
        drop(universe);
    } else {
        // Finalising would wait for the lost rank. A process that ends without it makes `mpirun`
        // end the others.
        std::mem::forget(universe);
    }
}

struct MpiThread {
    world: SimpleCommunicator,
    peers: Arc<Peers>,
    inbox: Sender<Message>,
    joiner: Joiner,
}

impl MpiThread {
    fn serve(&mut self, outbox: &Receiver<Message>) {
        let (mut sleep, mut last_heartbeat) = (SLEEPS[0], Instant::now());
        loop {
            sleep = if self.receive() {
                SLEEPS[0]
            } else {
                SLEEPS[1].min(2 * sleep)
            };
            match outbox.recv_timeout(sleep) {
                Ok(message) => {
                    self.send(message);
                    sleep = SLEEPS[0];
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            if last_heartbeat.elapsed() > self.peers.patience / HEARTBEATS_PER_PATIENCE {
                self.tell_all(Topic::Heartbeat);
                last_heartbeat = Instant::now();
            }
        }
    }

    /// Waits for the others as long as they are alive. Returns whether all have said goodbye.
    fn say_goodbye(&mut self) -> bool {
        let peers = Arc::clone(&self.peers);
        self.tell_all(Topic::Goodbye);
        while !peers.ranks().all(|peer| peers.has_left(peer)) {
            if !self.receive() && peers.ranks().any(|peer| peers.is_silent(peer)) {
                return false;
            }
            std::thread::sleep(SLEEPS[1]);
        }
        true
    }

    fn tell_all(&mut self, topic: Topic) {
        let peers = Arc::clone(&self.peers);
        for peer in peers.ranks().filter(|&peer| !peers.is_silent(peer)) {
            self.send(Message {
                peer,
                topic,
                call: 0,
                body: Vec::new(),
            });
        }
    }

    fn send(&mut self, message: Message) {
        let (peer, tag) = (message.peer as i32, message.topic as i32);
        for (tag, part) in parts::split(tag, &message.into_bytes()) {
            self.send_part(peer, tag, part);
        }
    }

    /// It goes on receiving meanwhile, or two ranks that write to each other could both wait.
    fn send_part(&mut self, peer: i32, tag: i32, part: &[u8]) {
        mpi::request::scope(|scope| {
            let mut request = self
                .world
                .process_at_rank(peer)
                .immediate_send_with_tag(scope, part, tag);
            let mut sleep = Duration::ZERO;
            while let Err(pending) = request.test() {
                request = pending;
                self.receive();
                // A long message moves a piece at each test, so these sleeps grow slowly.
                std::thread::sleep(sleep);
                sleep = SLEEPS[1].min(sleep + Duration::from_micros(1));
            }
        });
    }

    /// Delivers what has arrived. Returns whether there was anything.
    fn receive(&mut self) -> bool {
        let mut has_received = false;
        // A probe that finds nothing is also what makes MPI look at the network, so it takes a
        // second to see the news.
        let probe = || self.world.any_process().immediate_matched_probe();
        while let Some(matched) = probe().or_else(probe) {
            let (part, status) = matched.matched_receive_vec::<u8>();
            let (peer, tag) = (status.source_rank() as usize, status.tag());
            let bytes = self.joiner.add(peer, tag, part);
            match bytes.and_then(|bytes| Message::from_bytes(peer, tag, bytes)) {
                Some(message) => self.deliver(message),
                None => lock(&self.peers.heard)[peer] = Some(Instant::now()),
            }
            has_received = true;
        }
        has_received
    }

    fn deliver(&self, message: Message) {
        let (peer, topic) = (message.peer, message.topic);
        if topic == Topic::End {
            lock(&self.peers.signal).iter().for_each(StopSignal::stop);
        }
        if !matches!(topic, Topic::Heartbeat | Topic::Goodbye) && self.inbox.send(message).is_ok() {
            self.peers.interrupt.store(true, Ordering::Release);
        }
        lock(&self.peers.heard)[peer] = (topic != Topic::Goodbye).then(Instant::now);
    }
}
