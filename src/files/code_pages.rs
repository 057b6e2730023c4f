//! File names that are the same but for how they were encoded.

use oem_cp::code_table::{DECODING_TABLE_CP850, ENCODING_TABLE_CP_MAP};
use unicode_normalization::UnicodeNormalization;

use crate::text::{CODE_PAGES, legacy_encoding};

/// The code pages of DOS, in which Windows writes the names in a zip.
const OEM_CODE_PAGES: [u16; 11] = [437, 720, 737, 775, 850, 852, 855, 857, 860, 862, 866];

/// The bytes that a name has in each code page that can hold it.
fn spellings(name: &str) -> Vec<Vec<u8>> {
    let name: String = name.nfc().collect();
    let ansi = CODE_PAGES.iter().map(|page| page.encode(&name)).filter(|(.., has_failed)| !has_failed);
    let tables = OEM_CODE_PAGES.iter().filter_map(|page| ENCODING_TABLE_CP_MAP.get(page));
    let oem = tables.filter_map(|table| oem_cp::encode_string_checked(&name, table));
    ansi.map(|(bytes, ..)| bytes.into_owned()).chain(oem).chain([name.as_bytes().into()]).collect()
}

/// A test for the names that this one becomes when its bytes are read in the wrong code page.
pub fn garblings_of(name: &str) -> impl Fn(&str) -> bool {
    let own = if name.is_ascii() { Vec::new() } else { spellings(name) };
    move |other| !own.is_empty() && !other.is_ascii() && spellings(other).iter().any(|bytes| own.contains(bytes))
}

/// Guesses the encoding of a zip's non-UTF-8 names, given one a line, and returns a decoder for them.
pub fn zip_name_decoder(names: &[u8]) -> impl Fn(&[u8]) -> String + use<> {
    let western = |name: &[u8]| oem_cp::decode_string_complete_table(name, &DECODING_TABLE_CP850);
    let are_letters = |text: &str| text.chars().all(|letter| letter.is_ascii() || letter.is_alphabetic());
    // Western names have isolated accented letters, which Windows-1252 would misread as symbols.
    let is_western_oem = names.split(u8::is_ascii).all(|run| run.len() <= 2)
        && are_letters(&western(names))
        && !are_letters(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(names).0);
    let guess = legacy_encoding(names, Vec::new());
    move |name| if is_western_oem { western(name) } else { guess.decode(name).0.into() }
}
