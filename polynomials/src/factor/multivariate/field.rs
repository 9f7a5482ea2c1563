//! Several variables over a field with enough points, whose polynomials in one variable can be factored.
//!
//! A line seldom keeps a polynomial irreducible over a finite field, but a general plane does
//! (Kaltofen, 1995). So the factors on a line are grouped into those on a plane before they are
//! lifted. The plane of two variables is cheaper than a slanted one, and is tried first.

use std::cell::Cell;

use krull_algebra_traits::internal::{Random, Side, power};
use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::{poll, reserve_for};
use num_traits::Zero;

use super::{ATTEMPTS, Survey, product, subsets, survey};
use crate::dense::Dense;
use crate::factor::lifting::bivariate::Bivariate;
use crate::factor::lifting::sparse::{Lifting, next_plane};
use crate::factor::{FiniteField, collinear, in_one_variable};
use crate::gcd::{Lex, Progression, Sampler};
use crate::sparse::Terms;
use crate::{Factoring, PolynomialRing};

/// Grouping tries subsets, so at first an image with more factors than this is passed over.
const FEW_FACTORS: u64 = 12;

/// The monic irreducible factors of a monic square-free polynomial in one variable.
type Univariate<'a, E> = &'a dyn Fn(Vec<E>) -> Result<Vec<Vec<E>>>;

/// The irreducible factors of a square-free polynomial over a finite field. It is `Undecided` if
/// the field has no good point.
pub(crate) fn over_prime_field<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
) -> Result<Vec<Terms<F::Element>>> {
    let finite = FiniteField::new(field)?;
    over_field(field, f, &|random| finite.random(random), &|g| finite.factor(&g))
}

/// The same over a field with many integers in it.
pub(crate) fn over_large_field<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
    univariate: Univariate<'_, F::Element>,
) -> Result<Vec<Terms<F::Element>>> {
    // Small points keep the coefficients small. The range widens slowly as more are needed.
    let drawn = Cell::new(1usize);
    let sample = |random: &mut Random| {
        let bits = 4 + drawn.replace(drawn.get() + 1).ilog2() as usize;
        field.big_integer(&random.integer(bits))
    };
    over_field(field, f, &sample, univariate)
}

fn over_field<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
    sample: Sampler<'_, F::Element>,
    univariate: Univariate<'_, F::Element>,
) -> Result<Vec<Terms<F::Element>>> {
    let dense = Dense(field);
    if f.occurring().len() == 1 {
        return in_one_variable(field, f, |f| univariate(dense.monic(f)?));
    }
    let recurse = |g: &Terms<F::Element>| over_field(field, g, sample, univariate);
    if let Some(factors) = collinear::factors(field, f, &recurse)? {
        return Ok(factors);
    }
    let order = match survey(field, f)? {
        Survey::Order(order) => order,
        Survey::Split([a, b]) => return Ok([recurse(&a)?, recurse(&b)?].concat()),
    };

    if let Some([a, b]) = split_inseparable(field, f, order[0])? {
        return Ok([recurse(&a)?, recurse(&b)?].concat());
    }

    let lex = Lex::from_terms(field, f, &order);
    let mut lifting = Lifting { field, sample, random: Random::new(0) };
    let mut needs_slant = false;
    for attempt in 0..ATTEMPTS {
        // Factor on a line.
        let point = lifting.point(order.len() - 1);
        let on_plane = lex.clone().evaluate_tail(field, &point[1..])?;
        let on_line = on_plane.evaluate_last(field, &point[0])?.dense(field)?;
        if on_line.len() <= lex.degree(0) || !dense.is_squarefree(&on_line)? {
            continue;
        }
        let local = univariate(dense.monic(&on_line)?)?;
        if local.len() as u64 > FEW_FACTORS + 2 * attempt {
            continue;
        }

        if local.len() == 1 {
            return Ok(vec![f.clone()]);
        }

        // Group on a plane through that line.
        let plane = if needs_slant {
            slanted_plane(field, &lex, &point, &lifting.point(point.len()))?
        } else {
            next_plane(field, &mut Progression::new(field, &on_plane, &[])?, &point[0])?
        };
        let Some(local) = subsets::recombine(field, &plane, &local)? else { continue };
        if local.len() == 1 {
            return Ok(vec![f.clone()]);
        }

        // Lift to the whole space.
        if let Some(factors) = lifting.factors(f, &order, &point, local)? {
            let whole = product(field, &factors)?;
            let scale = field.div(&f.coefficients[0], &whole.coefficients[0])?;
            if whole.scaled(field, &scale, Side::Left).sub(field, f).is_empty() {
                return Ok(factors);
            }
        }
        needs_slant = order.len() > 2;
    }
    Err(Error::undecided(format!(
        "no point of {field:?} was found from which to factor this polynomial in several variables"
    )))
}

/// The product of the factors whose derivative by `main` is zero, and its cofactor, if there are
/// both. Such a factor keeps every image in that variable from being square-free.
fn split_inseparable<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
    main: usize,
) -> Result<Option<[Terms<F::Element>; 2]>> {
    let whole = PolynomialRing::new(field.clone(), vec![""; f.variables()]).wrap(f.clone());
    if field.characteristic().is_some_and(|p| p.is_zero() || p > whole.degrees()[main].into()) {
        return Ok(None);
    }
    let inseparable = whole.gcd(&whole.derivative(main)?)?;
    if inseparable.degree() == Some(0) || inseparable.degree() == whole.degree() {
        return Ok(None);
    }
    Ok(Some([whole.checked_div(&inseparable)?.into_terms(), inseparable.into_terms()]))
}

/// `f` with the variables after the first at `point + y*direction`.
fn slanted_plane<F: Ring>(
    field: &F,
    f: &Lex<F::Element>,
    point: &[F::Element],
    direction: &[F::Element],
) -> Result<Bivariate<F::Element>> {
    let dense = Dense(field);
    let line: Vec<_> = point
        .iter()
        .zip(direction)
        .map(|(start, slope)| dense.trim(vec![start.clone(), slope.clone()]))
        .collect();
    let height = f.iter().map(|(e, _)| e[1..].iter().sum::<usize>()).max().unwrap_or(0);
    reserve_for::<F::Element>((height + 1).saturating_mul(f.degree(0) + 1))?;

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
