//! The default strategy: propagation, then whichever other techniques have been paying for their
//! work.
//!
//! Within a node, the cheapest technique that has something new to work on runs next, until none
//! has. Each one's gain in bits of volume for its work is compared with that of the whole search,
//! and one that falls behind runs less often.

use super::context::Context;
use super::contractor::{Contractor, Outcome};
use super::gain::{Yield, bits_gained, bits_of_a_box};
use super::newton::Isolation;
use super::problem::Problem;
use super::propagation::Propagation;
use super::relaxation::Relaxation;
use super::shaving::AdaptiveShaving;
use super::shooting::Shot;
use constraint_interval::Interval;

/// A technique runs again in a node once the box has lost this many bits since it started, and a
/// few more for each variable. Shaving waits for several times that.
const REPEAT_BITS: f64 = 1.5;
const REPEAT_BITS_PER_VARIABLE: f64 = 0.02;
const SHAVING_REPEAT_FACTOR: f64 = 4.0;
/// A box is collapsing when it has lost this many bits for each variable since Newton's method last
/// ran.
const COLLAPSE_BITS_PER_VARIABLE: f64 = 2.0;
/// Propagation pauses after the work of this many evaluations, to see whether the box is
/// collapsing.
const PROPAGATION_BATCH: u64 = 6;
/// The yields that earn a turn in every node, relative to that of the whole search. Newton's method
/// runs first and takes bits that others would have gained; the linear program gains bits that
/// nothing else can.
const NEWTON_YIELD_SHARE: f64 = 2.0;
const RELAXATION_YIELD_SHARE: f64 = 0.2;
/// How many nodes, and calls of a technique, a yield remembers.
const NODE_MEMORY: f64 = 64.0;
const CALL_MEMORY: f64 = 32.0;
/// With this few variables, a few splits are cheaper than any technique and often enough, so they
/// get the first nodes.
const FEW_VARIABLES: usize = 3;
const PLAIN_NODES: u64 = 16;

/// Shaving a variable costs as much as bounding it by a tableau of this many entries for each unit
/// of a sweep's work.
const SHAVING_PER_SWEEP: f64 = 5.0;
/// In a large model, a slice wakes only the steps near it.
const LARGEST_SLICE_SWEEP: f64 = 500.0;

/// What the default may use beside propagation. Switching one off shows what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Techniques {
    pub relaxation: bool,
    pub shaving: bool,
    pub newton: bool,
    pub shooting: bool,
    /// The search sees to this one.
    pub algebra: bool,
}

impl Default for Techniques {
    fn default() -> Self {
        Self {
            relaxation: true,
            shaving: true,
            newton: true,
            shooting: true,
            algebra: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Technique {
    Newton,
    Shooting,
    Relaxation,
    Shaving,
}

/// What is known about the box of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NodeState {
    Empty,
    /// It holds one proved root at most.
    Isolated,
    /// Propagation has more to do.
    Propagating,
    /// Propagation is at its fixed point.
    Stable,
    /// It holds several roots that are far apart, so only a split can gain.
    Divided,
}

/// A technique's part in one node.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Turn {
    NotAsked,
    Skipped,
    /// It last started when the node had gained so many bits.
    RanAt(f64),
}

/// What has run in one node.
struct Schedule {
    /// The techniques, cheapest first.
    order: [Technique; 4],
    /// By technique.
    turns: [Turn; 4],
    /// All the bits gained, and how many it had been when Newton's method last started.
    bits: f64,
    bits_at_newton: f64,
}

impl Schedule {
    fn record(&mut self, technique: Option<Technique>, bits: f64) {
        if let Some(technique) = technique
            && self.turns[technique as usize] != Turn::Skipped
        {
            self.turns[technique as usize] = Turn::RanAt(self.bits);
        }
        if technique == Some(Technique::Newton) {
            self.bits_at_newton = self.bits;
        }
        self.bits += bits;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Automatic {
    techniques: Techniques,
    nodes: u64,
    /// Of whole nodes.
    overall: Yield,
    newton: Yield,
    shooting: Yield,
    relaxation: Yield,
    shaving: AdaptiveShaving,
    before: Vec<Interval>,
}

impl Contractor for Automatic {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let start = context.meter().work();
        let (state, bits) = self.prune(bounds, context);
        // The split that made the box gained a bit too.
        self.overall
            .record(bits + 1.0, context.meter().work() - start, NODE_MEMORY);
        self.nodes += 1;
        Outcome::kept_if(state != NodeState::Empty)
    }

    fn restart(&mut self) {
        (self.nodes, self.overall, self.newton, self.relaxation) = Default::default();
        self.shooting = Yield::default();
        self.shaving.restart();
    }
}

impl Automatic {
    pub fn new(techniques: Techniques) -> Self {
        Self {
            techniques,
            ..Self::default()
        }
    }

