//! Gathering the uniforms that a pipeline reads into one buffer.
//!
//! The shaders declare one per subject, which would take all twelve that WebGPU promises. And Mesa 22.3's software
//! Vulkan can crash with many, apparently where it inlines a value from a stage's fourth or later uniform buffer.

use std::collections::BTreeSet;

use naga::common::wgsl::TypeContext;

/// The name of the one that stands for all.
pub const GATHERED: &str = "gathered_uniforms";

/// `text` with every use of a uniform that is left in `module` turned into a use of a member of one struct.
pub fn gather(text: &str, module: &naga::Module) -> Option<String> {
    let is_uniform = |global: &naga::GlobalVariable| global.space == naga::AddressSpace::Uniform;
    let uniforms: Vec<_> =
        module.global_variables.iter().map(|(_, global)| global).filter(|global| is_uniform(global)).collect();
    let binding = uniforms.first()?.binding?.binding;

    let functions = module.functions.iter().map(|(_, function)| function);
    let mut uses = BTreeSet::new();
    for function in functions.chain(module.entry_points.iter().map(|entry| &entry.function)) {
        for (handle, expression) in function.expressions.iter() {
            if matches!(expression, naga::Expression::GlobalVariable(global) if is_uniform(&module.global_variables[*global]))
            {
                uses.insert(function.expressions.get_span(handle).to_range()?.start);
            }
        }
    }
    let (mut gathered, mut copied) = (String::new(), 0);
    for start in uses {
        gathered.extend([&text[copied..start], GATHERED, "."]);
        copied = start;
    }
    gathered.extend([&text[copied..], "struct GatheredUniforms {"]);
    for global in uniforms {
        gathered += &format!("@align(16) {}: {},", global.name.as_ref()?, module.to_ctx().type_to_string(global.ty));
    }
    Some(gathered + &format!("}} @group(0) @binding({binding}) var<uniform> {GATHERED}: GatheredUniforms;"))
}

/// The name of each gathered uniform, and the offset that its bytes are padded to.
pub fn members(module: &naga::Module) -> Vec<(String, usize)> {
    let gathered = module.global_variables.iter().find(|(_, global)| global.name.as_deref() == Some(GATHERED));
    let Some(naga::TypeInner::Struct { members, span }) = gathered.map(|(_, global)| &module.types[global.ty].inner)
    else {
        return Vec::new();
    };
    let ends = members.iter().skip(1).map(|member| member.offset).chain([*span]);
    members.iter().zip(ends).map(|(member, end)| (member.name.clone().unwrap_or_default(), end as usize)).collect()
}
