//! Series that have equations in place of a closed form. An expression calls one as a function of
//! its own variables, so it can be substituted into and differentiated like any other.

mod embedding;
mod hypergeometric;
mod integral;
mod jets;
mod remainder;
mod system;
mod transformed;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};

pub(crate) use embedding::Embedding;
pub use hypergeometric::Hypergeometric;
pub use integral::Integral;
pub use remainder::Remainder;
pub use system::System;
pub use transformed::{Chart, Transformed};

use crate::expression::Head;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The function in a call.
#[derive(Clone)]
pub enum Callee<R: Ring> {
    /// One solution of a system.
    Solution(Arc<System<R>>, usize),
    /// The same within its equations, with the series that stands for it until they are complete.
    Unknown(Weak<System<R>>, usize, Box<PowerSeries<R>>),
    /// An integral from 0.
    Integral(Arc<Integral<R>>),
    /// A partial derivative of an unknown, which its equations cannot give while they are written.
    /// It stays one afterwards if it is among those that the equations have.
    Derivative(Box<Self>, usize),
    /// A monomial transformation that the polynomials of an expression could not take.
    Transformed(Arc<Transformed<R>>),
    /// A hypergeometric series.
    Hypergeometric(Arc<Hypergeometric<R>>),
    /// The coefficient of one power in the remainder of a Weierstrass division.
    Remainder(Arc<Remainder<R>>, usize),
}

/// What tells one definition from another. An image in a larger ring keeps it.
fn next_id() -> u64 {
    static NEXT_ID: AtomicU64 = AtomicU64::new(0);
    NEXT_ID.fetch_add(1, Ordering::Relaxed)
}

pub(crate) fn incomplete() -> Error {
    Error::undecided("the series has no closed form here")
}

impl<R: Ring> Callee<R> {
    /// The system and the index of a solution, once the equations are complete.
    pub fn solution(&self) -> Option<(Arc<System<R>>, usize)> {
        match self {
            Self::Solution(system, index) => Some((system.clone(), *index)),
            Self::Unknown(system, index, _) => {
                system.upgrade().filter(|system| system.solved.get().is_some()).zip(Some(*index))
            }
            _ => None,
        }
    }

