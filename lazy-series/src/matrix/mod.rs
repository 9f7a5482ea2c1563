//! Series and matrices: a series of matrices is a matrix of series, and a series takes a matrix as
//! its argument.

mod entries;
mod expression;
mod function;
mod pivot;
