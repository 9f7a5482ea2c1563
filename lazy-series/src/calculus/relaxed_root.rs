//! The root of a unit over a ring that need not be commutative. [`Root`] has the method.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_tps::internal::{Root, singular_index};

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Fresh, Operation, Step};

#[derive(Clone)]
struct RelaxedRoot<R: Ring> {
    radicand: PowerSeries<R>,
    start: PowerSeries<R>,
    index: u64,
    state: Fresh<Option<Root<R::Element>>>,
}

impl<R: Ring> PowerSeries<R> {
    /// The root of this unit that begins with the constant `start`.
    pub(super) fn relaxed_root(&self, start: Self, index: u64) -> Result<Self> {
        if !self.is_open() && self.end() == Some(1) {
            return Ok(start);
        }
        let base = self.ring.base();
        if let Err(Error::Undefined(_)) = base.div_integer(&base.zero(), &index.into()) {
            return Err(singular_index(base, index));
        }
        let Bounds { step, unchecked, .. } = self.node.bounds.plus(start.node.bounds);
        let root = RelaxedRoot { radicand: self.clone(), start, index, state: Fresh::default() };
        let bounds = Bounds { step, unchecked, ..Bounds::ANY };
        Ok(Self::from_operation(&self.ring, bounds, self.open, root))
    }
}

impl<R: Ring> Operation<R> for RelaxedRoot<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if !step.need(&self.start, 1) {
            return Ok(None);
        }
        if wanted.start == 0 {
            return Ok(Some((graded.copy(self.start.node.parts().slice(0..1)), 1)));
        }
        if !step.need(&self.radicand, wanted.end) {
            return Ok(None);
        }

        // The state is put back only after a success, so a failure starts over.
        let mut root = match self.state.take() {
            Some(root) => root,
            None => Root::new(graded, &self.start.known_parts(0..1)?, self.index)?,
        };
        let radicand = self.radicand.node.parts();
        while root.known() <= wanted.start {
            root.advance(graded, radicand.all())?;
        }
        let part = graded.copy(root.rest().slice(wanted.start..wanted.start + 1));
        *self.state = Some(root);
        Ok(Some((part, wanted.start + 1)))
    }
}
