//! Elementary and hypergeometric functions of a series.
//!
//! Each is its value at the constant term plus the Euler integral of its derivative, which treats
//! all the variables alike.

use std::fmt;

use krull_algebra_traits::internal::{Derived, check_commutative, check_member};
use krull_algebra_traits::{Elementary, Error, Extension, Result, Ring};
use krull_tps::internal::Sign;
use num_rational::BigRational;

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::nodes::{Recursion, Summands};
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

macro_rules! functions {
    ($($variant:ident $method:ident $doc:literal),* $(,)?) => {
        /// A function that [`PowerSeries::apply`] takes. Each is also a method of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = $doc] $variant),*
        }

        impl Function {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for Function {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => stringify!($method)),* })
            }
        }

        impl<R: Ring> PowerSeries<R> {$(
            #[doc = $doc]
            /// See [`apply`](Self::apply).
            pub fn $method(&self) -> Result<Self> {
                self.apply(Function::$variant)
            }
        )*}
    };
}

functions! {
    Exp exp "The exponential.",
    Log log "The natural logarithm.",
    Sin sin "The sine.",
    Cos cos "The cosine.",
    Tan tan "The tangent.",
    Asin asin "The inverse sine.",
    Acos acos "The inverse cosine.",
    Atan atan "The inverse tangent.",
    Sinh sinh "The hyperbolic sine.",
    Cosh cosh "The hyperbolic cosine.",
    Tanh tanh "The hyperbolic tangent.",
    Asinh asinh "The inverse hyperbolic sine.",
    Acosh acosh "The inverse hyperbolic cosine.",
    Atanh atanh "The inverse hyperbolic tangent.",
    Erf erf "The error function, whose factor `2/sqrt(π)` the ring must have.",
}

/// [`Ring::elementary`], but for the values that every ring has.
fn value<R: Ring>(ring: &R, function: Elementary, c: &R::Element) -> Result<R::Element> {
    let is_trivial = if function == Elementary::Log { ring.is_one(c) } else { ring.is_zero(c) };
    match function {
        Elementary::Log if ring.is_zero(c) => {
            Err(Error::undefined("log is not a power series where its argument is 0"))
        }
        _ if !is_trivial => ring.elementary(function, c),
        Elementary::Exp | Elementary::Cos => Ok(ring.one()),
        _ => Ok(ring.zero()),
    }
}

fn pi<R: Ring>(ring: &R) -> Result<R::Element> {
    Ok(ring.mul(&ring.integer(4), &ring.elementary(Elementary::Atan, &ring.one())?))
}

impl Function {
    fn as_derived(self) -> Option<Derived> {
        Some(match self {
            Self::Tan => Derived::Tan,
            Self::Sinh => Derived::Sinh,
            Self::Cosh => Derived::Cosh,
            Self::Tanh => Derived::Tanh,
            Self::Asin => Derived::Asin,
            Self::Acos => Derived::Acos,
            Self::Atan => Derived::Atan,
            Self::Asinh => Derived::Asinh,
            Self::Acosh => Derived::Acosh,
            Self::Atanh => Derived::Atanh,
            Self::Exp | Self::Log | Self::Sin | Self::Cos | Self::Erf => return None,
        })
    }
}

/// `sqrt(c + 1)*sqrt(c - 1)`, the root of `c^2 - 1` that belongs to the principal `acosh`.
fn acosh_radical<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    let (above, below) = (r.add(c, &r.one()), r.sub(c, &r.one()));
    // A ring that grows gets its generator from this root, which is the simpler one.
    let up_to_sign = r.root(&r.mul(&above, &below), 2)?;
    if r.is_zero(&up_to_sign) {
        return Ok(up_to_sign);
    }
    Ok(r.mul(&above, &r.root(&r.div(&below, &above)?, 2)?))
}

