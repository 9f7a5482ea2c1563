//! The series that users hold, and the ways to read one.

use std::ops::Range;
use std::sync::Arc;

use krull_algebra_traits::internal::{check_finite, decide_all_zero};
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::Packing;
use krull_runtime::parallel::evaluate_each;
use krull_runtime::{checkpoint, search_bound};

use crate::coefficients::NODE_BYTES;
use crate::degrees::Degrees;
use crate::engine::{Bounds, Node, Operation};
use crate::nodes::Definition;
use crate::{Expression, PowerSeriesRing};

/// How many degrees a search examines by default, for 0, 1, 2, ... variables.
const SEARCH_BOUNDS: [usize; 6] = [1, 300, 60, 24, 12, 8];
/// The degrees that are searched before an early zero test.
const SHORT_SEARCH: usize = 12;

/// Making a node takes about as long as so many operations on coefficients.
const NODE_WORK: usize = 16;

/// Below this degree, an update is not worth starting a thread.
const THREADED_DEGREE: usize = 32;

/// A lazy power series.
///
/// It computes homogeneous parts when they are asked for, each at most once, and is cheap to clone:
/// clones share their parts, also between threads. An error leaves the series as it was.
///
/// The operators never fail. They defer an error, such as mixed rings or a divisor that is no unit,
/// to the first evaluation; their `checked_` twins return it at once. There is no `==`, since
/// equality of series is undecidable: see [`equals_up_to`](Self::equals_up_to).
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let fibonacci = &x / (1 - &x - x.pow(2));
/// assert_eq!(fibonacci.to_string(), "x + x^2 + 2*x^3 + 3*x^4 + 5*x^5 + O(x^6)");
/// assert_eq!(fibonacci.coefficient(&[50])?.to_string(), "12586269025");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct PowerSeries<R: Ring> {
    pub(crate) ring: PowerSeriesRing<R>,
    pub(crate) node: Arc<Node<R>>,
    pub(crate) expression: Option<Expression<R>>,
    pub(crate) degrees: Degrees,
    /// The outermost recursive definition that this series is a part of.
    pub(crate) open: Option<u64>,
    /// The recursive definition that this series came out of, and keeps alive.
    pub(crate) owner: Option<Arc<Definition<R>>>,
}

impl<R: Ring> PowerSeries<R> {
    pub(crate) fn from_node(ring: &PowerSeriesRing<R>, node: Node<R>) -> Self {
        checkpoint(NODE_WORK, NODE_BYTES);
        Self {
            ring: ring.clone(),
            node: Arc::new(node),
            expression: None,
            degrees: Degrees::UNBOUNDED,
            open: None,
            owner: None,
        }
    }

    pub(crate) fn from_operation(
        ring: &PowerSeriesRing<R>,
        bounds: Bounds,
        open: Option<u64>,
        operation: impl Operation<R>,
    ) -> Self {
        Self { open, ..Self::from_node(ring, Node::new(ring, bounds, Box::new(operation))) }
    }

    /// Attaches an analytic expression, unless there is one already.
    pub(crate) fn expressed(self, expression: impl FnOnce() -> Option<Expression<R>>) -> Self {
        Self { expression: self.expression.clone().or_else(expression), ..self }
    }

    /// Replaces the analytic expression, unless the series is a polynomial.
    pub(crate) fn written(self, expression: impl FnOnce() -> Option<Expression<R>>) -> Self {
        if self.as_polynomial().is_some() {
            self
        } else {
            Self { expression: expression(), ..self }
        }
    }

    pub(crate) fn bounded(self, degrees: Degrees) -> Self {
        Self { degrees, ..self }
    }

