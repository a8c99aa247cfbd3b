//! Finds the mixed cells of the extended supports by a tropical homotopy (Jensen 2016).
//!
//! The corners rise from far below the other points to far above. A cell lasts until some point
//! reaches the level of its support's edge. That point then takes the place of one end, or of
//! either, so that the volume of all cells stays the same.

use super::certificate::{Cell, Extended};
use super::supports::Supports;
use crate::algebra::monomial::MOST_VARIABLES;

type Row = [f64; MOST_VARIABLES + 1];

/// A cell of the moment. All its numbers are whole.
#[derive(Clone, Debug)]
struct Basis {
    cell: Cell,
    volume: f64,
    /// Row `i` is at right angles to every edge but that of support `i`, with which its product is
    /// the volume.
    duals: [Row; MOST_VARIABLES],
}

/// The cells that are yet to be followed, depth first.
#[derive(Debug, Default)]
pub(super) struct Traversal {
    pending: Vec<Basis>,
    /// For each monomial of the tree, its product with both parts of the normal.
    products: Vec<[f64; 2]>,
    liftings: Vec<[f64; 2]>,
}

impl Traversal {
    pub fn start(&mut self, supports: &Supports, extended: &Extended) {
        let mut basis: Basis = Basis {
            cell: Cell::default(),
            volume: extended.bezout_number as f64,
            duals: Default::default(),
        };
        for support in 0..supports.size {
            let origin: u16 = extended.first_corner(support) as u16;
            basis.cell[support] = [origin, origin + 1 + support as u16];
            basis.duals[support][support] = basis.volume / f64::from(supports.degree(support));
        }
        self.pending.clear();
        self.pending.push(basis);
        self.liftings.clear();
        (self.liftings).extend(
            extended
                .points
                .iter()
                .map(|each| each.lifting.map(|own| own as f64)),
        );
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    /// Follows one cell to its next change, or returns it if it has none.
    #[inline(always)]
    pub fn step(&mut self, supports: &Supports, extended: &Extended) -> Option<Cell> {
        let Some((support, entering)) = self.next_event(supports, extended) else {
            return self.pending.pop().map(|basis| basis.cell);
        };
        let basis: &mut Basis = self.pending.last_mut()?;
        let [a, b] = basis.cell[support];
        let mut shares: Row = basis.shares(extended, a, entering);
        let (share, volume): (f64, f64) = (shares[support], basis.volume);
        // Where two cells become one, only the one whose entering point comes first goes on.
        let replaces_b: bool = share > 0.0 && (share <= volume || entering < a);
        let replaces_a: bool = share < volume && (share >= 0.0 || entering < b);
        if replaces_a && replaces_b {
            let mut other: Basis = basis.clone();
            other.exchange(supports.size, support, entering, &shares);
            let last: usize = self.pending.len() - 1;
            self.pending.insert(last, other);
        }
        let basis: &mut Basis = self.pending.last_mut()?;
        if replaces_a {
            basis.cell[support].reverse();
            basis.duals[support] = basis.duals[support].map(|entry| -entry);
            shares[support] = volume - share;
        }
        match replaces_a || replaces_b {
            true => basis.exchange(supports.size, support, entering, &shares),
            false => drop(self.pending.pop()),
        }
        None
    }

    /// The support and the point that first reach the level of the newest cell.
    #[inline(always)]
    fn next_event(&mut self, supports: &Supports, extended: &Extended) -> Option<(usize, u16)> {
        let (basis, n): (&Basis, usize) = (self.pending.last()?, supports.size);
        let mut normals: [Row; 2] = Default::default();
        for (edge, dual) in basis.cell[..n].iter().zip(&basis.duals) {
            let [a, b] = edge.map(|end| self.liftings[usize::from(end)]);
            for (normal, fall) in normals.iter_mut().zip([a[0] - b[0], a[1] - b[1]]) {
                (normal.iter_mut().zip(dual)).for_each(|(entry, dual)| *entry += fall * dual);
            }
        }
        let along = |variable: usize| [normals[0][variable], normals[1][variable]];
        supports.walk(&mut self.products, [0.0; 2], |[rate, level], variable| {
            [rate + normals[0][variable], level + normals[1][variable]]
        });
        // A point's slack at time `t` is `level + t * rate`. The first time is `above / below`.
        let (mut first, mut above, mut below): (Option<(usize, u16)>, f64, f64) = (None, 1.0, 0.0);
        for support in 0..n {
            let (start, corners): (usize, usize) =
                (extended.of(support).start, extended.first_corner(support));
            let (own, degree) = (
                &supports.points[supports.of(support)],
                supports.degree(support),
            );
            let level_of = |place: usize, product: [f64; 2]| {
                [0, 1].map(|part| product[part] + basis.volume * self.liftings[place][part])
            };
            let product_of = |place: usize| match place.checked_sub(corners) {
                None => self.products[own[place - start].place],
                Some(0) => [0.0; 2],
                Some(axis) => along(axis - 1).map(|entry| entry * f64::from(degree)),
            };
            let end: usize = usize::from(basis.cell[support][0]);
            let floor: [f64; 2] = level_of(end, product_of(end));
            for place in extended.of(support) {
                let [rate, level] = level_of(place, product_of(place));
                let (fall, slack): (f64, f64) = (floor[0] - rate, level - floor[1]);
                if (fall > 0.0) & (slack * below < above * fall) {
                    (first, above, below) = (Some((support, place as u16)), slack, fall);
                }
            }
        }
        first
    }
}

impl Basis {
    /// The step between two points in terms of the edges, times the volume.
    #[inline(always)]
    fn shares(&self, extended: &Extended, from: u16, to: u16) -> Row {
        let mut shares: Row = Row::default();
        for (end, sign) in [(from, -1.0), (to, 1.0)] {
            for (variable, exponent) in extended.points[usize::from(end)].monomial.factors() {
                for (share, dual) in shares.iter_mut().zip(&self.duals[..extended.size()]) {
                    *share += sign * f64::from(exponent) * dual[variable];
                }
            }
        }
        shares
    }

    /// Puts `entering` in the place of the second end of a support's edge.
    #[inline(always)]
    fn exchange(&mut self, size: usize, support: usize, entering: u16, shares: &Row) {
        let (own, volume): (Row, f64) = (self.duals[support], shares[support]);
        for (dual, &share) in self.duals[..size].iter_mut().zip(shares) {
            if share != 0.0 || volume != self.volume {
                for (entry, own) in dual[..size].iter_mut().zip(&own) {
                    *entry = (*entry * volume - own * share) / self.volume;
                }
            }
        }
        (self.duals[support], self.volume, self.cell[support][1]) = (own, volume, entering);
    }
}
