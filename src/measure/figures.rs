//! Writing times and sizes, which run over many orders of magnitude.

pub(super) fn decimals_for_three_digits(number: f64) -> usize {
    // Rounded first, since 9.996 becomes 10.0.
    let exponent = format!("{number:.2e}").split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok());
    usize::try_from(2 - exponent.unwrap_or(0)).unwrap_or(0)
}

/// Three significant digits, or all those before the point.
pub fn three_digits(number: f64) -> String {
    format!("{number:.*}", decimals_for_three_digits(number))
}

/// The size of a file, in the decimal units that downloads are given in.
pub fn download(bytes: usize) -> String {
    match bytes as f64 {
        ..1e3 => format!("{bytes} bytes"),
        bytes @ ..999_500.0 => format!("{} kB", three_digits(bytes / 1e3)),
        bytes => format!("{} MB", three_digits(bytes / 1e6)),
    }
}

/// A number of bytes, in the unit that suits it.
pub fn memory(bytes: usize) -> String {
    match bytes as f64 {
        ..1024.0 => format!("{bytes} bytes"),
        bytes @ ..1048576.0 => format!("{} KiB", three_digits(bytes / 1024.0)),
        bytes => format!("{} MiB", three_digits(bytes / 1048576.0)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_and_large_numbers_keep_three_digits() {
        assert_eq!(
            [0.001234, 0.0999, 0.09996, 1.0, 9.996, 57.25001, 123.4, 12345.6, 0.0].map(three_digits),
            ["0.00123", "0.0999", "0.100", "1.00", "10.0", "57.3", "123", "12346", "0.00"]
        );
    }
}
