//! Repeated roots, which no number of terms tells from close ones.
//!
//! The coefficients are written as polynomials in the variables and in *atoms*: the subexpressions,
//! such as `sin(x)`, that are no rational operations. Any factorization of that model is one of the
//! polynomial, so its square-free decomposition finds the repeated factors that need no identity
//! among the atoms. If roots still stay together, the model is factored in full, which parts
//! `z - tan(x)` from `z - sin(x)/cos(x)`. Last, Euclid's algorithm runs on it with a zero test for
//! each leading coefficient.

use std::cell::RefCell;
use std::collections::BTreeMap;

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::Head;
use krull_lazy_series::{Expression, PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::{Dense, Growth};
use krull_polynomials::{Factored, Factoring, Polynomial, PolynomialRing};
use krull_runtime::poll;
use num_traits::Zero;

use super::Equation;

/// A model is given up once a step of it takes more products of terms than this.
const MAX_PRODUCT: usize = 1 << 16;
/// The same, once it has more atoms.
const MAX_ATOMS: usize = 64;

/// What is known of a factor whose roots are sought.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) multiplicity: usize,
    /// Whether to stop at roots that stay together, since the factor may still be split.
    pub(super) is_suspect: bool,
}

const WHOLE: Part = Part { multiplicity: 1, is_suspect: false };

/// Whether equal roots must come from one factor.
#[derive(Clone, Copy)]
pub(super) enum Grouping {
    /// They are only listed, so factors may share them.
    Free,
    /// They are counted.
    ByRoot,
}

/// A way to solve a factor.
type Method<'a, F, T> = &'a dyn Fn(F, Part) -> Result<Vec<T>>;
/// The same for a factor that is given by its coefficients, or is the polynomial itself.
type SeriesMethod<'a, R, T> = &'a dyn Fn(Option<&[PowerSeries<R>]>, Part) -> Result<Vec<T>>;

/// The coefficients of a polynomial in the model, from the constant term up.
type Rows<R> = Vec<Polynomial<R>>;

impl<R: Factoring> Equation<R> {
    /// All that `solve` finds for the square-free factors.
    pub(super) fn solve_by_parts<T>(
        self,
        grouping: Grouping,
        solve: Method<'_, Self, T>,
    ) -> Result<Vec<T>> {
        let has_expression = |c: &_| PowerSeries::<R>::expression(c).is_some();
        if self.is_finite()
            || self.coefficients.len() <= 2
            || !self.coefficients.iter().all(|c| has_expression(c.encoding().2))
        {
            return self.solve_part(WHOLE, solve);
        }

        // A monomial clears the poles, and leaves the roots as they are.
        let present = || self.coefficients.iter().filter(|c| !self.ring.is_zero(c));
        let least =
            |j: usize| present().map(|c| &c.encoding().0[j]).min_by_key(|&e| ByValue::of(e));
        let shift: Vec<_> = (0..self.ring.names().len()).filter_map(least).map(|e| -e).collect();
        let bounded = self.coefficients.iter().map(|c| c.mul_monomial(&shift));
        let (coefficients, frame) = self.ring.in_one_cone(&bounded.collect::<Result<Vec<_>>>()?)?;

        let restore = |c: &PowerSeries<R>| {
            let c = frame.with_series(c.clone())?;
            c.finite_terms()?.map_or(Ok(c), |terms| self.ring.from_terms(terms))
        };
        solve_by_parts(&coefficients, grouping, &|factor, part| match factor {
            Some(factor) => {
                solve(self.with(factor.iter().map(restore).collect::<Result<_>>()?), part)
            }
            None => solve(self.clone(), part),
        })
    }

    /// `solve` for one factor, whose own repeated factors are found if it is finite.
    pub(super) fn solve_part<T>(self, part: Part, solve: Method<'_, Self, T>) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for (factor, times) in self.squarefree_parts()? {
            all.extend(solve(factor, Part { multiplicity: part.multiplicity * times, ..part })?);
        }
        Ok(all)
    }
}

/// All that `solve` finds for the square-free factors of the polynomial with these coefficients.
pub(super) fn solve_by_parts<R: Factoring, T>(
    coefficients: &[PowerSeries<R>],
    grouping: Grouping,
    solve: SeriesMethod<'_, R, T>,
) -> Result<Vec<T>> {
    let Some((model, f)) = Model::of(coefficients)? else { return solve(None, WHOLE) };
    let Some(factors) = unless_undecided(model.visible_factors(&f))? else {
        return solve(None, WHOLE);
    };
    // The polynomial itself is in a better form than its model.
    let solve_rows = |rows: &Rows<R>, part: Part| match rows.len() == coefficients.len() {
        true => solve(None, part),
        false => {
            solve(Some(&rows.iter().map(|c| model.series(c)).collect::<Result<Vec<_>>>()?), part)
        }
    };

    // Each factor is split further only if its roots stay together.
    let stage = match grouping {
        _ if model.atoms.is_empty() => Stage::Final,
        Grouping::Free => Stage::BeforeFactoring,
        Grouping::ByRoot => Stage::BeforeEuclid,
    };
    let mut pending: Vec<_> = factors.into_iter().rev().map(|factor| (factor, stage)).collect();
    let mut all = Vec::new();
    while let Some(((factor, multiplicity), stage)) = pending.pop() {
        let part = Part { multiplicity, is_suspect: stage != Stage::Final };
        let (pieces, next) = match solve_rows(&factor, part) {
            Err(Error::Undecided(_)) if stage == Stage::BeforeFactoring => {
                (model.irreducible_factors(&factor), Stage::BeforeEuclid)
            }
            Err(Error::Undecided(_)) if stage == Stage::BeforeEuclid => {
                (model.hidden_factors(&factor), Stage::Final)
            }
            found => {
                all.extend(found?);
                continue;
            }
        };
        let pieces =
            unless_undecided(pieces)?.unwrap_or_else(|| vec![(factor, 1)]).into_iter().rev();
        pending.extend(pieces.map(|(piece, times)| ((piece, multiplicity * times), next)));
    }
    Ok(all)
}

