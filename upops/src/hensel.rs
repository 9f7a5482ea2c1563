//! Factorization by Hensel's lemma.

use krull_algebra_traits::internal::{check_commutative, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeriesRing;
use krull_polynomials::internal::{CoprimeFactor, Dense, factor_dense};
use krull_polynomials::{AlgebraicClosure, AlgebraicField, Factoring};

use crate::{Upops, UpopsRing};

impl<R: Factoring> Upops<R> {
    /// The monic factors of `self`, one for each distinct irreducible factor at the origin. Their
    /// product times the leading coefficient is `self`.
    ///
    /// A root `c` of multiplicity `k` gives the factor that is `(z - c)^k` at the origin. The
    /// factors are lazy and independent: they come back at precision 0, and each costs about
    /// `2*k*degree` products of series. Fails with [`Error::Undefined`] unless the leading
    /// coefficient is a unit.
    ///
    /// Over Z/p^k there is one for each irreducible factor modulo `p`. Over floats there is one for
    /// each root, or for each conjugate pair if the floats are real. Those roots must be simple or
    /// exactly 0, and any that rounding cannot tell apart are an [`Error::Precision`].
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
    /// let f = (&z - 1) * (&z * &z + 1) + x;
    /// let factors = f.hensel_factorization()?;
    /// assert!(factors.len() == 2 && (&factors[0] * &factors[1]).equals_up_to(&f, 20)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hensel_factorization(&self) -> Result<Vec<Self>> {
        let (base, origin) = (self.series().base(), self.regular_origin()?);
        if origin.len() > 2
            && let Some(factors) = base.coprime_factors(&origin)?
        {
            let lift = |g: &CoprimeFactor<_>| Ok(self.lift_factor(&g.polynomial, &g.inverse)?.0);
            return match &factors[..] {
                [whole] => Ok(vec![self.factor_over(&whole.polynomial, 1)?]),
                _ => factors.iter().map(lift).collect(),
            };
        }
        factor_dense(base, &origin)?
            .iter()
            .map(|(factor, multiplicity)| self.factor_over(factor, *multiplicity))
            .collect()
    }

    /// One factor for each distinct root at the origin, in the algebraic closure. The closure grows
    /// to a splitting field, whose degree can reach the factorial of the polynomial's.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::AlgebraicClosure;
    ///
    /// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
    /// let factors = (&z * &z - 2 - x).hensel_factorization_in(&AlgebraicClosure::new(Rationals))?;
    /// assert!(factors.iter().any(|factor| factor.truncate(0).unwrap().to_string() == "sqrt(2) + z"));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hensel_factorization_in(
        &self,
        closure: &AlgebraicClosure<R>,
    ) -> Result<Vec<Upops<AlgebraicClosure<R>>>> {
        check_same(self.series().base(), closure.base())?;
        self.extend_to(closure).hensel_factorization()
    }

    /// One factor for each conjugacy class of roots at the origin, over the field of one root of
    /// the class, which is named `a`. The other factors are its conjugates, so no splitting field
    /// is built.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
    /// let classes = (z.pow(3) - 2 - x).hensel_classes()?;
    /// assert_eq!(classes[0].truncate(1)?.to_string(), "-a - 1/6*a*x + z");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hensel_classes(&self) -> Result<Vec<Upops<AlgebraicField<R>>>> {
        check_commutative(self.series(), "adjoining a root")?;
        let ground = AlgebraicField::new(self.series().base().clone());
        let class = |(factor, multiplicity): (Vec<R::Element>, usize)| {
            let factor: Vec<_> = factor.into_iter().map(|c| ground.lift(c)).collect();
            let (field, root) = if factor.len() == 2 {
                (ground.clone(), ground.neg(&factor[0]))
            } else {
                ground.adjoin_irreducible(factor, "a")
            };
            self.extend_to(&field).factor_over(&[field.neg(&root), field.one()], multiplicity)
        };
        factor_dense(ground.base(), &self.regular_origin()?)?.into_iter().map(class).collect()
    }

    /// The coefficients at the origin, once the leading one is known to be a unit.
    fn regular_origin(&self) -> Result<Vec<R::Element>> {
        let (origin, base, name) =
            (self.constant_terms()?, self.series().base(), self.ring.main_variable());
        let lead = origin
            .last()
            .ok_or_else(|| Error::undefined("the zero polynomial has no factorization"))?;
        base.inverse(lead).map_err(|e| {
            e.context(format_args!(
                "the leading coefficient in {name} is {} at the origin, and no unit",
                base.display(lead)
            ))
        })?;
        Ok(origin)
    }

    /// The monic factor that is `factor^multiplicity` at the origin.
    pub fn factor_over(&self, factor: &[R::Element], multiplicity: usize) -> Result<Self> {
        let (dense, origin) = (Dense(self.series().base()), self.constant_terms()?);
        let g0 = dense.product(&vec![factor.to_vec(); multiplicity])?;
        if let Some((lead, lower)) =
            self.coefficients.split_last().filter(|_| g0.len() == origin.len())
        {
            let lower = lower.iter().map(|c| c.checked_div(lead));
            let monic =
                self.ring.wrap(lower.chain([Ok(self.series().one())]).collect::<Result<_>>()?);
            return monic.update(0).map(|()| monic);
        }
        let inverse = dense.inverse_mod(&dense.div(&dense.trim(origin), &g0)?, &g0);
        Ok(self
            .lift_factor(
                &g0,
                &inverse.map_err(|e| e.context("the factors at the origin cannot be separated"))?,
            )?
            .0)
    }
}

impl<R: Ring> Upops<R> {
    /// The same polynomial over an extension of its coefficient ring.
    pub fn extend_to<S: Extension<Base = R>>(&self, extension: &S) -> Upops<S> {
        let ring = UpopsRing::new(
            PowerSeriesRing::new(extension.clone(), self.series().names()),
            self.ring.main_variable(),
        );
        ring.wrap(self.coefficients.iter().map(|c| c.extend_to(extension)).collect())
    }
}
