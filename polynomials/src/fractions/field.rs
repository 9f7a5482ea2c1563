//! The field of rational functions.

use std::fmt;
use std::hash::{Hash, Hasher};

use krull_algebra_traits::internal::{Operand, Random, check_member, check_same, no_value};
use krull_algebra_traits::{
    AbelianGroup, Contains, Elementary, Error, Extension, Field, Multiplication, RModule, Result,
    Ring, RingKind,
};
use krull_ground::IntegersMod;
use krull_runtime::finish_or_stop;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::coefficients::unsupported;
use crate::format::{needs_brackets, text_with};
use crate::sparse::Terms;
use crate::{Factored, Factoring, Polynomial, PolynomialRing, Variable};

/// The fractions of the polynomials over a ring with gcds.
///
/// ```
/// use krull::prelude::*;
/// use krull::RationalFunctionField;
///
/// let field = RationalFunctionField::new(Rationals, ["x"])?;
/// assert_eq!(field.parse("(x^2 - 1)/(x - 1)")?, 1 + field.variable("x")?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct RationalFunctionField<R>(PolynomialRing<R>);

/// A rational function in canonical form: numerator and denominator are coprime, and the
/// denominator is normalized as [gcds](Polynomial::gcd) are. Equal values hash equally.
///
/// Over a [`Euclidean`](crate::Euclidean) domain other than Z, the form may be known only up to a
/// unit. Comparison is still by value there, and a hash reads only the exponents.
///
/// The operators panic on mixed rings and on division by zero; their `checked_` twins do not.
///
/// ```
/// use krull::prelude::*;
/// use krull::RationalFunctionField;
///
/// let [x, y] = RationalFunctionField::new(Rationals, ["x", "y"])?.variables();
/// let sum = 1 / (&x * (&y + 1)) + 1 / (&y * (&y + 1));
/// assert_eq!(sum.to_string(), "(x + y)/(x*y + x*y^2)");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct RationalFunction<R: Ring> {
    field: RationalFunctionField<R>,
    numerator: Polynomial<R>,
    denominator: Polynomial<R>,
}

impl<R: Factoring> RationalFunctionField<R> {
    /// The field in the given variables. Fails unless polynomials over `base` have gcds.
    pub fn new(base: R, names: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
        if base.has_gcds() {
            Ok(Self::formal(base, names))
        } else {
            Err(unsupported(&base, "gcds"))
        }
    }

    /// The field with fractions reduced only by [`Polynomial::formal_gcd`], so not canonical.
    #[doc(hidden)]
    pub fn formal(base: R, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self(PolynomialRing::new(base, names))
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        self.0.names()
    }

    /// One variable, by name or by position.
    pub fn variable(&self, variable: impl Variable) -> Result<RationalFunction<R>> {
        self.0.variable(variable).map(|variable| self.lift(variable))
    }

    /// The first `N` variables.
    ///
    /// # Panics
    ///
    /// If there are fewer. [`variable`](Self::variable) is the checked twin.
    #[track_caller]
    pub fn variables<const N: usize>(&self) -> [RationalFunction<R>; N] {
        self.0.variables().map(|variable| self.lift(variable))
    }

    /// A polynomial, or a constant from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<RationalFunction<R>>
    where
        PolynomialRing<R>: Contains<S, Path, Element = Polynomial<R>>,
    {
        Ok(self.lift(self.0.embed(scalar)?))
    }

    /// `numerator / denominator`, in lowest terms.
    pub fn fraction(
        &self,
        numerator: &Polynomial<R>,
        denominator: &Polynomial<R>,
    ) -> Result<RationalFunction<R>> {
        check_member(&self.0, numerator)?;
        let [_, numerator, denominator] = cofactors(numerator, denominator)?;
        self.coprime(numerator, &denominator)
    }

    /// The value of a product, with variables matched by name.
    pub fn from_factored(&self, f: &Factored<R>) -> Result<RationalFunction<R>> {
        let f = f.convert(&self.0)?.normal()?;
        self.coprime(f.numerator()?, &f.denominator()?)
    }

    /// A fraction from a field whose variables are the first of this one's.
    pub(crate) fn widen(&self, f: &RationalFunction<R>) -> Result<RationalFunction<R>> {
        Ok(RationalFunction {
            field: self.clone(),
            numerator: self.0.convert(&f.numerator)?,
            denominator: self.0.convert(&f.denominator)?,
        })
    }