/// The principal value at `c` of a hyperbolic function, or of one that is defined by an integral.
fn initial_value<R: Ring>(r: &R, function: Function, c: &R::Element) -> Result<R::Element> {
    if let Some(derived) = function.as_derived()
        && let Some(jet) = r.derived(derived, c)?
    {
        return Ok(jet.value);
    }
    let (one, square) = (r.one(), r.mul(c, c));
    let (exp, log) = (|c| value(r, Elementary::Exp, &c), |c| value(r, Elementary::Log, &c));
    // Made from a `c` that is not 0, an argument is 1 only by lost precision, which the ring tracks.
    let inner_log = |c| if r.is_one(&c) { r.elementary(Elementary::Log, &c) } else { log(c) };
    let half = |c| r.div(&c, &r.integer(2));
    match function {
        Function::Log => log(c.clone()),
        Function::Acos if r.is_one(c) => Ok(r.zero()),
        Function::Acos => Ok(r.sub(&half(pi(r)?)?, &initial_value(r, Function::Asin, c)?)),
        Function::Acosh => log(r.add(c, &acosh_radical(r, c)?)),
        Function::Cosh if r.is_zero(c) => Ok(one),
        _ if r.is_zero(c) => Ok(r.zero()),
        Function::Cosh => half(r.add(&exp(c.clone())?, &exp(r.neg(c))?)),
        Function::Sinh => half(r.sub(&exp(c.clone())?, &exp(r.neg(c))?)),
        Function::Asin if r.is_one(&square) => half(r.mul(c, &pi(r)?)),
        Function::Asin => {
            value(r, Elementary::Atan, &r.div(c, &r.root(&r.sub(&one, &square), 2)?)?)
        }
        Function::Asinh => inner_log(r.add(c, &r.root(&r.add(&one, &square), 2)?)),
        Function::Atanh => half(inner_log(r.div(&r.add(&one, c), &r.sub(&one, c))?)?),
        Function::Atan => value(r, Elementary::Atan, c),
        _ => value(r, Elementary::Erf, c),
    }
}

