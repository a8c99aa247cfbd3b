//! Linear algebra and linear programming, on plain slices. Nothing here knows about models.
pub(crate) mod simplex;
