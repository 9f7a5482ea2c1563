//! The library as its users see it. One binary, so that each ring is compiled once.

mod algebra;
mod branches;
mod calculus;
mod engine;
mod examples;
mod fast_paths;
mod figures;
mod floats;
mod laurent;
mod nesting;
mod parse;
mod support;
mod tribes;
mod uniform;
mod upops;
