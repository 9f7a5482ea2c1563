//! The addition theorems, for functions whose arguments depend on one another over the rationals.
//!
//! Elimination would find that `sin(11*x)` is a polynomial in `sin(x)` and `cos(x)`, but at great
//! cost. So the arguments are written as integer combinations of a few *units*, plus constants, and
//! each value gets its formula in the values at the units as an identity of the algebra.

use krull_algebra_traits::internal::{power, signed_power};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_ground::Rationals;
use krull_lazy_series::Function::{self, Cos, Cosh, Exp, Sin, Sinh, Tan, Tanh};
use krull_lazy_series::PowerSeries;
use krull_polynomials::{Factoring, Polynomial, RationalFunction};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Algebra, optional};

/// A formula is left out if the multiples of the units, each plus 1, have a larger product.
const MAX_SIZE: usize = 400;

/// Functions that one addition theorem serves.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Circular,
    Exponential,
}

impl Family {
    fn of(function: Function) -> Option<Self> {
        match function {
            Sin | Cos | Tan => Some(Self::Circular),
            Exp | Sinh | Cosh | Tanh => Some(Self::Exponential),
            _ => None,
        }
    }
}

/// A generator that is a function of one family, and its argument.
struct Value<R: Ring> {
    index: usize,
    function: Function,
    argument: RationalFunction<R>,
    series: PowerSeries<R>,
    /// The argument in the basis of its [`Span`], up to a constant. Later entries are zero.
    coordinates: Vec<BigRational>,
}

/// Values whose arguments have one denominator, and are rational combinations of the `basis`.
struct Span<R: Ring> {
    family: Family,
    values: Vec<Value<R>>,
    /// Indices into `values`.
    basis: Vec<usize>,
    /// The numerators of the basis in echelon form, each with its coordinates.
    echelon: Vec<(Polynomial<R>, Vec<R::Element>)>,
}

impl<R: Factoring> Span<R> {
    /// Takes the `value`, or hands it back if it depends on the basis by a number that is not rational.
    fn take(&mut self, mut value: Value<R>) -> Result<Option<Value<R>>> {
        let (mut rest, denominator) =
            (value.argument.numerator().clone(), value.argument.denominator());
        if self.values.first().is_some_and(|own| !own.argument.denominator().is_same(denominator)) {
            return Ok(Some(value));
        }
        let ring = rest.ring().clone();
        let base = ring.base();
        if denominator.degree() == Some(0) {
            rest -= ring.lift(rest.value_at_origin());
        }

        let mut coordinates = vec![base.zero(); self.basis.len()];
        for (row, combination) in &self.echelon {
            let Some((pivot, lead)) = row.terms().next() else { continue };
            let ratio = base.div(&rest.coefficient(&pivot)?, lead)?;
            for (sum, c) in coordinates.iter_mut().zip(combination) {
                base.add_mul(sum, &ratio, c);
            }
            rest -= row * ring.lift(ratio);
        }

        if rest.is_zero() {
            let rational: Option<_> = coordinates.iter().map(|c| base.as_rational(c)).collect();
            let Some(rational) = rational else { return Ok(Some(value)) };
            value.coordinates = rational;
        } else {
            let combination = coordinates.iter().map(|c| base.neg(c)).chain([base.one()]);
            self.echelon.push((rest, combination.collect()));
            value.coordinates = vec![Rationals.zero(); self.basis.len()];
            value.coordinates.push(Rationals.one());
            self.basis.push(self.values.len());
        }
        self.values.push(value);
        Ok(None)
    }
}

/// A fraction of an argument in the basis of a span.
struct Unit<R: Ring> {
    argument: RationalFunction<R>,
    denominator: BigInt,
    /// Its cosine and sine; or its exponential, and 0.
    point: [RationalFunction<R>; 2],
}

impl<R: Factoring> Algebra<R> {
    /// Adds the identities among the generators that the addition theorems give. They are only a
    /// help, so whatever the coefficients cannot express is left out.
    pub(crate) fn add_addition_theorems(&mut self) -> Result<()> {
        if !self.has_calculus() || self.ring.base().kind() < RingKind::Field {
            return Ok(());
        }
        let spans = optional(self.spans())?.unwrap_or_default();
        for span in spans.iter().filter(|span| span.values.len() > 1) {
            optional(self.attempt(|algebra| algebra.relate(span)))?;
        }
        Ok(())
    }

