//! Substituting series for variables.

use std::collections::HashMap;
use std::sync::Mutex;

use krull_algebra_traits::internal::{check_commutative, check_member, check_same};
use krull_algebra_traits::{Error, Extension, Multiplication, Result, Ring, RingKind};
use krull_polynomials::internal::Dense;
use krull_polynomials::{Polynomial, Variable};
use krull_tps::internal::{Sign, kinoshita_li};
use num_rational::BigRational;

use super::lhopital::Limit;
use crate::degrees::Degrees;
use crate::engine::{Advance, Bounds, Operation, Step, lock};
use crate::nodes::Summands;
use crate::{PowerSeries, PowerSeriesRing};

/// Up to this degree, single parts of a composition in one variable come from the powers of the
/// inner series. That is quadratic in all, but each further part is cheap.
const BY_POWERS: usize = 400;

impl<R: Ring> PowerSeries<R> {
    /// Substitutes one series of `ring` for each variable, simultaneously.
    ///
    /// Series without constant term go into any series, and no integer is divided by. A constant
    /// term needs an analytic [`expression`](Self::expression), which is then expanded anew, or a
    /// series that is a polynomial in that variable.
    ///
    /// With an expression, the cost is that of building the series. Without one, `n` terms in one
    /// variable take O(M(n) log n), and otherwise each monomial costs a product.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let [x] = ring.variables();
    /// assert_eq!((1 + &x).log()?.compose(&ring, &[x.exp()? - 1])?.truncate(9)?.to_string(), "x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn compose(&self, ring: &PowerSeriesRing<R>, values: &[Self]) -> Result<Self> {
        check_same(self.ring.base(), ring.base())?;
        self.ring.polynomials().check_exponents(values)?;
        values.iter().try_for_each(|value| check_member(ring, value))?;
        let live = || values.iter().enumerate().filter(|&(i, _)| self.degrees.get(i) != Some(0));
        let degrees = live()
            .map(|(i, value)| value.degrees.scaled(self.degrees.get(i)))
            .fold(Degrees::of(&ring.polynomials().one()), |a, b| a.times(&b));
        let terms: Option<Vec<_>> = values.iter().map(Self::as_term).collect();
        if terms.is_none() {
            check_commutative(ring.base(), "composition")?;
        }
        let substituted = self
            .expression()
            .filter(|e| !values.iter().any(Self::is_open) || e.divides_by_units(&self.ring))
            .map(|e| e.at(ring, values));
        // A constant term that may or may not be 0 is substituted as any other is.
        let (mut with_constant, mut doubt) = (None, None);
        for (i, value) in live().filter(|(_, value)| !value.is_open()) {
            value.update(0)?;
            match value.is_zero_up_to(0) {
                Ok(true) => continue,
                Ok(false) => {}
                Err(error @ (Error::Precision(_) | Error::Undecided(_))) => doubt = Some(error),
                Err(error) => return Err(error),
            }
            with_constant = with_constant.or(Some(i));
        }
        let in_doubt = |error| match (error, doubt.clone()) {
            (Error::Undefined(_), Some(doubt)) => doubt,
            (error, _) => error,
        };
        let has_failed = matches!(substituted, Some(Err(Error::Undefined(_))));
        let composed = match (substituted, with_constant, terms) {
            (Some(Ok(composed)), ..) => return Ok(composed),
            (Some(Err(error)), Some(_), _) => return Err(in_doubt(error)),
            (_, Some(position), _) => {
                self.compose_polynomially(ring, values, position).map_err(in_doubt)?
            }
            (_, None, Some(terms)) => {
                let (images, scales): (Vec<_>, _) = terms.into_iter().unzip();
                self.substitute_terms(ring, &images, scales)?
            }
            (_, None, None) => self.compose_non_units(ring, values),
        };
        if !has_failed || values.iter().any(Self::is_open) || ring.base().kind() < RingKind::Domain
        {
            return Ok(composed.bounded(degrees));
        }
        Ok(composed
            .bounded(degrees)
            .written(|| Limit::new(&self.ring, ring, values).of(self).ok()?.expression))
    }

    /// Substitutes `value` for one variable, and leaves the others.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!(y.cos()?.substitute("y", &(2 * x))?.truncate(2)?.to_string(), "1 - 2*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn substitute(&self, variable: impl Variable, value: &Self) -> Result<Self> {
        let mut values: Vec<_> = self.ring.all_variables().collect();
        values[variable.position(self.ring.names())?] = value.clone();
        self.compose(&self.ring, &values)
    }

    /// The exponents and the coefficient of zero, or of a single term that is not constant.
    fn as_term(&self) -> Option<(Vec<BigRational>, R::Element)> {
        let p = self.as_polynomial().filter(|p| p.terms().len() <= 1 && p.degree() != Some(0))?;
        let (exponents, c) = p.terms().next().map_or_else(
            || (vec![0; self.ring.names().len()], self.ring.base().zero()),
            |(e, c)| (e, c.clone()),
        );
        Some((exponents.into_iter().map(|e| BigRational::from_integer(e.into())).collect(), c))
    }

    /// Horner's rule in the variable at `position`, whose value has a constant term.
    fn compose_polynomially(
        &self,
        ring: &PowerSeriesRing<R>,
        values: &[Self],
        position: usize,
    ) -> Result<Self> {
        let context =
            "a value with a constant term can be substituted only through an analytic expression";
        let others = [&values[..position], &values[position + 1..]].concat();
        let coefficients = self.coefficients_in(position).map_err(|e| e.context(context))?;
        let coefficients =
            coefficients.iter().map(|c| c.compose(ring, &others)).collect::<Result<Vec<_>>>()?;
        Ok(Dense(ring).evaluate(&coefficients, &values[position]))
    }

    fn compose_non_units(&self, ring: &PowerSeriesRing<R>, values: &[Self]) -> Self {
        let values: Vec<_> = values.iter().map(Self::without_constant_term).collect();
        let (open, spacing) = (
            Self::outermost_open(values.iter().chain([self])),
            values.iter().map(|g| g.node.bounds.order).min().unwrap_or(1),
        );
        let powers = Mutex::new(Powers {
            ring: ring.clone(),
            values: values.clone(),
            known: HashMap::new(),
        });
        let f = self.clone();
        let term = move |k: usize| lock(&powers).evaluate(&f.known_parts(k..k + 1)?);
        let sum = ring.summation(open, spacing.max(1), Some(self), term);
        let is_fast = open.is_none()
            && ring.names().len() == 1
            && ring.base().multiplication() != Multiplication::Schoolbook;
        let bounds = Bounds {
            order: self.node.bounds.order.saturating_mul(spacing),
            unchecked: self.node.bounds.unchecked,
            ..Bounds::ANY
        };
        match &values[..] {
            [inner] if is_fast => Self::from_operation(
                ring,
                bounds,
                None,
                Univariate { outer: self.clone(), inner: inner.clone(), by_powers: sum },
            ),
            _ => sum,
        }
    }

    /// This series, known to have order at least 1. If it is open, that is checked on evaluation.
    pub(crate) fn without_constant_term(&self) -> Self {
        if self.node.bounds.order > 0 {
            return self.clone();
        }
        let tail = Summands::default().plus(Sign::Plus, self).within(&self.ring, 1..usize::MAX);
        let check = self.constant_from(|base, c| match base.decide_zero(&c) {
            Ok(false) => Err(Error::undefined("a series with a constant term is substituted into one that has no analytic expression")),
            _ => Ok(base.zero()),
        });
        match check {
            Ok(check) if self.is_open() => Summands::default()
                .plus(Sign::Plus, &tail)
                .plus(Sign::Plus, &check)
                .within(&self.ring, 1..usize::MAX),
            _ => tail,
        }
    }
}

