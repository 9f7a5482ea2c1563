//! Dropping a long chain of nodes without recursion.

use std::any::Any;
use std::cell::RefCell;

thread_local! {
    /// What waits to be dropped, while a release is under way on this thread.
    static QUEUE: RefCell<Option<Vec<Box<dyn Any>>>> = const { RefCell::new(None) };
}

/// Drops `value`. Whatever that releases in turn is queued, and dropped by the outermost call.
pub(super) fn release(value: Box<dyn Any>) {
    struct Finish;
    impl Drop for Finish {
        fn drop(&mut self) {
            drop(QUEUE.take());
        }
    }
    // The queue is gone once the thread is being torn down; the value is then dropped in place.
    let outermost = QUEUE.try_with(|queue| {
        let mut queue = queue.borrow_mut();
        let outermost = queue.is_none();
        queue.get_or_insert_default().push(value);
        outermost
    });
    if outermost == Ok(true) {
        let _finish = Finish;
        while let Some(next) = QUEUE.with_borrow_mut(|queue| queue.as_mut()?.pop()) {
            drop(next);
        }
    }
}
