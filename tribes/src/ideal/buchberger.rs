//! Buchberger's algorithm in the local degree order, where the term of least degree leads.
//!
//! Reduction need not end in a local order, and there are two cures. Truncation makes the space
//! finite. Lazard's homogenization keeps every term, and lets a polynomial reduce only what is as
//! far below its own top degree. On homogeneous polynomials the order is the reverse lexicographic
//! one, and reduction ends by itself.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_polynomials::internal::{Packing, ProductHeap, Terms};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use num_traits::One;

use super::HilbertSeries;
use super::hilbert::{divides, minimal};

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

/// A polynomial, with its monomials as keys that ascend from the leading one.
struct Element<E> {
    terms: Terms<E>,
    /// The leading exponents, and then that of the homogenizing variable.
    leading: Vec<usize>,
    inverse: E,
    /// Its multiples of earlier elements, if they are recorded.
    recipe: Vec<Row<E>>,
}

/// A term times an element, which has been added up before `column`.
struct Row<E> {
    key: Vec<u64>,
    coefficient: E,
    element: usize,
    column: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Insert(usize),
    Pair(usize, usize),
}

pub(super) struct Buchberger<R: Ring> {
    ring: PolynomialRing<R>,
    method: Method,
    packing: Packing,
    keeps_recipes: bool,
    /// The non-zero inputs come first. `inputs` has their places among all that were given.
    elements: Vec<Element<R::Element>>,
    inputs: Vec<usize>,
    /// Shortest first, since those make the cheapest reducers.
    basis: Vec<usize>,
    tasks: BinaryHeap<Reverse<(usize, Task)>>,
    waiting: HashSet<[usize; 2]>,
    /// The products of terms so far, weighted by the size of the coefficients.
    work: Cell<usize>,
    misses_origin: bool,
}

/// About how many products of machine words one product with the like of `c` is worth.
fn product_cost<R: Ring>(base: &R, c: &R::Element) -> usize {
    if !base.has_denominators() {
        return 1;
    }
    let numerator = base.mul_integer(c, &base.common_denominator([c].into_iter()));
    let words = base.preimage(&numerator).map_or(8, |n| n.bits() as usize / 64);
    4 + words + words * words / 64
}

impl<R: Factoring> Buchberger<R> {
    /// Runs the algorithm over a field. `keeps_recipes` is needed for [`cofactors`](Self::cofactors).
    pub(super) fn run(
        ring: &PolynomialRing<R>,
        inputs: &[Polynomial<R>],
        method: Method,
        keeps_recipes: bool,
    ) -> Result<Self> {
        let mut own = Self::start(ring, inputs, method, keeps_recipes)?;
        own.advance(usize::MAX)?;
        Ok(own)
    }

    /// Prepares a [`run`](Self::run), for [`advance`](Self::advance) to carry out.
    pub(super) fn start(
        ring: &PolynomialRing<R>,
        inputs: &[Polynomial<R>],
        method: Method,
        keeps_recipes: bool,
    ) -> Result<Self> {
        let top = inputs.iter().filter_map(Polynomial::degree).max().unwrap_or(0);
        let reach = if let Method::Truncation(degree) = method {
            degree
        } else {
            top.saturating_mul(GROWTH)
        };
        let mut own = Self {
            ring: ring.clone(),
            method,
            packing: Packing::new(ring.names().len() + 1, reach)?,
            keeps_recipes,
            elements: Vec::new(),
            inputs: Vec::new(),
            basis: Vec::new(),
            tasks: BinaryHeap::new(),
            waiting: HashSet::new(),
            work: Cell::new(0),
            misses_origin: false,
        };
        for (place, input) in inputs.iter().enumerate() {
            let input = input.truncate(reach);
            let Some(degree) = input.degree() else { continue };
            let mut terms = Terms::new(own.packing);
            input
                .terms()
                .for_each(|(e, c)| terms.push_packed(ring.base(), &own.key(&e), c.clone()));
            own.inputs.push(place);
            own.postpone(terms.sorted(ring.base()), degree, Vec::new())?;
        }
        Ok(own)
    }

    /// Goes on until it has done `allowance` work in all. Returns whether it has finished.
    pub(super) fn advance(&mut self, allowance: usize) -> Result<bool> {
        while self.work.get() <= allowance {
            let Some(Reverse((degree, task))) = self.tasks.pop() else { return Ok(true) };
            if matches!(self.method, Method::Truncation(last) if degree > last) {
                return Ok(true);
            }
            self.perform(degree, task)?;
        }
        Ok(self.tasks.is_empty())
    }

