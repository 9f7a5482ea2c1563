//! Van der Hoeven's relaxed product ("Relax, but don't be too lazy", 2002): each part as soon as
//! the factors are known that far, in quasi-linear total time.
//!
//! Degrees are counted from the factors' orders, and cut into nested windows. On entering a window
//! at `N`, everything that the parts below `N` contribute to it is computed at once: what the
//! enclosing window already holds, plus the products that involve a part known since then. Only
//! the few products within the smallest window are left for each degree. A window depends on the
//! factors alone, so evaluation may jump ahead by other means and come back.

use std::ops::Range;

use krull_algebra_traits::{Convolution, Factor, Memo, Result, Ring};

use super::choice::{FLAT_WINDOW, RADIX, Windows};
use super::denominator::Denominator;
use super::{Graded, Order, Parts, Sign, Slice, Sum};

/// The state of one relaxed product.
#[derive(Debug)]
pub struct Relaxed<E> {
    orders: [Order; 2],
    /// From the smallest window up.
    levels: Vec<Level<E>>,
    /// Where the smallest window begins, or 0 if the current degree uses none.
    boundary: usize,
}

/// The current window of one size.
#[derive(Debug)]
struct Level<E> {
    start: usize,
    /// What the parts below `start` contribute to it.
    pending: Parts<E>,
    /// For each factor, the memos of its blocks within the enclosing window.
    recent: [Vec<BlockMemo>; 2],
    /// For each factor, the memos of its first double blocks.
    heads: [[Memo; RADIX]; 2],
}

#[derive(Debug)]
struct BlockMemo {
    /// Where the block begins.
    start: usize,
    memo: Memo,
}

impl<E> Default for Relaxed<E> {
    fn default() -> Self {
        Self { orders: [0; 2], levels: Vec::new(), boundary: 0 }
    }
}

