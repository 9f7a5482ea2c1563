//! Dropping a long chain of nodes without recursion.
//!
//! Whatever owns further series hands them to [`release`] when it is dropped. The outermost call
//! drops them one after another, and the calls within it only add to its queue.

use std::any::Any;
use std::cell::RefCell;
use std::mem::ManuallyDrop;

type Queue = Vec<Box<dyn Any>>;

thread_local! {
    /// What waits to be dropped, while a release is under way on this thread. `Drop::drop` takes no
    /// argument that could carry it. It has no destructor, so it still serves the series that other
    /// thread-locals drop as the thread ends.
    static QUEUE: RefCell<Option<ManuallyDrop<Queue>>> = const { RefCell::new(None) };
}

/// Drops `value`, now or before the outermost release on this thread returns.
pub(crate) fn release(value: Box<dyn Any>) {
    struct CloseQueue;
    impl Drop for CloseQueue {
        fn drop(&mut self) {
            drop(QUEUE.take().map(ManuallyDrop::into_inner));
        }
    }

    if QUEUE.with_borrow(Option::is_some) {
        return QUEUE.with_borrow_mut(|queue| queue.get_or_insert_default().push(value));
    }
    QUEUE.set(Some(ManuallyDrop::default()));
    let _close = CloseQueue;
    drop(value);
    while let Some(next) = QUEUE.with_borrow_mut(|queue| queue.as_mut()?.pop()) {
        drop(next);
    }
}