    /// The degree, and then the exponents from the last back.
    fn key(&self, exponents: &[usize]) -> Vec<u64> {
        let mut key = vec![0; self.packing.words()];
        let fields = [exponents.iter().sum()].into_iter().chain(exponents.iter().rev().copied());
        self.packing.pack_fields(fields, &mut key);
        key
    }

    /// The exponents of `key`, with what it lacks of the homogenized `degree` last.
    fn exponents(&self, key: &[u64], degree: usize) -> Vec<usize> {
        let mut fields = vec![0; self.packing.variables()];
        self.packing.unpack_fields(key, &mut fields);
        fields[0] = if self.method == Method::Homogenization { degree - fields[0] } else { 0 };
        fields.reverse();
        fields
    }

    /// Stores a polynomial, to be reduced when its degree comes up.
    fn postpone(
        &mut self,
        terms: Terms<R::Element>,
        degree: usize,
        recipe: Vec<Row<R::Element>>,
    ) -> Result<()> {
        let element = self.store(terms, degree, recipe)?;
        self.tasks
            .push(Reverse((self.elements[element].leading.iter().sum(), Task::Insert(element))));
        Ok(())
    }

    fn store(
        &mut self,
        terms: Terms<R::Element>,
        degree: usize,
        recipe: Vec<Row<R::Element>>,
    ) -> Result<usize> {
        let (leading, inverse) = (
            self.exponents(terms.monomials.get(0), degree),
            self.ring.base().inverse(&terms.coefficients[0])?,
        );
        self.elements.push(Element { terms, leading, inverse, recipe });
        Ok(self.elements.len() - 1)
    }

    fn lcm(&self, i: usize, j: usize) -> Vec<usize> {
        self.elements[i]
            .leading
            .iter()
            .zip(&self.elements[j].leading)
            .map(|(a, b)| *a.max(b))
            .collect()
    }

    /// The multiple of an element whose leading term is `coefficient` at `exponents`.
    fn row(
        &self,
        element: usize,
        exponents: &[usize],
        coefficient: &R::Element,
        column: usize,
    ) -> Row<R::Element> {
        let Element { leading, inverse, .. } = &self.elements[element];
        let shift: Vec<_> = exponents.iter().zip(leading).map(|(e, l)| e - l).collect();
        let coefficient = self.ring.base().mul(coefficient, inverse);
        Row { key: self.key(&shift[..shift.len() - 1]), coefficient, element, column }
    }

    fn perform(&mut self, degree: usize, task: Task) -> Result<()> {
        let base = self.ring.base().clone();
        if degree > self.packing.max_degree() {
            return Err(Packing::overflow());
        }
        let rows = match task {
            Task::Insert(i) => {
                let Element { leading, terms, .. } = &self.elements[i];
                vec![self.row(i, leading, &terms.coefficients[0], 0)]
            }
            Task::Pair(i, j) => {
                self.waiting.remove(&[i, j]);
                let (lcm, is_done) = (self.lcm(i, j), |a: usize, b: usize| {
                    !self.waiting.contains(&[a.min(b), a.max(b)])
                });
                let is_chained = |&k: &usize| {
                    k != i
                        && k != j
                        && divides(&self.elements[k].leading, &lcm)
                        && is_done(i, k)
                        && is_done(j, k)
                };
                if self.basis.iter().any(is_chained) {
                    return Ok(());
                }
                vec![self.row(i, &lcm, &base.one(), 1), self.row(j, &lcm, &base.integer(-1), 1)]
            }
        };
        let (terms, mut recipe) = self.reduce(rows, degree)?;
        if terms.is_empty() {
            return Ok(());
        }
        let scale = base.inverse(&base.content(&terms.coefficients))?;
        recipe.truncate(if self.keeps_recipes { recipe.len() } else { 0 });
        recipe.shrink_to_fit();
        recipe.iter_mut().for_each(|row| row.coefficient = base.mul(&row.coefficient, &scale));
        let mut terms = terms.map(&base, |c| base.mul(c, &scale));
        if let Method::Saturation { origin } = self.method {
            let has_lost_degree;
            (terms, has_lost_degree) = self.saturated(terms, origin);
            if self.misses_origin {
                self.tasks.clear();
                return Ok(());
            }
            // The quotient may be reducible where the polynomial was not.
            if has_lost_degree {
                return self.postpone(terms, degree, recipe);
            }
        }
        let own = if self.method == Method::Homogenization {
            degree
        } else {
            self.packing.degree(terms.monomials.get(0))
        };
        if self.tasks.peek().is_some_and(|Reverse((next, _))| *next < own) {
            return self.postpone(terms, degree, recipe);
        }
        let element = self.store(terms, degree, recipe)?;
        self.insert(element)
    }

