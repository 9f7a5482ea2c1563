//! Serving a long run of requests for single degrees by doubling, which is several times faster
//! than relaxed evaluation. It stops short of any part that a user's closure would have to give.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use krull_algebra_traits::{Extension, Multiplication, Ring};
use krull_runtime::reserve_for;
use num_traits::Zero;

use super::Node;
use super::evaluate::{Purpose, Requests};

/// A run is long after this many degrees.
pub(super) const PATIENCE: usize = 1024;
/// A request for more degrees than this ends a run.
const STEP: usize = 16;
/// How often the target is lowered to what the closures have given.
const ATTEMPTS: usize = 4;

impl<R: Ring> Node<R> {
    /// Notes a request for the parts below `end`, and may compute more than those.
    #[inline]
    pub(super) fn look_ahead(self: &Arc<Self>, end: usize) {
        if end.saturating_sub(self.known()) > STEP {
            self.patient_until.store(end.saturating_add(PATIENCE), Ordering::Relaxed);
        } else if end > self.patient_until.load(Ordering::Relaxed) {
            self.double(end);
        }
    }

    #[cold]
    fn double(self: &Arc<Self>, end: usize) {
        // A series of high order has done less work than its degree says.
        let (base, stored) = (self.ring.base(), self.parts().all().stored());
        let mut target =
            end.saturating_add(2 * stored).min(end.checked_next_power_of_two().unwrap_or(end));
        self.patient_until.store(target.max(end.saturating_add(STEP)), Ordering::Relaxed);
        // Where parts grow with the degree, twice as many would cost far more than twice as much.
        let is_uniform = self.ring.names().len() == 1
            && base.multiplication() == Multiplication::Transform
            && base.characteristic().is_some_and(|p| !p.is_zero());
        if !is_uniform || reserve_for::<[R::Element; 16]>(stored).is_err() {
            return;
        }

        for _ in 0..ATTEMPTS {
            let mut requests = Requests::new(Purpose::LookAhead);
            // An error is left for the request that reaches it.
            let _ = self.compute(target, &mut requests);
            let within_reach = target.saturating_sub(requests.shortfall);
            if within_reach <= end || within_reach == target {
                return;
            }
            target = within_reach;
        }
    }
}
