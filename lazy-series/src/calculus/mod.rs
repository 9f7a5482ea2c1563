//! The calculus of lazy series.

mod blurred;
mod borel;
mod composition;
mod derivative;
mod equations;
mod fixed_point;
mod functions;
mod hypergeometric;
mod implicit;
mod infinite;
mod lhopital;
mod lifted_root;
mod monomial;
mod pade;
mod relaxed_root;
mod roots;
mod taylor;
