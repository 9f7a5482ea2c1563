//! Carrying a series into a larger coefficient ring, with the equations in its expression.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use krull_algebra_traits::{Result, Ring};

use super::system::Solved;
use super::{Callee, Hypergeometric, Integral, Remainder, System, Transformed, incomplete};
use crate::{Expression, PowerSeries, PowerSeriesRing};

type Map<E, F> = dyn Fn(&E) -> Result<F> + Send + Sync;

/// The image of a system, whose equations may still be under way, and its solutions.
type Image<S> = (Arc<System<S>>, Vec<PowerSeries<S>>);

/// The one embedding of `R` in `S`. Since there is no other, an image keeps the identity of its
/// definition, and two images of it are seen to be one function.
pub(crate) struct Embedding<R: Ring, S: Ring> {
    target: S,
    map: Arc<Map<R::Element, S::Element>>,
    systems: RefCell<Vec<Image<S>>>,
}

impl<R: Ring, S: Ring> Embedding<R, S> {
    pub(crate) fn new(target: &S, map: Arc<Map<R::Element, S::Element>>) -> Self {
        Self { target: target.clone(), map, systems: RefCell::default() }
    }

    pub(crate) fn series(&self, f: &PowerSeries<R>) -> PowerSeries<S> {
        let expression = f.expression().and_then(|e| self.expression(e).ok());
        match expression.as_ref().and_then(Expression::as_polynomial) {
            Some(p) if f.as_polynomial().is_some() => p.clone().into(),
            _ => {
                let map = self.map.clone();
                f.map_coefficients(&self.target, move |c| map(c)).expressed(|| expression)
            }
        }
    }

    fn ring(&self, ring: &PowerSeriesRing<R>) -> PowerSeriesRing<S> {
        PowerSeriesRing::new(self.target.clone(), ring.names())
    }

    fn numbers(&self, numbers: &[R::Element]) -> Result<Vec<S::Element>> {
        numbers.iter().map(&*self.map).collect()
    }

    fn expression(&self, e: &Expression<R>) -> Result<Expression<S>> {
        e.map_leaves(&|p| p.map_coefficients(&self.target, &*self.map), &|callee| {
            self.callee(callee)
        })
    }

    fn callee(&self, callee: &Callee<R>) -> Result<Callee<S>> {
        Ok(match (callee, callee.solution()) {
            (_, Some((system, index))) => match self.system(&system)? {
                (image, _) if image.solved().is_ok() => Callee::Solution(image, index),
                (image, solutions) => {
                    Callee::Unknown(Arc::downgrade(&image), index, solutions[index].clone().into())
                }
            },
            (Callee::Integral(own), _) => Callee::Integral(Arc::new(Integral {
                origin: own.origin.clone(),
                ring: self.ring(&own.ring),
                position: own.position,
                integrand: self.expression(&own.integrand)?,
            })),
            (Callee::Derivative(own, position), _) => {
                Callee::Derivative(self.callee(own)?.into(), *position)
            }
            (Callee::Transformed(own), _) => Callee::Transformed(Arc::new(Transformed {
                id: own.id,
                source: self.series(&own.source),
                image: self.series(&own.image),
                exponents: own.exponents.clone(),
                scales: self.numbers(&own.scales)?,
            })),
            (Callee::Hypergeometric(own), _) => Callee::Hypergeometric(Arc::new(Hypergeometric {
                upper: self.numbers(&own.upper)?,
                lower: self.numbers(&own.lower)?,
                terms: self.series(&own.terms),
            })),
            (Callee::Remainder(own, power), _) => {
                let image = Remainder {
                    id: own.id,
                    ring: self.ring(&own.ring),
                    operands: [
                        self.expression(&own.operands[0])?,
                        self.expression(&own.operands[1])?,
                    ],
                    coefficients: own.coefficients.iter().map(|c| self.series(c)).collect(),
                };
                Callee::Remainder(Arc::new(image), *power)
            }
            _ => return Err(incomplete()),
        })
    }

    fn system(&self, system: &System<R>) -> Result<Image<S>> {
        if let Some(known) = self.systems.borrow().iter().find(|(own, _)| own.id == system.id) {
            return Ok(known.clone());
        }
        let Solved { solutions, equations, orders } = system.solved()?;
        let solutions: Vec<_> = solutions.iter().map(|f| self.series(f)).collect();
        let image = Arc::new(System { id: system.id, solved: OnceLock::new() });
        self.systems.borrow_mut().push((image.clone(), solutions.clone()));
        let equations = equations.iter().map(|e| self.expression(e)).collect::<Result<_>>()?;
        image.solved.get_or_init(|| Solved {
            solutions: solutions.clone(),
            equations,
            orders: orders.clone(),
        });
        Ok((image, solutions))
    }
}
