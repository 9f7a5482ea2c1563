//! Hensel lifting in two variables, `x` and `y`, over a field.

use krull_algebra_traits::{Result, Ring};

use crate::dense::Dense;

/// A polynomial as its coefficients of the powers of `y`, each dense in `x`.
pub(super) type Bivariate<E> = Vec<Vec<E>>;

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// `f(x, y + shift)`.
    pub(super) fn shift_y(self, f: &Bivariate<E>, shift: &E) -> Bivariate<E> {
        let mut shifted = f.clone();
        for k in (0..f.len()).flat_map(|start| (start + 1..f.len()).rev()) {
            shifted[k - 1] = self.add(&shifted[k - 1], &self.scale(&shifted[k], shift));
        }
        shifted
    }

    /// The coefficient of `y^k` in `a*b`, from the coefficients that both have so far.
    fn coefficient_of_product(
        self,
        a: &Bivariate<E>,
        b: &Bivariate<E>,
        k: usize,
    ) -> Result<Vec<E>> {
        let mut pairs =
            a.iter().enumerate().filter_map(|(i, a)| Some((a, b.get(k.checked_sub(i)?)?)));
        pairs.try_fold(Vec::new(), |sum, (a, b)| Ok(self.add(&sum, &self.mul(a, b)?)))
    }

    /// The first `length` coefficients of `a*b`.
    pub(super) fn mul_bivariate(
        self,
        a: &Bivariate<E>,
        b: &Bivariate<E>,
        length: usize,
    ) -> Result<Bivariate<E>> {
        (0..length).map(|k| self.coefficient_of_product(a, b, k)).collect()
    }

    /// The leading coefficient in `x`, as a polynomial in both variables.
    pub(super) fn leading_in_x(self, f: &Bivariate<E>) -> Bivariate<E> {
        let length = f.iter().map(Vec::len).max().unwrap_or(0);
        f.iter().map(|row| row.iter().skip(length.max(1) - 1).cloned().collect()).collect()
    }

    /// The power series in `y`, monic in `x`, that begin with `factors` and whose product is `f`
    /// over its leading coefficient, to as many terms as `f` has. `None` unless `factors` are
    /// coprime and account for the whole degree.
    pub(super) fn lift(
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
            let Ok(inverse) = self.inverse_mod(&self.div(&whole, g)?, g) else { return Ok(None) };
            inverses.push(inverse);
        }
        // `partial[i]` is the leading coefficient times the first `i` factors.
        let mut lifted: Vec<Bivariate<E>> = factors.iter().map(|g| vec![g.clone()]).collect();
        let mut partial = vec![lead];
        for (i, g) in factors.iter().enumerate() {
            partial.push(vec![self.mul(&partial[i][0], g)?]);
        }
        for (k, wanted) in f.iter().enumerate().skip(1) {
            for (i, g) in lifted.iter().enumerate() {
                let next = self.coefficient_of_product(&partial[i], g, k)?;
                partial[i + 1].push(next);
            }
            let (error, mut change) = (self.sub(wanted, &partial[factors.len()][k]), Vec::new());
            for (i, g) in lifted.iter_mut().enumerate() {
                let correction =
                    self.rem(&self.mul(&self.rem(&error, &g[0])?, &inverses[i])?, &g[0])?;
                change =
                    self.add(&self.mul(&change, &g[0])?, &self.mul(&partial[i][0], &correction)?);
                partial[i + 1][k] = self.add(&partial[i + 1][k], &change);
                g.push(correction);
            }
        }
        Ok(Some(lifted))
    }
}
