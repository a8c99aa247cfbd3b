//! Boxes, and sets of them.
