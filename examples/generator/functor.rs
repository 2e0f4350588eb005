//! The functors of a group of types, from their reflected codes (thesis 5.2).

use polytypic::prelude::*;
use polytypic::reflect::{Func, TypeInfo, describe_family};

/// A `Func` in Haskell's terms. Positions count from 0.
#[derive(Repr, Clone)]
pub enum Functor {
    Sum(Vec<Functor>),
    Prod(Vec<Functor>),
    Comp(&'static str, Vec<Functor>),
    Par(usize),
    Rec(usize),
    Const(&'static str),
}

pub struct Member {
    pub info: &'static TypeInfo,
    pub functor: Functor,
}

/// Mutually recursive types.
pub struct Group {
    pub members: Vec<Member>,
    pub params: usize,
}

impl Group {
    pub fn of<T: Repr>() -> Result<Self, String> {
        let members = describe_family::<T>().into_iter().map(|member| {
            let functor = Functor::try_ana(&member.func, |func| match func {
                Func::Sum(parts) if !parts.is_empty() => Ok(FunctorF::Sum(parts.iter().collect())),
                Func::Prod(parts) => Ok(FunctorF::Prod(parts.iter().collect())),
                Func::Comp(name, parts) => Ok(FunctorF::Comp(haskell_name(name), parts.iter().collect())),
                Func::Par(_, position) => Ok(FunctorF::Par(position - 1)),
                Func::Rec(position) => Ok(FunctorF::Rec(position - 1)),
                Func::Const(name) => Ok(FunctorF::Const(haskell_name(name))),
                _ => Err(format!(
                    "`{}` has the code `{func}`, which Haskell 98 cannot declare",
                    member.info.name()
                )),
            })?;
            Ok(Member { info: member.info, functor })
        });
        Ok(Self { members: members.collect::<Result<_, String>>()?, params: T::INFO.params().len() })
    }
}

const BUILT_IN: [&str; 8] = ["Integer", "Double", "Bool", "Char", "String", "()", "Vec", "Option"];

fn haskell_name(rust: &'static str) -> &'static str {
    match if rust.contains('<') { rust } else { rust.rsplit("::").next().unwrap_or(rust) } {
        "u8" | "u16" | "u32" | "u64" | "u128" | "usize" | "i8" | "i16" | "i32" | "i64" | "i128" | "isize" => {
            "Integer"
        }
        "f32" | "f64" => "Double",
        "bool" => "Bool",
        "char" => "Char",
        "&str" => "String",
        "VecDeque" | "LinkedList" | "Slice" | "Array" => "Vec",
        name => name,
    }
}

/// Refuses a type that uses one which is neither generated nor in the prelude.
pub fn check_references(groups: &[Group]) -> Result<(), String> {
    let members = || groups.iter().flat_map(|group| &group.members);
    for member in members() {
        for part in member.functor.descendants() {
            if let Functor::Comp(name, _) | Functor::Const(name) = part
                && !BUILT_IN.contains(name)
                && members().all(|other| other.info.name() != *name)
            {
                return Err(format!("`{}` uses `{name}`, which is not among the groups", member.info.name()));
            }
        }
    }
    Ok(())
}
