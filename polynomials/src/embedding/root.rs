//! The principal root of a polynomial: the one with the greatest real part, and of those the one
//! with the greatest imaginary part. It is isolated when first needed, and refined by Newton's
//! iteration.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use krull_algebra_traits::Result;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::isolation::{Isolated, isolate_all, isolate_radical};
use super::{Embedded, Size, settle};
use crate::enclosure::{Interval, Rectangle, bit_length};

/// One complex root of a monic square-free polynomial.
pub(crate) struct Root {
    polynomial: Arc<[Embedded]>,
    /// A monic multiple of the polynomial, whose coefficients may be much simpler.
    multiple: Option<Arc<[Embedded]>>,
    size: OnceLock<Size>,
    /// `None` stands for the principal root, before it has been looked for.
    place: Mutex<Option<Isolated>>,
}

impl Root {
    /// The principal root of `polynomial`, which divides `multiple`.
    pub(crate) fn principal(
        polynomial: Vec<Embedded>,
        multiple: Option<Vec<Embedded>>,
    ) -> Arc<Self> {
        Arc::new(Self {
            polynomial: polynomial.into(),
            multiple: multiple.map(Arc::from),
            size: OnceLock::new(),
            place: Mutex::new(None),
        })
    }

    pub(super) fn polynomial(&self) -> &[Embedded] {
        &self.polynomial
    }

    pub(super) fn size(&self) -> &Size {
        self.size.get_or_init(|| {
            let own = Size::of_roots(&self.polynomial);
            match self.multiple.as_deref().map(Size::of_roots) {
                Some(inherited) if inherited.degree <= own.degree => inherited,
                _ => own,
            }
        })
    }

    /// The position of the one polynomial among `factors` that vanishes at this root.
    pub(crate) fn vanishing_factor(&self, factors: &[Vec<Embedded>]) -> Result<usize> {
        let mut candidates: Vec<_> = (0..factors.len()).collect();
        settle(|precision| {
            let (root, mut left) = (self.enclose(precision)?, Vec::new());
            for &i in &candidates {
                let factor = factors[i].iter().map(|c| c.enclose(precision));
                if !root.value_of(&factor.collect::<Result<Vec<_>>>()?)?.excludes_zero() {
                    left.push(i);
                }
            }
            candidates = left;
            Ok(if let [only] = candidates[..] { Some(only) } else { None })
        })
    }

    /// An enclosure, which shrinks to the root as `precision` grows.
    pub(super) fn enclose(&self, precision: u64) -> Result<Rectangle> {
        let place = || self.place.lock().unwrap_or_else(PoisonError::into_inner);
        let known = place().clone();
        let mut isolated = known.map_or_else(|| self.isolate_principal(), Ok)?;
        if isolated.precision < precision {
            self.sharpen(&mut isolated, precision)?;
        }
        let enclosure = isolated.enclosure.with_precision(precision);
        *place() = Some(isolated);
        Ok(enclosure)
    }

    fn isolate_principal(&self) -> Result<Isolated> {
        let n = self.polynomial.len() - 1;
        if self.polynomial[1..n].iter().all(Embedded::is_zero) {
            return isolate_radical(&self.polynomial[0], n);
        }
        let mut contenders = isolate_all(&self.polynomial)?;
        let mut best = contenders.swap_remove(0);

        // A first pass by the enclosures alone spares the proofs of ties among the losers.
        let lead = |a: &Isolated, b: &Isolated| (&a.enclosure.re - &b.enclosure.re).sign();
        for contender in &mut contenders {
            if lead(contender, &best) == Some(Ordering::Greater) {
                std::mem::swap(contender, &mut best);
            }
        }
        for contender in contenders {
            if lead(&contender, &best) != Some(Ordering::Less)
                && self.sibling(&contender).compare(&self.sibling(&best))?.is_gt()
            {
                best = contender;
            }
        }
        Ok(best)
    }

    /// Any root of the same polynomial, as a number.
    fn sibling(&self, place: &Isolated) -> Embedded {
        let root = Self {
            polynomial: self.polynomial.clone(),
            multiple: self.multiple.clone(),
            size: self.size.clone(),
            place: Mutex::new(Some(place.clone())),
        };
        let identity = [BigRational::zero(), BigRational::one()].map(Embedded::rational);
        Embedded::polynomial_in(Arc::new(root), identity.into())
    }

    /// Newton's iteration. A polynomial of degree `n` has a root within `n*|f(z)/f'(z)|` of any `z`,
    /// and it is this root if that disc lies where there is no other.
    fn sharpen(&self, isolated: &mut Isolated, precision: u64) -> Result<()> {
        let f = self.polynomial.iter().map(|c| c.enclose_accurately(precision));
        let f = f.collect::<Result<Vec<_>>>()?;
        let times = |k: usize| &f[k] * &Rectangle::real(Interval::integer(k, precision));
        let derivative: Vec<_> = (1..f.len()).map(times).collect();

        let mut z = isolated.enclosure.with_precision(precision).midpoint();
        for _ in 0..2 * bit_length(precision as usize) {
            let value = z.value_of(&f)?;
            if value.is_zero() && isolated.holds(&z) {
                isolated.enclosure = z;
                break;
            }
            let Ok(step) = value.over(&z.value_of(&derivative)?) else { break };
            let reach = step.upper_scale() + bit_length(f.len());
            if isolated.holds(&z.widened(reach)) {
                isolated.enclosure = z.widened_like(reach, &isolated.enclosure);
            }
            let is_settled = step.upper_scale() + i128::from(precision) < z.upper_scale() + 8;
            z = (&z - &step).midpoint();
            if is_settled || !value.excludes_zero() {
                break;
            }
        }
        isolated.precision = precision;
        Ok(())
    }
}

impl fmt::Debug for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the principal root")
    }
}
