//! Series that begin like power series, and are not proved to be such.
//!
//! In several variables, a quotient or a root is computed a total degree at a time, by an exact
//! division of polynomials. Where one is not exact, the true value has a negative exponent, and
//! that can first happen at any degree. So the value is held as a Laurent series, in two forms.
//!
//! - *By degree*, as a power series whose evaluation fails at the first such part. The parts before
//!   it are those of the Laurent series, whatever follows. They are all that a truncation needs,
//!   and they stay right under every [`Operation`], since those respect the total degree.
//! - As a grid, which its recipe gives when it is needed.
//!
//! Whatever needs a power series asks for a proof, and is undecided without one.

use std::sync::{Arc, OnceLock};

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Polynomial;
use krull_tribes::internal::{divides, is_power};
use num_traits::{One, ToPrimitive};

use super::{Operation, Recipe, attempt, on_grid};
use crate::value::{Coefficients, Setting, Value, with_ring};

/// So many parts are tried before a proof, since a part that fails is the cheapest refutation.
const TRIED_DEGREES: usize = 8;

pub struct Unproved {
    /// A power series, or a polynomial over them.
    pub by_degree: Value,
    pub recipe: Option<Arc<Recipe>>,
    /// The order of the variables when it was made, on which its grid depends.
    setting: Setting,
    standing: OnceLock<Standing>,
    grid: OnceLock<Value>,
}

/// What proofs say of an [`Unproved`] value, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    PowerSeries,
    Unknown,
    /// A quotient or a root within it is no power series.
    Wider,
}

/// Whether `operation` on these power series could have a first part, and yet be no power series.
pub fn needs_proof(setting: &Setting, operation: &Operation, operands: &[Value]) -> Result<bool> {
    let operand = match operation {
        _ if setting.names().len() < 2 => return Ok(false),
        Operation::Quotient => &operands[1],
        Operation::Root(_) => &operands[0],
        _ => return Ok(false),
    };
    with_ring!(setting, |base| {
        let constant = setting.series(base, operand)?.value_at_origin()?;
        Ok(base.decide_zero(&constant) != Ok(false))
    })
}

impl Unproved {
    /// The value whose parts are those of `by_degree`, as far as they exist.
    pub fn result(
        setting: &Setting,
        by_degree: Value,
        recipe: Option<Arc<Recipe>>,
    ) -> Result<Value> {
        let (setting, standing, grid) = (setting.clone(), OnceLock::new(), OnceLock::new());
        let value = Self { by_degree, recipe, setting, standing, grid };
        if value.has_one_branch()? {
            return Ok(Value::Unproved(Arc::new(value)));
        }
        match value.standing()? {
            Standing::PowerSeries => Ok(value.by_degree),
            Standing::Wider => value.grid(),
            Standing::Unknown => Err(Error::undecided(
                "the branch of this root depends on whether it is a power series, \
                 and no proof was found either way",
            )),
        }
    }

    /// The same value, with its form by degree held in another way.
    pub fn with_series(&self, by_degree: Value) -> Value {
        Value::Unproved(Arc::new(Self {
            by_degree,
            recipe: self.recipe.clone(),
            setting: self.setting.clone(),
            standing: self.standing.clone(),
            grid: self.grid.clone(),
        }))
    }

    /// A value that has no recipe, from both its forms. It is the `grid` if the first parts refute the other.
    pub fn with_grid(setting: &Setting, by_degree: Value, grid: Value) -> Result<Value> {
        let trial = || {
            with_ring!(setting, |base| setting
                .series(base, &by_degree)?
                .copy()?
                .update(TRIED_DEGREES))
        };
        if attempt(trial())?.is_none() {
            return Ok(grid);
        }
        let (setting, standing) = (setting.clone(), OnceLock::new());
        Ok(Value::Unproved(Arc::new(Self {
            by_degree,
            recipe: None,
            setting,
            standing,
            grid: grid.into(),
        })))
    }

