//! The least term of a series whose leading terms cancel along a ray of degree 0.
//!
//! The *steep* rays are those of the first level of the term order, and the others span a face of
//! the cone. Sorted by its monomials in the steep rays, the series is a sum of *slices*, each a
//! series on that face. The slices come in the order of their weights, and finitely many share one.
//! So the least term is in the first slices that are not zero. Each is a derivative of the
//! expression, which lets a zero test dispose of infinitely many terms at once.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_runtime::poll;

use crate::exponents::{Exponents, Lexicographic, difference, sum};
use crate::{Cone, GridSeries};

/// The most slices that are examined.
const MAX_SLICES: usize = 256;

/// A slice that has not been examined.
struct Slice<R: Ring> {
    /// How often each ray divides it.
    multiples: Vec<usize>,
    /// The derivative of `g` by those rays, over their factorials.
    derivative: PowerSeries<R>,
}

fn no_expression() -> Error {
    Error::undecided("the terms along a ray of degree 0 have no closed form")
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// [`normalized`](Self::normalized), for a series with an expression that is not zero.
    pub(crate) fn normalized_by_slices(&self) -> Result<Self> {
        let (order, rays) = (self.ring.term_order(), self.cone.rays());
        let level_of = |i: usize| order.level(&rays[i]).unwrap_or_default().0;
        let level = (0..rays.len()).map(level_of).min().unwrap_or(0);
        let (steep, flat): (Vec<_>, Vec<_>) = (0..rays.len()).partition(|&i| level_of(i) == level);
        let weight = |corner: &Exponents| order.key(corner).swap_remove(level);

        // Take the slices by weight, up to the last that ties with one that is not zero.
        let whole = Slice { multiples: vec![0; rays.len()], derivative: self.series.clone() };
        let place = |corner: &Exponents| Lexicographic(order.key(corner));
        let mut pending = BTreeMap::from([(place(&self.corner), whole)]);
        let (mut found, mut examined) = (Vec::<Self>::new(), 0);
        while let Some(next) = pending.first_entry() {
            let corner = self.cone.point(&self.corner, &next.get().multiples);
            let is_later =
                |f: &Self| ByValue::of(&weight(&corner)) > ByValue::of(&weight(&f.corner));
            if found.first().is_some_and(is_later) {
                break;
            }
            poll(1 << 10)?;
            examined += 1;
            if examined > MAX_SLICES {
                return Err(Error::undecided("too many leading terms cancel"));
            }

            let slice = next.remove();
            for &i in &steep {
                pending.insert(place(&sum(&corner, &rays[i])), slice.next_along(i)?);
            }
            let section = self.on_face(&slice.derivative, &flat, corner)?.normalized()?;
            found.extend(Some(section).filter(|f| !f.is_certainly_zero()));
        }

        // Every term lies beyond the corner of a slice that was found, or of one that is pending.
        let first = found.iter().map(|f| &f.corner).min_by(|a, b| order.compare(a, b));
        let least = first.ok_or_else(no_expression)?;
        let later = pending.values().map(|slice| self.cone.point(&self.corner, &slice.multiples));
        let corners = found.iter().map(|f| f.corner.clone()).chain(later);
        let mut extra: Vec<_> = corners.map(|corner| difference(&corner, least)).collect();
        extra.extend(found.iter().flat_map(|f| f.cone.rays()).cloned());
        extra.sort_by_cached_key(place);
        self.recast(least.clone(), Self::common_cone(&[self], &extra, &[least])?)
    }

    /// `g` with all rays but those of `face` set to 0, times the monomial at `corner`.
    fn on_face(&self, g: &PowerSeries<R>, face: &[usize], corner: Exponents) -> Result<Self> {
        let rays = face.iter().map(|&i| self.cone.rays()[i].clone()).collect();
        let cone = Cone::of_independent(rays)?;
        let ring = self.ring.ray_ring(&cone);
        let mut values = vec![ring.zero(); self.cone.rays().len()];
        for (&i, variable) in face.iter().zip(ring.all_variables()) {
            values[i] = variable;
        }
        let series = g.compose(&ring, &values)?;
        series.expression().ok_or_else(no_expression)?;
        Ok(Self { corner, cone, series, formula: None, ..self.clone() })
    }
}

impl<R: Ring> Slice<R> {
    /// The slice that has ray `i` once more.
    fn next_along(&self, i: usize) -> Result<Self> {
        let mut multiples = self.multiples.clone();
        multiples[i] += 1;
        // Where the characteristic divides the count, only a slice that is examined may fail.
        let ring = self.derivative.ring();
        let count = ring.lift(ring.base().integer(multiples[i] as i64));
        let slope = self.derivative.derivative(i)?;
        Ok(Self { derivative: if multiples[i] == 1 { slope } else { slope / count }, multiples })
    }
}
