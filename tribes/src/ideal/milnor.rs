//! The Milnor number of an isolated complete intersection, by the formula of Lê and Greuel.
//!
//! Let `X_k` be the zeros of the first `k` equations. Then `μ(X_k) + μ(X_(k-1))` is the colength of
//! the first `k - 1` equations and the maximal minors of the Jacobian matrix of the first `k`. That
//! needs every `X_k` to be isolated, which holds once each equation gains generic multiples of the
//! later ones. Finite colengths prove that the multiples were generic enough.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;
use num_bigint::BigInt;
use num_traits::Signed;

use super::Ideal;
use super::minors::{Minors, dot};

/// How many choices of multiples are tried.
const ATTEMPTS: usize = 8;

impl<R: Factoring> Ideal<R> {
    /// The Milnor number of the complete intersection that the generators define, or `None` if its
    /// singularity is not isolated.
    ///
    /// Fails with [`Error::Undefined`] if a generator is a unit, or if there are more of them than
    /// variables. In characteristic `p` it is the same alternating sum of colengths. That can depend
    /// on the equations if `p` is small, so with several it fails unless `p` exceeds each colength.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x", "y", "z"]);
    /// let [x, y, z] = ring.variables();
    /// let four_lines = Ideal::new(&ring, [x.pow(2) + y.pow(2) + z.pow(2), y * z])?;
    /// assert_eq!(four_lines.milnor_number()?, Some(5.into()));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn milnor_number(&self) -> Result<Option<BigInt>> {
        let (count, n) = (self.generators.len(), self.ring.names().len());
        for g in &self.generators {
            if g.is_unit()? {
                return Err(Error::undefined("the equations do not all vanish at the origin"));
            }
        }
        if count > n {
            let cause = format!("{count} equations in {n} variables are no complete intersection");
            return Err(Error::undefined(cause));
        }
        if count > 1 && self.critical_ideal(&self.generators, count)?.colength()?.is_none() {
            return Ok(None);
        }
        if let [f] = &self.generators[..] {
            return Self::jacobian(f)?.colength();
        }

        // With the lowest order first, the multiples change the initial forms least.
        let mut equations = Vec::new();
        for g in &self.generators {
            equations.push((g.order()?, g.clone()));
        }
        equations.sort_by_key(|(order, _)| *order);

        let mut random = Random::new(0);
        for attempt in 0..ATTEMPTS {
            let mut mixed = Vec::new();
            for first in 0..count {
                let mut products = vec![(self.ring.one(), equations[first].1.clone())];
                for (_, later) in &equations[first + 1..] {
                    let multiple = (attempt + random.below(4 << attempt)) as i64 + 1;
                    products.push((self.ring.integer(multiple), later.clone()));
                }
                mixed.push(dot(&self.ring, &products)?);
            }
            match self.alternating_sum(&mixed) {
                Ok(None) => {}
                Err(Error::Undecided(_)) if attempt == 0 => {}
                number => return number,
            }
        }
        Err(Error::undecided(format!(
            "{ATTEMPTS} combinations of the equations over {:?} gave no chain of isolated singularities",
            self.ring.base()
        )))
    }

    /// The formula for `equations` in this order, unless a colength in it is infinite.
    fn alternating_sum(&self, equations: &[PowerSeries<R>]) -> Result<Option<BigInt>> {
        let characteristic = self.ring.base().characteristic().filter(Signed::is_positive);
        let mut number = BigInt::ZERO;
        for k in 0..equations.len() {
            let ideal = self.critical_ideal(&equations[..=k], k)?;
            let Some(colength) = ideal.colength()? else { return Ok(None) };
            if let Some(p) = characteristic.as_ref().filter(|&p| *p <= colength) {
                return Err(Error::undefined(format!(
                    "the characteristic {p} is too small for a Milnor number of these equations"
                )));
            }
            number = colength - number;
        }
        Ok(Some(number))
    }

    /// The first `kept` of the `equations`, and the maximal minors of the Jacobian matrix of all.
    fn critical_ideal(&self, equations: &[PowerSeries<R>], kept: usize) -> Result<Self> {
        let gradient = |f: &PowerSeries<R>| {
            (0..self.ring.names().len()).map(|i| f.derivative(i)).collect::<Result<Vec<_>>>()
        };
        let rows = equations.iter().map(gradient).collect::<Result<Vec<_>>>()?;
        Self::new(&self.ring, equations[..kept].iter().chain(Minors::of(&self.ring, &rows)?.all()))
    }
}
