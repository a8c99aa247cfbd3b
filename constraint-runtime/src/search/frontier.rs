//! The boxes that wait to be searched.

use super::proofs::Proofs;
use constraint_interval::Interval;
use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};
use std::sync::Arc;

/// What a search remembers about a box, besides its bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell {
    /// The share of the whole search that it stands for. The shares of its parts add up to it.
    pub share: f64,
    /// Under [`Order::Lowest`], the lowest comes first. Under [`Order::Newest`] it is finite if the
    /// box is deferred, and those come after all others, the lowest first.
    pub priority: f64,
    /// Bit `i` is set if constraint `i` is proved on the whole box. [`Proofs`] has later ones.
    pub proved: u64,
    pub depth: u32,
    /// The variable that was last split.
    pub last_split: u32,
}

impl Cell {
    pub const ROOT: Self = Self {
        share: 1.0,
        priority: f64::NEG_INFINITY,
        proved: 0,
        depth: 0,
        last_split: u32::MAX,
    };

    /// One of `parts` parts, cut along `variable`.
    pub fn part(self, parts: usize, variable: usize) -> Self {
        Self {
            share: self.share / parts as f64,
            depth: self.depth.saturating_add(1),
            last_split: variable as u32,
            ..self
        }
    }
}

/// Which waiting box is solved next. A complete search finds the same roots in any order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SearchOrder {
    /// The newest, which needs little memory and reaches the first roots soonest. Far ends of
    /// unbounded domains, and places where solving stalls, wait until larger boxes have had their
    /// turn.
    #[default]
    DepthFirst,
    /// The oldest, so that a search that is stopped leaves an evenly refined cover.
    BreadthFirst,
}

impl From<SearchOrder> for Order {
    fn from(order: SearchOrder) -> Self {
        match order {
            SearchOrder::DepthFirst => Self::Newest,
            SearchOrder::BreadthFirst => Self::Oldest,
        }
    }
}

/// Which box is searched next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Newest,
    Oldest,
    Lowest,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    cell: Cell,
    place: usize,
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .cell
            .priority
            .total_cmp(&self.cell.priority)
            .then(self.cell.depth.cmp(&other.cell.depth))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}

/// The bounds of all boxes share one arena, whose places are used again, so only growing allocates.
#[derive(Clone, Debug)]
pub(crate) struct Frontier {
    order: Order,
    dimension: usize,
    arena: Vec<Interval>,
    free: Vec<usize>,
    /// For the boxes that have any, by their number in the arena.
    proofs: Vec<Option<Arc<Proofs>>>,
    /// Those of the box that was taken last.
    pub taken_proofs: Option<Arc<Proofs>>,
    /// The sum of the boxes' shares.
    share: f64,
    /// The order decides which of these two is in use. Deferred boxes are in the heap.
    queue: VecDeque<Entry>,
    heap: BinaryHeap<Entry>,
}

impl Frontier {
    pub fn new(dimension: usize, order: Order) -> Self {
        let (arena, free, queue, heap) = Default::default();
        Self {
            order,
            dimension,
            arena,
            free,
            proofs: Vec::new(),
            taken_proofs: None,
            share: 0.0,
            queue,
            heap,
        }
    }

