//! A lock that reports a cycle instead of waiting on it.
//!
//! A node is claimed only while it computes, and it never waits for an operand. A user's
//! generator, though, may evaluate any series meanwhile. If that leads back to a node that this
//! thread holds, directly or through threads that wait for one another, the series needs a part
//! in order to compute that same part.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use krull_algebra_traits::{Error, Result};
use krull_runtime::poll;

/// A claim is known by its address.
type Address = usize;

thread_local! {
    static HELD: RefCell<Vec<Address>> = const { RefCell::new(Vec::new()) };
}

/// For each claim that a waiting thread holds, the claim that it waits for.
static BLOCKED: Mutex<Vec<(Address, Address)>> = Mutex::new(Vec::new());

pub(super) struct Claim<T>(Mutex<T>);

pub(super) struct Held<'a, T>(MutexGuard<'a, T>);

/// Locks a mutex whose value stays consistent even if a holder panics.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether this thread is inside an operation.
pub(super) fn holds_any() -> bool {
    HELD.with_borrow(|held| !held.is_empty())
}

impl<T> Claim<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub(super) fn get_mut(&mut self) -> &mut T {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn address(&self) -> Address {
        std::ptr::from_ref(self).addr()
    }

    #[inline]
    pub(super) fn try_acquire(&self) -> Option<Held<'_, T>> {
        let guard = match self.0.try_lock() {
            Ok(guard) => guard,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        HELD.with_borrow_mut(|held| held.push(self.address()));
        Some(Held(guard))
    }

    /// Waits for the claim, or returns `None` as soon as it is no longer `needed`.
    #[inline]
    pub(super) fn acquire(&self, needed: impl Fn() -> bool) -> Result<Option<Held<'_, T>>> {
        match self.try_acquire() {
            Some(held) => Ok(Some(held)),
            None => self.wait(&needed),
        }
    }

    /// Polling, rather than blocking, lets the waiter heed its budget.
    #[cold]
    fn wait(&self, needed: &dyn Fn() -> bool) -> Result<Option<Held<'_, T>>> {
        struct Waiting(Vec<Address>);
        impl Drop for Waiting {
            fn drop(&mut self) {
                lock(&BLOCKED).retain(|(held, _)| !self.0.contains(held));
            }
        }
        let waiting = Waiting(HELD.with_borrow(Vec::clone));
        lock(&BLOCKED).extend(waiting.0.iter().map(|&held| (held, self.address())));
        let (mut pause, mut cycles) = (Duration::from_micros(20), 0);
        while needed() {
            if let Some(held) = self.try_acquire() {
                return Ok(Some(held));
            }
            // A thread in the chain may already have what it waits for, and not have woken yet.
            cycles = if self.leads_to(&waiting.0) { cycles + 1 } else { 0 };
            if cycles > 200 || waiting.0.contains(&self.address()) {
                return Err(Error::undefined("a generator needs the part that it is computing"));
            }
            std::thread::sleep(pause);
            pause = (2 * pause).min(Duration::from_millis(2));
            poll(usize::MAX)?;
        }
        Ok(None)
    }

    /// Whether the holder of this claim waits, through other threads, for one of `own`.
    fn leads_to(&self, own: &[Address]) -> bool {
        let blocked = lock(&BLOCKED);
        let next =
            |&claim: &Address| blocked.iter().find(|&&(held, _)| held == claim).map(|edge| edge.1);
        std::iter::successors(Some(self.address()), next)
            .take(blocked.len() + 1)
            .any(|claim| own.contains(&claim))
    }
}

impl<T> Drop for Held<'_, T> {
    #[inline]
    fn drop(&mut self) {
        HELD.with_borrow_mut(Vec::pop);
    }
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Held<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
