//! Gathering the uniforms that a pipeline reads into one buffer.
//!
//! The shaders declare one per subject, which would take all twelve that WebGPU promises. And Mesa 22.3's software
//! Vulkan can crash with many, apparently where it inlines a value from a stage's fourth or later uniform buffer.

use std::collections::HashMap;

use naga::{AddressSpace, Expression, Function, GlobalVariable, Handle, Module, StructMember, Type, TypeInner};

/// The name of the one that stands for all.
pub const GATHERED: &str = "gathered_uniforms";

fn functions(module: &mut Module) -> impl Iterator<Item = &mut Function> {
    let entry_points = module.entry_points.iter_mut().map(|entry| &mut entry.function);
    module.functions.iter_mut().map(|(_, function)| function).chain(entry_points)
}

/// Lays the members of all the uniform structs end to end in one struct, so that only indices have to change.
/// Returns each one's name and the offset at which it ends. A struct that is read whole stays apart.
pub fn gather(module: &mut Module) -> Vec<(String, usize)> {
    let read_whole: Vec<_> = functions(module).flat_map(|function| globals_read_whole(function)).collect();
    let (mut members, mut ends, mut first_members, mut span) = (Vec::new(), Vec::new(), HashMap::new(), 0);
    let float =
        module.types.insert(Type { name: None, inner: TypeInner::Scalar(naga::Scalar::F32) }, Default::default());
    let mut binding = None;
    for (handle, global) in module.global_variables.iter() {
        if let TypeInner::Struct { members: own, span: size } = &module.types[global.ty].inner
            && global.space == AddressSpace::Uniform
            && !read_whole.contains(&handle)
        {
            let name = global.name.clone().unwrap_or_default();
            first_members.insert(handle, members.len() as u32);
            members.extend(own.iter().map(|member| StructMember {
                name: member.name.as_ref().map(|member| format!("{name}_{member}")),
                offset: span + member.offset,
                ..member.clone()
            }));
            // GLSL places a member by what comes before it and not by its offset, so the gap has to be filled.
            let end = own.last().map_or(0, |last| last.offset + module.types[last.ty].inner.size(module.to_ctx()));
            members.extend((span + end..span + size.next_multiple_of(16)).step_by(4).map(|offset| StructMember {
                name: Some(format!("padding_{offset}")),
                ty: float,
                binding: None,
                offset,
            }));
            span += size.next_multiple_of(16);
            ends.push((name, span as usize));
            binding = binding.or(Some(global.clone()));
        }
    }
    let Some(first) = binding else { return ends };
    let whole = Type { name: Some("GatheredUniforms".into()), inner: TypeInner::Struct { members, span } };
    let ty = module.types.insert(whole, Default::default());
    let gathered = GlobalVariable { name: Some(GATHERED.into()), ty, ..first };
    let gathered = module.global_variables.append(gathered, Default::default());

    for function in functions(module) {
        let mut shifts = HashMap::new();
        for (handle, expression) in function.expressions.iter_mut() {
            match expression {
                Expression::GlobalVariable(global) if first_members.contains_key(global) => {
                    shifts.insert(handle, first_members[&std::mem::replace(global, gathered)]);
                }
                Expression::AccessIndex { base, index } => *index += shifts.get(base).unwrap_or(&0),
                _ => {}
            }
        }
    }
    naga::compact::compact(module, naga::compact::KeepUnused::No);
    ends
}

fn globals_read_whole(function: &Function) -> impl Iterator<Item = Handle<GlobalVariable>> {
    function.expressions.iter().filter_map(|(_, expression)| {
        let Expression::Load { pointer } = expression else { return None };
        if let Expression::GlobalVariable(global) = function.expressions[*pointer] { Some(global) } else { None }
    })
}
