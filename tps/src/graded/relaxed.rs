//! Van der Hoeven's relaxed product: each part as soon as the factors are known that far, in
//! quasi-linear total time.
//!
//! Degrees are counted from the factors' orders, and cut into nested windows. On entering a window
//! at `N`, everything that the parts below `N` contribute to it is computed at once: what the
//! enclosing window already holds, plus the products that involve a part known since then. Only
//! the few products within the smallest window are left for each degree. A window depends on the
//! factors alone, so evaluation may jump ahead by other means and come back.

use std::ops::Range;

use krull_algebra_traits::{Convolution, Factor, Memo, Multiplication, Result, Ring};

use super::denominator::Denominator;
use super::{Graded, Order, Parts, Sign, Slice, Sum};

/// A factor with at most this many terms is multiplied by the plain recurrence.
pub(super) const SHORT: usize = 64;
/// The smallest window and the ratio between levels when transforms are kept. Each level costs
/// three transforms and `RADIX` pointwise products for a window.
const BASE: usize = 64;
const RADIX: usize = 8;
/// The smallest window otherwise. The ratio is then 2.
const SMALL_BASE: usize = 8;

/// The state of one relaxed product.
#[derive(Debug)]
pub struct Relaxed<E> {
    orders: [Order; 2],
    /// From the smallest window up.
    levels: Vec<Level<E>>,
    /// Where the smallest window begins, or 0 if the current degree uses none.
    boundary: usize,
}

