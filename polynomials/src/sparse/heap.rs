//! A heap of pending monomial products, with the chaining of Monagan and Pearce ("Polynomial
//! division using dynamic arrays, heaps, and packed exponent vectors", 2007).
//!
//! Each *row* is one term that walks along another polynomial, and has at most one product in the
//! heap. Equal products met on the way up are chained to one entry, so on dense input most
//! insertions take constant time.

use std::cmp::Ordering;

/// Ends a chain of rows.
const END: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Entry {
    /// The first two words of the product, which nearly always decide a comparison.
    prefix: u128,
    row: usize,
}

/// The pending products.
pub struct ProductHeap {
    words: usize,
    /// All ones to yield the largest product first, and 0 to yield the smallest.
    flip: u64,
    entries: Vec<Entry>,
    /// For each row, its product and the next row in its chain.
    products: Vec<u64>,
    chain: Vec<usize>,
}

impl ProductHeap {
    /// A heap that yields the smallest product first.
    pub fn ascending(words: usize) -> Self {
        Self { words, flip: 0, entries: Vec::new(), products: Vec::new(), chain: Vec::new() }
    }

    pub(crate) fn descending(words: usize) -> Self {
        Self { flip: u64::MAX, ..Self::ascending(words) }
    }

    #[inline]
    fn product(&self, row: usize) -> &[u64] {
        &self.products[row * self.words..][..self.words]
    }

    #[inline]
    fn compare(&self, a: Entry, b: Entry) -> Ordering {
        match a.prefix.cmp(&b.prefix) {
            Ordering::Equal if self.words > 2 => {
                let order = self.product(a.row).cmp(self.product(b.row));
                if self.flip == 0 { order } else { order.reverse() }
            }
            order => order,
        }
    }

    /// Enters the product of the monomials `a` and `b` for a row that has none in the heap.
    #[inline]
    pub fn push(&mut self, row: usize, a: &[u64], b: &[u64]) {
        if row >= self.chain.len() {
            self.chain.resize(row + 1, END);
            self.products.resize((row + 1) * self.words, 0);
        }
        let product = &mut self.products[row * self.words..][..self.words];
        product.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
        let word = |i: usize| u128::from(product.get(i).copied().unwrap_or(0) ^ self.flip);
        let entry = Entry { prefix: word(0) << 64 | word(1), row };

        // Look for its place first, since an equal product on the way leaves the heap as it is.
        let mut place = self.entries.len();
        while place > 0 {
            let parent = (place - 1) / 2;
            match self.compare(entry, self.entries[parent]) {
                Ordering::Less => place = parent,
                Ordering::Equal => {
                    self.chain[row] = std::mem::replace(&mut self.entries[parent].row, row);
                    return;
                }
                Ordering::Greater => break,
            }
        }

        self.chain[row] = END;
        let mut hole = self.entries.len();
        self.entries.push(entry);
        while hole > place {
            self.entries[hole] = self.entries[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.entries[place] = entry;
    }

    /// The product that comes next.
    #[inline]
    pub fn peek(&self) -> Option<&[u64]> {
        self.entries.first().map(|entry| self.product(entry.row))
    }

    /// Moves all the rows whose product comes next to `rows`.
    pub fn pop_into(&mut self, rows: &mut Vec<usize>) {
        let Some(&first) = self.entries.first() else { return };
        while let Some(&top) = self.entries.first().filter(|&&top| self.compare(top, first).is_eq())
        {
            let mut row = top.row;
            while row != END {
                rows.push(row);
                row = self.chain[row];
            }
            self.remove_top();
        }
    }

    /// Sinks the hole to a leaf, then raises the last entry: about one comparison a level.
    fn remove_top(&mut self) {
        let Some(last) = self.entries.pop() else { return };
        let (length, mut hole) = (self.entries.len(), 0);
        if length == 0 {
            return;
        }
        while 2 * hole + 1 < length {
            let left = 2 * hole + 1;
            let right_first = left + 1 < length
                && self.compare(self.entries[left + 1], self.entries[left]).is_lt();
            let child = left + usize::from(right_first);
            self.entries[hole] = self.entries[child];
            hole = child;
        }
        while hole > 0 && self.compare(last, self.entries[(hole - 1) / 2]).is_lt() {
            self.entries[hole] = self.entries[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.entries[hole] = last;
    }
}