impl<E: Clone + Send + Sync> Relaxed<E> {
    /// Adds to `sum` what makes up the part of `±a*b` in `degree`. Each factor is given with an
    /// order, and must be known up to `degree` less the order of the other.
    #[inline]
    pub fn add_to<'a, R: Ring<Element = E>>(
        &'a mut self,
        graded: Graded<'_, R>,
        sum: &mut Sum<'a, E>,
        sign: Sign,
        [(a, a_order), (b, b_order)]: [(Slice<'a, E>, Order); 2],
        degree: usize,
    ) -> Result<()> {
        let Some(n) = degree.checked_sub(a_order.saturating_add(b_order)) else { return Ok(()) };
        let (a, b) = (a.from(a_order), b.from(b_order));
        if self.orders != [a_order, b_order] {
            *self = Self { orders: [a_order, b_order], ..Self::default() };
        }
        let base = graded.windows().smallest;
        if self.boundary != n / base * base {
            self.boundary = 0;
            if graded.relaxing_pays(a, b) && graded.uses_window(base, n) {
                self.enter(graded, [a, b], 0, n)?;
                self.boundary = n / base * base;
            }
        }
        if self.boundary == 0 {
            sum.add_product(sign, a, b);
            return Ok(());
        }

        // The window holds all but the products with a part from its start on.
        let (a_new, b_new) = (a_order + self.boundary, b_order + self.boundary);
        sum.add(sign, self.levels[0].pending.all());
        sum.add_product(sign, a.from(a_new), b).add_product(sign, a.slice(0..a_new), b.from(b_new));
        Ok(())
    }

    /// Whether the last degree used a window.
    #[inline]
    pub fn is_under_way(&self) -> bool {
        self.boundary > 0
    }

    /// The coefficient that [`add_to`](Self::add_to) would make up, in the usual case: each factor is
    /// one run from its order on, and the smallest window is the same as for the last degree.
    #[inline]
    pub fn coefficient<R: Ring<Element = E>>(
        &self,
        graded: Graded<'_, R>,
        [(a, a_order), (b, b_order)]: [(Slice<'_, E>, Order); 2],
        degree: usize,
    ) -> Option<E> {
        let (n, start) = (degree.checked_sub(a_order.saturating_add(b_order))?, self.boundary);
        if !graded.is_flat()
            || start == 0
            || n / FLAT_WINDOW * FLAT_WINDOW != start
            || self.orders != [a_order, b_order]
        {
            return None;
        }
        // The coefficients of each factor from its order on, as far as they are needed.
        let (a, b) = (a.as_run()?, b.as_run()?);
        let a = a.coefficients.get(a_order.checked_sub(a.degree)?..)?.get(..=n)?;
        let b = b.coefficients.get(b_order.checked_sub(b.degree)?..)?.get(..=n)?;
        let pending = self.levels[0].pending.all().as_run()?;

        let (ring, count) = (graded.ring, n + 1 - start);
        let mut sum = ring.dot(a[start..].iter().zip(b[..count].iter().rev()));
        ring.add_assign(&mut sum, &ring.dot(a[..count].iter().zip(b[start..].iter().rev())));
        ring.add_assign(&mut sum, pending.coefficients.get(degree.checked_sub(pending.degree)?)?);
        Some(sum)
    }

    /// Whether the relaxed product beats the plain recurrence on these factors.
    #[inline]
    pub fn pays<R: Ring<Element = E>>(
        graded: Graded<'_, R>,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
    ) -> bool {
        graded.relaxing_pays(a, b)
    }

    /// Brings the window of `level` that holds `n` up to date.
    fn enter<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        factors: [Slice<'_, E>; 2],
        level: usize,
        n: usize,
    ) -> Result<()> {
        let Windows { smallest, radix } = graded.windows();
        let size = smallest * radix.pow(level as u32);
        if level == self.levels.len() {
            let (recent, heads) = Default::default();
            self.levels.push(Level { start: 0, pending: Parts::default(), recent, heads });
        }
        let start = n / size * size;
        if self.levels[level].start == start {
            return Ok(());
        }

        // The enclosing window, if there is one, accounts for the parts below `since`.
        let outer = size * radix;
        let since = if graded.uses_window(outer, n) { n / outer * outer } else { 0 };
        if since > 0 {
            self.enter(graded, factors, level + 1, n)?;
        }

        let ([a, b], [a_order, b_order]) = (factors, self.orders);
        let (a, b) = (a.slice(0..a_order + start), b.slice(0..b_order + start));
        let degrees = start + a_order + b_order..start + a_order + b_order + size;
        let fresh;
        let mut sum = Sum::default();
        if graded.keeps_transforms() {
            fresh =
                self.levels[level].blockwise(graded, [a, b], self.orders, since..start, size)?;
            sum.add(Sign::Plus, fresh.all());
        } else {
            sum.add_product(Sign::Plus, a.from(a_order + since), b);
            sum.add_product(Sign::Plus, a.slice(0..a_order + since), b.from(b_order + since));
        }
        if since > 0 {
            sum.add(Sign::Plus, self.levels[level + 1].pending.all());
        }
        let pending = graded.evaluate(&sum, degrees)?;
        drop(sum);
        (self.levels[level].start, self.levels[level].pending) = (start, pending);
        Ok(())
    }
}

impl<E: Clone + Send + Sync> Level<E> {
    /// What the parts in `new` contribute to the window that follows them, as one sum of middle
    /// products. Each block meets the double block of the other factor that lands it there.
    fn blockwise<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        factors: [Slice<'_, E>; 2],
        orders: [Order; 2],
        new: Range<usize>,
        size: usize,
    ) -> Result<Parts<E>> {
        let count = new.len() / size;
        // In the first enclosing window all parts are new, so one side covers every product.
        let sides = if new.start == 0 { 1 } else { 2 };
        for recent in &mut self.recent[..sides] {
            renew(recent, &new, size);
        }
        let run = |side: usize, from: usize, length: usize| {
            let start = orders[side] + from;
            graded.pack(factors[side].slice(start..start + length), start, None)
        };

        let (mut runs, mut pairs) = (Vec::with_capacity(4 * count), Vec::with_capacity(2 * count));
        for side in 0..sides {
            let other = 1 - side;
            for (recent, head) in self.recent[side].iter().zip((0..count).rev()) {
                let block = run(side, recent.start, size)?.numerators;
                let double = run(other, head * size, 2 * size)?.numerators;
                if block.is_empty() || double.is_empty() {
                    continue;
                }
                // A double block that reaches past the known parts will still change.
                let is_complete = (head + 2) * size <= new.end;
                pairs.push((runs.len() + side, runs.len() + other));
                runs.push((block, Some(&recent.memo)));
                runs.push((double, is_complete.then_some(&self.heads[other][head])));
            }
        }

        let mut fresh = Parts::default();
        if !pairs.is_empty() {
            let runs: Vec<_> = runs.iter().map(|(run, memo)| Factor::new(run, *memo)).collect();
            let sums = [&pairs[..]];
            let job = Convolution::new(&runs, &sums, size..2 * size);
            let window = graded.ring.convolve(&job)?.swap_remove(0);
            let degree = new.end + orders[0] + orders[1];
            graded.push_run(&mut fresh, degree, window.into(), Denominator::ONE);
        }
        Ok(fresh)
    }
}

/// Leaves one memo for each block of `size` in `new`, and keeps those that were there.
fn renew(recent: &mut Vec<BlockMemo>, new: &Range<usize>, size: usize) {
    recent.retain(|block| new.contains(&block.start));
    if recent.first().is_some_and(|block| block.start != new.start) {
        recent.clear();
    }
    for i in recent.len()..new.len() / size {
        recent.push(BlockMemo { start: new.start + i * size, memo: Memo::default() });
    }
}