#[derive(Debug)]
struct Level<E> {
    start: usize,
    pending: Parts<E>,
    /// For each factor, the memos of its blocks within the enclosing window, with where each begins.
    recent: [Vec<(usize, Memo)>; 2],
    /// For each factor, the memos of its first double blocks.
    heads: [[Memo; RADIX]; 2],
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
        let Some(n) = degree.checked_sub(a_order + b_order) else { return Ok(()) };
        let (a, b) = (a.from(a_order), b.from(b_order));
        if self.orders != [a_order, b_order] {
            *self = Self { orders: [a_order, b_order], ..Self::default() };
        }
        let base = Self::sizes(graded).0;
        if self.boundary != n / base * base {
            self.boundary = 0;
            if Self::pays(graded, a, b) && Self::is_reached(graded, base, n) {
                self.enter(graded, [a, b], 0, n)?;
                self.boundary = n / base * base;
            }
        }
        if self.boundary == 0 {
            sum.add_product(sign, a, b);
            return Ok(());
        }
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
        let (n, start) = (degree.checked_sub(a_order + b_order)?, self.boundary);
        if !graded.is_flat()
            || start == 0
            || n / BASE * BASE != start
            || self.orders != [a_order, b_order]
        {
            return None;
        }
        let ((i, a), (j, b)) = (graded.as_run(a)?, graded.as_run(b)?);
        let (a, b) = (
            a.get(a_order.checked_sub(i)?..)?.get(..=n)?,
            b.get(b_order.checked_sub(j)?..)?.get(..=n)?,
        );
        let (first, pending) = graded.as_run(self.levels[0].pending.all())?;
        let (ring, count) = (graded.ring, n + 1 - start);
        let mut sum = ring.dot(a[start..].iter().zip(b[..count].iter().rev()));
        ring.add_assign(&mut sum, &ring.dot(a[..count].iter().zip(b[start..].iter().rev())));
        ring.add_assign(&mut sum, pending.get(degree.checked_sub(first)?)?);
        Some(sum)
    }

    /// Whether the relaxed product beats the plain recurrence on these factors.
    #[inline]
    pub fn pays<R: Ring<Element = E>>(
        graded: Graded<'_, R>,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
    ) -> bool {
        graded.ring.multiplication() != Multiplication::Schoolbook
            && !a.is_short(SHORT)
            && !b.is_short(SHORT)
    }

    #[inline]
    fn keeps_transforms<R: Ring>(graded: Graded<'_, R>) -> bool {
        graded.is_flat() && graded.ring.multiplication() == Multiplication::Transform
    }

    /// The smallest window, and the ratio between levels.
    #[inline]
    fn sizes<R: Ring>(graded: Graded<'_, R>) -> (usize, usize) {
        match Self::keeps_transforms(graded) {
            true => (BASE, RADIX),
            false => (if graded.is_flat() { BASE } else { SMALL_BASE }, 2),
        }
    }

    /// Whether windows of `size` are in use at `n`. In several variables parts grow quickly with
    /// the degree, so a window may look only a fraction ahead.
    fn is_reached<R: Ring>(graded: Graded<'_, R>, size: usize, n: usize) -> bool {
        n / size >= if graded.is_univariate() { 1 } else { 2 * graded.variables }
    }

    /// Brings the window of `level` that holds `n` up to date.
    fn enter<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        factors: [Slice<'_, E>; 2],
        level: usize,
        n: usize,
    ) -> Result<()> {
        let (base, radix) = Self::sizes(graded);
        let size = base * radix.pow(level as u32);
        if level == self.levels.len() {
            let (recent, heads) = Default::default();
            self.levels.push(Level { start: 0, pending: Parts::default(), recent, heads });
        }
        let start = n / size * size;
        if self.levels[level].start == start {
            return Ok(());
        }
        let outer = size * radix;
        let since = if Self::is_reached(graded, outer, n) { n / outer * outer } else { 0 };
        if since > 0 {
            self.enter(graded, factors, level + 1, n)?;
        }
        let ([a, b], [a_order, b_order]) = (factors, self.orders);
        let (a, b) = (a.slice(0..a_order + start), b.slice(0..b_order + start));
        let degrees = start + a_order + b_order..start + a_order + b_order + size;
        let fresh;
        let mut sum = Sum::default();
        if Self::keeps_transforms(graded) {
            fresh = self.levels[level].blockwise(
                graded,
                [(a, a_order), (b, b_order)],
                since..start,
                size,
            )?;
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
        factors: [(Slice<'_, E>, Order); 2],
        new: Range<usize>,
        size: usize,
    ) -> Result<Parts<E>> {
        let count = new.len() / size;
        // In the first enclosing window all parts are new, so one side covers every product.
        let sides = if new.start == 0 { 1 } else { 2 };
        for recent in &mut self.recent[..sides] {
            recent.retain(|(start, _)| new.contains(start));
            if recent.first().is_some_and(|&(start, _)| start != new.start) {
                recent.clear();
            }
            recent.extend((recent.len()..count).map(|i| (new.start + i * size, Memo::default())));
        }
        let run = |side: usize, from: usize, length: usize| {
            let (slice, order) = factors[side];
            graded
                .pack(slice.slice(order + from..order + from + length), order + from, None)
                .map(|(run, _)| run)
        };
        let (mut runs, mut pairs) = (Vec::with_capacity(4 * count), Vec::with_capacity(2 * count));
        for (side, i) in (0..sides).flat_map(|side| (0..count).map(move |i| (side, i))) {
            let (start, memo) = &self.recent[side][i];
            let head = count - i - 1;
            let (block, double) = (run(side, *start, size)?, run(1 - side, head * size, 2 * size)?);
            if !block.is_empty() && !double.is_empty() {
                let is_complete = (head + 2) * size <= new.end;
                pairs.push((runs.len() + side, runs.len() + 1 - side));
                runs.extend([
                    (block, Some(memo)),
                    (double, is_complete.then_some(&self.heads[1 - side][head])),
                ]);
            }
        }
        let mut fresh = Parts::default();
        if !pairs.is_empty() {
            let runs: Vec<_> = runs.iter().map(|(run, memo)| Factor::new(run, *memo)).collect();
            let window = graded
                .ring
                .convolve(&Convolution::new(&runs, &[&pairs], size..2 * size))?
                .swap_remove(0);
            graded.push_run(
                &mut fresh,
                new.end + factors[0].1 + factors[1].1,
                window.into(),
                Denominator::ONE,
            );
        }
        Ok(fresh)
    }
}
