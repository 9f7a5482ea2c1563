//! Evaluation and substitution.

use std::collections::BTreeSet;

use krull_algebra_traits::internal::{check_commutative, check_member, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_runtime::poll;

use crate::sparse::Terms;
use crate::{MonomialOrder, Polynomial, PolynomialRing, Variable};

/// Horner's rule recurses once for each variable that occurs in one term.
const MAX_DEPTH: usize = 500;

impl<R: Ring> Polynomial<R> {
    /// The value at a point, which has one coordinate for each variable. Where they do not commute,
    /// each term is multiplied as it is printed: the coefficient, and then the variables in order.
    pub fn evaluate(&self, point: &[R::Element]) -> Result<R::Element> {
        self.evaluate_in(self.base(), point, &|c| Ok(c.clone()))
    }

    /// The value at a point of another ring, by Horner's rule, given the images of the coefficients.
    pub fn evaluate_in<S: Ring>(
        &self,
        ring: &S,
        point: &[S::Element],
        image: &dyn Fn(&R::Element) -> Result<S::Element>,
    ) -> Result<S::Element> {
        self.ring.check_exponents(point)?;
        point.iter().try_for_each(|coordinate| check_member(ring, coordinate))?;
        horner(self.base(), self.raw().clone(), (ring, point, image), 0)
    }

    /// Substitutes `value` for one variable, and leaves the others.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((&x * &y).substitute("y", &(1 + x))?.to_string(), "x + x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn substitute(&self, variable: impl Variable, value: &Self) -> Result<Self> {
        let (position, count) = (variable.position(self.ring.names())?, self.ring.names().len());
        let values = (0..count)
            .map(|i| if i == position { Ok(value.clone()) } else { self.ring.variable(i) });
        self.compose(&self.ring, &values.collect::<Result<Vec<_>>>()?)
    }

    /// Substitutes one polynomial of `ring` for each variable, simultaneously.
    ///
    /// This is the remainder of one heap division by the polynomials `variable - value`, in lex
    /// order. It amounts to Horner's rule without any intermediate polynomial. Small integer
    /// coefficients take a shortcut through machine words.
    pub fn compose(&self, ring: &PolynomialRing<R>, values: &[Self]) -> Result<Self> {
        check_same(self.base(), ring.base())?;
        check_commutative(ring, "substitution")?;
        self.ring.check_exponents(values)?;
        values.iter().try_for_each(|value| check_member(ring, value))?;
        let (base, degrees) = (self.base(), self.degrees());
        // A variable that only changes its name needs no division.
        let renaming = |value: &Self| {
            let (exponents, c) = value
                .terms()
                .next()
                .filter(|_| value.terms.len() == 1 && value.degree() == Some(1))?;
            exponents.iter().position(|&e| e == 1).filter(|_| base.is_one(c))
        };
        let occurring = || (0..values.len()).filter(|&i| degrees[i] > 0);
        let divided: Vec<_> = occurring().filter(|&i| renaming(&values[i]).is_none()).collect();
        // Division lowers a power one step at a time, and so cannot jump to a huge one.
        if divided.iter().any(|&i| degrees[i] > 64 * self.terms.len()) {
            return self.evaluate_in(ring, values, &|c| Ok(ring.lift(c.clone())));
        }
        // Only the variables that occur get a place, since short monomials compare fastest.
        let used: BTreeSet<_> = occurring().flat_map(|i| values[i].terms.occurring()).collect();
        let (all, mut targets) = (divided.len() + used.len(), vec![None; ring.names().len()]);
        (divided.len()..).zip(&used).for_each(|(place, &j)| targets[j] = Some(place));
        let mut positions: Vec<_> = values.iter().map(|value| targets[renaming(value)?]).collect();
        divided.iter().enumerate().for_each(|(place, &i)| positions[i] = Some(place));
        let (dividend, used) =
            (self.terms.renamed(base, all, &positions)?, used.into_iter().map(Some));
        let values = divided.iter().map(|&i| values[i].terms.renamed(base, all, &targets));
        let values = values.collect::<Result<Vec<_>>>()?;
        let (image, back): (_, Vec<_>) = match dividend.substitute_in_words(base, &values)? {
            Some(image) => (image, used.collect()),
            None => (
                remainder(base, &dividend, &values)?,
                divided.iter().map(|_| None).chain(used).collect(),
            ),
        };
        Ok(ring.wrap(image.renamed(base, ring.names().len(), &back)?))
    }
}

/// The remainder by `variable - value` for each of the first variables.
fn remainder<R: Ring>(
    base: &R,
    dividend: &Terms<R::Element>,
    values: &[Terms<R::Element>],
) -> Result<Terms<R::Element>> {
    let divisor = |(place, value): (usize, &Terms<_>)| {
        let exponents: Vec<_> = (0..value.variables()).map(|j| usize::from(j == place)).collect();
        Ok(Terms::collect(base, exponents.len(), [(exponents, base.one())])?.sub(base, value))
    };
    let divisors = values.iter().enumerate().map(divisor).collect::<Result<Vec<_>>>()?;
    dividend.remainder(base, &divisors.iter().collect::<Vec<_>>(), MonomialOrder::Lex)
}

type Target<'a, E, S> = (
    &'a S,
    &'a [<S as AbelianGroup>::Element],
    &'a dyn Fn(&E) -> Result<<S as AbelianGroup>::Element>,
);

/// The variable that Horner's rule takes out next. Its powers go on the right.
fn outermost(ring: &impl Ring, degrees: &[usize]) -> Option<usize> {
    let mut occurring = (0..degrees.len()).filter(|&i| degrees[i] > 0);
    if ring.kind() >= RingKind::Commutative { occurring.next() } else { occurring.next_back() }
}

fn horner<R: Ring, S: Ring>(
    base: &R,
    mut terms: Terms<R::Element>,
    target: Target<'_, R::Element, S>,
    depth: usize,
) -> Result<S::Element> {
    let ((ring, point, image), mut sum) = (target, Vec::new());
    if depth > MAX_DEPTH {
        return Err(Error::limit(format!("a term has more than {MAX_DEPTH} variables")));
    }
    // The terms without a variable stay for the next round, so the depth is not the number of variables.
    while let Some(variable) = outermost(ring, &terms.monomials.degrees()) {
        poll(terms.len())?;
        let mut groups = terms.split_by(base, variable);
        terms = if groups[0].0 == 0 { groups.remove(0).1 } else { Terms::zero(point.len()) };
        let (mut value, mut above) = (None, 0);
        for (power, group) in groups.into_iter().rev() {
            let mut next = horner(base, group, target, depth + 1)?;
            if let Some(value) = value {
                ring.add_mul(
                    &mut next,
                    &value,
                    &ring.pow(&point[variable], (above - power) as u64)?,
                );
            }
            (value, above) = (Some(next), power);
        }
        sum.extend(
            value
                .map(|value| Ok((value, ring.pow(&point[variable], above as u64)?)))
                .transpose()?,
        );
    }
    let products = ring.dot(sum.iter().map(|(a, b)| (a, b)));
    terms.coefficients.first().map_or(Ok(products.clone()), |c| Ok(ring.add(&image(c)?, &products)))
}
