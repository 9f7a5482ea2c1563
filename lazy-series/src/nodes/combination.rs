//! Signed sums of series and of products of two series.

use std::ops::Range;

use krull_algebra_traits::Ring;
use krull_runtime::checkpoint;
use krull_tps::internal::{Graded, Relaxed, Sign, Sum};
use smallvec::SmallVec;

use crate::engine::{Advance, Bounds, Fresh, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

/// The summands of one node.
#[derive(Clone)]
pub struct Summands<R: Ring> {
    series: Vec<(Sign, PowerSeries<R>)>,
    products: Vec<Product<R>>,
    /// Parts below this degree are left out.
    start: usize,
}

#[derive(Clone)]
struct Product<R: Ring> {
    sign: Sign,
    factors: [PowerSeries<R>; 2],
    /// The order of each factor, once its first part has been seen.
    orders: [(usize, bool); 2],
    relaxed: Fresh<Relaxed<R::Element>>,
}

impl<R: Ring> Default for Summands<R> {
    fn default() -> Self {
        Self { series: Vec::new(), products: Vec::new(), start: 0 }
    }
}

impl<R: Ring> Summands<R> {
    /// Adds `±f`.
    #[must_use]
    pub fn plus(mut self, sign: Sign, f: &PowerSeries<R>) -> Self {
        checkpoint(1, size_of::<PowerSeries<R>>());
        if !f.node.bounds.is_zero() {
            self.series.push((sign, f.clone()));
        }
        self
    }

    /// Adds `±f*g`.
    #[must_use]
    pub fn plus_product(mut self, sign: Sign, f: &PowerSeries<R>, g: &PowerSeries<R>) -> Self {
        checkpoint(1, size_of::<Product<R>>());
        let bounds = f.node.bounds.times(g.node.bounds);
        if f.is_one() || g.is_one() {
            return self.plus(sign, if f.is_one() { g } else { f });
        }
        if !bounds.is_zero() || bounds.unchecked {
            let factors = [f.clone(), g.clone()];
            self.products.push(Product {
                sign,
                factors,
                orders: [(0, false); 2],
                relaxed: Fresh::default(),
            });
        }
        self
    }

    /// The sum, whose operands all belong to `ring`. It has no analytic expression.
    pub fn total(self, ring: &PowerSeriesRing<R>) -> PowerSeries<R> {
        self.within(ring, 0..usize::MAX)
    }

    /// The parts of the sum in `degrees`. The others are never computed.
    pub fn within(self, ring: &PowerSeriesRing<R>, degrees: Range<usize>) -> PowerSeries<R> {
        let products =
            self.products.iter().map(|p| p.factors[0].node.bounds.times(p.factors[1].node.bounds));
        let whole = self
            .series
            .iter()
            .map(|(_, f)| f.node.bounds)
            .chain(products)
            .fold(Bounds::ZERO, Bounds::plus);
        let bounds = Bounds {
            order: whole.order.max(degrees.start),
            end: whole.end.min(degrees.end),
            ..whole
        };
        match (&self.series[..], &self.products[..]) {
            _ if bounds.end <= bounds.order && bounds.end < usize::MAX && !bounds.unchecked => {
                ring.zero_series()
            }
            ([(Sign::Plus, only)], [])
                if (whole.order, whole.end) == (bounds.order, bounds.end) =>
            {
                only.clone()
            }
            _ => {
                let operands = self
                    .series
                    .iter()
                    .map(|(_, f)| f)
                    .chain(self.products.iter().flat_map(|p| &p.factors));
                let open = PowerSeries::outermost_open(operands);
                PowerSeries::from_operation(
                    ring,
                    bounds,
                    open,
                    Self { start: degrees.start, ..self },
                )
            }
        }
    }
}

impl<R: Ring> Summands<R> {
    /// One coefficient of a flat sum, if that of each product is quickly had.
    #[inline]
    fn coefficient(&self, graded: Graded<'_, R>, degree: usize) -> Option<R::Element> {
        let (ring, mut sum) = (graded.ring(), None);
        let mut add = |sign, c: R::Element| {
            sum = Some(match (sum.take(), sign) {
                (None, Sign::Plus) => c,
                (None, Sign::Minus) => ring.neg(&c),
                (Some(sum), Sign::Plus) => ring.add(&sum, &c),
                (Some(sum), Sign::Minus) => ring.sub(&sum, &c),
            });
        };
        if degree < self.start
            || !self.products.iter().all(|product| product.relaxed.is_under_way())
        {
            return None;
        }
        for Product { sign, factors: [a, b], orders, relaxed } in &self.products {
            let (a, b) = (a.node.parts(), b.node.parts());
            add(
                *sign,
                relaxed.coefficient(
                    graded,
                    [(a.all(), orders[0].0), (b.all(), orders[1].0)],
                    degree,
                )?,
            );
        }
        self.series.iter().for_each(|(sign, f)| add(*sign, f.node.coefficient(degree)));
        sum
    }
}

impl<R: Ring> Product<R> {
    /// Requests each factor only as far as the order of the other leaves it a say.
    #[inline]
    fn need_factors(&mut self, step: &mut Step<'_, R>) -> bool {
        for (order, factor) in
            self.orders.iter_mut().zip(&self.factors).filter(|(order, _)| !order.1)
        {
            *order = factor.node.order();
        }
        let ([a, b], [(a_order, a_seen), (b_order, b_seen)], end) =
            (&self.factors, self.orders, step.wanted.end);
        if a_order.saturating_add(b_order) >= end {
            return step.need(a, 0) & step.need(b, 0);
        }
        // In a recursive definition, asking too far would look like a cycle. So the orders are
        // found first, a part at a time, which makes success independent of earlier evaluation.
        if (a.is_open() || b.is_open()) && !(a_seen && b_seen) {
            let a_first = b_seen || (!a_seen && (a.is_open(), a_order) <= (b.is_open(), b_order));
            let (probed, order) = if a_first { (a, a_order) } else { (b, b_order) };
            return step.need(probed, order + 1) && self.need_factors(step);
        }
        step.need(a, end - b_order) & step.need(b, end - a_order)
    }
}

impl<R: Ring> Operation<R> for Summands<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, end) = (step.graded(), step.wanted.end);
        let mut ready = true;
        for (_, f) in &self.series {
            ready &= step.need(f, if end > self.start { end } else { 0 });
        }
        for product in &mut self.products {
            ready &= product.need_factors(step);
        }
        if !ready {
            return Ok(None);
        }
        if let Some(sum) = step.single().and_then(|degree| self.coefficient(graded, degree)) {
            return step.give(sum);
        }
        let series: SmallVec<[_; 2]> = self.series.iter().map(|(_, f)| f.node.parts()).collect();
        let factors: SmallVec<[_; 1]> = self
            .products
            .iter()
            .map(|p| [p.factors[0].node.parts(), p.factors[1].node.parts()])
            .collect();
        let mut degrees = step.wanted.start.max(self.start).min(end)..end;
        // A narrow window of a long product costs nearly as much as a wide one.
        if (2..degrees.start / 32).contains(&degrees.len())
            && factors.iter().any(|[a, b]| Relaxed::pays(graded, a.all(), b.all()))
        {
            degrees.end = degrees.start + 1;
        }
        let mut sum = Sum::default();
        for ((sign, _), parts) in self.series.iter().zip(&series) {
            sum.add(*sign, parts.all());
        }
        for (product, [a, b]) in self.products.iter_mut().zip(&factors) {
            match product.orders {
                [(a_order, true), (b_order, true)] if degrees.len() == 1 => {
                    let factors = [(a.all(), a_order), (b.all(), b_order)];
                    product.relaxed.add_to(
                        graded,
                        &mut sum,
                        product.sign,
                        factors,
                        degrees.start,
                    )?;
                }
                _ => _ = sum.add_product(product.sign, a.all(), b.all()),
            }
        }
        Ok(Some((graded.evaluate(&sum, degrees.clone())?, degrees.end)))
    }
}
