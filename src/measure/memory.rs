//! The memory that the process holds, where the system tells.

/// The process's peak memory so far.
pub fn peak_memory_mb() -> Option<f64> {
    status_mb("VmHWM:")
}

#[cfg(test)]
pub fn memory_mb() -> Option<f64> {
    status_mb("VmRSS:")
}

fn status_mb(field: &str) -> Option<f64> {
    let status = crate::platform::process_status()?;
    let kibibytes: f64 = status.split_once(field)?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