    pub fn len(&self) -> usize {
        self.queue.len() + self.heap.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The share of the whole search that waits here, up to rounding.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// The lowest priority under [`Order::Lowest`], or infinity.
    pub fn lowest_priority(&self) -> f64 {
        self.heap
            .peek()
            .map_or(f64::INFINITY, |entry| entry.cell.priority)
    }

    pub fn clear(&mut self) {
        self.share = 0.0;
        self.arena.clear();
        self.free.clear();
        self.proofs.clear();
        self.queue.clear();
        self.heap.clear();
    }

    pub fn push(&mut self, cell: Cell, bounds: &[Interval]) {
        self.push_with(cell, None, bounds);
    }

    /// Pushes a box with `proofs` that hold on it.
    pub fn push_with(&mut self, cell: Cell, proofs: Option<&Arc<Proofs>>, bounds: &[Interval]) {
        debug_assert!(!bounds.iter().any(|side| side.is_empty()));
        let place = self.free.pop().unwrap_or_else(|| {
            self.arena.extend_from_slice(bounds);
            self.arena.len() - self.dimension
        });
        self.arena[place..place + self.dimension].copy_from_slice(bounds);
        self.share += cell.share;
        if proofs.is_some() {
            let number: usize = self.number_at(place);
            self.proofs.resize(self.proofs.len().max(number + 1), None);
            self.proofs[number] = proofs.cloned();
        }
        match self.order {
            Order::Lowest => self.heap.push(Entry { cell, place }),
            Order::Newest if cell.priority.is_finite() => self.heap.push(Entry { cell, place }),
            _ => self.queue.push_back(Entry { cell, place }),
        }
    }

    /// Defers all boxes of a depth-first search, each with the finite priority that it is given.
    pub fn defer_all(&mut self, priority_of: impl Fn(Cell, &[Interval]) -> f64) {
        while self.order == Order::Newest
            && let Some(mut entry) = self.queue.pop_back()
        {
            entry.cell.priority = priority_of(entry.cell, self.bounds(&entry));
            self.heap.push(entry);
        }
    }

    /// Pushes both halves of `bounds`, so that the lower comes out first. `bounds` is left as one
    /// of them.
    pub fn push_halves(
        &mut self,
        cell: Cell,
        bounds: &mut [Interval],
        variable: usize,
        halves: [Interval; 2],
    ) {
        self.push_halves_with(cell, None, bounds, (variable, halves));
    }

    /// The same, with `proofs` for both.
    #[inline]
    pub fn push_halves_with(
        &mut self,
        cell: Cell,
        proofs: Option<&Arc<Proofs>>,
        bounds: &mut [Interval],
        (variable, mut halves): (usize, [Interval; 2]),
    ) {
        debug_assert!(halves[0].convex_hull(halves[1]) == bounds[variable]);
        if self.order == Order::Newest {
            halves.reverse();
        }
        for half in halves {
            bounds[variable] = half;
            self.push_with(cell.part(2, variable), proofs, bounds);
        }
    }

    /// Takes the next box, and writes its bounds.
    pub fn pop(&mut self, bounds: &mut Vec<Interval>) -> Option<Cell> {
        let entry = self.pop_entry()?;
        self.bounds(&entry).clone_into(bounds);
        self.taken_proofs = self.release(entry);
        Some(entry.cell)
    }

    fn pop_entry(&mut self) -> Option<Entry> {
        match self.order {
            Order::Newest => self.queue.pop_back().or_else(|| self.heap.pop()),
            Order::Oldest => self.queue.pop_front(),
            Order::Lowest => self.heap.pop(),
        }
    }

    /// Frees the place of a box, and returns its proofs.
    #[inline]
    fn release(&mut self, entry: Entry) -> Option<Arc<Proofs>> {
        self.free.push(entry.place);
        self.share -= entry.cell.share;
        (!self.proofs.is_empty()).then_some(())?;
        let number: usize = self.number_at(entry.place);
        self.proofs.get_mut(number)?.take()
    }

    /// The number of the box whose bounds start at `place`.
    fn number_at(&self, place: usize) -> usize {
        place / self.dimension.max(1)
    }

    fn bounds(&self, entry: &Entry) -> &[Interval] {
        &self.arena[entry.place..entry.place + self.dimension]
    }

    /// Every box. Pushing them in this order into an empty frontier gives the same search.
    pub fn iter(&self) -> impl Iterator<Item = (Cell, &[Interval])> {
        self.queue
            .iter()
            .chain(&self.heap)
            .map(|entry| (entry.cell, self.bounds(entry)))
    }

    /// Gives away a fair part of the work, and keeps at least as many boxes as it gives.
    #[cfg(feature = "threads")]
    pub fn split_off(&mut self) -> Self {
        let mut given = Self::new(self.dimension, self.order);
        let mut entries = Vec::new();
        match self.order {
            // The oldest box of a depth-first search stands for as much as all the others.
            Order::Newest if self.heap.is_empty() && self.len() > 1 => {
                entries.extend(self.queue.pop_front())
            }

            Order::Oldest => entries.extend(self.queue.drain(self.queue.len().div_ceil(2)..)),
            Order::Newest | Order::Lowest => {
                // Every other box by rank, so that both parts have promising ones.
                for (rank, entry) in std::mem::take(&mut self.heap)
                    .into_sorted_vec()
                    .into_iter()
                    .enumerate()
                {
                    if (rank + usize::from(!self.queue.is_empty())) % 2 == 0 {
                        self.heap.push(entry)
                    } else {
                        entries.push(entry)
                    }
                }
            }
        }
        for entry in entries {
            let proofs: Option<Arc<Proofs>> = self.release(entry);
            given.push_with(entry.cell, proofs.as_ref(), self.bounds(&entry));
        }
        given
    }

    #[cfg(feature = "mpi")]
    pub fn empty_like(&self) -> Self {
        Self::new(self.dimension, self.order)
    }

    /// Of the next `count` boxes, moves the second and every `stride`th after it to `given`.
    #[cfg(feature = "mpi")]
    pub fn move_every_nth(&mut self, stride: usize, count: usize, given: &mut Self) {
        let next: Vec<Entry> = std::iter::from_fn(|| self.pop_entry())
            .take(count)
            .collect();
        for (place, entry) in next.into_iter().enumerate().rev() {
            match self.order {
                _ if place % stride == 1 => {
                    given.push(entry.cell, self.bounds(&entry));
                    self.release(entry);
                }
                Order::Newest if !entry.cell.priority.is_finite() => self.queue.push_back(entry),
                Order::Oldest => self.queue.push_front(entry),
                Order::Newest | Order::Lowest => self.heap.push(entry),
            }
        }
    }

    pub fn append(&mut self, other: &Self) {
        for entry in other.queue.iter().chain(&other.heap) {
            let proofs = other.proofs.get(other.number_at(entry.place));
            self.push_with(
                entry.cell,
                proofs.and_then(Option::as_ref),
                other.bounds(entry),
            );
        }
    }
}
