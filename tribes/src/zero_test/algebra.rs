//! Series as rational functions in their variables and finitely many *generators*: the values of
//! functions, the roots and the solutions of equations that occur in their expressions.
//!
//! Each generator is a further variable of one field of fractions, and remembers the series that it
//! stands for. Its *index* counts among the generators, and its *position* among all the variables.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Callee, Integral};
use krull_lazy_series::{Function, PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial, RationalFunction, RationalFunctionField};

use super::chain::{Chain, coefficients};
use super::curve::Curve;
use super::division::Divisions;
use super::{Effort, outside, prove_with};

pub(super) const MAX_GENERATORS: usize = 64;

/// How many terms are sought before a series is put to the zero test within a translation.
const QUICK_PRECISION: usize = 16;

/// A map from the series of an algebra to those of another ring.
type Image<'a, R> = &'a dyn Fn(&PowerSeries<R>) -> Result<PowerSeries<R>>;

#[derive(Clone)]
pub(crate) struct Algebra<R: Factoring> {
    pub(crate) ring: PowerSeriesRing<R>,
    /// In the variables of `ring`, then in one for each possible generator, and in a spare one.
    pub(crate) field: RationalFunctionField<R>,
    pub(crate) generators: Vec<Generator<R>>,
    /// Polynomials that are known to vanish, besides the equations of the generators.
    pub(super) identities: Vec<Polynomial<R>>,
    pub(super) divisions: Option<Box<Divisions<R>>>,
    /// If this algebra holds the operands of divisions: the variable that they are in.
    pub(super) main: Option<usize>,
    pub(super) effort: Effort,
    /// How many derivatives of unknowns are being taken from their equations.
    pub(super) derivatives: usize,
}

#[derive(Clone)]
pub(crate) struct Generator<R: Factoring> {
    pub(super) name: Name<R>,
    pub(crate) arguments: Vec<RationalFunction<R>>,
    pub(crate) series: PowerSeries<R>,
    /// The equation of an algebraic generator.
    pub(crate) relation: Option<Polynomial<R>>,
    /// Whether an identity gives it in terms of other generators.
    pub(super) is_derived: bool,
}

impl<R: Factoring> Generator<R> {
    /// The elementary function that this is a value of.
    pub(crate) fn function(&self) -> Option<Function> {
        if let Name::Function(function) = self.name { Some(function) } else { None }
    }

    /// The integral that this is a value of.
    pub(super) fn integral(&self) -> Option<&Integral<R>> {
        if let Name::Call(Callee::Integral(own)) = &self.name { Some(own) } else { None }
    }
}

/// What a generator is of its arguments.
#[derive(Clone)]
pub(super) enum Name<R: Ring> {
    Function(Function),
    Root(u64),
    Call(Callee<R>),
}

/// Whether two elements are formally equal.
pub(super) fn are_same<R: Factoring>(a: &RationalFunction<R>, b: &RationalFunction<R>) -> bool {
    a.numerator().is_same(b.numerator()) && a.denominator().is_same(b.denominator())
}

impl<R: Factoring> Algebra<R> {
    /// The algebra with no generator yet.
    pub(super) fn new(ring: PowerSeriesRing<R>, effort: Effort) -> Self {
        let symbols = (0..=MAX_GENERATORS).map(|i| format!("#{i}"));
        let names = ring.names().iter().cloned().chain(symbols);
        Self {
            field: RationalFunctionField::formal(ring.base().clone(), names),
            ring,
            generators: Vec::new(),
            identities: Vec::new(),
            divisions: None,
            main: None,
            effort,
            derivatives: 0,
        }
    }

    /// An algebra that holds some series of one ring, at least one, and those as its elements.
    pub(crate) fn holding(series: &[PowerSeries<R>]) -> Result<(Self, Vec<RationalFunction<R>>)> {
        Self::holding_with(series, Effort::default())
    }

    pub(super) fn holding_with(
        series: &[PowerSeries<R>],
        effort: Effort,
    ) -> Result<(Self, Vec<RationalFunction<R>>)> {
        let ring = series[0].ring().clone();
        // Symbolic constants have no gcds, but they are exact, and never call a doubtful value non-zero.
        if !ring.base().has_gcds() && ring.base().as_rational(&ring.base().one()).is_none() {
            return Err(Error::undecided(format!("there is no zero test over {:?}", ring.base())));
        }
        let mut algebra = Self::new(ring, effort);
        let elements = series.iter().map(|f| algebra.element(f)).collect::<Result<_>>()?;
        Ok((algebra, elements))
    }