/// What can still be done with a factor.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    BeforeFactoring,
    BeforeEuclid,
    Final,
}

fn unless_undecided<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Undecided(_)) => Ok(None),
        result => result.map(Some),
    }
}

/// Polynomials in the variables, then the atoms, and last the main variable.
struct Model<R: Ring> {
    series: PowerSeriesRing<R>,
    polynomials: PolynomialRing<R>,
    atoms: Vec<PowerSeries<R>>,
}

impl<R: Factoring> Model<R> {
    /// The model and a multiple of the polynomial in it, unless that is finite, linear or too large.
    fn of(coefficients: &[PowerSeries<R>]) -> Result<Option<(Self, Rows<R>)>> {
        let expressions: Option<Vec<_>> =
            coefficients.iter().map(PowerSeries::expression).collect();
        let Some(expressions) = expressions.filter(|all| all.len() > 2) else { return Ok(None) };
        let series = coefficients[0].ring();
        let (base, variables) = (series.base(), series.names().len());
        if !base.has_formal_gcds() || coefficients.iter().all(|c| c.as_polynomial().is_some()) {
            return Ok(None);
        }

        // A first reading, in which each leaf is 0, lists the atoms.
        let atoms = RefCell::new(Vec::<Expression<R>>::new());
        let position = |e: &Expression<R>| atoms.borrow().iter().position(|atom| atom.is_same(e));
        let list = |e: &Expression<R>| {
            if !matches!(e.head(), Head::Polynomial(_)) && position(e).is_none() {
                atoms.borrow_mut().push(e.clone());
            }
            (atoms.borrow().len() <= MAX_ATOMS).then(|| series.polynomials().zero())
        };
        if expressions.iter().any(|e| e.as_fraction_in(&list, MAX_PRODUCT).is_none()) {
            return Ok(None);
        }

        let width = variables + atoms.borrow().len() + 1;
        let polynomials = PolynomialRing::new(base.clone(), vec![""; width]);
        let leaf = |e: &Expression<R>| match e.head() {
            Head::Polynomial(p) => {
                let places: Vec<_> = (0..variables).map(Some).collect();
                p.raw().renamed(base, width, &places).ok().map(|terms| polynomials.wrap(terms))
            }
            _ => polynomials.variable(variables + position(e)?).ok(),
        };
        let fractions = expressions.iter().map(|e| e.as_fraction_in(&leaf, MAX_PRODUCT));
        let Some(fractions) = fractions.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let Some(rows) = unless_undecided(without_denominators(&fractions))? else {
            return Ok(None);
        };
        let atoms = atoms.borrow().iter().map(|e| e.to_series(series)).collect::<Result<_>>()?;
        Ok(Some((Self { series: series.clone(), polynomials, atoms }, rows)))
    }

    /// The series that `p`, which is free of the main variable, stands for. The sum is flat, so that
    /// its expression stays shallow.
    fn series(&self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (mut exponents, c) in p.terms() {
            let powers = exponents.split_off(self.series.names().len());
            groups.entry(powers).or_default().push((exponents, c.clone()));
        }
        let mut terms = Vec::new();
        for (powers, group) in groups {
            poll(256)?;
            let atoms = self.atoms.iter().zip(powers).filter(|&(_, power)| power > 0);
            let weight = PowerSeries::from(self.series.polynomials().from_terms(group)?);
            terms.push(atoms.fold(weight, |term, (atom, power)| term * atom.pow(power)));
        }
        Ok(self.series.sum(terms))
    }

    /// The square-free factors that need no identity among the atoms, with their multiplicities.
    fn visible_factors(&self, f: &Rows<R>) -> Result<Vec<(Rows<R>, usize)>> {
        self.factors_by(f, Polynomial::squarefree_decomposition)
    }

    /// The factors that are irreducible in the model. Two of them may still be equal as series.
    fn irreducible_factors(&self, f: &Rows<R>) -> Result<Vec<(Rows<R>, usize)>> {
        self.factors_by(f, |p| p.factor_with(Growth::Forbidden))
    }