    /// A homogeneous polynomial without its power of the last variable, and whether it had one.
    /// Notes if it has a pure power of the variable `origin`.
    fn saturated(&mut self, terms: Terms<R::Element>, origin: usize) -> (Terms<R::Element>, bool) {
        let n = self.ring.names().len();
        // No term has less of the last variable than the leading one.
        let power = self.exponents(terms.monomials.get(0), 0)[n - 1];
        let mut quotient = Terms::new(self.packing);
        for (key, c) in terms.monomials.iter().zip(terms.coefficients) {
            let mut exponents = self.exponents(key, 0);
            exponents[n - 1] -= power;
            self.misses_origin |= exponents[origin] == exponents.iter().sum();
            quotient.push_packed(self.ring.base(), &self.key(&exponents[..n]), c);
        }
        (quotient, power > 0)
    }

    /// Whether a saturation has stopped early.
    pub(super) fn misses_origin(&self) -> bool {
        self.misses_origin
    }

    /// The terms of one element for each minimal leading monomial. Their tails are reduced, unless
    /// the field has denominators.
    #[expect(clippy::type_complexity, reason = "lists of exponents and coefficients")]
    pub(super) fn minimal_basis(&self) -> Result<Vec<Vec<(Vec<usize>, R::Element)>>> {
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
                self.reduce(vec![self.row(i, leading, lead, 1)], degree)?.0
            };
            for (key, c) in rest.monomials.iter().zip(rest.coefficients) {
                list.push((self.exponents(key, 0)[..n].to_vec(), c));
            }
            basis.push(list);
        }
        Ok(basis)
    }

    fn insert(&mut self, new: usize) -> Result<()> {
        for &old in &self.basis {
            let degree = |exponents: &[usize]| exponents.iter().sum::<usize>();
            let own = degree(&self.lcm(old, new));
            // Coprime leading monomials give nothing.
            if own < degree(&self.elements[old].leading) + degree(&self.elements[new].leading) {
                self.waiting.insert([old, new]);
                self.tasks.push(Reverse((own, Task::Pair(old, new))));
            }
        }
        self.basis.push(new);
        self.basis.sort_by_key(|&i| self.elements[i].terms.len());
        let (n, leading) = (self.ring.names().len(), self.leading_monomials());
        let has_power = |i: usize| leading.iter().any(|m| m[i] == m.iter().sum());
        if !matches!(self.method, Method::Saturation { .. })
            && (0..n).all(has_power)
            && let Some(corner) = self.hilbert_series()?.corner()
        {
            match &mut self.method {
                Method::Truncation(last) => *last = corner.saturating_sub(1).min(*last),
                _ => self.tasks.clear(),
            }
        }
        Ok(())
    }

    /// A multiple of a normal form of the sum of the rows, and all the rows that went into it.
    #[expect(clippy::type_complexity, reason = "a pair of the two types above")]
    fn reduce(
        &self,
        mut rows: Vec<Row<R::Element>>,
        degree: usize,
    ) -> Result<(Terms<R::Element>, Vec<Row<R::Element>>)> {
        let (base, packing) = (self.ring.base(), self.packing);
        let last = if let Method::Truncation(last) = self.method { last } else { degree };
        // Over Q, reducing a truncated tail swells its coefficients by far more than it saves.
        let reduces_tails = self.method == Method::Homogenization || !base.has_denominators();
        let mut heap = ProductHeap::ascending(packing.words());
        let monomials = |row: &Row<R::Element>| &self.elements[row.element].terms.monomials;
        let has_term = |row: &Row<R::Element>| {
            row.column < monomials(row).len()
                && packing.degree(&row.key) + monomials(row).degree(row.column) <= last
        };
        let enter = |heap: &mut ProductHeap, index: usize, row: &Row<R::Element>| {
            if has_term(row) {
                heap.push(index, &row.key, monomials(row).get(row.column));
            }
        };
        rows.iter().enumerate().for_each(|(index, row)| enter(&mut heap, index, row));
        let mut scale = base.common_denominator(rows.iter().map(|row| &row.coefficient));
        let (mut normal, mut key, mut equal) =
            (Terms::new(packing), vec![0; packing.words()], Vec::new());
        let mut products = 0usize;
        while let Some(next) = heap.peek() {
            // All is kept over one denominator, which seldom grows, so that sums need no gcds.
            if !scale.is_one() {
                let is_live = |row: &&mut Row<_>| self.keeps_recipes || has_term(row);
                let live = rows.iter_mut().filter(is_live).map(|row| &mut row.coefficient);
                live.chain(&mut normal.coefficients).for_each(|c| *c = base.mul_integer(c, &scale));
                scale.set_one();
            }
            key.copy_from_slice(next);
            heap.pop_into(&mut equal);
            products += equal.len();
            normal.poll_growth(16 * equal.len())?;
            let factors = |&i: &usize| {
                let row: &Row<_> = &rows[i];
                (&row.coefficient, &self.elements[row.element].terms.coefficients[row.column])
            };
            let c = base.dot(equal.iter().map(factors));
            for index in equal.drain(..) {
                rows[index].column += 1;
                enter(&mut heap, index, &rows[index]);
            }
            if base.decide_zero(&c)? {
                continue;
            }
            let exponents = self.exponents(&key, degree);
            let reducers = if normal.is_empty() || reduces_tails { &self.basis[..] } else { &[] };
            match reducers.iter().find(|&&i| divides(&self.elements[i].leading, &exponents)) {
                Some(&reducer) => {
                    rows.push(self.row(reducer, &exponents, &base.neg(&c), 1));
                    let row = &rows[rows.len() - 1];
                    enter(&mut heap, rows.len() - 1, row);
                    if has_term(row) {
                        scale = base.common_denominator([&row.coefficient].into_iter());
                    }
                }
                None => normal.push_packed(base, &key, c),
            }
        }
        let cost = rows.last().map_or(1, |row| product_cost(base, &row.coefficient));
        self.work.set(self.work.get().saturating_add(products.saturating_mul(cost)));
        Ok((normal, rows))
    }

    /// The minimal leading monomials found.
    pub(super) fn leading_monomials(&self) -> Vec<Vec<usize>> {
        let n = self.ring.names().len();
        minimal(self.basis.iter().map(|&i| self.elements[i].leading[..n].to_vec()).collect())
    }

    pub(super) fn hilbert_series(&self) -> Result<HilbertSeries> {
        HilbertSeries::of_monomials(self.ring.names().len(), self.leading_monomials())
    }

    /// For each leading monomial, the factors of the `count` inputs in a combination that it leads.
    /// Terms that cannot reach its degree are left out.
    pub(super) fn cofactors(&self, count: usize) -> Result<Vec<Vec<Polynomial<R>>>> {
        let (ring, n, leading) = (&self.ring, self.ring.names().len(), self.leading_monomials());
        let top = leading.iter().map(|m| m.iter().sum::<usize>()).max().unwrap_or(0);
        let mut orders = vec![usize::MAX; count];
        let mut all = vec![vec![ring.zero(); count]; self.elements.len()];
        for (element, &place) in self.inputs.iter().enumerate() {
            (all[element][place], orders[place]) =
                (ring.one(), self.elements[element].leading.iter().sum());
        }
        let cut = |p: &Polynomial<R>, place: usize, degree: usize| {
            degree.checked_sub(orders[place]).map_or_else(|| ring.zero(), |room| p.truncate(room))
        };
        for (element, Element { recipe, .. }) in
            self.elements.iter().enumerate().skip(self.inputs.len())
        {
            let mut rows: Vec<_> = recipe.iter().collect();
            rows.sort_by_key(|row| row.element);
            for group in rows.chunk_by(|a, b| a.element == b.element) {
                let term = |row: &&Row<R::Element>| {
                    (self.exponents(&row.key, 0)[..n].to_vec(), row.coefficient.clone())
                };
                let quotient = ring.from_terms(group.iter().map(term))?;
                for (place, source) in all[group[0].element].clone().iter().enumerate() {
                    let product = cut(&quotient, place, top).checked_mul(source)?;
                    all[element][place] = &all[element][place] + cut(&product, place, top);
                }
            }
        }
        let row = |m: &Vec<usize>| {
            let &element = self.basis.iter().find(|&&i| self.elements[i].leading[..n] == m[..])?;
            Some(
                all[element]
                    .iter()
                    .enumerate()
                    .map(|(place, p)| cut(p, place, m.iter().sum()))
                    .collect(),
            )
        };
        Ok(leading.iter().filter_map(row).collect())
    }
}
