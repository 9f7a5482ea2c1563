//! A function of a matrix of series, by the Cayley-Hamilton theorem.
//!
//! Let `det(1 - t*M) = 1 + c[1]*t + ... + c[n]*t^n`, and let `h[k]` be the coefficients of its
//! inverse. The adjugate of `1 - t*M` has the coefficients `B[i] = M*B[i-1] + c[i]`, for `i < n`, so
//! `M^k` is the sum of the `h[k-i]*B[i]`. Hence `f(M)` is the sum of the `s[i]*B[i]`, where `s[i]` is
//! the sum of `f[k+i]*h[k]` over all `k`. A further power of `M` thus costs `n` products, not `n^3`.

use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::internal::{check_commutative, check_same, decide_all_zero};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_matrices::{Matrix, MatrixRing};
use krull_runtime::poll;
use krull_tps::internal::Sign;

use crate::engine::Bounds;
use crate::nodes::Summands;
use crate::{PowerSeries, PowerSeriesRing};

/// The variable that stands for the matrix less its centre.
const REST: &str = "_rest";

/// A matrix as a scalar plus a rest whose powers tend to zero.
struct Centred<R: Ring> {
    centre: R::Element,
    rest: Matrix<PowerSeriesRing<R>>,
    /// How many more factors of the rest raise the order by 1.
    stride: usize,
}

impl<R: Ring> Centred<R> {
    /// Rewords an `error` of the function that speaks of a variable the caller never wrote.
    fn no_series(&self, base: &R, error: Error) -> Error {
        if !error.to_string().contains(REST) {
            return error;
        }
        let need = format!(
            "the function has no known power series around {}, the eigenvalue of the matrix at the origin",
            base.display(&self.centre)
        );
        match error {
            Error::Undefined(_) => Error::undefined(need),
            Error::Undecided(_) => Error::undecided(need),
            error => error,
        }
    }

    /// Says where a power of the rest begins, for the `error` in its coefficient.
    fn blame(&self, power: usize, error: Error) -> Error {
        let order = self.rest.rows().flatten().map(|f| f.node.order().0).min().unwrap_or(0);
        let degree = power.saturating_mul(order).max(power / self.stride);
        error.context(format_args!(
            "from degree {degree} on, the function of the matrix needs term {power} of its own series"
        ))
    }
}

/// The sequence `h`, whose terms are built as they are needed.
struct Recurrence<R: Ring> {
    /// The `-c[j]`, from `j = 1` on.
    weights: Vec<PowerSeries<R>>,
    known: Mutex<Vec<PowerSeries<R>>>,
}

