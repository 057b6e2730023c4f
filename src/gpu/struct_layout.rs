//! Rust structs that mirror WGSL ones.

/// A struct's name, size and the offset of each field, for a test to compare with the shader's.
#[cfg(test)]
pub struct StructLayout {
    pub name: &'static str,
    pub size: usize,
    pub offsets: &'static [(&'static str, usize)],
}

/// Declares the Rust twin of the WGSL struct named after `as`. Padding fields start with an underscore.
macro_rules! gpu_struct {
    ($name:ident as $wgsl:ident { $($field:ident: $type:ty,)+ }) => {
        #[doc = concat!("`", stringify!($wgsl), "` in the shaders.")]
        #[repr(C)]
        #[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
        pub struct $name {
            $(pub $field: $type,)+
        }

        #[cfg(test)]
        impl $name {
            pub const LAYOUT: $crate::gpu::StructLayout = $crate::gpu::StructLayout {
                name: stringify!($wgsl),
                size: size_of::<Self>(),
                offsets: &[$((stringify!($field), std::mem::offset_of!(Self, $field)),)+],
            };
        }
    };
}
pub(crate) use gpu_struct;
