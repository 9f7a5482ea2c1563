//! The library as its users see it. One binary, so that each ring is compiled once.

mod algebra;
mod branches;
mod calculus;
mod colength;
mod engine;
mod exact_division;
mod examples;
mod fast_paths;
mod figures;
mod fine_rays;
mod floats;
mod laurent;
mod linear_algebra;
mod long_rationals;
mod matrix_series;
mod nesting;
mod noncommutative;
mod parse;
mod sparse;
mod stops;
mod support;
mod threads;
mod tribes;
mod uniform;
mod unwinding;
mod upops;
