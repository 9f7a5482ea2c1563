//! What the calculator asks of the system allocator.

/// On any thread but the first, glibc extends the heap by one system call for each page. That is a
/// fifth of the time of a computation with many long integers.
#[allow(unsafe_code)]
pub fn grow_in_long_steps() {
    // SAFETY: this sets a number in the allocator, before any other thread exists.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 64 << 20);
    }
}

/// Hands freed memory back to the system, from the heaps of all threads.
#[allow(unsafe_code)]
pub fn release_freed_memory() {
    // SAFETY: this touches only free blocks, under the allocator's own locks.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