impl<R: Ring> PowerSeries<R> {
    /// A function of this series, over a commutative ring.
    ///
    /// Each takes its principal value at the constant term, and follows that branch.
    /// The ring must have the function's value at the constant term: every ring does where that is
    /// 0 or 1, and [`Constants`](krull_polynomials::Constants) and floats do elsewhere. The part of
    /// degree `d` divides by `d`, and evaluation fails where the ring cannot. The cost is that of
    /// a few products, and for `exp`, `log`, `sin` and `cos` of a polynomial it is linear.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((x.exp()? + y).log()?.truncate(2)?.to_string(), "x + y - x*y - 1/2*y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn apply(&self, function: Function) -> Result<Self> {
        check_commutative(self.ring.base(), &function.to_string())?;
        let rounded = function.as_derived().map(|derived| self.apply_rounded(derived));
        let image = match rounded.transpose()?.flatten() {
            Some(image) => image,
            None => self.apply_by_formula(function)?,
        };
        let expression = || Expression::new(Operator::Function(function), [self.expression()?]);
        Ok(image.checked_at_origin()?.bounded(self.degrees.of_function()).written(expression))
    }

    fn apply_by_formula(&self, function: Function) -> Result<Self> {
        let elementary = |which| self.constant_from(move |ring, c| value(ring, which, &c));
        let start = |which| self.constant_from(move |ring, c| initial_value(ring, which, &c));
        let [odd, even] = match function {
            Function::Exp => {
                return Ok(self.euler_derivative().growth(&elementary(Elementary::Exp)?));
            }
            Function::Sin | Function::Cos | Function::Tan => self.rotation(
                Sign::Minus,
                [elementary(Elementary::Sin)?, elementary(Elementary::Cos)?],
            )?,
            Function::Sinh | Function::Cosh | Function::Tanh => {
                self.rotation(Sign::Plus, [start(Function::Sinh)?, start(Function::Cosh)?])?
            }
            // A constant needs no derivative, so it may be a branch point.
            Function::Asin | Function::Acos | Function::Asinh | Function::Acosh
                if !self.is_open() && self.end() == Some(1) =>
            {
                return start(function);
            }
            _ => {
                let start = start(function)?;
                return Ok(
                    start + self.slope_times(function, &self.euler_derivative())?.euler_integral()
                );
            }
        };
        match function {
            Function::Sin | Function::Sinh => Ok(odd),
            Function::Cos | Function::Cosh => Ok(even),
            _ => odd.unit_div(&even),
        }
    }

    /// The derivative of `function` at this series, times `factor`.
    pub(crate) fn slope_times(&self, function: Function, factor: &Self) -> Result<Self> {
        let (f, square) = (self, self * self);
        let over_root = |radicand: Self| {
            factor.unit_div(&radicand.unit_root(&BigRational::new(1.into(), 2.into()))?)
        };
        match function {
            Function::Exp => Ok(factor * f.exp()?),
            Function::Log => factor.unit_div(f),
            Function::Sin => Ok(factor * f.cos()?),
            Function::Cos => Ok(-factor * f.sin()?),
            Function::Tan => factor.unit_div(&f.cos()?.pow(2)),
            Function::Asin => over_root(1 - square),
            Function::Acos => Ok(-over_root(1 - square)?),
            Function::Atan => factor.unit_div(&(1 + square)),
            Function::Sinh => Ok(factor * f.cosh()?),
            Function::Cosh => Ok(factor * f.sinh()?),
            Function::Tanh => factor.unit_div(&f.cosh()?.pow(2)),
            Function::Asinh => over_root(1 + square),
            // The divisor is sqrt(f + 1)*sqrt(f - 1), written with one root.
            Function::Acosh => over_root((f - 1).unit_div(&(f + 1))?)?.unit_div(&(f + 1)),
            Function::Atanh => factor.unit_div(&(1 - square)),
            Function::Erf => {
                let base = self.ring.base();
                let scale = pi(base)
                    .and_then(|pi| base.div(&base.integer(2), &base.root(&pi, 2)?))
                    .map_err(|e| e.context("erf needs sqrt(pi)"))?;
                Ok(factor * (-square).exp()? * self.ring.lift(scale))
            }
        }
    }

    /// The solution of `θs = c*θf` and `θc = ±s*θf` with the given constant terms.
    pub(super) fn rotation(&self, sign: Sign, start: [Self; 2]) -> Result<[Self; 2]> {
        let (recursion, slope) = (Recursion::new(&self.ring, &[1, 1]), self.euler_derivative());
        let [s, c] = [0, 1].map(|i| &start[i] + &recursion.unknowns()[i]);
        let side = |sign, other| {
            Summands::default().plus_product(sign, other, &slope).total(&self.ring).euler_integral()
        };
        let solution = recursion.solve(vec![side(Sign::Plus, &c), side(sign, &s)], None, 0)?;
        Ok([s, c].map(|f| solution.release(&f)))
    }

    /// The hypergeometric series `pFq(upper; lower; self)`, for a series whose constant term is 0.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let [one, two] = [1, 2].map(|n| Rationals.integer(n));
    /// let f = (-&x).hypergeometric(&[one.clone(), one], &[two])?;
    /// assert!((f * &x).equals_up_to(&(1 + x).log()?, 9)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hypergeometric(&self, upper: &[R::Element], lower: &[R::Element]) -> Result<Self> {
        let base = self.ring.base();
        check_commutative(base, "a hypergeometric series")?;
        upper.iter().chain(lower).try_for_each(|parameter| check_member(base, parameter))?;
        let operation =
            Hypergeometric { upper: upper.to_vec(), lower: [lower, &[base.one()]].concat() };
        Self::from_operation(
            &PowerSeriesRing::new(base.clone(), ["t"]),
            Bounds::ANY,
            None,
            operation,
        )
        .compose(&self.ring, std::slice::from_ref(self))
    }
}

#[derive(Clone)]
struct Hypergeometric<R: Ring> {
    upper: Vec<R::Element>,
    lower: Vec<R::Element>,
}

impl<R: Ring> Operation<R> for Hypergeometric<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, degree) = (step.graded(), step.wanted.start);
        let (ring, Some(before)) = (graded.ring(), degree.checked_sub(1)) else {
            return Ok(Some((graded.constant(graded.ring().one()), 1)));
        };
        let rising = |start, parameters: &[R::Element]| {
            parameters.iter().fold(start, |product, a| {
                ring.mul(&product, &ring.add(a, &ring.integer(before as i64)))
            })
        };
        let numerator = rising(graded.coefficient(step.own().all(), &[before])?, &self.upper);
        // A series that has ended stays ended, as is usual, even past a pole of its parameters.
        if ring.is_zero(&numerator) && ring.characteristic().is_some_and(|p| p == 0.into()) {
            return Ok(Some((Default::default(), step.wanted.end)));
        }
        let next = ring.div(&numerator, &rising(ring.one(), &self.lower)).map_err(|e| {
            e.context(format_args!("the hypergeometric series has no term of degree {degree}"))
        })?;
        Ok(Some((graded.from_run(degree, vec![next]), degree + 1)))
    }
}
