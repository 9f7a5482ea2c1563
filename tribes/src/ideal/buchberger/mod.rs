//! Buchberger's algorithm in the local degree order, where the term of least degree leads.
//!
//! Reduction need not end in a local order, and there are two cures. Truncation makes the space
//! finite. Lazard's homogenization keeps every term, and lets a polynomial reduce only what is as
//! far below its own top degree. On homogeneous polynomials the order is the reverse lexicographic
//! one, and reduction ends by itself.
//!
//! The methods are those of Greuel and Pfister, "A Singular Introduction to Commutative Algebra".
//! Each turn takes the task of least degree from the [`agenda`], finds its normal form by
//! [`reduction`], and adds that to the basis unless it is zero.

mod agenda;
mod keys;
mod recipes;
mod reduction;

use std::cell::Cell;

use krull_algebra_traits::{Extension, Result, Ring};
use krull_polynomials::internal::{Packing, Terms};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::hilbert::{divides, minimal};
use agenda::{Agenda, Task};
use keys::Keys;
use reduction::{Reduced, Row};

/// Homogenization may reach this multiple of the degree of its input.
const GROWTH: usize = 1 << 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Finds the leading monomials up to this degree.
    Truncation(usize),
    /// Finds all of them, or else a power of the maximal ideal among them.
    Homogenization,
    /// For homogeneous polynomials: finds a basis of their saturation by the last variable. It stops
    /// at a member that is not zero at the point where all variables but `origin` are.
    Saturation { origin: usize },
}

/// Whether a run records how each element is made, which [`Buchberger::cofactors`] needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recipes {
    Keep,
    Discard,
}

/// The exponents and the coefficient of each term of a polynomial.
pub(super) type TermList<E> = Vec<(Vec<usize>, E)>;

/// A polynomial, with its monomials as [keys] that ascend from the leading one.
struct Element<E> {
    terms: Terms<E>,
    /// The leading exponents, and then that of the homogenizing variable.
    leading: Vec<usize>,
    /// The inverse of the leading coefficient.
    inverse: E,
    /// Its multiples of earlier elements, if they are recorded.
    recipe: Vec<Row<E>>,
}

pub(super) struct Buchberger<R: Ring> {
    ring: PolynomialRing<R>,
    method: Method,
    keys: Keys,
    recipes: Recipes,
    /// The non-zero inputs come first. `inputs` has their places among all that were given.
    elements: Vec<Element<R::Element>>,
    inputs: Vec<usize>,
    /// Shortest first, since those make the cheapest reducers.
    basis: Vec<usize>,
    agenda: Agenda,
    /// The products of terms so far, weighted by the size of the coefficients.
    work: Cell<usize>,
    misses_origin: bool,
}

impl<R: Factoring> Buchberger<R> {
    /// Runs the algorithm over a field.
    pub(super) fn run(
        ring: &PolynomialRing<R>,
        inputs: &[Polynomial<R>],
        method: Method,
        recipes: Recipes,
    ) -> Result<Self> {
        let mut own = Self::start(ring, inputs, method, recipes)?;
        own.advance(usize::MAX)?;
        Ok(own)
    }

    /// Prepares a [`run`](Self::run), for [`advance`](Self::advance) to carry out.
    pub(super) fn start(
        ring: &PolynomialRing<R>,
        inputs: &[Polynomial<R>],
        method: Method,
        recipes: Recipes,
    ) -> Result<Self> {
        let top = inputs.iter().filter_map(Polynomial::degree).max().unwrap_or(0);
        let reach = match method {
            Method::Truncation(degree) => degree,
            _ => top.saturating_mul(GROWTH),
        };
        let mut own = Self {
            ring: ring.clone(),
            method,
            keys: Keys::new(ring.names().len(), reach, method)?,
            recipes,
            elements: Vec::new(),
            inputs: Vec::new(),
            basis: Vec::new(),
            agenda: Agenda::default(),
            work: Cell::new(0),
            misses_origin: false,
        };
        for (place, input) in inputs.iter().enumerate() {
            let input = input.truncate(reach);
            let Some(degree) = input.degree() else { continue };
            let mut terms = Terms::new(own.keys.packing);
            for (exponents, c) in input.terms() {
                terms.push_packed(ring.base(), &own.keys.key(&exponents), c.clone());
            }
            own.inputs.push(place);
            own.postpone(terms.sorted(ring.base()), degree, Vec::new())?;
        }
        Ok(own)
    }

