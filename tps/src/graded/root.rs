//! The root of index `n` of a series, a part at a time, in O(log n) relaxed products.
//!
//! The root `r` and the powers on the way to `r^n` by repeated squaring grow together. If the first
//! part `r0` commutes with the others, a new part `h` of `r` adds `k*r0^(k-1)*h` to `r^k`, and all
//! the rest of that part of `r^k` comes from earlier ones. So `h` is one exact division. Nothing else
//! need commute, whereas Newton's iteration would gain only one degree in a step.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::Terms;

use super::{Graded, Order, Parts, Relaxed, Sign, Slice, Sum};
use crate::roots::singular_index;

/// The state of one root.
pub struct Root<E> {
    /// From the root itself up to its power of the full index.
    powers: Vec<Power<E>>,
    divisor: Divisor<E>,
    /// How many parts are known, counted from the first.
    known: usize,
}

/// `r^k`. After the first, each is the one before times the one at `partner`.
struct Power<E> {
    partner: usize,
    order: Order,
    /// `r0^k`.
    first: Parts<E>,
    /// `k*r0^(k-1)`.
    slope: Parts<E>,
    /// The later parts.
    rest: Parts<E>,
    relaxed: Relaxed<E>,
}

/// How to divide by `n*r0^(n-1)`.
enum Divisor<E> {
    /// It has this inverse.
    Unit(Parts<E>),
    /// `r0^(n-1)` has this inverse, and the index is no zero divisor.
    Index(Parts<E>, u64),
    /// It is this polynomial over a domain.
    Exact(Terms<E>),
}

impl<E: Clone + Send + Sync> Root<E> {
    /// Begins the root whose first part is `first`.
    pub fn new<R: Ring<Element = E>>(
        graded: Graded<'_, R>,
        first: &Polynomial<R>,
        index: u64,
    ) -> Result<Self> {
        let power = |exponent: u64, partner| -> Result<_> {
            let lower = first.pow(exponent - 1)?;
            Ok(Power {
                partner,
                order: first.degree().unwrap_or(0) * exponent as usize,
                first: graded.from_terms(lower.checked_mul(first)?.raw()),
                slope: graded.from_terms(first.ring().mul_integer(&lower, &exponent.into()).raw()),
                rest: Parts::default(),
                relaxed: Relaxed::default(),
            })
        };
        let divisor = Divisor::new(graded, &first.pow(index - 1)?, index)?;
        let mut powers = vec![power(1, 0)?];
        for bit in (0..index.ilog2()).rev() {
            powers.push(power((index >> bit) & !1, powers.len() - 1)?);
            if (index >> bit) & 1 == 1 {
                powers.push(power(index >> bit, 0)?);
            }
        }
        Ok(Self { powers, divisor, known: 1 })
    }

    /// How many parts are known, counted from the first.
    pub fn known(&self) -> usize {
        self.known
    }

    /// The known parts after the first.
    pub fn rest(&self) -> Slice<'_, E> {
        self.powers[0].rest.all()
    }

    /// Finds one more part, from as many of the `radicand`. After an error, no more can be found.
    pub fn advance<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        radicand: Slice<'_, E>,
    ) -> Result<()> {
        let settled = self.settled_parts(graded)?;
        let degree = self.powers[self.powers.len() - 1].order + self.known;
        if let Some(first) = self.powers[0].first.all().pieces().next() {
            graded.check_commutes(&first.coefficients[0], radicand.slice(degree..degree + 1))?;
        }

        let mut excess = Sum::default();
        excess.add(Sign::Plus, radicand).add(Sign::Minus, settled[settled.len() - 1].all());
        let excess = graded.evaluate(&excess, degree..degree + 1)?;
        let part = self.divisor.divide(graded, excess).map_err(|e| {
            let known = self.known;
            e.context(format_args!("the root is no power series: in degree {known} from its first"))
        })?;

        for (power, settled) in self.powers.iter_mut().zip(&settled) {
            let (mut sum, degree) = (Sum::default(), power.order + self.known);
            sum.add(Sign::Plus, settled.all());
            sum.add_product(Sign::Plus, power.slope.all(), part.all());
            graded.append(&mut power.rest, graded.evaluate(&sum, degree..degree + 1)?);
        }
        self.known += 1;
        Ok(())
    }

    /// The next part of each power, if that of the root were zero.
    fn settled_parts<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
    ) -> Result<Vec<Parts<E>>> {
        let mut settled = vec![Parts::default()];
        for i in 1..self.powers.len() {
            let (lower, higher) = self.powers.split_at_mut(i);
            let Power { partner, order, relaxed, .. } = &mut higher[0];
            let (a, b, degree) = (&lower[i - 1], &lower[*partner], *order + self.known);

            let mut sum = Sum::default();
            let factors = [a, b].map(|own| (own.rest.all(), own.order + 1));
            relaxed.add_to(graded, &mut sum, Sign::Plus, factors, degree)?;
            sum.add_product(Sign::Plus, settled[i - 1].all(), b.first.all());
            sum.add_product(Sign::Plus, a.first.all(), settled[*partner].all());
            let part = graded.evaluate(&sum, degree..degree + 1)?;
            drop(sum);
            settled.push(part);
        }
        Ok(settled)
    }
}

impl<E: Clone + Send + Sync> Divisor<E> {
    /// The divisor `index * power`.
    fn new<R: Ring<Element = E>>(
        graded: Graded<'_, R>,
        power: &Polynomial<R>,
        index: u64,
    ) -> Result<Self> {
        let (ring, n) = (graded.ring, index.into());
        match ring.div_integer(&ring.zero(), &n) {
            Err(Error::Undefined(_)) => return Err(singular_index(ring, index)),
            regular => regular?,
        };
        let is_exact = ring.kind() >= RingKind::Domain && !power.is_zero();
        let constant =
            if power.degree() == Some(0) { power.value_at_origin() } else { ring.zero() };
        let inverse = match ring.inverse(&constant) {
            Err(Error::Undefined(_) | Error::Undecided(_)) if is_exact => {
                return Ok(Self::Exact(power.ring().mul_integer(power, &n).raw().clone()));
            }
            Err(Error::Undefined(_)) => {
                return Err(Error::undecided(format!(
                    "over {:?}, the first part of a series that is no unit does not determine its roots",
                    power.ring().base()
                )));
            }
            inverse => inverse?,
        };
        match ring.div_integer(&inverse, &n) {
            Err(Error::Undefined(_)) => Ok(Self::Index(graded.constant(inverse), index)),
            inverse => Ok(Self::Unit(graded.constant(inverse?))),
        }
    }

    fn divide<R: Ring<Element = E>>(
        &self,
        graded: Graded<'_, R>,
        mut part: Parts<E>,
    ) -> Result<Parts<E>> {
        let ring = graded.ring;
        match self {
            Self::Unit(inverse) => {
                graded.scale(&mut part, inverse, Side::Left);
                Ok(graded.cancelled(part))
            }
            Self::Index(inverse, index) => {
                graded.scale(&mut part, inverse, Side::Left);
                let divide = |c: &E| ring.div_integer(c, &(*index).into());
                Ok(graded.from_terms(&graded.to_terms(part.all())?.try_map(ring, divide)?))
            }
            Self::Exact(divisor) => match graded.to_terms(part.all())?.exact_div(ring, divisor)? {
                Some(quotient) => Ok(graded.from_terms(&quotient)),
                None => Err(Error::undefined("a division by its first part is not exact")),
            },
        }
    }
}