    /// Whether the two are one function. Equal functions that were defined twice are not.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other, self.solution().zip(other.solution())) {
            (Self::Integral(a), Self::Integral(b), _) => a.origin == b.origin,
            (Self::Derivative(a, i), Self::Derivative(b, j), _) => i == j && a.is_same(b),
            (Self::Hypergeometric(a), Self::Hypergeometric(b), _) => a.is_shift_of(b, 0),
            (Self::Remainder(a, i), Self::Remainder(b, j), _) => a.id == b.id && i == j,
            (Self::Transformed(a), Self::Transformed(b), _) => a.id == b.id,
            (.., Some(((a, i), (b, j)))) => a.id == b.id && i == j,
            _ => false,
        }
    }

    /// The expressions inside, which count toward the depth of a call.
    pub(crate) fn contents(&self) -> &[Expression<R>] {
        match self {
            Self::Solution(system, _) => {
                system.solved.get().map_or(&[], |solved| &solved.equations)
            }
            Self::Unknown(..) | Self::Hypergeometric(_) => &[],
            Self::Remainder(own, _) => &own.operands,
            Self::Derivative(own, _) => own.contents(),
            Self::Integral(integral) => std::slice::from_ref(&integral.integrand),
            Self::Transformed(own) => own.source.expression.as_slice(),
        }
    }

    /// The function as a series in its own variables.
    fn series(&self) -> Result<PowerSeries<R>> {
        Ok(match (self, self.solution()) {
            (_, Some((system, i))) => {
                system.solved()?.solutions[i].calling(Self::Solution(system.clone(), i))
            }
            (Self::Unknown(.., series), _) => series.calling(self.clone()),
            (Self::Integral(own), _) => own.series()?,
            (Self::Derivative(own, position), _) => own.derivative(*position)?,
            (Self::Transformed(own), _) => own.image.calling(self.clone()),
            (Self::Hypergeometric(own), _) => own.terms.calling(self.clone()),
            (Self::Remainder(own, power), _) => own.coefficient(*power),
            (Self::Solution(..), None) => return Err(incomplete()),
        })
    }

    /// A partial derivative as a call of its own.
    fn derivative(&self, position: usize) -> Result<PowerSeries<R>> {
        let own = self.series()?;
        let Some(Head::Call(callee)) = own.expression().map(Expression::head) else {
            return Err(incomplete());
        };
        Ok(own
            .bare()
            .derivative(position)?
            .calling(Self::Derivative(callee.clone().into(), position)))
    }

    /// The function as a series in its own variables, with derivatives taken from the equations.
    pub fn differentiated(&self) -> Result<PowerSeries<R>> {
        match self {
            Self::Derivative(own, position) => own.differentiated()?.derivative(*position),
            _ => self.series(),
        }
    }

    /// The value at `arguments`, which lie in `ring`.
    pub(crate) fn apply(
        &self,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
        match self {
            Self::Integral(own) if ring.is_zero(&arguments[own.position]) => return Ok(ring.zero()),
            Self::Hypergeometric(_) if ring.is_zero(&arguments[0]) => return Ok(ring.one()),
            Self::Transformed(own) => {
                if let Ok(values) = own.values(ring, arguments, None) {
                    return own.source.compose(ring, &values);
                }
            }
            _ => {}
        }
        let series = self.series()?;
        let operands: Option<Vec<_>> = arguments.iter().map(PowerSeries::expression).collect();
        if series.ring == *ring
            && operands.as_ref().is_some_and(|e| are_variables(e.iter().copied()))
        {
            return Ok(series);
        }
        Ok(match series.expression().map(Expression::head) {
            Some(Head::Call(callee)) => series
                .bare()
                .compose(ring, arguments)?
                .written(|| Expression::call(callee.clone(), operands?)),
            _ => series.compose(ring, arguments)?,
        })
    }

    /// The derivative in the argument at `position`, as a series in the function's own variables.
    pub(crate) fn partial(&self, position: usize) -> Result<PowerSeries<R>> {
        match (self, self.jet()) {
            (_, Some(jet)) if !jet.has_slope(position) => Err(incomplete()),
            (_, Some(jet)) if jet.is_highest() => jet.system.partial(jet.index, position),
            (Self::Solution(..) | Self::Unknown(..) | Self::Derivative(..), _) => {
                self.derivative(position)
            }
            (Self::Integral(own), _) => own.partial(position),
            (Self::Transformed(own), _) => own.partial(position),
            (Self::Hypergeometric(own), _) => own.derivative(),
            (Self::Remainder(own, power), _) => own.partial(*power, position),
        }
    }

    pub(crate) fn write(
        &self,
        arguments: &[Expression<R>],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let list = |items: &[Expression<R>]| {
            items.iter().map(|e| e.to_string()).collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::Unknown(_, index, _) => write!(f, "_f{}", index + 1)?,
            Self::Solution(_, index) => {
                write!(f, "solve([{}])[{}]", list(self.contents()), index + 1)?;
            }
            Self::Integral(own) => {
                write!(f, "integrate({}, {})", own.integrand, own.ring.names()[own.position])?;
            }
            Self::Derivative(own, position) => {
                f.write_str("diff(")?;
                own.write(&[], f)?;
                let own = own.series().map_err(|_| fmt::Error)?;
                write!(f, ", {})", own.ring.names()[*position])?;
            }
            Self::Transformed(own) => write!(f, "{own}")?,
            Self::Hypergeometric(own) => return own.write(arguments.first(), f),
            Self::Remainder(own, power) => own.write(*power, f)?,
        }
        if are_variables(arguments) { Ok(()) } else { write!(f, "({})", list(arguments)) }
    }
}

/// Whether these are the variables of their ring, all of them and in order.
pub(crate) fn are_variables<'a, R: Ring>(
    arguments: impl IntoIterator<Item = &'a Expression<R>, IntoIter: ExactSizeIterator>,
) -> bool {
    let arguments = arguments.into_iter();
    let count = arguments.len();
    arguments.enumerate().all(|(i, e)| {
        let p = e.as_polynomial().filter(|p| p.ring().names().len() == count);
        p.is_some_and(|p| p.ring().variable(i).is_ok_and(|variable| variable.is_same(p)))
    })
}

impl<R: Ring> PowerSeries<R> {
    /// The same series without its expression.
    #[doc(hidden)]
    pub fn bare(&self) -> Self {
        Self { expression: None, ..self.clone() }
    }

    /// The same series with the expression of `model`, which the caller knows to be equal to it.
    #[doc(hidden)]
    pub fn known_as(self, model: &Self) -> Self {
        self.expressed(|| model.expression.clone())
    }

    fn calling(&self, callee: Callee<R>) -> Self {
        let polynomials = self.ring.polynomials();
        let variables = (0..polynomials.names().len()).flat_map(|i| polynomials.variable(i));
        let variables: Vec<_> = variables.map(Expression::polynomial).collect();
        Self { expression: Expression::call(callee, &variables), ..self.clone() }
    }
}
