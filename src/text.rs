//! Text in whatever encoding it was saved, and names that must differ.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// `name`, `name-2`, `name-3`, …: the names to try until one is free.
pub fn numbered(name: &str) -> impl Iterator<Item = String> {
    (0..).map(move |index| with_number(name, index))
}

/// The one of those at this index.
pub fn with_number(name: &str, index: usize) -> String {
    if index == 0 { name.into() } else { format!("{name}-{}", index + 1) }
}

/// What Windows calls ANSI, in each of its regions.
pub const CODE_PAGES: [&Encoding; 15] = [
    &encoding_rs::WINDOWS_1252_INIT,
    &encoding_rs::GBK_INIT,
    &encoding_rs::SHIFT_JIS_INIT,
    &encoding_rs::EUC_KR_INIT,
    &encoding_rs::BIG5_INIT,
    &encoding_rs::WINDOWS_1251_INIT,
    &encoding_rs::WINDOWS_1250_INIT,
    &encoding_rs::WINDOWS_1253_INIT,
    &encoding_rs::WINDOWS_1254_INIT,
    &encoding_rs::WINDOWS_1255_INIT,
    &encoding_rs::WINDOWS_1256_INIT,
    &encoding_rs::WINDOWS_1257_INIT,
    &encoding_rs::WINDOWS_874_INIT,
    &encoding_rs::EUC_JP_INIT,
    &encoding_rs::KOI8_R_INIT,
];

/// With fewer bytes beyond ASCII, statistics cannot tell one single-byte encoding from another.
const LEAST_EVIDENCE: usize = 8;
const MOST_EVIDENCE: usize = 1 << 16;

pub struct Text {
    /// Every line ends with `\n`.
    pub text: String,
    pub encoding: &'static Encoding,
}

impl Text {
    /// `file_names` gives the names of the files that the text may speak of. It is called only for text that is not
    /// Unicode, where a name that matches is better evidence of the encoding than any statistics.
    pub fn decode(bytes: Vec<u8>, file_names: impl FnOnce() -> Vec<String>) -> Self {
        let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        let unmarked_utf16 = match bytes[..] {
            [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = |bytes: &[u8], encoding: &'static Encoding| (encoding.decode(bytes).0.into_owned(), encoding);
        let (mut text, encoding) = match marked.or(unmarked_utf16) {
            Some(encoding) => decoded(&bytes, encoding),
            None => match String::from_utf8(bytes) {
                Ok(text) => (text, UTF_8),
                Err(error) => decoded(error.as_bytes(), legacy_encoding(error.as_bytes(), file_names())),
            },
        };
        if text.contains('\r') {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { text, encoding }
    }

    /// What to tell the user, if the encoding is a guess.
    pub fn guess(&self) -> Option<String> {
        let is_unicode = [UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding);
        (!is_unicode).then(|| format!("it is not Unicode, and is read as {}", self.encoding.name()))
    }
}

pub fn legacy_encoding(bytes: &[u8], file_names: Vec<String>) -> &'static Encoding {
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let mut sample = Vec::new();
    for line in lines {
        if sample.len() < MOST_EVIDENCE {
            sample.extend(line);
        }
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let is_doubtful =
        detected.is_single_byte() && sample.iter().filter(|byte| !byte.is_ascii()).count() < LEAST_EVIDENCE;
    let likely = if is_doubtful { WINDOWS_1252 } else { detected };

    let stem = |name: &String| name.rsplit_once('.').map_or(&**name, |(stem, _)| stem).to_lowercase();
    let stems: Vec<String> = file_names.iter().map(stem).filter(|stem| !stem.is_ascii()).collect();
    let names_found = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(&sample).0.to_lowercase();
        stems.iter().filter(|stem| text.contains(*stem)).count()
    };
    // Of equals, the last one wins.
    CODE_PAGES.into_iter().rev().chain([likely]).max_by_key(names_found).unwrap_or(likely)
}
