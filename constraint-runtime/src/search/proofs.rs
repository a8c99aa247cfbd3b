//! What is proved about the constraints on a box, and so on all its parts.

use constraint_interval::Interval;

const WORD: usize = u64::BITS as usize;

/// Indices of constraints. It allocates only for those after the first 64.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConstraintSet {
    /// Bit `i` stands for constraint `i`.
    pub first: u64,
    /// The same for each further 64. The last word is not 0, so equal sets compare equal.
    later: Vec<u64>,
}

impl ConstraintSet {
    #[inline]
    pub fn clear(&mut self) {
        self.first = 0;
        self.later.clear();
    }

    #[inline]
    pub fn contains(&self, constraint: usize) -> bool {
        let word: u64 = match (constraint / WORD).checked_sub(1) {
            None => self.first,
            Some(place) => self.later.get(place).copied().unwrap_or(0),
        };
        word >> (constraint % WORD) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, constraint: usize) {
        let bit: u64 = 1 << (constraint % WORD);
        match (constraint / WORD).checked_sub(1) {
            None => self.first |= bit,
            Some(place) => {
                self.later.resize(self.later.len().max(place + 1), 0);
                self.later[place] |= bit;
            }
        }
    }

    #[inline]
    pub fn insert_all(&mut self, other: &Self) {
        self.first |= other.first;
        if other.later.len() > self.later.len() {
            self.later.resize(other.later.len(), 0);
        }
        (self.later.iter_mut().zip(&other.later)).for_each(|(own, other)| *own |= other);
    }
}

/// A constraint, and a box outside which it holds.
pub(crate) type Complement = (usize, Vec<Interval>);

/// A cell has room for `proved.first`. The rest waits beside it, and is neither saved nor sent to
/// other ranks: a search that forgets a proof only does more work.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proofs {
    /// The constraints that hold on the whole box.
    pub proved: ConstraintSet,
    /// By rising constraint.
    pub complements: Vec<Complement>,
}

impl Proofs {
    #[inline]
    pub fn fits_a_cell(&self) -> bool {
        self.proved.later.is_empty() && self.complements.is_empty()
    }

    /// Forgets all about the constraints that are not `kept`.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        let before: ConstraintSet = std::mem::take(&mut self.proved);
        (0..WORD * (1 + before.later.len()))
            .filter(|&constraint| before.contains(constraint) && is_kept(constraint))
            .for_each(|constraint| self.proved.insert(constraint));
        self.complements
            .retain(|&(constraint, _)| is_kept(constraint));
    }
}
