//! Rebuilds the program when an embedded file is changed or added, and gives it its icon on Windows.

fn main() {
    println!("cargo::rerun-if-changed=shaders");
    println!("cargo::rerun-if-changed=assets");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows")
        && let Err(error) =
            winresource::WindowsResource::new().set_icon("assets/icon/icon.ico").compile_for("texelscope")
    {
        println!("cargo::warning=texelscope.exe will have no icon: {error}");
    }
}
