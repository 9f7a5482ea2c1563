//! Recursive definitions whose solutions have poles or fractional exponents.
//!
//! A few steps of plain iteration suggest a corner, a cone and the first terms of each unknown. The
//! unknowns are then written on those with power series `g`, and so are the right sides. If they fit,
//! `g = G(g)` is a recursion among power series. The suggestion proves nothing: the right sides fit
//! by their construction, the recursion is checked part by part, and its first terms are compared.

use krull_algebra_traits::internal::{attempt, check_member};
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_ground::internal::lcm;
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::{Sign, Summands};
use krull_polynomials::Polynomial;
use krull_runtime::poll;

use crate::exponents::{Exponents, difference, unit};
use crate::{GridRing, GridSeries};

/// How many iterates are tried, beyond one for each unknown.
const ROUNDS: usize = 4;
/// How often the cone is widened to hold the right sides.
const WIDENINGS: usize = 6;
/// The most parts of an unknown that are taken from an iterate.
const MAX_HEAD: usize = 32;
/// So many parts are computed past those, to see that the equations are a recursion.
const TRIED_PARTS: usize = 2;

type Sides<'a, G> = &'a mut dyn FnMut(&[G]) -> Result<Vec<G>>;

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// The series `T` with `T = side(T)` that iteration from 0 tends to, or from 1 if the side has no
    /// value at 0. It is [`Error::Undecided`] unless each term of the side needs only earlier ones.
    ///
    /// The closure is called several times. It may divide by `T` and take roots of it, and must not
    /// read its terms. The time is that of
    /// [`PowerSeriesRing::fix`](krull_lazy_series::PowerSeriesRing::fix) in the rays.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = LaurentSeriesRing::new(Rationals, ["x"]);
    /// let [x] = ring.variables();
    /// let t = ring.fix(|t| Ok(1 / &x + t.inverse()?))?;
    /// assert_eq!(t.truncate(5)?.to_string(), "x^(-1) + x - x^3 + 2*x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fix(
        &self,
        mut side: impl FnMut(&GridSeries<R, RAMIFIED>) -> Result<GridSeries<R, RAMIFIED>>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        Ok(self.fix_system(1, |unknowns| Ok(vec![side(&unknowns[0])?]))?.swap_remove(0))
    }

    /// [`fix`](Self::fix) for `count` series that are defined in terms of one another.
    pub fn fix_system(
        &self,
        count: usize,
        mut sides: impl FnMut(&[GridSeries<R, RAMIFIED>]) -> Result<Vec<GridSeries<R, RAMIFIED>>>,
    ) -> Result<Vec<GridSeries<R, RAMIFIED>>> {
        self.iterate(count, &mut |unknowns| {
            poll(1 << 10)?;
            let sides = sides(unknowns)?;
            sides.iter().try_for_each(|side| check_member(self, side))?;
            if sides.len() != count {
                let cause = format!("there are {count} unknowns and {} equations", sides.len());
                return Err(Error::undefined(cause));
            }
            Ok(sides)
        })
    }

    fn iterate(
        &self,
        count: usize,
        sides: Sides<'_, GridSeries<R, RAMIFIED>>,
    ) -> Result<Vec<GridSeries<R, RAMIFIED>>> {
        if count == 0 {
            return sides(&[]);
        }
        // Without its expression, a finite sum is not multiplied out.
        let lazy = |all: Vec<GridSeries<R, RAMIFIED>>| -> Vec<_> {
            all.iter().map(|f| f.with(f.series.bare())).collect()
        };
        let mut guesses = lazy(match sides(&vec![self.zero(); count]) {
            Err(Error::Undefined(_)) => sides(&vec![self.one(); count])?,
            first => first?,
        });

        for _ in 0..ROUNDS + count {
            let images = lazy(sides(&guesses)?);
            if let Some(solution) = attempt(Frames::solve(guesses.clone(), &images, sides))? {
                return Ok(solution);
            }
            // A corner that is no term can fall with each step, where the least term stays.
            if guesses.iter().any(|f| f.series.is_zero_up_to(0) == Ok(true)) {
                let normalized = guesses.iter().map(GridSeries::normalized).collect::<Result<_>>();
                let solution = normalized.and_then(|own| Frames::solve(own, &images, sides));
                if let Some(solution) = attempt(solution)? {
                    return Ok(solution);
                }
            }
            guesses = images;
        }
        Err(no_recursion())
    }
}

fn no_recursion() -> Error {
    Error::undecided(
        "iterating the right side shows no solution in which each term follows from earlier ones",
    )
}

/// A corner for each unknown, and one cone for all.
struct Frames<R: Ring, const RAMIFIED: bool> {
    corners: Vec<Exponents>,
    /// It has the cone and the denominator.
    shared: GridSeries<R, RAMIFIED>,
}

/// The parts of an unknown that are taken as known.
struct Head<R: Ring> {
    terms: Polynomial<R>,
    length: usize,
}

