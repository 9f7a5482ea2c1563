//! The Newton polygon, whose slopes are the exponents that the roots begin with.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_laurent_puiseux::internal::{Exponents, difference, scaled, sum};
use krull_polynomials::Factoring;
use num_rational::BigRational;

use super::Equation;

/// One edge of a Newton polygon. The roots that belong to it begin with `c * x^exponents`, for the
/// roots `c` of the polynomial with its coefficients.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
/// let edges = (z.pow(2) - x.pow(3)).over_puiseux()?.newton_polygon()?;
/// assert_eq!(edges[0].exponents[0].to_string(), "3/2");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge<R: Ring> {
    /// The power of the main variable at the left end.
    pub start: usize,
    /// The exponents of the first terms of its roots.
    pub exponents: Vec<BigRational>,
    /// The leading coefficients along the edge, from the left end on.
    pub coefficients: Vec<R::Element>,
    /// The exponents that every term on the edge has at such a root.
    pub(super) height: Exponents,
}

pub(super) struct Polygon<R: Ring> {
    /// How many of the lowest coefficients are certainly zero.
    pub(super) zeros: usize,
    /// A first edge of width 1 whose left end is only a lower bound. Its one root is simple and
    /// can be lifted, though it may be zero.
    pub(super) unresolved: Option<(Edge<R>, Error)>,
    pub(super) edges: Vec<Edge<R>>,
}

impl<R: Ring> Polygon<R> {
    pub(super) fn proved(self) -> Result<Vec<Edge<R>>> {
        self.unresolved.map_or(Ok(self.edges), |(_, error)| Err(error))
    }
}

/// The leading term of a coefficient, or a lower bound on it and why there is no more.
struct Point<E> {
    power: usize,
    exponents: Exponents,
    coefficient: Result<E>,
}

impl<R: Factoring> Equation<R> {
    /// The polygon of the coefficients up to the power `count`.
    pub(super) fn polygon(&self, count: usize) -> Result<Polygon<R>> {
        let (order, mut points) = (self.ring.term_order(), Vec::new());
        for (power, c) in self.coefficients.iter().enumerate().take(count + 1) {
            match c.leading_term() {
                Ok(term) => points.extend(term.map(|(exponents, c)| Point {
                    power,
                    exponents,
                    coefficient: Ok(c),
                })),
                Err(error @ Error::Undecided(_)) => points.push(Point {
                    power,
                    exponents: c.lower_bound()?,
                    coefficient: Err(error),
                }),
                Err(error) => return Err(error),
            }
        }
        let mut polygon = Polygon {
            zeros: points.first().map_or(count, |point| point.power),
            unresolved: None,
            edges: Vec::new(),
        };
        let mut rest = &points[..];
        while let [left, later @ ..] = rest {
            let slope = |point: &Point<_>| {
                scaled(
                    &difference(&left.exponents, &point.exponents),
                    &BigRational::new(1.into(), (point.power - left.power).into()),
                )
            };
            let Some((last, exponents)) =
                later.iter().map(slope).enumerate().max_by(|(_, a), (_, b)| order.compare(a, b))
            else {
                break;
            };
            let height = sum(
                &left.exponents,
                &scaled(&exponents, &BigRational::from_integer(left.power.into())),
            );
            let mut edge = Edge {
                start: left.power,
                coefficients: vec![self.ring.base().zero(); later[last].power - left.power + 1],
                exponents,
                height,
            };
            for point in [left].into_iter().chain(
                later[..=last]
                    .iter()
                    .filter(|point| order.compare(&slope(point), &edge.exponents).is_eq()),
            ) {
                match &point.coefficient {
                    Ok(c) => edge.coefficients[point.power - left.power] = c.clone(),
                    Err(_) if point.power == 0 && edge.coefficients.len() == 2 => {}
                    Err(error) => {
                        return Err(error.clone().context(
                            "roots may coincide, or the Newton polygon is not determined",
                        ));
                    }
                }
            }
            match &left.coefficient {
                Ok(_) => polygon.edges.push(edge),
                Err(error) => polygon.unresolved = Some((edge, error.clone())),
            }
            rest = &later[last..];
        }
        Ok(polygon)
    }
}
