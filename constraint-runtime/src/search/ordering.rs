//! The order of a result's boxes: by the variables in declaration order, where sides that overlap, directly or through
//! others, count as equal. So the order of roots does not depend on the last bits of their bounds.

use constraint_interval::Interval;
use std::ops::Range;

/// Reused, so that sorting a few roots again allocates nothing.
#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// The runs of boxes that count as equal in every variable, after [`Self::sort`].
    pub ties: Vec<Range<usize>>,
    coarser_ties: Vec<Range<usize>>,
}

impl Sorter {
    pub fn sort<'a, T>(&mut self, items: &mut [T], dimension: usize, bounds: impl Fn(&T) -> &'a [Interval]) {
        self.ties.clear();
        self.ties.push(0..items.len());
        for variable in 0..dimension {
            std::mem::swap(&mut self.ties, &mut self.coarser_ties);
            self.ties.clear();
            for tie in self.coarser_ties.iter().filter(|tie| tie.len() > 1) {
                items[tie.clone()]
                    .sort_unstable_by(|a, b| bounds(a)[variable].inf().total_cmp(&bounds(b)[variable].inf()));
                let (mut start, mut reach) = (tie.start, f64::INFINITY);
                for index in tie.clone() {
                    let side = bounds(&items[index])[variable];
                    if side.inf() > reach {
                        self.ties.push(start..index);
                        start = index;
                    }
                    reach = if index == start { side.sup() } else { reach.max(side.sup()) };
                }
                self.ties.push(start..tie.end);
            }
        }
        self.ties.retain(|tie| tie.len() > 1);
        for tie in &self.ties {
            items[tie.clone()].sort_unstable_by(|a, b| {
                let orders = bounds(a).iter().zip(bounds(b)).map(|(a, b)| a.inf().total_cmp(&b.inf()));
                orders.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
            });
        }
    }
}
