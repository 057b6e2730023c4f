pub struct Launch { pub scene: crate::scene::Scene, pub input: std::path::PathBuf, pub sources: crate::library::Sources, pub size: glam::UVec2, pub prefer_software: bool }
pub fn run(_l: Launch) -> crate::error::Result<()> { Ok(()) }
