//! The calculus of lazy series.

mod composition;
mod derivative;
mod equations;
mod fixed_point;
mod functions;
mod implicit;
mod infinite;
mod kinoshita_li;
mod lhopital;
mod monomial;
mod pade;
mod roots;

pub use functions::Function;