    fn coprime(
        &self,
        numerator: Polynomial<R>,
        denominator: &Polynomial<R>,
    ) -> Result<RationalFunction<R>> {
        if denominator.is_zero() {
            return Err(Error::undefined("division by zero"));
        }
        let (unit, denominator) = denominator.split_unit()?;
        let numerator = if self.0.base().is_one(&unit) {
            numerator
        } else {
            numerator.checked_div(&self.0.lift(unit))?
        };
        Ok(RationalFunction { field: self.clone(), numerator, denominator })
    }

    /// A polynomial over this field times a common denominator, with this field's variables last.
    pub(crate) fn flatten(&self, f: &Terms<RationalFunction<R>>) -> Result<Polynomial<R>> {
        let lcm = |common: Polynomial<R>, c: &RationalFunction<R>| {
            common.checked_mul(&cofactors(&common, &c.denominator)?[2])
        };
        let (common, mut terms) = (f.coefficients.iter().try_fold(self.0.one(), lcm)?, Vec::new());
        for (outer, c) in f.iter() {
            let cleared = c.numerator.checked_mul(&common.checked_div(&c.denominator)?)?;
            terms.extend(
                cleared.terms().map(|(inner, c)| ([&outer[..], &inner].concat(), c.clone())),
            );
        }
        PolynomialRing::new(self.0.base().clone(), vec![""; f.variables() + self.0.names().len()])
            .from_terms(terms)
    }

    pub(crate) fn unflatten(
        &self,
        f: &Polynomial<R>,
        variables: usize,
    ) -> Result<Terms<RationalFunction<R>>> {
        let term = |(exponents, c): (Vec<usize>, &R::Element)| {
            Ok((
                exponents[..variables].to_vec(),
                self.lift(self.0.from_terms([(&exponents[variables..], c.clone())])?),
            ))
        };
        Terms::collect(self, variables, f.terms().map(term).collect::<Result<Vec<_>>>()?)
    }
}

/// The gcd, and both quotients by it.
fn cofactors<R: Factoring>(a: &Polynomial<R>, b: &Polynomial<R>) -> Result<[Polynomial<R>; 3]> {
    let is_one = |p: &Polynomial<R>| p.as_constant().is_some_and(|c| p.base().is_one(&c));
    match if is_one(a) || is_one(b) || (a.is_zero() && b.is_zero()) {
        a.ring.one()
    } else {
        a.formal_gcd(b)?
    } {
        one if is_one(&one) => Ok([one, a.clone(), b.clone()]),
        gcd => Ok([gcd.clone(), a.checked_div(&gcd)?, b.checked_div(&gcd)?]),
    }
}

impl<R: Factoring> RationalFunction<R> {
    /// The field.
    pub fn ring(&self) -> &RationalFunctionField<R> {
        &self.field
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial<R> {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Polynomial<R> {
        &self.denominator
    }

    /// `self + other`. Only a divisor of the denominators' gcd can cancel (Henrici).
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.field, &other.field)?;
        let [shared, own, others] = cofactors(&self.denominator, &other.denominator)?;
        let sum = self.numerator.checked_mul(&others)? + other.numerator.checked_mul(&own)?;
        if sum.is_zero() {
            return Ok(self.field.zero());
        }
        let [_, numerator, shared] = cofactors(&sum, &shared)?;
        self.field.coprime(numerator, &own.checked_mul(&others)?.checked_mul(&shared)?)
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&other.field.neg(other))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.field, &other.field)?;
        let ([_, a, d], [_, c, b]) = (
            cofactors(&self.numerator, &other.denominator)?,
            cofactors(&other.numerator, &self.denominator)?,
        );
        self.field.coprime(a.checked_mul(&c)?, &b.checked_mul(&d)?)
    }

    /// `self / other`.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inverse()?)
    }

    /// `1 / self`.
    pub fn inverse(&self) -> Result<Self> {
        self.field.coprime(self.denominator.clone(), &self.numerator)
    }

    krull_algebra_traits::pow_method!(eager);

    /// `scalar * self`, for a polynomial or a scalar from any level of the tower beneath.
    pub fn scale<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        PolynomialRing<R>: Contains<S, Path, Element = Polynomial<R>>,
    {
        self.field.constant(scalar)?.checked_mul(self)
    }

    /// The partial derivative.
    ///
    /// ```
    /// use krull::RationalFunctionField;
    /// use krull::prelude::*;
    ///
    /// let [x, y] = RationalFunctionField::new(Rationals, ["x", "y"])?.variables();
    /// assert_eq!((&x / (&x + &y)).derivative("x")?, &y / (&x + &y).pow(2)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.field.names())?;
        let (numerator, denominator) = (&self.numerator, &self.denominator);

        // What the denominator shares with its derivative cancels from the quotient rule at once.
        let [_, radical, slope] = cofactors(denominator, &denominator.derivative(position)?)?;
        let rise = numerator.derivative(position)?.checked_mul(&radical)?;
        let difference = rise.checked_sub(&numerator.checked_mul(&slope)?)?;
        self.field.fraction(&difference, &denominator.checked_mul(&radical)?)
    }
}

