//! Kronecker substitution that keeps the grading.
//!
//! Each total degree gets one *row* of a long univariate polynomial. Within a row, the exponents
//! of all variables but one index a box; the degree determines the last. A product of rows is then
//! a product of homogeneous parts, so truncated and middle products carry over.

/// The layout of a row.
#[derive(Clone, Debug)]
pub struct Kronecker {
    variables: usize,
    /// The variables that occur, in order.
    axes: Vec<Axis>,
    row: usize,
}

#[derive(Clone, Copy, Debug)]
struct Axis {
    variable: usize,
    /// The largest exponent in the box.
    most: usize,
    /// 0 for the variable that is left out.
    stride: usize,
    /// The sum of `most` over the later axes.
    later: usize,
}

impl Kronecker {
    /// The layout for a product of two factors with the given degrees in each variable, wanted
    /// up to total degree `degree`. `None` if a row would be too long to index.
    ///
    /// A term past that degree may leave its box, but then it spills only into later rows.
    pub fn for_product(a: &[usize], b: &[usize], degree: usize) -> Option<Self> {
        let mut axes = Vec::new();
        for (variable, (a, b)) in a.iter().zip(b).enumerate() {
            let most = a.saturating_add(*b).min(degree);
            if most > 0 {
                axes.push(Axis { variable, most, stride: 0, later: 0 });
            }
        }

        // Leaving out the widest variable gives the shortest row.
        let widest = axes.iter().rev().max_by_key(|axis| axis.most).map(|axis| axis.variable);
        let (mut row, mut later) = (1usize, 0usize);
        for axis in axes.iter_mut().rev() {
            axis.later = later;
            later = later.saturating_add(axis.most);
            if Some(axis.variable) != widest {
                axis.stride = row;
                row = row.checked_mul(axis.most + 1)?;
            }
        }
        Some(Self { variables: a.len(), axes, row })
    }

    /// The length of a row.
    pub fn row(&self) -> usize {
        self.row
    }

    /// The place of a monomial within its row.
    #[inline]
    pub fn offset(&self, exponents: &[usize]) -> usize {
        self.axes.iter().map(|axis| exponents[axis.variable] * axis.stride).sum()
    }

    /// Whether the box has every monomial of `degree`.
    pub fn covers(&self, degree: usize) -> bool {
        self.axes.len() == self.variables && self.axes.iter().all(|axis| axis.most >= degree)
    }

    /// The places of the monomial `first`, and of those that trade its last variable but one for the last.
    #[inline]
    pub fn offsets_from(&self, first: &[usize]) -> impl Iterator<Item = usize> + use<> {
        let stride = |variable| {
            self.axes.iter().find(|axis| axis.variable == variable).map_or(0, |axis| axis.stride)
        };
        let last = self.variables - 1;
        // The step may be negative, and wraps.
        let (start, step) = (self.offset(first), stride(last).wrapping_sub(stride(last - 1)));
        (0..first[last - 1] + 1).map(move |i| start.wrapping_add(i.wrapping_mul(step)))
    }

    /// Calls `visit` with the exponents and the offset of each monomial of `degree` in the box,
    /// in ascending order.
    pub fn for_each_monomial(&self, degree: usize, visit: &mut dyn FnMut(&[usize], usize)) {
        fn walk(
            axes: &[Axis],
            degree: usize,
            offset: usize,
            exponents: &mut [usize],
            visit: &mut dyn FnMut(&[usize], usize),
        ) {
            let Some((axis, later)) = axes.split_first() else {
                if degree == 0 {
                    visit(exponents, offset);
                }
                return;
            };
            for exponent in (degree.saturating_sub(axis.later)..=degree.min(axis.most)).rev() {
                exponents[axis.variable] = exponent;
                let offset = offset + exponent * axis.stride;
                match later {
                    // The bounds leave the last axis exactly what remains of the degree.
                    [] => visit(exponents, offset),
                    _ => walk(later, degree - exponent, offset, exponents, visit),
                }
            }
        }
        walk(&self.axes, degree, 0, &mut vec![0; self.variables], visit);
    }
}
