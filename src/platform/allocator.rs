//! Returning freed memory to the system.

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

/// A software driver's compiler fragments glibc's heaps, leaving three times as much free as is in use.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "glibc's allocator can only be trimmed through its C interface")]
pub fn return_free_memory() {
    // SAFETY: malloc_trim takes an integer, and locks each heap that it trims.
    unsafe { libc::malloc_trim(0) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn return_large_blocks_when_freed() {}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn return_free_memory() {}
