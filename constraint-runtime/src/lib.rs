//! Solves nonlinear constraints over the reals with proof.

mod boxes;
mod linear;
pub mod linear_systems;
mod output;
pub mod sat;

pub use boxes::{Cluster, Clustering, Clusters, ExtremeVertices, VerticesError};
pub use constraint_interval::{Affine, Interval};
pub use output::{Figure, FigureError, Variable};
