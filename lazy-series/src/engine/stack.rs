//! The call stack beneath evaluations that lie within one another.
//!
//! The engine does not recurse over a graph, but a closure that reads a series begins an evaluation
//! within an evaluation, and so does a job that a `rayon` worker steals meanwhile. Once those fill
//! their share of the thread's stack, they go on in a new *segment*. The thread stays the same, so
//! its budget, its pool and the user's thread-locals do too.

use std::cell::Cell;

use krull_algebra_traits::{Error, Result};

/// The share of a thread's own stack, whose size is unknown: an eighth of the default one.
const OWN_ROOM: usize = 256 << 10;
/// The share of a segment. As much again is left for the innermost closure, which may evaluate the
/// deepest formula that the calculator allows. Only the pages that are touched take memory.
const SEGMENT_ROOM: usize = 64 << 20;
/// Endless nesting ends here.
const MAX_DEPTH: usize = 512 << 20;

#[derive(Clone, Copy)]
struct Segment {
    /// The position of the outermost evaluation in it.
    start: usize,
    room: usize,
    /// The bytes in use in earlier segments.
    beneath: usize,
}

thread_local! {
    /// Present during an evaluation. A closure reads series through the public interface, so no
    /// argument can carry it.
    static SEGMENT: Cell<Option<Segment>> = const { Cell::new(None) };
}

#[inline]
fn position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(&local).addr()
}

impl Segment {
    #[inline]
    fn used(self) -> usize {
        self.start.abs_diff(position()).min(self.room)
    }
}

/// The bytes of stack between the outermost evaluation on this thread and the caller.
#[inline]
pub(super) fn depth() -> usize {
    SEGMENT.get().map_or(0, |segment| segment.beneath + segment.used())
}

/// An evaluation's place on the stack. It restores the segment that was current before.
pub(super) struct Frame(Option<Segment>);

impl Frame {
    /// A place in the current segment, unless that is full.
    #[inline]
    pub(super) fn enter() -> Option<Self> {
        match SEGMENT.get() {
            None => Some(Self::first_in_segment(OWN_ROOM, 0)),
            Some(segment) if segment.used() < segment.room => Some(Self(Some(segment))),
            Some(_) => None,
        }
    }

    #[inline]
    fn first_in_segment(room: usize, beneath: usize) -> Self {
        Self(SEGMENT.replace(Some(Segment { start: position(), room, beneath })))
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        SEGMENT.set(self.0);
    }
}

pub(super) fn too_deep() -> Error {
    Error::limit("closures that read series are nested more deeply than the stack allows")
}

/// Runs `work` in a new segment.
#[cold]
pub(super) fn extend(work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    let beneath = depth();
    if beneath >= MAX_DEPTH {
        return Err(too_deep());
    }
    on_new_stack(2 * SEGMENT_ROOM, &mut || {
        let _frame = Frame::first_in_segment(SEGMENT_ROOM, beneath);
        work()
    })
}

#[cfg(any(all(unix, target_arch = "aarch64"), all(any(unix, windows), target_arch = "x86_64")))]
fn on_new_stack(bytes: usize, work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    let stack = corosensei::stack::DefaultStack::new(bytes).map_err(|_| too_deep())?;
    corosensei::on_stack(stack, work)
}

#[cfg(not(any(
    all(unix, target_arch = "aarch64"),
    all(any(unix, windows), target_arch = "x86_64")
)))]
fn on_new_stack(_: usize, _: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    Err(too_deep())
}
