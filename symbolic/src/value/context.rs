//! The coefficient rings of a session, and the order of its variables.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::{Elementary, Error, Extension, Result, Ring, RingKind};
use krull_ground::IntegersMod;
use krull_polynomials::{
    AlgebraicClosure, Constants, Factoring, PolynomialRing, RationalFunctionField,
};
use krull_runtime::poll;
use krull_syntax::Name;
use krull_tribes::with_zero_tests;
use num_bigint::BigInt;

use super::{Kind, Setting, Value};
use crate::dynamic::{Case, Dynamic};

/// As much nesting as the default stack of a thread has room for.
const DEFAULT_DEPTH: usize = 100;

#[derive(Clone)]
pub struct Context {
    /// The ground ring, then its algebraic closure, then symbolic constants, as far
    /// as those exist.
    ladder: Arc<[Dynamic]>,
    /// The algebraic functions that `ehc` has used.
    function_fields: Arc<Mutex<Vec<AlgebraicClosure<Dynamic>>>>,
    /// The variables that `vars` put first.
    pub leading: Arc<[String]>,
    /// Whether a term of an infinite sum is being made, where a power may be beyond every degree.
    pub is_in_infinite_sum: bool,
    /// The names that a place has bound, while a formula is being read there.
    pub frame: Option<Arc<[Name]>>,
    /// The deepest nesting of brackets and of lists.
    pub max_depth: usize,
}

impl Context {
    pub fn new(ground: Dynamic) -> Self {
        let closure = (ground.kind() == RingKind::Field && ground.has_gcds())
            .then(|| AlgebraicClosure::new(ground.clone()).dynamic());
        let constants =
            closure.clone().and_then(|closure| Some(Constants::new(closure).ok()?.dynamic()));
        let ladder = [ground].into_iter().chain(closure).chain(constants).collect();
        Self {
            ladder,
            function_fields: Arc::default(),
            leading: Arc::new([]),
            is_in_infinite_sum: false,
            frame: None,
            max_depth: DEFAULT_DEPTH,
        }
    }

    /// Runs `work`, during which a search for a first term falls back on the zero tests.
    pub fn proving<T>(work: impl FnOnce() -> T) -> T {
        with_zero_tests::<Dynamic, _>(|| with_zero_tests::<IntegersMod, _>(work))
    }

    pub fn shares_rings_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ladder, &other.ladder)
    }

    pub fn ground(&self) -> &Dynamic {
        &self.ladder[0]
    }

    pub fn has_constants(&self) -> bool {
        self.ladder.len() == 3 || matches!(self.ground(), Dynamic::Floats(_))
    }

    pub fn pi(&self) -> Result<Value> {
        let ring = &self.ladder[self.ladder.len() - 1];
        ring.constant(ring.mul(&ring.integer(4), &ring.elementary(Elementary::Atan, &ring.one())?))
    }

    /// A function at the integer `n`, over the largest ring.
    pub fn constant(&self, function: Elementary, n: &BigInt) -> Result<Value> {
        let ring = &self.ladder[self.ladder.len() - 1];
        ring.constant(ring.elementary(function, &ring.big_integer(n))?)
    }

    /// The algebraic closure of the rational functions in `parameters` over `base`, in both forms,
    /// and those functions.
    pub fn function_field(
        &self,
        base: &Dynamic,
        parameters: &[String],
    ) -> Result<(Dynamic, AlgebraicClosure<Dynamic>, RationalFunctionField<Dynamic>)> {
        let functions = RationalFunctionField::new(base.clone(), parameters)?;
        let mut fields = self.function_fields.lock().unwrap_or_else(PoisonError::into_inner);
        let position = fields
            .iter()
            .position(|field| *field.base() == functions.dynamic())
            .unwrap_or(fields.len());
        if position == fields.len() {
            fields.push(AlgebraicClosure::new(functions.dynamic()));
        }
        Ok((fields[position].dynamic(), fields[position].clone(), functions))
    }

    /// The closure of the ground ring, if it has one.
    pub fn closure(&self) -> Option<&AlgebraicClosure<Dynamic>> {
        if let Some(Dynamic::Closure(closure)) = self.ladder.get(1) { Some(closure) } else { None }
    }

    /// Every ring that may have named generators, the lowest first.
    pub fn closures(&self) -> Vec<AlgebraicClosure<Dynamic>> {
        self.closure()
            .into_iter()
            .chain(self.function_fields.lock().unwrap_or_else(PoisonError::into_inner).iter())
            .cloned()
            .collect()
    }

    pub fn variable(&self, name: &str) -> Result<Value> {
        Value::polynomial(PolynomialRing::new(self.ground().clone(), [name]).variable(0)?)
    }

    /// The coefficient ring and the variables that hold all of `values`, and the variables `more`.
    pub fn setting<'a>(
        &self,
        values: impl IntoIterator<Item = &'a Value>,
        more: &[&'a str],
    ) -> Result<Setting> {
        let (mut base, mut names) = (None::<Dynamic>, more.to_vec());
        let mut graded = Vec::new();
        for value in values {
            value.kind().ok_or_else(|| value.is_not("a number, a polynomial or a series"))?;
            let own = value
                .base()
                .or(matches!(value.by_degree(), Value::Word(_)).then_some(self.ground()));
            if let Some(own) = own.filter(|&own| base.as_ref() != Some(own)) {
                base = Some(base.map_or(Ok(own.clone()), |base| self.joined(&base, own))?);
            }
            names.extend(value.names());
            if value.kind() > Some(Kind::Exact) {
                graded.extend(value.names());
            }
        }
        let base = base.unwrap_or_else(|| self.ground().clone());
        if let Some(name) = base.held().iter().find(|name| graded.contains(&name.as_str())) {
            return Err(Error::undefined(format!(
                "{name} is a variable of one series here, and a parameter of another value"
            )));
        }
        let parameters = base.parameters()?;
        poll(names.len())?;
        names.retain(|name| parameters.iter().all(|(parameter, _)| parameter != name));
        Ok(Setting(PolynomialRing::new(base, self.ordered(names))))
    }

    /// Each of `names` once, in the order of the variables.
    pub(super) fn ordered<'a>(&self, mut names: Vec<&'a str>) -> Vec<&'a str> {
        names.sort_unstable();
        names.dedup();
        let rank =
            |name: &str| self.leading.iter().position(|own| own == name).unwrap_or(usize::MAX);
        names.sort_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| natural_order(a, b)));
        names
    }

    /// The rings that `ring` may grow to, the smallest first.
    pub fn rings_above(&self, ring: &Dynamic) -> &[Dynamic] {
        let position = self.ladder.iter().position(|own| own == ring);
        position.map_or(&[], |position| &self.ladder[position + 1..])
    }

    /// The first success of `attempt` over the ring of `setting` or over a larger one.
    pub fn growing<T>(
        &self,
        setting: &Setting,
        attempt: &mut dyn FnMut(&Setting) -> Result<T>,
    ) -> Result<T> {
        let mut outcome = attempt(setting);
        for ring in self.rings_above(setting.base()) {
            if matches!(outcome, Err(Error::Undefined(_) | Error::Undecided(_))) {
                outcome = match attempt(&setting.over(ring)) {
                    // What symbolic constants refuse is seldom the real trouble.
                    Err(Error::Undefined(_)) if matches!(ring, Dynamic::Constants(_)) => outcome,
                    other => other,
                };
            }
        }
        outcome
    }
}

/// Compares names with each run of digits as a number, so that `x2` comes before `x10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run))
    }
    runs(a).cmp(runs(b))
}
