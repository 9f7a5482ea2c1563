//! Several variables over a finite field with enough points.
//!
//! A line seldom keeps a polynomial irreducible over a finite field, but a general plane does
//! (Kaltofen, 1995). So the factors on a line are grouped into those on a plane before they are
//! lifted. The plane of two variables is cheaper than a slanted one, and is tried first.

use krull_algebra_traits::internal::{Random, Side, power};
use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::{poll, reserve_for};

use super::{ATTEMPTS, Survey, product, subsets, survey};
use crate::dense::Dense;
use crate::factor::lifting::bivariate::Bivariate;
use crate::factor::lifting::sparse::{Lifting, next_plane};
use crate::factor::{FiniteField, collinear, in_one_variable};
use crate::gcd::{Lex, Progression};
use crate::sparse::Terms;
use crate::{Factoring, PolynomialRing};

/// Grouping tries subsets, so at first an image with more factors than this is passed over.
const FEW_FACTORS: u64 = 12;

/// The irreducible factors of a square-free polynomial over a finite field. It is `Undecided` if
/// the field has no good point.
pub(crate) fn over_prime_field<F: Factoring>(
    field: &F,
    f: &Terms<F::Element>,
) -> Result<Vec<Terms<F::Element>>> {
    let (finite, dense) = (FiniteField::new(field)?, Dense(field));
    if f.occurring().len() == 1 {
        return in_one_variable(field, f, |f| finite.factor(&dense.monic(f)?));
    }
    let recurse = |g: &Terms<F::Element>| over_prime_field(field, g);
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
    let sample = |random: &mut Random| finite.random(random);
    let mut lifting = Lifting { field, sample: &sample, random: Random::new(0) };
    let mut needs_slant = false;
    for attempt in 0..ATTEMPTS {
        // Factor on a line.
        let point = lifting.point(order.len() - 1);
        let on_plane = lex.clone().evaluate_tail(field, &point[1..])?;
        let on_line = on_plane.evaluate_last(field, &point[0])?.dense(field)?;
        if on_line.len() <= lex.degree(0) || !dense.is_squarefree(&on_line)? {
            continue;
        }
        let local = finite.factor(&dense.monic(&on_line)?)?;
        if local.len() as u64 > FEW_FACTORS + 2 * attempt {
            continue;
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
    if field.characteristic() > Some(whole.degrees()[main].into()) {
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
