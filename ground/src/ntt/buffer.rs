//! Scratch memory for transforms.
//!
//! Fresh memory costs a page fault every 4 KiB, which rivals the transform itself. Large buffers
//! are therefore mapped directly and ask for huge pages; they also go straight back to the system.
#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};

use krull_algebra_traits::Result;
use krull_runtime::reserve_for;

/// Doubles that start as zero, aligned to a cache line.
#[derive(Debug)]
pub(super) enum Buffer {
    Heap {
        values: Vec<f64>,
        start: usize,
        length: usize,
    },
    #[cfg(target_os = "linux")]
    Mapped(linux::Mapping),
}

impl Buffer {
    pub(super) fn new(length: usize) -> Result<Self> {
        reserve_for::<f64>(length)?;
        #[cfg(target_os = "linux")]
        if let Some(mapping) = linux::Mapping::new(length) {
            return Ok(Self::Mapped(mapping));
        }
        let values = vec![0.0; length + 8];
        let start = values.as_ptr().align_offset(64).min(8);
        Ok(Self::Heap { values, start, length })
    }
}

impl Deref for Buffer {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        match self {
            Self::Heap { values, start, length } => &values[*start..][..*length],
            #[cfg(target_os = "linux")]
            Self::Mapped(mapping) => mapping.values(),
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Heap { values, start, length } => &mut values[*start..][..*length],
            #[cfg(target_os = "linux")]
            Self::Mapped(mapping) => mapping.values_mut(),
        }
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ptr::null_mut;
    use std::slice;

    const HUGE_PAGE: usize = 2 << 20;

    /// An anonymous mapping, with `length` doubles at its first huge page boundary.
    #[derive(Debug)]
    pub(in crate::ntt) struct Mapping {
        base: *mut libc::c_void,
        bytes: usize,
        values: *mut f64,
        length: usize,
    }

    // SAFETY: a mapping owns its memory, as a `Vec<f64>` does.
    unsafe impl Send for Mapping {}
    // SAFETY: as above.
    unsafe impl Sync for Mapping {}

    impl Mapping {
        /// `None` for a small buffer, or if the system refuses.
        pub(super) fn new(length: usize) -> Option<Self> {
            let wanted = length.checked_mul(8).filter(|&bytes| bytes >= HUGE_PAGE)?;
            let bytes = wanted.checked_add(HUGE_PAGE)?;
            let access = libc::PROT_READ | libc::PROT_WRITE;
            let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            // SAFETY: a new anonymous mapping overlaps nothing.
            let base = unsafe { libc::mmap(null_mut(), bytes, access, kind, -1, 0) };
            if base == libc::MAP_FAILED {
                return None;
            }
            let values = base.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
            // SAFETY: the range lies within the mapping, and advice changes no contents.
            unsafe { libc::madvise(values, wanted, libc::MADV_HUGEPAGE) };
            Some(Self { base, bytes, values: values.cast(), length })
        }

        pub(super) fn values(&self) -> &[f64] {
            // SAFETY: the range is mapped and aligned, and any bits are a valid double.
            unsafe { slice::from_raw_parts(self.values, self.length) }
        }

        pub(super) fn values_mut(&mut self) -> &mut [f64] {
            // SAFETY: as above, and the borrow is exclusive.
            unsafe { slice::from_raw_parts_mut(self.values, self.length) }
        }
    }

    impl Drop for Mapping {
        fn drop(&mut self) {
            // SAFETY: this is the whole mapping, and no borrow of it outlives `self`.
            unsafe { libc::munmap(self.base, self.bytes) };
        }
    }
}
