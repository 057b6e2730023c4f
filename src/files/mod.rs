//! All access to files: reading them from the disk, from memory or from a zip, and writing them to the disk.

#![allow(clippy::disallowed_methods, reason = "this is the one place that may touch the disk")]

mod code_pages;
mod disk;
mod draft;
mod lazy_file;
mod memory;
mod output;
mod paths;
mod plain;
mod reading;
mod store;
mod zip;

pub use self::zip::{MAX_ENTRY_BYTES, MOST_INNER_ZIPS, is_zip};
pub use code_pages::garblings_of;
pub use disk::{create_folder, remove, remove_folder, try_lock, write_disposable};
pub use memory::MemoryFolder;
pub use output::{FolderOutput, Inputs, check_has_folder, create, is_vacant, write, write_keeping_copy};
pub use paths::{
    absolute, canonical, extension, file_name, folder_of, followed, is_link, name_within, output_folder,
    path_from_text, stem,
};
pub use plain::{Stamp, container_of, is_plain_folder};
pub use reading::{
    decode_text, entries, exists, files_in, files_under, is_file, is_folder, metadata, open, read, read_text, zip_of,
};
