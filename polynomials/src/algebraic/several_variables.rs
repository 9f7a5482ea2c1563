//! Factoring in several variables over algebraic numbers, and over their closure.
//!
//! A polynomial that is irreducible over a field splits over its closure into conjugate factors. A
//! smooth point lies on just one of them, so the field of that point holds its coefficients
//! (Kaltofen, 1985). That field is used only to find the smaller one that the coefficients generate,
//! and the closure grows by no more than the conjugates of that.

use krull_algebra_traits::internal::{Random, Side};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_runtime::poll;
use num_integer::Integer;

use super::arithmetic::highest;
use super::{Algebraic, AlgebraicField, Tower};
use crate::Factoring;
use crate::dense::Dense;
use crate::factor::{FiniteField, over_large_field};
use crate::gcd::Lex;
use crate::sparse::Terms;

/// How many random choices are made before a search gives up.
const ATTEMPTS: usize = 64;
/// How many lines are searched for a point of low degree.
const LINES: usize = 4;

type Poly<K> = Terms<Algebraic<<K as AbelianGroup>::Element>>;
type Coefficients<K> = Vec<Algebraic<<K as AbelianGroup>::Element>>;

fn unlucky() -> Error {
    Error::undecided("no good point was found for factoring over an algebraic closure")
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// The factors over the algebraic closure of a square-free polynomial.
    pub(super) fn absolute_factors(&self, f: &Poly<K>) -> Result<Vec<Poly<K>>> {
        let (field, mut factors) = (self.field_of(&f.coefficients), Vec::new());
        for g in field.irreducible_factors(f)? {
            if g.occurring().len() == 1 {
                factors.extend(self.irreducible_factors(&g)?);
            } else if let Some(minimal) = field.field_of_a_factor(&g)? {
                let elements = [self.split(minimal)?, f.coefficients.clone()].concat();
                factors.extend(self.field_of(&elements).irreducible_factors(&g)?);
            } else {
                factors.push(g);
            }
        }
        Ok(factors)
    }
}

impl<K: Factoring> AlgebraicField<K> {
    /// The irreducible factors of a square-free polynomial over this field, which is infinite.
    pub(super) fn factor_over_infinite_field(&self, f: &Poly<K>) -> Result<Vec<Poly<K>>> {
        // The base field has a faster method, and its factors are smaller.
        let mut pieces = vec![f.clone()];
        if highest(&f.coefficients).is_none() {
            let lowered = f.try_map(&self.base, |c| c.as_base().cloned().ok_or_else(unlucky))?;
            let factors = self.base.irreducible_factors(&lowered)?;
            pieces = factors.iter().map(|g| g.map(self, |c| self.lift(c.clone()))).collect();
        }
        if self.top().is_none() {
            return Ok(pieces);
        }
        let mut factors = Vec::new();
        for piece in pieces {
            factors.extend(over_large_field(self, &piece, &|g| self.factor_monic(g))?);
        }
        Ok(factors)
    }

    /// For an irreducible `f`, the minimal polynomial of a generator of the field of one of its
    /// absolute factors. `None` if it has only itself.
    fn field_of_a_factor(&self, f: &Poly<K>) -> Result<Option<Coefficients<K>>> {
        // Conjugates have one Newton polytope, so their number divides each vertex of that of `f`.
        let vertices =
            [f.monomials.exponents(0), f.monomials.exponents(f.len() - 1), f.monomials.degrees()];
        let multiple = vertices.iter().flatten().fold(0, |gcd, e| e.gcd(&gcd));
        if multiple == 1 {
            return Ok(None);
        }
        if self.base.prime_basis().is_some() {
            let finite = FiniteField::new(self)?;
            let (extension, _) = self.adjoin_irreducible(finite.irreducible(multiple)?, "");
            let count = extension.irreducible_factors(f)?.len();
            return (count > 1).then(|| finite.irreducible(count)).transpose();
        }

        let Some(minimal) = self.smooth_point(f, multiple)? else { return Ok(None) };
        let (extension, _) = self.adjoin_irreducible(minimal, "");
        // Any other factor there is a product of conjugates of the one through the point.
        let least = extension.irreducible_factors(f)?.into_iter().min_by_key(Terms::degree);
        let Some(g) = least.filter(|g| g.degree() < f.degree()) else { return Ok(None) };
        let g = g.scaled(&extension, &extension.inverse(&g.coefficients[0])?, Side::Left);

        // Single coefficients make the plainest generators, and most combinations serve.
        let (count, mut random) = (f.degree() / g.degree(), Random::new(0));
        let combinations = (0..ATTEMPTS).map(|_| {
            let weights: Vec<_> =
                g.coefficients.iter().map(|_| self.big_integer(&random.integer(6))).collect();
            extension.dot(weights.iter().zip(&g.coefficients))
        });
        for candidate in g.coefficients.iter().cloned().chain(combinations) {
            let minimal = extension.minimal_polynomial(&candidate)?;
            if minimal.len() == count + 1 {
                return Ok(Some(minimal));
            }
        }
        Err(unlucky())
    }

    /// The minimal polynomial of a simple root of `f` on a line. The number of absolute factors
    /// divides its degree and `multiple`, so it is `None` once such degrees show that there is one.
    fn smooth_point(&self, f: &Poly<K>, mut multiple: usize) -> Result<Option<Coefficients<K>>> {
        let (degrees, mut order) = (f.monomials.degrees(), f.occurring());
        order.sort_by_key(|&variable| degrees[variable]);
        let (lex, mut random) = (Lex::from_terms(self, f, &order), Random::new(0));

        let (mut points, mut lines) = (Vec::new(), 0);
        for attempt in 0..ATTEMPTS {
            let values =
                order[1..].iter().map(|_| self.big_integer(&random.integer(2 + attempt / 4)));
            let image =
                lex.clone().evaluate_tail(self, &values.collect::<Vec<_>>())?.dense(self)?;
            if image.len() <= lex.degree(0) || !Dense(self).is_squarefree(&image)? {
                continue;
            }
            points.extend(self.factor_monic(Dense(self).monic(&image)?)?);
            multiple =
                points.iter().fold(multiple, |gcd, point: &Vec<_>| gcd.gcd(&(point.len() - 1)));
            lines += 1;
            if multiple == 1 || lines == LINES {
                return Ok(points.into_iter().min_by_key(Vec::len).filter(|_| multiple > 1));
            }
        }
        Err(unlucky())
    }

    /// The minimal polynomial of `a` over the levels beneath the top one: the first linear relation
    /// among its powers.
    fn minimal_polynomial(&self, a: &Algebraic<K::Element>) -> Result<Coefficients<K>> {
        let (dense, top) = (Dense(self), self.top().ok_or_else(unlucky)?);
        // Each row is an element by its coordinates, with the polynomial in `a` that it is.
        let (mut rows, mut power) = (Vec::<[Coefficients<K>; 2]>::new(), self.one());
        loop {
            poll(1 << 10)?;
            let mut value = dense.trim(power.coefficients(&top).to_vec());
            let mut relation = [vec![self.zero(); rows.len()], vec![self.one()]].concat();
            while let Some([pivot, own]) = rows.iter().find(|[pivot, _]| pivot.len() == value.len())
            {
                let ratio = self.div(&value[value.len() - 1], &pivot[pivot.len() - 1])?;
                value = dense.sub(&value, &dense.scale(pivot, &ratio));
                relation = dense.sub(&relation, &dense.scale(own, &ratio));
            }
            if value.is_empty() {
                return Ok(relation);
            }
            rows.push([value, relation]);
            power = self.mul(&power, a);
        }
    }
}
