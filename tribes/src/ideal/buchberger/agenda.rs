//! What Buchberger's algorithm has yet to reduce, the lowest degree first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// A polynomial to reduce, by the places of elements.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Task {
    /// An element that is not in the basis yet.
    Insert(usize),
    /// The S-polynomial of two elements of the basis, the earlier one first.
    Pair(usize, usize),
}

#[derive(Default)]
pub(super) struct Agenda {
    tasks: BinaryHeap<Reverse<(usize, Task)>>,
    /// The pairs among the tasks.
    waiting: HashSet<[usize; 2]>,
}

impl Agenda {
    pub(super) fn push(&mut self, degree: usize, task: Task) {
        if let Task::Pair(i, j) = task {
            self.waiting.insert([i, j]);
        }
        self.tasks.push(Reverse((degree, task)));
    }

    /// The next task, with its degree.
    pub(super) fn pop(&mut self) -> Option<(usize, Task)> {
        let Reverse((degree, task)) = self.tasks.pop()?;
        if let Task::Pair(i, j) = task {
            self.waiting.remove(&[i, j]);
        }
        Some((degree, task))
    }

    pub(super) fn next_degree(&self) -> Option<usize> {
        self.tasks.peek().map(|Reverse((degree, _))| *degree)
    }

    /// Whether the pair of two elements of the basis has been dealt with.
    pub(super) fn is_done(&self, i: usize, j: usize) -> bool {
        !self.waiting.contains(&[i.min(j), i.max(j)])
    }

    /// Ends the run.
    pub(super) fn clear(&mut self) {
        self.tasks.clear();
    }
}
