//! Factoring in several variables, by bivariate lifting and sparse interpolation (Monagan and
//! Tuncer's form of Zippel's lifting).
//!
//! The factors of a univariate image are lifted one variable at a time. Each is given the whole
//! leading coefficient of `f`, which makes its images agree, and loses the excess at the end. With
//! the monomials in the earlier variables known, a few bivariate lifts at the powers of a point
//! determine the coefficients, so the polynomial is never expanded around a point.

use std::borrow::Cow;

use krull_algebra_traits::internal::{Random, Side, power};
use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::internal::is_prime;
use krull_ground::{BigIntegersMod, Integers, IntegersMod};
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

use super::bivariate::Bivariate;
use super::{FiniteField, balanced, collinear, in_one_variable, integers};
use crate::dense::Dense;
use crate::gcd::{Gcd, Lex, Progression, Sampler, primitive, solve_vandermonde};
use crate::sparse::Terms;
use crate::{Factoring, Polynomial, PolynomialRing};

/// How many points are tried before a field counts as too small.
const ATTEMPTS: u64 = 60;
/// Recombination tries subsets, so at first an image with more factors than this is passed over.
const FEW_FACTORS: u64 = 12;

/// The variables that occur, the one with the simplest leading coefficient first; or else a
/// factorization in two, if `f` has a content in some variable.
enum Survey<E> {
    Order(Vec<usize>),
    Split([Terms<E>; 2]),
}

fn survey<R: Factoring>(ring: &R, f: &Terms<R::Element>) -> Result<Survey<R::Element>> {
    let whole = PolynomialRing::new(ring.clone(), vec![""; f.variables()]).wrap(f.clone());
    let mut costs = Vec::new();
    for variable in f.occurring() {
        let mut rows = whole.terms_in(variable)?;
        let is_inseparable = whole.derivative(variable)?.is_zero();
        costs.extend(rows.last().map(|(degree, lead)| {
            ((is_inseparable, *degree > 1, lead.terms.len(), *degree), variable)
        }));
        rows.sort_by_key(|(_, c)| c.terms.len());
        let gcd = |content: Polynomial<R>, (_, c): &(usize, Polynomial<R>)| {
            if content.degree() == Some(0) { Ok(content) } else { content.gcd(c) }
        };
        let content = rows[1..].iter().try_fold(rows[0].1.clone(), gcd)?;
        if content.degree() > Some(0) {
            return Ok(Survey::Split([
                whole.checked_div(&content)?.into_terms(),
                content.into_terms(),
            ]));
        }
    }
    costs.sort_unstable();
    Ok(Survey::Order(costs.into_iter().map(|(_, variable)| variable).collect()))
}

fn too_few_points(ring: &impl Ring) -> Error {
    Error::undecided(format!(
        "no point of {ring:?} was found from which to factor this polynomial in several variables"
    ))
}

fn is_squarefree<R: Ring>(field: &R, f: &[R::Element]) -> Result<bool> {
    Ok(Dense(field).gcd(f, &Dense(field).derivative(f))?.len() == 1)
}

/// The irreducible factors of a primitive square-free polynomial over Z.
pub(crate) fn over_integers(f: &Terms<BigInt>) -> Result<Vec<Terms<BigInt>>> {
    if f.occurring().len() == 1 {
        return in_one_variable(&Integers, f, integers::factor_squarefree);
    }
    if let Some(factors) = collinear::factors(&Integers, f, over_integers)? {
        return Ok(factors);
    }
    let order = match survey(&Integers, f)? {
        Survey::Order(order) => order,
        Survey::Split([a, b]) => return Ok([over_integers(&a)?, over_integers(&b)?].concat()),
    };
    let (lex, mut random) = (Lex::from_terms(&Integers, f, &order), Random::new(0));
    let mut bits = f.coefficients.iter().map(BigInt::bits).max().unwrap_or(0) + 8;
    for attempt in 0..ATTEMPTS {
        let point: Vec<BigInt> = (1..order.len())
            .map(|_| (1 + (random.word() >> (56 - attempt.min(40)))).into())
            .collect();
        let image = point
            .iter()
            .rev()
            .try_fold(lex.clone(), |f, value| f.evaluate_last(&Integers, value))?
            .dense(&Integers)?;
        let test = IntegersMod::known_prime((1 << 62) - 57);
        if image.len() <= lex.degree(0)
            || image[0] == BigInt::ZERO
            || !is_squarefree(&test, &integers::reduce(&test, &image))?
        {
            continue;
        }
        let local = integers::factor_squarefree(&integers::primitive(&image))?;
        if local.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        // The size of the factors is a guess, which doubles whenever they fail to multiply to `f`.
        let mut p = (BigInt::from(1) << bits.max(62)) + 2 * (random.word() >> 24) + 1;
        while !is_prime(&p)? {
            p += 2;
        }
        let factors = match u64::try_from(&p) {
            Ok(word) => lift_modulo(
                &IntegersMod::known_prime(word),
                |&c| c.into(),
                f,
                &order,
                &point,
                &local,
            )?,
            Err(_) => {
                lift_modulo(&BigIntegersMod::new(p)?, BigInt::clone, f, &order, &point, &local)?
            }
        };
        if let Some(factors) = factors {
            let product = Terms::product(
                &Integers,
                f.variables(),
                factors.iter().map(Cow::Borrowed).collect(),
            )?;
            if primitive(&product).1.sub(&Integers, &primitive(f).1).is_empty() {
                return Ok(factors);
            }
            bits = 2 * bits.max(32);
        }
    }
    Err(Error::undecided("no good evaluation point was found for factoring"))
}

