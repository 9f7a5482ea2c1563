//! The remainder of a Weierstrass division as an element of an [`Algebra`]: van der Hoeven's
//! Theorems 5 and 6.
//!
//! The remainder of `g` by `f` is the polynomial in `z` that agrees with `g` at the infinitesimal
//! roots of `f`, to the order of each. The paper computes with those roots, and ends with their
//! symmetric functions. Here conjugate roots are never parted, so all that is formed is symmetric
//! from the start, and needs no algebraic number or fractional exponent.
//!
//! A *piece* is a monic factor of the Weierstrass polynomial of `f`, and a polynomial modulo it
//! stands for the values at its roots. When its roots turn out to differ in some respect, it is
//! split, as in Della Dora, Dicrescenzo and Duval's dynamic evaluation.
//!
//! The operands live *upstairs*, in a second algebra that has `z` as a variable. Each generator
//! there has its [`residue`] modulo a piece, whose coefficients are new generators here. So are the
//! coefficients of the Weierstrass polynomial. The [`euclid`]ean algorithm does the rest.

mod euclid;
mod residue;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::Remainder;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, RationalFunction};

use super::algebra::are_same;
use super::{Algebra, optional, outside};
use crate::factors::factors;
use crate::weierstrass::Regular;
use euclid::{Attempt, Interruption, Inverse};

/// A divisor may vanish at a root to this order at most.
const MAX_ORDER: usize = 24;

/// What is done with each piece. It changes nothing if it is interrupted.
type Step<'a, R> = &'a mut dyn FnMut(&mut Algebra<R>, &RationalFunction<R>) -> Attempt<(), R>;

/// What an algebra keeps for its divisions. Polynomials in `z` are fractions of its own field.
#[derive(Clone)]
pub(super) struct Divisions<R: Factoring> {
    upstairs: Algebra<R>,
    divisors: Vec<Divisor<R>>,
    residues: Vec<residue::Known<R>>,
    /// A dividend, a divisor and their remainder.
    remainders: Vec<[RationalFunction<R>; 3]>,
}

/// A series upstairs that is regular in `z`.
#[derive(Clone)]
struct Divisor<R: Ring> {
    series: PowerSeries<R>,
    element: RationalFunction<R>,
    /// Their product is its Weierstrass polynomial.
    pieces: Vec<RationalFunction<R>>,
}

impl<R: Factoring> Divisor<R> {
    fn has(&self, piece: &RationalFunction<R>) -> bool {
        self.pieces.iter().any(|own| are_same(own, piece))
    }
}

/// The ring with one more variable, the last.
pub(super) fn ring_above<R: Ring>(ring: &PowerSeriesRing<R>) -> PowerSeriesRing<R> {
    let z = format!("#z{}", ring.names().len());
    PowerSeriesRing::new(ring.base().clone(), ring.names().iter().chain([&z]))
}

impl<R: Factoring> Algebra<R> {
    /// The coefficient of `z^power` in a remainder, at `arguments`.
    pub(super) fn remainder_coefficient(
        &mut self,
        remainder: &Remainder<R>,
        power: usize,
        arguments: &[PowerSeries<R>],
    ) -> Result<RationalFunction<R>> {
        if !self.has_calculus() {
            return Err(outside());
        }
        let [dividend, divisor] = remainder.at(&self.upstairs().ring, arguments)?;
        let remainder = self.remainder(&dividend, &divisor)?;
        Ok(self.coefficients(&remainder)?.get(power).cloned().unwrap_or_else(|| self.field.zero()))
    }

    fn divisions(&mut self) -> &mut Divisions<R> {
        let (ring, effort) = (&self.ring, self.effort);
        self.divisions.get_or_insert_with(|| {
            let mut upstairs = Self::new(ring_above(ring), effort);
            upstairs.main = Some(ring.names().len());
            Box::new(Divisions {
                upstairs,
                divisors: Vec::new(),
                residues: Vec::new(),
                remainders: Vec::new(),
            })
        })
    }

    fn upstairs(&mut self) -> &mut Self {
        &mut self.divisions().upstairs
    }

    /// The remainder of `g` by `f`, by Hermite's interpolation: one piece after the other.
    fn remainder(&mut self, g: &PowerSeries<R>, f: &PowerSeries<R>) -> Result<RationalFunction<R>> {
        let (above, below) = (self.upstairs().element(g)?, self.upstairs().element(f)?);
        let is_same = |[g, f, _]: &&[_; 3]| are_same(g, &above) && are_same(f, &below);
        if let Some([.., known]) = self.divisions().remainders.iter().find(is_same) {
            return Ok(known.clone());
        }

        // `remainder` is right modulo `product`, that of the pieces so far.
        let (mut remainder, mut product) = (self.field.zero(), self.field.one());
        let pieces = self.pieces(f)?;
        self.for_each_piece(pieces, &mut |algebra, piece| {
            // Where `product` has these roots already, one more derivative must agree.
            let (mut wanted, mut given, mut factor) =
                (above.clone(), remainder.clone(), product.clone());
            let inverse = loop {
                if let Inverse::Found(inverse) = algebra.inverse(&factor, piece)? {
                    break inverse;
                }
                wanted = algebra.derivative_upstairs(&wanted)?;
                (given, factor) =
                    (algebra.derivative_by_z(&given)?, algebra.derivative_by_z(&factor)?);
            };
            let lacking = algebra.residue(&wanted, piece)? - given;
            remainder += &product * algebra.reduced(&(lacking * inverse), piece)?;
            product *= piece;
            Ok(())
        })?;
        self.divisions().remainders.push([above, below, remainder.clone()]);
        Ok(remainder)
    }

