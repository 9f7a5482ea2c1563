//! Series as rational functions in their variables and finitely many *generators*: the values of
//! functions, the roots and the solutions of equations that occur in their expressions.
//!
//! Each generator is a further variable of one field of fractions, and remembers the series that it
//! stands for. Its *index* counts among the generators, and its *position* among all the variables.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::Callee;
use krull_lazy_series::{Function, PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial, RationalFunction, RationalFunctionField};

use super::outside;

pub(super) const MAX_GENERATORS: usize = 32;

/// A map from the series of an algebra to those of another ring.
type Image<'a, R> = &'a dyn Fn(&PowerSeries<R>) -> Result<PowerSeries<R>>;

pub(crate) struct Algebra<R: Factoring> {
    pub(crate) ring: PowerSeriesRing<R>,
    /// In the variables of `ring`, and then in one for each possible generator.
    pub(crate) field: RationalFunctionField<R>,
    pub(crate) generators: Vec<Generator<R>>,
    /// How many derivatives of unknowns are being taken from their equations.
    pub(super) derivatives: usize,
}

pub(crate) struct Generator<R: Factoring> {
    pub(super) name: Name<R>,
    pub(crate) arguments: Vec<RationalFunction<R>>,
    pub(crate) series: PowerSeries<R>,
    /// The equation of an algebraic generator.
    pub(crate) relation: Option<Polynomial<R>>,
}

impl<R: Factoring> Generator<R> {
    /// The elementary function that this is a value of.
    pub(crate) fn function(&self) -> Option<Function> {
        if let Name::Function(function) = self.name { Some(function) } else { None }
    }
}

/// What a generator is of its arguments.
pub(super) enum Name<R: Ring> {
    Function(Function),
    Root(u64),
    Call(Callee<R>),
}

impl<R: Factoring> Algebra<R> {
    /// An algebra that holds some series of one ring, at least one, and those as its elements.
    pub(crate) fn holding(series: &[PowerSeries<R>]) -> Result<(Self, Vec<RationalFunction<R>>)> {
        let ring = series[0].ring().clone();
        // Symbolic constants have no gcds, but they are exact, and never call a doubtful value non-zero.
        if !ring.base().has_gcds() && ring.base().as_rational(&ring.base().one()).is_none() {
            return Err(Error::undecided(format!("there is no zero test over {:?}", ring.base())));
        }
        let symbols = (0..MAX_GENERATORS).map(|i| format!("#{i}"));
        let field = RationalFunctionField::formal(
            ring.base().clone(),
            ring.names().iter().cloned().chain(symbols),
        );
        let mut algebra = Self { ring, field, generators: Vec::new(), derivatives: 0 };
        let elements = series.iter().map(|f| algebra.element(f)).collect::<Result<_>>()?;
        Ok((algebra, elements))
    }

    /// The number of variables that are not generators.
    pub(crate) fn variables(&self) -> usize {
        self.ring.names().len()
    }

    /// The generators that occur in `p`.
    pub(crate) fn occurring(&self, p: &Polynomial<R>) -> Vec<usize> {
        p.raw().occurring().into_iter().filter_map(|i| i.checked_sub(self.variables())).collect()
    }

    /// The generators that occur in some of the `elements`, perhaps repeated.
    pub(crate) fn occurring_in(&self, elements: &[RationalFunction<R>]) -> Vec<usize> {
        let parts = elements.iter().flat_map(|f| [f.numerator(), f.denominator()]);
        parts.flat_map(|p| self.occurring(p)).collect()
    }

    /// Whether some generator depends on the variable at `position`.
    pub(crate) fn is_argument(&self, position: usize) -> bool {
        let arguments = self.generators.iter().flat_map(|g| &g.arguments);
        arguments.flat_map(|a| [a.numerator(), a.denominator()]).any(|p| p.degrees()[position] > 0)
    }

    /// The series that `p` stands for.
    pub(crate) fn value(&self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        let point =
            self.point(&self.ring, self.ring.all_variables().collect(), &|f| Ok(f.bare()))?;
        p.evaluate_in(&self.ring, &point, &|c| Ok(self.ring.lift(c.clone())))
    }

    /// The same where the variable at `position` is 0, with its expression.
    pub(super) fn restriction(&self, p: &Polynomial<R>, position: usize) -> Result<PowerSeries<R>> {
        let ring = self.ring.without(position);
        let mut variables: Vec<_> = ring.all_variables().collect();
        variables.insert(position, ring.zero());
        let point = self.point(&ring, variables.clone(), &|f| f.compose(&ring, &variables))?;
        p.evaluate_in(&ring, &point, &|c| Ok(ring.lift(c.clone())))
    }

    /// A series of `ring` for every variable of the field, given those for the first ones.
    pub(super) fn point(
        &self,
        ring: &PowerSeriesRing<R>,
        mut point: Vec<PowerSeries<R>>,
        image: Image<'_, R>,
    ) -> Result<Vec<PowerSeries<R>>> {
        for generator in &self.generators {
            point.push(image(&generator.series)?);
        }
        point.resize(self.field.base().names().len(), ring.zero());
        Ok(point)
    }

    /// The constant term of each variable and generator.
    pub(crate) fn origin(&self) -> Result<Vec<R::Element>> {
        let mut origin = vec![self.ring.base().zero(); self.field.base().names().len()];
        for (value, generator) in origin[self.variables()..].iter_mut().zip(&self.generators) {
            *value = generator.series.value_at_origin()?;
        }
        Ok(origin)
    }

    pub(crate) fn vanishes_at_origin(&self, p: &Polynomial<R>) -> Result<bool> {
        self.ring.base().decide_zero(&p.evaluate(&self.origin()?)?)
    }

    /// Some partial derivatives of a generator. They may need further generators.
    pub(crate) fn slopes(
        &mut self,
        index: usize,
        directions: &[usize],
    ) -> Result<Vec<RationalFunction<R>>> {
        // The derivatives of a transformation are further ones, without end.
        if matches!(self.generators[index].name, Name::Call(Callee::Transformed(_))) {
            return Err(outside());
        }
        let (series, count) = (self.generators[index].series.clone(), self.generators.len());
        let slopes: Result<_> =
            directions.iter().map(|&i| self.element(&series.derivative(i)?)).collect();
        // A failure may leave a solution without its equation.
        slopes.inspect_err(|_| self.generators.truncate(count))
    }
}
