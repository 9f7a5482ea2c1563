//! The dense layout of a homogeneous part: all monomials of one degree, in printed order.
//!
//! A *row* is a run in which only the last two exponents change. The product of two rows is a
//! product of univariate polynomials, and lands in one row.

use krull_algebra_traits::Result;
use krull_polynomials::internal::binomial;

/// With more variables, rows are too short for the dense layout to pay.
pub(super) const MAX_VARIABLES: usize = 5;

/// The number of monomials of `degree` in two or more variables.
pub(super) fn size(variables: usize, degree: usize) -> usize {
    binomial(degree.saturating_add(variables - 1), variables - 1)
}

/// Calls `visit` with the exponents of each monomial of `degree`, in order.
pub(super) fn for_each_monomial(variables: usize, degree: usize, visit: &mut dyn FnMut(&[usize])) {
    let mut exponents = first_monomial(variables, degree);
    visit(&exponents);
    while advance(&mut exponents) {
        visit(&exponents);
    }
}

/// [`for_each_monomial`], up to the first error.
pub(super) fn try_for_each_monomial(
    variables: usize,
    degree: usize,
    visit: &mut dyn FnMut(&[usize]) -> Result<()>,
) -> Result<()> {
    let mut exponents = first_monomial(variables, degree);
    visit(&exponents)?;
    while advance(&mut exponents) {
        visit(&exponents)?;
    }
    Ok(())
}

#[inline]
fn first_monomial(variables: usize, degree: usize) -> Vec<usize> {
    let mut exponents = vec![0; variables];
    exponents[0] = degree;
    exponents
}

/// Moves on to the next monomial of the same degree, and says whether there is one.
#[inline]
fn advance(exponents: &mut [usize]) -> bool {
    let last = exponents.len() - 1;
    let Some(lowered) = exponents[..last].iter().rposition(|&e| e > 0) else { return false };
    exponents[lowered] -= 1;
    exponents[lowered + 1] = std::mem::take(&mut exponents[last]) + 1;
    true
}

/// Where a monomial lies. Entry `k` is the sum of its last `k + 1` exponents, so places add when
/// monomials multiply.
#[derive(Clone, Copy, Default)]
pub(super) struct Place([usize; MAX_VARIABLES - 1]);

impl Place {
    pub(super) fn of(exponents: &[usize]) -> Self {
        let (mut place, mut sum) = (Self::default(), 0);
        for (entry, exponent) in place.0.iter_mut().zip(exponents[1..].iter().rev()) {
            sum += exponent;
            *entry = sum;
        }
        place
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k]))
    }

    /// The index in the part, by the combinatorial number system.
    #[inline]
    pub(super) fn index(self) -> usize {
        let [a, b, c, d] = self.0;
        a + b * (b + 1) / 2 + c * (c + 1) * (c + 2) / 6 + d * (d + 1) * (d + 2) * (d + 3) / 24
    }
}

/// Calls `visit` with the first monomial of each row, in which the last variable does not occur.
pub(super) fn for_each_row(variables: usize, degree: usize, visit: &mut dyn FnMut(&[usize])) {
    let mut exponents = [0; MAX_VARIABLES];
    for_each_monomial(variables - 1, degree, &mut |leading| {
        exponents[..leading.len()].copy_from_slice(leading);
        visit(&exponents[..variables]);
    });
}
