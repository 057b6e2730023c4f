//! Having freed memory go back to the system.

/// Once glibc has freed a large block, it takes blocks of up to 32 MB from heaps that it seldom gives back, which adds
/// 100 MB to the peak of loading a material. A fixed threshold stops that.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "glibc's allocator can only be set through its C interface")]
pub fn return_large_blocks_when_freed() {
    // SAFETY: mallopt takes two integers, and locks what it changes.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 16 << 20);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn return_large_blocks_when_freed() {}
