//! Blowing up a plane curve until each branch is smooth, alone, and tangent to no exceptional line.
//!
//! By Max Noether's formula, delta is the sum of `m*(m - 1)/2` over the multiplicities `m` that are
//! met. The characteristic exponents of a branch follow from its own multiplicities, by retracing
//! its blow-ups from the smooth end. Neither step depends on the characteristic of the field.

use krull_algebra_traits::Result;
use krull_polynomials::Factoring;
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

use super::germ::Germ;

#[derive(Clone, Debug, Default)]
pub(super) struct Resolution {
    pub(super) delta: BigInt,
    /// The characteristic exponents of each branch, after its multiplicity.
    pub(super) branches: Vec<Vec<usize>>,
}

/// A change of coordinates on the way to a point.
#[derive(Clone, Copy)]
enum Step {
    /// `x` and `y` are exchanged.
    Swap,
    /// `y → x*y`, so many times.
    BlowUps(usize),
    /// `y → y + c`, for a `c` that is not 0.
    Shift,
}

/// The origin, or a point that is infinitely near to it.
struct Point<R: Factoring> {
    germ: Germ<R>,
    /// Whether `x = 0` and `y = 0` are exceptional lines.
    is_exceptional: [bool; 2],
    path: Vec<Step>,
}

/// The resolution, unless the precision of `germ` is too low for it.
pub(super) fn resolve<R: Factoring>(germ: Germ<R>) -> Result<Option<Resolution>> {
    let mut resolution = Resolution::default();
    let mut pending = vec![Point { germ, is_exceptional: [false; 2], path: Vec::new() }];
    while let Some(point) = pending.pop() {
        poll(256 + point.path.len())?;
        let Some(multiplicity) = point.germ.multiplicity() else { return Ok(None) };
        pending.extend(resolution.blow_up(&point, multiplicity)?);
    }
    resolution.branches.sort();
    Ok(Some(resolution))
}

impl Resolution {
    /// Records the branches that end at `point`, and returns the points where the others go on.
    fn blow_up<R: Factoring>(
        &mut self,
        point: &Point<R>,
        multiplicity: usize,
    ) -> Result<Vec<Point<R>>> {
        let Point { germ, is_exceptional, path } = point;
        let (tangents, mut next) = (germ.tangents(multiplicity)?, Vec::new());
        let (mut ended, mut count) = (tangents.simple, 1);

        for slope in &tangents.multiple {
            next.push(Point {
                germ: germ.blown_up(multiplicity, 1)?.at(Some(slope))?,
                is_exceptional: [true, false],
                path: [path, &[Step::BlowUps(1), Step::Shift][..]].concat(),
            });
        }
        for (axis, &contact) in tangents.axes.iter().enumerate() {
            if contact == 0 || (contact == 1 && !is_exceptional[axis]) {
                ended += contact;
                continue;
            }
            let (mut germ, mut path) = (germ.clone(), path.clone());
            if axis == 0 {
                germ = germ.swapped()?;
                path.push(Step::Swap);
            }
            if contact == multiplicity {
                count = germ.run_length(multiplicity);
            }
            path.push(Step::BlowUps(count));
            let germ = germ.blown_up(multiplicity, count)?.at(None)?;
            next.push(Point { germ, is_exceptional: [true, is_exceptional[axis]], path });
        }

        let pairs = BigInt::from(multiplicity) * (multiplicity - 1) / 2;
        self.delta += pairs * count * germ.conjugates();
        if ended > 0 {
            let (exponents, copies) = (retrace(path), ended.saturating_mul(germ.conjugates()));
            reserve_for::<[usize; 8]>(copies)?;
            self.branches.extend(std::iter::repeat_n(exponents, copies));
        }
        Ok(next)
    }
}

/// The multiplicity and the characteristic exponents of a branch that is smooth at the end of
/// `path`, and transversal there to the exceptional lines.
fn retrace(path: &[Step]) -> Vec<usize> {
    // The orders of the coordinates on the branch. Only those of exceptional lines are ever read.
    let (mut x, mut y, mut exponents) = (1, 1, vec![1]);
    for step in path.iter().rev() {
        match *step {
            Step::Swap => (x, y) = (y, x),
            Step::Shift => y = 0,
            Step::BlowUps(count) => {
                // Before each of them, the multiplicity was the order of `x`.
                blow_down(&mut exponents, x);
                exponents[1..].iter_mut().for_each(|e| *e += (count - 1) * x);
                y += count * x;
            }
        }
    }
    exponents
}

/// Turns the exponents of a strict transform into those of a branch with this `multiplicity`.
fn blow_down(exponents: &mut Vec<usize>, multiplicity: usize) {
    let lower = std::mem::replace(&mut exponents[0], multiplicity);
    // Unless it divides the new multiplicity, that is already the first exponent.
    if multiplicity > lower && multiplicity.is_multiple_of(lower) {
        exponents.insert(1, multiplicity);
    }
    exponents[1..].iter_mut().for_each(|e| *e += lower);
}
