//! Functions of a series, at their singular points too.
//!
//! At a regular point a function is that of a Puiseux series. Elsewhere an identity moves it to one, or
//! its definition in logarithms and roots gives the principal value.

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Result};
use krull_lazy_series::Function::{
    Acos, Acosh, Asin, Asinh, Atan, Atanh, Cosh, Exp, Log, Sinh, Tan, Tanh,
};
use krull_lazy_series::{Function, PowerSeries};

use super::branches::{imaginary_unit, is_on_cut, pi};
use super::coefficients::{dominant, trimmed};
use super::limit::Start;
use super::{LogarithmicSeries, Logarithms, further_scale};

impl<R: Logarithms> LogarithmicSeries<R> {
    /// The principal value of a function, also at a pole, at a branch point and at infinity.
    ///
    /// What grows or decays faster than every power, as `exp(1/t)` does, or oscillates, or is a
    /// logarithm of a logarithm, is [`Error::Undefined`].
    pub fn apply(&self, function: Function) -> Result<Self> {
        if function == Log {
            return self.principal_log();
        }
        if function == Function::Acot && self.leading()?.is_some() {
            return self.inverse()?.atan();
        }
        let start = self.start()?;
        let is_small = matches!(&start, Start::Constant(c, _) if self.base().is_zero(c));
        if let Some((above, below)) = function.as_ratio()
            && !(is_small && matches!(function, Tan | Tanh))
        {
            let above = above.map_or_else(|| self.integer(1), |above| self.apply(above))?;
            return above.checked_div(&self.apply(below)?);
        }
        match start {
            Start::Pole(first) => self.at_infinity(function, &first.coefficient),
            Start::Constant(c, f) if self.base().in_logarithm(&c)?.is_some() => {
                f.at_logarithm(function, &c)
            }
            Start::Constant(c, f) => f.at_point(function, &c),
        }
    }

    krull_lazy_series::function_methods!();

    /// The power series `f` term by term, with one of `values` for each of its variables. They must
    /// have positive orders.
    pub fn compose(f: &PowerSeries<R>, values: &[Self]) -> Result<Self> {
        let mut small = Vec::new();
        for value in values {
            match value.start()? {
                Start::Constant(c, value) if value.base().decide_zero(&c)? => {
                    small.push(value.checked_sub(&value.constant(c)?)?.series);
                }
                _ => {
                    return Err(Error::undefined(
                        "a series with no closed form is known only near its origin",
                    ));
                }
            }
        }
        let ring = small.first().ok_or_else(|| Error::undefined("there is no value"))?.ring();
        let has_logarithms = values.iter().any(|value| value.has_logarithms);
        Ok(Self { series: ring.compose(f, &small)?, has_logarithms, is_real: false })
    }

    /// A function that is analytic along this series.
    pub(super) fn regular(&self, function: Function) -> Result<Self> {
        let series = self.series.apply(function)?;
        let value = series.coefficient(&[0])?;
        let is_real = self.is_real && self.base().signs(&value)?.im == Some(Ordering::Equal);
        Ok(Self { series, is_real, ..*self })
    }

    pub(super) fn plus(&self, n: i64) -> Result<Self> {
        self.checked_add(&self.integer(n)?)
    }

    pub(super) fn times(&self, numerator: i64, denominator: i64) -> Result<Self> {
        self.scaled(self.base().div_integer(&self.base().integer(numerator), &denominator.into())?)
    }

    fn times_i(&self) -> Result<Self> {
        self.scaled(imaginary_unit(self.base())?)
    }

    /// `quarter_turns * pi/2`.
    fn right_angles(&self, quarter_turns: i64) -> Result<Self> {
        self.constant(pi(self.base())?)?.times(quarter_turns, 2)
    }

    /// A function of a series that tends to the number `c`.
    fn at_point(&self, function: Function, c: &R::Element) -> Result<Self> {
        let base = self.base();
        // The cuts of an inverse function are where this is negative, and end where it is 0.
        let gauge = match function {
            Asin | Acos | Atanh => base.sub(&base.one(), &base.mul(c, c)),
            Atan | Asinh => base.add(&base.one(), &base.mul(c, c)),
            Acosh => base.sub(c, &base.one()),
            Function::LogGamma | Function::LambertW | Function::Polylog(1..) => {
                return self.special_at_point(function, c);
            }
            _ => return self.regular(function),
        };
        if base.decide_zero(&gauge)? {
            return self.at_branch_point(function, c);
        }
        if function == Acosh && base.decide_zero(&base.add(c, &base.one()))? {
            return self.acosh_at_minus_one();
        }
        if is_on_cut(base, &gauge)? { self.on_cut(function) } else { self.regular(function) }
    }