    /// Goes on until it has done `allowance` work in all. Returns whether it has finished.
    pub(super) fn advance(&mut self, allowance: usize) -> Result<bool> {
        while self.work.get() <= allowance {
            let Some((degree, task)) = self.agenda.pop() else { return Ok(true) };
            if matches!(self.method, Method::Truncation(last) if degree > last) {
                return Ok(true);
            }
            self.perform(degree, task)?;
        }
        Ok(self.agenda.next_degree().is_none())
    }

    /// Stores a polynomial, to be reduced when its degree comes up.
    fn postpone(
        &mut self,
        terms: Terms<R::Element>,
        degree: usize,
        recipe: Vec<Row<R::Element>>,
    ) -> Result<()> {
        let element = self.store(terms, degree, recipe)?;
        self.agenda.push(self.elements[element].leading.iter().sum(), Task::Insert(element));
        Ok(())
    }

    /// Makes a polynomial of this homogenized `degree` an element, and returns its place.
    fn store(
        &mut self,
        terms: Terms<R::Element>,
        degree: usize,
        recipe: Vec<Row<R::Element>>,
    ) -> Result<usize> {
        let leading = self.keys.homogenized(terms.monomials.get(0), degree);
        let inverse = self.ring.base().inverse(&terms.coefficients[0])?;
        self.elements.push(Element { terms, leading, inverse, recipe });
        Ok(self.elements.len() - 1)
    }

    /// Reduces the polynomial that `task` stands for, and deals with what is left.
    fn perform(&mut self, degree: usize, task: Task) -> Result<()> {
        if degree > self.keys.packing.max_degree() {
            return Err(Packing::overflow());
        }
        let Some(rows) = self.rows_of(task) else { return Ok(()) };
        let reduced = self.reduce(rows, degree)?;
        if reduced.terms.is_empty() {
            return Ok(());
        }
        let Reduced { mut terms, recipe } = self.without_content(reduced)?;

        if let Method::Saturation { origin } = self.method {
            // No term has less of the last variable than the leading one.
            let power = self.keys.exponents(terms.monomials.get(0))[self.ring.names().len() - 1];
            terms = self.divide_by_last(terms, power, origin);
            if self.misses_origin {
                self.agenda.clear();
                return Ok(());
            }
            // The quotient may be reducible where the polynomial was not.
            if power > 0 {
                return self.postpone(terms, degree, recipe);
            }
        }

        // Reduction may have raised the order past that of other tasks, which then go first.
        let own = match self.method {
            Method::Homogenization => degree,
            _ => self.keys.packing.degree(terms.monomials.get(0)),
        };
        if self.agenda.next_degree().is_some_and(|next| next < own) {
            return self.postpone(terms, degree, recipe);
        }
        let element = self.store(terms, degree, recipe)?;
        self.insert(element)
    }

    /// Multiples of elements that add up to the polynomial of `task`, unless it is superfluous.
    fn rows_of(&self, task: Task) -> Option<Vec<Row<R::Element>>> {
        let (base, leading) = (self.ring.base(), |i: usize| &self.elements[i].leading);
        match task {
            Task::Insert(i) => {
                Some(vec![self.row(i, leading(i), &self.elements[i].terms.coefficients[0], 0)])
            }
            Task::Pair(i, j) => {
                // Buchberger's chain criterion: the pair follows from two that are done.
                let lcm = lcm(leading(i), leading(j));
                let is_between = |&k: &usize| {
                    k != i
                        && k != j
                        && divides(leading(k), &lcm)
                        && self.agenda.is_done(i, k)
                        && self.agenda.is_done(j, k)
                };
                if self.basis.iter().any(is_between) {
                    return None;
                }
                // The leading terms cancel, so both rows start after them.
                Some(vec![
                    self.row(i, &lcm, &base.one(), 1),
                    self.row(j, &lcm, &base.integer(-1), 1),
                ])
            }
        }
    }

