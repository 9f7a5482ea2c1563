//! A value as its users hold it.

use std::fmt;

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;
use krull_runtime::{checkpoint, stoppable};
use krull_syntax::latex;
use num_rational::BigRational;
use num_traits::Signed;

use crate::dynamic::{Dynamic, Scalar};
use crate::value::{Context, Kind, Value};

/// What a [`Symbolic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// The result of a statement that has only an effect.
    Nothing,
    /// `true` or `false`.
    Truth,
    /// `inf` or `-inf`.
    Infinity,
    /// Words for a reader.
    Text,
    /// A list of values.
    List,
    /// A square matrix.
    Matrix,
    /// A value in the uniform representation.
    Uniform,
    /// A coefficient, or a count.
    Number,
    /// A polynomial or a rational function.
    Exact,
    /// A polynomial over power series.
    Upops,
    /// A power series.
    Series,
    /// A Laurent or Puiseux series, or a series that is not proved to be narrower.
    Puiseux,
    /// A series or a finite sum at a place other than the origin, or with logarithms.
    Expansion,
}

/// A value of a [`Session`](crate::Session). It is cheap to clone, and a series in it stays lazy.
///
/// ```
/// use krull::prelude::*;
/// use krull::symbolic::Session;
///
/// let mut session = Session::new(Rationals);
/// let (root, one) = (session.evaluate("sqrt(x + y)")?, session.evaluate("1")?);
/// let f = root.substitute(&[("x", &one)])?.checked_sub(&one)?;
/// assert_eq!(f.to_series(&Rationals)?.truncate(2)?.to_string(), "1/2*y - 1/8*y^2");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Symbolic {
    context: Context,
    value: Value,
    /// The form in which the value prints, if that is a special one.
    form: Option<Value>,
}

impl Symbolic {
    /// `value` in the narrowest kind that it is proved to have.
    pub(crate) fn new(context: &Context, value: &Value) -> Result<Self> {
        if let Value::Written(written) = value {
            let form = Some(written.form.clone());
            return Ok(Self { form, ..Self::new(context, &written.value)? });
        }
        // A number may serve as an exponent and yet be no coefficient, as 1/7 is none modulo 7.
        if let Value::Number(n) = value
            && !n.is_ordinary
        {
            n.in_ring(context.ground())?;
        }
        Ok(Self {
            context: context.clone(),
            value: value.map_entries(&mut Value::settled)?,
            form: None,
        })
    }

    /// The value, which must come from the session of `context`.
    pub(crate) fn within(&self, context: &Context) -> Result<&Value> {
        if self.context.shares_rings_with(context) {
            Ok(&self.value)
        } else {
            Err(Error::undefined("mixed rings: the values come from different sessions"))
        }
    }

    fn part(&self, value: &Value) -> Self {
        checkpoint(1, size_of::<Self>());
        Self { context: self.context.clone(), value: value.clone(), form: None }
    }

    /// What this is.
    pub fn kind(&self) -> ValueKind {
        match &self.value {
            Value::Nothing => ValueKind::Nothing,
            Value::Truth(_) => ValueKind::Truth,
            Value::Infinity | Value::MinusInfinity => ValueKind::Infinity,
            Value::Expansion(_) | Value::Written(_) => ValueKind::Expansion,
            Value::Text(_) => ValueKind::Text,
            Value::List { .. } => ValueKind::List,
            Value::Matrix(_) => ValueKind::Matrix,
            Value::Uniform(_) => ValueKind::Uniform,
            Value::Number(_) => ValueKind::Number,
            Value::Exact(f) if f.ring().names().is_empty() => ValueKind::Number,
            Value::Exact(_) => ValueKind::Exact,
            value if value.kind() == Some(Kind::Upops) => ValueKind::Upops,
            Value::Approximate(f)
                if f.order.is_negative() || f.known.kind() > Some(Kind::Series) =>
            {
                ValueKind::Puiseux
            }
            Value::Lazy(_) | Value::Word(_) | Value::Approximate(_) => ValueKind::Series,
            Value::Unproved(_) | Value::Puiseux(_) => ValueKind::Puiseux,
        }
    }

    /// The items, if this is a list.
    pub fn items(&self) -> Option<Vec<Self>> {
        let forms = self.form.as_ref().and_then(|form| form.items().ok()).unwrap_or_default();
        let item = |(i, item)| Self { form: forms.get(i).cloned(), ..self.part(item) };
        Some(self.value.items().ok()?.iter().enumerate().map(item).collect())
    }

