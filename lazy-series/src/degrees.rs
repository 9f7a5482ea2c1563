//! Upper bounds on the degree in each variable.

use std::sync::Arc;

use krull_algebra_traits::Ring;
use krull_polynomials::Polynomial;

/// One bound for each variable, `usize::MAX` where there is none. They tell that `z^2 - exp(x)`
/// is a polynomial in `z`.
#[derive(Clone, Debug)]
pub(crate) struct Degrees(Option<Arc<[usize]>>);

impl Degrees {
    pub(crate) const UNBOUNDED: Self = Self(None);

    pub(crate) fn new(bounds: impl Iterator<Item = usize>) -> Self {
        Self(Some(bounds.collect()))
    }

    pub(crate) fn of<R: Ring>(polynomial: &Polynomial<R>) -> Self {
        Self(Some(polynomial.degrees().into()))
    }

    pub(crate) fn get(&self, position: usize) -> Option<usize> {
        self.0.as_ref().map(|degrees| degrees[position]).filter(|&degree| degree < usize::MAX)
    }

    fn zip(&self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        let both = self.0.as_ref().zip(other.0.as_ref());
        Self(both.map(|(a, b)| a.iter().zip(b.iter()).map(|(&a, &b)| combine(a, b)).collect()))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.zip(other, usize::max)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        self.zip(other, usize::saturating_add)
    }

    /// The bounds of a polynomial of the given degree in the series, or of any function of it.
    pub(crate) fn scaled(&self, degree: Option<usize>) -> Self {
        self.zip(self, |own, _| own.saturating_mul(degree.unwrap_or(usize::MAX)))
    }

    /// The bounds of any function of the series: a variable that is absent stays so.
    pub(crate) fn of_function(&self) -> Self {
        self.scaled(None)
    }

    /// The bounds for the variables `to`, given these for the variables `from`.
    pub(crate) fn renamed(&self, from: &[String], to: &[String]) -> Self {
        let bound = |name| {
            from.iter().position(|own| own == name).map_or(0, |i| self.get(i).unwrap_or(usize::MAX))
        };
        Self(Some(to.iter().map(bound).collect()))
    }
}
