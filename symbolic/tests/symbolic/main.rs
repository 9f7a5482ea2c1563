//! Formulas as their users see them. One binary, so that the library is linked once.

mod cones;
mod expansion;
mod formulas;
mod language;
mod matrices;
mod reading;
mod session;
mod soundness;
mod special;
mod sums;
mod support;
mod two_routes;
