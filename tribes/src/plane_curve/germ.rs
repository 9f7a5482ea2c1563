//! A truncated equation in `x` and `y`: its tangents, and its strict transform under a blow-up.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result};
use krull_polynomials::internal::factor_dense;
use krull_polynomials::{Algebraic, AlgebraicField, Factoring, Polynomial, PolynomialRing};
use krull_runtime::reserve_for;

/// An equation whose terms are known up to the degree `precision`.
#[derive(Clone)]
pub(super) struct Germ<R: Factoring> {
    terms: Polynomial<AlgebraicField<R>>,
    precision: usize,
}

/// The factors of an initial form, over the algebraic closure.
pub(super) struct Tangents<R: Factoring> {
    /// How often `x` and `y` divide it.
    pub(super) axes: [usize; 2],
    /// The number of other simple factors.
    pub(super) simple: usize,
    /// One from each conjugacy class of other multiple factors.
    pub(super) multiple: Vec<Slope<R>>,
}

/// The tangent `y = value*x`, over the least field that has it.
pub(super) struct Slope<R: Factoring> {
    field: AlgebraicField<R>,
    value: Algebraic<R::Element>,
}

impl<R: Factoring> Germ<R> {
    /// The germ of a polynomial in at most two variables.
    pub(super) fn new(terms: &Polynomial<R>, precision: usize) -> Result<Self> {
        let field = AlgebraicField::new(terms.ring().base().clone());
        let lifted = terms.terms().map(|(mut exponents, c)| {
            exponents.resize(2, 0);
            (exponents, field.lift(c.clone()))
        });
        Ok(Self { terms: plane(&field).from_terms(lifted)?, precision })
    }

    fn field(&self) -> &AlgebraicField<R> {
        self.terms.ring().base()
    }

    /// The number of points that are conjugate to this one, with itself.
    pub(super) fn conjugates(&self) -> usize {
        self.field().degree()
    }

    /// The multiplicity, unless no term is known.
    pub(super) fn multiplicity(&self) -> Option<usize> {
        self.terms.order()
    }

    /// The tangents, given the `multiplicity`. Only the multiple ones are factored.
    pub(super) fn tangents(&self, multiplicity: usize) -> Result<Tangents<R>> {
        let (field, form) = (self.field(), self.terms.homogeneous_part(multiplicity));
        let slopes = PolynomialRing::new(field.clone(), ["t"])
            .from_terms(form.terms().map(|(e, c)| (vec![e[1]], c.clone())))?;
        let axes = [multiplicity - slopes.degree().unwrap_or(0), slopes.order().unwrap_or(0)];

        let mut tangents = Tangents { axes, simple: 0, multiple: Vec::new() };
        for (part, exponent) in slopes.squarefree_decomposition()?.factors() {
            if part.gcd(&part.derivative(0)?)?.degree() > Some(0) {
                return Err(Error::undecided("a tangent is inseparable over the coefficients"));
            }
            let degree = part.degree().unwrap_or(0);
            if *exponent == 1 {
                tangents.simple += degree;
                continue;
            }
            reserve_for::<Algebraic<R::Element>>(degree)?;
            let dense = (0..=degree).map(|e| part.coefficient(&[e])).collect::<Result<Vec<_>>>()?;
            for (factor, _) in factor_dense(field, &dense)? {
                let (field, value) = match &factor[..] {
                    [constant, _] => (field.clone(), field.neg(constant)),
                    _ => field.adjoin_irreducible(factor, "a"),
                };
                tangents.multiple.push(Slope { field, value });
            }
        }
        Ok(tangents)
    }

    /// The same with `x` and `y` exchanged.
    pub(super) fn swapped(&self) -> Result<Self> {
        let terms = self.terms.terms().map(|(e, c)| (vec![e[1], e[0]], c.clone()));
        Ok(Self { terms: self.terms.ring().from_terms(terms)?, precision: self.precision })
    }

    /// How many blow-ups towards `y = 0` meet this `multiplicity` one after the other, as far as
    /// the precision shows. After the first, only those count where `y = 0` is the one tangent.
    pub(super) fn run_length(&self, multiplicity: usize) -> usize {
        // The first unknown term may be a power of `x`.
        let below = self.terms.terms().filter(|(e, _)| e[1] < multiplicity);
        let runs = below.map(|(e, _)| (e[0] - 1) / (multiplicity - e[1]));
        runs.fold(self.precision / multiplicity, usize::min).max(1)
    }

    /// The strict transform under `count` blow-ups `y → x*y`, at points of this `multiplicity`.
    pub(super) fn blown_up(&self, multiplicity: usize, count: usize) -> Result<Self> {
        let (lost, mut terms) = (multiplicity * count, Vec::new());
        let precision = self.precision - lost;
        for (exponents, c) in self.terms.terms() {
            let power = exponents[1].saturating_mul(count).saturating_add(exponents[0]) - lost;
            if power <= precision {
                terms.push((vec![power, exponents[1]], c.clone()));
            }
        }
        Ok(Self { terms: self.terms.ring().from_terms(terms)?, precision })
    }

    /// The germ of a strict transform where `y` has this `slope`, or is 0. Until then it keeps every
    /// power of `y`, since each of them counts at another point.
    pub(super) fn at(&self, slope: Option<&Slope<R>>) -> Result<Self> {
        let terms = match slope {
            None => self.terms.truncate(self.precision),
            Some(Slope { field, value }) => {
                let ring = plane(field);
                let terms = ring.from_terms(self.terms.terms().map(|(e, c)| (e, c.clone())))?;
                let shift = ring.variable(1)? + ring.lift(value.clone());
                terms.substitute(1, &shift)?.truncate(self.precision)
            }
        };
        Ok(Self { terms, precision: self.precision })
    }
}

fn plane<R: Factoring>(field: &AlgebraicField<R>) -> PolynomialRing<AlgebraicField<R>> {
    PolynomialRing::new(field.clone(), ["x", "y"])
}
