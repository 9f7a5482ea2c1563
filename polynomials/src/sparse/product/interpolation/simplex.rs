//! The integer points of a simplex, and linear maps along its axes.
//!
//! Only the lines along the last axis are contiguous. So each pass reads its input with the axes
//! rotated by one, and after a pass for each axis they are back in place.

use krull_algebra_traits::Result;
use krull_ground::IntegersMod;
use krull_runtime::parallel::for_each;
use krull_runtime::poll;

use super::triangle::Triangle;
use crate::sparse::binomial;

/// How many lines one thread takes at a time.
const LINES: usize = 256;

/// The points of `variables` natural coordinates with a sum of at most `degree`, in lex order.
pub(super) struct Simplex {
    variables: usize,
    pub(super) degree: usize,
    /// `counts[n][d]` points have `n` coordinates and a sum below `d`.
    counts: Vec<Vec<usize>>,
    /// The lengths of the lines along the last axis.
    lines: Vec<u32>,
    /// For each point, the one that becomes it when its last coordinate is moved to the front.
    rotation: Vec<u32>,
}

impl Simplex {
    pub(super) fn new(variables: usize, degree: usize) -> Self {
        let below = |n: usize, d: usize| if d == 0 { 0 } else { binomial(d - 1 + n, n) };
        let counts = (0..=variables).map(|n| (0..=degree + 1).map(|d| below(n, d)).collect());
        let counts = counts.collect();
        let mut simplex = Self { variables, degree, counts, lines: vec![], rotation: vec![] };
        let (mut lines, mut rotation) = (Vec::new(), vec![0; simplex.len()]);
        let mut index = 0;
        for_each_point(&mut vec![0; variables], 0, degree, &mut |point, slack| {
            let (&last, others) = point.split_last().expect("there is a variable");
            if slack == 0 {
                lines.push(last as u32 + 1);
            }
            rotation[simplex.index([last].into_iter().chain(others.iter().copied()))] = index;
            index += 1;
        });
        (simplex.lines, simplex.rotation) = (lines, rotation);
        simplex
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.counts[self.variables][self.degree + 1]
    }

    /// Frees what only [`transform`](Self::transform) needs.
    pub(super) fn end_transforms(&mut self) {
        self.rotation = Vec::new();
    }

    /// The place of a point in lex order.
    #[inline]
    pub(super) fn index(&self, point: impl Iterator<Item = usize>) -> usize {
        let (mut index, mut room) = (0, self.degree + 1);
        for (counts, coordinate) in self.counts.iter().rev().zip(point) {
            index += counts[room] - counts[room - coordinate];
            room -= coordinate;
        }
        index
    }

    /// Applies `triangle` along every axis.
    pub(super) fn transform(
        &self,
        field: &IntegersMod,
        triangle: &Triangle,
        values: &mut Vec<u64>,
    ) -> Result<()> {
        let mut image = vec![0; values.len()];
        for _ in 0..self.variables {
            poll(values.len())?;
            let (mut rest, mut sources) = (&mut image[..], &self.rotation[..]);
            let groups = self.lines.chunks(LINES).map_while(|lengths| {
                let size = lengths.iter().sum::<u32>() as usize;
                Some((lengths, rest.split_off_mut(..size)?, sources.split_off(..size)?))
            });
            for_each(self.lines.len() > LINES, groups, |(lengths, image, sources)| {
                let (mut line, mut start) = (Vec::new(), 0);
                for length in lengths.iter().map(|&length| length as usize) {
                    let sources = &sources[start..][..length];
                    line.clear();
                    line.extend(sources.iter().map(|&source| values[source as usize]));
                    // The lines of a factor end early, since it has a lower degree.
                    let used = line.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1);
                    triangle.apply(field, &line[..used], &mut image[start..][..length]);
                    start += length;
                }
            });
            std::mem::swap(values, &mut image);
        }
        Ok(())
    }
}

/// Visits each point with what its coordinates leave of the `room`.
pub(super) fn for_each_point(
    point: &mut [usize],
    axis: usize,
    room: usize,
    visit: &mut impl FnMut(&[usize], usize),
) {
    if axis == point.len() {
        return visit(point, room);
    }
    for coordinate in 0..=room {
        point[axis] = coordinate;
        for_each_point(point, axis + 1, room - coordinate, visit);
    }
}