    fn factors_by(
        &self,
        f: &Rows<R>,
        method: fn(&Polynomial<R>) -> Result<Factored<R>>,
    ) -> Result<Vec<(Rows<R>, usize)>> {
        let (ring, main) = (&self.polynomials, self.polynomials.names().len() - 1);
        let z = ring.variable(main)?;
        let factored = method(&Dense(ring).evaluate(f, &z))?;

        let mut factors = Vec::new();
        for (factor, multiplicity) in
            [(z, factored.monomial()[main])].iter().chain(factored.factors())
        {
            let mut rows = vec![Vec::new(); factor.degrees()[main] + 1];
            for (mut exponents, c) in factor.terms() {
                rows[std::mem::take(&mut exponents[main])].push((exponents, c.clone()));
            }
            if rows.len() > 1 && *multiplicity > 0 {
                let rows = rows.into_iter().map(|row| ring.from_terms(row));
                factors.push((primitive(rows.collect::<Result<_>>()?)?, *multiplicity as usize));
            }
        }
        Ok(factors)
    }

    /// The true square-free factors, by Musser's algorithm.
    fn hidden_factors(&self, f: &Rows<R>) -> Result<Vec<(Rows<R>, usize)>> {
        let characteristic = self.series.base().characteristic();
        if characteristic.is_none_or(|p| !p.is_zero() && p < f.len().into()) {
            return Err(Error::undecided("a derivative may miss a repeated factor"));
        }
        // Radical `i` has, once each, the factors that occur more than `i` times.
        let (mut rest, mut radicals) = (self.trimmed(f.clone())?, Vec::new());
        while rest.len() > 1 {
            let repeated = self.gcd(rest.clone(), Dense(&self.polynomials).derivative(&rest))?;
            radicals.push(self.pseudo_divide(&rest, &repeated)?.0);
            rest = repeated;
        }
        radicals.push(vec![self.polynomials.one()]);

        let mut factors = Vec::new();
        for (i, pair) in radicals.windows(2).enumerate() {
            if pair[0].len() > pair[1].len() {
                factors.push((primitive(self.pseudo_divide(&pair[0], &pair[1])?.0)?, i + 1));
            }
        }
        Ok(factors)
    }

    /// A gcd over the fractions of series, by the primitive remainder sequence.
    fn gcd(&self, mut a: Rows<R>, mut b: Rows<R>) -> Result<Rows<R>> {
        while b.len() > 1 {
            let remainder = self.trimmed(self.pseudo_divide(&a, &b)?.1)?;
            (a, b) = (b, primitive(remainder)?);
        }
        if b.is_empty() { primitive(a) } else { Ok(vec![self.polynomials.one()]) }
    }

    /// `f` without the leading coefficients that are zero as series.
    fn trimmed(&self, mut f: Rows<R>) -> Result<Rows<R>> {
        while let Some(lead) = f.last()
            && self.series(lead)?.order()?.is_none()
        {
            f.pop();
        }
        Ok(f)
    }

    /// The quotient and the remainder by `b`, of `a` times a power of the leading coefficient of `b`.
    fn pseudo_divide(&self, a: &Rows<R>, b: &Rows<R>) -> Result<(Rows<R>, Rows<R>)> {
        let (lead, lower) = (&b[b.len() - 1], &b[..b.len() - 1]);
        let (mut quotient, mut rest) = (Vec::<Polynomial<R>>::new(), a.clone());
        while rest.len() >= b.len()
            && let Some(top) = rest.pop()
        {
            for c in quotient.iter_mut().chain(&mut rest) {
                *c = bounded_product(c, lead)?;
            }
            for (c, d) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                *c = c.checked_sub(&bounded_product(&top, d)?)?;
            }
            quotient.insert(0, top);
        }
        Ok((quotient, rest))
    }
}

fn bounded_product<R: Ring>(a: &Polynomial<R>, b: &Polynomial<R>) -> Result<Polynomial<R>> {
    if a.terms().len().saturating_mul(b.terms().len()) > MAX_PRODUCT {
        return Err(Error::undecided("the expressions of the coefficients grow too large"));
    }
    a.checked_mul(b)
}

/// The fractions times a common denominator.
fn without_denominators<R: Factoring>(fractions: &[[Polynomial<R>; 2]]) -> Result<Rows<R>> {
    let mut common = fractions[0][1].ring().one();
    for [_, below] in fractions {
        common = bounded_product(&common, &below.checked_div(&below.formal_gcd(&common)?)?)?;
    }
    let cleared =
        fractions.iter().map(|[above, below]| bounded_product(above, &common.checked_div(below)?));
    primitive(cleared.collect::<Result<_>>()?)
}

/// `f` over the common divisor of its coefficients, which is not zero as a series unless they all are.
fn primitive<R: Factoring>(f: Rows<R>) -> Result<Rows<R>> {
    let Some(mut content) = f.last().cloned() else { return Ok(f) };
    for c in f.iter().rev().skip(1) {
        content = content.formal_gcd(c)?;
    }
    f.iter().map(|c| c.checked_div(&content)).collect()
}