    fn spans(&self) -> Result<Vec<Span<R>>> {
        let mut values = Vec::new();
        for (index, generator) in self.generators.iter().enumerate() {
            if let Some(function) = generator.function()
                && let Some(family) = Family::of(function)
            {
                let argument = generator.arguments[0].clone();
                let series = self.series_of(&argument)?;
                values.push((
                    family,
                    Value { index, function, argument, series, coordinates: Vec::new() },
                ));
            }
        }
        // The simplest arguments make the best basis.
        values.sort_by_key(|(_, value)| value.argument.numerator().terms().len());

        let mut spans: Vec<Span<R>> = Vec::new();
        for (family, value) in values {
            let mut homeless = Some(value);
            for span in spans.iter_mut().filter(|span| span.family == family) {
                if let Some(value) = homeless {
                    homeless = span.take(value)?;
                }
            }
            if let Some(value) = homeless {
                let mut span =
                    Span { family, values: Vec::new(), basis: Vec::new(), echelon: Vec::new() };
                span.take(value)?;
                spans.push(span);
            }
        }
        Ok(spans)
    }

    /// Gives each value of the `span` its formula.
    fn relate(&mut self, span: &Span<R>) -> Result<()> {
        let units =
            (0..span.basis.len()).map(|k| self.unit(span, k)).collect::<Result<Vec<_>>>()?;
        for value in &span.values {
            let Some(formula) = optional(self.formula(span.family, value, &units))? else {
                continue;
            };
            let difference = self.symbol(value.index)?.checked_sub(&formula)?;
            if !difference.numerator().is_zero() {
                self.add_identity(difference.numerator());
                self.generators[value.index].is_derived = true;
            }
        }
        Ok(())
    }

    /// The largest fraction of the `k`-th argument of the basis of which all values have multiples.
    fn unit(&mut self, span: &Span<R>, k: usize) -> Result<Unit<R>> {
        let value = &span.values[span.basis[k]];
        let column = span.values.iter().filter_map(|value| value.coordinates.get(k));
        let denominator = Rationals.common_denominator(column);
        let argument = self.field.div_integer(&value.argument, &denominator)?;
        let series =
            &value.series * self.ring.rational(&BigRational::from(denominator.clone()).recip())?;

        let point = match span.family {
            Family::Exponential => [self.function(Exp, &argument, &series)?, self.field.zero()],
            Family::Circular => {
                let cos = self.function(Cos, &argument, &series)?;
                let sin = self.function(Sin, &argument, &series)?;
                self.add_identity((&cos * &cos + &sin * &sin - self.field.one()).numerator());
                [cos, sin]
            }
        };
        Ok(Unit { argument, denominator, point })
    }

    /// The `value` in terms of those at the `units`. Points multiply as complex numbers do.
    fn formula(
        &self,
        family: Family,
        value: &Value<R>,
        units: &[Unit<R>],
    ) -> Result<RationalFunction<R>> {
        let field = &self.field;
        let times = |[a, b]: &[RationalFunction<R>; 2], [c, d]: &[RationalFunction<R>; 2]| {
            Ok([
                field.sub(&a.checked_mul(c)?, &b.checked_mul(d)?),
                field.add(&a.checked_mul(d)?, &b.checked_mul(c)?),
            ])
        };
        let (mut point, mut rest, mut size) =
            ([field.one(), field.zero()], value.argument.clone(), BigInt::from(1));
        for (unit, coordinate) in units.iter().zip(&value.coordinates) {
            let multiple = (coordinate * &unit.denominator).to_integer();
            size *= multiple.abs() + 1;
            if size > MAX_SIZE.into() {
                return Err(Error::undecided("the multiple is too large"));
            }
            rest = rest.checked_sub(&field.mul_integer(&unit.argument, &multiple))?;
            let [cos, sin] = unit.point.clone();
            let factor = match family {
                _ if multiple.is_zero() => continue,
                Family::Exponential => [signed_power(field, &cos, &multiple)?, sin],
                Family::Circular => {
                    let turned = [cos, if multiple.is_negative() { -sin } else { sin }];
                    power(&turned, multiple.magnitude(), || [field.one(), field.zero()], times)?
                }
            };
            point = times(&point, &factor)?;
        }

        // What is left of the argument is a constant.
        let shift = self.series_of(&rest)?;
        let at_shift = |function| Ok(self.constant(shift.apply(function)?.value_at_origin()?));
        let [real, imaginary] = match family {
            Family::Circular => times(&point, &[at_shift(Cos)?, at_shift(Sin)?])?,
            Family::Exponential => times(&point, &[at_shift(Exp)?, field.zero()])?,
        };
        let half = |f: RationalFunction<R>| field.div_integer(&f, &2.into());
        match value.function {
            Sin => Ok(imaginary),
            Tan => imaginary.checked_div(&real),
            Sinh => half(&real - real.inverse()?),
            Cosh => half(&real + real.inverse()?),
            Tanh => (&real - real.inverse()?).checked_div(&(&real + real.inverse()?)),
            _ => Ok(real),
        }
    }
}