    /// Returns how the node ended, and the bits gained.
    fn prune(&mut self, bounds: &mut [Interval], context: &mut Context) -> (NodeState, f64) {
        if !context.propagator.load(&context.problem, bounds) {
            return (NodeState::Empty, 0.0);
        }
        let can_prove = self.can_prove(context);
        // Splits do not halve an unbounded side.
        let is_plain = bounds.len() <= FEW_VARIABLES
            && self.nodes < PLAIN_NODES
            && bounds.iter().all(|side| side.is_common_interval());
        let mut schedule = Schedule {
            order: cheapest_first(&context.problem),
            turns: [if is_plain {
                Turn::Skipped
            } else {
                Turn::NotAsked
            }; 4],
            bits: 0.0,
            bits_at_newton: 0.0,
        };
        let mut state = NodeState::Propagating;
        while matches!(state, NodeState::Propagating | NodeState::Stable)
            && !context.meter().is_stopped()
        {
            // A box that collapses is likely to hold a root, where Newton's method is the quickest
            // and the only proof.
            let is_collapsing = can_prove
                && schedule.bits - schedule.bits_at_newton
                    >= COLLAPSE_BITS_PER_VARIABLE * bounds.len() as f64;
            let technique = if is_collapsing {
                Some(Technique::Newton)
            } else if state == NodeState::Propagating {
                None
            } else {
                let Some(technique) = self.next_technique(&mut schedule, context) else {
                    break;
                };
                Some(technique)
            };
            let start = context.meter().work();
            bounds.clone_into(&mut self.before);
            state = self.run(technique, bounds, context);
            let bits = match state {
                NodeState::Empty | NodeState::Isolated => bits_of_a_box(bounds.len()),
                _ => bits_gained(&self.before, bounds, context.precision()),
            };
            let work = context.meter().work() - start;
            match technique {
                Some(Technique::Newton) if !is_collapsing => {
                    self.newton.record(bits, work, CALL_MEMORY)
                }
                Some(Technique::Shooting) => self.shooting.record(bits, work, CALL_MEMORY),
                Some(Technique::Relaxation) => self.relaxation.record(bits, work, CALL_MEMORY),
                _ => {}
            }
            schedule.record(technique, bits);
        }
        (state, schedule.bits)
    }

    /// The cheapest technique that takes part in this node and has something new to work on.
    fn next_technique(
        &mut self,
        schedule: &mut Schedule,
        context: &mut Context,
    ) -> Option<Technique> {
        let repeat_bits =
            REPEAT_BITS + REPEAT_BITS_PER_VARIABLE * context.problem.dimension() as f64;
        for technique in schedule.order {
            let factor = if technique == Technique::Shaving {
                SHAVING_REPEAT_FACTOR
            } else {
                1.0
            };
            let turn = &mut schedule.turns[technique as usize];
            match *turn {
                Turn::NotAsked if self.takes_turn(technique, context) => return Some(technique),
                Turn::NotAsked => *turn = Turn::Skipped,
                Turn::RanAt(bits) if schedule.bits - bits >= repeat_bits * factor => {
                    return Some(technique);
                }
                Turn::RanAt(_) | Turn::Skipped => {}
            }
        }
        None
    }

    fn can_prove(&self, context: &Context) -> bool {
        self.techniques.newton
            && context
                .newton
                .as_ref()
                .is_some_and(|newton| context.problem.runs(newton.square()))
    }

    /// Whether a technique takes part in this node.
    fn takes_turn(&mut self, technique: Technique, context: &mut Context) -> bool {
        let rate = self.overall.bits_per_work();
        match technique {
            Technique::Newton => {
                self.can_prove(context) && self.newton.takes_turn(NEWTON_YIELD_SHARE * rate)
            }
            Technique::Shooting => {
                self.techniques.shooting
                    && context.can_shoot()
                    && self.shooting.takes_turn(RELAXATION_YIELD_SHARE * rate)
            }
            Technique::Relaxation => {
                self.techniques.relaxation
                    && Relaxation::fits(&context.problem)
                    && self.relaxation.takes_turn(RELAXATION_YIELD_SHARE * rate)
            }
            Technique::Shaving => self.techniques.shaving,
        }
    }

    /// Runs a technique, if any, and then some propagation.
    fn run(
        &mut self,
        technique: Option<Technique>,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> NodeState {
        let Context {
            problem,
            propagator,
            relaxation,
            newton,
            shaver,
            shooter,
            ..
        } = context;
        let is_kept = match (technique, newton) {
            (Some(Technique::Newton), Some(newton)) => match newton.isolate(problem, bounds) {
                Isolation::Empty => false,
                Isolation::Root => return NodeState::Isolated,
                Isolation::Undecided => bounds
                    .iter()
                    .enumerate()
                    .all(|(variable, &side)| propagator.narrow(problem, variable, side)),
            },
            (Some(Technique::Shooting), _) => match shooter.shoot(problem, propagator) {
                Shot::Several => {
                    bounds.copy_from_slice(propagator.bounds(problem));
                    return NodeState::Divided;
                }
                shot => shot != Shot::Empty,
            },
            (Some(Technique::Relaxation), _) => relaxation.tighten(problem, propagator),
            (Some(Technique::Shaving), _) => {
                self.shaving
                    .shave(problem, propagator, shaver, self.overall.bits_per_work())
            }
            _ => true,
        };

        if !is_kept {
            return NodeState::Empty;
        }
        let state = match propagator.run_for(problem, PROPAGATION_BATCH * problem.scope.work) {
            Propagation::Empty => return NodeState::Empty,
            Propagation::Pending => NodeState::Propagating,
            Propagation::Stable => NodeState::Stable,
        };
        bounds.copy_from_slice(propagator.bounds(problem));
        state
    }
}

/// The linear program grows faster with the model than shaving does.
fn cheapest_first(problem: &Problem) -> [Technique; 4] {
    let sweep = problem.scope.work as f64;
    if Relaxation::tableau_size(problem) < SHAVING_PER_SWEEP * sweep.min(LARGEST_SLICE_SWEEP) {
        [
            Technique::Newton,
            Technique::Shooting,
            Technique::Relaxation,
            Technique::Shaving,
        ]
    } else {
        [
            Technique::Newton,
            Technique::Shooting,
            Technique::Shaving,
            Technique::Relaxation,
        ]
    }
}
