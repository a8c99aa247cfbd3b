//! Lists of terms by noise symbol.

/// Each symbol of either list, with its term in both. The lists ascend, and a missing term is the
/// default.
pub(super) fn paired<'a, T: Copy + Default>(
    left: &'a [(usize, T)],
    right: &'a [(usize, T)],
) -> impl Iterator<Item = (usize, T, T)> {
    let mut sides = [left, right].map(|side| side.iter().peekable());
    std::iter::from_fn(move || {
        let symbol: usize = (sides.iter_mut())
            .filter_map(|side| side.peek().map(|term| term.0))
            .min()?;
        let [x, y] = sides.each_mut().map(|side| {
            side.next_if(|term| term.0 == symbol)
                .map_or_else(T::default, |term| term.1)
        });
        Some((symbol, x, y))
    })
}