    /// The preferred multiple of a polynomial that is not zero, with its recipe if those are kept.
    fn without_content(&self, reduced: Reduced<R::Element>) -> Result<Reduced<R::Element>> {
        let base = self.ring.base();
        let scale = base.inverse(&base.content(&reduced.terms.coefficients))?;
        let mut recipe = if self.recipes == Recipes::Keep { reduced.recipe } else { Vec::new() };
        recipe.shrink_to_fit();
        for row in &mut recipe {
            row.coefficient = base.mul(&row.coefficient, &scale);
        }
        Ok(Reduced { terms: reduced.terms.map(base, |c| base.mul(c, &scale)), recipe })
    }

    /// A homogeneous polynomial over this `power` of the last variable. Notes if that has a pure
    /// power of the variable `origin`.
    fn divide_by_last(
        &mut self,
        terms: Terms<R::Element>,
        power: usize,
        origin: usize,
    ) -> Terms<R::Element> {
        let mut quotient = Terms::new(self.keys.packing);
        for (key, c) in terms.monomials.iter().zip(terms.coefficients) {
            let mut exponents = self.keys.exponents(key);
            exponents[self.ring.names().len() - 1] -= power;
            self.misses_origin |= exponents[origin] == exponents.iter().sum();
            quotient.push_packed(self.ring.base(), &self.keys.key(&exponents), c);
        }
        quotient
    }

    /// Whether a saturation has stopped early.
    pub(super) fn misses_origin(&self) -> bool {
        self.misses_origin
    }

    /// The terms of one element for each minimal leading monomial. Their tails are reduced, unless
    /// the field has denominators.
    pub(super) fn minimal_basis(&self) -> Result<Vec<TermList<R::Element>>> {
        let (n, minimal) = (self.ring.names().len(), self.leading_monomials());
        let mut basis = Vec::new();
        for &i in &self.basis {
            let Element { leading, terms, .. } = &self.elements[i];
            if !minimal.iter().any(|m| m[..] == leading[..n]) {
                continue;
            }
            let (lead, degree) = (&terms.coefficients[0], leading.iter().sum());
            let mut list = Vec::new();
            let rest = if self.ring.base().has_denominators() {
                terms.clone()
            } else {
                list.push((leading[..n].to_vec(), lead.clone()));
                self.reduce(vec![self.row(i, leading, lead, 1)], degree)?.terms
            };
            for (key, c) in rest.monomials.iter().zip(rest.coefficients) {
                list.push((self.keys.exponents(key), c));
            }
            basis.push(list);
        }
        Ok(basis)
    }

    /// Adds an element to the basis, and its pairs to the agenda.
    fn insert(&mut self, new: usize) -> Result<()> {
        let degree = |exponents: &[usize]| exponents.iter().sum::<usize>();
        for &old in &self.basis {
            let (a, b) = (&self.elements[old].leading, &self.elements[new].leading);
            // Coprime leading monomials give nothing.
            let own = degree(&lcm(a, b));
            if own < degree(a) + degree(b) {
                self.agenda.push(own, Task::Pair(old, new));
            }
        }
        let length = |i: usize| self.elements[i].terms.len();
        let place = self.basis.partition_point(|&i| length(i) <= length(new));
        self.basis.insert(place, new);

        // Once every monomial of some degree leads, nothing from there on is new.
        let (n, leading) = (self.ring.names().len(), self.leading_monomials());
        let has_power = |i: usize| leading.iter().any(|m| m[i] == m.iter().sum());
        if !matches!(self.method, Method::Saturation { .. })
            && (0..n).all(has_power)
            && let Some(corner) = self.hilbert_series()?.corner()
        {
            match &mut self.method {
                Method::Truncation(last) => *last = corner.saturating_sub(1).min(*last),
                _ => self.agenda.clear(),
            }
        }
        Ok(())
    }

    /// The minimal leading monomials found.
    pub(super) fn leading_monomials(&self) -> Vec<Vec<usize>> {
        let n = self.ring.names().len();
        minimal(self.basis.iter().map(|&i| self.elements[i].leading[..n].to_vec()).collect())
    }

    pub(super) fn hilbert_series(&self) -> Result<HilbertSeries> {
        HilbertSeries::of_monomials(self.ring.names().len(), self.leading_monomials())
    }
}

fn lcm(a: &[usize], b: &[usize]) -> Vec<usize> {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
}