    /// Takes a `step` for each of the `pieces`, which are split until their roots are distinct and
    /// all go the same way through it.
    fn for_each_piece(
        &mut self,
        mut pieces: Vec<RationalFunction<R>>,
        step: Step<'_, R>,
    ) -> Result<()> {
        while let Some(piece) = pieces.pop() {
            let slope = self.derivative_by_z(&piece)?;
            match self.inverse(&slope, &piece).and_then(|_| step(self, &piece)) {
                Ok(()) => {}
                Err(Interruption::Split(factor)) => {
                    pieces.extend([self.div_rem(&piece, &factor)?.0, factor]);
                }
                Err(Interruption::Failed(error)) => return Err(error),
            }
        }
        Ok(())
    }

    /// Monic polynomials whose product is the Weierstrass polynomial of `f`.
    fn pieces(&mut self, f: &PowerSeries<R>) -> Result<Vec<RationalFunction<R>>> {
        let mut pieces = Vec::new();
        for series in self.upstairs().visible_factors(f)? {
            let element = self.upstairs().element(&series)?;
            let known =
                self.divisions().divisors.iter().find(|own| are_same(&own.element, &element));
            if let Some(known) = known {
                pieces.extend_from_slice(&known.pieces);
                continue;
            }
            let own = self.prepare(&series, &element)?;
            pieces.extend_from_slice(&own);
            self.divisions().divisors.push(Divisor { series, element, pieces: own });
        }
        Ok(pieces)
    }

    /// Series that are no units and whose product is a unit times `f`: the factors in its
    /// expression, and then those of each as a polynomial in the generators.
    fn visible_factors(&mut self, f: &PowerSeries<R>) -> Result<Vec<PowerSeries<R>>> {
        let mut all = Vec::new();
        for series in factors(f)? {
            let element = self.element(&series)?;
            let has_unit_below = !self.vanishes_at_origin(element.denominator())?;
            let Some(product) = optional(element.numerator().factor())?.filter(|_| has_unit_below)
            else {
                all.push(series);
                continue;
            };
            let mut powers = product.factors().to_vec();
            for (position, &exponent) in product.monomial().iter().enumerate() {
                powers.push((self.field.base().variable(position)?, exponent));
            }
            for (factor, multiplicity) in
                powers.iter().filter(|(_, multiplicity)| *multiplicity > 0)
            {
                if self.vanishes_at_origin(factor)? {
                    all.extend(std::iter::repeat_n(self.series(factor)?, *multiplicity as usize));
                }
            }
        }
        Ok(all)
    }

    /// The pieces of `f`, whose expression shows no factors. `element` is `f` upstairs.
    fn prepare(
        &mut self,
        f: &PowerSeries<R>,
        element: &RationalFunction<R>,
    ) -> Result<Vec<RationalFunction<R>>> {
        let (position, z) = (self.variables(), self.z()?);
        let degree = Regular::new(f, position)?.degree;
        if let Some(p) = self.as_polynomial_in_z(element)?
            && self.coefficients(&p)?.len() == degree + 1
        {
            return Ok(vec![self.monic(&p)?]);
        }

        let with_simple_roots = self.attempt(|algebra| {
            let top = f.ring().variable(position)?.pow(degree as u64);
            let piece = z.pow(degree as u64)? - algebra.new_remainder(&top, f)?;
            if !algebra.shows_simple_roots(&piece)? {
                return Err(Error::undecided("the roots of a divisor are not told apart"));
            }
            let divisor = Divisor {
                series: f.clone(),
                element: element.clone(),
                pieces: vec![piece.clone()],
            };
            algebra.divisions().divisors.push(divisor);
            algebra.add_vanishing(element.numerator(), &piece)?;
            Ok(vec![piece])
        });
        match with_simple_roots {
            Err(error @ Error::Undecided(_)) if degree > 1 => {
                self.with_repeated_roots(f)?.ok_or(error)
            }
            pieces => pieces,
        }
    }

    /// The pieces of `f`, if it has a repeated root. That is a root of its derivative too.
    fn with_repeated_roots(
        &mut self,
        f: &PowerSeries<R>,
    ) -> Result<Option<Vec<RationalFunction<R>>>> {
        let (mut rest, mut repeated) = (f.clone(), Vec::new());
        let candidates = self.pieces(&f.derivative(self.variables())?)?;
        self.for_each_piece(candidates, &mut |algebra, piece| {
            let (mut derivative, mut multiplicity) = (algebra.upstairs().element(&rest)?, 0);
            loop {
                let value = algebra.residue(&derivative, piece)?;
                if let Inverse::Found(_) = algebra.inverse(&value, piece)? {
                    break;
                }
                (derivative, multiplicity) =
                    (algebra.derivative_upstairs(&derivative)?, multiplicity + 1);
            }
            rest = rest.checked_div(&algebra.series_upstairs(piece)?.pow(multiplicity as u64))?;
            repeated.extend(std::iter::repeat_n(piece.clone(), multiplicity));
            Ok(())
        })?;
        if repeated.is_empty() {
            return Ok(None);
        }
        repeated.extend(self.pieces(&rest)?);
        Ok(Some(repeated))
    }

    fn derivative_upstairs(&mut self, f: &RationalFunction<R>) -> Result<RationalFunction<R>> {
        let z = self.variables();
        self.upstairs().derivative(f, z)
    }
}
