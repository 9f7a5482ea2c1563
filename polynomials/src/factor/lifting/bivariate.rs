//! Lifting factors of `f(x, 0)` over a field to power series in `y`, one power at a time.
//!
//! The products of the first one, two, three, ... factors are kept. A step then needs only the next
//! coefficient of each, and the last of them shows the error.

use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::poll;

use super::cofactor_inverse;
use crate::dense::Dense;

/// A polynomial as its coefficients of the powers of `y`, each dense in `x`.
pub(in crate::factor) type Bivariate<E> = Vec<Vec<E>>;

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// `f(x, y + shift)`, by Horner's rule.
    pub(super) fn shift_y(self, mut f: Bivariate<E>, shift: &E) -> Result<Bivariate<E>> {
        for start in 0..f.len() {
            poll((f.len() - start).saturating_mul(f[start].len() + 1))?;
            for k in (start + 1..f.len()).rev() {
                f[k - 1] = self.add(&f[k - 1], &self.scale(&f[k], shift));
            }
        }
        Ok(f)
    }

    /// The coefficient of `y^k` in `a*b`, from the coefficients that both have so far.
    fn coefficient_of_product(
        self,
        a: &Bivariate<E>,
        b: &Bivariate<E>,
        k: usize,
    ) -> Result<Vec<E>> {
        let mut sum = Vec::new();
        poll(a.len())?;
        for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            sum = self.add(&sum, &self.mul(&a[i], &b[k - i])?);
        }
        Ok(sum)
    }

    /// The first `length` coefficients of `a*b`.
    pub(in crate::factor) fn mul_bivariate(
        self,
        a: &Bivariate<E>,
        b: &Bivariate<E>,
        length: usize,
    ) -> Result<Bivariate<E>> {
        (0..length).map(|k| self.coefficient_of_product(a, b, k)).collect()
    }

    /// The leading coefficient in `x`, as a polynomial in both variables.
    pub(in crate::factor) fn leading_in_x(self, f: &Bivariate<E>) -> Bivariate<E> {
        let length = f.iter().map(Vec::len).max().unwrap_or(0);
        f.iter().map(|row| row.iter().skip(length.max(1) - 1).cloned().collect()).collect()
    }

    /// The power series in `y`, monic in `x`, that begin with `factors` and whose product is `f`
    /// over its leading coefficient, to as many terms as `f` has. `None` unless `factors` are
    /// coprime and account for the whole degree.
    pub(in crate::factor) fn lift(
        self,
        f: &Bivariate<E>,
        factors: &[Vec<E>],
    ) -> Result<Option<Vec<Bivariate<E>>>> {
        let lead = self.leading_in_x(f);
        let whole = self.mul(&self.product(factors)?, &lead[0])?;
        if lead[0].is_empty() || !self.sub(&whole, &f[0]).is_empty() {
            return Ok(None);
        }
        let mut inverses = Vec::new();
        for g in factors {
            match cofactor_inverse(self.0, &whole, g) {
                Err(Error::Undefined(_)) => return Ok(None),
                inverse => inverses.push(inverse?),
            }
        }

        // `partial[i]` is the leading coefficient times the first `i` factors.
        let mut lifted: Vec<Bivariate<E>> = factors.iter().map(|g| vec![g.clone()]).collect();
        let mut partial = vec![lead];
        for (i, g) in factors.iter().enumerate() {
            partial.push(vec![self.mul(&partial[i][0], g)?]);
        }
        for (k, wanted) in f.iter().enumerate().skip(1) {
            // The coefficients of y^k in the products, while the factors have none.
            for (i, g) in lifted.iter().enumerate() {
                let next = self.coefficient_of_product(&partial[i], g, k)?;
                partial[i + 1].push(next);
            }
            let error = self.sub(wanted, &partial[factors.len()][k]);

            // Each factor takes its share of the error, and the products follow.
            let mut change = Vec::new();
            for (i, g) in factors.iter().enumerate() {
                let correction = self.rem(&self.mul(&self.rem(&error, g)?, &inverses[i])?, g)?;
                let inherited = self.mul(&change, g)?;
                change = self.add(&inherited, &self.mul(&partial[i][0], &correction)?);
                partial[i + 1][k] = self.add(&partial[i + 1][k], &change);
                lifted[i].push(correction);
            }
        }
        Ok(Some(lifted))
    }
}
