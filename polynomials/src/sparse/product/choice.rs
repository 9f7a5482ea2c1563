//! Which method multiplies two lists of terms, and what each costs.
//!
//! Costs are counted in products of coefficients within a dot product, like those of
//! [`Multiplication::cost`]. They depend on the monomials alone.

use krull_algebra_traits::Multiplication;

use crate::sparse::{Kronecker, Monomials, binomial};

/// A product of two terms through the heap.
const HEAP_PRODUCT: f64 = 3.0;
/// Below this cost, weighing the other methods would take longer than the product.
const ALWAYS_HEAP: f64 = 750.0;
/// Kronecker substitution needs this many terms in both factors.
const KRONECKER_TERMS: usize = 16;
/// A product of two words in the array, or a visit to a pair of degrees.
const ARRAY_PRODUCT: f64 = 0.2;
/// The most cells in the array, which should stay in the cache.
const ARRAY_CELLS: usize = 1 << 17;
/// In fewer variables, a simplex is at least half of Kronecker's box.
const INTERPOLATION_VARIABLES: usize = 3;
/// Interpolation has a fixed cost, and one for each point and axis besides that of its line.
const INTERPOLATION_SETUP: f64 = 1e5;
const INTERPOLATION_POINT: f64 = 8.0;

/// A product that is done as it stands, with no estimate and with its denominators.
pub(super) enum Shortcut {
    /// A factor has at most one term, so the heap has at most one row.
    OneTerm,
    /// Both are consecutive powers of the only variable, so their coefficients are dense vectors
    /// already. Its benchmark is `full_polynomial` in `benches/small.rs`.
    Runs,
}

/// A method that may beat the heap, which serves any factors over any ring.
#[derive(Debug)]
pub(super) enum Method {
    /// One dense product, in this layout.
    Kronecker(Kronecker),
    /// Evaluation and interpolation on a simplex, for images of integers. Its benchmark is
    /// `interpolation_on_a_simplex` in `benches/kernels.rs`.
    Interpolation,
    /// Sums of machine words in an array with this layout, for images of small integers. Its
    /// benchmark is `array_of_words` in `benches/kernels.rs`.
    Array(Kronecker),
}

/// The shortcut for these factors, if there is one.
#[inline]
pub(super) fn shortcut(a: &Monomials, b: &Monomials, has_denominators: bool) -> Option<Shortcut> {
    let is_run = |own: &Monomials| own.packing().variables() == 1 && own.span() == own.len();
    if a.len().min(b.len()) <= 1 {
        Some(Shortcut::OneTerm)
    } else if !has_denominators && is_run(a) && is_run(b) {
        Some(Shortcut::Runs)
    } else {
        None
    }
}

/// The methods that beat the heap on two non-empty factors, the cheapest first. There may be
/// several, since a method can refuse the coefficients.
pub(super) fn ranking(a: &Monomials, b: &Monomials, multiplication: Multiplication) -> Vec<Method> {
    let mut least = HEAP_PRODUCT * a.len() as f64 * b.len() as f64;
    let mut methods = Vec::new();
    if least < ALWAYS_HEAP || multiplication == Multiplication::Schoolbook {
        return methods;
    }
    let Some(shape) = Shape::new(a, b) else { return methods };

    // From the general to the special: a method is worth a try if it beats all that would follow.
    let mut improves = |cost: Option<f64>| match cost {
        Some(cost) if cost < least => {
            least = cost;
            true
        }
        _ => false,
    };
    if improves(shape.kronecker_cost(multiplication)) && a.len().min(b.len()) >= KRONECKER_TERMS {
        methods.extend(shape.layout.clone().map(Method::Kronecker));
    }
    if improves(shape.interpolation_cost()) {
        methods.push(Method::Interpolation);
    }
    if improves(shape.array_cost()) {
        methods.extend(shape.layout.map(Method::Array));
    }
    methods.reverse();
    methods
}

/// What the estimates know of a product. An estimate is `None` where its method is of no use.
struct Shape {
    variables: usize,
    /// How many variables occur in either factor.
    occurring: usize,
    /// The total degree of the product.
    degree: usize,
    /// The number of terms of each factor.
    terms: [usize; 2],
    /// The number of degrees that each factor spans.
    spans: [usize; 2],
    /// Absent if a factor would be too long to index.
    layout: Option<Kronecker>,
}

impl Shape {
    fn new(a: &Monomials, b: &Monomials) -> Option<Self> {
        let degree = a.top_degree().checked_add(b.top_degree())?;
        let (left, right) = (a.degrees(), b.degrees());
        let occurring = left.iter().zip(&right).filter(|&(&d, &e)| d > 0 || e > 0).count();
        let spans = [a.span(), b.span()];
        let layout = Kronecker::for_product(&left, &right, degree)
            .filter(|layout| spans[0].max(spans[1]).checked_mul(layout.row()).is_some());
        let terms = [a.len(), b.len()];
        Some(Self { variables: left.len(), occurring, degree, terms, spans, layout })
    }

    fn kronecker_cost(&self, multiplication: Multiplication) -> Option<f64> {
        let row = self.layout.as_ref()?.row();
        Some(multiplication.cost(self.spans[0] * row, self.spans[1] * row))
    }

    /// Each point takes part in a triangular map along each axis.
    fn interpolation_cost(&self) -> Option<f64> {
        let axes = self.occurring;
        if axes < INTERPOLATION_VARIABLES {
            return None;
        }
        let points = u32::try_from(binomial(self.degree.checked_add(axes)?, axes)).ok()?;
        let mean_line = self.degree as f64 / (axes + 1) as f64;
        let maps = f64::from(points) * axes as f64 * (mean_line + INTERPOLATION_POINT);
        Some(maps + INTERPOLATION_SETUP)
    }

    /// Every pair of terms is multiplied, and every cell that a term could take is read.
    fn array_cost(&self) -> Option<f64> {
        let row = self.layout.as_ref().map(Kronecker::row).filter(|&row| row <= ARRAY_CELLS)?;
        let (terms, spans) = (self.terms.map(|n| n as f64), self.spans.map(|n| n as f64));
        let simplex = binomial(self.degree.saturating_add(self.variables), self.variables) as f64;
        let cells = simplex.min(row as f64 * (spans[0] + spans[1]));
        Some(ARRAY_PRODUCT * (terms[0] * terms[1] + spans[0] * spans[1]) + cells)
    }
}
