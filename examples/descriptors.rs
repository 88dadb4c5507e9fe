//! Writes the CTD, KNIME, TOPPAS, Galaxy and CWL descriptors and the reference pages.

fn main() -> std::io::Result<()> {
    for (name, content) in protea::topp::descriptors::all() {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        std::fs::write(path, content)?;
    }
    Ok(())
}