    /// Whether both forms are the same root. A power series takes the principal root of the
    /// coefficient that it prints first, and a grid that of its least term.
    fn has_one_branch(&self) -> Result<bool> {
        fn agree<R: Ring>(radicand: &PowerSeries<R>, index: u64) -> Result<bool> {
            let least_coefficient = |f: &PowerSeries<R>| {
                let part: Polynomial<R> = f.homogeneous_part(f.order()?.unwrap_or(0))?;
                let least =
                    part.terms().max_by(|(a, _), (b, _)| a.iter().rev().cmp(b.iter().rev()));
                Ok::<_, Error>(least.map_or_else(|| f.ring().base().zero(), |(_, c)| c.clone()))
            };
            let base = radicand.ring().base();
            let by_degree = least_coefficient(&radicand.pow_rational((1, index as i64))?)?;
            let on_grid = base.root(&least_coefficient(radicand)?, index)?;
            Ok(base.decide_zero(&base.sub(&by_degree, &on_grid)) != Ok(false))
        }
        let Some(Recipe { operation: Operation::Root(exponent), operands, .. }) =
            self.recipe.as_deref()
        else {
            return Ok(true);
        };
        let index = exponent.denom().to_i64().unwrap_or(i64::MAX).unsigned_abs();
        with_ring!(self.setting, |base| agree(
            &self.setting.series(base, operands[0].by_degree())?,
            index
        ))
    }

    pub fn standing(&self) -> Result<Standing> {
        if let Some(&known) = self.standing.get() {
            return Ok(known);
        }
        let Some(recipe) = &self.recipe else { return Ok(Standing::Unknown) };
        let mut standing = Standing::PowerSeries;
        for operand in &recipe.operands {
            if let Value::Unproved(operand) = operand {
                standing = standing.max(operand.standing()?);
            }
        }
        let series: Vec<_> = recipe.operands.iter().map(|f| f.by_degree().clone()).collect();
        if standing == Standing::PowerSeries
            && needs_proof(&self.setting, &recipe.operation, &series)?
        {
            standing =
                with_ring!(self.setting, |base| self.prove(base, &recipe.operation, &series))?;
        }
        Ok(*self.standing.get_or_init(|| standing))
    }

    /// The standing of a quotient or a root of true power series.
    fn prove<R: Coefficients>(
        &self,
        base: &R,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Standing> {
        let operands = self.setting.all_series(base, operands)?;
        let result = self.setting.series(base, &self.by_degree)?.copy()?;

        // The failure must be the result's own: over Z/p, an operand can stop at degree p.
        let tried = TRIED_DEGREES + operands[operands.len() - 1].order()?.unwrap_or(0);
        let reaches = |f: &PowerSeries<R>, degree| attempt(f.copy()?.update(degree));
        if let Err(Error::Undefined(_)) = result.update(tried)
            && operands.iter().all(|f| reaches(f, 2 * tried) == Ok(Some(())))
        {
            return Ok(Standing::Wider);
        }

        let verdict = match operation {
            Operation::Root(exponent) if exponent.denom().is_one() => Ok(true),
            Operation::Root(exponent) => {
                is_power(&operands[0], exponent.denom().to_usize().unwrap_or(usize::MAX))
            }
            _ => divides(&operands[1], &operands[0]),
        };
        Ok(match attempt(verdict)? {
            Some(true) => Standing::PowerSeries,
            Some(false) => Standing::Wider,
            None => Standing::Unknown,
        })
    }

    /// The value as a power series if that is proved, and otherwise as a grid.
    pub fn certain(&self) -> Result<Value> {
        if self.standing()? == Standing::PowerSeries {
            Ok(self.by_degree.clone())
        } else {
            self.grid()
        }
    }

    fn grid(&self) -> Result<Value> {
        if let Some(known) = self.grid.get() {
            return Ok(known.clone());
        }
        let recipe = self.recipe.as_ref().ok_or_else(Self::doubt)?;
        let grid = on_grid(&self.setting, &recipe.operation, &recipe.operands)?;
        Ok(self.grid.get_or_init(|| grid).clone())
    }

    /// The error for a request that needs a power series.
    pub fn doubt() -> Error {
        Error::undecided(
            "the value is not proved to be a power series, since a negative exponent may come at \
             any degree; assume_series takes that on trust",
        )
    }
}

impl Value {
    /// The value in its own kind, if proofs tell which that is.
    pub fn settled(&self) -> Result<Self> {
        match self {
            Self::Unproved(value) if value.standing()? != Standing::Unknown => {
                Ok(attempt(value.certain())?.unwrap_or_else(|| self.clone()))
            }
            _ => Ok(self.clone()),
        }
    }

    /// The form of an unproved value that is read by degree. Any other value is its own.
    pub fn by_degree(&self) -> &Self {
        if let Self::Unproved(value) = self { &value.by_degree } else { self }
    }

    /// Applies `read`, which looks only at terms up to some total degree, to a form that has them.
    pub fn read_by_degree<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<T> {
        match self {
            Self::Unproved(value) => {
                super::or_else(read(&value.by_degree), || read(&value.certain()?))
            }
            _ => read(self),
        }
    }
}