/// Candidates for the factors over Z, one for each factor in `local`.
fn lift_modulo<F: Factoring>(
    field: &F,
    integer: impl Fn(&F::Element) -> BigInt,
    f: &Terms<BigInt>,
    order: &[usize],
    point: &[BigInt],
    local: &[Vec<BigInt>],
) -> Result<Option<Vec<Terms<BigInt>>>> {
    let (finite, modulus) = (FiniteField::new(field)?, field.characteristic().unwrap_or_default());
    let (image, point): (_, Vec<_>) = (
        f.map(field, |c| field.big_integer(c)),
        point.iter().map(|c| field.big_integer(c)).collect(),
    );
    let local = local
        .iter()
        .map(|g| Dense(field).monic(&integers::reduce(field, g)))
        .collect::<Result<Vec<_>>>()?;
    let Some(factors) =
        Lifting { field, sample: &|random| finite.random(random), random: Random::new(1) }
            .factors(&image, order, &point, local)?
    else {
        return Ok(None);
    };
    // The first coefficient of a factor divides that of `f`.
    let restore = |g: &Terms<F::Element>| {
        let scale = field.div(&image.coefficients[0], &g.coefficients[0])?;
        Ok(primitive(&g.map(&Integers, |c| balanced(integer(&field.mul(c, &scale)), &modulus))).1)
    };
    factors.iter().map(restore).collect::<Result<_>>().map(Some)
}

/// The irreducible factors of a square-free polynomial over Z/p.
pub(crate) fn over_prime_field<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
) -> Result<Vec<Terms<F::Element>>> {
    let (finite, dense) = (FiniteField::new(field)?, Dense(field));
    if f.occurring().len() == 1 {
        return in_one_variable(field, f, |f| finite.factor(&dense.monic(f)?));
    }
    if let Some(factors) = collinear::factors(field, f, |g| over_prime_field(field, g))? {
        return Ok(factors);
    }
    let order = match survey(field, f)? {
        Survey::Order(order) => order,
        Survey::Split([a, b]) => {
            return Ok([over_prime_field(field, &a)?, over_prime_field(field, &b)?].concat());
        }
    };
    let (lex, mut lifting) = (
        Lex::from_terms(field, f, &order),
        Lifting { field, sample: &|random| finite.random(random), random: Random::new(0) },
    );
    let mut needs_slant = false;
    for attempt in 0..ATTEMPTS {
        let point: Vec<_> = (1..order.len()).map(|_| finite.random(&mut lifting.random)).collect();
        let plane = point[1..]
            .iter()
            .rev()
            .try_fold(lex.clone(), |f, value| f.evaluate_last(field, value))?;
        let image = plane.evaluate_last(field, &point[0])?.dense(field)?;
        if image.len() <= lex.degree(0) || !is_squarefree(field, &image)? {
            continue;
        }
        let local = finite.factor(&dense.monic(&image)?)?;
        if local.len() as u64 > FEW_FACTORS + 2 * attempt {
            continue;
        }

        // A line seldom keeps a polynomial irreducible over a finite field, but a general plane
        // does (Kaltofen, 1995). That of two variables is cheaper, and most often does too.
        let plane = if needs_slant {
            lifting.slanted_plane(&lex, &point)?
        } else {
            lifting.plane(&mut Progression::new(field, &plane, &[])?, &point[0])?
        };
        let Some(local) = lifting.recombine(plane, local)? else { continue };
        if local.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        if let Some(factors) = lifting.factors(f, &order, &point, local)? {
            let product =
                Terms::product(field, f.variables(), factors.iter().map(Cow::Borrowed).collect())?;
            if product
                .scaled(
                    field,
                    &field.div(&f.coefficients[0], &product.coefficients[0])?,
                    Side::Left,
                )
                .sub(field, f)
                .is_empty()
            {
                return Ok(factors);
            }
        }
        needs_slant = order.len() > 2;
    }
    Err(too_few_points(field))
}

