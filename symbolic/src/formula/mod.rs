//! From trees to values: the names in scope, and the constructs that bind one.

mod body;
mod evaluate;
mod names;
mod scope;
mod unrounded;

pub use body::Body;
pub use names::{free_names, mentions};
pub use scope::Scope;