impl<R: Factoring> Operand for RationalFunction<R> {
    type Ring = RationalFunctionField<R>;

    fn parent(&self) -> &RationalFunctionField<R> {
        &self.field
    }
}

/// Whether lowest terms are unique, as over a field and over Z. Another domain need not have a rule
/// that picks one denominator among its associates.
fn has_canonical_fractions<R: Ring>(base: &R) -> bool {
    base.kind() == RingKind::Field || base.preimage(&base.one()).is_some()
}

impl<R: Ring<Element: PartialEq>> PartialEq for RationalFunction<R> {
    fn eq(&self, other: &Self) -> bool {
        if has_canonical_fractions(self.numerator.base()) || self.field != other.field {
            return self.numerator == other.numerator && self.denominator == other.denominator;
        }
        // Equal fractions in lowest terms differ by a constant, above and below.
        let first = |f: &Self| f.field.0.lift(f.denominator.terms.coefficients[0].clone());
        let (own, others) = (first(self), first(other));
        &self.denominator * &others == &other.denominator * &own
            && &self.numerator * &others == &other.numerator * &own
    }
}

impl<R: Ring<Element: Eq>> Eq for RationalFunction<R> {}

impl<R: Ring<Element: Hash>> Hash for RationalFunction<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if has_canonical_fractions(self.numerator.base()) {
            return (&self.numerator, &self.denominator).hash(state);
        }
        for (exponents, _) in self.numerator.terms().chain(self.denominator.terms()) {
            exponents.hash(state);
        }
    }
}

impl<R: Ring> fmt::Display for RationalFunction<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [top, bottom] =
            [&self.numerator, &self.denominator].map(|p| text_with(p, f.precision()));
        match (needs_brackets(&top), bottom.chars().all(|c| c.is_alphanumeric() || c == '^')) {
            _ if bottom == "1" => f.write_str(&top),
            (false, true) => write!(f, "{top}/{bottom}"),
            (false, false) => write!(f, "{top}/({bottom})"),
            (true, true) => write!(f, "({top})/{bottom}"),
            (true, false) => write!(f, "({top})/({bottom})"),
        }
    }
}

impl<R: Ring> fmt::Debug for RationalFunction<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl<R: Ring> fmt::Debug for RationalFunctionField<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({})", self.0.base(), self.0.names().join(", "))
    }
}

impl<R: Factoring> AbelianGroup for RationalFunctionField<R> {
    type Element = RationalFunction<R>;

    fn zero(&self) -> RationalFunction<R> {
        self.lift(self.0.zero())
    }

    fn add(&self, a: &RationalFunction<R>, b: &RationalFunction<R>) -> RationalFunction<R> {
        a + b
    }

    fn neg(&self, a: &RationalFunction<R>) -> RationalFunction<R> {
        RationalFunction {
            field: self.clone(),
            numerator: -&a.numerator,
            denominator: a.denominator.clone(),
        }
    }

    fn is_zero(&self, a: &RationalFunction<R>) -> bool {
        a.numerator.is_zero()
    }

    fn contains(&self, a: &RationalFunction<R>) -> bool {
        *self == a.field
    }
}

impl<R: Factoring> Ring for RationalFunctionField<R> {
    fn one(&self) -> RationalFunction<R> {
        self.lift(self.0.one())
    }