impl<R: Ring, const RAMIFIED: bool> Frames<R, RAMIFIED> {
    /// The solution on the corners of `guesses` that begins as both they and their `images` do.
    fn solve(
        guesses: Vec<GridSeries<R, RAMIFIED>>,
        images: &[GridSeries<R, RAMIFIED>],
        sides: Sides<'_, GridSeries<R, RAMIFIED>>,
    ) -> Result<Vec<GridSeries<R, RAMIFIED>>> {
        let corners = guesses.iter().map(|f| f.corner.clone()).collect();
        let mut frames = Self { corners, shared: guesses[0].ring.one() };
        let images = frames.bounded(images)?;
        frames = frames.holding(&guesses)?.holding(&images)?;

        for widening in 0..WIDENINGS {
            // A substitution can move the rays towards an axis without end.
            if widening == WIDENINGS / 2 {
                frames = frames.with_axes()?;
            }
            let heads = Head::shared_by(&frames.encoded(&guesses)?, &frames.encoded(&images)?)?;
            let mut wider = None;
            let solution = frames.shared.series.ring().fix_system(heads.len(), |unknowns| {
                let unknowns = heads.iter().zip(unknowns).map(|(head, g)| head.continued_by(g));
                let sides = frames.bounded(&sides(&frames.decoded(unknowns))?)?;
                let needed = frames.holding(&sides)?;
                if needed.shared.cone == frames.shared.cone
                    && needed.shared.denominator == frames.shared.denominator
                {
                    return frames.encoded(&sides);
                }
                wider = Some(needed);
                Err(no_recursion())
            });
            match wider {
                Some(wider) => frames = wider,
                None => {
                    let solution = solution?;
                    heads.iter().zip(&solution).try_for_each(|(head, g)| head.confirm(g))?;
                    return Ok(frames.decoded(solution.into_iter()));
                }
            }
        }
        Err(no_recursion())
    }

    /// The same series, each with a corner that is not before that of its unknown.
    fn bounded(&self, all: &[GridSeries<R, RAMIFIED>]) -> Result<Vec<GridSeries<R, RAMIFIED>>> {
        let bounded = |(f, corner): (&GridSeries<R, RAMIFIED>, &Exponents)| {
            let is_early = f.ring.term_order().compare(&f.corner, corner).is_lt();
            if is_early || f.is_certainly_zero() { f.starting_at(corner) } else { Ok(f.clone()) }
        };
        all.iter().zip(&self.corners).map(bounded).collect()
    }

    /// The frames with a cone that also holds one [`bounded`](Self::bounded) series for each unknown.
    fn holding(&self, all: &[GridSeries<R, RAMIFIED>]) -> Result<Self> {
        let offset =
            |(f, corner): (&GridSeries<R, RAMIFIED>, &Exponents)| difference(&f.corner, corner);
        let offsets: Vec<_> = all.iter().zip(&self.corners).map(offset).collect();
        let series: Vec<_> = [&self.shared].into_iter().chain(all).collect();
        let cone = GridSeries::common_cone(&series, &offsets, &[])?;
        let denominator = series.iter().fold(1.into(), |all, f| lcm(&all, &f.denominator));
        Ok(Self {
            corners: self.corners.clone(),
            shared: self.shared.ring.frame_on(cone, denominator),
        })
    }

    /// The frames with every variable in their cone.
    fn with_axes(self) -> Result<Self> {
        let n = self.shared.corner.len();
        let axes: Vec<_> = (0..n).map(|j| unit(j, n)).collect();
        let cone = GridSeries::common_cone(&[&self.shared], &axes, &[])?;
        Ok(Self {
            shared: self.shared.ring.frame_on(cone, self.shared.denominator.clone()),
            ..self
        })
    }

    fn encoded(&self, all: &[GridSeries<R, RAMIFIED>]) -> Result<Vec<PowerSeries<R>>> {
        all.iter()
            .zip(&self.corners)
            .map(|(f, corner)| f.encoded(corner, &self.shared.cone))
            .collect()
    }

    fn decoded(&self, all: impl Iterator<Item = PowerSeries<R>>) -> Vec<GridSeries<R, RAMIFIED>> {
        let decoded = |(g, corner): (_, &Exponents)| GridSeries {
            corner: corner.clone(),
            ..self.shared.with(g)
        };
        all.zip(&self.corners).map(decoded).collect()
    }
}

impl<R: Ring> Head<R> {
    /// The parts of the `guesses` before the first that changes in any of them. One alone may stand
    /// still for a step, while it waits for the others.
    fn shared_by(guesses: &[PowerSeries<R>], images: &[PowerSeries<R>]) -> Result<Vec<Self>> {
        let changes: Vec<_> = guesses.iter().zip(images).map(|(f, g)| f - g).collect();
        let mut length = 0;
        'parts: while length < guesses[0].search_bound().min(MAX_HEAD) {
            for change in &changes {
                if !change.is_zero_up_to(length)? {
                    break 'parts;
                }
            }
            length += 1;
        }
        let head = |f: &PowerSeries<R>| match length {
            0 => Ok(Self { terms: f.ring().polynomials().zero(), length }),
            _ => Ok(Self { terms: f.truncate(length - 1)?, length }),
        };
        guesses.iter().map(head).collect()
    }

    /// `unknown` with these as its first parts, so that they can be read before it is defined.
    fn continued_by(&self, unknown: &PowerSeries<R>) -> PowerSeries<R> {
        let (ring, all) = (unknown.ring(), Summands::default());
        let tail = all.clone().plus(Sign::Plus, unknown).within(ring, self.length..usize::MAX);
        let whole = all.plus(Sign::Plus, &self.terms.clone().into()).plus(Sign::Plus, &tail);
        whole.total(ring).known_as(unknown)
    }

    /// Fails unless `solution` begins with these parts, and goes on past them.
    fn confirm(&self, solution: &PowerSeries<R>) -> Result<()> {
        solution.update(self.length + TRIED_PARTS)?;
        let change = solution.bare().checked_sub(&self.terms.clone().into())?;
        match self.length == 0 || change.is_zero_up_to(self.length - 1)? {
            true => Ok(()),
            false => Err(no_recursion()),
        }
    }
}