/// Methods return `None` when the points were unlucky.
struct Lifting<'a, F: Ring> {
    field: &'a F,
    sample: Sampler<'a, F::Element>,
    random: Random,
}

impl<E: Clone, F: Ring<Element = E>> Lifting<'_, F> {
    /// The next image of `progression`, expanded around `value` in its second variable.
    fn plane(&self, progression: &mut Progression<E>, value: &E) -> Result<Bivariate<E>> {
        let dense = Dense(self.field);
        Ok(dense.shift_y(
            &progression
                .next(self.field)?
                .chunks(progression.row)
                .map(|row| dense.trim(row.to_vec()))
                .collect(),
            value,
        ))
    }

    /// `f` with the variables after the first on a random line, which is at `point` where `y` is 0.
    fn slanted_plane(&mut self, f: &Lex<E>, point: &[E]) -> Result<Bivariate<E>> {
        let (field, dense) = (self.field, Dense(self.field));
        let line: Vec<_> = point
            .iter()
            .map(|start| dense.trim(vec![start.clone(), (self.sample)(&mut self.random)]))
            .collect();
        let height = f.iter().map(|(e, _)| e[1..].iter().sum::<usize>()).max().unwrap_or(0);
        reserve_for::<E>((height + 1).saturating_mul(f.degree(0) + 1))?;
        let mut plane = vec![vec![field.zero(); f.degree(0) + 1]; height + 1];
        for (exponents, c) in f.iter() {
            poll(height)?;
            let mut along = vec![c.clone()];
            for (coordinate, &e) in line.iter().zip(&exponents[1..]) {
                let raised =
                    power(coordinate, &e.into(), || vec![field.one()], |a, b| dense.mul(a, b))?;
                along = dense.mul(&along, &raised)?;
            }
            for (row, c) in plane.iter_mut().zip(&along) {
                field.add_assign(&mut row[exponents[0]], c);
            }
        }
        Ok(plane.into_iter().map(|row| dense.trim(row)).collect())
    }

    /// Groups the factors of `f(x, 0)` into those of the bivariate `f`, by trying subsets.
    fn recombine(&self, f: Bivariate<E>, local: Vec<Vec<E>>) -> Result<Option<Vec<Vec<E>>>> {
        let dense = Dense(self.field);
        let (lead, Some(mut rest)) = (dense.leading_in_x(&f), dense.lift(&f, &local)?) else {
            return Ok(None);
        };
        let (all, mut groups, mut chosen) = (rest.clone(), Vec::new(), vec![0]);
        let scaled = |factors: Vec<&Bivariate<E>>| {
            factors.into_iter().try_fold(lead.clone(), |p, g| dense.mul_bivariate(&p, g, f.len()))
        };
        let height = |p: &Bivariate<E>| p.iter().rposition(|row| !row.is_empty()).unwrap_or(0);
        while 2 * chosen.len() <= rest.len() {
            poll(usize::MAX)?;
            let inside = |g: &&Bivariate<E>| {
                chosen.iter().any(|&i| dense.sub(&rest[i][0], &g[0]).is_empty())
            };
            let (within, without) = all.iter().partition(inside);
            let (part, cofactor) = (scaled(within)?, scaled(without)?);
            let whole = |a, b| dense.mul_bivariate(a, b, 2 * f.len());
            if height(&part) + height(&cofactor) == height(&f) + height(&lead)
                && whole(&part, &cofactor)?
                    .iter()
                    .zip(whole(&lead, &f)?)
                    .all(|(a, b)| dense.sub(a, &b).is_empty())
            {
                groups.push(dense.monic(&part[0])?);
                chosen.iter().rev().for_each(|&i| _ = rest.remove(i));
                chosen = (0..chosen.len()).collect();
                continue;
            }
            match (0..chosen.len()).rposition(|k| chosen[k] + chosen.len() - k < rest.len()) {
                Some(k) => {
                    (k..chosen.len()).zip(chosen[k] + 1..).for_each(|(k, next)| chosen[k] = next);
                }
                None => chosen = (0..=chosen.len()).collect(),
            }
        }
        groups.push(
            dense.product(&rest.into_iter().map(|mut g| g.swap_remove(0)).collect::<Vec<_>>())?,
        );
        Ok(Some(groups))
    }

    /// Candidates for the factors of `f` whose monic images at `point` are `local`.
    fn factors(
        &mut self,
        f: &Terms<E>,
        order: &[usize],
        point: &[E],
        local: Vec<Vec<E>>,
    ) -> Result<Option<Vec<Terms<E>>>> {
        let field = self.field;
        let mut stages = vec![Lex::from_terms(field, f, order)];
        for value in point[1..].iter().rev() {
            stages.push(stages[stages.len() - 1].evaluate_last(field, value)?);
        }
        let mut factors: Vec<_> = local.into_iter().map(|g| Lex::from_dense(field, g)).collect();
        for (stage, value) in stages.iter().rev().zip(point) {
            let Some(lifted) = self.add_variable(stage, value, &factors)? else { return Ok(None) };
            factors = lifted;
        }
        let mut gcd = Gcd::new(field, self.sample);
        factors
            .iter()
            .map(|g| gcd.primitive_part(&g.to_terms(field, order, f.variables())?, order[0]))
            .collect()
    }

    /// Given the factors of `f` with its last variable at `value`, those of `f`.
    fn add_variable(
        &mut self,
        f: &Lex<E>,
        value: &E,
        factors: &[Lex<E>],
    ) -> Result<Option<Vec<Lex<E>>>> {
        let (field, dense) = (self.field, Dense(self.field));
        let point: Vec<_> = (2..f.width).map(|_| (self.sample)(&mut self.random)).collect();
        let mut whole = Progression::new(field, f, &point)?;
        let mut parts = factors
            .iter()
            .map(|g| Progression::new(field, g, &point))
            .collect::<Result<Vec<_>>>()?;
        let mut images: Vec<Vec<Bivariate<E>>> = vec![Vec::new(); factors.len()];
        for _ in 0..factors.iter().flat_map(Lex::rows).map(|row| row.1).max().unwrap_or(0)
            + usize::from(!point.is_empty())
        {
            let plane = self.plane(&mut whole, value)?;
            let local = parts
                .iter_mut()
                .map(|part| dense.monic(&dense.trim(part.next(field)?)))
                .collect::<Result<Vec<_>>>()?;
            let is_whole = plane[0].len() == whole.row && local.iter().all(|g| g.len() > 1);
            let Some(lifted) = (if is_whole { dense.lift(&plane, &local)? } else { None }) else {
                return Ok(None);
            };
            for (images, g) in images.iter_mut().zip(lifted) {
                images.push(dense.shift_y(
                    &dense.mul_bivariate(&dense.leading_in_x(&plane), &g, plane.len())?,
                    &field.neg(value),
                ));
            }
        }
        let mut lifted = Vec::new();
        for (skeleton, images) in factors.iter().zip(images) {
            let (nodes, mut terms, mut g) =
                (skeleton.monomial_values(field, &point)?, skeleton.iter(), Lex::new(f.width));
            let mut nodes = &nodes[..];
            for (power, length) in skeleton.rows() {
                let values = |k: usize| {
                    images
                        .iter()
                        .take(length + 1)
                        .map(|image| image[k].get(power).cloned().unwrap_or_else(|| field.zero()))
                        .collect()
                };
                let lists: Vec<_> = (0..images[0].len()).map(values).collect();
                let Some(solutions) = solve_vandermonde(
                    field,
                    nodes.split_off(..length).unwrap_or_default(),
                    &lists,
                )?
                else {
                    return Ok(None);
                };
                for (i, (monomial, _)) in terms.by_ref().take(length).enumerate() {
                    solutions.iter().enumerate().for_each(|(k, solution)| {
                        g.push(field, &[monomial, &[k]].concat(), solution[i].clone());
                    });
                }
            }
            lifted.push(g);
        }
        Ok(Some(lifted))
    }
}
