//! Keeps the reference pages true to the code.

mod methods;
mod queries;

use std::path::{Path, PathBuf};

fn path_of(page: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(page)
}

fn read(page: &str) -> String {
    std::fs::read_to_string(path_of(page)).unwrap().replace("\r\n", "\n")
}