impl<R: Ring> PowerSeriesRing<R> {
    /// A function of a square matrix of series over a commutative ring, lazily.
    ///
    /// At the origin the matrix must be a scalar `c`, or a scalar plus a nilpotent matrix. `function`
    /// is given the series `c + z`, in a variable of its own, and returns its image. Evaluation fails
    /// where it needs a coefficient of that image which the ring lacks. To degree `d`, a matrix of
    /// size `n` that is a scalar at the origin takes about `n*d + n^4` products of series.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let m = MatrixRing::new(ring.clone(), 2).parse("matrix([[0, -x], [x, 0]])")?;
    /// let rotation = ring.matrix_function(&m, |z| z.exp())?;
    /// assert_eq!(rotation[(1, 0)].truncate(5)?.to_string(), "x - 1/6*x^3 + 1/120*x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn matrix_function(
        &self,
        matrix: &Matrix<Self>,
        function: impl FnOnce(&PowerSeries<R>) -> Result<PowerSeries<R>>,
    ) -> Result<Matrix<Self>> {
        let centred = self.centred(matrix)?;
        let line = Self::new(self.base().clone(), [REST]);
        let image = function(&(line.lift(centred.centre.clone()) + line.variable(0)?))
            .map_err(|error| centred.no_series(self.base(), error))?;
        check_same(&line, image.ring())?;
        self.substituted(&image, &Arc::new(centred))
    }

    fn centred(&self, matrix: &Matrix<Self>) -> Result<Centred<R>> {
        let (base, size) = (self.base(), matrix.size());
        check_same(self, matrix.ring().base())?;
        check_commutative(base, "a function of a matrix")?;
        if !matrix.is_square() {
            return Err(Error::undefined("a function of a matrix needs a square matrix"));
        }
        let origin = matrix.map_coefficients(base, PowerSeries::value_at_origin)?;
        let first = origin.get(0, 0).cloned().unwrap_or_else(|| base.one());
        let matrices: &MatrixRing<R> = origin.ring();
        if matrices.is_one(&origin) || matrices.is_zero(&(&origin - matrices.lift(first.clone()))) {
            let rest = matrix.map_coefficients(self, PowerSeries::past_the_origin)?;
            return Ok(Centred { centre: first, rest, stride: 1 });
        }

        // The one eigenvalue is the mean of the diagonal. Where that has no meaning, try an entry.
        let centre = base.div_integer(&origin.trace(), &size.into()).unwrap_or(first);
        let polynomial = (&origin - matrices.lift(centre.clone())).characteristic_polynomial()?;
        if !decide_all_zero(base, &polynomial[..size])? {
            return Err(Error::undefined(format!(
                "a function of a matrix is a formal series where the matrix is a scalar at the \
                 origin, or a scalar plus a nilpotent matrix, and this one is {origin}"
            )));
        }
        let rest = matrix.checked_sub(&matrix.ring().lift(self.lift(centre.clone())))?;
        Ok(Centred { centre, rest, stride: size })
    }

    /// `f`, a series in one variable, at the rest of a centred matrix.
    fn substituted(&self, f: &PowerSeries<R>, centred: &Arc<Centred<R>>) -> Result<Matrix<Self>> {
        let (rest, matrices) = (&centred.rest, centred.rest.ring());
        let mut c = rest.characteristic_polynomial()?;
        c.reverse();
        let weights = c[1..].iter().map(|c| Ok(-c.past_the_origin()?));
        let weights = weights.collect::<Result<_>>()?;
        let h = Arc::new(Recurrence { weights, known: Mutex::new(vec![self.one()]) });

        let (mut sum, mut adjugate) = (matrices.zero(), matrices.zero());
        for (i, c) in c.into_iter().enumerate().take(rest.size()) {
            adjugate = rest.checked_mul(&adjugate)?.checked_add(&matrices.lift(c))?;
            let s = self.weighted_by(f, i, &h, centred);
            sum =
                sum.checked_add(&adjugate.map_coefficients(self, |entry| s.checked_mul(entry))?)?;
        }
        Ok(sum)
    }

    /// The sum of `f[k + shift]*h[k]` over all `k`, where `h[k]` has order at least `k/stride`.
    fn weighted_by(
        &self,
        f: &PowerSeries<R>,
        shift: usize,
        h: &Arc<Recurrence<R>>,
        centred: &Arc<Centred<R>>,
    ) -> PowerSeries<R> {
        let open = PowerSeries::outermost_open(&h.weights);
        let (ring, f, h) = (self.clone(), f.clone(), h.clone());
        let (centred, stride) = (centred.clone(), centred.stride);
        self.summation(open, 1, None, move |order| {
            let mut terms = Summands::default();
            for k in (order * stride + 1).saturating_sub(stride)..=order * stride {
                // It is read only once `h[k]` has begun, since the ring may lack it.
                let (own, f, centred, power) =
                    (ring.clone(), f.clone(), centred.clone(), k + shift);
                let coefficient = move || {
                    Ok(own.lift(f.coefficient(&[power]).map_err(|e| centred.blame(power, e))?))
                };
                let constant = Bounds { end: 1, step: 0, ..Bounds::ANY };
                let coefficient = ring.deferred(constant, None, None, coefficient);
                terms = terms.plus_product(Sign::Plus, &coefficient, &h.term(&ring, k)?);
            }
            Ok(terms.total(&ring))
        })
    }
}

impl<R: Ring> Recurrence<R> {
    fn term(&self, ring: &PowerSeriesRing<R>, k: usize) -> Result<PowerSeries<R>> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        while known.len() <= k {
            poll(self.weights.len())?;
            let next = ring.dot(self.weights.iter().zip(known.iter().rev()));
            known.push(next);
        }
        Ok(known[k].clone())
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The terms of positive degree. A polynomial stays one, so that its products do.
    fn past_the_origin(&self) -> Result<Self> {
        let Some(polynomial) = self.as_polynomial() else {
            return Ok(self.without_constant_term());
        };
        let terms = polynomial.terms().filter(|(exponents, _)| exponents.iter().any(|&e| e > 0));
        let terms = terms.map(|(exponents, c)| (exponents, c.clone()));
        Ok(self.ring.of_polynomial(self.ring.polynomials().from_terms(terms)?))
    }
}
