//! The memory limit is that of the whole process, so this test has a process to itself.
#![cfg(target_os = "linux")]

use krull_runtime::{Budget, Error, Result, reserve};

/// Adds about `bytes` to `blocks`, in pieces as small as coefficients.
fn fill(blocks: &mut Vec<Vec<u8>>, bytes: usize) -> Result<()> {
    for _ in 0..bytes / 1000 {
        reserve(1000)?;
        blocks.push(vec![1; 1000]);
    }
    Ok(())
}

#[test]
fn freed_memory_does_not_count_and_live_memory_does() {
    let budget = Budget::new().memory(100 << 20);
    let mut blocks = Vec::new();
    assert!(matches!(budget.run(|| fill(&mut blocks, 200 << 20)), Err(Error::Limit(_))));
    assert!(budget.run(|| reserve(30 << 20)).is_err());

    // A few survivors keep the allocator from shrinking its heap.
    let survivors: Vec<_> = blocks.drain(..).step_by(500).collect();
    assert_eq!(budget.run(|| reserve(30 << 20)), Ok(()));
    assert_eq!(budget.run(|| fill(&mut blocks, 60 << 20)), Ok(()));
    assert_eq!(Budget::new().memory(90 << 20).run(|| reserve(5 << 20)), Ok(()));
    assert!(budget.run(|| fill(&mut blocks, 100 << 20)).is_err());
    drop(survivors);
}
