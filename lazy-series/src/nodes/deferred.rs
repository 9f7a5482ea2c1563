//! Series that are built only when their parts are wanted.

use std::sync::Arc;

use krull_algebra_traits::{Extension, Result, Ring};

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

type Build<R> = dyn Fn() -> Result<PowerSeries<R>> + Send + Sync;

#[derive(Clone)]
struct Deferred<R: Ring> {
    /// A series whose constant term `build` reads.
    prerequisite: Option<PowerSeries<R>>,
    build: Arc<Build<R>>,
    built: Option<PowerSeries<R>>,
}

impl<R: Ring> PowerSeriesRing<R> {
    /// The series that `build` returns. It must be in this ring and within `bounds`.
    pub(crate) fn deferred(
        &self,
        bounds: Bounds,
        open: Option<u64>,
        prerequisite: Option<&PowerSeries<R>>,
        build: impl Fn() -> Result<PowerSeries<R>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        PowerSeries::from_operation(
            self,
            bounds,
            open,
            Deferred { prerequisite: prerequisite.cloned(), build: Arc::new(build), built: None },
        )
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The constant that `value` makes of the constant term: at once, or within a recursive
    /// definition as soon as that term is known.
    pub(crate) fn constant_from(
        &self,
        value: impl Fn(&R, R::Element) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self> {
        let f = self.clone();
        let build = move || Ok(f.ring.lift(value(f.ring.base(), f.value_at_origin()?)?));
        match self.is_open() {
            true => Ok(self.ring.deferred(
                Bounds { end: 1, unchecked: true, ..Bounds::ANY },
                self.open,
                Some(self),
                build,
            )),
            false => build(),
        }
    }
}

impl<R: Ring> Operation<R> for Deferred<R> {
    fn has_closure(&self) -> bool {
        self.built.is_none()
    }

    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let built = match &mut self.built {
            Some(built) => built,
            _ if self.prerequisite.as_ref().is_some_and(|f| !step.need(f, 1)) => return Ok(None),
            none => none.insert((self.build)()?),
        };
        let wanted = step.wanted.clone();
        Ok(step
            .need(built, wanted.end)
            .then(|| (step.graded().copy(built.node.parts().slice(wanted.clone())), wanted.end)))
    }
}