    /// The rows, if this is a matrix.
    pub fn rows(&self) -> Option<Vec<Vec<Self>>> {
        let Value::Matrix(rows) = &self.value else { return None };
        Some(rows.iter().map(|row| row.iter().map(|entry| self.part(entry)).collect()).collect())
    }

    /// The typed series over `base`, if this is proved to be a power series. Its evaluation fails at
    /// a coefficient that is neither a rational number nor a residue modulo the characteristic of `base`.
    pub fn to_series<R: Ring>(&self, base: &R) -> Result<PowerSeries<R>> {
        let f = self.power_series()?;
        let (source, target) = (f.ring().base().clone(), base.clone());
        let characteristic =
            source.characteristic().filter(|own| Some(own) == base.characteristic().as_ref());
        let is_embedding = matches!(source, Dynamic::Rationals(_)) && characteristic.is_some();
        let image = move |c: &Scalar| match (source.as_rational(c), c) {
            (Some(rational), _) => target.rational(&rational),
            (None, Scalar::Residues(n)) if characteristic.is_some() => {
                Ok(target.big_integer(&(*n).into()))
            }
            (None, Scalar::BigResidues(n)) if characteristic.is_some() => Ok(target.big_integer(n)),
            _ => Err(Error::undefined(format!(
                "{} of {source:?} has no image in {target:?}",
                source.display(c)
            ))),
        };
        Ok(if is_embedding { f.embed(base, image) } else { f.map_coefficients(base, image) })
    }

    fn power_series(&self) -> Result<PowerSeries<Dynamic>> {
        let setting = self.context.setting([&self.value], &[])?;
        Context::proving(|| setting.series(setting.base(), &self.value))
    }

    fn meet(
        &self,
        other: &Self,
        operation: impl FnOnce(&Context, Value, Value) -> Result<Value>,
    ) -> Result<Self> {
        let (a, b) = (self.value.clone(), other.within(&self.context)?.clone());
        Context::proving(|| {
            stoppable(|| Self::new(&self.context, &operation(&self.context, a, b)?))
        })
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.meet(other, |context, a, b| context.sum(vec![a, b]))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.meet(other, Context::difference)
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.meet(other, Context::product)
    }

    /// `self / other`, as a fraction or a Laurent series where it must be.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.meet(other, Context::quotient)
    }

    /// Substitutes a value for each of the named variables, simultaneously.
    ///
    /// That is done term by term where each coefficient is provably a finite sum, and otherwise
    /// through the formula that made the value. With neither, it is an error.
    pub fn substitute(&self, values: &[(&str, &Self)]) -> Result<Self> {
        let mut bindings = Vec::new();
        for &(name, value) in values {
            if values.iter().filter(|(own, _)| *own == name).count() > 1 {
                return Err(Error::undefined(format!("{name} is given two values")));
            }
            bindings.push((name.into(), value.within(&self.context)?.clone()));
        }
        Context::proving(|| {
            stoppable(|| {
                Self::new(&self.context, &self.context.substitute(&self.value, &bindings)?)
            })
        })
    }

    /// This value with an order term at a total degree. It then prints all its terms below that, and
    /// reading a later one is [`Error::Precision`].
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::symbolic::Session;
    ///
    /// let f = Session::new(Rationals).evaluate("sin(x)")?.with_order_term(4)?;
    /// assert_eq!(f.checked_mul(&f)?.to_string(), "x^2 - 1/3*x^4 + O(x^5)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn with_order_term(&self, degree: i64) -> Result<Self> {
        let (context, degree) = (&self.context, BigRational::from_integer(degree.into()));
        let cut = || self.value.map_entries(&mut |f| context.with_order_term(f, &[], &degree));
        Context::proving(|| stoppable(|| Self::new(context, &cut()?)))
    }

    /// The text that [`Display`](fmt::Display) gives, or the error that it would show.
    pub fn try_to_string(&self) -> Result<String> {
        stoppable(|| self.context.text(self.form.as_ref().unwrap_or(&self.value)))
    }

    /// The same text as LaTeX, for math mode with `amsmath`.
    pub fn latex(&self) -> Result<String> {
        let text = self.try_to_string()?;
        Ok(match self.value {
            Value::Text(_) | Value::Uniform(_) => latex::verbatim(&text),
            _ => latex::formula(&text, self.context.max_depth),
        })
    }
}

/// Prints in the calculator's language. A series shows its first terms and an order term.
impl fmt::Display for Symbolic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.try_to_string().unwrap_or_else(|error| format!("<error: {error}>")))
    }
}

/// Computes nothing.
impl fmt::Debug for Symbolic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Symbolic").field("kind", &self.kind()).finish_non_exhaustive()
    }
}