/// The monomials in some series, each made with one product.
struct Powers<R: Ring> {
    ring: PowerSeriesRing<R>,
    values: Vec<PowerSeries<R>>,
    known: HashMap<Vec<usize>, PowerSeries<R>>,
}

impl<R: Ring> Powers<R> {
    fn monomial(&mut self, exponents: &[usize]) -> PowerSeries<R> {
        if let Some(known) = self.known.get(exponents) {
            return known.clone();
        }
        // Peeling off the last variable lets monomials share the rest; halving bounds the depth.
        let Some(last) = exponents.iter().rposition(|&e| e > 0) else { return self.ring.one() };
        let (mut left, mut right) = (exponents.to_vec(), vec![0; exponents.len()]);
        right[last] = if exponents[..last].iter().any(|&e| e > 0) {
            exponents[last]
        } else {
            exponents[last] / 2
        };
        left[last] -= right[last];
        let product = if right[last] == 0 {
            self.values[last].clone()
        } else {
            self.monomial(&left) * self.monomial(&right)
        };
        self.known.entry(exponents.to_vec()).or_insert(product).clone()
    }

    fn evaluate(&mut self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        let terms: Vec<_> = p
            .terms()
            .map(|(exponents, c)| (self.ring.lift(c.clone()), self.monomial(&exponents)))
            .collect();
        Ok(self.ring.dot(terms.iter().map(|(c, monomial)| (c, monomial))))
    }
}

#[derive(Clone)]
struct Univariate<R: Ring> {
    outer: PowerSeries<R>,
    inner: PowerSeries<R>,
    by_powers: PowerSeries<R>,
}

impl<R: Ring> Operation<R> for Univariate<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if wanted.end <= BY_POWERS && wanted.end <= self.by_powers.node.known() + 8 {
            return Ok(step.need(&self.by_powers, wanted.end).then(|| {
                (graded.copy(self.by_powers.node.parts().slice(wanted.clone())), wanted.end)
            }));
        }
        let (spacing, outer_order) =
            (self.inner.node.bounds.order, self.outer.node.bounds.order.max(1));
        if !(step.need(&self.outer, wanted.end.div_ceil(spacing))
            & step.need(
                &self.inner,
                wanted.end.saturating_sub((outer_order - 1).saturating_mul(spacing)),
            ))
        {
            return Ok(None);
        }
        // Each call starts over, so it also takes whatever more the operands already allow.
        let available =
            |f: &PowerSeries<R>| if f.node.is_complete() { usize::MAX } else { f.node.known() };
        let end = available(&self.outer)
            .min(available(&self.inner))
            .min(2 * wanted.start)
            .max(wanted.end);
        let dense = |f: &PowerSeries<R>| f.ring.graded().to_run(f.node.parts().all(), end);
        let (outer, inner) = (dense(&self.outer)?, dense(&self.inner)?);
        let mut composed = kinoshita_li(graded.ring(), &outer, &inner, end)?;
        Ok(Some((graded.from_run(wanted.start, composed.split_off(wanted.start)), end)))
    }
}