    /// Runs `work`, and undoes it if it fails: that may leave a solution without its equation.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.clone();
        work(self).inspect_err(|_| *self = before)
    }

    /// Whether the characteristic is 0, so that derivatives determine a series.
    pub(crate) fn has_calculus(&self) -> bool {
        self.ring.base().characteristic().is_some_and(|p| p == 0.into())
    }

    /// The position of the variable that stands for no series.
    pub(crate) fn spare(&self) -> usize {
        self.variables() + MAX_GENERATORS
    }

    pub(super) fn constant(&self, c: R::Element) -> RationalFunction<R> {
        self.field.lift(self.field.base().lift(c))
    }

    pub(super) fn add_identity(&mut self, p: &Polynomial<R>) {
        if !p.is_zero() && !self.identities.iter().any(|own| own.is_same(p)) {
            self.identities.push(p.clone());
        }
    }

    /// All the polynomials that are known to vanish.
    pub(super) fn relations(&self) -> Vec<Polynomial<R>> {
        let equations = self.generators.iter().flat_map(|g| &g.relation);
        equations.chain(&self.identities).cloned().collect()
    }

    /// Whether the relations show at once that `p` vanishes, as a polynomial in the variables on
    /// which no generator depends.
    pub(super) fn is_an_identity(&self, p: &Polynomial<R>) -> Result<bool> {
        let is_listed = |c: &Polynomial<R>| {
            let primitive = |p: &Polynomial<R>| p.split_content().map(|(_, p)| p);
            let c = primitive(c)?;
            self.identities
                .iter()
                .try_fold(false, |found, own| Ok(found || primitive(own)?.is_same(&c)))
        };
        for c in self.free_coefficients(p.clone()) {
            if !is_listed(&c)? && !self.reduced_by_identities(&c)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The coefficients of `p` in the variables that no generator depends on.
    pub(super) fn free_coefficients(&self, p: Polynomial<R>) -> Vec<Polynomial<R>> {
        let mut all = vec![p];
        for variable in (0..self.variables()).filter(|&i| !self.is_argument(i)) {
            for p in std::mem::take(&mut all) {
                all.extend(coefficients(&p, variable).into_iter().map(|(_, c)| c));
            }
        }
        all
    }

    /// `p` times a series that is not zero, and reduced by the relations that are triangular.
    pub(crate) fn reduced_by_identities(&self, p: &Polynomial<R>) -> Result<Polynomial<R>> {
        let mut ranking: Vec<_> = (self.variables()..).take(self.generators.len()).collect();
        ranking.sort_by_key(|&g| self.generators[g - self.variables()].is_derived);
        let curve = Curve::new(self, QUICK_PRECISION)?;
        let mut chain = Chain::new(&curve, &ranking);
        chain.adopt(&self.relations())?;
        chain.reduce(p)
    }

    /// Whether the expression of a generator has the variable at `position`.
    pub(super) fn involves(&self, generator: usize, position: usize) -> bool {
        self.generators[generator].series.expression().is_none_or(|e| e.involves(position))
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

    /// The same with its expression.
    pub(super) fn series(&self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        let point =
            self.point(&self.ring, self.ring.all_variables().collect(), &|f| Ok(f.clone()))?;
        p.evaluate_in(&self.ring, &point, &|c| Ok(self.ring.lift(c.clone())))
    }

    /// The same for a fraction, which must stand for a power series.
    pub(super) fn series_of(&self, f: &RationalFunction<R>) -> Result<PowerSeries<R>> {
        self.series(f.numerator())?.checked_div(&self.series(f.denominator())?)
    }

    /// Whether one of its first terms shows that the series of `p` is not zero.
    pub(super) fn shows_a_term(&self, p: &Polynomial<R>) -> Result<bool> {
        if self.occurring(p).is_empty() {
            return Ok(!p.ring().decide_zero(p)?);
        }
        Ok(!self.vanishes_at_origin(p)? || Curve::new(self, QUICK_PRECISION)?.refutes(p)?)
    }

    /// Whether the series of `p` is zero, by a proof of its own.
    pub(super) fn decide_zero(&self, p: &Polynomial<R>) -> Result<bool> {
        Ok(!self.shows_a_term(p)? && prove_with(&self.series(p)?, self.effort.nested()?)?)
    }

    /// The series of `p` where the variable at `position` is 0, with its expression.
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
        // The derivatives of these are further ones, without end.
        if matches!(
            self.generators[index].name,
            Name::Call(Callee::Transformed(_)) | Name::Function(Function::Polygamma(_))
        ) {
            return Err(outside());
        }
        let (series, count) = (self.generators[index].series.clone(), self.generators.len());
        self.attempt(|algebra| {
            let slopes = directions.iter().map(|&i| algebra.element(&series.derivative(i)?));
            let slopes = slopes.collect::<Result<_>>()?;
            // So are those of an integral by a parameter.
            let mut integrals = algebra.generators[count..].iter().filter_map(Generator::integral);
            if integrals.any(|own| own.derivatives() > algebra.effort.under_integrals) {
                return Err(outside());
            }
            Ok(slopes)
        })
    }

    /// The derivative of the series of `f` by the variable at `position`.
    pub(crate) fn derivative(
        &mut self,
        f: &RationalFunction<R>,
        position: usize,
    ) -> Result<RationalFunction<R>> {
        let mut chain_rule = |p: &Polynomial<R>| {
            let mut sum = self.field.lift(p.derivative(position)?);
            for g in self.occurring(p) {
                let slope = self.slopes(g, &[position])?.swap_remove(0);
                let partial = self.field.lift(p.derivative(self.variables() + g)?);
                sum = sum.checked_add(&partial.checked_mul(&slope)?)?;
            }
            Ok(sum)
        };
        let (above, below) = (chain_rule(f.numerator())?, chain_rule(f.denominator())?);
        above
            .checked_sub(&f.checked_mul(&below)?)?
            .checked_div(&self.field.lift(f.denominator().clone()))
    }
}