    /// Whether this series is built on an unknown of a [`fix`](PowerSeriesRing::fix) that is still
    /// being written, and so cannot be evaluated yet.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(crate) fn outermost_open<'a>(series: impl IntoIterator<Item = &'a Self>) -> Option<u64> {
        series.into_iter().filter_map(|f| f.open).min()
    }

    /// Computes the constant term now, if it can be, so that a bad argument is reported at once.
    pub(crate) fn checked_at_origin(self) -> Result<Self> {
        if !self.is_open() {
            self.update(0)?;
        }
        Ok(self)
    }

    /// The parts in `degrees` that have been computed.
    pub(crate) fn known_parts(&self, degrees: Range<usize>) -> Result<Polynomial<R>> {
        let terms = self.ring.graded().to_terms(self.node.parts().slice(degrees))?;
        check_finite(self.ring.base(), &terms.coefficients)?;
        Ok(self.ring.polynomials().wrap(terms))
    }

    /// The first of the computed `degrees` whose part is provably not zero.
    pub(crate) fn first_refuted(&self, degrees: Range<usize>) -> Result<Option<usize>> {
        let parts = self.node.parts();
        for (degree, c) in self.ring.graded().numerators(parts.slice(degrees)) {
            match self.ring.base().decide_zero(c) {
                Ok(false) => return Ok(Some(degree)),
                Ok(true) | Err(Error::Precision(_) | Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// The ring, which has the names of the variables.
    pub fn ring(&self) -> &PowerSeriesRing<R> {
        &self.ring
    }

    /// The closed form, if the series has one.
    pub fn expression(&self) -> Option<&Expression<R>> {
        self.expression.as_ref()
    }

    /// The polynomial that this series was made from, if it is one.
    pub fn as_polynomial(&self) -> Option<&Polynomial<R>> {
        self.expression()?.as_polynomial().filter(|_| !self.node.bounds.unchecked)
    }

    /// A number of parts past which the series is known to be zero, if there is one.
    #[doc(hidden)]
    pub fn end(&self) -> Option<usize> {
        Some(self.node.bounds.end).filter(|&end| end < usize::MAX)
    }

    /// Computes and keeps every part up to `degree`.
    ///
    /// One call for a long range is faster than a call for each degree, though both take
    /// quasi-linear time. In one variable over Z/n, a run of more than 1024 such calls is served by
    /// doubling the [`precision`](Self::precision), as far as that needs no closure of yours.
    #[inline]
    pub fn update(&self, degree: usize) -> Result<()> {
        self.node.force(degree.min(Packing::MAX_DEGREE) + 1)?;
        if degree > Packing::MAX_DEGREE && !self.node.is_complete() {
            Err(Packing::overflow())
        } else {
            Ok(())
        }
    }

    /// [`update`](Self::update) for several series. Those that solve different equations, such as
    /// Hensel factors, are computed on different threads.
    pub fn update_all(series: &[Self], degree: usize) -> Result<()> {
        let solutions: Vec<_> =
            series.iter().filter(|f| f.owner.is_some() && degree >= THREADED_DEGREE).collect();
        let owner = |f: &Self| f.owner.as_ref().map(Arc::as_ptr);
        let groups: Vec<_> = solutions.chunk_by(|f, g| owner(f) == owner(g)).collect();
        evaluate_each(groups.len(), &|i| groups[i].iter().try_for_each(|f| f.update(degree)))?;
        series.iter().try_for_each(|f| f.update(degree))
    }

    /// The degree up to which parts have been computed, or `None` before the first.
    pub fn precision(&self) -> Option<usize> {
        self.node.known().checked_sub(1)
    }

    /// The terms of total degree at most `degree`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((x.exp()? * y).truncate(2)?.to_string(), "y + x*y");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn truncate(&self, degree: usize) -> Result<Polynomial<R>> {
        self.update(degree)?;
        self.known_parts(0..degree.saturating_add(1))
    }

    /// The terms of total degree exactly `degree`.
    pub fn homogeneous_part(&self, degree: usize) -> Result<Polynomial<R>> {
        self.update(degree)?;
        self.known_parts(degree..degree.saturating_add(1))
    }

    /// The coefficient of the monomial with these exponents, one for each variable.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((1 - x - y).inverse()?.coefficient(&[2, 3])?.to_string(), "10");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficient(&self, exponents: &[usize]) -> Result<R::Element> {
        self.ring.polynomials().check_exponents(exponents)?;
        let degree = exponents.iter().fold(0usize, |sum, &e| sum.saturating_add(e));
        if degree > Packing::MAX_DEGREE {
            return Err(Packing::overflow());
        }
        self.update(degree)?;
        let coefficient = self.ring.graded().coefficient(self.node.parts().all(), exponents)?;
        check_finite(self.ring.base(), std::slice::from_ref(&coefficient))?;
        Ok(coefficient)
    }

    /// The constant term.
    pub fn value_at_origin(&self) -> Result<R::Element> {
        self.coefficient(&vec![0; self.ring.names().len()])
    }

    /// Whether the series has an inverse, which is when its constant term has one.
    pub fn is_unit(&self) -> Result<bool> {
        match self.ring.base().inverse(&self.value_at_origin()?) {
            Ok(_) => Ok(true),
            Err(Error::Undefined(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The least degree of a non-zero term, or `None` for a series that is provably zero.
    ///
    /// The search is [`Error::Undecided`] after a number of degrees that
    /// [`Budget::search_bound`](krull_runtime::Budget::search_bound) sets: by default 300
    /// in one variable, 60 in two, and fewer in more. A rational expression decides it past that.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!((x.tan()?.sin()? - x.sin()?.tan()?).order()?, Some(7));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn order(&self) -> Result<Option<usize>> {
        let bound = self.search_bound();
        // The terms of a series that equations define cost more than a proof does.
        let is_costly = self.ring.base().kind() >= RingKind::Domain
            && self.expression().is_some_and(Expression::has_calls);
        let early = match self.search_order(if is_costly { bound.min(SHORT_SEARCH) } else { bound })
        {
            Err(Error::Undecided(_)) if is_costly => Some(self.verdict()?),
            Err(Error::Undecided(_)) => None,
            order => return order,
        };
        if early == Some(Some(true)) {
            return Ok(None);
        }
        self.search_order(bound).or_else(|error| {
            if self.ring.base().kind() < RingKind::Domain || !matches!(error, Error::Undecided(_)) {
                return Err(error);
            }
            let Some([numerator, denominator]) =
                self.expression().and_then(Expression::as_fraction)
            else {
                return match early.map_or_else(|| self.verdict(), Ok)? {
                    Some(true) => Ok(None),
                    // A term is there to be found, so search further, unless the user set the bound.
                    Some(false) if search_bound().is_none() => {
                        self.search_order(bound * (8 / self.ring.names().len().clamp(1, 4)))
                    }
                    _ => Err(error),
                };
            };
            let order = |p: Polynomial<R>| Self::from(p).search_order(bound);
            Ok(order(numerator)?
                .zip(order(denominator)?)
                .map(|(above, below)| above.saturating_sub(below)))
        })
    }

    fn search_order(&self, bound: usize) -> Result<Option<usize>> {
        let (mut start, mut vanished) = (0, 0);
        while let Some(degree) = self.next_stored(start, bound)? {
            if !self.is_zero_in(degree..degree + 1)? {
                return Ok(Some(degree));
            }
            // Over a ring of series, every part may be stored and yet prove to be zero.
            (start, vanished) = (degree + 1, vanished + 1);
            if vanished > bound && !self.node.is_complete() {
                return Err(no_term(0, degree));
            }
        }
        Ok(None)
    }

    /// The first degree from `start` on whose part is not certainly zero.
    fn next_stored(&self, start: usize, bound: usize) -> Result<Option<usize>> {
        self.update(0)?;
        let first = start.max(self.node.bounds.order).min(Packing::MAX_DEGREE);
        let mut searched = first..first.saturating_add(bound);
        loop {
            let (complete, parts) = (self.node.is_complete(), self.node.parts());
            let mut numerators = self.ring.graded().numerators(parts.all().from(start));
            let found =
                numerators.find(|(_, c)| !self.ring.base().is_zero(c)).map(|(degree, _)| degree);
            if found.is_some() || complete {
                return Ok(found);
            }
            drop(numerators);
            drop(parts);
            let Some(degree) = searched.next() else {
                return Err(no_term(start, searched.end.saturating_sub(1)));
            };
            self.update(degree)?;
        }
    }

    /// How many degrees a search for a term of this series examines, under the budget in force.
    pub fn search_bound(&self) -> usize {
        search_bound().unwrap_or_else(|| {
            let slow = usize::from(!self.ring.base().affords_long_searches());
            SEARCH_BOUNDS[(self.ring.names().len() + 2 * slow).min(SEARCH_BOUNDS.len() - 1)]
        })
    }

    fn is_zero_in(&self, degrees: Range<usize>) -> Result<bool> {
        let parts = self.node.parts();
        decide_all_zero(
            self.ring.base(),
            self.ring.graded().numerators(parts.slice(degrees)).map(|(_, c)| c),
        )
    }

    /// Whether every term up to `degree` is zero.
    pub fn is_zero_up_to(&self, degree: usize) -> Result<bool> {
        self.update(degree)?;
        self.is_zero_in(0..degree.saturating_add(1))
    }

    /// Whether the two series have the same terms up to `degree`.
    pub fn equals_up_to(&self, other: &Self, degree: usize) -> Result<bool> {
        self.checked_sub(other)?.is_zero_up_to(degree)
    }

    /// The non-zero terms in printed order, each as its exponents and its coefficient.
    ///
    /// The iterator ends after a polynomial's last term, or after an error. A gap longer than the
    /// search bound of [`order`](Self::order) is [`Error::Undecided`], so it never hangs.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Integers, ["x"]).variables();
    /// let (exponents, c) = (1 - 2 * x.pow(5)).inverse()?.terms().nth(3).unwrap()?;
    /// assert_eq!((exponents, c), (vec![15], 8.into()));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn terms(&self) -> impl Iterator<Item = Result<(Vec<usize>, R::Element)>> + use<R> {
        let (series, mut next) = (self.clone(), Some(0));
        let parts = std::iter::from_fn(move || {
            let degree = series.next_stored(next.take()?, series.search_bound()).transpose()?;
            let part = degree.and_then(|degree| series.known_parts(degree..degree + 1));
            next = part.as_ref().ok().and_then(Polynomial::degree).map(|degree| degree + 1);
            Some(part)
        });
        parts.flat_map(|part| match part {
            Ok(part) => part.terms().map(|(exponents, c)| Ok((exponents, c.clone()))).collect(),
            Err(error) => vec![Err(error)],
        })
    }

    /// A series with the same parts whose precision is its own: updating one leaves the other as
    /// it is. They still share their operands. [`clone`](Clone::clone) shares everything.
    pub fn copy(&self) -> Result<Self> {
        Ok(Self { node: Arc::new(self.node.duplicate()), ..self.clone() })
    }
}

fn no_term(low: usize, high: usize) -> Error {
    Error::undecided(format!(
        "the series has no term in degrees {low} to {high}; raise the search bound to look further"
    ))
}
