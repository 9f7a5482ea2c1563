//! Which factors of `f(x, 0)` make up a factor of `f(x, y)`, by trying subsets, the smallest first
//! (Zassenhaus, 1969).
//!
//! The factors are lifted to power series in `y`. A subset is a true factor just when its product
//! and that of the others, each times the leading coefficient of `f`, are polynomials.

use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;

use crate::dense::Dense;
use crate::factor::lifting::bivariate::Bivariate;

/// The monic images at `y = 0` of the factors of `f`, given the `local` factors there. `None` if
/// those cannot be lifted.
pub(super) fn recombine<F: Ring>(
    field: &F,
    f: &Bivariate<F::Element>,
    local: &[Vec<F::Element>],
) -> Result<Option<Vec<Vec<F::Element>>>> {
    let dense = Dense(field);
    let Some(lifted) = dense.lift(f, local)? else { return Ok(None) };
    let lead = dense.leading_in_x(f);

    let (mut search, mut groups) = (Search::new(local.len()), Vec::new());
    while let Some(subset) = search.subset() {
        poll(usize::MAX)?;
        let (mut part, mut cofactor) = (lead.clone(), lead.clone());
        for (i, g) in lifted.iter().enumerate() {
            let side = if subset.contains(&i) { &mut part } else { &mut cofactor };
            *side = dense.mul_bivariate(side, g, f.len())?;
        }
        if have_equal_products(dense, [&part, &cofactor], [&lead, f])? {
            groups.push(dense.monic(&part[0])?);
            search.accept();
        } else {
            search.reject();
        }
    }
    let rest: Vec<_> = search.remaining.iter().map(|&i| local[i].clone()).collect();
    groups.push(dense.product(&rest)?);
    Ok(Some(groups))
}

/// Whether `a*b = c*d`. The degrees in `y` mostly tell, without a product.
fn have_equal_products<F: Ring>(
    dense: Dense<'_, F>,
    [a, b]: [&Bivariate<F::Element>; 2],
    [c, d]: [&Bivariate<F::Element>; 2],
) -> Result<bool> {
    let degree = |p: &Bivariate<F::Element>| p.iter().rposition(|row| !row.is_empty()).unwrap_or(0);
    let total = degree(a) + degree(b);
    if total != degree(c) + degree(d) {
        return Ok(false);
    }
    let left = dense.mul_bivariate(a, b, total + 1)?;
    let right = dense.mul_bivariate(c, d, total + 1)?;
    Ok(left.iter().zip(&right).all(|(left, right)| dense.sub(left, right).is_empty()))
}

/// Runs through the subsets of the factors that are in no group yet, by size and then in
/// lexicographic order.
struct Search {
    remaining: Vec<usize>,
    /// Ascending places in `remaining`.
    chosen: Vec<usize>,
}

impl Search {
    fn new(count: usize) -> Self {
        Self { remaining: (0..count).collect(), chosen: vec![0] }
    }

    /// The subset to try. Past half of what remains, its complement has been tried.
    fn subset(&self) -> Option<Vec<usize>> {
        (2 * self.chosen.len() <= self.remaining.len())
            .then(|| self.chosen.iter().map(|&place| self.remaining[place]).collect())
    }

    /// Takes the subset out, and starts again with the same size.
    fn accept(&mut self) {
        for &place in self.chosen.iter().rev() {
            self.remaining.remove(place);
        }
        self.chosen = (0..self.chosen.len()).collect();
    }

    /// Goes on to the next subset.
    fn reject(&mut self) {
        let size = self.chosen.len();
        let has_room = |&k: &usize| self.chosen[k] + size - k < self.remaining.len();
        match (0..size).rfind(has_room) {
            Some(k) => {
                let start = self.chosen[k] + 1;
                self.chosen.truncate(k);
                self.chosen.extend(start..start + size - k);
            }
            None => self.chosen = (0..=size).collect(),
        }
    }
}
