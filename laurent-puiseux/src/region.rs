//! Regions of exponents that hold all that a finite request can depend on.
//!
//! A linear form that is not negative on any ray only grows as terms are multiplied. So a term that
//! passes the form's largest value on the request has no say in it. Several forms together cut out
//! far less than the degree in the rays does alone.

use krull_algebra_traits::Ring;
use krull_algebra_traits::internal::ByValue;
use krull_ground::Rationals;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::GridSeries;
use crate::exponents::{
    Exponents, are_equal, degree, dot, greatest, least, negated, scaled, unit, whole,
};

/// The terms that are asked for.
#[derive(Clone, Copy)]
pub(crate) enum Request<'a> {
    /// Every term.
    All,
    /// The one with these exponents.
    Term(&'a [BigRational]),
    /// Those of at most this total degree.
    Degree(&'a BigRational),
    /// Those whose absolute exponents add to at most this.
    Window(&'a BigRational),
}

impl Request<'_> {
    /// Whether the term with these exponents is among them.
    pub(crate) fn has(self, exponents: &[BigRational]) -> bool {
        match self {
            Self::All => true,
            Self::Term(own) => are_equal(own, exponents),
            Self::Degree(bound) => ByValue::of(&degree(exponents)) <= ByValue::of(bound),
            Self::Window(size) => {
                let distance = exponents.iter().map(Signed::abs).sum();
                ByValue::of(&distance) <= ByValue::of(size)
            }
        }
    }

    /// The largest value of `form` on these terms, if it has one.
    fn maximum(self, form: &[BigRational]) -> Option<BigRational> {
        match self {
            Self::All => None,
            Self::Term(exponents) => Some(dot(form, exponents)),
            Self::Degree(bound) => form.iter().all(|w| *w == whole(1)).then(|| bound.clone()),
            Self::Window(size) => Some(greatest(form.iter().map(Signed::abs)) * size),
        }
    }
}

/// The values of all the forms of a [`Region`] at some exponents, and then those exponents, each
/// scaled to an integer. Places add as exponents do, and sort by the degree in the rays.
pub(crate) type Place = Vec<i128>;

/// Linear forms that are not negative on a cone, each with an upper bound. The first is positive.
pub(crate) struct Region {
    /// With integer entries, for exponents that have been multiplied by `denominator`.
    forms: Vec<Exponents>,
    denominator: BigRational,
    pub(crate) bounds: Vec<i128>,
}

/// Entries fit in half the width of a [`Place`], which leaves room for all sums of them.
fn narrow(n: &BigInt) -> Option<i128> {
    n.to_i64().map(i128::from)
}

impl Region {
    /// The region for a request that `reach` degrees in the rays of `f` hold. `None` if its
    /// numbers are too large.
    pub(crate) fn new<R: Ring, const RAMIFIED: bool>(
        f: &GridSeries<R, RAMIFIED>,
        request: Request<'_>,
        reach: usize,
    ) -> Option<Self> {
        let n = f.corner.len();
        let axes = (0..n).map(|j| unit(j, n));
        let weights = axes.clone().map(|axis| f.ring.term_order().key(&axis).remove(0)).collect();
        let mut candidates = vec![f.cone.height(n), vec![whole(1); n], weights];
        candidates.extend(axes.flat_map(|axis| [negated(&axis), axis]));
        candidates.extend_from_slice(f.cone.dual());

        let mut bounded: Vec<(Exponents, BigRational)> = Vec::new();
        for form in candidates {
            let steps: Vec<_> = f.cone.rays().iter().map(|ray| dot(&form, ray)).collect();
            if steps.iter().any(Signed::is_negative)
                || bounded.iter().any(|(own, _)| are_equal(own, &form))
            {
                continue;
            }
            let longest = greatest(steps);
            let within_reach = dot(&form, &f.corner) + longest * whole(reach);
            let bound = least(request.maximum(&form).into_iter().chain([within_reach]));
            bounded.push((form, bound.unwrap_or_default()));
        }

        let denominator = BigRational::from_integer(f.denominator.clone());
        let mut region = Self { forms: Vec::new(), denominator, bounds: Vec::new() };
        for (form, bound) in bounded {
            let scale = BigRational::from_integer(Rationals.common_denominator(form.iter()));
            region
                .bounds
                .push(narrow(&(bound * &scale * &region.denominator).floor().to_integer())?);
            region.forms.push(scaled(&form, &scale));
        }
        Some(region)
    }

    /// The value of each form at any vector.
    fn values(&self, vector: &[BigRational]) -> Vec<BigRational> {
        let vector = scaled(vector, &self.denominator);
        self.forms.iter().map(|form| dot(form, &vector)).collect()
    }

    /// Lower bounds for the forms on the terms from `corner` on.
    pub(crate) fn floor(&self, corner: &[BigRational]) -> Option<Vec<i128>> {
        self.values(corner).iter().map(|value| narrow(&value.ceil().to_integer())).collect()
    }

    /// The place of the exponents of a term.
    pub(crate) fn place(&self, exponents: &[BigRational]) -> Option<Place> {
        let entries = [self.values(exponents), scaled(exponents, &self.denominator)].concat();
        entries.iter().map(|e| narrow(e.numer()).filter(|_| e.is_integer())).collect()
    }

    /// The place of a constant.
    pub(crate) fn origin(&self) -> Place {
        vec![0; self.forms.len() + self.forms[0].len()]
    }

    /// The inverse of [`place`](Self::place).
    pub(crate) fn exponents(&self, place: &[i128]) -> Exponents {
        let exponent = |&e: &i128| BigRational::from_integer(e.into()) / &self.denominator;
        place[self.forms.len()..].iter().map(exponent).collect()
    }

    /// How many of `rays` can be added to `corner` within `bounds`, at most.
    pub(crate) fn reach(
        &self,
        corner: &[BigRational],
        rays: &[Exponents],
        bounds: &[i128],
    ) -> Option<usize> {
        // `counts[j][i]` is how often ray `i` alone fits under form `j`, if that limits it.
        let steps: Vec<_> = rays.iter().map(|ray| self.values(ray)).collect();
        let mut counts = Vec::new();
        for (j, start) in self.values(corner).into_iter().enumerate() {
            let room = (BigRational::from_integer(bounds[j].into()) - start).max(Zero::zero());
            let count = |step: &Vec<BigRational>| {
                let count = step[j].is_positive().then(|| (&room / &step[j]).to_integer());
                count.and_then(|count| count.to_usize()).unwrap_or(usize::MAX)
            };
            counts.push(steps.iter().map(count).collect::<Vec<_>>());
        }

        let by_one_form = counts.iter().map(|row| row.iter().copied().max().unwrap_or(0)).min()?;
        let each_ray = (0..rays.len()).filter_map(|i| counts.iter().map(|row| row[i]).min());
        Some(by_one_form.min(each_ray.fold(0, usize::saturating_add)))
    }
}