    fn mul(&self, a: &RationalFunction<R>, b: &RationalFunction<R>) -> RationalFunction<R> {
        a * b
    }

    fn inverse(&self, a: &RationalFunction<R>) -> Result<RationalFunction<R>> {
        a.inverse()
    }

    fn elementary(&self, function: Elementary, a: &Self::Element) -> Result<Self::Element> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    fn write(&self, a: &RationalFunction<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.0.characteristic()
    }

    fn is_one(&self, a: &RationalFunction<R>) -> bool {
        a.numerator.is_same(&a.denominator)
    }

    fn big_integer(&self, n: &BigInt) -> RationalFunction<R> {
        self.lift(self.0.big_integer(n))
    }

    fn pow(&self, a: &RationalFunction<R>, exponent: u64) -> Result<RationalFunction<R>> {
        self.coprime(a.numerator.pow(exponent)?, &a.denominator.pow(exponent)?)
    }

    /// A sum of fractions costs as much as their product, so Karatsuba would gain nothing.
    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<R: Factoring> Field for RationalFunctionField<R> {}

impl<R: Factoring> Extension for RationalFunctionField<R> {
    type Base = PolynomialRing<R>;

    fn base(&self) -> &PolynomialRing<R> {
        &self.0
    }

    fn lift(&self, a: Polynomial<R>) -> RationalFunction<R> {
        RationalFunction { field: self.clone(), numerator: a, denominator: self.0.one() }
    }
}

impl<R: Factoring> RModule<PolynomialRing<R>> for RationalFunctionField<R> {
    fn scalars(&self) -> &PolynomialRing<R> {
        &self.0
    }

    fn scale(&self, scalar: &Polynomial<R>, v: &RationalFunction<R>) -> RationalFunction<R> {
        self.lift(scalar.clone()) * v
    }
}

/// By Gauss's lemma, gcds and factors are those of the polynomials with denominators cleared.
impl<R: Factoring> Factoring for RationalFunctionField<R> {
    fn polynomial_gcd(
        &self,
        a: &Terms<Self::Element>,
        b: &Terms<Self::Element>,
    ) -> Result<Terms<Self::Element>> {
        self.unflatten(&self.flatten(a)?.gcd(&self.flatten(b)?)?, a.variables())
    }

    fn irreducible_factors(&self, f: &Terms<Self::Element>) -> Result<Vec<Terms<Self::Element>>> {
        let factors = self
            .flatten(f)?
            .factor()?
            .factors
            .into_iter()
            .map(|(p, _)| self.unflatten(&p, f.variables()));
        factors.filter(|g| g.as_ref().map_or(true, |g| g.degree() > 0)).collect()
    }

    fn as_rational(&self, a: &Self::Element) -> Option<BigRational> {
        let rational = |p: &Polynomial<R>| self.0.base().as_rational(&p.as_constant()?);
        Some(rational(&a.numerator)? / rational(&a.denominator)?)
    }

    /// That of the value at a point with no small integer relations.
    fn rational_part(&self, a: &Self::Element) -> Option<BigRational> {
        let base = self.0.base();
        let coordinate =
            |i: usize| base.rational(&BigRational::new(1.into(), (1009 + 2 * i).into()));
        let point = (0..self.names().len()).map(coordinate).collect::<Result<Vec<_>>>().ok()?;
        let [numerator, denominator] =
            [&a.numerator, &a.denominator].map(|p| p.evaluate(&point).ok());
        base.rational_part(&base.div(&numerator?, &denominator?).ok()?)
    }

    fn specialize(&self, a: &Self::Element, field: &IntegersMod, seed: u64) -> Option<u64> {
        let mut random = Random::new(seed);
        let point: Vec<_> =
            self.0.names().iter().map(|_| random.word() % field.modulus()).collect();
        let image =
            |c: &R::Element| self.0.base().specialize(c, field, !seed).ok_or(Error::Cancelled);
        let [numerator, denominator] =
            [&a.numerator, &a.denominator].map(|p| p.evaluate_in(field, &point, &image).ok());
        let (numerator, denominator) = (numerator?, denominator?);
        finish_or_stop(|| field.div(&numerator, &denominator)).ok()
    }
}
