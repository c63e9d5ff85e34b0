//! Puts the code that the released command wrote where `include_events!` looks for it.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    copy_folder(Path::new("stored"), Path::new(&env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")))
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