    /// A real series stays on a real cut, where the table of functions has the principal value.
    fn on_cut(&self, function: Function) -> Result<Self> {
        if self.is_real { self.regular(function) } else { self.by_definition(function) }
    }

    fn at_branch_point(&self, function: Function, c: &R::Element) -> Result<Self> {
        let is_one = || self.base().decide_zero(&self.base().sub(c, &self.base().one()));
        match function {
            Acos if is_one()? => self.plus(-1)?.times(-1, 2)?.sqrt()?.asin()?.times(2, 1),
            Acos => self.right_angles(2)?.checked_sub(&self.negated()?.acos()?),
            Asin => self.right_angles(1)?.checked_sub(&self.acos()?),
            Acosh => self.plus(-1)?.times(1, 2)?.sqrt()?.asinh()?.times(2, 1),
            _ => self.by_definition(function),
        }
    }

    fn acosh_at_minus_one(&self) -> Result<Self> {
        if !self.is_real {
            return self.by_definition(Acosh);
        }
        self.acos()?.times_i()
    }

    /// A function of a series that has the coefficient `first` at a negative exponent.
    fn at_infinity(&self, function: Function, first: &R::Element) -> Result<Self> {
        if let Function::LogGamma | Function::Polygamma(_) | Function::Polylog(_) = function {
            return self.special_at_infinity(function, first);
        }
        if !matches!(function, Asin | Acos | Atan | Asinh | Acosh | Atanh) {
            return Err(further_scale(format_args!("{function} of an unbounded argument")));
        }
        let direction = dominant(self.base(), first)?;
        let direction = direction.ok_or_else(|| Error::undecided("a first term has vanished"))?;
        let signs = self.base().signs(&direction.factor)?;
        if signs.is_generic {
            return Err(Error::undecided(format!(
                "the branch of {function} at infinity depends on the sign of {}",
                self.base().display(&direction.factor)
            )));
        }
        match (function, signs.re.map(|sign| direction.oriented(sign))) {
            (Atan, Some(sign @ (Ordering::Less | Ordering::Greater))) => {
                self.right_angles(sign as i64)?.checked_sub(&self.inverse()?.atan()?)
            }
            (Asinh | Asin, Some(Ordering::Less)) => self.negated()?.apply(function)?.negated(),
            (Acosh, Some(Ordering::Less)) if self.is_real => {
                self.negated()?.acosh()?.checked_add(&self.right_angles(2)?.times_i()?)
            }
            _ => self.by_definition(function),
        }
    }

    /// A function of a series whose constant term `c` has the logarithm in it.
    fn at_logarithm(&self, function: Function, c: &R::Element) -> Result<Self> {
        let base = self.base();
        let refusal = || further_scale(format_args!("{function} of this logarithmic argument"));
        match function {
            Exp => {}
            Sinh => return self.exp()?.checked_sub(&self.negated()?.exp()?)?.times(1, 2),
            Cosh => return self.exp()?.checked_add(&self.negated()?.exp()?)?.times(1, 2),
            _ => return Err(refusal()),
        }

        // The exponential of `q*log(t)` is a power, if `q` is rational.
        let [mut above, below] = trimmed(base, c)?;
        let ([divisor], true) = (&below[..], above.len() <= 2) else { return Err(refusal()) };
        above.resize(2, base.zero());
        let multiple = base.div(&above[1], divisor)?;
        let exponent = base.as_rational(&multiple).ok_or_else(|| {
            further_scale(format_args!("the power with the exponent {}", base.display(&multiple)))
        })?;
        let logarithms = base.sub(c, &base.div(&above[0], divisor)?);
        let rest = self.checked_sub(&self.constant(logarithms)?)?;
        rest.regular(Exp)?.shifted(&exponent)
    }

    /// An inverse function in logarithms and roots.
    fn by_definition(&self, function: Function) -> Result<Self> {
        let square = || self.checked_mul(self);
        match function {
            Asin => {
                let root = square()?.negated()?.plus(1)?.sqrt()?;
                self.times_i()?.checked_add(&root)?.log()?.times_i()?.negated()
            }
            Acos => self.right_angles(1)?.checked_sub(&self.asin()?),
            Atan => self.times_i()?.by_definition(Atanh)?.times_i()?.negated(),
            Asinh => self.checked_add(&square()?.plus(1)?.sqrt()?)?.log(),
            Acosh => {
                let root = self.plus(1)?.sqrt()?.checked_mul(&self.plus(-1)?.sqrt()?)?;
                self.checked_add(&root)?.log()
            }
            Atanh => {
                self.plus(1)?.log()?.checked_sub(&self.negated()?.plus(1)?.log()?)?.times(1, 2)
            }
            _ => self.regular(function),
        }
    }
}
