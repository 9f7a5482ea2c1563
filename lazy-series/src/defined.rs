//! Series that have equations in place of a closed form. An expression calls one as a function of
//! its own variables, so it can be substituted into and differentiated like any other.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_tps::MatrixRing;

use crate::expression::{Direction, Head};
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// As many equations as unknowns. Within the equations the unknowns point back weakly.
pub struct System<R: Ring>(OnceLock<Solved<R>>);

struct Solved<R: Ring> {
    solutions: Vec<PowerSeries<R>>,
    /// Each of these vanishes.
    equations: Vec<Expression<R>>,
}

pub struct Integral<R: Ring> {
    id: u64,
    ring: PowerSeriesRing<R>,
    position: usize,
    integrand: Expression<R>,
}

/// The function in a call.
#[derive(Clone)]
pub enum Callee<R: Ring> {
    /// One solution of a system.
    Solution(Arc<System<R>>, usize),
    /// The same within its equations, with the series that stands for it until they are complete.
    Unknown(Weak<System<R>>, usize, Box<PowerSeries<R>>),
    /// An integral from 0.
    Integral(Arc<Integral<R>>),
}

impl<R: Ring> System<R> {
    /// A system whose equations have yet to be written.
    pub fn new() -> Arc<Self> {
        Arc::new(Self(OnceLock::new()))
    }

    /// `f` as the unknown with this index.
    pub fn unknown(self: &Arc<Self>, index: usize, f: &PowerSeries<R>) -> PowerSeries<R> {
        f.calling(Callee::Unknown(Arc::downgrade(self), index, Box::new(f.bare())))
    }

    /// The `solutions`, each with an expression if all the `equations` have one.
    pub fn close(
        self: Arc<Self>,
        solutions: Vec<PowerSeries<R>>,
        equations: &[PowerSeries<R>],
    ) -> Vec<PowerSeries<R>> {
        let equations: Option<Vec<_>> = equations.iter().map(|e| e.expression.clone()).collect();
        let Some(equations) = equations.filter(|_| !solutions.iter().any(PowerSeries::is_open))
        else {
            return solutions;
        };
        let bare = solutions.iter().map(PowerSeries::bare).collect();
        self.0.get_or_init(|| Solved { solutions: bare, equations });
        let call = |(i, f): (_, &PowerSeries<R>)| f.calling(Callee::Solution(self.clone(), i));
        solutions.iter().enumerate().map(call).collect()
    }

    /// [`close`](Self::close) for solutions that exist before their equations are written.
    pub fn describe(
        solutions: Vec<PowerSeries<R>>,
        equations: impl FnOnce(&[PowerSeries<R>]) -> Result<Vec<PowerSeries<R>>>,
    ) -> Vec<PowerSeries<R>> {
        let system = Self::new();
        let unknowns: Vec<_> =
            solutions.iter().enumerate().map(|(i, f)| system.unknown(i, f)).collect();
        match equations(&unknowns) {
            Ok(equations) => system.close(solutions, &equations),
            Err(_) => solutions,
        }
    }

    fn solved(&self) -> Result<&Solved<R>> {
        self.0.get().ok_or_else(incomplete)
    }

    /// Every solution at `arguments`, and every equation there.
    pub fn at(
        self: &Arc<Self>,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
    ) -> Result<[Vec<PowerSeries<R>>; 2]> {
        let Solved { solutions, equations } = self.solved()?;
        let solution = |i| Callee::Solution(self.clone(), i).apply(ring, arguments);
        Ok([
            (0..solutions.len()).map(solution).collect::<Result<_>>()?,
            equations.iter().map(|e| e.at(ring, arguments)).collect::<Result<_>>()?,
        ])
    }

    /// A partial derivative of one solution, by implicit differentiation.
    fn partial(self: &Arc<Self>, index: usize, position: usize) -> Result<PowerSeries<R>> {
        let Solved { solutions, equations } = self.solved()?;
        let ring = solutions[index].ring();
        let slope = |e: &Expression<R>, position, unknown| {
            e.derivative(ring, &Direction { position, held: Some((self, unknown)) })
        };
        let row = |e| (0..solutions.len()).map(|i| slope(e, None, Some(i))).collect();
        let jacobian = equations.iter().map(row).collect::<Result<Vec<Vec<_>>>>()?;
        let explicit = equations.iter().map(|e| Ok(-slope(e, Some(position), None)?));
        let explicit = explicit.collect::<Result<Vec<_>>>()?;
        if let [only] = &explicit[..] {
            return only.checked_div(&jacobian[0][0]);
        }
        let matrices = MatrixRing::new(ring.clone(), solutions.len());
        let slopes =
            matrices.from_rows(jacobian)?.solve(&matrices.vectors().from_entries(explicit)?)?;
        Ok(slopes.entries()[index].clone())
    }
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
                system.upgrade().filter(|system| system.0.get().is_some()).zip(Some(*index))
            }
            Self::Integral(_) => None,
        }
    }

    /// Whether the two are one function. Equal functions that were defined twice are not.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other, self.solution().zip(other.solution())) {
            (Self::Integral(a), Self::Integral(b), _) => a.id == b.id,
            (.., Some(((a, i), (b, j)))) => Arc::ptr_eq(&a, &b) && i == j,
            _ => false,
        }
    }

    /// The expressions inside, which count toward the depth of a call.
    pub(crate) fn contents(&self) -> &[Expression<R>] {
        match self {
            Self::Solution(system, _) => system.0.get().map_or(&[], |solved| &solved.equations),
            Self::Unknown(..) => &[],
            Self::Integral(integral) => std::slice::from_ref(&integral.integrand),
        }
    }

    /// The function as a series in its own variables.
    fn series(&self) -> Result<PowerSeries<R>> {
        Ok(match (self, self.solution()) {
            (_, Some((system, i))) => {
                system.solved()?.solutions[i].calling(Self::Solution(system.clone(), i))
            }
            (Self::Unknown(.., series), _) => series.calling(self.clone()),
            // It is built anew, since the integrand may hold unknowns that have been solved since.
            (Self::Integral(own), _) => {
                let integrand = own.integrand.to_series(&own.ring)?;
                integrand.integral(own.position)?.known_as_integral(
                    &integrand,
                    own.position,
                    Some(own.id),
                )
            }
            (Self::Solution(..), None) => return Err(incomplete()),
        })
    }

    /// The value at `arguments`, which lie in `ring`.
    pub(crate) fn apply(
        &self,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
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
        match (self, self.solution()) {
            (_, Some((system, index))) => system.partial(index, position),
            (Self::Integral(own), _) if own.position == position => {
                own.integrand.to_series(&own.ring)
            }
            (Self::Integral(own), _) if !own.integrand.involves(position) => Ok(own.ring.zero()),
            _ => Err(incomplete()),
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

    /// Records that this is the integral of `integrand`. An `id` marks one that was met before.
    pub(crate) fn known_as_integral(
        self,
        integrand: &Self,
        position: usize,
        id: Option<u64>,
    ) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let Some(integrand) =
            integrand.expression.clone().filter(|_| self.as_polynomial().is_none())
        else {
            return self;
        };
        let id = id.unwrap_or_else(|| NEXT_ID.fetch_add(1, Ordering::Relaxed));
        let ring = self.ring.clone();
        self.calling(Callee::Integral(Arc::new(Integral { id, ring, position, integrand })))
    }
}
